"""The project file: the settings, and how to read one drawing."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, NamedTuple

from ..base.errors import InputError, choose
from ..base.units import LENGTH_M
from ..catalogue.appliance_overrides import IGNORE, STATED_KEYS, ApplianceSpec, parse_stated
from ..catalogue.insulation import parse_heat_loss, parse_insulation
from ..catalogue.project_catalogue import TABLES, Catalogue
from ..catalogue.systems import SYSTEMS
from ..catalogue.zones import ZONES
from ..parsing.coordinates import Coordinates, Region, parse_coordinates, parse_region
from ..parsing.quantities import parse_quantity
from ..parsing.toml_keys import Raw, check_length, keyed, load_toml
from .line_rules import LineRule, parse_line_rule
from .presentation import BILL_KEYS, SHEET_KEYS, Presentation, parse_presentation
from .settings import Settings, catalogue_of, parse_ambient
from .storeys import FlatStorey, parse_heights, parse_storeys
from .views import DRAWING_VIEWS, LABEL_VIEWS, DrawingView, LabelView

FORMAT_VERSION = 1
MOST_CATALOGUES = 20
THERMAL_KEYS = ("insulation", "ambient", "heat_loss")

# A project file as it was written: its keys and their values, not yet parsed. Drawings and models store this form.
ProjectData = dict[str, Any]

_SETTINGS = tuple(field.name for field in fields(Settings))
_TABLES = {
    "": (*_SETTINGS, "format_version", "catalogues", "drawing", "labels", "sheets", "bill"),
    "drawing": (
        "units",
        "view",
        "region",
        "origin",
        "gap",
        "max_break",
        "reach",
        "layers",
        "blocks",
        "tags",
        "place",
        "pipes",
        *("lines", "storeys", "heights", "risers"),
    ),
    "labels": ("height", "view", "template"),
    "sheets": SHEET_KEYS,
    "bill": BILL_KEYS,
}


class PipeRule(NamedTuple):
    """Gives `changes` to the spec of the pipes that meet all its conditions."""

    changes: dict[str, Any]
    layer: str | None = None
    system: str | None = None
    region: Region | None = None
    at: Coordinates | None = None


class Tolerances(NamedTuple):
    gap_m: float = 0.05  # an open end this near a pipe joins it
    max_break_m: float = 0.25  # two open ends in line this far apart are one pipe
    reach_m: float = 0.30  # an open end this near a fixture feeds it


@dataclass(frozen=True)
class ProjectFile:
    settings: Settings
    units: str | None
    view: DrawingView
    region: Region | None
    origin: Coordinates | None
    tolerances: Tolerances
    layers: dict[str, list[str]]  # patterns by system
    blocks: dict[str, ApplianceSpec]  # by pattern
    tags: dict[str, ApplianceSpec]
    placed: list[tuple[ApplianceSpec, Coordinates]]
    pipe_rules: list[PipeRule]
    line_rules: list[LineRule]
    storeys: list[FlatStorey]
    heights_m: dict[str, float]
    risers: list[Coordinates]
    label_height_m: float | None
    label_view: LabelView
    presentation: Presentation


def load_project(path: Path, read_prices: Callable[[Path], Raw] | None = None) -> ProjectData:
    """The file's keys and values, with those of its catalogues, once they are known to make a project."""
    raw = load_toml(path)
    catalogues = _patterns("catalogues", raw.pop("catalogues", []))
    check_length("catalogues", catalogues, MOST_CATALOGUES)
    for name in reversed(catalogues):
        for key, entries in keyed(name, load_toml(path.parent / name), (*TABLES, "format_version")).items():
            if key in TABLES:
                raw[key] = {**keyed(key, entries), **keyed(key, raw.get(key, {}))}
            else:
                _check_version(entries)
    if read_prices and isinstance(raw.get("prices"), str):
        raw["prices"] = read_prices(path.parent / raw["prices"])
    parse_project(raw)
    return raw


def _check_version(version: object) -> None:
    if str(version) != str(FORMAT_VERSION):
        raise InputError("newer-format", version=str(version))


def parse_project(raw: Raw) -> ProjectFile:
    _check_version(raw.get("format_version", FORMAT_VERSION))
    _table("", raw, _TABLES[""])
    drawing = _table("drawing", raw.get("drawing", {}), _TABLES["drawing"])
    labels = _table("labels", raw.get("labels", {}), _TABLES["labels"])
    sheets, bill = (_table(name, raw.get(name, {}), _TABLES[name]) for name in ("sheets", "bill"))
    layers = _table("drawing.layers", drawing.get("layers", {}), SYSTEMS)
    lengths = {
        f"{key}_m": parse_quantity(f"drawing.{key}", drawing[key], LENGTH_M, zero=True)
        for key in ("gap", "max_break", "reach")
        if key in drawing
    }
    settings = Settings(**{key: raw[key] for key in _SETTINGS if key in raw})
    known = catalogue_of(settings)
    if not drawing.get("storeys") and (unused := [key for key in ("heights", "risers") if key in drawing]):
        raise InputError("storeys-needed", key=f"drawing.{unused[0]}")
    if drawing.get("storeys") and str(drawing.get("view")).strip().lower() == "elevation":
        raise InputError("storeys-in-elevation")
    return ProjectFile(
        settings=settings,
        units=choose("units", drawing["units"], LENGTH_M) if "units" in drawing else None,
        view=choose("drawing.view", drawing.get("view", "plan"), DRAWING_VIEWS),
        region=parse_region("drawing.region", drawing["region"]) if "region" in drawing else None,
        origin=parse_coordinates("origin", drawing["origin"]) if "origin" in drawing else None,
        tolerances=Tolerances(**lengths),
        layers={system: _patterns(f"drawing.layers.{system}", names) for system, names in layers.items()},
        blocks=_appliances("drawing.blocks", drawing.get("blocks", {}), known),
        tags=_appliances("drawing.tags", drawing.get("tags", {}), known),
        placed=[_placed(entry, known) for entry in _entries("drawing.place", drawing.get("place", []))],
        pipe_rules=[_pipe_rule(entry, known) for entry in _entries("drawing.pipes", drawing.get("pipes", []))],
        line_rules=[parse_line_rule(entry) for entry in _entries("drawing.lines", drawing.get("lines", []))],
        storeys=parse_storeys(_entries("drawing.storeys", drawing.get("storeys", []))),
        heights_m=parse_heights(drawing.get("heights", {})),
        risers=_points("drawing.risers", drawing.get("risers", [])),
        label_height_m=parse_quantity("labels.height", labels["height"], LENGTH_M) if "height" in labels else None,
        label_view=choose("labels.view", labels.get("view", "top"), LABEL_VIEWS),
        presentation=parse_presentation(labels, sheets, bill, known.materials),
    )


def _table(where: str, value: object, known: Collection[str] | None = None) -> Raw:
    # TOML files a key under the last heading above it, which is the usual way to misplace one.
    for key in keyed(where, value) if known is not None else ():
        home = next((f"[{table}]" for table, keys in _TABLES.items() if key in keys), None)
        if home and key not in (known or ()):
            name = f"{where}.{key}".lstrip(".")
            raise InputError("key-too-low" if home == "[]" else "key-misplaced", key=name, table=home)
    return keyed(where, value, known)


def _entries(where: str, value: object) -> list[Raw]:
    if not isinstance(value, list):
        raise InputError("entries-expected", name=where)
    return [_table(where, entry) for entry in value]


def _patterns(where: str, value: object) -> list[str]:
    names = [value] if isinstance(value, str) else value
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise InputError("names-expected", name=where)
    return names


def _points(where: str, value: object) -> list[Coordinates]:
    return [parse_coordinates(where, point)[:2] for point in (value if isinstance(value, list) else [value])]


def _appliances(where: str, value: object, known: Catalogue) -> dict[str, ApplianceSpec]:
    return {
        pattern: _appliance(
            f'{where}."{pattern}"', entry if isinstance(entry, Mapping) else {"kind": entry}, known, IGNORE
        )
        for pattern, entry in _table(where, value).items()
    }


def _appliance(where: str, entry: Raw, known: Catalogue, *more_kinds: str) -> ApplianceSpec:
    _table(where, entry, ("kind", *STATED_KEYS))
    if "kind" not in entry:
        raise InputError("key-missing", key="kind", where=where)
    kind, stated = known.appliance(where, entry["kind"], *more_kinds)
    return ApplianceSpec(
        kind, parse_stated(where, kind, {key: entry[key] for key in entry if key != "kind"}).over(stated)
    )


def _placed(entry: Raw, known: Catalogue) -> tuple[ApplianceSpec, Coordinates]:
    where = "drawing.place"
    _table(where, entry, ("kind", "at", *STATED_KEYS))
    if "at" not in entry:
        raise InputError("key-missing", key="at", where=where)
    appliance = _appliance(where, {key: entry[key] for key in entry if key != "at"}, known)
    return appliance, parse_coordinates(f"{where}.at", entry["at"])


def thermal_changes(entry: Raw) -> dict[str, Any]:
    """As fields of a pipe's spec."""
    changes: dict[str, Any] = {}
    if "insulation" in entry:
        parse_insulation("insulation", str(entry["insulation"]))
        changes |= {"insulation": str(entry["insulation"]), "heat_loss_w_m": None}
    if "ambient" in entry:
        changes["ambient_c"] = parse_ambient("ambient", entry["ambient"])
    if "heat_loss" in entry:
        changes["heat_loss_w_m"] = parse_heat_loss("heat_loss", entry["heat_loss"])
    return changes


def _pipe_rule(entry: Raw, known: Catalogue) -> PipeRule:
    where = "drawing.pipes"
    _table(where, entry, ("layer", "system", "region", "at", "material", "zone", "size", "bore", *THERMAL_KEYS))
    changes = thermal_changes(entry)
    if "material" in entry:
        changes["material"] = choose(f"{where}.material", entry["material"], known.materials)
        changes["by_family"] = False
    if "zone" in entry:
        changes["zone"] = choose(f"{where}.zone", entry["zone"], ZONES)
    if "size" in entry and "bore" in entry:
        raise InputError("size-and-bore")
    if "size" in entry:
        changes |= {"size": str(entry["size"]), "bore_m": None}
    if "bore" in entry:
        bore_m = parse_quantity(f"{where}.bore", entry["bore"], LENGTH_M)
        if not 0.001 <= bore_m <= 2:
            raise InputError("outside-bounds", name=f"{where}.bore", value=entry["bore"], low="1 mm", high="2 m")
        changes |= {"size": None, "bore_m": bore_m}
    if not changes:
        raise InputError("key-missing", key=["material", "zone", "size", "bore", *THERMAL_KEYS], where=where)
    return PipeRule(
        changes,
        str(entry["layer"]) if "layer" in entry else None,
        choose(f"{where}.system", entry["system"], SYSTEMS) if "system" in entry else None,
        parse_region(f"{where}.region", entry["region"]) if "region" in entry else None,
        parse_coordinates(f"{where}.at", entry["at"]) if "at" in entry else None,
    )
