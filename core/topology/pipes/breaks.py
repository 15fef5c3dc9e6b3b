"""Join a line across its breaks.

A draughtsman breaks a line where it passes under another, and to make room for a valve's symbol or for a system's
name, as in `—— CW ——`. The two ends then face one another. They are joined unless that would close a loop.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints, dots, norms, point_array
from ...base.box_index import BoxIndex
from ...base.findings import Finding, info
from ...base.geometry import Point, between
from ...base.units import MM_PER_M
from ...catalogue.words.usual_names import usual_system
from ...model.drawn_geometry import DrawnText, Outline, Symbol, SymbolForm
from ..graph.pipe_graph import OpenEnd, may_join
from ..graph.precision import RANKING_DECIMALS, SLACK_M, SNAP_M
from ..graph.proximity import Outlines
from ..graph.segments import Segments
from ..graph.state import INLINE_ROLES, TopologyState

_LONGEST_FILLED_BREAK_M = 3.0  # it holds a row of symbols, such as a valve, a meter and a check valve
_MOST_SIDEWAYS = 0.05  # how far out of line two ends may be, for each unit of the gap between them
_FACING_COSINE = -0.9  # the directions of two ends that face one another are opposite within about 25°
_LONGEST_SYSTEM_NAME = 12  # in characters; a longer text is a note
_SAME_LEVEL_M = 0.3  # a symbol this far above or below a break is still in it


class _Break(NamedTuple):
    one: OpenEnd
    other: OpenEnd
    length_m: float
    bare_m: float  # the part of it that no symbol or text fills

    @property
    def middle(self) -> Point:
        return between(self.one.point, self.other.point, 0.5)


def bridge_breaks(state: TopologyState, texts: list[DrawnText]) -> None:
    """Join the free ends that face one another across a crossing, or across symbols or `texts` drawn in the line."""
    ends = state.free_ends()
    breaks = _find_breaks(state, ends, texts)
    if not breaks:
        return
    graph = state.graph
    fixture_at = state.ends_in_fixtures(ends)
    parts = state.connected_parts()
    segments = graph.segments()  # as they are before any end is moved

    def likeliest_first(gap: _Break) -> tuple[bool, float, OpenEnd, OpenEnd]:
        is_at_fixture = gap.one.node in fixture_at or gap.other.node in fixture_at
        return (is_at_fixture, gap.length_m, gap.one, gap.other)

    joined: set[int] = set()
    bare_breaks = []
    for gap in sorted(breaks, key=likeliest_first):
        one, other = gap.one, gap.other
        # The pipes of two fixtures that stand back to back face one another too.
        is_back_to_back = len({fixture_at[end.node] for end in (one, other) if end.node in fixture_at}) == 2
        if is_back_to_back or not may_join(one.system, other.system) or one.node in joined or other.node in joined:
            continue
        if parts.join(one.node, other.node):
            joined.update((one.node, other.node))
            graph.points[one.node] = gap.middle
            graph.merge(other.node, one.node)
            if gap.bare_m > max(SNAP_M, gap.length_m / 2):
                bare_breaks.append(gap)
    state.findings += _report(bare_breaks, segments)
    graph.settle()


def _find_breaks(state: TopologyState, ends: list[OpenEnd], texts: list[DrawnText]) -> list[_Break]:
    """Return the pairs of ends that face one another, and whose gap is short or mostly filled."""
    points = point_array([end.point for end in ends])
    outward = point_array([end.outward for end in ends])
    longest_m = max(_LONGEST_FILLED_BREAK_M, state.tolerances.max_break_m)
    first, second, length_m = _facing_pairs(points, outward, longest_m)
    bare_m = length_m - _filled_m(_fillers(state, texts), points[first], points[second])
    is_short = bare_m <= state.tolerances.max_break_m + SLACK_M
    rows = zip(*(column[is_short].tolist() for column in (first, second, length_m, bare_m)), strict=True)
    return [_Break(ends[one], ends[other], round(length, RANKING_DECIMALS), bare) for one, other, length, bare in rows]


def _facing_pairs(points: Floats, outward: Floats, longest_m: float) -> tuple[Ints, Ints, Floats]:
    """Return the numbers of the two ends of each pair that are in line and face one another, and their gap."""
    farthest = points + outward * longest_m
    margin_m = SNAP_M + _MOST_SIDEWAYS * longest_m
    first, second = BoxIndex(points, points).overlaps(
        np.minimum(points, farthest) - margin_m, np.maximum(points, farthest) + margin_m
    )
    span = points[second] - points[first]
    gap = dots(span, outward[first])
    sideways = np.maximum(norms(span - outward[first] * gap[:, None]), norms(span + outward[second] * gap[:, None]))
    is_facing = (first < second) & (gap > 0) & (gap <= longest_m) & (sideways <= SNAP_M + _MOST_SIDEWAYS * gap)
    is_facing &= dots(outward[first], outward[second]) < _FACING_COSINE
    return first[is_facing], second[is_facing], gap[is_facing]


def _fillers(state: TopologyState, texts: list[DrawnText]) -> list[Symbol]:
    """Return all that a line may be broken for: the blocks that could be devices in it, and the names of systems."""
    blocks = [symbol for symbol in state.with_role(*INLINE_ROLES, "unknown") if symbol.form == SymbolForm.BLOCK]
    names = [text for text in texts if len(text.text) <= _LONGEST_SYSTEM_NAME and usual_system(text.text)]
    return blocks + [Symbol((), Outline.around(name.corners), name.corners[0]) for name in names]


def _filled_m(symbols: list[Symbol], starts: Floats, stops: Floats) -> Floats:
    """Return how much of each gap, from its start to its stop, lies within these symbols."""
    outlines = Outlines(symbols, 0.0)
    gaps, near = BoxIndex(outlines.box_low, outlines.box_high).overlaps(
        np.minimum(starts, stops), np.maximum(starts, stops)
    )
    lengths_m = norms(stops - starts)
    enters, leaves = outlines.clip(near, starts[gaps], stops[gaps])
    stretches = defaultdict(list)  # for each gap, as shares of its length
    for gap, index, enter, leave in zip(gaps.tolist(), near.tolist(), enters.tolist(), leaves.tolist(), strict=True):
        if not enter < leave:
            continue
        symbol = symbols[index]
        # A table or a whole room that happens to lie over a gap is no pipe symbol.
        could_be_in_line = bool(symbol.appliances) or symbol.outline.size <= 2 * lengths_m[gap]
        low, high = sorted((starts[gap, 2], stops[gap, 2]))
        is_level_with_gap = symbol.outline.low - _SAME_LEVEL_M <= high and low <= symbol.outline.high + _SAME_LEVEL_M
        if could_be_in_line and is_level_with_gap:
            if high - low > lengths_m[gap] / 2:  # a flat symbol on a riser has no height to measure
                leave = min(leave, enter + symbol.outline.span / lengths_m[gap])
            stretches[gap].append((enter, leave))

    filled_m = np.zeros(len(starts))
    for gap, shares in stretches.items():
        reached = 0.0  # where symbols overlap, the stretch counts once
        for enter, leave in sorted(shares):
            filled_m[gap] += max(leave - max(enter, reached), 0) * lengths_m[gap]
            reached = max(reached, leave)
    return filled_m


def _report(breaks: list[_Break], segments: Segments) -> list[Finding]:
    """Mark each bridged break. One at a crossing is only counted, because a mark on it would look like a joint."""
    middles = [gap.middle for gap in breaks]
    reach_m = max((gap.length_m for gap in breaks), default=0.0) / 2
    crossings = set()
    for distance_m, number, segment, _ in segments.near(point_array(middles), reach_m):
        gap = breaks[number]
        if distance_m < gap.length_m / 2 and segments.edge[segment] not in (gap.one.edge, gap.other.edge):
            crossings.add(number)
    findings = []
    if crossings:
        findings.append(info("crossings-bridged", count=len(crossings)))
    for number, gap in enumerate(breaks):
        if number not in crossings:
            findings.append(info("gap-bridged", middles[number], mm=gap.length_m * MM_PER_M))
    return findings
