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
    site, tree = solution.site, solution.site.tree
    stop, check = (_count(solution, kinds) for kinds in (_STOP_VALVES, ("check-valve",)))
    heaters = site.role_slots("heater")

    # A valve is an appliance's own where nothing else lies beyond it.
    is_hot_tap = np.zeros(len(site) + 1)
    np.add.at(is_hot_tap, site.taps.hot, 1)
    cold_users = tree.subtree_sum(site.taps.connections_at - is_hot_tap[:-1] + site.marks("heater"))
    own_stop = tree.path_sum(stop * (cold_users == 1) * ~site.is_hot)
    cisterns = site.taps.cold[
        (site.taps.by_fixture(kind in _CISTERNS_AND_MACHINES for kind, _ in site.taps.types) > 0)
        & (site.taps.cold >= 0)
    ]
    needing = np.concatenate((heaters, cisterns))
    yield from _missing(
        site, "stop-valve-missing", needing[own_stop[needing] == 0], 2 * (own_stop[needing] > 0).sum() > len(needing)
    )

    safety = _count(solution, ("safety-valve",))
    on_feed = safety * (cold_users == 1)
    np.add.at(
        on_feed,
        tree.parent[stubs := np.flatnonzero(_stub_heads(site) & (tree.subtree_sum(safety) > 0))],
        cold_users[tree.parent[stubs]] == 1,
    )
    has_safety = tree.path_sum(on_feed)
    stored = whole_numbers(heater.slot for heater in site.of_kind("water-heater"))
    yield from _missing(site, "safety-valve-missing", stored[has_safety[stored] == 0], safety.any())
    shut_off = tree.path_sum(stop * (has_safety - on_feed > 0))
    yield from _missing(site, "valve-after-safety-valve", heaters[shut_off[heaters] > 0], True)

    # A check valve is at its meter where the same fixtures lie beyond both.
    meters = site.role_slots("meter")
    meters = meters[site.passed("meter")[meters] == 0]
    near, served = _same_flow(site, meters), site.taps.served
    lacking = meters[~((check[near] > 0) & (served[near] == served[meters, None])).any(axis=1)]
    yield from _missing(site, "check-valve-missing", lacking, len(lacking) < len(meters))

    arresters, tops = _count(solution, ("arrester",)), _riser_tops(site)
    yield from _missing(site, "arrester-missing", tops[tree.subtree_sum(arresters)[tops] == 0], arresters.any())
    yield from _expansion(site)


def _count(solution: Solution, kinds: tuple[str, ...]) -> Floats:
    """By slot, as devices or as a table's fittings."""
    site, found = solution.site, np.zeros(len(solution.site))
    np.add.at(found, whole_numbers(device.slot for device in site.of_kind(*kinds)), 1)
    for kind in kinds if not site.network.has_geometry else ():
        found = np.maximum(found, solution.junctions.counts.get(kind, 0))
    return found


def _stub_heads(site: OrderedNetwork) -> Bools:
    return np.asarray((site.taps.served == 0) & (site.taps.served[site.tree.parent] > 0) & (site.tree.parent >= 0))


def _same_flow(site: OrderedNetwork, slots: Ints) -> Ints:
    """A row for each: the slots before and after it, which follow one another where nothing branches off."""
    return np.asarray(np.clip(slots[:, None] + np.arange(-20, 20), 0, site.tree.stop[slots, None] - 1))


def _riser_tops(site: OrderedNetwork) -> Ints:
    parent, slots = site.tree.parent, np.arange(len(site))
    rises = site.is_pipe & (site.height_m - site.height_m[parent] > 0.7 * site.length_m) & (site.taps.served > 0)
    if not site.network.has_geometry:
        rises &= site.by_slot(group.spec.zone == "riser" for group in site.groups) > 0
    foot = np.where(rises, parent, slots)
    while not np.array_equal(lower := foot[foot], foot):
        foot = lower
    is_top = rises & (site.height_m - site.height_m[foot] >= rule("design-rules", "riser_m"))
    is_top[parent[rises]] = False
    return np.flatnonzero(is_top)


def _missing(site: OrderedNetwork, code: str, slots: Ints, are_drawn: object) -> Iterator[Finding]:
    """Most plans leave such parts out altogether. One that is missing among others is more likely an oversight."""
    if len(slots):
        at = site.point(int(slots.min()))
        yield finding("warning" if are_drawn else "info", code, at if are_drawn else None, count=len(slots))


def _expansion(site: OrderedNetwork) -> Iterator[Finding]:
    vessels = site.of_kind("expansion-vessel")
    for heater in site.with_role("heater"):
        if heater.stated.capacity_m3:
            needed = heater.stated.capacity_m3 * rule("design-rules", "expansion_share") * 1000
            # Its own vessel is on the pipes that serve the same fixtures, or on a stub off them.
            way = set(
                site.tree.path_to(heater.slot)[
                    site.taps.served[site.tree.path_to(heater.slot)] == site.taps.served[heater.slot]
                ].tolist()
            )
            own = [
                v
                for v in vessels
                if max(s for s in site.tree.path_to(v.slot).tolist() if site.taps.served[s] or s in site.roots) in way
            ]
            has = sum(vessel.stated.capacity_m3 or 0 for vessel in own) * 1000
            values: dict[str, Any] = {"litres": needed}
            if 0 < has < needed - 1e-9:
                yield warning("expansion-vessel-small", heater.position, heater.id, has=has, **values)
            elif not has:
                yield info("expansion-vessel", heater.position, heater.id, **values)
