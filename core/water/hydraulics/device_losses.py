"""What meters, heaters, pumps and other devices do to the pressure, whatever the pipes' sizes."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.data_tables import rule
from ...base.findings import Finding, Severity, error, info, like_findings, warning
from ...base.messages import Message
from ...base.units import HOURS_PER_DAY, LITRES_PER_M3, PA_PER_BAR, PA_PER_KPA, SECONDS_PER_HOUR
from ...catalogue.appliance_overrides import ApplianceOverrides
from ...catalogue.kinds import role
from ...catalogue.meters import Meter
from ...catalogue.pump_curves import Curve, head_pa, suction_limit_m
from ...config.settings import altitude_m, hot_c
from ..ordered.ordered_network import OrderedNetwork
from ..ordered.placed_devices import DevicePlacement, PlacedDevice
from .meter_choice import MeterRule, choose_meter, stated_meter, usual_meters

_CURVE_END_TOLERANCE = 1e-9  # as a share of the last flow


@dataclass(eq=False, repr=False)
class DeviceLosses:
    """The pressure that the devices of a network take at the peak flows. A pump's is negative."""

    drop_pa: Floats  # by slot
    idle_gain_pa: Floats  # by slot, what pumps give with no flow
    loss_pa: dict[int, float] = field(default_factory=dict)  # by the device's number in the network
    meters: dict[int, Meter] = field(default_factory=dict)  # by the meter's number in the network
    findings: list[Finding] = field(default_factory=list)


def find_device_losses(
    ordered: OrderedNetwork,
    flow_m3_s: Floats,
    usual_loss_pa: Mapping[str, float],
    meter_rule: MeterRule,
    meter_inches: Mapping[int, float],
) -> DeviceLosses:
    """Work out each device's loss at these flows, which are by slot.

    `usual_loss_pa` is the method's loss for each kind of device that has none stated. `meter_inches` has the
    sizes that the method's table gives to meters, by their number in the network.
    """
    found = DeviceLosses(np.zeros(len(ordered)), np.zeros(len(ordered)))
    for places in ordered.placement.places_by_type():
        slots = ordered.placement.slot[places]
        numbers = ordered.placement.number[places].tolist()
        like = _LikeDevices(ordered.placement, places, flow_m3_s[slots], found.findings)
        loss_pa = like.own_loss_pa(usual_loss_pa)
        if role(like.kind) == "meter":
            meters, of_meters_pa = like.meters(meter_rule, meter_inches)
            found.meters.update({number: meter for number, meter in zip(numbers, meters, strict=True) if meter})
            if loss_pa is None:
                loss_pa = of_meters_pa
                if meter_rule != "calibre" and not stated_meter(like.stated):
                    like.tell("warning", "meter-loss-assumed")
        like.tell_what_is_unstated(has_loss=loss_pa is not None)
        drop_pa = (0.0 if loss_pa is None else loss_pa) - like.gain_pa()
        found.loss_pa.update(zip(numbers, drop_pa.tolist(), strict=True))
        np.add.at(found.drop_pa, slots, drop_pa)
        np.add.at(found.idle_gain_pa, slots, like.idle_gain_pa())
    return found


class _LikeDevices:
    """The devices of one type, and the flow through each."""

    def __init__(self, placement: DevicePlacement, places: Ints, flow_m3_s: Floats, findings: list[Finding]) -> None:
        self.kind, self.stated = placement.types[placement.type.item(places[0])]
        self._placement = placement
        self._places = places
        self._flow_m3_s = flow_m3_s
        self._findings = findings

    def tell(self, severity: Severity, code: str, **values: object) -> None:
        """Add one finding at each of the devices."""
        self._findings += like_findings(severity, code, map(self._placement.where, self._places.tolist()), values)

    def own_loss_pa(self, usual_loss_pa: Mapping[str, float]) -> Floats | float | None:
        """What each loses as it is stated, or else as the method has it. None where neither tells."""
        if self.stated.loss_pa is not None:
            return self.stated.loss_pa
        if self.stated.kv:
            return np.array([kv_loss_pa(flow, self.stated.kv) for flow in self._flow_m3_s.tolist()])
        loss_pa = usual_loss_pa.get(self.kind)
        if loss_pa:
            self.tell("info", "loss-of-method", kind=Message(f"kind.{self.kind}"), kpa=loss_pa / PA_PER_KPA)
        return loss_pa

    def meters(self, rule: MeterRule, inches: Mapping[int, float]) -> tuple[list[Meter | None], Floats]:
        """The size of each meter, and what it then loses."""
        if not inches and not stated_meter(self.stated) and (usual := usual_meters(self._flow_m3_s, rule)):
            return usual
        meters, losses_pa = [], []
        for device, flow in zip(self._placement.at(self._places), self._flow_m3_s.tolist(), strict=True):
            meter, loss_pa = choose_meter(device, flow, rule, self._findings, inches.get(device.number))
            meters.append(meter)
            losses_pa.append(loss_pa)
        return meters, np.array(losses_pa)

    def tell_what_is_unstated(self, *, has_loss: bool) -> None:
        match role(self.kind):
            case "heater" | "fixed-loss" if not has_loss:
                self.tell("warning", "loss-unstated", kind=Message(f"kind.{self.kind}"))
            case "reducer" if self.stated.setting_pa is None:
                self.tell("warning", "setting-unstated")
            case "tank" if not self.stated.water_level_m:
                fed_tanks = np.intersect1d(self._places, self._placement.places_of_role("tank"))
                self._findings += [info("tank-open", *self._placement.where(place)) for place in fed_tanks.tolist()]

    def gain_pa(self) -> Floats:
        """The pressure that each adds at its flow."""
        if role(self.kind) == "pump" and self.stated.curve:
            pumps = zip(self._placement.at(self._places), self._flow_m3_s.tolist(), strict=True)
            return np.array([_gain_on_curve(pump, self.stated.curve, flow, self._findings) for pump, flow in pumps])
        return np.full(len(self._places), self.stated.gain_pa or 0.0)

    def idle_gain_pa(self) -> float:
        """The pressure that each adds with no flow."""
        if self.stated.curve:
            _, shut_off_pa = self.stated.curve[0]
            return shut_off_pa
        return self.stated.gain_pa or 0.0


def kv_loss_pa(flow_m3_s: float, kv: float) -> float:
    """The loss in a valve whose Kv is the flow, in m³/h, at which it loses 1 bar."""
    return PA_PER_BAR * (flow_m3_s * SECONDS_PER_HOUR / kv) ** 2


def most_suction_m(ordered: OrderedNetwork, pump: PlacedDevice) -> float:
    """How far a pump can lift water to its inlet, at the project's altitude and the water's temperature."""
    water_c = hot_c(ordered.settings) if ordered.is_hot[pump.slot] else rule("design-rules", "cold_c")
    return suction_limit_m(altitude_m(ordered.settings), water_c)


def tank_volume_m3(stated: ApplianceOverrides) -> float | None:
    """The volume that a tank needs for its stated daily demand, or None where none is stated."""
    if stated.daily_m3 is None:
        return None
    return stated.daily_m3 * rule("design-rules", "tank_hours") / HOURS_PER_DAY


def _gain_on_curve(pump: PlacedDevice, curve: Curve, flow_m3_s: float, findings: list[Finding]) -> float:
    """A curve is not extended: past its end the pump is taken to give nothing."""
    first_flow, _ = curve[0]
    last_flow, _ = curve[-1]
    where = (pump.position, pump.id)
    if flow_m3_s > last_flow * (1 + _CURVE_END_TOLERANCE):
        findings.append(error("pump-off-curve", *where, flow=flow_m3_s * LITRES_PER_M3, most=last_flow * LITRES_PER_M3))
        return 0.0
    if first_flow > 0:
        findings.append(warning("curve-starts-late", *where, flow=first_flow * LITRES_PER_M3))
    return head_pa(curve, flow_m3_s)
