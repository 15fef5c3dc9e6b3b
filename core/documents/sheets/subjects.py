"""What there is to draw and to name on each level, whatever the view."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...base.geometry import Point, path_length
from ...base.messages import say
from ...sized.node_contents import NodeContents
from ...water.records.elements import PipeRecord
from ...water.result.result import Result
from ...water.result.summary import finding_numbers
from ..labels.device_texts import equipment_texts
from ..labels.template import label_of
from ..levels import Levels
from .symbols import symbol_of


class ShownPipe(NamedTuple):
    """Of a pipe, on one level."""

    pipe: PipeRecord
    path: Sequence[Point]

    @property
    def length_m(self) -> float:
        is_whole = self.path is self.pipe.path
        return self.pipe.length_m * (1 if is_whole else path_length(self.path) / (path_length(self.pipe.path) or 1))


class Run(NamedTuple):
    text: str
    pieces: list[ShownPipe]
    onward: str = ""  # `up`, `down` or `through`, where it leaves the level


class ShownAppliance(NamedTuple):
    """A symbol, a text, or both."""

    at: Point
    symbol: str = ""
    text: str = ""
    group: str = "meters"
    pen: str = "ink"
    toward: Point | None = None  # a point downstream, which turns its symbol


@dataclass
class Subjects:
    runs: list[Run] = field(default_factory=list)
    spots: list[ShownAppliance] = field(default_factory=list)
    unsized: list[Sequence[Point]] = field(default_factory=list)

    def points(self) -> list[Point]:
        paths = (*(piece.path for run in self.runs for piece in run.pieces), *self.unsized)
        return [*(point for path in paths for point in path), *(spot.at for spot in self.spots)]


def run_texts(result: Result, template: str) -> dict[int, tuple[str, list[PipeRecord]]]:
    runs = defaultdict(list)
    for pipe in result.schedule.pipes:
        runs[pipe.run].append(pipe)
    return {number: (label_of(template, run, result.lang), run) for number, run in runs.items()}


def find_subjects(
    result: Result, levels: Levels, joints: NodeContents, template: str
) -> tuple[list[Subjects], Subjects]:
    """By level, and as one whole."""
    network, found, whole = result.network, [Subjects() for _ in levels.each], Subjects()
    for text, run in run_texts(result, template).values():
        pieces = defaultdict(list)
        for pipe in run:
            for level, path in levels.pieces(pipe.path):
                pieces[level].append(ShownPipe(pipe, path))
        low, high = min(pieces), max(pieces)
        for level, own in pieces.items():
            found[level].runs.append(Run(text, own, ("", "up", "down", "through")[(level < high) + 2 * (level > low)]))
        whole.runs.append(Run(text, [ShownPipe(pipe, pipe.path) for pipe in run]))
    if len(joints.links) < len(network.pipes):
        sized = {frozenset(link[1:3]) for link in joints.links.values()}
        whole.unsized = [network.path(pipe) for pipe in network.pipes if frozenset(pipe[:2]) not in sized]
    for level, path in (piece for loose in whole.unsized for piece in levels.pieces(loose)):
        found[level].unsized.append(path)
    whole.spots = _spots(result, joints)
    for spot in whole.spots:
        found[levels.of(spot.at)].spots.append(spot)
    return found, whole


def _spots(result: Result, joints: NodeContents) -> list[ShownAppliance]:
    schedule, lang, spots = result.schedule, result.lang, list[ShownAppliance]()
    for number, finding in zip(finding_numbers(result.findings, lang), result.findings, strict=True):
        if finding.position and finding.severity != "info":
            spots.append(ShownAppliance(finding.position, "", number, "findings", finding.severity))
    for origin in schedule.origins:
        pressure = say("drawing.pressure", lang, kpa=origin.pressure_pa / 1000)
        spots.append(ShownAppliance(origin.position, "origin", f"{origin.id} {pressure}"))
    for _, device, _, _ in joints.mounted:
        onward = (link.beyond(node) for node in device.ports for link in joints.pipes[node] if link.start == node)
        at = result.network.nodes[device.ports[0]] if len(device.ports) == 1 else device.position
        spots.append(ShownAppliance(at, symbol_of(device.kind), toward=next(onward, None)))
    spots += [ShownAppliance(at, "", text) for _, text, at in equipment_texts(result)]
    for fixture in schedule.fixtures:
        text = f"{fixture.id} {say('drawing.pressure', lang, kpa=fixture.pressure_pa / 1000)}"
        for place, node in enumerate(fixture.connections.values()):
            spots.append(
                ShownAppliance(
                    node.position,
                    "fixture",
                    "" if place else text,
                    "pressures",
                    "error" if fixture.is_short else "pressure",
                )
            )
    return spots
