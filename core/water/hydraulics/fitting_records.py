"""The fittings of a sized network, as records."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from ...catalogue.turns import STRAIGHT_BELOW_DEG
from ...model.fitting_record import FittingRecord, fitting_between
from ..ordered.ordered_network import OrderedNetwork
from ..records.elements import PipeRecord
from .fitting_choice import FITTINGS, FittingChoices


def fitting_records(
    ordered: OrderedNetwork, fittings: FittingChoices, pipes: Mapping[int, PipeRecord]
) -> list[FittingRecord]:
    """A record for each fitting, with the reducers that the sizes call for. `pipes` are by slot."""
    listed = [] if ordered.network.has_geometry else list(_listed(ordered, pipes))
    return [*listed, *_at_nodes(ordered, fittings, pipes)]


def _listed(ordered: OrderedNetwork, pipes: Mapping[int, PipeRecord]) -> Iterator[FittingRecord]:
    for slot, pipe in pipes.items():
        listed = ordered.network.pipes[ordered.pipe[slot]].listed
        if listed is None:
            continue
        for kind, count in listed.fittings:
            for _ in range(count):
                yield fitting_between(kind.removesuffix("-run").removesuffix("-branch"), ordered.middle(slot), [pipe])


def _at_nodes(
    ordered: OrderedNetwork, fittings: FittingChoices, pipes: Mapping[int, PipeRecord]
) -> Iterator[FittingRecord]:
    leaving = defaultdict(list)  # by slot, the other pipes at its node: the run first, then the branches
    parents, is_curved = ordered.tree.parent.tolist(), (fittings.curve_deg > STRAIGHT_BELOW_DEG).tolist()
    for slot in sorted(pipes, key=fittings.is_branch.tolist().__getitem__):
        leaving[parents[slot]].append(pipes[slot])
    for slot in np.flatnonzero(ordered.closes_loop & ordered.is_pipe).tolist():
        leaving[int(ordered.twin[slot])].append(pipes[slot])

    for slot, place in enumerate(fittings.fitting.tolist()):
        kind = FITTINGS[place]
        inlet = [pipes[slot]] if slot in pipes else []
        legs = inlet + leaving[slot]
        if is_curved[slot]:
            yield fitting_between("bend", ordered.middle(slot), inlet)
        if kind == "manifold":
            # One drawn as a block has a port of its own between it and each pipe.
            feeder = parents[slot]
            if not inlet and feeder in pipes:
                legs = [pipes[feeder]]
            for port in np.flatnonzero((ordered.tree.parent == slot) & ~ordered.is_pipe).tolist():
                legs += leaving[port]
        if kind:
            yield fitting_between(kind, ordered.point(slot), legs)
        joins_two = inlet and len(legs) == 2 and kind not in ("tee", "cross", "manifold")
        if joins_two and ordered.network.has_geometry and legs[0].size.bore_m != legs[1].size.bore_m:
            yield fitting_between("reducer", ordered.point(slot), legs)
