"""What each pipe's fittings lose, at whatever size it takes."""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints
from ...catalogue.materials import FittingLoss, Material, usual_losses
from ..ordered.ordered_network import OrderedNetwork
from ..ordered.stock import PipeStock
from .fitting_choice import FittingChoices

# A fitting with no figure of its own follows another's, where that is not ours for full-bore fittings.
_FOLLOWS = {
    "cross-run": ("tee-run", 1),
    "cross-branch": ("tee-branch", 1),
    "manifold-branch": ("tee-branch", 1),
    "elbow-135": ("elbow-90", 2),
    "elbow-180": ("elbow-90", 2),
}


class FittingTotals(NamedTuple):
    """By pipe, or by run."""

    diameters: Floats  # of the fittings that lose so many bores in any material
    counts: Floats  # of the others, a column for each kind


class FittingLosses:
    def __init__(self, ordered: OrderedNetwork, fittings: FittingChoices, stock: PipeStock) -> None:
        self._bore_m = stock.bore_m
        used = {group.material.name: group.material for group in ordered.groups}
        diameters, tabled = np.zeros(len(ordered)), {}
        for kind, count in fittings.counts.items():
            if not count.any():
                continue
            losses = {name: loss_of(ordered, material, kind) for name, material in used.items()}
            first, times = next(iter(losses.values()))
            if first == FittingLoss(first.diameters) and len(set(losses.values())) == 1:
                diameters += count * first.diameters * times
            else:
                tabled[kind] = losses
        none = (FittingLoss(), 0)
        rows = [[losses.get(size.material, none) for losses in tabled.values()] for size in stock.sizes]
        shape = (len(stock.sizes), len(tabled))
        self._zeta = np.array([[loss.zeta * times for loss, times in row] for row in rows]).reshape(shape)
        self._length_m = np.array(
            [[loss.length_at(size.bore_m) * n for loss, n in row] for size, row in zip(stock.sizes, rows, strict=True)]
        ).reshape(shape)
        counts = np.array([fittings.counts[kind] for kind in tabled]).reshape(len(tabled), len(ordered)).T
        self.borne = FittingTotals(diameters, counts)
        self.reducer_zeta = ordered.catalogue.fittings.get("reducer", usual_losses()["reducer"]).zeta

    def at(self, borne: FittingTotals, rows: Ints, size: Ints) -> tuple[Floats, Floats | float]:
        """The equivalent length and the sum of loss coefficients. `rows` and `size` broadcast together."""
        length = borne.diameters[rows] * self._bore_m[size]
        if not borne.counts.shape[1]:
            return length, 0.0
        counts = borne.counts[rows]
        return length + (counts * self._length_m[size]).sum(axis=-1), (counts * self._zeta[size]).sum(axis=-1)


def loss_of(ordered: OrderedNetwork, material: Material, kind: str) -> tuple[FittingLoss, int]:
    """And how many times it counts."""
    own = {**ordered.catalogue.fittings, **material.fittings}
    like, times = _FOLLOWS.get(kind, (kind, 1))
    if kind not in own and like in own:
        return own[like], times
    return own.get(kind) or usual_losses()[kind], 1
