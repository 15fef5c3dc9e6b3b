"""From sections to a network. Hot and cold nodes of one name are two nodes, unless a heater stands there."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from ...core.base.errors import InputError
from ...core.base.findings import warning
from ...core.base.geometry import Point
from ...core.catalogue.appliance_overrides import ApplianceOverrides, ApplianceSpec
from ...core.catalogue.kinds import HUB_ROLES, role
from ...core.catalogue.systems import SUPPLY_SYSTEMS, System
from ...core.model.network import Device, Fixture, Network, Origin, Pipe
from .section_cells import Section

CellRefusal = Callable[[int, str, InputError], InputError]  # names a cell, by its row and its column
_RING_M = 0.05  # how far the rises round a ring may fail to cancel
_MIXER_M = 1.0  # how far apart in height the two ends of a mixer may be
_Key = tuple[str, bool]  # a node's name, and whether it is cold


def assemble(sections: Sequence[Section], blame: CellRefusal) -> Network:
    return _Assembly(sections, blame).network


class _Assembly:
    def __init__(self, sections: Sequence[Section], blame: CellRefusal) -> None:
        self.network, self._blame = Network(has_geometry=False), blame
        self._nodes: dict[_Key, int] = {}
        self._leaving: dict[_Key, list[Section]] = defaultdict(list)
        self._taps: dict[tuple[str, str], list[tuple[Section, ApplianceSpec, int]]] = defaultdict(list)
        self._line = 0
        supply, feeder = [s for s in sections if s.system != "return"], dict[_Key, Section]()
        for section in supply:
            self._leaving[_key(section.start, section)].append(section)
            feeder.setdefault(_key(section.end, section), section)
        heaters = {s.end.casefold() for s in supply if any(role(item.appliance.kind) == "heater" for item in s.items)}
        roots = [key for key in self._leaving if key not in feeder and (key[1] or key[0] not in heaters)]
        for number, root in enumerate(roots):
            first = self._leaving[root][0]
            pressure_pa = next((s.pressure_pa for s in self._leaving[root] if s.pressure_pa), None)
            if other := next((s for s in self._leaving[root] if s.pressure_pa not in (None, pressure_pa)), None):
                raise blame(other.row, "pressure", InputError("stated-twice", name=other.start))
            # A mistyped name looks like a second supply, and would take its fixtures off the first.
            if number and pressure_pa is None:
                raise blame(first.row, "from", InputError("node-not-fed", name=first.start))
            self.network.origins.append(Origin(self._node(root, first.start, (0, -self._line, 0)), pressure_pa))
            self._grow(root)
        for section in sections:
            ends = [self._nodes.get(_key(name, section)) for name in (section.start, section.end)]
            if section.system == "return":
                self._add_return(section)
            elif None in ends:
                raise blame(section.row, "from", InputError("nodes-in-ring", name=section.start))
            if section.pressure_pa and _key(section.start, section) not in roots:
                raise blame(section.row, "pressure", InputError("pressure-not-at-origin", name=section.start))
        self._pair_taps()

    def _node(self, key: _Key, name: str, at: Point) -> int:
        if key not in self._nodes:
            self._nodes[key] = len(self.network.nodes)
            self.network.nodes.append((float(at[0]), float(at[1]), round(at[2], 9) + 0.0))
            self.network.node_names.append(name)
        return self._nodes[key]

    def _grow(self, root: _Key) -> None:
        waiting = self._leaving[root][::-1]
        while waiting:
            section = waiting.pop()
            start = self._nodes[_key(section.start, section)]
            x, _, z = self.network.nodes[start]
            self._line += 1
            closes_ring = _key(section.end, section) in self._nodes
            end = self._node(_key(section.end, section), section.end, (x + 1, -self._line, z + section.rise_m))
            if start == end or abs(self.network.nodes[end][2] - z - section.rise_m) > _RING_M:
                raise self._blame(section.row, "to", InputError("node-fed-twice", name=section.end))
            self._add_pipe(section, start, end)
            for key in self._add_items(section, end)[: -1 if closes_ring else None]:
                waiting += self._leaving.get(key, [])[::-1]

    def _add_pipe(self, section: Section, start: int, end: int) -> None:
        self.network.pipes.append(
            Pipe(start, end, System(section.system), section.spec, (), str(section.row), section.listed)
        )

    def _add_items(self, section: Section, end: int) -> list[_Key]:
        """Gives the nodes from which the network goes on."""
        onward, at = [_key(section.end, section)], self.network.nodes[end]
        for number, (appliance, count, tag) in enumerate(section.items, 1):
            kind, stated = appliance
            if role(kind) == "tank" and number < len(section.items):
                raise self._blame(section.row, "fixtures", InputError("listed-after-tank", name=section.end))
            if role(kind) == "fixture":
                place = (f"#{tag}" if tag else section.end.casefold(), stated.own_kind or kind)
                self._taps[place] += [(section, appliance, end)] * count
            elif role(kind) == "heater":
                hot = (section.end.casefold(), False)
                if count > 1 or hot in self._nodes:
                    raise self._blame(section.row, "fixtures", InputError("heater-misplaced", name=section.end))
                self.network.devices.append(Device(kind, at, (end, self._node(hot, section.end, at)), stated))
                onward.insert(0, hot)
            elif kind == "origin":
                raise self._blame(section.row, "fixtures", InputError("origin-listed"))
            else:
                self.network.devices += [Device(kind, at, (end,), stated, section.end)] * count
        return onward

    def _add_return(self, section: Section) -> None:
        if any(role(item.appliance.kind) in ("fixture", "origin", *HUB_ROLES) for item in section.items):
            raise self._blame(section.row, "fixtures", InputError("fixture-on-return"))
        self._line += 1
        names = (section.start, section.end)
        start, end = (self._node(_key(name, section), name, (x, -self._line, 0)) for x, name in enumerate(names))
        self._add_pipe(section, start, end)
        for (kind, stated), count, _ in section.items:
            at = self.network.nodes[start]
            self.network.devices += [Device(kind, at, (start,), stated, section.start, is_on_return=True)] * count

    def _pair_taps(self) -> None:
        """A fixture that a cold and a hot section both list, at one node or under one tag, is one mixer."""
        for (name, _), listed in self._taps.items():
            cold, hot = ([entry for entry in listed if entry[0].system == system] for system in ("cold", "hot"))
            for place in range(max(len(cold), len(hot))):
                sides = [side[place] if place < len(side) else None for side in (cold, hot)]
                (section, (kind, stated), node), *other = filter(None, sides)
                stated = self._both_sides(stated, *other[0][:2]) if other else stated
                if other and abs(apart := self.network.nodes[node][2] - self.network.nodes[other[0][2]][2]) > _MIXER_M:
                    self.network.findings.append(warning("heights-differ", self.network.nodes[node], height=abs(apart)))
                connections = {system: side[2] for system, side in zip(SUPPLY_SYSTEMS, sides, strict=True) if side}
                label = name if name.startswith("#") else section.end
                self.network.fixtures.append(Fixture(kind, self.network.nodes[node], connections, stated, label))

    def _both_sides(self, cold: ApplianceOverrides, section: Section, appliance: ApplianceSpec) -> ApplianceOverrides:
        """A flow on the hot row is the hot flow, where the cold row has its own."""
        hot = appliance.stated
        if cold.flow_m3_s and hot.flow_m3_s:
            hot = hot._replace(flow_m3_s=None, hot_flow_m3_s=hot.hot_flow_m3_s or hot.flow_m3_s)
        if cold.over(hot) != hot.over(cold):
            raise self._blame(section.row, "fixtures", InputError("stated-twice", name=section.end))
        return cold.over(hot)


def _key(name: str, section: Section) -> _Key:
    return (name.casefold(), section.system == "cold")
