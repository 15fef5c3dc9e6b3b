"""Put each origin on its pipe."""

import math

from ...base.errors import InputError
from ...base.findings import error
from ...model.network import in_units
from ..graph.pipe_graph import PlaceOnEdge
from ..graph.state import TopologyState

MAIN_ORIGIN = "origin"  # the name of the one that `--origin` or `drawing.origin` places


def attach_origins(joiner: TopologyState, units: str, needed: bool) -> None:
    graph, symbols = joiner.graph, joiner.with_role("origin")
    if not symbols and (joiner.origins or not needed):
        return
    ends, outlines = graph.open_ends(), joiner.around(symbols)
    # Cold pipes first; and an open end wins over the side of a pipe unless that is clearly nearer.
    bonus = joiner.tolerances.gap_m
    options: list[tuple[bool, float, int, int | PlaceOnEdge]] = [
        *(
            (n.end.system != "cold", n.score - bonus, n.symbol, n.end.node)
            for n in outlines.ends_near(ends)
            if n.end.system != "return"
        ),
        *((n.system != "cold", n.score, n.symbol, n.spot) for n in outlines.pipes_near(graph) if n.system != "return"),
    ]
    best: dict[int, int | PlaceOnEdge] = {}
    for _, _, index, place in sorted(options, key=lambda option: option[:3]):
        best.setdefault(index, place)
    spots = {index: place for index, place in best.items() if isinstance(place, PlaceOnEdge)}
    best.update(zip(spots, graph.cut(list(spots.values())), strict=True))

    cold_ends = [end for end in ends if end.system == "cold"] or ends
    in_fixture = joiner.ends_in_fixtures(cold_ends) if len(best) < max(len(symbols), 1) else {}
    likely = [end.point for end in cold_ends if end.node not in in_fixture] or graph.points
    for index, symbol in enumerate(symbols):
        if isinstance(node := best.get(index), int):
            joiner.origins.append((symbol, node))
        elif symbol.form == "point" or (needed and not best and not joiner.origins):
            nearest = min(likely, key=lambda point: math.dist(point, symbol.position))
            raise InputError("origin-off-pipe", at=in_units(symbol.position, units), nearest=in_units(nearest, units))
        else:
            joiner.findings.append(error("origin-unconnected", symbol.position))
    if needed and not joiner.origins:
        raise InputError("no-origin", example=in_units(min(likely, key=lambda point: point[::-1]), units))


def drop_overruled_origins(joiner: TopologyState) -> None:
    """The origin given by coordinates replaces any other on the same network, and inherits its pressure."""
    graph = joiner.graph
    given = [origin for origin in joiner.origins if (origin[0].form, origin[0].name) == ("point", MAIN_ORIGIN)]
    if not given or len(joiner.origins) < 2:
        return
    (main, at), pieces = given[0], graph.pieces([*(ports for _, ports in joiner.devices), *joiner.risers])
    kept = []
    for symbol, node in joiner.origins:
        if pieces.find(graph.current(node)) != pieces.find(graph.current(at)):
            kept.append((symbol, node))
        elif symbol.appliances[0].stated.pressure_pa:
            main = main._replace(appliances=symbol.appliances)
    joiner.origins = [(main, at), *kept]
