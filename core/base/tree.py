"""A forest in depth-first order, where sums over a subtree and along a path are prefix sums.

A node's place in that order is its *slot*. The subtree of slot `i` is the slots `i` to `stop[i]`.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .arrays import Bools, Floats, Ints, Ranges, sorting_order, totals


@dataclass(frozen=True, eq=False, repr=False)
class Tree:
    """For each slot, the slot of its parent, and the slot before which its subtree stops."""

    parent: Ints  # -1 at a root
    stop: Ints

    @classmethod
    def from_parents(cls, parent: Ints) -> "Tree":
        """Make the tree from each slot's parent. The slots must be in depth-first order."""
        # A subtree ends at its last child's last child, and so on down; each round doubles the reach.
        last = np.arange(len(parent) + 1)  # the spare last entry takes the roots' -1
        np.maximum.at(last, parent, np.arange(len(parent)))
        further = last[last]
        while not np.array_equal(further, last):
            last = further
            further = last[last]
        return cls(parent, last[:-1] + 1)

    def __len__(self) -> int:
        return len(self.parent)

    def among(self, kept: Bools) -> "Tree":
        """Return the tree of the kept slots. Each that is left out merges into the kept one before it."""
        slots = np.flatnonzero(kept)
        before = np.zeros(len(self) + 1, dtype=np.intp)
        np.cumsum(kept, out=before[1:])
        return Tree(before.take(self.parent.take(slots) + 1) - 1, before.take(self.stop.take(slots)))

    def subtree_sum(self, values: Floats) -> Floats:
        """Return, for each slot, the sum of its own value and all those downstream of it."""
        running = np.zeros(len(self) + 1)
        if values.any():  # most networks lack most kinds of device
            np.cumsum(values, out=running[1:])
        return np.asarray(running.take(self.stop) - running[:-1])

    def feeds(self, is_marked: Bools) -> Bools:
        """Tell for each slot whether it is marked or a slot downstream of it is."""
        return self.subtree_count(is_marked) > 0

    def subtree_count(self, counts: Bools | Ints) -> Ints:
        """Do as `subtree_sum` does for marks or whole numbers, which add up several times as fast."""
        running = counts.cumsum()
        return np.asarray(running.take(self.stop - 1) - running + counts)

    def subtree_max(self, values: Floats) -> Floats:
        """Return, for each slot, the largest of its own value and all those downstream of it."""
        return self._subtrees.maxima(values)

    @cached_property
    def _subtrees(self) -> Ranges:
        return Ranges(np.arange(len(self)), self.stop, len(self))

    def path_sum(self, values: Floats) -> Floats:
        """Return, for each slot, the sum of the values from its root down to it, its own included."""
        if not values.any():
            return np.zeros(len(self))
        return np.asarray((values - totals(self.stop, values, len(self) + 1)[:-1]).cumsum())

    def path_count(self, is_marked: Bools) -> Ints:
        """Return, for each slot, how many slots are marked from its root down to it, its own included."""
        if not is_marked.any():
            return np.zeros(len(self), dtype=np.intp)
        left_behind = np.bincount(self.stop[np.flatnonzero(is_marked)], minlength=len(self) + 1)
        return np.asarray(np.cumsum(is_marked - left_behind[:-1]))

    def path_to(self, slot: int) -> Ints:
        """Return the slots from the root down to this one, itself included."""
        return np.flatnonzero(self.stop[: slot + 1] > slot)

    def meeting(self, first: Ints, second: Ints) -> Ints:
        """Return the last slot that the paths to each pair share, or -1 where the two have different roots."""
        low, high = np.minimum(first, second), np.maximum(first, second)
        apart = low < high
        # Between the two in this order, the highest parent of any slot is their common ancestor.
        low[apart] = -Ranges(low[apart] + 1, high[apart] + 1, len(self)).maxima(-self.parent.astype(np.float64))
        return np.asarray(low)

    def child_counts(self) -> Ints:
        """Return how many children each slot has."""
        return np.bincount(self.parent + 1, minlength=len(self) + 1)[1:]


class SharedRootError(Exception):
    """Two roots are joined by links, and so would feed the same nodes. `node` is where this was found."""

    def __init__(self, node: int) -> None:
        self.node = node


def walk(node_count: int, starts: Ints, ends: Ints, roots: list[int]) -> tuple[Tree, Ints, Ints] | None:
    """Put all that the roots reach in depth-first order. Link `i` joins the nodes `starts[i]` and `ends[i]`.

    Return the tree, each slot's node, and the link that feeds each slot; or None if there is a loop or two roots meet.
    """
    # Each link is two steps, one in each direction, from a tail to a head.
    tails = np.concatenate((starts, ends))
    heads = np.concatenate((ends, starts))
    order = sorting_order(tails * node_count + heads)  # not by link, whose direction is of no account
    first = np.concatenate(([0], np.cumsum(np.bincount(tails, minlength=node_count))))
    return _tour(tails, heads, order, first, roots)


def _tour(tails: Ints, heads: Ints, order: Ints, first: Ints, roots: list[int]) -> tuple[Tree, Ints, Ints] | None:
    """Go round each tree as along a wall, down each link and back up it; None where that is no tree.

    Every step's place in the tour comes from doubling, so there is no loop over the nodes.
    """
    # A step is known by its place in `order`. Those that leave node `n` are `first[n]` up to `first[n + 1]`.
    steps = len(order)
    link_count = steps // 2
    origins = np.array(roots, dtype=np.intp)
    degree = np.diff(first)
    if not degree[origins].all() or len(set(roots)) < len(roots):
        return None
    place = np.empty(steps, dtype=np.intp)
    place[order] = np.arange(steps)
    back = np.roll(place, link_count).take(order)  # the same link, the other way

    # After a step, leave its node by the link next to the one just taken. The number `steps` stands for the end.
    beside = np.arange(1, steps + 1)
    is_reached = degree > 0
    beside[first[1:].compress(is_reached) - 1] = first[:-1].compress(is_reached)
    following = np.append(beside.take(back), steps)
    following[back[first[origins + 1] - 1]] = [*first[origins[1:]], steps]  # each tour leads on to the next
    steps_left = np.append(np.ones(steps, dtype=np.int32), np.int32(0))
    for _ in range(steps.bit_length()):
        steps_left += steps_left.take(following)
        following = following.take(following)
    toured = np.flatnonzero(following[:-1] == steps)
    tour = np.full(steps, -1)
    tour[steps_left.take(toured) - 1] = toured
    tour = tour[: len(toured)][::-1]

    # A step leads down if it comes before its way back. The nodes that these reach are in depth-first order.
    down = tour.compress((steps_left[:-1] > steps_left.take(back)).take(tour))
    root_places = np.searchsorted(-steps_left[down], -steps_left[first[origins]])
    steps_down = order.take(down)
    node_of = np.insert(heads.take(steps_down), root_places, origins)
    link_of = np.insert(np.where(steps_down < link_count, steps_down, steps_down - link_count), root_places, -1)
    slot_of = np.full(len(first), -1)
    slot_of[node_of] = np.arange(len(node_of))
    meets_a_node_twice = (slot_of >= 0).sum() < len(node_of)
    misses_a_step = degree[node_of].sum() != 2 * len(down) or len(tour) != 2 * len(down)
    if meets_a_node_twice or misses_a_step:
        return None
    parent_node = np.insert(tails.take(steps_down), root_places, -1)
    # Between a step down and its way back, the tour takes two steps for each node beyond.
    beyond = (steps_left.take(down) - steps_left.take(back.take(down))) // 2
    beyond = np.insert(beyond, root_places, np.diff(root_places, append=len(down)))
    return Tree(slot_of.take(parent_node), np.arange(1, len(node_of) + 1) + beyond), node_of, link_of
