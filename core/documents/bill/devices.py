"""Valves and equipment, each named as it is sold: by its rating, or by its nominal size."""

import heapq
from collections.abc import Iterator

from ...base.data_tables import rule, table
from ...base.geometry import Point
from ...base.messages import Message
from ...base.units import LITRES_PER_M3
from ...catalogue.kinds import role
from ...catalogue.markets import USUAL_MARKET
from ...catalogue.materials import PipeSize
from ...catalogue.nominal_sizes import dn_name, is_in_inches, nominal_name
from ...catalogue.systems import System
from ...sized.elements import MountedDevice
from ...sized.sized_network import SizedNetwork
from .items import BillItem, Category

SAFETY_VALVE = "safety-valve"
_MARKER_ROLE = "entry"  # it marks a place in the network, and is nothing that can be bought


def devices_of(sized: SizedNetwork) -> Iterator[tuple[BillItem, Point]]:
    """Each device to buy, with its position. The manifolds on the pipes are among the fittings."""
    heater_litres = _nearest_heater_litres(sized)
    for mounted in sized.devices:
        if role(mounted.device.kind) not in (_MARKER_ROLE, "manifold"):
            yield _mounted_item(sized, mounted, heater_litres), mounted.device.position
    for device in sized.unconnected_devices:
        if role(device.kind) != _MARKER_ROLE:
            yield BillItem(_category(device.kind), device.kind), device.position


def part_on_pipe(kind: str, pipe: PipeSize, own_kind: str | None = None) -> BillItem:
    """A valve or the like, by the nominal size that suits its pipe."""
    name = own_kind or kind
    size = nominal_name(pipe, rule("bill-rules", "least_arrester_dn") if kind == "arrester" else 0)
    return BillItem(_category(kind), name, "", size, pipe, former_codes=(f"{name} {pipe.short_name}",))


def _category(kind: str) -> Category:
    if role(kind) in ("valve", "reducer") or kind == SAFETY_VALVE:
        return Category.VALVES
    return Category.EQUIPMENT


def _mounted_item(sized: SizedNetwork, mounted: MountedDevice, heater_litres: dict[int, float]) -> BillItem:
    device = mounted.device
    pipes = [link.pipe for node in device.ports for link in sized.node_contents.pipes_at(node)]
    widest = max((pipe.size for pipe in pipes), key=lambda size: size.bore_m, default=None)
    item = BillItem(_category(device.kind), device.stated.own_kind or device.kind, pipe=widest)
    if ratings := sized.ratings(mounted):
        name, codes = ratings[0], tuple(each.text() for each in ratings)
        if device.kind == "meter" and any(pipe.system != System.COLD for pipe in pipes):
            name, codes = Message("bill.for-hot-water", rating=name), (*(f"{code} hot" for code in codes), *codes)
        return item._replace(size=name.text(sized.locale), code_sizes=codes)
    if widest is None or role(device.kind) in ("heater", "tank"):  # the size of their pipes says nothing of their own
        return item
    item = part_on_pipe(device.kind, widest, device.stated.own_kind)
    if device.kind in ("expansion-vessel", "pump"):  # nor does it of these, which have no rating here
        return item._replace(size="")
    if device.kind == SAFETY_VALVE:
        litres = max(heater_litres.get(node, 0.0) for node in device.ports)
        inlet, set_pressure = _safety_valve(litres, widest, sized.settings.market or USUAL_MARKET)
        return item._replace(size=f"{inlet} {set_pressure}", code_sizes=(f"{inlet} {set_pressure}", inlet))
    return item


def _safety_valve(heater_litres: float, pipe: PipeSize, market: str) -> tuple[str, str]:
    """The inlet and the set pressure of the valve for a heater. A volume of 0 is one that is not known."""
    by_market = table("safety-valve-settings").by("market")
    usual = by_market.get("in" if is_in_inches(pipe) else market, by_market["any"])
    if heater_litres:
        dn = next(int(row["dn"]) for row in table("safety-valves").rows if heater_litres <= float(row["up_to_litres"]))
    else:
        dn = int(rule("bill-rules", "usual_safety_valve_dn"))
    return dn_name(max(dn, int(usual["least_dn"])), in_inches=is_in_inches(pipe)), usual["set_pressure"]


def _nearest_heater_litres(sized: SizedNetwork) -> dict[int, float]:
    """By node, the volume of the heater that is nearest along the pipes, as far out as there are safety valves."""
    waiting = {node for mounted in sized.devices if mounted.device.kind == SAFETY_VALVE for node in mounted.nodes}
    frontier = [
        (0.0, node, round((mounted.device.stated.capacity_m3 or 0) * LITRES_PER_M3, 6))
        for mounted in sized.devices
        if role(mounted.device.kind) == "heater"
        for node in mounted.nodes
    ]
    heapq.heapify(frontier)
    litres_at: dict[int, float] = {}
    while frontier and waiting:
        distance_m, node, litres = heapq.heappop(frontier)
        if node in litres_at:
            continue
        litres_at[node] = litres
        waiting.discard(node)
        for link in sized.node_contents.pipes_at(node):
            beyond = link.end if link.start == node else link.start
            heapq.heappush(frontier, (distance_m + link.pipe.length_m, beyond, litres))
    return litres_at
