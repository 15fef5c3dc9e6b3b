"""Open each loop at the link that is farthest from the origin, so that the network can be walked as a tree."""

import heapq
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.tree import SharedRootError
from ...base.union_find import UnionFind


class Cut(NamedTuple):
    links: list[int]  # that close a loop
    far_ends: list[int]  # the node of each to which water comes last
    link_rings: list[int]  # the ring of each
    node_rings: dict[int, int]  # the ring of the link that feeds each node. Loops that share a link are one ring.


def cut_loops(node_count: int, starts: Ints, ends: Ints, lengths_m: Floats, roots: list[int]) -> Cut:
    """By Dijkstra's method. Raises `SharedRootError` where two origins meet."""
    tails, count = np.concatenate((starts, ends)), len(starts)
    order = np.argsort(tails, kind="stable")
    first = np.concatenate(([0], np.cumsum(np.bincount(tails, minlength=node_count)))).tolist()
    neighbour, link_of = np.concatenate((ends, starts))[order].tolist(), (order % count).tolist()
    steps = (np.round(lengths_m * 1e4).astype(np.intp) + 1).tolist()
    rank, feeder, origin, used = [-1] * node_count, [-1] * node_count, [-1] * node_count, [False] * count
    waiting, closing, reached = [(0, root, -1, -1) for root in sorted(roots)], [], 0
    while waiting:
        distance, node, before, link = heapq.heappop(waiting)
        if link >= 0 and used[link]:
            continue
        if link >= 0:
            used[link] = True
        if rank[node] >= 0:
            if before < 0 or origin[before] != origin[node]:
                raise SharedRootError(max(origin[before], origin[node], key=roots.index) if before >= 0 else node)
            closing.append((link, before, node))
            continue
        rank[node], feeder[node], origin[node], reached = (
            reached,
            before,
            origin[before] if before >= 0 else node,
            reached + 1,
        )
        for place in range(first[node], first[node + 1]):
            if not used[onward := link_of[place]]:
                heapq.heappush(waiting, (distance + steps[onward], neighbour[place], node, onward))

    # A link is known by the node that it feeds, and one that closes a loop by a number past the nodes.
    rings, on_loops = UnionFind(), set()
    for number, (_, one, other) in enumerate(closing, node_count):
        while one != other:
            one, other = (one, other) if rank[one] > rank[other] else (other, one)
            rings.join(number, one)
            on_loops.add(one)
            one = feeder[one]
    link_rings = [rings.find(number) for number in range(node_count, node_count + len(closing))]
    return Cut(
        [link for link, _, _ in closing],
        [end for _, _, end in closing],
        link_rings,
        {n: rings.find(n) for n in on_loops},
    )
