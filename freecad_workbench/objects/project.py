"""The project: the settings of a document's network, and the group that holds it."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import FreeCAD

from ...core.base.units import LENGTH_M
from ...core.catalogue.materials import materials
from ...core.catalogue.prices import Prices
from ...core.catalogue.project_catalogue import TABLES, Catalogue, parse_catalogue
from ...core.config.method_names import DEFAULT_METHOD
from ...core.config.presentation import Presentation, parse_presentation
from ...core.config.settings import CHOICES, VELOCITY_KEYS, Settings, floor_area_m2, velocities_m_s
from ...core.config.views import HEIGHT_AXIS
from ...core.water.methods import methods
from ..base.language import lang
from ..base.user_units import unit_system
from .base import HIDDEN, OUTPUT, READ_ONLY, DocumentObject, Property, Proxy, assign, offer

FORMAT_VERSION = 1
COLOURINGS = ("system", "material", "velocity", "pressure", "temperature")
SAME, BY_METHOD, CHEAPEST = "same", "method", "cheapest"
ISOMETRIC = (0.424708, 0.175920, 0.339851, 0.820473)  # the quaternion of FreeCAD's own isometric view
# Each setting that is a choice, by its property.
CHOSEN = {
    "Method": "method",
    "Building": "building",
    "Material": "material",
    "HotMaterial": "hot_material",
    "Losses": "losses",
    "Friction": "friction",
    "Mixers": "mixers",
    "WashingMachines": "washing_machines",
    "Use": "use",
    "TapFlows": "tap_flows",
    "ReturnRules": "return_rules",
    "Objective": "objective",
}
VELOCITIES = {f"Velocity{zone.title()}": zone for zone in VELOCITY_KEYS}
_TEXTS = {
    "ServiceGradient": "service_gradient",
    "HotTemperature": "hot_temperature",
    "TemperatureDrop": "temperature_drop",
    "Insulation": "insulation",
    "Ambient": "ambient",
    "Altitude": "altitude",
}
_COUNTS = {"Storeys": "storeys", "Dwellings": "dwellings"}


def choices() -> dict[str, tuple[str, ...]]:
    stocked = [name for name, material in materials().items() if material.sizes]
    return {name: CHOICES.get(key, ()) for name, key in CHOSEN.items()} | {
        "Material": (BY_METHOD, *materials()),
        "HotMaterial": (SAME, *stocked),
        **{
            name: (BY_METHOD, *CHOICES[CHOSEN[name]])
            for name in ("Losses", "Friction", "Use", "TapFlows", "ReturnRules")
        },
        "Method": (DEFAULT_METHOD, *(name for name in methods() if name != DEFAULT_METHOD)),
        "Objective": (CHEAPEST, *CHOICES["objective"]),
        "ColourBy": COLOURINGS,
    }


class Project(Proxy):
    inputs = frozenset(
        (
            *CHOSEN,
            *VELOCITIES,
            *_COUNTS,
            "LossPercent",
            "FloorArea",
            *_TEXTS,
            "PeakFormula",
            "RingShut",
            "ChecksOff",
            "Optimise",
        )
    ) | {"Catalogue", "Documents", "DrawingUnits", "DrawingView", "ImportNotes", "Live"}

    def properties(self) -> Sequence[Property]:
        listed = choices()
        return (
            *(Property(name, "Enumeration", "Sizing", choices=listed[name], flags=OUTPUT) for name in CHOSEN),
            Property("LossPercent", "Float", "Sizing", -1.0, flags=OUTPUT),
            *(Property(name, "Speed", "Sizing", flags=OUTPUT) for name in VELOCITIES),
            *(Property(name, "Integer", "Sizing", flags=OUTPUT) for name in _COUNTS),
            Property("FloorArea", "Area", "Sizing", flags=OUTPUT),
            *(Property(name, "String", "Sizing", flags=OUTPUT) for name in _TEXTS),
            Property("RingShut", "Bool", "Sizing", flags=OUTPUT),
            Property("Optimise", "Bool", "Sizing", flags=OUTPUT),
            Property("ChecksOff", "StringList", "Sizing", flags=OUTPUT),
            Property("PeakFormula", "FloatList", "Sizing", flags=OUTPUT),
            Property("Catalogue", "String", "Sizing", "{}", flags=HIDDEN | OUTPUT),  # the user's own tables, as JSON
            Property("Documents", "String", "Display", "{}", flags=HIDDEN | OUTPUT),  # as in a project file, as JSON
            Property("Live", "Bool", "Sizing", flags=OUTPUT),
            Property("UpToDate", "Bool", "Sizing", flags=READ_ONLY | OUTPUT),
            Property("ColourBy", "Enumeration", "Display", choices=COLOURINGS, flags=OUTPUT),
            Property("ShowLabels", "Bool", "Display", True, flags=OUTPUT),
            Property("ShowCriticalPath", "Bool", "Display", True, flags=OUTPUT),
            Property("LabelHeight", "Length", "Display", flags=OUTPUT),
            Property("LabelView", "Rotation", "Display", FreeCAD.Rotation(*ISOMETRIC), flags=OUTPUT),
            Property("DrawingUnits", "Enumeration", "Drawing", choices=tuple(LENGTH_M), flags=OUTPUT),
            Property("DrawingView", "Enumeration", "Drawing", choices=tuple(HEIGHT_AXIS), flags=OUTPUT),
            Property("ImportNotes", "StringList", "Drawing", flags=OUTPUT),
            Property("Backdrop", "Link", "Drawing", flags=HIDDEN | OUTPUT),
            Property("FormatVersion", "Integer", "Drawing", FORMAT_VERSION, flags=READ_ONLY | OUTPUT),
        )


def catalogue_in(obj: DocumentObject) -> Catalogue:
    own = json.loads(obj.Catalogue)
    return parse_catalogue(*(own.get(key) for key in TABLES))


def documents_of(obj: DocumentObject) -> dict[str, Any]:
    """Its `labels`, `sheets`, `bill` and `prices`."""
    return dict(json.loads(obj.Documents))


def presentation_of(obj: DocumentObject) -> Presentation:
    kept = documents_of(obj)
    labels, sheets, bill = (kept.get(key, {}) for key in ("labels", "sheets", "bill"))
    return parse_presentation(labels, sheets, bill, catalogue_in(obj).materials) if kept else Presentation()


def set_documents(obj: DocumentObject, given: Mapping[str, Any]) -> None:
    """From a project file's keys. An empty text takes a key out."""
    kept = documents_of(obj)
    for name in ("labels", "sheets", "bill"):
        own = {key: value for key, value in given.get(name, {}).items() if name != "labels" or key == "template"}
        kept[name] = {key: value for key, value in (kept.get(name, {}) | own).items() if value != ""}
    kept["prices"] = given.get("prices", kept.get("prices"))
    assign(obj, Documents=json.dumps({name: table for name, table in kept.items() if table}, default=str))
    presentation_of(obj)  # these two refuse what cannot be used
    Prices(kept["prices"])


def settings_of(obj: DocumentObject) -> Settings:
    chosen: dict[str, Any] = {key: getattr(obj, name) for name, key in CHOSEN.items()}
    chosen = {key: value for key, value in chosen.items() if value not in (SAME, BY_METHOD, CHEAPEST)}
    chosen |= {key: getattr(obj, name) or None for name, key in _COUNTS.items()}
    chosen |= {key: getattr(obj, name).strip() or None for name, key in _TEXTS.items()}
    limits = {zone: speed for name, zone in VELOCITIES.items() if (speed := getattr(obj, name).Value / 1000)}
    return Settings(
        **chosen,
        **json.loads(obj.Catalogue),
        velocity={key: f"{m_s:.12g} m/s" for key, m_s in limits.items()} or None,
        loss_percent=obj.LossPercent if obj.LossPercent >= 0 else None,
        floor_area=f"{obj.FloorArea.Value / 1e6:.4f} m2" if obj.FloorArea.Value else None,
        optimise=obj.Optimise or None,
        ring_shut=obj.RingShut or None,
        checks_off=[code for code in obj.ChecksOff if code.strip()] or None,
        peak_formula=obj.PeakFormula or None,
        prices=documents_of(obj).get("prices"),
        unit_system=unit_system(),
        lang=lang(),
    )


def set_settings(obj: DocumentObject, settings: Settings) -> None:
    """Settings that are None stay as they are."""
    own = json.loads(obj.Catalogue) | {key: table for key in TABLES if (table := getattr(settings, key)) is not None}
    assign(obj, Catalogue=json.dumps(own))
    if settings.prices is not None:
        set_documents(obj, {"prices": dict(settings.prices)})
    for name in ("Material", "HotMaterial"):
        offer(obj, name, catalogue_in(obj).materials.keys() - materials().keys())
    area_m2, limits = floor_area_m2(settings), velocities_m_s(settings)
    given = {name: getattr(settings, key) for name, key in (CHOSEN | _COUNTS).items()}
    given |= {name: limits[zone] * 1000 for name, zone in VELOCITIES.items() if zone in limits}
    given |= {"LossPercent": settings.loss_percent, "FloorArea": area_m2 and area_m2 * 1e6}
    given |= {name: str(text) for name, key in _TEXTS.items() if (text := getattr(settings, key)) is not None}
    given |= {"PeakFormula": settings.peak_formula, "RingShut": settings.ring_shut, "ChecksOff": settings.checks_off}
    given |= {"Optimise": settings.optimise}
    assign(obj, **{name: value for name, value in given.items() if value is not None})
