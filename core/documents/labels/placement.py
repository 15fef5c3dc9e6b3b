"""Finds each text a place: along its pipe where it fits, or else nearby on a leader, and never on another text.

All is flat, in the coordinates of the label view. Every place has a cost, and the cheapest is taken.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from ...base.geometry import Box, Point, between
from ...model.moved_labels import Pin
from .obstacles import Obstacles, TurnedBox, is_within

# What it costs to write over each thing, against 1 for each step further away.
TEXT_COST = 12.0
PIPE_COST = 6.0
LEADER_COST = 4.0
SHAPE_COST = 2.0
LINE_COST = 0.8
# What it costs to be in a place that is not the ideal one.
_ON_LEADER_COST = 2.0
_MISLEADING_COST = 1.5  # on an upright leader, which looks like a pipe; or between its own pipe and another
_OFF_CENTRE_COST = 0.3  # at the very end of its stretch, or at a corner of its point
_SHORTER_STRETCH_COST = 0.2
_UNDER_PIPE_COST = 0.1

# These are in text heights.
LINE_PITCH = 1.5
_MARGIN = 0.25
_GAP_TO_PIPE = 0.15
_GAP_TO_POINT = 0.2
_LONG_STRETCH = 6  # a leader may also start from its quarters
_LEADER_LENGTHS = (1.2, 2.2, 3.5, 5.0, 7.0, 9.5, 12.5)

_LEADER_GROWTH = 1.15  # of each further leader, where none of those lengths finds room
_MOST_FURTHER_LEADERS = 10  # within bounds
_LEADER_BEARINGS_DEG = (45, 135, -45, -135, 90, -90, 20, 160, -20, -160, 70, 110, -70, -110)
_LEADER_DIRECTIONS = [
    (round(math.cos(bearing), 9), math.sin(bearing)) for bearing in map(math.radians, _LEADER_BEARINGS_DEG)
]
_MOST_LEADER_PROBES = 12
_SIDES_OF_A_POINT = ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1))
_LEAST_STRETCH = 1.6  # in half-widths of the text, which may overhang it a little
_IN_LINE_M = 0.002

# The widths of letters in text heights, a little more than common CAD fonts take.
_LETTER_WIDTHS = dict.fromkeys(" .,:;'|!()-/iljI", 0.5) | dict.fromkeys("MWØmw&@%", 1.2)
_USUAL_LETTER_WIDTH = 0.92

Stretch = tuple[Point, Point]  # the ends of a straight line
_HalfSize = tuple[float, float]  # half the width and half the height of a text, with its margin


def text_width(text: str) -> float:
    """The room that a text needs in a CAD drawing, in text heights."""
    return sum([_LETTER_WIDTHS.get(letter, _USUAL_LETTER_WIDTH) for letter in text])


def seen_length(stretch: Stretch) -> float:
    """How long a stretch looks, whatever its depth. It is 0 for one that is seen end on."""
    start, end = stretch
    return math.hypot(start[0] - end[0], start[1] - end[1])


def straightened(chords: Iterable[Stretch]) -> list[Stretch]:
    """The same stretches, with those that carry one another on in a straight line joined."""
    stretches: list[Stretch] = []
    for start, end in chords:
        if stretches:
            last_start, last_end = stretches[-1]
            if last_end == start and _is_in_line(last_start, start, end):
                stretches[-1] = (last_start, end)
                continue
        stretches.append((start, end))
    return stretches


def _is_in_line(before: Point, middle: Point, after: Point) -> bool:
    first_m = math.dist(before, middle)
    share = first_m / max(first_m + math.dist(middle, after), 1e-12)
    return math.dist(between(before, after, share), middle) < _IN_LINE_M


def _nearest_on(stretch: Stretch, x: float, y: float) -> Point:
    """The point of a stretch that is nearest to a place, short of its last tenth at either end."""
    (x0, y0, _), (x1, y1, _) = stretch
    share = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / (seen_length(stretch) ** 2 or 1)
    return between(*stretch, min(max(share, 0.1), 0.9))


def _leader_to(area: TurnedBox, start: Point) -> Stretch:
    """The shortest line from a point to an area."""
    x, y, cos, sin, half_width, half_height = area
    along = min(max((start[0] - x) * cos + (start[1] - y) * sin, -half_width), half_width)
    up = min(max((start[1] - y) * cos - (start[0] - x) * sin, -half_height), half_height)
    return (start, (x + along * cos - up * sin, y + along * sin + up * cos, start[2]))


class TextPlace(NamedTuple):
    """A place for one or more lines of text."""

    cost: float  # before that of what it covers
    area: TurnedBox  # with the text's margin
    leader: Stretch | None = None
    far_side: TurnedBox | None = None  # a label along its pipe would be misread if another pipe ran there


class NoRoomError(Exception):
    """A text has found no place that its placer allows."""


class LabelPlacer:
    """Gives out places for texts of one height, each clear of those before it and as clear as may be of `obstacles`.

    A text's `width` is in text heights, and `lines` is how many it has. One that finds no place within `bounds`, or
    none cheaper than `dearest`, raises `NoRoomError`. `cell_m` is the size of the cells that obstacles are filed in.
    """

    def __init__(self, height_m: float, cell_m: float, bounds: Box | None = None, dearest: float | None = None) -> None:
        self.height = height_m
        self.obstacles = Obstacles(cell_m)
        self.lowest = math.inf  # the bottom of the lowest text so far
        self._bounds = bounds
        self._dearest = dearest
        self._texts = Obstacles(cell_m)

    def along(self, width: float, lines: int, stretches: Sequence[Stretch]) -> TextPlace:
        """Takes a place along one of a run's three longest stretches, or on a leader from one of the first two."""
        half = self._half_size(width, lines)
        longest = sorted(stretches, key=lambda stretch: -round(seen_length(stretch), 6))[:3]
        anchors = []
        for stretch in longest[:2]:
            anchors.append(between(*stretch, 0.5))
            if seen_length(stretch) > _LONG_STRETCH * self.height:
                anchors += [between(*stretch, 0.25), between(*stretch, 0.75)]
        close = sorted(self._alongside(half, longest), key=lambda place: place.cost)
        return self._take(close, half, anchors, 0.0)

    def beside(self, width: float, lines: int, point: Point, clearance_m: float, on_leader: bool = False) -> TextPlace:
        """Takes a place at least `clearance_m` from a point: right beside it if there is room, unless `on_leader`."""
        half = self._half_size(width, lines)
        close = [] if on_leader else self._around(half, point, clearance_m)
        return self._take(close, half, [point], clearance_m)

    def pinned(self, width: float, pin: Pin, anchor: Point, stretches: Sequence[Stretch]) -> TextPlace:
        """Takes the place where the user put a text, with a leader unless that is right beside what it names."""
        x, y = anchor[0] + pin.shift[0], anchor[1] + pin.shift[1]
        angle = math.radians(pin.angle_deg)
        area = TurnedBox(x, y, math.cos(angle), math.sin(angle), *self._half_size(width, 1))
        starts = [_nearest_on(stretch, x, y) for stretch in stretches] or [anchor]
        leader = _leader_to(area, min(starts, key=lambda start: math.hypot(start[0] - x, start[1] - y)))
        place = TextPlace(0.0, area, leader if seen_length(leader) > self.height else None)
        self.occupy(place)
        return place

    def occupy(self, place: TextPlace) -> None:
        """Keeps later texts off a place and its leader."""
        self._texts.add_turned_box(place.area, math.inf)
        if place.leader:
            self.obstacles.add_line(*place.leader, LEADER_COST)
        _, bottom, _, _ = place.area.box()
        self.lowest = min(self.lowest, bottom)

    def _half_size(self, width: float, lines: int) -> _HalfSize:
        tall = 1 + (lines - 1) * LINE_PITCH
        return (self.height * (width / 2 + _MARGIN), self.height * (tall / 2 + _MARGIN))

    def _take(self, close: list[TextPlace], half: _HalfSize, anchors: list[Point], clearance: float) -> TextPlace:
        """Occupies the best of the places that are close by and of those on a leader from one of the anchors."""
        best = self._best(chain(close, self._on_leaders(half, anchors, clearance, _LEADER_LENGTHS)))
        step = 0
        while best is None:
            step += 1
            if self._dearest or (self._bounds and step > _MOST_FURTHER_LEADERS):
                raise NoRoomError
            longer = _LEADER_LENGTHS[-1] * _LEADER_GROWTH**step
            best = self._best(self._on_leaders(half, anchors[:1], clearance, [longer]))
        self.occupy(best)
        return best

    def _best(self, places: Iterable[TextPlace]) -> TextPlace | None:
        """Places come cheapest first, so the search stops once none can win. A cost is counted only if it matters."""
        best = None
        least = self._dearest or math.inf
        for place in places:
            if place.cost >= least:
                break
            if self._bounds and not is_within(place.area.box(), self._bounds):
                continue
            if self._texts.cost(place.area):
                continue
            cost = place.cost + self.obstacles.cost(place.area, enough=least - place.cost)
            if cost < least and place.leader:
                start, end = place.leader
                if self._strikes_text(start, end):
                    cost += LEADER_COST
                if start[0] == end[0]:
                    cost += _MISLEADING_COST
            if cost < least and place.far_side and self.obstacles.cost(place.far_side, boxes=False) >= PIPE_COST:
                cost += _MISLEADING_COST
            if cost < least:
                best, least = place, cost
        return best

    def _strikes_text(self, start: Point, end: Point) -> bool:
        """Whether a leader runs through a text, as far as a few points along it tell."""
        probes = min(int(seen_length((start, end)) / self.height) + 1, _MOST_LEADER_PROBES)
        for probe in range(1, probes + 1):
            x, y, _ = between(start, end, probe / (probes + 0.5))
            dot = TurnedBox(x, y, 1, 0, 0, 0)
            if self._texts.cost(dot) or self.obstacles.cost(dot, lines=False) >= TEXT_COST:
                return True
        return False

    def _around(self, half: _HalfSize, point: Point, clearance: float) -> list[TextPlace]:
        """The places over, under and on each side of a point, and then those at its corners."""
        half_width, half_height = half
        gap = clearance + _GAP_TO_POINT * self.height
        places = []
        for right, up in _SIDES_OF_A_POINT:
            x, y = point[0] + right * (half_width + gap), point[1] + up * (half_height + gap)
            cost = _OFF_CENTRE_COST if right and up else 0.0
            places.append(TextPlace(cost, TurnedBox(x, y, 1, 0, half_width, half_height)))
        return places

    def _on_leaders(
        self, half: _HalfSize, anchors: list[Point], clearance: float, lengths: Sequence[float]
    ) -> Iterator[TextPlace]:
        """The places at the end of a leader of each length, in each direction from each anchor."""
        half_width, half_height = half
        to_outer_line = half_height - self.height * (0.5 + _MARGIN)
        for step, length in enumerate(lengths):
            reach = clearance + length * self.height
            for anchor in anchors:
                for cos, sin in _LEADER_DIRECTIONS:
                    x, y = anchor[0] + reach * cos, anchor[1] + reach * sin
                    # An upright leader meets the text at its middle, and a slanting one at its nearest line.
                    if cos == 0:
                        centre = (x, y + math.copysign(half_height, sin))
                    else:
                        centre = (x + math.copysign(half_width, cos), y + math.copysign(to_outer_line, sin))
                    area = TurnedBox(*centre, 1, 0, half_width, half_height)
                    yield TextPlace(_ON_LEADER_COST + step, area, (anchor, (x, y, anchor[2])))

    def _alongside(self, half: _HalfSize, stretches: Sequence[Stretch]) -> Iterator[TextPlace]:
        """The places on both sides of each stretch that is long enough: at its middle, and toward its ends."""
        half_width, half_height = half
        offset = half_height + _GAP_TO_PIPE * self.height
        for rank, (start, end) in enumerate(stretches):
            length = seen_length((start, end))
            if length < _LEAST_STRETCH * half_width:
                continue
            cos, sin = (end[0] - start[0]) / length, (end[1] - start[1]) / length
            if cos < -1e-6 or (cos < 1e-6 and sin < 0):  # a text is read from the left or from below
                cos, sin = -cos, -sin
            play = max(0.5 - half_width / length, 0)  # the share of the stretch by which it can slide either way
            shifts = (0, -0.5, 0.5, -1, 1) if play * length > self.height else (0,)
            for shift in shifts:
                x, y, _ = between(start, end, 0.5 + shift * play)
                cost = _SHORTER_STRETCH_COST * rank + _OFF_CENTRE_COST * abs(shift)
                for side, side_cost in ((1, 0.0), (-1, _UNDER_PIPE_COST)):
                    near, far = side * offset, side * (offset + self.height)
                    area = TurnedBox(x - near * sin, y + near * cos, cos, sin, half_width, half_height)
                    far_side = TurnedBox(x - far * sin, y + far * cos, cos, sin, half_width, half_height)
                    yield TextPlace(cost + side_cost, area, None, far_side)
