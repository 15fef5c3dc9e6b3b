"""Which parts of the plan are buildings, and whether any sized pipe lies far from them."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from ....base.arrays import Bools, Floats
from ....base.geometry import Box, Point
from ....base.union_find import UnionFind
from ....catalogue.kinds import role
from ....sized.sized_network import SizedNetwork
from ...labels.obstacles import box_around, grown
from ...places.places import Places

_APART_M = 15.0  # fixtures that are closer than this are in one building
_LEAST_FIXTURES = 3  # fewer, far from all others, are taps in the grounds
_PLANT_ROLES = ("heater", "pump", "tank", "manifold")  # a meter or a valve is as likely at the street
_MOST_BUILDINGS = 12
# Pipes are on a building's own plans while they make it no longer than so many times its length, plus a front garden.
_MOST_GROWTH = 1.5
_GARDEN_M = 10.0
# Otherwise its plans show this much round its fixtures: a share of their extent, from this up to a garden.
_LEAST_REACH_M = 5.0
_REACH_SHARE = 0.25


class Grounds(NamedTuple):
    """The box round the pipes of each building, the one with most fixtures first."""

    buildings: list[Box]
    has_site_pipes: bool  # some sized pipes leave those boxes
    has_strays: bool  # some pipes that got no size do

    def holds(self, path: Sequence[Point]) -> bool:
        """Whether a path is wholly within one building's box."""
        return any(
            all(left <= x <= right and bottom <= y <= top for x, y, _ in path)
            for left, bottom, right, top in self.buildings
        )


def find_grounds(sized: SizedNetwork, places: Places) -> Grounds:
    """Tells the buildings from their site by where the fixtures, the plant and the risers stand."""
    network = sized.network
    on_sized = _in_plan([point for pipe in sized.pipes for point in pipe.path])
    on_unsized = _in_plan([point for pipe in sized.unsized_pipes for point in network.path(pipe)])
    anchors = [fixture.position for fixture in network.fixtures]
    anchors += [each.device.position for each in sized.devices if role(each.device.kind) in _PLANT_ROLES]
    anchors += [network.nodes[stack[0].far] for riser in places.risers for stack in riser.stacks]
    everything = np.concatenate([on_sized, on_unsized])
    if not anchors or not len(on_sized):
        return Grounds([_box_of(everything)], has_site_pipes=False, has_strays=False)
    cores = _cores(anchors)
    if _is_compact(_box_of(everything), cores):
        buildings = [_box_of(everything)]
    elif _is_compact(_box_of(on_sized), cores) or network.view == "elevation":
        near = _is_in(everything, _with_reach(_box_of(on_sized)))
        buildings = [_box_of(everything[near])]
    else:
        near_each = (_is_in(everything, _with_reach(core)) for core in cores)
        buildings = [_box_of(everything[near]) for near in near_each if near.any()] or [_box_of(on_sized)]
    grounds = Grounds(buildings, _leaves(on_sized, buildings), _leaves(on_unsized, buildings))
    if len(buildings) > 1:  # one pipe may run from within a building to within the next
        return grounds._replace(has_site_pipes=not all(grounds.holds(pipe.path) for pipe in sized.pipes))
    return grounds


def _cores(anchors: Sequence[Point]) -> list[Box]:
    """The box round each group of these points. Groups that stand close for their size are one."""
    in_cell = defaultdict(list)
    for point in anchors:
        in_cell[point[0] // _APART_M, point[1] // _APART_M].append(point)
    number_of = {cell: number for number, cell in enumerate(in_cell)}
    together = UnionFind()
    for (column, row), number in number_of.items():
        for cell in product((column - 1, column, column + 1), (row - 1, row, row + 1)):
            together.join(number, number_of.get(cell, number))
    groups: dict[int, list[Point]] = defaultdict(list)
    for cell, points in in_cell.items():
        groups[together.find(number_of[cell])] += points
    largest_first = sorted(groups.values(), key=len, reverse=True)
    kept = [points for points in largest_first if len(points) >= _LEAST_FIXTURES] or largest_first[:1]
    cores = [box_around(points) for points in kept]
    joined = box_around([point for points in kept for point in points])
    return [joined] if len(cores) > _MOST_BUILDINGS or _is_compact(joined, cores) else cores


def _is_compact(box: Box, cores: Sequence[Box]) -> bool:
    return _length_m(box) <= _MOST_GROWTH * sum(map(_length_m, cores)) + _GARDEN_M


def _with_reach(box: Box) -> Box:
    return grown(box, min(max(_LEAST_REACH_M, _REACH_SHARE * _length_m(box)), _GARDEN_M))


def _length_m(box: Box) -> float:
    left, bottom, right, top = box
    return max(right - left, top - bottom)


def _in_plan(points: Sequence[Point]) -> Floats:
    return np.array(points, dtype=float).reshape(-1, 3)[:, :2]


def _box_of(points: Floats) -> Box:
    (left, bottom), (right, top) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
    return (left, bottom, right, top)


def _is_in(points: Floats, box: Box) -> Bools:
    return np.asarray(((points >= box[:2]) & (points <= box[2:])).all(axis=1))


def _leaves(points: Floats, boxes: Sequence[Box]) -> bool:
    return not np.any([_is_in(points, box) for box in boxes], axis=0).all()
