"""Each kind's shape and connection points, at any scale."""

from functools import cache, lru_cache
from typing import Any

import Part
from FreeCAD import Matrix, Vector

from ...core.catalogue.kinds import role
from .devices import EQUIPMENT
from .fixtures import FIXTURES
from .solids import Body, Shape, Xyz


@cache
def body(kind: str) -> Body:
    return (FIXTURES | EQUIPMENT)[kind]()


@lru_cache(maxsize=256)
def appliance_shape(kind: str, scale_x: float = 1, scale_y: float = 1, offset: Xyz = (0, 0, 0)) -> Shape:
    shape = Part.makeCompound(body(kind).parts)
    if (scale_x, scale_y) != (1, 1):
        matrix = Matrix()
        matrix.scale(scale_x, scale_y, 1)
        shape = shape.transformGeometry(matrix)
    shape.translate(Vector(*offset))
    # An object's placement replaces that of its shape's top level, so the offset goes one level down.
    return Part.makeCompound([shape])


@lru_cache(maxsize=256)
def appliance_box(kind: str, scale_x: float, scale_y: float, offset: Xyz) -> Any:
    return appliance_shape(kind, scale_x, scale_y, offset).BoundBox


def usual_ports(kind: str, hot_water: bool, scale_x: float = 1, scale_y: float = 1) -> list[tuple[str, Xyz]]:
    _, cold, hot, outlet = body(kind)
    if role(kind) not in ("fixture", "heater"):
        ports = [("any", point) for point in (cold, outlet) if point]
    else:
        ports = [("cold", cold), *([("hot", hot)] if hot and (hot_water or role(kind) == "heater") else [])]
    return [(system, (x * scale_x, y * scale_y, z)) for system, (x, y, z) in ports]
