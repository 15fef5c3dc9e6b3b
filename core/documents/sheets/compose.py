"""The set of sheets of a building: the plans, the isometric views and the diagram of each discipline."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...base.messages import Message, say
from ...base.progress import step
from ...config.presentation import Presentation
from ...model.moved_labels import Pin
from ...sized.sized_network import SizedNetwork
from ..disciplines import Discipline, disciplines_of
from .commission import Commission, SceneryWithin
from .frame import SheetContents, new_sheet
from .isometric.pages import isometric_sheets
from .page import Page
from .paper_choice import MOST_TILES
from .plans.grounds import find_grounds
from .plans.pages import plan_sheets
from .riser.pages import riser_sheets
from .side_strip import Framer

__all__ = ["SceneryWithin", "SheetSet", "compose"]

_DRAINS_KEY = "drains "  # it starts the key of each sheet of the drains, which drawings store


class SheetSet(NamedTuple):
    """The finished sheets, and what the user should be told of them, such as labels that found no room."""

    pages: list[Page]
    notices: list[Message]


@step("sheets")
def compose(
    sized: SizedNetwork,
    scenery: SceneryWithin | None = None,
    pins: Mapping[str, Sequence[Pin]] | None = None,
    wanted: Presentation | None = None,
    *,
    drains: SizedNetwork | None = None,
) -> SheetSet:
    """The sheets of a sized network. Unless a paper is stated, each kind of view takes the one that it fills.

    `scenery` gives the building behind the pipes. `pins` has the key of each page on which the user has worked, with
    any labels that were moved there. `wanted` takes the place of the network's own presentation.
    The sheets of `drains` follow those of `sized`, which may then have no pipes, and are numbered on from them.
    """
    disciplines = disciplines_of(sized, drains)
    sets: list[tuple[Discipline, list[SheetContents]]] = []
    notices: list[Message] = []
    for discipline in disciplines:
        key_start = _DRAINS_KEY if discipline.sized.runs_by_gravity else ""
        own_pins = {
            key.removeprefix(key_start): on_page
            for key, on_page in (pins or {}).items()
            if key.startswith(_DRAINS_KEY) == bool(key_start)
        }
        sheets, own_notices = _sheets_of(Commission(discipline, wanted or sized.presentation, own_pins), scenery)
        for sheet in sheets:
            sheet.page.key = key_start + sheet.page.key
        sets.append((discipline, sheets))
        notices += own_notices
    count = sum(len(sheets) for _, sheets in sets)
    pages: list[Page] = []
    for discipline, sheets in sets:
        marked = {number for sheet in sheets for number in sheet.findings}
        others = [other for other in disciplines if other is not discipline]
        framers = {paper: Framer(discipline, others, paper, marked) for paper in {sheet.paper for sheet in sheets}}
        for sheet in sheets:
            pages.append(framers[sheet.paper].framed(sheet, len(pages) + 1, count))
    return SheetSet(pages, notices)


def _sheets_of(job: Commission, scenery: SceneryWithin | None) -> tuple[list[SheetContents], list[Message]]:
    """The sheets of one discipline with no frames yet, and what the user should be told of them."""
    sized = job.sized
    network, views = sized.network, job.wanted.views
    sheets: list[SheetContents] = []
    notices = []
    if network.pipes and network.has_geometry:
        grounds = find_grounds(sized, job.places)
        if "plans" in views:
            sheets += plan_sheets(job, grounds, scenery)
            for plan in sheets:
                plan.notes += sized.plan_notes
        if "isometric" in views and network.view == "plan":
            sheets += isometric_sheets(job, grounds)
    if "riser" in views and sized.pipes:
        diagram = riser_sheets(job)
        sheets += diagram
        if not diagram:
            notices.append(sized.worded("sheet.riser-too-large", limit=MOST_TILES))
    if not sheets:
        sheets = [new_sheet(job.papers[0], "empty", say("sheet.empty", job.lang))]
    for sheet in sheets:
        # A note that has values is about this very sheet; the others only explain how to read its kind.
        notices += [Message("sheet.notice", name=sheet.page.name, text=note) for note in sheet.notes if note.values]
        if sheet.has_bare_stubs:
            sheet.notes.append(Message("sheet.stubs-note"))
        if not sheet.page.key.startswith("isometric"):
            sheet.notes += job.levels.notes()
    return sheets, notices
