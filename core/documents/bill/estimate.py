"""From the counts to what is bought: waste, stock lengths and prices."""

import math
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from ...base.data_tables import rule
from ...base.messages import Message, catalogue, say
from ...catalogue.prices import Prices, pipe_codes
from ...config.settings import catalogue_of
from ...water.result.result import Result
from ..levels import Levels
from .takeoff import UNSIZED, BillItem, take_off


class Line(NamedTuple):
    """Quantities are metres or pieces."""

    item: BillItem
    by_level: dict[int, float]
    code: str
    price: float | None  # None where it is missing
    waste_percent: float | None = None  # these two for what is sold by length
    stock_m: float | None = None

    @property
    def net(self) -> float:
        return sum(self.by_level.values())

    @property
    def lengths(self) -> int | None:
        with_waste = self.net * (1 + (self.waste_percent or 0) / 100)
        return math.ceil(round(with_waste / self.stock_m, 6)) if self.stock_m else None

    @property
    def bought(self) -> float:
        return self.stock_m * (self.lengths or 0) if self.stock_m else self.net

    @property
    def cost(self) -> float | None:
        return None if self.price is None else self.price * self.bought


@dataclass(frozen=True)
class Bill:
    lines: list[Line]
    levels: Levels
    currency: str
    notes: list[Message]


def estimate(result: Result) -> Bill:
    levels, wanted = Levels(result), result.network.presentation
    prices, materials = (
        Prices(result.settings.prices, result.settings.unit_system, wanted.currency),
        catalogue_of(result.settings).materials,
    )
    waste = rule("bill-rules", "waste_percent") if wanted.waste_percent is None else wanted.waste_percent
    lines, is_stock_assumed = dict[str, Line](), False
    for item, by_level in take_off(result, levels).items():
        family = materials[item.material].family if item.material in materials else ""
        codes = _codes(item, family)
        line = Line(item, defaultdict(float), codes[0], prices.find(codes, by_length=item.is_by_length))
        if item.is_by_length and item.pipe:
            is_pipe = item.kind == "pipe"
            stated = next(filter(None, map(wanted.stock_m.get, (item.material, family, ""))), None) if is_pipe else None
            name = "inch_" * item.pipe.name.endswith('"') + "insulation_" * (not is_pipe) + "stock_m"
            line = line._replace(waste_percent=waste, stock_m=stated or rule("bill-rules", name))
            is_stock_assumed |= not stated
        for level, quantity in by_level.items():
            lines.setdefault(line.code, line).by_level[level] += quantity
    notes = [Message("summary.errors")] * (not result.ok)
    notes += [Message("bill.unsized")] * (UNSIZED in lines)
    notes += [Message("bill.waste-assumed", percent=waste)] * (wanted.waste_percent is None)
    notes += [Message("bill.stock-assumed")] * is_stock_assumed
    notes += [Message("bill.branch-unknown")] * any("?" in line.item.size for line in lines.values())
    notes += [Message("bill.table-tees")] * (not result.network.has_geometry)
    notes += [Message("bill.unused", count=len(unused), codes=unused[:6]) for unused in [prices.unused()] if unused]
    notes += [Message("level.inferred")] * (levels.are_inferred and len(levels.each) > 1)
    return Bill(list(lines.values()), levels, prices.sign, [*notes, Message("bill.scope")])


def _codes(item: BillItem, family: str) -> list[str]:
    """The most exact first. Only what is sold by the piece may have one price for any size."""
    if item.kind == "pipe" and item.pipe:
        return pipe_codes(item.pipe, family)
    legs = {"tee": 3, "cross": 4}.get(item.kind, 0) * ("×" not in item.size)
    sizes = [
        (item.code_size or item.size).replace("×", "x"),
        *["x".join([item.size] * legs)] * bool(legs),
        *[""] * (not item.is_by_length),
    ]
    return [
        " ".join(filter(None, (item.kind, material, size)))
        for size in sizes
        for material in (item.material, family, "")
    ]


def material_name(name: str, lang: str) -> str:
    return say(key, lang) if (key := f"material.{name}") in catalogue() else name


def item_name(kind: str, lang: str) -> str:
    """A kind of the user's own goes by its name."""
    keys = (f"{group}.{kind}" for group in ("item", "fitting", "kind"))
    return next((say(key, lang) for key in keys if key in catalogue()), kind)
