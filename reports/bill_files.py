"""The bill of materials as CSV, and as a workbook whose formulas follow any price that is typed in."""

import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from ..core.base.dates import issued
from ..core.base.messages import number_text, say
from ..core.documents.bill.grid import BillGrid, Cell, FormulaCell, bill_grids, value_of
from ..core.sized.sized_network import SizedNetwork
from .file_types.delimited import no_formula, write_delimited

_FORMULAS = {
    "lengths": "=ROUNDUP(ROUND(F{row}*(1+G{row}/100)/H{row},6),0)",
    "bought": "=H{row}*I{row}",
    "counted": "=F{row}",
    "cost": '=IF(ISNUMBER(K{row}),J{row}*K{row},"{missing}")',
    "sum": '=IF(COUNT(L{first}:L{last})>0,SUM(L{first}:L{last}),"{missing}")',
    "missing": "=COUNTA(M{first}:M{last})-COUNT(L{first}:L{last})",
    "price": "=IF(ISNUMBER('{total}'!K{source}),'{total}'!K{source},\"{missing}\")",
    "net-cost": '=IF(ISNUMBER(H{row}),G{row}*H{row},"{missing}")',
}
_WIDTHS = {"level": 16, "category": 13, "item": 26, "material": 14, "size": 16, "unit": 7, "code": 32}
_CONTROLS = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_FORMULA_CELL = re.compile(r'<c r="([A-Z]+[0-9]+)"([^>]*)><f>([^<]*)</f><v ?(?:/>|></v>)')


def write_csv(sized: SizedNetwork, target: Path) -> None:
    """One table: the totals, then each level. The notes follow it."""
    (total, by_level), lang = bill_grids(sized), sized.locale
    columns = ("level", *total.columns)
    rows: list[list[Cell]] = [[by_level.titles[0], *total.titles]]
    rows += [[total.name, *row] for row in total.rows]
    rows += [[dict(zip(by_level.columns, row, strict=True)).get(key) for key in columns] for row in by_level.rows]
    rows += [[row[0], None, *row[1:]] for row in total.footing]
    rows += [[line] for line in (*total.heading, *by_level.heading[1:])]
    padded = ([*row, *[None] * (len(columns) - len(row))] for row in rows)
    write_delimited(([_csv_text(value_of(cell), lang) for cell in row] for row in padded), lang, target)


def _csv_text(value: str | float | None, lang: str) -> str:
    if value is None or isinstance(value, str):
        return no_formula(value or "")
    text = number_text(value, ".4f", lang).rstrip("0").rstrip(".,")
    return f"{text}0" if re.search(r",[0-9]{3}$", text) else text  # or it could be read as thousands


def write_xlsx(sized: SizedNetwork, target: Path) -> None:
    from openpyxl import Workbook  # slow to import, and only needed here

    grids, book = bill_grids(sized), Workbook()
    book.remove(book.worksheets[0])
    values = [dict(_fill(book.create_sheet(grid.name), grid, grids[0].name, sized.locale)) for grid in grids]
    book.properties.creator = "PlomberCAD"
    book.save(saved := io.BytesIO())
    day = issued()
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(target, "w") as archive:
        for name in source.namelist():
            text = source.read(name).decode()
            if sheet := re.fullmatch(r"xl/worksheets/sheet([0-9])\.xml", name):
                text = _with_values(text, values[int(sheet[1]) - 1])
            elif name == "docProps/core.xml":
                text = re.sub(r">[0-9-]{10}T[0-9:]{8}Z<", f">{day}T00:00:00Z<", text)
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)


def _with_values(xml: str, values: dict[str, float | str]) -> str:
    """openpyxl stores no result with a formula, and a viewer that does not calculate would show nothing."""

    def filled(cell: re.Match[str]) -> str:
        value = values[cell[1]]
        kind = ' t="str"' * isinstance(value, str)
        return f'<c r="{cell[1]}"{cell[2]}{kind}><f>{cell[3]}</f><v>{escape(str(value))}</v>'

    return _FORMULA_CELL.sub(filled, xml)


def _fill(sheet: Any, grid: BillGrid, total: str, lang: str) -> Iterator[tuple[str, float | str]]:
    """Gives the value of each formula."""
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter

    first, last = grid.first_row, grid.first_row + max(len(grid.rows), 1) - 1
    names = {"first": first, "last": last, "total": total, "missing": say("bill.missing", lang)}
    bold, right = Font(bold=True), Alignment(horizontal="right", wrap_text=True)
    cells = grid.cells()
    cells[first - 1 : first - 1] = [[]] * (not grid.rows)  # or a sum would hold itself
    for row, listed in enumerate(cells, 1):
        for column, (key, content) in enumerate(zip(grid.columns, listed, strict=False), 1):
            cell = sheet.cell(row, column)
            if isinstance(content, FormulaCell):
                cell.value = _FORMULAS[content.rule].format(row=row, source=content.row, **names)
                yield cell.coordinate, content.value
            elif isinstance(content, str) and content:
                cell.value, cell.data_type = _CONTROLS.sub(" ", content), "s"  # even after a leading =
            elif content != "":
                cell.value = content
            if key not in _WIDTHS and row >= first - 1:
                is_whole = key in ("waste", "lengths") or (
                    isinstance(content, FormulaCell) and content.rule == "missing"
                )
                is_count = key in ("net", "bought") and say("bill.each", lang) in listed
                cell.alignment, cell.number_format = right, "General" if is_whole or is_count else "#,##0.00"
            if row in (1, first - 1) or row > last:
                cell.font = bold
            if row == first - 1:
                cell.fill = PatternFill("solid", fgColor="EEF1F5")
    for column, key in enumerate(grid.columns, 1):
        sheet.column_dimensions[get_column_letter(column)].width = _WIDTHS.get(key, 12)
    sheet.row_dimensions[first - 1].height = 32
    sheet.print_title_rows = f"{first - 1}:{first - 1}"
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.freeze_panes = f"A{first}"
