"""The choice of each meter's size."""

from functools import cache
from typing import Literal

import numpy as np

from ...base.arrays import Floats
from ...base.findings import Finding, error, info, warning
from ...base.units import PA_PER_M_WATER, SECONDS_PER_HOUR
from ...catalogue.appliance_overrides import ApplianceOverrides
from ...catalogue.meters import (
    LOSS_AT_Q3_PA,
    Meter,
    inch_meters,
    meter_of_calibre,
    meter_of_inches,
    meter_of_q3,
    metric_meters,
)
from ..ordered.placed_devices import PlacedDevice

# How a method names and chooses meters. Those in inches are assumed to be allowed the same loss as those by Q3.
MeterRule = Literal["calibre", "q3", "inches"]
_MOST_LOSS_BY_CALIBRE_PA = 6 * PA_PER_M_WATER
_LOSS_TOLERANCE_PA = 1e-6


@cache
def _meters_sold(rule: MeterRule) -> tuple[Meter, ...]:
    """From the smallest, each with the loss that this rule gives it."""
    if rule == "inches":
        return tuple(inch_meters())
    return tuple(meter.by_calibre() if rule == "calibre" else meter for meter in metric_meters())


def stated_meter(stated: ApplianceOverrides) -> Meter | None:
    """The meter that the designer has chosen, if any."""
    if stated.q3_m3_s:
        return meter_of_q3(stated.q3_m3_s)
    if stated.meter_inches:
        return meter_of_inches("inches", stated.meter_inches)
    return meter_of_calibre(stated.calibre_m3_s) if stated.calibre_m3_s else None


def _most_loss_pa(rule: MeterRule) -> float:
    return _MOST_LOSS_BY_CALIBRE_PA if rule == "calibre" else LOSS_AT_Q3_PA


def usual_meters(flow_m3_s: Floats, rule: MeterRule) -> tuple[list[Meter | None], Floats] | None:
    """The smallest meter that suits each of many flows, and its loss. None if one of them calls for a finding."""
    sold = _meters_sold(rule)
    rated_m3_s, rated_loss_pa = np.array([(meter.rated_m3_s, meter.rated_loss_pa) for meter in sold]).T
    loss_pa = rated_loss_pa * (flow_m3_s[:, None] / rated_m3_s) ** 2
    suits = loss_pa <= _most_loss_pa(rule) + _LOSS_TOLERANCE_PA
    smallest = suits.argmax(axis=1)
    if not suits.any(axis=1).all() or any(sold[size].is_assumed for size in set(smallest.tolist())):
        return None
    return [sold[size] for size in smallest.tolist()], loss_pa[np.arange(len(smallest)), smallest]


def choose_meter(
    device: PlacedDevice, flow_m3_s: float, rule: MeterRule, findings: list[Finding], table_inches: float | None = None
) -> tuple[Meter | None, float]:
    """The designer's meter, else that of the method's table, else the smallest that suits; and its loss.

    A flow that is too large for all has no meter.
    """
    stated, where = device.stated, (device.position, device.id)
    if meter := stated_meter(stated) or (meter_of_inches("inches", table_inches) if table_inches else None):
        most_pa = _MOST_LOSS_BY_CALIBRE_PA if stated.calibre_m3_s else meter.rated_loss_pa
        loss_pa = meter.loss_pa(flow_m3_s)
        if loss_pa > most_pa + _LOSS_TOLERANCE_PA:
            loss_m, most_m = loss_pa / PA_PER_M_WATER, most_pa / PA_PER_M_WATER
            findings.append(warning("meter-too-small", *where, loss=loss_m, most=most_m))
        return meter, loss_pa

    most_pa = _most_loss_pa(rule)
    for meter in _meters_sold(rule):
        loss_pa = meter.loss_pa(flow_m3_s)
        if loss_pa <= most_pa + _LOSS_TOLERANCE_PA:
            if meter.is_assumed:
                findings.append(info("calibre-assumed", *where, meter=meter.name))
            return meter, loss_pa
    if stated.loss_pa is None and stated.kv is None:
        most_m = most_pa / PA_PER_M_WATER
        findings.append(error("meter-out-of-range", *where, flow=flow_m3_s * SECONDS_PER_HOUR, most=most_m))
    return None, most_pa
