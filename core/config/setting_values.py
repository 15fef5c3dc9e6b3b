"""Parse the value of one setting as the user typed it, and refuse one that is out of bounds."""

from collections.abc import Mapping

from ..base.errors import InputError, choose
from ..base.units import LENGTH_M
from ..catalogue.own_materials import parse_velocity
from ..catalogue.zones import ZONES
from ..parsing.quantities import parse_figure, parse_quantity, parse_temperature
from .choices import DESIGN_CHECKS, VELOCITY_KEYS

_HIGHEST_ALTITUDE_M = 5000
_TERMS_OF_PEAK_FORMULA = 3  # a, b and c


def parse_loss_percent(value: float) -> float:
    """Return the allowance for fittings. One between 0 and 1 is refused, as it is most likely a fraction."""
    return parse_figure("loss_percent", value, low=1, high=200) if value else value


def parse_peak_formula(value: object) -> list[float]:
    """Return the three terms of the user's own curve of peak flow."""
    if not isinstance(value, list | tuple) or len(value) != _TERMS_OF_PEAK_FORMULA:
        raise InputError("bad-formula", value=str(value))
    return [parse_figure("peak_formula", term, low=-100, high=100) for term in value]


def parse_checks_off(value: object) -> list[str]:
    """Return the codes of the checks to leave out, from a list or from a text with commas."""
    codes = value if isinstance(value, list | tuple) else str(value).split(",")
    return [choose("checks_off", code, DESIGN_CHECKS) for code in codes]


def parse_velocity_limits(value: object) -> dict[str, float]:
    """Return limits in m/s by zone or by system. A single value stands for every zone."""
    limits = value if isinstance(value, Mapping) else dict.fromkeys(ZONES, value)
    return {
        choose("velocity zone", key, VELOCITY_KEYS): parse_velocity("velocity", limit) for key, limit in limits.items()
    }


def parse_hot_temperature(value: object) -> float:
    """Return the temperature at which hot water leaves its heater, in °C."""
    return parse_temperature("hot_temperature", value, low=35, high=90)


def parse_temperature_drop(value: object) -> float:
    """Return how far hot water may cool around its circuit, in K."""
    return parse_temperature("temperature_drop", value, low=1, high=15, is_difference=True)


def parse_ambient(name: str, value: object) -> float:
    """Return the temperature of the air around a pipe, in °C."""
    return parse_temperature(name, value, low=-30, high=34)


def parse_altitude(value: object) -> float:
    """Return the building's height above the sea, in metres."""
    metres = parse_quantity("altitude", value, LENGTH_M, zero=True)
    if metres > _HIGHEST_ALTITUDE_M:
        raise InputError(
            "outside-bounds", name="altitude", value=str(value), low="0 m", high=f"{_HIGHEST_ALTITUDE_M} m"
        )
    return metres
