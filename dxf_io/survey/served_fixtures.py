"""Judge whether lines of one style serve the fixtures as a water supply does.

A supply stops loose at the fixtures or runs through them, and goes from one to the next. Walls and furniture go round
them. A drain is often drawn as a mere stub from each fixture to the wall, and leaves a WC on its axis.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...core.base.arrays import point_array
from ...core.base.box_index import BoxIndex
from ...core.base.geometry import Point, as_point, path_length
from ...core.base.union_find import UnionFind
from ...core.catalogue.words.usual_names import usual_words
from ...core.model.drawn_geometry import Symbol, SymbolForm
from ...core.topology.graph.proximity import Outlines
from ...core.topology.graph.segments import Segments

_ONE_FIXTURE_IN = 3  # likely pipes reach at least one fixture in so many
_ONE_END_IN = 5  # where fewer loose ends than one in so many are at appliances, they are so by chance
_SMALLEST_FIXTURE_M = 0.25  # a hand basin
_LARGEST_FIXTURE_M = 2.1  # a long bath
_WELL_INSIDE_M = 0.03  # a wall or a counter touches a fixture's outline, but comes no further in than this
_LONGEST_STUB_M = 1.0  # from the outlet of a WC or a tray to the far side of the wall behind it
_SAME_PIECE_M = 0.05  # lines that come this near are one piece
_ON_AXIS_M = 0.05  # the radius of a WC's outlet

_Line = tuple[Point, ...]


class Service(NamedTuple):
    """How lines of one style serve the fixtures."""

    fixtures: int  # that they end at or run through
    wcs: int
    wcs_off_axis: int  # of those, the ones that they do not meet where the outlet is
    feeds_most_wcs: bool
    is_network: bool  # one piece of them goes to several appliances


class _Stop(NamedTuple):
    """A loose end at an appliance."""

    end: int  # the ends of line n are 2n and 2n + 1
    appliance: int
    is_on_axis: bool  # of the appliance's longer side


@dataclass
class _Piece:
    """Lines that hang together."""

    appliances: set[int] = field(default_factory=set)  # that they stop at or run through
    lines: int = 0
    length_m: float = 0.0


class Appliances:
    """The fixtures of a drawing, and the unrecognised blocks that could be fixtures too."""

    def __init__(self, symbols: Sequence[Symbol], reach_m: float) -> None:
        fixtures = [symbol for symbol in symbols if symbol.role == "fixture" and symbol.form != SymbolForm.WORD]
        # The fixtures come first, so an appliance's number tells whether it is one.
        self._outlines = Outlines(fixtures + [symbol for symbol in symbols if _could_be_fixture(symbol)], reach_m)
        self._index = BoxIndex(self._outlines.box_low, self._outlines.box_high)
        self._fixture_count = len(fixtures)
        self._wcs = {number for number, symbol in enumerate(fixtures) if symbol.appliances[0].kind.startswith("wc")}
        self._near_m = reach_m / 2

    def served_by(self, lines: list[_Line]) -> Service | None:
        """Tell how these lines serve the fixtures, or give None if they are unlike a supply."""
        if not self._fixture_count:
            return None
        stops, loose_count = self._stops(lines)
        if not stops or _ONE_END_IN * len({stop.end for stop in stops}) < loose_count:
            return None
        segments = Segments(lines)
        pieces = self._pieces(lines, segments, stops)
        total_m = sum(map(path_length, lines))
        if 2 * sum(piece.length_m for piece in pieces if piece.length_m <= _LONGEST_STUB_M) >= total_m:
            return None

        # Furniture and grid lines end at unknown blocks too. Such ends count only if most of the lines wind their way
        # from a true fixture to a block.
        ends_at_fixtures = {stop.end for stop in stops if self._is_fixture(stop.appliance)}
        if _ONE_END_IN * len(ends_at_fixtures) < loose_count:
            pieces = [piece for piece in pieces if piece.lines > 1 and self._links_a_fixture(piece)]
            if 2 * sum(piece.length_m for piece in pieces) < total_m:
                return None

        fixtures = {appliance for piece in pieces for appliance in piece.appliances if self._is_fixture(appliance)}
        if _ONE_FIXTURE_IN * len(fixtures) < self._fixture_count:
            return None
        wcs = fixtures & self._wcs
        return Service(
            fixtures=len(fixtures),
            wcs=len(wcs),
            wcs_off_axis=len(wcs - {stop.appliance for stop in stops if stop.is_on_axis}),
            feeds_most_wcs=2 * len(wcs) > len(self._wcs),
            is_network=any(map(self._links_a_fixture, pieces)),
        )

    def _is_fixture(self, appliance: int) -> bool:
        return appliance < self._fixture_count

    def _links_a_fixture(self, piece: _Piece) -> bool:
        return len(piece.appliances) > 1 and any(map(self._is_fixture, piece.appliances))

    def _stops(self, lines: list[_Line]) -> tuple[list[_Stop], int]:
        """Give the loose ends that are at an appliance, and the number of all loose ends."""
        ends = [tuple(round(value, 3) for value in end) for line in lines for end in (line[0], line[-1])]
        lines_at = Counter(ends)
        loose = [number for number, end in enumerate(ends) if lines_at[end] == 1]
        points = point_array([as_point(ends[number]) for number in loose])
        end, appliance = self._index.overlaps(points, points)
        offset_m = np.abs(self._outlines.local(appliance, points[end]))
        half_m = self._outlines.half[appliance]
        is_near = (offset_m - half_m).max(axis=1, initial=-1) <= self._near_m
        is_on_axis = np.where(half_m[:, 0] < half_m[:, 1], offset_m[:, 0], offset_m[:, 1]) <= _ON_AXIS_M
        rows = zip(*(column[is_near].tolist() for column in (end, appliance, is_on_axis)), strict=True)
        return [_Stop(loose[number], at, on_axis) for number, at, on_axis in rows], len(loose)

    def _pieces(self, lines: list[_Line], segments: Segments, stops: list[_Stop]) -> list[_Piece]:
        """Give the groups of lines that hang together and stop at an appliance."""
        groups = UnionFind()
        ends = point_array([end for line in lines for end in (line[0], line[-1])])
        for _, end, segment, _ in segments.near(ends, _SAME_PIECE_M):
            groups.join(end // 2, int(segments.edge[segment]))
        pieces: dict[int, _Piece] = defaultdict(_Piece)
        for stop in stops:
            pieces[groups.find(stop.end // 2)].appliances.add(stop.appliance)
        for number, fixture in self._run_through(segments):
            if piece := pieces.get(groups.find(number)):
                piece.appliances.add(fixture)
        for number, line in enumerate(lines):
            if piece := pieces.get(groups.find(number)):
                piece.lines += 1
                piece.length_m += path_length(line)
        return list(pieces.values())

    def _run_through(self, segments: Segments) -> set[tuple[int, int]]:
        """Give the numbers of each line and the fixture that it runs through."""
        appliance, segment = segments.index.overlaps(self._outlines.box_low, self._outlines.box_high)
        enters, leaves = self._outlines.clip(appliance, segments.start[segment], segments.end[segment], -_WELL_INSIDE_M)
        is_through = (enters < leaves) & (appliance < self._fixture_count)
        return set(zip(segments.edge[segment[is_through]].tolist(), appliance[is_through].tolist(), strict=True))


def _could_be_fixture(symbol: Symbol) -> bool:
    if symbol.role != "unknown" or not _SMALLEST_FIXTURE_M <= symbol.outline.size <= _LARGEST_FIXTURE_M:
        return False
    # Walls stop loose at doors and at windows, and a window is too narrow for a fixture.
    is_narrow = 2 * min(symbol.outline.half_width, symbol.outline.half_depth) < _SMALLEST_FIXTURE_M
    return not is_narrow and not usual_words("doors", symbol.name)
