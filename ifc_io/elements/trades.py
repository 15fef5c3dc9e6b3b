"""Tell whether a system or an element carries drinking water or is a drain, and which."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Final, Literal

from ...core.base.names import matches, words
from ...core.catalogue.systems import ALL_SYSTEMS, SYSTEMS, System
from ...core.catalogue.words.drain_names import usual_drain_system
from ...core.catalogue.words.phrase_lists import meanings
from ...core.catalogue.words.usual_names import usual_system
from ..file.opening import Entity
from .index import ModelIndex, without_number

OTHER_TRADE: Final = "other"
Trade = System | Literal["other"] | None  # None where nothing tells

OF_SYSTEM_TYPE = {"DOMESTICCOLDWATER": System.COLD, "DOMESTICHOTWATER": System.HOT}
_OF_DRAIN_TYPE = {
    "SEWAGE": System.SOIL,
    "DRAINAGE": System.WASTE,
    "WASTEWATER": System.WASTE,
    "RAINWATER": System.RAIN,
    "STORMWATER": System.RAIN,
    "VENT": System.VENT,
}
_ANY_WATER = (None, "WATERSUPPLY", "USERDEFINED", "NOTDEFINED")
_OTHER_GROUPS = ("other_trades", "other_systems")
_SYSTEM_PROPERTIES = ("System Classification", "System Type", "System Name", "System", "SystemType")


class Trades:
    """Answers for one model and one discipline. What it has found of a system or a type, it keeps."""

    def __init__(self, index: ModelIndex, wanted: Sequence[System] = SYSTEMS) -> None:
        """Any system that is not `wanted` is another trade."""
        self._index = index
        self._wanted = wanted
        self._of_system: dict[int, tuple[Trade, str]] = {}
        self.named_by_user: set[str] = set()  # the names of the systems so far that `[drawing.layers]` matches
        self._has_properties = b"'System" in index.model.content

    def of_element(self, element: Entity) -> tuple[Trade, str]:
        """Return an element's trade, and the name of what told it. One in several systems takes any that is wanted."""
        found = [self.of_system(system) for system in self._index.systems_of.get(element.id(), ())]
        if len(found) == 1 and found[0][0] is not None:
            return found[0]
        if told := [each for each in found if each[0] is not None]:
            return min(told, key=lambda each: each[0] == OTHER_TRADE)
        names = [without_number(name) for name in self._index.names_of(element)]
        if self._has_properties and not found:
            properties = self._index.properties_of(element)
            names = [*(str(properties[key]) for key in _SYSTEM_PROPERTIES if properties.get(key)), *names]
        name = found[0][1] if found else next(iter(names), "")
        if listed := self._listed(names):
            self.named_by_user.add(name)
        usual = _named(tuple(names), is_system=False)
        if self._index.reads_drains and usual not in SYSTEMS:
            of_type = self._index.type_of.get(element.id())
            classes = [each for own in (element, of_type) if own is not None for each in self._classes(own)]
            usual = _drain_named((*names, *classes), is_system=False) or usual
        return self._if_wanted(listed or usual), name

    def _classes(self, entity: Entity) -> list[str]:
        return self._index.classifications_of.get(entity.id(), [])

    def _if_wanted(self, trade: Trade) -> Trade:
        return trade if trade is None or trade in self._wanted else OTHER_TRADE

    def of_system(self, system: Entity) -> tuple[Trade, str]:
        """Return a system's trade and its name."""
        if system.id() not in self._of_system:
            names = [each for each in (system.Name, system.ObjectType, getattr(system, "LongName", None)) if each]
            name = next(iter(names), "")
            if listed := self._listed(names):
                self.named_by_user.add(name)
            usual = _told_by(system, names)
            if self._index.reads_drains:
                usual = _drain_told_by(system, (*names, *self._classes(system))) or usual
            self._of_system[system.id()] = (self._if_wanted(listed or self._unless_replaced(usual)), name)
        return self._of_system[system.id()]

    def _unless_replaced(self, usual: Trade) -> Trade:
        """A project's list replaces the usual names of its system. With lists for cold and hot, nothing is guessed."""
        layers = self._index.project.layers
        is_replaced = usual in layers if usual else System.COLD in layers and System.HOT in layers
        return OTHER_TRADE if is_replaced else usual

    def _listed(self, names: Sequence[str]) -> System | None:
        layers = self._index.project.layers
        listed = [
            system
            for system in (ALL_SYSTEMS if self._index.reads_drains else SYSTEMS)
            if any(matches(pattern, name) for pattern in layers.get(system, ()) for name in names)
        ]
        return listed[-1] if listed else None


def _told_by(system: Entity, names: Sequence[str]) -> Trade:
    """IFC has no type for a return, and exporters give drains the type of water. So a name may overrule the type."""
    predefined, named = getattr(system, "PredefinedType", None), _named(tuple(names), is_system=True)
    if predefined in _ANY_WATER:
        return named
    if predefined not in OF_SYSTEM_TYPE:
        return OTHER_TRADE
    return named if named in (System.RETURN, OTHER_TRADE) else OF_SYSTEM_TYPE[predefined]


def _drain_told_by(system: Entity, names: tuple[str, ...]) -> System | None:
    """Revit classes rain water as sanitary, and some exporters give drains the type of water. So names count too."""
    predefined = getattr(system, "PredefinedType", None)
    typed = _OF_DRAIN_TYPE.get(predefined or "")
    if typed in (System.RAIN, System.VENT):
        return typed
    if typed is None:
        may_be_drain = predefined in _ANY_WATER or predefined in OF_SYSTEM_TYPE
        if not may_be_drain or _named(names, is_system=True) in SYSTEMS:
            return None
    return _drain_named(names, is_system=True) or typed


@lru_cache(maxsize=4096)
def _drain_named(names: tuple[str, ...], *, is_system: bool) -> System | None:
    """Of several systems that the names give, the most special holds: `Sanitary vent` is a vent."""
    found: set[str | None] = set()
    for name in names:
        # In an element's name, a letter or two may stand for anything.
        telling = tuple(word for word in words(name) if is_system or len(word) > 2)
        if "never_drunk" not in meanings("other_systems", telling):
            found.update((usual_drain_system(" ".join(telling)), *meanings("model_drain_systems", telling)))
    # A system `EU 1` that Revit classes as `Sanitary` is of waste water.
    by_precedence = (System.VENT, System.RAIN, System.WASTE, System.SOIL)
    return next((system for system in by_precedence if system in found), None)


@lru_cache(maxsize=4096)
def _named(names: tuple[str, ...], *, is_system: bool) -> Trade:
    if is_system and any("never_drunk" in meanings("other_systems", words(name)) for name in names):
        return OTHER_TRADE
    systems = [system for name in names if (system := usual_system(name))]
    if is_system:
        abbreviated = [System(found) for name in names for found in meanings("model_systems", words(name))]
        is_of_no_other = not any(meanings(group, words(name)) for group in _OTHER_GROUPS for name in names)
        if is_of_no_other and System.COLD not in systems:
            systems += abbreviated
    if systems:
        return System.RETURN if System.RETURN in systems else systems[0]
    # In an element's name, a letter or two may stand for anything.
    telling = [tuple(word for word in words(name) if is_system or len(word) > 2) for name in names]
    is_other = any(meanings(group, name) for group in _OTHER_GROUPS for name in telling)
    return OTHER_TRADE if is_other else None
