"""Numbers and places as any JSON of ours holds them."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from .geometry import Point
from .messages import Locale, Message

JsonObject = dict[str, Any]
Place = Callable[[Point], list[float]]  # gives a point as the drawing has it
DECIMALS = 6
_PER_UNIT = 10.0**DECIMALS


def rounded(value: float | None, factor: float = 1.0) -> float | None:
    """A value times a unit's factor, as the JSON holds it. None stays None."""
    if value is None:
        return None
    try:
        return round(value * factor * _PER_UNIT) / _PER_UNIT  # several times as quick as `round` to decimals
    except (OverflowError, ValueError):
        raise ValueError("JSON has no way to write a number that is not finite") from None


@lru_cache(maxsize=1 << 12)
def row_text(row: Message, lang: Locale) -> str:
    """The row of a table in words. Many pipes cite the same one."""
    return row.text(lang)
