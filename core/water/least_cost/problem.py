"""From a network to the choices that are worth weighing.

A run's *budget* is minus what the pipes have lost on the way to it. What lies beyond it *needs* a budget: the most,
over its taps, of the loss still to come less what that tap could spare if pipes lost nothing. A run is *tight* where
its size can decide whether a tap has its pressure. An *option* is one size that a run may take.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ..hydraulics.runs import Runs
from ..hydraulics.supply import SupplyPressure
from ..ordered.stock import BORE_TOLERANCE_M
from .objective import Objective

FAR_PA = 5e7  # more than any pressure
STEPS_PER_PA = 1 << 13  # pressures are whole steps, so that their sums are exact in any order
# So few runs are offered every size. More are offered sizes up to so many above the ordinary one, or up to the
# first that loses next to nothing.
_FEW_RUNS = 16
_STEPS_UP = 4
_NEXT_TO_NOTHING_PA = 50.0


class BudgetRange(NamedTuple):
    """By run, the lowest and the highest budget that it can have. A need below the lowest is as good as met."""

    low_pa: Floats
    high_pa: Floats

    def among(self, runs: Ints) -> "BudgetRange":
        """The ranges of these runs alone."""
        return BudgetRange(self.low_pa[runs], self.high_pa[runs])


@dataclass(frozen=True, eq=False, repr=False)
class Problem:
    """The runs whose size is still open, in order of depth, and their options, in order of run."""

    # By run.
    runs: Ints  # its number among all the network's runs
    parent: Ints  # -1 where pressure starts afresh
    depth: Ints
    starts_afresh: Bools  # it may be wider than its parent
    in_line: Bools
    at_start: BudgetRange
    at_end: BudgetRange
    # By option.
    owner: Ints  # its run
    size: Ints
    bore_m: Floats
    widest_m: Floats  # of itself and all beyond
    cost: Floats  # above its run's cheapest
    reducer_cost: Floats  # of the reducer at its start, where it has one
    loss_pa: Floats  # a row without a reducer at its start, and a row with one
    # The same, but that a run's last option has the least cost and loss of all the sizes that were left out.
    hopeful_cost: Floats
    hopeful_reducer_cost: Floats
    hopeful_loss_pa: Floats

    least_total: float  # of the whole network, with every run at its cheapest


class _RunLosses:
    """What runs lose at any size, in whole steps: a row without a reducer at their start, and a row with one."""

    def __init__(self, runs: Runs, least_size: Ints) -> None:
        self._runs = runs
        self.in_line = runs.hydraulics.fittings.in_line[runs.head]
        # A pipe bears the reducer to a wider one that carries on from it.
        self._onward_m = np.zeros(len(least_size))
        self._onward_m[runs.tree.parent[self.in_line]] = runs.stock.bore_m[least_size[self.in_line]]
        self._sign = np.where(runs.hydraulics.flow_m3_s[runs.head] < 0, -1.0, 1.0)

    def at(self, which: Ints, size: Ints) -> Floats:
        at_end = self._runs.stock.bore_m[size] < self._onward_m[which] - BORE_TOLERANCE_M
        reducers = np.outer((0.0, 1.0), self.in_line[which]) + at_end
        return _in_steps(np.broadcast_to(self._runs.loss(which, size, reducers), reducers.shape) * self._sign[which])


def pose(
    runs: Runs,
    supply: SupplyPressure,
    least_size: Ints,
    ordinary: Ints,
    wanted_pa: Floats,
    objective: Objective,
) -> Problem | None:
    """The problem of giving `wanted_pa` at the least cost, or None where the least sizes are plainly the cheapest.

    `least_size` and `ordinary` are by run, and `wanted_pa` by slot.
    """
    stock = runs.stock
    stage = supply.stage[runs.head]
    parent = np.where(stage == stage[runs.tree.parent], runs.tree.parent, -1)
    losses = _RunLosses(runs, least_size)
    every_run = np.arange(len(least_size))
    least_loss_pa, _ = losses.at(every_run, stock.last)
    _, most_loss_pa = losses.at(every_run, least_size)
    need_pa = _in_steps((wanted_pa - supply.lossless_pa)[runs.tail])
    at_start, at_end, is_tight = _budgets(parent, least_loss_pa, most_loss_pa, need_pa, _reducer_limits(runs, supply))

    run_cost = objective.by_run(runs)
    cheapest = _cheapest_from(run_cost, stock.shelf)
    cheapest_size = np.minimum(cheapest[every_run, least_size], stock.last)
    least_cost = run_cost[every_run, cheapest_size]
    may_reduce = objective.may_reduce[runs.head] & (parent >= 0)
    is_open = is_tight | (cheapest_size > least_size) | may_reduce
    is_open = runs.tree.feeds(is_open)
    if not is_open.any():
        return None
    if is_open.sum() <= _FEW_RUNS:
        top = np.where(is_tight, stock.last, least_size)
    else:
        top = np.where(is_tight, np.minimum(ordinary + _STEPS_UP, stock.last), least_size)
        _stop_at_ample_sizes(losses, least_size, top)
    top = np.maximum(np.maximum(top, ordinary), cheapest_size)
    top = stock.without_narrowing(runs.tree, top)
    if may_reduce.any():
        _reach_past_reducers(runs, top, may_reduce, run_cost <= least_cost[:, None] + objective.reducer.max())

    depth = _depths(parent)
    order = np.flatnonzero(is_open)
    order = order[np.argsort(depth[order], kind="stable")]
    place = np.full(len(least_size) + 1, -1)
    place[order] = np.arange(len(order))
    owner, size, widest_m = _options(runs, order, least_size, ordinary, top)
    run = order[owner]
    cost = run_cost[run, size] - least_cost[run]
    reducer_cost = objective.reducer[size] * may_reduce[run]
    loss_pa = losses.at(run, size)
    stands_for_larger = (size == top[run]) & (size < stock.last[run]) & is_tight[run]
    return Problem(
        runs=order,
        parent=place[parent[order]],
        depth=depth[order],
        starts_afresh=(stock.stage != stock.stage[runs.tree.parent])[order],
        in_line=losses.in_line[order],
        at_start=at_start.among(order),
        at_end=at_end.among(order),
        owner=owner,
        size=size,
        bore_m=stock.bore_m[size],
        widest_m=widest_m,
        cost=cost,
        reducer_cost=reducer_cost,
        loss_pa=loss_pa,
        hopeful_cost=np.where(stands_for_larger, run_cost[run, cheapest[run, size]] - least_cost[run], cost),
        hopeful_reducer_cost=np.where(stands_for_larger, 0.0, reducer_cost),
        hopeful_loss_pa=np.where(stands_for_larger, least_loss_pa[run], loss_pa),
        least_total=float(least_cost.sum()),
    )


def _in_steps(pressure_pa: Floats) -> Floats:
    return np.asarray(np.rint(np.clip(pressure_pa, -FAR_PA, FAR_PA) * STEPS_PER_PA) / STEPS_PER_PA)


def _reducer_limits(runs: Runs, supply: SupplyPressure) -> Floats:
    """By run, the highest budget that a pressure reducer at its end lets through."""
    limit_pa = np.full(len(runs.head), FAR_PA)
    for reducer in runs.hydraulics.ordered.with_role("reducer"):
        if reducer.stated.setting_pa:
            limit_pa[runs.run_of[reducer.slot]] = reducer.stated.setting_pa - supply.lossless_pa[reducer.slot]
    return _in_steps(limit_pa)


def _stop_at_ample_sizes(losses: _RunLosses, least_size: Ints, top: Ints) -> None:
    """Lower each run's `top` size to the first that loses next to nothing."""
    run, size = _spans(least_size, top)
    _, with_reducer_pa = losses.at(run, size)
    is_ample = np.abs(with_reducer_pa) < _NEXT_TO_NOTHING_PA
    np.minimum.at(top, run[is_ample], size[is_ample])


def _cheapest_from(run_cost: Floats, shelf: Floats) -> Ints:
    """By run and by size, the run's cheapest size that is on the same shelf and no smaller."""
    cheapest = np.tile(np.arange(len(shelf)), (len(run_cost), 1))
    least = run_cost[:, -1]
    for size in reversed(range(len(shelf) - 1)):
        has_cheaper = (least < run_cost[:, size]) & (shelf[size] == shelf[size + 1])
        cheapest[has_cheaper, size] = cheapest[has_cheaper, size + 1]
        least = np.where(has_cheaper, least, run_cost[:, size])
    return cheapest


def _reach_past_reducers(runs: Runs, top: Ints, may_reduce: Bools, is_worth: Bools) -> None:
    """Raise each run's `top` size to that of the run before, as far as that may cost less than a reducer.

    `is_worth` tells that by run and by size.
    """
    stock = runs.stock
    for run in np.flatnonzero(may_reduce).tolist():
        widest_m = stock.bore_m[top[runs.tree.parent[run]]] + BORE_TOLERANCE_M
        for size in range(top[run] + 1, stock.last[run] + 1):
            if is_worth[run, size] and stock.bore_m[size] <= widest_m:
                top[run] = size


def _budgets(
    parent: Ints, least_loss_pa: Floats, most_loss_pa: Floats, need_pa: Floats, limit_pa: Floats
) -> tuple[BudgetRange, BudgetRange, Bools]:
    """The range of each run's budget at its start and at its end, and whether the run is tight."""
    # Each run depends on the one before, so these loops go over lists. The spare last entries take parent -1.
    parents, least, most, limit = (column.tolist() for column in (parent, least_loss_pa, most_loss_pa, limit_pa))
    need_at_best = [*need_pa.tolist(), 0.0]
    need_at_worst = need_at_best.copy()
    for run in reversed(range(len(parents))):
        above = parents[run]
        need_at_best[above] = max(need_at_best[above], need_at_best[run] + least[run])
        need_at_worst[above] = max(need_at_worst[above], need_at_worst[run] + most[run])
    low = [0.0] * (len(parents) + 1)
    high = low.copy()
    for run, above in enumerate(parents):
        low[run] = max(min(low[above] - most[run], limit[run]), need_at_best[run])
        high[run] = min(high[above] - least[run], limit[run])
    at_end = BudgetRange(np.array(low), np.array(high))
    at_start = at_end.among(parent)
    is_tight = np.array(need_at_worst[:-1]) > np.minimum(at_start.low_pa - most_loss_pa, limit_pa)
    return at_start, at_end.among(np.arange(len(parent))), is_tight


def _depths(parent: Ints) -> Ints:
    depth = [0] * len(parent) + [-1]  # the spare last entry answers for parent -1
    for run, above in enumerate(parent.tolist()):
        depth[run] = depth[above] + 1
    return np.array(depth[:-1])


def _spans(first: Ints, last: Ints) -> tuple[Ints, Ints]:
    """Every whole number from each `first` to its `last`: the place of its span, and the number."""
    counts = last - first + 1
    owner = np.repeat(np.arange(len(first)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts - first)[owner]


def _options(runs: Runs, order: Ints, least_size: Ints, ordinary: Ints, top: Ints) -> tuple[Ints, Ints, Floats]:
    """The owner, the size and the widest pipe of each option of the runs in `order`.

    A run that cannot grow may feed a wider one, which all upstream must then match. It has an option for each width.
    """
    stock, tree = runs.stock, runs.tree
    owner, size = _spans(least_size[order], top[order])
    parts = [(owner, size, stock.width_m[size])]
    # One that is merely at the end of its catalogue is passed no further than the ordinary sizes pass it.
    is_fixed = stock.first == stock.last
    beyond_m = np.where(is_fixed, stock.widest_beyond(tree, top), stock.widest_beyond(tree, ordinary))[order]
    own_m = stock.width_m[top[order]]
    is_passed = (beyond_m > own_m + BORE_TOLERANCE_M) & (runs.hydraulics.ordered.ring[runs.head[order]] < 0)
    if is_passed.any():
        for width_m in np.unique(stock.width_m[size]).tolist():
            which = np.flatnonzero(is_passed & (own_m < width_m) & (width_m < beyond_m + BORE_TOLERANCE_M))
            parts.append((which, top[order[which]], np.full(len(which), width_m)))
    owner, size, widest_m = (np.concatenate(column) for column in zip(*parts, strict=True))
    by_run = np.argsort(owner, kind="stable")
    return owner[by_run], size[by_run], widest_m[by_run]
