"""DIN 1988-3, as the CSTC teaches it, and DIN 1988-300: a peak flow from the sum of tap flows, then a velocity."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...base.arrays import Floats
from ...base.data_tables import table
from ...base.errors import InputError
from ...base.findings import Finding, info, warning
from ...base.messages import Message
from ...catalogue.appliance_overrides import ApplianceOverrides
from ...config.settings import Settings
from ..ordered.ordered_network import OrderedNetwork, PipeGroup
from .common_rules import Rules, by_velocity, own_peak_m3_s, refuse_beyond_curve, velocity_limits
from .loads import FixtureLoad, Loads, Row, flow_load
from .protocol import Demand, MethodProfile


@dataclass(frozen=True)
class DinMethod:
    name: str
    title: str

    @cached_property
    def _rule(self) -> Rules:
        return Rules("din-rules", self.name)

    @cached_property
    def profile(self) -> MethodProfile:
        rule, is_cstc = self._rule, self.name == "din-1988-3"
        defaults = Settings(friction="colebrook", loss_percent=rule("fittings_percent"))
        losses = {name[5:-4]: rule(name) * 1e5 for name in rule.rows if name.startswith("loss_")}
        return MethodProfile(
            self.title,
            replace(defaults, losses="percent", tap_flows="din") if is_cstc else defaults,
            (*(("cstc-din-taps", "cstc-en-806-taps") if is_cstc else ("din-1988-300-taps",)), "din-peaks", "din-rules"),
            pa_per_m_height=9810,
            takes_peak_formula=True,
            max_static_pa=rule("max_static_kpa") * 1000,
            device_loss_pa=losses,
        )

    def demand(self, ordered: OrderedNetwork) -> Demand:
        taps = "din-1988-300-taps" if self.name == "din-1988-300" else f"cstc-{ordered.settings.tap_flows}-taps"

        def read(row: Row, stated: ApplianceOverrides) -> FixtureLoad | None:
            load = flow_load(ordered, row["cold_l_s"], row["hot_l_s"], stated, 1000)
            # EN 806's figures are the shares of one mixed flow, and a lone connection carries it all.
            if load and taps == "cstc-en-806-taps" and row["hot_l_s"] and not stated.flow_m3_s:
                return load._replace(both=load.cold + load.hot, alone=load.cold + load.hot)
            return load

        loads = Loads(ordered, self.title, taps, "flow", read)
        summed, findings = loads.summed(), loads.findings
        peak = own_peak_m3_s(ordered, summed)
        if peak is None:
            each = np.maximum(loads.cold, loads.hot)
            peak = (
                self._peak_l_s(ordered, summed, ordered.taps.served_max(loads.cold, loads.hot, each), findings) / 1000
            )
        flow = np.clip(peak, loads.largest() / 1000, summed / 1000)
        limit = velocity_limits(ordered, self._velocity)
        required = loads.column("pressure_bar", 1) * 1e5
        findings += [] if self.name == "din-1988-3" else [info("usage-units-omitted")]
        figures = {"base_flow_l_s": summed, "velocity_limit_m_s": limit}
        return Demand(flow, {"velocity": by_velocity(flow, limit)}, required, method_values=figures, findings=findings)

    def _velocity(self, group: PipeGroup) -> float:
        zone = group.spec.zone
        return self._rule(f"velocity_{zone}_{group.material.family}_m_s") or self._rule(f"velocity_{zone}_m_s")

    def _peak_l_s(
        self, ordered: OrderedNetwork, summed: Floats, largest_tap: Floats, findings: list[Finding]
    ) -> Floats:
        """Each row is a S^b + c over a range of S; the first that suits a pipe is its own."""
        building = Message(f"building.{ordered.settings.building}")
        rows = table("din-peaks").rows
        rows = tuple(
            r for r in rows if r["method"] == self.name and ordered.settings.building in r["buildings"].split()
        )
        if not rows:
            raise InputError("building-not-listed", method=self.title, building=building)
        refuse_beyond_curve(ordered, self.title, summed, max(float(row["up_to_l_s"] or np.inf) for row in rows))
        peak, waiting = np.zeros(len(ordered)), summed > 0
        for row in rows:
            a, b, c, most, taps = (float(row[key] or np.inf) for key in ("a", "b", "c", "up_to_l_s", "taps_below_l_s"))
            suited = waiting & (summed <= most) & (largest_tap < taps)
            peak[suited], waiting = a * summed[suited] ** b + c, waiting & ~suited
            if row["status"] == "assumed" and (doubtful := suited & ordered.is_pipe & (ordered.taps.served > 1)).any():
                slot = int(doubtful.argmax())
                formula = {"a": a, "b": b, "c": c, "building": building}
                findings.append(warning("peak-assumed", ordered.middle(slot), ordered.pipe_id(slot), **formula))
        return peak


METHODS = (DinMethod("din-1988-3", "DIN 1988-3 (CSTC)"), DinMethod("din-1988-300", "DIN 1988-300"))
