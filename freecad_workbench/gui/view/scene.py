"""Small pieces of scene graph for Coin, the library that draws FreeCAD's 3D view."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from pivy import coin
from PySide import QtGui

from .colours import Colour

Node = Any
Coordinates = Sequence[float]

# A texture's sides are powers of two, and the text is stretched to fill it.
_SHORT_TEXTURE_PX, _TEXTURE_HEIGHT_PX = 256, 64
_FONT_PX, _BASELINE_PX, _MARGIN_PX, _LONG_TEXT_PX = 46, 49, 8, 400


def node(kind: str, *children: Node, **fields: Any) -> Node:
    """Return a new node of Coin's class `SoKIND`, with these children and these values in its fields."""
    made = getattr(coin, f"So{kind}")()
    for name, value in fields.items():
        getattr(made, name).setValue(value)
    for child in children:
        made.addChild(child)
    return made


def unpickable() -> Node:
    """Return a node that lets clicks pass through all that follows it."""
    return node("PickStyle", style=coin.SoPickStyle.UNPICKABLE)


def on_top(*children: Node) -> Node:
    """Return a group that is drawn unlit, over the model, and out of the way of clicks."""
    return node("Annotation", unpickable(), node("LightModel", model=coin.SoLightModel.BASE_COLOR), *children)


def paint(colour: Colour) -> Node:
    """Return a node that colours all that follows it."""
    return node("Material", diffuseColor=colour)


def outlines(kind: str, shapes: Iterable[Sequence[Coordinates]], *style: Node) -> Node:
    """Return a `LineSet` or a `FaceSet` through each sequence of points."""
    shapes = list(shapes)
    if not shapes:
        return node("Separator")
    points = [tuple(point) for corners in shapes for point in corners]
    coordinates = node("Coordinate3")
    shape = node(kind)
    coordinates.point.setValues(0, len(points), points)
    shape.numVertices.setValues(0, len(shapes), list(map(len, shapes)))
    return node("Separator", *style, coordinates, shape)


def lines(paths: Iterable[Sequence[Coordinates]], colour: Colour, width: float, *, dashed: bool = False) -> Node:
    """Draw a line through each sequence of points, `width` pixels wide."""
    style = node("DrawStyle", lineWidth=width, linePattern=0x00FF if dashed else 0xFFFF)
    return outlines("LineSet", paths, paint(colour), style)


def balls(points: Iterable[Coordinates], radius: float, colour: Colour) -> Node:
    """Draw a ball round each point."""
    return _copies(node("Sphere", radius=radius), points, colour)


def discs(points: Iterable[Coordinates], radius: float, colour: Colour) -> Node:
    """Draw a thin, level disc round each point."""
    upright = node("RotationXYZ", axis=coin.SoRotationXYZ.X, angle=math.pi / 2)  # Coin's cylinders lie along Y
    return _copies(node("Group", upright, node("Cylinder", radius=radius, height=radius / 4)), points, colour)


def _copies(shape: Node, points: Iterable[Coordinates], colour: Colour) -> Node:
    placed = (node("Separator", node("Translation", translation=tuple(point)), shape) for point in points)
    # Unlit, as a few pixels in shade would show no colour.
    unlit = node("LightModel", model=coin.SoLightModel.BASE_COLOR)
    return node("Separator", unpickable(), node("Complexity", value=0.3), unlit, paint(colour), *placed)


@lru_cache(maxsize=4096)
def lettering(text: str, ink: Colour) -> Node:
    """Return a texture for a quadrilateral: the text on white. Coin's own fonts often lack Ø and accents."""
    font = QtGui.QFont()
    font.setPixelSize(_FONT_PX)
    wide = QtGui.QFontMetrics(font).horizontalAdvance(text) + 2 * _MARGIN_PX
    width = _SHORT_TEXTURE_PX if wide < _LONG_TEXT_PX else 2 * _SHORT_TEXTURE_PX
    image = QtGui.QImage(width, _TEXTURE_HEIGHT_PX, QtGui.QImage.Format_RGB888)
    image.fill(QtGui.QColor("white"))
    painter = QtGui.QPainter(image)
    painter.setRenderHint(QtGui.QPainter.TextAntialiasing)
    painter.setFont(font)
    painter.setPen(QtGui.QColor.fromRgbF(*ink))
    painter.scale(image.width() / wide, 1)
    painter.drawText(_MARGIN_PX, _BASELINE_PX, text)
    painter.end()
    texture = node("Texture2")
    corners = node("TextureCoordinate2")
    upright = image.mirrored()  # a texture's first row is its lowest
    texture.image.setValue(coin.SbVec2s(image.width(), image.height()), 3, bytes(upright.constBits()))
    corners.point.setValues(0, 4, [(0, 0), (1, 0), (1, 1), (0, 1)])
    return node("Group", node("Complexity", textureQuality=0.9), texture, corners)


def refill(group: Node, *children: Node) -> None:
    """Replace all the children of a group."""
    group.removeAllChildren()
    for child in children:
        group.addChild(child)
