"""The workbook's table of sections: the calculation of every pipe, in numbers."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache

from ...core.base.messages import Locale, Message, catalogue, number_text, say
from ...core.base.units import LITRES_PER_M3, MM_PER_M, PA_PER_KPA
from ...core.documents.bill.items import item_name
from ...core.documents.places.places import places_of
from ...core.sizing.result import Result
from ...core.water.records.elements import PipeRecord
from ..bill.figure_columns import FilledColumn, number_column, pipes_sheet
from ..file_types.xlsx import SheetColumn, WorkbookSheet

# A method's own working, by its key in `PipeRecord.method_values`, with its decimals. Only those it fills are shown.
_LOAD_DECIMALS = {
    "fixture_units": 2,
    "base_flow_l_s": 2,
    "weight_sum": 2,
    "hunter_number": 3,
    "simultaneity": 3,
    "flush_valves_running": 0,
    "coefficient_sum": 2,
}


def section_sheet(result: Result, cautions: Sequence[Message]) -> WorkbookSheet:
    """A sheet with one row for each sized pipe, under the bill's `cautions`."""
    lang = result.lang
    heading = [say("section-sheet.title", lang, name=result.network.name), result.profile.title]
    heading += [caution.text(lang) for caution in cautions]
    notes = [say("section-sheet.note", lang), *_legend(result)]
    return pipes_sheet(say("section-sheet.name", lang), heading, list(_columns(result)), notes, lang)


def _legend(result: Result) -> Iterator[str]:
    """One line that explains the marks of the fittings, if any pipe has some."""
    lang = result.lang
    if not result.schedule.pipes:
        return
    meanings = []
    for kind in sorted({kind for counts in result.schedule.fitting_counts.values() for kind in counts}):
        name = say(f"outlet.{kind}", lang) if f"outlet.{kind}" in catalogue() else item_name(kind, lang)
        meanings.append(f"{say(f'mark.{kind}', lang)} = {name}")
    if meanings:
        yield "; ".join(meanings)


def _columns(result: Result) -> Iterator[FilledColumn]:
    lang, schedule = result.lang, result.schedule
    pipes = schedule.pipes
    if not pipes:
        return
    places = places_of(result.sized)
    axis = places.levels.axis
    term = cache(lambda key: say(key, lang))  # thousands of pipes share a few words
    paths = [origin.critical_path for origin in schedule.origins if origin.critical_path]
    critical_ids = {step.id for path in paths for step in path.steps}

    def texts(key: str, width: int, text_of: Callable[[PipeRecord], str | None]) -> FilledColumn:
        return FilledColumn(SheetColumn(term(key), width), [text_of(pipe) or None for pipe in pipes])

    def numbers(key: str, decimals: int, value_of: Callable[[PipeRecord], float | None]) -> FilledColumn:
        return number_column(key, decimals, [value_of(pipe) for pipe in pipes], lang)

    def fittings(pipe: PipeRecord) -> str:
        counts = schedule.fitting_counts.get(pipe.id, {})
        return " ".join(_counted(term(f"mark.{kind}"), count, lang) for kind, count in counts.items())

    yield texts("column.id", 8, lambda pipe: pipe.id)
    yield texts("section-sheet.own-name", 16, lambda pipe: pipe.name)
    yield texts("column.nodes", 16, lambda pipe: pipe.start_node and f"{pipe.start_node}–{pipe.end_node}")
    yield texts("cutting-column.where", 40, lambda pipe: places.of_pipe(pipe.id).text)
    yield texts("column.system", 12, lambda pipe: term(f"system.{pipe.system}"))
    yield texts("column.size", 16, lambda pipe: pipe.size.label)
    yield numbers("column.count", 0, lambda pipe: pipe.fixture_count)
    for key, decimals in _LOAD_DECIMALS.items():
        loads = [pipe.method_values.get(key) for pipe in pipes]
        if any(loads):
            yield number_column(f"column.{key}", decimals, loads, lang)
    yield numbers("column.flow", 3, lambda pipe: pipe.flow_m3_s * LITRES_PER_M3)
    yield numbers("column.least-bore", 1, lambda pipe: pipe.least_bore_m * MM_PER_M)
    yield texts("column.rule", 22, lambda pipe: term(f"rule.{pipe.rule}"))
    yield numbers("column.bore", 1, lambda pipe: pipe.size.bore_m * MM_PER_M)
    yield numbers("column.velocity", 2, lambda pipe: pipe.velocity_m_s)
    yield numbers("column.length", 2, lambda pipe: pipe.length_m)
    yield texts("column.borne", 16, fittings)
    yield numbers("column.equivalent", 2, lambda pipe: pipe.equivalent_length_m)
    yield numbers("column.gradient", 3, lambda pipe: pipe.gradient_pa_m / PA_PER_KPA)
    yield numbers("column.loss", 2, lambda pipe: pipe.loss_pa / PA_PER_KPA)
    yield numbers("column.rise", 2, lambda pipe: pipe.path[-1][axis] - pipe.path[0][axis])
    yield numbers("column.end-pressure", 1, _end_pressure_kpa)
    yield texts("section-sheet.critical", 11, lambda pipe: term("section-sheet.yes") if pipe.id in critical_ids else "")
    yield from _circulation_columns(pipes, lang)
    yield texts("column.row", 60, lambda pipe: pipe.table_row.text(lang) if pipe.table_row else "")


def _circulation_columns(pipes: Sequence[PipeRecord], lang: Locale) -> Iterator[FilledColumn]:
    states = [pipe.circulation for pipe in pipes]
    flows = [state.flow_m3_s * LITRES_PER_M3 if state else None for state in states]
    yield number_column("section-sheet.circulation", 3, flows, lang)
    yield number_column("column.heat-loss", 1, [state.loss_w if state else None for state in states], lang)
    yield number_column("column.end-temperature", 1, [state.end_c if state else None for state in states], lang)


def _end_pressure_kpa(pipe: PipeRecord) -> float | None:
    return None if pipe.end_pressure_pa is None else pipe.end_pressure_pa / PA_PER_KPA


def _counted(mark: str, count: float, lang: Locale) -> str:
    return mark if count == 1 else f"{mark}×{number_text(count, '.2g', lang)}"
