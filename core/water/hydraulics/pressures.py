"""Losses and pressures for a given choice of bores."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.units import WATER_DENSITY_KG_M3
from ..ordered.ordered_network import OrderedNetwork
from ..ordered.stock import BORE_TOLERANCE_M, PipeStock
from . import friction
from .fitting_choice import FittingChoices
from .fitting_losses import FittingLosses
from .supply import SupplyPressure

_WALL_FIGURE = {"flamant": "flamant_factor", "hazen-williams": "hazen_williams_c"}


@dataclass(frozen=True)
class FlowState:
    """By slot. The pressure is that past any device at the slot's node."""

    velocity_m_s: Floats
    gradient_pa_m: Floats
    reducers: Floats
    loss_pa: Floats
    pressure_pa: Floats


class Hydraulics:
    def __init__(self, ordered: OrderedNetwork, fittings: FittingChoices, stock: PipeStock, flow_m3_s: Floats) -> None:
        self.ordered = ordered
        self.fittings = fittings
        self.flow_m3_s = flow_m3_s
        self.fitting_losses = FittingLosses(ordered, fittings, stock)
        self._bore_m, settings = stock.bore_m, ordered.settings
        self._by_percent = settings.losses == "percent"
        self.length_m = ordered.length_m * (1 + self._by_percent * (settings.loss_percent or 0) / 100)
        self.length_m += fittings.stated_m * (not self._by_percent)
        figure = _WALL_FIGURE.get(settings.friction or "", "roughness_m")
        self._wall = np.where(
            ordered.is_pipe, ordered.by_slot(getattr(g.material, figure) for g in ordered.groups), 1.0
        )

    def with_flow(self, flow_m3_s: Floats) -> "Hydraulics":
        """A flow is negative where it runs round a ring against the tree, and so then is its loss in a `FlowState`."""
        other = copy(self)
        other.flow_m3_s = flow_m3_s
        return other

    def by_flow(self, slots: Ints, size: Ints) -> Callable[[Floats], Floats]:
        """What these pipes lose at any flows."""
        fitted, none = self.fitting_losses.at(self.fitting_losses.borne, slots, size), np.zeros(len(slots))
        return lambda flow: self.losses(slots, size, self.length_m[slots], fitted, none, flow)[2]

    def friction(self, slots: Ints, bore_m: Floats, flow_m3_s: Floats | None = None) -> tuple[Floats, Floats]:
        """The velocity and the gradient in these pipes, at their own flows or at these. All broadcast together."""
        unbroken = flow_m3_s is not None or self.ordered.ring[slots] >= 0
        velocity = (np.abs(self.flow_m3_s[slots]) if flow_m3_s is None else flow_m3_s) / (np.pi * bore_m**2 / 4)
        hot, wall = self.ordered.is_hot[slots], self._wall[slots]
        match self.ordered.settings.friction:
            case "colebrook":
                viscosity, density = (
                    np.where(hot, *pair) for pair in zip(friction.HOT_WATER, friction.COLD_WATER, strict=True)
                )
                return velocity, friction.colebrook(velocity, bore_m, wall, viscosity, density, unbroken)
            case "flamant":
                return velocity, friction.flamant(velocity, bore_m, wall)
            case "hazen-williams":
                return velocity, friction.hazen_williams(velocity, bore_m, wall)
        return velocity, friction.dtu(velocity, bore_m, hot)

    def losses(
        self,
        slots: Ints,
        size: Ints,
        length_m: Floats,
        fitted: tuple[Floats, Floats | float],
        reducers: Floats,
        flow_m3_s: Floats | None = None,
    ) -> tuple[Floats, Floats, Floats]:
        """The velocity, the gradient and the loss. `fitted` is from `FittingLosses.at`."""
        bore_m = self._bore_m[size]
        velocity, gradient = self.friction(
            slots, np.where(bore_m > 0, bore_m, 1.0), flow_m3_s
        )  # 0 for a link that is no pipe
        if self._by_percent:
            return velocity, gradient, gradient * length_m
        zeta = fitted[1] + reducers * self.fitting_losses.reducer_zeta
        return velocity, gradient, gradient * (length_m + fitted[0]) + zeta * WATER_DENSITY_KG_M3 * velocity**2 / 2

    def fittings_m(self, size: Ints) -> Floats:
        """Each pipe's fittings as a length, reducers and loss coefficients aside."""
        return self.fitting_losses.at(self.fitting_losses.borne, np.arange(len(size)), size)[0] + self.fittings.stated_m

    def reducers(self, bore_m: Floats) -> Floats:
        """How many reducers each pipe bears: a change of bore in line goes to the narrower pipe."""
        parent = self.ordered.tree.parent
        step = np.where(self.fittings.in_line, bore_m - bore_m[parent], 0.0)
        count = (step < -BORE_TOLERANCE_M).astype(np.float64)
        count[parent[step > BORE_TOLERANCE_M]] += 1
        return count

    def solve(self, size: Ints, supply: SupplyPressure, earlier: tuple[Ints, FlowState] | None = None) -> FlowState:
        """`earlier` is any other sizes with their state at these flows. Only what differs is then worked out."""
        reducers = self.reducers(self._bore_m[size])
        if earlier is None:
            pipes, (velocity, gradient, loss) = np.flatnonzero(self.ordered.is_pipe), np.zeros((3, len(size)))
        else:
            other, state = earlier
            pipes = np.flatnonzero(self.ordered.is_pipe & ((size != other) | (reducers != state.reducers)))
            velocity, gradient, loss = state.velocity_m_s.copy(), state.gradient_pa_m.copy(), state.loss_pa.copy()
        fitted = self.fitting_losses.at(self.fitting_losses.borne, pipes, size[pipes])
        found = self.losses(pipes, size[pipes], self.length_m[pipes], fitted, reducers[pipes])
        velocity[pipes], gradient[pipes] = found[:2]
        loss[pipes] = np.where(self.flow_m3_s[pipes] < 0, -found[2], found[2])
        return FlowState(velocity, gradient, reducers, loss, supply.lossless_pa - supply.lost_on_the_way(loss))
