"""What a new project starts with."""

from typing import Any

import FreeCAD

from ...core.config.method_names import DEFAULT_METHOD

# Named as the project's properties.
DEFAULTS: dict[str, Any] = {
    "Method": DEFAULT_METHOD,
    "Building": "dwelling",
    "Material": "method",
    "Losses": "method",
    "ColourBy": "system",
    "Live": True,
}


def _group() -> Any:
    return FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/PlomberCAD")


def load() -> dict[str, Any]:
    group = _group()
    return {name: (group.GetBool if isinstance(d, bool) else group.GetString)(name, d) for name, d in DEFAULTS.items()}


def save(values: dict[str, Any]) -> None:
    group = _group()
    for name, value in values.items():
        (group.SetBool if isinstance(value, bool) else group.SetString)(name, value)
