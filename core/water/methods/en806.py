"""EN 806-3, the simplified method: loading units, then a table for each material."""

from functools import cached_property

import numpy as np

from ...base.arrays import Floats, totals
from ...base.data_tables import table
from ...base.errors import InputError
from ...base.findings import warning
from ...base.messages import Message
from ...catalogue.appliance_overrides import ApplianceOverrides
from ...config.settings import Settings
from ..ordered.ordered_network import OrderedNetwork, PipeGroup
from .common_rules import (
    Rules,
    by_velocity,
    own_peak_m3_s,
    refuse_beyond_curve,
    refuse_beyond_table,
    stated_velocity,
    velocity_limits,
)
from .loads import FixtureLoad, Loads, Row, flow_load, use_of
from .protocol import BoreRequirement, Demand, MethodProfile

_UNITS_PER_M3_S = 10000  # a loading unit is 0.1 L/s


class En806Method:
    name, title = "en-806-3", "EN 806-3"
    _rule = Rules("en-806-rules", name)

    @cached_property
    def profile(self) -> MethodProfile:
        defaults = Settings(friction="colebrook", loss_percent=self._rule("fittings_percent"))
        tables = ("en-806-units", "en-806-sizes", "en-806-rules")
        return MethodProfile(
            self.title, defaults, tables, max_static_pa=self._rule("max_static_kpa") * 1000, takes_peak_formula=True
        )

    def demand(self, ordered: OrderedNetwork) -> Demand:
        def read(row: Row, stated: ApplianceOverrides) -> FixtureLoad | None:
            units = (use_of(ordered, row, stated) == "public" and row["non_domestic"]) or row["units"]
            return flow_load(ordered, units, units, stated, _UNITS_PER_M3_S)

        loads = Loads(ordered, self.title, "en-806-units", "flow", read)
        units, findings = loads.summed(), loads.findings
        highest = np.round(ordered.taps.served_max(loads.cold, loads.hot, np.maximum(loads.cold, loads.hot)), 6)
        refuse_beyond_curve(ordered, self.title, units, self._rule("last_units"))
        peak = own_peak_m3_s(ordered, units)
        peak = self._design_flow_l_s(units, highest) / 1000 if peak is None else peak
        flow = np.clip(peak, loads.largest() / _UNITS_PER_M3_S, units / _UNITS_PER_M3_S)
        limit = velocity_limits(ordered, lambda _: self._rule("velocity_m_s") if ordered.settings.peak_formula else 0.0)
        requirements = {"table": self._by_table(ordered, units, highest), "velocity": by_velocity(flow, limit)}
        if (dwellings := ordered.dwellings) > (most := int(self._rule("german_dwellings"))):
            findings.append(warning("many-dwellings", count=dwellings, most=most))
        required = np.full(len(ordered.taps.type), self._rule("tap_kpa") * 1000)
        figures = {"fixture_units": units, "highest_units": highest}
        return Demand(flow, requirements, required, method_values=figures, findings=findings)

    def _design_flow_l_s(self, units: Floats, highest: Floats) -> Floats:
        """Annex B: straight on log-log paper from the highest single unit to a knee, and on to the chart's end."""
        start, load = np.log(np.clip(highest, 2, 15)), np.log(np.maximum(units, 1e-9))
        knee, last = (np.log([self._rule(f"{at}_units"), self._rule(f"{at}_l_s")]) for at in ("knee", "last"))
        first_flow = start + np.log(0.1)
        before = first_flow + (load - start) * (knee[1] - first_flow) / (knee[0] - start)
        after = knee[1] + (load - knee[0]) * (last[1] - knee[1]) / (last[0] - knee[0])
        return np.where(load <= start, 0.1 * units, np.exp(np.where(load <= knee[0], before, after)))

    def _by_table(self, ordered: OrderedNetwork, units: Floats, highest: Floats) -> BoreRequirement:
        """The first row that takes the load, the highest single unit and the run's length."""
        run = np.cumsum(ordered.flow_changes) - 1
        length_m = np.round(totals(run, ordered.length_m, run[-1] + 1)[run], 6)
        rows, chosen, bore_m = table("en-806-sizes").rows, np.full(len(ordered), -1), np.zeros(len(ordered))
        for number, group in enumerate(ordered.groups):
            waiting = (ordered.group == number) & (units > 0)
            own = [place for place, row in enumerate(rows) if row["family"] == group.material.family]
            has_own_rule = stated_velocity(ordered, group) is not None
            if waiting.any() and not own and not (group.locked or has_own_rule):
                raise InputError("material-not-listed", method=self.title, material=group.material.name)
            for place in own:
                most, single, longest = (float(rows[place][key] or np.inf) for key in ("units", "highest", "length_m"))
                suited = waiting & (units <= most) & (highest <= single) & (length_m <= longest)
                chosen[suited], bore_m[suited], waiting = place, _bore_m(rows[place], group), waiting & ~suited
            if own:
                refuse_beyond_table(ordered, self.title, waiting & (not has_own_rule), units)
                chosen[waiting], bore_m[waiting] = own[-1], _bore_m(rows[own[-1]], group)

        def cite(slot: int) -> Message:
            row = rows[chosen[slot]]
            limits = [
                Message(f"row.en-{key}", most=float(row[key])) for key in ("units", "highest", "length_m") if row[key]
            ]
            return Message("row.en-806", outer=float(row["outer_mm"]), limits=limits)

        return BoreRequirement(bore_m, cite)


def _bore_m(row: Row, group: PipeGroup) -> float:
    """Where a row only gives the outer diameter, the bore of the material's own pipe of that size."""
    if row["bore_mm"]:
        return float(row["bore_mm"]) / 1000
    outer_m = float(row["outer_mm"]) / 1000
    return next((size.bore_m for size in group.material.sizes if (size.outer_m or 0) > outer_m - 2e-4), outer_m)


METHODS = (En806Method(),)
