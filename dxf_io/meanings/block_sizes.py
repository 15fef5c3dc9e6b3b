"""A block's size as a check on its name. It only counts where fixtures are drawn to scale, not as symbols."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cache
from statistics import median
from typing import Any, NamedTuple

from ...core.base.data_tables import table
from ...core.base.findings import Finding, warning
from ...core.base.messages import Message
from ...core.catalogue.appliance_overrides import ApplianceSpec
from ...core.catalogue.words.usual_names import usual_words
from ...core.model.drawn_geometry import Symbol, SymbolForm

_SQUARE_KINDS = ("shower", "washing-machine", "dishwasher")
_ALIKE = 1.08  # two lengths within this ratio are taken as the same
_CLEARANCE_M = 1.1  # a block may also show the free floor before its fixture
_ROOM_M = 1.0  # and one that is larger still by this much is no fixture


class UsualSize(NamedTuple):
    """The range of the longer side, in plan, of the fixtures of one kind."""

    least_m: float
    most_m: float


@cache
def usual_size_m(kind: str) -> UsualSize | None:
    """Give the usual size of a kind of fixture, or None for a kind that has none."""
    row = table("usual-dimensions").by("kind").get(kind)
    return UsualSize(float(row["least_m"]), float(row["most_m"])) if row and row["least_m"] else None


def measured(symbols: Iterable[Symbol]) -> dict[str, list[Symbol]]:
    """Give, by kind, the blocks that have a size and whose kind has a usual one."""
    found = defaultdict(list)
    for symbol in symbols:
        if symbol.form == SymbolForm.BLOCK and symbol.appliances and symbol.outline.size:
            kind = symbol.appliances[0].kind
            if usual_size_m(kind):
                found[kind].append(symbol)
    return found


def are_symbols(by_kind: dict[str, list[Symbol]]) -> bool:
    """Tell whether these blocks are not to scale: every kind is drawn at one size, or as a square or a circle."""
    sizes = [median(symbol.outline.size for symbol in blocks) for blocks in by_kind.values()]
    if len(sizes) > 1 and _are_alike(sizes):
        return True
    outlines = [blocks[0].outline for kind, blocks in by_kind.items() if kind not in _SQUARE_KINDS]
    return all(_are_alike([outline.half_width, outline.half_depth]) for outline in outlines)


def _are_alike(lengths: list[float]) -> bool:
    return max(lengths) <= _ALIKE * min(lengths)


def checked_by_size(symbols: list[Symbol], by_name: Collection[str]) -> tuple[list[Symbol], list[Finding]]:
    """Give the symbols with any kind that its size disproves put right, and a warning for each doubtful block.

    Only the blocks in `by_name` are checked, which are known by a usual name alone.
    """
    by_kind = measured(symbols)
    kinds_to_scale = [kind for kind, blocks in by_kind.items() if any(_fits(kind, block) for block in blocks)]
    if not kinds_to_scale or len(kinds_to_scale) < len(by_kind) / 2 or are_symbols(by_kind):
        return symbols, []
    corrected: dict[int, Symbol] = {}  # by the `id` of the symbol that each replaces
    findings: dict[tuple[str, str], Finding] = {}  # one of each code for each block's name
    for kind, blocks in by_kind.items():
        for block in blocks:
            if block.name not in by_name or _fits(kind, block):
                continue
            values: dict[str, Any] = {"name": block.name, "size": block.outline.size, "kind": Message(f"kind.{kind}")}
            smaller = [other for other in usual_words("smaller_kinds", block.name) if _fits(other, block)]
            if smaller and kind == "bath":
                appliance = ApplianceSpec(smaller[0], block.appliances[0].stated)
                corrected[id(block)] = block._replace(appliances=(appliance,))
                found = warning("kind-from-size", block.position, **values, read=Message(f"kind.{appliance.kind}"))
            elif _is_far_off(kind, block):
                found = warning("outline-doubtful", block.position, **values)
            else:
                continue
            findings.setdefault((found.code, block.name), found)
    return [corrected.get(id(symbol), symbol) for symbol in symbols], list(findings.values())


def _fits(kind: str, block: Symbol) -> bool:
    least_m, most_m = usual_size_m(kind) or (0, 0)
    return least_m <= block.outline.size <= most_m


def _is_far_off(kind: str, block: Symbol) -> bool:
    least_m, most_m = usual_size_m(kind) or (0, 0)
    is_too_large = block.outline.size > most_m + _CLEARANCE_M + _ROOM_M and not block.appliances[0].stated.outlets
    is_too_small = block.outline.size < least_m / 2 and kind != "shower"  # which may be drawn as its head alone
    return is_too_large or is_too_small
