"""The direction from which labels are read."""

import math
from typing import NamedTuple

from ...base.geometry import Point


class View(NamedTuple):
    """Unit vectors. They are also the DXF object coordinate system whose extrusion is `toward_reader`."""

    right: Point
    up: Point
    toward_reader: Point

    def project(self, point: Point) -> Point:
        x, y, z = point
        (a, b, c), (d, e, f), (g, h, i) = self
        return (a * x + b * y + c * z, d * x + e * y + f * z, g * x + h * y + i * z)

    def in_space(self, seen: Point) -> Point:
        x, y, z = seen
        (a, b, c), (d, e, f), (g, h, i) = self
        return (a * x + d * y + g * z, b * x + e * y + h * z, c * x + f * y + i * z)


_HALF, _THIRD, _SIXTH = (math.sqrt(1 / n) for n in (2, 3, 6))
VIEWS = {
    "top": View((1, 0, 0), (0, 1, 0), (0, 0, 1)),
    "front": View((1, 0, 0), (0, 0, 1), (0, -1, 0)),
    "isometric": View((_HALF, _HALF, 0), (-_SIXTH, _SIXTH, 2 * _SIXTH), (_THIRD, -_THIRD, _THIRD)),
}
