"""Count what a result is made of, by level."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from ...base.data_tables import rule
from ...base.geometry import Point, path_length
from ...base.messages import Message
from ...base.units import PA_PER_M_WATER
from ...catalogue.kinds import kinds, role
from ...catalogue.materials import PipeSize
from ...sized.node_contents import MountedDevice, NodeContents, PipeLink
from ...water.hydraulics.fitting_choice import turn_kind
from ...water.records.elements import FittingRecord
from ...water.result.result import Result
from ..levels import Levels

CATEGORIES = ("pipes", "fittings", "valves", "equipment", "insulation", "fixtures")
UNSIZED = "unsized-pipe"
_SPLITS = ("tee", "cross", "manifold")


class BillItem(NamedTuple):
    category: str
    kind: str
    material: str = ""
    size: str = ""
    pipe: PipeSize | None = None  # that it is, or that it goes on
    code_size: str = ""  # where its size is worded for the reader

    @property
    def is_by_length(self) -> bool:
        return self.category in ("pipes", "insulation")


Takeoff = dict[BillItem, dict[int, float]]  # metres or pieces, by level


def take_off(result: Result, levels: Levels) -> Takeoff:
    joints, found = NodeContents(result), defaultdict[BillItem, dict[int, float]](lambda: defaultdict(float))
    for item, path, length_m in _by_length(result, joints):
        # A table's pipes are not drawn to their length.
        for level, piece in levels.pieces(path):
            found[item][level] += length_m * (path_length(piece) / whole if (whole := path_length(path)) else 1)
    for item, at, count in _by_piece(result, joints):
        found[item][levels.of(at)] += count
    return dict(sorted(found.items(), key=lambda entry: _order(entry[0])))


def _order(item: BillItem) -> tuple[object, ...]:
    return (CATEGORIES.index(item.category), item.kind, item.material, item.pipe.bore_m if item.pipe else 0, item.size)


def _by_length(result: Result, joints: NodeContents) -> Iterator[tuple[BillItem, Sequence[Point], float]]:
    network = result.network
    for link in joints.links.values():
        pipe, size = link.pipe, link.pipe.size
        yield BillItem("pipes", "pipe", size.material, size.name, size), pipe.path, pipe.length_m
        if insulation := _insulation(link, result):
            yield BillItem("insulation", "insulation", insulation, size.short_name, size), pipe.path, pipe.length_m
    sized = {frozenset(link[1:3]) for link in joints.links.values()}
    for loose in (pipe for pipe in network.pipes if frozenset(pipe[:2]) not in sized):
        path = network.path(loose)
        yield BillItem("pipes", UNSIZED), path, loose.listed.length_m if loose.listed else path_length(path)


def _insulation(link: PipeLink, result: Result) -> str:
    """A pipe's own; the project's on hot water; and on a circuit, what its heat loss assumed."""
    stated = link.spec.insulation or (result.settings.insulation if link.pipe.system != "cold" else None)
    if stated is None and link.pipe.circulation and link.spec.heat_loss_w_m is None:
        return f"class {rule('heat-loss', 'usual_class'):g}"
    plain = " ".join((stated or "").lower().split())
    return "" if plain in ("none", "aucune", "0") else plain


def _by_piece(result: Result, joints: NodeContents) -> Iterator[tuple[BillItem, Point, int]]:
    network = result.network
    yield from ((item, at, 1) for item, at in fittings_of(result, joints))
    for mounted in joints.mounted:
        if mounted.device.kind != "flat-entry" and role(mounted.device.kind) != "manifold":
            yield _device(mounted, joints, result.lang), mounted.device.position, 1
    for fixture in network.fixtures:
        count = 1 if fixture.kind == "collective-basin" else fixture.stated.outlets or 1
        yield BillItem("fixtures", fixture.stated.own_kind or fixture.kind), fixture.position, count
    for loose in (each for each in result.schedule.unconnected if each.id[0] in "DM" and each.kind != "flat-entry"):
        yield BillItem(_category(loose.kind), loose.kind), loose.position, 1


def fittings_of(result: Result, joints: NodeContents) -> Iterator[tuple[BillItem, Point]]:
    nodes, is_table = result.network.nodes, (not result.network.has_geometry)
    for fitting, node in joints.fittings:
        # A table lists a tee on each section that leaves it, for its loss.
        if not (is_table and fitting.kind in _SPLITS):
            yield _fitting(fitting, node, joints, nodes, is_table), fitting.position
    fitted = {node for _, node in joints.fittings}
    for node, links in joints.pipes.items():
        # Where a return leaves the end of a hot pipe, no peak flow passes, and so no fitting was counted.
        is_uncounted = node not in fitted and len({link.pipe.system for link in links}) > 1
        if (len(links) > 2 and not _is_heater(joints, node)) if is_table else is_uncounted:
            for kind in _kinds_at(node, links, nodes[node]):
                record = FittingRecord(kind, nodes[node], tuple(link.pipe.id for link in links), (), False)
                yield _fitting(record, node, joints, nodes, is_table), record.position


def _is_heater(joints: NodeContents, node: int) -> bool:
    """Its own ports take the pipes that start there."""
    return sum(link.pipe.system == "cold" for link in joints.pipes[node]) in (1, 2) and any(
        role(mounted.device.kind) == "heater" for mounted in joints.devices.get(node, ())
    )


def _kinds_at(node: int, links: list[PipeLink], at: Point) -> list[str]:
    if len(links) > 2:
        return [{3: "tee", 4: "cross"}.get(len(links), "manifold")]
    turn = turn_kind(180 - math.degrees(math.acos(_cosine(at, *(link.beyond(node) for link in links)))))
    return [*filter(None, [turn]), *["reducer"] * (links[0].pipe.size != links[1].pipe.size)]


def _cosine(at: Point, one: Point, other: Point) -> float:
    dot = sum((a - o) * (b - o) for o, a, b in zip(at, one, other, strict=True))
    return min(max(dot / (math.dist(at, one) * math.dist(at, other) or 1), -1), 1)


def _fitting(
    fitting: FittingRecord, node: int | None, joints: NodeContents, nodes: list[Point], is_table: bool
) -> BillItem:
    """A tee is named by its larger end, its branch, then its other end; in inches, the branch comes last."""
    kind, links = fitting.kind, [joints.links[name] for name in fitting.pipes]
    splits = kind in _SPLITS
    if splits and node is not None:
        links += [link for link in joints.pipes[node] if link not in links]
    sizes: list[PipeSize | None] = [link.pipe.size for link in links]
    largest = max((link.pipe.size for link in links), key=lambda size: size.bore_m, default=None)
    if largest is None:
        return BillItem("fittings", kind)
    if kind in ("tee", "cross") and node is not None and len(links) > 1:
        ends = min(combinations(links, 2), key=lambda two: _cosine(nodes[node], *(end.beyond(node) for end in two)))
        if is_table:  # it has no shape, so the two widest are taken as in line
            one, other, *_ = sorted(links, key=lambda link: -link.pipe.size.bore_m)
            ends = (one, other)
        wide, narrow = sorted((end.pipe.size for end in ends), key=lambda size: -size.bore_m)
        branches = sorted((link.pipe.size for link in links if link not in ends), key=lambda size: -size.bore_m)
        # A fixture that is drawn on the pipe itself has no branch whose size is known.
        sides = [*branches, *[None] * (3 + (kind == "cross") - len(links))]
        sizes = [wide, narrow, *sides] if wide.name.endswith('"') else [wide, *sides, narrow]
    elif kind == "reducer" or splits:
        sizes = [link.pipe.size for link in sorted(links, key=lambda link: -link.pipe.size.bore_m)]
    else:
        sizes = [largest]  # any change of size is a reducer of its own
    names = [_leg(size, largest) for size in sizes]
    category = "valves" if kind in kinds() and role(kind) == "valve" else "fittings"
    material = "" if category == "valves" else largest.material
    is_plain = len(set(names)) == 1 and kind != "manifold"
    return BillItem(category, kind, material, names[0] if is_plain else "×".join(names), largest)


def _leg(size: PipeSize | None, largest: PipeSize) -> str:
    if size is None:
        return "?"
    return size.short_name if size.material == largest.material else f"{size.short_name} {size.code}"


def _category(kind: str) -> str:
    return "valves" if role(kind) in ("valve", "reducer") or kind == "safety-valve" else "equipment"


def _device(mounted: MountedDevice, joints: NodeContents, lang: str) -> BillItem:
    device, record = mounted.device, mounted.record
    sizes = [link.pipe.size for node in device.ports for link in joints.pipes[node]]
    pipe = max(sizes, key=lambda size: size.bore_m, default=None)
    rating = None
    if record and record.calibre_m3_s:
        rating = Message("bill.calibre", calibre=record.calibre_m3_s * 3600)
    elif record and device.kind == "pump":
        rating = Message("bill.duty", flow=record.flow_m3_s * 1000, head=-record.loss_pa / PA_PER_M_WATER)
    elif volume_m3 := device.stated.capacity_m3 or (record and record.volume_m3):
        rating = Message("bill.volume", litres=volume_m3 * 1000)
    size = (
        rating.text(lang) if rating else pipe.short_name if pipe and role(device.kind) not in ("heater", "tank") else ""
    )
    return BillItem(
        _category(device.kind), device.stated.own_kind or device.kind, "", size, pipe, rating.text() if rating else ""
    )
