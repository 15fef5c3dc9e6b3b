"""Write the bill of materials as an XLSX workbook, whose formulas follow any price that is typed in."""

import io
import re
from pathlib import Path
from typing import Any

from ...core.base.messages import Locale, say
from ...core.documents.bill.grid import BillGrid, Cell, FormulaCell, bill_grids
from ...core.sized.sized_network import SizedNetwork
from ..file_types.xlsx import FormulaResults, write_with_results

# By the rule of a `FormulaCell`. On the sheet of totals, F is the net quantity, G the waste, H the stock length,
# I the number of lengths, J what is bought, K the price, L the cost and M the code. On the sheet of levels, G is the
# net quantity and H the price.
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
# The columns of text and their widths, in characters. Every other column holds numbers.
_TEXT_WIDTHS = {"level": 16, "category": 13, "item": 26, "material": 14, "size": 16, "unit": 7, "code": 32}
_NUMBER_WIDTH = 12
_TITLES_HEIGHT_POINTS = 32
_TITLES_COLOUR = "EEF1F5"
_NOT_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def write_xlsx(sized: SizedNetwork, target: Path) -> None:
    """Write the bill as a workbook of two sheets: the totals, and the quantities of each level."""
    from openpyxl import Workbook  # it is slow to import, and few runs need it

    total, by_level = bill_grids(sized)
    book = Workbook()
    book.remove(book.worksheets[0])
    formula_results = []
    for grid in (total, by_level):
        sheet = _BillWorksheet(book.create_sheet(grid.name), grid, sized.locale)
        formula_results.append(sheet.fill(totals_sheet=total.name))
        sheet.style_cells()
        sheet.set_up_page()
    book.properties.creator = "PlomberCAD"
    saved = io.BytesIO()
    book.save(saved)
    write_with_results(saved, formula_results, target)


class _BillWorksheet:
    """One grid of the bill on an openpyxl worksheet. Rows and columns are counted from 1."""

    def __init__(self, sheet: Any, grid: BillGrid, lang: Locale) -> None:
        self._sheet = sheet
        self._grid = grid
        self._lang = lang
        self._titles_row = grid.first_row - 1
        self._last_row = self._titles_row + max(len(grid.rows), 1)  # of the items
        self._rows = grid.cells()
        if not grid.rows:
            self._rows.insert(self._titles_row, [])  # or the sum would be in its own range

    def fill(self, totals_sheet: str) -> FormulaResults:
        """Write the cells, and return the result of each formula among them."""
        formula_fields = {
            "first": self._grid.first_row,
            "last": self._last_row,
            "total": totals_sheet,
            "missing": say("bill.missing", self._lang),
        }
        results = {}
        for row, contents in enumerate(self._rows, 1):
            for column, content in enumerate(contents, 1):
                cell = self._sheet.cell(row, column)
                if isinstance(content, FormulaCell):
                    cell.value = _FORMULAS[content.rule].format(row=row, source=content.row, **formula_fields)
                    results[cell.coordinate] = content.value
                elif not isinstance(content, str):
                    cell.value = content
                elif content:
                    cell.value = _NOT_XML.sub(" ", content)
                    cell.data_type = "s"  # a user's text stays text, even if it starts with `=`
        return results

    def style_cells(self) -> None:
        """Align and format the numbers, shade the titles, and make the heading, the titles and the sums bold."""
        from openpyxl.styles import Alignment, Font, PatternFill

        bold = Font(bold=True)
        to_the_right = Alignment(horizontal="right", wrap_text=True)
        shading = PatternFill("solid", fgColor=_TITLES_COLOUR)
        each = say("bill.each", self._lang)
        for row, contents in enumerate(self._rows, 1):
            is_counted = each in contents
            for column, (key, content) in enumerate(zip(self._grid.columns, contents, strict=False), 1):
                cell = self._sheet.cell(row, column)
                if key not in _TEXT_WIDTHS and row >= self._titles_row:
                    cell.alignment = to_the_right
                    cell.number_format = "General" if _is_whole(key, content, is_counted) else "#,##0.00"
                if row in (1, self._titles_row) or row > self._last_row:
                    cell.font = bold
                if row == self._titles_row:
                    cell.fill = shading

    def set_up_page(self) -> None:
        """Size the columns, keep the titles in sight on screen and on paper, and print one page wide."""
        from openpyxl.utils import get_column_letter

        sheet = self._sheet
        for column, key in enumerate(self._grid.columns, 1):
            sheet.column_dimensions[get_column_letter(column)].width = _TEXT_WIDTHS.get(key, _NUMBER_WIDTH)
        sheet.row_dimensions[self._titles_row].height = _TITLES_HEIGHT_POINTS
        sheet.print_title_rows = f"{self._titles_row}:{self._titles_row}"
        sheet.page_setup.orientation = "landscape"
        sheet.page_setup.fitToHeight = 0  # as many pages down as it takes
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.freeze_panes = f"A{self._grid.first_row}"


def _is_whole(column: str, content: Cell, is_counted: bool) -> bool:
    """Tell whether a number is shown without decimals. `is_counted` is true for an item that is sold by the piece."""
    if isinstance(content, FormulaCell) and content.rule == "missing":
        return True
    return column in ("waste", "lengths") or (is_counted and column in ("net", "bought"))
