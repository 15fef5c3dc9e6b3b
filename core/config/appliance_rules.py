"""The project file's `[drawing.blocks]`, `[drawing.tags]` and `[[drawing.place]]`: which appliance is which."""

from collections.abc import Mapping

from ..base.errors import InputError
from ..catalogue.appliance_overrides import IGNORE, STATED_KEYS, ApplianceSpec, parse_stated
from ..catalogue.project_catalogue import Catalogue
from ..parsing.coordinates import Coordinates, parse_coordinates
from ..parsing.toml_keys import Raw, keyed
from .project_keys import checked_table


def parse_appliance_patterns(where: str, value: object, catalogue: Catalogue) -> dict[str, ApplianceSpec]:
    """Return the appliance that each pattern of names stands for. An entry is a kind, or a table that has one."""
    appliances = {}
    for pattern, entry in keyed(where, value).items():
        table = entry if isinstance(entry, Mapping) else {"kind": entry}
        appliances[pattern] = _appliance(f'{where}."{pattern}"', table, catalogue, IGNORE)
    return appliances


def parse_placed_appliance(entry: Raw, catalogue: Catalogue) -> tuple[ApplianceSpec, Coordinates]:
    """Return the appliance that an entry of `[[drawing.place]]` adds to the drawing, and its point."""
    where = "drawing.place"
    checked_table(where, entry, ("kind", "at", *STATED_KEYS))
    if "at" not in entry:
        raise InputError("key-missing", key="at", where=where)
    appliance = _appliance(where, _without(entry, "at"), catalogue)
    return appliance, parse_coordinates(f"{where}.at", entry["at"])


def _appliance(where: str, entry: Raw, catalogue: Catalogue, *more_kinds: str) -> ApplianceSpec:
    checked_table(where, entry, ("kind", *STATED_KEYS))
    if "kind" not in entry:
        raise InputError("key-missing", key="kind", where=where)
    listed = catalogue.appliance(where, entry["kind"], *more_kinds)
    overrides = parse_stated(where, listed.kind, _without(entry, "kind"))
    return ApplianceSpec(listed.kind, overrides.over(listed.stated))


def _without(entry: Raw, left_out: str) -> Raw:
    return {key: value for key, value in entry.items() if key != left_out}
