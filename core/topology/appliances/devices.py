"""Connect heaters, tanks, manifolds and the devices that sit in a pipe."""

import numpy as np

from ...base.box_index import BoxIndex
from ...base.findings import warning
from ...catalogue.kinds import HUB_ROLES
from ...model.drawn_geometry import Symbol
from ..graph.pipe_graph import PlaceOnEdge, point_array
from ..graph.proximity import NearPipe, Outlines
from ..graph.state import INLINE_ROLES, TopologyState

_AT_RISER_M = np.array((0.1, 0.1, 9.0))  # a symbol this near a riser stands for it
_LARGEST_SYMBOL_M, _SMALLEST_FIXTURE_M = 1.0, 0.25


class Hubs:
    """Heaters, tanks and manifolds. They claim their pipe ends before gaps are bridged, and the rest after."""

    def __init__(self, joiner: TopologyState) -> None:
        self.joiner = joiner
        self.symbols = joiner.with_role(*HUB_ROLES)
        self.ports: list[list[int]] = [[] for _ in self.symbols]
        self.systems: list[list[str]] = [[] for _ in self.symbols]
        joiner.devices += zip(self.symbols, self.ports, strict=True)

    def _wants(self, index: int, system: str, bridged: bool) -> bool:
        has = self.systems[index]
        if system == "return":
            return False
        if self.symbols[index].role == "heater":
            return system not in has or (bridged and system == "hot")
        return not has or system == has[0]

    def _add(self, index: int, node: int, system: str) -> None:
        self.ports[index].append(node)
        self.systems[index].append(system)

    def claim_ends(self, bridged: bool) -> None:
        if not self.symbols:
            return
        joiner, ends, taken = self.joiner, self.joiner.free_ends(), set()
        pieces, in_fixture = joiner.pieces(), joiner.ends_in_fixtures(ends)
        for _, index, distance, end in joiner.around(self.symbols).ends_near(ends):
            symbol, ports = self.symbols[index], self.ports[index]
            first_of_system = symbol.role == "heater" and end.system not in self.systems[index]
            touches = distance <= joiner.tolerances.gap_m
            within_reach = end.node not in in_fixture and (first_of_system or symbol.form != "block")
            if end.node in taken or not (touches or within_reach) or not self._wants(index, end.system, bridged):
                continue
            # A heater's own two ends go in whatever they join: heaters in parallel are a loop, and refused as one.
            if not ports or pieces.join(joiner.graph.current(ports[0]), end.node) or first_of_system:
                taken.add(end.node)
                self._add(index, end.node, end.system)

    def claim_passing_pipes(self) -> None:
        """For a heater that still lacks a system, or a tank or manifold drawn over its feed."""
        joiner, graph = self.joiner, self.joiner.graph
        if not self.symbols:
            return
        pieces, chosen = joiner.pieces(), dict[tuple[int, str], NearPipe]()
        supply = pieces.find(graph.current(joiner.origins[0][1])) if joiner.origins else None
        for near in joiner.around(self.symbols).pipes_near(graph):
            symbol, ports = self.symbols[near.symbol], self.ports[near.symbol]
            if not joiner.touches(symbol, near.distance_m) or not self._wants(near.symbol, near.system, False):
                continue
            if symbol.role != "heater" and ports:
                fed = pieces.find(graph.current(ports[0])) == supply
                if fed or pieces.find(graph.edges[near.spot.edge].start) != supply:
                    continue
            chosen.setdefault((near.symbol, near.system if symbol.role == "heater" else ""), near)
        for near, node in zip(chosen.values(), graph.cut([near.spot for near in chosen.values()]), strict=True):
            self._add(near.symbol, node, near.system)
            joiner.note_doubt(self.symbols[near.symbol], near)


def attach_inline_devices(joiner: TopologyState) -> None:
    graph, symbols = joiner.graph, joiner.with_role(*INLINE_ROLES)
    best: dict[int, NearPipe] = {}
    for near in joiner.around(symbols).pipes_near(graph):
        if joiner.touches(symbols[near.symbol], near.distance_m):
            best.setdefault(near.symbol, near)
    spots: dict[int, PlaceOnEdge] = {index: near.spot for index, near in best.items()}
    nodes = dict(zip(spots, graph.cut(list(spots.values())), strict=True))
    for index, symbol in enumerate(symbols):
        if index in nodes:
            joiner.note_doubt(symbol, best[index])
        joiner.devices.append((symbol, [nodes[index]] if index in nodes else []))


def report_unknown_symbols(joiner: TopologyState, bare_ends: set[int]) -> None:
    """Name the unrecognised blocks that a pipe stops at or runs through: they may draw water or lose pressure."""
    graph = joiner.graph
    symbols: list[Symbol] = [s for s in joiner.with_role("unknown") if s.outline.size <= 3 * _LARGEST_SYMBOL_M]
    if not symbols:
        return
    outlines, seen = Outlines(symbols, joiner.tolerances.gap_m), set()
    for near in outlines.ends_near(graph.open_ends()):
        symbol = symbols[near.symbol]
        if near.symbol not in seen and near.end.node in bare_ends:
            joiner.findings.append(warning("block-unknown", symbol.position, name=symbol.name))
        seen.add(near.symbol)
    risers = point_array([graph.points[node] for node in joiner.riser_ends()])
    seen.update(
        BoxIndex(risers, risers).overlaps(outlines.position - _AT_RISER_M, outlines.position + _AT_RISER_M)[0].tolist()
    )
    passed: dict[int, Symbol] = {}
    for passing in outlines.pipes_near(graph):
        symbol = symbols[passing.symbol]
        centred = passing.off_centre_m <= min(joiner.tolerances.gap_m, symbol.outline.size / 4)
        if passing.symbol not in seen and centred and symbol.outline.size <= _LARGEST_SYMBOL_M:
            seen.add(passing.symbol)
            joiner.findings.append(warning("symbol-unknown", symbol.position, name=symbol.name))
        elif symbol.outline.size >= _SMALLEST_FIXTURE_M and passing.distance_m <= joiner.tolerances.gap_m:
            passed[passing.symbol] = symbol
    # Most are doors and furniture, so they share one finding.
    if others := [symbol for index, symbol in sorted(passed.items()) if index not in seen]:
        joiner.findings.append(warning("blocks-passed", others[0].position, names=sorted({s.name for s in others})))
