"""The valves and other small parts that good practice asks for. One finding stands for all of a kind."""

from collections.abc import Iterator

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.data_tables import rule
from ...base.findings import Finding, info, warning
from ...base.units import LITRES_PER_M3
from ...catalogue.kinds import STOP_VALVES, role
from ..ordered.ordered_network import OrderedNetwork
from ..result.solution import Solution

_CISTERNS_AND_MACHINES = ("wc", "squat-wc", "urinal-cistern", "washing-machine", "dishwasher")
_SLOTS_NEAR_METER = 20  # a check valve is looked for so many slots before and after it
_RISER_SLOPE = 0.7  # a riser climbs more than this share of its length
_VOLUME_TOLERANCE_L = 1e-9


def check_accessories(solution: Solution) -> Iterator[Finding]:
    """Missing stop valves, safety valves, check valves and arresters, and the size of expansion vessels."""
    ordered, taps = solution.ordered, solution.ordered.taps
    stop_valves = _count(solution, *STOP_VALVES)
    # A valve is an appliance's own where nothing else that takes cold water lies beyond it.
    cold_taps = np.bincount(taps.cold + 1, minlength=len(ordered) + 1)[1:]
    cold_users = ordered.tree.subtree_count(cold_taps + (ordered.marks("heater") > 0))
    yield from _check_stop_valves(ordered, stop_valves, cold_users)
    yield from _check_safety_valves(ordered, _count(solution, "safety-valve"), stop_valves, cold_users)
    yield from _check_meters(ordered, _count(solution, "check-valve"))
    yield from _check_arresters(ordered, _count(solution, "arrester"))
    yield from _check_expansion(ordered)


def _count(solution: Solution, *kinds: str) -> Floats:
    """By slot, the parts of these kinds, as devices or as a table's fittings."""
    ordered = solution.ordered
    found = np.zeros(len(ordered))
    np.add.at(found, ordered.kind_slots(*kinds), 1)
    if not ordered.network.has_geometry:
        for kind in kinds:
            found = np.maximum(found, solution.fittings.counts.get(kind, 0))
    return found


def _missing(ordered: OrderedNetwork, code: str, slots: Ints, *, is_warning: bool) -> Iterator[Finding]:
    """Most plans leave small parts out altogether. So one is a warning where it is missing among others, or vital."""
    if not len(slots):
        return
    if is_warning:
        yield warning(code, ordered.point(int(slots.min())), count=len(slots))
    else:
        yield info(code, count=len(slots))


def _check_stop_valves(ordered: OrderedNetwork, stop_valves: Floats, cold_users: Ints) -> Iterator[Finding]:
    taps = ordered.taps
    own_valves = ordered.tree.path_sum(stop_valves * (cold_users == 1) * ~ordered.is_hot)
    cisterns = taps.cold[taps.of_kind(*_CISTERNS_AND_MACHINES) & (taps.cold >= 0)]
    needing = np.concatenate((ordered.role_slots("heater"), cisterns))
    lacking = needing[own_valves[needing] == 0]
    yield from _missing(ordered, "stop-valve-missing", lacking, is_warning=len(lacking) < len(needing) / 2)


def _check_safety_valves(
    ordered: OrderedNetwork, safety_valves: Floats, stop_valves: Floats, cold_users: Ints
) -> Iterator[Finding]:
    tree, served = ordered.tree, ordered.taps.served
    # One counts on a heater's own feed, or on a stub off that feed which serves no fixture.
    on_feed = safety_valves * (cold_users == 1)
    starts_stub = (served == 0) & (served[tree.parent] > 0) & (tree.parent >= 0)
    tees = tree.parent[starts_stub & (tree.subtree_sum(safety_valves) > 0)]
    np.add.at(on_feed, tees, cold_users[tees] == 1)
    passed = tree.path_sum(on_feed)
    storage_heaters = ordered.kind_slots("water-heater")
    lacking = storage_heaters[passed[storage_heaters] == 0]
    yield from _missing(ordered, "safety-valve-missing", lacking, is_warning=True)

    heaters = ordered.role_slots("heater")
    stop_valves_after = tree.path_sum(stop_valves * (passed - on_feed > 0))
    yield from _missing(ordered, "valve-after-safety-valve", heaters[stop_valves_after[heaters] > 0], is_warning=True)


def _check_meters(ordered: OrderedNetwork, check_valves: Floats) -> Iterator[Finding]:
    """A check valve is at its main meter where the same fixtures lie beyond both."""
    served = ordered.taps.served
    meters = ordered.role_slots("meter")
    meters = meters[ordered.passed("meter")[meters] == 0]
    # A row for each meter: the slots before and after it, which follow one another where nothing branches off.
    offsets = np.arange(-_SLOTS_NEAR_METER, _SLOTS_NEAR_METER)
    near = np.clip(meters[:, None] + offsets, 0, ordered.tree.stop[meters, None] - 1)
    has_valve = ((check_valves[near] > 0) & (served[near] == served[meters, None])).any(axis=1)
    yield from _missing(ordered, "check-valve-missing", meters[~has_valve], is_warning=bool(has_valve.any()))


def _check_arresters(ordered: OrderedNetwork, arresters: Floats) -> Iterator[Finding]:
    tops = _riser_tops(ordered)
    lacking = tops[ordered.tree.subtree_sum(arresters)[tops] == 0]
    yield from _missing(ordered, "arrester-missing", lacking, is_warning=bool(arresters.any()))


def _riser_tops(ordered: OrderedNetwork) -> Ints:
    parent, height_m = ordered.tree.parent, ordered.height_m
    is_steep = height_m - height_m[parent] > _RISER_SLOPE * ordered.length_m
    rises = ordered.is_pipe & is_steep & (ordered.taps.served > 0)
    if not ordered.network.has_geometry:
        rises &= ordered.in_groups(group.spec.zone == "riser" for group in ordered.groups)
    rising = np.flatnonzero(rises)
    # Follow each rising pipe down to the foot of its riser. Each round doubles the reach.
    foot = np.arange(len(ordered))
    foot[rising] = parent[rising]
    while rises[foot[rising]].any():
        foot[rising] = foot[foot[rising]]
    goes_on = np.zeros(len(ordered), dtype=np.bool_)
    goes_on[parent[rising]] = True
    is_tall = height_m[rising] - height_m[foot[rising]] >= rule("design-rules", "riser_m")
    return rising[is_tall & ~goes_on[rising]]


def _check_expansion(ordered: OrderedNetwork) -> Iterator[Finding]:
    vessels = ordered.of_kind("expansion-vessel")
    served = ordered.taps.served
    types = ordered.placement.types
    stores_water = ordered.placement.of_types(role(kind) == "heater" and bool(own.capacity_m3) for kind, own in types)
    for heater in ordered.placement.chosen(stores_water):
        needed_l = (heater.stated.capacity_m3 or 0) * rule("design-rules", "expansion_share") * LITRES_PER_M3
        # Its own vessel is on the pipes that serve the same fixtures, or on a stub off them.
        way = ordered.tree.path_to(heater.slot)
        own_feed = set(way[served[way] == served[heater.slot]].tolist())
        own = [vessel for vessel in vessels if _foot_of_stub(ordered, vessel.slot) in own_feed]
        has_l = sum(vessel.stated.capacity_m3 or 0 for vessel in own) * LITRES_PER_M3
        if not has_l:
            yield info("expansion-vessel", heater.position, heater.id, litres=needed_l)
        elif has_l < needed_l - _VOLUME_TOLERANCE_L:
            yield warning("expansion-vessel-small", heater.position, heater.id, has=has_l, litres=needed_l)


def _foot_of_stub(ordered: OrderedNetwork, slot: int) -> int:
    """The last slot on the way to this one that serves a fixture, or else its origin."""
    way = ordered.tree.path_to(slot)
    return int(way[ordered.taps.served[way] > 0].max(initial=way[0]))
