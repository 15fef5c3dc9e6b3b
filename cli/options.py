"""From a command's options to keys of the project file."""

from pathlib import Path
from typing import Any

from ..core.config.project import parse_project
from ..core.parsing.coordinates import parse_coordinates
from ..core.parsing.toml_keys import load_toml
from ..table_io.prices.price_list import load_project, read_prices

_SETTINGS = (
    "method",
    "material",
    "pressure",
    "building",
    "losses",
    "friction",
    "checks_off",
    "optimise",
    "objective",
    "unit_system",
    "lang",
)


def project_file(options: dict[str, Any]) -> dict[str, Any] | None:
    return load_project(Path(options["config"])) if options["config"] else None


def price_lists(options: dict[str, Any]) -> list[Path]:
    """A bill that was filled in may serve as one, and must not then be written over."""
    listed = options["config"] and load_toml(Path(options["config"])).get("prices")
    named = [Path(options["config"]).parent / listed] if isinstance(listed, str) and listed else []
    return named + ([Path(options["prices"])] if options.get("prices") else [])


def language(options: dict[str, Any], file: dict[str, Any] | None, otherwise: str) -> str:
    return otherwise if options["lang"] else str((file or {}).get("lang", otherwise)).strip().lower()


def as_project(options: dict[str, Any]) -> dict[str, Any]:
    project = {key: options[key] for key in _SETTINGS if options.get(key) is not None}
    project |= {"optimise": True} if "objective" in project and "optimise" not in project else {}
    drawing = {key: options[key] for key in ("units", "origin", "view") if options.get(key) is not None}
    if "origin" in drawing:
        drawing["origin"] = list(parse_coordinates("--origin", drawing["origin"]))
    project["drawing"] = drawing
    if sheets := {key: options[key] for key in ("paper", "scale") if options.get(key) is not None}:
        project["sheets"] = sheets
    if options.get("label") is not None:
        project["labels"] = {"template": options["label"]}
    if options.get("prices") is not None:
        project["prices"] = read_prices(Path(options["prices"]))
    # The material may be one of the project's own, so it is checked with them.
    parse_project({key: value for key, value in project.items() if key != "material"})
    return project
