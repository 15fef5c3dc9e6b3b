"""Each ring, and whether it holds in its other cases."""

from collections.abc import Iterator

import numpy as np

from ...base.findings import Finding, error, info, warning
from ..diameters.enlarging import PRESSURE_TOLERANCE_PA
from ..result.solution import Solution

_SHORTEST_RING_M = 4.0


def check_rings(solution: Solution) -> Iterator[Finding]:
    ordered, rings = solution.ordered, solution.rings
    if rings is None:
        return
    lengths = np.bincount(ordered.ring + 1, ordered.length_m)[1:]
    firsts = np.flatnonzero((ordered.ring >= 0) & ordered.is_pipe)
    firsts = firsts[np.unique(ordered.ring[firsts], return_index=True)[1]]
    # A return on the hot layer, a line drawn twice or a node's name used twice all look like a ring.
    is_odd = (
        ordered.is_hot[firsts] | (lengths[ordered.ring[firsts]] < _SHORTEST_RING_M) | (not ordered.network.has_geometry)
    )
    for slot in firsts[is_odd].tolist():
        yield warning(
            "ring-doubtful", ordered.middle(slot), ordered.pipe_id(slot), length=float(lengths[ordered.ring[slot]])
        )
    yield info("rings-solved", ordered.middle(int(firsts[0])), count=len(firsts))
    for slot in firsts[rings.fastest[ordered.ring[firsts]] > 1].tolist():
        yield error("ring-too-fast", ordered.middle(slot), ordered.pipe_id(slot))

    taps, spare = ordered.taps, np.append(solution.state.pressure_pa - rings.reserve_pa, np.inf)
    lacks = solution.required_pa - np.minimum(spare[taps.cold], spare[taps.hot])
    lacks[solution.margin_pa < -PRESSURE_TOLERANCE_PA] = 0  # these are told already
    if count := int((lacks > PRESSURE_TOLERANCE_PA).sum()):
        worst = int(lacks.argmax())
        where, short = (ordered.network.fixtures[worst].position, taps.id(worst)), float(lacks[worst]) / 1000
        if ordered.settings.ring_shut:
            yield error("short-with-ring-shut", *where, count=count, short=short)
        else:
            yield warning("short-at-own-peak", *where, count=count, short=short)
