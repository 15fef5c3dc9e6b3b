"""What a ring carries, and its size: one for all its pipes, as its flow may turn either way.

The ring as a whole draws the method's flow for all that it feeds, and its branches share that in
proportion to their own flows.
"""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats, Ints, totals
from ..hydraulics.pressures import Hydraulics
from ..hydraulics.ring_flows import Loss, RingSolver
from ..methods.protocol import Demand, largest_bore_m
from ..ordered.ordered_network import OrderedNetwork
from ..ordered.stock import PipeStock


class RingState(NamedTuple):
    flow_m3_s: Floats  # by slot, for the whole ordered; negative against the tree
    reserve_pa: Floats  # by slot: what the worst other case loses more
    fastest: Floats  # by ring, the highest velocity in any case, over its limit


class RingSizer:
    def __init__(self, ordered: OrderedNetwork, demand: Demand, stock: PipeStock) -> None:
        self._ordered, self._stock, self._tree_flow = ordered, stock, demand.flow_m3_s
        solver = self.solver = RingSolver(ordered)
        slots, parent, flow = solver.slots, ordered.tree.parent, demand.flow_m3_s
        arms = slots[solver.tree.parent < 0]
        entry = np.zeros(solver.count, dtype=np.intp)
        entry[ordered.ring[arms]] = parent[arms]
        whole = np.minimum(flow[entry], totals(ordered.ring[arms], flow[arms], solver.count))
        off = (ordered.ring < 0) & (parent >= 0)
        self._own = (totals(parent[off], flow[off], len(ordered)) + totals(entry, whole, len(ordered)))[slots]
        self._own = np.minimum(self._own, np.minimum(flow[slots], whole[solver.ring]))
        summed = totals(solver.ring, self._own, solver.count)
        self._whole = np.minimum(whole, summed)
        self._draws = self._own * (self._whole / np.maximum(summed, 1e-15))[solver.ring]
        self._summed = summed
        self.limit_m_s = self._limits(demand)
        self._is_free: Bools = ordered.is_pipe[slots] & ~ordered.is_locked[slots]
        self._last: Floats | None = None

    def _limits(self, demand: Demand) -> Floats:
        """The method's; under one that goes by tables, the velocity at which these let the ring's busiest pipe run."""
        slots, flow = self.solver.slots, self._tree_flow[self.solver.slots]
        bore_m = largest_bore_m(demand.requirements)[slots]
        is_busiest = (flow == self.solver.by_ring(flow * (bore_m > 0))[self.solver.ring]) & (bore_m > 0)
        implied = self.solver.by_ring(is_busiest * flow / (np.pi * np.maximum(bore_m, 1e-6) ** 2 / 4))
        stated = np.nan_to_num(demand.method_values.get("velocity_limit_m_s", np.zeros(len(self._ordered)))[slots])
        limit = np.where(stated > 0, stated, implied[self.solver.ring])
        return np.where(limit > 0, limit * (1 + 1e-9), np.inf)

    def levelled(self, size: Ints) -> Ints:
        """Each ring as wide as its widest free pipe, and so as the widest branch that it feeds."""
        slots, stock = self.solver.slots, self._stock
        size = stock.without_narrowing(self._ordered.tree, size)
        return self._as_wide(size, self.solver.by_ring(stock.width_m[size[slots]] * self._is_free))

    def _as_wide(self, size: Ints, width_m: Floats) -> Ints:
        least = np.zeros(len(size))
        least[self.solver.slots] = width_m[self.solver.ring]
        return self._stock.without_narrowing(self._ordered.tree, np.maximum(size, self._stock.as_wide(least)))

    def stepped(self, size: Ints, which: Bools) -> Ints:
        """These rings one size up."""
        slots = self.solver.slots
        can_grow = (size[slots] < self._stock.last[slots]) & which[self.solver.ring]
        onward = np.where(can_grow, self._stock.width_m[size[slots] + can_grow], np.inf)
        return self._as_wide(size, np.nan_to_num(-self.solver.by_ring(-onward), posinf=0))

    def within_velocity(self, hydraulics: Hydraulics, size: Ints) -> tuple[Ints, RingState]:
        size = self.levelled(size)
        while True:
            state = self.solve(hydraulics, size)
            if np.array_equal(raised := self.stepped(size, state.fastest > 1), size):
                return size, state
            size = raised

    def solve(self, hydraulics: Hydraulics, size: Ints) -> RingState:
        ordered, solver, slots = self._ordered, self.solver, self.solver.slots
        loss = hydraulics.by_flow(slots, size[slots])
        flow, drop = solver.solve(self._draws, loss, self._last)
        self._last = flow
        busiest, extra = self._at_own_peak(loss, flow, drop)
        for shut in self._sections() if ordered.settings.ring_shut else ():
            other_flow, other_drop = solver.solve(self._draws, loss, flow, shut)
            busiest, extra = np.maximum(busiest, np.abs(other_flow)), np.maximum(extra, other_drop - drop)
        area = np.pi * np.maximum(self._stock.bore_m[size[slots]], 1e-6) ** 2 / 4
        flows, added = self._tree_flow.copy(), np.zeros(len(ordered))
        flows[slots] = np.where(np.abs(flow) > 1e-12, flow, 0.0)
        added[slots] = extra - np.append(extra, 0)[solver.tree.parent]
        return RingState(
            flows, ordered.tree.path_sum(added), solver.by_ring(self._is_free * busiest / area / self.limit_m_s)
        )

    def _at_own_peak(self, loss: Loss, flow: Floats, drop: Floats) -> tuple[Floats, Floats]:
        """Each ring's worst-placed branch draws its own whole flow, and the others share the rest."""
        solver, ring = self.solver, self.solver.ring
        placed = np.where(self._own > 0, np.round(drop, 1) + self._own, -np.inf)
        worst = np.flatnonzero((placed == solver.by_ring(placed)[ring]) & (self._own > 0))
        worst = worst[np.unique(ring[worst], return_index=True)[1]]
        taken = totals(ring[worst], self._own[worst], solver.count)
        draws = self._own * ((self._whole - taken) / np.maximum(self._summed - taken, 1e-15))[ring]
        draws[worst] = self._own[worst]
        other_flow, other_drop = solver.solve(draws, loss, flow)
        more = totals(ring[worst], np.maximum(other_drop - drop, 0)[worst], solver.count)
        return np.maximum(np.abs(flow), np.abs(other_flow)), more[ring]

    def _sections(self) -> list[Ints]:
        """The pipes to shut in each case: one section of every ring at a time."""
        slots = self.solver.slots
        heads = np.flatnonzero(self._ordered.flow_changes[slots] & self._ordered.is_pipe[slots])
        ring = self.solver.ring[heads]
        turn = np.arange(len(heads)) - np.searchsorted(ring, ring)
        return [heads[turn == number] for number in range(int(turn.max()) + 1)]
