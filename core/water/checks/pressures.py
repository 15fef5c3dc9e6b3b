"""Too little pressure, or too much."""

from collections.abc import Iterator

import numpy as np

from ...base.findings import Finding, error, info, warning
from ...base.geometry import Point
from ...base.messages import Message
from ...base.units import PA_PER_M_WATER
from ..diameters.enlarging import PRESSURE_TOLERANCE_PA
from ..result.solution import Solution

_TANK_SUCTION_PA = 2 * PA_PER_M_WATER  # assumed: the depth of a large tank


def check_pressures(solution: Solution) -> Iterator[Finding]:
    ordered, pressure = solution.ordered, solution.state.pressure_pa
    taps = ordered.taps
    short = np.flatnonzero(solution.margin_pa < -PRESSURE_TOLERANCE_PA)
    for index in short[np.argsort(solution.margin_pa[short], kind="stable")].tolist():
        fixture = ordered.network.fixtures[index]
        slots = [int(slot) for slot in (taps.cold[index], taps.hot[index]) if slot >= 0]
        yield _short(solution, slots, solution.required_pa[index], fixture.kind, fixture.position, taps.id(index))
    for device in ordered.devices:
        required = solution.required_at_device_pa.get(device.number)
        if required is not None and required - pressure[device.inlet] > PRESSURE_TOLERANCE_PA:
            yield _short(solution, [device.inlet], required, device.kind, device.position, device.id)
    # A pump's inlet or the top of a rise can fall below zero while every tap looks well fed.
    lowest = np.where(solution.demand.flow_m3_s > 0, pressure + np.minimum(solution.supply.drop_pa, 0), 0.0)
    # An open tank's outlet starts from 0, so the least friction takes a level pipe below it.
    is_flooded = solution.supply.past_tank & (lowest > -_TANK_SUCTION_PA)
    # How far a pump may draw from a tank has its own check.
    if ordered.with_role("pump"):
        lowest[solution.supply.past_tank & (ordered.tree.subtree_sum(ordered.marks("pump")) > 0)] = 0.0
    if (suction := lowest * is_flooded).min() < -PRESSURE_TOLERANCE_PA:
        yield info("tank-suction", ordered.point(int(suction.argmin())), depth=-float(suction.min()) / PA_PER_M_WATER)
    lowest[is_flooded] = 0.0
    if not (len(short) and solution.method.profile.pressure_decides) and lowest.min() < -PRESSURE_TOLERANCE_PA:
        yield error("below-atmospheric", ordered.point(int(lowest.argmin())), kpa=float(lowest.min()) / 1000)
    yield from _static(solution)
    yield from _enlarged(solution)


def _short(solution: Solution, slots: list[int], required: float, kind: str, at: Point, element: str) -> Finding:
    assert solution.best is not None
    has, at_best = (float(state.pressure_pa[slots].min()) for state in (solution.state, solution.best))
    if not solution.method.profile.pressure_decides:
        return warning(
            "pressure-doubtful", at, element, kind=Message(f"kind.{kind}"), has=has / 1e3, needs=required / 1e3
        )
    return error(
        "pressure-short",
        at,
        element,
        kind=Message(f"kind.{kind}"),
        has=has / 1000,
        needs=float(required) / 1000,
        short=float(required - has) / 1000,
        at_best=float(required - at_best) / 1000,
    )


def _static(solution: Solution) -> Iterator[Finding]:
    ordered, profile = solution.ordered, solution.method.profile
    fed = np.flatnonzero(ordered.taps.connected)
    if not len(fed):
        return
    both = np.append(solution.static_pa, np.nan)[np.stack((ordered.taps.cold[fed], ordered.taps.hot[fed]))]
    static, lower = np.nanmax(both, axis=0), np.nanmin(both, axis=0)

    def at(place: np.intp) -> tuple[Point, str]:
        return ordered.network.fixtures[fed[place]].position, ordered.taps.id(fed[place])

    if (limit := profile.max_static_pa) and (count := int((static > limit + PRESSURE_TOLERANCE_PA).sum())):
        yield warning("static-high", *at(static.argmax()), count=count, kpa=static.max() / 1000, limit=limit / 1000)
    if (advised := profile.advised_static_pa) and lower.min() < advised - PRESSURE_TOLERANCE_PA:
        head, advised_head = lower.min() / PA_PER_M_WATER, advised / PA_PER_M_WATER
        yield warning("static-low", *at(lower.argmin()), head=head, advised=advised_head)


def _enlarged(solution: Solution) -> Iterator[Finding]:
    ordered, enlarged = solution.ordered, solution.size > solution.method_size
    if enlarged.any():
        yield info("enlarged", count=int(enlarged.sum()))
    least = solution.method.profile.min_velocity_m_s
    slow = np.flatnonzero(enlarged & (solution.state.velocity_m_s < least) & (ordered.ring < 0))
    if len(slow):
        slot = int(slow[solution.state.velocity_m_s[slow].argmin()])
        yield warning("enlarged-to-slow", ordered.middle(slot), ordered.pipe_id(slot), count=len(slow), least=least)
