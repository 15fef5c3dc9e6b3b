"""The shape of one heater's circuit, and the flows and temperatures that follow from it.

The circuit is one forest: the hot pipes from the heater out, then the returns from it back. A *place* is a link's
number in that forest. Each branch is a path in both parts, so flows are sums over subtrees and a branch's losses
are two sums along paths.
"""

from collections.abc import Callable

import numpy as np

from ...base.arrays import Bools, Floats, Ints, totals
from ...base.data_tables import rule
from ...base.tree import Tree
from ...base.units import LITRES_PER_M3
from ..hydraulics.pressures import LossAtFlow
from ..hydraulics.ring_flows import MOST_STEPS, SLOPE_STEP, NotConvergedError

_MOST_ROUNDS = 50_000
_TRICKLE_M3_S = 1e-10
# A search ends when no branch's flow changes by more than this share of the whole.
_LEAST_FLOWS_SETTLED = 1e-9
_UNBALANCED_SETTLED = 1e-7


def heat_j_m3_k() -> float:
    """The heat that a cubic metre of water gives off as it cools by one kelvin."""
    return rule("return-pipes", "heat_j_l_k") * LITRES_PER_M3


class CircuitForest:
    """The hot pipes and the returns of one circuit. Arrays are by place, unless they are said to be by branch."""

    tree: Tree
    first_return: int  # a return's place is its slot among the returns plus this
    is_return: Bools
    supply_ends: Ints  # by branch, the place at which its water leaves the hot pipes
    return_ends: Ints  # by branch, the place at which it enters the returns
    branches_through: Floats  # how many
    own_branch: Ints  # for a pipe that serves one branch alone, that branch; else -1

    def __init__(self, supply: Tree, returns: Tree, supply_ends: Ints, return_ends: Ints) -> None:
        self.first_return = len(supply)
        return_parents = np.where(returns.parent < 0, -1, returns.parent + self.first_return)
        self.tree = Tree.from_parents(np.concatenate((supply.parent, return_parents)))
        self.is_return = np.arange(len(self.tree)) >= self.first_return
        self.supply_ends = supply_ends
        self.return_ends = return_ends + self.first_return
        self.branches_through = np.round(self.flows(np.ones(self.branch_count)))
        summed_numbers = np.round(self.flows(np.arange(self.branch_count, dtype=np.float64))).astype(np.intp)
        self.own_branch = np.where(self.branches_through == 1, summed_numbers, -1)

    @property
    def branch_count(self) -> int:
        """The number of ways round the circuit."""
        return len(self.supply_ends)

    def flows(self, by_branch: Floats) -> Floats:
        """The flow in each pipe, from that in each branch."""
        ends = np.concatenate((self.supply_ends, self.return_ends))
        return self.tree.subtree_sum(totals(ends, np.tile(by_branch, 2), len(self.tree)))

    def out_and_back(self, values: Floats) -> Floats:
        """By branch, the sum of these values from the heater out and back."""
        summed = self.tree.path_sum(values)
        return np.asarray(summed[self.supply_ends] + summed[self.return_ends])

    def least_flows(self, loss_w: Floats, drop_k: float, at_least_m3_s: Floats) -> Floats:
        """By branch, such that the water of each comes back `drop_k` cooler, and so mixes at one temperature.

        Each round scales a branch's flow by its drop over the one allowed. That keeps their sum at
        Q = q / (ρ c ΔT), and converges as the drops are the gradient of a concave function.
        """
        carried = loss_w / (heat_j_m3_k() * drop_k)
        even_share = carried.sum() / self.branch_count
        flow = np.maximum(even_share, np.maximum(at_least_m3_s, _TRICKLE_M3_S))
        for _ in range(_MOST_ROUNDS):
            before = flow
            drop_over_allowed = self.out_and_back(carried / np.maximum(self.flows(flow), _TRICKLE_M3_S))
            flow = np.maximum(flow * drop_over_allowed, at_least_m3_s)
            if np.abs(flow - before).max() <= _LEAST_FLOWS_SETTLED * flow.sum():
                return np.asarray(flow)
        raise NotConvergedError(-1)

    def temperatures(
        self, by_branch: Floats, hot_c: float, cooled: Callable[[int, float, float], float]
    ) -> tuple[Floats, Floats]:
        """Where each pipe's water enters and leaves. `cooled` takes a place, its flow and its inlet's temperature."""
        # Each pipe depends on the one before, so these loops go over lists.
        flow = np.maximum(self.flows(by_branch), _TRICKLE_M3_S).tolist()
        parent = self.tree.parent.tolist()
        inlet = [hot_c] * len(flow)
        outlet = [hot_c] * len(flow)
        for place in range(1, self.first_return):
            inlet[place] = outlet[parent[place]]
            outlet[place] = cooled(place, flow[place], inlet[place])

        # Where returns meet, their temperatures mix in proportion to their flows.
        shares = np.maximum(by_branch, _TRICKLE_M3_S)
        inflow = totals(self.return_ends, shares, len(flow)).tolist()
        inflow_times_c = totals(self.return_ends, shares * np.array(outlet)[self.supply_ends], len(flow)).tolist()
        for place in reversed(range(self.first_return, len(flow))):
            inlet[place] = inflow_times_c[place] / inflow[place] if inflow[place] else hot_c
            outlet[place] = cooled(place, flow[place], inlet[place])
            if parent[place] >= 0:
                inflow_times_c[parent[place]] += inflow[place] * outlet[place]
                inflow[parent[place]] += inflow[place]
        return np.array(inlet), np.array(outlet)

    def unbalanced(self, start: Floats, loss: LossAtFlow, pump: Callable[[float], float] | None) -> Floats:
        """By branch, the flows with every valve open, by Newton's method from the flows `start`.

        `pump` gives the head at a whole flow. Without one, the whole flow stays that of `start`.
        """
        count = self.branch_count
        whole = start.sum()
        # For each two branches, the last pipe that they share on the way out, and on the way back.
        shared_out, shared_back = (
            self.tree.meeting(np.repeat(ends, count), np.tile(ends, count)).reshape(count, count)
            for ends in (self.supply_ends, self.return_ends)
        )
        flow = start
        for _ in range(MOST_STEPS):
            in_pipes = self.flows(flow)
            magnitude = np.maximum(np.abs(in_pipes), _TRICKLE_M3_S)
            lost, lost_with_more = loss(np.stack((magnitude, magnitude * (1 + SLOPE_STEP))))
            heads = self.out_and_back(lost * in_pipes / magnitude)
            slope = np.append(self.tree.path_sum((lost_with_more - lost) / magnitude / SLOPE_STEP), 0)
            jacobian = slope[shared_out] + slope[shared_back] + np.eye(count)
            if pump is None:
                per_pa, from_heads = np.linalg.solve(jacobian, np.column_stack((np.ones(count), heads))).T
                step = per_pa * (from_heads.sum() + whole - flow.sum()) / per_pa.sum() - from_heads
            else:
                head = pump(flow.sum())
                pump_slope = (head - pump(flow.sum() * (1 + SLOPE_STEP))) / flow.sum() / SLOPE_STEP
                step = np.linalg.solve(jacobian + pump_slope, head - heads)
            flow = flow + step
            if np.abs(step).max() <= _UNBALANCED_SETTLED * whole:
                return np.asarray(flow)
        raise NotConvergedError(-1)
