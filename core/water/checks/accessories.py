"""The valves and other small parts that good practice asks for. One finding stands for all of a kind."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...base.arrays import Bools, Floats, Ints, whole_numbers
from ...base.data_tables import rule
from ...base.findings import Finding, finding, info, warning
from ..ordered.ordered_network import OrderedNetwork
from ..result.solution import Solution

_STOP_VALVES = ("gate-valve", "ball-valve", "globe-valve", "angle-valve", "plug-valve", "butterfly-valve")
_CISTERNS_AND_MACHINES = ("wc", "squat-wc", "urinal-cistern", "washing-machine", "dishwasher")


def check_accessories(solution: Solution) -> Iterator[Finding]:
    ordered, tree = solution.ordered, solution.ordered.tree
    stop, check = (_count(solution, kinds) for kinds in (_STOP_VALVES, ("check-valve",)))
    heaters = ordered.role_slots("heater")

    # A valve is an appliance's own where nothing else lies beyond it.
    is_hot_tap = np.zeros(len(ordered) + 1)
    np.add.at(is_hot_tap, ordered.taps.hot, 1)
    cold_users = tree.subtree_sum(ordered.taps.connections_at - is_hot_tap[:-1] + ordered.marks("heater"))
    own_stop = tree.path_sum(stop * (cold_users == 1) * ~ordered.is_hot)
    cisterns = ordered.taps.cold[
        (ordered.taps.by_fixture(kind in _CISTERNS_AND_MACHINES for kind, _ in ordered.taps.types) > 0)
        & (ordered.taps.cold >= 0)
    ]
    needing = np.concatenate((heaters, cisterns))
    yield from _missing(
        ordered, "stop-valve-missing", needing[own_stop[needing] == 0], 2 * (own_stop[needing] > 0).sum() > len(needing)
    )

    safety = _count(solution, ("safety-valve",))
    on_feed = safety * (cold_users == 1)
    np.add.at(
        on_feed,
        tree.parent[stubs := np.flatnonzero(_stub_heads(ordered) & (tree.subtree_sum(safety) > 0))],
        cold_users[tree.parent[stubs]] == 1,
    )
    has_safety = tree.path_sum(on_feed)
    stored = whole_numbers(heater.slot for heater in ordered.of_kind("water-heater"))
    yield from _missing(ordered, "safety-valve-missing", stored[has_safety[stored] == 0], safety.any())
    shut_off = tree.path_sum(stop * (has_safety - on_feed > 0))
    yield from _missing(ordered, "valve-after-safety-valve", heaters[shut_off[heaters] > 0], True)

    # A check valve is at its meter where the same fixtures lie beyond both.
    meters = ordered.role_slots("meter")
    meters = meters[ordered.passed("meter")[meters] == 0]
    near, served = _same_flow(ordered, meters), ordered.taps.served
    lacking = meters[~((check[near] > 0) & (served[near] == served[meters, None])).any(axis=1)]
    yield from _missing(ordered, "check-valve-missing", lacking, len(lacking) < len(meters))

    arresters, tops = _count(solution, ("arrester",)), _riser_tops(ordered)
    yield from _missing(ordered, "arrester-missing", tops[tree.subtree_sum(arresters)[tops] == 0], arresters.any())
    yield from _expansion(ordered)


def _count(solution: Solution, kinds: tuple[str, ...]) -> Floats:
    """By slot, as devices or as a table's fittings."""
    ordered, found = solution.ordered, np.zeros(len(solution.ordered))
    np.add.at(found, whole_numbers(device.slot for device in ordered.of_kind(*kinds)), 1)
    for kind in kinds if not ordered.network.has_geometry else ():
        found = np.maximum(found, solution.fittings.counts.get(kind, 0))
    return found


def _stub_heads(ordered: OrderedNetwork) -> Bools:
    return np.asarray(
        (ordered.taps.served == 0) & (ordered.taps.served[ordered.tree.parent] > 0) & (ordered.tree.parent >= 0)
    )


def _same_flow(ordered: OrderedNetwork, slots: Ints) -> Ints:
    """A row for each: the slots before and after it, which follow one another where nothing branches off."""
    return np.asarray(np.clip(slots[:, None] + np.arange(-20, 20), 0, ordered.tree.stop[slots, None] - 1))


def _riser_tops(ordered: OrderedNetwork) -> Ints:
    parent, slots = ordered.tree.parent, np.arange(len(ordered))
    rises = (
        ordered.is_pipe
        & (ordered.height_m - ordered.height_m[parent] > 0.7 * ordered.length_m)
        & (ordered.taps.served > 0)
    )
    if not ordered.network.has_geometry:
        rises &= ordered.by_slot(group.spec.zone == "riser" for group in ordered.groups) > 0
    foot = np.where(rises, parent, slots)
    while not np.array_equal(lower := foot[foot], foot):
        foot = lower
    is_top = rises & (ordered.height_m - ordered.height_m[foot] >= rule("design-rules", "riser_m"))
    is_top[parent[rises]] = False
    return np.flatnonzero(is_top)


def _missing(ordered: OrderedNetwork, code: str, slots: Ints, are_drawn: object) -> Iterator[Finding]:
    """Most plans leave such parts out altogether. One that is missing among others is more likely an oversight."""
    if len(slots):
        at = ordered.point(int(slots.min()))
        yield finding("warning" if are_drawn else "info", code, at if are_drawn else None, count=len(slots))


def _expansion(ordered: OrderedNetwork) -> Iterator[Finding]:
    vessels = ordered.of_kind("expansion-vessel")
    for heater in ordered.with_role("heater"):
        if heater.stated.capacity_m3:
            needed = heater.stated.capacity_m3 * rule("design-rules", "expansion_share") * 1000
            # Its own vessel is on the pipes that serve the same fixtures, or on a stub off them.
            way = set(
                ordered.tree.path_to(heater.slot)[
                    ordered.taps.served[ordered.tree.path_to(heater.slot)] == ordered.taps.served[heater.slot]
                ].tolist()
            )
            own = [
                v
                for v in vessels
                if max(s for s in ordered.tree.path_to(v.slot).tolist() if ordered.taps.served[s] or s in ordered.roots)
                in way
            ]
            has = sum(vessel.stated.capacity_m3 or 0 for vessel in own) * 1000
            values: dict[str, Any] = {"litres": needed}
            if 0 < has < needed - 1e-9:
                yield warning("expansion-vessel-small", heater.position, heater.id, has=has, **values)
            elif not has:
                yield info("expansion-vessel", heater.position, heater.id, **values)
