"""All that sizing worked out, as arrays by slot. `checks` and `result` put it into words and records."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.data_tables import rule, table
from ...base.messages import Message
from ...catalogue.materials import PipeSize
from ...config.views import HEIGHT_AXIS
from ..diameters.ring_sizes import RingState
from ..hydraulics.device_losses import DeviceLosses
from ..hydraulics.fitting_choice import FittingChoices
from ..hydraulics.pressures import FlowState
from ..hydraulics.supply import SupplyPressure
from ..methods.protocol import BoreRequirement, Demand, Method
from ..ordered.ordered_network import OrderedNetwork, PipeGroup
from ..ordered.stock import BORE_TOLERANCE_M, PipeStock
from ..records.circulation import Circulation
from ..records.elements import Overpressure, Saving


@dataclass(frozen=True)
class Solution:
    ordered: OrderedNetwork
    method: Method
    demand: Demand
    fittings: FittingChoices
    device_losses: DeviceLosses
    supply: SupplyPressure
    stock: PipeStock
    requirements: dict[str, BoreRequirement]  # by rule
    least_bore_m: Floats
    method_size: Ints  # the sizes before any was enlarged for pressure
    size: Ints
    flow_m3_s: Floats  # negative where it goes round a ring against the tree
    fittings_m: Floats
    budgets: list[dict[str, float]]  # by origin, where the method has its own
    state: FlowState
    best: FlowState | None  # with the largest pipes; known only where a tap was short
    static_pa: Floats
    required_pa: Floats  # by fixture
    required_at_device_pa: dict[int, float]
    rings: RingState | None
    circulation: Circulation
    saving: Saving | None = None  # where the sizes were optimised

    @cached_property
    def bore_m(self) -> Floats:
        return self.stock.bore_m[self.size]

    @cached_property
    def _decider(self) -> Ints:
        return np.asarray(np.argmax([need.bore_m for need in self.requirements.values()], axis=0))

    def rows(self) -> list[Message | None]:
        """By slot, the table row behind its least bore."""
        requirements, has_one = (
            list(self.requirements.values()),
            self.ordered.is_pipe & (self.least_bore_m > BORE_TOLERANCE_M),
        )
        deciders = zip(self._decider.tolist(), has_one.tolist(), strict=True)
        return [requirements[need].row(slot) if known else None for slot, (need, known) in enumerate(deciders)]

    @cached_property
    def tap_slot(self) -> Ints:
        """By fixture, the connection that has the lower pressure."""
        taps = self.ordered.taps
        pressure = np.append(self.state.pressure_pa, np.inf)
        return np.where(pressure[taps.hot] < pressure[taps.cold], taps.hot, taps.cold)

    @cached_property
    def margin_pa(self) -> Floats:
        """By fixture; infinite for one that is not connected."""
        return np.asarray(np.append(self.state.pressure_pa, np.inf)[self.tap_slot] - self.required_pa)

    @cached_property
    def dead_legs(self) -> tuple[Floats, Floats]:
        """By fixture, the hot water that cools between it and its heater or the circulation, and the wait for it.

        The wait is at the lower of the method's flow and the French one, as a method may overstate a lone tap's.
        """
        ordered, taps = self.ordered, self.ordered.taps
        still = ordered.is_hot.copy()
        still[list(self.circulation.hot_pipes)] = False
        volume_m3 = np.append(ordered.tree.path_sum(still * ordered.length_m * np.pi * self.bore_m**2 / 4), 0)[taps.hot]
        rows = table("dtu-60.11-fixtures").by("kind")
        usual = taps.by_fixture(
            stated.hot_flow_m3_s or stated.flow_m3_s or float(rows[kind]["hot_l_s"] or rows[kind]["cold_l_s"]) / 1000
            for kind, stated in taps.types
        )
        return np.maximum(volume_m3, 0), volume_m3 / np.maximum(
            np.minimum(usual, self.demand.flow_m3_s[taps.hot]), 1e-6
        )

    @cached_property
    def overpressure(self) -> list[Overpressure]:
        """The storeys whose static pressure is above the method's limit. Fixtures within 2 m in height are on one."""
        ordered, limit = self.ordered, self.method.profile.max_static_pa or np.inf
        static = np.append(self.static_pa, -np.inf)
        highest = np.maximum(static[ordered.taps.cold], static[ordered.taps.hot])
        over, axis = np.flatnonzero(highest > limit + 0.01), HEIGHT_AXIS[ordered.network.view]
        heights = np.array([ordered.network.fixtures[n].position[axis] for n in over.tolist()])
        order = np.argsort(heights)
        levels, static, found, first = heights[order], highest[over[order]], list[Overpressure](), 0
        while first < len(levels):
            stop = int(np.searchsorted(levels - levels[first], 2))
            found.append(Overpressure(float(levels[first]), float(static[first:stop].max()), stop - first))
            first = stop
        return found

    def rules(self) -> list[str]:
        """By slot, the rule that decided the size."""
        names, decider = list(self.requirements), self._decider.copy()
        overruled = {
            "no-flow": self.least_bore_m < BORE_TOLERANCE_M,
            "downstream": self.method_size > self.stock.smallest(self.least_bore_m),
            "ring": (self.ordered.ring >= 0) & self.ordered.is_pipe,
            "least-cost" if self.saving else "pressure": self.size > self.method_size,
            "locked": self.ordered.is_locked,
        }
        for name, applies in overruled.items():
            decider[applies] = len(names)
            names.append(name)
        return [names[index] for index in decider.tolist()]


def return_bore_m() -> float:
    return rule("return-pipes", "min_bore_mm") / 1000


def return_row() -> Message:
    return Message("row.return", bore=return_bore_m() * 1000)


def return_size(group: PipeGroup) -> PipeSize:
    sizes = group.sizes
    return next((size for size in sizes if size.bore_m >= return_bore_m() - BORE_TOLERANCE_M), sizes[-1])
