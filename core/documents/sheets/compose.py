"""The set of sheets of a sized network: a plan for each level, an isometric view and a riser diagram."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from ...base.geometry import Box, Point
from ...base.messages import Message, say
from ...base.units import MM_PER_M
from ...config.paper_sizes import Paper
from ...config.presentation import Presentation
from ...model.moved_labels import Pin
from ...model.scenery import Scenery
from ...sized.sized_network import SizedNetwork
from ..labels.obstacles import box_around, grown, is_within
from ..labels.pins import Pins
from ..levels import Levels
from .frame import SheetContents, centred, drawing_area, new_page
from .page import XY, Page, Window, width_mm
from .paper_choice import MOST_TILES, fit_plans, largest_scale, papers_for, room_mm, tiles
from .riser.pages import RiserSheets
from .side_strip import Framer
from .subjects import Subjects, find_subjects
from .tile_contents import LevelCutter
from .views import ViewDrawer, Viewport, from_above, isometric

SceneryWithin = Callable[[Box], Scenery]  # it gives what the building has in that box of the plan, in metres

_MARGIN = 4  # round a view, in text heights
_FLAT_M = 0.01
_LEAST_SIDE_M = 1.0
# A plan shows the building this far round the pipes: the greater of a distance and a share of their extent.
_LEAST_REACH_M = 4.0
_REACH_SHARE = 0.3
_ROOMY_SHARE = 0.6  # labels fit with ease while they take no more than this share of the length of the pipes


class SheetSet(NamedTuple):
    """The finished sheets, and what the user should be told of them, such as labels that found no room."""

    pages: list[Page]
    notices: list[Message]


def compose(
    sized: SizedNetwork,
    scenery: SceneryWithin | None = None,
    pins: Mapping[str, Sequence[Pin]] | None = None,
    wanted: Presentation | None = None,
) -> SheetSet:
    """The sheets of a sized network, all on the same paper.

    `scenery` gives the building behind the pipes, and `pins` the labels that the user has moved, by the key of their
    page. `wanted` takes the place of the network's own presentation.
    """
    return _Composer(sized, wanted or sized.presentation, pins or {}).sheets(scenery)


class _PlanLayout(NamedTuple):
    """All plans have the same scale and place, so that they can be laid over one another."""

    paper: Paper
    scale: int
    viewports: list[Viewport]  # one for each tile


class _Composer:
    def __init__(self, sized: SizedNetwork, wanted: Presentation, pins: Mapping[str, Sequence[Pin]]) -> None:
        self._sized = sized
        self._network = sized.network
        self._lang = sized.locale
        self._wanted = wanted
        self._pins = pins
        self._unit_system = sized.settings.unit_system or "metric"
        self._margin_mm = _MARGIN * wanted.text_mm
        self._levels = Levels(sized)
        self._papers = papers_for(wanted, self._unit_system)  # those still open to choice; the first is taken

    def sheets(self, scenery: SceneryWithin | None) -> SheetSet:
        riser = None
        if "riser" in self._wanted.views and self._sized.pipes:
            riser = RiserSheets(self._sized, self._levels, self._wanted)
            self._make_room_for(riser)
        sheets = self._views_to_scale(scenery)
        notices = []
        if riser:
            self._papers = [riser.fit(self._papers)]
            riser_sheets = list(riser.sheets(self._papers[0], self._pins))
            sheets += riser_sheets
            if not riser_sheets:
                notices.append(Message("sheet.riser-too-large", limit=MOST_TILES))
        paper = self._papers[0]
        if not sheets:
            sheets = [SheetContents(new_page(paper, "empty", say("sheet.empty", self._lang)), scale=None)]
        for sheet in sheets:
            # A note that has values is about this very sheet; the others only explain how to read its kind.
            notices += [Message("sheet.notice", name=sheet.page.name, text=note) for note in sheet.notes if note.values]
            if sheet.page.key != "isometric":
                sheet.notes += self._levels.notes()
        framer = Framer(self._sized, paper)
        return SheetSet([framer.framed(sheet, number, len(sheets)) for number, sheet in enumerate(sheets, 1)], notices)

    def _make_room_for(self, riser: RiserSheets) -> None:
        """The plans move to a larger paper if that holds the whole riser diagram, but never to the largest."""
        for place, paper in enumerate(self._papers[:-1]):
            if riser.count_on(paper) == 1:
                self._papers = self._papers[place:]
                return

    def _views_to_scale(self, scenery: SceneryWithin | None) -> list[SheetContents]:
        network, views = self._network, self._wanted.views
        if not (network.pipes and network.has_geometry):
            return []
        by_level, whole = find_subjects(self._sized, self._levels, self._wanted.template)
        sheets: list[SheetContents] = []
        if "plans" in views:
            sheets += self._plans([whole] if network.view == "elevation" else by_level, scenery)
        heights_m = [z for _, _, z in network.nodes]
        is_flat = max(heights_m) - min(heights_m) < _FLAT_M
        # A flat network gains nothing from an isometric view, unless that is the only view asked for.
        if "isometric" in views and network.view == "plan" and (not is_flat or len(views) == 1):
            sheets += self._isometric(whole)
        return sheets

    def _plans(self, by_level: list[Subjects], scenery_within: SceneryWithin | None) -> Iterator[SheetContents]:
        scenery, extent = self._surroundings(scenery_within)
        paper, scale, viewports = self._plan_layout(extent, by_level)
        self._papers = [paper]
        drawer = ViewDrawer(self._sized, self._wanted.text_mm, drawing_area(paper))
        is_only_plan = len(by_level) == 1
        sceneries = [scenery] if is_only_plan else self._scenery_by_level(scenery)
        for level, subjects, behind in zip(self._levels.each, by_level, sceneries, strict=False):
            name = say(self._plan_name_key(is_only_plan), self._lang, level=level.name)
            cutter = LevelCutter(subjects, behind) if len(viewports) > 1 else None
            for tile, viewport in enumerate(viewports, 1):
                page = new_page(paper, f"plan {level.floor_m:.2f}", name, tile, len(viewports))
                if is_only_plan and not self._network.storeys:
                    page.window = Window(viewport.box, viewport.centre_m, MM_PER_M / scale)
                shown = cutter.within(viewport) if cutter else (subjects, behind)
                sheet = drawer.draw(page, viewport, *shown, self._pins_of(page))
                if sheet:
                    yield sheet

    def _plan_name_key(self, is_only_plan: bool) -> str:
        view = self._network.view
        names_its_level = not is_only_plan or (view == "plan" and not self._levels.are_inferred)
        return "sheet.plan-of" if names_its_level else f"sheet.{view}"

    def _surroundings(self, scenery_within: SceneryWithin | None) -> tuple[Scenery, Box]:
        """The building round the pipes, and the extent that the plans must show."""
        network = self._network
        pipes_box = box_around([*network.nodes, *(point for pipe in network.pipes for point in pipe.via)])
        near = grown(pipes_box, max(_LEAST_REACH_M, _REACH_SHARE * max(_size(pipes_box))))
        scenery = scenery_within(near) if scenery_within else Scenery()
        shapes = chain(scenery.lines, (corners for _, corners, _ in scenery.texts))
        # What only passes by, as a site's boundary or a drawing's own frame does, takes no room.
        boxes = [pipes_box, *(box for box in map(box_around, shapes) if is_within(box, near))]
        lefts, bottoms, rights, tops = zip(*boxes, strict=True)
        return scenery, (min(lefts), min(bottoms), max(rights), max(tops))

    def _plan_layout(self, extent: Box, by_level: list[Subjects]) -> _PlanLayout:
        margin_mm = self._margin_mm
        paper, scale = fit_plans(
            _size(extent), self._roomy_scale(by_level), self._papers, self._wanted.scale, self._unit_system, margin_mm
        )
        mm_per_m = MM_PER_M / scale
        width, height = (side * mm_per_m for side in _size(extent))
        x, y = _middle(extent)
        viewports = []
        for tile in tiles((width, height), room_mm(paper, margin_mm)):
            left, bottom, right, top = tile
            tile_x, tile_y = _middle(tile)
            centre_m = (x + (tile_x - width / 2) / mm_per_m, y + (tile_y - height / 2) / mm_per_m)
            box = centred(paper, right - left + margin_mm, top - bottom + margin_mm)
            viewports.append(Viewport(from_above, centre_m, scale, box))
        return _PlanLayout(paper, scale, viewports)

    def _roomy_scale(self, by_level: list[Subjects]) -> float:
        """The scale at which the labels would just fit with ease along the pipes."""
        runs = [run for subjects in by_level for run in subjects.runs]
        points = [point for subjects in by_level for point in subjects.points]
        texts = chain((run.text for run in runs), (point.text for point in points))
        texts_mm = sum(width_mm(text, self._wanted.text_mm) for text in texts)
        paths = (piece.path for run in runs for piece in run.pieces)
        pipes_m = sum(math.dist(from_above(path[0]), from_above(path[-1])) for path in paths)
        return _ROOMY_SHARE * MM_PER_M * pipes_m / (texts_mm or 1)

    def _scenery_by_level(self, scenery: Scenery) -> list[Scenery]:
        def level_of(points: Sequence[Point]) -> int:
            lower_end = min(points[0], points[-1], key=lambda point: point[2])
            return self._levels.of(lower_end)

        by_level = [Scenery() for _ in self._levels.each]
        for line in scenery.lines:
            by_level[level_of(line)].lines.append(line)
        for text, corners, height_m in scenery.texts:
            by_level[level_of(corners)].texts.append((text, corners, height_m))
        return by_level

    def _isometric(self, whole: Subjects) -> Iterator[SheetContents]:
        paper = self._papers[0]
        area = drawing_area(paper)
        extent = box_around([isometric(position) for position in whole.positions()])
        scale = largest_scale(_size(extent), paper, self._unit_system, self._margin_mm)
        page = new_page(paper, "isometric", say("sheet.isometric", self._lang))
        drawer = ViewDrawer(self._sized, self._wanted.text_mm, area)
        viewport = Viewport(isometric, _middle(extent), scale, area)
        sheet = drawer.draw(page, viewport, whole, Scenery(), self._pins_of(page))
        if sheet:
            sheet.notes.append(Message("sheet.isometric-note"))
            yield sheet

    def _pins_of(self, page: Page) -> Pins:
        return Pins(self._pins.get(page.key, ()))


def _size(box: Box) -> XY:
    left, bottom, right, top = box
    return (max(right - left, _LEAST_SIDE_M), max(top - bottom, _LEAST_SIDE_M))


def _middle(box: Box) -> XY:
    left, bottom, right, top = box
    return ((left + right) / 2, (bottom + top) / 2)
