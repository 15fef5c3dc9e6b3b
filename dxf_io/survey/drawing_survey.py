"""What a drawing holds and how it would be read, for the user to see and correct before sizing it."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...core.base.errors import choose
from ...core.base.geometry import Point, path_length
from ...core.base.union_find import UnionFind
from ...core.catalogue.appliance_overrides import IGNORE
from ...core.catalogue.systems import SYSTEMS
from ...core.config.precedence import merge_projects
from ...core.model.network import Network
from ..file.document import DxfDocument
from ..reading.reader import recognise_drawing
from ..reading.recognised_drawing import RecognisedDrawing
from ..stored.settings import stored_project
from .pipe_candidates import PipeCandidate, as_drawing_keys, candidates

Raw = dict[str, Any]
TAG = "tag"  # in place of a kind, for a block whose attributes name a fixture


class SurveyedLayer(NamedTuple):
    lines: int
    system: str | None
    is_hidden: bool


class SeparatePiece(NamedTuple):
    """Pipes that hang together."""

    systems: list[str]
    pipes: int
    length_m: float
    fixtures: int
    has_origin: bool
    point: Point


@dataclass
class Survey:
    plan: RecognisedDrawing  # read with the candidates, where no pipe is known without them
    layers: dict[str, SurveyedLayer]
    candidates: list[PipeCandidate]
    is_tentative: bool
    blocks: dict[str, tuple[int, str | None]]  # by name: its inserts, and its kind
    open_ends: list[tuple[Point, str]]
    pieces: list[SeparatePiece]
    extent: tuple[float, float]  # of its lines, in its own unit


def survey(document: DxfDocument, file: Raw | None, options: Raw) -> Survey:
    plan = recognise_drawing(document, file, options, finished=False, guesses=True)
    scan, layers = plan.scan, dict[str, SurveyedLayer]()
    systems = {stroke.layer: stroke.system for stroke in scan.geometry.lines}
    for look, lines in sorted(scan.lines.items(), key=lambda item: item[0].layer):
        count = len(lines) + (layers[look.layer].lines if look.layer in layers else 0)
        layers[look.layer] = SurveyedLayer(count, systems.get(look.layer), look.is_hidden)
    likely = candidates(scan, plan.project.tolerances.reach_m)
    keys = {} if scan.geometry.lines else as_drawing_keys(likely)
    if keys:
        plan = recognise_drawing(
            document, file, options | {"drawing": options.get("drawing", {}) | keys}, finished=False, guesses=True
        )

    read = {s.name: s.appliances[0] for s in scan.geometry.symbols if s.appliances and s.form == "block"}
    blocks = {}
    for name, count in sorted(scan.inserts.items()):
        appliance = read.get(name) or scan.vocabulary.block(name)
        blocks[name] = (count, appliance.kind if appliance else TAG if name in scan.tag_blocks else None)
    ends = [line[end] for lines in scan.lines.values() for line in lines for end in (0, -1)]
    width, depth, _ = np.ptp(np.array(ends or [(0, 0, 0)]), axis=0) / scan.metres_per_unit
    network = plan.network
    return Survey(
        plan, layers, likely, bool(keys), blocks, _open_ends(network), _pieces(network), (float(width), float(depth))
    )


def _open_ends(network: Network) -> list[tuple[Point, str]]:
    in_use = {node for fixture in network.fixtures for node in fixture.connections.values()}
    in_use.update(port for device in network.devices for port in device.ports)
    in_use.update(origin.node for origin in network.origins)
    degree = Counter(node for pipe in network.pipes for node in pipe[:2])
    return [(network.nodes[n], p.system) for p in network.pipes for n in p[:2] if degree[n] == 1 and n not in in_use]


def _pieces(network: Network) -> list[SeparatePiece]:
    """The longest first."""
    joined, members = UnionFind(), defaultdict(list)
    for nodes in (*(pipe[:2] for pipe in network.pipes), *(device.ports for device in network.devices)):
        for node in nodes[1:]:
            joined.join(nodes[0], node)
    for pipe in network.pipes:
        members[joined.find(pipe.start)].append(pipe)
    served = Counter(piece for f in network.fixtures for piece in {joined.find(n) for n in f.connections.values()})
    fed = {joined.find(origin.node) for origin in network.origins}
    pieces = [
        SeparatePiece(
            [system for system in SYSTEMS if any(pipe.system == system for pipe in pipes)],
            len(pipes),
            sum(path_length(network.path(pipe)) for pipe in pipes),
            served[node],
            node in fed,
            network.nodes[node],
        )
        for node, pipes in members.items()
    ]
    return sorted(pieces, key=lambda piece: -round(piece.length_m, 6))


def corrected_options(
    document: DxfDocument, file: Raw | None, options: Raw, layers: dict[str, str], blocks: dict[str, str]
) -> Raw:
    """`options`, with these layers and blocks read as the user says and all others as before."""
    drawing = dict(options["drawing"])
    described = merge_projects(stored_project(document.dxf), file, options)[0].get("drawing", {})
    if layers:
        rules = [
            {"layer": name, "system": choose("system", system, (*SYSTEMS, IGNORE))} for name, system in layers.items()
        ]
        drawing["lines"] = [*described.get("lines", ()), *rules]
    if blocks:
        drawing["blocks"] = blocks | {
            key: kind for key, kind in described.get("blocks", {}).items() if key not in blocks
        }
    return options | {"drawing": drawing}
