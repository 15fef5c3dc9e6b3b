"""The water supply's part of the calculation note: its chapters in order."""

from collections.abc import Iterable

from ....core.as_drawn.verify import Verification
from ....core.documents.bill.fittings import joints_of
from ....core.documents.sheets.compose import SceneryWithin
from ....core.sizing.result import Result
from ...note import common_sections
from ...note.blocks import Block
from ...note.discipline_part import DisciplinePart
from . import basis, hot_water, pressure, schedules, verdicts
from .scope import NoteScope
from .section_table import section_table
from .summary import main_figures


def water_part(
    result: Result, scenery: SceneryWithin | None, checked: Verification | None, *, is_on_paper: bool
) -> DisciplinePart:
    """Return all that the note says of the water supply."""
    scope = NoteScope(result, is_on_paper=is_on_paper)
    chapters: dict[str, Iterable[Block]] = {
        "as-drawn": verdicts.as_drawn(scope, checked),
        "settings": basis.settings(result),
        "working": basis.working(result),
        "fixture-summary": schedules.fixture_summary(result),
        "budget": pressure.budgets(result),
        "critical-path": pressure.critical_paths(scope),
        "sections": section_table(scope, scenery),
        "fixtures": schedules.fixtures(scope),
        "devices": schedules.devices(scope),
        "boosters": pressure.boosters(result),
        "recirculation": hot_water.recirculation(scope),
        "waits": schedules.waits(scope),
        "fittings": common_sections.fittings(joints_of(scope.sized), scope.lang),
    }
    name = scope.sized.discipline_name
    return DisciplinePart(name, scope.names, main_figures(scope), chapters, basis.tables_used(result))
