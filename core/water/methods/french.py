"""NF P 41-204 and the two editions of DTU 60.11: base flows times a simultaneity, then a velocity."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...base.arrays import Bools, Floats
from ...base.data_tables import table
from ...base.findings import Finding, info
from ...base.messages import Message
from ...base.units import PA_PER_M_WATER
from ...config.settings import Settings
from ..ordered.ordered_network import OrderedNetwork
from .common_rules import Rules, by_fixture_bore, by_velocity, velocity_limits
from .french_fixtures import FixtureLoads, fixture_loads
from .protocol import BoreRequirement, Demand, MethodProfile

_RUN_TOGETHER_IN_SCHOOLS = ("basin", "collective-basin", "shower")


@dataclass(frozen=True)
class FrenchMethod:
    name: str
    title: str
    fixture_table: str
    friction: str

    @cached_property
    def _rule(self) -> Rules:
        return Rules("french-rules", self.name)

    @cached_property
    def profile(self) -> MethodProfile:
        curve = ("dtu-60.11-curve",) if self._rule("curve_max_fixtures") else ()
        return MethodProfile(
            self.title,
            Settings(friction=self.friction, loss_percent=self._rule("fittings_percent")),
            (self.fixture_table, *curve, "french-rules"),
            max_static_pa=self._rule("max_static_kpa") * 1000 or None,
            advised_static_pa=self._rule("advised_static_m") * PA_PER_M_WATER,
            min_velocity_m_s=self._rule("min_velocity_m_s"),
            has_meter_rule=True,
        )

    def demand(self, ordered: OrderedNetwork) -> Demand:
        taps = ordered.taps
        loads, findings = fixture_loads(ordered, self.fixture_table)
        flow, figures = self._flow(ordered, loads)

        limit = velocity_limits(ordered, lambda group: self._rule(f"velocity_{group.spec.zone}_m_s"))
        requirements = {}
        if self._rule("curve_max_fixtures"):
            small, coefficients = self._small_installations(ordered, loads)
            curve = table("dtu-60.11-curve").rows
            sums, bores_mm = ([float(row[key]) for row in curve] for key in ("coefficient_sum", "bore_mm"))
            # A lone fixture has its own bore in the table, and lies below the start of the curve.
            on_curve = small & (taps.served > 1)
            bore_mm = np.where(on_curve, np.interp(coefficients, sums, bores_mm), 0.0)
            requirements["minimum-bore"] = by_fixture_bore(ordered, loads.min_bore_m)
            requirements["curve"] = BoreRequirement(
                bore_mm / 1000, lambda at: Message("row.curve", sum=float(coefficients[at]), bore=float(bore_mm[at]))
            )
            findings += self._curve_notes(ordered, small, on_curve & (coefficients < sums[0]), bores_mm[0])
            limit = np.where(small, velocity_limits(ordered, lambda _: self._rule("velocity_ceiling_m_s")), limit)
            figures["coefficient_sum"] = np.where(small, coefficients, np.nan)
        requirements["velocity"] = by_velocity(flow, limit)
        figures["velocity_limit_m_s"] = limit

        head_m = np.where(loads.needs_valve_pressure, self._rule("valve_head_m"), self._rule("tap_head_m"))
        at_devices = self._required_at_devices(ordered, findings)
        return Demand(flow, requirements, head_m * PA_PER_M_WATER, at_devices, figures, findings + self._notes(ordered))

    def _flow(self, ordered: OrderedNetwork, loads: FixtureLoads) -> tuple[Floats, dict[str, Floats]]:
        taps, settings = ordered.taps, ordered.settings
        cold, hot = loads.cold_m3_s, loads.hot_m3_s
        both = cold + hot if settings.mixers == "add" else np.maximum(cold, hot)

        def gross(weight: Floats) -> Floats:
            return taps.served_sum(cold * weight, hot * weight, both * weight)

        def largest(among: Floats) -> Floats:
            return taps.served_max(cold * among, hot * among, both * among)

        in_school = settings.building == "school" and self._rule("school_taps_together")
        together = taps.by_fixture(bool(in_school) and k in _RUN_TOGETHER_IN_SCHOOLS for k, _ in taps.types)
        ordinary = 1 - loads.is_flush_valve - together
        count = taps.served_once(ordinary * taps.outlets)
        summed = gross(ordinary * taps.outlets)
        if settings.washing_machines == "one":
            machines = taps.by_fixture(kind == "washing-machine" for kind, _ in taps.types)
            summed += largest(machines) - gross(machines * taps.outlets)
        raised = self._rule("simultaneity") * (1 + self._rule(f"raise_{settings.building}_percent") / 100)
        simultaneity = np.where(count > 1, np.minimum(raised / np.sqrt(np.maximum(count - 1, 1)), 1), 1.0)
        flow = np.maximum(simultaneity * summed, largest(ordinary))

        running = np.zeros(len(ordered))
        if loads.is_flush_valve.any():
            steps = [float(row["value"]) for rule, row in self._rule.rows.items() if rule.startswith("flush_valves_")]
            installed = taps.served_once(loads.is_flush_valve * taps.outlets)
            running += np.searchsorted(steps, installed, side="right")
            flow += running * largest(loads.is_flush_valve)
        if together.any():
            flow += gross(together * taps.outlets)
        figures = {
            "base_flow_l_s": summed * 1000,
            "simultaneity": simultaneity,
            "flush_valves_running": running,
        }
        return flow, figures

    def _small_installations(self, ordered: OrderedNetwork, loads: FixtureLoads) -> tuple[Bools, Floats]:
        """The slots that the curve sizes, and each slot's sum of coefficients."""
        taps = ordered.taps
        uncovered = np.isnan(loads.coefficient)
        if ordered.settings.building == "school" and self._rule("school_taps_together"):
            uncovered |= taps.by_fixture(kind in _RUN_TOGETHER_IN_SCHOOLS for kind, _ in taps.types) > 0
        coefficients = taps.served_once(np.where(uncovered, 0.0, loads.coefficient) * taps.outlets)
        small = (taps.served > 0) & (taps.served <= self._rule("curve_max_fixtures"))
        small &= coefficients <= self._rule("curve_max_sum")
        return small & (taps.served_once(uncovered.astype(np.float64)) == 0), coefficients

    def _curve_notes(
        self, ordered: OrderedNetwork, small: Bools, below_curve: Bools, first_bore_mm: float
    ) -> list[Finding]:
        found = []
        if (small & ordered.is_pipe).any():
            code = "curve-ceiling-assumed" if self._rule.is_assumed("velocity_ceiling_m_s") else "curve-used"
            limit, ceiling = int(self._rule("curve_max_fixtures")), self._rule("velocity_ceiling_m_s")
            found.append(info(code, fixtures=limit, ceiling=ceiling))
        if (below_curve & ordered.is_pipe).any():
            slot = int((below_curve & ordered.is_pipe).argmax())
            found.append(info("below-curve", ordered.middle(slot), ordered.pipe_id(slot), bore=first_bore_mm))
        return found

    def _required_at_devices(self, ordered: OrderedNetwork, findings: list[Finding]) -> dict[int, float]:
        required = {d.number: self._rule("tap_head_m") * PA_PER_M_WATER for d in ordered.with_role("tank")}
        for device in ordered.of_kind("gas-water-heater"):
            required[device.number] = self._rule("valve_head_m") * PA_PER_M_WATER
        entry_pa = self._rule("flat_entry_kpa") * 1000
        if not entry_pa:
            return required
        entries = ordered.with_role("entry")
        if not entries and ordered.settings.building == "dwelling":
            meters_passed = ordered.passed("meter")
            entries = [meter for meter in ordered.with_role("meter") if meters_passed[meter.slot]]
            if not entries and ordered.dwellings > 1 and len(ordered.with_role("meter")) > len(ordered.roots):
                entries = ordered.with_role("meter")  # the main meter is not drawn
            if entries:
                findings.append(info("flat-entries-assumed", count=len(entries), kpa=entry_pa / 1000))
            elif ordered.dwellings > 1:
                findings.append(info("flat-entries-unknown", kpa=entry_pa / 1000))
        return required | {entry.number: entry_pa for entry in entries}

    def _notes(self, ordered: OrderedNetwork) -> list[Finding]:
        found = []
        rule = f"raise_{ordered.settings.building}_percent"
        if self._rule.is_assumed(rule):
            building = Message(f"building.{ordered.settings.building}")
            found.append(info("building-raise-assumed", building=building, percent=self._rule(rule)))
        if ordered.settings.washing_machines == "one":
            found.append(info("one-washing-machine"))
        return found


METHODS = (
    FrenchMethod("dtu-60.11", "NF DTU 60.11 P1-1 (2013)", "dtu-60.11-fixtures", "dtu"),
    FrenchMethod("dtu-60.11-1988", "DTU 60.11 (1988)", "dtu-60.11-fixtures", "dtu"),
    FrenchMethod("nf-p-41-204", "NF P 41-204", "nf-p-41-204-fixtures", "flamant"),
)
