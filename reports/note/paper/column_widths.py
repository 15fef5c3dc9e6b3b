"""Fit a table across a page: choose the height of its text and the width of each column."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ....core.documents.sheets.page import width_mm
from ..blocks import CellValue, Row, Table
from .type_sizes import BOLD_WIDENING, TEXT_HEIGHT_MM, lines_within

_USUAL_TEXT_HEIGHT_MM = 1.95
_SMALL_TEXT_HEIGHT_MM = 1.7  # before the text gets smaller than this, more cells wrap
_USUAL_SHARE = 0.9  # of a column's cells, which get their room before the widest do
_MOST_LINES = 14  # of a cell

# These are in text heights.
_CELL_PADDING = 0.6  # on each side
_MOST_AIRING = 2.0  # more padding for each column, where there is room to spare
_WRAPPING_SLACK = 0.1  # so that rounding wraps no text that just fits
_UNWRAPPED_CELL = 16  # a cell up to this wide does not wrap
_UNWRAPPED_CROWDED_CELL = 9.5  # the same, in a table of many columns
_UNBROKEN_WORD = 24  # a longer word is cut, if room is short
_UNWRAPPED_TITLE = 10  # a title up to this wide wraps only when room is short
_MOST_USUAL_WIDTH = 40
_MOST_WIDENING = 130  # that one column may ask for


class TableLayout(NamedTuple):
    """The height of a table's text, the widths of its columns and their padding, in millimetres."""

    text_height: float
    widths: list[float]
    padding: float  # on each side of a cell

    def wrap(self, cells: Iterable[CellValue], *, is_bold: bool = False) -> list[list[str]]:
        """Return the lines of each cell of a row, wrapped to its column's width."""
        height = self.text_height * BOLD_WIDENING if is_bold else self.text_height
        padding = 2 * self.padding - _WRAPPING_SLACK * self.text_height
        return [
            lines_within(str(cell), height, width - padding, _MOST_LINES)
            for cell, width in zip(cells, self.widths, strict=True)
        ]


class _ColumnNeeds(NamedTuple):
    """The widths of what a column holds, in text heights."""

    longest_word: float
    widest_cell: float
    usual_cell: float  # few cells are wider
    title: float

    def least(self, unwrapped: float) -> float:
        return max(self.longest_word, min(self.widest_cell, unwrapped)) + 2 * _CELL_PADDING

    def usual(self) -> float:
        """At this width, few cells of the column wrap."""
        return min(self.usual_cell, _MOST_USUAL_WIDTH) + 2 * _CELL_PADDING

    def wanted(self) -> float:
        """At this width, no cell of the column wraps."""
        return max(self.longest_word, self.widest_cell, min(self.title, _UNWRAPPED_TITLE)) + 2 * _CELL_PADDING


def table_layout(table: Table, rows: Sequence[Row], room_mm: float) -> TableLayout:
    """Return a layout for these rows that is at most `room_mm` wide. Long texts wrap before the text shrinks."""
    needs = []
    for index in range(len(table.are_numbers)):
        title = table.titles[index] if table.titles else ""
        needs.append(_needs(title, Counter([str(row.cells[index]) for row in rows])))
    if not table.titles:  # the names of facts are bold, and never wrap
        width = needs[0].widest_cell * BOLD_WIDENING
        needs[0] = _ColumnNeeds(width, width, width, 0)
    least_widths = [each.least(_UNWRAPPED_CELL) for each in needs]
    usual_height = _USUAL_TEXT_HEIGHT_MM if table.titles else TEXT_HEIGHT_MM
    if room_mm / sum(least_widths) < _SMALL_TEXT_HEIGHT_MM:
        least_widths = [each.least(_UNWRAPPED_CROWDED_CELL) for each in needs]
        usual_height = _SMALL_TEXT_HEIGHT_MM
    text_height = min(usual_height, room_mm / sum(least_widths))
    widths = _widened(least_widths, [each.usual() for each in needs], room_mm / text_height)
    widths = _widened(widths, [each.wanted() for each in needs], room_mm / text_height)
    widths = [width * text_height for width in widths]
    airing = min((room_mm - sum(widths)) / len(widths), _MOST_AIRING * text_height)
    return TableLayout(text_height, [width + airing for width in widths], _CELL_PADDING * text_height + airing / 2)


def _widened(widths: Sequence[float], wanted: Sequence[float], room: float) -> list[float]:
    """Share the spare room among the columns, in proportion to what each lacks."""
    lacks = [min(max(more - width, 0), _MOST_WIDENING) for width, more in zip(widths, wanted, strict=True)]
    share = min((room - sum(widths)) / (sum(lacks) or 1), 1)
    return [width + lack * share for width, lack in zip(widths, lacks, strict=True)]


def _needs(title: str, texts: Counter[str]) -> _ColumnNeeds:
    widths = {text: width_mm(text, 1) for text in texts}
    word_widths = [width_mm(word, BOLD_WIDENING) for word in title.split()]
    long_words = {word for text, width in widths.items() if width > _UNWRAPPED_CROWDED_CELL for word in text.split()}
    word_widths += [min(width_mm(word, 1), _UNBROKEN_WORD) for word in long_words]
    in_order = sorted([widths[text] for text in texts.elements()]) or [0.0]
    usual = in_order[int(_USUAL_SHARE * (len(in_order) - 1))]
    return _ColumnNeeds(max(word_widths, default=0), in_order[-1], usual, width_mm(title, BOLD_WIDENING))
