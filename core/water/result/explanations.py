"""Why a pipe has its size, in a few sentences."""

from collections.abc import Callable

from ...base.messages import Message, say
from ..records.elements import PipeRecord
from .result import Result


def explain(result: Result, pipe: PipeRecord, shown: Callable[[float, str], str]) -> list[str]:
    """`shown` words an SI value that is a `length`, `bore`, `pressure`, `flow` or `velocity`."""
    lang = result.lang
    system, zone = Message(f"system.{pipe.system}"), Message(f"zone.{pipe.zone}")
    bore, flow = shown(pipe.size.bore_m, "bore"), shown(pipe.flow_m3_s, "flow")
    lines = [say("explain.pipe", lang, id=pipe.id, system=system, zone=zone, label=pipe.size.label, bore=bore)]
    if served := result.schedule.served_by(pipe):
        kinds = [Message("explain.several", count=n, kind=Message(f"kind.{kind}")) for kind, n in served.most_common()]
        lines.append(say("explain.serves", lang, count=served.total(), kinds=kinds))
        if "fixture_units" in pipe.method_values:
            lines.append(say("explain.units", lang, flow=flow, units=pipe.method_values["fixture_units"]))
        elif "simultaneity" in pipe.method_values and not pipe.method_values.get("flush_valves_running"):
            base, factor = shown(pipe.method_values["base_flow_l_s"] / 1000, "flow"), pipe.method_values["simultaneity"]
            lines.append(say("explain.simultaneous", lang, flow=flow, base=base, factor=factor))
        else:
            lines.append(say("explain.flow", lang, flow=flow))
    lines.append(say(f"decided.{pipe.rule}", lang, least=shown(pipe.least_bore_m, "bore")))
    lines += [say("explain.row", lang, row=pipe.table_row)] if pipe.table_row else []
    if pipe.flow_m3_s and pipe.end_pressure_pa is not None:
        state = {
            "velocity": shown(pipe.velocity_m_s, "velocity"),
            "loss": shown(pipe.loss_pa, "pressure"),
            "length": shown(pipe.length_m, "length"),
            "equivalent": shown(pipe.equivalent_length_m, "length"),
            "pressure": shown(pipe.end_pressure_pa, "pressure"),
        }
        lines.append(say("explain.state", lang, **state))
    if warmth := pipe.circulation:
        values = {"watts": warmth.loss_w, "start": warmth.start_c, "end": warmth.end_c}
        lines.append(say("explain.warmth", lang, flow=shown(warmth.flow_m3_s, "flow"), **values))
    return lines
