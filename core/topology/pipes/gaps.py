"""Close the gaps that draughtsmen leave. Only an open end is ever bridged, and only to another piece."""

import math
from collections import defaultdict

import numpy as np

from ...base.arrays import Floats, Ints, dots, norms
from ...base.box_index import BoxIndex
from ...base.findings import info
from ...base.geometry import Point, as_point, between
from ..graph.pipe_graph import SLACK_M, SNAP_M, OpenEnd, PlaceOnEdge, Segments, may_join, point_array
from ..graph.proximity import Outlines
from ..graph.state import INLINE_ROLES, TopologyState
from .closed_symbols import LARGEST_CLOSED_SYMBOL_M

_LONGEST_INLINE_M = 3.0  # a row of symbols, such as a valve, a meter and a check valve
_IN_LINE = 0.05  # how far sideways two ends may be, for each unit of the gap between them


def bridge_breaks(joiner: TopologyState) -> None:
    """Join ends that face one another across a crossing, or across symbols drawn in the line."""
    graph, ends = joiner.graph, joiner.free_ends()
    points, outward = point_array([end.point for end in ends]), point_array([end.outward for end in ends])
    longest = max(_LONGEST_INLINE_M, joiner.tolerances.max_break_m)
    tips, margin = points + outward * longest, SNAP_M + _IN_LINE * longest
    first, second = BoxIndex(points, points).overlaps(
        np.minimum(points, tips) - margin, np.maximum(points, tips) + margin
    )
    span = points[second] - points[first]
    gap = dots(span, outward[first])
    sideways = np.maximum(norms(span - outward[first] * gap[:, None]), norms(span + outward[second] * gap[:, None]))
    facing = (first < second) & (gap > 0) & (gap <= longest) & (sideways <= SNAP_M + _IN_LINE * gap)
    facing &= dots(outward[first], outward[second]) < -0.9
    first, second, gap = first[facing], second[facing], gap[facing]
    bare = gap - _covered_m(joiner, points[first], points[second])
    short = bare <= joiner.tolerances.max_break_m + SLACK_M
    if not short.any():
        return

    in_fixture, pieces, used = joiner.ends_in_fixtures(ends), joiner.pieces(), set[int]()
    segments, breaks = graph.segments(), []
    pairs = [
        (ends[a], ends[b], round(length, 6), uncovered)
        for a, b, length, uncovered in zip(*(c[short].tolist() for c in (first, second, gap, bare)), strict=True)
    ]
    for one, other, length, uncovered in sorted(
        pairs, key=lambda p: (p[0].node in in_fixture or p[1].node in in_fixture, p[2], p[:2])
    ):
        back_to_back = len({in_fixture[end.node] for end in (one, other) if end.node in in_fixture}) == 2
        if back_to_back or not may_join(one.system, other.system) or used & {one.node, other.node}:
            continue
        if pieces.join(one.node, other.node):
            used |= {one.node, other.node}
            graph.points[one.node] = between(one.point, other.point, 0.5)
            graph.merge(other.node, one.node)
            if uncovered > max(SNAP_M, length / 2):
                breaks.append((graph.points[one.node], length, (one.edge, other.edge)))
    _report_breaks(joiner, segments, breaks)
    graph.settle()


def _report_breaks(
    joiner: TopologyState, segments: Segments, breaks: list[tuple[Point, float, tuple[int, int]]]
) -> None:
    """A break at a crossing is a convention, and a mark on it would look like a joint, so these are only counted."""
    reach = max((length for _, length, _ in breaks), default=0.0) / 2
    crossings = {
        place
        for distance, place, segment, _ in segments.near(point_array([middle for middle, _, _ in breaks]), reach)
        if distance < breaks[place][1] / 2 and segments.edge[segment] not in breaks[place][2]
    }
    if crossings:
        joiner.findings.append(info("crossings-bridged", count=len(crossings)))
    for place, (middle, length, _) in enumerate(breaks):
        if place not in crossings:
            joiner.findings.append(info("gap-bridged", middle, mm=length * 1000))


def _covered_m(joiner: TopologyState, starts: Floats, stops: Floats) -> Floats:
    """How much of each gap lies within symbols that could be in the line."""
    symbols = [s for s in joiner.with_role(*INLINE_ROLES, "unknown") if s.form == "block"] + joiner.inline_texts
    outlines = Outlines(symbols, 0.0)
    gap, symbol = BoxIndex(outlines.box_low, outlines.box_high).overlaps(
        np.minimum(starts, stops), np.maximum(starts, stops)
    )
    lengths = norms(stops - starts)
    enter, leave = _clip(outlines, symbol, starts[gap], stops[gap])
    stretches = defaultdict(list)
    for place, index, begin, end in zip(gap.tolist(), symbol.tolist(), enter.tolist(), leave.tolist(), strict=True):
        found = symbols[index]
        # A table or a whole room that happens to lie over a gap is no pipe symbol.
        fits = found.appliances or found.outline.size <= 2 * lengths[place]
        heights = sorted((starts[place, 2], stops[place, 2]))
        level = found.outline.low - 0.3 <= heights[1] and heights[0] <= found.outline.high + 0.3
        if begin < end and fits and level:
            if heights[1] - heights[0] > lengths[place] / 2:  # a flat symbol on a riser has no height to measure
                end = min(
                    end,
                    begin + max(found.outline.size, found.outline.high - found.outline.low) / lengths[place],
                )
            stretches[place].append((begin, end))
    covered = np.zeros(len(starts))
    for place, spans in stretches.items():
        reached = 0.0
        for begin, end in sorted(spans):
            covered[place] += max(end - max(begin, reached), 0) * lengths[place]
            reached = max(reached, end)
    return covered


def _clip(outlines: Outlines, symbol: Ints, starts: Floats, stops: Floats) -> tuple[Floats, Floats]:
    """Where each line enters and leaves each outline in plan, as shares of its length."""
    start, half = outlines.local(symbol, starts), outlines.half[symbol] + SNAP_M
    span = outlines.local(symbol, stops) - start
    span[np.abs(span) < 1e-12] = 1e-12
    sides = ((-half - start) / span, (half - start) / span)
    return np.maximum(np.minimum(*sides).max(axis=1), 0), np.minimum(np.maximum(*sides).min(axis=1), 1)


def bridge_through_devices(joiner: TopologyState) -> None:
    """Join the two ends that stop at a known device from different sides, as at an angle valve or a pump."""
    graph, symbols = joiner.graph, joiner.with_role(*INLINE_ROLES)
    touching: dict[tuple[int, str], list[OpenEnd]] = defaultdict(list)
    for near in joiner.around(symbols).ends_near(joiner.free_ends()):
        if joiner.touches(symbols[near.symbol], near.distance_m):
            touching[near.symbol, near.end.system].append(near.end)
    pairs = [(symbols[index], ends[0], ends[1]) for (index, _), ends in touching.items() if len(ends) > 1]
    if not pairs:
        return
    pieces = joiner.pieces()
    for symbol, one, other in pairs:
        if pieces.join(one.node, other.node):
            centre = graph.add_point((symbol.outline.x, symbol.outline.y, (one.point[2] + other.point[2]) / 2))
            for end in (one, other):
                if math.dist(end.point, graph.points[centre]) <= SNAP_M:
                    graph.merge(end.node, centre)
                else:
                    graph.edges.append(graph.edges[end.edge]._replace(start=end.node, end=centre, via=()))
    graph.settle()


def reach_centres(joiner: TopologyState) -> None:
    """Carry an end that stops at the rim of a small symbol on to its centre, where others may meet it."""
    symbols, done = [s for s in joiner.with_role("unknown") if s.outline.size <= LARGEST_CLOSED_SYMBOL_M], set()
    for _, index, distance, end in joiner.around(symbols).ends_near(joiner.free_ends()) if symbols else ():
        outline, (x, y, z), (along_x, along_y, rise) = symbols[index].outline, end.point, end.outward
        ahead = (outline.x - x) * along_x + (outline.y - y) * along_y
        aside = abs((outline.x - x) * along_y - (outline.y - y) * along_x)
        if (
            end.node not in done
            and distance <= joiner.tolerances.gap_m
            and aside <= outline.size / 4
            and abs(rise) < 0.1
        ):
            done.add(end.node)
            if ahead > 0:
                joiner.graph.points[end.node] = (x + along_x * ahead, y + along_y * ahead, z)
    if done:
        joiner.graph.settle()


def bridge_gaps(joiner: TopologyState) -> None:
    """Bring an end that falls just short of a pipe, or just past it, onto that pipe."""
    graph, ends, limit = joiner.graph, joiner.free_ends(), joiner.tolerances.gap_m
    segments, pieces = graph.segments(), joiner.pieces()
    still_open = {end.node for end in ends}
    spots, corners = [], []
    for distance, place, segment, along in segments.near(point_array([end.point for end in ends]), limit):
        end, index = ends[place], int(segments.edge[segment])
        edge = graph.edges[index]
        if end.node not in still_open or not may_join(end.system, edge.system):
            continue
        if set(edge[:2]) & set(graph.edges[end.edge][:2]) or not pieces.join(end.node, edge.start):
            continue
        still_open.remove(end.node)
        target, share = _aim(end, segments.start[segment], segments.end[segment], limit)
        loose = [
            n for n in edge[:2] if n in still_open and math.dist(graph.points[n], target or end.point) <= 1.5 * limit
        ]
        if loose:
            still_open.remove(loose[0])
            corners.append((end.node, loose[0], target or graph.points[loose[0]]))
        else:
            spots.append(
                (end.node, PlaceOnEdge(index, along if target is None else segments.offset_m[segment] + share))
            )
        if distance > SNAP_M:
            joiner.findings.append(info("gap-bridged", end.point, mm=distance * 1000))
    for (node, _), onto in zip(spots, graph.cut([spot for _, spot in spots]), strict=True):
        graph.merge(node, onto)
    for node, other, corner in corners:
        graph.points[other] = corner
        graph.merge(node, other)
    graph.settle()


def _aim(end: OpenEnd, start: Floats, stop: Floats, limit_m: float) -> tuple[Point | None, float]:
    """Where the end's own line meets a segment's, if that is near; and how far along the segment that is."""
    length = float(np.linalg.norm(stop - start))
    along, outward, offset = (
        (stop - start) / max(length, 1e-12),
        np.array(end.outward),
        np.array(end.point) - start,
    )
    cosine = float(along @ outward)
    if abs(cosine) > 0.98:
        return None, 0.0
    share = float(offset @ along - cosine * (offset @ outward)) / (1 - cosine**2)
    target = as_point(start + along * share)
    if math.dist(target, end.point) > 1.5 * limit_m + SLACK_M:
        return None, 0.0
    return target, min(max(share, 0.0), length)
