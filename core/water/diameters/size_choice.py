"""From the least bores to the sizes: round the rings, through the boosters, and up to each tap's pressure."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ..hydraulics.pressures import FlowState, Hydraulics
from ..hydraulics.supply import PressureZones
from ..ordered.stock import PipeStock
from .enlarging import PRESSURE_TOLERANCE_PA, enlarge
from .ring_sizes import RingSizer, RingState


class SizeChoice(NamedTuple):
    size: Ints
    state: FlowState
    rings: RingState | None


class SizeChooser:
    def __init__(self, hydraulics: Hydraulics, stock: PipeStock, rings: RingSizer | None) -> None:
        self._hydraulics, self._stock, self._rings = hydraulics, stock, rings

    def method_size(self, least_bore_m: Floats) -> tuple[Ints, RingState | None]:
        """The sizes that the method asks for, whatever the pressure."""
        size = self._stock.smallest(least_bore_m)
        if self._rings is None:
            return self._stock.without_narrowing(self._hydraulics.ordered.tree, size), None
        return self._rings.within_velocity(self._hydraulics, size)

    def at(self, size: Ints, zones: PressureZones, rings: RingState | None = None) -> SizeChoice:
        rings = rings or (self._rings.solve(self._hydraulics, size) if self._rings else None)
        state = self._flowing(rings).solve(size, zones.open)
        if (supply := zones.regulated(state.loss_pa)) is not zones.open:
            state = replace(state, pressure_pa=supply.after(supply.drop_pa + state.loss_pa))
        return SizeChoice(size, state, rings)

    def _flowing(self, rings: RingState | None) -> Hydraulics:
        return self._hydraulics.with_flow(rings.flow_m3_s) if rings else self._hydraulics

    def enlarged(
        self, method_size: SizeChoice, zones: PressureZones, required_pa: Floats, *, is_allowed: bool
    ) -> tuple[SizeChoice, FlowState | None]:
        """Also the state with the largest pipes, where a tap was short. None grows for a tap that those leave short."""
        if not _is_short(method_size, required_pa, _reserve(method_size)).any():
            return method_size, None
        best = self.at(self._stock.last, zones)
        wanted_pa = np.where(_is_short(best, required_pa), -np.inf, required_pa)
        keeps_reserve = ~_is_short(best, required_pa, _reserve(best))
        if not is_allowed or not _is_short(method_size, wanted_pa, _reserve(method_size, keeps_reserve)).any():
            return method_size, best.state
        if self._rings is None:
            return self._branches(method_size, zones, wanted_pa), best.state
        return self._with_rings(self._rings, method_size, zones, wanted_pa, keeps_reserve), best.state

    def _branches(self, start: SizeChoice, zones: PressureZones, wanted_pa: Floats) -> SizeChoice:
        """The rings stay as they are."""
        hydraulics, stock, size = self._flowing(start.rings), self._stock, start.size
        if self._rings:
            on_ring = hydraulics.ordered.ring >= 0
            stock = replace(stock, first=np.where(on_ring, size, stock.first), last=np.where(on_ring, size, stock.last))
        if len(limits := zones.each_limit()) == 1:
            return SizeChoice(*enlarge(hydraulics, zones.open, stock, size, wanted_pa, start.state), start.rings)
        for supply in limits * 2:  # the fittings that one adds can take a little from another
            size, _ = enlarge(hydraulics, supply, stock, size, wanted_pa, hydraulics.solve(size, supply))
        return self.at(size, zones, start.rings)

    def _with_rings(
        self, rings: RingSizer, method_size: SizeChoice, zones: PressureZones, wanted_pa: Floats, keeps_reserve: Bools
    ) -> SizeChoice:
        """The rings that feed a short tap go up a size at a time, for as long as that saves pipe."""
        ordered, chosen, least = self._hydraulics.ordered, method_size, (np.inf, np.inf)
        while True:
            found = self._branches(method_size, zones, wanted_pa + _reserve(method_size, keeps_reserve))
            if not np.array_equal(level := rings.levelled(found.size), found.size):
                found = self.at(level, zones)
            still_short = _is_short(found, wanted_pa, _reserve(found, keeps_reserve)).sum()
            cost = (float(still_short), float(self._stock.bore_m[found.size] @ ordered.length_m))
            if cost < least:
                chosen, least = found, cost
            elif not least[0]:
                return chosen
            is_short = _is_short(method_size, wanted_pa, _reserve(method_size, keeps_reserve))
            feeds_short = ordered.tree.subtree_sum(is_short.astype(np.float64))[rings.solver.slots]
            size = rings.stepped(method_size.size, rings.solver.by_ring(feeds_short) > 0)
            if np.array_equal(size, method_size.size):
                return chosen
            method_size = self.at(size, zones)


def _reserve(choice: SizeChoice, where: Bools | bool = True) -> Floats | float:
    return np.where(where, choice.rings.reserve_pa, 0.0) if choice.rings else 0.0


def _is_short(choice: SizeChoice, required_pa: Floats, reserve_pa: Floats | float = 0.0) -> Bools:
    return np.asarray(required_pa + reserve_pa - choice.state.pressure_pa > PRESSURE_TOLERANCE_PA)
