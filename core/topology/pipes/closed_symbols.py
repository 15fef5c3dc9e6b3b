"""Symbols drawn with loose lines on a pipe layer, such as a valve's two triangles."""

from collections import defaultdict

from ...base.geometry import path_length
from ...base.union_find import UnionFind
from ...model.drawn_geometry import Outline, Symbol
from ..graph.pipe_graph import PipeGraph

LARGEST_CLOSED_SYMBOL_M = 0.4  # a closed shape up to this size is a symbol, not a ring main


def untie_knots(graph: PipeGraph) -> list[Symbol]:
    """Shrink each small closed shape to one node, through which its pipes join. Returns them as unknown symbols."""
    meeting: dict[int, set[int]] = defaultdict(set)
    for index, edge in enumerate(graph.edges):
        if edge.system != "return" and path_length(graph.path(edge)) <= 2 * LARGEST_CLOSED_SYMBOL_M:
            meeting[edge.start].add(index)
            meeting[edge.end].add(index)
    # Peel the loose ends off these short lines; what is left is closed.
    loose = [node for node, edges in meeting.items() if len(edges) == 1]
    while loose:
        for index in list(meeting[loose.pop()]):
            for node in graph.edges[index][:2]:
                meeting[node].discard(index)
                loose += [node] if len(meeting[node]) == 1 else []
    closed, pieces = sorted(set().union(*meeting.values())), UnionFind()
    for index in closed:
        pieces.join(*graph.edges[index][:2])
    knots = defaultdict(list)
    for index in closed:
        knots[pieces.find(graph.edges[index].start)].append(index)

    symbols, untied = [], set()
    for edges in knots.values():
        outline = Outline.around([point for index in edges for point in graph.path(graph.edges[index])])
        if outline.span <= LARGEST_CLOSED_SYMBOL_M:
            centre = graph.add_point((outline.x, outline.y, (outline.low + outline.high) / 2))
            for node in {node for index in edges for node in graph.edges[index][:2]}:
                graph.merge(node, centre)
            symbols.append(Symbol((), outline, graph.points[centre], "LINE"))
            untied.update(edges)
    if untied:
        graph.edges = [edge for index, edge in enumerate(graph.edges) if index not in untied]
        graph.settle()
    return symbols
