"""Refuse devices that share a node where their order would change a pressure. A drawing does not tell that order."""

from itertools import groupby
from operator import attrgetter

from ...base.errors import InputError
from ...base.findings import Finding, warning
from ...base.messages import Message
from ...catalogue.appliance_overrides import changes_pressure
from ...catalogue.kinds import role
from .ordered_network import OrderedNetwork
from .placed_devices import PlacedDevice


def check_device_order(ordered: OrderedNetwork) -> list[Finding]:
    """Check the devices that share a node.

    Raises `InputError` where their order matters much, and returns a warning where it matters by a plain valve's loss.
    """
    if not ordered.with_role("reducer", "pump", "tank"):
        return []
    findings = []
    for _, on_one_node in groupby(ordered.devices, attrgetter("slot")):
        devices = list(on_one_node)
        if len(devices) == 1:
            continue
        acting = [device for device in devices if changes_pressure(device.kind, device.stated)]
        roles = [role(device.kind) for device in acting]
        if len(acting) > 1 and ("reducer" in roles or "tank" in roles or roles.count("pump") > 1):
            raise InputError("devices-unordered", kinds=_names(acting), at=ordered.network.where(acting[0].position))
        valves = [device for device in devices if role(device.kind) == "valve"]
        if valves and "reducer" in roles and ordered.network.has_geometry:
            findings.append(warning("valve-at-reducer", valves[0].position, valves[0].id, kinds=_names(valves)))
    return findings


def _names(devices: list[PlacedDevice]) -> list[Message]:
    return [Message(f"kind.{device.kind}") for device in devices]
