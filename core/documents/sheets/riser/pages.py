"""The riser diagram on paper: in full where that fits, and otherwise with each storey's branches summed up."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ....base.geometry import Box
from ....base.messages import say
from ....config.paper_sizes import Paper
from ....config.presentation import Presentation
from ....model.moved_labels import Pin
from ....sized.sized_network import SizedNetwork
from ...labels.obstacles import grown, is_within, overlap
from ...labels.pins import Pins
from ...labels.placement import LabelPlacer
from ...levels import Levels
from ..frame import PipeLengths, SheetContents, add_length, centred, new_page
from ..page import LEFT, XY, Mark, Stroke, Words, clipped, holds, shifted, width_mm
from ..paper_choice import MOST_TILES, room_mm, tile_counts, tiles
from ..view_labels import SheetLabel, area_of, label_marks
from .layout import lay_out
from .legs import summarise
from .tree import riser_trees

_MOST_FIXTURES_IN_FULL = 400  # no paper would hold more
_MOST_SHEETS_IN_FULL = 2  # where there are plans to show the branches
_LONGEST_LEVEL_NAME = 30
_BLEED_MM = 1  # a tile shows this much past its edge
_MATCH_TEXT_SIZE = 0.7  # in text heights, as is the next
_MATCH_TEXT_OFFSET = 0.6


class RiserSheets:
    """The riser diagram of a sized network. It is laid out before the paper is chosen, as it bears on that choice."""

    def __init__(self, sized: SizedNetwork, levels: Levels, wanted: Presentation) -> None:
        self._sized = sized
        self._levels = levels.each
        self._height = wanted.text_mm
        longest_name_mm = max(width_mm(level.name[:_LONGEST_LEVEL_NAME], self._height) for level in levels.each)
        self._names_mm = longest_name_mm + 2 * self._height  # at the left, for the names of the levels
        self._roots = riser_trees(sized, levels, wanted.template)
        self._is_in_full = True
        if len(sized.fixtures) > _MOST_FIXTURES_IN_FULL:
            self._sum_up_branches()
        self._diagram = lay_out(self._roots, self._levels, self._height)

    def count_on(self, paper: Paper) -> int:
        """How many sheets of that paper the diagram takes."""
        return math.prod(tile_counts((self._diagram.width, self._diagram.height), self._room(paper)))

    def fit(self, papers: Sequence[Paper]) -> Paper:
        """The first paper that holds the diagram, or else the last. One that is far too large is summed up first."""
        # A table has no plans to show its branches, so its diagram stays in full on more sheets.
        most_sheets = _MOST_SHEETS_IN_FULL if self._sized.network.has_geometry else MOST_TILES
        if self._is_in_full and self.count_on(papers[-1]) > most_sheets:
            self._sum_up_branches()
            self._diagram = lay_out(self._roots, self._levels, self._height)
        return next((paper for paper in papers if self.count_on(paper) == 1), papers[-1])

    def sheets(self, paper: Paper, pins: Mapping[str, Sequence[Pin]]) -> Iterator[SheetContents]:
        """The sheets of the diagram, or none if it would take too many. `pins` are by the key of their page."""
        if self.count_on(paper) > MOST_TILES:
            return
        size = (self._diagram.width, self._diagram.height)
        marks_by_tile = {tile: self._marks_in(tile) for tile in tiles(size, self._room(paper))}
        shown = [tile for tile, marks in marks_by_tile.items() if marks]
        lengths_m: PipeLengths = {}  # each sheet's schedule is that of the whole network
        for pipe in self._sized.pipes:
            add_length(lengths_m, pipe, pipe.length_m)
        for number, tile in enumerate(shown, 1):
            page = new_page(paper, "riser", say("sheet.riser", self._sized.locale), number, len(shown))
            marks = [*marks_by_tile[tile], *self._match_lines(tile, shown)]
            page.marks = list(self._with_pins(self._centred(marks, tile, paper), Pins(pins.get(page.key, ()))))
            yield SheetContents(page, None, lengths_m, self._diagram.symbols, list(self._sized.riser_notes))

    def _sum_up_branches(self) -> None:
        self._is_in_full = False
        for root in self._roots:
            summarise(root, self._sized.branch_text)

    def _room(self, paper: Paper) -> XY:
        width, height = room_mm(paper)
        return (width - self._names_mm, height)

    def _centred(self, marks: Iterable[Mark], tile: Box, paper: Paper) -> Iterator[Mark]:
        left, bottom, right, top = tile
        x, y, _, _ = centred(paper, right - left + self._names_mm, top - bottom)
        return shifted(marks, x + self._names_mm - left, y - bottom)

    def _marks_in(self, tile: Box) -> list[Mark]:
        """What a tile shows of the diagram, with the line and the name of each floor; nothing if it is blank."""
        box = grown(tile, _BLEED_MM)
        marks: list[Mark] = []
        for mark in self._diagram.marks:
            if isinstance(mark, Stroke):
                marks += [mark._replace(points=points) for points in clipped(mark.points, box)]
            elif isinstance(mark, Words):
                # The first test is quick, and spares most words the second.
                if overlap(box, (*mark.at, *mark.at)) and is_within(area_of(mark).box(), box):
                    marks.append(mark)
            elif holds(box, mark.centre):
                marks.append(mark)
        if not marks:
            return []
        left, bottom, right, top = tile
        names_x, height = left - self._names_mm, self._height
        for name, y in self._diagram.floors:
            if bottom - 1e-6 <= y <= top - 2 * height:
                marks.insert(0, Stroke("plan", [(names_x, y), (right, y)]))
                marks.append(
                    Words("ink", name[:_LONGEST_LEVEL_NAME], (names_x, y + height), height, LEFT, is_bold=True)
                )
        return marks

    def _match_lines(self, tile: Box, all_tiles: Sequence[Box]) -> Iterator[Mark]:
        """A line at the right and bottom edges of a tile, with the number of the tile that carries on from there."""
        left, bottom, right, top = tile
        height, offset = _MATCH_TEXT_SIZE * self._height, _MATCH_TEXT_OFFSET * self._height
        for number, (other_left, other_bottom, _, other_top) in enumerate(all_tiles, 1):
            text = say("sheet.continued", self._sized.locale, number=number)
            if other_bottom == bottom and left < other_left < right:
                x = right + _BLEED_MM
                yield Stroke("unsized", [(x, bottom), (x, top)])
                yield Words("ink", text, (x + offset, (bottom + top) / 2), height, angle_deg=90)
            elif other_left == left and bottom < other_top < top:
                y = bottom - _BLEED_MM
                yield Stroke("unsized", [(left, y), (right, y)])
                yield Words("ink", text, ((left + right) / 2, y - offset), height)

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
