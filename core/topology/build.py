"""From a sketch to a network."""

from ..base.errors import InputError
from ..base.findings import info
from ..base.units import LENGTH_M
from ..catalogue.usual_names import usual_system
from ..config.project import PipeRule, Tolerances
from ..model.drawn_geometry import DrawnGeometry, Outline, Symbol
from ..model.network import Device, FittingOverride, Fixture, Network, Origin, Pipe
from .appliances.devices import Hubs, attach_inline_devices, report_unknown_symbols
from .appliances.fixtures import attach_fixtures, without_captions
from .appliances.origins import attach_origins, drop_overruled_origins
from .appliances.pipe_rules import apply_pipe_rules
from .appliances.ports import attach_own_fittings, attach_ported
from .graph.state import TopologyState
from .pipes.closed_symbols import untie_knots
from .pipes.gaps import bridge_breaks, bridge_gaps, bridge_through_devices, reach_centres
from .pipes.hops import straighten_hops
from .pipes.legends import drop_legends
from .pipes.risers import find_risers
from .pipes.stacking import StoreyStack, lift
from .pipes.welding import weld


def build_network(
    sketch: DrawnGeometry,
    tolerances: Tolerances,
    rules: list[PipeRule],
    units: str,
    view: str,
    *,
    finished: bool = True,
    stack: StoreyStack | None = None,
) -> Network:
    """A sketch that is not `finished` may still lack its pipes or its origin."""
    graph = weld(sketch.lines)
    hops, knots = straighten_hops(graph), untie_knots(graph)
    if finished and not graph.edges:
        raise InputError("pipes-too-short", units=units)
    symbols, legends = drop_legends(graph, sketch.symbols + knots, sketch.texts, tolerances.max_break_m)
    joiner = TopologyState(graph, without_captions(sorted(symbols, key=_order), tolerances.reach_m), tolerances)
    named = (note for note in sketch.texts if len(note.text) <= 12 and usual_system(note.text))
    joiner.inline_texts = [Symbol((), Outline.around(note.corners), note.corners[0]) for note in named]
    joiner.findings += legends + [info("hops-straightened", count=hops)] * bool(hops)

    # Origins and heaters come first: they tell which pieces are already fed, and so need no bridge.
    attach_ported(joiner)
    attach_origins(joiner, units, finished)
    hubs = Hubs(joiner)
    hubs.claim_ends(bridged=False)
    # Breaks come before gaps, or a line broken at a crossing would join the pipe that it crosses.
    bridge_breaks(joiner)
    bridge_through_devices(joiner)
    reach_centres(joiner)
    bridge_gaps(joiner)
    hubs.claim_ends(bridged=True)
    hubs.claim_passing_pipes()
    attach_inline_devices(joiner)
    attach_fixtures(joiner)
    joiner.risers = find_risers(joiner, stack) if stack else []
    drop_overruled_origins(joiner)
    overrides = attach_own_fittings(joiner, sketch.overrides)

    origins = {graph.current(node) for _, node in joiner.origins}
    report_unknown_symbols(joiner, {end.node for end in joiner.free_ends() if end.system != "return"} - origins)
    apply_pipe_rules(joiner, rules, LENGTH_M[units], joiner.draws() | origins | joiner.riser_ends())
    return _network(joiner, overrides, units, view, stack)


def _order(symbol: Symbol) -> tuple[object, ...]:
    return (
        *(round(value, 6) for value in symbol.position),
        symbol.form,
        symbol.name,
        repr(symbol.appliances),
    )


def _network(
    joiner: TopologyState, overrides: list[FittingOverride], units: str, view: str, stack: StoreyStack | None
) -> Network:
    graph = joiner.graph
    # By place, so that ids come out the same however the pipes were cut up when they were drawn.
    is_cold = {node: edge.system == "cold" for edge in graph.edges for node in (edge.start, edge.end)}
    in_order = sorted(is_cold, key=lambda node: ([round(v * 1e4 + 0.123) for v in graph.points[node]], is_cold[node]))
    number = {node: place for place, node in enumerate(in_order)}
    pipes = [Pipe(number[e.start], number[e.end], e.system, e.spec, e.via, e.source) for e in graph.edges]

    def renumbered(node: int | None) -> int | None:
        return None if node is None else number.get(graph.current(node))

    def reconnected(fixture: Fixture) -> Fixture:
        nodes = {system: renumbered(node) for system, node in fixture.connections.items()}
        return fixture._replace(connections={system: node for system, node in nodes.items() if node is not None})

    devices = []
    for symbol, ports in joiner.devices:
        nodes = tuple(node for port in ports if (node := renumbered(port)) is not None)
        seat = graph.points[graph.current(ports[0])] if ports else symbol.position
        position = symbol.position if symbol.form in ("block", "ported") else (*symbol.position[:2], seat[2])
        kind, stated = symbol.appliances[0]
        devices.append(Device(kind, position, nodes, stated, symbol.name, symbol.source, symbol.outline.bearing))
    network = Network(
        nodes=[graph.points[node] for node in number],
        pipes=sorted(pipes, key=lambda pipe: sorted(pipe[:2])),
        fixtures=[reconnected(fixture) for fixture in joiner.fixtures],
        devices=devices,
        origins=[
            Origin(number[graph.current(n)], s.appliances[0].stated.pressure_pa, s.source) for s, n in joiner.origins
        ],
        overrides=[o._replace(node=number[graph.current(o.node)]) for o in overrides],
        units=units,
        view=view,
        findings=joiner.findings,
    )
    if stack:
        lift(network, stack, [(number[graph.current(low)], number[graph.current(high)]) for low, high in joiner.risers])
    return network
