"""Blocks laid out on pages."""

from collections.abc import Iterable, Sequence

from ... import __version__
from ...core.base.messages import say
from ...core.config.paper_sizes import Paper
from ...core.documents.sheets.page import Page, Stroke, Words, rectangle, shifted, width_mm, wrapped
from .blocks import Block, Mapped, Paragraph, Row, Table, Verdict

_MARGIN_MM, _PITCH, _PAD = 14, 1.75, 0.7  # the last two in text heights
_HEIGHTS_MM = {"h1": 4.2, "h2": 3.1, "h3": 2.5, "p": 2.2}
_TABLE_MM = 1.95


def paginate(title: str, blocks: Iterable[Block], paper: Paper, lang: str) -> list[Page]:
    printer = _Printer(paper)
    for block in (Paragraph("h1", title), *blocks):
        printer.add(block.table if isinstance(block, Mapped) else block)
    footer = say("report.footer", lang, version=__version__)
    for number, page in enumerate(printer.pages, 1):
        page.marks.append(Words("plan", footer, (_MARGIN_MM, 8), 1.7, 0))
        page.marks.append(Words("ink", f"{number} / {len(printer.pages)}", (paper.width - _MARGIN_MM, 8), 1.9, 1))
    return printer.pages


class _Printer:
    def __init__(self, paper: Paper) -> None:
        self._paper, self._width, self._y = paper, paper.width - 2 * _MARGIN_MM, 0.0
        self.pages: list[Page] = []

    def _make_room(self, height: float) -> bool:
        """True where that takes a new page."""
        if is_full := self._y - height < _MARGIN_MM:
            self.pages.append(Page(self._paper.width, self._paper.height))
            self._y = self._paper.height - _MARGIN_MM
        return is_full

    def add(self, block: Paragraph | Verdict | Table | Page) -> None:
        if isinstance(block, Paragraph):
            self._paragraph(block)
        elif isinstance(block, Verdict):
            for place, line in enumerate(block.lines):
                self._paragraph(Paragraph("p", line), "ink" if block.is_ok or place else "error")
        elif isinstance(block, Table):
            self._table(block)
        else:
            self._make_room(block.height)
            self._y -= block.height + 2
            self.pages[-1].marks += shifted(block.marks, _MARGIN_MM, self._y + 2)

    def _paragraph(self, paragraph: Paragraph, pen: str = "ink") -> None:
        height, is_heading = _HEIGHTS_MM[paragraph.tag] * (0.9 if paragraph.style else 1), paragraph.tag != "p"
        self._y -= height * is_heading
        self._make_room(32 * is_heading)  # a heading stays with what follows it
        for line in wrapped(paragraph.text, height * (1.08 if is_heading else 1), self._width):
            self._make_room(_PITCH * height)
            self._y -= _PITCH * height
            self.pages[-1].marks.append(Words(pen, line, (_MARGIN_MM, self._y + height), height, 0, 0, is_heading))
        if paragraph.tag == "h2":
            self.pages[-1].marks.append(Stroke("blue", [(_MARGIN_MM, self._y), (_MARGIN_MM + self._width, self._y)]))
        self._y -= 1.2

    def _table(self, table: Table) -> None:
        height, widths = _columns(table, self._width)
        head, is_first = Row(table.titles, "head"), True
        for row in table.rows:
            cells = _lines(row, widths, height)
            while any(cells):  # a row may be taller than a page
                tall = min(max(map(len, cells)), 6) * _PITCH * height + 0.6
                if self._make_room(tall + 14 * is_first) or is_first:
                    self._row(_lines(head, widths, height * 1.08), head.style, table.are_numbers, widths, height)
                count, is_first = max(int((self._y - _MARGIN_MM) / (_PITCH * height)), 1), False
                self._row([lines[:count] for lines in cells], row.style, table.are_numbers, widths, height)
                cells = [lines[count:] for lines in cells]
        self._y -= 3

    def _row(
        self, cells: list[list[str]], style: str, are_numbers: list[bool], widths: list[float], height: float
    ) -> None:
        marks, top, x = self.pages[-1].marks, self._y, float(_MARGIN_MM)
        self._y -= max(map(len, cells)) * _PITCH * height + 0.6
        if style in ("head", "critical"):
            marks.append(rectangle(style, (x, self._y + 0.1, x + sum(widths), top - 0.1), is_filled=True))
        pen = style if style in ("error", "warning") else "ink"
        for lines, is_number, width in zip(cells, are_numbers, widths, strict=True):
            at = x + width - _PAD * height if is_number else x + _PAD * height
            for place, line in enumerate(filter(None, lines)):
                y = top - 0.3 - (place + 0.5) * _PITCH * height
                marks.append(Words(pen, line, (at, y), height, int(is_number), 0, style == "head"))
            x += width
        marks.append(Stroke("rule", [(_MARGIN_MM, self._y), (x, self._y)]))


def _lines(row: Row, widths: Sequence[float], height: float) -> list[list[str]]:
    return [
        wrapped(str(cell), height, width - 1.8 * _PAD * height) for cell, width in zip(row.cells, widths, strict=True)
    ]


def _columns(table: Table, room_mm: float) -> tuple[float, list[float]]:
    """The text's height, and each column's width. Long texts wrap first, and then all shrinks."""
    least, most = [], []
    for place, title in enumerate(table.titles):
        word = max(width_mm(word, 1.08) for word in title.split() or [""])
        widest = max([0.0, *(width_mm(text, 1) for text in {str(row.cells[place]) for row in table.rows})])
        least.append(max(word, min(widest, 16)) + 2 * _PAD)
        most.append(max(widest + 2 * _PAD, least[-1], min(width_mm(title, 1.08), 10) + 2 * _PAD))
    height = min(_TABLE_MM, room_mm / sum(least))
    wanted = [min(high - low, 130) for low, high in zip(least, most, strict=True)]
    share = min((room_mm / height - sum(least)) / (sum(wanted) or 1), 1)
    return height, [(low + more * share) * height for low, more in zip(least, wanted, strict=True)]
