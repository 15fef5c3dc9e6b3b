"""Boosters, tanks and reducers: those that there are, and those that there should be."""

from collections.abc import Iterator

import numpy as np

from ...base.data_tables import rule
from ...base.findings import Finding, error, info, warning
from ...base.units import PA_PER_M_WATER
from ...config.settings import altitude_m
from ..diameters.enlarging import PRESSURE_TOLERANCE_PA
from ..hydraulics.device_losses import most_suction_m, tank_volume_m3
from ..result.solution import Solution


def check_equipment(solution: Solution) -> Iterator[Finding]:
    ordered, pressure, supply = solution.ordered, solution.state.pressure_pa, solution.supply
    for pump in ordered.with_role("pump"):
        lift_m = -(pressure[pump.slot] + supply.drop_pa[pump.slot]) / PA_PER_M_WATER
        limit_m = most_suction_m(ordered, pump)
        if supply.past_tank[pump.slot] and lift_m > limit_m:
            yield error(
                "suction-too-high",
                pump.position,
                pump.id,
                lift=float(lift_m),
                most=limit_m,
                altitude=altitude_m(ordered.settings),
            )
    for tank in ordered.with_role("tank"):
        if (volume := tank_volume_m3(tank.stated)) is not None:
            yield info(
                "tank-volume", tank.position, tank.id, litres=volume * 1000, hours=rule("design-rules", "tank_hours")
            )
            if tank.stated.capacity_m3 and tank.stated.capacity_m3 < volume:
                yield warning(
                    "tank-too-small", tank.position, tank.id, litres=volume * 1000, has=tank.stated.capacity_m3 * 1000
                )
    for reducer in ordered.with_role("reducer"):
        if reducer.stated.setting_pa and pressure[reducer.slot] < reducer.stated.setting_pa - PRESSURE_TOLERANCE_PA:
            yield info("reducer-wide-open", reducer.position, reducer.id, kpa=float(pressure[reducer.slot]) / 1000)
    yield from _boosters(solution)
    if levels := [storey.level_m for storey in solution.overpressure]:
        most = (solution.method.profile.max_static_pa or 0) / 1000
        yield info("reducers-proposed", count=len(levels), low=min(levels), high=max(levels), most=most)


def _boosters(solution: Solution) -> Iterator[Finding]:
    """For the taps that are short and that nothing but their origin feeds."""
    ordered, slots = solution.ordered, solution.tap_slot
    short = (solution.margin_pa < -PRESSURE_TOLERANCE_PA) & solution.method.profile.pressure_decides
    if short.any():
        short &= ordered.passed("pump", "tank", "reducer")[slots] == 0
    for number, root in enumerate(ordered.roots.tolist() if short.any() else (), 1):
        if (own := short & (solution.supply.origin[slots] == root)).any():
            head_m = float(np.ceil(-solution.margin_pa[own].min() / PA_PER_M_WATER * 10) / 10)
            yield info(
                "booster-proposed",
                ordered.point(root),
                f"O{number}",
                flow=float(solution.demand.flow_m3_s[root]) * 1000,
                head=head_m,
            )
