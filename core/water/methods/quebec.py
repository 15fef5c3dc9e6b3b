"""The three methods of the Québec Construction Code, chapter III: sizes from fixture units, by tables."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...base.arrays import Floats
from ...base.errors import InputError
from ...base.findings import Finding, error, info, warning
from ...base.messages import Message
from ...catalogue.appliance_overrides import ApplianceOverrides
from ...catalogue.kinds import kinds, role
from ...config.settings import Settings, floor_area_m2
from ..ordered.ordered_network import OrderedNetwork, PipeGroup
from ..ordered.stock import PipeStock
from . import quebec_tables as tables
from .common_rules import (
    Rules,
    by_nominal,
    by_velocity,
    makers_velocity,
    nominal_notes,
    refuse_beyond_table,
    stated_velocity,
)
from .fixture_units import GPM_M3_S, largest_draw_m3_s, least_sizes, service_notes, shared_load, units_load
from .loads import FixtureLoad, Loads, Row, use_of
from .protocol import BoreRequirement, Demand, MethodProfile, Review, largest_bore_m
from .quebec_budget import Budget
from .quebec_tables import TableEntry

_COMMERCIAL = ("office", "shop", "restaurant", "school", "factory")  # groups D, E, A and F


class _Job:
    """One network under one of the methods."""

    def __init__(self, method: "QuebecMethod", ordered: OrderedNetwork) -> None:
        self.method, self.ordered, self.rule = method, ordered, method.rule

        def read(row: Row, stated: ApplianceOverrides) -> FixtureLoad | None:
            listed = row[use_of(ordered, row, stated)]
            return units_load(stated, shared_load(float(listed), 1) if listed else None, 1)

        self.loads = Loads(ordered, method.title, "quebec-units", "fixture_units", read)
        self.units = self.loads.summed()
        draw = largest_draw_m3_s(ordered, self.loads.column("gpm") * GPM_M3_S)
        self.flow = np.maximum(tables.flow_m3_s(self.units), draw)
        self.budget = Budget(ordered, method.profile, self.flow)
        self.required_pa = np.full(len(ordered.taps.type), self.rule("tap_kpa") * 1000)

    def velocity(self, group: PipeGroup) -> float:
        """The lower of the maker's limit and the code's."""
        system = "cold" if group.system == "cold" else "hot"
        usual = self.rule(f"velocity_{group.material.family}_{system}_m_s")
        # Only the maker's own limit for this system raises the usual one.
        own = group.material.max_velocity_m_s[system == "hot"] or usual
        limit = min(filter(None, (own, stated_velocity(self.ordered, group), makers_velocity(group))), default=0.0)
        if not limit and not group.locked:
            raise InputError("material-not-listed", method=self.method.title, material=group.material.name)
        limit = min(limit or np.inf, self.rule("velocity_m_s"))
        return tables.column_for(self.method.velocity_table, self.method.title, limit)

    def look_up(
        self, entries: Callable[[int, PipeGroup], Sequence[TableEntry]], among: Floats
    ) -> list[TableEntry | None]:
        """For each slot, the first entry that takes its units. `among` sorts slots that share their entries."""
        ordered, found = self.ordered, list[TableEntry | None]([None] * len(self.ordered))
        loaded = np.flatnonzero(ordered.is_pipe & (self.units > 0))
        beyond, known = np.zeros(len(ordered), dtype=np.bool_), dict[tuple[int, float], Sequence[TableEntry]]()
        for slot, group, key, units in zip(
            *(a.tolist() for a in (loaded, ordered.group[loaded], among[loaded], self.units[loaded])), strict=True
        ):
            if (group, key) not in known:
                known[group, key] = entries(slot, ordered.groups[group])
            found[slot] = next((entry for entry in known[group, key] if units <= entry.most_units), None)
            if found[slot] is None:
                found[slot], beyond[slot] = known[group, key][-1], True
        refuse_beyond_table(ordered, self.method.title, beyond, self.units)
        return found

    def requirements(self, found: list[TableEntry | None], inches: Floats | None = None) -> dict[str, BoreRequirement]:
        ordered = self.ordered
        inches = np.array([entry.inches if entry else 0.0 for entry in found]) if inches is None else inches
        serves_several = ordered.marks("heater") * (ordered.taps.served > 1)
        feeds_heater = (ordered.tree.subtree_sum(serves_several) > 0) & ~ordered.is_hot
        limits = ordered.by_slot(0.0 if g.system == "return" else self.velocity(g) for g in ordered.groups)
        return {
            "table": by_nominal(
                ordered, inches, lambda slot: entry.row if (entry := found[slot]) else Message("row.none")
            ),
            "heater-feed": by_nominal(
                ordered, np.where(feeds_heater, self.rule("heater_feed_in"), 0.0), "row.heater-feed"
            ),
            **least_sizes(ordered, self.loads),
            # The tables know nothing of a flow that the designer states.
            "velocity": by_velocity(largest_draw_m3_s(ordered, self.required_pa * 0), limits),
        }

    def terms(self, requirements: dict[str, BoreRequirement]) -> list[dict[str, float]]:
        stock = PipeStock.of(self.ordered)
        return self.budget.terms(stock.bore_m[stock.smallest(largest_bore_m(requirements))])

    def at_origin(self, number: int) -> tuple[tuple[float, float, float], str]:
        return self.ordered.point(int(self.ordered.roots[number])), f"O{number + 1}"

    def demand(
        self, requirements: dict[str, BoreRequirement], findings: list[Finding], review: Callable[[Floats], Review]
    ) -> Demand:
        notes = [info("pressures-indicative", kpa=self.rule("tap_kpa")), *nominal_notes(self.ordered)]
        findings = [*findings, *self.loads.findings, *notes, *service_notes(self.ordered)]
        return Demand(self.flow, requirements, self.required_pa, {}, {"fixture_units": self.units}, findings, review)


def _average_loss(job: _Job) -> Demand:
    ordered = job.ordered
    requirements = job.requirements(
        job.look_up(lambda _, group: tables.by_units("quebec-f", job.velocity(group)), job.units * 0)
    )

    def review(fittings_m: Floats) -> Review:
        has_inserts = ordered.by_slot(group.material.insert_fittings for group in ordered.groups) > 0
        inside = job.budget.inside_m
        added = np.where(has_inserts, fittings_m * ~job.budget.is_service, inside * (job.rule("socket_factor") - 1))
        plain, required = ordered.tree.path_sum(inside), ordered.required_at_taps(job.required_pa)
        budgets, findings, least = job.terms(requirements), [], job.rule("least_kpa_m")
        for number, (budget, (last, developed)) in enumerate(
            zip(budgets, job.budget.farthest(inside + added), strict=True)
        ):
            need = max(float(required[last]), 0.0) / 1000
            left = budget.pop("adjusted_kpa") - need
            gradient = left / max(developed, 1.0)
            budget |= {"fixture_kpa": need, "adjusted_kpa": left, "length_m": float(plain[last])}
            budget |= {"developed_length_m": developed, "gradient_kpa_m": gradient}
            if round(gradient, 9) < least:
                findings.append(error("average-loss-low", *job.at_origin(number), gradient=gradient, least=least))
        return Review(budgets, findings)

    return job.demand(requirements, [], review)


def _small_commercial(job: _Job) -> Demand:
    ordered, budget = job.ordered, job.budget
    lengths = [length for _, length in budget.farthest(budget.inside_m)]
    service_m = budget.by_slot([length for _, length in budget.farthest(ordered.length_m - budget.inside_m)])
    length_m = np.where(budget.is_service, service_m, budget.by_slot(lengths))
    longest = job.rule("longest_m")
    # The band sets the service pipe, whose friction sets the band: start from the highest, and step down.
    bands = [tables.BANDS_KPA[0]] * len(ordered.roots)
    while True:
        requirements = _by_table_a(job, budget.by_slot([float(band) for band in bands]), np.minimum(length_m, longest))
        budgets = job.terms(requirements)
        lower = [min(band, _band(terms["adjusted_kpa"])) for band, terms in zip(bands, budgets, strict=True)]
        if lower == bands:
            break
        bands = lower
    findings = [info("shading-inferred"), *_commercial_conditions(job), *_in_range(job, budgets, lengths)]
    for number, root in enumerate(ordered.roots.tolist()):
        if service_m[root] > longest:
            findings.append(error("network-too-long", *job.at_origin(number), length=service_m[root], most=longest))
    return job.demand(requirements, findings, lambda _: Review(budgets, []))


def _band(adjusted_kpa: float) -> int:
    top, middle, lowest = tables.BANDS_KPA
    return top if adjusted_kpa > top else middle if adjusted_kpa >= middle else lowest


def _by_table_a(job: _Job, bands: Floats, length_m: Floats) -> dict[str, BoreRequirement]:
    def entries(slot: int, group: PipeGroup) -> list[TableEntry]:
        stocked = {size.inches for size in group.material.sizes}
        listed = tables.by_length(int(bands[slot]), float(length_m[slot]), job.velocity(group))
        return [entry for entry in listed if entry.inches != 5 / 8 or entry.inches in stocked]

    found, is_service = job.look_up(entries, bands * 1000 + length_m), job.budget.is_service
    inches, service = (np.array([getattr(e, key) if e else 0.0 for e in found]) for key in ("inches", "service_inches"))
    # A row only holds behind its own service pipe, so that must suit the rows that the main uses too.
    wanted = job.ordered.tree.subtree_max(service * ~job.ordered.is_hot)
    for slot in np.flatnonzero(is_service & (wanted > service)).tolist():
        found[slot] = found[slot + int((service[slot:] == wanted[slot]).argmax())]
    return job.requirements(found, np.where(is_service, wanted, inches))


def _commercial_conditions(job: _Job) -> list[Finding]:
    settings, title, findings = job.ordered.settings, job.method.title, []
    storeys, area, most_storeys, most_area = (
        settings.storeys,
        floor_area_m2(settings),
        job.rule("storeys"),
        job.rule("area_m2"),
    )
    if settings.building not in _COMMERCIAL:
        findings.append(error("building-unsuited", method=title, building=Message(f"building.{settings.building}")))
    if (storeys or 0) > most_storeys or (area or 0) > most_area:
        findings.append(error("building-too-large", method=title, storeys=most_storeys, area=most_area))
    elif storeys is None or area is None:
        findings.append(warning("building-size-unknown", method=title, storeys=most_storeys, area=most_area))
    return findings


def _in_range(job: _Job, budgets: list[dict[str, float]], lengths: list[float]) -> list[Finding]:
    findings, least, most = [], job.rule("least_kpa"), job.rule("longest_m")
    for number, (budget, length) in enumerate(zip(budgets, lengths, strict=True)):
        budget["length_m"] = length
        if budget["adjusted_kpa"] < least:
            findings.append(
                error("adjusted-pressure-low", *job.at_origin(number), kpa=budget["adjusted_kpa"], least=least)
            )
        if length > most:
            findings.append(error("network-too-long", *job.at_origin(number), length=length, most=most))
    return findings


def _small_residential(job: _Job) -> Demand:
    ordered = job.ordered
    found = job.look_up(lambda _, group: tables.by_units("quebec-simplified", job.velocity(group)), job.units * 0)
    requirements = job.requirements(found)
    budgets = job.terms(requirements)
    findings = _in_range(job, budgets, [length for _, length in job.budget.farthest(ordered.length_m)])
    if ordered.settings.building != "dwelling":
        building = Message(f"building.{ordered.settings.building}")
        findings.append(error("building-unsuited", method=job.method.title, building=building))
    elif ordered.dwellings > job.rule("dwellings"):
        findings.append(error("too-many-dwellings", count=ordered.dwellings, most=job.rule("dwellings")))
    return job.demand(requirements, findings, lambda _: Review(budgets, []))


@dataclass(frozen=True)
class QuebecMethod:
    name: str
    title: str
    size: Callable[[_Job], Demand]
    tables: tuple[str, ...]
    velocity_table: str = "quebec-simplified"
    building: str | None = None

    @cached_property
    def rule(self) -> Rules:
        return Rules("quebec-rules", self.name.removeprefix("quebec-"))

    @cached_property
    def profile(self) -> MethodProfile:
        percent = (self.rule("socket_factor") - 1) * 100
        return MethodProfile(
            self.title,
            Settings(
                friction="hazen-williams",
                material="copper-l",
                loss_percent=percent,
                building=self.building,
                return_rules="quebec",
            ),
            ("quebec-units", *self.tables, "quebec-rules"),
            pa_per_m_height=self.rule("kpa_per_m_height") * 1000,
            max_static_pa=self.rule("max_static_kpa") * 1000,
            device_loss_pa={kind: 0.0 for kind in kinds() if role(kind) == "heater"},  # its budget counts none
            pressure_decides=False,
            counts_units=True,
        )

    def demand(self, ordered: OrderedNetwork) -> Demand:
        return self.size(_Job(self, ordered))


METHODS = (
    QuebecMethod("quebec-average-loss", "CCQ III, A-2.6.3.1.(2)-F", _average_loss, ("quebec-f",), "quebec-f"),
    QuebecMethod(
        "quebec-small-commercial",
        "CCQ III, A-2.6.3.1.(2)-A",
        _small_commercial,
        ("quebec-a", "quebec-simplified", "quebec-f"),
        building="shop",
    ),
    QuebecMethod("quebec-small-residential", "CCQ III, 2.6.3.4", _small_residential, ("quebec-simplified", "quebec-f")),
)
