"""The flows round the rings, by Newton's method on one circulating flow for each loop.

Only the looped pipes take part. The Jacobian is sparse: loops of different rings share no pipe, so it is
one small block for each ring, and each entry is a difference of sums along the tree.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints, totals
from ...base.errors import InputError
from ...base.tree import Tree
from ..ordered.ordered_network import OrderedNetwork
from .pressures import LossAtFlow

MOST_LOOPS = 2000  # in one ring
MOST_STEPS = 80
SLOPE_STEP = 0.001  # the slope of a loss is measured over this share of the flow
_BALANCED_PA = 1e-3
_BALANCED_SHARE = 1e-9  # of the largest loss
_TRICKLE_M3_S = 1e-9
_SHUT_PA_PER_M3_S = 1e13  # a section that is shut is a resistance so high that it passes next to nothing
_LEAST_PA_PER_M3_S = 1.0  # so that a link that loses nothing leaves the equations solvable


class NotConvergedError(Exception):
    """The flows of a ring or a circuit could not be balanced. `slot` tells where, or is -1."""

    def __init__(self, slot: int) -> None:
        self.slot = slot


class _LikeRings(NamedTuple):
    """The rings that have the same number of loops, which are solved in one call.

    A loop has two ends: its *cut* link, and the node that this link *joins*. For each ring and each two of its
    loops, the last three arrays give the place at which the paths to those ends part.
    """

    loops: Ints  # a row for each ring
    cut_and_cut: Ints
    join_and_join: Ints
    cut_and_join: Ints


class RingSolver:
    """Shares the flow among the pipes of each ring. A flow is positive along the tree.

    Its arrays hold the looped links alone, and are by *place* in `slots`.
    """

    slots: Ints  # ring by ring
    ring: Ints  # by place
    count: int  # of rings
    tree: Tree  # of the places; a link that leaves the node at which its ring is fed is a root

    def __init__(self, ordered: OrderedNetwork) -> None:
        looped = np.flatnonzero(ordered.ring >= 0)
        self.slots = looped[np.argsort(ordered.ring[looped], kind="stable")]
        self.ring = ordered.ring[self.slots]
        self.count = int(self.ring[-1]) + 1
        place = np.full(len(ordered), -1)
        place[self.slots] = np.arange(len(self.slots))

        def place_within(slots: Ints, ring: Ints) -> Ints:
            """-1 for the node at which a ring is fed."""
            return np.where(ordered.ring[slots] == ring, place[slots], -1)

        self.tree = Tree.from_parents(place_within(ordered.tree.parent[self.slots], self.ring))
        self._cuts = np.flatnonzero(ordered.closes_loop[self.slots])
        self._joins = place_within(ordered.twin[self.slots[self._cuts]], self.ring[self._cuts])
        self._like_rings = self._sort_rings()

    def _sort_rings(self) -> list[_LikeRings]:
        loops_of_ring = defaultdict(list)
        for loop, ring in enumerate(self.ring[self._cuts].tolist()):
            loops_of_ring[ring].append(loop)
        by_count = defaultdict(list)
        for own in loops_of_ring.values():
            if len(own) > MOST_LOOPS:
                raise InputError("too-many-loops", limit=MOST_LOOPS)
            by_count[len(own)].append(own)
        sorted_rings = []
        for loops in map(np.array, by_count.values()):
            cuts, joins = self._cuts[loops], self._joins[loops]
            partings = (self._partings(cuts, cuts), self._partings(joins, joins), self._partings(cuts, joins))
            sorted_rings.append(_LikeRings(loops, *partings))
        return sorted_rings

    def _partings(self, ends: Ints, other_ends: Ints) -> Ints:
        """For each ring, a square of the places at which the path to one end parts from that to another."""
        rows, columns = (side.ravel() for side in np.broadcast_arrays(ends[:, :, None], other_ends[:, None]))
        meeting = self.tree.meeting(np.maximum(rows, 0), np.maximum(columns, 0))
        return np.where((rows < 0) | (columns < 0), -1, meeting).reshape(*ends.shape, -1)

    def largest_by_ring(self, values: Floats) -> Floats:
        """For each ring, the largest of these values, which are by place."""
        return np.asarray(np.maximum.reduceat(values, np.searchsorted(self.ring, np.arange(self.count))))

    def solve(
        self, draws: Floats, loss: LossAtFlow, start: Floats | None = None, shut: Ints | None = None
    ) -> tuple[Floats, Floats]:
        """The flows that feed these draws, and the pressure lost from where each ring is fed.

        `start` is an earlier answer's flows, and `shut` the places of pipes that are shut off.
        Raises `NotConvergedError` where no balance is found.
        """
        flow = self.tree.subtree_sum(draws)
        if start is not None:
            flow += self._round_loops(start[self._cuts])
        blocked = np.zeros(len(flow))
        if shut is not None:
            blocked[shut] = _SHUT_PA_PER_M3_S
        for _ in range(MOST_STEPS):
            magnitude = np.maximum(np.abs(flow), _TRICKLE_M3_S)
            lost, lost_with_more = loss(np.stack((magnitude, magnitude * (1 + SLOPE_STEP))))
            drop = self._along((lost / magnitude + blocked) * flow)
            unbalanced = drop[self._cuts] - drop[self._joins]
            if np.abs(unbalanced).max() < _BALANCED_PA + _BALANCED_SHARE * np.abs(drop).max():
                return flow, drop[:-1]
            slope = self._along((lost_with_more - lost) / (magnitude * SLOPE_STEP) + blocked + _LEAST_PA_PER_M3_S)
            flow = flow + self._round_loops(self._newton_step(slope, unbalanced))
        raise NotConvergedError(int(self.slots[self._cuts[np.abs(unbalanced).argmax()]]))

    def _newton_step(self, slope: Floats, unbalanced: Floats) -> Floats:
        """By loop, the further flow round it that would balance all, if losses were straight lines."""
        step = np.zeros(len(unbalanced))
        for rings in self._like_rings:
            mixed = slope[rings.cut_and_join]
            jacobian = slope[rings.cut_and_cut] + slope[rings.join_and_join] - mixed - mixed.transpose(0, 2, 1)
            try:
                step[rings.loops] = np.linalg.solve(jacobian, -unbalanced[rings.loops][..., None])[..., 0]
            except np.linalg.LinAlgError:
                raise NotConvergedError(int(self.slots[self._cuts[rings.loops[0, 0]]])) from None
        return step

    def _along(self, values: Floats) -> Floats:
        return np.append(self.tree.path_sum(values), 0.0)  # the spare last entry answers for -1

    def _round_loops(self, flow: Floats) -> Floats:
        """By place, what these flows round each loop add up to."""
        count = len(self.slots) + 1
        return self.tree.subtree_sum((totals(self._cuts + 1, flow, count) - totals(self._joins + 1, flow, count))[1:])
