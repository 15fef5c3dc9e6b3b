"""The sheets as TechDraw pages. Each is its page's template, which alone keeps its true size in every FreeCAD."""

import hashlib
from pathlib import Path

from ...core.base.progress import counted
from ...core.documents.sheets.compose import compose
from ...core.sizing.result import Result
from ...reports.file_types.svg import svg
from ..base.freecad_values import DocumentObject
from ..model.model import Model
from ..updating.outdating import PAGE, fingerprint, is_stamp, mark_current, outdate, snapshots
from .source import ModelSource


def put_pages(model: Model, result: Result) -> list[DocumentObject]:
    """Make or renew a page for each sheet, and return the pages.

    An earlier page keeps what the user has put on it. One whose sheet is gone is removed, unless the user has added to
    it.
    """
    document = model.document
    state = fingerprint(result)
    pages = []
    earlier = snapshots(document.Objects, PAGE)
    source = ModelSource(model)
    worked_on = {key: () for key, page in earlier.items() if not all(map(is_stamp, page.Views))}
    pins = {**worked_on, **source.moved_labels()}
    for sheet in counted(compose(result.sized, source.scenery, pins, drains=result.sized_drains).pages):
        page = earlier.pop(sheet.key, None) or document.addObject(PAGE, "WaterSheet")
        if page.Template is None:
            page.Template = document.addObject("TechDraw::DrawSVGTemplate", "WaterFrame")
        paper = f'width="{sheet.width:g}mm" height="{sheet.height:g}mm" version="1.1"'
        text = svg(sheet, paper, units_per_mm=10, fonts="Arial").encode()
        file = Path(document.TransientDir, f"sheet-{hashlib.sha256(text).hexdigest()[:16]}.svg")
        file.write_bytes(b'<?xml version="1.0" encoding="UTF-8"?>\n' + text)
        page.Template.Template = str(file)
        mark_current(page, sheet.key, sheet.name, state)
        pages.append(page)
    for page in earlier.values():
        if all(map(is_stamp, page.Views)):
            _remove(page)
        elif page.WaterState:
            outdate(page)
    return pages


def _remove(page: DocumentObject) -> None:
    document = page.Document
    names = [obj.Name for obj in (*page.Views, page, page.Template) if obj is not None]
    for name in names:
        if document.getObject(name):  # FreeCAD may have removed the template with its page
            document.removeObject(name)
