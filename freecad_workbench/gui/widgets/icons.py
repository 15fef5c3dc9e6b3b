"""Where the icons are."""

from pathlib import Path

_FOLDER = Path(__file__).resolve().parents[3] / "icons"


def icon(name: str) -> str:
    return str(_FOLDER / f"{name}.svg")
