"""Which return pipes make which heater's circuit, and which way they run."""

import math
from collections import Counter, defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...base.arrays import Ints
from ...base.findings import Finding, error, warning
from ...base.geometry import middle_of
from ...base.union_find import UnionFind
from ...catalogue.systems import System
from ...model.network import Fixture, Network, Origin
from ..ordered.ordered_network import OrderedNetwork, PlacedDevice

_NEAR_HEATER_M = 5.0


class ReturnRoutes(NamedTuple):
    """The returns are a ordered of their own, walked from the heater against their flow."""

    source: int  # the slot of the heater, or of an origin that is hot
    returns: OrderedNetwork
    pipes: list[int]  # the number in the whole network of each of its pipes
    devices: list[PlacedDevice]  # as the whole ordered knows each of its devices
    supply_ends: Ints  # by branch: the slot at which its water leaves the hot pipes,
    return_ends: Ints  # and the same node among the returns
    sinks: list[int]  # the nodes of the whole network at which the water comes back


def find_return_routes(ordered: OrderedNetwork) -> tuple[list[ReturnRoutes], list[Finding]]:
    network, pieces, members = ordered.network, UnionFind(), defaultdict(list)
    returns = np.flatnonzero(ordered.is_return).tolist()
    for pipe in returns:
        pieces.join(*network.pipes[pipe][:2])
    for pipe in returns:
        members[pieces.find(network.pipes[pipe].start)].append(pipe)
    source = np.repeat(ordered.roots, ordered.tree.stop[ordered.roots] - ordered.roots)
    for heater in ordered.with_role("heater"):
        source[heater.slot : ordered.tree.stop[heater.slot]] = heater.slot
    from_source = ordered.tree.path_sum(ordered.length_m)

    findings, circuits = list[Finding](), defaultdict(list)
    for pipes in members.values():
        degree = Counter(node for pipe in pipes for node in network.pipes[pipe][:2])
        ports = [node for node in degree if ordered.slot_of[node] >= 0]
        ends = [node for node in degree if degree[node] == 1 and ordered.slot_of[node] < 0]
        sources = set(source[ordered.slot_of[ports]].tolist())
        where = (middle_of(network.path(network.pipes[pipes[0]])), f"P{ordered.pipe_number[pipes[0]]}")
        if len(sources) != 1 or len(pipes) >= len(degree) or len(ports) + len(ends) < 2:
            findings.append(error("return-not-sized", *where))
            continue
        (slot,) = sources
        if ends:
            sink = min(ends, key=lambda node: round(math.dist(network.nodes[node], ordered.point(slot)), 6))
            away_m = 0.0 if not network.has_geometry else math.dist(network.nodes[sink], ordered.point(slot))
        else:  # it comes back to the hot pipe itself, at the heater
            sink = min(ports, key=lambda node: round(from_source[ordered.slot_of[node]], 6))
            away_m = float(from_source[ordered.slot_of[sink]] - from_source[slot])
        findings += [warning("return-far-off", network.nodes[sink], length=float(away_m))] * (away_m > _NEAR_HEATER_M)
        findings += [error("return-open", network.nodes[node]) for node in ends if node != sink]
        circuits[slot].append((pipes, sink, [node for node in ports if node != sink]))
    return [_layout(ordered, slot, parts) for slot, parts in sorted(circuits.items())], findings


def _layout(ordered: OrderedNetwork, source: int, parts: list[tuple[list[int], int, list[int]]]) -> ReturnRoutes:
    network, pipes = ordered.network, [pipe for part, _, _ in parts for pipe in part]
    nodes = sorted({node for pipe in pipes for node in network.pipes[pipe][:2]})
    number = {node: place for place, node in enumerate(nodes)}
    ports = sorted((node for _, _, ports in parts for node in ports), key=ordered.slot_of.__getitem__)
    devices = [device for device in ordered.return_devices if network.devices[device.number].ports[0] in number]
    own = Network(
        [network.nodes[node] for node in nodes],
        [
            p._replace(start=number[p.start], end=number[p.end], system=System.HOT)
            for p in (network.pipes[n] for n in pipes)
        ],
        [Fixture("tap", network.nodes[node], {System.HOT: number[node]}) for node in ports],
        [
            d._replace(ports=(number[d.ports[0]],), is_on_return=False)
            for d in (network.devices[device.number] for device in devices)
        ],
        [Origin(number[sink]) for _, sink, _ in parts],
        [
            o._replace(node=number[o.node])
            for o in network.overrides
            if o.node in number and ordered.slot_of[o.node] < 0
        ],
    )
    names = [network.node_names[node] for node in nodes] if network.node_names else []
    returns = OrderedNetwork(
        replace(own, has_geometry=network.has_geometry, node_names=names, view=network.view, units=network.units),
        ordered.settings,
    )
    return ReturnRoutes(
        source, returns, pipes, devices, ordered.slot_of[ports], returns.taps.hot, [sink for _, sink, _ in parts]
    )
