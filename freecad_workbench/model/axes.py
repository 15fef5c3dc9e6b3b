"""Points between the model's axes and the network's."""

from collections.abc import Sequence

import FreeCAD

from ...core.base.geometry import Point
from ...core.base.units import MM_PER_M
from ..base.freecad_values import Vector


class Axes:
    """It converts between the model, in mm with Z up, and the network, in metres on its drawing's axes.

    A riser diagram has its height along Y, and stands upright in the model.
    """

    def __init__(self, view: str) -> None:
        self._is_elevation = view == "elevation"

    def to_point(self, vector: Vector) -> Point:
        """Return a point of the model as a point of the network."""
        x, y, z = vector.x / MM_PER_M, vector.y / MM_PER_M, vector.z / MM_PER_M
        return (x, z, -y + 0.0) if self._is_elevation else (x, y, z)

    def to_vector(self, point: Sequence[float]) -> Vector:
        """Return a point of the network as a point of the model."""
        x, y, z = point[0] * MM_PER_M, point[1] * MM_PER_M, point[2] * MM_PER_M
        return FreeCAD.Vector(x, -z, y) if self._is_elevation else FreeCAD.Vector(x, y, z)
