"""What the usual names of layers, blocks and attributes stand for among drains."""

from functools import cache, lru_cache

from ...base.names import own_name, words
from ..kinds import role
from ..systems import DRAIN_SYSTEMS, System
from .phrase_lists import meanings, places, word_list
from .usual_names import usual_kinds

_LONGEST_INITIALS = 3
_PARTS_OF_FIXTURES = ("trap", "cleanout")
FOUL_SYSTEMS = (System.SOIL, System.WASTE)
_OPEN_CHOICES = {"foul": FOUL_SYSTEMS, "lying": (*FOUL_SYSTEMS, System.RAIN), "any": DRAIN_SYSTEMS}


@lru_cache(maxsize=4096)
def usual_drain_system(layer: str) -> System | None:
    """Return the system of drains that a layer's name stands for, or None if it names something else."""
    name = words(own_name(layer))
    found = places("drain_systems", name)
    of_drains = {place for _, at in found for place in at}
    # Such a word as `WASTE` tells that a layer holds no water pipes, and has no other sense here.
    is_of_notes = any(mark == "not_pipes" and not of_drains.issuperset(at) for mark, at in places("layers", name))
    if not found or is_of_notes or meanings("drain_layers", name):
        return None
    systems = {system for system, _ in found}
    return next(System(system) for system in word_list("drain_systems") if system in systems)


def drain_systems_in(label: str) -> tuple[System, ...]:
    """Return the systems of drains that a size label may be for, by its words. `SAN` is soil or waste."""
    name = words(label)
    of_labels = places("drain_labels", name)
    taken = {place for _, at in of_labels for place in at}
    named = {meaning for meaning, _ in of_labels}
    named.update(system for system, at in places("drain_systems", name) if not taken.issuperset(at))
    if exact := tuple(system for system in DRAIN_SYSTEMS if system in named):
        return exact
    return next((systems for meaning, systems in _OPEN_CHOICES.items() if meaning in named), ())


def usual_drain_material(name: str) -> str | None:
    """Return the material of drains that a name holds, if any. `pvc` stands for its series in inches too."""
    return next(iter(meanings("drain_materials", words(name))), None)


def usual_drain_kind(block: str) -> str | None:
    """Return the kind of appliance of drains that a block's name stands for, if any. `WC with trap` is a WC."""
    name = tuple(word for word in words(own_name(block)) if not word.isdigit())
    for kind, at in places("drain_kinds", name):
        is_initials = len(at) == 1 and len(name[at.start]) <= _LONGEST_INITIALS
        is_a_part = kind in _PARTS_OF_FIXTURES and any(role(each) == "fixture" for each in usual_kinds(block))
        if not is_a_part and (len(name) == 1 or not is_initials):
            return kind
    return None


def drain_key_of(tag: str) -> str | None:
    """Return the key of the project file that the tag of a block's attribute stands for among drains, if any."""
    return _keys().get(words(tag))


@cache
def _keys() -> dict[tuple[str, ...], str]:
    return {words(tag): key for key, tags in word_list("drain_attributes").items() for tag in tags}
