"""What the usual names of systems, zones, materials and appliances stand for. They are in `data/vocabulary.toml`."""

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
from .systems import System

_Words = tuple[str, ...]
_WITH = ("WITH", "AVEC", "MIT", "MET", "CON", "COM")
_WITH_FLUSH_VALVE = {"wc": "wc-flush-valve", "squat-wc": "squat-wc-flush-valve"}
_MOST_WORDS_IN_PHRASE = 6
_SCHEDULE_TAG = re.compile(r"(?P<letters>[A-Z]{2,4}|[A-Z](?=-))-?[0-9]{1,3}[A-Z]?")
_STOREY = re.compile(r"(?<![A-Za-z])R\s*[+-]?\s*[0-9]+", re.IGNORECASE)  # `R+1` is a French first floor, not a return


@cache
def _data() -> dict[str, dict[str, Any]]:
    return tomllib.loads((DATA / "vocabulary.toml").read_text(encoding="utf-8"))


@cache
def phrases(group: str) -> dict[_Words, str]:
    """Return what each phrase of one group of the vocabulary means. A phrase is a tuple of folded words."""
    named: Mapping[str, Iterable[str]] = _data()[group]
    own_names = {words(name): name for name in named} if group == "kinds" else {}
    return own_names | {words(phrase): name for name, listed in named.items() for phrase in listed}


def _places(group: str, name: _Words) -> list[tuple[str, range]]:
    """Return the meaning and the place of each phrase in a name: the longest phrase first, then the leftmost."""
    known = phrases(group)
    lengths = range(min(len(name), _MOST_WORDS_IN_PHRASE), 0, -1)
    places = (range(start, start + length) for length in lengths for start in range(len(name) - length + 1))
    meanings = ((known.get(name[at.start : at.stop]), at) for at in places)
    return [(meaning, at) for meaning, at in meanings if meaning]


def _found(group: str, name: _Words) -> list[str]:
    return [meaning for meaning, _ in _places(group, name)]


def attribute_keys() -> dict[str, str]:
    """Return, for each known tag of a block's attribute, the key of the project file that it stands for."""
    return {tag: key for key, tags in _data()["attributes"].items() for tag in tags}


def usual_system(layer: str) -> System | None:
    """Return the one system that a layer's name stands for, or None if it names none, both, or something else."""
    name = words(_STOREY.sub(" ", own_name(layer)))
    systems = [System(found) for found in _found("systems", name)]
    marks = _found("layers", name)
    if not systems or "not_pipes" in marks or {System.COLD, System.HOT} <= set(systems):
        return None
    if System.RETURN in systems or (systems[0] == System.HOT and "return_words" in marks):
        return System.RETURN
    return systems[0]


def usual_systems(text: str) -> tuple[System, ...]:
    """Return each system that a label names. `PWH-C` and `ECS retour` name the return alone."""
    name = words(text)
    systems: list[System] = []
    taken: set[int] = set()
    for system, at in _places("systems", name):
        if taken.isdisjoint(at):
            systems.append(System(system))
        taken.update(at)
    if "return_words" in _found("layers", name):
        systems = [System.RETURN if system == System.HOT else system for system in systems]
    return tuple(dict.fromkeys(systems))


def _parted(name: _Words) -> _Words:
    return tuple(part for word in name for part in _parts_of_word(word))


def _parts_of_word(word: str) -> _Words:
    """`ECKBADEWANNE` and `OVALBATH` are two known words. A word that only holds a known one stays whole."""
    known = phrases("kinds")
    if (word,) not in known:
        for (prefix,) in phrases("prefixes"):
            if word.startswith(prefix):
                rest = word.removeprefix(prefix)
                if (prefix, rest) in known or (rest,) in known:
                    return (prefix, rest)
    return (word,)


def usual_tag(word: str) -> ApplianceSpec | None:
    """Return the appliance of a tag as it is written on a schedule of fixtures: `WC-1`, `SH2`, `L-3A`."""
    found = _SCHEDULE_TAG.fullmatch(word)
    kind = phrases("tags").get((found["letters"],)) if found else None
    return ApplianceSpec(kind) if kind else None


def usual_kinds(block: str) -> list[str]:
    """Return the kind that a block's name most likely stands for, then any other fixture that it could."""
    name = _parted(words(own_name(block)))
    found = _places("kinds", name)
    marks = _found("blocks", name)
    # What follows "with" is a part of the appliance.
    own_marks = _found("blocks", tuple(takewhile(lambda word: word not in _WITH, name)))
    if not found or ("not_appliances" in own_marks and "whole_fixtures" not in marks):
        return []
    fixtures = [(kind, at) for kind, at in found if role(kind) == "fixture"]
    if not fixtures:
        device, _ = found[0]
        return [] if "flush_valve" in marks else [device]
    # `WC with tank` and `Shower valve` are fixtures; `Vanne WC` and `Garden tap meter` only serve one.
    for kind, at in found:
        is_first_word = at.start == 0
        if kind == "meter" or (is_first_word and role(kind) not in ("fixture", "tank", "origin")):
            return [kind]
    kind, taken = fixtures[0]
    # `Sink tap` is the sink.
    others = [other for other, at in fixtures if other not in (kind, "tap") and set(at).isdisjoint(taken)]
    if "flush_valve" in marks:
        kind = _WITH_FLUSH_VALVE.get(kind, kind)
    return [kind, *others]


def usual_appliance(name: str) -> ApplianceSpec | None:
    """Return the appliance that a name most likely stands for, or None. A double basin has two outlets."""
    kind = next(iter(usual_kinds(name)), None)
    if kind is None:
        return None
    if kind == "basin" and "double" in usual_words("blocks", name):
        return ApplianceSpec(kind, ApplianceOverrides(outlets=2))
    return ApplianceSpec(kind)


def is_wholly_known(name: str) -> bool:
    """Tell whether every word of an appliance's name is known. In `two basins`, one that is not would matter."""
    return not unknown_words(name, "kinds", "blocks")


def unknown_words(name: str, *groups: str) -> list[str]:
    """Return the words of a name that are in no phrase of these groups of the vocabulary."""
    parts = words(name)
    covered = {place for group in groups for _, at in _places(group, parts) for place in at}
    return [word for place, word in enumerate(parts) if place not in covered]


def usual_words(group: str, name: str) -> list[str]:
    """Return the zones, materials or fittings that a name holds, the likeliest first."""
    return _found(group, _parted(words(own_name(name))))
