"""Connect our own appliances, which know exactly where their pipes arrive."""

from ...base.findings import error, warning
from ...catalogue.systems import SUPPLY_SYSTEMS
from ...model.drawn_geometry import DrawnOverride, Port
from ...model.network import FittingOverride, Fixture
from ..graph.pipe_graph import SNAP_M, PipeGraph, PlaceOnEdge, point_array
from ..graph.state import TopologyState


def attach_ported(joiner: TopologyState) -> None:
    symbols = [symbol for symbol in joiner.symbols if symbol.form == "ported"]
    if not symbols:
        return
    nodes = iter(_nodes_at(joiner.graph, [port for symbol in symbols for port in symbol.ports]))
    seen = set()
    for symbol in symbols:
        if (place := (symbol.appliances[0].kind, *(round(value / SNAP_M + 0.123) for value in symbol.anchor))) in seen:
            joiner.findings.append(warning("appliance-doubled", symbol.anchor, name=symbol.name))
        seen.add(place)
        found = [(port.system, node) for port in symbol.ports if (node := next(nodes)) is not None]
        kind, stated = symbol.appliances[0]
        if symbol.role == "fixture":
            connections = {system: dict(found)[system] for system in SUPPLY_SYSTEMS if system in dict(found)}
            joiner.fixtures.append(Fixture(kind, symbol.anchor, connections, stated, symbol.name, symbol.source))
        elif symbol.role != "origin":
            joiner.devices.append((symbol, list(dict.fromkeys(node for _, node in found))))
        elif found:
            joiner.origins.append((symbol, found[0][1]))
        else:
            joiner.findings.append(error("origin-unconnected", symbol.anchor))


def attach_own_fittings(joiner: TopologyState, fittings: list[DrawnOverride]) -> list[FittingOverride]:
    if not fittings:
        return []
    overrides = []
    nodes = _nodes_at(joiner.graph, [Port("any", fitting.point) for fitting in fittings])
    for fitting, node in zip(fittings, nodes, strict=True):
        if node is None:
            joiner.findings.append(warning("override-unused", fitting.point))
        else:
            overrides.append(FittingOverride(node, fitting.kind, fitting.length_m))
    return overrides


def _nodes_at(graph: PipeGraph, ports: list[Port]) -> list[int | None]:
    """The node at each port, cut into a pipe if need be. `any` takes a cold pipe, else a hot one, else a return."""
    segments, spots = graph.segments(), dict[int, PlaceOnEdge]()
    near = segments.near(point_array([port.point for port in ports]), SNAP_M)
    edges = [int(segments.edge[segment]) for _, _, segment, _ in near]
    for system in ("cold", "hot", "return"):
        for (_, place, _, along), edge in zip(near, edges, strict=True):
            if graph.edges[edge].system == system and ports[place].system in (system, "any"):
                spots.setdefault(place, PlaceOnEdge(edge, along))
    nodes = dict(zip(spots, graph.cut(list(spots.values())), strict=True))
    return [nodes.get(place) for place in range(len(ports))]
