"""The fittings of a ordered, as records."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from ...base.geometry import Point
from ...catalogue.turns import STRAIGHT_BELOW_DEG
from ..ordered.ordered_network import OrderedNetwork
from ..records.elements import FittingRecord, PipeRecord
from .fitting_choice import FITTINGS, FittingChoices


def fitting_records(
    ordered: OrderedNetwork, fittings: FittingChoices, pipes: Mapping[int, PipeRecord]
) -> list[FittingRecord]:
    """`pipes` are by slot."""
    leaving = defaultdict(list)
    for slot in sorted(pipes, key=lambda s: bool(fittings.is_branch[s])):
        leaving[int(ordered.tree.parent[slot])].append(pipes[slot])
    for slot in np.flatnonzero(ordered.closes_loop & ordered.is_pipe).tolist():
        leaving[int(ordered.twin[slot])].append(pipes[slot])
    records = []

    def add(kind: str, slot: int, legs: list[PipeRecord], position: Point | None = None) -> None:
        sizes = tuple(leg.size.name for leg in legs)
        reducing = len(set(sizes)) > 1 and not kind.startswith(("elbow", "bend"))
        ids = tuple(leg.id for leg in legs)
        records.append(FittingRecord(kind, position or ordered.point(slot), ids, sizes, reducing))

    for slot in pipes if not ordered.network.has_geometry else ():
        listed = ordered.network.pipes[ordered.pipe[slot]].listed
        for kind, count in listed.fittings if listed else ():
            for _ in range(count):
                add(kind.removesuffix("-run").removesuffix("-branch"), slot, [pipes[slot]], ordered.middle(slot))
    for slot, place in enumerate(fittings.fitting.tolist()):
        kind, legs = FITTINGS[place], [*([pipes[slot]] if slot in pipes else []), *leaving[slot]]
        if fittings.curve_deg[slot] > STRAIGHT_BELOW_DEG:
            add("bend", slot, [pipes[slot]], ordered.middle(slot))
        if kind == "manifold":
            # One drawn as a block has a port of its own between it and each pipe.
            inlet = int(ordered.tree.parent[slot])
            ports = np.flatnonzero((ordered.tree.parent == slot) & ~ordered.is_pipe).tolist()
            legs = [pipes[inlet]] if slot not in pipes and inlet in pipes else legs
            legs += [pipe for port in ports for pipe in leaving[port]]
        if kind:
            add(kind, slot, legs)
        two_legs = slot in pipes and len(legs) == 2 and kind not in ("tee", "cross", "manifold")
        if two_legs and ordered.network.has_geometry and legs[0].size.bore_m != legs[1].size.bore_m:
            add("reducer", slot, legs)
    return records
