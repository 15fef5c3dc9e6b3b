"""The duty of each booster pump for which the designer gives neither a head nor a curve."""

import numpy as np

from ...base.arrays import Floats
from ...base.findings import Finding, info, warning
from ...base.units import LITRES_PER_M3, PA_PER_KPA, PA_PER_M_WATER
from ..ordered.ordered_network import OrderedNetwork
from ..ordered.placed_devices import PlacedDevice
from .device_losses import DeviceLosses


def pumps_without_head(ordered: OrderedNetwork) -> list[PlacedDevice]:
    """The boosters whose duty is left to sizing, from the origins down."""
    return [pump for pump in ordered.with_role("pump") if pump.stated.gain_pa is None and pump.stated.curve is None]


def give_duties(ordered: OrderedNetwork, losses: DeviceLosses, flow_m3_s: Floats, lacking_pa: Floats) -> None:
    """Give each such booster the head that its worst tap lacks, up to a whole kPa, and enter it in `losses`.

    `lacking_pa` is by slot, with those boosters giving nothing.
    """
    pumps = pumps_without_head(ordered)
    tanks = ordered.with_role("tank")
    stop = ordered.tree.stop
    lacking_pa = lacking_pa.copy()
    for pump in pumps:
        first, end = pump.slot, stop[pump.slot]
        own_pa = lacking_pa[first:end].copy()
        # Past a tank or another such pump, it only has to reach that one's inlet.
        for other in (*tanks, *pumps):
            if first < other.slot < end:
                own_pa[other.slot + 1 - first : stop[other.slot] - first] = 0.0
        gain_pa = max(float(np.ceil(own_pa.max() / PA_PER_KPA)) * PA_PER_KPA, 0.0)

        lacking_pa[first:end] -= gain_pa
        for tank in tanks:
            if first < tank.slot < end:  # the head is lost in an open tank
                lacking_pa[tank.slot + 1 : stop[tank.slot]] += gain_pa
        losses.loss_pa[pump.number] -= gain_pa
        losses.drop_pa[pump.slot] -= gain_pa
        losses.idle_gain_pa[pump.slot] += gain_pa
        losses.findings.append(_duty(pump, float(flow_m3_s[pump.slot]), gain_pa))


def _duty(pump: PlacedDevice, flow_m3_s: float, gain_pa: float) -> Finding:
    if not gain_pa:
        return info("pump-needless", pump.position, pump.id)
    return warning(
        "pump-duty",
        pump.position,
        pump.id,
        flow=flow_m3_s * LITRES_PER_M3,
        head=gain_pa / PA_PER_M_WATER,
        kpa=gain_pa / PA_PER_KPA,
    )
