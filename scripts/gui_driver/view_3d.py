"""The camera and the mouse in the 3D view, at points of the model."""

from collections.abc import Sequence
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from .mouse import click_on, drag_on, send_mouse
from .session import (
    QEvent,
    Qt,
    Widget,
    settle,
    window,
)

_CAMERA_DISTANCE_MM = 30_000


def view() -> Any:
    """Give the active 3D view."""
    return FreeCADGui.ActiveDocument.ActiveView


def canvas() -> Widget:
    """Give the widget that takes the mouse in the active 3D view."""
    frame = window().findChild(QtGui.QMdiArea).currentSubWindow()
    return frame.findChild(QtGui.QGraphicsView).viewport()


def look(direction: Sequence[float], centre: Sequence[float], height: float) -> None:
    """Aim the camera. `direction` is a quaternion."""
    camera = view().getCameraNode()
    rotation = FreeCAD.Rotation(*direction)
    camera.orientation.setValue(*rotation.Q)
    camera.position.setValue(*(FreeCAD.Vector(*centre) + rotation.multVec(FreeCAD.Vector(0, 0, _CAMERA_DISTANCE_MM))))
    camera.focalDistance = _CAMERA_DISTANCE_MM
    camera.height = height
    settle()


def _pixel(point: Sequence[float], off: Sequence[int]) -> Any:
    """By our own sums, as FreeCAD 0.20's `getPointOnScreen` is wrong in a view that is not square."""
    camera = view().getCameraNode()
    size = canvas().size()
    eye = FreeCAD.Vector(*camera.position.getValue().getValue())
    seen = view().getCameraOrientation().inverted().multVec(FreeCAD.Vector(*point) - eye)
    scale = min(size.width(), size.height()) / camera.height.getValue()
    x, y = size.width() / 2 + seen.x * scale + off[0], size.height() / 2 - seen.y * scale + off[1]
    return QtCore.QPoint(round(x), round(y))


def colour_at(point: Sequence[float]) -> Any:
    """Give the colour that the screen shows at a point of the model."""
    return colours_at([point])[0]


def colours_at(points: Sequence[Sequence[float]]) -> list[Any]:
    """Give the colours that the screen shows at some points of the model."""
    settle(0.3)
    screen = QtGui.QApplication.primaryScreen().grabWindow(0).toImage()
    return [screen.pixelColor(canvas().mapToGlobal(_pixel(point, (0, 0)))) for point in points]


def move_mouse(point: Sequence[float]) -> None:
    """Move the mouse over a point of the model, and wait for nothing."""
    send_mouse(canvas(), QEvent.MouseMove, _pixel(point, (0, 0)), Qt.NoButton, Qt.NoButton)


def redraw() -> None:
    """Draw the active 3D view at once."""
    canvas().repaint()


def hover(point: Sequence[float], off: Sequence[int] = (0, 0), shift: bool = False) -> None:
    """Move the mouse over a point of the model, and `off` it by some pixels."""
    send_mouse(canvas(), QEvent.MouseMove, _pixel(point, off), Qt.NoButton, Qt.NoButton, shift)
    settle()


def click(point: Sequence[float], off: Sequence[int] = (0, 0), shift: bool = False) -> None:
    """Move the mouse to a point of the model, or `off` it by some pixels, and click."""
    hover(point, off, shift)
    click_on(canvas(), _pixel(point, off), shift)


def drag(start: Sequence[float], end: Sequence[float]) -> None:
    """Drag with the left button from one point of the model to another."""
    drag_on(canvas(), _pixel(start, (0, 0)), _pixel(end, (0, 0)))
    settle(0.2)


def double_click(point: Sequence[float]) -> None:
    """Click twice on a point of the model."""
    at = _pixel(point, (0, 0))
    click_on(canvas(), at)
    send_mouse(canvas(), QEvent.MouseButtonDblClick, at, Qt.LeftButton, Qt.LeftButton)
    send_mouse(canvas(), QEvent.MouseButtonRelease, at, Qt.LeftButton, Qt.NoButton)
    settle(0.2)
