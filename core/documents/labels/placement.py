"""Find each text a place: along its pipe where it fits, else nearby on a leader, and never on another.

All is flat, in the coordinates of the label view.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from ...base.geometry import Box, Point, between
from ...model.moved_labels import Pin
from .obstacles import Frame, Obstacles

# What it costs to write over each thing, against 1 for each step further away.
TEXT_COST, PIPE_COST, LEADER_COST, SHAPE_COST, LINE_COST = 12.0, 6.0, 4.0, 2.0, 0.8
LINE_PITCH = 1.5  # in text heights, as are the next two
_MARGIN = 0.25
_RINGS = (1.2, 2.2, 3.5, 5.0, 7.0, 9.5, 12.5)  # leader lengths
_BEARINGS = tuple(map(math.radians, (45, 135, -45, -135, 90, -90, 20, 160, -20, -160, 70, 110, -70, -110)))

Stretch = tuple[Point, Point]


def text_width(text: str) -> float:
    """In text heights; a little more than common CAD fonts take."""
    return sum(0.5 if c in " .,:;'|!()-/iljI" else 1.2 if c in "MWØmw&@%" else 0.92 for c in text)


def seen_length(stretch: Stretch) -> float:
    return math.dist(stretch[0][:2], stretch[1][:2])


def straightened(chords: Iterable[Stretch]) -> list[Stretch]:
    """Those that carry on in line are joined."""
    stretches: list[Stretch] = []
    for start, end in chords:
        if stretches and stretches[-1][1] == start:
            before = stretches[-1][0]
            share = math.dist(before, start) / max(math.dist(before, start) + math.dist(start, end), 1e-12)
            if math.dist(between(before, end, share), start) < 2e-3:
                start = stretches.pop()[0]
        stretches.append((start, end))
    return stretches


def _nearest(stretch: Stretch, x: float, y: float) -> Point:
    (a, b, _), (c, d, _) = stretch
    share = ((x - a) * (c - a) + (y - b) * (d - b)) / (seen_length(stretch) ** 2 or 1)
    return between(*stretch, min(max(share, 0.1), 0.9))


def _is_within(box: Box, bounds: Box) -> bool:
    return bounds[0] <= box[0] and bounds[1] <= box[1] and box[2] <= bounds[2] and box[3] <= bounds[3]


class Berth(NamedTuple):
    """A place for one or more lines of text, margin included."""

    cost: float
    frame: Frame
    leader: Stretch | None = None
    far_side: Frame | None = None  # a label along its pipe would be misread if another pipe ran there


class NoRoomError(Exception):
    pass


class LabelPlacer:
    def __init__(self, height_m: float, cell_m: float, bounds: Box | None = None, dearest: float | None = None) -> None:
        """A text that finds no place within `bounds`, or none cheaper than `dearest`, raises `NoRoomError`."""
        self._bounds, self._dearest = bounds, dearest
        self.height = height_m
        self.obstacles = Obstacles(cell_m)
        self.lowest = math.inf
        self._texts = Obstacles(cell_m)

    def along(self, width: float, lines: int, stretches: Sequence[Stretch]) -> Berth:
        """Beside one of a run's straight stretches. `width` is in text heights."""
        half = self._half(width, lines)
        longest = sorted(stretches, key=lambda stretch: -round(seen_length(stretch), 6))[:3]
        anchors = [
            between(*stretch, share)
            for stretch in longest[:2]
            for share in ((0.5, 0.25, 0.75) if seen_length(stretch) > 6 * self.height else (0.5,))
        ]
        close = sorted(self._alongside(half, longest), key=lambda berth: berth.cost)
        return self._take(close, half, anchors, 0.0)

    def beside(self, width: float, lines: int, point: Point, clearance_m: float, on_leader: bool = False) -> Berth:
        half, gap = self._half(width, lines), clearance_m + 0.2 * self.height
        sides = ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1))
        close = [
            Berth(
                0.3 * abs(u * v),
                Frame(point[0] + u * (half[0] + gap), point[1] + v * (half[1] + gap), 1, 0, *half),
            )
            for u, v in sides
        ]
        return self._take([] if on_leader else close, half, [point], clearance_m)

    def pinned(self, width: float, pin: Pin, anchor: Point, stretches: Sequence[Stretch]) -> Berth:
        """Where the user put it, with a leader unless that is beside what it names."""
        x, y, angle = anchor[0] + pin.shift[0], anchor[1] + pin.shift[1], math.radians(pin.angle_deg)
        frame = Frame(x, y, math.cos(angle), math.sin(angle), *self._half(width, 1))
        points = [_nearest(stretch, x, y) for stretch in stretches] or [anchor]
        start = min(points, key=lambda point: math.dist(point[:2], (x, y)))
        along = min(max((start[0] - x) * frame.cos + (start[1] - y) * frame.sin, -frame.half_width), frame.half_width)
        up = min(max((start[1] - y) * frame.cos - (start[0] - x) * frame.sin, -frame.half_height), frame.half_height)
        leader = (start, (x + along * frame.cos - up * frame.sin, y + along * frame.sin + up * frame.cos, start[2]))
        self.occupy(berth := Berth(0.0, frame, leader if seen_length(leader) > self.height else None))
        return berth

    def _half(self, width: float, lines: int) -> tuple[float, float]:
        tall = 1 + (lines - 1) * LINE_PITCH
        return (self.height * (width / 2 + _MARGIN), self.height * (tall / 2 + _MARGIN))

    def _take(self, close: list[Berth], half: tuple[float, float], anchors: list[Point], clearance: float) -> Berth:
        best = self._best(close, self._on_leaders(half, anchors, clearance, _RINGS))
        for step in count(1):
            if best is not None:
                break
            if self._dearest or (self._bounds and step > 10):
                raise NoRoomError
            best = self._best(self._on_leaders(half, anchors[:1], clearance, [_RINGS[-1] * 1.15**step]))
        assert best is not None
        self.occupy(best)
        return best

    def occupy(self, berth: Berth) -> None:
        self._texts.add_frame(berth.frame, math.inf)
        if berth.leader:
            self.obstacles.add_line(*berth.leader, LEADER_COST)
        self.lowest = min(self.lowest, berth.frame.box()[1])

    def _best(self, *offers: Iterable[Berth]) -> Berth | None:
        """Berths come cheapest first, so the search stops once none can win."""
        best, least, bounds = None, self._dearest or math.inf, self._bounds
        for berth in (berth for offer in offers for berth in offer):
            if berth.cost >= least:
                break
            if bounds and not _is_within(berth.frame.box(), bounds):
                continue
            if self._texts.cost(berth.frame):
                continue
            cost = berth.cost + self.obstacles.cost(berth.frame, enough=least - berth.cost)
            if cost < least and berth.leader and self._strikes_text(*berth.leader):
                cost += LEADER_COST
            if cost < least and berth.leader and berth.leader[0][0] == berth.leader[1][0]:
                cost += 1.5  # an upright leader looks like a pipe
            if cost < least and berth.far_side and self.obstacles.cost(berth.far_side, boxes=False) >= PIPE_COST:
                cost += 1.5
            if cost < least:
                best, least = berth, cost
        return best

    def _strikes_text(self, start: Point, end: Point) -> bool:
        steps = min(int(seen_length((start, end)) / self.height) + 1, 12)
        for step in range(1, steps + 1):
            dot = Frame(*between(start, end, step / (steps + 0.5))[:2], 1, 0, 0, 0)
            if self._texts.cost(dot) or self.obstacles.cost(dot, lines=False) >= TEXT_COST:
                return True
        return False

    def _on_leaders(
        self, half: tuple[float, float], anchors: list[Point], clearance: float, rings: Sequence[float]
    ) -> Iterator[Berth]:
        for step, ring in enumerate(rings):
            length = clearance + ring * self.height
            for anchor in anchors:
                for bearing in _BEARINGS:
                    cos, sin = math.cos(bearing), math.sin(bearing)
                    x, y = anchor[0] + length * round(cos, 9), anchor[1] + length * sin
                    # An upright leader meets the text at its middle, and a slanting one at its nearest line.
                    if abs(cos) < 0.1:
                        centre = (x, y + math.copysign(half[1], sin))
                    else:
                        rise = half[1] - self.height * (0.5 + _MARGIN)
                        centre = (x + math.copysign(half[0], cos), y + math.copysign(rise, sin))
                    yield Berth(2.0 + step, Frame(*centre, 1, 0, *half), (anchor, (x, y, anchor[2])))

    def _alongside(self, half: tuple[float, float], stretches: Sequence[Stretch]) -> Iterator[Berth]:
        width, height = half
        for rank, (start, end) in enumerate(stretches):
            length = seen_length((start, end))
            if length < 1.6 * width:
                continue
            cos, sin = (end[0] - start[0]) / length, (end[1] - start[1]) / length
            if cos < -1e-6 or (cos < 1e-6 and sin < 0):  # read from the left or from below
                cos, sin = -cos, -sin
            play, offset = max(0.5 - width / length, 0), height + 0.15 * self.height
            for shift in (0, -0.5, 0.5, -1, 1) if play * length > self.height else (0,):
                x, y, _ = between(start, end, 0.5 + shift * play)
                for side in (1, -1):
                    frame = Frame(x - side * offset * sin, y + side * offset * cos, cos, sin, *half)
                    beyond = side * (offset + self.height)
                    far_side = frame._replace(x=x - beyond * sin, y=y + beyond * cos)
                    yield Berth(0.2 * rank + 0.3 * abs(shift) + 0.1 * (side < 0), frame, None, far_side)
