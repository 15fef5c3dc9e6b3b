"""What the words around a size say of its pipe: its system, its material and its slope. Texts are in capitals."""

import re
from collections.abc import Mapping

from ..base.errors import InputError
from ..base.names import words
from ..catalogue.drain_materials import drain_materials
from ..catalogue.materials import Material
from ..catalogue.systems import System
from ..catalogue.words.drain_names import drain_systems_in, usual_drain_material
from ..catalogue.words.usual_names import unknown_words, usual_systems, usual_words
from ..config.drainage import parse_slope

_SLOPE = re.compile(
    r"""(?:\b[PIS]\ ?=\ ?|@\ ?)?(?<![0-9.,/])
    (?:
        (?P<inches>1/(?:16|8|4|2)|1)\ ?(?:"|IN\b|PO\b)?\ ?(?:/|PER\b|PAR\b|:)\ ?
          (?:FT\b|FOOT\b|PI\b|PIED\b|'|12"|1'(?:-0")?)                          # 1/4"/FT
        | (?P<plain>[0-9]{1,2}(?:[.,][0-9]{1,4})?\ ?(?:%|‰|(?:CM|MM|M)/M\b))   # 2 % or 2 CM/M
        | 1\ ?(?::|/|IN\b)\ ?(?P<run>[1-9][0-9]{1,2})(?![0-9"/])               # 1:50
    )""",
    re.VERBOSE,
)
_IN_PLACE_OF_SLOPE = " SLOPE "
_VELOCITY = re.compile(r"\bV ?=")  # and not a vent
_DRAIN_FILLERS = ("DU", "DFU", "FE", "IL", "INV", "MIN", "MINI", "FT", "SCH")


class LabelWords:
    """The words of the labels of a water supply. Those of drains are another trade's."""

    def __init__(self, materials: Mapping[str, Material]) -> None:
        self._materials = materials

    def without_slopes(self, text: str) -> tuple[str, float | None]:
        """Return a text in which no slope can be taken for a size, and its slope if it has just one."""
        return text, None

    def systems(self, text: str) -> tuple[System, ...]:
        """Return the systems that a text names."""
        return usual_systems(text)

    def is_of_other_trade(self, text: str) -> bool:
        """Tell whether a text names a trade that is not read, and no water pipe."""
        return not usual_systems(text) and bool(usual_words("other_trades", text))

    def unknown(self, text: str, group: str) -> list[str]:
        """Return the words of a text that name no system, and are not in this other group of the vocabulary."""
        return unknown_words(text, "systems", group)

    def material(self, text: str) -> str | None:
        """Return the material that a text names: by a copper tube's type, by a usual word, or by a material's code."""
        if tube_type := re.search(r"\bTYPE ([KLM])\b", text):
            return f"copper-{tube_type[1].lower()}"
        if usual := usual_words("materials", text):
            return usual[0]
        text_words = words(text)
        for name, material in self._materials.items():
            code = words(material.code)
            if code and code[0] in text_words:
                return name
        return None


class WordsWithDrains(LabelWords):
    """The words of the labels of a water supply and of drains. A text that names both is the water's."""

    def without_slopes(self, text: str) -> tuple[str, float | None]:
        slopes = {_slope_of(found) for found in _SLOPE.finditer(text)}
        plain = _VELOCITY.sub(" ", _SLOPE.sub(_IN_PLACE_OF_SLOPE, text))
        return plain, slopes.pop() if len(slopes) == 1 else None

    def systems(self, text: str) -> tuple[System, ...]:
        return usual_systems(text) or drain_systems_in(text)

    def is_of_other_trade(self, text: str) -> bool:
        if not super().is_of_other_trade(text):
            return False
        return "others" in usual_words("other_trades", text) or not drain_systems_in(text)

    def unknown(self, text: str, group: str) -> list[str]:
        unknown = unknown_words(text, "systems", group, "drain_systems", "drain_labels", "drain_materials")
        return [word for word in unknown if word not in _DRAIN_FILLERS]

    def material(self, text: str) -> str | None:
        of_drains = usual_drain_material(text)
        return super().material(text) or (drain_materials()[of_drains].like if of_drains else None)


def _slope_of(found: re.Match[str]) -> float | None:
    if found["inches"]:
        written = f"{found['inches']} in/ft"
    elif found["run"]:
        written = f"1:{found['run']}"
    else:
        written = found["plain"]
    try:
        return parse_slope("slope", written)
    except InputError:
        return None
