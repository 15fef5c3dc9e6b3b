"""Make a backdrop of each plan of an imported drawing, with its layers and the names of its rooms."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence

import FreeCAD
import numpy as np
import shapely
from shapely.ops import polylabel

from ...core.base.geometry import Point
from ...core.base.names import own_name
from ...core.base.units import MM_PER_M
from ...core.documents.places.own_names import may_name_a_place
from ...core.model.building import Room
from ...dxf_io.reading.recognised_drawing import RecognisedDrawing
from ..base.freecad_values import LEAST_EDGE_MM, UP, DocumentObject, Vector
from ..base.language import tr
from ..model.axes import Axes
from ..objects.backdrop import BackdropLines, add_backdrop, keep_written_names, make_layer, make_room_names
from ..objects.building import BuildingStorey

_UNDER_FLOOR_M = 0.3  # a line that is no lower than this is drawn on that floor
_NAME_TOLERANCE_M = 0.05
_LinesByLayer = dict[str, list[Sequence[Point]]]


def add_backdrops(
    project: DocumentObject, plan: RecognisedDrawing, storeys: Sequence[BuildingStorey], rise_mm: float
) -> list[BuildingStorey]:
    """Add a backdrop for each of a drawing's storeys, `rise_mm` higher than it is drawn.

    It returns the storeys, each raised by as much and tied to its backdrop.
    """
    from_lowest = sorted(storeys, key=lambda storey: storey.elevation_m) or [BuildingStorey("", 0.0, [])]
    floors_m = [storey.elevation_m - _UNDER_FLOOR_M for storey in from_lowest[1:]]
    on_storey: list[_LinesByLayer] = [defaultdict(list) for _ in from_lowest]
    for layer, line in plan.layered_architecture():
        on_storey[bisect_right(floors_m, line[0][2])][layer].append(line)

    axes = Axes(plan.network.view)
    names_on_storey: list[list[tuple[str, Vector]]] = [[] for _ in from_lowest]
    for text, position, _ in plan.network.written_names:
        if may_name_a_place(text):
            names_on_storey[bisect_right(floors_m, position[2])].append((text, axes.to_vector(position) + UP * rise_mm))

    raised = []
    backdrop_name = ""  # a storey that has no lines of its own goes with the one below it
    for storey, layers, names in zip(from_lowest, on_storey, names_on_storey, strict=True):
        if layers or names:
            name = storey.name if len(from_lowest) > 1 else plan.document.path.stem
            backdrop = add_backdrop(project, tr("tree.backdrop", name=name), storey.elevation_m * MM_PER_M + rise_mm)
            _fill_backdrop(backdrop, axes, storey, layers)
            keep_written_names(backdrop, names)
            backdrop_name = backdrop.Name
        if len(from_lowest) == 1 and plan.stack is None and not plan.scan.own.appliances:
            storey = storey._replace(name=plan.document.path.stem)
        raised.append(storey._replace(elevation_m=storey.elevation_m + rise_mm / MM_PER_M, backdrop=backdrop_name))
    return raised if storeys else []


def _fill_backdrop(backdrop: DocumentObject, axes: Axes, storey: BuildingStorey, layers: _LinesByLayer) -> None:
    document = backdrop.Document
    wall_layers = {layer for floor in storey.floors for layer in floor.wall_layers}
    parts = []
    for name in sorted(layers, key=lambda name: own_name(name).casefold()):
        lines = _on_backdrop(layers[name], axes, storey.elevation_m)
        if lines.point_counts:
            parts.append(make_layer(document, own_name(name) or name, lines, is_wall=name in wall_layers))
    names = [(room.name, _heart_of(room)) for floor in storey.floors for room in floor.rooms if room.name]
    if names:
        parts.append(make_room_names(document, tr("tree.room-names"), names))
    backdrop.addObjects(parts)


def _on_backdrop(lines: list[Sequence[Point]], axes: Axes, elevation_m: float) -> BackdropLines:
    """Return lines on the axes of a backdrop at this height, less those that have no length."""
    long_enough = [line for line in lines if _has_length(line)]
    to_model = np.array([tuple(axes.to_vector(side)) for side in np.eye(3).tolist()])
    points = np.array([point for line in long_enough for point in line], dtype=float).reshape(-1, 3) @ to_model
    points[:, 2] -= elevation_m * MM_PER_M
    return BackdropLines(points, list(map(len, long_enough)))


def _has_length(line: Sequence[Point]) -> bool:
    return any(math.dist(line[0], point) * MM_PER_M > LEAST_EDGE_MM for point in line[1:])


def _heart_of(room: Room) -> Vector:
    """Return the point of a room that is farthest from its walls. The centre of an L-shaped room may lie outside it."""
    area = shapely.Polygon(room.outline, room.holes)
    point = polylabel(area, _NAME_TOLERANCE_M) if area.is_valid else area.centroid
    return FreeCAD.Vector(point.x, point.y, 0) * MM_PER_M
