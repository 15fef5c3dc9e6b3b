"""The note's tables of findings, pipes, fixtures, devices and fittings."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache

from ....core.as_drawn.verify import Verification
from ....core.base.messages import number_text, say
from ....core.config.views import HEIGHT_AXIS
from ....core.documents.bill.estimate import item_name, material_name
from ....core.documents.bill.takeoff import fittings_of
from ....core.sized.node_contents import NodeContents
from ....core.water.records.elements import PipeRecord
from ....core.water.result.result import Result
from ....core.water.result.summary import finding_numbers
from ...note.blocks import Block, Column, Mapped, Paragraph, Row, kpa, table

_LOADS = {
    "fixture_units": "g",
    "base_flow_l_s": "g",
    "simultaneity": ".3f",
    "flush_valves_running": ".0f",
    "coefficient_sum": "g",
}


def as_drawn(checked: Verification | None) -> Iterator[Block]:
    """One row a run."""
    if checked is None:
        return
    lang, rows = checked.result.lang, dict[int, Row]()
    for pipe in checked.result.schedule.pipes:
        verdict, label, needed = checked.pipes[pipe.id]
        cells = (pipe.id, say(f"system.{pipe.system}", lang), pipe.fixture_count, label, label and pipe.size.label)
        style = {"undersized": "error", "oversized": "warning", "unlabelled": "warning"}.get(verdict, "")
        rows.setdefault(
            pipe.run, Row((*cells, pipe.velocity_m_s, needed.label, say(f"verdict.{verdict}", lang)), style)
        )
    columns = [Column("id"), Column("system"), Column("count", ".0f"), Column("written"), Column("read-as")]
    yield table([*columns, Column("velocity", ".2f"), Column("needed"), Column("verdict")], rows.values(), lang)


def findings(result: Result) -> Iterator[Block]:
    lang = result.lang
    rows = [
        Row(
            (
                number,
                f.code,
                f.message.text(lang),
                f.position and result.network.where(f.position),
            ),
            f.severity,
        )
        for number, f in zip(finding_numbers(result.findings, lang), result.findings, strict=True)
    ]
    columns = [Column(key) for key in ("id", "code", "message", "position")]
    serious = [row for row in rows if row.style != "info"]
    yield table(columns, serious, lang, "") if serious else Paragraph("p", say("report.no-findings", lang))
    if len(rows) > len(serious):
        yield Paragraph("h3", say("report.notes", lang))
        yield table(columns, rows[len(serious) :], lang, "")


def sections(result: Result) -> Iterator[Block]:
    lang, schedule, axis = result.lang, result.schedule, HEIGHT_AXIS[result.network.view]
    if not schedule.pipes:
        return
    critical = {step.id for o in schedule.origins if o.critical_path for step in o.critical_path.steps}
    loads = {key: spec for key, spec in _LOADS.items() if any(pipe.method_values.get(key) for pipe in schedule.pipes)}
    columns = [
        *map(Column, ("id", "nodes", "system", "size")),
        Column("count", ".0f"),
        *map(Column._make, (*loads.items(), ("flow", ".3f"), ("least-bore", ".1f"))),
        Column("rule"),
        *map(Column._make, (("bore", ".1f"), ("velocity", ".2f"), ("length", ".2f"), ("borne", ""))),
        *map(Column._make, (("equivalent", ".2f"), ("gradient", ".3f"), ("loss", ".2f"), ("rise", ".2f"))),
        Column("end-pressure", ".1f"),
    ]
    term = cache(lambda key: say(key, lang))

    def marks(pipe: PipeRecord) -> str:
        borne = schedule.fitting_counts.get(pipe.id, {}).items()
        return " ".join(term(f"mark.{kind}") + f"×{number_text(n, '.2g', lang)}" * (n != 1) for kind, n in borne)

    rows = [
        Row(
            (
                pipe.id,
                pipe.name if pipe.name else pipe.start_node and f"{pipe.start_node}–{pipe.end_node}",
                *(term(f"system.{pipe.system}"), pipe.size.label, pipe.fixture_count),
                *map(pipe.method_values.get, loads),
                *(pipe.flow_m3_s * 1000, pipe.least_bore_m * 1000, term(f"rule.{pipe.rule}")),
                *(pipe.size.bore_m * 1000, pipe.velocity_m_s, pipe.length_m, marks(pipe), pipe.equivalent_length_m),
                *(kpa(pipe.gradient_pa_m), kpa(pipe.loss_pa), pipe.path[-1][axis] - pipe.path[0][axis]),
                kpa(pipe.end_pressure_pa),
            ),
            "critical" if pipe.id in critical else "",
            pipe.id,
        )
        for pipe in schedule.pipes
    ]
    yield Paragraph("p", say("report.sections-note", lang), "note")
    yield Mapped(table(columns, rows, lang), result)
    cited: dict[str, list[str]] = defaultdict(list)
    for pipe in schedule.pipes:
        if pipe.table_row:
            cited[pipe.table_row.text(lang)].append(pipe.name or pipe.id)
    rows = [Row((row, _ranges(names))) for row, names in sorted(cited.items())]
    yield table([Column("row"), Column("pipes")], rows, lang, "")


def _ranges(names: list[str]) -> str:
    """P4, P5, P6 as P4–P6."""
    spans: list[list[str]] = []
    for name in names:
        last = spans[-1][-1] if spans else ""
        if last[1:].isdecimal() and name == f"P{int(last[1:]) + 1}" and last[0] == "P":
            spans[-1][1:] = [name]
        else:
            spans.append([name])
    return ", ".join(map("–".join, spans))


def fixtures(result: Result) -> Iterator[Block]:
    rows = [
        Row(
            (
                fixture.id,
                fixture.own_kind or say(f"kind.{fixture.kind}", result.lang),
                fixture.name,
                result.network.where(fixture.position),
                ", ".join(node.id for node in fixture.connections.values()),
                *map(kpa, (fixture.static_pa, fixture.pressure_pa, fixture.required_pa)),
            ),
            "error" if fixture.is_short else "",
        )
        for fixture in result.schedule.fixtures
    ]
    pressures = [Column(key, ".1f") for key in ("static", "pressure", "required")]
    if rows:
        yield table([*map(Column, ("id", "kind", "name", "position", "nodes")), *pressures], rows, result.lang)


def devices(result: Result) -> Iterator[Block]:
    rows = [
        Row(
            (
                device.id,
                say(f"kind.{device.kind}", result.lang),
                result.network.where(device.position),
                device.flow_m3_s * 1000,
                device.calibre_m3_s and device.calibre_m3_s * 3600,
                *map(kpa, (device.loss_pa, device.pressure_pa, device.required_pa)),
            )
        )
        for device in result.schedule.devices
    ]
    figures = (("flow", ".3f"), ("calibre", "g"), ("loss", ".1f"), ("pressure", ".1f"), ("required", ".1f"))
    if rows:
        yield Paragraph("p", say("report.devices-note", result.lang), "note")
        yield table([*map(Column, ("id", "kind", "position")), *map(Column._make, figures)], rows, result.lang)


def fittings(result: Result) -> Iterator[Block]:
    lang, counts = result.lang, Counter(item[1:4] for item, _ in fittings_of(result, NodeContents(result)))
    rows = [
        Row((item_name(kind, lang), material_name(name, lang), size, n))
        for (kind, name, size), n in sorted(counts.items())
    ]
    if rows:
        yield table([*map(Column, ("kind", "material", "size")), Column("quantity", ".0f")], rows, lang)
