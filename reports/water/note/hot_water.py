"""The note's sections on hot water: its recirculation, and how long each tap waits for it."""

from collections.abc import Iterator

from ....core.base.messages import Locale, Message, say
from ....core.base.units import LITRES_PER_M3, PA_PER_M_WATER
from ....core.catalogue.pump_curves import head_pa
from ....core.water.records.circulation import CircuitRecord
from ....core.water.result.schedule import Schedule
from ...note.blocks import Block, Column, Heading, Paragraph, Row, table, text_columns
from .cells import kind_name, kpa
from .pump_chart import FlowsAndHeads, pump_chart


def recirculation(schedule: Schedule, lang: Locale) -> Iterator[Block]:
    """Yield each circuit's duty, curves and balancing, and then a table of the pipes in which water circulates."""
    for circuit in schedule.circuits:
        rules = Message(f"rules.{circuit.rules}")
        yield Heading(say("report.circuit", lang, id=circuit.heater, rules=rules), level=3)
        yield Paragraph(_least_duty(circuit).text(lang))
        yield Paragraph(_operating_point(circuit).text(lang))
        rule_for_returns = Message(f"working.{circuit.rules}-returns")
        yield Paragraph(say("working.circuit", lang, rule=rule_for_returns), is_remark=True)
        yield pump_chart(_curves(circuit), lang)
        yield _balancing_table(circuit, lang)
    yield from _circulating_pipes(schedule, lang)


def _least_duty(circuit: CircuitRecord) -> Message:
    return Message(
        "report.least-flow",
        watts=circuit.heat_loss_w,
        hot=circuit.hot_c,
        flow=circuit.least_flow_m3_s * LITRES_PER_M3,
        head=circuit.least_head_pa / PA_PER_M_WATER,
    )


def _operating_point(circuit: CircuitRecord) -> Message:
    return Message(
        "report.operating",
        flow=circuit.flow_m3_s * LITRES_PER_M3,
        head=circuit.head_pa / PA_PER_M_WATER,
        back=circuit.return_c,
        verdict=Message(f"circulator.{circuit.verdict}"),
    )


def _curves(circuit: CircuitRecord) -> dict[str, FlowsAndHeads | None]:
    curves: dict[str, FlowsAndHeads | None] = {
        "system": circuit.system_curve,
        "pump": circuit.pump_curve,
        "least": [(circuit.least_flow_m3_s, head_pa(circuit.system_curve, circuit.least_flow_m3_s))],
    }
    if circuit.flow_m3_s != circuit.least_flow_m3_s:
        curves["operating"] = [(circuit.flow_m3_s, circuit.head_pa)]
    return curves


def _balancing_table(circuit: CircuitRecord, lang: Locale) -> Block:
    columns = [
        *text_columns("branch", "valve"),
        Column("least-flow", ".4f"),
        Column("flow", ".4f"),
        Column("loss", ".2f"),
        Column("valve-loss", ".2f"),
        Column("kv", ".3f"),
        Column("temperature", ".2f"),
        Column("unbalanced-flow", ".4f"),
        Column("unbalanced", ".1f"),
    ]
    rows = []
    for branch in circuit.branches:
        cells = (
            branch.node,
            branch.valve,
            branch.least_flow_m3_s * LITRES_PER_M3,
            branch.flow_m3_s * LITRES_PER_M3,
            kpa(branch.loss_pa),
            kpa(branch.valve_pa),
            branch.kv or say("report.open", lang),
            branch.temperature_c,
            branch.unbalanced_flow_m3_s * LITRES_PER_M3,
            branch.unbalanced_c,
        )
        rows.append(Row(cells))
    return table(columns, rows, lang)


def _circulating_pipes(schedule: Schedule, lang: Locale) -> Iterator[Block]:
    columns = [
        *text_columns("id", "system", "size"),
        Column("length", ".2f"),
        Column("heat-loss", ".1f"),
        Column("flow", ".4f"),
        Column("start-temperature", ".2f"),
        Column("end-temperature", ".2f"),
    ]
    most_restrictive = {pipe_id for circuit in schedule.circuits for pipe_id in circuit.worst_pipes}
    rows = []
    for pipe in schedule.pipes:
        if pipe.circulation is None:
            continue
        cells = (
            pipe.name or pipe.id,
            say(f"system.{pipe.system}", lang),
            pipe.size.label,
            pipe.length_m,
            pipe.circulation.loss_w,
            pipe.circulation.flow_m3_s * LITRES_PER_M3,
            pipe.circulation.start_c,
            pipe.circulation.end_c,
        )
        rows.append(Row(cells, "critical" if pipe.id in most_restrictive else "", pipe.id))
    if rows:
        yield Paragraph(say("report.circulating-note", lang), is_remark=True)
        yield table(columns, rows, lang)


def waits(schedule: Schedule, lang: Locale) -> Iterator[Block]:
    """Yield a table of each hot tap's dead leg, its wait for hot water, and the water that this wastes in a day."""
    columns = [*text_columns("id", "kind"), Column("dead-leg", ".2f"), Column("wait", ".0f"), Column("waste", ".1f")]
    rows = []
    for fixture in schedule.fixtures:
        if fixture.dead_leg_m3 is not None:
            dead_leg_l = fixture.dead_leg_m3 * LITRES_PER_M3
            waste_l = (fixture.waste_m3 or 0) * LITRES_PER_M3
            rows.append(Row((fixture.id, kind_name(fixture, lang), dead_leg_l, fixture.wait_s, waste_l)))
    if rows:
        yield Paragraph(say("report.waits-note", lang), is_remark=True)
        yield table(columns, rows, lang)
