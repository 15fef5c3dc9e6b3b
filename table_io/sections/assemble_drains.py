"""From the sections of drains to their network. Z is the invert level, while X and Y only lay the tree out."""

import math
from collections import defaultdict
from collections.abc import Sequence

from ...core.base.errors import InputError
from ...core.base.findings import info, warning
from ...core.base.names import words
from ...core.catalogue.kinds import drain_outlets, role
from ...core.catalogue.systems import OUTLET, System
from ...core.catalogue.words.phrase_lists import phrases
from ...core.model.network import Device, Fixture, Network, Origin, Pipe
from .assemble import CellRefusal
from .drain_outfalls import STEEP, ListedOutfall, outfalls_of
from .section_cells import Section

_BY_PRECEDENCE = (System.SOIL, System.WASTE, System.RAIN)  # a pipe is of the first of these that it carries


def assemble_drains(
    sections: Sequence[Section], refuse_cell: CellRefusal, first_line: int
) -> tuple[Network, list[Section]]:
    """Join sections by the names of their nodes, and lay them out from `first_line` down, clear of the water's.

    Also give those that are no vents again, each written from the outfall up.
    """
    carrying = [section for section in sections if section.system != System.VENT]
    vents = [section for section in sections if section.system == System.VENT]
    assembly = _DrainAssembly(carrying, refuse_cell, first_line)
    for outfall in outfalls_of(carrying, refuse_cell):
        assembly.add_tree(outfall)
    assembly.settle_systems()
    assembly.add_vents(vents)
    return assembly.network, assembly.from_outfalls


def _by_node(sections: Sequence[Section]) -> dict[str, list[Section]]:
    found = defaultdict(list)
    for section in sections:
        for name in (section.start, section.end):
            found[name.casefold()].append(section)
    return found


def _other_end(section: Section, name: str) -> str:
    return section.end if section.start.casefold() == name.casefold() else section.start


def _is_open_air(name: str) -> bool:
    return phrases("drain_cells").get(words(name)) == "open_air"


class _DrainAssembly:
    def __init__(self, carrying: Sequence[Section], refuse_cell: CellRefusal, first_line: int) -> None:
        self.network = Network(has_geometry=False)
        self.from_outfalls: list[Section] = []  # one for each of the network's first pipes
        self._refuse_cell = refuse_cell
        self._line = first_line
        self._nodes: dict[str, int] = {}
        self._sections_at = _by_node(carrying)
        # Many tables give each drop as a plain height, or each as a negative one. Only a pump makes water go up.
        has_pump = any(item.appliance.kind == "pumped-flow" for each in carrying for item in each.items)
        self._rises_have_signs = has_pump or any(each.rise_m < 0 for each in carrying)
        self._falls_have_signs = has_pump or any(each.fall_m > 0 for each in carrying)

    def _add_node(self, name: str, x: float, height_m: float) -> int:
        self._line += 1
        self.network.nodes.append((x, -float(self._line), round(height_m, 9) + 0.0))
        self.network.node_names.append(name)
        return self._nodes.setdefault(name.casefold(), len(self.network.nodes) - 1)

    def add_tree(self, outfall: ListedOutfall) -> None:
        """Add an outfall and all the sections that lead to it, depth first and in the order of their rows."""
        network = self.network
        root = self._add_node(outfall.name, 0.0, outfall.invert_m or 0.0)
        network.origins.append(Origin(root, invert_m=outfall.invert_m))
        if outfall.basis == "guessed":
            network.findings.append(warning("outfall-guessed", network.nodes[root], name=outfall.name))
        elif outfall.basis == "plain":
            network.findings.append(info("outfall-taken", network.nodes[root], name=outfall.name))
        waiting = [(section, outfall.name) for section in reversed(self._sections_at[outfall.name.casefold()])]
        while waiting:
            section, downstream = waiting.pop()
            upstream = _other_end(section, downstream)
            self._add_drain(section, upstream, downstream)
            onward = reversed(self._sections_at[upstream.casefold()])
            waiting += [(other, upstream) for other in onward if other is not section]

    def _add_drain(self, section: Section, upstream: str, downstream: str) -> None:
        end = self._nodes[downstream.casefold()]
        x, _, height_m = self.network.nodes[end]
        fall_m = self._fall_m(section, is_along_flow=section.start == upstream)
        start = self._add_node(upstream, x + 1, height_m + fall_m)
        listed = section.listed
        if listed.slope is None and 0 < abs(fall_m) <= STEEP * listed.length_m:
            listed = listed._replace(slope=fall_m / math.sqrt(listed.length_m**2 - fall_m**2))
        self.network.pipes.append(Pipe(start, end, section.system, section.spec, (), str(section.row), listed))
        self.from_outfalls.append(section._replace(start=downstream, end=upstream))
        self._add_items(section, start)

    def _fall_m(self, section: Section, *, is_along_flow: bool) -> float:
        """A section with no height and no slope is level, and is then given the usual slope."""
        length_m, slope = section.listed.length_m, section.listed.slope
        if section.fall_m:
            return section.fall_m if self._falls_have_signs else -section.fall_m
        if section.rise_m:
            return -section.rise_m if self._rises_have_signs and is_along_flow else section.rise_m
        if section.listed.role == "stack":
            return length_m
        return 0.0 if slope is None else length_m * slope / math.hypot(1, slope)

    def _add_items(self, section: Section, node: int) -> None:
        network = self.network
        at, name = network.nodes[node], network.node_names[node]
        for (kind, stated), count, _ in section.items:
            if role(kind) == "drain-part":
                network.devices += [Device(kind, at, (node,), stated, name, pipe=len(network.pipes) - 1)] * count
            elif kind != "outfall":
                network.fixtures += [Fixture(kind, at, {OUTLET: node}, stated, name)] * count

    def settle_systems(self) -> None:
        """Give each section that names no system that of what it carries."""
        carried: dict[int, set[System]] = defaultdict(set)  # by node
        for fixture in self.network.fixtures:
            outlet = drain_outlets().get(fixture.kind)
            carried[fixture.connections[OUTLET]].add(outlet.system if outlet else System.WASTE)
        pipes = self.network.pipes
        for number in reversed(range(len(pipes))):
            pipe = pipes[number]
            carried[pipe.end] |= carried[pipe.start]
            if not self.from_outfalls[number].is_system_told:
                system = next((each for each in _BY_PRECEDENCE if each in carried[pipe.start]), System.WASTE)
                pipes[number] = pipe._replace(system=system)

    def add_vents(self, vents: Sequence[Section]) -> None:
        """Add the vents outward from the drains. Each goes straight up, unless its height is given."""
        vents_at = _by_node(vents)
        waiting = {vent.row: vent for vent in vents}
        reached = [name for name in self._nodes if not _is_open_air(name)]
        for name in reached:
            for vent in vents_at.get(name, ()):
                if waiting.pop(vent.row, None):
                    reached += self._add_vent(vent, self._nodes[name], _other_end(vent, name))
        for vent in waiting.values():
            raise self._refuse_cell(vent.row, "from", InputError("vent-joins-nothing"))

    def _add_vent(self, vent: Section, foot: int, head_name: str) -> list[str]:
        """Give the name of its head, if other vents may go on from there. Each that ends at `Roof` has its own end."""
        if any(role(item.appliance.kind) != "drain-part" for item in vent.items):
            raise self._refuse_cell(vent.row, "fixtures", InputError("fixture-on-vent"))
        onward = []
        head = None if _is_open_air(head_name) else self._nodes.get(head_name.casefold())
        if head == foot:
            raise self._refuse_cell(vent.row, "to", InputError("drain-rows-loop", name=head_name))
        if head is None:
            x, _, height_m = self.network.nodes[foot]
            self._add_node(head_name, x + 1, height_m + (abs(vent.fall_m or vent.rise_m) or vent.listed.length_m))
            head = len(self.network.nodes) - 1
            onward = [] if _is_open_air(head_name) else [head_name.casefold()]
        self.network.pipes.append(Pipe(head, foot, System.VENT, vent.spec, (), str(vent.row), vent.listed))
        self._add_items(vent, head)
        return onward
