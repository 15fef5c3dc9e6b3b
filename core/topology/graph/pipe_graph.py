"""The pipes while they are being joined."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints, dots, norms
from ...base.box_index import BoxIndex
from ...base.geometry import Point, path_length, point_along
from ...base.union_find import UnionFind
from ...catalogue.systems import System
from ...model.network import PipeSpec

SNAP_M = 0.002  # points this close are one point
SLACK_M = 1e-6  # a gap of exactly the limit is within it, in any unit


class Edge(NamedTuple):
    start: int
    end: int
    via: tuple[Point, ...]
    system: System
    layer: str
    spec: PipeSpec
    source: str


class OpenEnd(NamedTuple):
    node: int
    edge: int
    system: System
    point: Point
    outward: Point  # the unit vector in which the pipe would go on


class PlaceOnEdge(NamedTuple):
    edge: int
    along_m: float
    node: int | None = None  # a node to put there, in place of a new one


def may_join(first: str, second: str) -> bool:
    """Returns leave from hot pipes. Cold pipes meet neither."""
    return (first == "cold") == (second == "cold")


class PipeGraph:
    def __init__(self) -> None:
        self.points: list[Point] = []
        self.edges: list[Edge] = []
        self._merged: dict[int, int] = {}
        self._segments: Segments | None = None

    def add_point(self, point: Point) -> int:
        self.points.append(point)
        return len(self.points) - 1

    def path(self, edge: Edge) -> tuple[Point, ...]:
        return (self.points[edge.start], *edge.via, self.points[edge.end])

    def merge(self, node: int, into: int) -> None:
        """Takes effect at the next `settle`."""
        if (node := self.current(node)) != (into := self.current(into)):
            self._merged[node] = into

    def current(self, node: int) -> int:
        while node in self._merged:
            node = self._merged[node]
        return node

    def settle(self) -> None:
        """Apply the merges and moves, and drop the pipes that are left with no length or lie on another."""
        kept: dict[tuple[object, ...], Edge] = {}
        for edge in self.edges:
            if edge.start in self._merged or edge.end in self._merged:
                edge = edge._replace(start=self.current(edge.start), end=self.current(edge.end))
            bulge = round(path_length(self.path(edge)), 2) if len(edge.via) > 2 else None
            if edge.start != edge.end or (bulge or 0) > 10 * SNAP_M:
                kept.setdefault((*sorted(edge[:2]), edge.system, bulge), edge)
        self.edges = list(kept.values())
        self._segments = None

    def segments(self) -> "Segments":
        if self._segments is None:
            self._segments = Segments(self)
        return self._segments

    def degrees(self) -> Counter[int]:
        return Counter(node for edge in self.edges for node in edge[:2])

    def open_ends(self) -> list[OpenEnd]:
        degree, ends = self.degrees(), []
        for index, edge in enumerate(self.edges):
            for node, tip, before in ((edge.start, 0, 1), (edge.end, -1, -2)):
                if degree[node] == 1:
                    path = self.path(edge)
                    length = max(math.dist(path[tip], path[before]), 1e-12)
                    x, y, z = ((a - b) / length for a, b in zip(path[tip], path[before], strict=True))
                    ends.append(OpenEnd(node, index, edge.system, path[tip], (x, y, z)))
        return ends

    def pieces(self, also_joined: Iterable[Sequence[int]]) -> UnionFind:
        """Returns are left out: they close loops by design."""
        pieces = UnionFind()
        for edge in self.edges:
            if edge.system != "return":
                pieces.join(edge.start, edge.end)
        for nodes in also_joined:
            for first, second in pairwise(nodes):
                pieces.join(self.current(first), self.current(second))
        return pieces

    def cut(self, spots: Sequence[PlaceOnEdge]) -> list[int]:
        """Put a node at each spot, unless one is there. Returns the nodes; edges keep their places."""
        by_edge = defaultdict(list)
        for place, spot in enumerate(spots):
            by_edge[spot.edge].append((spot.along_m, place))
        nodes = [0] * len(spots)
        for index, wanted in by_edge.items():
            edge = self.edges[index]
            path = self.path(edge)
            length = path_length(path)
            stops = [(0.0, edge.start)]
            for along, place in sorted(wanted):
                given = spots[place].node
                if length - along <= min(SNAP_M, along - stops[-1][0]):
                    nodes[place] = edge.end
                elif along - stops[-1][0] <= SNAP_M:
                    nodes[place] = stops[-1][1]
                else:
                    nodes[place] = self.add_point(point_along(path, along)) if given is None else given
                    stops.append((along, nodes[place]))
                if given is not None:
                    self.merge(given, nodes[place])
            if len(stops) > 1:
                parts = [
                    edge._replace(start=start, end=end, via=_points_between(path, begin, stop))
                    for (begin, start), (stop, end) in pairwise([*stops, (length, edge.end)])
                ]
                self.edges[index] = parts[0]
                self.edges += parts[1:]
                self._segments = None
        return nodes


def _points_between(path: Sequence[Point], begin: float, stop: float) -> tuple[Point, ...]:
    inside, along = [], 0.0
    for before, point in pairwise(path[:-1]):
        along += math.dist(before, point)
        if begin + 1e-5 < along < stop - 1e-5:
            inside.append(point)
    return tuple(inside)


class Segments:
    """Every straight piece of every edge, as arrays, with a spatial index."""

    def __init__(self, graph: PipeGraph) -> None:
        rows = []
        for index, edge in enumerate(graph.edges):
            along = 0.0
            for start, end in pairwise(graph.path(edge)):
                rows.append((*start, *end, index, along))
                along += math.dist(start, end)
        table = np.array(rows, dtype=np.float64).reshape(-1, 8)
        self.start, self.end, self.offset_m = table[:, :3], table[:, 3:6], table[:, 7]
        self.edge: Ints = table[:, 6].astype(np.intp)
        self.index = BoxIndex(np.minimum(self.start, self.end), np.maximum(self.start, self.end))

    def closest(self, points: Floats, segment: Ints, weights: Floats | float = 1.0) -> tuple[Floats, Floats]:
        """The point of each segment nearest to each point, and how far along its edge that is.

        `weights` scales the axes for the comparison; (1, 1, 0) looks in plan.
        """
        start, span = self.start[segment], self.end[segment] - self.start[segment]
        seen = span * weights
        share = np.clip(dots((points - start) * weights, seen) / np.maximum(dots(seen, seen), 1e-18), 0, 1)
        return start + span * share[:, None], self.offset_m[segment] + share * norms(span)

    def near(self, points: Floats, within_m: float) -> list[tuple[float, int, int, float]]:
        """For each point and segment that close: their distance, their places and the distance along the edge."""
        asked, segment = self.index.overlaps(points - within_m - SLACK_M, points + within_m + SLACK_M)
        nearest, along = self.closest(points[asked], segment)
        distance = norms(nearest - points[asked])
        close = distance <= within_m + SLACK_M
        columns = (np.round(distance, 7), asked, segment, along)
        return sorted(zip(*(column[close].tolist() for column in columns), strict=True))


def point_array(points: Sequence[Point]) -> Floats:
    return np.array(points, dtype=np.float64).reshape(-1, 3)
