"""Counts that nothing reads: one in a fixture block's own tag, as in `LAV-1 x4`, or a bare `x4` beside a fixture."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ...core.base.findings import Finding, warning
from ...core.base.geometry import Point
from ...core.catalogue.words.usual_names import is_wholly_known, usual_tag
from ...core.model.drawn_geometry import TEXT_FORMS, Symbol
from ...core.topology.appliances.fixtures import FAR_TAG_M
from .attributes import Attribute
from .counts import counted

_LONGEST_TEXT = 60
_BESIDE_M = 1.0  # from a text's middle to a symbol's edge
_TYPICAL = re.compile(r"\(?\bTYP(?:ICAL|IQUE)?\b\D{0,5}([1-9][0-9]{0,2})\b(?: PLACES| PLCS)?\)?", re.IGNORECASE)
_ANY_TAG = re.compile(r"[A-Z]{1,4}-[0-9]{1,3}[A-Z]?")
_MODEL_NUMBER = re.compile(r"X[0-9]+|[0-9]+X")
_NOTE_NUMBER = re.compile(r"\(\s*[0-9]+\s*\)")


class _Count(NamedTuple):
    text: str
    number: int
    rest: str  # the text, less its count
    is_typical: bool


def _count_in(text: str) -> _Count | None:
    """The count of two or more that a short text gives. A lone `(4)` is taken for the number of a note."""
    text = text.strip()
    if len(text) > _LONGEST_TEXT or _NOTE_NUMBER.fullmatch(text):
        return None
    if typical := _TYPICAL.search(text):
        count = _Count(text, int(typical[1]), _TYPICAL.sub(" ", text).strip(" ,-"), is_typical=True)
    else:
        found = counted(text)
        count = _Count(text, found.number or 1, found.rest, is_typical=False)
    return count if count.number > 1 else None


def _counts_fixtures(count: _Count) -> bool:
    """Whether an attribute's count is one of fixtures, unlike `2 holes` or the model `X200`."""
    if count.is_typical:
        return True
    if not count.rest:
        return not _MODEL_NUMBER.fullmatch(count.text)
    name = count.rest.upper()
    return bool(usual_tag(name) or _ANY_TAG.fullmatch(name)) or (name[0].isalpha() and is_wholly_known(name))


class StrayCounts:
    """Gathers such counts during a scan, to compare them afterwards with the fixtures that are drawn."""

    def __init__(self) -> None:
        self._on_blocks: list[tuple[_Count, Symbol]] = []
        self._bare: list[tuple[_Count, Point]] = []

    def add_block(self, block: Symbol, attributes: Iterable[Attribute]) -> None:
        """Note the first count of fixtures among those attributes of a fixture's block that are not read."""
        for attribute in attributes:
            count = _count_in(attribute.text) if attribute.key is None else None
            if count and _counts_fixtures(count):
                self._on_blocks.append((count, block))
                return

    def add_text(self, text: str, corners: Sequence[Point]) -> None:
        """Note a text if it is a count and nothing else."""
        if (count := _count_in(text)) and not count.rest:
            (x, y, z), _, (far_x, far_y, _), _ = corners
            self._bare.append((count, ((x + far_x) / 2, (y + far_y) / 2, z)))

    def findings(self, symbols: Iterable[Symbol]) -> list[Finding]:
        """Warn of each count that is more than the fixtures of its kind that are drawn around it."""
        known = [symbol for symbol in symbols if symbol.appliances]
        if not known or not (self._on_blocks or self._bare):
            return []
        positions = np.array([symbol.position for symbol in known])
        radii = np.array([symbol.outline.size / 2 for symbol in known])
        is_text = np.array([symbol.form in TEXT_FORMS for symbol in known])
        kinds = np.array([symbol.appliances[0].kind for symbol in known])
        outlets = np.array([sum(each.stated.outlets or 1 for each in symbol.appliances) for symbol in known])

        owned = list(self._on_blocks)
        for count, at in self._bare:
            gaps = np.linalg.norm(positions - at, axis=1) - radii
            # A tag beside a block is only its caption, so blocks come first.
            beside = sorted(np.flatnonzero(gaps <= _BESIDE_M), key=lambda index: (is_text[index], gaps[index]))
            if beside and known[beside[0]].role == "fixture":
                owned.append((count, known[beside[0]]))

        findings = []
        for count, owner in owned:
            is_tag = owner.form in TEXT_FORMS
            # A row of fixtures may have one count at its end.
            in_row = np.linalg.norm(positions - owner.position, axis=1) <= count.number * FAR_TAG_M
            drawn = int(outlets[in_row & (kinds == owner.appliances[0].kind) & (is_text == is_tag)].sum())
            if drawn < count.number:
                code = "tag-typical" if count.is_typical or is_tag else "count-unused"
                findings.append(warning(code, owner.position, name=count.text, count=drawn))
        return findings
