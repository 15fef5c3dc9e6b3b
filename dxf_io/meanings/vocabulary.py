"""What a layer, a block or a text stands for: by the project file's patterns, else by the usual names."""

import re
from collections.abc import Collection
from difflib import get_close_matches
from functools import cache, lru_cache
from typing import NamedTuple

from ...core.base.errors import InputError, choose
from ...core.base.findings import Finding, info, warning
from ...core.base.messages import Message
from ...core.base.names import folded, matches, words
from ...core.catalogue.appliance_overrides import IGNORE, ApplianceSpec
from ...core.catalogue.kinds import role
from ...core.catalogue.systems import ALL_SYSTEMS, SYSTEMS, System
from ...core.catalogue.words.drain_names import usual_drain_kind, usual_drain_system
from ...core.catalogue.words.usual_names import (
    ICE_MAKER,
    ICE_MAKER_LIKE,
    tagged_kind,
    usual_appliance,
    usual_kinds,
    usual_system,
    usual_tag,
    usual_words,
)
from ...core.catalogue.zones import ZONES
from ...core.config.project import ProjectFile
from ...core.config.settings import catalogue_of, drainage_of
from ...core.model.network import PipeSpec
from ..entities.limits import MAX_TAGGED
from ..stored.laid_entities import LAID_PIPE_LAYERS
from .counts import CountedText, counted, is_number

_LONGEST_CAPTION = 4  # words; a longer text is a note
_LONGEST_COUNT = 2  # words, as in `WC x 4`
_AND = re.compile(r"[&+]|(?<![0-9]),|,(?![0-9])|\b(?:et|and)\b", re.IGNORECASE)
_NEXT_TAG = re.compile(rf"{_AND.pattern}|[;\n]", re.IGNORECASE)
_ROOM_NUMBER = re.compile(r"[^0-9]*[^\W\d]{2} [0-9]{1,2}")  # as in `WC 2`
_BRACKETS = re.compile(r"\([^()]*\)")
_PLURAL = re.compile(r"(?<=[a-z]{2})s\b", re.IGNORECASE)
_LONGEST_QUOTE = 60
_MOST_TAGS_NAMED = 20
_NEAR_ENOUGH = 0.8  # how like a block's name a pattern must be, to be taken for a slip


class PipeMeaning(NamedTuple):
    """What a layer or a line's style says of the pipes that are drawn in it."""

    system: System
    spec: PipeSpec


class NamedAppliances(NamedTuple):
    """The appliances that a text names, each as many times as it counts."""

    text: str
    appliances: tuple[ApplianceSpec, ...]
    is_count_doubtful: bool


@lru_cache(maxsize=1024)
def layer_spec(layer: str) -> PipeSpec:
    """Give the material and the zone that a layer's name holds, as in `CW-COPPER-BASEMENT`."""
    material, zone = (next(iter(usual_words(group, layer)), None) for group in ("materials", "zones"))
    return PipeSpec(material, choose("zone", zone or "dwelling", ZONES), by_family=material is not None)


def _named(text: str, parts: list[tuple[list[ApplianceSpec], CountedText]]) -> NamedAppliances | None:
    """`parts` has the appliances and the count of each part of the text."""
    quote = text.strip().split("\n")[0].strip()
    appliances: list[ApplianceSpec] = []
    for named, count in parts:
        if named:
            total = len(appliances) + len(named) * (count.number or 1)
            if total > MAX_TAGGED:
                raise InputError("tag-too-large", name=quote[:_LONGEST_QUOTE], count=total, limit=MAX_TAGGED)
            appliances += named * (count.number or 1)
    # A part that names nothing is a remark, unless it is a mere number.
    is_doubtful = any(count.is_doubtful if named else _is_mere_number(count) for named, count in parts)
    return NamedAppliances(quote, tuple(appliances), is_doubtful) if appliances else None


def _is_mere_number(part: CountedText) -> bool:
    return (part.is_doubtful or part.number is not None) and all(map(is_number, part.rest.split()))


def _tag_parts(text: str) -> list[CountedText]:
    """The parts of a text of tags, each with its count."""
    parts: list[CountedText] = []
    # Where a bracket holds several alternatives, they are not parts of the text.
    text = _BRACKETS.sub(lambda found: _NEXT_TAG.sub(" ", found[0]), text)
    for part in (counted(part) for part in _NEXT_TAG.split(text) if part.strip()):
        if part.number and not part.rest and parts and parts[-1].number is None:
            parts[-1] = part._replace(rest=parts[-1].rest)  # a count on the line under its tag
        else:
            parts.append(part)
    return parts


def _doubted(count: CountedText) -> CountedText:
    return count._replace(is_doubtful=True)


def _named_by_tags(text: str, parts: list[tuple[list[ApplianceSpec], CountedText]]) -> NamedAppliances | None:
    """One count before or after several tags, as in `KS-1 & DW-1 x2`, is taken for them all, with a doubt."""
    parts = [(named, _doubted(count) if count.number and len(named) > 1 else count) for named, count in parts]
    of_tags = [count for named, count in parts if named]
    given = [count for count in of_tags if count.number]
    if len(of_tags) > 1 and len(given) == 1 and (of_tags[0].number or of_tags[-1].number):
        parts = [(named, _doubted(given[0])) for named, _ in parts if named]
    return _named(text, parts)


def _tag_words(text: str) -> list[str]:
    outside, inside = _BRACKETS.sub(" ", text), text.strip().strip("()")
    return list(filter(None, re.split(r"[\s&,;+/]+", outside if outside.strip() else inside)))


class Vocabulary:
    """Tells what the names and the texts of a drawing stand for, in one project.

    Names repeat, so most answers are cached. Each cached one is described at the method of the same name with a
    leading underscore.
    """

    def __init__(self, project: ProjectFile) -> None:
        self._project = project
        self.catalogue = catalogue_of(project.settings)
        self.reads_drains = drainage_of(project.settings) is not None
        self._tags_met: set[str] = set()
        self._tags_turned_off: set[str] = set()  # usual tags that are not read, as the project has tags of its own
        self._captions_turned_off: set[str] = set()
        self._ice_makers: set[str] = set()
        self.tags = cache(self._tags)
        self.caption = cache(self._caption)
        self.layer = cache(self._layer)
        self.block = cache(self._block)
        self.is_listed = cache(self._is_listed)

    def _layer(self, layer: str) -> PipeMeaning | None:
        """Give what a layer's name says of its pipes, or None for a layer that holds no pipes."""
        listed = self._project.layers
        among = ALL_SYSTEMS if self.reads_drains else SYSTEMS
        named = [system for system in among if any(matches(each, layer) for each in listed.get(system, ()))]
        system = named[-1] if named else usual_system(layer)
        if system is None and self.reads_drains:
            system = usual_drain_system(layer)
        # Listing a system's layers turns off the usual names for that system, but for those that a design uses.
        if system is None or (not named and system in listed and layer.upper() not in LAID_PIPE_LAYERS.values()):
            return None
        return PipeMeaning(System(system), layer_spec(layer))

    def _block(self, name: str) -> ApplianceSpec | None:
        """Give the appliance that a block's name stands for, if any."""
        for pattern, appliance in self._project.blocks.items():
            if matches(pattern, name):
                return appliance
        if own := next((own for own in self.catalogue.fixtures if words(own) == words(name)), None):
            return self.catalogue.appliance(name, own)
        if name.startswith("*"):
            return None
        if self.reads_drains and (kind := usual_drain_kind(name)):
            return ApplianceSpec(kind)
        return usual_appliance(name)

    def _is_listed(self, block: str) -> bool:
        """Tell whether the project file says what this block is."""
        return any(matches(pattern, block) for pattern in self._project.blocks)

    def _tags(self, text: str) -> NamedAppliances | None:
        """Give an appliance for each word that the project's tags match. Words in brackets are only alternatives."""
        if not self._project.tags:
            return None
        parts = _tag_parts(text)
        has_outside = any(_BRACKETS.sub("", part.rest).strip() for part in parts)
        return _named_by_tags(text, [(self._listed_tags(part.rest, has_outside), part) for part in parts])

    def _listed_tags(self, text: str, skips_brackets: bool) -> list[ApplianceSpec]:
        found = []
        for word in _tag_words(_BRACKETS.sub(" ", text) if skips_brackets else text):
            patterns = [pattern for pattern in self._project.tags if matches(pattern, word)]
            self._tags_met.update(patterns)
            if patterns:
                found.append(self._project.tags[patterns[0]])
            elif usual_tag(word):
                self._tags_turned_off.add(word)
        return [appliance for appliance in found if appliance.kind != IGNORE]

    def usual_tags(self, text: str) -> NamedAppliances | None:
        """Give the appliances of a text whose first line holds usual tags, with any counts, and nothing else."""
        first, _, others = text.strip().partition("\n")
        if self._project.tags:
            return None
        second, _, _ = others.partition("\n")
        parts = []
        for part in _tag_parts(f"{first}\n{second}" if _is_mere_number(counted(second)) else first):
            tag_words = [word for word in _tag_words(part.rest) if not (part.is_doubtful and is_number(word))]
            tags = [self._usual_tag(word) for word in tag_words]
            if not all(tags):
                return None
            parts.append(([tag for tag in tags if tag], part))
        return _named_by_tags(text, parts)

    def _usual_tag(self, word: str) -> ApplianceSpec | None:
        """Give the appliance of a usual tag. An ice maker is the user's own, where the catalogue defines one."""
        if tagged_kind(word) == ICE_MAKER:
            if ICE_MAKER in self.catalogue.fixtures:
                return self.catalogue.appliance(word, ICE_MAKER)
            self._ice_makers.add(word)
        return usual_tag(word)

    def _caption(self, text: str) -> NamedAppliances | None:
        """Give the fixtures that a short text names, as in `4 lavabos & WC`. The project's own tags turn this off."""
        named = self.usual_tags(text) or self._named_in_words(text)
        if named is None or not self._project.tags:
            return named
        is_listed = any(matches(pattern, word) for pattern in self._project.tags for word in _tag_words(text))
        if not is_listed and self._tags_turned_off.isdisjoint(_tag_words(text)):
            self._captions_turned_off.add(named.text)
        return None

    def _named_in_words(self, text: str) -> NamedAppliances | None:
        texts = _AND.split(text)
        if any(len(part.split()) > _LONGEST_CAPTION + _LONGEST_COUNT for part in texts):
            return None
        parts = []
        for whole in texts:
            part = counted(whole)
            if len((part.rest if part.number else whole).split()) > _LONGEST_CAPTION:
                return None
            if _ROOM_NUMBER.fullmatch(whole.strip()):
                part = part._replace(is_doubtful=False)
            appliance = usual_appliance(part.rest, is_block=False)
            if appliance is None and (part.number or part.is_doubtful):
                appliance = usual_appliance(_PLURAL.sub("", part.rest), is_block=False)
            parts.append(([appliance] if appliance and role(appliance.kind) == "fixture" else [], part))
        return _named(text, [(named, part) for named, part in parts if named or not part.rest])

    def findings(self, blocks: Collection[str]) -> list[Finding]:
        """Say how the drawing's blocks were read, and which of the project file's names were of no use."""
        found = []
        unlisted = {folded(name): name for name in blocks if not self.is_listed(name)}
        for name in sorted(blocks):
            if (appliance := self.block(name)) and appliance.kind != IGNORE:
                kind = appliance.stated.own_kind or Message(f"kind.{appliance.kind}")
                if not self.is_listed(name) and len(usual_kinds(name)) > 1:
                    found.append(warning("name-ambiguous", name=name, kind=kind))
                else:
                    found.append(info("block-read", name=name, kind=kind))
        unused = [pattern for pattern in self._project.tags if pattern not in self._tags_met]
        for pattern in self._project.blocks:
            if any(matches(pattern, name) for name in blocks):
                continue
            if close := get_close_matches(folded(pattern), unlisted, n=1, cutoff=_NEAR_ENOUGH):
                found.append(warning("pattern-misspelt", pattern=pattern, name=unlisted[close[0]]))
            else:
                unused.append(pattern)
        if unused:
            found.append(info("patterns-unused", patterns=unused))
        return found + self._tag_findings(has_fixture_blocks=any(map(self._is_fixture, blocks)))

    def _is_fixture(self, block: str) -> bool:
        appliance = self.block(block)
        return appliance is not None and appliance.kind != IGNORE and role(appliance.kind) == "fixture"

    def _tag_findings(self, *, has_fixture_blocks: bool) -> list[Finding]:
        found = []
        # Where fixtures are blocks, a word such as `WC` names a room or one of those blocks.
        unread = self._tags_turned_off if has_fixture_blocks else self._tags_turned_off | self._captions_turned_off
        if unread:
            found.append(warning("usual-tags-off", tags=sorted(unread)[:_MOST_TAGS_NAMED]))
        if self._ice_makers:
            kind = Message(f"kind.{ICE_MAKER_LIKE}")
            found.append(warning("ice-maker-assumed", tags=sorted(self._ice_makers)[:_MOST_TAGS_NAMED], kind=kind))
        return found
