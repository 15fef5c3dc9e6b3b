"""What the usual names of systems, zones, materials, appliances and furniture stand for."""

import re
from functools import cache, lru_cache
from itertools import takewhile

from ...base.names import own_name, words
from ..appliance_overrides import ApplianceOverrides, ApplianceSpec
from ..kinds import role
from ..systems import System
from .phrase_lists import Words, meanings, parted, places, word_list
from .phrase_lists import phrases as phrases

ICE_MAKER = "ice-maker"
# No method's table lists an ice maker. It is assumed to be like the smallest cold outlet that they do list.
ICE_MAKER_LIKE = "drinking-fountain"
_WITH = ("WITH", "AVEC", "MIT", "MET", "CON", "COM")
_WITH_FLUSH_VALVE = {"wc": "wc-flush-valve", "squat-wc": "squat-wc-flush-valve"}
_APPLIANCE_GROUPS = ("kinds", "qualifiers", "blocks")
_SHORTEST_STEM = 5  # a shorter name with one more letter is mostly another word, as TUBE is
_MOST_WORDS_ON_BOX = 5
_ONLY_ALONE = ("BOX", "CE", "DU", "WASH", "CADA")  # among other words, these are plain words too
_SCHEDULE_TAG = re.compile(r"(?P<letters>[A-Z]{2,4}|[A-Z](?=-))-?[0-9]{1,3}[A-Z]?")
_STOREY = re.compile(r"(?<![A-Za-z])R\s*[+-]?\s*[0-9]+", re.IGNORECASE)  # `R+1` is a French first floor, not a return


def attribute_keys() -> dict[str, str]:
    """Return, for each known tag of a block's attribute, the key of the project file that it stands for."""
    return {tag: key for key, tags in word_list("attributes").items() for tag in tags}


@lru_cache(maxsize=4096)
def usual_system(layer: str) -> System | None:
    """Return the one system that a layer's name stands for, or None if it names none, both, or something else."""
    name = words(_STOREY.sub(" ", own_name(layer)))
    systems = [System(found) for found in meanings("systems", name)]
    marks = meanings("layers", name)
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
    for system, at in places("systems", name):
        if taken.isdisjoint(at):
            systems.append(System(system))
        taken.update(at)
    if "return_words" in meanings("layers", name):
        systems = [System.RETURN if system == System.HOT else system for system in systems]
    return tuple(dict.fromkeys(systems))


def _appliance_words(name: str) -> Words:
    return parted(words(own_name(name)), _APPLIANCE_GROUPS)


def tagged_kind(word: str) -> str | None:
    """Return the kind, or `ICE_MAKER`, of a tag as it is written on a schedule of fixtures: `WC-1`, `SH2`, `L-3A`."""
    found = _SCHEDULE_TAG.fullmatch(word)
    return phrases("tags").get((found["letters"],)) if found else None


def usual_tag(word: str) -> ApplianceSpec | None:
    """Return the appliance of a tag as it is written on a schedule of fixtures."""
    kind = tagged_kind(word)
    if kind is None:
        return None
    return ApplianceSpec(ICE_MAKER_LIKE if kind == ICE_MAKER else kind)


def usual_kinds(block: str) -> list[str]:
    """Return the kind that a block's name most likely stands for, then any other that it could."""
    name = _appliance_words(block)
    return _spelt_kinds(name) or _spelt_kinds(tuple(map(_without_last_letter, name))) or _shortened_kinds(name)


def _without_last_letter(word: str) -> str:
    """Take off the letter that marks a plural or a variant of a fixture, as in `TOILETS` and `LAVABOB`."""
    stem = word[:-1]
    kind = phrases("kinds").get((stem,))
    is_variant = kind is not None and role(kind) == "fixture" and len(stem) >= _SHORTEST_STEM
    return stem if is_variant and word.isascii() and (word,) not in phrases("qualifiers") else word


@cache
def _kinds_of_short_names() -> dict[Words, list[str]]:
    kinds: dict[Words, list[str]] = {}
    for kind, names in word_list("short_names").items():
        for name in names:
            kinds.setdefault(words(name), []).append(kind)
    return kinds


def _shortened_kinds(name: Words) -> list[str]:
    """Return the kinds of a name such as `DW-600` or `WB oval`, in which nothing else could give it another sense."""
    telling = tuple(word for word in name if not word.isdigit() and (word,) not in phrases("qualifiers"))
    without_letters = tuple(word for word in telling if len(word) > 1)
    known = _kinds_of_short_names()
    return list(known.get(telling) or known.get(without_letters, []))


def _spelt_kinds(name: Words) -> list[str]:
    """Return the kinds that a name spells out, the likeliest first."""
    found = places("kinds", name)
    marks = meanings("blocks", name)
    # What follows "with" is a part of the appliance.
    own_marks = meanings("blocks", tuple(takewhile(lambda word: word not in _WITH, name)))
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


def usual_appliance(name: str, *, is_block: bool = True) -> ApplianceSpec | None:
    """Return the appliance that a name most likely stands for, or None. A double basin has two outlets.

    Only a block's name may be cut short or have a letter added. In a text, `TOILETS` is a room.
    """
    kinds = usual_kinds(name) if is_block else _spelt_kinds(_appliance_words(name))
    kind = next(iter(kinds), None)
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
    covered = {place for group in groups for _, at in places(group, parts) for place in at}
    return [word for place, word in enumerate(parts) if place not in covered]


def usual_words(group: str, name: str) -> list[str]:
    """Return the zones, materials or fittings that a name holds, the likeliest first."""
    return meanings(group, _appliance_words(name))


@lru_cache(maxsize=4096)
def names_furniture(name: str) -> bool:
    """Tell whether a block, a layer or a short text names something that is no fixture, as a chair or a door.

    A name that also names a fixture, as `Washer-dryer` does, is not furniture.
    """
    known = phrases("furniture")
    parts = parted(words(own_name(name)), ("furniture", "qualifiers"))
    singular = tuple(word if (word,) in known else word.removesuffix("S") for word in parts)
    return bool(meanings("furniture", singular)) and not usual_kinds(name)


@lru_cache(maxsize=1024)
def mentions_fixture(name: str) -> bool:
    """Tell whether a name holds the word for a fixture, even if it names something else, as `Sink unit door` does."""
    return any(role(kind) == "fixture" for kind in meanings("kinds", _appliance_words(name)))


@lru_cache(maxsize=1024)
def names_sanitary(layer: str) -> bool:
    """Tell whether a layer's name says that it holds sanitary fixtures, as `P-SANR-FIXT` and `Sanitari` do."""
    found = meanings("sanitary_layers", parted(words(own_name(layer)), ("sanitary_layers",)))
    if "others" in found:
        return False
    return bool(found) or any(role(kind) == "fixture" for kind in usual_kinds(layer))


@lru_cache(maxsize=4096)
def kind_in_text(text: str) -> str | None:
    """Return the fixture or the heater that a short text names, in words or in letters such as `W/M`.

    The letters mean much else, so this suits only a text that lies on or beside a shape of the right size.
    """
    parts = words(text)
    letters = [word for word in parts if not word.isdigit()]
    if not letters or len(letters) > _MOST_WORDS_ON_BOX:
        return None
    marks = phrases("box_marks")
    mark = "".join(letters)
    is_numbered_letter = len(mark) == 1 and len(parts) > 1  # `W1` is a window
    if (mark,) in marks and not is_numbered_letter:
        return marks[mark,]
    kinds = _spelt_kinds(_appliance_words(text))
    if not kinds and not names_furniture(text) and "not_appliances" not in meanings("blocks", parts):
        # As in `50 GAL. WH`.
        kinds = [marks[word,] for word in letters if (word,) in marks and word not in _ONLY_ALONE and len(word) > 1]
    return next((kind for kind in kinds if role(kind) in ("fixture", "heater")), None)
