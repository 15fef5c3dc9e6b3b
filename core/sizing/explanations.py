"""Why a pipe has its size, in a few sentences."""

from collections.abc import Callable, Iterator

from ..base.messages import Message
from ..base.units import LITRES_PER_M3
from ..water.records.elements import PipeRecord
from .result import Result

# Words an SI value in the reader's units, given its quantity: `length`, `bore`, `pressure`, `flow` or `velocity`.
QuantityWording = Callable[[float, str], str]


def explain(result: Result, pipe: PipeRecord, shown: QuantityWording) -> list[str]:
    """The sentences that tell what a pipe serves, which rule decided its size, and how the water runs in it."""
    return [sentence.text(result.lang) for sentence in _sentences(result, pipe, shown)]


def _sentences(result: Result, pipe: PipeRecord, shown: QuantityWording) -> Iterator[Message]:
    yield Message(
        "explain.pipe",
        id=pipe.id,
        system=Message(f"system.{pipe.system}"),
        zone=Message(f"zone.{pipe.zone}"),
        label=pipe.size.label,
        bore=shown(pipe.size.bore_m, "bore"),
    )
    if served := result.schedule.served_by(pipe):
        kinds = [
            Message("explain.several", count=count, kind=Message(f"kind.{kind}"))
            for kind, count in served.most_common()
        ]
        yield Message("explain.serves", count=served.total(), kinds=kinds)
        yield _flow(pipe, shown)
    yield Message(f"decided.{pipe.rule}", least=shown(pipe.least_bore_m, "bore"))
    if pipe.table_row:
        yield Message("explain.row", row=pipe.table_row)
    if pipe.flow_m3_s and pipe.end_pressure_pa is not None:
        yield Message(
            "explain.state",
            velocity=shown(pipe.velocity_m_s, "velocity"),
            loss=shown(pipe.loss_pa, "pressure"),
            length=shown(pipe.length_m, "length"),
            equivalent=shown(pipe.equivalent_length_m, "length"),
            pressure=shown(pipe.end_pressure_pa, "pressure"),
        )
    if circulation := pipe.circulation:
        yield Message(
            "explain.warmth",
            flow=shown(circulation.flow_m3_s, "flow"),
            watts=circulation.loss_w,
            start=circulation.start_c,
            end=circulation.end_c,
        )


def _flow(pipe: PipeRecord, shown: QuantityWording) -> Message:
    """Where its flow comes from, as far as the method's working tells."""
    working = pipe.method_values
    flow = shown(pipe.flow_m3_s, "flow")
    if "fixture_units" in working:
        return Message("explain.units", flow=flow, units=working["fixture_units"])
    if "simultaneity" in working and not working.get("flush_valves_running"):
        base = shown(working["base_flow_l_s"] / LITRES_PER_M3, "flow")
        return Message("explain.simultaneous", flow=flow, base=base, factor=working["simultaneity"])
    return Message("explain.flow", flow=flow)
