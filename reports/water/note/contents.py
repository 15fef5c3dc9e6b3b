"""The note's sections, in order."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from ....core.as_drawn.verify import Verification
from ....core.base.messages import say
from ....core.config.paper_sizes import PAPERS
from ....core.documents.sheets.compose import SceneryWithin, compose
from ....core.documents.sheets.page import Page
from ....core.water.result.result import Result
from ....core.water.result.summary import headline
from ...note.blocks import Block, Paragraph, Verdict
from ...note.html import html_page
from ...note.pages import paginate
from . import basis, hot_water, pressure
from . import schedules as network


def note_title(result: Result, checked: Verification | None = None) -> str:
    return say("report.check-title" if checked else "report.title", result.lang, name=result.network.name)


def html_report(result: Result, checked: Verification | None = None) -> str:
    return html_page(note_title(result, checked), _blocks(result, checked), result.lang)


def report_pages(result: Result, scenery: SceneryWithin | None, checked: Verification | None = None) -> list[Page]:
    """Paper cannot be clicked on, so it ends with plans that give each pipe's number."""
    paper = PAPERS["letter" if result.settings.unit_system == "imperial" else "a4"]
    pages = paginate(note_title(result, checked), _blocks(result, checked), paper, result.lang)
    if not result.network.has_geometry or not result.schedule.pipes:
        return pages
    keyed = replace(result.network.presentation, template="{id}", views=("plans",))
    return pages + compose(result, scenery, wanted=keyed).pages


def _blocks(result: Result, checked: Verification | None) -> Iterator[Block]:
    yield Verdict([*([checked.summary()] if checked else []), *headline(result)], result.ok)
    sections: dict[str, Callable[[Result], Iterator[Block]]] = {
        "findings": network.findings,
        "as-drawn": lambda _: network.as_drawn(checked),
        "settings": basis.settings,
        "working": basis.working,
        "fixture-summary": basis.fixture_summary,
        "budget": pressure.budgets,
        "critical-path": pressure.critical_paths,
        "sections": network.sections,
        "fixtures": network.fixtures,
        "devices": network.devices,
        "boosters": hot_water.boosters,
        "recirculation": hot_water.recirculation,
        "waits": hot_water.waits,
        "fittings": network.fittings,
        "sources": basis.sources,
    }
    for name, section in sections.items():
        if content := list(section(result)):
            yield from (Paragraph("h2", say(f"report.{name}", result.lang)), *content)
