"""The bill of materials as two of FreeCAD's spreadsheets."""

import json
from collections.abc import Iterator
from typing import NamedTuple

import FreeCAD

from ...core.base.errors import InputError
from ...core.base.messages import Message
from ...core.catalogue.prices import parse_price
from ...core.documents.bill.grid import BillGrid, Cell, Worked, bill_grids, value_of
from ...core.water.result.result import Result
from ..base.language import tr
from ..base.users_work import tell_user
from ..model.model import Model
from ..objects.base import DocumentObject
from ..updating.outdating import SHEET, fingerprint, mark_current, snapshots
from ..updating.sheet_edits import cells_of, clear_cells, differing, keep_copy, record_cells, recorded_cells

_KEYS = ("total", "by-level")
_FORMULAS = {
    "lengths": "=ceil(F{row} * (1 + G{row} / 100) / H{row} - 0.0000005)",
    "bought": "=H{row} * I{row}",
    "counted": "=F{row}",
    "cost": "=J{row} * K{row}",
    "net-cost": "=G{row} * H{row}",
}
_WIDE = {"item": 190, "code": 220, "level": 120, "size": 120}
_UNIT_COLUMN, _PRICE_COLUMN, _CODE_COLUMN = "E", "K", "M"  # of the totals


class _Price(NamedTuple):
    address: str
    code: str
    text: str | None  # as in a price list, or None where the cell cannot be read as a price
    is_formula: bool


def put_bill(model: Model, result: Result) -> list[DocumentObject]:
    """Make or renew the two sheets. Where the user has typed more than prices into one, a copy of it is kept."""
    document, state, sheets = model.document, fingerprint(result), []
    earlier = snapshots(document.Objects, SHEET)
    for key, grid in zip(_KEYS, bill_grids(result), strict=True):
        label = f"{_title_of(grid)} - {grid.name}"
        if key in earlier:
            sheet = earlier[key]
            _refill(sheet, grid, label)
        else:
            sheet = document.addObject(SHEET, "WaterBill")
            _fill(sheet, grid)
        mark_current(sheet, key, label, state)
        record_cells(sheet, cells_of(sheet))
        if not hasattr(sheet, "WaterPrices"):
            sheet.addProperty("App::PropertyString", "WaterPrices", "PlomberCAD")
            sheet.setEditorMode("WaterPrices", 2)
        sheet.WaterPrices = json.dumps({price.code: price.text for price in _prices(sheet) if price.text})
        sheets.append(sheet)
    return sheets


def typed_prices(model: Model) -> dict[str, str]:
    """The prices that the user has changed in the totals since we filled them in, by code."""
    sheet = snapshots(model.document.Objects, SHEET).get(_KEYS[0])
    if sheet is None:
        return {}
    written = json.loads(sheet.WaterPrices)
    return {price.code: price.text for price in _prices(sheet) if price.text and written.get(price.code) != price.text}


def tell_of_unread_prices(model: Model) -> None:
    """Name the items against which the user has typed something that is no price."""
    sheet = snapshots(model.document.Objects, SHEET).get(_KEYS[0])
    if sheet is None or (ours := recorded_cells(sheet)) is None:
        return
    edited = differing(cells_of(sheet), ours)
    codes = [price.code for price in _prices(sheet) if price.text is None and price.address in edited]
    if codes:
        tell_user([Message("notice.prices-unread", codes=codes)])


def _title_of(grid: BillGrid) -> str:
    """The first line of the heading, less the model's name."""
    return grid.heading[0].partition(":")[0].strip()


def _refill(sheet: DocumentObject, grid: BillGrid, label: str) -> None:
    before, ours = cells_of(sheet), recorded_cells(sheet)
    for price in _prices(sheet):
        _, alias = before[price.address]
        if price.text and not price.is_formula and not alias:
            del before[price.address]  # the project has it by now; of a formula it has only the value
    if ours is None and str(getattr(sheet, "A1", "")).startswith((_title_of(grid), tr("tree.outdated-note"))):
        del before["A1"]  # our own title, perhaps with an earlier name of the model
    if ours is not None and not differing(before, ours):
        _fill(sheet, grid)
        return
    copy = keep_copy(sheet)
    _fill(sheet, grid)
    # With no record of what we wrote, all that the new bill does not repeat may be the user's.
    if ours is None and not differing(before, cells_of(sheet)):
        sheet.Document.removeObject(copy.Name)
        return
    copy.Label = tr("tree.edited-sheet", name=label)
    tell_user([Message("notice.sheet-kept", name=copy.Label)])


def _prices(sheet: DocumentObject) -> Iterator[_Price]:
    """The cells of the prices on the lines of the totals."""
    if sheet.WaterKey != _KEYS[0]:
        return
    sheet.recompute()
    for address, (content, _) in cells_of(sheet).items():
        column, row = address[0], address[1:]
        if column != _PRICE_COLUMN or not row.isdigit():
            continue
        code, unit, value = (getattr(sheet, letter + row, None) for letter in (_CODE_COLUMN, _UNIT_COLUMN, column))
        if not code:
            continue
        text, is_formula = _price_text(value), content.startswith("=")
        if isinstance(value, FreeCAD.Units.Quantity):
            # FreeCAD has taken `12.5/m` for a formula, and worked it out per millimetre.
            text, is_formula = _price_text(content.removeprefix("=")), False
        if text and unit in ("m", "ft") and not _names_a_quantity(text):
            text = f"{text}/{unit}"
        yield _Price(address, str(code), text, is_formula)


def _names_a_quantity(text: str) -> bool:
    """Tell whether a price says what it buys, as `12.5/m` and `12,50 € le m` do."""
    return "/" in text or parse_price("", text).per_m is not None


def _price_text(value: object) -> str | None:
    """A number, or a text such as `8,50 €` that a price list could hold."""
    if isinstance(value, int | float):
        return f"{value:.6f}"
    if not isinstance(value, str):
        return None
    try:
        parse_price("", value)
    except InputError:
        return None
    return value


def _fill(sheet: DocumentObject, grid: BillGrid) -> None:
    clear_cells(sheet)
    first, letters = grid.first_row, [chr(ord("A") + place) for place in range(len(grid.columns))]
    cost = grid.columns.index("cost")
    priced = [f"L{row}" for row, cells in enumerate(grid.rows, first) if not isinstance(value_of(cells[cost]), str)]
    for row, cells in enumerate(grid.cells(), 1):
        for letter, cell in zip(letters, cells, strict=False):
            if cell not in (None, ""):
                sheet.set(f"{letter}{row}", _content(cell, row, priced))
        if row <= len(grid.heading):
            sheet.mergeCells(f"A{row}:{letters[-1]}{row}")
        elif row >= first + len(grid.rows):
            sheet.mergeCells(f"A{row}:C{row}")
    for cells_range in ("A1", f"A{first - 1}:{letters[-1]}{first - 1}"):
        sheet.setStyle(cells_range, "bold")
    for letter, key in zip(letters, grid.columns, strict=True):
        sheet.setColumnWidth(letter, _WIDE.get(key, 110))


def _content(cell: Cell, row: int, priced: list[str]) -> str:
    """A formula fails on a cell that says `missing`, so those are left out of them."""
    value = value_of(cell)
    if isinstance(value, str):
        return "'" + value  # or 3/4" would be a length, and =x a formula
    if isinstance(cell, Worked) and cell.rule == "sum":
        return f"=sum({'; '.join(priced)})"
    if isinstance(cell, Worked) and cell.rule in _FORMULAS:
        return _FORMULAS[cell.rule].format(row=row)
    return f"{value:.9f}".rstrip("0").rstrip(".")
