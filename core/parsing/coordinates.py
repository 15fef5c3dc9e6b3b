"""Points and regions as a project file gives them, in drawing units."""

from collections.abc import Iterable
from typing import NamedTuple

from ..base.errors import InputError
from .quantities import parse_number

Coordinates = tuple[float, ...]  # two of them leave Z open


class Region(NamedTuple):
    """A box along the axes, by its lowest and its highest corner. Corners with no Z take in every height."""

    low: Coordinates
    high: Coordinates

    def holds(self, point: Iterable[float]) -> bool:
        """Tell whether a point is in the box or on its edge."""
        return all(low <= value <= high for low, value, high in zip(self.low, point, self.high, strict=False))

    def distance(self, point: Iterable[float]) -> float:
        """Return how far a point is outside the box, along the axis on which it is furthest; 0 for one inside."""
        return max(
            max(low - value, value - high, 0) for low, value, high in zip(self.low, point, self.high, strict=False)
        )


def parse_coordinates(name: str, value: object) -> Coordinates:
    """Return X, Y and any Z, from a list of numbers or from a text such as `1200,350`."""
    numbers = _numbers(name, value, counts=(2, 3))
    if numbers is None:
        raise InputError("bad-point", name=name, value=str(value))
    return numbers


def parse_plan_point(name: str, value: object) -> Coordinates:
    """Return the X and Y of a point, and drop any Z."""
    x, y, *_ = parse_coordinates(name, value)
    return (x, y)


def parse_region(where: str, value: object, counts: tuple[int, ...] = (4, 6)) -> Region:
    """Return the box between two opposite corners. `counts` says how many numbers the two may have in all."""
    numbers = _numbers(where, value, counts)
    if numbers is None:
        raise InputError("bad-region", name=where, value=str(value))
    axes = len(numbers) // 2
    spans = list(zip(numbers[:axes], numbers[axes:], strict=True))
    return Region(low=tuple(min(span) for span in spans), high=tuple(max(span) for span in spans))


def _numbers(name: str, value: object, counts: tuple[int, ...]) -> Coordinates | None:
    parts = value.split(",") if isinstance(value, str) else value
    if not isinstance(parts, list | tuple) or len(parts) not in counts:
        return None
    try:
        return tuple(parse_number(name, part) for part in parts)
    except InputError:
        return None
