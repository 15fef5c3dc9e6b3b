"""The load of each fixture, under the methods that refuse a fixture which their tables lack."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats
from ...base.data_tables import table
from ...base.errors import InputError
from ...base.findings import Finding, info, warning
from ...base.messages import Message
from ...catalogue.appliance_overrides import ApplianceOverrides
from ..ordered.ordered_network import OrderedNetwork

Row = dict[str, str]  # of a method's table


class FixtureLoad(NamedTuple):
    """The load of one outlet, in the method's own unit."""

    cold: float
    hot: float
    both: float  # on a pipe that feeds its two connections
    alone: float  # where it has one connection only


# Gives a kind's load from its row and what is stated of it, or None where neither has one.
LoadReader = Callable[[Row, ApplianceOverrides], FixtureLoad | None]
_NO_LOAD = FixtureLoad(0, 0, 0, 0)


class Loads:
    """The loads of a network's fixtures, from one of a method's tables.

    Raises `InputError` for a connected fixture that has none. That refusal names the method by its `title`, and
    tells the user to state `key`.
    """

    rows: list[Row]  # by type of fixture; blank for a kind that the table lacks
    findings: list[Finding]
    # By fixture, for one outlet.
    cold: Floats
    hot: Floats
    both: Floats

    def __init__(self, ordered: OrderedNetwork, title: str, table_name: str, key: str, read: LoadReader) -> None:
        taps = ordered.taps
        self._taps = taps
        listed = table(table_name).by("kind")
        blank = dict.fromkeys(table(table_name).rows[0], "")
        self.rows = [listed.get(kind, blank) for kind, _ in taps.types]
        self.findings = []
        by_type = [self._load_of_type(place, title, key, read) for place in range(len(taps.types))]

        cold, hot, both, alone = np.array(by_type, dtype=np.float64).reshape(-1, len(_NO_LOAD))[taps.type].T
        states_hot = taps.of_types(bool(stated.hot_flow_m3_s or stated.hot_units) for _, stated in taps.types)
        self.cold = np.where(taps.is_mixer, cold, alone)
        self.hot = np.where(taps.is_mixer | (states_hot & (taps.hot >= 0)), hot, alone)
        self.both = np.maximum(both, np.maximum(self.cold, self.hot))

    def _load_of_type(self, place: int, title: str, key: str, read: LoadReader) -> FixtureLoad:
        taps, row = self._taps, self.rows[place]
        kind, stated = taps.types[place]
        load = read(row, stated)
        these = taps.connected & (taps.type == place)
        if not these.any():
            return load or _NO_LOAD
        name = Message(f"kind.{kind}")
        if load is None:
            if read(row, stated._replace(use="public")):
                raise InputError("fixture-only-public", method=title, kind=name, key=key)
            raise InputError("fixture-not-listed", method=title, kind=name, key=key, name=stated.own_kind or kind)
        where = taps.where(taps.first_of(these))
        count = int(these.sum())
        if row["status"] == "assumed" and load == read(row, ApplianceOverrides(use=stated.use)):
            self.findings.append(info("fixture-assumed", *where, kind=name, count=count, key=key))
        if kind == "collective-basin" and not stated.outlets:
            self.findings.append(warning("outlets-assumed", *where, count=count))
        return load

    def summed(self) -> Floats:
        """By slot, the sum of the loads that it serves."""
        outlets = self._taps.outlets
        return self._taps.served_sum(self.cold * outlets, self.hot * outlets, self.both * outlets)

    def largest(self) -> Floats:
        """By slot, the load of the largest outlet that it serves."""
        return self._taps.served_max(self.cold, self.hot, self.both)

    def largest_connection(self) -> Floats:
        """By slot, the load of the largest connection that it serves: a mixer's two sides count apart."""
        return self._taps.served_max(self.cold, self.hot, np.maximum(self.cold, self.hot))

    def column(self, name: str, otherwise: float = 0.0) -> Floats:
        """By fixture, the number in this column of its row, or `otherwise` for an empty cell."""
        return self._taps.by_fixture(float(row[name] or otherwise) for row in self.rows)


def flow_load(
    ordered: OrderedNetwork, listed_cold: str, listed_hot: str, stated: ApplianceOverrides, per_m3_s: float
) -> FixtureLoad | None:
    """A load from the flows that are stated, or else from a table's two cells; None where there is neither.

    `per_m3_s` turns a stated flow into the method's unit. A mixer's two sides add, unless it is set to count once.
    """
    stated_cold = (stated.flow_m3_s or 0) * per_m3_s
    stated_hot = (stated.hot_flow_m3_s or 0) * per_m3_s
    cold = stated_cold or float(listed_cold or 0)
    hot = stated_hot or stated_cold or float(listed_hot or 0) or cold
    if not cold:
        return None
    both = cold + hot if ordered.settings.mixers == "add" else max(cold, hot)
    return FixtureLoad(cold, hot, both, alone=cold)


def use_of(ordered: OrderedNetwork, row: Row, stated: ApplianceOverrides) -> str:
    """A fixture's use. Unless it is stated, it is `private` in homes and hotel rooms, and `public` elsewhere."""
    in_room = ordered.settings.building == "hotel" and row["kind"] != "sink"
    usual = "private" if in_room or ordered.settings.building == "dwelling" else "public"
    return stated.use or ordered.settings.use or usual
