"""Losses and pressures for a given choice of sizes."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints, Slots
from ...base.units import WATER_DENSITY_KG_M3
from ..ordered.ordered_network import OrderedNetwork
from ..ordered.stock import BORE_TOLERANCE_M, PipeStock
from . import friction
from .fitting_choice import FittingChoices
from .fitting_losses import FittingLosses, FittingResistance
from .supply import SupplyPressure

PRESSURE_TOLERANCE_PA = 0.01  # a tap that lacks no more than this has its pressure
_ALL = slice(None)
# The property of a material that each formula takes for the pipe's wall, where it is not the roughness.
_WALL_PROPERTY = {"flamant": "flamant_factor", "hazen-williams": "hazen_williams_c"}

# The loss in each of some pipes, at flows that are not negative. It also takes several rows of flows at once.
LossAtFlow = Callable[[Floats], Floats]


@dataclass(frozen=True, eq=False, repr=False)
class FlowState:
    """The water in a network at its peak flows, for one choice of sizes. Arrays are by slot."""

    velocity_m_s: Floats
    gradient_pa_m: Floats
    reducers: Floats  # how many reducing fittings the pipe bears
    loss_pa: Floats  # in the pipe and its fittings
    pressure_pa: Floats  # past any device at the slot's node


class PipeLosses(NamedTuple):
    """The velocity, the friction and the whole loss of some pipes."""

    velocity_m_s: Floats
    gradient_pa_m: Floats
    loss_pa: Floats


class Hydraulics:
    """A network with its fittings and flows, which gives the losses and pressures for any choice of sizes."""

    ordered: OrderedNetwork
    fittings: FittingChoices
    fitting_losses: FittingLosses
    flow_m3_s: Floats  # by slot
    length_m: Floats  # by slot, with the allowance for fittings that does not depend on the size

    def __init__(self, ordered: OrderedNetwork, fittings: FittingChoices, stock: PipeStock, flow_m3_s: Floats) -> None:
        settings = ordered.settings
        self.ordered = ordered
        self.fittings = fittings
        self.fitting_losses = FittingLosses(ordered, fittings, stock)
        self.flow_m3_s = flow_m3_s
        self._bore_m = stock.bore_m
        self._divisible_bore_m = np.where(stock.bore_m > 0, stock.bore_m, 1.0)  # a link that is no pipe has none
        self._by_percent = settings.losses == "percent"
        if self._by_percent:
            self.length_m = ordered.length_m * (1 + (settings.loss_percent or 0) / 100)
        else:
            self.length_m = ordered.length_m + fittings.stated_m
        wall_property = _WALL_PROPERTY.get(settings.friction or "", "roughness_m")
        wall = ordered.by_slot(getattr(group.material, wall_property) for group in ordered.groups)
        self._wall = np.where(ordered.is_pipe, wall, 1.0)

    def with_flow(self, flow_m3_s: Floats) -> "Hydraulics":
        """The same network at other flows.

        A flow is negative where it runs round a ring against the tree, and so then is its loss in a `FlowState`.
        """
        other = copy(self)
        other.flow_m3_s = flow_m3_s
        return other

    def by_flow(self, slots: Ints, size: Ints) -> LossAtFlow:
        """A function that gives what these pipes lose at any flows, at these sizes and with no reducers."""
        resistance = self.fitting_losses.of_slots(slots, size)
        no_reducers = np.zeros(len(slots))
        return lambda flow: self.losses(slots, size, self.length_m[slots], resistance, no_reducers, flow).loss_pa

    def friction(self, slots: Slots, bore_m: Floats, flow_m3_s: Floats | None = None) -> tuple[Floats, Floats]:
        """The velocity and the gradient in these pipes, at their own flows or at these. All broadcast together."""
        is_trial = flow_m3_s is not None
        if flow_m3_s is None:
            flow_m3_s = np.abs(self.flow_m3_s[slots])
        velocity = flow_m3_s / (np.pi / 4 * bore_m**2)
        is_hot = self.ordered.is_hot[slots]
        wall = self._wall[slots]
        match self.ordered.settings.friction:
            case "colebrook":
                hot, cold = friction.HOT_WATER, friction.COLD_WATER
                viscosity = np.where(is_hot, hot.viscosity_m2_s, cold.viscosity_m2_s)
                density = np.where(is_hot, hot.density_kg_m3, cold.density_kg_m3)
                # Where a solver looks for the flow, friction may not jump between laminar and turbulent.
                unbroken = is_trial or self.ordered.ring[slots] >= 0
                return velocity, friction.colebrook(velocity, bore_m, wall, viscosity, density, unbroken)
            case "flamant":
                return velocity, friction.flamant(velocity, bore_m, wall)
            case "fair-whipple-hsiao":
                return velocity, friction.fair_whipple_hsiao(velocity, bore_m, wall)
            case "hazen-williams":
                return velocity, friction.hazen_williams(velocity, bore_m, wall)
        return velocity, friction.dtu(velocity, bore_m, is_hot)

    def losses(
        self,
        slots: Slots,
        size: Ints,
        length_m: Floats,
        resistance: FittingResistance,
        reducers: Floats,
        flow_m3_s: Floats | None = None,
    ) -> PipeLosses:
        """What these pipes lose with these sizes, lengths and fittings, at their own flows or at these."""
        velocity, gradient = self.friction(slots, self._divisible_bore_m[size], flow_m3_s)
        if self._by_percent:
            return PipeLosses(velocity, gradient, gradient * length_m)
        zeta = resistance.zeta + reducers * self.fitting_losses.reducer_zeta
        loss_pa = gradient * (length_m + resistance.length_m) + WATER_DENSITY_KG_M3 / 2 * zeta * velocity**2
        return PipeLosses(velocity, gradient, loss_pa)

    def fittings_m(self, size: Ints) -> Floats:
        """By slot, its fittings as a length of pipe, reducers and loss coefficients aside."""
        return self.fitting_losses.of_slots(_ALL, size).length_m + self.fittings.stated_m

    def reducers(self, bore_m: Floats) -> Floats:
        """By slot, how many reducers it bears: a change of bore in line goes to the narrower pipe."""
        parent = self.ordered.tree.parent
        step = (bore_m - bore_m.take(parent)) * self.fittings.in_line
        count = (step < -BORE_TOLERANCE_M).astype(np.float64)
        count[parent[np.flatnonzero(step > BORE_TOLERANCE_M)]] += 1
        return count

    def solve(self, size: Ints, supply: SupplyPressure, earlier: tuple[Ints, FlowState] | None = None) -> FlowState:
        """The losses and pressures of the whole network at these sizes.

        `earlier` is any other sizes with their state at these flows. Only what differs is then worked out.
        """
        reducers = self.reducers(self._bore_m[size])
        if earlier is None:
            velocity, gradient, loss = (values * self.ordered.is_pipe for values in self._along(_ALL, size, reducers))
        else:
            earlier_size, state = earlier
            pipes = np.flatnonzero(self.ordered.is_pipe & ((size != earlier_size) | (reducers != state.reducers)))
            velocity, gradient, loss = state.velocity_m_s.copy(), state.gradient_pa_m.copy(), state.loss_pa.copy()
            velocity[pipes], gradient[pipes], loss[pipes] = self._along(pipes, size[pipes], reducers[pipes])
        return FlowState(velocity, gradient, reducers, loss, supply.lossless_pa - supply.lost_on_the_way(loss))

    def _along(self, slots: Slots, size: Ints, reducers: Floats) -> PipeLosses:
        """What these pipes lose along the tree, which is negative where their water runs against it."""
        found = self.losses(slots, size, self.length_m[slots], self.fitting_losses.of_slots(slots, size), reducers)
        return found._replace(loss_pa=np.copysign(found.loss_pa, self.flow_m3_s[slots]))
