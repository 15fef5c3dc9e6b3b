"""Fit a table across a page: choose the height of its text and the width of each column."""

from collections.abc import Iterable
from typing import NamedTuple

from ...core.documents.sheets.page import width_mm, wrapped
from .blocks import CellValue, Table

BOLD_WIDENING = 1.08  # a bold text is this much wider than a plain one
_USUAL_TEXT_HEIGHT_MM = 1.95

# These are in text heights.
CELL_PADDING = 0.7  # on each side
_WRAPPING_PADDING = 1.8 * CELL_PADDING  # a little under both sides', so that rounding wraps no text that just fits
_UNWRAPPED_CELL = 16  # a cell up to this wide never wraps
_UNWRAPPED_TITLE = 10  # a title up to this wide wraps only when room is short
_MOST_WIDENING = 130  # that one column may ask for


class TableLayout(NamedTuple):
    """The height of a table's text and the widths of its columns, in millimetres."""

    text_height: float
    widths: list[float]

    def wrap(self, cells: Iterable[CellValue], *, is_bold: bool = False) -> list[list[str]]:
        """Return the lines of each cell of a row, wrapped to its column's width."""
        height = self.text_height * BOLD_WIDENING if is_bold else self.text_height
        return [
            wrapped(str(cell), height, width - _WRAPPING_PADDING * height)
            for cell, width in zip(cells, self.widths, strict=True)
        ]


def table_layout(table: Table, room_mm: float) -> TableLayout:
    """Return a layout that is at most `room_mm` wide. Long texts wrap first, and only then does the text shrink."""
    least_widths, widenings = [], []  # in text heights
    for index, title in enumerate(table.titles):
        least, wanted = _least_and_wanted_width(title, {str(row.cells[index]) for row in table.rows})
        least_widths.append(least)
        widenings.append(min(wanted - least, _MOST_WIDENING))
    text_height = min(_USUAL_TEXT_HEIGHT_MM, room_mm / sum(least_widths))
    spare = room_mm / text_height - sum(least_widths)
    share = min(spare / (sum(widenings) or 1), 1)
    widths = [(least + more * share) * text_height for least, more in zip(least_widths, widenings, strict=True)]
    return TableLayout(text_height, widths)


def _least_and_wanted_width(title: str, texts: set[str]) -> tuple[float, float]:
    """Both are in text heights. At the wanted width, no cell of the column wraps."""
    padding = 2 * CELL_PADDING
    longest_title_word = max((width_mm(word, BOLD_WIDENING) for word in title.split()), default=0.0)
    widest_cell = max((width_mm(text, 1) for text in texts), default=0.0)
    title_width = min(width_mm(title, BOLD_WIDENING), _UNWRAPPED_TITLE)
    least = max(longest_title_word, min(widest_cell, _UNWRAPPED_CELL)) + padding
    return least, max(least, widest_cell + padding, title_width + padding)
