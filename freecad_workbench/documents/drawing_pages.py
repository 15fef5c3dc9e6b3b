"""The sheets as TechDraw pages. Each is its page's template, which alone keeps its true size in every FreeCAD."""

import hashlib
from pathlib import Path

from ...core.documents.sheets.compose import compose
from ...core.water.result.result import Result
from ...reports.file_types.svg import svg
from ..model.model import Model
from ..objects.base import DocumentObject
from ..source import ModelSource
from ..updating.outdating import PAGE, fingerprint, mark_current, outdate, snapshots


def put_pages(model: Model, result: Result) -> list[DocumentObject]:
    """An earlier page is drawn anew, and keeps what the user has put on it."""
    document, state, pages = model.document, fingerprint(result), []
    earlier = snapshots(document.Objects, PAGE)
    source = ModelSource(model)
    for sheet in compose(result, source.scenery, source.moved_labels()).pages:
        page = earlier.pop(sheet.key, None) or document.addObject(PAGE, "WaterSheet")
        if page.Template is None:
            page.Template = document.addObject("TechDraw::DrawSVGTemplate", "WaterFrame")
        text = svg(sheet, f'width="{sheet.width:g}mm" height="{sheet.height:g}mm" version="1.1"', 10).encode()
        file = Path(document.TransientDir, f"sheet-{hashlib.sha256(text).hexdigest()[:16]}.svg")
        file.write_bytes(b'<?xml version="1.0" encoding="UTF-8"?>\n' + text)
        page.Template.Template = str(file)
        mark_current(page, sheet.key, sheet.name, state)
        pages.append(page)
    for page in earlier.values():
        if all(view.Name.startswith("WaterOutOfDate") for view in page.Views):
            for name in [obj.Name for obj in filter(None, (*page.Views, page, page.Template))]:
                if document.getObject(name):
                    document.removeObject(name)
        elif page.WaterState:
            outdate(page)
    return pages
