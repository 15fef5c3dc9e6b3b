"""What a label should keep clear of, as seen from the label view."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from ...base.geometry import Box, Point

_ROWS = 1 << 40  # of cells, far more than any drawing has


@dataclass
class Backdrop:
    """The drawing's own content, in metres."""

    lines: list[Sequence[Point]] = field(default_factory=list)
    texts: list[Sequence[Point]] = field(default_factory=list)  # the corners of each
    shapes: list[Sequence[Point]] = field(default_factory=list)
    text_heights: list[float] = field(default_factory=list)


class Frame(NamedTuple):
    """A turned rectangle."""

    x: float
    y: float
    cos: float
    sin: float
    half_width: float
    half_height: float

    def box(self) -> Box:
        x, y, cos, sin, width, height = self
        across, up = abs(cos) * width + abs(sin) * height, abs(sin) * width + abs(cos) * height
        return (x - across, y - up, x + across, y + up)

    def meets(self, other: "Frame") -> bool:
        across, up = other.x - self.x, other.y - self.y
        cos, sin = abs(self.cos * other.cos + self.sin * other.sin), abs(self.cos * other.sin - self.sin * other.cos)
        return all(
            abs(across * one.cos + up * one.sin) < one.half_width + two.half_width * cos + two.half_height * sin
            and abs(up * one.cos - across * one.sin) < one.half_height + two.half_width * sin + two.half_height * cos
            for one, two in ((self, other), (other, self))
        )

    def is_cut_by(self, line: Box) -> bool:
        x, y, cos, sin, width, height = self
        ax, ay, bx, by = line[0] - x, line[1] - y, line[2] - x, line[3] - y
        u0, v0, u1, v1 = ax * cos + ay * sin, ay * cos - ax * sin, bx * cos + by * sin, by * cos - bx * sin
        if (u0 > width and u1 > width) or (u0 < -width and u1 < -width):
            return False
        if (v0 > height and v1 > height) or (v0 < -height and v1 < -height):
            return False
        return abs(u0 * v1 - u1 * v0) <= width * abs(v1 - v0) + height * abs(u1 - u0)


def box_around(points: Sequence[Sequence[float]]) -> Box:
    xs, ys = [point[0] for point in points], [point[1] for point in points]
    return (min(xs), min(ys), max(xs), max(ys))


def overlap(first: Box, second: Box) -> bool:
    return first[0] < second[2] and second[0] < first[2] and first[1] < second[3] and second[1] < first[3]


class Obstacles:
    """Frames and lines in a grid of cells, each with the cost of writing over it."""

    def __init__(self, cell_m: float) -> None:
        self._cell = cell_m
        # Each with the box around it. A frame that is square to the axes is its box.
        self._frames: dict[int, list[tuple[float, float, float, float, Frame | None, float]]] = {}
        self._lines: dict[int, list[tuple[float, float, float, float, Box | None, float]]] = {}

    def _keys(self, left: float, bottom: float, right: float, top: float) -> Sequence[int]:
        cell = self._cell
        first, last, low, high = int(left // cell), int(right // cell), int(bottom // cell), int(top // cell)
        if low == high:
            return range(first * _ROWS + low, last * _ROWS + low + 1, _ROWS)
        return [column * _ROWS + row for column in range(first, last + 1) for row in range(low, high + 1)]

    def add_frame(self, frame: Frame, cost: float) -> None:
        self.add_box(frame.box(), cost, turned=frame if abs(frame.cos * frame.sin) > 1e-6 else None)

    def add_box(self, box: Box, cost: float, within: Box | None = None, turned: Frame | None = None) -> None:
        if within is not None:
            box = (max(box[0], within[0]), max(box[1], within[1]), min(box[2], within[2]), min(box[3], within[3]))
        entry = (*box, turned, cost)
        for key in self._keys(*box):
            self._frames.setdefault(key, []).append(entry)

    def add_line(self, start: Sequence[float], end: Sequence[float], cost: float, within: Box | None = None) -> None:
        x, y, to_x, to_y = start[0], start[1], end[0], end[1]
        box = (
            (x, y, to_x, to_y) if x <= to_x and y <= to_y else (min(x, to_x), min(y, to_y), max(x, to_x), max(y, to_y))
        )
        if within is not None and not overlap(box, within):
            return
        run, rise, begin, stop = to_x - x, to_y - y, 0.0, 1.0
        entry = (*box, (x, y, to_x, to_y) if run and rise else None, cost)
        if min(abs(run), abs(rise)) < self._cell and (within is None or abs(run) + abs(rise) < 50 * self._cell):
            keys: Iterable[int] = self._keys(*box)
        else:
            for axis, span in enumerate((run, rise)) if within else ():
                assert within is not None
                low, high = sorted((within[side] - start[axis]) / (span or 1e-12) for side in (axis, axis + 2))
                begin, stop = max(begin, low), min(stop, high)
            steps = int(math.hypot(run, rise) * (stop - begin) / self._cell) + 1 if begin <= stop else 0
            points = [
                (x + run * t, y + rise * t)
                for t in (begin + (stop - begin) * n / (steps or 1) for n in range(steps + 1))
            ]
            keys = {
                k for (a, b), (c, d) in pairwise(points) for k in self._keys(min(a, c), min(b, d), max(a, c), max(b, d))
            }
        for key in keys:
            self._lines.setdefault(key, []).append(entry)

    def cost(self, frame: Frame, *, lines: bool = True, boxes: bool = True, enough: float = math.inf) -> float:
        """It may stop counting once it has `enough`."""
        left, bottom, right, top = frame.box()
        is_turned, seen, total = abs(frame.cos * frame.sin) > 1e-6, set[object](), 0.0
        for key in self._keys(left, bottom, right, top):
            for entry in self._frames.get(key, ()) if boxes else ():
                a, b, c, d, turned, cost = entry
                if a < right and left < c and b < top and bottom < d and entry not in seen:
                    seen.add(entry)
                    if not (turned or is_turned) or frame.meets(
                        turned or Frame((a + c) / 2, (b + d) / 2, 1, 0, (c - a) / 2, (d - b) / 2)
                    ):
                        total += cost
            for line in self._lines.get(key, ()) if lines and total < enough else ():
                a, b, c, d, slanting, cost = line
                if a <= right and left <= c and b <= top and bottom <= d and line not in seen:
                    seen.add(line)
                    if not (slanting or is_turned) or frame.is_cut_by(slanting or (a, b, c, d)):
                        total += cost
            if total >= enough:
                break
        return total
