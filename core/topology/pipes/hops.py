"""The little arc by which one line hops over another is a convention: the pipe runs straight on."""

import math
from collections import defaultdict

from ...base.geometry import Point, path_length
from ..graph.pipe_graph import PipeGraph

_WIDEST_M = 0.6
_IN_LINE = 0.995


def straighten_hops(graph: PipeGraph) -> int:
    """Returns how many there were."""
    arcs = [index for index, edge in enumerate(graph.edges) if len(edge.via) > 2 and not edge.source]
    if not arcs:
        return 0
    onward: dict[int, list[tuple[int, Point]]] = defaultdict(list)
    for index, edge in enumerate(graph.edges):
        path = graph.path(edge)
        onward[edge.start].append((index, path[1]))
        onward[edge.end].append((index, path[-2]))

    def goes_on(arc: int, node: int, other: int) -> bool:
        at, behind = graph.points[node], graph.points[other]
        beyond = [point for index, point in onward[node] if index != arc]
        ahead = (sum((b - a) * (a - c) for a, b, c in zip(at, point, behind, strict=True)) for point in beyond)
        return len(beyond) == 1 and next(ahead) > _IN_LINE * math.dist(at, beyond[0]) * math.dist(at, behind)

    hops = 0
    for index in arcs:
        edge, path = graph.edges[index], graph.path(graph.edges[index])
        chord = math.dist(path[0], path[-1])
        is_small = chord <= _WIDEST_M and path_length(path) <= 3 * chord
        if is_small and goes_on(index, edge.start, edge.end) and goes_on(index, edge.end, edge.start):
            graph.edges[index] = edge._replace(via=())
            hops += 1
    graph.settle()
    return hops
