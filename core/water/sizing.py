"""Size a water supply, from its network to its schedule."""

from collections import Counter
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from ..base.errors import InputError
from ..base.findings import Finding, error
from ..base.progress import step
from ..catalogue.markets import USUAL_MARKET
from ..config.method_names import DEFAULT_METHOD
from ..config.settings import Settings, layered, refuse_bare_velocities
from ..model.network import Network
from .checks.assumed_settings import check_settings
from .diameters.size_choice import SizeChooser
from .hydraulics.ring_flows import NotConvergedError
from .methods import method_named
from .ordered.build import order_network
from .ordered.device_order import check_device_order
from .ordered.ordered_network import OrderedNetwork
from .records.elements import Saving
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


class SizedSupply(NamedTuple):
    """What sizing makes of a water supply."""

    settings: Settings  # with every default filled in
    schedule: Schedule
    findings: list[Finding]


def size_supply(network: Network, chosen: Settings) -> SizedSupply:
    """Size the water supply alone. `chosen` are all the settings that are given, the network's own among them."""
    method = method_named(chosen.method or DEFAULT_METHOD)
    ordered = order_network(network, layered(usual_settings(method.name), chosen))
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
        return SizedSupply(ordered.settings, EmptySchedule(), findings)

    findings += [
        *order_findings,
        *check_settings(ordered, chosen, method.profile),
        *solution.fittings.findings,
        *solution.device_losses.findings,
        *solution.demand.findings,
        *network.findings,
    ]
    return SizedSupply(ordered.settings, Schedule(solution), findings)


@cache
def usual_settings(method: str) -> Settings:
    """Every setting as it is under a method where the user gives none."""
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
