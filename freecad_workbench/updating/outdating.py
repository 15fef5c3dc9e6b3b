"""Sheets and bills in the document are snapshots. One that an edit has overtaken says so."""

import hashlib
from collections.abc import Iterable

from ...core.sizing.result import Result
from ..base.freecad_values import DocumentObject, keep_hidden_text
from ..base.language import tr
from .sheet_edits import put_note

SHEET, PAGE = "Spreadsheet::Sheet", "TechDraw::DrawPage"
_STAMP = "WaterOutOfDate"
_RED = (0.8, 0.0, 0.0)
_STAMP_HEIGHTS_PER_PAGE_WIDTH = 60


def snapshots(objects: Iterable[DocumentObject], kind: str) -> dict[str, DocumentObject]:
    """Return our spreadsheets or our pages among these objects, by their keys. `kind` is `SHEET` or `PAGE`."""
    return {obj.WaterKey: obj for obj in objects if obj.TypeId == kind and hasattr(obj, "WaterKey")}


def fingerprint(result: Result | None) -> str:
    """Return a digest of what the sheets and the bill show of a result. Saved files hold it, so its form is fixed."""
    if result is None:
        return ""
    schedule = result.schedule
    pipes = [(pipe.size.label, *(round(v, 4) + 0.0 for point in pipe.path for v in point)) for pipe in schedule.pipes]
    fixtures = [(fixture.kind, round(fixture.pressure_pa)) for fixture in schedule.fixtures]
    devices = [device.kind for device in schedule.devices]
    prices = sorted((result.settings.prices or {}).items())
    shown = (pipes, (fixtures, devices), result.ok, result.settings.insulation, prices, result.network.presentation)
    text = ascii(shown)
    if result.drainage is not None:
        text += ascii(_shown_of_drains(result))
    return hashlib.sha256(text.encode()).hexdigest()


def _shown_of_drains(result: Result) -> object:
    drains = result.drainage
    assert drains is not None
    pipes = []
    for pipe in drains.pipes:
        figures = (pipe.units, pipe.flow_m3_s, pipe.slope, pipe.end_invert_m, *(v for at in pipe.path for v in at))
        pipes.append((str(pipe.system), pipe.size.label, *(round(figure or 0.0, 5) + 0.0 for figure in figures)))
    return (drains.method.name, pipes, [each.kind for each in drains.inlets], [each.kind for each in drains.devices])


def is_stamp(view: DocumentObject) -> bool:
    """Tell whether a view on a page is our note that the page is out of date."""
    return bool(view.Name.startswith(_STAMP))


def mark_current(obj: DocumentObject, key: str, label: str, state: str) -> None:
    """Note which sheet or table a snapshot is, and the fingerprint of the result that it now shows."""
    keep_hidden_text(obj, "WaterKey", key)
    keep_hidden_text(obj, "WaterState", state)
    obj.Label = label
    for stamp in filter(is_stamp, getattr(obj, "Views", ())):
        obj.Document.removeObject(stamp.Name)


def mark_outdated(objects: list[DocumentObject], result: Result | None) -> None:
    """Mark as out of date each snapshot among these objects that was made of another result."""
    current = [obj for obj in objects if obj.TypeId in (SHEET, PAGE) and getattr(obj, "WaterState", None)]
    if not current:
        return
    state = fingerprint(result)
    for obj in current:
        if obj.WaterState != state:
            outdate(obj)


def outdate(obj: DocumentObject) -> None:
    """Say that a snapshot is out of date, both in its label and in red on its face."""
    obj.WaterState = ""
    obj.Label = tr("tree.outdated", name=obj.Label)
    if obj.TypeId == SHEET:
        put_note(obj, "A1", tr("tree.outdated-note"))
        obj.setForeground("A1", _RED)
        return
    width, height = obj.Template.Width.Value, obj.Template.Height.Value
    stamp = obj.Document.addObject("TechDraw::DrawViewAnnotation", _STAMP)
    stamp.Text = [tr("tree.outdated-note")]
    stamp.TextSize = width / _STAMP_HEIGHTS_PER_PAGE_WIDTH
    stamp.TextColor = _RED
    obj.addView(stamp)
    stamp.X, stamp.Y = width / 2, height / 2
