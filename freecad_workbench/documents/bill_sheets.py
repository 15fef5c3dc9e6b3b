"""The bill of materials as two of FreeCAD's spreadsheets."""

import re

from ...core.base.messages import Message
from ...core.documents.bill.grid import BillGrid, Cell, FormulaCell, bill_grids, value_of
from ...core.sizing.result import Result
from ..base.freecad_values import DocumentObject
from ..base.language import tr
from ..base.users_work import tell_user
from ..model.model import Model
from ..updating.outdating import SHEET, fingerprint, mark_current, snapshots
from ..updating.sheet_edits import cells_of, clear_cells, differing, keep_copy, record_cells, recorded_cells
from .bill_prices import TOTALS_KEY, price_cells, record_prices
from .first_bill import is_repeated

_KEYS = (TOTALS_KEY, "by-level")
_FORMULAS = {
    "lengths": "=ceil(max(F{row} * (1 + G{row} / 100); {cut:.6f}) / H{row} - 0.0000005)",
    "bought": "=H{row} * I{row}",
    "counted": "=F{row}",
    "cost": "=J{row} * K{row}",
    "net-cost": "=G{row} * H{row}",
}
_SUM_OF_COSTS = r"=sum\(L[0-9]+(; L[0-9]+)*\)"
_COLUMN_WIDTHS = {"item": 190, "code": 220, "level": 120, "size": 140}
_USUAL_WIDTH = 110


def put_bill(model: Model, result: Result) -> list[DocumentObject]:
    """Make or renew the two sheets. Where the user has typed more than prices into one, a copy of it is kept."""
    document = model.document
    state = fingerprint(result)
    sheets = []
    earlier = snapshots(document.Objects, SHEET)
    for key, grid in zip(_KEYS, bill_grids(result.sized, result.sized_drains), strict=True):
        label = f"{_title_of(grid)} - {grid.name}"
        if key in earlier:
            sheet = earlier[key]
            _refill(sheet, grid, label)
        else:
            sheet = document.addObject(SHEET, "WaterBill")
            _fill(sheet, grid)
        mark_current(sheet, key, label, state)
        record_cells(sheet, cells_of(sheet))
        record_prices(sheet)
        sheets.append(sheet)
    return sheets


def _title_of(grid: BillGrid) -> str:
    """The first line of the heading, less the model's name."""
    return grid.heading[0].partition(":")[0].strip()


def _refill(sheet: DocumentObject, grid: BillGrid, label: str) -> None:
    """Fill a sheet anew. If it holds work of the user's, keep a copy of it first and say so."""
    before = cells_of(sheet)
    ours = recorded_cells(sheet)
    for price in price_cells(sheet):
        _, alias = before[price.address]
        if price.text and not price.is_formula and not alias:
            del before[price.address]  # the project has it by now; of a formula it has only the value
    if ours is None and str(getattr(sheet, "A1", "")).startswith((_title_of(grid), tr("tree.outdated-note"))):
        del before["A1"]  # our own title, perhaps with an earlier name of the model
    if ours is not None and not differing(before, ours):
        _fill(sheet, grid)
        return
    failing = _failing_formulas(sheet)
    copy = keep_copy(sheet)
    for address in failing:
        copy.set(address, "'?")  # or the copy would report its error at every recompute
    _fill(sheet, grid)
    # With no record of what we wrote, all that the new bill does not repeat may be the user's.
    if ours is None and is_repeated(before, cells_of(sheet)):
        sheet.Document.removeObject(copy.Name)
        return
    copy.Label = tr("tree.edited-sheet", name=label)
    tell_user([Message("notice.sheet-kept", name=copy.Label)])


def _failing_formulas(sheet: DocumentObject) -> list[str]:
    """The addresses of our costs whose price is no plain number, and then of their sum."""
    cells = cells_of(sheet)
    failing = []
    for address, (content, _) in cells.items():
        row = address[1:]
        is_cost = content == _FORMULAS["cost"].format(row=row)
        if is_cost and not isinstance(getattr(sheet, f"K{row}", None), int | float):
            failing.append(address)
    if failing:
        failing += [address for address, (content, _) in cells.items() if re.fullmatch(_SUM_OF_COSTS, content)]
    return failing


def _fill(sheet: DocumentObject, grid: BillGrid) -> None:
    clear_cells(sheet)
    first = grid.first_row
    letters = [chr(ord("A") + place) for place in range(len(grid.columns))]
    cost = grid.columns.index("cost")
    priced = [f"L{row}" for row, cells in enumerate(grid.rows, first) if not isinstance(value_of(cells[cost]), str)]
    for row, cells in enumerate(grid.cells(), 1):
        for letter, cell in zip(letters, cells, strict=False):
            if value_of(cell) not in (None, ""):
                sheet.set(f"{letter}{row}", _content(cell, row, priced))
        if len(cells) == 1:  # a line of the heading, or a note
            sheet.mergeCells(f"A{row}:{letters[-1]}{row}")
        elif cells and row >= first + len(grid.rows):
            sheet.mergeCells(f"A{row}:C{row}")
    for cells_range in ("A1", f"A{first - 1}:{letters[-1]}{first - 1}"):
        sheet.setStyle(cells_range, "bold")
    for letter, key in zip(letters, grid.columns, strict=True):
        sheet.setColumnWidth(letter, _COLUMN_WIDTHS.get(key, _USUAL_WIDTH))


def _content(cell: Cell, row: int, priced: list[str]) -> str:
    """A formula fails on a cell that says `missing`, so those are left out of them."""
    value = value_of(cell)
    if isinstance(value, str):
        return "'" + value  # or 3/4" would be a length, and =x a formula
    if isinstance(cell, FormulaCell) and cell.rule == "sum":
        return f"=sum({'; '.join(priced)})"
    if isinstance(cell, FormulaCell) and cell.rule in _FORMULAS:
        return _FORMULAS[cell.rule].format(row=row, cut=cell.cut_length)
    return f"{value:.9f}".rstrip("0").rstrip(".")
