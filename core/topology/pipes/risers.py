"""Where the pipes of one flat storey go on in another."""

import math
from typing import NamedTuple

import numpy as np

from ...base.box_index import BoxIndex
from ...base.findings import info, warning
from ...base.geometry import Point, as_point
from ...base.messages import Message
from ..graph.pipe_graph import PlaceOnEdge, point_array
from ..graph.state import TopologyState
from .closed_symbols import LARGEST_CLOSED_SYMBOL_M
from .stacking import SHEET_GAP_M, StoreyStack

_STATED, _MARKED, _BARE, _PASSING = range(4)  # how sure it is that a riser is there


class _Stop(NamedTuple):
    """A place on one storey at which a riser could stop."""

    doubt: int
    storey: int
    system: str
    point: Point
    node: int  # on its pipe, if not at the place
    spot: PlaceOnEdge | None = None


def find_risers(joiner: TopologyState, stack: StoreyStack) -> list[tuple[int, int]]:
    """Pairs of nodes, the lower first. Neighbouring storeys and the surest stops come first, and none closes a loop."""
    stops = _stops(joiner, stack)
    stops += _passing(joiner, stack, stops)
    plan, reach = point_array([(*stack.moved(s.point, s.storey)[:2], 0.0) for s in stops]), joiner.tolerances.reach_m
    pairs = []
    for a, b in zip(
        *(side.tolist() for side in BoxIndex(plan, plan).overlaps(plan - reach, plan + reach)), strict=True
    ):
        low, high, apart = stops[a], stops[b], round(math.dist(plan[a], plan[b]), 4)
        doubt = max(low.doubt, high.doubt)
        is_near = apart <= (joiner.tolerances.gap_m if doubt == _PASSING else reach)
        if low.storey < high.storey and low.system == high.system and is_near and min(low.doubt, high.doubt) < _PASSING:
            pairs.append(
                ((doubt == _PASSING, high.storey - low.storey, low.doubt + high.doubt, apart, a, b), low, high)
            )

    pieces, chosen, joined = joiner.pieces(), list[_Stop](), dict[frozenset[int], tuple[int, ...]]()
    before, used = joiner.pieces(), set[tuple[object, ...]]()
    for rank, low, high in sorted(pairs, key=lambda pair: pair[0]):
        ways = {(low.system, low.point, "up"), (high.system, high.point, "down")}
        between = frozenset((before.find(low.node), before.find(high.node)))
        values = {"system": Message(f"system.{low.system}"), "low": stack.storeys[low.storey].name}
        values["high"] = stack.storeys[high.storey].name
        if ways & used:
            continue
        if low.system == "return" or pieces.join(low.node, high.node):
            chosen += [low, high]
            used |= ways
            joined[between] = rank[:3]
            is_sure = not rank[0] and rank[1] == 1
            joiner.findings.append(
                info("riser-joined", low.point, **values) if is_sure else warning("riser-guessed", low.point, **values)
            )
        elif joined.get(between) == rank[:3]:
            joiner.findings.append(warning("riser-ambiguous", low.point, **values))
    cut = iter(joiner.graph.cut([stop.spot for stop in chosen if stop.spot]))
    nodes = [next(cut) if stop.spot else stop.node for stop in chosen]
    return list(zip(nodes[::2], nodes[1::2], strict=True))


def _stops(joiner: TopologyState, stack: StoreyStack) -> list[_Stop]:
    graph = joiner.graph
    marks = [
        symbol.position for symbol in joiner.with_role("unknown") if symbol.outline.size <= LARGEST_CLOSED_SYMBOL_M
    ]
    stated = [(x * stack.metres_per_unit, y * stack.metres_per_unit, 0.0) for x, y in stack.risers]
    stated = [there for point in stated for there in _on_each_storey(stack, point, stack.storey_of(point))]
    ends = joiner.free_ends()
    stops = {end.node: _Stop(_BARE, stack.storey_of(end.point), end.system, end.point, end.node) for end in ends}
    others = []
    for doubt, points, within in (
        (_MARKED, marks, joiner.tolerances.gap_m),
        (_STATED, stated, joiner.tolerances.reach_m),
    ):
        for stop in _on_pipes(joiner, stack, points, within, doubt):
            assert stop.spot is not None
            tips = (
                n
                for n in graph.edges[stop.spot.edge][:2]
                if n in stops and math.dist(graph.points[n], stop.point) <= within
            )
            if (tip := next(tips, None)) is None:
                others.append(stop)
            else:
                stops[tip] = stops[tip]._replace(doubt=doubt)
    return [*stops.values(), *others]


def _passing(joiner: TopologyState, stack: StoreyStack, stops: list[_Stop]) -> list[_Stop]:
    """Pipes that run right over or under another storey's stop."""
    points = [there for stop in stops for there in _on_each_storey(stack, stop.point, stop.storey, 1)]
    return _on_pipes(joiner, stack, list(dict.fromkeys(points)), joiner.tolerances.gap_m, _PASSING)


def _on_each_storey(stack: StoreyStack, point: Point, own: int, within: int | None = None) -> list[Point]:
    x, y, _ = stack.moved(point, own)
    numbers = [n for n in range(len(stack.storeys)) if within is None or 0 < abs(n - own) <= within]
    return [(x - stack.shift_m(n)[0], y - stack.shift_m(n)[1], stack.sheets[n] * SHEET_GAP_M) for n in numbers]


def _on_pipes(
    joiner: TopologyState, stack: StoreyStack, points: list[Point], within_m: float, doubt: int
) -> list[_Stop]:
    """The nearest place in plan on a pipe of each system."""
    graph, segments, marks = joiner.graph, joiner.graph.segments(), point_array(points)
    reach = np.array([within_m, within_m, SHEET_GAP_M / 2])
    asked, segment = segments.index.overlaps(marks - reach, marks + reach)
    nearest, along = segments.closest(marks[asked], segment, np.array([1.0, 1.0, 0.0]))
    apart, found = np.hypot(*(nearest - marks[asked])[:, :2].T), dict[tuple[int, str], _Stop]()
    for place in np.argsort(np.round(apart, 6), kind="stable")[: int((apart <= within_m).sum())].tolist():
        index, point = int(segments.edge[segment[place]]), as_point(np.round(nearest[place], 6))
        edge, spot = graph.edges[index], PlaceOnEdge(index, float(along[place]))
        found.setdefault(
            (int(asked[place]), edge.system), _Stop(doubt, stack.storey_of(point), edge.system, point, edge.start, spot)
        )
    return list(found.values())
