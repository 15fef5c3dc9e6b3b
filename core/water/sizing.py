"""`size`: from a network to its result."""

from collections import Counter
from dataclasses import replace
from functools import cache

from ..base.errors import InputError
from ..base.findings import Finding, error, warning
from ..base.gc_pause import collection_paused
from ..base.progress import step
from ..catalogue.markets import USUAL_MARKET
from ..config.method_names import DEFAULT_METHOD
from ..config.settings import Settings, drainage_of, layered, refuse_bare_velocities
from ..model.network import Network
from .checks.assumed_settings import check_settings
from .diameters.size_choice import SizeChooser
from .hydraulics.ring_flows import NotConvergedError
from .methods import method_named
from .ordered.build import order_network
from .ordered.device_order import check_device_order
from .ordered.ordered_network import OrderedNetwork
from .records.elements import Saving
from .result.result import Result
from .result.schedule import EmptySchedule, Schedule
from .result.solution import Solution
from .steps import Diameters, SizingBasis, choose_diameters, find_basis, work_out

DEFAULT_MATERIAL = "copper"
_DEFAULTS = Settings(
    material=DEFAULT_MATERIAL,
    market=USUAL_MARKET,
    stock="all",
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


@step("sizing")
@collection_paused()
def size(network: Network, settings: Settings | None = None) -> Result:
    """Size every pipe of a network, and work out the pressure at every tap. The network is not changed.

    Its drains are sized too where a `drainage` method is chosen.
    Raises `InputError` for a network that cannot be sized, such as one with no origin.
    """
    chosen = network.settings if settings is None else layered(network.settings, settings)
    if drainage_of(chosen) is None:
        return size_water(_without_listed_drains(network, chosen), chosen)
    if network.pipes:
        return with_drains(size_water(network, chosen))
    return with_drains(without_water(network, chosen))


def _without_listed_drains(network: Network, chosen: Settings) -> Network:
    """A section table's drains are read even with no method. The user is told that they are left out."""
    if network.drains is None or network.has_geometry:
        return network
    if not network.pipes:
        raise InputError("table-needs-drainage")
    left_out = [warning("drains-left-out", count=len(network.drains.pipes))] if chosen.drainage is None else []
    return replace(network, drains=None, findings=network.findings + left_out)


def with_drains(water: Result) -> Result:
    """Add the drains to the result of a water supply. Raises `InputError` if they cannot be sized."""
    from ..drainage.result.fixture_pairs import SuppliedFixture
    from ..drainage.sizing import size_drains
    from ..model.laid_geometry import ON_LAID_DRAINS

    supplied = []
    if not isinstance(water.schedule, EmptySchedule):
        taps = water.schedule.solution.ordered.taps
        supplied = [SuppliedFixture(taps.id(number), each) for number, each in enumerate(water.network.fixtures)]
    drainage = size_drains(water.network, water.settings, supplied)
    findings = water.findings + drainage.findings
    drainage.findings += [finding for finding in water.findings if finding.code in ON_LAID_DRAINS]
    return Result(water.network, water.settings, water.schedule, findings, drainage)


def without_water(network: Network, chosen: Settings) -> Result:
    """The result to which drains alone are added. Their method's units are then the usual ones."""
    from ..drainage.methods import drain_methods

    usual = _defaults_of(chosen.method or DEFAULT_METHOD)
    if chosen.method is None:
        usual = replace(usual, unit_system=drain_methods()[str(chosen.drainage)].unit_system)
    settings = layered(usual, chosen)
    if settings.unit_system == "imperial" and network.metres_assumed:
        raise InputError("table-unit-unknown")
    return Result(network, settings, EmptySchedule(), network.findings)


def size_water(network: Network, chosen: Settings) -> Result:
    """Size the water supply alone. `chosen` are all the settings that are given, the network's own among them."""
    method = method_named(chosen.method or DEFAULT_METHOD)
    ordered = order_network(network, layered(_defaults_of(method.name), chosen))
    if ordered.settings.unit_system == "imperial":
        if network.metres_assumed:
            raise InputError("table-unit-unknown")
        refuse_bare_velocities(chosen)
    order_findings = check_device_order(ordered)

    try:
        basis = find_basis(ordered, method)  # loads, flows, least bores, fittings
        diameters = choose_diameters(basis)
        if idle_links := _idle_links(ordered, diameters):
            ordered = order_network(network, ordered.settings, idle_links)
            basis = find_basis(ordered, method)
            diameters = choose_diameters(basis)
        if ordered.settings.optimise:
            solution, findings = _optimised(basis, diameters)
        else:
            solution, findings = work_out(basis, diameters, diameters.choice)  # pressures, recirculation, checks
    except NotConvergedError as failure:
        findings = [error("not-converged", ordered.point(failure.slot)), *network.findings]
        return Result(network, ordered.settings, EmptySchedule(), findings)

    findings += [
        *order_findings,
        *check_settings(ordered, chosen, method.profile),
        *solution.fittings.findings,
        *solution.device_losses.findings,
        *solution.demand.findings,
        *network.findings,
    ]
    return Result(network, ordered.settings, Schedule(solution), findings)


@cache
def _defaults_of(method: str) -> Settings:
    return layered(replace(_DEFAULTS, method=method), method_named(method).profile.defaults)


def _idle_links(ordered: OrderedNetwork, diameters: Diameters) -> set[int]:
    """The links of the idle arms, if the tree leads to a tap through one. Only sizing shows which they are."""
    rings = diameters.choice.rings
    if rings is None or rings.meshes is None:
        return set()
    idle = [arm for arm in rings.meshes.idle if any(part.acts for part in arm.parts)]
    if not ordered.taps.served[ordered.slots_of(*idle)].any():
        return set()
    return {link for arm in idle for link in arm.links}


@step("least-cost")
def _optimised(basis: SizingBasis, diameters: Diameters) -> tuple[Solution, list[Finding]]:
    """The ordinary sizes stand unless the others, worked out in full, cost less and have no further error."""
    from .least_cost.objective import Objective
    from .least_cost.search import cheapest

    ordinary = diameters.choice
    objective = Objective(basis.ordered, basis.stock, basis.hydraulics.fittings, ordinary.size)
    choice, error_bound = cheapest(
        basis.hydraulics,
        basis.stock,
        diameters.zones,
        diameters.method_size,
        ordinary,
        diameters.required_pa,
        objective,
    )
    solution, findings = work_out(basis, diameters, ordinary)
    ordinary_total = objective.total(solution.size, solution.circulation.returns.values())
    total = ordinary_total
    if choice is not ordinary:
        if basis.meshes:  # reducers in parallel share the flow otherwise once the pipes before them change
            choice = SizeChooser(basis.hydraulics, basis.stock, basis.rings).at(choice.size, diameters.zones)
        other, other_findings = work_out(basis, diameters, choice)
        other_total = objective.total(other.size, other.circulation.returns.values())
        if other_total <= ordinary_total and _errors(other_findings) <= _errors(findings):
            solution, findings, total = other, other_findings, other_total
        else:
            error_bound += max(objective.total(solution.size) - objective.total(other.size), 0)
    saving = Saving(
        objective.name, objective.currency, ordinary_total, total, min(error_bound, total), bool(basis.rings)
    )
    return replace(solution, saving=saving), findings + objective.findings


def _errors(findings: list[Finding]) -> Counter[str]:
    return Counter(finding.code for finding in findings if finding.severity == "error")
