"""The flows round the rings, by Newton's method on one circulating flow for each loop.

Only the looped pipes take part. The Jacobian is sparse: loops of different rings share no pipe, so it is
one small block for each ring, and each entry is a difference of sums along the tree.
"""

from collections import defaultdict
from collections.abc import Callable

import numpy as np

from ...base.arrays import Floats, Ints, totals
from ...base.errors import InputError
from ...base.tree import Tree
from ..ordered.ordered_network import OrderedNetwork

MOST_LOOPS = 2000  # in one ring
MOST_STEPS = 80
_BALANCED_PA = 1e-3
_TRICKLE_M3_S = 1e-9

Loss = Callable[[Floats], Floats]  # of flows that are not negative; it takes several rows at once


class NotConvergedError(Exception):
    def __init__(self, slot: int) -> None:
        self.slot = slot


class RingSolver:
    """Its arrays are by place in `slots`. A flow is positive along the tree."""

    def __init__(self, ordered: OrderedNetwork) -> None:
        looped = np.flatnonzero(ordered.ring >= 0)
        self.slots: Ints = looped[np.argsort(ordered.ring[looped], kind="stable")]
        self.ring: Ints = ordered.ring[self.slots]
        self.count = int(self.ring[-1]) + 1
        place = np.full(len(ordered), -1)
        place[self.slots] = np.arange(len(self.slots))

        def within(slots: Ints, ring: Ints) -> Ints:
            """-1 for the node at which a ring is fed."""
            return np.where(ordered.ring[slots] == ring, place[slots], -1)

        self.tree = Tree.from_parents(within(ordered.tree.parent[self.slots], self.ring))
        self._cuts = np.flatnonzero(ordered.closes_loop[self.slots])
        self._joins = within(ordered.twin[self.slots[self._cuts]], self.ring[self._cuts])
        loops_of, by_count = defaultdict(list), defaultdict(list)
        for loop, ring in enumerate(self.ring[self._cuts].tolist()):
            loops_of[ring].append(loop)
        for loops in loops_of.values():
            if len(loops) > MOST_LOOPS:
                raise InputError("too-many-loops", limit=MOST_LOOPS)
            by_count[len(loops)].append(loops)
        self._blocks = [(loops, self._shared(loops)) for loops in map(np.array, by_count.values())]

    def _shared(self, loops: Ints) -> list[Ints]:
        """For each two loops of a ring, where the paths to their two ends part."""
        found = []
        for one, other in ((self._cuts, self._cuts), (self._joins, self._joins), (self._cuts, self._joins)):
            rows, columns = (
                side.ravel() for side in np.broadcast_arrays(one[loops][:, :, None], other[loops][:, None])
            )
            meeting = self.tree.meeting(np.maximum(rows, 0), np.maximum(columns, 0))
            found.append(np.where((rows < 0) | (columns < 0), -1, meeting).reshape(*loops.shape, -1))
        return found

    def by_ring(self, values: Floats) -> Floats:
        """The largest in each."""
        return np.asarray(np.maximum.reduceat(values, np.searchsorted(self.ring, np.arange(self.count))))

    def _along(self, values: Floats) -> Floats:
        return np.append(self.tree.path_sum(values), 0.0)  # the spare last entry answers for -1

    def _round_loops(self, flow: Floats) -> Floats:
        size = len(self.slots) + 1
        return self.tree.subtree_sum((totals(self._cuts + 1, flow, size) - totals(self._joins + 1, flow, size))[1:])

    def solve(
        self, draws: Floats, loss: Loss, start: Floats | None = None, shut: Ints | None = None
    ) -> tuple[Floats, Floats]:
        """The flows, and the pressure lost from where each ring is fed. `start` is an earlier answer's flows."""
        flow = self.tree.subtree_sum(draws)
        flow += self._round_loops(start[self._cuts]) if start is not None else 0
        # A section that is shut is a resistance so high that it passes next to nothing.
        blocked = np.zeros(len(flow))
        blocked[[] if shut is None else shut] = 1e13
        for _ in range(MOST_STEPS):
            size = np.maximum(np.abs(flow), _TRICKLE_M3_S)
            lost, more = loss(np.stack((size, size * 1.001)))
            drop = self._along((lost / size + blocked) * flow)
            unbalanced = drop[self._cuts] - drop[self._joins]
            if np.abs(unbalanced).max() < _BALANCED_PA + 1e-9 * np.abs(drop).max():
                return flow, drop[:-1]
            slope, step = self._along((more - lost) / (size * 0.001) + blocked + 1.0), np.zeros(len(unbalanced))
            for loops, (cuts, joins, mixed) in self._blocks:
                jacobian = slope[cuts] + slope[joins] - slope[mixed] - slope[mixed].transpose(0, 2, 1)
                try:
                    step[loops] = np.linalg.solve(jacobian, -unbalanced[loops][..., None])[..., 0]
                except np.linalg.LinAlgError:
                    raise NotConvergedError(int(self.slots[self._cuts[loops[0, 0]]])) from None
            flow = flow + self._round_loops(step)
        raise NotConvergedError(int(self.slots[self._cuts[np.abs(unbalanced).argmax()]]))
