"""Tell what the user has typed into one of our spreadsheets from what we filled it with."""

import json
from xml.etree import ElementTree

from ..base.freecad_values import OWN_GROUP, DocumentObject, keep_hidden_text

_RECORD = "WaterCells"

Cells = dict[str, list[str]]  # the content and the alias of each cell that has either, by its address


def cells_of(sheet: DocumentObject) -> Cells:
    """Return the cells of a sheet that hold something."""
    cells = {cell["address"]: [cell.get("content", ""), cell.get("alias", "")] for cell in _stored_cells(sheet)}
    return {address: cell for address, cell in cells.items() if any(cell)}


def clear_cells(sheet: DocumentObject) -> None:
    """Empty the sheet cell by cell. After FreeCAD's `clearAll`, Undo would leave it empty."""
    for cell in _stored_cells(sheet):
        if "colSpan" in cell:
            sheet.splitCell(cell["address"])
    for cell in _stored_cells(sheet):
        sheet.clear(cell["address"])


def _stored_cells(sheet: DocumentObject) -> list[dict[str, str]]:
    """The attributes of each cell in the sheet's XML, as FreeCAD 0.20 has no other list of the cells in use."""
    root = ElementTree.fromstring(f"<Sheet>{sheet.cells.Content}</Sheet>")
    return [cell.attrib for cell in root.iter("Cell")]


def record_cells(sheet: DocumentObject, cells: Cells) -> None:
    """Note these cells as our own."""
    keep_hidden_text(sheet, _RECORD, json.dumps(cells))


def recorded_cells(sheet: DocumentObject) -> Cells | None:
    """Return the cells that we filled a sheet with, or None for one from a release that kept no record."""
    return dict(json.loads(getattr(sheet, _RECORD))) if hasattr(sheet, _RECORD) else None


def differing(cells: Cells, ours: Cells) -> set[str]:
    """Return the addresses of the cells that hold something other than ours. An emptied cell holds no work."""
    return {address for address, cell in cells.items() if address not in ours or _plain(ours[address]) != _plain(cell)}


def _plain(cell: list[str]) -> list[str]:
    """Less what FreeCAD changes on opening a file: 0.20 makes the text `1/2"` into the formula `=1 / 2"`."""
    return [text.lstrip("='").replace(" ", "") for text in cell]


def put_note(sheet: DocumentObject, address: str, note: str) -> None:
    """Write over a cell of ours, or in front of what the user has typed there."""
    ours = recorded_cells(sheet)
    cell = cells_of(sheet).get(address)
    if ours is not None and cell is not None and differing({address: cell}, ours):
        content, _ = cell
        typed = content.removeprefix("'")
        sheet.set(address, f"'{note} {typed}")
        return
    sheet.set(address, f"'{note}")
    if ours is not None:
        record_cells(sheet, ours | {address: cells_of(sheet)[address]})


def keep_copy(sheet: DocumentObject) -> DocumentObject:
    """Make and return a copy of the sheet that is the user's: we never fill or stamp it."""
    copy = sheet.Document.copyObject(sheet)
    for name in copy.PropertiesList:
        if copy.getGroupOfProperty(name) == OWN_GROUP:
            copy.removeProperty(name)
    return copy
