"""The network as a tree of runs. A run takes one size, and all that is drawn from it is drawn at its end."""

import numpy as np

from ...base.arrays import Floats, Ints, totals
from ...base.tree import Tree
from ..ordered.stock import PipeStock
from .fitting_losses import FittingTotals
from .pressures import Hydraulics


class Runs:
    """The runs of a network, on which sizes are searched. The slots of a run follow one another."""

    hydraulics: Hydraulics
    run_of: Ints  # by slot

    # By run.
    head: Ints  # its first slot
    tail: Ints  # its last slot
    tree: Tree
    stock: PipeStock
    length_m: Floats

    def __init__(self, hydraulics: Hydraulics, stock: PipeStock) -> None:
        ordered = hydraulics.ordered
        self.hydraulics = hydraulics
        self.run_of = np.cumsum(ordered.run_starts) - 1
        self.head = np.flatnonzero(ordered.run_starts)
        self.tail = np.append(self.head[1:], len(ordered)) - 1
        self.tree = ordered.tree.among(ordered.run_starts)
        self.stock = stock.among(self.head)
        self.length_m = self.summed(hydraulics.length_m)
        by_slot = hydraulics.fitting_losses.by_slot
        tabled = np.add.reduceat(by_slot.counts, self.head) if by_slot.counts.size else by_slot.counts
        self._fittings = FittingTotals(self.summed(by_slot.diameters), tabled)

    def summed(self, values: Floats) -> Floats:
        """By run, the sum of these values, which are by slot."""
        return totals(self.run_of, values, len(self.head))

    def loss(self, runs: Ints, size: Ints, reducers: Floats) -> Floats:
        """What these runs lose at these sizes, with so many reducers. All three broadcast together."""
        resistance = self.hydraulics.fitting_losses.at(self._fittings, runs, size)
        return self.hydraulics.losses(self.head[runs], size, self.length_m[runs], resistance, reducers).loss_pa
