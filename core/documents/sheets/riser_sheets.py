"""The riser diagram on paper: in full where that fits, else with each storey's branches summed up."""

import math
from collections.abc import Iterator, Mapping, Sequence

from ...base.geometry import Box
from ...base.messages import Message, say
from ...config.paper_sizes import Paper
from ...config.presentation import Presentation
from ...model.moved_labels import Pin
from ...sized.node_contents import NodeContents
from ...water.result.result import Result
from ..labels.obstacles import overlap
from ..labels.pins import Pins
from ..labels.placement import LabelPlacer
from ..levels import Levels
from .frame import SheetContents, centred, lengths_by_size, new_page
from .page import XY, Mark, Stroke, Words, clipped, holds, shifted, width_mm
from .paper_choice import MOST_TILES, room_mm, tile_counts, tiles
from .riser_layout import Diagram, lay_out
from .riser_tree import RiserTree, summarise
from .view_labels import Wish, frame_of, label_marks

_FULL_DIAGRAM_TAPS = 400  # no paper would hold more


class RiserSheets:
    def __init__(self, result: Result, levels: Levels, joints: NodeContents, wanted: Presentation) -> None:
        self._result, self._levels, self._height = result, levels.each, wanted.text_mm
        self._names_mm = max(width_mm(level.name[:30], self._height) for level in levels.each) + 2 * self._height
        self._roots = RiserTree(result, levels, joints, wanted.template).roots
        self._diagram = self._laid_out(in_full=len(result.schedule.fixtures) <= _FULL_DIAGRAM_TAPS)

    def _laid_out(self, *, in_full: bool) -> Diagram:
        self._is_full = in_full
        for root in () if in_full else self._roots:
            summarise(root, self._result.lang)
        return lay_out(self._roots, self._levels, self._height)

    def _room(self, paper: Paper) -> XY:
        return (room_mm(paper)[0] - self._names_mm, room_mm(paper)[1])

    def count_on(self, paper: Paper) -> int:
        return math.prod(tile_counts((self._diagram.width, self._diagram.height), self._room(paper)))

    def fit(self, papers: Sequence[Paper]) -> Paper:
        """A table has no plans to show its branches, so its diagram stays in full on more sheets."""
        if self._is_full and self.count_on(papers[-1]) > (MOST_TILES if not self._result.network.has_geometry else 2):
            self._diagram = self._laid_out(in_full=False)
        return next((paper for paper in papers if self.count_on(paper) == 1), papers[-1])

    def sheets(self, paper: Paper, pins: Mapping[str, Sequence[Pin]]) -> Iterator[SheetContents]:
        diagram, names_mm, height = self._diagram, self._names_mm, self._height
        if self.count_on(paper) > MOST_TILES:
            return
        lengths = lengths_by_size((pipe.system, pipe.size, pipe.length_m) for pipe in self._result.schedule.pipes)
        cut = (
            (part, _part_of(diagram, part, names_mm, height))
            for part in tiles((diagram.width, diagram.height), self._room(paper))
        )
        parts = [(part, marks) for part, marks in cut if marks]
        for tile, (part, marks) in enumerate(parts, 1):
            page = new_page(paper, "riser", say("sheet.riser", self._result.lang), tile, len(parts))
            left, bottom, _, _ = centred(paper, part[2] - part[0] + names_mm, part[3] - part[1])
            marks += _match_lines(part, [other for other, _ in parts], height, self._result.lang)
            placed = list(shifted(marks, left + names_mm - part[0], bottom - part[1]))
            page.marks = list(_with_pins(placed, Pins(pins.get(page.key, ())), height))
            yield SheetContents(page, None, lengths, diagram.symbols, [Message("sheet.riser-note")])


def _part_of(diagram: Diagram, part: Box, names_mm: float, height: float) -> list[Mark]:
    marks, box = list[Mark](), (part[0] - 1, part[1] - 1, part[2] + 1, part[3] + 1)
    for mark in diagram.marks:
        if isinstance(mark, Stroke):
            marks += [mark._replace(points=points) for points in clipped(mark.points, box)]
        elif isinstance(mark, Words):
            own = frame_of(mark).box() if overlap(box, (*mark.at, *mark.at)) else (-9, -9, -9, -9)
            marks += [mark] * (holds(box, own[:2]) and holds(box, own[2:]))
        else:
            marks += [mark] * holds(box, mark.centre)
    for name, y in diagram.floors if marks else ():
        if part[1] - 1e-6 <= y <= part[3] - 2 * height:
            marks.insert(0, Stroke("plan", [(part[0] - names_mm, y), (part[2], y)]))
            marks.append(Words("ink", name[:30], (part[0] - names_mm, y + height), height, 0, is_bold=True))
    return marks


def _match_lines(part: Box, parts: list[Box], height: float, lang: str) -> Iterator[Mark]:
    left, bottom, right, top = part
    for number, other in enumerate(parts, 1):
        text = say("sheet.continued", lang, number=number)
        if other[1] == bottom and left < other[0] < right:
            yield Stroke("unsized", [(right + 1, bottom), (right + 1, top)])
            yield Words("ink", text, (right + 1 + 0.6 * height, (bottom + top) / 2), 0.7 * height, 0.5, 90)
        elif other[0] == left and bottom < other[3] < top:
            yield Stroke("unsized", [(left, bottom - 1), (right, bottom - 1)])
            yield Words("ink", text, ((left + right) / 2, bottom - 1 - 0.6 * height), 0.7 * height)


def _with_pins(marks: list[Mark], pins: Pins, height: float) -> Iterator[Mark]:
    for mark in marks:
        if pins and isinstance(mark, Words) and mark.tie and (pin := pins.at(mark.tie)):
            berth = LabelPlacer(height, height).pinned(width_mm(mark.text, 1), pin, (*mark.seen_at, 0.0), ())
            yield from label_marks(Wish(mark.pen, mark.text, mark.tie, mark.seen_at, (), pin), berth, height)
        else:
            yield mark
