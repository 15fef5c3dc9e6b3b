"""Storeys that are drawn flat, as the project file describes them and as they stand once stacked."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from ..base.errors import InputError
from ..base.geometry import Point
from ..base.units import LENGTH_M
from ..catalogue.kinds import kinds, role
from ..parsing.coordinates import Coordinates, Region, parse_coordinates, parse_region
from ..parsing.quantities import in_inches, parse_quantity
from ..parsing.toml_keys import Raw, keyed

STOREY_KEYS = ("name", "file", "region", "reference", "elevation", "pipe_height")


class FlatStorey(NamedTuple):
    name: str
    file: str | None  # None for the drawing that is being sized
    region: Region | None
    reference: Coordinates
    elevation_m: float
    pipe_height_m: float | None


class Storey(NamedTuple):
    name: str
    sheet: int  # which of the drawings it is on
    shift_m: tuple[float, float]  # from its plan to the stack
    elevation_m: float
    is_repeated: bool  # its plan also stands for another storey
    lowest_m: float  # all that is this high, and lower than the next storey, is on it

    def on_plan(self, point: Point) -> Point:
        return (point[0] - self.shift_m[0], point[1] - self.shift_m[1], point[2])


def storey_at(storeys: Sequence[Storey], point: Point) -> Storey:
    return next((storey for storey in reversed(storeys) if storey.lowest_m <= point[2] + 1e-6), storeys[0])


def parse_storeys(entries: Sequence[Raw]) -> list[FlatStorey]:
    """From the lowest up."""
    where, storeys = "drawing.storeys", []
    for number, entry in enumerate(entries, 1):
        keyed(where, entry, STOREY_KEYS)
        # Plans that share a sheet cannot share an origin.
        needed = ("elevation", *["reference"] * ("region" in entry and len(entries) > 1))
        if missing := [key for key in needed if key not in entry]:
            raise InputError("key-missing", key=missing[0], where=where)
        storeys.append(
            FlatStorey(
                str(entry.get("name", number)),
                str(entry["file"]) if "file" in entry else None,
                parse_region(f"{where}.region", entry["region"], (4,)) if "region" in entry else None,
                parse_coordinates(f"{where}.reference", entry.get("reference", (0, 0)))[:2],
                parse_height_m(f"{where}.elevation", entry["elevation"], 2000),
                parse_height_m(f"{where}.pipe_height", entry["pipe_height"]) if "pipe_height" in entry else None,
            )
        )
    for one, other in combinations(storeys, 2):
        if one.file == other.file and one.region != other.region and _overlap(one.region, other.region):
            raise InputError("storeys-share-plan", first=one.name, second=other.name)
    return sorted(storeys, key=lambda storey: storey.elevation_m)


def _overlap(one: Region | None, other: Region | None) -> bool:
    return not (one and other) or all(one.low[a] < other.high[a] and other.low[a] < one.high[a] for a in (0, 1))


def parse_heights(value: object) -> dict[str, float]:
    known = ("pipes", "origin", *(kind for kind in kinds() if role(kind) == "fixture"))
    return {
        key: parse_height_m(f"drawing.heights.{key}", h) for key, h in keyed("drawing.heights", value, known).items()
    }


def parse_height_m(name: str, value: object, most_m: int = 20) -> float:
    text = str(value).strip().replace("−", "-")
    metres = 0.0 if text == "0" else parse_quantity(name, in_inches(text.lstrip("+-")), LENGTH_M, zero=True)
    if metres > most_m:
        raise InputError("outside-bounds", name=name, value=text, low=f"-{most_m} m", high=f"{most_m} m")
    return -metres if text.startswith("-") else metres
