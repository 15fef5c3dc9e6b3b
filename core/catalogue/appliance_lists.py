"""Fixtures and fittings as they are listed in a cell or after an option: `2 basins, WC, meter (loss 20 kPa)`."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ..base.errors import InputError
from ..base.messages import LANGUAGES, Message, say
from ..base.names import words
from ..base.units import AREA_M2, FLOW_M3_S, LENGTH_M
from ..parsing.quantities import parse_count, parse_quantity, unit_among
from ..parsing.typed_counts import with_plain_counts
from .appliance_overrides import STATED_KEYS, ApplianceSpec, parse_stated
from .kinds import drain_kinds, kinds, role
from .materials import usual_losses
from .project_catalogue import Catalogue
from .states import state_named
from .words.drain_names import drain_key_of
from .words.usual_names import attribute_keys, is_wholly_known, phrases, usual_appliance, usual_kinds, usual_words

_BRACKETS = re.compile(r"\(([^()]*)\)")
# A comma between digits is a decimal one, and nothing within brackets divides the list.
_DIVIDER = re.compile(r"(?:[;+&\n]|(?<![0-9]),|,(?![0-9])|\s(?:et|and)\s)(?![^()]*\))", re.IGNORECASE)
_COUNT_FIRST = re.compile(r"([0-9]+)(?:\s*[x×*]\s*|\s+|(?=[^\W\d]))(?=\S)", re.IGNORECASE)
_COUNT_LAST = re.compile(r"(?:\s[x*]|×)\s*([0-9]+)$", re.IGNORECASE)
_TAG = re.compile(r"#\s*([\w.-]+)")
_STATED_VALUE = re.compile(r"(?P<key>[^\W\d]\w*(?: [^\W\d]\w*)*?)(?:\s*[=:]\s*|\s+(?=[-−–]? ?[0-9]|\w+$))(?P<value>.+)")
_NEGATIVE = re.compile(r"[-−–] ?[.,]?[0-9]")
_PLURAL_ENDING = re.compile(r"(?<=[^\W\d]{2})(?<!s)s\b|(?<=ss)es\b|(?<=eau)x\b", re.IGNORECASE)
_NUMBER_AND_SHORT_WORD = re.compile(r"[0-9.,]+\s*\S{0,4}")  # `2.5 m`, but also `2 tees`
_ANGLE_FIRST = re.compile(r"(45|90|180)\s*°")
_ANGLE_OR_COUNT = re.compile(r"(45|90|180)\s*(elbows|ells?|coudes?)", re.IGNORECASE)
_NOTHING = ("", "-", "–", "—", "0", "/")
_SHORT_KEYS = {"LEVEL": "water_level", "NIVEAU": "water_level"}  # on a block, these tags would name a storey
_UNITS_OF_DRAINS = ("UNITS", "UNITES", "FIXTURE_UNITS", "FU", "FA", "FE", "UR")  # on a drain, they are its own
_NUMBER_THEN_UNIT = re.compile(r"([0-9][0-9.,]*) ?([^\d\s.,].*)")
_NAME_THEN_FIGURE = re.compile(r"(?P<name>\D+?) (?:de |of )?(?P<figure>[0-9][0-9.,]* ?[^\d\s.,].*)")  # `RD 85 m2`


class ListedAppliance(NamedTuple):
    """One entry of a list of appliances, and how many times it is counted."""

    appliance: ApplianceSpec
    times: int
    tag: str  # the same on a cold and a hot pipe for one mixer


def _entries(text: str) -> Iterator[str]:
    entries = (" ".join(part.split()) for part in _DIVIDER.split(text))
    return (entry for entry in entries if entry not in _NOTHING)


def _counted(entry: str) -> tuple[int, str]:
    if found := _COUNT_LAST.search(entry):
        return parse_count(entry, found[1]), entry[: found.start()].strip()
    if found := _COUNT_FIRST.match(entry):
        return parse_count(entry, found[1]), entry[found.end() :]
    return 1, entry


def _singular(name: str) -> str:
    return _PLURAL_ENDING.sub("", name)


@cache
def _kind_names() -> dict[tuple[str, ...], str]:
    return {words(_singular(say(f"kind.{kind}", lang))): kind for kind in kinds() for lang in LANGUAGES}


@cache
def _drain_kind_names() -> dict[tuple[str, ...], str]:
    names = {kind: kind for kind in drain_kinds()}
    names |= {" ".join(phrase): kind for phrase, kind in phrases("drain_kinds").items()}
    names |= {say(f"kind.{kind}", lang): kind for kind in drain_kinds() for lang in LANGUAGES}
    return {words(_singular(name)): kind for name, kind in names.items()}


def drain_kind_listed(name: str) -> str | None:
    """Return the kind of appliance that only drains have and that this is the whole name of, if any."""
    return _drain_kind_names().get(words(_singular(name)))


def _appliance(name: str, catalogue: Catalogue, *, on_drain: bool) -> ApplianceSpec:
    plain = words(_singular(name))
    exact = {words(_singular(kind)): kind for kind in (*kinds(), *catalogue.fixtures)}
    if kind := exact.get(plain) or _kind_names().get(plain):
        return catalogue.appliance(name, kind)
    if kind := (drain_kind_listed(name) if on_drain else None) or phrases("listed_kinds").get(plain):
        return ApplianceSpec(kind)
    for spelling in (name, _singular(name)):
        if not is_wholly_known(spelling) or len(usual_kinds(spelling)) != 1:
            continue
        appliance = usual_appliance(spelling)
        # `valve WC` could be a WC or its stop valve.
        names_fixture = any(role(kind) == "fixture" for kind in usual_words("kinds", spelling))
        if appliance and (role(appliance.kind) == "fixture") == names_fixture:
            return appliance
    if on_drain and phrases("drain_cells").get(plain) == "basin_or_dishwasher":
        raise InputError("basin-or-dishwasher", name=name)
    if on_drain:
        known = [kind for kind in (*kinds(), *drain_kinds()) if kind in drain_kinds() or role(kind) == "fixture"]
        named = [Message(f"kind.{kind}") for kind in known]
        raise InputError("unknown-appliance", name=name, known=[*named, *catalogue.fixtures])
    raise InputError(
        "unknown-appliance", name=name, known=[*(Message(f"kind.{kind}") for kind in kinds()), *catalogue.fixtures]
    )


def appliances_in(text: str, catalogue: Catalogue, *, on_drain: bool = False) -> list[ListedAppliance]:
    """Parse a list of fixtures and devices, in its own order. A name that is not known for sure is refused.

    A list that is `on_drain` may also hold the kinds and the figures that only drains have.
    """
    items = []
    for entry in _entries(with_plain_counts(text)):
        tag = _TAG.search(entry)
        in_brackets = "; ".join(_BRACKETS.findall(entry))
        count, name = _counted(" ".join(_TAG.sub(" ", _BRACKETS.sub(" ", entry)).split()))
        if on_drain and (bare := _NAME_THEN_FIGURE.fullmatch(name)) and drain_kind_listed(bare["name"]):
            name, in_brackets = bare["name"], f"{bare['figure']}; {in_brackets}"
        kind, stated = _appliance(name, catalogue, on_drain=on_drain)
        stated = parse_stated(name, kind, _stated_values(name, in_brackets, on_drain=on_drain)).over(stated)
        items.append(ListedAppliance(ApplianceSpec(kind, stated), count, tag[1].casefold() if tag else ""))
    return items


def _stated_values(name: str, text: str, *, on_drain: bool) -> dict[str, str]:
    values: dict[str, str] = {}
    for key, value in map(_drain_key_and_value if on_drain else _key_and_value, _entries(text)):
        if values.setdefault(key, value) != value:
            raise InputError("figure-twice", name=name, key=key)
    return values


def _drain_key_and_value(entry: str) -> tuple[str, str]:
    """On a drain, a figure's unit may tell what it is, as in `80 m2`, `0.2 L/s` or `2 DU`."""

    def key_named(name: str) -> str | None:
        return "drain_units" if "_".join(words(name)) in _UNITS_OF_DRAINS else drain_key_of(name)

    if bare := _NUMBER_THEN_UNIT.fullmatch(entry):
        if key_named(bare[2]) == "drain_units":
            return "drain_units", bare[1]
        for key, units in (("area", AREA_M2), ("flow", FLOW_M3_S)):
            if unit_among(bare[2], units):
                return key, entry
    found = _STATED_VALUE.fullmatch(entry.replace("’", " ").replace("d'", "d "))
    if found and (named := key_named(found["key"])):
        if named != "invert" and _NEGATIVE.match(found["value"]):
            raise InputError("figure-negative", text=entry)
        return named, found["value"]
    return _key_and_value(entry)


def _key_and_value(entry: str) -> tuple[str, str]:
    if state_named(entry):
        return "state", entry
    found = _STATED_VALUE.fullmatch(entry)
    key = (attribute_keys() | _SHORT_KEYS).get("_".join(words(found["key"]))) if found else None
    if not found or key not in STATED_KEYS:
        raise InputError("unknown-figure", text=entry, known=list(STATED_KEYS))
    if _NEGATIVE.match(found["value"]):
        raise InputError("figure-negative", text=entry)
    return key, found["value"]


def fittings_in(text: str) -> tuple[tuple[tuple[str, int], ...], float]:
    """Parse a list of fittings. Return each kind with its count, and the sum of any lengths, such as `2.5 m`."""
    counts: list[tuple[str, int]] = []
    length_m = 0.0
    for entry in _entries(with_plain_counts(text)):
        if _NUMBER_AND_SHORT_WORD.fullmatch(entry) and not usual_words("fittings", _singular(entry)):
            length_m += parse_quantity("fittings", entry, LENGTH_M, zero=True)
            continue
        is_angle = _ANGLE_FIRST.match(entry) or words(entry) in phrases("fittings")
        if not is_angle and _ANGLE_OR_COUNT.fullmatch(entry):
            raise InputError("angle-or-count", text=entry)
        count, name = (1, entry) if is_angle else _counted(entry)
        if _is_device_with_values(name):
            raise InputError("device-in-fittings", text=entry)
        counts.append((_fitting(_singular(name)), count))
    return tuple(counts), length_m


def drain_fittings_in(text: str) -> tuple[tuple[tuple[str, int], ...], list[ListedAppliance]]:
    """Parse the list of a drain's fittings. Return its bends, each with its count, and any cleanouts or valves.

    Junctions and reducers follow from the network, so those that are listed are passed over.
    """
    bends: list[tuple[str, int]] = []
    devices = []
    for entry in _entries(with_plain_counts(text)):
        count, name = _counted(entry)
        kind = drain_kind_listed(name)
        if kind is not None and role(kind) == "drain-part":
            devices.append(ListedAppliance(ApplianceSpec(kind), count, ""))
        elif kind is not None:
            raise InputError("inlet-in-fittings", text=entry)
        elif phrases("drain_cells").get(words(_singular(name))) != "junction":
            fittings, _ = fittings_in(entry)
            if any(kind in kinds() and role(kind) == "valve" for kind, _ in fittings):
                raise InputError("water-device-on-drain", name=name)
            bends += [(kind, count) for kind, count in fittings if is_bend(kind)]
    return tuple(bends), devices


def is_bend(fitting: str) -> bool:
    """Tell whether a kind of fitting only turns its pipe."""
    return fitting.startswith(("elbow", "bend"))


def _is_device_with_values(name: str) -> bool:
    """Tell whether it reads like `check valve (loss 0.5 bar)`, which only a list of fixtures can hold."""
    entries = [entry for inside in _BRACKETS.findall(name) for entry in _entries(inside)]
    has_values = any(_STATED_VALUE.fullmatch(entry) or state_named(entry) for entry in entries)
    return has_values and usual_appliance(_singular(_BRACKETS.sub(" ", name))) is not None


def _fitting(name: str) -> str:
    plain = words(name)
    names = (_kind_names(), phrases("kinds"), phrases("fittings"), {words(kind): kind for kind in usual_losses()})
    for kind_by_name in names:
        if kind_by_name.get(plain) in usual_losses():
            return kind_by_name[plain]
    raise InputError("unknown-fitting", name=name, known=list(usual_losses()))
