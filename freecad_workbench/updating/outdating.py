"""Sheets and bills in the document are snapshots. One that an edit has overtaken says so."""

import hashlib
from collections.abc import Iterable

from ...core.water.result.result import Result
from ..base.language import tr
from ..objects.base import DocumentObject
from .sheet_edits import put_note

SHEET, PAGE = "Spreadsheet::Sheet", "TechDraw::DrawPage"
_STAMP = "WaterOutOfDate"


def snapshots(objects: Iterable[DocumentObject], kind: str) -> dict[str, DocumentObject]:
    return {obj.WaterKey: obj for obj in objects if obj.TypeId == kind and hasattr(obj, "WaterKey")}


def fingerprint(result: Result | None) -> str:
    if result is None:
        return ""
    schedule, prices = result.schedule, sorted((result.settings.prices or {}).items())
    pipes = [(pipe.size.label, *(round(v, 4) + 0.0 for point in pipe.path for v in point)) for pipe in schedule.pipes]
    appliances = [(tap.kind, round(tap.pressure_pa)) for tap in schedule.fixtures], [d.kind for d in schedule.devices]
    shown = (pipes, appliances, result.ok, result.settings.insulation, prices, result.network.presentation)
    return hashlib.sha256(ascii(shown).encode()).hexdigest()


def mark_current(obj: DocumentObject, key: str, label: str, state: str) -> None:
    for name in ("WaterKey", "WaterState"):
        if not hasattr(obj, name):
            obj.addProperty("App::PropertyString", name, "PlomberCAD")
            obj.setEditorMode(name, 2)
    obj.WaterKey, obj.WaterState, obj.Label = key, state, label
    for stamp in (view for view in getattr(obj, "Views", ()) if view.Name.startswith(_STAMP)):
        obj.Document.removeObject(stamp.Name)


def mark_outdated(objects: list[DocumentObject], result: Result | None) -> None:
    current = [obj for obj in objects if obj.TypeId in (SHEET, PAGE) and getattr(obj, "WaterState", None)]
    state = fingerprint(result) if current else ""
    for obj in (obj for obj in current if obj.WaterState != state):
        outdate(obj)


def outdate(obj: DocumentObject) -> None:
    obj.WaterState, obj.Label = "", tr("tree.outdated", name=obj.Label)
    if obj.TypeId == SHEET:
        put_note(obj, "A1", tr("tree.outdated-note"))
        obj.setForeground("A1", (0.8, 0.0, 0.0))
    else:
        stamp = obj.Document.addObject("TechDraw::DrawViewAnnotation", _STAMP)
        stamp.Text, stamp.TextSize, stamp.TextColor = (
            [tr("tree.outdated-note")],
            obj.Template.Width.Value / 60,
            (0.8, 0.0, 0.0),
        )
        obj.addView(stamp)
        stamp.X, stamp.Y = obj.Template.Width.Value / 2, obj.Template.Height.Value / 2
