"""Draw the first two pages of a note: the cover with its signature block, and the contents. Lengths are millimetres."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ....core.base.messages import Locale, say
from ....core.config.paper_sizes import Paper
from ....core.documents.sheets.page import LEFT, RIGHT, Mark, Page, Stroke, Words, rectangle, width_mm
from ..blocks import SIGNATURE_FIELDS, SIGNERS, CalculationNote, Heading
from .strips import heading_strip, text_lines
from .type_sizes import BOLD_WIDENING, LINE_PITCH, MARGIN_MM, lines_within

_INSET = 30  # of the cover's texts and of the contents, from each side of the paper
_TEXT_HEIGHT = 2.6
_TITLE_HEIGHT = 7
_SUBJECT_HEIGHT = 4
# These are measured down from the top of the cover.
_TITLE_DOWN = 28
_SUBJECT_DOWN = 40
_RULE_DOWN = 47
_FACT_PITCH = 10.5
_FACT_NAME_WIDTH = 44
_MOST_FACT_LINES = 2

_SIGNATURES_BOTTOM = 20
_SIGNATURE_TITLES_HEIGHT = 7
_SIGNATURE_ROW_HEIGHT = 13
_SIGNATURE_EDGES = (0.0, 0.18, 0.5, 0.66, 1.0)  # of its columns, as shares of its width
_PADDING = 2

_CONTENTS_DOWN = 18  # of its first line, from the margin
_MOST_CONTENTS_PITCH = 7.0
_LEAST_CONTENTS_PITCH = 4.2
_CONTENTS_INDENT = 7
_PAGE_NUMBER_WIDTH = 8
_PART_HEIGHT = 2.2


class ContentsLine(NamedTuple):
    """A heading, and the number of the page that it is on."""

    heading: Heading
    page: int


def cover_page(note: CalculationNote, paper: Paper, lang: Locale) -> Page:
    """Return the cover. What the project does not give is left blank, to be filled in by hand."""
    page = Page(paper.width, paper.height)
    left, right = _INSET, paper.width - _INSET
    top = paper.height - _RULE_DOWN
    title_at, subject_at = (left, paper.height - _TITLE_DOWN), (left, paper.height - _SUBJECT_DOWN)
    page.marks.append(Words("ink", say("cover.title", lang), title_at, _TITLE_HEIGHT, LEFT, is_bold=True))
    page.marks.append(Words("blue", note.subject, subject_at, _SUBJECT_HEIGHT, LEFT))
    page.marks.append(Stroke("blue", [(left, top), (right, top)]))
    for key, text in note.titles.items():
        middle = top - _FACT_PITCH / 2
        page.marks.append(Words("ink", say(f"cover.{key}", lang), (left, middle), _TEXT_HEIGHT, LEFT))
        page.marks += _boxed(text, left + _FACT_NAME_WIDTH, right, middle, is_bold=True)
        top -= _FACT_PITCH
        page.marks.append(Stroke("rule", [(left, top), (right, top)]))
    page.marks += _signature_block(note.titles["author"], left, right, lang)
    return page


def _boxed(text: str, left: float, right: float, middle: float, *, is_bold: bool = False) -> Iterator[Mark]:
    """A text of a line or two, centred on the height `middle`."""
    if text:
        lines = lines_within(text, _TEXT_HEIGHT * BOLD_WIDENING, right - left, _MOST_FACT_LINES)
        top = middle + len(lines) * LINE_PITCH * _TEXT_HEIGHT / 2
        yield from text_lines(lines, left, top, _TEXT_HEIGHT, is_bold=is_bold)


def _signature_block(author: str, left: float, right: float, lang: Locale) -> Iterator[Mark]:
    edges = [left + share * (right - left) for share in _SIGNATURE_EDGES]
    rows_top = _SIGNATURES_BOTTOM + len(SIGNERS) * _SIGNATURE_ROW_HEIGHT
    top = rows_top + _SIGNATURE_TITLES_HEIGHT
    yield rectangle("head", (left, rows_top, right, top), is_filled=True)
    yield rectangle("ink", (left, _SIGNATURES_BOTTOM, right, top))
    for field, edge in zip(SIGNATURE_FIELDS, edges[1:], strict=False):
        yield Stroke("ink", [(edge, _SIGNATURES_BOTTOM), (edge, top)])
        yield from _boxed(say(f"cover.{field}", lang), edge + _PADDING, right, (rows_top + top) / 2, is_bold=True)
    for index, signer in enumerate(SIGNERS):
        row_top = rows_top - index * _SIGNATURE_ROW_HEIGHT
        middle = row_top - _SIGNATURE_ROW_HEIGHT / 2
        yield Stroke("ink", [(left, row_top), (right, row_top)])
        yield from _boxed(say(f"cover.{signer}", lang), left + _PADDING, edges[1], middle, is_bold=True)
        if index == 0:
            yield from _boxed(author, edges[1] + _PADDING, edges[2] - _PADDING, middle)


def contents_page(lines: Sequence[ContentsLine], paper: Paper, lang: Locale) -> Page:
    """Return the contents. The parts of the sections are listed too, unless they are too many for one page."""
    page = Page(paper.width, paper.height)
    title = heading_strip(Heading(say("note.contents", lang), level=2), paper.width - 2 * MARGIN_MM)
    page.marks += title.draw(paper.height - MARGIN_MM)
    y = paper.height - MARGIN_MM - _CONTENTS_DOWN
    room = y - MARGIN_MM
    if len(lines) * _LEAST_CONTENTS_PITCH > room:
        lines = [line for line in lines if line.heading.level == 2]
    pitch = min(room / len(lines), _MOST_CONTENTS_PITCH)
    right = paper.width - _INSET
    for heading, number in lines:
        is_section = heading.level == 2
        left, height = (_INSET, _TEXT_HEIGHT) if is_section else (_INSET + _CONTENTS_INDENT, _PART_HEIGHT)
        leader_end = right - _PAGE_NUMBER_WIDTH
        (text,) = lines_within(heading.text, height, leader_end - left - 2 * _PADDING, most_lines=1)
        baseline = y - height / 2
        page.marks.append(Words("ink", text, (left, y), height, LEFT))
        page.marks.append(
            Stroke("rule", [(left + width_mm(text, height) + _PADDING, baseline), (leader_end, baseline)])
        )
        page.marks.append(Words("ink", str(number), (right, y), height, RIGHT))
        y -= pitch
    return page
