"""Pipe ends follow the appliances, fittings and pipes that have moved since the last update."""

from collections.abc import Iterator

from ...core.catalogue.kinds import role
from ..model.model import Model
from ..objects.appliance import ports_of
from ..objects.base import DocumentObject, Vector, assign, world
from ..objects.pipe import path_of, set_path

_SAME_MM = 2.0

Place = tuple[str, Vector]  # the system that may connect there, and the point


def _holders(model: Model) -> Iterator[tuple[DocumentObject, str, list[Place]]]:
    for obj in model.appliances:
        yield obj, obj.Kind, ports_of(obj)
    for obj in model.fittings:
        yield obj, "fitting", [("cold" if obj.IsCold else "hot", world(obj).Base)]


def _near(first: Vector, second: Vector) -> bool:
    return bool(first.isEqual(second, _SAME_MM))


def drag_pipes(model: Model) -> None:
    moves, still = list[tuple[object, str, Vector, Vector]](), list[tuple[object, str, Vector]]()
    for obj, kind, places in _holders(model):
        for (system, point), anchor in zip(places, obj.Anchors, strict=False):
            if point.isEqual(anchor, 1e-6):
                still.append((kind, system, point))
            else:
                moves.append((kind, system, anchor, point))
    paths = [path_of(pipe) for pipe in model.pipes]
    for pipe, path in zip(model.pipes, paths, strict=True):
        anchors = pipe.Anchors
        which: object = tuple(map(_cell, anchors))
        system = "cold" if pipe.System == "cold" else "hot"
        for point, anchor in zip((path[0], path[-1]), anchors, strict=False):
            if point.isEqual(anchor, 1e-6):
                still.append((which, system, point))
            else:
                moves.append((which, system, anchor, point))
    if not moves:
        return
    # A copy that is moved away leaves its original's pipes alone.
    held = {(which, system, _cell(point)) for which, system, point in still}
    targets: dict[tuple[int, ...], list[tuple[str, Vector, Vector]]] = {}
    for which, system, anchor, point in moves:
        if (which, system, _cell(anchor)) not in held:
            for cell in _cells_around(anchor):
                targets.setdefault(cell, []).append((system, anchor, point))

    def target(point: Vector, is_cold: bool | None) -> Vector | None:
        for system, anchor, to in targets.get(_cell(point), ()):
            if (system == "any" or is_cold in (None, system == "cold")) and _near(point, anchor):
                return to
        return None

    for pipe, path in zip(model.pipes, paths, strict=True):
        # An end that was itself moved, as with a whole storey, is already where the user wants it.
        for end, anchor in zip((0, -1), pipe.Anchors, strict=False):
            if path[end].isEqual(anchor, 1e-6) and (to := target(anchor, pipe.System == "cold")) is not None:
                path[end] = to
                set_path(pipe, path)
    # A valve or a fitting at a dragged node goes with it.
    for obj, kind, places in _holders(model):
        system, point = places[0]
        rides = kind == "fitting" or (len(places) == 1 and role(kind) != "fixture")
        is_cold = None if system == "any" else system == "cold"
        if rides and obj.Anchors and point.isEqual(obj.Anchors[0], 1e-6) and (to := target(point, is_cold)) is not None:
            placement = obj.Placement
            placement.move(world(obj).multiply(placement.inverse()).Rotation.inverted().multVec(to - point))
            obj.Placement = placement


def _cell(point: Vector) -> tuple[int, ...]:
    return (round(point.x / 10), round(point.y / 10), round(point.z / 10))


def _cells_around(point: Vector) -> set[tuple[int, ...]]:
    x, y, z = ([round((value + side) / 10) for side in (-_SAME_MM, _SAME_MM)] for value in point)
    return {(i, j, k) for i in x for j in y for k in z}


def drop_anchors(model: Model) -> None:
    """Note where everything is, for the next update to tell what has moved."""
    for obj, _, places in _holders(model):
        assign(obj, Anchors=[point for _, point in places])
    for pipe in model.pipes:
        path = path_of(pipe)
        assign(pipe, Anchors=[path[0], path[-1]])
