"""Straighten the hops at crossings.

A draughtsman shows that two pipes do not meet by a little arc, with which one line hops over the other.
The pipe itself runs straight on, so the arc must add neither length nor bends.
"""

import math
from collections import defaultdict

from ...base.findings import Finding, info
from ...base.geometry import Point, path_length
from ..graph.pipe_graph import MOST_CORNER_POINTS, PipeGraph

_WIDEST_M = 0.6
_LONGEST_IN_WIDTHS = 3
_IN_LINE_COSINE = 0.995  # about 6°


def straighten_hops(graph: PipeGraph) -> list[Finding]:
    """Make each hop a straight pipe. Return a finding that counts them, if there were any."""
    # A curve with a source is one that PlomberCAD drew, and so a true bend.
    arcs = [index for index, edge in enumerate(graph.edges) if len(edge.via) > MOST_CORNER_POINTS and not edge.source]
    if not arcs:
        return []
    leaving: dict[int, list[tuple[int, Point]]] = defaultdict(list)  # each edge at a node, with its next point
    for index, edge in enumerate(graph.edges):
        path = graph.path(edge)
        leaving[edge.start].append((index, path[1]))
        leaving[edge.end].append((index, path[-2]))

    def goes_straight_on(arc: int, node: int, other_node: int) -> bool:
        beyond = [point for index, point in leaving[node] if index != arc]
        return len(beyond) == 1 and _are_in_line(graph.points[other_node], graph.points[node], beyond[0])

    hops = 0
    for index in arcs:
        edge = graph.edges[index]
        path = graph.path(edge)
        width_m = math.dist(path[0], path[-1])
        is_small = width_m <= _WIDEST_M and path_length(path) <= _LONGEST_IN_WIDTHS * width_m
        if is_small and goes_straight_on(index, edge.start, edge.end) and goes_straight_on(index, edge.end, edge.start):
            graph.edges[index] = edge._replace(via=())
            hops += 1
    graph.settle()
    return [info("hops-straightened", count=hops)] if hops else []


def _are_in_line(first: Point, middle: Point, last: Point) -> bool:
    dot_product = sum((c - b) * (b - a) for a, b, c in zip(first, middle, last, strict=True))
    return dot_product > _IN_LINE_COSINE * math.dist(middle, last) * math.dist(middle, first)
