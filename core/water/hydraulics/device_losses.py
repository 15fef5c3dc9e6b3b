"""What meters, heaters, pumps and other devices do to the pressure, whatever the pipes' sizes."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ...base.arrays import Floats
from ...base.data_tables import rule
from ...base.findings import Finding, Severity, error, finding, info, warning
from ...base.messages import Message
from ...base.units import HOURS_PER_DAY, LITRES_PER_M3, PA_PER_BAR, PA_PER_KPA, SECONDS_PER_HOUR
from ...catalogue.appliance_overrides import ApplianceOverrides
from ...catalogue.kinds import role
from ...catalogue.meters import Meter
from ...catalogue.pump_curves import Curve, head_pa, suction_limit_m
from ...config.settings import altitude_m, hot_c
from ..ordered.ordered_network import OrderedNetwork
from ..ordered.placed_devices import PlacedDevice
from .meter_choice import MeterRule, choose_meter, stated_meter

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
    placement = ordered.placement
    for places in placement.places_by_type():
        slots = placement.slot[places]
        devices = [placement.fed[place] for place in places.tolist()]
        like = _LikeDevices(devices, flow_m3_s[slots].tolist(), found.findings)
        losses_pa = like.own_losses_pa(usual_loss_pa)
        if role(like.kind) == "meter":
            of_meters_pa = like.choose_meters(meter_rule, meter_inches, found.meters)
            if losses_pa is None and meter_rule != "calibre" and not stated_meter(like.stated):
                like.tell("warning", "meter-loss-assumed")
            losses_pa = losses_pa or of_meters_pa
        like.tell_what_is_unstated(ordered, has_loss=losses_pa is not None)
        drops_pa = np.subtract(losses_pa or [0.0] * len(devices), like.gains_pa())
        found.loss_pa.update(zip([device.number for device in devices], drops_pa.tolist(), strict=True))
        np.add.at(found.drop_pa, slots, drops_pa)
        np.add.at(found.idle_gain_pa, slots, like.idle_gain_pa())
    return found


class _LikeDevices:
    """The devices of one kind that have the same stated values, and the flow through each."""

    def __init__(self, devices: list[PlacedDevice], flows_m3_s: list[float], findings: list[Finding]) -> None:
        self.kind = devices[0].kind
        self.stated = devices[0].stated
        self._devices = devices
        self._flows_m3_s = flows_m3_s
        self._findings = findings

    def tell(self, severity: Severity, code: str, **values: object) -> None:
        """Add one finding at each of the devices."""
        self._findings += [finding(severity, code, each.position, each.id, **values) for each in self._devices]

    def own_losses_pa(self, usual_loss_pa: Mapping[str, float]) -> list[float] | None:
        """What each loses as it is stated, or else as the method has it. None where neither tells."""
        loss_pa = self.stated.loss_pa
        if loss_pa is None and self.stated.kv:
            return [kv_loss_pa(flow, self.stated.kv) for flow in self._flows_m3_s]
        if loss_pa is None:
            loss_pa = usual_loss_pa.get(self.kind)
            if loss_pa:
                self.tell("info", "loss-of-method", kind=Message(f"kind.{self.kind}"), kpa=loss_pa / PA_PER_KPA)
        return None if loss_pa is None else [loss_pa] * len(self._devices)

    def choose_meters(self, rule: MeterRule, inches: Mapping[int, float], meters: dict[int, Meter]) -> list[float]:
        """Enter the size of each in `meters`, and return what each then loses."""
        losses_pa = []
        for device, flow in zip(self._devices, self._flows_m3_s, strict=True):
            meter, loss_pa = choose_meter(device, flow, rule, self._findings, inches.get(device.number))
            if meter:
                meters[device.number] = meter
            losses_pa.append(loss_pa)
        return losses_pa

    def tell_what_is_unstated(self, ordered: OrderedNetwork, *, has_loss: bool) -> None:
        match role(self.kind):
            case "heater" | "fixed-loss" if not has_loss:
                self.tell("warning", "loss-unstated", kind=Message(f"kind.{self.kind}"))
            case "reducer" if self.stated.setting_pa is None:
                self.tell("warning", "setting-unstated")
            case "tank" if not self.stated.water_level_m:
                fed_tanks = [tank for tank in self._devices if tank in ordered.with_role("tank")]
                self._findings += [info("tank-open", tank.position, tank.id) for tank in fed_tanks]

    def gains_pa(self) -> list[float] | float:
        """The pressure that each adds at its flow."""
        if role(self.kind) == "pump" and self.stated.curve:
            pumps = zip(self._devices, self._flows_m3_s, strict=True)
            return [_gain_on_curve(pump, self.stated.curve, flow, self._findings) for pump, flow in pumps]
        return self.stated.gain_pa or 0.0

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
