"""The riser diagram on paper. Its drawings are spread out to fill their sheet, and no sheet's edge cuts one."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ....base.geometry import Box
from ....base.messages import say
from ....catalogue.systems import ALL_SYSTEMS
from ....config.paper_sizes import Paper
from ...labels.pins import Pins
from ...labels.placement import LabelPlacer
from ..commission import Commission
from ..frame import PipeLengths, SheetContents, add_length, drawing_area, new_sheet
from ..packing import CAPTION_HEIGHTS, Cells, caption, caption_width_mm, on_paper, packed
from ..page import LEFT, XY, Mark, Stroke, Words, width_mm
from ..paper_choice import MOST_TILES, fits, handy, room_mm
from ..view_labels import SheetLabel, label_marks
from .bands import Bands, is_upper_band
from .canvas import Canvas, Spread
from .layout import lay_out
from .legs import every_leg
from .shortening import BranchMover, draw_like_risers_once
from .tree import RISER_KEY, LegTrees, TreeBuilder

_LONGEST_LEVEL_NAME = 30
_GAP = 3  # between two drawings, in text heights
_MOST_WIDENING = 1.8
_MOST_HEIGHTENING = 3.0
_MOST_UNIT_HEIGHTENING = 1.4  # a unit has no storeys, so only its stubs would grow
_LEAST_FILL = 0.18  # the share of a sheet under which a long or a tall diagram is better folded onto a smaller paper
_EASY_FILL = 0.5
_MOST_FOLDS = 3
_MOST_SHEETS_RETRIED = 3  # a larger diagram would not come near one sheet
_SHRINK_RATHER_THAN_CUT = 0.85
_CUTTING_ROUNDS = 4
_NARROWER_EACH_ROUND = 0.7


class _Drawing(NamedTuple):
    """Some levels of some trees, laid out."""

    trees: LegTrees
    canvas: Canvas
    levels: range
    names_mm: float  # at the left, for the names of the levels; 0 where they are not shown
    caption_mm: float
    size: XY


class _Arrangement(NamedTuple):
    """The drawings of a diagram, and the paper of each sheet with their places on it."""

    drawings: list[_Drawing]
    cells: list[tuple[Paper, Cells]]


def riser_sheets(job: Commission) -> list[SheetContents]:
    """The sheets of the diagram, or none if it would take too many."""
    return _RiserSheets(job).sheets()


class _RiserSheets:
    def __init__(self, job: Commission) -> None:
        self._job = job
        self._height = job.text_mm
        self._mover = BranchMover(job)
        self._bands = Bands(job.levels, are_of_drains=job.sized.runs_by_gravity)
        self._names = [job.levels.title(level)[:_LONGEST_LEVEL_NAME] for level in range(len(job.levels.each))]
        if job.sized.open_ends:
            self._names.append("" if job.has_roof_level else say("sheet.roof", job.lang))

    def sheets(self) -> list[SheetContents]:
        """A diagram that takes a few sheets is tried with every unit apart, and then on the largest paper."""
        job = self._job
        best = self._arranged(handy(job.papers), draws_units_apart=False)
        if 1 < len(best.cells) <= _MOST_SHEETS_RETRIED:
            for papers, is_apart in ((handy(job.papers), True), (job.papers, False), (job.papers, True)):
                tried = self._arranged(papers, draws_units_apart=is_apart)
                if len(tried.cells) < len(best.cells):
                    best = tried
                if len(best.cells) == 1:
                    break
        return list(self._drawn(*best)) if len(best.cells) <= MOST_TILES else []

    def _arranged(self, papers: Sequence[Paper], *, draws_units_apart: bool) -> _Arrangement:
        job = self._job
        self._mover = BranchMover(job)
        builder = TreeBuilder(job, self._bands)
        main, *details = map(self._laid_out, builder.build(draws_units_apart=draws_units_apart))
        if main.size[0] > room_mm(papers[-1])[0] and len(job.places.risers) > 1:
            draw_like_risers_once(job, main.trees.roots, builder.is_pinned)
            main = self._laid_out(main.trees)
        room = room_mm(self._paper_for([main, *details], papers))
        narrow = [part for whole in (main, *details) for part in self._narrowed(whole, room[0])]
        drawings = [part for whole in narrow for part in self._lowered(whole, room[1])]
        # A drawing that is still too large for this paper is shrunk a little.
        sizes = [(min(width, room[0]), min(height, room[1])) for width, height in (each.size for each in drawings)]
        return _Arrangement(drawings, on_paper(sizes, papers, _GAP * self._height))

    def _laid_out(self, trees: LegTrees) -> _Drawing:
        runs_under_floors = self._job.sized.runs_by_gravity and not trees.is_unit
        canvas = lay_out(trees.roots, self._height, runs_under_floors=runs_under_floors)
        return self._drawing(trees, canvas, canvas.levels())

    def _drawing(self, trees: LegTrees, canvas: Canvas, levels: range) -> _Drawing:
        names_mm = 0.0
        if not trees.is_unit and (len(self._names) > 1 or not self._job.levels.are_inferred):
            names_mm = max(width_mm(self._name_of(level), self._height) for level in levels) + 2 * self._height
        caption_mm = CAPTION_HEIGHTS * self._height if trees.title or trees.remark else 0.0
        width = max(canvas.width + names_mm, caption_width_mm(trees.title, self._height))
        return _Drawing(trees, canvas, levels, names_mm, caption_mm, (width, canvas.height(levels) + caption_mm))

    def _name_of(self, band: int) -> str:
        return self._names[self._bands.level_of(band)]

    def _packed(self, drawings: Sequence[_Drawing], paper: Paper) -> list[Cells]:
        most_width, most_height = room_mm(paper)
        sizes = [(min(each.size[0], most_width), min(each.size[1], most_height)) for each in drawings]
        return packed(sizes, drawing_area(paper), _GAP * self._height)

    def _paper_for(self, drawings: Sequence[_Drawing], papers: Sequence[Paper]) -> Paper:
        """The smallest paper that holds them as they are, unless they would be lost on it."""
        area_mm2 = sum(width * height for width, height in (each.size for each in drawings))
        widest, tallest = (max(each.size[axis] for each in drawings) for axis in (0, 1))
        for paper in papers:
            width, height = room_mm(paper)
            holds_them = fits((widest * _SHRINK_RATHER_THAN_CUT, tallest), (width, height))
            if holds_them and len(self._packed(drawings, paper)) == 1:
                if area_mm2 >= _LEAST_FILL * width * height:
                    return paper
                break
        for paper in papers:
            width, height = room_mm(paper)
            columns = math.ceil(tallest / (height - CAPTION_HEIGHTS * self._height))
            if columns > 1:
                can_fold = columns * (widest + _GAP * self._height) <= width
            else:
                can_fold = widest <= _MOST_FOLDS * width and area_mm2 <= _EASY_FILL * width * height
            if can_fold:
                return paper
        return papers[-1]

    def _narrowed(self, whole: _Drawing, most_mm: float) -> list[_Drawing]:
        """A drawing in parts that are each narrow enough, as far as it can be cut."""
        drawings = [whole]
        aim_mm = most_mm - whole.names_mm
        for _ in range(_CUTTING_ROUNDS):
            narrower: list[_Drawing] = []
            for drawing in drawings:
                is_narrow = drawing.size[0] * _SHRINK_RATHER_THAN_CUT <= most_mm
                narrower += [drawing] if is_narrow else map(self._laid_out, self._cut(drawing.trees, aim_mm))
            drawings = narrower
            aim_mm *= _NARROWER_EACH_ROUND
        return drawings

    def _cut(self, trees: LegTrees, most_mm: float) -> Iterator[LegTrees]:
        for root in trees.roots:
            parts = list(self._mover.cut(root, most_mm))
            yield trees._replace(roots=[root])
            for title, part in parts:
                used = {leg.system for leg in every_leg(part) if leg.tie}
                systems = ", ".join(say(f"symbol.{system}", self._job.lang) for system in ALL_SYSTEMS if system in used)
                remark = trees.title if trees.is_unit else systems
                yield LegTrees([part], title, remark, trees.is_unit)

    def _lowered(self, whole: _Drawing, most_mm: float) -> Iterator[_Drawing]:
        """A drawing that is too tall is cut at floors, so each storey stays whole."""
        if whole.size[1] <= most_mm:
            yield whole
            return
        free_mm = most_mm - CAPTION_HEIGHTS * self._height
        even_mm = whole.size[1] / math.ceil(whole.size[1] / free_mm)
        trees, first, used_mm = whole.trees, whole.levels[0], 0.0
        per_level = self._bands.per_level
        for level in whole.levels[::per_level]:
            band_mm = whole.canvas.height(range(level, level + per_level))
            if level > first and (used_mm >= even_mm or used_mm + band_mm > free_mm):
                yield self._drawing(trees, whole.canvas, range(first, level))
                trees = whole.trees._replace(title=whole.trees.title or self._job.sized.say("sheet.riser"))
                trees, first, used_mm = trees._replace(remark=say("sheet.continued", self._job.lang)), level, 0.0
            used_mm += band_mm
        yield self._drawing(trees, whole.canvas, range(first, whole.levels.stop))

    def _drawn(self, drawings: Sequence[_Drawing], all_cells: Sequence[tuple[Paper, Cells]]) -> Iterator[SheetContents]:
        job = self._job
        lengths_m: PipeLengths = {}  # each sheet's schedule is that of the whole network
        for pipe in job.sized.pipes:
            if job.labels[pipe.run]:
                add_length(lengths_m, pipe, pipe.length_m)
        for number, (paper, cells) in enumerate(all_cells, 1):
            sheet = new_sheet(paper, RISER_KEY, job.sized.say("sheet.riser"), number, len(all_cells))
            sheet.lengths_m = lengths_m
            sheet.notes += job.sized.riser_notes
            sheet.has_bare_stubs = not all(job.labels.values())
            pins = Pins(job.worked.pins_of_view(RISER_KEY))
            for place, cell in cells.items():
                marks = self._marks(drawings[place], cell)
                sheet.page.marks += self._with_pins(marks, pins) if pins else marks
                sheet.symbols |= drawings[place].canvas.symbol_names
            yield sheet

    def _marks(self, drawing: _Drawing, cell: Box) -> Iterator[Mark]:
        """A drawing spread over its cell, from the top, with the line and the name of each floor."""
        left, bottom, right, top = cell
        trees, canvas, levels, names_mm, caption_mm, _ = drawing
        has_one_storey = len(levels) <= self._bands.per_level or len(self._job.levels.each) == 1
        most_up = _MOST_UNIT_HEIGHTENING if trees.is_unit or has_one_storey else _MOST_HEIGHTENING
        across = min((right - left - names_mm) / canvas.width, _MOST_WIDENING)
        up = min((top - bottom - caption_mm) / canvas.height(levels), most_up)
        spare_mm = top - bottom - caption_mm - up * canvas.height(levels)
        spread = Spread((left + names_mm, bottom + spare_mm / 2), across, up)
        if caption_mm:
            yield from caption(trees.title, trees.remark, (left, bottom, right, top - spare_mm / 2), self._height)
        if names_mm:
            end_x = left + names_mm + across * canvas.width
            for level, y in canvas.floors(levels, spread).items():
                is_over_roof = level == self._bands.over_roof
                has_no_floor = self._job.sized.runs_by_gravity and is_upper_band(level)
                if has_no_floor or (is_over_roof and not self._name_of(level)):
                    continue
                if self._job.sized.runs_by_gravity and not is_over_roof:  # drains run under their floor
                    y += up * canvas.lanes_mm(level)
                yield Stroke("plan", [(left, y), (end_x, y)])
                yield Words("ink", self._name_of(level), (left, y + self._height), self._height, LEFT, is_bold=True)
        yield from canvas.marks(levels, spread)

    def _with_pins(self, marks: Iterable[Mark], pins: Pins) -> Iterator[Mark]:
        """The same marks, with each label that the user has moved put back there."""
        for mark in marks:
            if isinstance(mark, Words) and mark.tie and (pin := pins.claim_at(mark.tie)):
                placer = LabelPlacer(self._height, self._height)
                place = placer.pinned(width_mm(mark.text, 1), pin, (*mark.seen_at, 0.0), ())
                label = SheetLabel(mark.pen, mark.text, mark.tie, mark.seen_at, pin=pin)
                yield from label_marks(label, place, self._height)
            else:
                yield mark
