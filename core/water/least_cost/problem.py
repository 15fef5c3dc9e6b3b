"""From a network to the choices that are worth weighing.

A run's *budget* is minus what the pipes have lost on the way to it. What lies beyond it *needs* a budget: the most,
over its taps, of the loss still to come less what that tap could spare if pipes lost nothing.
"""

from dataclasses import dataclass

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ..hydraulics.runs import Runs
from ..hydraulics.supply import SupplyPressure
from ..ordered.stock import BORE_TOLERANCE_M

FAR_PA = 5e7
STEPS_PER_PA = 1 << 13  # pressures are whole steps, so that their sums are exact in any order
_FEW_RUNS = 16  # so many are offered every size
_STEPS_UP, _NEXT_TO_NOTHING_PA = 4, 50.0  # any more are offered sizes up to so far above the ordinary, or to this loss


@dataclass(frozen=True)
class Problem:
    """Runs are in order of depth, and options in order of run. Costs are above each run's cheapest."""

    runs: Ints  # as numbered in the network
    parent: Ints  # -1 where pressure starts afresh
    depth: Ints
    starts_afresh: Bools  # it may be wider than its parent
    in_line: Bools
    # The budgets that a run can have, at its start and at its end. A need below the lower is as good as met.
    start_window: tuple[Floats, Floats]
    end_window: tuple[Floats, Floats]
    owner: Ints  # by option, from here on
    size: Ints
    bore_m: Floats
    widest_m: Floats  # of itself and all beyond
    cost: Floats
    loss_pa: Floats  # a row without a reducer at its start, and a row with one
    # The same, but that a run's last option has the best figures of all the sizes that were left out.
    hopeful_cost: Floats
    hopeful_loss_pa: Floats
    least_total: float  # of the whole network, with every run at its cheapest


def pose(
    runs: Runs,
    supply: SupplyPressure,
    method_size: Ints,
    ordinary: Ints,
    wanted_pa: Floats,
    per_m: Floats,
    metres: Floats,
) -> Problem | None:
    """`floor` and `ordinary` are by run, and `wanted_pa` and `metres` by slot. None where the floor is cheapest."""
    stock, every, ordered = runs.stock, np.arange(len(method_size)), runs.hydraulics.ordered
    metres, in_line = runs.summed(metres), runs.hydraulics.fittings.in_line[runs.head]
    stage = supply.stage[runs.head]
    parent = np.where(stage == stage[runs.tree.parent], runs.tree.parent, -1)
    # A pipe bears the reducer to a wider one that carries on from it.
    onward_m = np.zeros(len(method_size))
    onward_m[runs.tree.parent[in_line]] = stock.bore_m[method_size[in_line]]
    sign = np.where(runs.hydraulics.flow_m3_s[runs.head] < 0, -1.0, 1.0)

    def loss(which: Ints, size: Ints) -> Floats:
        reducers = np.outer((0.0, 1.0), in_line[which]) + (stock.bore_m[size] < onward_m[which] - BORE_TOLERANCE_M)
        return _in_steps(np.broadcast_to(runs.loss(which, size, reducers), reducers.shape) * sign[which])

    least_pa, most_pa = loss(every, stock.last)[0], loss(every, method_size)[1]
    limit_pa = np.full(len(method_size), FAR_PA)
    for reducer in (reducer for reducer in ordered.with_role("reducer") if reducer.stated.setting_pa):
        limit_pa[runs.run_of[reducer.slot]] = (reducer.stated.setting_pa or 0) - supply.lossless_pa[reducer.slot]
    need_pa = _in_steps((wanted_pa - supply.lossless_pa)[runs.tail])
    windows, is_tight = _windows(parent, least_pa, most_pa, need_pa, _in_steps(limit_pa))

    cheapest = _cheapest_from(per_m, stock.shelf)
    is_open = is_tight | ((cheapest[method_size] > method_size) & (metres > 0))
    is_open = runs.tree.subtree_sum(is_open.astype(np.float64)) > 0
    if not is_open.any():
        return None
    is_few = is_open.sum() <= _FEW_RUNS
    top = np.where(is_tight, stock.last if is_few else np.minimum(ordinary + _STEPS_UP, stock.last), method_size)
    owner, size = _spans(method_size, top)
    if not is_few:
        is_ample = np.abs(loss(owner, size)[1]) < _NEXT_TO_NOTHING_PA
        np.minimum.at(top, owner[is_ample], size[is_ample])
    top = stock.without_narrowing(
        runs.tree, np.maximum(np.maximum(top, ordinary), np.where(metres > 0, cheapest[method_size], 0))
    )

    depth = _depths(parent)
    order = np.flatnonzero(is_open)
    order = order[np.argsort(depth[order], kind="stable")]
    place = np.full(len(method_size) + 1, -1)
    place[order] = np.arange(len(order))
    owner, size, widest_m = _options(runs, order, method_size, ordinary, top)
    run, finite = order[owner], np.where(np.isfinite(per_m), per_m, 1e30)
    least = finite[cheapest[method_size]] * metres
    cost, loss_pa, is_top = finite[size] * metres[run] - least[run], loss(run, size), size == top[run]
    is_cut = is_top & (size < stock.last[run]) & is_tight[run]
    return Problem(
        runs=order,
        parent=place[parent[order]],
        depth=depth[order],
        starts_afresh=(stock.stage != stock.stage[runs.tree.parent])[order],
        in_line=in_line[order],
        start_window=(windows[0][order], windows[1][order]),
        end_window=(windows[2][order], windows[3][order]),
        owner=owner,
        size=size,
        bore_m=stock.bore_m[size],
        widest_m=widest_m,
        cost=cost,
        loss_pa=loss_pa,
        hopeful_cost=np.where(is_cut, finite[cheapest[size]] * metres[run] - least[run], cost),
        hopeful_loss_pa=np.where(is_cut, least_pa[run], loss_pa),
        least_total=float(least.sum()),
    )


def _in_steps(pressure_pa: Floats) -> Floats:
    return np.asarray(np.rint(np.clip(pressure_pa, -FAR_PA, FAR_PA) * STEPS_PER_PA) / STEPS_PER_PA)


def _cheapest_from(per_m: Floats, shelf: Floats) -> Ints:
    """By size, the cheapest that is on its shelf and no smaller."""
    cheapest = np.arange(len(per_m))
    for size in reversed(range(len(per_m) - 1)):
        if shelf[size] == shelf[size + 1] and per_m[cheapest[size + 1]] < per_m[size]:
            cheapest[size] = cheapest[size + 1]
    return cheapest


def _windows(
    parent: Ints, least_pa: Floats, most_pa: Floats, need_pa: Floats, limit_pa: Floats
) -> tuple[Floats, Bools]:
    """The lowest and the highest budget at each run's start, then at its end; and whether its size can matter."""
    parents, least, most, limit = (column.tolist() for column in (parent, least_pa, most_pa, limit_pa))
    at_best, at_worst = [*need_pa.tolist(), 0.0], [*need_pa.tolist(), 0.0]  # the spare last entry takes -1
    for run in reversed(range(len(parents))):
        above = parents[run]
        at_best[above] = max(at_best[above], at_best[run] + least[run])
        at_worst[above] = max(at_worst[above], at_worst[run] + most[run])
    low, high = [0.0] * (len(parents) + 1), [0.0] * (len(parents) + 1)
    for run, above in enumerate(parents):
        low[run] = max(min(low[above] - most[run], limit[run]), at_best[run])
        high[run] = min(high[above] - least[run], limit[run])
    lows, highs, worst = np.array(low), np.array(high), np.array(at_worst[:-1])
    is_tight = worst > np.minimum(lows[parent] - most_pa, limit_pa)
    return np.array([lows[parent], highs[parent], lows[:-1], highs[:-1]]), is_tight


def _depths(parent: Ints) -> Ints:
    depth = [0] * len(parent) + [-1]
    for run, above in enumerate(parent.tolist()):
        depth[run] = depth[above] + 1
    return np.array(depth[:-1])


def _spans(first: Ints, last: Ints) -> tuple[Ints, Ints]:
    """Each whole number of each span, with the place of its span."""
    counts = last - first + 1
    owner = np.repeat(np.arange(len(first)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts - first)[owner]


def _options(runs: Runs, order: Ints, method_size: Ints, ordinary: Ints, top: Ints) -> tuple[Ints, Ints, Floats]:
    """A run that cannot grow may feed a wider one, which all upstream must then match. It has an option for each."""
    stock, tree = runs.stock, runs.tree
    owner, size = _spans(method_size[order], top[order])
    parts = [(owner, size, stock.width_m[size])]
    # One that is merely at the end of its catalogue is passed no further than the ordinary sizes pass it.
    beyond_m = np.where(stock.first == stock.last, stock.widest_beyond(tree, top), stock.widest_beyond(tree, ordinary))
    beyond_m, own_m = beyond_m[order], stock.width_m[top[order]]
    is_passed = (beyond_m > own_m + BORE_TOLERANCE_M) & (runs.hydraulics.ordered.ring[runs.head[order]] < 0)
    for width_m in np.unique(stock.width_m[size]).tolist() if is_passed.any() else ():
        which = np.flatnonzero(is_passed & (own_m < width_m) & (width_m < beyond_m + BORE_TOLERANCE_M))
        parts.append((which, top[order[which]], np.full(len(which), width_m)))
    owner, size, widest_m = (np.concatenate(column) for column in zip(*parts, strict=True))
    by_run = np.argsort(owner, kind="stable")
    return owner[by_run], size[by_run], widest_m[by_run]
