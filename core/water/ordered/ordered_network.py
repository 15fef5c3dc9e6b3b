"""A network laid out from its origins, as arrays by slot: what methods and hydraulics compute on.

Each slot is a node together with the link that feeds it. That link is a pipe, except at an origin and
at the ports of a heater, tank or manifold. Rings are cut open. Return pipes and all that no origin
reaches have no slot.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache, cached_property
from itertools import chain, compress, count
from operator import attrgetter, itemgetter
from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats, Ints, grouped, norms, whole_numbers
from ...base.errors import InputError, choose
from ...base.geometry import Point, middle_of, path_length
from ...base.messages import Message
from ...base.tree import SharedRootError, walk
from ...catalogue.appliance_overrides import ApplianceOverrides
from ...catalogue.kinds import HUB_ROLES, kinds, role
from ...catalogue.materials import Material, PipeSize, sizes_open_to
from ...catalogue.systems import SYSTEMS
from ...catalogue.zones import ZONES
from ...config.settings import Settings, catalogue_of, pressure_pa
from ...config.views import HEIGHT_AXIS
from ...model.network import Device, Network, PipeSpec
from .ring_cut import cut_loops
from .taps import Taps

ASSUMED_PRESSURE_PA = 300e3


class PipeGroup(NamedTuple):
    """Pipes that differ by their geometry alone."""

    system: str
    spec: PipeSpec
    material: Material

    @property
    def locked(self) -> bool:
        return self.spec.size is not None or self.spec.bore_m is not None

    @property
    def sizes(self) -> tuple[PipeSize, ...]:
        return sizes_open_to(self.spec.size, self.spec.bore_m, self.material)


class PlacedDevice(NamedTuple):
    number: int  # in the network's list
    id: str
    kind: str
    position: Point
    stated: ApplianceOverrides
    slot: int
    inlet: int  # the slot at which water reaches it


class OrderedNetwork:
    node_xyz: Floats
    _tap_slot_of: Ints

    def __init__(self, network: Network, settings: Settings) -> None:
        if not network.pipes:
            raise InputError("empty-network")
        if not network.origins:
            raise InputError("network-without-origin")
        self.network = network
        self.settings = settings
        self.catalogue = catalogue_of(settings)
        self._passed: dict[tuple[str, ...], Floats] = {}
        self._group_pipes()
        self._measure_pipes()
        self._walk()
        self._measure()
        self._check_rings()
        self._check_systems()
        self.taps = Taps(network.fixtures, self.tree, self._tap_slot_of, self.catalogue)
        self.origin_pa = [pressure_pa(settings) or o.pressure_pa or ASSUMED_PRESSURE_PA for o in network.origins]

    def __len__(self) -> int:
        return len(self.tree)

    def _group_pipes(self) -> None:
        pipes = self.network.pipes
        self.pipe_start = whole_numbers(map(attrgetter("start"), pipes))
        self.pipe_end = whole_numbers(map(attrgetter("end"), pipes))
        self.curved_pipes = list(compress(count(), map(attrgetter("via"), pipes)))
        keys, self.pipe_group = grouped(map(attrgetter("system", "spec"), pipes))
        self.groups = [PipeGroup(system, spec, self._material(system, spec)) for system, spec in keys]
        if not self.network.has_geometry:
            self._check_listed_sizes()
        self.is_return: Bools = np.array([g.system == "return" for g in self.groups])[self.pipe_group]

    def _check_listed_sizes(self) -> None:
        """Only now is each section's material known, and a size that it lacks is still to be named by its cell."""
        for group, first in zip(self.groups, np.unique(self.pipe_group, return_index=True)[1].tolist(), strict=True):
            try:
                sizes_open_to(group.spec.size, group.spec.bore_m, group.material)
            except InputError as refusal:
                if (listed := self.network.pipes[first].listed) is None or listed.size_cell is None:
                    raise
                row, letter, heading = listed.size_cell
                raise InputError("bad-cell", row=row, letter=letter, heading=heading, reason=refusal.message) from None

    def _material(self, system: str, spec: PipeSpec) -> Material:
        choose("system", system, SYSTEMS)
        choose("zone", spec.zone, ZONES)
        for_hot = self.settings.hot_material if system != "cold" else None
        known = self.catalogue.materials
        usual = choose("material", for_hot or self.settings.material, known)
        name = choose("material", spec.material or usual, known)
        return self.catalogue.series(name, usual) if spec.by_family else known[name]

    def _walk(self) -> None:
        network = self.network
        points = list(network.nodes)
        seats, spokes = [], []
        for kind in dict.fromkeys(device.kind for device in network.devices):
            choose("kind", kind, kinds())
        have_hubs, height = list(map(_has_hub, network.devices)), itemgetter(HEIGHT_AXIS[network.view])
        for device, has_hub in zip(network.devices, have_hubs, strict=True):
            if has_hub:
                # The hub stands as low as its lowest port: a tank is taken as nearly empty.
                seats.append(len(points))
                spokes += [(port, len(points)) for port in device.ports]
                points.append(min([points[port] for port in device.ports], key=height))
            else:
                seats.append(device.ports[0] if device.ports and not device.is_on_return else -1)
        supply = np.flatnonzero(~self.is_return)
        spoke_ends = np.array(spokes, dtype=np.intp).reshape(-1, 2)
        starts = np.concatenate((self.pipe_start[supply], spoke_ends[:, 0]))
        ends = np.concatenate((self.pipe_end[supply], spoke_ends[:, 1]))
        roots, rings, twins, drawn = [o.node for o in network.origins], dict[int, int](), dict[int, int](), len(points)
        try:
            found = walk(len(points), starts, ends, roots)
            if found is None:
                starts, ends, rings, twins = self._opened(points, starts, ends, supply)
                found = walk(len(points), starts, ends, roots)
        except SharedRootError as second:
            raise InputError("two-origins", at=network.in_drawing(points[second.node])) from None
        if found is None:
            raise InputError("network-without-origin")  # one is on no supply pipe
        self.tree, self.node, link = found

        self.pipe: Ints = np.concatenate((supply, np.full(len(starts) - len(supply) + 1, -1)))[link]
        self.is_pipe: Bools = self.pipe >= 0
        self.roots = np.flatnonzero(self.tree.parent < 0)
        self.slot_of = np.full(len(points) + 1, -1)  # the spare last entry answers for node -1
        self.slot_of[self.node] = np.arange(len(self.node))
        self.node_xyz = np.concatenate((self.node_xyz, np.array(points[len(network.nodes) :]).reshape(-1, 3)))
        self.xyz: Floats = self.node_xyz.take(self.node, 0)
        self.ring = np.full(len(self.node), -1)  # which one each slot's link is in
        self.ring[self.slot_of[list(rings)]] = np.unique(list(rings.values()), return_inverse=True)[1]
        self.twin = np.arange(len(self.node))  # the slot of the true node, for one that only stands for it
        self.twin[self.slot_of[list(twins)]] = self.slot_of[list(twins.values())]
        self.closes_loop: Bools = (self.node >= drawn) & (self.ring >= 0)
        self._tap_slot_of = self.slot_of.copy()
        for slot in np.flatnonzero((self.node >= drawn) & (self.ring < 0)).tolist():
            self._tap_slot_of[self.node[self.twin[slot]]] = slot
        self._place_devices(self.slot_of[whole_numbers(seats)], np.array(have_hubs, dtype=np.bool_))

    def _opened(
        self, points: list[Point], starts: Ints, ends: Ints, supply: Ints
    ) -> tuple[Ints, Ints, dict[int, int], dict[int, int]]:
        """The links of a tree, the ring of the link that feeds each node, and the nodes that stand for others.

        A link that closes a loop ends at a twin of its node. The fixtures on a ring hang from another twin,
        so that the method gives their flow apart from the ring's.
        """
        lengths_m = np.zeros(len(starts))
        lengths_m[: len(supply)] = self.pipe_length_m[supply]
        cut = cut_loops(len(points), starts, ends, lengths_m, [origin.node for origin in self.network.origins])
        starts, ends, rings, twins = starts.copy(), ends.copy(), dict(cut.node_rings), {}
        for link, node, ring in zip(cut.links, cut.far_ends, cut.link_rings, strict=True):
            (ends if ends[link] == node else starts)[link] = len(points)
            rings[len(points)], twins[len(points)] = ring, node
            points.append(points[node])
        taps = sorted(cut.node_rings.keys() & {node for f in self.network.fixtures for node in f.connections.values()})
        hung = range(len(points), len(points) + len(taps))
        points += [points[node] for node in taps]
        twins |= dict(zip(hung, taps, strict=True))
        return np.append(starts, taps).astype(np.intp), np.append(ends, hung).astype(np.intp), rings, twins

    def _place_devices(self, slots: Ints, have_hubs: Bools) -> None:
        self.devices: list[PlacedDevice] = []
        self.idle_devices: list[PlacedDevice] = []
        self.return_devices: list[PlacedDevice] = []
        on_returns = {*self.pipe_start[self.is_return].tolist(), *self.pipe_end[self.is_return].tolist()}
        self._by_role: dict[str, list[PlacedDevice]] = defaultdict(list)
        order, inlets = (
            np.lexsort((slots, slots < 0)),
            np.where(have_hubs & (slots >= 0), self.tree.parent[slots], slots),
        )
        meters, others, figures = count(1), count(1), cache(self.catalogue.figures)
        for number, slot, inlet in zip(order.tolist(), slots[order].tolist(), inlets[order].tolist(), strict=True):
            kind, position, ports, stated = self.network.devices[number][:4]
            name = f"M{next(meters)}" if kind == "meter" else f"D{next(others)}"
            placed = PlacedDevice(number, name, kind, position, figures(kind, stated), slot, inlet)
            if slot >= 0:
                self.devices.append(placed)
                self._by_role[role(kind)].append(placed)
            elif len(ports) == 1 and ports[0] in on_returns and role(kind) not in HUB_ROLES:
                self.return_devices.append(placed)
            else:
                self.idle_devices.append(placed)
        self._role_slots = {name: whole_numbers(map(attrgetter("slot"), own)) for name, own in self._by_role.items()}
        self._kinds = set(map(attrgetter("kind"), self.devices))

    def _measure_pipes(self) -> None:
        points = self.network.nodes
        self.node_xyz = np.fromiter(chain.from_iterable(points), np.float64, 3 * len(points)).reshape(-1, 3)
        self.pipe_length_m = norms(self.node_xyz.take(self.pipe_end, 0) - self.node_xyz.take(self.pipe_start, 0))
        for index in self.curved_pipes:
            self.pipe_length_m[index] = path_length(self.network.path(self.network.pipes[index]))
        if not self.network.has_geometry:
            self.pipe_length_m[:] = [pipe.listed.length_m if pipe.listed else 0.0 for pipe in self.network.pipes]

    def _measure(self) -> None:
        self.length_m: Floats = np.where(self.is_pipe, self.pipe_length_m[self.pipe], 0.0)
        self.height_m: Floats = self.xyz[:, HEIGHT_AXIS[self.network.view]]
        self.group: Ints = np.where(self.is_pipe, self.pipe_group[self.pipe], -1)
        self.is_hot: Bools = self.by_slot(g.system == "hot" for g in self.groups) > 0
        self.is_locked: Bools = self.by_slot(g.locked for g in self.groups) > 0
        self.children = self.tree.child_counts()
        self.follows_pipe: Bools = self.is_pipe & self.is_pipe[self.tree.parent]
        return_ends = self.slot_of[np.concatenate((self.pipe_start[self.is_return], self.pipe_end[self.is_return]))]
        self.return_ports = np.bincount(return_ends[return_ends >= 0], minlength=len(self))

    def _check_rings(self) -> None:
        """Water may go either way round a ring, and what a device in it does would depend on which."""
        for device in self.devices if self.closes_loop.any() else ():
            is_plain = role(device.kind) in ("valve", "entry", "manifold", "accessory") and device.kind != "check-valve"
            if self.ring[device.slot] >= 0 and (not is_plain or device.stated.loss_pa or device.stated.kv):
                raise InputError(
                    "device-in-loop", kind=Message(f"kind.{device.kind}"), at=self.network.where(device.position)
                )

    def _check_systems(self) -> None:
        """Water turns hot in a heater and nowhere else."""
        heated = self.passed("heater") > 0
        # An origin on hot pipes stands for a supply that is heated elsewhere.
        hot_roots = np.zeros(len(self))
        first = self.is_hot & np.isin(self.tree.parent, self.roots)
        hot_roots[self.tree.parent[first]] = 1
        wrong = self.is_pipe & (self.is_hot != (heated | (self.tree.path_sum(hot_roots) > 0)))
        if wrong.any():
            joint = self.point(int(self.tree.parent[wrong.argmax()]))
            raise InputError("systems-joined", at=self.network.in_drawing(joint))

    def by_slot(self, per_group: Iterable[float]) -> Floats:
        """A figure of each pipe group, spread over the slots; 0 where the link is no pipe."""
        return np.array([*per_group, 0.0], dtype=np.float64).take(self.group)

    def with_role(self, *roles: str) -> list[PlacedDevice]:
        return list(chain.from_iterable(self._by_role.get(name, ()) for name in roles))

    def role_slots(self, name: str) -> Ints:
        return self._role_slots.get(name, whole_numbers(()))

    def of_kind(self, *names: str) -> list[PlacedDevice]:
        return [device for device in self.devices if device.kind in names] if self._kinds.intersection(names) else []

    def marks(self, *roles: str) -> Floats:
        """1 at the slots of the devices with these roles, else 0."""
        marks = np.zeros(len(self))
        for name in roles:
            marks[self.role_slots(name)] = 1
        return marks

    def passed(self, *roles: str) -> Floats:
        """How many devices with these roles the water has left behind when it reaches each slot."""
        if roles not in self._passed:
            marks = self.marks(*roles)
            self._passed[roles] = self.tree.path_sum(marks) - marks
            self._passed[roles].flags.writeable = False
        return self._passed[roles]

    def required_at_taps(self, usual_pa: Floats) -> Floats:
        """For each slot, the most that a fixture there needs; `usual_pa` is by fixture."""
        required, each = np.full(len(self) + 1, -np.inf), self.taps.required_pa(usual_pa)  # the spare takes slot -1
        np.maximum.at(required, self.taps.cold, each)
        np.maximum.at(required, self.taps.hot, each)
        return required[:-1]

    @cached_property
    def dwellings(self) -> int:
        """As stated, or else one for each kitchen sink on the busiest origin."""
        if self.settings.dwellings or self.settings.building != "dwelling":
            return self.settings.dwellings or 0
        sinks = self.taps.by_fixture(kind == "sink" and not stated.own_kind for kind, stated in self.taps.types)
        return int(self.taps.served_once(sinks * self.taps.outlets).max())

    def node_name(self, slot: int) -> str:
        names, node = self.network.node_names, self.node[slot := int(self.twin[slot])]
        return names[node] if node < len(names) else f"N{slot + 1}"

    def point(self, slot: int) -> Point:
        x, y, z = self.xyz[slot].tolist()
        return (x, y, z)

    def path(self, slot: int) -> tuple[Point, ...]:
        """The points of a slot's pipe, from upstream."""
        pipe = self.network.pipes[self.pipe[slot]]
        points = self.network.path(pipe)
        return points if pipe.end == self.node[self.twin[slot]] else points[::-1]

    def middle(self, slot: int) -> Point:
        return middle_of(self.path(slot))

    @cached_property
    def pipe_number(self) -> Ints:
        """Each pipe's number in the result: from the origins down, then returns, then the unconnected."""
        fed = self.pipe[self.is_pipe]
        rest = np.ones(len(self.pipe_start), dtype=np.bool_)
        rest[fed] = False
        order = np.concatenate((fed, np.flatnonzero(rest & self.is_return), np.flatnonzero(rest & ~self.is_return)))
        return np.argsort(order) + 1

    def pipe_id(self, slot: int) -> str:
        return f"P{self.pipe_number[self.pipe[slot]]}"

    @cached_property
    def loops_joining(self) -> Ints:
        """By slot, how many further pipes reach its node."""
        return np.bincount(self.twin[self.closes_loop], minlength=len(self))

    @cached_property
    def flow_changes(self) -> Bools:
        parent = self.tree.parent
        draws = self.taps.connections_at + self.return_ports + self.marks("heater", "tank", "entry", "meter")
        draws += self.marks("reducer", "pump") + self.loops_joining
        return np.asarray(~(self.follows_pipe & (self.children[parent] == 1) & (draws[parent] == 0)))

    @cached_property
    def run_starts(self) -> Bools:
        """Where a run starts: a stretch of like pipes with one flow, which takes one size."""
        return np.asarray(self.flow_changes | (self.group != self.group[self.tree.parent]))


def _has_hub(device: Device) -> bool:
    return len(device.ports) > (0 if role(device.kind) == "heater" else 1)
