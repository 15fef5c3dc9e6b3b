"""The backdrop and the appliances as plain lines, for a drawing or a sheet."""

from collections.abc import Collection
from functools import cache

import FreeCAD

from ...core.base.geometry import Point
from ...core.base.units import MM_PER_M
from ...core.model.scenery import Scenery
from ..base.freecad_values import global_placement, in_metres
from ..model.model import Model
from ..objects.appliance import plan_footprint_of
from ..objects.backdrop import backdrops_of, layers_of, lines_of
from ..objects.follower import following_of, is_follower
from ..shapes.appliances import visible_edges
from .building_lines import building_scenery

_SAG_MM = 2  # how far a line may stray from the curve that it stands for


def backdrop_lines(model: Model) -> list[list[Point]]:
    """Return the lines of the model's backdrops, on the network's axes."""
    to_point = model.axes().to_point
    layers = map(lines_of, layers_of(backdrops_of(model.project)))
    return [[to_point(FreeCAD.Vector(*point)) for point in line.tolist()] for layer in layers for line in layer.each()]


@cache
def shape_lines(kind: str) -> list[list[Point]]:
    """Return the edges of a kind's shape as lines, in metres on its own axes."""
    return [[in_metres(point) for point in edge.discretize(QuasiDeflection=_SAG_MM)] for edge in visible_edges(kind)]


def scenery_of(model: Model, floors_m: Collection[float]) -> Scenery:
    """Return the backdrops, the appliances and the building's storeys at these heights, as lines behind a sheet."""
    to_point = model.axes().to_point
    scenery = building_scenery(model, floors_m)
    scenery.lines += backdrop_lines(model)
    for obj in model.appliances:
        footprint = plan_footprint_of(obj)
        if footprint is not None and is_follower(obj) and following_of(obj).leader == "building":
            scenery.lines.append([to_point(corner) for corner in (*footprint.corners, footprint.corners[0])])
            continue
        placement = global_placement(obj)
        offset = obj.ShapeOffset
        scale_x, scale_y = obj.ScaleX * MM_PER_M, obj.ScaleY * MM_PER_M
        for line in shape_lines(obj.Kind):
            points = (FreeCAD.Vector(x * scale_x, y * scale_y, z * MM_PER_M) + offset for x, y, z in line)
            on_model = [placement.multVec(point) for point in points]
            if model.project.DrawingView == "plan":  # the head of a shower must not pass for the next storey's
                on_model = [FreeCAD.Vector(point.x, point.y, placement.Base.z) for point in on_model]
            scenery.lines.append(list(map(to_point, on_model)))
    return scenery
