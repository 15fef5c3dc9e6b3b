"""What the North American methods share."""

import numpy as np

from ...base.arrays import Floats
from ...base.findings import Finding, warning
from ...catalogue.appliance_overrides import ApplianceOverrides
from ...catalogue.materials import inches_of
from ..ordered.ordered_network import OrderedNetwork
from .common_rules import by_nominal, service_pipes
from .loads import FixtureLoad, Loads
from .protocol import BoreRequirement

GPM_M3_S = 3.785411784e-3 / 60
LEAST_SERVICE_IN = 0.75


def units_load(stated: ApplianceOverrides, listed: FixtureLoad | None, share: float) -> FixtureLoad | None:
    """The listed load under what the designer states. `share` of a stated total goes to each side of a mixer."""
    sides = (stated.cold_units, stated.hot_units)
    if stated.units is None and sides == (None, None):
        return listed
    total = stated.units or (listed.both if listed else sum(filter(None, sides)))
    usual = shared_load(total, share) if stated.units or not listed else listed
    cold, hot = (side if own is None else own for own, side in zip(sides, usual[:2], strict=True))
    total = max(total, cold, hot)
    return FixtureLoad(cold, hot, total, total)


def shared_load(total: float, share: float) -> FixtureLoad:
    side = min(float(np.ceil(round(total * share * 10, 6))) / 10, total) if share < 1 else total  # up to the next tenth
    return FixtureLoad(side, side, total, total)


def largest_draw_m3_s(ordered: OrderedNetwork, usual_m3_s: Floats) -> Floats:
    """For each slot; `usual_m3_s` is by fixture."""
    stated = ordered.taps.by_fixture(stated.flow_m3_s or 0 for _, stated in ordered.taps.types)
    own_hot = ordered.taps.by_fixture(stated.hot_flow_m3_s or 0 for _, stated in ordered.taps.types)
    cold = np.where(stated > 0, stated, usual_m3_s)
    hot = np.where(own_hot > 0, own_hot, cold)
    return ordered.taps.served_max(cold, hot, np.maximum(cold, hot))


def service_notes(ordered: OrderedNetwork) -> list[Finding]:
    return [] if service_pipes(ordered).any() else [warning("service-unmarked")]


def least_sizes(ordered: OrderedNetwork, loads: Loads) -> dict[str, BoreRequirement]:
    each = ordered.taps.by_fixture(inches_of(row["least_in"]) or 0 for row in loads.rows)
    service = np.where(service_pipes(ordered) & (ordered.taps.served > 0), LEAST_SERVICE_IN, 0.0)
    return {
        "minimum-bore": by_nominal(ordered, ordered.taps.served_max(each, each, each), "row.fixture-size"),
        "service": by_nominal(ordered, service, "row.service"),
    }
