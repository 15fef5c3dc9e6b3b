"""Choose what paper shows of a note, so that any network keeps to a given number of pages.

Each table and each selection is a claim on the room. The claims take turns, in proportion to their shares, to add
their next most important row or part. So short tables are whole, long ones divide what is left, and only what is
shown is ever measured. Whatever is left out is counted in a sentence.
"""

import heapq
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ....core.base.messages import Locale, say
from ..blocks import Block, Heading, MappedTable, Paragraph, Selection, Table, VerdictBox
from .strips import PageStrip, TableStrips, heading_strip, paragraph_strip, picture_strip, verdict_strip

_SECTION_LEVEL = 2
_MOST_ROWS_PER_SHARE = 120  # about three pages; no more than these are measured for a table's columns


class TextArea(NamedTuple):
    """The part of a page that lies within its margins, in millimetres."""

    width: float
    height: float


class _TableClaim:
    """The rows of a table. They are kept by their rank, and shown in their own order."""

    def __init__(self, table: Table, area: TextArea, lang: Locale) -> None:
        self.share = table.share
        self._table, self._area, self._lang = table, area, lang
        by_rank = sorted(range(len(table.rows)), key=lambda index: table.rows[index].rank)
        self._candidates = by_rank[: round(table.share * _MOST_ROWS_PER_SHARE)]
        self._maker = TableStrips(table, [table.rows[index] for index in self._candidates], area.width)
        self._made: list[tuple[int, PageStrip]] = []

    def make_next(self) -> float | None:
        """Measure one more row, and return its height. None means that there is no more."""
        if len(self._made) == len(self._candidates):
            return None
        index = self._candidates[len(self._made)]
        strip = self._maker.of_row(self._table.rows[index])
        self._made.append((index, strip))
        return strip.height

    def strips(self, kept: int) -> list[PageStrip]:
        rows = self._table.rows
        in_order = sorted(self._made[:kept], key=lambda made: made[0])
        strips = self._maker.joined((rows[index], strip) for index, strip in in_order)
        if kept < len(rows):
            text = say(self._table.left_out, self._lang, count=len(rows) - kept, total=len(rows))
            strips = _with_remark(strips, text, self._area)
        return strips


class _SelectionClaim:
    """The parts of a selection. Each is shown whole or not at all."""

    def __init__(self, selection: Selection, area: TextArea, lang: Locale) -> None:
        self.share = selection.share
        self._selection, self._area, self._lang = selection, area, lang
        self._made: list[list[PageStrip]] = []

    def make_next(self) -> float | None:
        """Make one more part, and return its height. None means that there is no more."""
        if len(self._made) == len(self._selection.parts):
            return None
        strips = []
        for item in _items(self._selection.parts[len(self._made)](), self._area, self._lang):
            strips += [item] if isinstance(item, PageStrip) else _within_share(item, self._area)
        self._made.append(strips)
        return sum(strip.height + strip.gap for strip in strips)

    def strips(self, kept: int) -> list[PageStrip]:
        strips = [strip for part in self._made[:kept] for strip in part]
        if kept < len(self._selection.parts):
            return _with_remark(strips, self._selection.left_out(kept), self._area)
        return strips


_Claim = _TableClaim | _SelectionClaim


def fitted_pages(
    blocks: Iterable[Block], area: TextArea, most_pages: int, lang: Locale, opening: Sequence[PageStrip] = ()
) -> list[list[PageStrip]]:
    """Return the strips of each page, with as much of the blocks as `most_pages` can hold after the `opening`."""
    items = [*opening, *_items(blocks, area, lang)]
    turns = _turns(items, most_pages * area.height)

    def pages_after(turn_count: int) -> list[list[PageStrip]]:
        kept = Counter(turns[:turn_count])
        strips = []
        for number, item in enumerate(items):
            strips += [item] if isinstance(item, PageStrip) else item.strips(kept[number])
        return _broken_into_pages(strips, area.height)

    pages = pages_after(len(turns))
    if len(pages) <= most_pages:
        return pages
    # Titles, sentences and the feet of pages take room too, so the last turns are given back.
    fitting, too_many = 0, len(turns)
    while too_many - fitting > 1:
        middle = (fitting + too_many) // 2
        if len(pages_after(middle)) <= most_pages:
            fitting = middle
        else:
            too_many = middle
    return pages_after(fitting)


def _items(blocks: Iterable[Block], area: TextArea, lang: Locale) -> Iterator[PageStrip | _Claim]:
    for block in blocks:
        if isinstance(block, Heading):
            yield heading_strip(block, area.width)
        elif isinstance(block, Paragraph):
            yield paragraph_strip(block, area.width)
        elif isinstance(block, VerdictBox):
            yield verdict_strip(block, area.width)
        elif isinstance(block, Table):
            yield _TableClaim(block, area, lang)
        elif isinstance(block, MappedTable):
            yield _TableClaim(block.table, area, lang)
        elif isinstance(block, Selection):
            yield _SelectionClaim(block, area, lang)
        else:
            yield picture_strip(block)


def _turns(items: Sequence[PageStrip | _Claim], room: float) -> list[int]:
    """Return, for each row or part in the order in which it gets room, the number of its claim among the items."""
    room -= sum(item.height + item.gap for item in items if isinstance(item, PageStrip))
    claims = {number: item for number, item in enumerate(items) if not isinstance(item, PageStrip)}
    waiting = [(0.0, number) for number in claims]  # each after the room that it has for one share
    turns = []
    while waiting:
        had, number = heapq.heappop(waiting)
        height = claims[number].make_next()
        if height is not None and height <= room:
            room -= height
            turns.append(number)
            heapq.heappush(waiting, (had + height / claims[number].share, number))
    return turns


def _within_share(claim: _Claim, area: TextArea) -> list[PageStrip]:
    """A table within a part takes no turns. It has as many pages as its share."""
    room = claim.share * area.height
    kept = 0
    while (height := claim.make_next()) is not None and height <= room:
        room -= height
        kept += 1
    return claim.strips(kept)


def _with_remark(strips: list[PageStrip], text: str, area: TextArea) -> list[PageStrip]:
    remark = paragraph_strip(Paragraph(text), area.width, keeps_with_next=False)
    if not strips:
        return [remark]
    return [*strips[:-1], strips[-1]._replace(keeps_with_next=True), remark]


def _broken_into_pages(strips: Sequence[PageStrip], page_height: float) -> list[list[PageStrip]]:
    needs = [strip.height for strip in strips]  # of each strip, with all that must follow it on its page
    for index in reversed(range(len(strips) - 1)):
        strip, next_heading = strips[index], strips[index + 1].heading
        ends_section = next_heading is not None and next_heading.level == _SECTION_LEVEL
        if strip.keeps_with_next and not ends_section:
            needs[index] += strip.gap + needs[index + 1]
    pages: list[list[PageStrip]] = []
    room = 0.0
    for strip, need in zip(strips, needs, strict=True):
        if need > page_height:  # they cannot be kept together anywhere
            need = strip.height
        if need > room:
            pages.append(list(strip.repeated))
            room = page_height - sum(each.height for each in strip.repeated)
        pages[-1].append(strip)
        room -= strip.height + strip.gap
    return pages
