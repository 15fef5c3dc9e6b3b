"""Join the drawn lines that touch.

A draughtsman draws a run as many lines end to end, and starts a branch on the side of a main without cutting the main.
Both are joints. Two lines that merely cross are not joined, and neither is a cold pipe to a hot one.
"""

import numpy as np

from ...base.arrays import norms, point_array
from ...base.box_index import BoxIndex
from ...base.geometry import Point
from ...base.union_find import UnionFind
from ...catalogue.systems import System
from ...model.drawn_geometry import DrawnLine
from ..graph.pipe_graph import Edge, PipeGraph, PlaceOnEdge
from ..graph.precision import RANKING_DECIMALS, SLACK_M, SNAP_M


def weld(lines: list[DrawnLine]) -> PipeGraph:
    """Return the graph of these lines, with one node wherever ends meet or an end lies on another line's side."""
    graph = PipeGraph()
    node_at: dict[tuple[Point, bool], int] = {}
    is_cold_node: list[bool] = []
    # In an order of our own, so that nothing depends on the order or direction of drawing.
    for line in _in_order(lines):
        is_cold = line.system == System.COLD
        nodes = []
        for point in (line.points[0], line.points[-1]):
            node = node_at.setdefault((point, is_cold), len(is_cold_node))
            if node == len(is_cold_node):
                graph.add_point(point)
                is_cold_node.append(is_cold)
            nodes.append(node)
        start, end = nodes
        graph.edges.append(Edge(start, end, line.points[1:-1], line.system, line.layer, line.spec, line.source))
    _join_ends(graph, is_cold_node)
    _split_at_tees(graph, is_cold_node)
    return graph


def _in_order(lines: list[DrawnLine]) -> list[DrawnLine]:
    """Give each line from its lower end, and all in the order of their ends."""
    ends = np.round(point_array([end for line in lines for end in (line.points[0], line.points[-1])]), RANKING_DECIMALS)
    first, last = ends[::2], ends[1::2]
    step = last - first
    is_backwards = step[np.arange(len(lines)), (step != 0).argmax(axis=1)] < 0
    forwards = list(lines)
    for number in np.flatnonzero(is_backwards).tolist():
        forwards[number] = lines[number]._replace(points=lines[number].points[::-1])
    both_ends = np.where(is_backwards[:, None], np.hstack((last, first)), np.hstack((first, last)))
    order = np.lexsort(both_ends.T[::-1]).tolist()
    if not np.diff(both_ends[order], axis=0).any(axis=1).all():  # some lines have the same ends
        rows = both_ends.tolist()
        order.sort(
            key=lambda at: (rows[at], lines[at].system, lines[at].layer, len(lines[at].points), lines[at].source)
        )
    return [forwards[number] for number in order]


def _join_ends(graph: PipeGraph, is_cold_node: list[bool]) -> None:
    """Merge the ends that all but coincide."""
    points = point_array(graph.points)
    is_cold = np.array(is_cold_node)
    reach_m = SNAP_M + SLACK_M
    first, second = BoxIndex(points, points).overlaps(points - reach_m, points + reach_m)
    meet = (first < second) & (is_cold[first] == is_cold[second]) & (norms(points[first] - points[second]) <= reach_m)
    firsts, seconds = first[meet].tolist(), second[meet].tolist()
    clusters = UnionFind()
    for one, other in zip(firsts, seconds, strict=True):
        clusters.join(one, other)
    for node in seconds + firsts:
        graph.merge(node, clusters.find(node))
    graph.settle()


def _split_at_tees(graph: PipeGraph, is_cold_node: list[bool]) -> None:
    """Cut each pipe wherever the end of another lies on its side."""
    nodes = list(graph.degrees())
    segments = graph.segments()
    edge_of = segments.edge.tolist()
    tees: dict[tuple[int, int], PlaceOnEdge] = {}
    points = point_array([graph.points[node] for node in nodes])
    for _, number, segment, along_m in segments.near(points, SNAP_M):
        node = nodes[number]
        index = edge_of[segment]
        edge = graph.edges[index]
        if node not in (edge.start, edge.end) and is_cold_node[node] == (edge.system == System.COLD):
            tees.setdefault((node, index), PlaceOnEdge(index, along_m, node))
    graph.cut(list(tees.values()))
    graph.settle()
