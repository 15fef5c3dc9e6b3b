"""The levels that the documents are divided into: a plan, a band of the riser diagram and a part of the bill each."""

import math
from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..base.geometry import Point, between
from ..base.messages import Message, say
from ..catalogue.kinds import role
from ..config.views import HEIGHT_AXIS
from ..sized.sized_network import SizedNetwork

_LEAST_STOREY_M = 2.0
_TALLEST_STOREY_M = 4.5
_UNDER_FLOOR_M = 1.2  # a pipe this far under a floor may still be that storey's
_LEAST_BAND_M = 0.25  # a level keeps at least this much above its floor
_LEAST_BAND_OF_DRAINS_M = 1.0  # the outlets of a storey's own fixtures are lower than this
_WIDEST_RACK_GAP_M = 0.25  # a slab between two pipes would set them further apart than this
_SAME_HEIGHT_M = 0.01
_STEEPEST_LYING = 0.1  # the fall of a drain that counts as level, in each unit of its length
_JUST_UNDER_M = 0.001
_ROUNDING_M = 1e-6


class Level(NamedTuple):
    """One storey of the building."""

    name: str
    floor_m: float
    lowest_m: float  # all that is this high, and lower than the next level's, is on it


class Levels:
    """The levels of a sized network, in `each` from the lowest up.

    They are the storeys that were stacked, or else the levels that the project file states. Failing both, they are
    found from the heights of the fixtures, and `are_inferred` is true.
    """

    def __init__(self, sized: SizedNetwork) -> None:
        network = sized.network
        self._locale = sized.locale
        self.axis = HEIGHT_AXIS[network.view]
        self.are_inferred = not (network.storeys or sized.presentation.levels_m)
        if network.storeys:
            self.each = [
                Level(storey.name, storey.elevation_m, storey.lowest_m - _ROUNDING_M) for storey in network.storeys
            ]
        else:
            self.each = _stated_or_inferred(sized, self.axis)
        self._bounds_m = [level.lowest_m for level in self.each[1:]]

    def of(self, point: Point) -> int:
        """The number of the level that a point is on, as a place in `each`."""
        return bisect_right(self._bounds_m, point[self.axis])

    def title(self, level: int) -> str:
        """A level's name where it stands alone. One that is a bare number becomes `Level 2`."""
        name = self.each[level].name
        return name if any(map(str.isalpha, name)) else say("place.level", self._locale, tag=name or level)

    def in_sentence(self, level: int) -> str:
        """A level's name after other words, as in `Flat 3, level +2.80 m`. The user's own is left as it is."""
        title = self.title(level)
        is_ours = self.are_inferred or title != self.each[level].name
        return title[0].lower() + title[1:] if is_ours else title

    def notes(self) -> list[Message]:
        """What a document that is divided into these levels should say of them."""
        if self.are_inferred and len(self.each) > 1:
            return [Message("level.inferred")]
        return []

    def pieces(self, path: Sequence[Point]) -> Iterator[tuple[int, Sequence[Point]]]:
        """Cuts a path where it passes from one level to the next, and gives each piece after its level's number."""
        level = self.of(path[0])
        if len(path) == 2 and level == self.of(path[1]):
            yield level, path
            return
        piece = [path[0]]
        for start, end in pairwise(path):
            end_level = self.of(end)
            while level != end_level:
                next_level = level + 1 if end_level > level else level - 1
                bound_m = self._bounds_m[min(level, next_level)]
                cut = between(start, end, (bound_m - start[self.axis]) / (end[self.axis] - start[self.axis]))
                yield level, (*piece, cut)
                level = next_level
                piece = [cut]
            piece.append(end)
        yield level, piece


def _stated_or_inferred(sized: SizedNetwork, axis: int) -> list[Level]:
    stated = sized.presentation.levels_m
    if stated:
        names = list(stated)
        floors_m = list(stated.values())
    else:
        floors_m = _inferred_floors_m(sized, axis)
        zero_m = floors_m[0] if sized.network.view == "elevation" else 0.0  # a diagram is drawn at any Y
        names = [say("level.name", sized.locale, height=floor_m - zero_m) for floor_m in floors_m]
    lowest_m = _lowest_m(sized, floors_m)
    if not sized.runs_by_gravity:
        lowest_m = _with_racks_whole(floors_m, lowest_m, _level_pipes_m(sized, axis))
    return list(map(Level, names, floors_m, _with_spans_whole(sized, floors_m, lowest_m)))


def _inferred_floors_m(sized: SizedNetwork, axis: int) -> list[float]:
    network = sized.network
    floors_m: list[float] = []
    # Floor and roof drains come second, so that the drains get the same floors as the water supply.
    for _, height_m in sorted({(role(each.kind) == "inlet", each.position[axis]) for each in network.fixtures}):
        if all(abs(height_m - floor_m) >= _LEAST_STOREY_M for floor_m in floors_m):
            insort(floors_m, height_m)
    # A cellar or a roof has level pipes, but no fixture.
    for height_m in _level_pipes_m(sized, axis):
        place = bisect_right(floors_m, height_m)
        is_clear_above = place == len(floors_m) or floors_m[place] - height_m > _LEAST_STOREY_M
        is_clear_below = place == 0 or height_m - floors_m[place - 1] > _TALLEST_STOREY_M
        if is_clear_above and is_clear_below:
            insort(floors_m, height_m)
    return floors_m or [min((node[axis] for node in network.nodes), default=0.0)]


def _level_pipes_m(sized: SizedNetwork, axis: int) -> list[float]:
    """The heights at which pipes lie level, from the lowest."""
    network = sized.network
    slope = _STEEPEST_LYING if sized.runs_by_gravity else 0.0
    heights_m = set()
    for pipe in network.pipes:
        start, end = network.nodes[pipe.start], network.nodes[pipe.end]
        if abs(start[axis] - end[axis]) < _SAME_HEIGHT_M + slope * math.dist(start, end):
            heights_m.add(start[axis])
    return sorted(heights_m)


def _with_racks_whole(floors_m: list[float], lowest_m: list[float], level_pipes_m: list[float]) -> list[float]:
    """Raises the height at which each level starts, so that pipes too close for a slab between stay together."""
    raised_m = lowest_m[:1]
    for floor_m, bound_m in zip(floors_m[1:], lowest_m[1:], strict=True):
        first_above = bisect_left(level_pipes_m, bound_m)
        for below_m, above_m in pairwise(level_pipes_m[first_above - 1 :] if first_above else []):
            if above_m - below_m > _WIDEST_RACK_GAP_M or above_m > floor_m - _WIDEST_RACK_GAP_M:
                break
            bound_m = above_m + _SAME_HEIGHT_M
        raised_m.append(bound_m)
    return raised_m


def _lowest_m(sized: SizedNetwork, floors_m: list[float]) -> list[float]:
    """The height at which each level starts. A pipe under a floor is that storey's, unless it serves the one below."""
    if not sized.service_points:
        return [floor_m - _UNDER_FLOOR_M for floor_m in floors_m]
    floors = np.array(floors_m)
    floors_below = np.array([-math.inf, *floors_m[:-1]])
    lowest = np.maximum(floors - _UNDER_FLOOR_M, floors_below + _LEAST_BAND_M)
    points = sized.serving_points
    level_above = np.searchsorted(floors, points.height_m + _ROUNDING_M)
    floor_above = np.append(floors, -math.inf)[level_above]  # the spare entry is for points over the top floor
    serves_below = points.lowest_fixture_m < floor_above - _SAME_HEIGHT_M
    np.maximum.at(lowest, level_above[serves_below], points.height_m[serves_below] + _SAME_HEIGHT_M)
    return [float(height_m) for height_m in np.minimum(lowest, floors - _JUST_UNDER_M)]


def _with_spans_whole(sized: SizedNetwork, floors_m: list[float], lowest_m: list[float]) -> list[float]:
    """Lowers the height at which each level starts, so that a drain which falls from a storey stays on its plan."""
    bounds_m = list(lowest_m)
    level = len(floors_m) - 1
    for low_m, high_m in sorted(sized.level_spans_m, key=lambda span: -span[1]):
        while level > 0 and high_m < bounds_m[level]:
            level -= 1
        if level > 0 and floors_m[level - 1] + _LEAST_BAND_OF_DRAINS_M < low_m < bounds_m[level] + _JUST_UNDER_M:
            bounds_m[level] = low_m - _JUST_UNDER_M
    return bounds_m
