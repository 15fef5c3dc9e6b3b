"""What corrodes galvanised steel: copper upstream of it or in a loop with it, and water that is too hot."""

from collections.abc import Iterator

import numpy as np

from ...base.arrays import Bools
from ...base.data_tables import rule
from ...base.findings import Finding, warning
from ...config.settings import hot_c
from ..result.solution import Solution


def check_metals(solution: Solution) -> Iterator[Finding]:
    """A warning for each of those faults, at the first galvanised pipe that has it."""
    ordered = solution.ordered
    families = [group.material.family for group in ordered.groups]
    if "galvanised" not in families:
        return
    is_copper = ordered.in_groups(family == "copper" for family in families)
    is_steel = ordered.in_groups(family == "galvanised" for family in families)

    def at_first(code: str, among: Bools, **values: float) -> Iterator[Finding]:
        if among.any():
            position, pipe_id = ordered.where(int(among.argmax()))
            yield warning(code, position, pipe_id, **values)

    is_past_copper = ordered.tree.path_count(is_copper) > 0
    yield from at_first("copper-before-galvanised", is_steel & is_past_copper)
    in_ring_with_copper = np.isin(ordered.ring, ordered.ring[is_copper]) & (ordered.ring >= 0)
    yield from at_first("copper-with-galvanised", is_steel & in_ring_with_copper)
    most_c = rule("design-rules", "galvanised_most_c")
    if hot_c(ordered.settings) > most_c:
        yield from at_first("galvanised-too-hot", is_steel & ordered.is_hot, hot=hot_c(ordered.settings), most=most_c)
    for circuit in solution.circulation.circuits:
        if {"copper", "galvanised"} <= {ordered.catalogue.materials[name].family for name in circuit.materials}:
            yield warning("copper-with-galvanised", circuit.position, circuit.heater)
