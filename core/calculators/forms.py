"""What each quick calculator asks for. The command line and the FreeCAD panel are both made from this."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..base.errors import InputError
from ..catalogue.systems import System


class Field(NamedTuple):
    """One thing that a calculator asks for, which the user types as text."""

    name: str
    example: str
    is_required: bool = False
    is_repeated: bool = False  # it may be given several times


# What the user typed, by field: a text, or a list of texts for a repeated field.
Given = Mapping[str, Any]

_MATERIAL = Field("material", "copper")
_FRICTION = Field("friction", "colebrook")
_SYSTEM = Field("system", System.COLD.value)
FORMS = {
    "diameter": (
        Field("fixtures", "3 basins, 2 WC", is_required=True),
        Field("method", "dtu-60.11"),
        Field("building", "dwelling"),
        _MATERIAL,
        _SYSTEM,
        Field("zone", "dwelling"),
        Field("velocity", "1.5 m/s"),
        Field("length", "5 m"),
        Field("pressure", "3 bar"),
    ),
    "friction": (
        Field("flow", "0.4 L/s", is_required=True),
        Field("size", "22x1", is_required=True),
        Field("length", "10 m"),
        Field("fittings", "2 elbows, tee"),
        _MATERIAL,
        _SYSTEM,
        _FRICTION,
    ),
    "meter": (Field("flow", "1.4 L/s", is_required=True), Field("calibre", "7 m3/h")),
    "pressure": (
        Field("pressure", "3 bar", is_required=True),
        Field("pipe", "10 m; 0.4 L/s; 22x1; 2 elbows", is_required=True, is_repeated=True),
        Field("rise", "6 m"),
        Field("loss", "20 kPa", is_repeated=True),
        Field("percent", "15"),
        Field("required", "1 bar"),
        _MATERIAL,
        _SYSTEM,
        _FRICTION,
    ),
}


def field_missing(calculator: str, name: str) -> InputError:
    """The refusal of a calculator that needs this field, with an example of what to type."""
    examples = {field.name: field.example for field in FORMS[calculator]}
    return InputError("field-missing", name=name, example=examples[name])
