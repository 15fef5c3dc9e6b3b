"""The fixtures of a network, and sums over the fixtures that each pipe serves."""

from collections.abc import Iterable, Mapping

import numpy as np

from ...base.arrays import Bools, Floats, Ints, packed, sorting_order, totals
from ...base.errors import choose
from ...base.geometry import Point
from ...base.tree import Tree
from ...catalogue.kinds import kinds, role
from ...catalogue.project_catalogue import Catalogue
from ...catalogue.systems import System
from ...model.appliance_types import ApplianceType, appliance_types
from ...model.network import Fixture

_SUM_DECIMALS = 10  # sums are rounded, so that the order of summing never tips a table's threshold


class Taps:
    """The fixtures of a network, as arrays in the network's order.

    Fixtures of one kind with the same stated values are of one *type*. A method reads its table once for each
    type, and `by_fixture` spreads what it read.
    """

    types: list[ApplianceType]

    # By fixture.
    type: Ints  # a place in `types`
    cold: Ints  # the slot of its cold connection, or -1
    hot: Ints  # the slot of its hot connection, or -1
    connected: Bools
    is_mixer: Bools  # it has both connections
    meeting: Ints  # the last slot that feeds both of its connections, or -1
    outlets: Floats  # how many like fixtures it stands for
    number: Ints  # in the result, from 1

    # By slot.
    connections_at: Floats  # how many fixtures' connections are at its node
    served: Floats  # how many outlets it feeds

    def __init__(self, fixtures: list[Fixture], tree: Tree, slot_of: Ints, catalogue: Catalogue) -> None:
        self._fixtures = fixtures
        self._tree = tree
        self.types, self.type = appliance_types(fixtures, catalogue)
        connections = [fixture.connections for fixture in fixtures]
        of_fixtures = [name for name in kinds() if role(name) == "fixture"]
        for kind, _ in self.types:
            choose("kind", kind, of_fixtures)

        self.cold = slot_of[_connection_nodes(connections, System.COLD)]
        self.hot = slot_of[_connection_nodes(connections, System.HOT)]
        self.connected = (self.cold >= 0) | (self.hot >= 0)
        self.is_mixer = (self.cold >= 0) & (self.hot >= 0)
        self.meeting = np.full(len(fixtures), -1)
        self.meeting[self.is_mixer] = tree.meeting(self.cold[self.is_mixer], self.hot[self.is_mixer])
        self.outlets = self.by_fixture(stated.outlets or 1 for _, stated in self.types)

        # Sums run over the places at which a fixture brings something, as these are far fewer than the slots.
        places = np.concatenate((self.cold, self.hot, self.meeting)) + 1
        self._in_order = sorting_order(places)[np.count_nonzero(places == 0) :]
        before = np.cumsum(np.bincount(places[places > 0], minlength=len(tree) + 1))
        self._first_served, self._past_served = before[:-1], before.take(tree.stop)

        ones = np.ones(len(fixtures))
        self.connections_at = self.at_nodes(ones, ones)
        self.served = self.served_once(self.outlets)

        first_slot = np.where(self.cold >= 0, self.cold, self.hot)
        first_slot[~self.connected] = len(tree)
        self.number = sorting_order(sorting_order(first_slot)) + 1

    def id(self, fixture: int) -> str:
        """A fixture's id in the result, such as F3."""
        return f"F{self.number.item(fixture)}"

    def where(self, fixture: int) -> tuple[Point, str]:
        """A fixture's position and id, as a finding takes them."""
        return self._fixtures[fixture].position, self.id(fixture)

    def first_of(self, among: Bools) -> int:
        """Of the fixtures that are marked, the one that comes first in the result."""
        return int(np.flatnonzero(among)[self.number[among].argmin()])

    def by_fixture(self, per_type: Iterable[float]) -> Floats:
        """Spread a value of each type over the fixtures."""
        return np.array(list(per_type), dtype=np.float64)[self.type]

    def of_types(self, per_type: Iterable[bool]) -> Bools:
        """By fixture, whether it is of one of the types for which `per_type` is true."""
        return np.array(list(per_type), dtype=np.bool_)[self.type]

    def of_kind(self, *names: str) -> Bools:
        """By fixture, whether it is of one of these kinds."""
        return self.of_types(kind in names for kind, _ in self.types)

    def required_pa(self, usual_pa: Floats) -> Floats:
        """By fixture, the pressure that is stated for it, or else the method's usual one."""
        own_pa = self.by_fixture(
            np.nan if stated.required_pa is None else stated.required_pa for _, stated in self.types
        )
        return np.where(np.isnan(own_pa), usual_pa, own_pa)

    def served_sum(self, cold: Floats, hot: Floats, both: Floats) -> Floats:
        """For each slot, a value summed over the fixtures that it serves.

        A fixture brings `cold` to a slot that feeds its cold connection alone, `hot` to one that feeds
        its hot connection alone, and `both` to one that feeds the two.
        """
        running = np.zeros(len(self._in_order) + 1)
        np.cumsum(np.concatenate((cold, hot, both - cold - hot)).take(self._in_order), out=running[1:])
        summed = running.take(self._past_served) - running.take(self._first_served)
        return np.asarray(summed.round(_SUM_DECIMALS) + 0.0)  # adding 0 turns -0 into 0

    def at_nodes(self, cold: Floats, hot: Floats) -> Floats:
        """For each slot, a value summed over the cold and the hot connections that are at its very node."""
        return self._at(self.cold, cold) + self._at(self.hot, hot)

    def served_once(self, values: Floats) -> Floats:
        """For each slot, a value summed over the fixtures that it serves, where a mixer counts once."""
        return self.served_sum(values, values, values)

    def served_max(self, cold: Floats, hot: Floats, both: Floats) -> Floats:
        """For each slot, the largest value among the fixtures that it serves.

        The three are by fixture, as in `served_sum`, and `both` is at least the other two.
        """
        here = np.zeros(len(self._tree) + 1)  # the spare last entry takes slot -1
        for slots, values in ((self.cold, cold), (self.hot, hot), (self.meeting, both)):
            np.maximum.at(here, slots, values)
        return self._tree.subtree_max(here[:-1])

    def _at(self, slots: Ints, values: Floats) -> Floats:
        """By slot, the sum of the values that are at it. Those at slot -1 are left out."""
        return totals(slots + 1, values, len(self._tree) + 1)[1:]


def _connection_nodes(connections: list[Mapping[System, int]], system: System) -> Ints:
    return packed([of_fixture.get(system, -1) for of_fixture in connections])
