"""The pipes of a network as arrays, for any discipline's engine. Nothing here depends on the way of the flow."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints, grouped, grouped_in_rows, grouped_pairs, norms, packed, point_array
from ..base.geometry import path_length
from ..catalogue.systems import System
from .network import Network, Pipe, PipeSpec


class PipeArrays(NamedTuple):
    """Every pipe of a network, by its number in `Network.pipes`."""

    start: Ints  # the node at each end, as drawn
    end: Ints
    length_m: Floats
    group: Ints  # a place in `groups`
    groups: list[tuple[System, PipeSpec]]  # each pair that some pipe has
    curved: list[int]  # the numbers of those that are not straight
    node_xyz: Floats  # by node, in metres


def pipe_arrays(network: Network) -> PipeArrays:
    """Group and measure the pipes of a network that has some."""
    pipes = network.pipes
    start = packed([pipe.start for pipe in pipes])
    end = packed([pipe.end for pipe in pipes])
    curved = []
    if [pipe for pipe in pipes if pipe.via]:  # most networks have none, and this is the quickest way to know
        curved = [number for number, pipe in enumerate(pipes) if pipe.via]
    groups, group = _systems_and_specs(pipes)
    node_xyz = point_array(network.nodes)
    if network.has_geometry:
        length_m = norms(node_xyz.take(end, 0) - node_xyz.take(start, 0))
        for number in curved:
            length_m[number] = path_length(network.path(pipes[number]))
    else:
        length_m = np.array([pipe.listed.length_m if pipe.listed else 0.0 for pipe in pipes], dtype=np.float64)
    return PipeArrays(start, end, length_m, group, groups, curved, node_xyz)


def _systems_and_specs(pipes: list[Pipe]) -> tuple[list[tuple[System, PipeSpec]], Ints]:
    """Each pair of a system and a spec that the pipes have, and the place of each pipe's own among those."""
    specs = grouped_in_rows([pipe.spec for pipe in pipes])
    pairs, place = grouped_pairs(specs, grouped([pipe.system for pipe in pipes]))
    return [(system, spec) for spec, system in pairs], place
