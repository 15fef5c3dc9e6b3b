"""What is written beside each device, and where a circuit's branches leave the hot pipes."""

from collections.abc import Iterator

from ...base.geometry import Point
from ...base.messages import say
from ...base.units import PA_PER_M_WATER
from ...water.result.result import Result


def equipment_texts(result: Result) -> Iterator[tuple[str, str, Point]]:
    """Each with its element and its place."""
    lang = result.lang
    for device in result.schedule.devices:
        if device.kind == "meter":
            key = "drawing.meter" if device.calibre_m3_s else "drawing.meter-unsized"
            text = say(key, lang, number=device.id[1:], calibre=(device.calibre_m3_s or 0) * 3600)
        elif device.kind == "pump":
            text = say(
                "drawing.pump", lang, id=device.id, flow=device.flow_m3_s * 1000, head=-device.loss_pa / PA_PER_M_WATER
            )
        elif device.setting_pa:
            text = say("drawing.reducer", lang, id=device.id, kpa=device.setting_pa / 1000)
        elif device.volume_m3:
            text = say("drawing.tank", lang, id=device.id, litres=device.volume_m3 * 1000)
        else:
            continue
        yield device.id, text, device.position
    for circuit in result.schedule.circuits:
        for branch in circuit.branches:
            values = {"flow": branch.flow_m3_s * 1000, "degrees": branch.temperature_c, "kv": branch.kv}
            yield (
                branch.valve or branch.node,
                say("drawing.valve" if branch.kv else "drawing.branch", lang, **values),
                branch.position,
            )
