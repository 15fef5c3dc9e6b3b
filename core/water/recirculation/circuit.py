"""One heater's circulating pipes, as one forest: the hot pipes from the heater out, then the returns from it back.

Each branch is a path in both, so flows are sums over subtrees and a branch's losses are two sums along paths.
"""

from collections.abc import Callable

import numpy as np

from ...base.arrays import Bools, Floats, Ints, totals
from ...base.data_tables import rule
from ...base.tree import Tree
from ..hydraulics.ring_flows import MOST_STEPS, NotConvergedError

_MOST_ROUNDS = 50_000
_TRICKLE_M3_S = 1e-10


def heat_j_m3_k() -> float:
    return rule("return-pipes", "heat_j_l_k") * 1000


class Circuit:
    """Arrays are by place in the forest, but for those by branch."""

    def __init__(self, supply: Tree, returns: Tree, supply_ends: Ints, return_ends: Ints) -> None:
        self.first_return = len(supply)
        self.tree = Tree.from_parents(
            np.concatenate((supply.parent, np.where(returns.parent < 0, -1, returns.parent + len(supply))))
        )
        self.ends = (supply_ends, return_ends + len(supply))
        self.is_return: Bools = np.arange(len(self.tree)) >= len(supply)
        count = len(supply_ends)
        self.branches_through = np.round(self.flows(np.ones(count)))
        # For a pipe that serves one branch alone, that branch; else -1.
        numbers = np.round(self.flows(np.arange(count, dtype=np.float64))).astype(np.intp)
        self.own: Ints = np.where(self.branches_through == 1, numbers, -1)

    def flows(self, by_branch: Floats) -> Floats:
        return self.tree.subtree_sum(totals(np.concatenate(self.ends), np.tile(by_branch, 2), len(self.tree)))

    def round_each(self, values: Floats) -> Floats:
        """By branch, the sum from the heater out and back."""
        summed = self.tree.path_sum(values)
        return np.asarray(summed[self.ends[0]] + summed[self.ends[1]])

    def least_flows(self, loss_w: Floats, drop_k: float, floor_m3_s: Floats) -> Floats:
        """By branch, such that the water of each comes back `drop_k` cooler, and so mixes at one temperature.

        Each round scales a branch's flow by its drop over the one allowed. That keeps their sum at
        Q = q / (ρ c ΔT), and converges as the drops are the gradient of a concave function.
        """
        carried = loss_w / (heat_j_m3_k() * drop_k)
        flow = np.maximum(
            np.full(len(floor_m3_s), carried.sum() / len(floor_m3_s)), np.maximum(floor_m3_s, _TRICKLE_M3_S)
        )
        for _ in range(_MOST_ROUNDS):
            before = flow
            flow = np.maximum(flow * self.round_each(carried / np.maximum(self.flows(flow), _TRICKLE_M3_S)), floor_m3_s)
            if np.abs(flow - before).max() <= 1e-9 * flow.sum():
                return np.asarray(flow)
        raise NotConvergedError(-1)

    def temperatures(
        self, by_branch: Floats, hot_c: float, cooled: Callable[[int, float, float], float]
    ) -> tuple[Floats, Floats]:
        """Where each pipe's water enters and leaves. `cooled` takes a pipe, its flow and its inlet's temperature."""
        flow, parent = np.maximum(self.flows(by_branch), _TRICKLE_M3_S).tolist(), self.tree.parent.tolist()
        inlet, outlet = [hot_c] * len(flow), [hot_c] * len(flow)
        for place in range(1, self.first_return):
            inlet[place] = outlet[parent[place]]
            outlet[place] = cooled(place, flow[place], inlet[place])
        shares = np.maximum(by_branch, _TRICKLE_M3_S)
        heat, mass = (
            totals(self.ends[1], shares * each, len(flow)).tolist() for each in (np.array(outlet)[self.ends[0]], 1)
        )
        for place in reversed(range(self.first_return, len(flow))):
            inlet[place] = heat[place] / mass[place] if mass[place] else hot_c
            outlet[place] = cooled(place, flow[place], inlet[place])
            if parent[place] >= 0:
                heat[parent[place]] += mass[place] * outlet[place]
                mass[parent[place]] += mass[place]
        return np.array(inlet), np.array(outlet)

    def unbalanced(
        self, start: Floats, loss: Callable[[Floats], Floats], pump: Callable[[float], float] | None
    ) -> Floats:
        """By branch, with every valve open: on the pump's curve, or else at the same whole flow."""
        count, flow, whole = len(start), start.copy(), start.sum()
        shared = [
            self.tree.meeting(np.repeat(end, count), np.tile(end, count)).reshape(count, count) for end in self.ends
        ]
        for _ in range(MOST_STEPS):
            flows = self.flows(flow)
            size = np.maximum(np.abs(flows), _TRICKLE_M3_S)
            lost, more = loss(np.stack((size, size * 1.001)))
            heads, slope = (
                self.round_each(lost * flows / size),
                np.append(self.tree.path_sum((more - lost) / size * 1000), 0),
            )
            jacobian = slope[shared[0]] + slope[shared[1]] + np.eye(count)
            if pump is None:
                even, push = np.linalg.solve(jacobian, np.column_stack((np.ones(count), heads))).T
                step = even * (push.sum() + whole - flow.sum()) / even.sum() - push
            else:
                head = pump(flow.sum())
                step = np.linalg.solve(jacobian + (head - pump(flow.sum() * 1.001)) / flow.sum() * 1000, head - heads)
            flow = flow + step
            if np.abs(step).max() <= 1e-7 * whole:
                return np.asarray(flow)
        raise NotConvergedError(-1)
