"""The layouts that cannot be sized. Each function raises `InputError` where it finds its own."""

import numpy as np

from ...base.arrays import Bools, whole_numbers
from ...base.errors import InputError
from ...base.geometry import as_point
from ...base.messages import Message
from ...catalogue.kinds import role
from ...model.network import Network
from .placed_devices import DevicePlacement
from .slot_layout import SlotLayout

_ROLES_ALLOWED_IN_RINGS = ("valve", "entry", "manifold", "accessory")


def refuse_empty(network: Network) -> None:
    """Refuse a network that has no pipe, or no origin."""
    if not network.pipes:
        raise InputError("empty-network")
    if not network.origins:
        raise InputError("network-without-origin")


def refuse_devices_in_rings(network: Network, layout: SlotLayout, devices: DevicePlacement) -> None:
    """Refuse a device in a ring whose effect would depend on the way that the water goes round."""
    if not layout.closes_loop.any():
        return
    for device in devices.fed:
        if layout.ring[device.slot] < 0:
            continue
        is_plain = role(device.kind) in _ROLES_ALLOWED_IN_RINGS and device.kind != "check-valve"
        if not is_plain or device.stated.loss_pa or device.stated.kv:
            raise InputError("device-in-loop", kind=Message(f"kind.{device.kind}"), at=network.where(device.position))


def refuse_joined_systems(network: Network, layout: SlotLayout, devices: DevicePlacement, is_hot: Bools) -> None:
    """Refuse a hot pipe that no heater feeds, or a cold one that a heater does. `is_hot` is by slot."""
    tree = layout.tree
    heaters = np.zeros(len(tree))
    heaters[whole_numbers(heater.slot for heater in devices.fed_by_role["heater"])] = 1
    is_past_heater = tree.path_sum(heaters) > heaters

    # An origin on hot pipes stands for a supply that is heated elsewhere.
    hot_origins = np.zeros(len(tree))
    leaves_origin = tree.parent[tree.parent] < 0
    hot_origins[tree.parent[is_hot & leaves_origin]] = 1
    is_heated = is_past_heater | (tree.path_sum(hot_origins) > 0)

    is_wrong = (layout.pipe >= 0) & (is_hot != is_heated)
    if is_wrong.any():
        joint = as_point(layout.xyz[tree.parent[is_wrong.argmax()]].tolist())
        raise InputError("systems-joined", at=network.in_drawing(joint))
