"""NF P 41-204 and the two editions of DTU 60.11: base flows times a simultaneity, then a velocity."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...base.data_tables import MethodConstants, table
from ...base.findings import Finding, info
from ...base.messages import Message
from ...base.units import LITRES_PER_M3, MM_PER_M, PA_PER_KPA, PA_PER_M_WATER
from ...config.settings import Settings
from ..ordered.ordered_network import OrderedNetwork
from .common_rules import by_fixture_bore, by_velocity, velocity_limits
from .french_fixtures import FrenchLoads, french_loads
from .protocol import BoreRequirement, Demand, MethodProfile

_RUN_TOGETHER_IN_SCHOOLS = ("basin", "collective-basin", "shower")


@dataclass(frozen=True)
class FrenchMethod:
    """One of the three texts. What differs between them is in `french-rules.csv` and their tables of fixtures."""

    name: str
    title: str
    fixture_table: str
    friction: str

    @cached_property
    def _rule(self) -> MethodConstants:
        return MethodConstants("french-rules", self.name)

    @property
    def _has_curve(self) -> bool:
        """Whether small installations are sized on a curve of coefficients."""
        return self._rule("curve_max_fixtures") > 0

    @cached_property
    def profile(self) -> MethodProfile:
        """The text's defaults and limits."""
        curve = ("dtu-60.11-curve",) if self._has_curve else ()
        return MethodProfile(
            self.title,
            Settings(
                friction=self.friction,
                loss_percent=self._rule("fittings_percent"),
                mixers="once" if self._rule("mixer_counts_once") else "add",
                washing_machines="one" if self._rule("one_washing_machine") else "all",
            ),
            (self.fixture_table, *curve, "french-rules"),
            max_static_pa=self._rule("max_static_kpa") * PA_PER_KPA or None,
            advised_static_pa=self._rule("advised_static_m") * PA_PER_M_WATER,
            advised_tap_pa=self._rule("advised_tap_kpa") * PA_PER_KPA,
            longest_dead_leg_m=self._rule("longest_dead_leg_m") or None,
            min_velocity_m_s=self._rule("min_velocity_m_s"),
            has_meter_rule=True,
        )

    def demand(self, ordered: OrderedNetwork) -> Demand:
        """Each pipe's probable flow, and its bore by velocity or, in a small installation, by the curve."""
        loads, findings = french_loads(ordered, self.fixture_table)
        flow, method_values = self._flow(ordered, loads)

        limit = velocity_limits(ordered, lambda group: self._rule(f"velocity_{group.spec.zone}_m_s"))
        requirements = {}
        if self._has_curve:
            is_small, coefficients = self._small_installations(ordered, loads)
            requirements["minimum-bore"] = by_fixture_bore(ordered, loads.min_bore_m)
            requirements["curve"] = self._by_curve(ordered, is_small, coefficients, findings)
            ceiling = velocity_limits(ordered, lambda _: self._rule("velocity_ceiling_m_s"))
            limit = np.where(is_small, ceiling, limit)
            method_values["coefficient_sum"] = np.where(is_small, coefficients, np.nan)
        requirements["velocity"] = by_velocity(flow, limit)
        method_values["velocity_limit_m_s"] = limit

        head_m = np.where(loads.needs_valve_pressure, self._rule("valve_head_m"), self._rule("tap_head_m"))
        at_devices = self._required_at_devices(ordered, findings)
        findings += self._notes(ordered)
        return Demand(flow, requirements, head_m * PA_PER_M_WATER, at_devices, method_values, findings)

    def _run_together(self, ordered: OrderedNetwork) -> Bools:
        """By fixture, those that are all taken to run at once."""
        if ordered.settings.building == "school" and self._rule("school_taps_together"):
            return ordered.taps.of_kind(*_RUN_TOGETHER_IN_SCHOOLS)
        return np.zeros(len(ordered.network.fixtures), dtype=np.bool_)

    def _flow(self, ordered: OrderedNetwork, loads: FrenchLoads) -> tuple[Floats, dict[str, Floats]]:
        """By slot, the probable flow and the working behind it."""
        taps, settings = ordered.taps, ordered.settings
        cold, hot = loads.cold_m3_s, loads.hot_m3_s
        both = cold + hot if settings.mixers == "add" else np.maximum(cold, hot)

        def summed(among: Bools) -> Floats:
            outlets = among * taps.outlets
            return taps.served_sum(cold * outlets, hot * outlets, both * outlets)

        def largest(among: Bools) -> Floats:
            return taps.served_max(cold * among, hot * among, both * among)

        together = self._run_together(ordered)
        ordinary = ~loads.is_flush_valve & ~together
        base_flow = summed(ordinary)
        least_flow = largest(ordinary)
        machines = taps.of_kind("washing-machine")
        if settings.washing_machines == "one" and (machines * taps.outlets).sum() > 1:
            machines_flow = summed(machines)
            base_flow += largest(machines) - machines_flow
            # Without this floor, a laundry room of twenty machines would get the pipe of one.
            least_flow = np.maximum(least_flow, self._simultaneity(ordered, machines) * machines_flow)
        simultaneity = self._simultaneity(ordered, ordinary)
        flow = np.maximum(simultaneity * base_flow, least_flow)

        valves_running = np.zeros(len(ordered))
        if loads.is_flush_valve.any():
            # One more runs at each of these numbers installed.
            steps = [float(row["value"]) for rule, row in self._rule.rows.items() if rule.startswith("flush_valves_")]
            installed = taps.served_once(loads.is_flush_valve * taps.outlets)
            valves_running += np.searchsorted(steps, installed, side="right")
            flow += valves_running * largest(loads.is_flush_valve)
        if together.any():
            flow += summed(together)
        working = {
            "base_flow_l_s": base_flow * LITRES_PER_M3,
            "simultaneity": simultaneity,
            "flush_valves_running": valves_running,
        }
        return flow, working

    def _simultaneity(self, ordered: OrderedNetwork, among: Bools) -> Floats:
        """By slot, the coefficient y for those of these fixtures that it serves."""
        count = ordered.taps.served_once(among * ordered.taps.outlets)
        factor = self._rule("simultaneity") * (1 + self._rule(f"raise_{ordered.settings.building}_percent") / 100)
        return np.where(count > 1, np.minimum(factor / np.sqrt(np.maximum(count - 1, 1)), 1), 1.0)

    def _small_installations(self, ordered: OrderedNetwork, loads: FrenchLoads) -> tuple[Bools, Floats]:
        """The slots that the curve sizes, and each slot's sum of coefficients."""
        taps = ordered.taps
        uncovered = np.isnan(loads.coefficient) | self._run_together(ordered)
        coefficients = taps.served_once(np.where(uncovered, 0.0, loads.coefficient) * taps.outlets)
        is_small = (taps.served > 0) & (taps.served <= self._rule("curve_max_fixtures"))
        is_small &= coefficients <= self._rule("curve_max_sum")
        is_small &= taps.served_once(uncovered.astype(np.float64)) == 0
        return is_small, coefficients

    def _by_curve(
        self, ordered: OrderedNetwork, is_small: Bools, coefficients: Floats, findings: list[Finding]
    ) -> BoreRequirement:
        curve = table("dtu-60.11-curve").rows
        sums = [float(row["coefficient_sum"]) for row in curve]
        bores_mm = [float(row["bore_mm"]) for row in curve]
        # A lone fixture has its own bore in the table, and lies below the start of the curve.
        on_curve = is_small & (ordered.taps.served > 1)
        bore_mm = np.zeros(len(ordered))
        bore_mm[on_curve] = np.interp(coefficients[on_curve], sums, bores_mm)

        if (is_small & ordered.is_pipe).any():
            code = "curve-ceiling-assumed" if self._rule.is_assumed("velocity_ceiling_m_s") else "curve-used"
            most_fixtures = int(self._rule("curve_max_fixtures"))
            findings.append(info(code, fixtures=most_fixtures, ceiling=self._rule("velocity_ceiling_m_s")))
        below_curve = on_curve & (coefficients < sums[0]) & ordered.is_pipe
        if below_curve.any():
            findings.append(info("below-curve", *ordered.where(int(below_curve.argmax())), bore=bores_mm[0]))

        @cache  # many pipes share a point of the curve
        def point_of_curve(coefficient: float, bore: float) -> Message:
            return Message("row.curve", sum=coefficient, bore=bore)

        def cite(slot: int) -> Message:
            return point_of_curve(float(coefficients[slot]), float(bore_mm[slot]))

        return BoreRequirement(bore_mm / MM_PER_M, cite)

    def _required_at_devices(self, ordered: OrderedNetwork, findings: list[Finding]) -> dict[int, float]:
        required = {tank.number: self._rule("tap_head_m") * PA_PER_M_WATER for tank in ordered.with_role("tank")}
        for heater in ordered.of_kind("gas-water-heater"):
            required[heater.number] = self._rule("valve_head_m") * PA_PER_M_WATER
        entry_kpa = self._rule("flat_entry_kpa")
        if not entry_kpa:
            return required
        entries = ordered.placement.places_of_role("entry")
        if not len(entries) and ordered.settings.building == "dwelling":
            entries = _meters_of_flats(ordered)
            if len(entries):
                findings.append(info("flat-entries-assumed", count=len(entries), kpa=entry_kpa))
            elif ordered.dwellings > 1:
                findings.append(info("flat-entries-unknown", kpa=entry_kpa))
        return required | dict.fromkeys(ordered.placement.number[entries].tolist(), entry_kpa * PA_PER_KPA)

    def _notes(self, ordered: OrderedNetwork) -> list[Finding]:
        found = []
        rule = f"raise_{ordered.settings.building}_percent"
        if self._rule.is_assumed(rule):
            building = Message(f"building.{ordered.settings.building}")
            found.append(info("building-raise-assumed", building=building, percent=self._rule(rule)))
        machines = ordered.taps.of_kind("washing-machine") * ordered.taps.outlets
        if ordered.settings.washing_machines == "one" and machines.sum() > 1:
            found.append(info("one-washing-machine"))
        return found


def _meters_of_flats(ordered: OrderedNetwork) -> Ints:
    """The places of the meters that stand for the flats' entries, where none is drawn."""
    meters = ordered.placement.places_of_role("meter")[~ordered.among_units[ordered.role_slots("meter")]]
    sub_meters = meters[ordered.passed("meter")[ordered.placement.slot[meters]] > 0]
    if not len(sub_meters) and ordered.dwellings > 1 and len(meters) > len(ordered.roots):
        return meters  # the main meter is not drawn
    return sub_meters


METHODS = (
    FrenchMethod("dtu-60.11", "NF DTU 60.11 P1-1 (2013)", "dtu-60.11-fixtures", "dtu"),
    FrenchMethod("dtu-60.11-1988", "DTU 60.11 (1988)", "dtu-60.11-fixtures", "dtu"),
    FrenchMethod("nf-p-41-204", "NF P 41-204", "nf-p-41-204-fixtures", "flamant"),
)
