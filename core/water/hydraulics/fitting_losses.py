"""What each pipe's fittings lose, at whatever size it takes."""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints, Slots
from ...catalogue.materials import FittingLoss, Material, usual_losses
from ..ordered.ordered_network import OrderedNetwork
from ..ordered.stock import PipeStock
from .fitting_choice import FittingChoices

# Where the project or the material gives a loss for the second kind but none for the first, the first counts as
# so many of the second.
_COUNTS_AS = {
    "cross-run": ("tee-run", 1),
    "cross-branch": ("tee-branch", 1),
    "manifold-branch": ("tee-branch", 1),
    "elbow-135": ("elbow-90", 2),
    "elbow-180": ("elbow-90", 2),
}


class FittingTotals(NamedTuple):
    """The fittings that each pipe bears, or each run, in a form that holds for any size."""

    diameters: Floats  # of the fittings that lose so many bores in any material
    counts: Floats  # of the others, a column for each kind


class FittingResistance(NamedTuple):
    """What the fittings of some pipes lose at given sizes: a length of pipe, and a multiple of ρV²/2."""

    length_m: Floats
    zeta: Floats | float


class FittingLosses:
    """The losses of a network's fittings, tabled by size so that trying other sizes costs little."""

    by_slot: FittingTotals
    reducer_zeta: float

    def __init__(self, ordered: OrderedNetwork, fittings: FittingChoices, stock: PipeStock) -> None:
        materials = {group.material.name: group.material for group in ordered.groups}
        diameters = np.zeros(len(ordered))
        tabled = {}  # by kind, then by material
        for kind, count in fittings.counts.items():
            if not count.any():
                continue
            losses = {name: loss_of(ordered, material, kind) for name, material in materials.items()}
            loss, times = next(iter(losses.values()))
            if loss == FittingLoss(loss.diameters) and len(set(losses.values())) == 1:
                diameters += count * loss.diameters * times
            else:
                tabled[kind] = losses
        counts = np.array([fittings.counts[kind] for kind in tabled]).reshape(len(tabled), len(ordered)).T
        self.by_slot = FittingTotals(diameters, counts)
        self.reducer_zeta = ordered.catalogue.fittings.get("reducer", usual_losses()["reducer"]).zeta

        # These two have a row for each size, and a column for each tabled kind.
        self._zeta = np.zeros((len(stock.sizes), len(tabled)))
        self._length_m = np.zeros((len(stock.sizes), len(tabled)))
        for column, losses in enumerate(tabled.values()):
            for row, size in enumerate(stock.sizes):
                if size.material in losses:
                    loss, times = losses[size.material]
                    self._zeta[row, column] = loss.zeta * times
                    self._length_m[row, column] = loss.length_at(size.bore_m) * times
        self._bore_m = stock.bore_m

    def at(self, totals: FittingTotals, rows: Slots, size: Ints) -> FittingResistance:
        """The resistance of these rows of `totals` at these sizes. `rows` and `size` broadcast together."""
        length_m = totals.diameters[rows] * self._bore_m[size]
        if not totals.counts.size:
            return FittingResistance(length_m, 0.0)
        counts = totals.counts[rows]
        tabled_m = (counts * self._length_m[size]).sum(axis=-1)
        return FittingResistance(length_m + tabled_m, (counts * self._zeta[size]).sum(axis=-1))

    def of_slots(self, slots: Slots, size: Ints) -> FittingResistance:
        """The resistance of the fittings that these slots bear, at these sizes."""
        return self.at(self.by_slot, slots, size)


def loss_of(ordered: OrderedNetwork, material: Material, kind: str) -> tuple[FittingLoss, int]:
    """The loss of a kind of fitting in a material, and how many times that loss counts.

    The material's own loss comes first, then the project's, then the usual one.
    """
    own = {**ordered.catalogue.fittings, **material.fittings}
    like, times = _COUNTS_AS.get(kind, (kind, 1))
    if kind not in own and like in own:
        return own[like], times
    return own.get(kind) or usual_losses()[kind], 1
