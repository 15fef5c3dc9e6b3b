"""The load that a method gives to a fixture which has no pipe of its own, as is usual in a section table."""

import math
from collections.abc import Sequence
from dataclasses import replace

from ...base.errors import InputError
from ...catalogue.systems import System
from ...model.network import Fixture, Network, Origin, Pipe
from ..ordered.build import order_network
from .solution import Solution


def lone_loads(solution: Solution, fixtures: Sequence[Fixture], key: str) -> list[dict[System, float]]:
    """For each fixture, by system, the method's value `key` for a pipe that would feed that connection alone.

    The method is asked about a trial network, in which each connection has such a pipe. A load may be absent.
    """
    drawn = solution.ordered
    trial = Network(view=drawn.network.view)
    origins: dict[System, int] = {}
    for fixture in fixtures:
        connections = {}
        for system in fixture.connections:
            if system not in origins:
                origins[system] = _add_node(trial)
                trial.origins.append(Origin(origins[system], max(drawn.origin_pa)))
            connections[system] = _add_node(trial)
            trial.pipes.append(Pipe(origins[system], connections[system], system))
        trial.fixtures.append(fixture._replace(connections=connections))
    try:
        ordered = order_network(trial, replace(drawn.settings, pressure=None))
        values = solution.method.demand(ordered).method_values.get(key)
    except InputError:  # a table may have no column for so small a network
        values = None
    if values is None:
        return [{} for _ in fixtures]
    loads = []
    for fixture in trial.fixtures:
        by_system = {system: values.item(ordered.slot_of[node]) for system, node in fixture.connections.items()}
        loads.append({system: load for system, load in by_system.items() if not math.isnan(load)})
    return loads


def _add_node(network: Network) -> int:
    network.nodes.append((float(len(network.nodes)), 0.0, 0.0))
    return len(network.nodes) - 1
