"""Where the icons are."""

from pathlib import Path

_FOLDER = Path(__file__).resolve().parents[3] / "icons"


def icon(name: str) -> str:
    """Return the path of the icon with this name."""
    return str(_FOLDER / f"{name}.svg")
