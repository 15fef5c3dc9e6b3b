"""What meters, heaters, pumps and other devices do to the pressure, whatever the pipes' sizes."""

from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np

from ...base.arrays import Floats, whole_numbers
from ...base.data_tables import rule, table
from ...base.findings import Finding, error, info, warning
from ...base.messages import Message
from ...base.units import PA_PER_M_WATER
from ...catalogue.appliance_overrides import ApplianceOverrides
from ...catalogue.kinds import role
from ...catalogue.pump_curves import Curve, head_pa, suction_limit_m
from ...config.settings import altitude_m, hot_c
from ..methods.protocol import MethodProfile
from ..ordered.ordered_network import OrderedNetwork, PlacedDevice

METER_LOSS_AT_CALIBRE_PA = 10 * PA_PER_M_WATER
METER_MAX_LOSS_PA = 6 * PA_PER_M_WATER


@dataclass
class DeviceLosses:
    drop_pa: Floats  # by slot; negative at a pump
    idle_gain_pa: Floats  # by slot, with no flow
    loss_pa: dict[int, float] = field(default_factory=dict)  # these two by number in the network
    calibre_m3_s: dict[int, float] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)


def find_device_losses(ordered: OrderedNetwork, flow_m3_s: Floats, profile: MethodProfile) -> DeviceLosses:
    device_losses = DeviceLosses(np.zeros(len(ordered)), np.zeros(len(ordered)))
    slots, idle_gains = whole_numbers(device.slot for device in ordered.devices), []
    for device, flow in zip(ordered.devices, flow_m3_s[slots].tolist(), strict=True):
        loss, stated = device.stated.loss_pa, device.stated
        where = (device.position, device.id)
        loss, gain = kv_loss_pa(flow, stated.kv) if stated.kv and loss is None else loss, stated.gain_pa or 0.0
        if loss is None and (loss := profile.device_loss_pa.get(device.kind)):
            device_losses.findings.append(
                info("loss-of-method", *where, kind=Message(f"kind.{device.kind}"), kpa=loss / 1e3)
            )
        match role(device.kind):
            case "meter":
                if loss is None and not (profile.has_meter_rule or stated.calibre_m3_s):
                    device_losses.findings.append(warning("meter-loss-assumed", *where))
                if loss is None or profile.has_meter_rule or stated.calibre_m3_s:
                    computed = _size_meter(device, flow, device_losses)
                    loss = computed if loss is None else loss
            case "heater" | "fixed-loss" if loss is None:
                device_losses.findings.append(warning("loss-unstated", *where, kind=Message(f"kind.{device.kind}")))
            case "reducer" if stated.setting_pa is None:
                device_losses.findings.append(warning("setting-unstated", *where))
            case "pump" if stated.curve:
                gain = _gain_on_curve(device, stated.curve, flow, device_losses)
            case "tank":
                device_losses.findings.append(info("tank-open", *where))
        device_losses.loss_pa[device.number] = (loss or 0.0) - gain
        idle_gains.append(stated.curve[0][1] if stated.curve else gain)
    np.add.at(device_losses.idle_gain_pa, slots, idle_gains)
    np.add.at(device_losses.drop_pa, slots, list(device_losses.loss_pa.values()))
    return device_losses


def kv_loss_pa(flow_m3_s: float, kv: float) -> float:
    return 1e5 * (flow_m3_s * 3600 / kv) ** 2


def most_suction_m(ordered: OrderedNetwork, pump: PlacedDevice) -> float:
    water_c = hot_c(ordered.settings) if ordered.is_hot[pump.slot] else rule("design-rules", "cold_c")
    return suction_limit_m(altitude_m(ordered.settings), water_c)


def tank_volume_m3(stated: ApplianceOverrides) -> float | None:
    return stated.daily_m3 and stated.daily_m3 * rule("design-rules", "tank_hours") / 24


def _gain_on_curve(pump: PlacedDevice, curve: Curve, flow_m3_s: float, device_losses: DeviceLosses) -> float:
    """A curve is not extended: past its end the pump is taken to give nothing."""
    if flow_m3_s > curve[-1][0] * (1 + 1e-9):
        device_losses.findings.append(
            error("pump-off-curve", pump.position, pump.id, flow=flow_m3_s * 1000, most=curve[-1][0] * 1000)
        )
        return 0.0
    if curve[0][0] > 0:
        device_losses.findings.append(warning("curve-starts-late", pump.position, pump.id, flow=curve[0][0] * 1000))
    return head_pa(curve, flow_m3_s)


def give_duties(ordered: OrderedNetwork, device_losses: DeviceLosses, flow_m3_s: Floats, lacking_pa: Floats) -> bool:
    """Give each booster that has no head stated what the worst tap that it feeds lacks. False where there is none."""
    pumps = [pump for pump in ordered.with_role("pump") if pump.stated.gain_pa is None and pump.stated.curve is None]
    lacking_pa, stop = lacking_pa.copy(), ordered.tree.stop
    for pump in pumps:
        own = lacking_pa[pump.slot : stop[pump.slot]].copy()
        # Past a tank or another such pump, it only has to reach that one's inlet.
        for other in (*ordered.with_role("tank"), *pumps):
            if pump.slot < other.slot < stop[pump.slot]:
                own[other.slot + 1 - pump.slot : stop[other.slot] - pump.slot] = 0.0
        gain_pa = max(float(np.ceil(own.max() / 1000)) * 1000, 0.0)
        lacking_pa[pump.slot : stop[pump.slot]] -= gain_pa
        for tank in (tank for tank in ordered.with_role("tank") if pump.slot < tank.slot < stop[pump.slot]):
            lacking_pa[tank.slot + 1 : stop[tank.slot]] += gain_pa
        device_losses.loss_pa[pump.number] -= gain_pa
        device_losses.drop_pa[pump.slot] -= gain_pa
        device_losses.idle_gain_pa[pump.slot] += gain_pa
        duty: dict[str, Any] = {
            "flow": float(flow_m3_s[pump.slot]) * 1000,
            "head": gain_pa / PA_PER_M_WATER,
            "kpa": gain_pa / 1000,
        }
        device_losses.findings.append(
            warning("pump-duty", pump.position, pump.id, **duty)
            if gain_pa
            else info("pump-needless", pump.position, pump.id)
        )
    return bool(pumps)


def meter_loss_pa(flow_m3_s: float, calibre_m3_s: float) -> float:
    return METER_LOSS_AT_CALIBRE_PA * (flow_m3_s / calibre_m3_s) ** 2


@cache
def _calibres() -> list[tuple[float, bool]]:
    return [(float(row["calibre_m3_h"]) / 3600, row["status"] == "assumed") for row in table("meters").rows]


def _size_meter(meter: PlacedDevice, flow_m3_s: float, device_losses: DeviceLosses) -> float:
    """Takes the smallest calibre that loses at most 6 m, unless the designer chose one. Returns its loss."""
    where, calibre = (meter.position, meter.id), meter.stated.calibre_m3_s
    if calibre is None:
        for calibre, is_assumed in _calibres():
            if meter_loss_pa(flow_m3_s, calibre) <= METER_MAX_LOSS_PA:
                if is_assumed:
                    device_losses.findings.append(info("calibre-assumed", *where, calibre=calibre * 3600))
                break
        else:
            if meter.stated.loss_pa is None and meter.stated.kv is None:
                device_losses.findings.append(
                    error("meter-out-of-range", *where, flow=flow_m3_s * 3600, most=METER_MAX_LOSS_PA / PA_PER_M_WATER)
                )
            return METER_MAX_LOSS_PA
    assert calibre is not None
    device_losses.calibre_m3_s[meter.number] = calibre
    loss = meter_loss_pa(flow_m3_s, calibre)
    if loss > METER_MAX_LOSS_PA:
        device_losses.findings.append(
            warning("meter-too-small", *where, loss=loss / PA_PER_M_WATER, most=METER_MAX_LOSS_PA / PA_PER_M_WATER)
        )
    return loss
