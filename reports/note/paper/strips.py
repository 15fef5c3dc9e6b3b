"""Cut blocks into strips: bands across a page that are never broken. Lengths are in millimetres.

A strip knows its height before it is drawn, so pages can be counted without drawing them.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from ....core.documents.sheets.page import LEFT, RIGHT, Mark, Page, Stroke, Words, rectangle, shifted
from ..blocks import Heading, Paragraph, Row, Table, VerdictBox
from .column_widths import table_layout
from .type_sizes import BOLD_WIDENING, LINE_PITCH, MARGIN_MM, TEXT_HEIGHT_MM, lines_within

_HEADING_HEIGHTS_MM = {2: 3.1, 3: 2.5}  # by level
_UNDERLINED_LEVEL = 2
_REMARK_HEIGHT_MM = 0.9 * TEXT_HEIGHT_MM
_VERDICT_HEIGHT_MM = 2.7
_MOST_HEADING_LINES = 2
_MOST_PARAGRAPH_LINES = 10

_GAP_AFTER_TEXT_MM = 1.2
_GAP_AFTER_CHART_MM = 2
_GAP_AFTER_TABLE_MM = 3
_ROW_PADDING_MM = 0.3  # above a row's text, and again below it
_FACT_PADDING_MM = 0.6
_MOST_UNBROKEN_ROWS = 8  # a table this short is kept on one page
_SHADING_INSET_MM = 0.1
_VERDICT_PADDING_MM = 2
_VERDICT_BAR_MM = 1.5
_TEXT_PENS = {"error": "error", "warning": "warning", "range": "blue"}  # by a row's style

_CellLines = list[list[str]]  # the lines of each cell of a row


class PageStrip(NamedTuple):
    """A band across a page."""

    height: float
    draw: Callable[[float], Iterable[Mark]]  # it is given the height of the strip's top on the page
    keeps_with_next: bool = False
    repeated: Sequence["PageStrip"] = ()  # what goes over it if it starts a page, such as its table's titles
    heading: Heading | None = None
    gap: float = 0.0  # under it, which need not fit on the page


def heading_strip(heading: Heading, width: float) -> PageStrip:
    """Return the strip of a heading, with the room that is left above it."""
    height = _HEADING_HEIGHTS_MM[heading.level]
    lines = lines_within(heading.text, height * BOLD_WIDENING, width, _MOST_HEADING_LINES)
    whole_height = height + len(lines) * LINE_PITCH * height

    def draw(top: float) -> Iterator[Mark]:
        yield from text_lines(lines, MARGIN_MM, top - height, height, is_bold=True)
        if heading.level == _UNDERLINED_LEVEL:
            yield Stroke("blue", [(MARGIN_MM, top - whole_height), (MARGIN_MM + width, top - whole_height)])

    return PageStrip(whole_height, draw, keeps_with_next=True, heading=heading, gap=_GAP_AFTER_TEXT_MM)


def paragraph_strip(paragraph: Paragraph, width: float, *, keeps_with_next: bool = True) -> PageStrip:
    """Return the strip of a paragraph."""
    height = _REMARK_HEIGHT_MM if paragraph.is_remark else TEXT_HEIGHT_MM
    lines = lines_within(paragraph.text, height, width, _MOST_PARAGRAPH_LINES)
    draw = partial(text_lines, lines, MARGIN_MM, height=height, is_bold=paragraph.is_title)
    return PageStrip(len(lines) * LINE_PITCH * height, draw, keeps_with_next, gap=_GAP_AFTER_TEXT_MM)


def verdict_strip(verdict: VerdictBox, width: float) -> PageStrip:
    """Return the strip of a shaded box, with a green or a red bar at its left."""
    indent = _VERDICT_BAR_MM + _VERDICT_PADDING_MM
    lines = []
    for text in verdict.lines:
        lines += lines_within(text, _VERDICT_HEIGHT_MM * BOLD_WIDENING, width - 2 * indent, _MOST_HEADING_LINES)
    height = len(lines) * LINE_PITCH * _VERDICT_HEIGHT_MM + 2 * _VERDICT_PADDING_MM

    def draw(top: float) -> Iterator[Mark]:
        yield rectangle("head", (MARGIN_MM, top - height, MARGIN_MM + width, top), is_filled=True)
        bar = (MARGIN_MM, top - height, MARGIN_MM + _VERDICT_BAR_MM, top)
        yield rectangle("green" if verdict.is_ok else "red", bar, is_filled=True)
        pen = "ink" if verdict.is_ok else "error"
        yield from text_lines(lines, MARGIN_MM + indent, top - _VERDICT_PADDING_MM, _VERDICT_HEIGHT_MM, pen, True)

    return PageStrip(height, draw, gap=_GAP_AFTER_CHART_MM)


def picture_strip(picture: Page) -> PageStrip:
    """Return the strip of a chart or a plan."""

    def draw(top: float) -> Iterator[Mark]:
        return shifted([*picture.scenery, *picture.marks], MARGIN_MM, top - picture.height)

    return PageStrip(picture.height, draw, gap=_GAP_AFTER_CHART_MM)


def text_lines(
    lines: Sequence[str], left: float, top: float, height: float, pen: str = "ink", is_bold: bool = False
) -> Iterator[Mark]:
    """Yield the words of these lines, one under another from `top`."""
    for index, line in enumerate(lines):
        yield Words(pen, line, (left, top - (index + 0.5) * LINE_PITCH * height), height, LEFT, is_bold=is_bold)


class TableStrips:
    """Makes the strips of a table, whose columns are as wide as some of its rows need."""

    def __init__(self, table: Table, rows: Sequence[Row], width: float) -> None:
        self._table = table
        self._layout = table_layout(table, rows, width)
        self._right = MARGIN_MM + sum(self._layout.widths)
        self._padding = _ROW_PADDING_MM if table.titles else _FACT_PADDING_MM
        self._titles: list[PageStrip] = []
        if table.titles:
            titles = self._cells_strip(self._layout.wrap(table.titles, is_bold=True), "head")
            self._titles.append(titles._replace(keeps_with_next=True))
        self._over_group: dict[str, list[PageStrip]] = {"": self._titles}

    def of_row(self, row: Row) -> PageStrip:
        """Return the strip of one row."""
        if row.group not in self._over_group:
            self._over_group[row.group] = [*self._titles, self._band(row.group)]
        return self._cells_strip(self._layout.wrap(row.cells), row.style, self._over_group[row.group])

    def joined(self, rows: Iterable[tuple[Row, PageStrip]]) -> list[PageStrip]:
        """Return the strips of a table that has these rows: they get its titles, and a band over each group."""
        strips = list(self._titles)
        group = ""
        for row, strip in rows:
            if row.group and row.group != group:
                strips.append(self._over_group[row.group][-1])
            if row.style == "range" and strips:  # it belongs to the row above
                strips[-1] = strips[-1]._replace(keeps_with_next=True)
            group = row.group
            strips.append(strip)
        if len(strips) == len(self._titles):
            return []
        if len(strips) - len(self._titles) <= _MOST_UNBROKEN_ROWS:
            strips[:-1] = [strip._replace(keeps_with_next=True) for strip in strips[:-1]]
        strips[-1] = strips[-1]._replace(gap=_GAP_AFTER_TABLE_MM)
        return strips

    def _band(self, text: str) -> PageStrip:
        height = self._layout.text_height
        left = MARGIN_MM + self._layout.padding
        lines = lines_within(text, height * BOLD_WIDENING, self._right - left, most_lines=1)
        band_height = self._row_height(1) + _GAP_AFTER_TEXT_MM

        def draw(top: float) -> Iterator[Mark]:
            yield from text_lines(lines, left, top - _GAP_AFTER_TEXT_MM, height, "blue", is_bold=True)
            yield Stroke("ink", [(MARGIN_MM, top - band_height), (self._right, top - band_height)])

        return PageStrip(band_height, draw, keeps_with_next=True, repeated=self._titles)

    def _cells_strip(self, cells: _CellLines, style: str, repeated: Sequence[PageStrip] = ()) -> PageStrip:
        """`style` is a row's, or `head` for the titles."""
        height = self._row_height(max(map(len, cells)))
        return PageStrip(height, partial(self._draw_cells, cells, style, height), repeated=repeated)

    def _row_height(self, line_count: int) -> float:
        return line_count * LINE_PITCH * self._layout.text_height + 2 * self._padding

    def _draw_cells(self, cells: _CellLines, style: str, row_height: float, top: float) -> list[Mark]:
        marks: list[Mark] = []
        height = self._layout.text_height
        bottom = top - row_height
        if style in ("head", "critical"):
            shaded = (MARGIN_MM, bottom + _SHADING_INSET_MM, self._right, top - _SHADING_INSET_MM)
            marks.append(rectangle(style, shaded, is_filled=True))
        pen = _TEXT_PENS.get(style, "ink")
        pitch, padding = LINE_PITCH * height, self._layout.padding
        left = float(MARGIN_MM)
        for lines, is_number, width in zip(cells, self._table.are_numbers, self._layout.widths, strict=True):
            x, align = (left + width - padding, RIGHT) if is_number else (left + padding, LEFT)
            is_bold = style == "head" or (not self._titles and left == MARGIN_MM)
            y = top - self._padding - pitch / 2
            for line in lines:
                if line:
                    marks.append(Words(pen, line, (x, y), height, align, 0.0, is_bold))
                    y -= pitch
            left += width
        marks.append(Stroke("rule", [(MARGIN_MM, bottom), (self._right, bottom)]))
        return marks
