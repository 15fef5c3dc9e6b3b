"""A fixture, a device or an origin."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import FreeCAD
import Part

from ...core.base.errors import InputError
from ...core.catalogue.appliance_overrides import STATED_KEYS, USES, ApplianceOverrides
from ...core.catalogue.kinds import kinds, role
from ...core.catalogue.pump_curves import curve_text, parse_curve
from ..base.language import title
from ..shapes.appliances import appliance_box, appliance_shape, usual_ports
from .base import HIDDEN, OUTPUT, DocumentObject, Property, Proxy, Vector, assign, rounded, world

# Each key of the project file: its property, that property's type, and the SI value of FreeCAD's unit for it.
FIGURES = {
    "pressure": ("Pressure", "Pressure", 1e3),
    "loss": ("Loss", "Pressure", 1e3),
    "gain": ("Gain", "Pressure", 1e3),
    "min_pressure": ("MinPressure", "Pressure", 1e3),
    "capacity": ("CapacityLitres", "Float", 1e-3),
    "count": ("Count", "Integer", 1),
    # FreeCAD 0.20 has no property for a flow.
    "flow": ("FlowLitresPerSecond", "Float", 1e-3),
    "hot_flow": ("HotFlowLitresPerSecond", "Float", 1e-3),
    "min_bore": ("MinBore", "Length", 1e-3),
    "fixture_units": ("FixtureUnits", "Float", 1),
    "cold_units": ("ColdUnits", "Float", 1),
    "hot_units": ("HotUnits", "Float", 1),
    "calibre": ("CalibreCubicMetresPerHour", "Float", 1 / 3600),
    "kv": ("Kv", "Float", 1),
    "setting": ("Setting", "Pressure", 1e3),
    "daily_demand": ("DailyDemandLitres", "Float", 1e-3),
}
LEAST_SCALE, MOST_SCALE = 0.1, 10.0
_SCALE = (1.0, LEAST_SCALE, MOST_SCALE, 0.1)  # the value, its bounds and its step
_BY_PROJECT = "project"
_BARELY = 1e-9  # a stated zero, where 0 means that nothing is stated


@cache
def _properties() -> Sequence[Property]:
    return (
        Property("Kind", "Enumeration", "Appliance", choices=tuple(kinds())),
        Property("ScaleX", "FloatConstraint", "Appliance", _SCALE),
        Property("ScaleY", "FloatConstraint", "Appliance", _SCALE),
        Property("HotWater", "Bool", "Appliance"),
        Property("OwnPorts", "Bool", "Appliance"),
        Property("Ports", "VectorList", "Appliance", flags=HIDDEN),  # where `OwnPorts` is set
        Property("PortSystems", "StringList", "Appliance", flags=HIDDEN),
        Property("ShapeOffset", "VectorDistance", "Appliance", flags=HIDDEN),
        *(Property(name, kind, "Figures", flags=OUTPUT) for name, kind, _ in FIGURES.values()),
        Property("Use", "Enumeration", "Figures", choices=(_BY_PROJECT, *USES), flags=OUTPUT),
        Property("Curve", "String", "Figures", flags=OUTPUT),
        Property("OwnKind", "String", "Figures", flags=OUTPUT),
        Property("LossIsStated", "Bool", "Figures", flags=OUTPUT),
        Property("SnapPoints", "VectorList", "Appliance", flags=HIDDEN | OUTPUT),  # Draft snaps to these
        Property("Anchors", "VectorList", "Appliance", flags=HIDDEN | OUTPUT),  # its ports at the last update
    )


class Appliance(Proxy):
    inputs = frozenset(
        (
            "Kind",
            "ScaleX",
            "ScaleY",
            "HotWater",
            "OwnPorts",
            "Ports",
            "LossIsStated",
            "Use",
            "Curve",
            "OwnKind",
            "Placement",
        )
    ) | {name for name, _, _ in FIGURES.values()}

    def properties(self) -> Sequence[Property]:
        return _properties()

    def onBeforeChange(self, obj: DocumentObject, name: str) -> None:
        if name == "Kind":
            self._kind_before = obj.Kind

    def onChanged(self, obj: DocumentObject, name: str) -> None:
        """The figures of one kind must not pass to another."""
        document, before = obj.Document, getattr(self, "_kind_before", None)
        is_replayed = document.Transacting or document.Restoring or document.Importing
        if name == "Kind" and not is_replayed and before not in (None, obj.Kind) and obj.Anchors:
            assign(obj, **{figure: 0 for figure, _, _ in FIGURES.values()}, LossIsStated=False, Curve="", OwnKind="")
            assign(obj, HotWater=kinds()[obj.Kind].hot_water == "usually")
            obj.Label = obj.Label.replace(title(f"kind.{before}"), title(f"kind.{obj.Kind}"))

    def execute(self, obj: DocumentObject) -> None:
        points = [point for _, point in local_ports(obj)]
        shape = appliance_shape(obj.Kind, obj.ScaleX, obj.ScaleY, rounded(obj.ShapeOffset))
        obj.Shape = Part.makeCompound([shape, *map(Part.Vertex, points)])
        assign(obj, SnapPoints=points)
        # Show only the figures that suit its kind.
        for key, (name, _, _) in FIGURES.items():
            obj.setEditorMode(name, 0 if role(obj.Kind) in STATED_KEYS[key][2] else 2)
        obj.setEditorMode("LossIsStated", obj.getEditorMode("Loss"))
        obj.setEditorMode("Curve", obj.getEditorMode("Gain"))
        obj.setEditorMode("Use", obj.getEditorMode("Count"))
        obj.setEditorMode("HotWater", 0 if role(obj.Kind) == "fixture" else 2)


def box_of(obj: DocumentObject) -> Any:
    """The box around it, on its own axes."""
    return appliance_box(obj.Kind, obj.ScaleX, obj.ScaleY, rounded(obj.ShapeOffset))


def local_ports(obj: DocumentObject) -> list[tuple[str, Vector]]:
    if obj.OwnPorts and obj.Ports:
        return list(zip(obj.PortSystems, obj.Ports, strict=False))
    usual = usual_ports(obj.Kind, obj.HotWater, obj.ScaleX, obj.ScaleY)
    return [(system, FreeCAD.Vector(*point) + obj.ShapeOffset) for system, point in usual]


def ports_of(obj: DocumentObject) -> list[tuple[str, Vector]]:
    placement = world(obj)
    return [(system, placement.multVec(point)) for system, point in local_ports(obj)]


def set_ports(obj: DocumentObject, ports: Sequence[tuple[str, Vector]]) -> None:
    """Put its connection points where a drawing has its pipes arrive."""
    assign(obj, OwnPorts=False, HotWater=role(obj.Kind) == "fixture" and any(system == "hot" for system, _ in ports))
    if [(system, rounded(point)) for system, point in ports] != [(s, rounded(point)) for s, point in ports_of(obj)]:
        inverse = world(obj).inverse()
        assign(obj, OwnPorts=True, Ports=[inverse.multVec(p) for _, p in ports], PortSystems=[s for s, _ in ports])


def stated_of(obj: DocumentObject) -> ApplianceOverrides:
    part = role(obj.Kind)
    stated: dict[str, Any] = {"own_kind": obj.OwnKind.strip().lower() or None}
    stated["use"] = obj.Use if part == "fixture" and obj.Use != _BY_PROJECT else None
    if part == "pump" and obj.Curve.strip():
        stated["curve"] = parse_curve(f"{obj.Label}: Curve", obj.Curve)
    for key, (name, _, unit) in FIGURES.items():
        field, _, roles = STATED_KEYS[key]
        if part in roles:
            value = getattr(obj, name)
            value = getattr(value, "Value", value)
            if not 0 <= value < 1e9:
                raise InputError("out-of-range", name=f"{obj.Label}: {name}", value=f"{value:g}")
            if value or (key == "loss" and obj.LossIsStated):
                stated[field] = value * unit if value > _BARELY else 0.0
    return ApplianceOverrides(**stated)


def set_stated(obj: DocumentObject, stated: ApplianceOverrides) -> None:
    """Figures that are None stay as they are."""
    assign(obj, Use=stated.use or obj.Use, OwnKind=stated.own_kind or obj.OwnKind)
    assign(obj, Curve=curve_text(stated.curve) if stated.curve else obj.Curve)
    for key, (name, _, unit) in FIGURES.items():
        value = getattr(stated, STATED_KEYS[key][0])
        if value is not None and key == "loss":
            assign(obj, Loss=value / unit, LossIsStated=True)
        elif value is not None:
            assign(obj, **{name: value if key == "count" else max(value / unit, _BARELY)})
