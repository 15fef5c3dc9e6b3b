"""The figures of each fixture under a French method."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats
from ...base.data_tables import table
from ...base.findings import Finding, info, warning
from ...base.messages import Message
from ...catalogue.appliance_overrides import ApplianceOverrides
from ..ordered.ordered_network import OrderedNetwork

_BATH_BASE_M3 = 0.150  # DTU 60.11: 0.1 more on the coefficient for each further 10 L


class Figures(NamedTuple):
    cold_m3_s: float
    hot_m3_s: float
    min_bore_m: float
    coefficient: float  # NaN where the small-installation curve does not cover the fixture
    is_flush_valve: float
    needs_valve_pressure: float


@dataclass(frozen=True)
class FixtureLoads:
    """`Figures` as arrays by fixture; flows are for one outlet."""

    cold_m3_s: Floats
    hot_m3_s: Floats
    min_bore_m: Floats
    coefficient: Floats
    is_flush_valve: Floats
    needs_valve_pressure: Floats


def fixture_loads(ordered: OrderedNetwork, table_name: str) -> tuple[FixtureLoads, list[Finding]]:
    taps, rows = ordered.taps, table(table_name).by("kind")
    dwelling = ordered.settings.building == "dwelling"
    per_type = [_figures(rows[kind], stated, dwelling) for kind, stated in taps.types]
    columns = np.array(per_type, dtype=np.float64).reshape(-1, len(Figures._fields))[taps.type].T
    loads = FixtureLoads(*columns)
    if "bath-on-own-heater" in rows:
        _lower_baths_on_own_heater(ordered, loads, float(rows["bath-on-own-heater"]["cold_l_s"]) / 1000)
    return loads, _assumptions(ordered, rows)


def _figures(row: dict[str, str], stated: ApplianceOverrides, dwelling: bool) -> Figures:
    cold = stated.flow_m3_s or float(row["cold_l_s"]) / 1000
    hot = stated.hot_flow_m3_s or stated.flow_m3_s or float(row["hot_l_s"] or row["cold_l_s"]) / 1000
    coefficient = float((not dwelling and row.get("collective_coefficient")) or row.get("coefficient") or "nan")
    if row["kind"] == "bath" and stated.capacity_m3:
        coefficient += 0.1 * np.ceil(round(max(stated.capacity_m3 - _BATH_BASE_M3, 0) / 0.010, 6))
    if stated.flow_m3_s or stated.hot_flow_m3_s:
        coefficient = np.nan  # the curve was drawn for the standard's own flows
    min_bore = float(row.get("min_bore_mm") or 0) / 1000
    return Figures(cold, hot, min_bore, coefficient, row["flush_valve"] == "counted", bool(row["flush_valve"]))


def _lower_baths_on_own_heater(ordered: OrderedNetwork, loads: FixtureLoads, flow_m3_s: float) -> None:
    taps = ordered.taps
    lone = ordered.marks("heater") * (taps.served == 1)
    on_own_heater = (taps.hot >= 0) & (ordered.tree.path_sum(lone)[taps.hot] > 0)
    baths = taps.by_fixture(kind == "bath" and not stated.flow_m3_s for kind, stated in taps.types) > 0
    loads.cold_m3_s[baths & on_own_heater] = loads.hot_m3_s[baths & on_own_heater] = flow_m3_s


def _assumptions(ordered: OrderedNetwork, rows: dict[str, dict[str, str]]) -> list[Finding]:
    taps, found = ordered.taps, []

    def note(code: str, affected: Bools, kind: str, severe: bool = False) -> None:
        if affected.any():
            first = int(np.flatnonzero(affected)[taps.number[affected].argmin()])
            found.append(
                (warning if severe else info)(
                    code,
                    ordered.network.fixtures[first].position,
                    taps.id(first),
                    kind=Message(f"kind.{kind}"),
                    count=int(affected.sum()),
                    flow=float(rows[kind]["cold_l_s"]),
                )
            )

    for kind in sorted({kind for kind, _ in taps.types}):
        of_kind = taps.connected & (taps.by_fixture(k == kind for k, _ in taps.types) > 0)
        by_table = of_kind & (taps.by_fixture(s.flow_m3_s is None for _, s in taps.types) > 0)
        if rows[kind]["status"] == "assumed":
            note("flow-assumed", by_table, kind)
        if not rows[kind]["hot_l_s"]:
            note("hot-flow-assumed", by_table & (taps.hot >= 0), kind)
        if kind == "collective-basin":
            note(
                "jets-assumed",
                of_kind & (taps.by_fixture(not s.outlets for _, s in taps.types) > 0),
                kind,
                True,
            )
    return found
