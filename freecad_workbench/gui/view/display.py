"""Keep the colours, the labels and the panel in step with each document's result."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore

from ...base import hooks
from ...base.freecad_values import Document, DocumentObject
from ...model.model import Model
from ...updating.status import statuses
from ...updating.update import current_result
from ..properties.property_editor import follow_selection
from ..widgets.translator import install_translator
from .colours import STARVED, UNSIZED, Colour, appliance_colour, colouring

followers: list[Callable[[], None]] = []  # told when the active document, or what it shows, has changed
_waiting: set[str] = set()
_HOUSE_MM, _NARROW_MM, _NARROWEST_MM = 12_000, 1000, 150  # heights of the view


@cache
def follow_documents() -> None:
    hooks.result_changed.append(refresh_soon)
    FreeCAD.addDocumentObserver(_Observer())
    install_translator()
    follow_selection()


class _Observer:
    def slotActivateDocument(self, document: Document) -> None:
        QtCore.QTimer.singleShot(0, refresh)

    slotDeletedDocument = slotActivateDocument

    def slotChangedDocument(self, document: Document, name: str) -> None:
        if name == "UnitSystem" and document.Name in statuses:
            statuses[document.Name].result = None  # its sentences are in the old units
            refresh_soon(document)


def refresh_soon(document: Document) -> None:
    """Once, when FreeCAD is next idle, however many changes come first."""
    if not _waiting:
        QtCore.QTimer.singleShot(0, refresh)
    _waiting.add(document.Name)


def refresh() -> None:
    documents = [document for name, document in FreeCAD.listDocuments().items() if name in _waiting]
    if any(document.Restoring or document.Recomputing for document in documents):
        QtCore.QTimer.singleShot(50, refresh)  # a progress bar lets timers through
        return
    _waiting.clear()
    for document in documents:
        _show(document)
    for follower in followers:
        follower()


def _show(document: Document) -> None:
    model = Model(document)
    if not model.has_project:
        return
    result, project = current_result(document), model.project
    colours = colouring(project.ColourBy, model.pipes, result).pipes
    for pipe in model.pipes:
        if _paint(pipe, colour := colours.get(pipe.Name, UNSIZED)):
            pipe.ViewObject.LineColor = pipe.ViewObject.PointColor = colour
    starved = {fixture.source for fixture in result.schedule.fixtures if fixture.is_short} if result else set()
    for obj in model.appliances:
        _paint(obj, STARVED if obj.Name in starved else appliance_colour(obj.Kind))
    if hasattr(project.ViewObject.Proxy, "overlay"):
        project.ViewObject.Proxy.overlay.show(model, result)


def _paint(obj: DocumentObject, colour: Colour) -> bool:
    view = obj.ViewObject
    if differs := any(abs(has - wanted) > 0.005 for has, wanted in zip(view.ShapeColor, colour, strict=False)):
        view.ShapeColor = colour
    return differs


def view_of(document: Document) -> Any:
    shown = FreeCADGui.getDocument(document.Name)
    active = shown.ActiveView
    return active if hasattr(active, "getCameraNode") else next(iter(shown.mdiViewsOfType("Gui::View3DInventor")), None)


def restore_view(document: Document) -> None:
    """Face the labels, and fit the network more closely than FreeCAD's own sphere would."""
    if (view := view_of(document)) is None:
        return
    model = Model(document)
    facing, backdrop = model.project.LabelView, model.project.Backdrop
    view.getCameraNode().orientation.setValue(*facing.Q)
    shapes = [obj.Shape for obj in (*model.pipes, *model.appliances) or filter(None, [backdrop])]
    seen, turn = FreeCAD.BoundBox(), facing.inverted().toMatrix()
    for shape in shapes:
        seen.add(shape.BoundBox.transformed(turn))
    if seen.isValid():
        width, height = view.getSize()
        size = max(seen.YLength * min(width / height, 1), seen.XLength * min(height / width, 1))
        _aim(view, facing.multVec(seen.Center), 1.12 * size + 1200, seen.DiagonalLength)


def zoom_to(document: Document, box: Any) -> None:
    """Centre on a bounding box, with a metre around it."""
    if (view := view_of(document)) is not None:
        _aim(view, box.Center, box.DiagonalLength + 2000, 0)


def widen_view(document: Document) -> None:
    """Give a tool room to draw in. FreeCAD opens a document on a few millimetres, or on a hand's breadth."""
    view = view_of(document)
    camera = view.getCameraNode()
    distance = camera.focalDistance.getValue()
    if hasattr(camera, "height"):
        height = camera.height.getValue()
    else:
        height = 2 * distance * math.tan(camera.heightAngle.getValue() / 2)
    if height >= _NARROW_MM:
        return
    drawn = FreeCAD.BoundBox()
    for obj in document.findObjects("Part::Feature"):
        if obj.Visibility and obj.Shape.BoundBox.isValid():
            drawn.add(obj.Shape.BoundBox)
    if not drawn.isValid():
        _aim(view, FreeCAD.Vector(), _HOUSE_MM, 0)
    elif height < _NARROWEST_MM:  # a wider one may be the user's own close look at a fitting
        _aim(view, drawn.Center, max(drawn.DiagonalLength, _HOUSE_MM), 0)


def _aim(view: Any, centre: Any, size: float, clearance: float) -> None:
    camera, distance = view.getCameraNode(), max(1.5 * size, clearance)
    if hasattr(camera, "height"):
        camera.height = size
    camera.focalDistance = distance
    camera.position.setValue(*(centre + view.getCameraOrientation().multVec(FreeCAD.Vector(0, 0, distance))))
