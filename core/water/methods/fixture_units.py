"""What the North American methods share."""

import numpy as np

from ...base.arrays import Floats
from ...base.findings import Finding, warning
from ...base.units import LITRES_PER_GALLON, LITRES_PER_M3, SECONDS_PER_MINUTE
from ...catalogue.appliance_overrides import ApplianceOverrides
from ...catalogue.materials import inches_of
from ..ordered.ordered_network import OrderedNetwork
from .common_rules import by_nominal, service_pipes
from .loads import FixtureLoad, Loads
from .protocol import BoreRequirement

GPM_M3_S = LITRES_PER_GALLON / (SECONDS_PER_MINUTE * LITRES_PER_M3)
LEAST_SERVICE_IN = 0.75


def units_load(stated: ApplianceOverrides, listed: FixtureLoad | None, share: float) -> FixtureLoad | None:
    """The listed load under what the designer states. `share` of a stated total goes to each side of a mixer."""
    if stated.units is None and stated.cold_units is None and stated.hot_units is None:
        return listed
    if stated.units:
        usual = shared_load(stated.units, share)
    elif listed:
        usual = listed
    else:
        usual = shared_load((stated.cold_units or 0) + (stated.hot_units or 0), share)
    cold = usual.cold if stated.cold_units is None else stated.cold_units
    hot = usual.hot if stated.hot_units is None else stated.hot_units
    total = max(usual.both, cold, hot)
    return FixtureLoad(cold, hot, total, total)


def shared_load(total: float, share: float) -> FixtureLoad:
    """The load of a fixture of which each side takes `share` of the total, up to the next tenth of a unit."""
    side = total
    if share < 1:
        tenths = float(np.ceil(round(total * share * 10, 6)))
        side = min(tenths / 10, total)
    return FixtureLoad(side, side, total, total)


def largest_draw_m3_s(ordered: OrderedNetwork, usual_m3_s: Floats | float) -> Floats:
    """By slot, the largest flow of one tap that it serves. `usual_m3_s` is by fixture, for those that state none."""
    taps = ordered.taps
    stated_cold = taps.by_fixture(stated.flow_m3_s or 0 for _, stated in taps.types)
    stated_hot = taps.by_fixture(stated.hot_flow_m3_s or 0 for _, stated in taps.types)
    cold = np.where(stated_cold > 0, stated_cold, usual_m3_s)
    hot = np.where(stated_hot > 0, stated_hot, cold)
    return taps.served_max(cold, hot, np.maximum(cold, hot))


def service_notes(ordered: OrderedNetwork) -> list[Finding]:
    """A warning where no pipe can be told to be the service pipe, which has a least size of its own."""
    return [] if service_pipes(ordered).any() else [warning("service-unmarked")]


def least_sizes(ordered: OrderedNetwork, loads: Loads, *, past_meter: bool = False) -> dict[str, BoreRequirement]:
    """The two rules that hold whatever the load: the least size of each fixture's supply, and of the service pipe.

    The UPC's building supply goes on `past_meter`. Unless a zone marks it, it is taken to end at the first branch.
    """
    each = ordered.taps.by_fixture(inches_of(row["least_in"]) or 0 for row in loads.rows)
    is_service = service_pipes(ordered)
    if past_meter and not any(group.spec.zone == "service" for group in ordered.groups):
        serves_all = ordered.taps.served == ordered.taps.served[ordered.origin_slots()]
        is_service = serves_all & ordered.is_pipe & ~ordered.is_hot & (ordered.tree.path_count(is_service) > 0)
    service = np.where(is_service & (ordered.taps.served > 0), LEAST_SERVICE_IN, 0.0)
    return {
        "minimum-bore": by_nominal(ordered, ordered.taps.served_max(each, each, each), "row.fixture-size"),
        "service": by_nominal(ordered, service, "row.service"),
    }
