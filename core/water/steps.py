"""The steps of sizing, in order. Each takes what the one before it gives. Arrays are by slot.

1. `find_basis`: the loads, the flows, the least bores and the fittings, none of which depends on a size.
2. `choose_diameters`: the sizes that the method asks for, enlarged where a tap lacks pressure.
3. `work_out`: the pressures and the recirculation at those sizes, and the checks.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.findings import Finding
from ..base.units import PA_PER_M_WATER
from ..config.settings import shortest_stretch_m, tap_pressure_pa
from .checks import check
from .diameters.mesh_ratings import choose_meters, meshes_at_whole_flow
from .diameters.requirements import bore_requirements
from .diameters.ring_sizes import RingSizer, RingState, zones_with
from .diameters.size_choice import SizeChoice, SizeChooser
from .diameters.steady_sizes import without_short_stretches
from .hydraulics.boosters import duty_findings, pumps_without_head, raise_duties
from .hydraulics.device_losses import DeviceLosses, most_suction_m
from .hydraulics.fitting_choice import choose_fittings
from .hydraulics.mesh_state import Meshes
from .hydraulics.network_floor import must_keep_floor
from .hydraulics.pressures import FlowState, Hydraulics
from .hydraulics.supply import PressureZones, SupplyPressure
from .methods.protocol import BoreRequirement, Demand, Method, largest_bore_m
from .ordered.ordered_network import OrderedNetwork
from .ordered.stock import PipeStock
from .recirculation.circulate import circulate
from .result.solution import Solution

_SUCTION_MARGIN_PA = 1  # so that rounding does not put a pump that is just at its limit past it
_MOST_DUTY_ROUNDS = 8


@dataclass(frozen=True, eq=False, repr=False)
class SizingBasis:
    """All that is known of a network before any size is chosen."""

    ordered: OrderedNetwork
    method: Method
    demand: Demand
    stock: PipeStock
    hydraulics: Hydraulics
    device_losses: DeviceLosses
    rings: RingSizer | None
    meshes: Meshes | None
    requirements: dict[str, BoreRequirement]  # by rule
    least_bore_m: Floats  # that meets them all
    required_at_device_pa: dict[int, float]  # by number in the network


@dataclass(frozen=True, eq=False, repr=False)
class Diameters:
    """The ordinary sizes of a network, and the pressures for which they were chosen."""

    method_size: Ints  # before any was enlarged for pressure
    choice: SizeChoice
    with_largest_pipes: FlowState | None  # known only where a tap was short
    zones: PressureZones  # with the boosters at their duties
    required_pa: Floats  # by taps, devices and pumps' inlets; minus infinity elsewhere


def find_basis(ordered: OrderedNetwork, method: Method) -> SizingBasis:
    """Ask the method for its loads, flows and least bores, and find the fittings and what the devices lose."""
    demand = _with_tap_pressure(method.demand(ordered), tap_pressure_pa(ordered.settings))
    fittings = choose_fittings(ordered)
    stock = PipeStock.of(ordered)
    hydraulics = Hydraulics(ordered, fittings, stock, demand.flow_m3_s)
    requirements = bore_requirements(ordered, demand)
    least_bore_m = largest_bore_m(requirements)
    meshes = meshes_at_whole_flow(ordered, method.profile, demand) if ordered.meshes else None
    rings = RingSizer(ordered, demand, stock, meshes) if ordered.closes_loop.any() else None
    if meshes and rings:
        choose_meters(meshes, rings, hydraulics, stock, least_bore_m, method.profile, demand)
        device_losses = meshes.rated.losses
    else:
        device_losses = method.profile.device_losses(ordered, demand.flow_m3_s, demand.meter_inches)
    has_own = ordered.placement.of_types(stated.required_pa is not None for _, stated in ordered.placement.types)
    stated_pa = {device.number: device.stated.required_pa or 0.0 for device in ordered.placement.chosen(has_own)}
    return SizingBasis(
        ordered=ordered,
        method=method,
        demand=demand,
        stock=stock,
        hydraulics=hydraulics,
        device_losses=device_losses,
        rings=rings,
        meshes=meshes,
        requirements=requirements,
        least_bore_m=least_bore_m,
        required_at_device_pa=demand.required_at_device_pa | stated_pa,
    )


def _with_tap_pressure(demand: Demand, least_pa: float | None) -> Demand:
    return replace(demand, required_pa=np.maximum(demand.required_pa, least_pa)) if least_pa else demand


def choose_diameters(basis: SizingBasis) -> Diameters:
    """Choose the ordinary sizes. The duty of each booster that has no head is entered in `basis.device_losses`."""
    chooser = SizeChooser(basis.hydraulics, basis.stock, basis.rings)
    method_size, rings = chooser.method_sizes(basis.least_bore_m)
    required_pa = _required_pa(basis)
    zones = _pressure_zones(basis)
    if floor_pa := basis.method.profile.least_network_pa:
        applies = must_keep_floor(basis.ordered, zones.open, basis.demand.flow_m3_s, floor_pa)
        required_pa[applies] = np.maximum(required_pa[applies], floor_pa)
    start = chooser.at(method_size, zones, rings)
    if pumps_without_head(basis.ordered):
        # In a mesh a head shifts the flows, as when it shuts a bypass, and more may then be lacking.
        for _ in range(_MOST_DUTY_ROUNDS if basis.meshes else 1):
            lacking_pa = _lacking_pa(basis, start, zones_with(zones, rings).open, required_pa)
            if not raise_duties(basis.ordered, basis.device_losses, lacking_pa):
                break
            zones = _pressure_zones(basis)
            if basis.meshes:
                method_size, rings = chooser.method_sizes(basis.least_bore_m)
            start = chooser.at(method_size, zones, rings)
        basis.device_losses.findings += duty_findings(basis.ordered, basis.device_losses, _duty_flow_m3_s(basis, rings))
    _require_suction(basis, zones_with(zones, rings).open, required_pa)
    is_allowed = basis.method.profile.pressure_decides
    choice, largest = chooser.enlarged(start, zones, required_pa, is_allowed=is_allowed)
    if basis.meshes:
        choice, largest = chooser.settled(choice, zones, required_pa, is_allowed=is_allowed)
    return Diameters(method_size, choice, largest, zones, required_pa)


def work_out(basis: SizingBasis, diameters: Diameters, choice: SizeChoice) -> tuple[Solution, list[Finding]]:
    """The solution at one choice of sizes, ordinary or optimised, and the findings that depend on them."""
    ordered, hydraulics = basis.ordered, basis.hydraulics
    needed_size = choice.size
    if shortest_m := shortest_stretch_m(ordered.settings):
        steady_size = without_short_stretches(ordered, basis.stock, needed_size, shortest_m)
        rings = None if basis.meshes else choice.rings  # a mesh's flows may depend on the pipes before it
        choice = SizeChooser(hydraulics, basis.stock, basis.rings).at(steady_size, diameters.zones, rings)
    zones = zones_with(diameters.zones, choice.rings)
    supply = zones.regulated(choice.state.loss_pa)
    device_losses = _as_they_run(basis, choice.rings, zones.open, supply)
    if basis.meshes:
        static_pa = basis.meshes.static_pa(diameters.zones, device_losses.idle_gain_pa)
    else:
        static_pa = diameters.zones.static_pa(device_losses.idle_gain_pa)
    requirements = dict(basis.requirements)
    least_bore_m = basis.least_bore_m
    if basis.rings and choice.rings:  # a ring's flows, and so the bores that they need, come with the sizes
        hydraulics = hydraulics.with_flow(choice.rings.flow_m3_s)
        requirements["ring"] = basis.rings.bore_requirement(choice.rings)
        least_bore_m = np.maximum(least_bore_m, requirements["ring"].bore_m)
    fittings_m = hydraulics.fittings_m(choice.size)
    review = basis.demand.review(fittings_m)
    solution = Solution(
        ordered=ordered,
        method=basis.method,
        demand=basis.demand,
        fittings=hydraulics.fittings,
        device_losses=device_losses,
        supply=supply,
        stock=basis.stock,
        requirements=requirements,
        least_bore_m=least_bore_m,
        method_size=diameters.method_size,
        size=choice.size,
        flow_m3_s=hydraulics.flow_m3_s,
        fittings_m=fittings_m,
        budgets=review.budgets,
        state=choice.state,
        with_largest_pipes=diameters.with_largest_pipes,
        static_pa=static_pa,
        required_pa=ordered.taps.required_pa(basis.demand.required_pa),
        required_at_device_pa=basis.required_at_device_pa,
        rings=choice.rings,
        circulation=circulate(hydraulics, basis.stock, choice.size, device_losses),
        is_steadied=choice.size > needed_size,
    )
    return solution, [*review.findings, *check(solution), *solution.circulation.findings]


def _pressure_zones(basis: SizingBasis) -> PressureZones:
    return PressureZones(basis.ordered, basis.device_losses.drop_pa.copy(), basis.method.profile.pa_per_m_height)


def _required_pa(basis: SizingBasis) -> Floats:
    """The most that a tap or a device's inlet needs at each slot."""
    at_taps_pa = basis.ordered.required_at_taps(basis.demand.required_pa)
    return np.maximum(at_taps_pa, basis.ordered.required_at_inlets(basis.required_at_device_pa))


def _lacking_pa(basis: SizingBasis, choice: SizeChoice, supply: SupplyPressure, required_pa: Floats) -> Floats:
    """What boosters must add, for each tap to have its pressure and for no pipe that flows to be under suction."""
    wanted_pa = np.where(basis.demand.flow_m3_s > 0, np.maximum(required_pa, 0), -np.inf)
    if choice.rings:
        wanted_pa += choice.rings.reserve_pa
    return wanted_pa - supply.after(supply.drop_pa + choice.state.loss_pa)


def _duty_flow_m3_s(basis: SizingBasis, rings: RingState | None) -> Floats:
    """By slot, the flow for which a booster there must be chosen."""
    if rings is None or rings.meshes is None:
        return basis.demand.flow_m3_s
    return np.where(basis.ordered.in_mesh, rings.meshes.duty_flow_m3_s, basis.demand.flow_m3_s)


def _require_suction(basis: SizingBasis, supply: SupplyPressure, required_pa: Floats) -> None:
    """Add each pump's least inlet pressure to `required_pa`, so that its suction pipe grows too, if that helps."""
    for pump in basis.ordered.with_role("pump"):
        lift_pa = most_suction_m(basis.ordered, pump) * PA_PER_M_WATER if supply.past_tank[pump.slot] else 0.0
        gain_pa = -supply.drop_pa[pump.slot]  # a slot's pressure is that past its pump
        required_pa[pump.slot] = max(required_pa[pump.slot], gain_pa - lift_pa + _SUCTION_MARGIN_PA)


def _as_they_run(
    basis: SizingBasis, rings: RingState | None, wide_open: SupplyPressure, supply: SupplyPressure
) -> DeviceLosses:
    """The devices' losses at their flows, with what each pressure reducer takes off to hold its setting."""
    ordered = basis.ordered
    loss_pa = dict(basis.device_losses.loss_pa)
    is_shut = np.zeros(len(ordered), dtype=np.bool_)
    if rings and rings.meshes:
        loss_pa |= rings.meshes.loss_pa
        is_shut = rings.meshes.shut_pa != 0
    for reducer in ordered.with_role("reducer"):
        if not is_shut[reducer.slot]:
            loss_pa[reducer.number] += float(supply.drop_pa[reducer.slot] - wide_open.drop_pa[reducer.slot])
    return replace(basis.device_losses, loss_pa=loss_pa, drop_pa=wide_open.drop_pa)
