"""Generated networks."""

from plombercad.core.base.geometry import Point
from plombercad.core.catalogue.systems import System
from plombercad.core.model.network import Device, Fixture, Network, Origin, Pipe, PipeSpec

_STOREY_M = 2.8
_FLAT = (("wc", False), ("bath", True), ("basin", True), ("washing-machine", False), ("sink", True))
_BASEMENT, _RISER, _DWELLING = (PipeSpec(zone=zone) for zone in ("basement", "riser", "dwelling"))


def _grow(network: Network, node: int, step: Point, system: System = System.COLD, spec: PipeSpec = _DWELLING) -> int:
    x, y, z = network.nodes[node]
    network.nodes.append((x + step[0], y + step[1], z + step[2]))
    network.pipes.append(Pipe(node, len(network.nodes) - 1, System(system), spec))
    return len(network.nodes) - 1


def tower(pipes: int, pressure_pa: float, storeys: int = 25) -> Network:
    """Risers along a basement main, each with a flat on every storey: a meter, a heater and five fixtures."""
    network = Network(nodes=[(0.0, 0.0, 0.0)], origins=[Origin(0, pressure_pa)], name="tower")
    main = 0
    while len(network.pipes) < pipes:
        riser = main = _grow(network, main, (9, 0, 0), spec=_BASEMENT._replace(material="cast-iron"))
        for _ in range(storeys):
            riser = _grow(network, riser, (0, 0, _STOREY_M), spec=_RISER)
            _add_flat(network, riser)
            if len(network.pipes) >= pipes:
                break
    return network


def _add_flat(network: Network, riser: int) -> None:
    meter = _grow(network, riser, (0, 1, 0))
    cold = _grow(network, meter, (0, 1, 0))
    inlet = _grow(network, cold, (-1, 0, 0))
    x, y, z = network.nodes[inlet]
    network.nodes.append((x, y + 0.2, z))
    hot = outlet = len(network.nodes) - 1
    network.devices += [
        Device("meter", network.nodes[meter], (meter,)),
        Device("water-heater", (x, y, z), (inlet, outlet)),
    ]
    for kind, takes_hot in _FLAT:
        cold = _grow(network, cold, (0, 1.5, 0))
        cold_tap = _grow(network, _grow(network, cold, (2, 0, 0)), (0, 0, -1.5))
        hot, hot_tap = _grow(network, hot, (0, 1.5, 0), System.HOT), None
        if takes_hot:
            hot_tap = _grow(network, _grow(network, hot, (3, 0, 0), System.HOT), (0, 0, -1.5), System.HOT)
        connections = {System.COLD: cold_tap}
        if hot_tap is not None:
            connections[System.HOT] = hot_tap
        network.fixtures.append(Fixture(kind, network.nodes[cold_tap], connections))


def looped(pipes: int, loops: int, pressure_pa: float) -> Network:
    """A tower in which the cold mains of so many flats come back to their start."""
    network = tower(pipes - 2 * loops, pressure_pa)
    meters = [device.ports[0] for device in network.devices if device.kind == "meter"]
    starts = {pipe.end: pipe.start for pipe in network.pipes}
    sinks = [fixture.connections[System.COLD] for fixture in network.fixtures if fixture.kind == "sink"]
    for meter, tap in list(zip(meters, sinks, strict=True))[:: len(meters) // loops][:loops]:
        network.pipes.append(Pipe(_grow(network, starts[starts[tap]], (-0.5, -3, 0.3)), meter + 1))
    return network


def chain(pipes: int, pressure_pa: float, taps_every: int = 1000) -> Network:
    """One level line of pipes, as deep a tree as there can be."""
    network = Network(nodes=[(0.0, 0.0, 0.0)], origins=[Origin(0, pressure_pa)], name="chain")
    for node in range(pipes):
        end = _grow(network, node, (0.01, 0, 0))
        if end % taps_every == 0 or end == pipes:
            network.fixtures.append(Fixture("basin", network.nodes[end], {System.COLD: end}))
    return network
