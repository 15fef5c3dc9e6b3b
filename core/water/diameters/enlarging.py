"""Enlarge pipes until each tap that can have its pressure has it.

Sizes change a run at a time. Among the runs that feed a short tap, those whose next size wins the most
pressure for the pipe that it adds go first. Steps that later ones made needless are then given back.
"""

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...base.tree import Tree
from ..hydraulics.pressures import PRESSURE_TOLERANCE_PA, FlowState, Hydraulics
from ..hydraulics.runs import Runs
from ..hydraulics.supply import SupplyPressure
from ..ordered.stock import PipeStock
from .trimming import Trimmer

_ALIKE = 1.4  # steps whose worth is within about this ratio are taken together, so their order cannot matter
_MOST_TRIMS = 4
_FAR_PA = 1e12  # more than any pressure: it keeps the two sides of a tank or a reducer apart in one array
_LEAST_WON_PA = 1e-30  # these two keep the logarithm of a step's worth finite
_LEAST_ADDED_M2 = 1e-12


def enlarge(
    hydraulics: Hydraulics, supply: SupplyPressure, stock: PipeStock, size: Ints, wanted_pa: Floats, state: FlowState
) -> tuple[Ints, FlowState]:
    """Sizes that are no smaller than `size` and that give `wanted_pa`, with their state. All are by slot.

    `state` is that of the sizes given.
    """
    runs = Runs(hydraulics, stock)
    enlarger = _Enlarger(runs, supply, size[runs.head], wanted_pa)
    by_run, state = enlarger.satisfy(size[runs.head], state)
    for _ in range(_MOST_TRIMS):
        trimmed = enlarger.trim(by_run, state)
        if np.array_equal(trimmed, by_run):
            break
        by_run, state = enlarger.satisfy(trimmed, enlarger.solve(trimmed, by_run, state))
    return by_run[runs.run_of], state


class _Enlarger:
    """Its sizes are by run, and its states by slot."""

    def __init__(self, runs: Runs, supply: SupplyPressure, least_size: Ints, wanted_pa: Floats) -> None:
        self._runs = runs
        self._supply = supply
        self._least_size = least_size
        self._wanted_pa = wanted_pa
        is_on_the_way = np.isfinite(wanted_pa)
        is_on_the_way[runs.tail] = False
        self._on_the_way = np.flatnonzero(is_on_the_way)
        self._last_shortfall: tuple[FlowState, Floats] | None = None  # each state is asked about twice
        self._source = runs.run_of[supply.source[runs.head]]
        self._zone_offset_pa = _FAR_PA * supply.stage[runs.head]

    def solve(self, size: Ints, earlier: Ints, state: FlowState) -> FlowState:
        """The state at these sizes, from the `state` of the `earlier` ones."""
        run_of = self._runs.run_of
        return self._runs.hydraulics.solve(size[run_of], self._supply, (earlier[run_of], state))

    def satisfy(self, size: Ints, state: FlowState) -> tuple[Ints, FlowState]:
        """Raise sizes until no tap is short, or none can be helped.

        A pass takes the reducing fittings as they stand, so the ones that it adds can call for another.
        """
        while (self._shortfall_pa(state) > PRESSURE_TOLERANCE_PA).any():
            raised = self._raise(size, state)
            if np.array_equal(raised, size):
                break
            state = self.solve(raised, size, state)
            size = raised
        return size, state

    def _shortfall_pa(self, state: FlowState) -> Floats:
        """By run, what it lacks at its end, or at a point on the way that needs a pressure of its own."""
        if self._last_shortfall is None or self._last_shortfall[0] is not state:
            lacking_pa = self._wanted_pa - state.pressure_pa
            by_run = lacking_pa[self._runs.tail]
            np.maximum.at(by_run, self._runs.run_of[self._on_the_way], lacking_pa[self._on_the_way])
            self._last_shortfall = (state, by_run)
        return self._last_shortfall[1]

    def _raise(self, all_sizes: Ints, state: FlowState) -> Ints:
        # Only the runs on the way to a short tap take part, and the arrays below hold these alone.
        shortfall_pa = self._shortfall_pa(state)
        is_on_way = self._runs.tree.feeds(shortfall_pa > PRESSURE_TOLERANCE_PA)
        runs = np.flatnonzero(is_on_way)
        tree = self._runs.tree.among(is_on_way)
        stock = self._runs.stock.among(runs)
        size = all_sizes[runs]
        shortfall_pa = shortfall_pa[runs]
        source = np.searchsorted(runs, self._source[runs])
        zone_offset_pa = self._zone_offset_pa[runs]
        reducers = self._runs.summed(state.reducers)[runs]

        losses_pa, ranks = self._steps_up(runs, size, reducers)
        first_size, first_place = size, np.arange(len(runs)) * losses_pa.shape[1]
        while True:
            place = first_place + size - first_size
            rank = ranks.take(place)
            won_pa = tree.path_sum(losses_pa[:, 0] - losses_pa.take(place))
            is_short = shortfall_pa - won_pa + won_pa[source] > PRESSURE_TOLERANCE_PA
            feeds_short = _feeds_within_zone(tree, is_short, zone_offset_pa)
            best = rank[feeds_short].max(initial=-np.inf)
            if best == -np.inf:
                break
            size = stock.without_narrowing(tree, size + (feeds_short & (rank == best)))
        all_sizes = all_sizes.copy()
        all_sizes[runs] = size
        return all_sizes

    def _steps_up(self, runs: Ints, size: Ints, reducers: Floats) -> tuple[Floats, Floats]:
        """Two tables, with a row for each of these runs and a column for its size and for each larger one.

        The first has what it loses. The second ranks the step to the next size by the pressure won for the pipe added.
        """
        stock = self._runs.stock
        last = stock.last[runs]
        sizes = np.minimum(size[:, None] + np.arange((last - size).max() + 2), last[:, None])
        loss_pa = self._runs.loss(runs[:, None], sizes, reducers[:, None])
        added_m2 = np.diff(stock.bore_m[sizes]) * self._runs.length_m[runs, None]
        worth = np.maximum(-np.diff(loss_pa), _LEAST_WON_PA) / np.maximum(added_m2, _LEAST_ADDED_M2)
        rank = np.where(np.diff(sizes) > 0, np.floor(np.log(worth) / np.log(_ALIKE)), -np.inf)
        return np.ascontiguousarray(loss_pa[:, :-1]), rank

    def trim(self, size: Ints, state: FlowState) -> Ints:
        """The same sizes, less the steps that no tap needs."""
        if not (size > self._least_size).any():
            return size
        spare_pa = np.minimum(-self._shortfall_pa(state), _FAR_PA / 2)
        return Trimmer(self._runs, size, self._least_size, spare_pa, self._zone_offset_pa).trimmed(state)


def _feeds_within_zone(tree: Tree, is_marked: Bools, zone_offset_pa: Floats) -> Bools:
    """Whether each run is marked or feeds one that is, with no tank or holding reducer between them."""
    if zone_offset_pa.any():
        return tree.subtree_max(is_marked - zone_offset_pa) + zone_offset_pa > 0.5
    return tree.feeds(is_marked)  # the same, but faster
