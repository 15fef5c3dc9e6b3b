"""The imperial values that stand beside the metric ones in any JSON of ours. A key's ending tells its unit."""

from functools import cache

from ..base.imperial import IMPERIAL, ImperialUnit
from ..base.json_values import JsonObject, rounded

# Each metric ending, with its unit and the ending of its imperial twin. The first that a key ends in is its own.
_ENDINGS = (
    ("_kpa_m", "kPa/m", "_psi_100_ft"),
    ("_kpa", "kPa", "_psi"),
    ("_l_s", "L/s", "_gpm"),
    ("_m3_h", "m³/h", "_gpm"),
    ("_m_s", "m/s", "_ft_s"),
    ("_mm", "mm", "_in"),
    ("_m", "m", "_ft"),
    ("_c", "°C", "_f"),
    ("_w", "W", "_btu_h"),
    ("_l", "L", "_gal"),
)
_LEFT_ALONE = ("settings", "position", "start", "end")


def with_imperial(entry: JsonObject) -> JsonObject:
    """Add its imperial twin beside each metric value of `entry`, at any depth, and return `entry` itself."""
    for key, value in list(entry.items()):
        if twin := _twin(key):
            twin_key, unit = twin
            entry[twin_key] = None if value is None else rounded(unit.of(value))
        elif key not in _LEFT_ALONE:
            _add_within(value)
    return entry


def _add_within(value: object) -> None:
    if isinstance(value, dict):
        with_imperial(value)
    elif isinstance(value, list):
        for item in value:
            _add_within(item)


@cache
def _twin(key: str) -> tuple[str, ImperialUnit] | None:
    for ending, metric_unit, imperial_ending in _ENDINGS:
        if key.endswith(ending):
            return key.removesuffix(ending) + imperial_ending, IMPERIAL[metric_unit]
    return None
