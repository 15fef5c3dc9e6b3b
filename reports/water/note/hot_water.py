"""The note's parts on recirculation, pumps and pressure zones."""

from collections.abc import Iterator, Sequence

from ....core.base.messages import Message, say
from ....core.base.units import PA_PER_M_WATER
from ....core.catalogue.pump_curves import head_pa
from ....core.water.records.circulation import CircuitRecord
from ....core.water.result.result import Result
from ...note.blocks import Block, Column, Paragraph, Row, table
from ...note.chart import Series, chart


def _in_litres_and_metres(name: str, points: Sequence[tuple[float, float]], lang: str) -> Series:
    return Series(say(f"chart.{name}", lang), [(flow * 1000, pa / PA_PER_M_WATER) for flow, pa in points])


def recirculation(result: Result) -> Iterator[Block]:
    lang = result.lang
    for circuit in result.schedule.circuits:
        yield Paragraph("h3", say("report.circuit", lang, id=circuit.heater, rules=Message(f"rules.{circuit.rules}")))
        yield from (Paragraph("p", line.text(lang)) for line in _verdict(circuit))
        yield Paragraph("p", say("working.circuit", lang, rule=Message(f"working.{circuit.rules}-returns")), "note")
        curves = {
            "system": circuit.system_curve,
            "pump": circuit.pump_curve,
            "least": [(circuit.least_flow_m3_s, head_pa(circuit.system_curve, circuit.least_flow_m3_s))],
        }
        curves["operating"] = (
            [(circuit.flow_m3_s, circuit.head_pa)] if circuit.flow_m3_s != circuit.least_flow_m3_s else None
        )
        yield chart(
            [_in_litres_and_metres(name, points, lang) for name, points in curves.items() if points],
            "column.flow",
            "column.head",
            lang,
        )
        figures = (
            ("least-flow", ".4f"),
            ("flow", ".4f"),
            ("loss", ".2f"),
            ("valve-loss", ".2f"),
            ("kv", ".3f"),
            ("temperature", ".2f"),
        )
        columns = [
            Column("branch"),
            Column("valve"),
            *map(Column._make, figures),
            Column("unbalanced-flow", ".4f"),
            Column("unbalanced", ".1f"),
        ]
        rows = (
            Row(
                (
                    *(
                        b.node,
                        b.valve,
                        b.least_flow_m3_s * 1000,
                        b.flow_m3_s * 1000,
                        b.loss_pa / 1000,
                        b.valve_pa / 1000,
                    ),
                    *(b.kv or say("report.open", lang), b.temperature_c, b.unbalanced_flow_m3_s * 1000, b.unbalanced_c),
                )
            )
            for b in circuit.branches
        )
        yield table(columns, rows, lang)
    worst, rows_of_pipes = {name for circuit in result.schedule.circuits for name in circuit.worst_pipes}, []
    for pipe in result.schedule.pipes:
        if warmth := pipe.circulation:
            cells = (
                pipe.name or pipe.id,
                say(f"system.{pipe.system}", lang),
                pipe.size.label,
                pipe.length_m,
                warmth.loss_w,
            )
            rows_of_pipes.append(
                Row(
                    (*cells, warmth.flow_m3_s * 1000, warmth.start_c, warmth.end_c),
                    "critical" * (pipe.id in worst),
                    pipe.id,
                )
            )
    if rows_of_pipes:
        heat = (
            ("length", ".2f"),
            ("heat-loss", ".1f"),
            ("flow", ".4f"),
            ("start-temperature", ".2f"),
            ("end-temperature", ".2f"),
        )
        yield Paragraph("p", say("report.circulating-note", lang), "note")
        yield table([*map(Column, ("id", "system", "size")), *map(Column._make, heat)], rows_of_pipes, lang)


def _verdict(circuit: CircuitRecord) -> Iterator[Message]:
    least = {"flow": circuit.least_flow_m3_s * 1000, "head": circuit.least_head_pa / PA_PER_M_WATER}
    yield Message("report.least-flow", watts=circuit.heat_loss_w, hot=circuit.hot_c, **least)
    running = {"flow": circuit.flow_m3_s * 1000, "head": circuit.head_pa / PA_PER_M_WATER, "back": circuit.return_c}
    yield Message("report.operating", **running, verdict=Message(f"circulator.{circuit.verdict}"))


def boosters(result: Result) -> Iterator[Block]:
    lang = result.lang
    for pump in result.schedule.devices:
        if pump.kind == "pump" and pump.pressure_pa is not None:
            values = {
                "flow": pump.flow_m3_s * 1000,
                "head": -pump.loss_pa / PA_PER_M_WATER,
                "kpa": pump.pressure_pa / 1000,
            }
            yield Paragraph("p", say("report.booster", lang, id=pump.id, **values))
            if pump.curve:
                series = (("pump", pump.curve), ("operating", [(pump.flow_m3_s, -pump.loss_pa)]))
                yield chart(
                    [_in_litres_and_metres(name, points, lang) for name, points in series],
                    "column.flow",
                    "column.head",
                    lang,
                )
    if rows := [
        Row((storey.level_m, storey.fixtures, storey.static_pa / 1000)) for storey in result.schedule.overpressure
    ]:
        yield Paragraph("p", say("report.overpressure", lang, most=(result.profile.max_static_pa or 0) / 1000))
        yield table([Column("level", ".2f"), Column("fixtures", ".0f"), Column("static", ".1f")], rows, lang)


def waits(result: Result) -> Iterator[Block]:
    rows = [
        Row(
            (
                f.id,
                f.own_kind or say(f"kind.{f.kind}", result.lang),
                f.dead_leg_m3 * 1000,
                f.wait_s,
                (f.waste_m3 or 0) * 1000,
            )
        )
        for f in result.schedule.fixtures
        if f.dead_leg_m3 is not None
    ]
    if rows:
        yield Paragraph("p", say("report.waits-note", result.lang), "note")
        yield table(
            [Column("id"), Column("kind"), Column("dead-leg", ".2f"), Column("wait", ".0f"), Column("waste", ".1f")],
            rows,
            result.lang,
        )
