"""`size`: from a network to its result."""

from collections import Counter
from dataclasses import replace

import numpy as np

from ..base.arrays import whole_numbers
from ..base.errors import InputError
from ..base.findings import Finding, error, info, warning
from ..base.messages import Message
from ..base.units import PA_PER_M_WATER
from ..config.method_names import DEFAULT_METHOD
from ..config.settings import Settings, layered, refuse_bare_velocities
from ..model.network import Network
from .checks import check
from .diameters.ring_sizes import RingSizer
from .diameters.size_choice import SizeChoice, SizeChooser
from .hydraulics.device_losses import find_device_losses, give_duties, most_suction_m
from .hydraulics.fitting_choice import choose_fittings
from .hydraulics.pressures import FlowState, Hydraulics
from .hydraulics.ring_flows import NotConvergedError
from .hydraulics.supply import PressureZones
from .least_cost.objective import Objective
from .least_cost.search import cheapest
from .methods import methods
from .methods.common_rules import by_fixture_bore, by_velocity
from .methods.protocol import BoreRequirement, Method, MethodProfile, largest_bore_m
from .ordered.device_order import check_device_order
from .ordered.ordered_network import ASSUMED_PRESSURE_PA, OrderedNetwork
from .ordered.stock import PipeStock
from .recirculation.outcome import circulate
from .records.elements import Saving
from .result.result import Result
from .result.schedule import EmptySchedule, Schedule
from .result.solution import Solution, return_bore_m, return_row

DEFAULT_MATERIAL = "copper"
_BY_FIXTURE = ("minimum-bore", "stated-bore", "return", "service", "heater-feed")
_DEFAULTS = Settings(
    material=DEFAULT_MATERIAL,
    building="dwelling",
    losses="equivalent-length",
    friction="colebrook",
    mixers="add",
    washing_machines="all",
    return_rules="dtu",
    optimise=False,
    unit_system="metric",
    lang="en",
)


def size(network: Network, settings: Settings | None = None) -> Result:
    """Size every pipe of a network, and work out the pressure at every tap. The network is not changed.

    Raises `InputError` for a network that cannot be sized, such as one with no origin.
    """
    chosen = layered(network.settings, settings or Settings())
    method = methods()[chosen.method or DEFAULT_METHOD]
    defaults = layered(replace(_DEFAULTS, method=method.name), method.profile.defaults)
    ordered = OrderedNetwork(network, layered(defaults, chosen))

    if network.metres_assumed and ordered.settings.unit_system == "imperial":
        raise InputError("table-unit-unknown")
    if ordered.settings.unit_system == "imperial":
        refuse_bare_velocities(chosen)

    order_findings = check_device_order(ordered)
    try:
        sizer = _Sizer(ordered, method)
        solution, found = sizer.optimised() if ordered.settings.optimise else sizer.finished(sizer.ordinary)
    except NotConvergedError as failure:
        found = [error("not-converged", ordered.point(failure.slot)), *network.findings]
        return Result(network, ordered.settings, EmptySchedule(), found)
    findings = [*found, *order_findings, *_setting_notes(ordered, chosen, method.profile), *solution.fittings.findings]
    findings += [*solution.device_losses.findings, *solution.demand.findings, *network.findings]
    return Result(network, ordered.settings, Schedule(solution), findings)


class _Sizer:
    def __init__(self, ordered: OrderedNetwork, method: Method) -> None:
        self._ordered, self._method, self._demand = ordered, method, method.demand(ordered)
        demand, profile = self._demand, method.profile
        fittings, self._stock, self._device_losses = (
            choose_fittings(ordered),
            PipeStock.of(ordered),
            find_device_losses(ordered, demand.flow_m3_s, profile),
        )
        self._hydraulics = Hydraulics(ordered, fittings, self._stock, demand.flow_m3_s)
        self._rings = RingSizer(ordered, demand, self._stock) if ordered.closes_loop.any() else None
        self._requirements = demand.requirements | _other_needs(ordered)
        if self._rings:  # what a pipe of a ring would carry in the tree is of no account, but a fixture's own bore is
            self._requirements = {
                n: need if n in _BY_FIXTURE else need._replace(bore_m=need.bore_m * (ordered.ring < 0))
                for n, need in self._requirements.items()
            }
        self._least_bore_m = largest_bore_m(self._requirements)
        self._at_devices = demand.required_at_device_pa | {
            device.number: device.stated.required_pa
            for device in ordered.devices
            if device.stated.required_pa is not None
        }
        self._required = ordered.required_at_taps(demand.required_pa)
        needy = [device for device in ordered.devices if device.number in self._at_devices]
        inlets = whole_numbers(device.inlet for device in needy)
        np.maximum.at(self._required, inlets, np.array([self._at_devices[device.number] for device in needy]))
        self.ordinary, self._best = self._choose()

    def _choose(self) -> tuple[SizeChoice, FlowState | None]:
        ordered, device_losses, profile, required = (
            self._ordered,
            self._device_losses,
            self._method.profile,
            self._required,
        )
        chooser = SizeChooser(self._hydraulics, self._stock, self._rings)
        self._zones = zones = PressureZones(ordered, device_losses.drop_pa.copy(), profile.pa_per_m_height)
        self._method_size, round_rings = chooser.method_size(self._least_bore_m)
        method_size, flow = chooser.at(self._method_size, zones, round_rings), self._demand.flow_m3_s
        if ordered.with_role("pump"):
            wanted_pa = np.where(flow > 0, np.maximum(required, 0), -np.inf) + (
                round_rings.reserve_pa if round_rings else 0
            )
            if give_duties(
                ordered,
                device_losses,
                flow,
                wanted_pa - zones.open.after(zones.open.drop_pa + method_size.state.loss_pa),
            ):
                self._zones = zones = PressureZones(ordered, device_losses.drop_pa.copy(), profile.pa_per_m_height)
                method_size = chooser.at(self._method_size, zones, round_rings)
        for pump in ordered.with_role("pump"):  # its suction pipe grows too, if that helps
            lift_pa = most_suction_m(ordered, pump) * PA_PER_M_WATER * zones.open.past_tank[pump.slot]
            required[pump.slot] = max(required[pump.slot], -device_losses.drop_pa[pump.slot] - lift_pa + 1)
        return chooser.enlarged(method_size, zones, required, is_allowed=profile.pressure_decides)

    def optimised(self) -> tuple[Solution, list[Finding]]:
        """The ordinary sizes stand unless the others, worked out in full, cost less and have no further error."""
        objective = Objective(self._ordered, self._stock, self.ordinary.size)
        choice, doubt = cheapest(
            self._hydraulics, self._stock, self._zones, self._method_size, self.ordinary, self._required, objective
        )
        solution, findings = self.finished(self.ordinary)
        before = after = objective.total(solution.size, solution.circulation.returns.values())
        if choice is not self.ordinary:
            other, found = self.finished(choice)
            cost = objective.total(other.size, other.circulation.returns.values())
            errors, earlier = (Counter(f.code for f in each if f.severity == "error") for each in (found, findings))
            if cost <= before and errors <= earlier:
                solution, findings, after = other, found, cost
            else:
                doubt += max(objective.total(solution.size) - objective.total(other.size), 0)
        saving = Saving(objective.name, objective.currency, before, after, min(doubt, after))
        return replace(solution, saving=saving), findings + objective.findings

    def finished(self, choice: SizeChoice) -> tuple[Solution, list[Finding]]:
        """With the findings that depend on the sizes."""
        (sizes, state, round_rings), ordered, hydraulics = choice, self._ordered, self._hydraulics
        supply, requirements, least_bore_m = (
            self._zones.regulated(state.loss_pa),
            dict(self._requirements),
            self._least_bore_m,
        )
        device_losses = replace(self._device_losses, loss_pa=dict(self._device_losses.loss_pa))
        for reducer in ordered.with_role("reducer"):
            device_losses.loss_pa[reducer.number] += float(
                supply.drop_pa[reducer.slot] - device_losses.drop_pa[reducer.slot]
            )
        if self._rings and round_rings:
            hydraulics, limit = hydraulics.with_flow(round_rings.flow_m3_s), np.zeros(len(ordered))
            limit[self._rings.solver.slots] = np.nan_to_num(self._rings.limit_m_s, posinf=0)
            requirements["ring"] = by_velocity(np.abs(round_rings.flow_m3_s) * (ordered.ring >= 0), limit)
            least_bore_m = np.maximum(least_bore_m, requirements["ring"].bore_m)
        fittings_m = hydraulics.fittings_m(sizes)
        review = self._demand.review(fittings_m)
        solution = Solution(
            ordered=ordered,
            method=self._method,
            demand=self._demand,
            fittings=hydraulics.fittings,
            device_losses=device_losses,
            supply=supply,
            stock=self._stock,
            requirements=requirements,
            least_bore_m=least_bore_m,
            method_size=self._method_size,
            size=sizes,
            flow_m3_s=hydraulics.flow_m3_s,
            fittings_m=fittings_m,
            budgets=review.budgets,
            state=state,
            best=self._best,
            static_pa=self._zones.static_pa(device_losses.idle_gain_pa),
            required_pa=ordered.taps.required_pa(self._demand.required_pa),
            required_at_device_pa=self._at_devices,
            rings=round_rings,
            circulation=circulate(hydraulics, self._stock, sizes, device_losses),
        )
        return solution, [*review.findings, *check(solution), *solution.circulation.findings]


def _other_needs(ordered: OrderedNetwork) -> dict[str, BoreRequirement]:
    """Those that hold under any method."""
    requirements = {}
    if (stated := ordered.taps.by_fixture(stated.min_bore_m or 0 for _, stated in ordered.taps.types)).any():
        requirements["stated-bore"] = by_fixture_bore(ordered, stated)
    if ordered.return_ports.any():
        feeds_return = ordered.is_hot & (ordered.tree.subtree_sum(ordered.return_ports.astype(np.float64)) > 0)
        requirements["return"] = BoreRequirement(np.where(feeds_return, return_bore_m(), 0.0), lambda _: return_row())
    return requirements


def _setting_notes(ordered: OrderedNetwork, chosen: Settings, profile: MethodProfile) -> list[Finding]:
    findings = [
        warning("pressure-assumed", ordered.network.nodes[origin.node], kpa=ASSUMED_PRESSURE_PA / 1e3)
        for origin in ordered.network.origins
        if not (chosen.pressure or origin.pressure_pa)
    ]
    in_units = [k for k, s in ordered.taps.types if (s.units or s.cold_units or s.hot_units) and not s.flow_m3_s]
    if in_units and not profile.counts_units:
        kinds = [Message(f"kind.{kind}") for kind in sorted(set(in_units))]
        findings.append(warning("units-unused", method=profile.title, kinds=kinds))
    if chosen.objective and not chosen.optimise:
        findings.append(info("objective-unused"))
    if chosen.peak_formula and not profile.takes_peak_formula:
        findings.append(warning("formula-unused", method=profile.title))
    if chosen.loss_percent is not None and ordered.settings.losses != "percent":
        findings.append(warning("percent-unused"))
    elif chosen.loss_percent is None and ordered.settings.losses == "percent":
        findings.append(info("percent-used", percent=ordered.settings.loss_percent))
    return findings
