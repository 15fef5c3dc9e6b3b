"""Each fixture's figures under the methods that refuse a fixture which their tables lack."""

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

Row = dict[str, str]


class FixtureLoad(NamedTuple):
    """Of one outlet, in the method's own unit."""

    cold: float
    hot: float
    both: float  # on a pipe that feeds its two connections
    alone: float  # where it has one connection only


class Loads:
    """`read` gives a kind's load from its row and what is stated, or None where neither has one."""

    def __init__(
        self,
        ordered: OrderedNetwork,
        title: str,
        table_name: str,
        key: str,
        read: Callable[[Row, ApplianceOverrides], FixtureLoad | None],
    ) -> None:
        self._ordered, taps = ordered, ordered.taps
        listed = table(table_name).by("kind")
        blank = dict.fromkeys(table(table_name).rows[0], "")
        self.rows = [listed.get(kind, blank) for kind, _ in taps.types]
        self.findings: list[Finding] = []
        loads = []
        for place, ((kind, stated), row) in enumerate(zip(taps.types, self.rows, strict=True)):
            load, these = read(row, stated), np.flatnonzero(taps.connected & (taps.type == place))
            loads.append(load or FixtureLoad(0, 0, 0, 0))
            if not len(these):
                continue
            first, name = int(these[taps.number[these].argmin()]), Message(f"kind.{kind}")
            where = (ordered.network.fixtures[first].position, taps.id(first))
            if load is None:
                if read(row, stated._replace(use="public")):
                    raise InputError("fixture-only-public", method=title, kind=name, key=key)
                raise InputError("fixture-not-listed", method=title, kind=name, key=key, name=stated.own_kind or kind)
            if row["status"] == "assumed" and load == read(row, ApplianceOverrides(use=stated.use)):
                self.findings.append(info("fixture-assumed", *where, kind=name, count=len(these), key=key))
            if kind == "collective-basin" and not stated.outlets:
                self.findings.append(warning("outlets-assumed", *where, count=len(these)))
        cold, hot, both, alone = np.array(loads, dtype=np.float64).reshape(-1, 4)[taps.type].T
        is_mixer = (taps.cold >= 0) & (taps.hot >= 0)
        has_own = taps.by_fixture(bool(stated.hot_flow_m3_s or stated.hot_units) for _, stated in taps.types) > 0
        self.cold, self.hot = (
            np.where(is_mixer, cold, alone),
            np.where(is_mixer | (has_own & (taps.hot >= 0)), hot, alone),
        )
        self.both = np.maximum(both, np.maximum(self.cold, self.hot))

    def summed(self) -> Floats:
        outlets = self._ordered.taps.outlets
        return self._ordered.taps.served_sum(self.cold * outlets, self.hot * outlets, self.both * outlets)

    def largest(self) -> Floats:
        return self._ordered.taps.served_max(self.cold, self.hot, self.both)

    def column(self, name: str, otherwise: float = 0.0) -> Floats:
        """By fixture."""
        return self._ordered.taps.by_fixture(float(row[name] or otherwise) for row in self.rows)


def flow_load(
    ordered: OrderedNetwork, cold: str, hot: str, stated: ApplianceOverrides, per_m3_s: float
) -> FixtureLoad | None:
    """From flows that are listed in the method's unit, or stated. A mixer's two add, unless it counts once."""
    own_cold, own_hot = (flow and flow * per_m3_s for flow in (stated.flow_m3_s, stated.hot_flow_m3_s))
    first = own_cold or float(cold or 0)
    second = own_hot or own_cold or float(hot or 0) or first
    if not first:
        return None
    return FixtureLoad(first, second, first + second if ordered.settings.mixers == "add" else max(first, second), first)


def use_of(ordered: OrderedNetwork, row: Row, stated: ApplianceOverrides) -> str:
    """Fixtures in homes and hotel rooms are private, and others public."""
    in_room = ordered.settings.building == "hotel" and row["kind"] != "sink"
    usual = "private" if in_room or ordered.settings.building == "dwelling" else "public"
    return stated.use or ordered.settings.use or usual
