"""The direction from which labels are read."""

import math
from typing import NamedTuple

from ...base.geometry import Point


class View(NamedTuple):
    """Three unit vectors. They are also the DXF object coordinate system whose extrusion is `toward_reader`."""

    right: Point
    up: Point
    toward_reader: Point

    def project(self, point: Point) -> Point:
        """A point of the network as it is seen: how far it is to the right, up, and toward the reader."""
        x, y, z = point
        (a, b, c), (d, e, f), (g, h, i) = self  # written out, as it runs for every point after every edit
        return (a * x + b * y + c * z, d * x + e * y + f * z, g * x + h * y + i * z)

    def in_space(self, seen: Point) -> Point:
        """The point of the network that is seen there. It undoes `project`."""
        x, y, z = seen
        (a, b, c), (d, e, f), (g, h, i) = self
        return (a * x + d * y + g * z, b * x + e * y + h * z, c * x + f * y + i * z)


_ROOT_HALF, _ROOT_THIRD, _ROOT_SIXTH = (math.sqrt(1 / n) for n in (2, 3, 6))
VIEWS = {
    "top": View((1, 0, 0), (0, 1, 0), (0, 0, 1)),
    "front": View((1, 0, 0), (0, 0, 1), (0, -1, 0)),
    "isometric": View(
        right=(_ROOT_HALF, _ROOT_HALF, 0),
        up=(-_ROOT_SIXTH, _ROOT_SIXTH, 2 * _ROOT_SIXTH),
        toward_reader=(_ROOT_THIRD, -_ROOT_THIRD, _ROOT_THIRD),
    ),
}
