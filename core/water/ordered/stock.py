"""The sizes open to each pipe, and the choice of the smallest that will do."""

from dataclasses import dataclass, replace

import numpy as np

from ...base.arrays import Bools, Floats, Ints, Slots
from ...base.tree import Tree
from ...base.units import M_PER_INCH
from ...catalogue.materials import PipeSize
from .ordered_network import OrderedNetwork

BORE_TOLERANCE_M = 1e-9
_STRIDE_M = 100.0  # more than any bore: it keeps shelves, and systems, apart in one sorted array
_NO_PIPE = PipeSize("", "", "", 0.0, None, "stated")


@dataclass(frozen=True, eq=False, repr=False)
class PipeStock:
    """Every size that a pipe of the network may take.

    Each pipe group has a *shelf*: its own sizes, by rising bore. The shelves stand end to end in `sizes`.
    Throughout the engine a pipe's `size` is a place in that list, so the next size up is `size + 1`.
    """

    sizes: tuple[PipeSize, ...]
    bore_m: Floats  # by size
    width_m: Floats  # by size, what must not narrow: its bore, or its nominal size where all are in inches
    shelf: Floats  # by size: an offset for its shelf
    first: Ints  # by slot, the smallest size on its shelf
    last: Ints  # by slot, the largest
    stage: Floats  # by slot: an offset that grows wherever bores start afresh, as past a heater

    @classmethod
    def of(cls, ordered: OrderedNetwork) -> "PipeStock":
        """The stock for a network. Its last shelf serves the links that are no pipe."""
        shelves = [*(group.sizes for group in ordered.groups), (_NO_PIPE,)]
        sizes = tuple(size for shelf in shelves for size in shelf)
        counts = np.array([len(shelf) for shelf in shelves])
        stops = np.cumsum(counts)
        starts = stops - counts
        bore_m = np.array([size.bore_m for size in sizes])
        is_nominal = all(size.name.endswith('"') for size in sizes if size is not _NO_PIPE)
        return cls(
            sizes=sizes,
            bore_m=bore_m,
            width_m=np.array([size.inches or 0 for size in sizes]) * M_PER_INCH if is_nominal else bore_m,
            shelf=_STRIDE_M * np.repeat(starts, counts),
            first=starts[ordered.group],
            last=stops[ordered.group] - 1,
            stage=_STRIDE_M * ordered.bore_stages,
        )

    def among(self, slots: Ints) -> "PipeStock":
        """The same stock, with its arrays by slot cut down to these slots."""
        return replace(self, first=self.first[slots], last=self.last[slots], stage=self.stage[slots])

    def held_at(self, size: Ints, is_held: Bools) -> "PipeStock":
        """The same stock, but that the slots which are held may take no other size than the one given."""
        return replace(self, first=np.where(is_held, size, self.first), last=np.where(is_held, size, self.last))

    def smallest(self, least_bore_m: Floats) -> Ints:
        """By slot, the first size with at least that bore, or the largest there is."""
        return self._first_with(self.bore_m, least_bore_m)

    def as_wide(self, least_m: Floats) -> Ints:
        """By slot, the first size with at least that width, or the largest there is."""
        return self._first_with(self.width_m, least_m)

    def _first_with(self, measure_m: Floats, least_m: Floats, slots: Slots = slice(None)) -> Ints:
        first = self.first[slots]
        found = (measure_m + self.shelf).searchsorted(_STRIDE_M * first + least_m - BORE_TOLERANCE_M)
        return np.asarray(np.minimum(np.maximum(found, first), self.last[slots]))

    def widest_beyond(self, tree: Tree, size: Ints) -> Floats:
        """The largest width at or downstream of each slot, within its own system."""
        return np.asarray(tree.subtree_max(self.width_m[size] - self.stage) + self.stage)

    def without_narrowing(self, tree: Tree, size: Ints) -> Ints:
        """Raise sizes until no bore narrows toward the source. A change of material can take a second pass."""
        while True:
            widest_m = self.widest_beyond(tree, size)
            narrows = np.flatnonzero(self.width_m[size] < widest_m - BORE_TOLERANCE_M / 10)
            if not len(narrows):
                return size
            wider = np.maximum(self._first_with(self.width_m, widest_m[narrows], narrows), size[narrows])
            size = size.copy()
            size[narrows] = wider
            if (self.width_m[wider] <= widest_m[narrows] + BORE_TOLERANCE_M / 10).all():
                return size
