"""Put a heater where hot pipes that nothing feeds must start.

A heater is often a loose circle or a box, a text some way off, or nothing at all. But hot pipes have to start
somewhere. If they have only one free end, and a cold pipe stops beside it, the heater is there. If they have several,
it takes a heater's name or a tank's circle to tell which.
"""

import math
import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from ...base.arrays import point_array
from ...base.box_index import BoxIndex
from ...base.findings import warning
from ...base.geometry import Point, between
from ...catalogue.appliance_overrides import ApplianceSpec
from ...catalogue.kinds import role
from ...catalogue.systems import System
from ...catalogue.words.usual_names import usual_kinds
from ...model.drawn_geometry import TEXT_FORMS, DrawnText, Outline, Symbol
from ..appliances.fixtures import FAR_TAG_M
from ..graph.pipe_graph import OpenEnd, PlaceOnEdge
from ..graph.precision import RANKING_DECIMALS
from ..graph.proximity import Outlines
from ..graph.rays import Ray
from ..graph.state import AttachedDevice, TopologyState
from ..pipes.risers import RiserLink
from .fed_parts import FedParts, ends_to_guess_at

# The diameters of storage heaters, from one of 15 L under a sink to one of 1,000 L.
_SMALLEST_TANK_M = 0.3
LARGEST_TANK_M = 1.05
AT_TANK_M = 0.1  # how far short of a tank's circle its pipes may stop
_FURTHEST_APART_M = LARGEST_TANK_M + 2 * AT_TANK_M  # the two ends may be on opposite sides of the largest
_FACING_COSINE = -0.9

_STORAGE_HEATER = "water-heater"
_HEATER_TAG = re.compile(r"(?:[EGH]?WH|HWC|HWT|CE)[- ]?[0-9]{0,3}")  # as in `WH-1`; `CE` is a French chauffe-eau
_LONGEST_NAME = 60  # in characters; a longer text is a note


class _Inlet(NamedTuple):
    """A place at which a cold pipe could feed a heater."""

    point: Point
    node: int  # the free end there; or else a node of the same pipe
    place: PlaceOnEdge | None = None  # where to cut a pipe that goes on


class _Site(NamedTuple):
    """A hot end and a cold inlet that a heater could stand between. Sites sort with the likeliest first."""

    is_on_passing_pipe: bool
    apart_m: float
    hot: OpenEnd
    inlet: int  # its number


class HeaterSigns(NamedTuple):
    """What may show where a heater is."""

    shapes: Sequence[Outline]  # loose circles, and boxes
    texts: Sequence[DrawnText]
    former_ends: Sequence[Point]  # where pipes stopped as they were drawn, but have since been joined


def assume_heaters(state: TopologyState, risers: Sequence[RiserLink], signs: HeaterSigns) -> None:
    """Give a heater to each group of hot pipes that has fixtures, has no water and shows where it starts."""
    if not state.origins:
        return  # any cold end may yet become the origin
    _reach_named_heaters(state, risers)
    fed = FedParts(state, risers)
    ends = _free_ends(state, risers)
    heated = {fed.part_of(state.graph.current(port)) for heater in _heaters(state) for port in heater.ports}
    unheated = fed.unfed_with_fixtures() - heated
    hot_ends = [end for end in ends if end.system == System.HOT and fed.part_of(end.node) in unheated]
    if not hot_ends:
        return
    tanks = _tanks(signs.shapes)
    kind_at = _named_ends(hot_ends, signs.texts)
    outlets = _outlets(hot_ends, ends, tanks, kind_at.keys(), fed)
    inlets = _inlets(state, ends, tanks, signs.former_ends, fed)
    _add_heaters(state, _sites(outlets, inlets), inlets, kind_at)


def _heaters(state: TopologyState) -> list[AttachedDevice]:
    return [device for device in state.devices if device.symbol.role == "heater"]


def _free_ends(state: TopologyState, risers: Sequence[RiserLink]) -> list[OpenEnd]:
    """Return the ends that no fixture and no riser has either."""
    taken = state.fixture_nodes().union(*(riser.ends for riser in risers))
    return [end for end in ends_to_guess_at(state) if end.node not in taken]


def _reach_named_heaters(state: TopologyState, risers: Sequence[RiserLink]) -> None:
    """Let a heater that is only a tag take the ends that it lacks from further off, as a tag in a frame does."""
    named = [heater for heater in _heaters(state) if heater.symbol.form in TEXT_FORMS]
    if not named:
        return
    graph = state.graph
    fed = FedParts(state, risers)
    system_at = {node: edge.system for edge in graph.edges for node in edge.nodes}
    offered: dict[int, dict[System, OpenEnd]] = defaultdict(dict)
    for near in Outlines([heater.symbol for heater in named], FAR_TAG_M).ends_near(_free_ends(state, risers)):
        if near.end.system == System.COLD or not fed.is_fed(near.end.node):
            offered[near.symbol].setdefault(near.end.system, near.end)
    taken: set[int] = set()
    for number, offers in offered.items():
        symbol, ports = named[number]
        lacking = {System.COLD, System.HOT} - {system_at.get(graph.current(port)) for port in ports}
        ends = [end for system, end in offers.items() if system in lacking and end.node not in taken]
        if ends and len(ends) == len(lacking):
            ports += [end.node for end in ends]
            taken.update(ports)
            state.findings.append(warning("heater-reached", ends[0].point, name=symbol.name))


def _tanks(shapes: Sequence[Outline]) -> Outlines:
    """Return the shapes that have the size of a storage heater."""
    sized = [shape for shape in shapes if _SMALLEST_TANK_M <= shape.size <= LARGEST_TANK_M]
    return Outlines([Symbol((), shape, (shape.x, shape.y, shape.low)) for shape in sized], AT_TANK_M)


def _named_ends(hot_ends: list[OpenEnd], texts: Sequence[DrawnText]) -> dict[int, str]:
    """Map the node of the hot end that is nearest to each text that names a heater to that heater's kind."""
    names = []
    for text in texts:
        if kind := _heater_named_by(text.text):
            names.append(Symbol((ApplianceSpec(kind),), Outline.around(text.corners), text.corners[0]))
    nearest: dict[int, int] = {}
    for near in Outlines(names, FAR_TAG_M).ends_near(hot_ends):
        nearest.setdefault(near.symbol, near.end.node)
    return {node: names[number].appliances[0].kind for number, node in nearest.items()}


def _heater_named_by(text: str) -> str | None:
    if len(text) > _LONGEST_NAME:
        return None
    if _HEATER_TAG.fullmatch(text.strip()):
        return _STORAGE_HEATER
    return next((kind for kind in usual_kinds(text) if role(kind) == "heater"), None)


def _outlets(
    hot_ends: list[OpenEnd], ends: list[OpenEnd], tanks: Outlines, named: Collection[int], fed: FedParts
) -> list[OpenEnd]:
    """Return, for each part that these hot ends are of, the end that it must start from, if that can be told."""
    at_tanks = {near.end.node for near in tanks.ends_near(hot_ends)}
    at_breaks = _facing_another([end for end in ends if end.system == System.HOT])
    by_part = defaultdict(list)
    for end in hot_ends:
        by_part[fed.part_of(end.node)].append(end)
    outlets = []
    for own_ends in by_part.values():
        by_name = [end for end in own_ends if end.node in named]
        by_tank = [end for end in own_ends if end.node in at_tanks]
        if len(by_tank) == 1:
            outlets += by_tank
        elif len(by_name) == 1:
            outlets += by_name
        elif len(own_ends) == 1 and own_ends[0].node not in at_breaks:
            outlets += own_ends
    return outlets


def _facing_another(ends: list[OpenEnd]) -> set[int]:
    """Return the nodes of the ends that face another. Cold and hot are often both broken in one place."""
    facing = set()
    points = [end.point for end in ends]
    for first, second in _pairs_within_reach(points, points):
        one, other = (Ray(end.point, end.outward) for end in (ends[first], ends[second]))
        if one.cosine(other) < _FACING_COSINE and one.ahead_m(other.point) > one.aside_m(other.point):
            facing.add(ends[first].node)
    return facing


def _inlets(
    state: TopologyState, ends: list[OpenEnd], tanks: Outlines, former_ends: Sequence[Point], fed: FedParts
) -> list[_Inlet]:
    """Return the fed cold pipes' free ends, and the places where they pass a tank or stopped as drawn."""
    graph = state.graph
    inlets = [_Inlet(end.point, end.node) for end in ends if end.system == System.COLD]
    segments = graph.segments()
    places = [near.place for near in tanks.pipes_near(graph)]
    for _, _, segment, along_m in segments.near(point_array(former_ends), state.tolerances.gap_m):
        places.append(PlaceOnEdge(int(segments.edge[segment]), along_m))
    for place in places:
        edge = graph.edges[place.edge]
        if edge.system == System.COLD:
            inlets.append(_Inlet(graph.point_at(place), edge.start, place))
    return [inlet for inlet in inlets if fed.is_fed(inlet.node)]


def _sites(outlets: list[OpenEnd], inlets: list[_Inlet]) -> list[_Site]:
    sites = []
    for outlet, number in _pairs_within_reach([end.point for end in outlets], [inlet.point for inlet in inlets]):
        hot, inlet = outlets[outlet], inlets[number]
        apart_m = round(math.dist(hot.point, inlet.point), RANKING_DECIMALS)
        sites.append(_Site(inlet.place is not None, apart_m, hot, number))
    return sorted(sites)


def _pairs_within_reach(firsts: list[Point], seconds: list[Point]) -> list[tuple[int, int]]:
    """Return the numbers of each first and second point that one heater could stand between."""
    asked, indexed = point_array(firsts), point_array(seconds)
    first, second = BoxIndex(indexed, indexed).overlaps(asked - _FURTHEST_APART_M, asked + _FURTHEST_APART_M)
    pairs = zip(first.tolist(), second.tolist(), strict=True)
    return [(one, other) for one, other in pairs if math.dist(firsts[one], seconds[other]) <= _FURTHEST_APART_M]


def _add_heaters(state: TopologyState, sites: list[_Site], inlets: list[_Inlet], kind_at: dict[int, str]) -> None:
    """Give each hot end the likeliest inlet that is still free, or else a share in the likeliest heater."""
    hot_ends_at: dict[int, list[OpenEnd]] = defaultdict(list)  # by the inlet's number
    served = set()
    for may_share in (False, True):
        for site in sites:
            if site.hot.node not in served and (may_share or site.inlet not in hot_ends_at):
                served.add(site.hot.node)
                hot_ends_at[site.inlet].append(site.hot)
    cut_nodes = state.graph.cut_each({number: place for number in hot_ends_at if (place := inlets[number].place)})
    for number, hot_ends in hot_ends_at.items():
        inlet = inlets[number]
        position = between(inlet.point, hot_ends[0].point, 0.5)
        ports = [cut_nodes.get(number, inlet.node), *(end.node for end in hot_ends)]
        heater = ApplianceSpec(kind_at.get(hot_ends[0].node, _STORAGE_HEATER))
        state.devices.append(AttachedDevice(Symbol.placed(heater, position), ports))
        state.findings.append(warning("heater-assumed", position))
