"""Too little pressure, or too much."""

from collections.abc import Iterator

import numpy as np

from ...base.findings import Finding, error, info, warning
from ...base.geometry import Point
from ...base.messages import Message
from ...base.units import PA_PER_KPA, PA_PER_M_WATER
from ..hydraulics.network_floor import must_keep_floor
from ..hydraulics.pressures import PRESSURE_TOLERANCE_PA
from ..result.solution import Solution

_TANK_SUCTION_PA = 2 * PA_PER_M_WATER  # assumed: the depth of a large tank

_LEAST_SHOWN_KPA = 0.1


def check_pressures(solution: Solution) -> Iterator[Finding]:
    """Taps and devices that are short, pipes under suction, static pressures out of range, and enlarged pipes."""
    yield from _short_taps_and_devices(solution)
    yield from _low_taps(solution)
    yield from _below_atmospheric(solution)
    yield from _below_network_floor(solution)
    yield from _static(solution)
    yield from _enlarged(solution)


def _short_taps_and_devices(solution: Solution) -> Iterator[Finding]:
    ordered, taps = solution.ordered, solution.ordered.taps
    short = np.flatnonzero(solution.is_short)
    for index in short[np.argsort(solution.margin_pa[short], kind="stable")].tolist():
        slots = [int(slot) for slot in (taps.cold[index], taps.hot[index]) if slot >= 0]
        kind = ordered.network.fixtures[index].kind
        yield _short(solution, slots, float(solution.required_pa[index]), kind, taps.where(index))
    by_device, pressure_pa = solution.required_at_device_pa, solution.state.pressure_pa
    if not (ordered.required_at_inlets(by_device) - pressure_pa > PRESSURE_TOLERANCE_PA).any():
        return
    for device in ordered.devices:
        required_pa = by_device.get(device.number)
        if required_pa is not None and required_pa - pressure_pa.item(device.inlet) > PRESSURE_TOLERANCE_PA:
            yield _short(solution, [device.inlet], required_pa, device.kind, (device.position, device.id))


def _short(solution: Solution, slots: list[int], required_pa: float, kind: str, where: tuple[Point, str]) -> Finding:
    assert solution.with_largest_pipes is not None
    has_pa = float(solution.state.pressure_pa[slots].min())
    at_best_pa = float(solution.with_largest_pipes.pressure_pa[slots].min())
    name = Message(f"kind.{kind}")
    if not solution.method.profile.pressure_decides:
        return warning("pressure-doubtful", *where, kind=name, has=has_pa / PA_PER_KPA, needs=required_pa / PA_PER_KPA)
    return error(
        "pressure-short",
        *where,
        kind=name,
        has=has_pa / PA_PER_KPA,
        needs=required_pa / PA_PER_KPA,
        short=_shown_kpa(required_pa - has_pa),
        at_best=_shown_kpa(required_pa - at_best_pa),
    )


def _shown_kpa(short_pa: float) -> float:
    """A shortfall must not be shown as 0.0 kPa."""
    return max(short_pa / PA_PER_KPA, _LEAST_SHOWN_KPA) if short_pa > 0 else short_pa / PA_PER_KPA


def _low_taps(solution: Solution) -> Iterator[Finding]:
    """Taps that meet the method's floor and would still run poorly. A pressure that the designer states is theirs."""
    taps, advised_pa = solution.ordered.taps, solution.method.profile.advised_tap_pa
    if not advised_pa or solution.ordered.settings.tap_pressure is not None:
        return
    has_pa = solution.margin_pa + solution.required_pa
    is_low = (has_pa < advised_pa - PRESSURE_TOLERANCE_PA) & ~solution.is_short
    is_low &= taps.of_types(stated.required_pa is None for _, stated in taps.types)
    if is_low.any():
        worst = int(np.where(is_low, np.round(has_pa, 3), np.inf).argmin())
        kpa, advised = float(has_pa[worst]) / PA_PER_KPA, advised_pa / PA_PER_KPA
        yield warning("pressure-low", *taps.where(worst), count=int(is_low.sum()), kpa=kpa, advised=advised)


def _below_atmospheric(solution: Solution) -> Iterator[Finding]:
    """A pump's inlet or the top of a rise can fall below zero while every tap looks well fed."""
    ordered, supply = solution.ordered, solution.supply
    before_pumps_pa = solution.state.pressure_pa + np.minimum(supply.drop_pa, 0)
    lowest_pa = np.where(solution.demand.flow_m3_s > 0, before_pumps_pa, 0.0)
    # An open tank's outlet starts from 0, so the least friction takes a level pipe below it.
    is_flooded = supply.past_tank & (lowest_pa > -_TANK_SUCTION_PA)
    if ordered.with_role("pump"):  # how far a pump may draw from a tank has its own check
        lowest_pa[supply.past_tank & ordered.feeds(ordered.marks("pump") > 0)] = 0.0
    suction_pa = lowest_pa * is_flooded
    if suction_pa.min() < -PRESSURE_TOLERANCE_PA:
        depth_m = -float(suction_pa.min()) / PA_PER_M_WATER
        yield info("tank-suction", ordered.point(int(suction_pa.argmin())), depth=depth_m)
    lowest_pa[is_flooded] = 0.0
    is_told_already = solution.is_short.any() and solution.method.profile.pressure_decides
    if not is_told_already and lowest_pa.min() < -PRESSURE_TOLERANCE_PA:
        yield error(
            "below-atmospheric", ordered.point(int(lowest_pa.argmin())), kpa=float(lowest_pa.min()) / PA_PER_KPA
        )


def _below_network_floor(solution: Solution) -> Iterator[Finding]:
    """The lowest point that lacks what the method asks for everywhere. A short tap tells of that already."""
    floor_pa = solution.method.profile.least_network_pa
    if not floor_pa or solution.is_short.any():
        return
    applies = must_keep_floor(solution.ordered, solution.supply, solution.demand.flow_m3_s, floor_pa)
    pressure_pa = np.where(applies, solution.state.pressure_pa, np.inf)
    if pressure_pa.min() < floor_pa - PRESSURE_TOLERANCE_PA:
        at = solution.ordered.point(int(pressure_pa.argmin()))
        yield error("network-pressure-low", at, kpa=float(pressure_pa.min()) / PA_PER_KPA, least=floor_pa / PA_PER_KPA)


def _static(solution: Solution) -> Iterator[Finding]:
    taps, profile = solution.ordered.taps, solution.method.profile
    fed = np.flatnonzero(taps.connected)
    if not len(fed):
        return
    both_pa = np.append(solution.static_pa, np.nan)[np.stack((taps.cold[fed], taps.hot[fed]))]
    higher_pa = np.nanmax(both_pa, axis=0)
    lower_pa = np.nanmin(both_pa, axis=0)

    limit_pa = profile.max_static_pa
    if limit_pa and higher_pa.max() > limit_pa + PRESSURE_TOLERANCE_PA:
        yield warning(
            "static-high",
            *taps.where(fed[higher_pa.argmax()]),
            count=int((higher_pa > limit_pa + PRESSURE_TOLERANCE_PA).sum()),
            kpa=higher_pa.max() / PA_PER_KPA,
            limit=limit_pa / PA_PER_KPA,
        )
    advised_pa = profile.advised_static_pa
    if lower_pa.min() < 0 and any(supply.tank is not None for supply in solution.ordered.supplies):
        yield warning("tap-above-tank", *taps.where(fed[lower_pa.argmin()]), height=-lower_pa.min() / PA_PER_M_WATER)
    elif advised_pa and lower_pa.min() < advised_pa - PRESSURE_TOLERANCE_PA:
        yield _static_low(solution, int(fed[lower_pa.argmin()]), float(lower_pa.min()), advised_pa)


def _static_low(solution: Solution, tap: int, has_pa: float, advised_pa: float) -> Finding:
    """A tap that is behind a booster already needs more head from that one, and not another."""
    at, element = solution.ordered.taps.where(tap)
    slot, pumps_passed = solution.tap_slot[tap], solution.ordered.passed("pump")
    is_boosted = pumps_passed[slot] > pumps_passed[solution.supply.source[slot]]
    key = "boosted.static-low" if is_boosted else "finding.static-low"
    message = Message(key, element=element, head=has_pa / PA_PER_M_WATER, advised=advised_pa / PA_PER_M_WATER)
    return Finding("static-low", "warning", message, at, element)


def _enlarged(solution: Solution) -> Iterator[Finding]:
    is_enlarged = (solution.size > solution.method_size) & ~solution.is_steadied
    if is_enlarged.any():
        yield info("enlarged", count=int(is_enlarged.sum()))
    velocity = solution.state.velocity_m_s
    least_m_s = solution.method.profile.min_velocity_m_s
    slow = np.flatnonzero(is_enlarged & (velocity < least_m_s) & (solution.ordered.ring < 0))
    if len(slow):
        slowest = int(slow[velocity[slow].argmin()])
        yield warning("enlarged-to-slow", *solution.ordered.where(slowest), count=len(slow), least=least_m_s)
