"""The pipes of a network as arrays, for any discipline's engine. Nothing here depends on the way of the flow."""

from itertools import compress, count
from typing import NamedTuple

import numpy as np

from ..base.arrays import (
    Floats,
    Ints,
    first_fields,
    grouped,
    grouped_in_rows,
    grouped_pairs,
    norms,
    packed,
    point_array,
)
from ..base.geometry import path_length
from ..catalogue.systems import System
from .network import Network, PipeSpec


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
    starts, ends, systems, specs, vias = first_fields(pipes, 5)
    start, end = packed(starts), packed(ends)
    curved = list(compress(count(), vias)) if any(vias) else []
    pairs, group = grouped_pairs(grouped_in_rows(specs), grouped(systems))
    groups = [(system, spec) for spec, system in pairs]
    node_xyz = point_array(network.nodes)
    if network.has_geometry:
        length_m = norms(node_xyz.take(end, 0) - node_xyz.take(start, 0))
        for number in curved:
            length_m[number] = path_length(network.path(pipes[number]))
    else:
        length_m = np.array([pipe.listed.length_m if pipe.listed else 0.0 for pipe in pipes], dtype=np.float64)
    return PipeArrays(start, end, length_m, group, groups, curved, node_xyz)
