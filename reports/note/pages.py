"""Lay blocks out on pages of paper, which `file_types/pdf.py` then draws. Lengths are in millimetres."""

from collections.abc import Iterable

from ... import __version__
from ...core.base.messages import Locale, say
from ...core.config.paper_sizes import Paper
from ...core.documents.sheets.page import Page, Stroke, Words, rectangle, shifted, wrapped
from .blocks import Block, Heading, MappedTable, Paragraph, Table, VerdictBox
from .column_widths import BOLD_WIDENING, CELL_PADDING, TableLayout, table_layout

_MARGIN_MM = 14
_LINE_PITCH = 1.75  # in text heights
_ALIGN_LEFT = 0
_ALIGN_RIGHT = 1

_HEADING_HEIGHTS_MM = {1: 4.2, 2: 3.1, 3: 2.5}  # by level
_UNDERLINED_LEVEL = 2
_TEXT_HEIGHT_MM = 2.2
_REMARK_HEIGHT_MM = 0.9 * _TEXT_HEIGHT_MM
_FOOTER_HEIGHT_MM = 1.7
_PAGE_NUMBER_HEIGHT_MM = 1.9
_FOOTER_Y_MM = 8

_GAP_AFTER_TEXT_MM = 1.2
_GAP_AFTER_CHART_MM = 2
_GAP_AFTER_TABLE_MM = 3
_ROW_PADDING_MM = 0.3  # above a row's text, and again below it
_SHADING_INSET_MM = 0.1

# What must fit on the page, or else starts the next one.
_ROOM_AFTER_HEADING_MM = 32
_ROOM_FOR_TITLES_MM = 14
_UNBROKEN_LINES = 6  # of a row

_CellLines = list[list[str]]  # the lines of each cell of a row


def paginate(title: str, blocks: Iterable[Block], paper: Paper, lang: Locale) -> list[Page]:
    """Return as many pages of this paper as the title and the blocks need, each with a footer and its number."""
    typesetter = _Typesetter(paper)
    for block in (Heading(title, level=1), *blocks):
        typesetter.add(block)
    pages = typesetter.pages
    footer = say("report.footer", lang, version=__version__)
    left, right = (_MARGIN_MM, _FOOTER_Y_MM), (paper.width - _MARGIN_MM, _FOOTER_Y_MM)
    for number, page in enumerate(pages, 1):
        page.marks.append(Words("plan", footer, left, _FOOTER_HEIGHT_MM, _ALIGN_LEFT))
        page.marks.append(Words("ink", f"{number} / {len(pages)}", right, _PAGE_NUMBER_HEIGHT_MM, _ALIGN_RIGHT))
    return pages


class _Typesetter:
    """Puts each block under the one before, and starts a new page when one is full."""

    def __init__(self, paper: Paper) -> None:
        self.pages: list[Page] = []
        self._paper = paper
        self._text_width = paper.width - 2 * _MARGIN_MM
        self._y = 0.0  # the top of the free room on the last page

    def add(self, block: Block) -> None:
        """Put a block on the pages."""
        if isinstance(block, Heading):
            self._heading(block)
        elif isinstance(block, Paragraph):
            self._paragraph(block.text, _REMARK_HEIGHT_MM if block.is_remark else _TEXT_HEIGHT_MM)
        elif isinstance(block, VerdictBox):
            self._verdict(block)
        elif isinstance(block, Table):
            self._table(block)
        elif isinstance(block, MappedTable):
            self._table(block.table)
        else:
            self._chart(block)

    def _make_room(self, height: float) -> bool:
        """Start a new page unless this height still fits on the last one. Return whether it did."""
        is_full = self._y - height < _MARGIN_MM
        if is_full:
            self.pages.append(Page(self._paper.width, self._paper.height))
            self._y = self._paper.height - _MARGIN_MM
        return is_full

    def _heading(self, heading: Heading) -> None:
        height = _HEADING_HEIGHTS_MM[heading.level]
        self._y -= height
        self._make_room(_ROOM_AFTER_HEADING_MM)
        self._lines(wrapped(heading.text, height * BOLD_WIDENING, self._text_width), height, "ink", is_bold=True)
        if heading.level == _UNDERLINED_LEVEL:
            underline = [(_MARGIN_MM, self._y), (_MARGIN_MM + self._text_width, self._y)]
            self.pages[-1].marks.append(Stroke("blue", underline))
        self._y -= _GAP_AFTER_TEXT_MM

    def _paragraph(self, text: str, height: float, pen: str = "ink") -> None:
        self._make_room(0)
        self._lines(wrapped(text, height, self._text_width), height, pen, is_bold=False)
        self._y -= _GAP_AFTER_TEXT_MM

    def _lines(self, lines: list[str], height: float, pen: str, *, is_bold: bool) -> None:
        for line in lines:
            self._make_room(_LINE_PITCH * height)
            self._y -= _LINE_PITCH * height
            at = (_MARGIN_MM, self._y + height)
            self.pages[-1].marks.append(Words(pen, line, at, height, _ALIGN_LEFT, is_bold=is_bold))

    def _verdict(self, verdict: VerdictBox) -> None:
        for index, line in enumerate(verdict.lines):
            is_red = index == 0 and not verdict.is_ok
            self._paragraph(line, _TEXT_HEIGHT_MM, "error" if is_red else "ink")

    def _chart(self, chart: Page) -> None:
        self._make_room(chart.height)
        self._y -= chart.height + _GAP_AFTER_CHART_MM
        self.pages[-1].marks += shifted(chart.marks, _MARGIN_MM, self._y + _GAP_AFTER_CHART_MM)

    def _table(self, table: Table) -> None:
        """The titles are repeated on each page, and a row that is too tall for its page goes on over the next."""
        layout = table_layout(table, self._text_width)
        titles = layout.wrap(table.titles, is_bold=True)
        is_first_row = True
        for row in table.rows:
            cells = layout.wrap(row.cells)
            while any(cells):
                needed = _row_height(min(_line_count(cells), _UNBROKEN_LINES), layout)
                if is_first_row:
                    needed += _ROOM_FOR_TITLES_MM
                is_new_page = self._make_room(needed)
                if is_new_page or is_first_row:
                    self._row(titles, "head", table, layout)
                is_first_row = False
                fitting = max(int((self._y - _MARGIN_MM) / (_LINE_PITCH * layout.text_height)), 1)
                self._row([lines[:fitting] for lines in cells], row.style, table, layout)
                cells = [lines[fitting:] for lines in cells]
        self._y -= _GAP_AFTER_TABLE_MM

    def _row(self, cells: _CellLines, style: str, table: Table, layout: TableLayout) -> None:
        """`style` is a row's, or `head` for the titles. Each style that shows on paper has a pen of its name."""
        marks = self.pages[-1].marks
        height = layout.text_height
        top = self._y
        self._y -= _row_height(_line_count(cells), layout)
        left = float(_MARGIN_MM)
        if style in ("head", "critical"):
            shaded = (left, self._y + _SHADING_INSET_MM, left + sum(layout.widths), top - _SHADING_INSET_MM)
            marks.append(rectangle(style, shaded, is_filled=True))
        pen = style if style in ("error", "warning") else "ink"
        for lines, is_number, width in zip(cells, table.are_numbers, layout.widths, strict=True):
            if is_number:
                x, align = left + width - CELL_PADDING * height, _ALIGN_RIGHT
            else:
                x, align = left + CELL_PADDING * height, _ALIGN_LEFT
            for index, line in enumerate(filter(None, lines)):
                y = top - _ROW_PADDING_MM - (index + 0.5) * _LINE_PITCH * height
                marks.append(Words(pen, line, (x, y), height, align, is_bold=style == "head"))
            left += width
        marks.append(Stroke("rule", [(_MARGIN_MM, self._y), (left, self._y)]))


def _line_count(cells: _CellLines) -> int:
    return max(map(len, cells))


def _row_height(line_count: int, layout: TableLayout) -> float:
    return line_count * _LINE_PITCH * layout.text_height + 2 * _ROW_PADDING_MM
