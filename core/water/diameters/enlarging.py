"""Enlarge pipes until each tap that can have its pressure has it.

Sizes change a run at a time. Among the runs that feed a short tap, those whose next size wins the most
pressure for the pipe that it adds go first. Steps that later ones made needless are then given back.
"""

import numpy as np

from ...base.arrays import Floats, Ints, totals
from ..hydraulics.pressures import FlowState, Hydraulics
from ..hydraulics.runs import Runs
from ..hydraulics.supply import SupplyPressure
from ..ordered.stock import BORE_TOLERANCE_M, PipeStock

PRESSURE_TOLERANCE_PA = 0.01
_ALIKE = 1.4  # steps whose worth is within about this ratio are taken together, so their order cannot matter
_MOST_TRIMS = 4
_FAR_PA = 1e12  # more than any pressure: it keeps the two sides of a tank or a reducer apart in one array


def enlarge(
    hydraulics: Hydraulics,
    supply: SupplyPressure,
    stock: PipeStock,
    method_size: Ints,
    wanted_pa: Floats,
    state: FlowState,
) -> tuple[Ints, FlowState]:
    """`state` is that of `floor`."""
    runs = _Runs(hydraulics, supply, stock, method_size, wanted_pa)
    size, state = runs.satisfy(runs.method_size, state)
    for _ in range(_MOST_TRIMS):
        trimmed = runs.trim(size, state)
        if np.array_equal(trimmed, size):
            break
        size, state = runs.satisfy(trimmed, runs.solve(trimmed, size, state))
    return size[runs.run_of], state


class _Runs(Runs):
    def __init__(
        self, hydraulics: Hydraulics, supply: SupplyPressure, stock: PipeStock, method_size: Ints, wanted_pa: Floats
    ):
        super().__init__(hydraulics, stock)
        self.supply, self.wanted_pa, self.method_size = supply, wanted_pa, method_size[self.head]
        self.source = self.run_of[supply.source[self.head]]
        self.past_tanks_pa = _FAR_PA * supply.stage[self.head]

    def solve(self, size: Ints, earlier: Ints, state: FlowState) -> FlowState:
        """`state` is that of the `earlier` sizes."""
        return self.hydraulics.solve(size[self.run_of], self.supply, (earlier[self.run_of], state))

    def _shortfall(self, state: FlowState) -> Floats:
        return np.asarray((self.wanted_pa - state.pressure_pa)[self.tail])

    def satisfy(self, size: Ints, state: FlowState) -> tuple[Ints, FlowState]:
        """A pass takes the reducers as they stand, so the ones that it adds can call for another."""
        while (self._shortfall(state) > PRESSURE_TOLERANCE_PA).any():
            raised = self._raise(size, state)
            if np.array_equal(raised, size):
                break
            size, state = raised, self.solve(raised, size, state)
        return size, state

    def _raise(self, sizes: Ints, state: FlowState) -> Ints:
        shortfall = self._shortfall(state)
        on_path = self.tree.subtree_sum((shortfall > PRESSURE_TOLERANCE_PA).astype(np.float64)) > 0
        runs, tree = np.flatnonzero(on_path), self.tree.among(on_path)
        stock, size, shortfall = self.stock.among(runs), sizes[runs], shortfall[runs]
        source, past_tanks = np.searchsorted(runs, self.source[runs]), self.past_tanks_pa[runs]
        reducers = self.summed(state.reducers)[runs]
        loss, rank = np.zeros(len(runs)), np.zeros(len(runs))
        changed, first_loss = np.arange(len(runs)), None
        while True:
            now, larger = size[changed], np.minimum(size[changed] + 1, stock.last[changed])
            loss[changed], less = self.loss(runs[changed], np.stack((now, larger)), reducers[changed])
            added = (stock.bore_m[larger] - stock.bore_m[now]) * self.length_m[runs[changed]]
            worth = np.maximum(loss[changed] - less, 1e-30) / np.maximum(added, 1e-12)
            rank[changed] = np.where(larger > now, np.floor(np.log(worth) / np.log(_ALIKE)), -np.inf)
            first_loss = loss.copy() if first_loss is None else first_loss

            won = tree.path_sum(first_loss - loss)
            short = (shortfall - won + won[source] > PRESSURE_TOLERANCE_PA).astype(np.float64)
            if past_tanks.any():
                feeds_short = tree.subtree_max(short - past_tanks) + past_tanks > 0.5
            else:
                feeds_short = tree.subtree_sum(short) > 0
            best = rank[feeds_short].max(initial=-np.inf)
            if best == -np.inf:
                break
            raised = size + (feeds_short & (rank == best))
            raised = stock.without_narrowing(tree, raised)
            changed, size = np.flatnonzero(raised != size), raised
        sizes = sizes.copy()
        sizes[runs] = size
        return sizes

    def trim(self, sizes: Ints, state: FlowState) -> Ints:
        """From the taps back to the origin, step each run down while all that it feeds can spare it."""
        tree, stock, past_tanks = self.tree, self.stock, self.past_tanks_pa
        raised = np.flatnonzero(sizes > self.method_size)
        if not len(raised):
            return sizes
        spare, widest = np.minimum(-self._shortfall(state), _FAR_PA / 2), np.zeros(len(sizes))
        least = -tree.subtree_max(-spare - past_tanks) - past_tanks

        # What each raised run would lose more at each smaller size, from the next one down to its floor.
        steps = np.arange(1, (sizes - self.method_size).max() + 1)
        smaller = np.maximum(sizes[raised, None] - steps, self.method_size[raised, None])
        stepped = np.abs(stock.bore_m[smaller] - stock.bore_m[sizes[tree.parent[raised]], None]) > BORE_TOLERANCE_M
        in_line = self.hydraulics.fittings.in_line[self.head[raised], None]
        extra = self.loss(raised[:, None], smaller, (stepped & in_line).astype(np.float64))
        extra -= self.summed(state.loss_pa)[raised, None]
        may_step = extra[:, 0] <= least[raised] + PRESSURE_TOLERANCE_PA
        if not may_step.any():
            return sizes
        raised, smaller, extra = raised[may_step], smaller[may_step], extra[may_step]
        offers = dict(zip(raised.tolist(), map(zip, smaller.tolist(), extra.tolist()), strict=True))

        # The runs that stay as they are hand their spare pressure and their bore up, all at once.
        concerned = tree.subtree_sum(totals(raised, np.ones(len(raised)), len(sizes))) > 0
        same_zone, same_system = past_tanks == past_tanks[tree.parent], stock.stage == stock.stage[tree.parent]
        still = np.flatnonzero(~concerned & concerned[tree.parent] & (tree.parent >= 0))
        in_zone, in_system = still[same_zone[still]], still[same_system[still]]
        np.minimum.at(spare, tree.parent[in_zone], least[in_zone])
        np.maximum.at(widest, tree.parent[in_system], stock.widest_beyond(tree, sizes)[in_system])

        runs, bores, parents = np.flatnonzero(concerned), stock.width_m.tolist(), tree.among(concerned).parent.tolist()
        columns = (sizes, spare, widest, same_zone, same_system)
        size, spare_pa, widest_m, shares_zone, shares_system = (column[runs].tolist() for column in columns)
        for run, whole in reversed(list(enumerate(runs.tolist()))):
            spent = 0.0
            for option, extra_pa in offers.get(whole, ()):
                if extra_pa > spare_pa[run] or bores[option] < widest_m[run] - BORE_TOLERANCE_M:
                    break
                size[run], spent = option, max(extra_pa, 0.0)
            parent = parents[run]
            if parent >= 0 and shares_zone[run]:
                spare_pa[parent] = min(spare_pa[parent], spare_pa[run] - spent)
            if parent >= 0 and shares_system[run]:
                widest_m[parent] = max(widest_m[parent], widest_m[run], bores[size[run]])
        sizes = sizes.copy()
        sizes[runs] = size
        return sizes
