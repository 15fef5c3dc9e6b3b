"""What the origins do not reach, and what leads nowhere."""

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from ...base.arrays import Bools, dots, norms
from ...base.findings import Finding, error, info, warning
from ...base.messages import Message
from ...base.union_find import UnionFind
from ...catalogue.kinds import kinds
from ..ordered.ordered_network import OrderedNetwork

_MOST_PIECES = 500  # past this, nobody looks for each break


def check_connections(ordered: OrderedNetwork) -> Iterator[Finding]:
    if not ordered.taps.connected.any():
        yield error("no-fixture")
    yield from _unconnected_pipes(ordered)
    yield from _fixtures(ordered)
    yield from _devices(ordered)
    in_use = ordered.taps.connections_at + ordered.return_ports + ordered.loops_joining + ordered.marks("accessory")
    ends = ordered.is_pipe & (ordered.children == 0) & (in_use == 0) & ~ordered.closes_loop
    for slot in np.flatnonzero(ends).tolist():
        yield warning("open-end", ordered.point(slot), ordered.pipe_id(slot))


def _pieces(ordered: OrderedNetwork, among: Bools) -> list[list[int]]:
    pipes, pieces = np.flatnonzero(among).tolist(), UnionFind()
    for pipe in pipes:
        pieces.join(*ordered.network.pipes[pipe][:2])
    members = defaultdict(list)
    for pipe in pipes:
        members[pieces.find(ordered.network.pipes[pipe].start)].append(pipe)
    return list(members.values())


def _unconnected_pipes(ordered: OrderedNetwork) -> Iterator[Finding]:
    network = ordered.network
    pieces = _pieces(ordered, ~ordered.is_return & (ordered.slot_of[ordered.pipe_start] < 0))
    if not pieces:
        return
    in_use = {node for fixture in network.fixtures for node in fixture.connections.values()}
    in_use.update(port for device in network.devices for port in device.ports)
    fed = ordered.pipe[ordered.is_pipe]
    start = ordered.node_xyz[ordered.pipe_start[fed]]
    span = ordered.node_xyz[ordered.pipe_end[fed]] - start

    def to_fed(node: int) -> float:
        offset = ordered.node_xyz[node] - start
        share = np.clip(dots(offset, span) / np.maximum(dots(span, span), 1e-18), 0, 1)
        return round(float(norms(offset - span * share[:, None]).min(initial=np.inf)), 6)

    for piece in pieces:
        degree = Counter(node for pipe in piece for node in network.pipes[pipe][:2])
        # The bare end nearest to a fed pipe is most likely where the break is.
        bare = [n for n in degree if degree[n] == 1 and n not in in_use]
        node = (
            min(bare, key=to_fed)
            if len(bare) > 1 and len(pieces) <= _MOST_PIECES
            else min(degree, key=lambda n: (degree[n] > 1, n in in_use))
        )
        for pipe in piece:
            for other in (n for n in network.pipes[pipe][:2] if n != node and degree[n] == 1 and n not in in_use):
                yield warning("open-end", network.nodes[other], f"P{ordered.pipe_number[pipe]}")
        no_heater = network.pipes[piece[0]].system == "hot" and not ordered.with_role("heater")
        yield error(
            "hot-without-heater" if no_heater else "pipe-unconnected",
            network.nodes[node],
            f"P{ordered.pipe_number[piece[0]]}",
            count=len(piece),
            length=float(ordered.pipe_length_m[piece].sum()),
        )


def _fixtures(ordered: OrderedNetwork) -> Iterator[Finding]:
    taps, fixtures = ordered.taps, ordered.network.fixtures
    mixers = taps.by_fixture(kinds()[kind].hot_water == "usually" for kind, _ in taps.types) > 0
    one_sided = (taps.cold < 0) | (taps.hot < 0)
    has_hot_water = bool(ordered.is_hot.any())
    all_fed = bool((ordered.slot_of[:-1] >= 0).all())
    doubtful = ~taps.connected | (one_sided & ((mixers & has_hot_water) | (not all_fed)))
    for index in np.flatnonzero(doubtful).tolist():
        fixture = fixtures[index]
        missing = "cold" if taps.cold[index] < 0 else "hot"
        where = (fixture.position, taps.id(index))
        kind, system = Message(f"kind.{fixture.kind}"), Message(f"system.{missing}")
        if not taps.connected[index]:
            yield error("fixture-unconnected", *where, kind=kind)
        elif missing in fixture.connections:
            yield error("fixture-half-fed", *where, kind=kind, system=system)
        elif mixers[index] and has_hot_water:
            yield warning("one-connection", *where, kind=kind, system=system)


def _devices(ordered: OrderedNetwork) -> Iterator[Finding]:
    for device in ordered.idle_devices:
        yield error("device-unconnected", device.position, device.id, kind=Message(f"kind.{device.kind}"))
    feeds_hot = ordered.tree.subtree_sum(ordered.is_hot.astype(np.float64)) > ordered.is_hot
    for heater in ordered.with_role("heater"):
        if not feeds_hot[heater.slot]:
            yield error("heater-without-outlet", heater.position, heater.id)
    for device in ordered.with_role("pump", "fixed-loss", "reducer"):
        if ordered.children[device.slot] > 1:
            yield warning("device-at-tee", device.position, device.id, kind=Message(f"kind.{device.kind}"))
    if np.ptp(ordered.height_m) < 1e-3:
        yield info("no-heights")
