"""The way in to the four quick calculators. Each has its form in `forms.py`, and a module named after it."""

from collections.abc import Callable
from dataclasses import replace

from ..config.settings import Settings
from .answer import CalculatorAnswer
from .diameter import calculate_diameter
from .forms import FORMS, Given, field_missing
from .friction import calculate_friction
from .meter import calculate_meter
from .pressure import calculate_pressure

_CALCULATORS: dict[str, Callable[[Given, Settings], CalculatorAnswer]] = {
    "diameter": calculate_diameter,
    "friction": calculate_friction,
    "meter": calculate_meter,
    "pressure": calculate_pressure,
}
_FIELDS_THAT_ARE_SETTINGS = ("method", "building", "material", "velocity", "friction")


def calculate(name: str, given: Given, settings: Settings) -> CalculatorAnswer:
    """Run the calculator of this name on what the user typed. Raises `InputError` for a missing or bad field.

    `settings` come from a project, and what is given beats them. A field that is empty counts as not given.
    """
    given = {key: value for key, value in given.items() if value}
    for field in FORMS[name]:
        if field.is_required and field.name not in given:
            raise field_missing(name, field.name)
    chosen = {key: given[key] for key in _FIELDS_THAT_ARE_SETTINGS if key in given}
    if "material" in chosen:
        chosen["hot_material"] = None
    return _CALCULATORS[name](given, replace(settings, **chosen, pressure=None))
