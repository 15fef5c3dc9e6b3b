"""The fixtures of a ordered, and sums over the fixtures that each pipe serves."""

from collections.abc import Iterable
from operator import attrgetter

import numpy as np

from ...base.arrays import Bools, Floats, Ints, grouped, totals
from ...base.errors import choose
from ...base.tree import Tree
from ...catalogue.kinds import kinds, role
from ...catalogue.project_catalogue import Catalogue
from ...catalogue.systems import System
from ...model.network import Fixture


class Taps:
    """The fixtures of a ordered, as arrays in the network's order. A slot of -1 is no connection."""

    def __init__(self, fixtures: list[Fixture], tree: Tree, slot_of: Ints, catalogue: Catalogue) -> None:
        self._tree = tree
        drawn, self.type = grouped(map(attrgetter("kind", "stated"), fixtures))
        self.types = [(kind, catalogue.figures(kind, stated)) for kind, stated in drawn]
        for kind, _ in self.types:
            choose("kind", kind, [name for name in kinds() if role(name) == "fixture"])
        self.cold: Ints = slot_of[np.array([f.connections.get(System.COLD, -1) for f in fixtures], dtype=np.intp)]
        self.hot: Ints = slot_of[np.array([f.connections.get(System.HOT, -1) for f in fixtures], dtype=np.intp)]
        self.connected: Bools = (self.cold >= 0) | (self.hot >= 0)
        mixers = (self.cold >= 0) & (self.hot >= 0)
        self.meeting = np.full(len(fixtures), -1)  # the last slot that feeds both of its connections
        self.meeting[mixers] = tree.meeting(self.cold[mixers], self.hot[mixers])
        self.outlets = self.by_fixture(stated.outlets or 1 for _, stated in self.types)
        ones = np.ones(len(fixtures))
        self.connections_at = self._at(self.cold, ones) + self._at(self.hot, ones)
        self.served = self.served_once(self.outlets)
        self.number: Ints = np.argsort(np.argsort(self._first_slot(), kind="stable")) + 1

    def _first_slot(self) -> Ints:
        return np.where(self.cold >= 0, self.cold, np.where(self.hot >= 0, self.hot, len(self._tree)))

    def id(self, fixture: int) -> str:
        return f"F{self.number[fixture]}"

    def by_fixture(self, per_type: Iterable[float]) -> Floats:
        return np.array(list(per_type), dtype=np.float64)[self.type]

    def required_pa(self, usual_pa: Floats) -> Floats:
        stated = self.by_fixture(np.nan if s.required_pa is None else s.required_pa for _, s in self.types)
        return np.where(np.isnan(stated), usual_pa, stated)

    def _at(self, slots: Ints, values: Floats) -> Floats:
        return totals(slots + 1, values, len(self._tree) + 1)[1:]

    def served_sum(self, cold: Floats, hot: Floats, both: Floats) -> Floats:
        """For each slot, a figure summed over the fixtures that it serves.

        A fixture brings `cold` to a slot that feeds its cold connection alone, `hot` to one that feeds
        its hot connection alone, and `both` to one that feeds the two.
        """
        here = self._at(self.cold, cold) + self._at(self.hot, hot) + self._at(self.meeting, both - cold - hot)
        # Rounded, so that the order of summing never tips a table's threshold.
        return np.round(self._tree.subtree_sum(here), 10) + 0.0

    def served_once(self, values: Floats) -> Floats:
        return self.served_sum(values, values, values)

    def served_max(self, cold: Floats, hot: Floats, both: Floats) -> Floats:
        """As `served_sum`, for the largest figure. `both` is at least the other two."""
        here = np.zeros(len(self._tree) + 1)  # the spare last entry takes slot -1
        for slots, values in ((self.cold, cold), (self.hot, hot), (self.meeting, both)):
            np.maximum.at(here, slots, values)
        return self._tree.subtree_max(here[:-1])
