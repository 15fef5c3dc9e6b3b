"""The IPC and the UPC: fixture units, Hunter's curve, then velocity and pressure."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...base.arrays import Floats
from ...base.data_tables import table
from ...base.findings import info
from ...base.units import PRESSURE_PA, VELOCITY_M_S
from ...catalogue.appliance_overrides import ApplianceOverrides
from ...config.settings import Settings
from ..ordered.ordered_network import OrderedNetwork, PipeGroup
from .common_rules import Rules, by_velocity, nominal_notes, own_peak_m3_s, refuse_beyond_curve, velocity_limits
from .fixture_units import GPM_M3_S, largest_draw_m3_s, least_sizes, service_notes, shared_load, units_load
from .loads import FixtureLoad, Loads, Row, use_of
from .protocol import Demand, MethodProfile

_PSI_PA, _FT_M = PRESSURE_PA["psi"], VELOCITY_M_S["ft/s"]


@dataclass(frozen=True)
class HunterMethod:
    name: str
    title: str

    @cached_property
    def _rule(self) -> Rules:
        return Rules("us-rules", self.name)

    @cached_property
    def profile(self) -> MethodProfile:
        percent = self._rule("fittings_percent")
        return MethodProfile(
            self.title,
            Settings(
                friction="hazen-williams",
                material="copper-l",
                loss_percent=percent,
                unit_system="imperial",
                return_rules="quebec",
            ),
            (f"{self.name}-units", f"{self.name}-curve", "us-rules"),
            pa_per_m_height=self._rule("psi_per_ft") * _PSI_PA / _FT_M,
            max_static_pa=self._rule("max_static_psi") * _PSI_PA,
            counts_units=True,
            takes_peak_formula=True,
        )

    def demand(self, ordered: OrderedNetwork) -> Demand:
        taps, share = ordered.taps, self._rule("mixer_share")

        def read(row: Row, stated: ApplianceOverrides) -> FixtureLoad | None:
            use = use_of(ordered, row, stated)
            listed = shared_load(float(row[use]), share) if row[use] else None
            if listed and row.get(f"{use}_side"):
                listed = listed._replace(cold=float(row[f"{use}_side"]), hot=float(row[f"{use}_side"]))
            if listed and row["draws"] == "hot":
                listed = listed._replace(cold=0.0, hot=listed.both)
            return units_load(stated, listed, share)

        loads = Loads(ordered, self.title, f"{self.name}-units", "fixture_units", read)
        units = np.round(loads.summed() - self._further_hose_bibbs(ordered, loads), 10)
        is_valve = taps.by_fixture(row["draws"] == "flush-valve" for row in loads.rows)
        has_valve = taps.served_max(is_valve, is_valve, is_valve)
        peak = own_peak_m3_s(ordered, units)
        if peak is None:
            peak = (
                np.where(has_valve > 0, self._gpm(ordered, units, "valve"), self._gpm(ordered, units, "tank"))
                * GPM_M3_S
            )
        flow = np.maximum(peak, largest_draw_m3_s(ordered, loads.column("gpm") * GPM_M3_S))
        limit = velocity_limits(ordered, self._velocity)
        return Demand(
            flow,
            {"velocity": by_velocity(flow, limit), **least_sizes(ordered, loads)},
            loads.column("psi", self._rule("tap_psi")) * _PSI_PA,
            method_values={"fixture_units": units, "flush_valve_curve": has_valve, "velocity_limit_m_s": limit},
            findings=[*loads.findings, *nominal_notes(ordered), *service_notes(ordered), info("velocities-of-copper")],
        )

    def _velocity(self, group: PipeGroup) -> float:
        return self._rule("velocity_cold_ft_s" if group.system == "cold" else "velocity_hot_ft_s") * _FT_M

    def _gpm(self, ordered: OrderedNetwork, units: Floats, curve: str) -> Floats:
        """A load below the first row takes that row's flow."""
        rows = [row for row in table(f"{self.name}-curve").rows if row["curve"] == curve]
        loads, flows = ([float(row[key]) for row in rows] for key in ("units", "gpm"))
        refuse_beyond_curve(ordered, self.title, units, loads[-1])
        return np.where(units > 0, np.interp(units, loads, flows), 0.0)

    def _further_hose_bibbs(self, ordered: OrderedNetwork, loads: Loads) -> Floats:
        """What to take off, as each hose bibb after a pipe's first counts for less."""
        taps, further = ordered.taps, self._rule("further_hose_bibb_units")
        kinds = [kind == "garden-tap" and (s.units, s.cold_units) == (None, None) for kind, s in taps.types]
        is_bibb = (taps.by_fixture(kinds) > 0) & (taps.hot < 0) & (further > 0)
        count = taps.served_once(is_bibb * taps.outlets)
        return np.maximum(count - 1, 0) * (loads.both[is_bibb].min(initial=np.inf) - further if is_bibb.any() else 0)


METHODS = (HunterMethod("ipc", "IPC, Appendix E"), HunterMethod("upc", "UPC, Appendix A"))
