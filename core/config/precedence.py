"""An option beats the project file, which beats what the drawing stores."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from ..catalogue.project_catalogue import TABLES
from .settings import overridden_with

Raw = dict[str, Any]
_TABLES = ("drawing", "labels", "sheets", "bill")
# A project file describes the drawing anew: a lock or a heater taken out of it must not come back from storage.
_DESCRIPTION = ("region", "layers", "blocks", "tags", "place", "pipes", "lines", "storeys", "heights", "risers")


def merge_projects(stored: Raw, file: Raw | None, options: Raw) -> tuple[Raw, list[str]]:
    """One project from the three, and the stored keys that it still relies on."""
    stored, file = deepcopy(stored), deepcopy(file)
    if file is not None:
        for key in _DESCRIPTION:
            stored.get("drawing", {}).pop(key, None)
        stored.pop("bill", None)  # it may name materials of the old catalogue
        # A material that was chosen from the old catalogue goes with it.
        own = [key for key in ("material", "hot_material") if stored.get(key) in stored.get("materials", ())]
        stored = {key: value for key, value in stored.items() if key not in (*TABLES, *own)}
    given = _over(file or {}, options)
    merged = _over(stored, given)
    if "pressure" in options:
        drawing = merged.get("drawing", {})
        for entry in (
            *drawing.get("place", ()),
            *drawing.get("blocks", {}).values(),
            *drawing.get("tags", {}).values(),
        ):
            if isinstance(entry, dict) and str(entry.get("kind")).strip().lower() == "origin":
                entry.pop("pressure", None)
    return merged, [key for key in _keys(merged) if key not in _keys(given) and key != "format_version"]


def _over(weaker: Raw, stronger: Raw) -> Raw:
    merged = {key: value for key, value in weaker.items() if key not in overridden_with(stronger)} | stronger
    return merged | {key: weaker.get(key, {}) | stronger.get(key, {}) for key in _TABLES if key in merged}


def _keys(project: Mapping[str, Any]) -> list[str]:
    nested = [f"{table}.{key}" for table in _TABLES for key in project.get(table, ())]
    return [key for key in project if key not in _TABLES] + nested
