"""Heat losses, least flows, return sizes, the operating point and the valves' settings of one circuit."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats, Ints, grouped, totals
from ...base.data_tables import rule
from ...base.units import PA_PER_M_WATER
from ...catalogue.insulation import Insulation, conductance_w_m_k, parse_insulation
from ...catalogue.pump_curves import Curve, head_pa
from ...config.settings import ambient_c, drop_k, hot_c, velocities_m_s
from ..hydraulics.device_losses import DeviceLosses, kv_loss_pa
from ..hydraulics.fitting_choice import choose_fittings
from ..hydraulics.pressures import Hydraulics
from ..ordered.ordered_network import OrderedNetwork, PipeGroup, PlacedDevice
from ..ordered.stock import PipeStock
from ..records.circulation import PumpVerdict
from .circuit import Circuit
from .return_routes import ReturnRoutes

_MOST_PASSES = 30
_ANY_FLOW_M3_S = 0.002  # as far as a pump of one stated head is taken to hold it


class Sized(NamedTuple):
    """The circuit with its returns at these sizes."""

    size: Ints  # by slot of the returns
    loss_w: Floats
    least: Floats  # by branch
    loss: Callable[[Floats], Floats]  # of each pipe, at these flows


class Design:
    def __init__(
        self, layout: ReturnRoutes, hot: Hydraulics, stock: PipeStock, size: Ints, device_losses: DeviceLosses
    ) -> None:
        self.layout, ordered, returns = layout, hot.ordered, layout.returns
        self.rules, self.hot_c = ordered.settings.return_rules or "dtu", hot_c(ordered.settings)
        marks = totals(layout.supply_ends, np.ones(len(layout.supply_ends)), len(ordered))
        kept = (ordered.tree.subtree_sum(marks) > 0) & (np.arange(len(ordered)) >= layout.source)
        self.slots = np.flatnonzero(kept)
        self.circuit = Circuit(
            ordered.tree.among(kept), returns.tree, np.searchsorted(self.slots, layout.supply_ends), layout.return_ends
        )
        self.stock, self.fittings = PipeStock.of(returns), choose_fittings(returns)
        self.hydraulics = Hydraulics(returns, self.fittings, self.stock, np.zeros(len(returns)))
        self._hot_loss = hot.by_flow(self.slots, size[self.slots])
        is_beyond = self.slots > layout.source  # the source's own link is its cold feed
        self._counts: Floats = np.concatenate((is_beyond.astype(np.float64), np.ones(len(returns))))

        watts, ambient = _heat(ordered, stock, size)
        self._hot_w = watts[self.slots] * is_beyond
        self._add_rings(ordered, watts, kept)
        self.ambient_c = np.concatenate((ambient[self.slots], _heat(returns, self.stock, self.stock.first)[1]))
        # A device on the hot pipes is known by its loss at the peak flow.
        peak = np.maximum(np.abs(hot.flow_m3_s[self.slots]), 1e-9)
        self._by_square = np.concatenate(
            (np.maximum(device_losses.drop_pa[self.slots], 0) / peak**2, np.zeros(len(returns)))
        )
        self._fixed_pa, self.valves = np.zeros(len(self._by_square)), dict[int, PlacedDevice]()
        self._open_by_square = np.zeros(len(layout.supply_ends))
        self.pump: int | None = None
        self.curve: Curve | None = None
        self._open_places: dict[int, int] = {}
        self._place_devices(ordered)
        self.least = self._grown(self._at(self._sizes_for(np.zeros(len(layout.supply_ends)))), lambda _: 1.0)
        self.sized, self.scale, self.verdict = self._choose()

    def rule(self, name: str) -> float:
        return rule("return-pipes", f"{self.rules}_{name}")

    def _add_rings(self, ordered: OrderedNetwork, watts: Floats, kept: Bools) -> None:
        """Water is taken by the shortest way round a ring, which then bears the whole ring's heat loss."""
        self.passes_ring = False
        for ring in set(ordered.ring[self.slots[1:]].tolist()) - {-1}:
            self._hot_w[int((ordered.ring[self.slots] == ring).argmax())] += watts[(ordered.ring == ring) & ~kept].sum()
            self.passes_ring = True

    def _place_devices(self, ordered: OrderedNetwork) -> None:
        for device in ordered.with_role("valve"):
            if device.kind == "balancing-valve" and device.slot in self.slots:
                self.valves[int(self.circuit.own[np.searchsorted(self.slots, device.slot)])] = device
        self.valves.pop(-1, None)
        for device in self.layout.returns.devices:
            place, stated = self.circuit.first_return + device.slot, device.stated
            branch = int(self.circuit.own[place])
            if (
                device.kind == "pump"
                and self.pump is None
                and self.circuit.branches_through[place] == len(self._open_by_square)
            ):
                self.pump = device.number
                self.curve = stated.curve or (
                    ((0.0, stated.gain_pa), (_ANY_FLOW_M3_S, stated.gain_pa)) if stated.gain_pa else None
                )
            elif device.kind == "balancing-valve" and branch >= 0 and branch not in self.valves:
                self.valves[branch], self._open_places[branch] = self.layout.devices[device.number], place
                self._open_by_square[branch] = kv_loss_pa(1.0, stated.kv) if stated.kv else 0.0
            elif stated.kv:
                self._by_square[place] += kv_loss_pa(1.0, stated.kv)
            else:
                self._fixed_pa[place] += stated.loss_pa or 0.0

    def limits_m_s(self) -> Floats:
        """By slot of the returns."""
        through = self.circuit.branches_through[self.circuit.first_return :]
        usual = np.where(through > 1, self.rule("header_m_s"), self.rule("most_m_s"))
        stated = velocities_m_s(self.layout.returns.settings).get("return")
        return np.asarray(np.full(len(usual), stated) if stated else usual, dtype=np.float64)

    def least_bore_m(self, by_branch: Floats) -> Floats:
        flow = np.maximum(self.circuit.flows(by_branch)[self.circuit.first_return :], 0.0)
        bore_m = np.maximum(np.sqrt(4 * flow / (np.pi * self.limits_m_s())), rule("return-pipes", "min_bore_mm") / 1000)
        return np.asarray(bore_m * self.layout.returns.is_pipe)

    def _sizes_for(self, by_branch: Floats) -> Ints:
        return self.stock.without_narrowing(self.layout.returns.tree, self.stock.smallest(self.least_bore_m(by_branch)))

    def _at(self, size: Ints) -> Sized:
        circuit, returns = self.circuit, self.layout.returns
        loss_w = np.concatenate((self._hot_w, _heat(returns, self.stock, size)[0]))
        own, floor = circuit.own[circuit.first_return :], np.zeros(len(self.layout.supply_ends) + 1)
        np.maximum.at(floor, own, self.rule("least_m_s") * np.pi * self.stock.bore_m[size] ** 2 / 4)
        back = self.hydraulics.by_flow(np.arange(len(returns)), size)

        def loss(flow: Floats) -> Floats:
            pipes = (self._hot_loss(flow[..., : circuit.first_return]), back(flow[..., circuit.first_return :]))
            return np.asarray(np.concatenate(pipes, axis=-1) * self._counts + self._by_square * flow**2)

        return Sized(size, loss_w, circuit.least_flows(loss_w, drop_k(returns.settings), floor[:-1]), loss)

    def branch_losses_pa(self, sized: Sized, scale: float) -> tuple[Floats, Floats]:
        """At so many times the least flows: in each branch's pipes, and in its valve at the least."""
        flow = sized.least * scale
        pipes = self.circuit.round_each(sized.loss(np.maximum(self.circuit.flows(flow), 0)) + self._fixed_pa)
        least_pa = self.rule("valve_mm") / 1000 * PA_PER_M_WATER * scale**2 * (len(flow) > 1)
        return pipes, np.maximum(self._open_by_square * flow**2, least_pa)

    def head_pa(self, sized: Sized, scale: float) -> float:
        return float(np.add(*self.branch_losses_pa(sized, scale)).max())

    def _operating(self, sized: Sized, curve: Curve) -> float:
        """As so many times the least flow. Beyond the curve's points, it is the nearest of them."""
        whole = max(sized.least.sum(), 1e-12)
        low, high = curve[0][0] / whole, curve[-1][0] / whole
        for _ in range(50):
            middle = (low + high) / 2
            low, high = (
                (middle, high) if head_pa(curve, middle * whole) > self.head_pa(sized, middle) else (low, middle)
            )
        return float(low)

    def _grown(self, sized: Sized, scale: Callable[[Sized], float]) -> Sized:
        for _ in range(_MOST_PASSES):
            if np.array_equal(size := np.maximum(sized.size, self._sizes_for(sized.least * scale(sized))), sized.size):
                break
            sized = self._at(size)
        return sized

    def _choose(self) -> tuple[Sized, float, PumpVerdict]:
        """With a pump, the returns are sized for the flow at which it runs in them.

        A small return throttles the pump into suiting it, so several sizes may hold. As in the Québec
        example, the largest is taken: the search comes down from the end of the curve.
        """
        least = self.least
        if (curve := self.curve) is None:
            return least, 1.0, "no-pump"
        sized = self._at(
            np.maximum(least.size, self._sizes_for(least.least * curve[-1][0] / max(least.least.sum(), 1e-12)))
        )
        for _ in range(_MOST_PASSES):
            size = np.clip(self._sizes_for(sized.least * self._operating(sized, curve)), least.size, sized.size)
            if np.array_equal(size, sized.size):
                break
            sized = self._at(size)
        sized = self._grown(sized, lambda each: self._operating(each, curve))
        scale = self._operating(sized, curve)
        flow = scale * sized.least.sum()
        is_on_curve = math.isclose(head_pa(curve, flow), self.head_pa(sized, scale), rel_tol=1e-6)
        if scale < 1 - 1e-9 and (is_on_curve or flow < curve[-1][0] * 0.999):
            return (sized, scale, "weak") if is_on_curve else (least, 1.0, "weak")
        if not is_on_curve:
            return least, 1.0, "off-curve"
        is_large = flow > rule("return-pipes", "oversized_times") * least.least.sum()
        return sized, scale, "oversized" if is_large else "suitable"

    def unbalanced(self) -> Floats:
        circuit, curve = self.circuit, self.curve if self.verdict in ("suitable", "oversized") else None
        valves = np.zeros(len(circuit.tree))
        valves[list(self._open_places.values())] = self._open_by_square[list(self._open_places)]
        shared_pa = float(circuit.round_each(self._fixed_pa).min())
        pump = None if curve is None else lambda flow: head_pa(curve, flow) - shared_pa
        return circuit.unbalanced(
            self.sized.least * self.scale, lambda flow: self.sized.loss(flow) + valves * flow**2, pump
        )


def _heat(ordered: OrderedNetwork, stock: PipeStock, size: Ints) -> tuple[Floats, Floats]:
    """By slot, the watts lost with the water at its set temperature, and the temperature around."""

    def around_c(group: PipeGroup) -> float:
        stated = (group.spec.ambient_c, ambient_c(ordered.settings))
        usual = rule("heat-loss", "basement_c" if group.spec.zone in ("basement", "service") else "ambient_c")
        return next((each for each in stated if each is not None), usual)

    def per_metre(group: PipeGroup, chosen: int) -> float:
        if group.spec.heat_loss_w_m is not None:
            return group.spec.heat_loss_w_m
        stated, pipe = group.spec.insulation or ordered.settings.insulation, stock.sizes[chosen]
        insulation = (
            parse_insulation("insulation", stated)
            if stated
            else Insulation(grade=int(rule("heat-loss", "usual_class")))
        )
        conductance = conductance_w_m_k(
            pipe.bore_m, pipe.outer_m or pipe.bore_m * 1.25, group.material.family, insulation
        )
        return conductance * max(hot_c(ordered.settings) - around_c(group), 0)

    pairs, index = grouped(zip(ordered.group.tolist(), size.tolist(), strict=True))
    watts = np.array([per_metre(ordered.groups[group], chosen) if group >= 0 else 0.0 for group, chosen in pairs])
    return watts[index] * ordered.length_m, ordered.by_slot(map(around_c, ordered.groups))
