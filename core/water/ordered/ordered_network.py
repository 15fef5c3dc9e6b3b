"""A network laid out from its origins, as arrays by slot: what methods and hydraulics compute on.

A *slot* is a place in those arrays. It stands for one node together with the link that feeds it, so the
same number finds a pipe's length and the pressure at that pipe's end. Slots are numbered from an origin
down, one whole branch after another:

    origin ───── tee ───── elbow ───── basin        slot      0  1  2  3  4
      0           1          2           3          parent   -1  0  1  2  1
                  └─────── sink                     stop      5  5  4  4  5
                             4

All that a slot feeds lies between it and its `stop`. The load on every pipe is thus one running sum, and
so is the loss on the way to every tap (`base/tree.py`).

The link is a pipe, except at an origin and at the ports of a heater, tank or manifold. Rings are cut open
(`slot_layout.py`). Return pipes, and all that no origin reaches, have no slot. Where a slot is expected,
-1 means none; an array that is looked up with such slots gets a spare last entry to answer for it.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...base.arrays import Bools, Floats, Ints, whole_numbers
from ...base.geometry import Point, middle_of
from ...base.tree import Tree
from ...catalogue.project_catalogue import Catalogue
from ...config.settings import Settings
from ...model.network import Network
from .arms import Arm
from .drawn_pipes import DrawnPipes, PipeGroup
from .meshes import Mesh
from .placed_devices import DevicePlacement, PlacedDevice
from .supplies import PlacedSupply
from .taps import Taps


@dataclass(frozen=True, eq=False, repr=False)
class OrderedNetwork:
    """A network and its settings, ready to be sized. `build.order_network` makes one."""

    network: Network
    settings: Settings  # with the method's defaults filled in
    catalogue: Catalogue
    drawn_pipes: DrawnPipes  # every pipe by its number in the network, also those that have no slot
    groups: list[PipeGroup]
    taps: Taps

    # By slot, of its node.
    tree: Tree
    node: Ints  # its number in the network; hubs and twins are numbered past the network's own
    xyz: Floats
    height_m: Floats
    twin: Ints  # the slot of the true node for one that only stands for it, else its own

    # By slot, of the link that feeds it.
    is_pipe: Bools
    pipe: Ints  # its number in the network, or -1
    length_m: Floats
    group: Ints  # a place in `groups`, or -1
    is_hot: Bools
    ring: Ints  # the ring that it is in, from 0, or -1
    closes_loop: Bools  # it is where a loop was cut, and ends at a twin

    slot_of: Ints  # by node
    slot_of_link: Ints  # by link of the walk, as the arms of meshes know them
    roots: Ints  # a slot for each separate network: that of its origin, or of the ground node above its several
    supplies: list[PlacedSupply]  # by origin
    meshes: list[Mesh]  # from the origins down

    placement: DevicePlacement  # of the devices
    return_devices: list[PlacedDevice]
    unconnected_devices: list[PlacedDevice]

    _passed: dict[tuple[str, ...], Floats] = field(default_factory=dict, init=False)  # the answers of `passed`

    def __len__(self) -> int:
        return len(self.tree)

    # Further arrays by slot.

    def by_slot(self, per_group: Iterable[float]) -> Floats:
        """Spread a value of each pipe group over the slots. It is 0 where the link is no pipe."""
        return np.array([*per_group, 0.0], dtype=np.float64).take(self.group)

    def in_groups(self, per_group: Iterable[bool]) -> Bools:
        """By slot, whether its pipe is in one of the groups for which `per_group` is true."""
        return np.array([*per_group, False], dtype=np.bool_).take(self.group)

    def from_origins(self, per_origin: Iterable[float]) -> Floats:
        """Spread a value of each origin over all the slots that it feeds."""
        return np.repeat(np.array(list(per_origin), dtype=np.float64), self.tree.stop[self.roots] - self.roots)

    def origin_slots(self) -> Ints:
        """By slot, the slot of its origin."""
        return np.repeat(self.roots, self.tree.stop[self.roots] - self.roots)

    @cached_property
    def first_supplies(self) -> list[PlacedSupply]:
        """By root, its only supply or the first of its several."""
        supply_at = {supply.slot: supply for supply in self.supplies}
        return [supply_at[slot] for slot in self.twin[self.roots].tolist()]

    @property
    def origin_pa(self) -> list[float]:
        """By root, the pressure of its first supply."""
        return [supply.pressure_pa for supply in self.first_supplies]

    def slots_of(self, *arms: Arm) -> Ints:
        """The slots of the links of some arms of a mesh, in their order."""
        return self.slot_of_link[[link for arm in arms for link in arm.links]]

    @cached_property
    def in_mesh(self) -> Bools:
        """By slot, whether its link is in a mesh."""
        in_mesh = np.zeros(len(self), dtype=np.bool_)
        in_mesh[self.slots_of(*(arm for mesh in self.meshes for arm in mesh.arms))] = True
        return in_mesh

    @cached_property
    def among_units(self) -> Bools:
        """By slot, whether it is in a mesh of units in parallel, of a bypass or of several supplies."""
        among = np.zeros(len(self), dtype=np.bool_)
        among[self.slots_of(*(arm for mesh in self.meshes if mesh.banks or mesh.bypasses for arm in mesh.arms))] = True
        return among

    @cached_property
    def carries_whole_flow(self) -> Bools:
        """By slot, whether its pipe may have to carry all that it feeds in the tree. Most in a ring need not."""
        carries = self.ring < 0
        for mesh in self.meshes:
            if len(mesh.draws) == 1 and not mesh.sharing_banks:
                carries[self.slots_of(*mesh.arms)] = True
        return carries

    @property
    def bore_stages(self) -> Floats:
        """By slot, how often bores have started afresh: past a heater, a tank, or units that share the flow."""
        stages = self.passed("heater", "tank")
        sharing = [arm for mesh in self.meshes for bank in mesh.sharing_banks for arm in bank]
        if not sharing:
            return stages
        marks = np.zeros(len(self))
        marks[self.slot_of_link[[arm.links[-1] for arm in sharing]]] = 1
        return np.asarray(stages + self.tree.path_sum(marks) - marks)

    def feeds(self, is_marked: Bools) -> Bools:
        """By slot, whether it is marked or a slot downstream of it is."""
        return self.tree.feeds(is_marked)

    @cached_property
    def is_locked(self) -> Bools:
        """By slot, whether the designer has set its pipe's size."""
        return self.in_groups(group.locked for group in self.groups)

    @cached_property
    def children(self) -> Ints:
        """By slot, how many links leave its node."""
        return self.tree.child_counts()

    @cached_property
    def follows_pipe(self) -> Bools:
        """By slot, whether it is a pipe that is fed by a pipe."""
        return self.is_pipe & self.is_pipe[self.tree.parent]

    @cached_property
    def return_ports(self) -> Ints:
        """By slot, how many return pipes end at its node."""
        pipes = self.drawn_pipes
        ends = self.slot_of[np.concatenate((pipes.start[pipes.is_return], pipes.end[pipes.is_return]))]
        return np.bincount(ends[ends >= 0], minlength=len(self))

    @cached_property
    def loops_joining(self) -> Ints:
        """By slot, how many links that close a loop reach its node."""
        return np.bincount(self.twin[self.closes_loop], minlength=len(self))

    @cached_property
    def flow_changes(self) -> Bools:
        """By slot, whether it starts a section: at a branch, a draw-off or a device that sizing must see."""
        parent = self.tree.parent
        devices = self.marks("heater", "tank", "entry", "meter", "reducer", "pump")
        breaks = self.taps.connections_at + self.return_ports + self.loops_joining + devices
        carries_on = self.follows_pipe & (self.children[parent] == 1) & (breaks[parent] == 0)
        return np.asarray(~carries_on)

    @cached_property
    def run_starts(self) -> Bools:
        """By slot, whether it starts a run: a stretch of like pipes with one flow, which takes one size."""
        return np.asarray(self.flow_changes | (self.group != self.group[self.tree.parent]))

    # Devices and fixtures.

    @cached_property
    def devices(self) -> list[PlacedDevice]:
        """The devices that have a slot, in the order of their slots."""
        return self.placement.at(np.arange(len(self.placement.slot)))

    def with_role(self, *roles: str) -> list[PlacedDevice]:
        """The fed devices that have one of these roles, role by role."""
        devices: list[PlacedDevice] = []
        for role in roles:
            devices += self.placement.with_role(role)
        return devices

    def of_kind(self, *kinds: str) -> list[PlacedDevice]:
        """The fed devices that are of one of these kinds."""
        return self.placement.chosen(self.placement.of_kind(*kinds))

    def kind_slots(self, *kinds: str) -> Ints:
        """The slots of the devices that are of one of these kinds."""
        return self.placement.slot[self.placement.of_kind(*kinds)]

    def role_slots(self, role: str) -> Ints:
        """The slots of the devices that have this role."""
        return self.placement.slot[self.placement.places_of_role(role)]

    def marks(self, *roles: str) -> Floats:
        """By slot, 1 where a device has one of these roles, else 0."""
        marks = np.zeros(len(self))
        for role in roles:
            marks[self.role_slots(role)] = 1
        return marks

    def passed(self, *roles: str) -> Floats:
        """By slot, how many devices with these roles the water has left behind when it gets there."""
        if roles not in self._passed:
            marks = self.marks(*roles)
            self._passed[roles] = self.tree.path_count(marks > 0) - marks
            self._passed[roles].flags.writeable = False
        return self._passed[roles]

    def required_at_taps(self, usual_pa: Floats) -> Floats:
        """By slot, the most pressure that a fixture there needs, or minus infinity. `usual_pa` is by fixture."""
        by_fixture = self.taps.required_pa(usual_pa)
        required = np.full(len(self) + 1, -np.inf)
        np.maximum.at(required, self.taps.cold, by_fixture)
        np.maximum.at(required, self.taps.hot, by_fixture)
        return required[:-1]

    def required_at_inlets(self, by_device_pa: Mapping[int, float]) -> Floats:
        """By slot, the most pressure that a device's inlet there needs, or minus infinity. Devices go by number."""
        required = np.full(len(self) + 1, -np.inf)
        inlets = self.placement.inlet_by_number[whole_numbers(by_device_pa)]
        np.maximum.at(required, inlets, np.fromiter(by_device_pa.values(), np.float64))
        return required[:-1]

    @cached_property
    def dwellings(self) -> int:
        """The number of dwellings as it is stated, or else one for each kitchen sink on the busiest origin."""
        if self.settings.dwellings or self.settings.building != "dwelling":
            return self.settings.dwellings or 0
        sinks = self.taps.by_fixture(kind == "sink" and not stated.own_kind for kind, stated in self.taps.types)
        return int(self.taps.served_once(sinks * self.taps.outlets).max())

    # Names and positions, for findings and records.

    def node_name(self, slot: int) -> str:
        """The user's name for a slot's node, or else its id in the result."""
        true_slot = self.twin.item(slot)
        node = self.node.item(true_slot)
        names = self.network.node_names
        return names[node] if node < len(names) else f"N{true_slot + 1}"

    def point(self, slot: int) -> Point:
        """The position of a slot's node."""
        x, y, z = self.xyz[slot].tolist()
        return (x, y, z)

    def path(self, slot: int) -> tuple[Point, ...]:
        """The points of a slot's pipe, from upstream."""
        pipe = self.network.pipes[self.pipe.item(slot)]
        points = self.network.path(pipe)
        return points if pipe.end == self.node.item(self.twin.item(slot)) else points[::-1]

    def middle(self, slot: int) -> Point:
        """The point halfway along a slot's pipe."""
        return middle_of(self.path(slot))

    def where(self, slot: int) -> tuple[Point, str]:
        """The middle and the id of a slot's pipe, as a finding takes them."""
        return self.middle(slot), self.pipe_id(slot)

    @cached_property
    def pipe_number(self) -> Ints:
        """By drawn pipe, its number in the result: from the origins down, then the returns, then the unconnected."""
        fed = self.pipe[self.is_pipe]
        returns = np.flatnonzero(self.drawn_pipes.is_return)
        in_order = np.concatenate((fed, returns, self.unconnected_pipes()))
        numbers = np.empty(len(in_order), dtype=np.intp)
        numbers[in_order] = np.arange(1, len(in_order) + 1)
        return numbers

    def unconnected_pipes(self) -> Ints:
        """The numbers in the network of the supply pipes that no origin reaches."""
        return np.flatnonzero(~self.drawn_pipes.is_return & (self.slot_of[self.drawn_pipes.start] < 0))

    def pipe_id(self, slot: int) -> str:
        """The id in the result of a slot's pipe, such as P12."""
        return f"P{self.pipe_number.item(self.pipe.item(slot))}"

    def drawn_pipe_id(self, number: int) -> str:
        """The id in the result of the pipe that has this number in the network."""
        return f"P{self.pipe_number[number]}"

    def origin_id(self, slot: int) -> str:
        """The id in the result of the origin at this slot, such as O1. A ground node takes that of its first."""
        return f"O{self._supply_numbers[int(self.twin[slot])]}"

    @cached_property
    def _supply_numbers(self) -> dict[int, int]:
        return {supply.slot: number for number, supply in enumerate(self.supplies, 1)}
