"""Read the unit prices that the user has typed into the bill's sheet of totals."""

import json
from collections.abc import Iterator
from typing import NamedTuple

import FreeCAD

from ...core.base.errors import InputError
from ...core.base.messages import Message
from ...core.catalogue.prices import parse_price, plain_code
from ..base.freecad_values import DocumentObject, keep_hidden_text
from ..base.users_work import tell_user
from ..model.model import Model
from ..objects.project import documents_of, store_documents
from ..updating.outdating import SHEET, snapshots
from ..updating.sheet_edits import cells_of, differing, recorded_cells

TOTALS_KEY = "total"
_UNIT_COLUMN, _PRICE_COLUMN, _CODE_COLUMN = "E", "K", "M"


class PriceCell(NamedTuple):
    """The cell of the unit price on one line of the totals."""

    address: str
    code: str
    text: str | None  # as in a price list, or None where the cell cannot be read as a price
    is_formula: bool


def record_prices(sheet: DocumentObject) -> None:
    """Note the prices that we have just filled a sheet with, to tell the user's from them later."""
    written = {price.code: price.text for price in price_cells(sheet) if price.text}
    keep_hidden_text(sheet, "WaterPrices", json.dumps(written))


def store_typed_prices(model: Model) -> None:
    """Put the prices typed into the bill in the project's price list, and take out those that were deleted."""
    typed = typed_prices(model)
    replaced = set(map(plain_code, [*typed, *deleted_prices(model)]))
    if not replaced:
        return
    listed = documents_of(model.project).get("prices", {})
    others = {code: price for code, price in listed.items() if plain_code(code) not in replaced}
    store_documents(model.project, {"prices": others | typed})


def typed_prices(model: Model) -> dict[str, str]:
    """Return the prices that the user has changed in the totals since we filled them in, by code."""
    sheet = snapshots(model.document.Objects, SHEET).get(TOTALS_KEY)
    if sheet is None:
        return {}
    written = json.loads(sheet.WaterPrices)
    return {
        price.code: price.text for price in price_cells(sheet) if price.text and written.get(price.code) != price.text
    }


def deleted_prices(model: Model) -> list[str]:
    """Return the codes of the lines that had a price when we filled the totals in, and have none now."""
    sheet = snapshots(model.document.Objects, SHEET).get(TOTALS_KEY)
    if sheet is None:
        return []
    priced = {price.code for price in price_cells(sheet) if price.text}
    listed = {str(getattr(sheet, address, "")) for address in cells_of(sheet) if address[0] == _CODE_COLUMN}
    return [code for code in json.loads(sheet.WaterPrices) if code in listed and code not in priced]


def tell_of_restored_prices(totals: DocumentObject, deleted: list[str]) -> None:
    """Name the items whose price was deleted, and which a wider entry of the price list has priced again."""
    codes = [code for code in deleted if code in json.loads(totals.WaterPrices)]
    if codes:
        tell_user([Message("notice.prices-restored", codes=codes)])


def tell_of_unread_prices(model: Model) -> None:
    """Name the items against which the user has typed something that is no price."""
    sheet = snapshots(model.document.Objects, SHEET).get(TOTALS_KEY)
    ours = None if sheet is None else recorded_cells(sheet)
    if ours is None:
        return
    edited = differing(cells_of(sheet), ours)
    codes = [price.code for price in price_cells(sheet) if price.text is None and price.address in edited]
    if codes:
        tell_user([Message("notice.prices-unread", codes=codes)])


def price_cells(sheet: DocumentObject) -> Iterator[PriceCell]:
    """Give the cell of the unit price of each line of the totals. Another sheet has none."""
    if sheet.WaterKey != TOTALS_KEY:
        return
    sheet.recompute()
    for address, (content, _) in cells_of(sheet).items():
        column, row = address[0], address[1:]
        if column != _PRICE_COLUMN or not row.isdigit():
            continue
        code, unit, value = (getattr(sheet, letter + row, None) for letter in (_CODE_COLUMN, _UNIT_COLUMN, column))
        if not code:
            continue
        text = _price_text(value)
        is_formula = content.startswith("=")
        if isinstance(value, FreeCAD.Units.Quantity):
            # FreeCAD has taken `12.5/m` for a formula, and worked it out per millimetre.
            text = _price_text(content.removeprefix("="))
            is_formula = False
        if text and unit in ("m", "ft") and not _names_a_quantity(text):
            text = f"{text}/{unit}"
        yield PriceCell(address, str(code), text, is_formula)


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
