"""What is drawn on the riser diagram, held by level and lane until the height of each level's band is known.

A band has its lanes at the bottom, in which the branches run. Over them stand the stubs, each with a fixture on top.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from ....model.moved_labels import Tie
from ...levels import Level
from ..page import XY, Mark, Stroke, Words
from ..symbols import draw_symbol

# Two heights over the lanes, which are given as if they were lanes.
STUB_TOP = -1.0
STUB_MIDDLE = -2.0

# These are in heights of a label's text.
SMALL_TEXT = 0.8  # all that is not a label
TEXT_ROW_PITCH = 1.25  # of the lines over a stub
_LANE_PITCH = 2.6
_FIRST_LANE = 1.4  # over the floor
_GAP_OVER_TEXTS = 1.1
_GAP_OVER_LANES = 1.6  # in a band with no stubs

_QUARTER_TURN = 1.5708  # radians


class LanePoint(NamedTuple):
    """A place on the diagram."""

    x: float  # millimetres
    level: int
    lane: float  # counted from 0 at the floor; or `STUB_TOP` or `STUB_MIDDLE`


class Diagram(NamedTuple):
    """A finished riser diagram, in millimetres from its lower left corner."""

    marks: list[Mark]
    symbols: set[str]  # the names of those that it uses
    floors: list[tuple[str, float]]  # each level's name and its Y
    width: float
    height: float


class _PlacedSymbol(NamedTuple):
    name: str
    at: LanePoint
    pen: str
    bearing: float


class Canvas:
    """Collects the lines, symbols and words of a diagram whose labels have that height, and the room they need."""

    def __init__(self, height: float) -> None:
        self._height = height
        self._lines: list[tuple[str, LanePoint, LanePoint]] = []  # each after its pen
        self._symbols: list[_PlacedSymbol] = []
        self._words: list[tuple[Words, LanePoint]] = []  # the words' own place is an offset from that point
        # These are by level.
        self._lane_count: dict[int, int] = defaultdict(int)
        self._stub_mm: dict[int, float] = defaultdict(float)
        self._text_rows: dict[int, int] = defaultdict(int)

    def line(self, pen: str, start: LanePoint, end: LanePoint) -> None:
        """Draws a straight line. One that ends where it starts is left out of the diagram."""
        self._lines.append((pen, start, end))

    def erase_last_line(self) -> None:
        self._lines.pop()

    def symbol(self, name: str, at: LanePoint, pen: str = "ink", *, is_on_riser: bool = False) -> None:
        """Draws the symbol of that name, turned a quarter if it is on a riser."""
        self._symbols.append(_PlacedSymbol(name, at, pen, _QUARTER_TURN if is_on_riser else 0.0))

    def write(
        self, pen: str, text: str, at: LanePoint, shift: XY, align: float, angle_deg: float = 0, tie: Tie | None = None
    ) -> None:
        """Writes a text `shift` millimetres from a point. A label has a `tie`, and any other text is smaller."""
        if text:
            height = self._height * (1 if tie else SMALL_TEXT)
            self._words.append((Words(pen, text, shift, height, align, angle_deg, tie=tie), at))

    def need_lanes(self, level: int, count: int) -> None:
        """Makes a level's band tall enough for that many lanes."""
        self._lane_count[level] = max(self._lane_count[level], count)

    def need_stub(self, level: int, length_mm: float, text_rows: int) -> None:
        """Makes a level's band tall enough for a stub of that length, with so many lines of text over it."""
        self._stub_mm[level] = max(self._stub_mm[level], length_mm)
        self._text_rows[level] = max(self._text_rows[level], text_rows)

    def finish(self, levels: Sequence[Level], width: float) -> Diagram:
        """Stacks the bands of the levels, and gives all that was drawn its place on paper."""
        height = self._height
        pitch = _LANE_PITCH * height
        lanes_mm = [height + max(self._lane_count[level], 1) * pitch for level in range(len(levels))]
        floors = [0.0, *accumulate(mm + self._over_lanes_mm(level) for level, mm in enumerate(lanes_mm))]

        def on_paper(at: LanePoint) -> XY:
            if at.lane > STUB_TOP:
                return (at.x, floors[at.level] + _FIRST_LANE * height + at.lane * pitch)
            stub_mm = self._stub_mm[at.level]
            up_stub = stub_mm if at.lane == STUB_TOP else stub_mm / 2 + 0.4 * height
            return (at.x, floors[at.level] + lanes_mm[at.level] + up_stub)

        marks: list[Mark] = [
            Stroke(pen, [on_paper(start), on_paper(end)]) for pen, start, end in self._lines if start != end
        ]
        for symbol in self._symbols:
            marks += draw_symbol(symbol.name, on_paper(symbol.at), height, symbol.bearing, symbol.pen)
        for words, at in self._words:
            x, y = on_paper(at)
            place = (x + words.at[0], y + words.at[1])
            marks.append(words._replace(at=place, seen_at=place))
        named_floors = [(level.name, y) for level, y in zip(levels, floors, strict=False)]
        return Diagram(marks, {symbol.name for symbol in self._symbols}, named_floors, width, floors[-1])

    def _over_lanes_mm(self, level: int) -> float:
        if not self._stub_mm[level]:
            return _GAP_OVER_LANES * self._height
        return self._stub_mm[level] + (_GAP_OVER_TEXTS + TEXT_ROW_PITCH * self._text_rows[level]) * self._height
