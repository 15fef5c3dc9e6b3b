"""Points and regions as a project file gives them, in drawing units."""

from collections.abc import Iterable
from typing import NamedTuple

from ..base.errors import InputError
from .quantities import parse_number

Coordinates = tuple[float, ...]  # two of them leave Z open


class Region(NamedTuple):
    low: Coordinates
    high: Coordinates

    def holds(self, point: Iterable[float]) -> bool:
        return all(low <= value <= high for low, value, high in zip(self.low, point, self.high, strict=False))

    def distance(self, point: Iterable[float]) -> float:
        return max(
            max(low - value, value - high, 0) for low, value, high in zip(self.low, point, self.high, strict=False)
        )


def parse_coordinates(name: str, value: object, counts: tuple[int, ...] = (2, 3)) -> Coordinates:
    parts = value.split(",") if isinstance(value, str) else value
    try:
        if isinstance(parts, list | tuple) and len(parts) in counts:
            return tuple(parse_number(name, part) for part in parts)
    except InputError:
        pass
    raise InputError("bad-point" if 2 in counts else "bad-region", name=name, value=str(value))


def parse_region(where: str, value: object, counts: tuple[int, ...] = (4, 6)) -> Region:
    corners = parse_coordinates(where, value, counts)
    spans = list(zip(corners[: len(corners) // 2], corners[len(corners) // 2 :], strict=True))
    return Region(tuple(min(span) for span in spans), tuple(max(span) for span in spans))
