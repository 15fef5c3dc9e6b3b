"""Tell which appliance an element of a BIM model is. Its names and its type may each mislead."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from ..base.data_tables import table
from ..base.names import words
from ..catalogue.kinds import kinds, role
from ..catalogue.words.drain_names import usual_drain_kind
from ..catalogue.words.usual_names import mentions_fixture, names_furniture, usual_kinds

_NONE = "none"
# An element of these classes is an appliance only if its name says so.
_BY_NAME_ALONE = (
    *("FlowTerminal", "DistributionElement", "DistributionFlowElement", "EnergyConversionDevice"),
    *("BuildingElementProxy", "FurnishingElement", "Furniture", "UnitaryEquipment"),
)
_OF_FIXTURES = ("SanitaryTerminal", "ElectricAppliance", *_BY_NAME_ALONE)
_OF_ANYTHING = ("BuildingElementProxy", "DistributionElement", "DistributionFlowElement")
_NOT_BY_NAME_ALONE = ("fixture", "heater", "origin", "entry")
_FITTING_CLASSES = ("PipeFitting", "FlowFitting")
_OF_DRAINS = ("WasteTerminal", "StackTerminal", "Interceptor", "DistributionChamberElement", "Pump", "FlowMovingDevice")
_OF_OUTFALLS_ALONE = ("OUTFALL", "EXUTOIRE")
_STEADY_FLOWS = ("continuous-flow", "pumped-flow")
_NOT_SURE_BY_NAME = ("BuildingElementProxy", "FurnishingElement", "Furniture")
# A type that stands for several of our kinds does not contradict a name that gives one of them.
_FAMILIES = (
    {"basin", "hand-basin", "collective-basin"},
    {"sink", "service-sink", "laundry-tub", "slop-sink"},
    {"wc", "wc-flush-valve", "squat-wc", "squat-wc-flush-valve"},
    {"urinal", "urinal-cistern", "urinal-siphonic"},
)
_SMALLEST_FIXTURE_M, _LARGEST_FIXTURE_M = 0.2, 3.5
_METRIC_MARK = re.compile(r"^M_|_M(?=:|$)")  # of Revit's families
_PARTS = re.compile(r"[:/]")


class ElementKind(NamedTuple):
    """The kind that an element is taken for."""

    kind: str
    is_guess: bool = False  # its name and its type disagree, or it is mere furniture that is named like a fixture


def kind_of_element(
    ifc_class: str, predefined_type: str | None, names: Sequence[str], longer_side_m: float | None = None
) -> ElementKind | None:
    """Return the fixture or the device that an element is, or None if it is neither or cannot be told.

    `ifc_class` is its own or its type's, as in `IfcSanitaryTerminal`, whichever says more. `names` come with the most
    telling first. `longer_side_m` is that of its box in plan.
    """
    family = ifc_class.replace(" ", "").removeprefix("Ifc").removesuffix("Type")
    typed = _kinds_by_type().get((family, (predefined_type or "").upper())) or _kinds_by_type().get((family, ""))
    if exact := next((name for name in names if name in kinds() and name != "origin"), None):
        is_appliance = typed is not None or family in (*_OF_FIXTURES, *_FITTING_CLASSES)
        return ElementKind(exact) if is_appliance else None
    if typed == _NONE:
        return None
    named = [kind for name in names for kind in _kinds_named(name)]
    if family in _OF_FIXTURES:
        return _fixture(family, typed, named, names, longer_side_m)
    devices = [kind for kind in named if role(kind) not in ("fixture", "origin")]
    if family in _FITTING_CLASSES:
        # Valves and manifolds are often typed as fittings, and a reducer there only changes the bore.
        return next((ElementKind(kind) for kind in devices if role(kind) in ("valve", "manifold", "meter")), None)
    if typed is None:
        return None
    if role(typed) == "heater":
        devices = [kind for kind in devices if role(kind) == "heater"]
    elif family in ("Valve", "FlowController"):
        devices = [kind for kind in devices if role(kind) not in ("tank", "heater")]
        is_plain = devices[:1] == ["gate-valve"]  # which the mere word "valve" gives too
        return ElementKind(typed if is_plain or not devices else devices[0])
    return ElementKind(devices[0] if devices else typed)


def device_named(ifc_class: str, names: Sequence[str]) -> ElementKind | None:
    """Return the valve, the meter or the like that an element's name gives, where its class says nothing at all."""
    if ifc_class.removeprefix("Ifc").removesuffix("Type") not in _OF_ANYTHING or any(map(_names_other_thing, names)):
        return None
    devices = (kind for name in names for kind in _kinds_named(name) if role(kind) not in _NOT_BY_NAME_ALONE)
    return next(map(ElementKind, devices), None)


def drain_kind_of_element(ifc_class: str, predefined_type: str | None, names: Sequence[str]) -> ElementKind | None:
    """Return the floor drain, the cleanout or the like that an element is, if any. See `kind_of_element`.

    The kind is `ignore` for the cowl of a vent.
    """
    family = ifc_class.replace(" ", "").removeprefix("Ifc").removesuffix("Type")
    by_type = _kinds_by_type("ifc-drain-kinds")
    typed = by_type.get((family, (predefined_type or "").upper())) if predefined_type else None
    parts = [part for name in names for part in _PARTS.split(_METRIC_MARK.sub("", name))]
    named = [kind for part in parts if (kind := usual_drain_kind(part))]
    # `Sewer` names a range of fittings far more often than an outfall.
    if not any(word in _OF_OUTFALLS_ALONE for part in parts for word in words(part)):
        named = [kind for kind in named if kind != "outfall"]
    if family in (*_FITTING_CLASSES, "Valve", "FlowController"):
        named = [kind for kind in named if kind not in _STEADY_FLOWS]
    elif family in _OF_FIXTURES:
        # `Shower with floor drain` is a shower, and `Chaise regard` is furniture.
        is_fixture = any(role(kind) == "fixture" for name in names for kind in _kinds_named(name))
        if is_fixture or family.startswith("Furni"):
            return None
        if _kinds_by_type().get((family, (predefined_type or "").upper())):
            named = [kind for kind in named if role(kind) == "inlet"]
    elif family not in _OF_DRAINS:
        return None
    if named:
        return ElementKind(named[0], is_guess=typed not in (None, named[0]))
    if typed is not None:
        return ElementKind(typed)
    usual = by_type.get((family, ""))
    return None if usual is None else ElementKind(usual, is_guess=usual == "floor-drain")


def _fixture(
    family: str, typed: str | None, named: list[str], names: Sequence[str], longer_side_m: float | None
) -> ElementKind | None:
    named = [kind for kind in named if role(kind) in ("fixture", "heater")]
    if not named:
        # `Toilet paper holder` and `Mirror` are often typed like the fixture that they stand by.
        is_accessory = any(names_furniture(name) or mentions_fixture(name) for name in names)
        return None if typed is None or is_accessory else ElementKind(typed)
    kind = next((kind for kind in named if kind != "wc"), "wc")  # in `WC basin`, the WC is the room
    if kind == "water-heater" and "instant-water-heater" in named:
        kind = "instant-water-heater"
    if kind == "sink" and "basin" in (*named, typed):  # to many, any basin is a sink
        return ElementKind("basin")
    if typed is not None:
        is_alike = kind == typed or role(kind) == role(typed) == "heater"
        return ElementKind(kind, not is_alike and not any({kind, typed} <= each for each in _FAMILIES))
    if family not in _NOT_SURE_BY_NAME:
        return ElementKind(kind)
    fits = longer_side_m is None or _SMALLEST_FIXTURE_M <= longer_side_m <= _LARGEST_FIXTURE_M
    return ElementKind(kind, is_guess=True) if fits and not any(map(_names_other_thing, names[:1])) else None


def _names_other_thing(name: str) -> bool:
    return any(names_furniture(part) for part in re.split(r"[,:]", name))


@lru_cache(maxsize=4096)
def _kinds_named(name: str) -> tuple[str, ...]:
    """In `Family:Type`, the type is the more telling, as in `Rough-in sink:Washer`."""
    name = _METRIC_MARK.sub("", name)
    if mentions_fixture(name) and not usual_kinds(name.replace(":", " ").replace("/", " ")):
        return ()  # it names a part of a fixture, or something beside one
    return tuple(kind for part in reversed(_PARTS.split(name)) for kind in usual_kinds(part))


@cache
def _kinds_by_type(table_name: str = "ifc-kinds") -> dict[tuple[str, str], str]:
    return {(row["class"], row["type"]): row["kind"] for row in table(table_name).rows}
