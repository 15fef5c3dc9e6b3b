"""The calculator of a water meter: its calibre and its loss at a given flow."""

from ..base.messages import Message
from ..base.units import FLOW_M3_S, PA_PER_M_WATER
from ..catalogue.appliance_overrides import ApplianceOverrides
from ..config.settings import Settings
from ..model.network import Device, ListedSection
from ..parsing.quantities import parse_quantity
from ..sizing.size import size
from .answer import CalculatorAnswer, findings_that_apply
from .forms import Given
from .one_pipe import LOSSLESS_SPEC, START_NODE, add_fixture, one_pipe_network


def calculate_meter(given: Given, settings: Settings) -> CalculatorAnswer:
    """The loss in the calibre that is given, or else in the smallest that suits by the French rule."""
    network = one_pipe_network(given, LOSSLESS_SPEC, ListedSection("A–B", 1.0))
    flow_m3_s = parse_quantity("flow", given["flow"], FLOW_M3_S)
    add_fixture(network, "tap", ApplianceOverrides(flow_m3_s=flow_m3_s, outlets=1))
    calibre_m3_s = parse_quantity("calibre", given["calibre"], FLOW_M3_S) if "calibre" in given else None
    stated = ApplianceOverrides(calibre_m3_s=calibre_m3_s)
    network.devices.append(Device("meter", network.nodes[START_NODE], (START_NODE,), stated))
    result = size(network, Settings(method="nf-p-41-204", lang=settings.lang, unit_system=settings.unit_system))

    (meter,) = result.to_dict()["devices"]
    values = {key: meter[key] for key in ("flow_l_s", "calibre_m3_h", "q3_m3_h", "dn", "loss_kpa")}
    lines = []
    (record,) = result.schedule.devices
    if record.meter:  # where no meter takes the flow, a finding says so
        figures = {"calibre": meter["calibre_m3_h"], "loss": meter["loss_kpa"], "head": record.loss_pa / PA_PER_M_WATER}
        lines.append(Message("answer.meter", meter=record.meter.name, **figures))
    return CalculatorAnswer(result.lang, values, lines, findings_that_apply(result, "locked-too-small"))
