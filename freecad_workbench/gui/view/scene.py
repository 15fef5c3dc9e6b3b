"""Small pieces of Coin scene graph."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from pivy import coin
from PySide import QtGui

from .colours import Colour

Node = Any
Coordinates = Sequence[float]


def node(kind: str, *children: Node, **fields: Any) -> Node:
    made = getattr(coin, f"So{kind}")()
    for name, value in fields.items():
        getattr(made, name).setValue(value)
    for child in children:
        made.addChild(child)
    return made


def unpickable() -> Node:
    return node("PickStyle", style=coin.SoPickStyle.UNPICKABLE)


def on_top(*children: Node) -> Node:
    """Drawn unlit, over the model, and out of the way of clicks."""
    return node("Annotation", unpickable(), node("LightModel", model=coin.SoLightModel.BASE_COLOR), *children)


def paint(colour: Colour) -> Node:
    return node("Material", diffuseColor=colour)


def outlines(kind: str, shapes: Iterable[Sequence[Coordinates]], *style: Node) -> Node:
    """A `LineSet` or a `FaceSet` through each sequence of points."""
    shapes = list(shapes)
    if not shapes:
        return node("Separator")
    points, coordinates, shape = [tuple(p) for corners in shapes for p in corners], node("Coordinate3"), node(kind)
    coordinates.point.setValues(0, len(points), points)
    shape.numVertices.setValues(0, len(shapes), list(map(len, shapes)))
    return node("Separator", *style, coordinates, shape)


def lines(paths: Iterable[Sequence[Coordinates]], colour: Colour, width: float, *, dashed: bool = False) -> Node:
    style = node("DrawStyle", lineWidth=width, linePattern=0x00FF if dashed else 0xFFFF)
    return outlines("LineSet", paths, paint(colour), style)


def balls(points: Iterable[Coordinates], radius: float, colour: Colour) -> Node:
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
    """A texture for a quadrilateral: the text on white. Coin's own fonts often lack Ø and accents."""
    font = QtGui.QFont()
    font.setPixelSize(46)
    wide = QtGui.QFontMetrics(font).horizontalAdvance(text) + 16
    image = QtGui.QImage(256 if wide < 400 else 512, 64, QtGui.QImage.Format_RGB888)
    image.fill(QtGui.QColor("white"))
    painter = QtGui.QPainter(image)
    painter.setRenderHint(QtGui.QPainter.TextAntialiasing)
    painter.setFont(font)
    painter.setPen(QtGui.QColor.fromRgbF(*ink))
    painter.scale(image.width() / wide, 1)
    painter.drawText(8, 49, text)
    painter.end()
    texture, corners, upright = node("Texture2"), node("TextureCoordinate2"), image.mirrored()
    texture.image.setValue(coin.SbVec2s(image.width(), image.height()), 3, bytes(upright.constBits()))
    corners.point.setValues(0, 4, [(0, 0), (1, 0), (1, 1), (0, 1)])
    return node("Group", node("Complexity", textureQuality=0.9), texture, corners)


def refill(group: Node, *children: Node) -> None:
    group.removeAllChildren()
    for child in children:
        group.addChild(child)
