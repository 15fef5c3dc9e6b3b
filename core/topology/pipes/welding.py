"""Join the strokes that touch: end to end, or an end on another's side. A mere crossing joins nothing."""

import numpy as np

from ...base.arrays import norms
from ...base.box_index import BoxIndex
from ...base.union_find import UnionFind
from ...model.drawn_geometry import DrawnLine
from ..graph.pipe_graph import SLACK_M, SNAP_M, Edge, PipeGraph, PlaceOnEdge, point_array


def weld(strokes: list[DrawnLine]) -> PipeGraph:
    graph = PipeGraph()
    nodes: dict[tuple[object, ...], int] = {}
    is_cold = []
    # In an order of our own, so that nothing depends on the order or direction of drawing.
    for stroke in sorted(map(_forward, strokes), key=_order):
        ends = []
        for point in (stroke.points[0], stroke.points[-1]):
            key = (point, stroke.system == "cold")
            if key not in nodes:
                nodes[key] = graph.add_point(point)
                is_cold.append(stroke.system == "cold")
            ends.append(nodes[key])
        graph.edges.append(
            Edge(ends[0], ends[1], stroke.points[1:-1], stroke.system, stroke.layer, stroke.spec, stroke.source)
        )
    _join_ends(graph, is_cold)
    _split_at_tees(graph, is_cold)
    return graph


def _rounded(point: tuple[float, ...]) -> tuple[float, ...]:
    return (round(point[0], 6), round(point[1], 6), round(point[2], 6))


def _forward(stroke: DrawnLine) -> DrawnLine:
    backward = _rounded(stroke.points[-1]) < _rounded(stroke.points[0])
    return stroke._replace(points=stroke.points[::-1]) if backward else stroke


def _order(stroke: DrawnLine) -> tuple[object, ...]:
    return (
        _rounded(stroke.points[0]),
        _rounded(stroke.points[-1]),
        stroke.system,
        stroke.layer,
        len(stroke.points),
        stroke.source,
    )


def _join_ends(graph: PipeGraph, is_cold: list[bool]) -> None:
    points, cold, reach = point_array(graph.points), np.array(is_cold), SNAP_M + SLACK_M
    first, second = BoxIndex(points, points).overlaps(points - reach, points + reach)
    close = (first < second) & (cold[first] == cold[second]) & (norms(points[first] - points[second]) <= reach)
    clusters = UnionFind()
    for pair in zip(first[close].tolist(), second[close].tolist(), strict=True):
        clusters.join(*pair)
    for node in second[close].tolist() + first[close].tolist():
        graph.merge(node, clusters.find(node))
    graph.settle()


def _split_at_tees(graph: PipeGraph, is_cold: list[bool]) -> None:
    nodes, segments = list(graph.degrees()), graph.segments()
    spots: dict[tuple[int, int], PlaceOnEdge] = {}
    edge_of = segments.edge.tolist()
    for _, place, segment, along in segments.near(point_array([graph.points[n] for n in nodes]), SNAP_M):
        node, edge = nodes[place], graph.edges[edge_of[segment]]
        if node not in edge[:2] and is_cold[node] == (edge.system == "cold"):
            spots.setdefault((node, edge_of[segment]), PlaceOnEdge(edge_of[segment], along, node))
    graph.cut(list(spots.values()))
    graph.settle()
