"""What a block's attributes say: its kind, its figures, or the tag of a fixture."""

import math
from collections.abc import Collection, Iterable, Sequence
from difflib import get_close_matches
from functools import cache, lru_cache
from typing import NamedTuple

from ezdxf.entities import AttDef, Attrib, Insert

from ...core.base.errors import InputError
from ...core.base.messages import Message
from ...core.base.names import words
from ...core.base.units import PA_PER_BAR, PRESSURE_PA
from ...core.catalogue.appliance_overrides import (
    IGNORE,
    STATED_KEYS,
    USES,
    ApplianceOverrides,
    ApplianceSpec,
    parse_stated,
)
from ...core.catalogue.kinds import kinds, role
from ...core.catalogue.states import state_named, states_of
from ...core.catalogue.words.drain_names import drain_key_of
from ...core.catalogue.words.usual_names import attribute_keys, usual_words
from ...core.parsing.quantities import parse_quantity
from .vocabulary import NamedAppliances, Vocabulary

_PRESSURE_MATTERS = ("fixture", "fixed-loss", "pump")  # on other kinds, a pressure is a rating
_EXCLUSIVE = (("loss", "loss_pa", "kv"), ("gain", "gain_pa", "curve"))  # a key, its field, and the key that it excludes
_NEAR_ENOUGH = 0.75  # two letters swapped in a tag of four
_SHORTEST_PREFIX = 4  # a shorter known tag starts too many others by chance
_LONGEST_TAG_NUMBER = 4
_PRESSURE_ONLY_PA = {unit: size for unit, size in PRESSURE_PA.items() if unit != "m"}  # metres are mostly a height
_LIKELY_RATING_PA = 6 * PA_PER_BAR  # on a device, a pressure this high is far more likely a rating than a loss


class Attribute(NamedTuple):
    """One attribute of an insert, as in `PRESSURE = 3 bar`."""

    tag: str
    text: str
    is_default: bool = False  # the insert lacks it, so it is that of the block's definition

    @property
    def key(self) -> str | None:
        """The key of the project file that its tag stands for, or None for a tag that we do not know."""
        return key_of(self.tag)

    @property
    def quoted(self) -> str:
        """Its tag and its value, as a warning shows them."""
        return f"{self.tag} = {self.text}"

    @property
    def is_figure(self) -> bool:
        """Whether its value could change a size, unlike `-`, `DN15` or a count of 1."""
        if self.key == "use":
            return self.text.lower() in USES
        if self.key == "state":
            return state_named(self.text) is not None
        return self.text.lstrip(".,")[:1].isdigit() and (self.key, self.text) != ("count", "1")


class BlockMeaning(NamedTuple):
    """What an insert stands for: an appliance, the fixtures that it tags, or neither."""

    appliance: ApplianceSpec | None = None
    tag: NamedAppliances | None = None
    unread: Sequence[Message] = ()  # why each attribute that could matter is not used
    defaults: Sequence[Attribute] = ()  # those that are used though the insert lacks them


@cache
def _keys() -> dict[str, str]:
    return {"_".join(words(tag)): key for tag, key in attribute_keys().items()}


@lru_cache(maxsize=1024)
def key_of(tag: str) -> str | None:
    """Give the key that a tag stands for, whatever its case, its accents and the marks between its words."""
    return _keys().get("_".join(words(tag)))


def attribute_of(entity: Attrib | AttDef) -> Attribute:
    """Read an attribute, with its whole value on one line."""
    # The `text` of a multi-line attribute holds its first line at most.
    text = entity.plain_mtext() if entity.has_embedded_mtext_entity else entity.plain_text().replace(r"\P", " ")
    return Attribute(entity.dxf.get("tag", ""), " ".join(text.split()))


def attributes_of(insert: Insert, definitions: Iterable[AttDef]) -> tuple[Attribute, ...]:
    """Give the attributes of an insert that have a value, with the constants and defaults of its block."""
    own = [attribute_of(attrib) for attrib in insert.attribs]
    own_keys = {attribute.key for attribute in own}
    inherited = []
    for definition in definitions:
        attribute = attribute_of(definition)
        if definition.is_const:
            inherited.append(attribute)
        elif attribute.key and attribute.key not in own_keys and (attribute.is_figure or attribute.key == "kind"):
            inherited.append(attribute._replace(is_default=True))
    return tuple(attribute for attribute in (*inherited, *own) if attribute.text)


def meaning_of(
    name: str, attributes: Sequence[Attribute], vocabulary: Vocabulary, overruled: Collection[str]
) -> BlockMeaning:
    """Tell what an insert stands for: by the project file, else by its attributes, else by its block's name.

    `overruled` are the keys of an origin that the project gives instead.
    """
    unread: list[Message] = []
    appliance = _kind(name, attributes, vocabulary, unread)
    defaults = [attribute for attribute in attributes if attribute.is_default]
    if appliance is None:
        tag = _tag(attributes, vocabulary)
        if tag is None:
            return BlockMeaning()
        tagged_kinds = dict.fromkeys(each.kind for each in tag.appliances)
        figures = {kind: _figures(name, kind, attributes, unread) for kind in tagged_kinds}
        tagged = tuple(ApplianceSpec(kind, stated.over(figures[kind])) for kind, stated in tag.appliances)
        return BlockMeaning(None, tag._replace(appliances=tagged), unread, defaults)
    if appliance.kind == IGNORE:
        return BlockMeaning(appliance)
    if appliance.kind == "origin":
        attributes = [attribute for attribute in attributes if attribute.key not in overruled]
        defaults = [attribute for attribute in defaults if attribute.key not in overruled]
    of_drains = ApplianceOverrides()
    if vocabulary.reads_drains:
        of_drains = _drain_figures(name, appliance.kind, attributes, unread)
        attributes = [attribute for attribute in attributes if drain_key_of(attribute.tag) is None]
    stated = _figures(name, appliance.kind, attributes, unread).over(of_drains)
    stated = appliance.stated.over(stated) if vocabulary.is_listed(name) else stated.over(appliance.stated)
    return BlockMeaning(ApplianceSpec(appliance.kind, stated), None, unread, defaults)


def _kind(
    name: str, attributes: Sequence[Attribute], vocabulary: Vocabulary, unread: list[Message]
) -> ApplianceSpec | None:
    appliance = vocabulary.block(name)
    if vocabulary.is_listed(name):
        return appliance
    given = [attribute for attribute in attributes if attribute.key == "kind"]
    earlier = None
    for attribute in given:
        is_own = attribute.text.lower() in vocabulary.catalogue.fixtures
        kind = attribute.text if is_own else "-".join(words(attribute.text))
        try:
            stated = vocabulary.catalogue.appliance("KIND", kind)
        except InputError as refusal:
            if appliance is not None:  # a block that is no appliance may have a KIND for another purpose
                unread.append(refusal.message)
            continue
        if earlier and stated != appliance:
            unread.append(_disagreement(name, earlier, attribute))
        appliance = stated
        earlier = attribute
    says_valve = any("flush_valve" in usual_words("blocks", attribute.text) for attribute in attributes)
    if appliance and appliance.kind in ("wc", "squat-wc") and says_valve and not given:
        return appliance._replace(kind=f"{appliance.kind}-flush-valve")
    return appliance


def _figures(name: str, kind: str, attributes: Sequence[Attribute], unread: list[Message]) -> ApplianceOverrides:
    """What the attributes state for this kind. Of two that disagree the later holds, and `unread` tells of it."""
    stated = ApplianceOverrides()
    source: dict[str, Attribute] = {}  # of each field that is stated
    for attribute in attributes:
        key = attribute.key
        if key is None:
            if meant := _likely_tag(kind, attribute):
                unread.append(Message("attribute.misspelt", name=name, tag=attribute.tag, meant=meant))
            elif _could_matter(kind, attribute):
                unread.append(Message("attribute.unknown", name=name, attribute=attribute.quoted))
            continue
        if key == "kind":
            continue
        if key == "state" and (kind == IGNORE or not states_of(kind) or not attribute.is_figure):
            continue  # such a tag mostly says `new` or `existing`
        try:
            figure = parse_stated(name, kind, {key: attribute.text})
        except InputError as refusal:
            # Blocks carry attributes for other purposes, so one that does not suit this kind must give a figure.
            matters = role(kind) in _PRESSURE_MATTERS if key == "pressure" else attribute.is_figure
            if refusal.code != "key-unsuited" or matters:
                unread.append(refusal.message)
            continue
        for field, value in figure._asdict().items():
            if value is not None:
                if field in source and not _are_alike(value, getattr(stated, field)):
                    unread.append(_disagreement(name, source[field], attribute))
                source[field] = attribute
        stated = figure.over(stated)
    for one, field, other in _EXCLUSIVE:
        if field in source and other in source:
            unread.append(InputError("keys-exclusive", where=name, one=one, other=other).message)
    return stated


def _drain_figures(name: str, kind: str, attributes: Sequence[Attribute], unread: list[Message]) -> ApplianceOverrides:
    """What the attributes state of this kind's discharge. One that does not suit the kind has another purpose."""
    stated = ApplianceOverrides()
    for attribute in attributes:
        key = drain_key_of(attribute.tag)
        if key is not None and role(kind) in STATED_KEYS[key].roles and any(map(str.isdigit, attribute.text)):
            try:
                stated = parse_stated(name, kind, {key: attribute.text}).over(stated)
            except InputError as refusal:
                unread.append(refusal.message)
    return stated


def _are_alike(one: object, other: object) -> bool:
    """A figure that is given in two units may be rounded in either."""
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=0.01)
    return one == other


def _disagreement(name: str, unused: Attribute, used: Attribute) -> Message:
    return Message("attribute.disagree", name=name, unused=unused.quoted, used=used.quoted)


def _likely_tag(kind: str, attribute: Attribute) -> str | None:
    """The known tag that an unknown one may stand for: one that it resembles, and that could take its value."""
    for known in _resembled_tags(attribute.tag):
        key = _keys()[known]
        if key == "kind":
            if "-".join(words(attribute.text)).lower() in kinds().keys() - {kind}:
                return known
        elif Attribute(known, attribute.text).is_figure and _takes(kind, key, attribute.text, needs_unit=False):
            return known
    # A flow is known by its unit, under any tag.
    return "FLOW" if role(kind) == "fixture" and _takes(kind, "flow", attribute.text, needs_unit=True) else None


def _could_matter(kind: str, attribute: Attribute) -> bool:
    """Whether an unknown tag gives a flow, a loss or a pressure, to judge by its words or by the unit of its value."""
    if kind == IGNORE or not attribute.is_figure:
        return False
    harmless = usual_words("harmless_attributes", attribute.tag)
    if "accessory" in harmless:
        return False
    hints = usual_words("attribute_hints", attribute.tag)
    pressure_pa = _pressure_pa(attribute.text)
    if role(kind) == "fixture":
        return bool(hints) or pressure_pa is not None
    if "rating" in harmless or role(kind) not in (*STATED_KEYS["loss"].roles, "origin"):
        return False
    if hints:
        return True
    return pressure_pa is not None and (pressure_pa < _LIKELY_RATING_PA or role(kind) in ("origin", "pump"))


def _pressure_pa(text: str) -> float | None:
    try:
        return parse_quantity("", text, _PRESSURE_ONLY_PA)
    except InputError:
        return None


@lru_cache(maxsize=1024)
def _resembled_tags(tag: str) -> list[str]:
    own = "_".join(words(tag))
    close = get_close_matches(own, [known for known in _keys() if known[:1] == own[:1]], cutoff=_NEAR_ENOUGH)
    for known in _keys():
        is_a_word_of_it = f"_{known}_" in f"_{own}_"
        is_its_start = len(known) >= _SHORTEST_PREFIX and own.startswith(known)
        if is_a_word_of_it or is_its_start:
            close.append(known)
    return close


def _takes(kind: str, key: str, text: str, *, needs_unit: bool) -> bool:
    try:
        parse_stated("", kind, {key: text})
    except InputError as refusal:
        return not needs_unit and refusal.code != "key-unsuited"
    return True


def _tag(attributes: Sequence[Attribute], vocabulary: Vocabulary) -> NamedAppliances | None:
    """A tag is one attribute, or two: its letters, and its number."""
    values = [attribute.text for attribute in attributes if not (attribute.key and attribute.text[0].isdigit())]
    numbers = [text for text in values if text[0].isdigit() and len(text) <= _LONGEST_TAG_NUMBER]
    joined = [f"{text}-{numbers[0]}" for text in values if numbers and text.isalpha()]
    for text in (*joined, *values):
        if found := vocabulary.tags(text) or vocabulary.usual_tags(text):
            return found
    return None
