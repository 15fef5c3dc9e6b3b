"""Lay the riser diagram out: a band for each level, risers as columns, and branches as lines with stubs.

Within a band, lines run in lanes. Each thing takes a stretch of X to itself, and a line that is still to be
drawn keeps its lane open under it, so nothing overlaps. Heights are known last, once the lanes are counted.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from ...model.moved_labels import Tie
from ..levels import Level
from .page import XY, Mark, Stroke, Words, width_mm
from .riser_tree import End, Leg
from .symbols import draw_symbol

_TOP, _BETWEEN = -1.0, -2.0  # as lanes: the ends of the stubs, and half-way up them
_SMALL = 0.8  # the height of what is no size, against a label's

Steps = Iterator["Steps"]  # it hands over each part that it wants drawn first, so nothing recurses


class At(NamedTuple):
    x: float
    level: int
    lane: float


class Diagram(NamedTuple):
    marks: list[Mark]
    symbols: set[str]
    floors: list[tuple[str, float]]  # each level's name and its Y
    width: float
    height: float


def lay_out(roots: Sequence[Leg], levels: Sequence[Level], height: float) -> Diagram:
    drafter = _Drafter(height)
    for root in roots:
        waiting = [drafter.root(root)]
        while waiting:
            step = next(waiting[-1], None)
            waiting[len(waiting) - (step is None) :] = [step] if step is not None else []
    return drafter.diagram(levels)


class _Drafter:
    def __init__(self, height: float) -> None:
        self._h = height
        self._free = defaultdict[int, float](float)  # by level: the first X that no line uses
        self._free_above = defaultdict[int, float](float)  # the same, among the ends of the stubs
        self._open = defaultdict[int, int](int)
        self._lanes = defaultdict[int, int](int)
        self._stub_mm = defaultdict[int, float](float)
        self._rows = defaultdict[int, int](int)  # of text above the stubs
        self._lines: list[tuple[str, At, At]] = []
        self._symbols: list[tuple[str, At, bool, str]] = []  # with whether it stands upright, and its pen
        self._words: list[tuple[Words, At]] = []  # each at an offset from that place

    def _write(
        self, pen: str, text: str, at: At, shift: XY, align: float, angle: float = 0, tie: Tie | None = None
    ) -> None:
        height = self._h * (1 if tie else _SMALL)
        self._words += [(Words(pen, text, shift, height, align, angle, tie=tie), at)] * bool(text)

    def _room(self, text: str, size: float = 1.0) -> float:
        return width_mm(text, self._h * size) * 1.06 + self._h * bool(text)

    def _take_lanes(self, level: int, count: int) -> int:
        self._open[level] += count
        self._lanes[level] = max(self._lanes[level], self._open[level])
        return self._open[level] - count

    def root(self, leg: Leg) -> Steps:
        lane, x = self._take_lanes(leg.level, 1), max(self._free[leg.level], self._free_above[leg.level]) + 4 * self._h
        self._free[leg.level] = x
        yield self._line(leg, At(x, leg.level, lane), is_root=True)
        self._open[leg.level] -= 1

    def _reach(self, system: str, at: At, x: float) -> At:
        self._lines.append((system, at, end := at._replace(x=x)))
        self._free[at.level] = x
        return end

    def _line(self, leg: Leg, at: At, *, is_root: bool = False) -> Steps:
        """To the right, always following the child that leads to most on this level. Its lane is already open.

        A label holds until the next.
        """
        level, h, said = at.level, self._h, ""
        while True:
            if _starts_column(leg):
                yield self._column(leg, at, leg.system)
                return
            if leg.end:
                self._stub(leg, at, leg.system)
                return
            begin = max(at.x, self._free[level])
            label, said = leg.text * (said != leg.system + leg.text), leg.system + leg.text
            self._write(leg.system, label, at._replace(x=begin), (self._room(label) / 2, 1.05 * h), 0.5, 0, leg.tie)
            at = self._reach(leg.system, at, begin + max(self._room(label), 0.5 * h))
            for symbol, text in leg.devices:
                half = max(self._room(text, _SMALL) / 2, h)
                place = at._replace(x=at.x + half)
                self._symbols.append((symbol, place, False, "ink"))
                self._write("ink", text, place, (0, 1.4 * h), 0.5)
                if is_root:  # the line starts at its first symbol
                    self._lines.pop()
                    at, is_root = place, False
                at = self._reach(leg.system, at, place.x + half)
            if not leg.children:
                return
            *sides, onward = sorted(
                leg.children, key=lambda child: (child.local_weight * (child.level == level), child.weight)
            )
            for side in sides:
                if side.end:
                    at = self._stub(side, at, leg.system)
                elif _starts_column(side):
                    yield self._column(side, at, leg.system, turning := list[At]())
                    at = turning[0]
                else:
                    at = self._reach(leg.system, at, self._free[level] + 0.6 * h)
                    above = at._replace(lane=self._take_lanes(level, 1))
                    self._lines.append((side.system, at, above))
                    yield self._line(side, above)
                    self._open[level] -= 1
            leg = onward

    def _stub(self, leg: Leg, at: At, feeder: str) -> At:
        end, level, h = leg.end, at.level, self._h
        assert end is not None
        half = max(self._room(line, _SMALL) for line in end.lines) / 2
        at = self._reach(feeder, at, max(self._free[level] + 0.2 * h, self._free_above[level] + max(half, 2 * h)))
        top = at._replace(lane=_TOP)
        self._lines.append((leg.system, at, top))
        self._write(leg.system, leg.text, top, (-1.05 * h, -self._room(leg.text) / 2 - 0.5 * h), 0.5, 90, leg.tie)
        self._symbols.append((end.symbol, top, False, end.pen))
        for row, line in enumerate(reversed(end.lines)):
            self._write(end.pen, line, top, (0, (1.2 + 1.25 * row) * h), 0.5)
        self._stub_mm[level] = max(self._stub_mm[level], self._room(leg.text) + h, 2 * h)
        self._rows[level] = max(self._rows[level], len(end.lines))
        self._free_above[level] = at.x + half
        return at

    def _column(self, first: Leg, at: At, feeder: str, turning: list[At] | None = None) -> Steps:
        """`turning` is given the point at which it leaves the line that feeds it."""
        chain, way = [first], first.direction
        while onward := [
            child
            for child in chain[-1].children
            if child.direction == way and (child.climbs or (child.is_upright and not child.end))
        ]:
            chain.append(max(onward, key=lambda child: (child.climbs, child.weight)))
        spanned = range(min(at.level, chain[-1].level), max(at.level, chain[-1].level) + 1)
        texts = (*(leg.text for leg in chain), *(text for leg in chain for _, text in leg.devices))
        x = (
            max(max(self._free[level], self._free_above[level]) for level in spanned)
            + max(map(self._room, texts))
            + self._h
        )
        at = self._reach(feeder, at, x)
        if turning is not None:
            turning.append(at)
        # Each device and each branch has a lane to itself.
        stops: dict[int, list[tuple[Leg, Leg | tuple[str, str] | None]]] = defaultdict(list)
        for leg, after in zip(chain, [*chain[1:], None], strict=True):
            items: list[Leg | tuple[str, str] | None] = [*leg.devices, *(c for c in leg.children if c is not after)]
            stops[leg.level] += [(leg, item) for item in items or [None]]
        branches, before = dict[int, list[tuple[Leg, At]]](), None
        for level, listed in stops.items():
            lowest, branches[level] = self._take_lanes(level, len(listed)), []
            for (leg, item), lane in zip(listed, range(lowest, lowest + len(listed))[::way], strict=True):
                self._lines.append((leg.system, at, stop := At(x, level, lane)))
                if leg is not before:
                    middle = (
                        stop._replace(lane=lane - way / 2)
                        if at.level == level
                        else At(x, max(level, at.level) - 1, _BETWEEN)
                    )
                    self._write(
                        leg.system, leg.text, middle, (-(self._room(leg.text) + 0.2 * self._h) / 2, 0), 0.5, 0, leg.tie
                    )
                if isinstance(item, Leg):
                    branches[level].append((item, stop))
                elif item:
                    self._symbols.append((item[0], stop, True, "ink"))
                    self._write("ink", item[1], stop, (-self._h, 0), 1)
                at, before = stop, leg
        for level in spanned:
            self._free[level] = self._free_above[level] = x + 0.5 * self._h
        for leg, stop in (each for listed in branches.values() for each in listed if each[0].end):
            self._twig(leg, leg.end, stop)
        for level, own in branches.items():
            lowest = self._open[level] - len(stops[level])
            for leg, stop in sorted((each for each in own if not each[0].end), key=lambda each: -each[1].lane):
                self._open[level] = int(stop.lane) + 1
                yield self._line(leg, stop)
            self._open[level] = lowest

    def _twig(self, leg: Leg, end: End | None, at: At) -> None:
        """An end that hangs from a riser needs no stub."""
        assert end is not None
        tip, text, h = at._replace(x=at.x + self._room(leg.text) + 1.5 * self._h), ", ".join(end.lines), self._h
        self._lines.append((leg.system, at, tip))
        self._write(leg.system, leg.text, at, (self._room(leg.text) / 2 + 0.3 * h, 1.05 * h), 0.5, 0, leg.tie)
        self._symbols.append((end.symbol, tip, False, end.pen))
        self._write(end.pen, text, tip, (0.8 * h, 0), 0)
        free = max(self._free[at.level], tip.x + self._room(text, _SMALL) + 0.5 * h)
        self._free[at.level] = self._free_above[at.level] = free

    def diagram(self, levels: Sequence[Level]) -> Diagram:
        h, numbers = self._h, range(len(levels))
        pitch = 2.6 * h
        stubs = [h + max(self._lanes[level], 1) * pitch for level in numbers]
        tall = [
            stubs[n] + (self._stub_mm[n] + (1.1 + 1.25 * self._rows[n]) * h if self._stub_mm[n] else 1.6 * h)
            for n in numbers
        ]
        floors = [0.0, *accumulate(tall)]

        def place(at: At) -> XY:
            if at.lane >= -0.5:
                return (at.x, floors[at.level] + 1.4 * h + at.lane * pitch)
            stub = self._stub_mm[at.level]
            return (at.x, floors[at.level] + stubs[at.level] + (stub if at.lane == _TOP else stub / 2 + 0.4 * h))

        marks: list[Mark] = [Stroke(pen, [place(a), place(b)]) for pen, a, b in self._lines if a != b]
        for name, at, is_upright, pen in self._symbols:
            marks += draw_symbol(name, place(at), h, 1.5708 * is_upright, pen)
        for words, at in self._words:
            x, y = place(at)
            marks.append(words._replace(at=(centre := (x + words.at[0], y + words.at[1])), seen_at=centre))
        width = max([0.0, *self._free.values(), *self._free_above.values()]) + 2 * h
        named = [(level.name, y) for level, y in zip(levels, floors, strict=False)]
        return Diagram(marks, {name for name, *_ in self._symbols}, named, width, floors[-1])


def _starts_column(leg: Leg) -> bool:
    """There is no lane under the line that feeds it."""
    return leg.climbs and (leg.level != leg.start_level or leg.direction > 0)
