"""Give back the steps of size that enlarging took and that later ones made needless."""

from collections.abc import Iterable

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ..hydraulics.pressures import PRESSURE_TOLERANCE_PA, FlowState
from ..hydraulics.runs import Runs
from ..ordered.stock import BORE_TOLERANCE_M

# By a raised run's place, each smaller size that it could take, from the next one down, with what it would lose more.
_StepsDown = dict[int, Iterable[tuple[int, float]]]


class Trimmer:
    """Steps each run down, from the taps back to the origin, while all that it feeds can spare it.

    A branch in which nothing was raised counts as one run. A *place* is a run's number among those that are then kept.
    """

    def __init__(self, runs: Runs, size: Ints, least_size: Ints, spare_pa: Floats, zone_offset_pa: Floats) -> None:
        """All are by run. `zone_offset_pa` keeps the two sides of a tank or a reducer apart."""
        self._runs = runs
        self._size = size
        self._least_size = least_size
        is_kept = np.append(runs.tree.feeds(size > least_size), True).take(runs.tree.parent)
        self._kept = kept = np.flatnonzero(is_kept)
        self._tree = runs.tree.among(is_kept)

        # By place.
        self._zone_offset_pa = offset_pa = zone_offset_pa[kept]
        self._spare_pa = np.minimum.reduceat(spare_pa + zone_offset_pa, kept) - offset_pa
        self._least_spare_beyond_pa = -self._tree.subtree_max(-self._spare_pa - offset_pa) - offset_pa

    def trimmed(self, state: FlowState) -> Ints:
        """The sizes by run once they are stepped down. `state` is that of the sizes given."""
        steps_down = self._steps_down(state)
        if not steps_down:
            return self._size
        is_stepping = np.zeros(len(self._kept), dtype=np.bool_)
        is_stepping[list(steps_down)] = True
        is_concerned = self._tree.feeds(is_stepping)
        size = self._size.copy()
        size[self._kept[is_concerned]] = self._step_in_turn(steps_down, is_concerned)
        return size

    def _steps_down(self, state: FlowState) -> _StepsDown:
        """Those of the raised runs whose taps could spare one step, if no other run took it."""
        runs, size, bore_m = self._runs, self._size, self._runs.stock.bore_m
        places = np.flatnonzero(size[self._kept] > self._least_size[self._kept])
        raised = self._kept[places]
        own_size, least_size = size[raised, None], self._least_size[raised, None]
        smaller = np.maximum(own_size - np.arange(1, (own_size - least_size).max() + 1), least_size)
        changes_bore = np.abs(bore_m[smaller] - bore_m[size[runs.tree.parent[raised]], None]) > BORE_TOLERANCE_M
        in_line = runs.hydraulics.fittings.in_line[runs.head[raised], None]
        extra_pa = runs.loss(raised[:, None], smaller, (changes_bore & in_line).astype(np.float64))
        extra_pa -= runs.summed(state.loss_pa)[raised, None]
        may_step = extra_pa[:, 0] <= self._least_spare_beyond_pa[places] + PRESSURE_TOLERANCE_PA
        offers = map(zip, smaller[may_step].tolist(), extra_pa[may_step].tolist())
        return dict(zip(places[may_step].tolist(), offers, strict=True))

    def _step_in_turn(self, steps_down: _StepsDown, is_concerned: Bools) -> list[int]:
        """The size of each run that is concerned. They go one at a time, as each spends what the next could use."""
        parent, stage = self._tree.parent, self._runs.stock.stage[self._kept]
        same_zone = self._zone_offset_pa == self._zone_offset_pa[parent]
        same_system = stage == stage[parent]
        spare_pa, widest_m = self._left_by_the_others(is_concerned, same_zone, same_system)

        # Lists are faster than arrays to read one item at a time.
        parents = self._tree.among(is_concerned).parent.tolist()
        widths_m = self._runs.stock.width_m.tolist()
        columns = (self._size[self._kept], spare_pa, widest_m, same_zone, same_system)
        chosen, spare, widest, shares_zone, shares_system = (column[is_concerned].tolist() for column in columns)
        for row, place in reversed(list(enumerate(np.flatnonzero(is_concerned).tolist()))):
            spent_pa = 0.0
            for smaller, extra_pa in steps_down.get(place, ()):
                if extra_pa > spare[row] or widths_m[smaller] < widest[row] - BORE_TOLERANCE_M:
                    break
                chosen[row] = smaller
                spent_pa = max(extra_pa, 0.0)
            above = parents[row]
            if above < 0:
                continue
            if shares_zone[row] and spare[row] - spent_pa < spare[above]:
                spare[above] = spare[row] - spent_pa
            if shares_system[row]:
                widest[above] = max(widest[above], widest[row], widths_m[chosen[row]])
        return list(chosen)

    def _left_by_the_others(self, is_concerned: Bools, same_zone: Bools, same_system: Bools) -> tuple[Floats, Floats]:
        """By place, the least spare pressure and the largest width among the branches off it that stay as they are."""
        tree, stock = self._tree, self._runs.stock
        staying = np.flatnonzero(~is_concerned & is_concerned[tree.parent] & (tree.parent >= 0))
        in_zone, in_system = staying[same_zone[staying]], staying[same_system[staying]]
        spare_pa = self._spare_pa.copy()
        np.minimum.at(spare_pa, tree.parent[in_zone], self._least_spare_beyond_pa[in_zone])
        own_m = np.maximum.reduceat(stock.width_m[self._size] - stock.stage, self._kept)
        beyond_m = tree.subtree_max(own_m) + stock.stage[self._kept]
        widest_m = np.zeros(len(tree))
        np.maximum.at(widest_m, tree.parent[in_system], beyond_m[in_system])
        return spare_pa, widest_m
