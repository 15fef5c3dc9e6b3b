"""Walk a network from its origins, and give a slot to each node that water reaches.

The walk needs a tree, so it adds nodes and links of its own to those that are drawn:

- A device with several ports, and any heater, becomes a *hub* node with a link to each port.
- The link that closes a loop ends at a *twin* of its true node, which opens the loop.
- The fixtures on a ring hang from another twin, so that the method gives their flow apart from the ring's.
- Supplies that feed the same pipes hang from one *ground* node, so that the ways from them make a loop like any other.
"""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Bools, Floats, Ints, packed, point_array
from ...base.errors import InputError, choose
from ...base.geometry import Point
from ...base.tree import SharedRootError, Tree, walk
from ...base.union_find import UnionFind
from ...catalogue.appliance_overrides import ApplianceOverrides
from ...catalogue.kinds import kinds, role
from ...catalogue.project_catalogue import Catalogue
from ...config.views import HEIGHT_AXIS
from ...model.network import Network
from .arms import NO_DEVICE, Part
from .drawn_pipes import DrawnPipes
from .mesh_search import detours_through, find_meshes
from .meshes import Mesh
from .ring_cut import LoopCuts, cut_loops
from .ring_parts import device_parts
from .supplies import PlacedSupply


@dataclass(frozen=True, eq=False, repr=False)
class SlotLayout:
    """Where the walk put each node, pipe and device. `OrderedNetwork` explains the fields that it takes over."""

    tree: Tree
    node: Ints
    pipe: Ints
    xyz: Floats
    ring: Ints
    twin: Ints
    closes_loop: Bools
    slot_of: Ints
    tap_slot_of: Ints  # by node, the slot that a fixture there draws from
    device_slot: Ints  # by device; -1 for one that is on no fed pipe
    has_hub: Bools  # by device
    slot_of_link: Ints
    supplies: list[PlacedSupply]
    meshes: list[Mesh]


def walk_from_origins(
    network: Network, pipes: DrawnPipes, supplies: list[PlacedSupply], catalogue: Catalogue, idle_links: Collection[int]
) -> SlotLayout:
    """Lay the supply pipes out as a tree. Raises `InputError` for an origin on no pipe, or an unworkable mesh."""
    drawn_kinds = dict.fromkeys([device.kind for device in network.devices])
    for kind in drawn_kinds:
        choose("kind", kind, kinds())
    graph = _SupplyGraph(network, pipes, supplies, catalogue)
    graph.idle_links = idle_links
    ports_for_hub = {kind: 1 if role(kind) == "heater" else 2 for kind in drawn_kinds}
    has_hub = np.array([len(each.ports) >= ports_for_hub[each.kind] for each in network.devices], dtype=np.bool_)
    device_nodes = graph.add_devices(has_hub)
    tree, node, link = graph.as_tree()

    slots = np.arange(len(node))
    slot_of = np.full(graph.node_count + 1, -1)  # the spare last entry answers for node -1
    slot_of[node] = slots
    _, ring_numbers = np.unique(list(graph.ring_of.values()), return_inverse=True)
    ring = np.full(len(node), -1)
    ring[slot_of[list(graph.ring_of)]] = ring_numbers
    twin = slots.copy()
    twin[slot_of[list(graph.true_node)]] = slot_of[list(graph.true_node.values())]
    is_twin = (twin != slots) & (tree.parent >= 0)
    tap_slot_of = slot_of.copy()
    for slot in np.flatnonzero(is_twin & (ring < 0)).tolist():
        tap_slot_of[node[twin[slot]]] = slot

    slot_of_link = np.full(graph.link_count + 1, -1)  # the spare last entry takes the roots' link of -1
    slot_of_link[link] = slots
    device_slot = slot_of[device_nodes]
    for part in (part for mesh in graph.meshes for arm in mesh.arms for part in arm.parts):
        if part.number != NO_DEVICE:
            device_slot[part.number] = slot_of_link[part.link]

    added_xyz = point_array(graph.added_points)
    return SlotLayout(
        tree=tree,
        node=node,
        pipe=graph.pipe_of(link),
        xyz=np.concatenate((pipes.node_xyz, added_xyz)).take(node, 0),
        ring=ring,
        twin=twin,
        closes_loop=is_twin & (ring >= 0),
        slot_of=slot_of,
        tap_slot_of=tap_slot_of,
        device_slot=device_slot,
        has_hub=has_hub,
        slot_of_link=slot_of_link,
        supplies=[each._replace(slot=int(slot_of[at])) for each, at in zip(supplies, graph.supply_nodes, strict=True)],
        meshes=graph.meshes,
    )


class _SupplyGraph:
    """The nodes and links to be walked. The supply pipes come first among the links, and the added ones after."""

    def __init__(self, network: Network, pipes: DrawnPipes, supplies: list[PlacedSupply], catalogue: Catalogue) -> None:
        self._supplies = supplies
        self._catalogue = catalogue
        self._network = network
        self._pipes = pipes
        self._supply_pipes = np.flatnonzero(~pipes.is_return)
        self._starts = pipes.start[self._supply_pipes]
        self._ends = pipes.end[self._supply_pipes]
        self._device_nodes = packed([])
        self._port_links = range(0)  # from a port to its hub
        self.supply_nodes = [origin.node for origin in network.origins]
        self.meshes: list[Mesh] = []
        self.idle_links: Collection[int] = ()
        self.added_points: list[Point] = []  # of the nodes that are numbered past the network's own
        self.ring_of: dict[int, int] = {}  # by node, the ring of the link that feeds it
        self.true_node: dict[int, int] = {}  # by twin, and by ground node

    @property
    def node_count(self) -> int:
        """How many nodes there are so far."""
        return len(self._network.nodes) + len(self.added_points)

    @property
    def link_count(self) -> int:
        """How many links there are so far."""
        return len(self._starts)

    def add_devices(self, has_hub: Bools) -> Ints:
        """Add the hubs. Returns the node of each device, or -1 for one that is on no supply pipe."""
        devices, drawn = self._network.devices, self._network.nodes
        device_nodes = packed([-1 if each.is_on_return or not each.ports else each.ports[0] for each in devices])
        with_hub = np.flatnonzero(has_hub)
        hubs = self.node_count + np.arange(len(with_hub))
        device_nodes[with_hub] = hubs
        self._device_nodes = device_nodes

        ports_by_hub = [devices[number].ports for number in with_hub.tolist()]
        port_counts = packed(list(map(len, ports_by_hub)))
        ports = packed([port for of_hub in ports_by_hub for port in of_hub])
        hub_of_port = np.repeat(hubs, port_counts)
        # A hub stands as low as its lowest port: a tank is taken as nearly empty.
        from_lowest = np.lexsort((self._pipes.node_xyz[ports, HEIGHT_AXIS[self._network.view]], hub_of_port))
        lowest_ports = ports[from_lowest[np.cumsum(port_counts) - port_counts]]
        self.added_points += [drawn[port] for port in lowest_ports.tolist()]
        self._port_links = range(self.link_count, self.link_count + len(ports))
        self._add_links(ports, hub_of_port)
        for number, supply in enumerate(self._supplies):
            if supply.tank is not None:
                self.supply_nodes[number] = device_nodes.item(supply.tank)
        return device_nodes

    def as_tree(self) -> tuple[Tree, Ints, Ints]:
        """The tree, and by slot the node and the link that feeds it."""
        walked = walk(self.node_count, self._starts, self._ends, self.supply_nodes)
        if walked is None:
            roots = self._open_loops()
            walked = walk(self.node_count, self._starts, self._ends, roots)
        if walked is None:
            raise InputError("network-without-origin")  # one is on no supply pipe
        return walked

    def pipe_of(self, links: Ints) -> Ints:
        """The pipe's number for each link. It is -1 for an added link, and for an origin's link of -1."""
        numbers = np.full(len(self._starts) + 1, -1)
        numbers[: len(self._supply_pipes)] = self._supply_pipes
        return numbers[links]

    def _lengths_m(self) -> Floats:
        lengths_m = np.zeros(self.link_count)
        lengths_m[: len(self._supply_pipes)] = self._pipes.length_m[self._supply_pipes]
        return lengths_m

    def _cut(self, roots: list[int]) -> LoopCuts:
        detours = detours_through(self.meshes, self._network, self.idle_links)
        return cut_loops(self.node_count, self._starts, self._ends, self._lengths_m(), roots, detours)

    def _ground_supplies(self) -> tuple[list[int], list[Part]]:
        """Hang the supplies of the same pipes from one node. Returns the roots, and those supplies as parts."""
        joined = UnionFind()
        for start, end in zip(self._starts.tolist(), self._ends.tolist(), strict=True):
            joined.join(start, end)
        together: dict[int, dict[int, PlacedSupply]] = {}
        for node, supply in zip(self.supply_nodes, self._supplies, strict=True):
            by_node = together.setdefault(joined.find(node), {})
            if node in by_node:
                raise InputError("two-origins", at=self._network.in_drawing(self._point(node)))
            by_node[node] = supply
        roots = []
        parts = []
        for by_node in together.values():
            first, *others = by_node
            if not others:
                roots.append(first)
                continue
            ground = self._add_twin(first)
            roots.append(ground)
            for node, supply in by_node.items():
                stated = ApplianceOverrides(pressure_pa=supply.pressure_pa, state=supply.state)
                number = NO_DEVICE if supply.tank is None else supply.tank
                parts.append(Part(number, "origin", stated, self._point(node), node, self.link_count))
                self._add_links(packed([ground]), packed([node]))
        return roots, parts

    def _find_cut(self) -> tuple[list[int], LoopCuts]:
        """The roots, and where to open the loops. The meshes that a first cut shows tell where to make a better one."""
        roots = self.supply_nodes
        parts: list[Part] = []
        try:
            cut = self._cut(roots)
        except SharedRootError:
            roots, parts = self._ground_supplies()
            cut = self._cut(roots)
        tanks = {supply.tank for supply in self._supplies}
        port_links = {(self._starts.item(link), self._ends.item(link)): link for link in self._port_links}
        device_nodes = self._device_nodes.tolist()
        devices = device_parts(self._network, self._pipes, self._catalogue, cut, device_nodes, port_links)
        parts += [part for part in devices if part.number not in tanks]
        self.meshes = find_meshes(self._network, cut, self._starts, self._ends, self._lengths_m(), parts)
        return roots, self._cut(roots) if self.meshes else cut

    def _open_loops(self) -> list[int]:
        """Open every loop, and return the nodes from which to walk."""
        roots, cut = self._find_cut()
        self.ring_of.update(cut.node_rings)
        for link, node, ring in zip(cut.links, cut.far_ends, cut.link_rings, strict=True):
            twin = self._add_twin(node)
            self.ring_of[twin] = ring
            if self._ends[link] == node:
                self._ends[link] = twin
            else:
                self._starts[link] = twin
        fixture_nodes = {node for fixture in self._network.fixtures for node in fixture.connections.values()}
        on_rings = sorted(cut.node_rings.keys() & fixture_nodes)
        self._add_links(packed(on_rings), packed([self._add_twin(node) for node in on_rings]))
        return roots

    def _point(self, node: int) -> Point:
        drawn = self._network.nodes
        return drawn[node] if node < len(drawn) else self.added_points[node - len(drawn)]

    def _add_twin(self, node: int) -> int:
        twin = self.node_count
        self.added_points.append(self._point(node))
        self.true_node[twin] = node
        return twin

    def _add_links(self, starts: Ints, ends: Ints) -> None:
        self._starts = np.concatenate((self._starts, starts))
        self._ends = np.concatenate((self._ends, ends))
