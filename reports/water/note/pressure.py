"""The note's pressure budgets, and each critical path with its profile."""

from collections.abc import Iterator

from ....core.base.messages import Message, say
from ....core.config.views import HEIGHT_AXIS
from ....core.documents.sheets.page import Page
from ....core.water.records.elements import CriticalPath, PipeRecord
from ....core.water.result.result import Result
from ...note.blocks import Block, Column, Paragraph, Row, kpa, table
from ...note.chart import Series, chart


def budgets(result: Result) -> Iterator[Block]:
    budgets = {origin.id: origin.budget for origin in result.schedule.origins if origin.budget}
    if budgets:
        columns = [Column(key, ".2f" if key.endswith("kpa_m") else ".1f") for key in next(iter(budgets.values()))]
        yield table([Column("id"), *columns], [Row((name, *b.values())) for name, b in budgets.items()], result.lang)


def critical_paths(result: Result) -> Iterator[Block]:
    for origin in result.schedule.origins:
        if origin.critical_path is not None:
            yield from _critical_path(origin.id, origin.critical_path, result)


def _critical_path(origin: str, path: CriticalPath, result: Result) -> Iterator[Block]:
    tap, lang = path.fixture, result.lang
    yield Paragraph("p", say("report.path-to", lang, origin=origin, id=tap.id, kind=Message(f"kind.{tap.kind}")))
    budget = {
        "source": path.source_pa,
        "height": -path.height_pa,
        "pipes": -path.pipes_pa,
        "devices": -path.devices_pa,
        "left": tap.pressure_pa,
        "required": tap.required_pa,
        "margin": path.margin_pa,
    }
    yield table([Column(f"budget-{key}", ".1f") for key in budget], [Row([kpa(pa) for pa in budget.values()])], lang)
    yield _profile(path, result)
    rows = [
        Row(
            (
                step.id,
                step.size.label,
                step.length_m,
                step.equivalent_length_m,
                step.flow_m3_s * 1000,
                kpa(step.loss_pa),
                kpa(step.end_pressure_pa),
            ),
            pipe=step.id,
        )
        if isinstance(step, PipeRecord)
        else Row(
            (
                step.id,
                say(f"kind.{step.kind}", lang),
                None,
                None,
                step.flow_m3_s * 1000,
                kpa(step.loss_pa),
                None,
            )
        )
        for step in path.steps
    ]
    figures = (
        ("length", ".2f"),
        ("equivalent", ".2f"),
        ("flow", ".3f"),
        ("loss", ".2f"),
        ("end-pressure", ".1f"),
    )
    yield table([Column("id"), Column("element"), *map(Column._make, figures)], rows, lang)


def _profile(path: CriticalPath, result: Result) -> Page:
    """From the source, by the same terms as the table, so it ends at the tap's pressure."""
    axis, lang = HEIGHT_AXIS[result.network.view], result.lang
    flowing, lossless = [(0.0, path.source_pa / 1000)], [(0.0, path.source_pa / 1000)]
    for step in path.steps:
        length_m = height_pa = 0.0
        if isinstance(step, PipeRecord):
            rise_m = (step.path[-1][axis] - step.path[0][axis]) * (-1 if step.loss_pa < 0 else 1)
            length_m, height_pa = step.length_m, rise_m * result.profile.pa_per_m_height
        for points, lost_pa in ((flowing, step.loss_pa + height_pa), (lossless, height_pa)):
            points.append((points[-1][0] + length_m, points[-1][1] - lost_pa / 1000))
    # What is left is the height within a heater or a tank.
    end_m, rest = flowing[-1][0], path.fixture.pressure_pa / 1000 - flowing[-1][1]
    for points in (flowing, lossless):
        points.append((end_m, points[-1][1] + rest))
    required = [(0.0, path.fixture.required_pa / 1000), (end_m, path.fixture.required_pa / 1000)]
    series = {"flowing": flowing, "required": required, "lossless": lossless}
    return chart(
        [Series(say(f"chart.{name}", lang), points) for name, points in series.items()],
        "column.distance",
        "column.pressure",
        lang,
    )
