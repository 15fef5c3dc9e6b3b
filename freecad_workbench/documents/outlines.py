"""The backdrop and the appliances as plain lines, for a drawing or a sheet."""

from functools import cache
from typing import Any

import FreeCAD

from ...core.base.geometry import Box, Point
from ...core.model.scenery import Scenery
from ..model.model import Model
from ..objects.base import world
from ..shapes.appliances import appliance_shape


def in_metres(vector: Any) -> Point:
    return (vector.x / 1000, vector.y / 1000, vector.z / 1000)


def backdrop_lines(model: Model) -> list[list[Point]]:
    """On the network's axes."""
    backdrop, to_point = model.project.Backdrop, model.axes().to_point
    if backdrop is None or backdrop.Shape.isNull():
        return []
    shape = backdrop.Shape.copy()
    shape.Placement = world(backdrop)
    lines = ([vertex.Point for vertex in wire.OrderedVertexes] for wire in shape.Wires)
    closed = (wire.isClosed() for wire in shape.Wires)
    return [
        [to_point(point) for point in line + line[:is_closed]] for line, is_closed in zip(lines, closed, strict=True)
    ]


@cache
def shape_lines(kind: str) -> list[list[Point]]:
    edges = [edge for edge in appliance_shape(kind).Edges if edge.Length > 1]
    return [[in_metres(point) for point in edge.discretize(QuasiDeflection=2)] for edge in edges]


def scenery_of(model: Model, _: Box) -> Scenery:
    scenery, to_point = Scenery(list(backdrop_lines(model))), model.axes().to_point
    for obj in model.appliances:
        place, offset, across, along = world(obj).multVec, obj.ShapeOffset, obj.ScaleX * 1000, obj.ScaleY * 1000
        scenery.lines += [
            [to_point(place(FreeCAD.Vector(x * across, y * along, z * 1000) + offset)) for x, y, z in line]
            for line in shape_lines(obj.Kind)
        ]
    return scenery
