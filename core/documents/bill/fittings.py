"""The fittings of a sized network, each named as it is ordered: by its kind, its material and the size of each leg."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from ...base.geometry import Point
from ...catalogue.kinds import kinds, role
from ...catalogue.materials import PipeSize
from ...catalogue.turns import turn_kind
from ...sized.elements import PipeLink
from ...sized.sized_network import SizedNetwork
from .items import LEG_COUNTS, UNKNOWN_LEG, BillItem, Category, is_in_inches

_SPLITS = (*LEG_COUNTS, "manifold")
_SPLIT_BY_LEG_COUNT = {count: kind for kind, count in LEG_COUNTS.items()}


def fittings_of(sized: SizedNetwork) -> Iterator[tuple[BillItem, Point]]:
    """Each fitting to buy, with its position."""
    is_table = not sized.network.has_geometry
    fitted_nodes = set()
    for fitting in sized.fittings:
        node = sized.node_of(fitting)
        fitted_nodes.add(node)
        # A table lists a tee on each section that leaves it, for its loss. Its true tees are counted below.
        if not (is_table and fitting.kind in _SPLITS):
            links = [sized.links[pipe_id] for pipe_id in fitting.pipes]
            yield _item(sized, fitting.kind, links, node), fitting.position
    for node in sized.node_contents.pipe_ends():
        meeting = sized.node_contents.pipes_at(node)
        if is_table:
            is_uncounted = len(meeting) > 2 and not sized.needs_no_tee(node)
        else:
            # Where one system leads into another, sizing may have had no reason to count a fitting.
            is_uncounted = node not in fitted_nodes and len({link.pipe.system for link in meeting}) > 1
        if is_uncounted:
            position = sized.network.nodes[node]
            for kind in _kinds_at(node, position, meeting):
                yield _item(sized, kind, meeting, node), position


def _kinds_at(node: int, position: Point, links: Sequence[PipeLink]) -> Iterator[str]:
    """The fittings that it takes to join these pipes."""
    if len(links) > 2:
        yield _SPLIT_BY_LEG_COUNT.get(len(links), "manifold")
        return
    one, other = links
    turn = turn_kind(180 - math.degrees(math.acos(_cosine(node, position, one, other))))
    if turn:
        yield turn
    if one.pipe.size != other.pipe.size:
        yield "reducer"


def _cosine(node: int, position: Point, one: PipeLink, other: PipeLink) -> float:
    """The cosine of the angle between two pipes at their node: -1 where they are in line."""
    first, second = one.beyond(node), other.beyond(node)
    dot = sum((a - origin) * (b - origin) for origin, a, b in zip(position, first, second, strict=True))
    lengths = math.dist(position, first) * math.dist(position, second)
    return min(max(dot / (lengths or 1), -1), 1)


def _item(sized: SizedNetwork, kind: str, links: Sequence[PipeLink], node: int | None) -> BillItem:
    if kind in _SPLITS and node is not None:
        links = [*links, *(link for link in sized.node_contents.pipes_at(node) if link not in links)]
    if not links:
        return BillItem(Category.FITTINGS, kind)
    widest_first = _sizes_widest_first(links)
    largest = widest_first[0]
    legs: Sequence[PipeSize | None]
    if kind in LEG_COUNTS and node is not None and len(links) > 1:
        legs = _tee_legs(sized, LEG_COUNTS[kind], links, node)
    elif kind == "reducer" or kind in _SPLITS:
        legs = widest_first
    else:
        legs = [largest]  # any change of size is a reducer of its own
    names = [_leg_name(leg, largest) for leg in legs]
    has_one_size = len(set(names)) == 1 and kind != "manifold"
    size = names[0] if has_one_size else "×".join(names)
    if kind in kinds() and role(kind) == "valve":
        return BillItem(Category.VALVES, kind, "", size, largest)
    return BillItem(Category.FITTINGS, kind, largest.material, size, largest)


def _sizes_widest_first(links: Iterable[PipeLink]) -> list[PipeSize]:
    return sorted((link.pipe.size for link in links), key=lambda size: -size.bore_m)


def _tee_legs(sized: SizedNetwork, leg_count: int, links: Sequence[PipeLink], node: int) -> list[PipeSize | None]:
    """A tee is named by its larger end, its branch, then its other end. In inches, the branch comes last."""
    in_line: Sequence[PipeLink]
    if sized.network.has_geometry:
        position = sized.network.nodes[node]
        in_line = min(combinations(links, 2), key=lambda pair: _cosine(node, position, *pair))
    else:  # a table has no shape, so the two widest are taken as in line
        in_line = sorted(links, key=lambda link: -link.pipe.size.bore_m)[:2]
    wide, narrow = _sizes_widest_first(in_line)
    branches: list[PipeSize | None] = [*_sizes_widest_first(link for link in links if link not in in_line)]
    # A fixture that is drawn on the pipe itself has no branch whose size is known.
    branches += [None for _ in range(len(links), leg_count)]
    if is_in_inches(wide):
        return [wide, narrow, *branches]
    return [wide, *branches, narrow]


def _leg_name(size: PipeSize | None, largest: PipeSize) -> str:
    if size is None:
        return UNKNOWN_LEG
    if size.material == largest.material:
        return size.short_name
    return f"{size.short_name} {size.code}"
