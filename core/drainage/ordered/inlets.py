"""All that discharges into the drains, and sums over what each pipe carries."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from ...base.arrays import Bools, Floats, Ints, packed, totals
from ...catalogue.appliance_overrides import ApplianceOverrides
from ...catalogue.kinds import drain_outlets
from ...catalogue.project_catalogue import Catalogue
from ...catalogue.systems import OUTLET, System
from ...model.appliance_types import appliance_types
from .drain_tree import DrainTree

FLOW_KINDS = ("continuous-flow", "pumped-flow")
ROOF_DRAIN = "roof-drain"
_SUM_DECIMALS = 9  # sums are rounded, so that the order of summing never tips a table's threshold


class Inlets:
    """The fixtures, floor drains, roof drains and flows of a network of drains, as arrays in the network's order.

    Those of one kind with the same stated values are of one *type*, for which a method reads its table once.
    """

    types: list[tuple[str, ApplianceOverrides]]

    # By inlet.
    type: Ints  # a place in `types`
    slot: Ints  # of its outlet, or -1
    outlets: Floats  # how many like ones it stands for

    def __init__(self, drains: DrainTree, catalogue: Catalogue) -> None:
        fixtures = drains.network.fixtures
        self._tree = drains.tree
        self.types, self.type = appliance_types(fixtures, catalogue)
        self.slot = drains.slot_of[packed([fixture.connections.get(OUTLET, -1) for fixture in fixtures])]
        self.outlets = self.by_inlet(stated.outlets or 1 for _, stated in self.types)

    def by_inlet(self, per_type: Iterable[float]) -> Floats:
        """Spread a value of each type over the inlets."""
        return np.array(list(per_type), dtype=np.float64)[self.type]

    def of_kind(self, *kinds: str) -> Bools:
        """By inlet, whether it is of one of these kinds."""
        return np.array([kind in kinds for kind, _ in self.types], dtype=np.bool_)[self.type]

    def connected_types(self) -> list[int]:
        """The places in `types` of those that some drain takes."""
        return [int(place) for place in np.flatnonzero(np.bincount(self.type[self.slot >= 0]))]

    def at_slots(self, values: Floats) -> Floats:
        """By slot, a value summed over the inlets at its very node."""
        return totals(self.slot + 1, values, len(self._tree) + 1)[1:]

    def carried(self, values: Floats) -> Floats:
        """By slot, a value of each outlet summed over all that drain through it."""
        return np.round(self._tree.subtree_sum(self.at_slots(values * self.outlets)), _SUM_DECIMALS) + 0.0

    def largest_at_slots(self, values: Floats) -> Floats:
        """By slot, the largest value among the inlets at its very node, or else 0."""
        here = np.zeros(len(self._tree) + 1)  # the spare last entry takes slot -1
        np.maximum.at(here, self.slot, values)
        return here[:-1]

    @cached_property
    def is_wc(self) -> Bools:
        """By inlet, whether it is a WC, or discharges as one does."""
        of_soil = [kind for kind, outlet in drain_outlets().items() if outlet.system == System.SOIL]
        return self.of_kind(*of_soil) & ~self.of_kind(*FLOW_KINDS)

    @cached_property
    def has_trap(self) -> Bools:
        """By inlet, whether it is a fixture or a floor drain, whose seal a vent must protect."""
        return ~self.of_kind(ROOF_DRAIN, *FLOW_KINDS)

    @cached_property
    def served(self) -> Floats:
        """By slot, how many outlets of any kind drain through it."""
        return self.carried(np.ones(len(self.slot)))

    @cached_property
    def foul_served(self) -> Floats:
        """By slot, how many of those are no roof drains."""
        is_foul = ~self.of_kind(ROOF_DRAIN)
        return self.served if is_foul.all() else self.carried(is_foul.astype(np.float64))

    @cached_property
    def wcs(self) -> Floats:
        """By slot, how many WCs drain through it."""
        return self.carried(self.is_wc.astype(np.float64))

    @cached_property
    def steady_flow_m3_s(self) -> Floats:
        """By inlet, its continuous or pumped flow. A fixture's own `flow` is that of its tap, and is not meant."""
        return self.by_inlet((stated.flow_m3_s or 0) * (kind in FLOW_KINDS) for kind, stated in self.types)

    @cached_property
    def roof_m2(self) -> Floats:
        """By slot, the area of roof that drains through it."""
        return self.carried(self.by_inlet((stated.area_m2 or 0) * (kind == ROOF_DRAIN) for kind, stated in self.types))
