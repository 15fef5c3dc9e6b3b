"""Give each device its slot and its id, and tell the fed ones from the others."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Ints, members_by_label
from ...base.geometry import Point
from ...catalogue.appliance_overrides import ApplianceOverrides
from ...catalogue.kinds import HUB_ROLES, role
from ...catalogue.project_catalogue import Catalogue
from ...model.appliance_types import ApplianceType, appliance_types
from ...model.network import Network
from .drawn_pipes import DrawnPipes
from .slot_layout import SlotLayout

SUPPLY_TANK = "supply-tank"  # the role of a tank that is a supply, and so has no inlet to be fed
_NO_PLACES = np.zeros(0, dtype=np.intp)


class PlacedDevice(NamedTuple):
    """A device of the network, with its id in the result and its place in the tree."""

    number: int  # in `Network.devices`
    id: str
    kind: str
    position: Point
    stated: ApplianceOverrides  # its own, over those of the project's catalogue
    slot: int  # -1 where it is on no fed pipe
    inlet: int  # the slot at which water reaches it


class DevicePlacement:
    """The devices of a network, sorted by where they stand.

    From the origins down, meters are named M1, M2 and so on, and the others D1, D2. A block of flats has hundreds of
    like devices, so they are sorted into types as fixtures are. A device's *place* is its number in the arrays here.
    """

    on_returns: list[PlacedDevice]
    unconnected: list[PlacedDevice]
    types: list[ApplianceType]
    inlet_by_number: Ints  # by number in the network

    # By fed device, in the order of their slots.
    number: Ints  # in the network
    type: Ints  # a place in `types`
    slot: Ints

    def __init__(self, network: Network, pipes: DrawnPipes, layout: SlotLayout, catalogue: Catalogue) -> None:
        slots = layout.device_slot
        is_supply_tank = np.zeros(len(slots), dtype=np.bool_)
        is_supply_tank[[supply.tank for supply in layout.supplies if supply.tank is not None]] = True
        is_fed_through_port = layout.has_hub & (slots >= 0) & ~is_supply_tank
        self.inlet_by_number = np.where(is_fed_through_port, layout.tree.parent[slots], slots)

        # These hold the fed devices, and then the others.
        self._numbers = np.lexsort((slots, slots < 0))
        self._devices = [network.devices[number] for number in self._numbers.tolist()]
        self.types, self._types = appliance_types(self._devices, catalogue)
        self._slots = slots[self._numbers]
        is_meter = np.array([kind == "meter" for kind, _ in self.types], dtype=np.bool_)[self._types]
        self._ordinals = np.where(is_meter, np.cumsum(is_meter), np.cumsum(~is_meter)).tolist()

        fed_count = int((slots >= 0).sum())
        self.number, self.type, self.slot = self._numbers[:fed_count], self._types[:fed_count], self._slots[:fed_count]
        roles = [role(kind) for kind, _ in self.types]
        self._places_by_role: dict[str, Ints] = {SUPPLY_TANK: np.flatnonzero(is_supply_tank[self.number])}
        for name in set(roles):
            has_role = self.of_types(own == name for own in roles) & ~is_supply_tank[self.number]
            self._places_by_role[name] = np.flatnonzero(has_role)
        self._by_role: dict[str, list[PlacedDevice]] = {}
        self._sort_unfed(self.at(np.arange(fed_count, len(slots))), network, pipes)

    def _sort_unfed(self, unfed: list[PlacedDevice], network: Network, pipes: DrawnPipes) -> None:
        self.on_returns = []
        self.unconnected = []
        return_nodes = {*pipes.start[pipes.is_return].tolist(), *pipes.end[pipes.is_return].tolist()}
        for device in unfed:
            ports = network.devices[device.number].ports
            if len(ports) == 1 and ports[0] in return_nodes and role(device.kind) not in HUB_ROLES:
                self.on_returns.append(device)
            else:
                self.unconnected.append(device)

    def at(self, places: Ints) -> list[PlacedDevice]:
        """The devices that are at these places in the arrays."""
        if not len(places):
            return []
        numbers = self._numbers[places]
        columns = (places, numbers, self._types[places], self._slots[places], self.inlet_by_number[numbers])
        placed = []
        for place, number, own_type, slot, inlet in np.column_stack(columns).tolist():
            kind, stated = self.types[own_type]
            position, name = self.where(place)
            placed.append(PlacedDevice(number, name, kind, position, stated, slot, inlet))
        return placed

    def where(self, place: int) -> tuple[Point, str]:
        """A device's position and id, as a finding takes them."""
        device = self._devices[place]
        return device.position, f"{'M' if device.kind == 'meter' else 'D'}{self._ordinals[place]}"

    def places_of_role(self, name: str) -> Ints:
        """The places of the fed devices that have this role."""
        return self._places_by_role.get(name, _NO_PLACES)

    def with_role(self, name: str) -> list[PlacedDevice]:
        """The fed devices that have this role."""
        if name not in self._by_role:
            self._by_role[name] = self.at(self.places_of_role(name))
        return self._by_role[name]

    def of_types(self, per_type: Iterable[bool]) -> Bools:
        """By fed device, whether it is of one of the types for which `per_type` is true."""
        return np.array(list(per_type), dtype=np.bool_)[self.type]

    def of_kind(self, *kinds: str) -> Bools:
        """By fed device, whether it is of one of these kinds."""
        return self.of_types(kind in kinds for kind, _ in self.types)

    def chosen(self, among: Bools) -> list[PlacedDevice]:
        """The fed devices that are marked."""
        return self.at(np.flatnonzero(among))

    def places_by_type(self) -> list[Ints]:
        """For each type that is fed, the places of its devices."""
        return members_by_label(self.type)
