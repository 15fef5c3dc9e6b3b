"""Shapes, around their element's own placement."""

import math
from collections.abc import Sequence

from ...core.base.geometry import Point, as_point
from ...core.catalogue.materials import PipeSize
from .file import Entity, IfcFile


def minus(point: Point, origin: Point) -> Point:
    return as_point(a - b for a, b in zip(point, origin, strict=True))


def outer_m(size: PipeSize) -> float:
    return size.outer_m or size.bore_m * 1.25  # a surveyed pipe has only its bore


class Solids:
    def __init__(self, file: IfcFile) -> None:
        self._file, self._profiles, self._up = file, dict[object, Entity](), file.direction((0, 0, 1))

    def tube(self, start: Point, end: Point, size: PipeSize, thickening: float = 1.0) -> Entity:
        file, radius, length = self._file, outer_m(size) / 2 * thickening, math.dist(start, end)
        if (size, thickening) not in self._profiles:
            wall = radius - size.bore_m / 2
            self._profiles[size, thickening] = file.new("IfcCircleHollowProfileDef", "AREA", None, None, radius, wall)
        x, y, z = (value / length for value in minus(end, start)) if length else (0.0, 0.0, 1.0)
        across = (-y, x, 0.0) if abs(z) < 0.9 else (z, 0.0, -x)
        position = file.axes(start, (x, y, z), across)
        return file.new(
            "IfcExtrudedAreaSolid", self._profiles[size, thickening], position, self._up, max(round(length, 6), 1e-4)
        )

    def bent_tube(self, path: Sequence[Point], size: PipeSize) -> Entity:
        line = self._file.new("IfcPolyline", [self._file.point(point) for point in path])
        return self._file.new("IfcSweptDiskSolid", line, outer_m(size) / 2, size.bore_m / 2)

    def box(self, foot: Point, sides: Point, bearing: float = 0.0) -> Entity:
        file = self._file
        if sides not in self._profiles:
            self._profiles[sides] = file.new("IfcRectangleProfileDef", "AREA", None, None, *sides[:2])
        position = file.axes(foot, (0, 0, 1), (math.cos(bearing), math.sin(bearing), 0))
        return file.new("IfcExtrudedAreaSolid", self._profiles[sides], position, self._up, sides[2])

    def shape(self, items: Sequence[Entity]) -> Entity:
        kind = "AdvancedSweptSolid" if items[0].is_a("IfcSweptDiskSolid") else "SweptSolid"
        body = self._file.new("IfcShapeRepresentation", self._file.body, "Body", kind, items)
        return self._file.new("IfcProductDefinitionShape", None, None, [body])
