"""A block's size as a check on its name. It only counts where fixtures are drawn to scale, not as symbols."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cache
from statistics import median
from typing import Any

from ...core.base.data_tables import table
from ...core.base.findings import Finding, warning
from ...core.base.messages import Message
from ...core.catalogue.appliance_overrides import ApplianceSpec
from ...core.catalogue.usual_names import usual_words
from ...core.model.drawn_geometry import Symbol

_SQUARE_KINDS = ("shower", "washing-machine", "dishwasher")
_ALIKE = 1.08
_CLEARANCE_M = 1.1  # a block may also show the free floor before its fixture
_ROOM_M = 1.0  # and one that is larger still by this much is no fixture


@cache
def usual_size_m(kind: str) -> tuple[float, float] | None:
    row = table("usual-dimensions").by("kind").get(kind)
    return (float(row["least_m"]), float(row["most_m"])) if row and row["least_m"] else None


def measured(symbols: Iterable[Symbol]) -> dict[str, list[Symbol]]:
    """By kind, the blocks whose size says something."""
    found = defaultdict(list)
    for symbol in symbols:
        if (
            symbol.form == "block"
            and symbol.appliances
            and symbol.outline.size
            and usual_size_m(symbol.appliances[0].kind)
        ):
            found[symbol.appliances[0].kind].append(symbol)
    return found


def are_symbols(by_kind: dict[str, list[Symbol]]) -> bool:
    """Whether every kind is drawn at one size, or as a square or a circle."""
    sizes = [median(symbol.outline.size for symbol in blocks) for blocks in by_kind.values()]
    sides = [sorted(blocks[0].outline[4:6]) for kind, blocks in by_kind.items() if kind not in _SQUARE_KINDS]
    return (len(sizes) > 1 and max(sizes) <= _ALIKE * min(sizes)) or all(b <= _ALIKE * a for a, b in sides)


def checked_by_size(symbols: list[Symbol], by_name: Collection[str]) -> tuple[list[Symbol], list[Finding]]:
    """`by_name` holds the blocks that are known by a usual name alone."""
    by_kind = measured(symbols)
    fitting = [kind for kind, blocks in by_kind.items() if any(_fits(kind, block) for block in blocks)]
    if not fitting or 2 * len(fitting) < len(by_kind) or are_symbols(by_kind):
        return symbols, []
    changed, findings = dict[int, Symbol](), dict[tuple[str, str], Finding]()
    for kind, blocks in by_kind.items():
        least, most = usual_size_m(kind) or (0, 0)
        for block in (block for block in blocks if block.name in by_name and not _fits(kind, block)):
            values: dict[str, Any] = {"name": block.name, "size": block.outline.size, "kind": Message(f"kind.{kind}")}
            smaller = [other for other in usual_words("smaller_kinds", block.name) if _fits(other, block)]
            if smaller and kind == "bath":
                changed[id(block)] = block._replace(appliances=(ApplianceSpec(smaller[0], block.appliances[0].stated),))
                found = warning("kind-from-size", block.position, **values, read=Message(f"kind.{smaller[0]}"))
            elif (block.outline.size > most + _CLEARANCE_M + _ROOM_M and not block.appliances[0].stated.outlets) or (
                block.outline.size < least / 2 and kind != "shower"
            ):
                found = warning("outline-doubtful", block.position, **values)
            else:
                continue
            findings.setdefault((found.code, block.name), found)
    return [changed.get(id(symbol), symbol) for symbol in symbols], list(findings.values())


def _fits(kind: str, block: Symbol) -> bool:
    least, most = usual_size_m(kind) or (0, 0)
    return least <= block.outline.size <= most
