"""Flat plans become one building. Each is joined where it is drawn, and only then lifted onto the others."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...base.data_tables import table
from ...base.errors import InputError
from ...base.findings import info, warning
from ...base.geometry import Point
from ...base.messages import Message
from ...config.storeys import FlatStorey, Storey
from ...model.network import Network, Pipe
from ...parsing.coordinates import Coordinates
from ..graph.pipe_graph import SNAP_M

SHEET_GAP_M = 1e4  # each further drawing is read this much higher, so that it touches no other
_FLAT_M = 0.1  # less is a slip of the mouse


@dataclass(frozen=True)
class StoreyStack:
    storeys: Sequence[FlatStorey]  # from the lowest up
    sheets: Sequence[int]  # of each storey
    metres_per_unit: float
    heights_m: Mapping[str, float]
    risers: Sequence[Coordinates]  # each on any storey's plan in the first drawing

    def storey_of(self, point: Point) -> int:
        """Of a point as drawn. A pipe that leaves its region stays with the nearest."""
        sheet, drawn = round(point[2] / SHEET_GAP_M), [value / self.metres_per_unit for value in point]

        def distance(number: int) -> tuple[bool, float]:
            region = self.storeys[number].region
            return self.sheets[number] != sheet, region.distance(drawn) if region else 0.0

        return min(range(len(self.storeys)), key=distance)

    def holds(self, number: int, points: Sequence[Point]) -> bool:
        region = self.storeys[number].region
        return region is None or all(region.holds(v / self.metres_per_unit for v in point) for point in points)

    def is_on(self, number: int, points: Sequence[Point]) -> bool:
        return round(points[0][2] / SHEET_GAP_M) == self.sheets[number] and self.holds(number, points)

    def shift_m(self, number: int) -> tuple[float, float]:
        (x, y), (own_x, own_y) = self.storeys[0].reference, self.storeys[number].reference
        return ((x - own_x) * self.metres_per_unit, (y - own_y) * self.metres_per_unit)

    def moved(self, point: Point, number: int, above_floor_m: float | None = None) -> Point:
        """With no height given, it keeps the one that it is drawn at."""
        across, along = self.shift_m(number)
        height = point[2] - self.sheets[number] * SHEET_GAP_M if above_floor_m is None else above_floor_m
        return (point[0] + across, point[1] + along, self.storeys[number].elevation_m + height)


def lift(network: Network, stack: StoreyStack, risers: Sequence[tuple[int, int]]) -> None:
    """`risers` are pairs of nodes, the lower first."""
    lifter = _Lifter(network, stack)
    lifter.add_risers(risers)
    lifter.add_connections()
    network.storeys = lifter.storeys()


class _Lifter:
    def __init__(self, network: Network, stack: StoreyStack) -> None:
        self._network, self._stack = network, stack
        self._storey = [stack.storey_of(point) for point in network.nodes]  # by node
        self._told: set[str] = set()
        self._pipe_at = {node: pipe for pipe in network.pipes for node in pipe[:2]}
        drawn = defaultdict(list)
        for number, point in zip(self._storey, network.nodes, strict=True):
            drawn[number].append(point[2])
        self._run_m = [self._run_height_m(storey, drawn[number]) for number, storey in enumerate(stack.storeys)]

        network.findings[:] = [
            replace(f, position=self._at_run(f.position)) if f.position else f for f in network.findings
        ]
        network.nodes = [self._at_run(point) for point in network.nodes]
        network.pipes = [pipe._replace(via=tuple(map(self._at_run, pipe.via))) for pipe in network.pipes]
        network.devices = [device._replace(position=self._at_run(device.position)) for device in network.devices]
        network.fixtures = [fixture._replace(position=self._on_floor(fixture.position)) for fixture in network.fixtures]

    def _run_height_m(self, storey: FlatStorey, drawn_m: list[float]) -> float | None:
        """None where its pipes have heights of their own."""
        findings = self._network.findings
        values: dict[str, Any] = {"name": storey.name, "elevation": storey.elevation_m}
        if not drawn_m or max(drawn_m) - min(drawn_m) > _FLAT_M:
            findings.append(warning("storey-as-drawn", **values) if drawn_m else warning("storey-empty", **values))
            return None
        findings.append(info("storey-stacked", **values))
        stated = self._stack.heights_m.get("pipes") if storey.pipe_height_m is None else storey.pipe_height_m
        return self._height_m("pipes", stated, Message("height.pipes", name=storey.name))

    def _height_m(self, key: str, stated_m: float | None, what: Message) -> float:
        height = float(table("usual-dimensions").by("kind")[key]["height_m"]) if stated_m is None else stated_m
        if what.text() not in self._told:
            self._told.add(what.text())
            told: dict[str, Any] = {"what": what, "height": height, "key": key}
            self._network.findings.append(
                info("height-assumed", **told) if stated_m is None else info("height-stated", **told)
            )
        return height

    def _at_run(self, point: Point) -> Point:
        number = self._stack.storey_of(point)
        return self._stack.moved(point, number, self._run_m[number])

    def _on_floor(self, point: Point) -> Point:
        number = self._stack.storey_of(point)
        return self._stack.moved(point, number, None if self._run_m[number] is None else 0.0)

    def add_risers(self, risers: Sequence[tuple[int, int]]) -> None:
        for low, high in risers:
            like = self._pipe_at[high]
            spec = like.spec if like.spec.zone == "riser" else like.spec._replace(zone="riser", size=None, bore_m=None)
            self._network.pipes.append(Pipe(low, high, like.system, spec))

    def add_connections(self) -> None:
        """An upright pipe from the run to each fixture's own height, and one from each origin's to the run."""
        network, heights = self._network, self._stack.heights_m
        wanted: dict[tuple[int, str], float] = {}
        users = [(n, f.kind) for f in network.fixtures for n in f.connections.values()] + [
            (o.node, "origin") for o in network.origins
        ]
        for node, kind in users:
            if self._run_m[self._storey[node]] is not None:
                height = self._height_m(kind, heights.get(kind), Message(f"kind.{kind}"))
                wanted[node, kind] = self._stack.storeys[self._storey[node]].elevation_m + height
        ends: dict[tuple[int, str], int] = {}
        tips: dict[tuple[int, bool, bool], int] = {}  # fixtures on one node share their pipe as far as they can
        for (node, kind), level in sorted(wanted.items(), key=lambda w: abs(w[1] - network.nodes[w[0][0]][2])):
            x, y, run = network.nodes[node]
            tip = tips.get(way := (node, level > run, kind == "origin"), node)
            if abs(level - network.nodes[tip][2]) > SNAP_M:
                like = self._pipe_at[node]
                network.pipes.append(Pipe(tip, tip := len(network.nodes), like.system, like.spec))
                network.nodes.append((x, y, level))
                self._storey.append(self._storey[node])
            ends[node, kind] = tips[way] = tip
        network.fixtures = [
            f._replace(connections={system: ends.get((node, f.kind), node) for system, node in f.connections.items()})
            for f in network.fixtures
        ]
        network.origins = [o._replace(node=ends.get((o.node, "origin"), o.node)) for o in network.origins]

    def storeys(self) -> list[Storey]:
        """A point is known to be on a storey by its height alone, so no two may interleave."""
        stack, levels = self._stack, [[storey.elevation_m] for storey in self._stack.storeys]
        for number, point in zip(self._storey, self._network.nodes, strict=True):
            levels[number].append(point[2])
        for number in range(1, len(levels)):
            if max(levels[number - 1]) > min(levels[number]) - SNAP_M:
                raise InputError(
                    "storeys-interleave", first=stack.storeys[number - 1].name, second=stack.storeys[number].name
                )
        plans = [(storey.file, storey.region) for storey in stack.storeys]
        return [
            Storey(
                storey.name,
                stack.sheets[number],
                stack.shift_m(number),
                storey.elevation_m,
                plans.count(plans[number]) > 1,
                min(levels[number]),
            )
            for number, storey in enumerate(stack.storeys)
        ]
