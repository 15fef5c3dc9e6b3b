"""What a metre of each size counts for: its price, its mass, or the hot water that it holds."""

import math
from collections.abc import Iterable

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.data_tables import table
from ...base.errors import InputError
from ...base.findings import Finding, info, warning
from ...base.units import LITRES_PER_M3
from ...catalogue.materials import PipeSize
from ...catalogue.prices import Prices, pipe_codes
from ..ordered.ordered_network import OrderedNetwork
from ..ordered.stock import PipeStock
from ..records.elements import PipeRecord

_COLD_SHARE = 1e-4  # of its volume, so that cold pipes are no larger than helps


class Objective:
    """What optimising is to make least. Locked pipes count for nothing, as no choice changes them.

    Unless the settings name one, it is the price, or the mass where an `ordinary` size has no price.
    """

    name: str  # `price`, `mass` or `hot-volume`
    currency: str
    per_m: Floats  # by size; infinite for a size that has no price
    findings: list[Finding]

    def __init__(self, ordered: OrderedNetwork, stock: PipeStock, ordinary: Ints) -> None:
        settings = ordered.settings
        self._ordered = ordered
        self._stock = stock
        self._prices = Prices(settings.prices, settings.unit_system, ordered.network.presentation.currency)
        self._is_free = ordered.is_pipe & ~ordered.is_locked
        self.name = settings.objective or "price"
        self.currency = self._prices.sign
        self.findings = []
        if self.name == "price":
            self._check_prices(ordinary)
        self.per_m = np.array([self._per_m(size) if size.material else 0.0 for size in stock.sizes])

    def _check_prices(self, ordinary: Ints) -> None:
        stock = self._stock
        used = [stock.sizes[size] for size in np.unique(ordinary[self._is_free]).tolist()]
        if missing := sorted(self._unpriced(used)):
            if self._ordered.settings.objective:
                raise InputError("prices-needed", sizes=missing)
            self.name = "mass"
            if self._prices:
                self.findings.append(warning("prices-incomplete", sizes=missing))
            return
        shelves = set(zip(stock.first[self._is_free].tolist(), stock.last[self._is_free].tolist(), strict=True))
        offered = (size for first, last in sorted(shelves) for size in stock.sizes[first : last + 1])
        if unpriced := self._unpriced(offered):
            self.findings.append(info("sizes-unpriced", sizes=unpriced))

    def _unpriced(self, sizes: Iterable[PipeSize]) -> list[str]:
        return list(dict.fromkeys(size.label for size in sizes if math.isinf(self._per_m(size))))

    def _per_m(self, size: PipeSize) -> float:
        family = self._ordered.catalogue.materials[size.material].family
        if self.name == "price":
            price = self._prices.find(pipe_codes(size, family), by_length=True)
            return math.inf if price is None else price
        if self.name == "hot-volume":
            return math.pi * size.bore_m**2 / 4 * LITRES_PER_M3
        wall_m2 = math.pi * ((size.outer_m or size.bore_m) ** 2 - size.bore_m**2) / 4
        return wall_m2 * float(table("densities").by("family")[family]["density"])

    def metres(self, cold_share: float = _COLD_SHARE) -> Floats:
        """By slot, the length that counts. Toward the hot volume, a cold pipe counts for `cold_share` of its own."""
        share = np.where(self._ordered.is_hot, 1.0, cold_share) if self.name == "hot-volume" else 1.0
        return np.asarray(self._ordered.length_m * self._is_free * share)

    def cost(self, size: Ints, metres: Floats) -> float:
        """What these lengths count for at these sizes. Both are by slot."""
        counts = metres > 0  # a size with no price would make the others' 0 into NaN
        return float(self.per_m[size[counts]] @ metres[counts])

    def total(self, size: Ints, returns: Iterable[PipeRecord] = ()) -> float:
        """The total that users are told, for these sizes and return pipes. A return that has no price is left out."""
        of_returns = (pipe.length_m * self._per_m(pipe.size) for pipe in returns if pipe.rule != "locked")
        return self.cost(size, self.metres(cold_share=0.0)) + sum(filter(math.isfinite, of_returns))
