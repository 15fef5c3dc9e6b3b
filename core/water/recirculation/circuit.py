"""One heater's circuit with its hot pipes sized: its least flows and its losses, for any sizes of its returns."""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.data_tables import rule
from ...base.units import MM_PER_M, PA_PER_M_WATER
from ...catalogue.systems import System
from ...config.settings import drop_k, hot_c, velocities_m_s
from ..diameters.least_return import return_bore_m
from ..hydraulics.device_losses import DeviceLosses
from ..hydraulics.fitting_choice import choose_fittings
from ..hydraulics.pressures import Hydraulics, LossAtFlow
from ..ordered.drawn_pipes import PipeGroup
from ..ordered.ordered_network import OrderedNetwork
from ..ordered.stock import PipeStock
from .circuit_devices import CircuitDevices, circuit_devices
from .forest import CircuitForest
from .heat_losses import heat_losses_w, surroundings_c
from .return_routes import ReturnRoutes

_LEAST_PEAK_M3_S = 1e-9
_LEAST_WHOLE_M3_S = 1e-12


class SizedReturns(NamedTuple):
    """A circuit with its returns at one choice of sizes."""

    size: Ints  # by slot of the returns
    loss_w: Floats  # by place
    least_flows: Floats  # by branch, in m³/s: those that keep it warm and its return fast enough
    loss_pa: LossAtFlow  # by place

    @property
    def least_whole_m3_s(self) -> float:
        """The sum of the least flows, raised to a trickle so that it can be divided by."""
        return max(float(self.least_flows.sum()), _LEAST_WHOLE_M3_S)


class Circuit:
    """The pipes and devices through which one heater's water circulates. `forest.py` explains places and branches."""

    ordered: OrderedNetwork  # the whole network
    routes: ReturnRoutes
    rules: str  # the setting `return_rules`
    hot_c: float
    hot_slots: Ints  # by place, as far as the returns: the slot in the whole network. The first is the heater's.
    forest: CircuitForest
    devices: CircuitDevices
    return_stock: PipeStock
    return_hydraulics: Hydraulics
    ambient_c: Floats  # by place
    rings: set[int]  # that its hot pipes pass through

    def __init__(
        self, routes: ReturnRoutes, supply: Hydraulics, stock: PipeStock, size: Ints, device_losses: DeviceLosses
    ) -> None:
        ordered, returns = supply.ordered, routes.returns
        self.ordered = ordered
        self.routes = routes
        self.rules = ordered.settings.return_rules or "dtu"
        self.hot_c = hot_c(ordered.settings)

        slots = np.arange(len(ordered))
        circulates = ordered.feeds(np.isin(slots, routes.supply_ends)) & (slots >= routes.source)
        self.hot_slots = np.flatnonzero(circulates)
        supply_ends = np.searchsorted(self.hot_slots, routes.supply_ends)
        self.forest = CircuitForest(ordered.tree.among(circulates), returns.tree, supply_ends, routes.return_ends)
        self.return_stock = PipeStock.of(returns)
        self.return_hydraulics = Hydraulics(
            returns, choose_fittings(returns), self.return_stock, np.zeros(len(returns))
        )
        self._hot_loss_pa = supply.by_flow(self.hot_slots, size[self.hot_slots])

        self.rings = set(ordered.ring[self.hot_pipe_slots].tolist()) - {-1}
        self._hot_loss_w = self._hot_pipes_w(heat_losses_w(ordered, stock, size))
        self.ambient_c = np.concatenate((surroundings_c(ordered)[self.hot_slots], surroundings_c(returns)))

        # A device on the hot pipes is known by its loss at the peak flow.
        peak_m3_s = np.maximum(np.abs(supply.flow_m3_s[self.hot_slots]), _LEAST_PEAK_M3_S)
        hot_resistance = np.maximum(device_losses.drop_pa[self.hot_slots], 0) / peak_m3_s**2
        self.devices = circuit_devices(ordered, routes, self.forest, self.hot_slots, hot_resistance)

    @property
    def hot_pipe_slots(self) -> Ints:
        """The hot slots without the heater's, whose own link is its cold feed."""
        return self.hot_slots[1:]

    def _hot_pipes_w(self, by_slot_w: Floats) -> Floats:
        """Water is taken by the shortest way round a ring, which then bears the whole ring's heat loss."""
        ring_of = self.ordered.ring
        by_place_w = by_slot_w[self.hot_slots]
        by_place_w[0] = 0.0  # the heater's cold feed
        for ring in self.rings:
            is_bypassed = ring_of == ring
            is_bypassed[self.hot_slots] = False
            by_place_w[int((ring_of[self.hot_slots] == ring).argmax())] += by_slot_w[is_bypassed].sum()
        return by_place_w

    def rule(self, name: str) -> float:
        """A value of `return-pipes.csv` under the rules that hold for this circuit."""
        return rule("return-pipes", f"{self.rules}_{name}")

    def groups(self) -> list[PipeGroup]:
        """The groups of its hot pipes and of its returns."""
        numbers = set(self.ordered.group[self.hot_pipe_slots].tolist()) - {-1}
        return [*(self.ordered.groups[number] for number in numbers), *self.routes.returns.groups]

    def limits_m_s(self) -> Floats:
        """By slot of the returns, the highest velocity: the designer's, or that of a header or of a branch."""
        branches = self.forest.branches_through[self.forest.is_return]
        if stated_m_s := velocities_m_s(self.ordered.settings).get(System.RETURN):
            return np.full(len(branches), stated_m_s, dtype=np.float64)
        return np.where(branches > 1, self.rule("header_m_s"), self.rule("most_m_s"))

    def least_bore_m(self, by_branch: Floats) -> Floats:
        """By slot of the returns, the bore that these flows need."""
        flow = np.maximum(self.forest.flows(by_branch)[self.forest.is_return], 0.0)
        bore_m = np.maximum(np.sqrt(4 * flow / (np.pi * self.limits_m_s())), return_bore_m())
        return np.asarray(bore_m * self.routes.returns.is_pipe)

    def sizes_for(self, by_branch: Floats) -> Ints:
        """By slot of the returns, the smallest sizes that take these flows."""
        stock = self.return_stock
        return stock.without_narrowing(self.routes.returns.tree, stock.smallest(self.least_bore_m(by_branch)))

    def at(self, size: Ints) -> SizedReturns:
        """The heat losses, the least flows and the friction with the returns at these sizes."""
        forest, returns = self.forest, self.routes.returns
        loss_w = np.concatenate((self._hot_loss_w, heat_losses_w(returns, self.return_stock, size)))
        # A branch's own returns must run at the least velocity. The spare last entry takes the shared ones.
        slowest_m3_s = np.zeros(forest.branch_count + 1)
        by_return_m3_s = self.rule("least_m_s") * np.pi * self.return_stock.bore_m[size] ** 2 / 4
        np.maximum.at(slowest_m3_s, forest.own_branch[forest.is_return], by_return_m3_s)
        return_loss_pa = self.return_hydraulics.by_flow(np.arange(len(returns)), size)

        def loss_pa(flow: Floats) -> Floats:
            out_pa = self._hot_loss_pa(flow[..., : forest.first_return])
            out_pa[..., 0] = 0.0  # the heater's cold feed
            back_pa = return_loss_pa(flow[..., forest.first_return :])
            return np.asarray(np.concatenate((out_pa, back_pa), axis=-1) + self.devices.resistance * flow**2)

        least_flows = forest.least_flows(loss_w, drop_k(returns.settings), slowest_m3_s[:-1])
        return SizedReturns(size, loss_w, least_flows, loss_pa)

    def branch_losses_pa(self, sized: SizedReturns, scale: float) -> tuple[Floats, Floats]:
        """By branch, at `scale` times the least flows: the loss in its pipes, and the least loss in its valve."""
        flow = sized.least_flows * scale
        in_pipes = np.maximum(self.forest.flows(flow), 0)
        pipes_pa = self.forest.out_and_back(sized.loss_pa(in_pipes) + self.devices.fixed_loss_pa)
        least_valve_pa = 0.0  # a lone branch has nothing to be balanced against
        if self.forest.branch_count > 1:
            least_valve_pa = self.rule("valve_mm") / MM_PER_M * PA_PER_M_WATER * scale**2
        return pipes_pa, np.maximum(self.devices.open_valve_resistance * flow**2, least_valve_pa)

    def head_pa(self, sized: SizedReturns, scale: float) -> float:
        """The head that the worst branch needs at `scale` times the least flows."""
        pipes_pa, valve_pa = self.branch_losses_pa(sized, scale)
        return float((pipes_pa + valve_pa).max())
