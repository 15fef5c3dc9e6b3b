"""For each metric unit in which a quantity is shown, the unit that a reader of imperial units sees instead."""

from typing import NamedTuple

from . import units


class ImperialUnit(NamedTuple):
    """An imperial unit, with its factor from one metric unit and the format of its numbers."""

    name: str
    per_metric: float
    spec: str
    zero: float = 0.0  # what the metric zero is in this unit

    def of(self, metric: float) -> float:
        """Convert a value from the metric unit to this one."""
        return metric * self.per_metric + self.zero


_KPA_PER_PSI = units.PA_PER_PSI / units.PA_PER_KPA
_MINUTES_PER_HOUR = units.SECONDS_PER_HOUR / units.SECONDS_PER_MINUTE

IMPERIAL = {
    "kPa/m": ImperialUnit("psi/100 ft", 100 * units.M_PER_FOOT / _KPA_PER_PSI, ".2f"),
    "kPa": ImperialUnit("psi", 1 / _KPA_PER_PSI, ".1f"),
    "L/s": ImperialUnit("gpm", units.SECONDS_PER_MINUTE / units.LITRES_PER_GALLON, ".2f"),
    "m³/h": ImperialUnit("gpm", units.LITRES_PER_M3 / _MINUTES_PER_HOUR / units.LITRES_PER_GALLON, ".1f"),
    "m/s": ImperialUnit("ft/s", 1 / units.M_PER_FOOT, ".1f"),
    "m²": ImperialUnit("ft²", 1 / units.M_PER_FOOT**2, ".0f"),
    "mm": ImperialUnit("in", 1 / units.MM_PER_INCH, ".3f"),
    "m": ImperialUnit("ft", 1 / units.M_PER_FOOT, ".1f"),
    "°C": ImperialUnit("°F", units.FAHRENHEIT_PER_KELVIN, ".1f", units.FREEZING_FAHRENHEIT),
    "K": ImperialUnit("°F", units.FAHRENHEIT_PER_KELVIN, ".1f"),
    "W": ImperialUnit("Btu/h", 1 / units.W_PER_BTU_H, ".0f"),
    "kg": ImperialUnit("lb", 1 / units.KG_PER_POUND, ".1f"),
    "L": ImperialUnit("gal", 1 / units.LITRES_PER_GALLON, ".2f"),
}
