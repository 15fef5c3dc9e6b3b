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


def check_connections(site: OrderedNetwork) -> Iterator[Finding]:
    if not site.taps.connected.any():
        yield error("no-fixture")
    yield from _unconnected_pipes(site)
    yield from _fixtures(site)
    yield from _devices(site)
    in_use = site.taps.connections_at + site.return_ports + site.loops_joining + site.marks("accessory")
    ends = site.is_pipe & (site.children == 0) & (in_use == 0) & ~site.closes_loop
    for slot in np.flatnonzero(ends).tolist():
        yield warning("open-end", site.point(slot), site.pipe_id(slot))


def _pieces(site: OrderedNetwork, among: Bools) -> list[list[int]]:
    pipes, pieces = np.flatnonzero(among).tolist(), UnionFind()
    for pipe in pipes:
        pieces.join(*site.network.pipes[pipe][:2])
    members = defaultdict(list)
    for pipe in pipes:
        members[pieces.find(site.network.pipes[pipe].start)].append(pipe)
    return list(members.values())


def _unconnected_pipes(site: OrderedNetwork) -> Iterator[Finding]:
    network = site.network
    pieces = _pieces(site, ~site.is_return & (site.slot_of[site.pipe_start] < 0))
    if not pieces:
        return
    in_use = {node for fixture in network.fixtures for node in fixture.connections.values()}
    in_use.update(port for device in network.devices for port in device.ports)
    fed = site.pipe[site.is_pipe]
    start = site.node_xyz[site.pipe_start[fed]]
    span = site.node_xyz[site.pipe_end[fed]] - start

    def to_fed(node: int) -> float:
        offset = site.node_xyz[node] - start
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
                yield warning("open-end", network.nodes[other], f"P{site.pipe_number[pipe]}")
        no_heater = network.pipes[piece[0]].system == "hot" and not site.with_role("heater")
        yield error(
            "hot-without-heater" if no_heater else "pipe-unconnected",
            network.nodes[node],
            f"P{site.pipe_number[piece[0]]}",
            count=len(piece),
            length=float(site.pipe_length_m[piece].sum()),
        )


def _fixtures(site: OrderedNetwork) -> Iterator[Finding]:
    taps, fixtures = site.taps, site.network.fixtures
    mixers = taps.by_fixture(kinds()[kind].hot_water == "usually" for kind, _ in taps.types) > 0
    one_sided = (taps.cold < 0) | (taps.hot < 0)
    has_hot_water = bool(site.is_hot.any())
    all_fed = bool((site.slot_of[:-1] >= 0).all())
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


def _devices(site: OrderedNetwork) -> Iterator[Finding]:
    for device in site.idle_devices:
        yield error("device-unconnected", device.position, device.id, kind=Message(f"kind.{device.kind}"))
    feeds_hot = site.tree.subtree_sum(site.is_hot.astype(np.float64)) > site.is_hot
    for heater in site.with_role("heater"):
        if not feeds_hot[heater.slot]:
            yield error("heater-without-outlet", heater.position, heater.id)
    for device in site.with_role("pump", "fixed-loss", "reducer"):
        if site.children[device.slot] > 1:
            yield warning("device-at-tee", device.position, device.id, kind=Message(f"kind.{device.kind}"))
    if np.ptp(site.height_m) < 1e-3:
        yield info("no-heights")
