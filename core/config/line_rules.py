"""The project file's `[[drawing.lines]]`: pipes chosen by how they look, where layers do not tell."""

import re
from typing import NamedTuple

from ..base.errors import InputError, choose
from ..catalogue.appliance_overrides import IGNORE
from ..catalogue.systems import SYSTEMS
from ..parsing.coordinates import Region, parse_region
from ..parsing.toml_keys import Raw, keyed

COLOUR_NAMES = ("red", "yellow", "green", "cyan", "blue", "magenta", "white")  # AutoCAD's 1 to 7


class LineRule(NamedTuple):
    system: str  # or IGNORE
    layer: str | None
    colour: int | str | None  # AutoCAD's number, or `#RRGGBB`
    linetype: str | None
    region: Region | None


def parse_line_rule(entry: Raw) -> LineRule:
    where, conditions = "drawing.lines", ("layer", "colour", "linetype", "region")
    keyed(where, entry, ("system", *conditions))
    if "system" not in entry or len(entry) == 1:
        raise InputError("key-missing", key=list(conditions) if "system" in entry else "system", where=where)
    return LineRule(
        choose(f"{where}.system", entry["system"], (*SYSTEMS, IGNORE)),
        str(entry["layer"]) if "layer" in entry else None,
        _colour(str(entry["colour"]).strip().lower()) if "colour" in entry else None,
        str(entry["linetype"]) if "linetype" in entry else None,
        parse_region(f"{where}.region", entry["region"]) if "region" in entry else None,
    )


def _colour(text: str) -> int | str:
    if re.fullmatch(r"#[0-9a-f]{6}", text):
        return text.upper()
    if re.fullmatch(r"[0-9]{1,3}", text) and 1 <= int(text) <= 255:
        return int(text)
    if text not in (*COLOUR_NAMES, "black"):
        raise InputError("bad-colour", value=text, known=list(COLOUR_NAMES))
    return 7 if text == "black" else COLOUR_NAMES.index(text) + 1
