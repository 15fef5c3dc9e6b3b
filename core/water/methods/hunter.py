"""The IPC and the UPC: fixture units, Hunter's curve, then velocity and pressure."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...base.arrays import Floats
from ...base.data_tables import table
from ...base.findings import info
from ...base.units import M_PER_FOOT, PA_PER_PSI
from ...catalogue.appliance_overrides import ApplianceOverrides
from ...catalogue.systems import System
from ...config.settings import Settings
from ..ordered.drawn_pipes import PipeGroup
from ..ordered.ordered_network import OrderedNetwork
from .common_rules import (
    MethodConstants,
    by_velocity,
    nominal_notes,
    own_peak_m3_s,
    refuse_beyond_curve,
    velocity_limits,
)
from .fixture_units import GPM_M3_S, largest_draw_m3_s, least_sizes, service_notes, shared_load, units_load
from .loads import FixtureLoad, Loads, Row, use_of
from .protocol import Demand, MethodProfile


@dataclass(frozen=True)
class HunterMethod:
    """One of the two codes. Each has its own table of units and its own curve, named after it."""

    name: str
    title: str

    @cached_property
    def _rule(self) -> MethodConstants:
        return MethodConstants("us-rules", self.name)

    @cached_property
    def profile(self) -> MethodProfile:
        """The code's defaults and limits, from `us-rules.csv`."""
        return MethodProfile(
            self.title,
            Settings(
                friction="hazen-williams",
                material="copper-l",
                loss_percent=self._rule("fittings_percent"),
                unit_system="imperial",
                return_rules="quebec",
            ),
            (f"{self.name}-units", f"{self.name}-curve", "us-rules"),
            pa_per_m_height=self._rule("psi_per_ft") * PA_PER_PSI / M_PER_FOOT,
            max_static_pa=self._rule("max_static_psi") * PA_PER_PSI,
            counts_units=True,
            takes_peak_formula=True,
        )

    def demand(self, ordered: OrderedNetwork) -> Demand:
        """Each pipe's fixture units, their flow on the curve for tanks or for flush valves, and its least bore."""
        taps = ordered.taps
        loads = self._loads(ordered)
        units = np.round(loads.summed() - self._further_hose_bibbs(ordered, loads), 10)
        is_valve = taps.by_fixture(row["draws"] == "flush-valve" for row in loads.rows)
        serves_valve = taps.served_max(is_valve, is_valve, is_valve)
        peak = own_peak_m3_s(ordered, units)
        if peak is None:
            gpm = np.where(serves_valve > 0, self._gpm(ordered, units, "valve"), self._gpm(ordered, units, "tank"))
            peak = gpm * GPM_M3_S
        flow = np.maximum(peak, largest_draw_m3_s(ordered, loads.column("gpm") * GPM_M3_S))
        limit = velocity_limits(ordered, self._velocity)
        return Demand(
            flow_m3_s=flow,
            requirements={"velocity": by_velocity(flow, limit), **least_sizes(ordered, loads)},
            required_pa=loads.column("psi", self._rule("tap_psi")) * PA_PER_PSI,
            method_values={"fixture_units": units, "flush_valve_curve": serves_valve, "velocity_limit_m_s": limit},
            findings=[*loads.findings, *nominal_notes(ordered), *service_notes(ordered), info("velocities-of-copper")],
        )

    def _loads(self, ordered: OrderedNetwork) -> Loads:
        share = self._rule("mixer_share")

        def read(row: Row, stated: ApplianceOverrides) -> FixtureLoad | None:
            use = use_of(ordered, row, stated)
            if not row[use]:
                return units_load(stated, None, share)
            listed = shared_load(float(row[use]), share)
            if side := row.get(f"{use}_side"):
                listed = listed._replace(cold=float(side), hot=float(side))
            if row["draws"] == System.HOT:
                listed = listed._replace(cold=0.0, hot=listed.both)
            return units_load(stated, listed, share)

        return Loads(ordered, self.title, f"{self.name}-units", "fixture_units", read)

    def _velocity(self, group: PipeGroup) -> float:
        return self._rule(f"velocity_{group.carries}_ft_s") * M_PER_FOOT

    def _gpm(self, ordered: OrderedNetwork, units: Floats, curve: str) -> Floats:
        """A load below the first row takes that row's flow."""
        rows = [row for row in table(f"{self.name}-curve").rows if row["curve"] == curve]
        loads = [float(row["units"]) for row in rows]
        flows = [float(row["gpm"]) for row in rows]
        refuse_beyond_curve(ordered, self.title, units, loads[-1])
        return np.where(units > 0, np.interp(units, loads, flows), 0.0)

    def _further_hose_bibbs(self, ordered: OrderedNetwork, loads: Loads) -> Floats:
        """By slot, the units to take off, as each hose bibb after a pipe's first counts for less."""
        taps = ordered.taps
        further_units = self._rule("further_hose_bibb_units")
        is_bibb = (taps.hot < 0) & taps.of_types(
            kind == "garden-tap" and stated.units is None and stated.cold_units is None for kind, stated in taps.types
        )
        if not further_units or not is_bibb.any():
            return np.zeros(len(ordered))
        further_bibbs = np.maximum(taps.served_once(is_bibb * taps.outlets) - 1, 0)
        return np.asarray(further_bibbs * (loads.both[is_bibb].min() - further_units))


METHODS = (HunterMethod("ipc", "IPC, Appendix E"), HunterMethod("upc", "UPC, Appendix A"))
