"""The sheets of an XLSX workbook, with their hidden, struck and merged cells and their number formats.

openpyxl's public reader either builds every cell of a merged range or tells nothing of hidden rows, and needs a
second pass to tell a formula from an empty cell. So its parser of sheets is used directly.
"""

import datetime
import io
import re
import warnings
import zipfile
from functools import cache
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from ...core.base.errors import InputError
from .cells import DATE, MERGED, MOST_CELLS, MOST_COLUMNS, MOST_ROWS, UNCOMPUTED, Grid, NumberCell, tidy
from .number_formats import parse_format

MOST_UNPACKED_MB = 100
_BYTES_PER_MB = 1_000_000
_LAST_ROW = 1_048_576  # of any sheet
_FIRST_OWN_FORMAT = 164  # those before it are built in, and show the reader's own currency, not the one in their code
# Strict Open XML has the same cells under other namespaces.
_STRICT_NAMESPACE = re.compile(rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument|drawingml)/")
_USUAL_NAMESPACE = rb"http://schemas.openxmlformats.org/\1/2006/"


def workbook_grids(path: Path, data: bytes) -> list[Grid]:
    """Read every sheet of the workbook in `data`, the visible ones first. `path` names it in a refusal."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which we do not read
            parts = _parts(path, data)
            book = openpyxl.load_workbook(_packed(parts), read_only=True, data_only=True, rich_text=True)
            recalculates = re.search(rb'fullCalcOnLoad="(1|true)"', parts.get("xl/workbook.xml", b"")) is not None
            grids = [_SheetReader(sheet, recalculates).read() for sheet in book.worksheets]
    except InputError:
        raise
    except Exception:  # openpyxl lets through whatever its zip and XML readers raise
        raise InputError("not-a-table", file=str(path)) from None
    return sorted(grids, key=lambda grid: grid.is_hidden)


def _parts(path: Path, data: bytes) -> dict[str, bytes]:
    """The files in the archive. Their size is checked before any is parsed, so that a refusal is quick."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_MB * _BYTES_PER_MB:
            raise InputError("workbook-too-large", file=str(path), limit=MOST_UNPACKED_MB)
        parts = {name: _STRICT_NAMESPACE.sub(_USUAL_NAMESPACE, archive.read(name)) for name in archive.namelist()}
    for xml in parts.values():
        if xml.count(b"<c ") + xml.count(b"<c>") + xml.count(b"<c/>") > MOST_CELLS:
            raise InputError("too-many-cells", limit=MOST_CELLS)
        if sum(b"</v>" in row or b"</is>" in row for row in xml.split(b"</row>")) > MOST_ROWS:
            raise InputError("table-too-large", limit=MOST_ROWS)
    return parts


def _packed(parts: dict[str, bytes]) -> io.BytesIO:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file


class _Parser(WorkSheetParser):
    """It also tells whether each cell is a formula, and whether a result is stored with it."""

    def parse_cell(self, element: Any) -> dict[str, Any]:
        cell: dict[str, Any] = super().parse_cell(element)
        cell["is_formula"] = element.find(FORMULA_TAG) is not None
        is_empty_text = element.get("t") == "str" and element.find(VALUE_TAG) is not None
        cell["is_uncomputed"] = cell["is_formula"] and cell["value"] is None and not is_empty_text
        return cell


class _SheetReader:
    def __init__(self, sheet: Any, recalculates: bool) -> None:
        self._sheet = sheet
        self._recalculates = recalculates
        self._grid = Grid(name=sheet.title, is_hidden=sheet.sheet_state != "visible")
        self._style = cache(self._read_style)
        self._has_results = False

    def read(self) -> Grid:
        sheet, grid = self._sheet, self._grid
        with sheet._get_source() as source:
            strings, dates = sheet._shared_strings, sheet.parent._date_formats
            parser: Any = _Parser(source, strings, data_only=True, date_formats=dates, rich_text=True)
            for number, cells in parser.parse():
                self._add_row(number - 1, cells)
                if _is_hidden(parser.row_dimensions.pop(str(number), {}), "ht"):
                    grid.hidden_rows.add(number - 1)
        for columns in parser.column_dimensions.values():
            if _is_hidden(columns, "width"):
                last = int(columns.get("max", columns["min"]))
                grid.hidden_columns.update(range(int(columns["min"]) - 1, min(last, MOST_COLUMNS)))
        if parser.merged_cells:
            for merged in parser.merged_cells.mergeCell:
                self._mark_merged(merged.min_col - 1, range(merged.min_row, min(merged.max_row, len(grid.rows))))
        # A program that cannot calculate stores 0 for every formula, and asks the spreadsheet to work them out.
        if self._has_results or not self._recalculates:
            grid.stale.clear()
        return grid

    def _add_row(self, row: int, cells: list[dict[str, Any]]) -> None:
        texts = {}
        for cell in cells:
            if text := self._text(row, cell):
                texts[cell["column"] - 1] = text
        if not texts:
            return
        if not 0 <= row < _LAST_ROW:
            raise InputError("table-too-large", limit=MOST_ROWS)
        self._grid.put_row(row, [texts.get(column, "") for column in range(max(texts) + 1)])

    def _text(self, row: int, cell: dict[str, Any]) -> str:
        value = cell["value"]
        place = (row, cell["column"] - 1)
        if value is None:
            return UNCOMPUTED if cell["is_uncomputed"] else ""
        code, is_struck = self._style(cell["style_id"] or 0)
        if is_struck or (isinstance(value, CellRichText) and any(map(_is_struck_run, value))):
            self._grid.struck.add(place)
        if cell["is_formula"] and value == 0:
            self._grid.stale.add(place)
        elif cell["is_formula"]:
            self._has_results = True
        if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
            return DATE
        if isinstance(value, bool) or not isinstance(value, int | float):
            return tidy(str(value))
        number = NumberCell(f"{value:.12g}" if isinstance(value, float) else value)
        number.number_format = parse_format(code, value < 0)
        return number

    def _read_style(self, style_id: int) -> tuple[str, bool]:
        """A style's number format, and whether it strikes its text through."""
        cell: Any = ReadOnlyCell(self._sheet, 1, 1, None, style_id=style_id)
        try:
            code, is_struck = cell.number_format, bool(cell.font.strike)
        except IndexError:  # some programs leave the styles out
            return "General", False
        if cell.style_array.numFmtId < _FIRST_OWN_FORMAT:
            code = code.replace("$", "")
        return code, is_struck

    def _mark_merged(self, column: int, rows: range) -> None:
        if column >= MOST_COLUMNS:
            return
        for row in rows:
            cells = self._grid.rows[row]
            missing = max(0, column + 1 - len(cells))
            self._grid.count_cells(max(missing, 1))
            cells += [""] * missing
            cells[column] = MERGED


def _is_hidden(attributes: dict[str, str], extent: str) -> bool:
    """A filter and a folded group hide rows in the same way. A row or a column may also be dragged shut."""
    return attributes.get("hidden") in ("1", "true") or float(attributes.get(extent, 1)) == 0


def _is_struck_run(run: object) -> bool:
    return isinstance(run, TextBlock) and bool(run.font.strike) and bool(run.text.strip())
