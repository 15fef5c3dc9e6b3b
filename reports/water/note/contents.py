"""The calculation note of a water network: its sections in order, as HTML or as pages."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ....core.as_drawn.verify import Verification
from ....core.base.messages import say
from ....core.config.paper_sizes import PAPERS
from ....core.documents.sheets.compose import SceneryWithin, compose
from ....core.documents.sheets.page import Page
from ....core.water.result.result import Result
from ...note import common_sections
from ...note.blocks import Block, Heading, VerdictBox
from ...note.html import html_page
from ...note.pages import paginate
from . import basis, hot_water, pressure, schedules, verdicts


def note_title(result: Result, checked: Verification | None = None) -> str:
    """Return the note's title. `checked` is given where the sizes written on a drawing were checked."""
    return say("report.check-title" if checked else "report.title", result.lang, name=result.network.name)


def html_report(result: Result, checked: Verification | None = None) -> str:
    """Return the note as the text of one HTML file."""
    return html_page(note_title(result, checked), _blocks(result, checked), result.lang)


def report_pages(result: Result, scenery: SceneryWithin | None, checked: Verification | None = None) -> list[Page]:
    """Return the note as pages. Paper cannot be clicked on, so it ends with plans that give each pipe's number."""
    paper = PAPERS["letter" if result.settings.unit_system == "imperial" else "a4"]
    pages = paginate(note_title(result, checked), _blocks(result, checked), paper, result.lang)
    if not result.network.has_geometry or not result.schedule.pipes:
        return pages
    numbered_plans = replace(result.network.presentation, template="{id}", views=("plans",))
    return pages + compose(result.sized, scenery, wanted=numbered_plans).pages


def _sections(result: Result, checked: Verification | None) -> dict[str, Iterable[Block]]:
    """Return the blocks of each section, in order. A section's heading is the message `report.<key>`."""
    return {
        "findings": common_sections.findings(result.sized),
        "as-drawn": verdicts.as_drawn(checked),
        "settings": basis.settings(result),
        "working": basis.working(result),
        "fixture-summary": schedules.fixture_summary(result),
        "budget": pressure.budgets(result),
        "critical-path": pressure.critical_paths(result),
        "sections": schedules.pipes(result),
        "fixtures": schedules.fixtures(result),
        "devices": schedules.devices(result),
        "boosters": pressure.boosters(result),
        "recirculation": hot_water.recirculation(result.schedule, result.lang),
        "waits": hot_water.waits(result.schedule, result.lang),
        "fittings": common_sections.fittings(result.sized),
        "sources": basis.sources(result),
    }


def _blocks(result: Result, checked: Verification | None) -> Iterator[Block]:
    """A section that has nothing to say is left out, heading and all."""
    verdict = result.sized.headline
    if checked:
        verdict = [checked.summary(), *verdict]
    yield VerdictBox(verdict, result.ok)
    for key, section in _sections(result, checked).items():
        blocks = list(section)
        if blocks:
            yield Heading(say(f"report.{key}", result.lang), level=2)
            yield from blocks
