"""Pipe ends follow the appliances, fittings and pipes that have moved since the last update.

Each object stores its `Anchors`: where its ports or its ends were at that update.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ...core.catalogue.kinds import role
from ...core.catalogue.systems import System
from ...core.model.drawn_geometry import PortSystem
from ..base.freecad_values import NOISE_MM, SAME_MM, DocumentObject, Vector, assign, global_placement, shift
from ..model.model import Model
from ..objects.appliance import AppliancePort, may_connect, ports_of
from ..objects.pipe import ends_of, path_of, set_path

_CELL_MM = 10  # of the grid in which moves are looked up
_FITTING = "fitting"  # in place of an appliance's kind

_GridCell = tuple[int, int, int]


class _Move(NamedTuple):
    """A port or a pipe's end that has left its anchor."""

    system: PortSystem
    anchor: Vector
    point: Vector


class _Moves:
    """All that has moved, to be looked up by the place that it left."""

    def __init__(self, moves: Iterable[_Move]) -> None:
        self._by_cell: dict[_GridCell, list[_Move]] = {}
        for move in moves:
            for cell in _cells_around(move.anchor):
                self._by_cell.setdefault(cell, []).append(move)

    def destination(self, system: PortSystem, point: Vector) -> Vector | None:
        """Return where a point of this system is dragged to, or None if nothing has left it."""
        for move in self._by_cell.get(_cell(point), ()):
            if may_connect(system, move.system) and point.isEqual(move.anchor, SAME_MM):
                return move.point
        return None


def drag_pipes(model: Model) -> None:
    """Take the pipe ends, valves and fittings that were at a moved port or pipe end to its new place."""
    paths = [path_of(pipe) for pipe in model.pipes]
    found = _find_moves(model, paths)
    if not found:
        return
    moves = _Moves(found)
    for pipe, path in zip(model.pipes, paths, strict=True):
        for end, anchor in zip((0, -1), pipe.Anchors, strict=False):
            if not path[end].isEqual(anchor, NOISE_MM):
                continue  # an end that was itself moved, as with a whole storey, is where the user wants it
            destination = moves.destination(_supply_of(pipe), anchor)
            if destination is not None:
                path[end] = destination
                set_path(pipe, path)
    _carry_nodes(model, moves)


def _find_moves(model: Model, paths: Sequence[Sequence[Vector]]) -> list[_Move]:
    """A copy that is moved away leaves its original's pipes alone: it is no move where a twin still stands.

    Twins are appliances of one kind, fittings, or pipes with the same two anchors.
    """
    # Plain tuples, as this runs over every object at every edit.
    moved: list[tuple[object, PortSystem, Vector, Vector]] = []
    unmoved: list[tuple[object, PortSystem, Vector]] = []

    def compare(twins: object, system: PortSystem, point: Vector, anchor: Vector) -> None:
        if point.isEqual(anchor, NOISE_MM):
            unmoved.append((twins, system, point))
        else:
            moved.append((twins, system, anchor, point))

    for obj, kind, ports in _objects_with_ports(model):
        for port, anchor in zip(ports, obj.Anchors, strict=False):
            compare(kind, port.system, port.point, anchor)
    for pipe, path in zip(model.pipes, paths, strict=True):
        anchors = pipe.Anchors
        cells = tuple(map(_cell, anchors))
        supply = _supply_of(pipe)
        for point, anchor in zip((path[0], path[-1]), anchors, strict=False):
            compare(cells, supply, point, anchor)
    if not moved:
        return []
    held = {(twins, system, _cell(point)) for twins, system, point in unmoved}
    return [
        _Move(system, anchor, point)
        for twins, system, anchor, point in moved
        if (twins, system, _cell(anchor)) not in held
    ]


def _carry_nodes(model: Model, moves: _Moves) -> None:
    """A valve or a fitting at a dragged node goes with it."""
    for obj, kind, ports in _objects_with_ports(model):
        system, point = ports[0]
        sits_on_pipe = kind == _FITTING or (len(ports) == 1 and role(kind) != "fixture")
        if sits_on_pipe and obj.Anchors and point.isEqual(obj.Anchors[0], NOISE_MM):
            destination = moves.destination(system, point)
            if destination is not None:
                shift(obj, destination - point)


def _objects_with_ports(model: Model) -> Iterator[tuple[DocumentObject, str, list[AppliancePort]]]:
    """Give each appliance and each fitting, with its kind and its ports. A fitting's one port is its centre."""
    for obj in model.appliances:
        yield obj, obj.Kind, ports_of(obj)
    for obj in model.fittings:
        system = System.COLD if obj.IsCold else System.HOT
        yield obj, _FITTING, [AppliancePort(system, global_placement(obj).Base)]


def _supply_of(pipe: DocumentObject) -> System:
    """A return moves with the hot pipes that it joins."""
    return System.COLD if pipe.System == System.COLD else System.HOT


def _cell(point: Vector) -> _GridCell:
    return (round(point.x / _CELL_MM), round(point.y / _CELL_MM), round(point.z / _CELL_MM))


def _cells_around(point: Vector) -> set[_GridCell]:
    xs, ys, zs = ([round((value + side) / _CELL_MM) for side in (-SAME_MM, SAME_MM)] for value in point)
    return {(x, y, z) for x in xs for y in ys for z in zs}


def drop_anchors(model: Model) -> None:
    """Note where everything is, for the next update to tell what has moved."""
    for obj, _, ports in _objects_with_ports(model):
        assign(obj, Anchors=[port.point for port in ports])
    for pipe in model.pipes:
        assign(pipe, Anchors=ends_of(pipe))
