"""The dynamic programme over pressure.

From the taps back, each run lists the designs of all beyond it that no other beats in both need and cost. From the
origin down, each then takes its cheapest that the true budget allows. All the runs of one depth are done at once, in
whole numbers, so that sums over many runs stay exact.

Where the lists grow long, designs of nearly one need merge into the cheapest. A second pass gives each merger the least
need of its designs; no true design beats what that finds, which bounds the error.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints
from ..ordered.stock import BORE_TOLERANCE_M
from .problem import FAR_PA, STEPS_PER_PA, Problem

_SPAN = int(4 * FAR_PA * STEPS_PER_PA)  # more than any two needs differ by
_TOO_DEAR = 1 << 36  # the ordinary sizing's cost
_DESIGNS, _DESIGNS_BY_DEPTH, _DESIGNS_BY_OPTION = 40_000, (300, 20_000), 10


class _Designs(NamedTuple):
    """By run, then by need at its start."""

    run: Ints
    variant: Ints  # twice its option, and 1 more with a reducer
    need: Ints
    cost: Ints


class CheapestSizes(NamedTuple):
    size: Ints | None  # by run of the problem; None where nothing beats the ceiling
    least_cost: float  # no design costs less


def solve(problem: Problem, ceiling: float) -> CheapestSizes:
    programme = _Programme(problem, ceiling)
    lists = programme.lists(is_hopeful=False)
    option = programme.choose(lists)
    is_exact = not programme.has_merged and np.array_equal(problem.loss_pa, problem.hopeful_loss_pa)
    roots = (lists if is_exact else programme.lists(is_hopeful=True))[0]
    least = np.full(int((problem.depth == 0).sum()), _TOO_DEAR)
    np.minimum.at(least, roots.run, roots.cost)
    return CheapestSizes(
        None if option is None else problem.size[option], min(int(least.sum()) / _TOO_DEAR, 1) * ceiling
    )


def _whole(pressure_pa: Floats) -> Ints:
    return (np.clip(pressure_pa, -FAR_PA, FAR_PA) * STEPS_PER_PA).astype(np.int64)


def _firsts(keys: Ints) -> Ints:
    """Where each stretch of one key starts."""
    is_first = np.ones(len(keys), dtype=np.bool_)
    np.not_equal(keys[1:], keys[:-1], out=is_first[1:])
    return np.flatnonzero(is_first)


class _Programme:
    def __init__(self, problem: Problem, ceiling: float) -> None:
        self._problem, self._per_cost, self.has_merged = problem, _TOO_DEAR / ceiling, False
        owner, parent = problem.owner, problem.parent
        self._first = np.searchsorted(owner, np.arange(len(parent) + 1))  # by run, its first option
        self._levels = list(pairwise([*_firsts(problem.depth).tolist(), len(parent)]))
        self._start_low, self._start_high, self._end_low, self._end_high = map(
            _whole, (*problem.start_window, *problem.end_window)
        )
        self._children = np.bincount(parent + 1, minlength=len(parent) + 1)[1:]
        self._share = int(np.clip(_DESIGNS / len(self._levels), *_DESIGNS_BY_DEPTH))
        # A row for each option of the parent, and a column for each variant: whether they go together.
        self._counts, above = np.diff(self._first), parent[owner]
        rows = np.arange(self._counts.max())[:, None]
        theirs = np.minimum(self._first[above] + rows, len(owner) - 1)
        fits = (problem.widest_m <= problem.widest_m[theirs] + BORE_TOLERANCE_M) | problem.starts_afresh[owner]
        fits &= rows < self._counts[above]
        is_level = (problem.bore_m >= problem.bore_m[theirs] - BORE_TOLERANCE_M) | ~problem.in_line[owner]
        self._goes = np.stack((fits & is_level, fits & ~is_level), axis=2).reshape(len(rows), -1)
        self._is_used = np.asarray(self._goes.any(axis=0))
        self._is_used[: 2 * self._first[self._levels[0][1]] : 2] = True

    def lists(self, *, is_hopeful: bool) -> list[_Designs]:
        """By depth. The hopeful ones keep the roots' alone."""
        problem, found = self._problem, list[_Designs]()
        costs, losses = (
            (problem.hopeful_cost, problem.hopeful_loss_pa) if is_hopeful else (problem.cost, problem.loss_pa)
        )
        own_cost = np.minimum(costs * self._per_cost, _TOO_DEAR).astype(np.int64)
        loss, owner = _whole(losses.T.ravel()), problem.owner
        # By option, the needs at its end that are worth telling apart.
        lowest = np.maximum(self._end_low[owner], self._start_low[owner] - loss[1::2])
        highest = np.minimum(self._end_high[owner], self._start_high[owner] - loss[::2])
        lowest = np.maximum(np.minimum(lowest, highest), self._end_low[owner])
        for first, stop in reversed(self._levels):
            option, need, cost = self._beyond(first, stop, found[-1] if found else None)
            cost += own_cost[option]
            kept = np.flatnonzero((cost < _TOO_DEAR) & (need <= highest[option]))
            option = option[kept]
            room = self._share + _DESIGNS_BY_OPTION * int(self._first[stop] - self._first[first])
            last, need = self._merged(option, np.maximum(need[kept], lowest[option]), room, is_hopeful)
            variant = (2 * option[last] + np.array([[0], [1]])).ravel()
            run, cost = owner[variant >> 1], np.tile(cost[kept[last]], 2)
            need = np.maximum(np.tile(need, 2) + loss[variant], self._start_low[run])
            kept = np.flatnonzero(self._is_used[variant] & (need <= self._start_high[run]))
            kept = kept[np.argsort((run[kept] - first) * _SPAN + need[kept], kind="stable")]
            found[0 if is_hopeful else len(found) :] = [_Designs(run[kept], variant[kept], need[kept], cost[kept])]
        return found[::-1]

    def _beyond(self, first: int, stop: int, children: _Designs | None) -> tuple[Ints, Ints, Ints]:
        """For each option of these runs, each need at which the cost of all beyond falls, and that cost."""
        problem, options = self._problem, np.arange(self._first[first], self._first[stop])
        option, need, fall = options, self._end_low[problem.owner[options]], np.full(len(options), -_TOO_DEAR)
        if children is not None and len(children.run):
            # An offset for each child restarts the running minimum.
            offset, starts = (children.run - stop) * (_TOO_DEAR + 1), _firsts(children.run)
            goes = self._goes[: self._counts[first:stop].max()].take(children.variant, axis=1)
            best = np.where(goes, children.cost - offset, _TOO_DEAR - offset)
            np.minimum.accumulate(best, axis=1, out=best)
            falls = np.empty_like(best)
            np.subtract(best[:, 1:], best[:, :-1], out=falls[:, 1:])
            falls[:, starts] = best[:, starts] + offset[starts] - _TOO_DEAR
            where = np.flatnonzero(falls != 0)
            row, design = np.divmod(where, len(offset))
            option = np.concatenate((option, self._first[problem.parent[children.run[design]]] + row))
            need, fall = np.concatenate((need, children.need[design])), np.concatenate((fall, falls.ravel()[where]))
            order = np.argsort((option - options[0]) * _SPAN + need, kind="stable")
            option, need, fall = option[order], need[order], fall[order]
        running, starts = np.cumsum(fall), _firsts(option)
        unmet = (self._children[problem.owner[options]] + 1) * _TOO_DEAR - running[starts] + fall[starts]
        return option, need, running + unmet[option - options[0]]

    def _merged(self, option: Ints, need: Ints, room: int, is_hopeful: bool) -> tuple[Ints, Ints]:
        """The places of the designs to keep, and their needs. Each option's least need always stays."""
        if not len(option):
            return option, need
        keys = (option - option[0]) * _SPAN + need
        starts = _firsts(keys)
        if len(starts) > room:
            self.has_merged, own = True, _firsts(option)
            counts = np.diff(own, append=len(option))
            above = need - np.repeat(need[own], counts)
            step = int(above[own + counts - 1].sum()) // room + 1
            starts = _firsts(keys - need + (above + step - 1) // step)
        last = np.append(starts[1:], len(option)) - 1
        return last, need[starts if is_hopeful else last]

    def choose(self, lists: list[_Designs]) -> Ints | None:
        problem, loss = self._problem, _whole(self._problem.loss_pa.T.ravel())
        option, budget = (
            np.zeros(len(problem.parent) + 1, dtype=np.intp),
            np.zeros(len(problem.parent) + 1, dtype=np.int64),
        )
        for (first, stop), designs in zip(self._levels, lists, strict=True):
            above = problem.parent[designs.run]
            suits = designs.need <= budget[above]
            if first:
                suits &= self._goes[option[above] - self._first[above], designs.variant]
            suited = np.flatnonzero(suits)
            starts = _firsts(designs.run[suited])
            if len(starts) < stop - first:
                return None
            best = suited[
                np.minimum.reduceat(designs.cost[suited] * len(suited) + np.arange(len(suited)), starts) % len(suited)
            ]
            option[first:stop] = designs.variant[best] >> 1
            budget[first:stop] = np.minimum(
                budget[above[best]] - loss[designs.variant[best]], self._end_high[first:stop]
            )
        return option[:-1]
