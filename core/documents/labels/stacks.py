"""Texts for things that lie behind one another in the label view, as storeys do from above.

They share one place, as a column with the nearest on top. Each text stays at the depth of its own
element, and equal texts fall exactly on one another, as their pipes do.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from ...base.geometry import Point
from ...base.messages import say
from ...model.moved_labels import Pin, Tie
from .items import Text
from .placement import LINE_PITCH, Berth, LabelPlacer, Stretch, seen_length, text_width

MOST_LINES = 10  # a taller column would not fit a plan, so further storeys use these lines again

Memory = dict[Hashable, tuple[Berth, float]]  # the places of an earlier layout, each with the cost of what it covered


class Request(NamedTuple):
    group: str
    tone: str
    element: str
    text: str
    point: Point
    clearance_m: float = 0.0
    stretches: Sequence[Stretch] = ()  # of a run
    tie: Tie | None = None
    seen_at: Point = (0.0, 0.0, 0.0)
    pin: Pin | None = None


class _Stack:
    def __init__(self, requests: list[Request], lang: str) -> None:
        stack = sorted(requests, key=lambda request: -round(request.point[2], 3))
        self.rows: list[list[Request]] = []
        for request in stack:
            above = self.rows[-1][-1] if self.rows else None
            if above is None or above.text != request.text or above.point[2] - request.point[2] < 0.1:
                self.rows.append([])
            self.rows[-1].append(request)
        # Where the size changes from storey to storey, each line tells its levels.
        self.levels = [_levels(row, lang) if len(self.rows) > 1 and row[0].stretches else "" for row in self.rows]
        self.width = max(text_width(row[0].text) for row in self.rows)
        self.extra = max(text_width(level) + 0.6 if level else 0 for level in self.levels)
        self.first, self.lines = stack[0], min(len(self.rows), MOST_LINES)

    def needs(self) -> Hashable:
        """All that its place depends on."""
        first = self.first
        return (*first[:2], first.point, first.clearance_m, tuple(first.stretches), self.width + self.extra, self.lines)

    def find_berth(self, layout: LabelPlacer) -> Berth:
        if self.first.stretches:
            return layout.along(self.width + self.extra, self.lines, self.first.stretches)
        return layout.beside(self.width, self.lines, self.first.point, self.first.clearance_m)


def place_requests(requests: list[Request], layout: LabelPlacer, lang: str, memory: Memory) -> Iterator[Text]:
    """Earlier requests get the better places. A text keeps the place in `memory` unless something now crosses it."""
    alike: dict[tuple[object, ...], list[Request]] = defaultdict(list)
    for request in requests:
        if pin := request.pin:
            berth = layout.pinned(text_width(request.text), pin, request.seen_at, request.stretches)
            at = (*berth.frame[:2], request.point[2])
            yield Text(*request[:4], at, pin.angle_deg, berth.leader, False, request.tie, request.seen_at, True)
            continue
        seen = [point for stretch in request.stretches if seen_length(stretch) > 1e-3 for point in stretch]
        spot = frozenset((round(x, 3), round(y, 3)) for x, y, _ in seen or [request.point])
        alike[request.group, request.tone if request.stretches else "", spot].append(request)
    stacks = {(layout.height, stack.needs()): stack for stack in (_Stack(each, lang) for each in alike.values())}
    for key, (berth, cover) in list(memory.items()):
        if key in stacks and layout.obstacles.cost(berth.frame) <= cover + 1e-6:
            layout.occupy(berth)
        else:
            del memory[key]
    for key, stack in stacks.items():
        if key not in memory:
            berth = stack.find_berth(layout)
            memory[key] = (berth, layout.obstacles.cost(berth.frame))
        yield from _texts(stack, memory[key][0], layout.height)


def _texts(stack: _Stack, berth: Berth, height: float) -> Iterator[Text]:
    rows, levels, lines, width, extra = stack.rows, stack.levels, stack.lines, stack.width, stack.extra
    angle = math.degrees(math.atan2(berth.frame.sin, berth.frame.cos))
    for place, (row, level) in enumerate(zip(rows, levels, strict=True)):
        up = ((lines - 1) / 2 - place % lines) * LINE_PITCH * height
        for request in row:
            depth = request.point[2]
            leader = berth.leader and ((*berth.leader[0][:2], depth), (*berth.leader[1][:2], depth))
            at = _within(berth, -extra / 2 * height, up, depth)
            yield Text(*request[:4], at, angle, leader, False, request.tie, request.seen_at)
        if level:
            at = _within(berth, (width + 0.6) / 2 * height, up, row[0].point[2])
            yield Text("notes", "info", row[0].element, level, at, angle)


def _levels(row: list[Request], lang: str) -> str:
    """`2.5 m`, or `2.5..8.1 m`: the levels of these runs, or the ends of these risers."""
    is_riser = all(seen_length(stretch) < 1e-3 for stretch in row[0].stretches)
    ends = [point for request in row for stretch in request.stretches for point in stretch]
    depths = [point[2] for point in (ends if is_riser else [request.point for request in row])]
    low, high = (say("drawing.level", lang, height=depth) for depth in (min(depths), max(depths)))
    return high if low == high else f"{low.split()[0]}..{high}"


def _within(berth: Berth, right: float, up: float, depth: float) -> Point:
    x, y, cos, sin, _, _ = berth.frame
    return (x + right * cos - up * sin, y + right * sin + up * cos, depth)
