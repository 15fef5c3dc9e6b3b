"""How the documents are to look: the project file's `[sheets]` and `[bill]`, and its label template."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from ..base.errors import InputError, choose
from ..base.units import LENGTH_M
from ..parsing.quantities import parse_figure, parse_quantity
from ..parsing.toml_keys import Raw, keyed
from .label_template import USUAL_TEMPLATE, parse_template
from .paper_sizes import PAPERS, parse_scale
from .storeys import parse_height_m
from .views import SHEET_VIEWS, SheetView

TITLE_KEYS = ("project", "client", "author", "number", "revision", "date")
SHEET_KEYS = ("paper", "scale", "text_height", "views", "levels", *TITLE_KEYS)
BILL_KEYS = ("waste_percent", "stock_length", "currency")
AUTOMATIC, NO_PAPER = "auto", "none"


@dataclass(frozen=True)
class Presentation:
    template: str = USUAL_TEMPLATE
    paper: str = AUTOMATIC
    scale: int | None = None
    text_mm: float = 2.5
    views: tuple[SheetView, ...] = SHEET_VIEWS
    levels_m: Mapping[str, float] = field(default_factory=dict)  # the floors, by name
    titles: Mapping[str, str] = field(default_factory=dict)
    waste_percent: float | None = None
    stock_m: Mapping[str, float] = field(default_factory=dict)  # by material; an empty name for any other
    currency: str = ""


def parse_presentation(labels: Raw, sheets: Raw, bill: Raw, materials: Mapping[str, object]) -> Presentation:
    given: dict[str, Any] = {
        "titles": {key: " ".join(str(sheets[key]).split()) for key in TITLE_KEYS if key in sheets},
        "levels_m": _levels_m(keyed("sheets.levels", sheets.get("levels", {}))),
        "currency": " ".join(str(bill.get("currency", "")).split()),
    }
    if "template" in labels:
        given["template"] = parse_template("labels.template", labels["template"])
    if "paper" in sheets:
        name = "-".join(str(sheets["paper"]).split())
        given["paper"] = choose("sheets.paper", name, (AUTOMATIC, NO_PAPER, *PAPERS))
    if str(sheets.get("scale", AUTOMATIC)).strip().lower() != AUTOMATIC:
        given["scale"] = parse_scale("sheets.scale", sheets["scale"])
    if "text_height" in sheets:
        given["text_mm"] = round(_length_m("sheets.text_height", sheets["text_height"], "1.5 mm", "7 mm") * 1000, 6)
    if "views" in sheets:
        listed = sheets["views"] if isinstance(sheets["views"], list) else str(sheets["views"]).split(",")
        given["views"] = tuple(choose("sheets.views", view, SHEET_VIEWS) for view in listed)
    if "waste_percent" in bill:
        # Between 0 and 1 it is most likely a fraction.
        given["waste_percent"] = bill["waste_percent"] and parse_figure("waste_percent", bill["waste_percent"], 1, 100)
    if "stock_length" in bill:
        stock = bill["stock_length"]
        by_material = keyed("bill.stock_length", stock, materials) if isinstance(stock, Mapping) else {"": stock}
        given["stock_m"] = {
            name: _length_m("bill.stock_length", length, "0.5 m", "1000 m") for name, length in by_material.items()
        }
    return Presentation(**given)


def _levels_m(floors: Raw) -> dict[str, float]:
    heights = sorted((parse_height_m(f"sheets.levels.{name}", at, 2000), name) for name, at in floors.items())
    for (low, one), (high, other) in pairwise(heights):
        if high - low < 0.5:
            raise InputError("levels-alike", first=one, second=other)
    return {name: height for height, name in heights}


def _length_m(name: str, value: object, low: str, high: str) -> float:
    least, metres, most = (parse_quantity(name, text, LENGTH_M) for text in (low, value, high))
    if not least <= metres <= most:
        raise InputError("outside-bounds", name=name, value=str(value), low=low, high=high)
    return metres
