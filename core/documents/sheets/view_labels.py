"""Place a view's labels on paper."""

import math
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...base.geometry import Box, Point
from ...model.moved_labels import Pin, Tie
from ..labels.obstacles import Frame
from ..labels.placement import LINE_COST, PIPE_COST, TEXT_COST, Berth, LabelPlacer, NoRoomError, Stretch
from .page import EM_PER_HEIGHT, XY, Mark, Ring, Stroke, Words, width_mm
from .paper_choice import MOST_TILES

_SLACK = 1.06  # for a reader whose font is wider than Arial


class Wish(NamedTuple):
    pen: str
    text: str
    tie: Tie
    seen_at: XY  # the tie's anchor
    stretches: tuple[Stretch, ...] = ()  # for a run that is not seen end on
    pin: Pin | None = None


def frame_of(words: Words) -> Frame:
    cos, sin = math.cos(math.radians(words.angle_deg)), math.sin(math.radians(words.angle_deg))
    half = width_mm(words.text, words.height) / 2
    x, y = (words.at[0] + (1 - 2 * words.align) * half * cos, words.at[1] + (1 - 2 * words.align) * half * sin)
    return Frame(x, y, cos, sin, half, words.height * EM_PER_HEIGHT / 2)


class Letterer:
    """It remembers its last pages, as most storeys of a tall building are alike."""

    def __init__(self, height_mm: float, bounds: Box) -> None:
        self._height, self._bounds = height_mm, bounds
        self._earlier: deque[tuple[object, list[Berth | None]]] = deque(maxlen=MOST_TILES)

    def letter(
        self, wishes: Sequence[Wish], scenery: Sequence[Mark], drawn: Sequence[Mark], *, insists: bool
    ) -> tuple[list[Mark], int]:
        """Also how many found no room. Unless it `insists`, that is all that would be far off or hard to read."""
        widest: dict[str, float] = {}
        for wish in (wish for wish in wishes if wish.tie.kind == "pressures"):  # they differ from storey to storey
            widest["pressures"] = max(widest.get("pressures", 0), width_mm(wish.text, 1))
        widths = [(widest.get(wish.tie.kind) or width_mm(wish.text, 1)) * _SLACK for wish in wishes]
        places = [(wish.seen_at, wish.stretches, wish.pin) for wish in wishes]
        signature = (insists, widths, places, scenery, [mark[1:2] for mark in drawn])
        berths = next((berths for earlier, berths in self._earlier if earlier == signature), None)
        if berths is None:
            layout, berths = self._layout(scenery, drawn, insists), [None] * len(wishes)
            for place in sorted(range(len(wishes)), key=lambda place: wishes[place].pin is None):
                berths[place] = _berth(layout, wishes[place], widths[place])
            self._earlier.append((signature, berths))
        placed = [(wish, berth) for wish, berth in zip(wishes, berths, strict=True) if berth]
        return [mark for each in placed for mark in label_marks(*each, self._height)], len(wishes) - len(placed)

    def _layout(self, scenery: Sequence[Mark], drawn: Sequence[Mark], insists: bool) -> LabelPlacer:
        layout = LabelPlacer(self._height, 4 * self._height, self._bounds, None if insists else 6.5)
        seen = set()
        for cost, marks in ((PIPE_COST, drawn), (LINE_COST, scenery)):
            for mark in marks:
                if isinstance(mark, Words):
                    layout.obstacles.add_frame(frame_of(mark), 2 * TEXT_COST)
                elif isinstance(mark, Ring):
                    layout.obstacles.add_frame(Frame(*mark.centre, 1, 0, mark.radius, mark.radius), cost)
                else:
                    points = (
                        mark.points
                        if len(mark.points) < 12
                        else [*mark.points[:: len(mark.points) // 6], mark.points[-1]]
                    )
                    for ends in (ends for ends in pairwise(points) if ends not in seen):
                        seen.add(ends)
                        layout.obstacles.add_line(*ends, cost)
        return layout


def _berth(layout: LabelPlacer, wish: Wish, width: float) -> Berth | None:
    at: Point = (*wish.seen_at, 0.0)
    if wish.pin:
        return layout.pinned(width, wish.pin, at, wish.stretches)
    try:
        return (
            layout.along(width, 1, wish.stretches)
            if wish.stretches
            else layout.beside(width, 1, at, 0.6 * layout.height, wish.tie.kind != "pressures")
        )
    except NoRoomError:
        return None


def label_marks(wish: Wish, berth: Berth, height: float) -> Iterator[Mark]:
    frame = berth.frame
    angle = round(math.degrees(math.atan2(frame.sin, frame.cos)), 6)
    yield Words(wish.pen, wish.text, frame[:2], height, 0.5, angle, False, wish.tie, wish.seen_at, bool(wish.pin))
    if berth.leader:
        yield Stroke(wish.pen, [point[:2] for point in berth.leader], is_fine=True)
