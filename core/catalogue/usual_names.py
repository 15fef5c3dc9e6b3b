"""What the usual names of systems, zones, materials and appliances stand for."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from functools import cache
from itertools import takewhile
from typing import Any

from ..base.data_tables import DATA
from ..base.names import own_name, words
from .appliance_overrides import ApplianceOverrides, ApplianceSpec
from .kinds import role

_Words = tuple[str, ...]
_WITH = ("WITH", "AVEC", "MIT", "MET", "CON", "COM")
_WITH_FLUSH_VALVE = {"wc": "wc-flush-valve", "squat-wc": "squat-wc-flush-valve"}
_STOREY = re.compile(r"(?<![A-Za-z])R\s*[+-]?\s*[0-9]+", re.IGNORECASE)  # `R+1` is a French first floor, not a return


@cache
def _data() -> dict[str, dict[str, Any]]:
    return tomllib.loads((DATA / "vocabulary.toml").read_text(encoding="utf-8"))


@cache
def phrases(group: str) -> dict[_Words, str]:
    named: Mapping[str, Iterable[str]] = _data()[group]
    own_names = {words(name): name for name in named} if group == "kinds" else {}
    return own_names | {words(phrase): name for name, listed in named.items() for phrase in listed}


def _places(group: str, name: _Words) -> list[tuple[str, range]]:
    """The meaning and the place of each phrase in a name: the longest phrase first, then the leftmost."""
    known = phrases(group)
    lengths = range(min(len(name), 6), 0, -1)
    places = (range(start, start + length) for length in lengths for start in range(len(name) - length + 1))
    return [(meaning, at) for at in places if (meaning := known.get(name[at.start : at.stop]))]


def _found(group: str, name: _Words) -> list[str]:
    return [meaning for meaning, _ in _places(group, name)]


def attribute_keys() -> dict[str, str]:
    return {tag: key for key, tags in _data()["attributes"].items() for tag in tags}


def usual_system(layer: str) -> str | None:
    name = words(_STOREY.sub(" ", own_name(layer)))
    systems, marks = _found("systems", name), _found("layers", name)
    if not systems or "not_pipes" in marks or {"cold", "hot"} <= set(systems):
        return None
    if "return" in systems or (systems[0] == "hot" and "return_words" in marks):
        return "return"
    return systems[0]


def usual_systems(text: str) -> tuple[str, ...]:
    """Each system that a label names. `PWH-C` and `ECS retour` name the return alone."""
    name, found, taken = words(text), list[str](), set[int]()
    for system, at in _places("systems", name):
        found += [] if taken & set(at) else [system]
        taken.update(at)
    is_return = "return_words" in _found("layers", name)
    return tuple(dict.fromkeys("return" if system == "hot" and is_return else system for system in found))


def _parted(name: _Words) -> _Words:
    """`ECKBADEWANNE` and `OVALBATH` are two known words. A word that only holds a known one stays whole."""
    known, parts = phrases("kinds"), list[str]()
    for word in name:
        prefixes = (prefix for (prefix,) in phrases("prefixes") if word.startswith(prefix))
        pairs = ((prefix, word.removeprefix(prefix)) for prefix in prefixes if (word,) not in known)
        parts += next((pair for pair in pairs if pair in known or pair[1:] in known), [word])
    return tuple(parts)


def usual_tag(word: str) -> ApplianceSpec | None:
    """As on a schedule of fixtures: `WC-1`, `SH2`, `L-3A`."""
    found = re.fullmatch(r"([A-Z]{2,4}|[A-Z](?=-))-?[0-9]{1,3}[A-Z]?", word)
    kind = found and phrases("tags").get((found[1],))
    return ApplianceSpec(kind) if kind else None


def usual_kinds(block: str) -> list[str]:
    """The kind that a name most likely stands for, then any other fixture that it could."""
    name = _parted(words(own_name(block)))
    found, marks = _places("kinds", name), _found("blocks", name)
    # What follows "with" is a part of the appliance.
    own = _found("blocks", tuple(takewhile(lambda word: word not in _WITH, name)))
    if not found or ("not_appliances" in own and "whole_fixtures" not in marks):
        return []
    # `WC with tank` and `Shower valve` are fixtures; `Vanne WC` and `Garden tap meter` only serve one.
    serving = [k for k, at in found if k == "meter" or (0 in at and role(k) not in ("fixture", "tank", "origin"))]
    fixtures = [(kind, at) for kind, at in found if role(kind) == "fixture"]
    if not fixtures:
        return [] if "flush_valve" in marks else [found[0][0]]
    kind, taken = fixtures[0]
    if serving:
        return serving[:1]
    # `Sink tap` is the sink.
    others = [other for other, at in fixtures if other not in (kind, "tap") and not set(at) & set(taken)]
    return [_WITH_FLUSH_VALVE.get(kind, kind) if "flush_valve" in marks else kind, *others]


def usual_appliance(name: str) -> ApplianceSpec | None:
    kind = next(iter(usual_kinds(name)), None)
    is_double = kind == "basin" and "double" in _found("blocks", _parted(words(own_name(name))))
    return ApplianceSpec(kind, ApplianceOverrides(outlets=2 if is_double else None)) if kind else None


def is_wholly_known(name: str) -> bool:
    """Whether every word of an appliance's name means something. In `two basins`, one that does not would matter."""
    return not unknown_words(name, "kinds", "blocks")


def unknown_words(name: str, *groups: str) -> list[str]:
    parts = words(name)
    covered = {place for group in groups for _, at in _places(group, parts) for place in at}
    return [word for place, word in enumerate(parts) if place not in covered]


def usual_words(group: str, name: str) -> list[str]:
    """The zones, materials or fittings that a name holds, the likeliest first."""
    return _found(group, _parted(words(own_name(name))))
