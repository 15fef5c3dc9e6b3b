"""The layouts that cannot be sized. Each function raises `InputError` where it finds its own."""

import numpy as np

from ...base.arrays import Bools, Floats
from ...base.errors import InputError
from ...base.geometry import as_point
from ...base.messages import Message
from ...catalogue.kinds import role
from ...model.network import Network
from .placed_devices import DevicePlacement
from .slot_layout import SlotLayout


def refuse_empty(network: Network) -> None:
    """Refuse a network that has no pipe, or no origin."""
    if not network.pipes:
        raise InputError("empty-network")
    if not network.origins:
        raise InputError("network-without-origin")


def refuse_shut_branches(network: Network, layout: SlotLayout, devices: DevicePlacement, served: Floats) -> None:
    """Refuse a closed or reversed valve on the only way to some fixtures. `served` is their number, by slot."""
    is_shut = devices.of_types(
        role(kind) == "valve" and stated.state in ("closed", "reversed") for kind, stated in devices.types
    )
    for valve in devices.chosen(is_shut):
        if layout.ring[valve.slot] < 0 and served[valve.slot]:
            raise InputError("no-way-for-water", kind=Message(f"kind.{valve.kind}"), at=network.where(valve.position))


def refuse_joined_systems(network: Network, layout: SlotLayout, devices: DevicePlacement, is_hot: Bools) -> None:
    """Refuse a hot pipe that no heater feeds, or a cold one that a heater does. `is_hot` is by slot."""
    tree = layout.tree
    heaters = np.zeros(len(tree), dtype=np.bool_)
    heaters[devices.slot[devices.places_of_role("heater")]] = True
    is_past_heater = tree.path_count(heaters) > heaters

    # An origin on hot pipes stands for a supply that is heated elsewhere.
    hot_origins = np.zeros(len(tree), dtype=np.bool_)
    is_origin = np.zeros(len(tree), dtype=np.bool_)
    is_origin[[supply.slot for supply in layout.supplies]] = True
    leaves_origin = is_origin[tree.parent]
    hot_origins[tree.parent[is_hot & leaves_origin]] = True
    is_heated = is_past_heater | (tree.path_count(hot_origins) > 0)

    is_wrong = (layout.pipe >= 0) & (is_hot != is_heated)
    if is_wrong.any():
        joint = as_point(layout.xyz[tree.parent[is_wrong.argmax()]].tolist())
        raise InputError("systems-joined", at=network.in_drawing(joint))
