"""The origins of a solution as records, each with the critical path of the network that it feeds."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from ..records.elements import CriticalPath, DeviceRecord, FixtureRecord, OriginRecord, PipeRecord
from .solution import Solution


def origin_records(
    solution: Solution, pipes: dict[int, PipeRecord], fixtures: dict[int, FixtureRecord], devices: list[DeviceRecord]
) -> list[OriginRecord]:
    """A record for each origin.

    `pipes` are by slot, `fixtures` by number in the network, and `devices` in the order of `OrderedNetwork.devices`.
    """
    ordered, supply = solution.ordered, solution.supply
    devices_at: dict[int, list[DeviceRecord]] = defaultdict(list)
    for placed, record in zip(ordered.devices, devices, strict=True):
        devices_at[placed.slot].append(record)
    worst_fixtures = _worst_fixtures(solution)
    records = []
    for number, (root, origin_pa) in enumerate(zip(ordered.roots.tolist(), ordered.origin_pa, strict=True)):
        path = None
        if root in worst_fixtures:
            tap = int(solution.tap_slot[worst_fixtures[root]])
            path = CriticalPath(
                fixture=fixtures[worst_fixtures[root]],
                steps=_steps_to(solution, tap, pipes, devices_at),
                source_pa=0.0 if supply.past_tank[tap] else origin_pa,
                height_pa=float(supply.height_pa[tap]),
            )
        origin = OriginRecord(
            id=ordered.origin_id(root),
            position=ordered.point(root),
            pressure_pa=origin_pa,
            flow_m3_s=float(solution.demand.flow_m3_s[root]),
            fixture_count=int(ordered.taps.served[root]),
            critical_path=path,
            budget=solution.budgets[number] if solution.budgets else None,
        )
        records.append(origin)
    return records


def _worst_fixtures(solution: Solution) -> dict[int, int]:
    """By an origin's slot, its fixture with the least margin; between equals, the first in the result."""
    taps = solution.ordered.taps
    fed = np.flatnonzero(taps.connected)
    worst_first = fed[np.lexsort((taps.number[fed], np.round(solution.margin_pa[fed], 3)))]
    roots, places = np.unique(solution.supply.origin[solution.tap_slot[worst_first]], return_index=True)
    return dict(zip(roots.tolist(), worst_first[places].tolist(), strict=True))


def _steps_to(
    solution: Solution, tap: int, pipes: dict[int, PipeRecord], devices_at: dict[int, list[DeviceRecord]]
) -> tuple[PipeRecord | DeviceRecord, ...]:
    """The pipes and devices on the way to a slot, from its origin or from just past the last open tank."""
    first = solution.supply.source[tap]
    if solution.supply.past_tank[tap]:
        first += 1
    way = solution.ordered.tree.path_to(tap)
    steps: list[PipeRecord | DeviceRecord] = []
    for slot in way[way >= first].tolist():
        if pipe := pipes.get(slot):
            is_against_flow = solution.flow_m3_s[slot] < 0  # this way round a ring, the pressure rises
            steps.append(replace(pipe, loss_pa=-pipe.loss_pa) if is_against_flow else pipe)
        steps += devices_at[slot]
    return tuple(steps)
