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
    like devices, so they are sorted into types as fixtures are, and a question is asked once of each type.
    """

    fed: list[PlacedDevice]  # in the order of their slots
    on_returns: list[PlacedDevice]
    unconnected: list[PlacedDevice]
    types: list[ApplianceType]
    fed_by_role: dict[str, list[PlacedDevice]]
    slots_by_role: dict[str, Ints]
    inlet_by_number: Ints  # by number in the network

    # By fed device.
    type: Ints  # a place in `types`
    slot: Ints

    def __init__(self, network: Network, pipes: DrawnPipes, layout: SlotLayout, catalogue: Catalogue) -> None:
        slots = layout.device_slot
        is_supply_tank = np.zeros(len(slots), dtype=np.bool_)
        is_supply_tank[[supply.tank for supply in layout.supplies if supply.tank is not None]] = True
        is_fed_through_port = layout.has_hub & (slots >= 0) & ~is_supply_tank
        self.inlet_by_number = np.where(is_fed_through_port, layout.tree.parent[slots], slots)

        order = np.lexsort((slots, slots < 0))
        devices = [network.devices[number] for number in order.tolist()]
        self.types, type_of = appliance_types(devices, catalogue)
        columns = (
            order.tolist(),
            _ids(np.array([kind == "meter" for kind, _ in self.types], dtype=np.bool_)[type_of]),
            [device.kind for device in devices],
            [device.position for device in devices],
            [self.types[place][1] for place in type_of.tolist()],
            slots[order].tolist(),
            self.inlet_by_number[order].tolist(),
        )
        placed = list(map(PlacedDevice._make, zip(*columns, strict=True)))

        fed_count = int((slots >= 0).sum())
        self.fed = placed[:fed_count]
        self.type = type_of[:fed_count]
        self.slot = slots[order[:fed_count]]
        self._sort_by_role(is_supply_tank[order[:fed_count]])
        self._sort_unfed(placed[fed_count:], network, pipes)

    def _sort_by_role(self, is_supply_tank: Bools) -> None:
        roles = [role(kind) for kind, _ in self.types]
        by_role: dict[str, Bools] = {
            name: self.of_types(own == name for own in roles) & ~is_supply_tank for name in set(roles)
        }
        by_role[SUPPLY_TANK] = is_supply_tank
        self.fed_by_role = {name: self.chosen(has_role) for name, has_role in by_role.items()}
        self.slots_by_role = {name: self.slot[has_role] for name, has_role in by_role.items()}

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

    def of_types(self, per_type: Iterable[bool]) -> Bools:
        """By fed device, whether it is of one of the types for which `per_type` is true."""
        return np.array(list(per_type), dtype=np.bool_)[self.type]

    def of_kind(self, *kinds: str) -> Bools:
        """By fed device, whether it is of one of these kinds."""
        return self.of_types(kind in kinds for kind, _ in self.types)

    def chosen(self, among: Bools) -> list[PlacedDevice]:
        """The fed devices that are marked."""
        return [self.fed[place] for place in np.flatnonzero(among).tolist()]

    def places_by_type(self) -> list[Ints]:
        """For each type that is fed, the places of its devices in `fed`."""
        return members_by_label(self.type)


def _ids(is_meter: Bools) -> list[str]:
    ordinals = np.where(is_meter, np.cumsum(is_meter), np.cumsum(~is_meter))
    numbered = zip(is_meter.tolist(), ordinals.tolist(), strict=True)
    return [f"M{ordinal}" if meter else f"D{ordinal}" for meter, ordinal in numbered]
