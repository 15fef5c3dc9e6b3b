"""The note's sections on pressure: each origin's budget and critical path, booster pumps, and excess pressure."""

from collections.abc import Iterator
from functools import partial

from ....core.base.messages import Locale, Message, say
from ....core.base.units import LITRES_PER_M3, PA_PER_KPA, PA_PER_M_WATER
from ....core.config.views import HEIGHT_AXIS
from ....core.documents.sheets.page import Page
from ....core.sizing.result import Result
from ....core.water.records.elements import CriticalPath, DeviceRecord, PipeRecord
from ...note.blocks import (
    Block,
    CellValue,
    Column,
    Paragraph,
    Row,
    Selection,
    table,
    text_columns,
    without_empty_columns,
)
from ...note.chart import ChartSeries, chart
from ...note.pipe_rows import row_id
from .cells import kind_name, kpa, left_out_by_name
from .pump_chart import pump_chart
from .scope import NoteScope

_PATHS_SHARE = 3
_STEPS_SHARE = 3
_PUMPS_SHARE = 1.5
_STEP_COLUMNS = (
    *text_columns("id", "section-name", "whereabouts", "leads-to", "element"),
    Column("length", ".2f"),
    Column("equivalent", ".2f"),
    Column("flow", ".3f"),
    Column("loss", ".2f"),
    Column("end-pressure", ".1f"),
)


def budgets(result: Result) -> Iterator[Block]:
    """Yield a table of each origin's pressure budget, where the method works from one."""
    by_origin = {origin.id: origin.budget for origin in result.schedule.origins if origin.budget}
    if not by_origin:
        return
    columns = [Column("id")]
    for term in next(iter(by_origin.values())):  # every origin's budget has the same terms
        is_gradient = term.endswith("kpa_m")
        columns.append(Column(term, ".2f" if is_gradient else ".1f"))
    rows = [Row((origin_id, *budget.values())) for origin_id, budget in by_origin.items()]
    yield table(columns, rows, result.lang)


def critical_paths(scope: NoteScope) -> Iterator[Block]:
    """Yield, for each origin, the way to the tap with the least pressure to spare. The worst comes first."""
    paths = [(origin.id, origin.critical_path) for origin in scope.result.schedule.origins if origin.critical_path]
    paths.sort(key=lambda pair: pair[1].margin_pa)
    if paths:
        parts = [partial(_critical_path, scope, *pair) for pair in paths]
        yield Selection(parts, _PATHS_SHARE, left_out_by_name([origin_id for origin_id, _ in paths], scope.lang))


def _critical_path(scope: NoteScope, origin_id: str, path: CriticalPath) -> Iterator[Block]:
    """One path, as a sum, a chart and its steps."""
    lang, tap = scope.lang, path.fixture
    kind = ", ".join(filter(None, (kind_name(tap, lang), scope.names.place(tap.id))))
    yield Paragraph(say("report.path-to", lang, origin=origin_id, id=tap.id, kind=kind))
    yield _sum_of_pressures(path, lang)
    yield _pressure_chart(path, scope.result)
    yield without_empty_columns(table(_STEP_COLUMNS, _step_rows(scope, path), lang, share=_STEPS_SHARE))


def _sum_of_pressures(path: CriticalPath, lang: Locale) -> Block:
    terms_pa = {
        "budget-source": path.source_pa,
        "budget-height": -path.height_pa,
        "budget-pipes": -path.pipes_pa,
        "budget-devices": -path.devices_pa,
        "budget-left": path.fixture.pressure_pa,
        "budget-required": path.fixture.required_pa,
        "budget-margin": path.margin_pa,
    }
    columns = [Column(key, ".1f") for key in terms_pa]
    return table(columns, [Row([kpa(term_pa) for term_pa in terms_pa.values()])], lang)


def _step_rows(scope: NoteScope, path: CriticalPath) -> Iterator[Row]:
    """Pipes share the rows of the section table. Where room is short, the steps that lose most are kept."""
    shared: dict[str, list[PipeRecord]] = {}  # the steps of each row, by its first pipe or by its device
    devices = {}
    for step in path.steps:
        if isinstance(step, DeviceRecord):
            if scope.is_on_paper and not step.loss_pa:  # the table of devices has it
                continue
            devices[step.id] = step
            shared[step.id] = []
        elif step.ring:  # the path may run against its flow
            shared[step.id] = [step]
        else:
            shared.setdefault(scope.rows([step])[0][0].id, []).append(step)
    for first_id, pipes in shared.items():
        yield _pipes_row(scope, pipes) if pipes else _device_row(scope, devices[first_id])


def _device_row(scope: NoteScope, device: DeviceRecord) -> Row:
    naming = (device.id, "", scope.names.place(device.id), "", say(f"kind.{device.kind}", scope.lang))
    cells = (*naming, None, None, device.flow_m3_s * LITRES_PER_M3, kpa(device.loss_pa), None)
    return Row(cells, rank=-abs(device.loss_pa))


def _pipes_row(scope: NoteScope, pipes: list[PipeRecord]) -> Row:
    first, last = pipes[0], pipes[-1]
    loss_pa = sum(pipe.loss_pa for pipe in pipes)
    cells: tuple[CellValue, ...] = (
        row_id(pipes),
        first.name,
        scope.names.place(max(pipes, key=lambda pipe: pipe.length_m).id),
        scope.names.leads_to(last),
        first.size.label,
        sum(pipe.length_m for pipe in pipes),
        sum(pipe.equivalent_length_m for pipe in pipes),
        first.flow_m3_s * LITRES_PER_M3,
        kpa(loss_pa),
        kpa(last.end_pressure_pa),
    )
    return Row(cells, pipe_id=first.id, rank=-abs(loss_pa))


def _pressure_chart(path: CriticalPath, result: Result) -> Page:
    """Chart the pressure along the path: at peak flow, and as it would be if only height took from it."""
    height_axis = HEIGHT_AXIS[result.network.view]
    distance_m = 0.0
    flowing_kpa = lossless_kpa = path.source_pa / PA_PER_KPA
    flowing = [(distance_m, flowing_kpa)]
    lossless = [(distance_m, lossless_kpa)]
    for step in path.steps:
        height_pa = 0.0
        if isinstance(step, PipeRecord):
            rise_m = step.path[-1][height_axis] - step.path[0][height_axis]
            if step.loss_pa < 0:  # in a ring, the path may run against this pipe's flow
                rise_m = -rise_m
            height_pa = rise_m * result.profile.pa_per_m_height
            distance_m += step.length_m
        flowing_kpa -= (step.loss_pa + height_pa) / PA_PER_KPA
        lossless_kpa -= height_pa / PA_PER_KPA
        flowing.append((distance_m, flowing_kpa))
        lossless.append((distance_m, lossless_kpa))
    # The line must end at the tap's pressure. What is still missing is the height within a heater or a tank.
    missing_kpa = path.fixture.pressure_pa / PA_PER_KPA - flowing_kpa
    flowing.append((distance_m, flowing_kpa + missing_kpa))
    lossless.append((distance_m, lossless_kpa + missing_kpa))
    required_kpa = path.fixture.required_pa / PA_PER_KPA
    series = [
        ChartSeries(say("chart.flowing", result.lang), flowing),
        ChartSeries(say("chart.required", result.lang), [(0.0, required_kpa), (distance_m, required_kpa)]),
        ChartSeries(say("chart.lossless", result.lang), lossless),
    ]
    return chart(series, "column.distance", "column.pressure", result.lang)


def boosters(result: Result) -> Iterator[Block]:
    """Yield the duty of each booster pump, and a table of the levels whose static pressure is too high."""
    lang, schedule = result.lang, result.schedule
    if pumps := booster_pumps(result):
        parts = [partial(_booster, pump, lang) for pump in pumps]
        yield Selection(parts, _PUMPS_SHARE, left_out_by_name([pump.id for pump in pumps], lang))
    if schedule.overpressure:
        rows = [Row((level.level_m, level.fixtures, kpa(level.static_pa))) for level in schedule.overpressure]
        yield Paragraph(say("report.overpressure", lang, most=(result.profile.max_static_pa or 0) / PA_PER_KPA))
        yield table([Column("level", ".2f"), Column("fixtures", ".0f"), Column("static", ".1f")], rows, lang)


def booster_pumps(result: Result) -> list[DeviceRecord]:
    """Return the pumps on the supply. A circulator, which is on a return, has no pressure."""
    return [device for device in result.schedule.devices if device.kind == "pump" and device.pressure_pa is not None]


def booster_duty(pump: DeviceRecord) -> Message:
    """Return the sentence that gives a booster's flow and head."""
    flow_m3_s, head_pa = _operating_point(pump)
    return Message(
        "parallel.standby-pump" if pump.state == "standby" else "report.booster",
        id=pump.id,
        flow=flow_m3_s * LITRES_PER_M3,
        head=head_pa / PA_PER_M_WATER,
        kpa=kpa(pump.pressure_pa),
    )


def _operating_point(pump: DeviceRecord) -> tuple[float, float]:
    return pump.duty if pump.state == "standby" else (pump.flow_m3_s, -pump.loss_pa)


def _booster(pump: DeviceRecord, lang: Locale) -> Iterator[Block]:
    yield Paragraph(booster_duty(pump).text(lang))
    if pump.curve:
        yield pump_chart({"pump": pump.curve, "operating": [_operating_point(pump)]}, lang)
