"""The network as a tree of runs. A run takes one size, and all that is drawn from it is drawn at its end."""

import numpy as np

from ...base.arrays import Floats, Ints, totals
from ..ordered.stock import PipeStock
from .fitting_losses import FittingTotals
from .pressures import Hydraulics


class Runs:
    def __init__(self, hydraulics: Hydraulics, stock: PipeStock) -> None:
        ordered, self.hydraulics = hydraulics.ordered, hydraulics
        self.head = np.flatnonzero(ordered.run_starts)
        self.tail = np.append(self.head[1:], len(ordered)) - 1
        self.run_of = np.cumsum(ordered.run_starts) - 1
        self.tree = ordered.tree.among(ordered.run_starts)
        self.stock = stock.among(self.head)
        self.length_m = self.summed(hydraulics.length_m)
        self.borne = FittingTotals(
            *(np.add.reduceat(by_slot, self.head) for by_slot in hydraulics.fitting_losses.borne)
        )

    def summed(self, values: Floats) -> Floats:
        return totals(self.run_of, values, len(self.head))

    def loss(self, runs: Ints, size: Ints, reducers: Floats) -> Floats:
        """All three broadcast together."""
        fitted = self.hydraulics.fitting_losses.at(self.borne, runs, size)
        return self.hydraulics.losses(self.head[runs], size, self.length_m[runs], fitted, reducers)[2]
