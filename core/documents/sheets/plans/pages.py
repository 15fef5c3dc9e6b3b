"""The plans on paper. All those of one building have the same scale and place, to be laid over one another."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise

from ....base.geometry import Box, Point
from ....base.messages import Message, say
from ....base.units import MM_PER_M
from ....model.scenery import Scenery
from ...labels.obstacles import box_around, grown, is_within, overlap
from ...labels.pins import Pins
from ...labels.placement import seen_length
from ..commission import Commission, SceneryWithin
from ..frame import SheetContents, centred_in, drawing_area, new_sheet
from ..joint_texts import storeys_text
from ..packing import CAPTION_HEIGHTS, caption, packed
from ..page import Window, width_mm
from ..paper_choice import room_mm
from ..subjects import Subjects, roomy_scale
from ..views import ViewDrawer, Viewport, from_above
from .fitting import PlanExtent, PlanFitter
from .grounds import Grounds
from .shared_plans import LevelPlan, PlanSharer, plan_key
from .site import site_sheet
from .tile_contents import LevelCutter

# A plan shows the building this far round the pipes: the greater of a distance and a share of their extent.
_LEAST_REACH_M = 4.0
_REACH_SHARE = 0.3
_BRANCH_M = 3.0  # the labels of drains gather on branches no longer than this, and few are on the long drains
_LONGEST_FIXTURE_M = 2.0  # a bath is shorter
_USUAL_SCALE = 50
_MOST_SHORT_DRAINS = 4  # whose labels need leaders; one bathroom has more
_MOST_SHORT_RUNS = 30  # of water, on one plan; its labels are shorter, and a few leaders do no harm
_SHARED_KEY = "plans"  # of the sheets that hold several plans


def plan_sheets(job: Commission, grounds: Grounds, scenery: SceneryWithin | None) -> list[SheetContents]:
    """The plans of each building, after a site plan if any sized pipe is far from them."""
    sheets = [site_sheet(job, grounds, scenery)] if grounds.has_site_pipes else []
    for number in range(len(grounds.buildings)):
        sheets += _BuildingPlans(job, grounds, number, scenery).sheets()
    if grounds.has_strays and sheets:
        sheets[0].notes.append(Message("sheet.strays-note"))
    return sheets


class _BuildingPlans:
    def __init__(self, job: Commission, grounds: Grounds, number: int, scenery_within: SceneryWithin | None) -> None:
        self._job = job
        self._network = job.sized.network
        self._drawer = ViewDrawer(job.sized, job.text_mm)
        self._key_ending = f" building {number + 1}" if number else ""
        self._building = say("sheet.building", job.lang, number=number + 1) if len(grounds.buildings) > 1 else ""
        pipes = grounds.buildings[number]
        scenery, walls = _surroundings(pipes, scenery_within)
        self._extent = PlanExtent(pipes, walls, job.margin_mm)
        self._is_only_plan = len(job.levels.each) == 1 or self._network.view == "elevation"
        self._plans = self._storey_plans(scenery)
        shown = [plan.subjects for plan in self._plans]
        if grounds.has_site_pipes or self._building:
            shown = [subjects.only(lambda path: is_within(box_around(path), pipes)) for subjects in shown]
            self._plans = [plan for plan in self._plans if _comes_into(plan, self._extent.box(job.scales[0]))]
        self._fitter = PlanFitter(job, self._extent)
        roomy = roomy_scale(shown, from_above, job.text_mm, _BRANCH_M if job.sized.runs_by_gravity else math.inf)
        is_crowded = self._network.view == "plan" and _is_crowded(job, shown)
        self._paper, self._scale = self._fitter.fit(roomy, may_share=len(self._plans) > 1, is_crowded=is_crowded)
        for plan in self._plans:
            plan.name_fixtures(job, self._scale)

    def sheets(self) -> Iterator[SheetContents]:
        """Narrow plans share a sheet, unless they need tables or the user has worked on a sheet of their own."""
        count = self._fitter.plans_per_sheet(self._scale, self._paper) if len(self._plans) > 1 else 0
        batches: list[list[LevelPlan]] = []
        for plan in self._plans:
            last = batches[-1] if batches else []
            if last and len(last) < count and self._may_share(plan) and self._may_share(last[0]):
                last.append(plan)
            else:
                batches.append([plan])
        is_one_tile = len(self._extent.tiles(self._scale, self._paper)) == 1
        for number, batch in enumerate(batches, 1):
            is_alone = len(batch) == 1 and is_one_tile
            if count and not is_alone and not self._job.worked.has(self._key(batch[0])):
                yield self._sheet_of_rows(batch, f"{_SHARED_KEY}{self._key_ending}", number)
            else:
                yield from self._sheets_of_one(batch[0])

    def _may_share(self, plan: LevelPlan) -> bool:
        return not plan.tables and not self._job.worked.has(self._key(plan))

    def _key(self, plan: LevelPlan) -> str:
        return plan_key(self._job, plan.levels[0]) + self._key_ending

    def _storey_plans(self, scenery: Scenery) -> list[LevelPlan]:
        job = self._job
        if self._network.view == "elevation":
            return [LevelPlan([0], job.subjects.whole(), scenery)]
        if self._is_only_plan:
            return [LevelPlan([0], job.subjects.by_level()[0], scenery)]
        return PlanSharer(job, job.subjects.by_level(), self._scenery_by_level(scenery)).plans()

    def _scenery_by_level(self, scenery: Scenery) -> list[Scenery]:
        levels = self._job.levels

        def level_of(points: Sequence[Point]) -> int:
            first, last = points[0], points[-1]
            return levels.of(first if first[2] <= last[2] else last)

        by_level = [Scenery() for _ in levels.each]
        for line in scenery.lines:
            by_level[level_of(line)].lines.append(line)
        for text, corners, height_m in scenery.texts:
            by_level[level_of(corners)].texts.append((text, corners, height_m))
        for hatch in scenery.hatches:
            by_level[level_of(hatch.outlines[0])].hatches.append(hatch)
        # A roof that is not drawn is shown by the walls under it.
        if self._job.sized.runs_by_gravity and self._job.has_roof_level and not any(map(_is_long, by_level[-1].lines)):
            by_level[-1].lines += filter(_is_long, by_level[-2].lines)
        return by_level

    def _name(self, levels: Sequence[int], key: str = "sheet.plan-of") -> str:
        job, view = self._job, self._network.view
        if self._is_only_plan and (view == "elevation" or job.levels.are_inferred):
            key = f"sheet.{view}"
        name = job.sized.say(key, level=storeys_text(job.levels, levels, job.lang))
        return f"{self._building} - {name}" if self._building else name

    def _sheets_of_one(self, plan: LevelPlan) -> Iterator[SheetContents]:
        area = drawing_area(self._paper)
        tiles = self._extent.tiles(self._scale, self._paper)
        cutter = LevelCutter(plan.subjects, plan.scenery) if len(tiles) > 1 else None
        for number, (centre_m, size) in enumerate(tiles, 1):
            sheet = new_sheet(self._paper, self._key(plan), self._name(plan.levels), number, len(tiles))
            viewport = Viewport(from_above, centre_m, self._scale, centred_in(area, size))
            if self._is_only_plan and not self._network.storeys:
                sheet.page.window = Window(viewport.box, centre_m, MM_PER_M / self._scale)
            shown = cutter.within(viewport) if cutter else (plan.subjects, plan.scenery)
            # The plan may have shared a sheet when its labels were moved.
            shared_before = self._job.worked.pins_of_view(_SHARED_KEY + self._key_ending)
            pins = Pins([*self._job.worked.pins_of(sheet.page.key), *shared_before])
            if self._drawer.draw(sheet, viewport, area, *shown, pins):
                _add_what_is_shared(self._job, sheet, plan)
                yield sheet

    def _sheet_of_rows(self, plans: Sequence[LevelPlan], key: str, number: int) -> SheetContents:
        """Its plans lie one over another, the lowest at the bottom. A long one is cut into several rows."""
        job = self._job
        levels = sorted(level for plan in plans for level in plan.levels)
        name = self._name(levels, "sheet.plans-of" if len(plans) > 1 else "sheet.plan-of")
        sheet = new_sheet(self._paper, f"{key} ({number})", name)
        tiles = self._extent.tiles(self._scale, self._paper, overlap_mm=0)  # the schedule must count nothing twice
        row_size = (room_mm(self._paper)[0], self._fitter.row_height_mm(self._scale))
        (cells,) = packed([row_size] * (len(plans) * len(tiles)), drawing_area(self._paper), 0)
        free_cells = iter(cells.values())
        for plan in reversed(plans):
            cutter = LevelCutter(plan.subjects, plan.scenery) if len(tiles) > 1 else None
            for part, (centre_m, size) in enumerate(tiles, 1):
                cell = left, bottom, right, top = next(free_cells)
                room = (left, bottom, right, top - CAPTION_HEIGHTS * job.text_mm)
                viewport = Viewport(from_above, centre_m, self._scale, centred_in(room, size))
                shown = cutter.within(viewport) if cutter else (plan.subjects, plan.scenery)
                if self._drawer.draw(sheet, viewport, room, *shown, Pins(job.worked.pins_of_view(key))):
                    remark = say("sheet.part-of", job.lang, number=part, count=len(tiles)) if cutter else ""
                    sheet.page.marks += caption(
                        storeys_text(job.levels, plan.levels, job.lang), remark, cell, job.text_mm
                    )
            _add_what_is_shared(self._job, sheet, plan)
        return sheet


def _add_what_is_shared(job: Commission, sheet: SheetContents, plan: LevelPlan) -> None:
    if len(plan.levels) > 1:
        sheet.tables = plan.tables
        sheet.findings |= plan.findings
        sheet.notes.append(job.sized.worded("sheet.shared-note"))


def _is_long(line: Sequence[Point]) -> bool:
    left, bottom, right, top = box_around(line)
    return max(right - left, top - bottom) > _LONGEST_FIXTURE_M


def _is_crowded(job: Commission, plans: Sequence[Subjects]) -> bool:
    """Whether many runs are too short for their labels at the usual scale."""
    counts = [_count_short_runs(job, plan) for plan in plans]
    if job.sized.runs_by_gravity:
        return sum(counts) > _MOST_SHORT_DRAINS
    return max(counts, default=0) > _MOST_SHORT_RUNS


def _count_short_runs(job: Commission, plan: Subjects) -> int:
    count = 0
    for run in plan.runs:
        if not (run.onward or run.is_minor):
            length_m = sum(seen_length(stretch) for piece in run.pieces for stretch in pairwise(piece.path))
            count += width_mm(run.text, job.text_mm) > length_m * MM_PER_M / _USUAL_SCALE
    return count


def _comes_into(plan: LevelPlan, box: Box) -> bool:
    paths = chain((piece.path for run in plan.subjects.runs for piece in run.pieces), plan.subjects.unsized)
    return any(overlap(box_around(path), box) for path in paths)


def _surroundings(pipes: Box, scenery_within: SceneryWithin | None) -> tuple[Scenery, Box]:
    """The building round the pipes, and the box of all that the plans must show."""
    left, bottom, right, top = pipes
    near = grown(pipes, max(_LEAST_REACH_M, _REACH_SHARE * max(right - left, top - bottom)))
    scenery = scenery_within(near) if scenery_within else Scenery()
    hatched = (outline for hatch in scenery.hatches for outline in hatch.outlines)
    shapes = chain(scenery.lines, (corners for _, corners, _ in scenery.texts), hatched)
    # What only passes by, as a site's boundary or a drawing's own frame does, takes no room.
    boxes = [pipes, *(box for box in map(box_around, shapes) if is_within(box, near))]
    lefts, bottoms, rights, tops = zip(*boxes, strict=True)
    return scenery, (min(lefts), min(bottoms), max(rights), max(tops))
