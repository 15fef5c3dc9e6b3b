"""What the origins do not reach, and what leads nowhere."""

from collections.abc import Iterator

import numpy as np

from ...base.arrays import dots, norms
from ...base.findings import Finding, error, info, warning
from ...base.messages import Message
from ...catalogue.kinds import kinds
from ...catalogue.systems import System
from ...model.pipe_clusters import pipe_clusters
from ..ordered.ordered_network import OrderedNetwork
from ..result.solution import Solution

_MOST_CLUSTERS = 500  # past this, nobody looks for each break
_LEAST_SQUARE_M2 = 1e-18  # so that a pipe of no length can be divided by
_FLAT_WITHIN_M = 1e-3


def check_connections(solution: Solution) -> Iterator[Finding]:
    """Pipes, fixtures and devices that no origin reaches or that are half connected, and pipes with an open end."""
    ordered = solution.ordered
    if not ordered.taps.connected.any():
        yield error("no-fixture")
    yield from _unconnected_pipes(ordered)
    yield from _fixtures(ordered)
    yield from _devices(ordered)
    if np.ptp(ordered.height_m) < _FLAT_WITHIN_M:
        yield info("no-heights")
    uses = ordered.taps.connections_at + ordered.return_ports + ordered.loops_joining + ordered.marks("accessory")
    is_open_end = ordered.is_pipe & (ordered.children == 0) & (uses == 0) & ~ordered.closes_loop
    for slot in np.flatnonzero(is_open_end).tolist():
        yield warning("open-end", ordered.point(slot), ordered.pipe_id(slot))


def _unconnected_pipes(ordered: OrderedNetwork) -> Iterator[Finding]:
    network, drawn = ordered.network, ordered.drawn_pipes
    clusters = pipe_clusters(network, ordered.unconnected_pipes().tolist())
    if not clusters:
        return
    in_use = {node for fixture in network.fixtures for node in fixture.connections.values()}
    in_use.update(port for device in network.devices for port in device.ports)
    fed = ordered.pipe[ordered.is_pipe]
    start = drawn.node_xyz[drawn.start[fed]]
    span = drawn.node_xyz[drawn.end[fed]] - start

    def distance_to_fed_pipe(node: int) -> float:
        offset = drawn.node_xyz[node] - start
        share = np.clip(dots(offset, span) / np.maximum(dots(span, span), _LEAST_SQUARE_M2), 0, 1)
        return round(float(norms(offset - span * share[:, None]).min(initial=np.inf)), 6)

    for cluster in clusters:
        degree = cluster.degree
        bare_ends = [node for node in cluster.ends() if node not in in_use]
        if len(bare_ends) > 1 and len(clusters) <= _MOST_CLUSTERS:
            # The bare end nearest to a fed pipe is most likely where the break is.
            broken_at = min(bare_ends, key=distance_to_fed_pipe)
        else:
            broken_at = min(degree, key=lambda node: (degree[node] > 1, node in in_use))
        open_ends = set(bare_ends) - {broken_at}
        for number in cluster.pipes:
            for node in (network.pipes[number].start, network.pipes[number].end):
                if node in open_ends:
                    yield warning("open-end", network.nodes[node], ordered.drawn_pipe_id(number))
        first = cluster.pipes[0]
        lacks_heater = network.pipes[first].system == System.HOT and not ordered.with_role("heater")
        yield error(
            "hot-without-heater" if lacks_heater else "pipe-unconnected",
            network.nodes[broken_at],
            ordered.drawn_pipe_id(first),
            count=len(cluster.pipes),
            length=float(drawn.length_m[cluster.pipes].sum()),
        )


def _fixtures(ordered: OrderedNetwork) -> Iterator[Finding]:
    taps = ordered.taps
    usually_mixes = taps.of_types(kinds()[kind].hot_water == "usually" for kind, _ in taps.types)
    should_mix = usually_mixes & ordered.is_hot.any()
    # Only where a node is not fed can a fixture be drawn to two pipes and get water from one.
    has_unfed_node = (ordered.slot_of[:-1] < 0).any()
    is_doubtful = ~taps.connected | (~taps.is_mixer & (should_mix | has_unfed_node))
    for index in np.flatnonzero(is_doubtful).tolist():
        fixture = ordered.network.fixtures[index]
        missing = System.COLD if taps.cold[index] < 0 else System.HOT
        kind = Message(f"kind.{fixture.kind}")
        system = Message(f"system.{missing}")
        if not taps.connected[index]:
            yield error("fixture-unconnected", *taps.where(index), kind=kind)
        elif missing in fixture.connections:
            yield error("fixture-half-fed", *taps.where(index), kind=kind, system=system)
        elif should_mix[index]:
            yield warning("one-connection", *taps.where(index), kind=kind, system=system)


def _devices(ordered: OrderedNetwork) -> Iterator[Finding]:
    for device in ordered.unconnected_devices:
        yield error("device-unconnected", device.position, device.id, kind=Message(f"kind.{device.kind}"))
    hot_pipes_beyond = ordered.tree.subtree_count(ordered.is_hot) - ordered.is_hot
    lacks_outlet = ((hot_pipes_beyond == 0) & ~ordered.in_mesh)[ordered.role_slots("heater")]
    for heater in ordered.placement.at(ordered.placement.places_of_role("heater")[lacks_outlet]):
        yield error("heater-without-outlet", heater.position, heater.id)
    for device in ordered.with_role("pump", "fixed-loss", "reducer"):
        if ordered.children[device.slot] > 1:
            yield warning("device-at-tee", device.position, device.id, kind=Message(f"kind.{device.kind}"))
