"""The set of sheets of a result: a plan for each level, an isometric view and a riser diagram."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from ...base.geometry import Box, Point
from ...base.messages import Message, say
from ...config.presentation import Presentation
from ...model.moved_labels import Pin
from ...model.scenery import Scenery
from ...sized.node_contents import NodeContents
from ...water.result.result import Result
from ..labels.obstacles import box_around
from ..labels.pins import Pins
from ..levels import Levels
from .frame import Framer, SheetContents, centred, drawing_area, new_page
from .page import XY, Page, Window, holds, width_mm
from .paper_choice import MOST_TILES, fit_plans, largest_scale, papers_for, room_mm, tiles
from .riser_sheets import RiserSheets
from .subjects import Subjects, find_subjects
from .tile_contents import LevelCutter
from .views import Sight, Viewer, from_above, isometric

SceneryWithin = Callable[[Box], Scenery]


class SheetSet(NamedTuple):
    pages: list[Page]
    notices: list[Message]


def compose(
    result: Result,
    scenery: SceneryWithin | None = None,
    pins: Mapping[str, Sequence[Pin]] | None = None,
    wanted: Presentation | None = None,
) -> SheetSet:
    """`pins` are by the key of their page."""
    return _Composer(result, wanted or result.network.presentation, pins or {}).sheets(scenery)


def _size(box: Box) -> XY:
    return (max(box[2] - box[0], 1.0), max(box[3] - box[1], 1.0))


def _middle(box: Box) -> XY:
    return ((box[0] + box[2]) / 2, (box[1] + box[3]) / 2)


class _Composer:
    def __init__(self, result: Result, wanted: Presentation, pins: Mapping[str, Sequence[Pin]]) -> None:
        self._result, self._wanted, self._pins, self._lang = result, wanted, pins, result.lang
        self._system, self._margin = result.settings.unit_system or "metric", 4 * wanted.text_mm
        self._levels, self._joints = Levels(result), NodeContents(result)
        self._papers, self._notices = papers_for(wanted, self._system), list[Message]()

    def sheets(self, scenery: SceneryWithin | None) -> SheetSet:
        network, views, found = self._result.network, self._wanted.views, list[SheetContents]()
        riser = (
            RiserSheets(self._result, self._levels, self._joints, self._wanted)
            if "riser" in views and self._joints.links
            else None
        )
        if riser:  # all sheets have one size, so the plans make way for it, up to a point
            fitting = next((n for n, paper in enumerate(self._papers[:-1]) if riser.count_on(paper) == 1), 0)
            self._papers = self._papers[fitting:]
        if network.pipes and network.has_geometry:
            by_level, whole = find_subjects(self._result, self._levels, self._joints, self._wanted.template)
            is_flat = max(node[2] for node in network.nodes) - min(node[2] for node in network.nodes) < 0.01
            if "plans" in views:
                found += self._plans([whole] if network.view == "elevation" else by_level, scenery)
            if "isometric" in views and network.view == "plan" and not (is_flat and len(views) > 1):
                found += self._isometric(whole)
        if riser:
            self._papers = [riser.fit(self._papers)]
            found += (drawn := list(riser.sheets(self._papers[0], self._pins)))
            self._notices += [Message("sheet.riser-too-large", limit=MOST_TILES)] * (not drawn)
        found = found or [SheetContents(new_page(self._papers[0], "empty", say("sheet.empty", self._lang)), None, {})]
        inferred = [Message("level.inferred")] * (self._levels.are_inferred and len(self._levels.each) > 1)
        framer = Framer(self._result, self._papers[0])
        for contents in found:
            self._notices += [
                Message("sheet.notice", name=contents.page.name, text=n) for n in contents.notes if n.values
            ]
            contents.notes += inferred * (contents.page.key != "isometric")
        return SheetSet(
            [framer.framed(each, number, len(found)) for number, each in enumerate(found, 1)], self._notices
        )

    def _plans(self, by_level: list[Subjects], within: SceneryWithin | None) -> Iterator[SheetContents]:
        """All have the same scale and place, so that they can be laid over one another."""
        network, levels, wanted = self._result.network, self._levels, self._wanted
        own = box_around([*network.nodes, *(point for pipe in network.pipes for point in pipe.via)])
        reach = max(4.0, 0.3 * max(_size(own)))
        near = (own[0] - reach, own[1] - reach, own[2] + reach, own[3] + reach)
        scenery = within(near) if within else Scenery()
        around = [box_around(shape) for shape in chain(scenery.lines, (corners for _, corners, _ in scenery.texts))]
        # What only passes by, as a site's boundary or a drawing's own frame does, takes no room.
        around = [box for box in around if holds(near, box[:2]) and holds(near, box[2:])]
        extent = box_around([corner for box in (own, *around) for corner in (box[:2], box[2:])])
        chosen = (self._roomy_scale(by_level), self._papers, wanted, self._system, self._margin)
        paper, scale = fit_plans(_size(extent), *chosen)
        self._papers, factor = [paper], 1000 / scale
        width, height = (side * factor for side in _size(extent))
        viewer, parts = (
            Viewer(self._lang, wanted.text_mm, drawing_area(paper)),
            list(tiles((width, height), room_mm(paper, self._margin))),
        )
        for number, (subjects, seen) in enumerate(zip(by_level, self._by_level(scenery, len(by_level)), strict=True)):
            is_named = len(by_level) > 1 or (network.view == "plan" and not levels.are_inferred)
            name = say(
                "sheet.plan-of" if is_named else f"sheet.{network.view}", self._lang, level=levels.each[number].name
            )
            cutter = LevelCutter(subjects, seen) if len(parts) > 1 else None
            for tile, part in enumerate(parts, 1):
                (x, y), (middle_x, middle_y) = _middle(extent), _middle(part)
                centre = (x + (middle_x - width / 2) / factor, y + (middle_y - height / 2) / factor)
                box = centred(paper, *(side + self._margin for side in (part[2] - part[0], part[3] - part[1])))
                page = new_page(paper, f"plan {levels.each[number].floor_m:.2f}", name, tile, len(parts))
                page.window = Window(box, centre, factor) if len(by_level) == 1 and not network.storeys else None
                sight, pins = Sight(from_above, centre, scale, box), Pins(self._pins.get(page.key, ()))
                shown = cutter.in_sight(sight) if cutter else (subjects, seen)
                yield from filter(None, [viewer.draw(page, sight, *shown, pins)])

    def _roomy_scale(self, by_level: list[Subjects]) -> float:
        runs = [run for subjects in by_level for run in subjects.runs]
        texts = chain((run.text for run in runs), (spot.text for subjects in by_level for spot in subjects.spots))
        length_m = sum(math.dist(piece.path[0][:2], piece.path[-1][:2]) for run in runs for piece in run.pieces)
        return 600 * length_m / (sum(width_mm(text, self._wanted.text_mm) for text in texts) or 1)

    def _by_level(self, scenery: Scenery, count: int) -> list[Scenery]:
        def level(points: Sequence[Point]) -> int:
            return self._levels.of(min(points[0], points[-1], key=lambda point: point[2])) if count > 1 else 0

        parts = [Scenery() for _ in range(count)]
        for line in scenery.lines:
            parts[level(line)].lines.append(line)
        for text in scenery.texts:
            parts[level(text[1])].texts.append(text)
        return parts

    def _isometric(self, whole: Subjects) -> Iterator[SheetContents]:
        extent, paper = box_around([isometric(point) for point in whole.points()]), self._papers[0]
        scale = largest_scale(_size(extent), paper, self._system, self._margin)
        page, area = new_page(paper, "isometric", say("sheet.isometric", self._lang)), drawing_area(paper)
        viewer, pins = Viewer(self._lang, self._wanted.text_mm, area), Pins(self._pins.get(page.key, ()))
        if contents := viewer.draw(page, Sight(isometric, _middle(extent), scale, area), whole, Scenery(), pins):
            contents.notes.append(Message("sheet.isometric-note"))
            yield contents
