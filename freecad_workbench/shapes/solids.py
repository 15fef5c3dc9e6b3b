"""The few solids that all shapes are made of."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import Part
from FreeCAD import Vector

from ..base.freecad_values import NOISE_MM, Shape, Xyz


class Body(NamedTuple):
    """An appliance's solids and ports.

    A fixture stands on the origin with its back toward +Y. A device's pipe runs along X.
    """

    parts: Sequence[Shape]
    cold: Xyz = (0, 0, 0)
    hot: Xyz | None = None
    outlet: Xyz | None = None  # a tank's


def box(width: float, depth: float, low: float, high: float, x: float = 0, y: float = 0, corner: float = 0) -> Shape:
    """Return a box centred on `x` and `y`, between two heights. `corner` is the radius of its upright edges."""
    solid = Part.makeBox(width, depth, high - low, Vector(x - width / 2, y - depth / 2, low))
    upright = [edge for edge in solid.Edges if edge.BoundBox.ZLength > NOISE_MM]
    return solid.makeFillet(corner, upright) if corner else solid


def rod(radius: float, start: Xyz, end: Xyz, end_radius: float | None = None) -> Shape:
    """Return a cylinder between two points, or a cone if `end_radius` differs from `radius`."""
    base, axis = Vector(*start), Vector(*end) - Vector(*start)
    if end_radius is None or abs(end_radius - radius) < NOISE_MM:
        return Part.makeCylinder(radius, axis.Length, base, axis)
    return Part.makeCone(radius, end_radius, axis.Length, base, axis)


def ball(radius: float, centre: Xyz = (0, 0, 0)) -> Shape:
    """Return a sphere."""
    return Part.makeSphere(radius, Vector(*centre))


def tube(radius: float, *points: Xyz) -> list[Shape]:
    """Return the rods and the rounded bends of a tube through these points."""
    return [*(rod(radius, *ends) for ends in pairwise(points)), *(ball(radius, point) for point in points[1:-1])]


def oval(x: float, y: float, *levels: Xyz) -> Shape:
    """Return a solid through level ellipses, each given as its height, width and depth."""
    wires = []
    for height, width, depth in levels:
        ellipse = Part.Ellipse(Vector(), max(width, depth) / 2, min(width, depth) / 2).toShape()
        ellipse.rotate(Vector(), Vector(0, 0, 1), 90 if depth > width else 0)
        ellipse.translate(Vector(x, y, height))
        wires.append(Part.Wire(ellipse))
    return Part.makeLoft(wires, True, True)


def hollow(x: float, y: float, rim: float, width: float, depth: float, deep: float) -> Shape:
    """Return the solid to cut away for a bowl whose top is at the height `rim`."""
    return oval(
        x,
        y,
        (rim - deep, width * 0.5, depth * 0.5),
        (rim - deep / 2, width * 0.85, depth * 0.85),
        (rim + 1, width, depth),
    )
