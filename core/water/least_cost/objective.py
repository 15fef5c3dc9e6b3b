"""What a metre of each size counts for: its price, its mass, or the hot water that it holds."""

import math
from collections.abc import Iterable

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.data_tables import table
from ...base.errors import InputError
from ...base.findings import Finding, info, warning
from ...catalogue.materials import PipeSize
from ...catalogue.prices import Prices, pipe_codes
from ..ordered.ordered_network import OrderedNetwork
from ..ordered.stock import PipeStock
from ..records.elements import PipeRecord

_COLD_SHARE = 1e-4  # of its volume, so that cold pipes are no larger than helps


class Objective:
    """Locked pipes count for nothing, as no choice changes them."""

    def __init__(self, ordered: OrderedNetwork, stock: PipeStock, ordinary: Ints) -> None:
        settings, self._ordered, self._stock = ordered.settings, ordered, stock
        self._prices, self._is_free = (
            Prices(settings.prices, settings.unit_system, ordered.network.presentation.currency),
            ordered.is_pipe & ~ordered.is_locked,
        )
        self.name, self.findings = settings.objective or "price", list[Finding]()
        self.currency = self._prices.sign
        if self.name == "price":
            self._check_prices(ordinary)
        by_size = [self._per_m(size) if size.material else 0.0 for size in stock.sizes]
        self.per_m: Floats = np.array(by_size)  # infinite for a size that has no price

    def _check_prices(self, ordinary: Ints) -> None:
        stock, used = self._stock, np.unique(ordinary[self._is_free]).tolist()
        missing = sorted({stock.sizes[size].label for size in used if math.isinf(self._per_m(stock.sizes[size]))})
        if missing and self._ordered.settings.objective:
            raise InputError("prices-needed", sizes=missing)
        if missing:
            self.name = "mass"
            self.findings += [warning("prices-incomplete", sizes=missing)] * bool(self._prices)
            return
        shelves = set(zip(stock.first[self._is_free].tolist(), stock.last[self._is_free].tolist(), strict=True))
        offered = (size for first, last in sorted(shelves) for size in stock.sizes[first : last + 1])
        if unpriced := list(dict.fromkeys(size.label for size in offered if math.isinf(self._per_m(size)))):
            self.findings.append(info("sizes-unpriced", sizes=unpriced))

    def _per_m(self, size: PipeSize) -> float:
        family = self._ordered.catalogue.materials[size.material].family
        if self.name == "price":
            price = self._prices.find(pipe_codes(size, family), by_length=True)
            return math.inf if price is None else price
        if self.name == "hot-volume":
            return math.pi * size.bore_m**2 / 4 * 1000
        wall_m2 = math.pi * ((size.outer_m or size.bore_m) ** 2 - size.bore_m**2) / 4
        return wall_m2 * float(table("densities").by("family")[family]["density"])

    def metres(self, cold_share: float = _COLD_SHARE) -> Floats:
        """By slot, the length that counts."""
        share = np.where(self._ordered.is_hot, 1.0, cold_share) if self.name == "hot-volume" else 1.0
        return np.asarray(self._ordered.length_m * self._is_free * share)

    def total(self, size: Ints, returns: Iterable[PipeRecord] = ()) -> float:
        """A return that has no price is left out."""
        metres = self.metres(0.0)
        back = (pipe.length_m * self._per_m(pipe.size) for pipe in returns if pipe.rule != "locked")
        return float(self.per_m[size[metres > 0]] @ metres[metres > 0]) + sum(filter(math.isfinite, back))
