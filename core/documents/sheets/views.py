"""A plan, an elevation or an isometric view, to scale."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ...base.geometry import Box, Point, between
from ...base.messages import Message, say
from ...model.moved_labels import Tie
from ...model.scenery import Scenery
from ..labels.pins import Pins
from ..labels.placement import Stretch, seen_length, straightened
from .frame import SheetContents, lengths_by_size
from .page import XY, Mark, Page, Ring, Stroke, Words, clipped, holds, width_mm, wrapped
from .subjects import Run, Subjects
from .symbols import draw_symbol
from .view_labels import Letterer, Wish, frame_of

_COS_30 = math.sqrt(3) / 2
_MOST_LABELS = 500  # of a view that leaves the rest to the plans

Projection = Callable[[Point], XY]


def from_above(point: Point) -> XY:
    return (point[0], point[1])


def isometric(point: Point) -> XY:
    """From the south-east. Lengths along the three axes are true."""
    x, y, z = point
    return ((x + y) * _COS_30, (y - x) / 2 + z)


class Sight(NamedTuple):
    projection: Projection
    centre_m: XY
    scale: int
    box: Box  # on paper, to which it is cut

    def onto_paper(self) -> Projection:
        project, factor, (left, bottom, right, top) = self.projection, 1000 / self.scale, self.box
        across, up = (left + right) / 2 - self.centre_m[0] * factor, (bottom + top) / 2 - self.centre_m[1] * factor

        def place(point: Point) -> XY:
            x, y = project(point)
            return (round(x * factor + across, 3), round(y * factor + up, 3))

        return place


class Viewer:
    def __init__(self, lang: str, height_mm: float, area: Box) -> None:
        self._lang, self._height, self._letterer = lang, height_mm, Letterer(height_mm, area)

    def draw(self, page: Page, sight: Sight, subjects: Subjects, scenery: Scenery, pins: Pins) -> SheetContents | None:
        """None where nothing of the network is in sight."""
        place, is_plan = sight.onto_paper(), sight.projection is from_above
        contents, wishes, lengths = SheetContents(page, sight.scale, {}), dict[object, Wish](), []
        risers, onward = dict[XY, str](), dict[object, set[str]]()
        runs = subjects.runs if is_plan else sorted(subjects.runs, key=lambda run: -run.pieces[0].pipe.size.bore_m)
        for run in runs:
            stretches: list[Stretch] = []
            for piece in run.pieces:
                pipe, points = piece.pipe, [place(point) for point in piece.path]
                for line in clipped(points, sight.box):
                    whole = sum(map(math.dist, points, points[1:]))
                    share = 1 if line is points or not whole else sum(map(math.dist, line, line[1:])) / whole
                    lengths.append((pipe.system, pipe.size, piece.length_m * share))
                    page.marks += [Stroke(pipe.system, line, pipe.id)] * (whole > 0.01)
                    middle = (len(line) - 2) // 2
                    stretches.append(((*line[middle], 0.0), (*line[middle + 1], 0.0)))
                    if is_plan and run.onward and whole < 0.5:
                        risers[line[0]] = pipe.system
            if stretches and (is_plan or len(wishes) < _MOST_LABELS):
                wish = self._run_wish(run, straightened(stretches), place, pins)
                # Pieces of a riser that have one size have one label, which tells where they lead.
                alike = (wish.pen, run.text, wish.stretches or wish.seen_at)
                ways = onward.setdefault(alike, set())
                ways |= {run.onward} - {""} if not wish.stretches else set()
                way = say(f"sheet.{'through' if len(ways) > 1 else min(ways)}", self._lang) if ways else ""
                kept = wish if wish.pin else wishes.get(alike, wish)
                wishes[alike] = kept._replace(text=f"{run.text} {way}".rstrip())
        for path in subjects.unsized:
            loose = [Stroke("unsized", line) for line in clipped([place(point) for point in path], sight.box)]
            page.marks += loose
            contents.symbols.update(["unsized"] * bool(loose))
        if not (lengths or contents.symbols):
            return None
        for at, system in risers.items():
            page.marks += draw_symbol("riser", at, self._height, pen=system)
            contents.symbols.add("riser")
        # Short runs have the fewest good places, so they choose first. Where not all will fit, the mains do.
        ordered = list(wishes.values())
        if is_plan:
            ordered.sort(key=lambda wish: round(max(map(seen_length, wish.stretches), default=math.inf), 2))
        ordered += self._spots(contents, subjects, sight, pins)
        page.scenery = list(_scenery(scenery, sight))
        labels, unplaced = self._letterer.letter(ordered, page.scenery, page.marks, insists=is_plan)
        page.marks += labels
        contents.lengths_m = lengths_by_size(lengths)
        if is_plan and unplaced:
            contents.notes.append(Message("sheet.no-room", count=unplaced))
        return contents

    def _run_wish(self, run: Run, stretches: list[Stretch], place: Projection, pins: Pins) -> Wish:
        system, first = run.pieces[0].pipe.system, run.pieces[0].path
        pin = pins.on(system, [piece.path for piece in run.pieces]) if pins else None
        tie = pin.tie if pin else Tie(system, between(first[0], first[1], 0.5))
        seen = tuple(stretch for stretch in stretches if seen_length(stretch) > 0.5)
        return Wish(system, run.text, tie, place(tie.anchor), seen, pin)

    def _spots(self, contents: SheetContents, subjects: Subjects, sight: Sight, pins: Pins) -> Iterator[Wish]:
        place, marks, is_plan = sight.onto_paper(), contents.page.marks, sight.projection is from_above
        is_crowded = not is_plan and len(subjects.spots) > _MOST_LABELS
        for spot in subjects.spots:
            if (is_crowded and spot.symbol == "fixture") or not holds(sight.box, at := place(spot.at)):
                continue
            if spot.symbol:
                x, y = place(spot.toward) if spot.toward else at
                size = self._height * (0.6 if spot.symbol == "fixture" or is_crowded else 1)
                marks += draw_symbol(spot.symbol, at, size, math.atan2(y - at[1], x - at[0]), spot.pen)
                contents.symbols.add(spot.symbol)
            if spot.group == "findings":
                marks.append(Ring(spot.pen, at, self._height))
                contents.findings.add(spot.text)
            if spot.text and (not is_crowded or spot.symbol):
                tie = Tie(spot.group, spot.at)
                yield Wish(spot.pen, spot.text, tie, at, (), pins.at(tie) if pins else None)


def _scenery(scenery: Scenery, sight: Sight) -> Iterator[Mark]:
    place = sight.onto_paper()
    lines: dict[Sequence[XY], None] = dict.fromkeys(tuple([place(point) for point in line]) for line in scenery.lines)
    for line in (line for line in lines if len(set(line)) > 1):
        yield from (Stroke("plan", part) for part in clipped(line, sight.box))
    for text, corners, height_m in scenery.texts:
        for words in _words(text, [place(corner) for corner in corners], height_m * 1000 / sight.scale):
            left, bottom, right, top = frame_of(words).box()
            yield from [words] * (holds(sight.box, (left, bottom)) and holds(sight.box, (right, top)))


def _words(text: str, corners: list[XY], height: float) -> Iterator[Words]:
    """Line by line from the top of its box. What is too small to read is left out."""
    (x, y), (end_x, end_y), room = corners[3], corners[2], math.dist(corners[2], corners[3])
    if height < 0.4 or room < 0.1:
        return
    cos, sin, tall = (end_x - x) / room, (end_y - y) / room, math.dist(corners[0], corners[3])
    if (corners[0][0] - x) * sin - (corners[0][1] - y) * cos < 0:  # mirrored, as in a block of the other hand
        x, y, cos, sin = end_x, end_y, -cos, -sin
    lines = text.rstrip().split("\n")
    lines = [part for line in lines for part in wrapped(line, height, room)] if tall > 1.5 * height else lines
    for row, line in enumerate(lines):
        down, along = height * (0.5 + row * 5 / 3), room / 2 * (len(lines) == 1)
        at = (x + along * cos + down * sin, y + along * sin - down * cos)
        size = min(height, room / (width_mm(line, 1) or 1))
        yield from [Words("plan", line, at, size, 0.5 * (len(lines) == 1), math.degrees(math.atan2(sin, cos)))] * bool(
            line.strip()
        )
