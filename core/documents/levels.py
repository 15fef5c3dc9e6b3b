"""The storeys that the documents are divided into."""

import math
from bisect import bisect_right, insort
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..base.geometry import Point, between
from ..base.messages import say
from ..config.views import HEIGHT_AXIS
from ..water.result.result import Result

_LEAST_STOREY_M, _TALLEST_STOREY_M = 2.0, 4.5
_UNDER_FLOOR_M = 1.2  # a pipe this far under a floor may still be that storey's


class Level(NamedTuple):
    name: str
    floor_m: float
    lowest_m: float  # all that is this high, and lower than the next level's, is on it


class Levels:
    """As they were stacked or stated; else found from the fixtures' heights, and then `are_inferred`."""

    def __init__(self, result: Result) -> None:
        network = result.network
        self.axis, stated = HEIGHT_AXIS[network.view], network.presentation.levels_m
        self.are_inferred = not (network.storeys or stated)
        if network.storeys:
            self.each = [Level(storey.name, storey.elevation_m, storey.lowest_m - 1e-6) for storey in network.storeys]
        else:
            floors = list(stated.values()) or _floors_m(result, self.axis)
            zero_m = floors[0] if network.view == "elevation" else 0.0  # a diagram is drawn at any Y
            names = list(stated) or [say("level.name", result.lang, height=floor - zero_m) for floor in floors]
            self.each = list(map(Level, names, floors, _lowest_m(result, floors)))
        self._bounds = [level.lowest_m for level in self.each[1:]]

    def of(self, point: Point) -> int:
        return bisect_right(self._bounds, point[self.axis])

    def pieces(self, path: Sequence[Point]) -> Iterator[tuple[int, Sequence[Point]]]:
        """A path, cut where it passes from one level to the next."""
        level = self.of(path[0])
        if len(path) == 2 and level == self.of(path[1]):
            yield level, path
            return
        piece = [path[0]]
        for start, end in pairwise(path):
            last, low, rise = self.of(end), start[self.axis], end[self.axis] - start[self.axis]
            while level != last:
                cut = between(start, end, (self._bounds[level - (last < level)] - low) / rise)
                yield level, (*piece, cut)
                level, piece = level + (1 if last > level else -1), [cut]
            piece.append(end)
        yield level, piece


def _floors_m(result: Result, axis: int) -> list[float]:
    network, floors = result.network, list[float]()
    for height in sorted({fixture.position[axis] for fixture in network.fixtures}):
        floors += [height] * (not floors or height - floors[-1] >= _LEAST_STOREY_M)
    ends = ((network.nodes[pipe.start][axis], network.nodes[pipe.end][axis]) for pipe in network.pipes)
    # A cellar or a roof has level pipes, but no fixture.
    for height in sorted({start for start, end in ends if abs(start - end) < 0.01}):
        place = bisect_right(floors, height)
        is_clear_above = place == len(floors) or floors[place] - height > _LEAST_STOREY_M
        if is_clear_above and (not place or height - floors[place - 1] > _TALLEST_STOREY_M):
            insort(floors, height)
    return floors or [min((node[axis] for node in network.nodes), default=0.0)]


def _lowest_m(result: Result, floors: list[float]) -> list[float]:
    """A pipe under a floor is that storey's, unless it feeds the storey below."""
    if not result.schedule.origins:
        return [floor - _UNDER_FLOOR_M for floor in floors]
    site = result.schedule.solution.ordered
    heights = np.array([fixture.position[HEIGHT_AXIS[site.network.view]] for fixture in site.network.fixtures])
    fed = np.full(len(site) + 1, -math.inf)
    for slots in (site.taps.cold, site.taps.hot):
        np.maximum.at(fed, slots, -heights)
    lowest_fed_m = -site.tree.subtree_max(fed[:-1])
    is_level = np.abs(site.height_m - site.height_m[site.tree.parent]) < 0.01
    counts = is_level & site.is_pipe | (site.taps.connections_at > 0)
    above = np.searchsorted(floors, site.height_m + 1e-6)
    counts &= lowest_fed_m < np.append(floors, -math.inf)[above] - 0.01
    lowest = np.maximum(np.array(floors) - _UNDER_FLOOR_M, np.array([-math.inf, *floors[:-1]]) + 0.25)
    np.maximum.at(lowest, above[counts], site.height_m[counts] + 0.01)
    return list(map(float, np.minimum(lowest, np.array(floors) - 0.001)))
