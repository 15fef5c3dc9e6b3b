"""Everything users read, in English and French. The sentences are in `data/messages/`.

They are written in metric units. A *locale* is a language, with `/imperial` after it where each value
that a unit follows is to be converted.
"""

import re
import tomllib
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any, NamedTuple

LANGUAGES = ("en", "fr")
UNIT_SYSTEMS = ("metric", "imperial")
_FOLDER = Path(__file__).parent.parent / "data" / "messages"


class Unit(NamedTuple):
    name: str
    per_metric: float
    spec: str
    zero: float = 0.0

    def of(self, metric: float) -> float:
        return metric * self.per_metric + self.zero


IMPERIAL = {
    "kPa/m": Unit("psi/100 ft", 30.48 / 6.894757293168, ".2f"),
    "kPa": Unit("psi", 1 / 6.894757293168, ".1f"),
    "L/s": Unit("gpm", 60 / 3.785411784, ".2f"),
    "m³/h": Unit("gpm", 1000 / 60 / 3.785411784, ".1f"),
    "m/s": Unit("ft/s", 1 / 0.3048, ".1f"),
    "m²": Unit("ft²", 1 / 0.3048**2, ".0f"),
    "mm": Unit("in", 1 / 25.4, ".3f"),
    "m": Unit("ft", 1 / 0.3048, ".1f"),
    "°C": Unit("°F", 1.8, ".1f", 32),
    "K": Unit("°F", 1.8, ".1f"),
    "W": Unit("Btu/h", 1 / 0.29307107, ".0f"),
    "kg": Unit("lb", 1 / 0.45359237, ".1f"),
    "L": Unit("gal", 1 / 3.785411784, ".2f"),
}
_UNIT = "|".join(IMPERIAL)
_MEASURE = re.compile(rf"\{{(\w+)(?::[^}}]*)?\}} ({_UNIT})(?![\w/’'])")
_HEADING = re.compile(rf"\(({_UNIT})\)$")


@cache
def catalogue() -> dict[str, dict[str, str]]:
    """Every sentence by `group.name`, then by language."""
    entries = {}
    for file in sorted(_FOLDER.glob("*.toml")):
        for group, named in tomllib.loads(file.read_text(encoding="utf-8")).items():
            entries.update({f"{group}.{name}": texts for name, texts in named.items()})
    return entries


def locale_of(lang: str | None, unit_system: str | None) -> str:
    return (lang or "en") + ("/imperial" if unit_system == "imperial" else "")


def language_of(locale: str) -> str:
    return locale.partition("/")[0]


@cache
def _template(key: str, locale: str) -> str:
    template = catalogue()[key][language_of(locale)]
    if locale in LANGUAGES:
        return template
    template = _HEADING.sub(lambda found: f"({IMPERIAL[found[1]].name})", template)
    return _MEASURE.sub(lambda found: f"{{{found[1]}:{found[2]}}} {IMPERIAL[found[2]].name}", template)


def unit_under(heading: str, locale: str) -> Unit | None:
    """What the figures in a column are to be converted to, by the unit that ends its heading."""
    found = _HEADING.search(catalogue()[heading]["en"])
    return IMPERIAL[found[1]] if found and locale not in LANGUAGES else None


class Message:
    """A sentence and its values, put into words only when the reader's locale is known."""

    __slots__ = ("key", "values")

    def __init__(self, key: str, /, **values: object) -> None:
        self.key = key
        self.values = values

    def text(self, lang: str = "en") -> str:
        return _Wording(lang).vformat(_template(self.key, lang), (), self.values)

    def __repr__(self) -> str:
        return f"Message({self.text()!r})"


class _Wording(Formatter):
    """Formats a tuple as a position, a list as an enumeration, and French decimals with a comma."""

    def __init__(self, lang: str) -> None:
        self.lang = lang

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Message):
            return value.text(self.lang)
        if isinstance(value, tuple):
            return position_text(value)
        if isinstance(value, list):
            return ", ".join(self.format_field(item, format_spec) for item in value)
        if unit := IMPERIAL.get(format_spec):
            return number_text(unit.of(value), unit.spec, self.lang)
        if isinstance(value, float):
            return number_text(value, format_spec or "g", self.lang)
        return format(value, format_spec)


def say(key: str, lang: str, /, **values: object) -> str:
    return Message(key, **values).text(lang)


def number_text(value: float, spec: str, lang: str) -> str:
    text = format(value, "+z" + spec[1:] if spec.startswith("+") else "z" + spec)
    return text.replace(".", ",") if language_of(lang) == "fr" else text


def position_text(position: Iterable[float]) -> str:
    """Coordinates as they are typed in a CAD program or after `--origin`, in any language."""
    return ",".join(format(value, "z.3f").rstrip("0").rstrip(".") for value in position)
