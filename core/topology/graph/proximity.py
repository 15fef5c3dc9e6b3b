"""Which pipe ends and pipes lie near which symbols."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats, Ints, norms
from ...base.box_index import BoxIndex
from ...model.drawn_geometry import ANY_HEIGHT_M, Symbol
from .pipe_graph import SLACK_M, OpenEnd, PipeGraph, PlaceOnEdge, point_array

# A flat symbol lies on its floor while its taps are higher up, so a pipe may end well above it.
# A pipe below it more likely serves the storey beneath.
_ABOVE_M, _BELOW_M, _BELOW_WEIGHT = 2.5, 1.2, 4.0
_OVERHEAD_M, _UNDER_FLOOR_M = 1.5, 0.2  # beyond these, a pipe could be another storey's


class NearEnd(NamedTuple):
    score: float  # lower is likelier
    symbol: int
    distance_m: float  # from the outline, in plan
    end: OpenEnd


class NearPipe(NamedTuple):
    score: float
    symbol: int
    distance_m: float
    off_centre_m: float  # from the symbol's centre or its insertion point, in plan
    side: str  # `above` or `below` where the symbol lies between two storeys' pipes, else empty
    system: str
    spot: PlaceOnEdge


class Outlines:
    """Symbols as arrays. `reach_m` is how far around each one to look."""

    def __init__(self, symbols: Sequence[Symbol], reach_m: float) -> None:
        table = np.array([symbol.outline for symbol in symbols], dtype=np.float64).reshape(-1, 8)
        self.centre, self.axis, self.half = table[:, :2], table[:, 2:4], table[:, 4:6]
        self.low, self.high = table[:, 6], table[:, 7]
        self.anchor = point_array([symbol.anchor for symbol in symbols])
        self.position = point_array([symbol.position for symbol in symbols])
        self.reach = np.array([max(reach_m, symbol.reach_m) for symbol in symbols]) + SLACK_M
        radius = (norms(self.half) + self.reach)[:, None]
        self.box_low = np.column_stack((self.centre - radius, self.low - _BELOW_M))
        self.box_high = np.column_stack((self.centre + radius, self.high + _ABOVE_M))

    def local(self, symbol: Ints, points: Floats) -> Floats:
        """Points in the frame of each symbol, in plan."""
        (x, y), (cos, sin) = (points[:, :2] - self.centre[symbol]).T, self.axis[symbol].T
        return np.column_stack((x * cos + y * sin, y * cos - x * sin))

    def _measure(self, symbol: Ints, points: Floats) -> tuple[Floats, Floats, Floats]:
        distance = norms(np.maximum(np.abs(self.local(symbol, points)) - self.half[symbol], 0))
        off_centre = np.minimum(*(norms(points[:, :2] - mark[symbol, :2]) for mark in (self.centre, self.anchor)))
        above, below = points[:, 2] - self.high[symbol], self.low[symbol] - points[:, 2]
        vertical = np.maximum(above, 0) + _BELOW_WEIGHT * np.maximum(below, 0)
        distance[(above > _ABOVE_M) | (below > _BELOW_M)] = np.inf
        return np.round(distance + 0.1 * off_centre + 0.25 * vertical, 6), distance, off_centre

    def _storeys(self, symbol: Ints, heights: Floats, near: Bools) -> tuple[Floats, Ints]:
        """A handicap for the other storey's pipes, and the side of each pipe that is in doubt: 1 above, -1 below.

        Pipes under a ceiling are also under the next floor. The symbols that have pipes on one side only,
        as on the lowest and the highest storey, tell which way the drawing feeds them.
        """
        side = (heights - self.high[symbol] > _OVERHEAD_M).astype(np.intp)
        side -= self.low[symbol] - heights > _UNDER_FLOOR_M
        below, level, above = (np.isin(np.arange(len(self.low)), symbol[near & (side == s)]) for s in (-1, 0, 1))
        usual = 1 if (above & ~below & ~level).sum() >= (below & ~above & ~level).sum() else -1
        side *= (above & below & ~level)[symbol]
        return (side == -usual) * 2.0, side

    def ends_near(self, ends: Sequence[OpenEnd]) -> list[NearEnd]:
        """The likeliest pairs first."""
        points = point_array([end.point for end in ends])
        symbol, end = BoxIndex(points, points).overlaps(self.box_low, self.box_high)
        score, distance, _ = self._measure(symbol, points[end])
        score += self._storeys(symbol, points[end, 2], distance <= self.reach[symbol])[0]
        near = np.flatnonzero(distance <= self.reach[symbol])
        near = near[np.lexsort((end[near], points[end[near], 2], symbol[near], score[near]))]
        rows = zip(*(column[near].tolist() for column in (score, symbol, distance - SLACK_M, end)), strict=True)
        return [NearEnd._make((*row[:3], ends[row[3]])) for row in rows]

    def pipes_near(self, graph: PipeGraph) -> list[NearPipe]:
        """The likeliest pairs first; each is the point of a pipe nearest a symbol's centre or anchor."""
        if not len(self.centre):
            return []
        segments, found = graph.segments(), []
        symbol, segment = segments.index.overlaps(self.box_low, self.box_high)
        weights = np.ones((len(symbol), 3))
        weights[self.high[symbol] >= ANY_HEIGHT_M, 2] = 0
        for mark in (self.position, self.anchor):
            points, along = segments.closest(mark[symbol], segment, weights)
            score, distance, off_centre = self._measure(symbol, points)
            near = distance <= self.reach[symbol]
            handicap, side = self._storeys(symbol, points[:, 2], near)
            sides = np.array(["", "above", "below"])[side]
            columns = (score + handicap, symbol, distance - SLACK_M, off_centre, sides, segments.edge[segment], along)
            for *figures, edge, along_m in zip(*(column[near].tolist() for column in columns), strict=True):
                found.append(NearPipe._make((*figures, graph.edges[edge].system, PlaceOnEdge(edge, along_m))))
        return sorted(found)
