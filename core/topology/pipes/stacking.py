"""Which storey a point of a flat plan is on, and where it stands in the building.

A draughtsman draws each storey flat, side by side in one drawing or each in its own. The project file says how they
stack. Each plan is joined where it is drawn, `risers` links the plans, and only then does `lifting` stack them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...base.geometry import Point
from ...config.storeys import FlatStorey
from ...parsing.coordinates import Coordinates

SHEET_GAP_M = 1e4  # each further drawing is read this much higher, so that it touches no other


@dataclass(frozen=True)
class StoreyStack:
    """The flat storeys of a project. A storey's `number` is its place in `storeys`."""

    storeys: Sequence[FlatStorey]  # from the lowest up
    sheets: Sequence[int]  # for each storey, which of the drawings it is on
    metres_per_unit: float
    heights_m: Mapping[str, float]  # the stated heights above a floor: of `pipes`, the `origin` and kinds of fixture
    risers: Sequence[Coordinates]  # the stated risers, each on any storey's plan in the first drawing

    def storey_of(self, point: Point) -> int:
        """Return the number of the storey that a point is drawn on. One outside every region goes to the nearest."""
        sheet = _sheet_of(point)
        drawn = [value / self.metres_per_unit for value in point]

        def distance(number: int) -> tuple[bool, float]:
            region = self.storeys[number].region
            return self.sheets[number] != sheet, region.distance(drawn) if region else 0.0

        return min(range(len(self.storeys)), key=distance)

    def holds(self, number: int, points: Sequence[Point]) -> bool:
        """Tell whether all these points lie in a storey's region, whichever drawing they are in."""
        region = self.storeys[number].region
        return region is None or all(region.holds(value / self.metres_per_unit for value in point) for point in points)

    def is_on(self, number: int, points: Sequence[Point]) -> bool:
        """Tell whether these points are in a storey's own drawing, and all lie in its region."""
        return _sheet_of(points[0]) == self.sheets[number] and self.holds(number, points)

    def shift_m(self, number: int) -> tuple[float, float]:
        """Return the shift in X and Y that brings a storey's plan over that of the lowest."""
        x, y = self.storeys[0].reference
        own_x, own_y = self.storeys[number].reference
        return ((x - own_x) * self.metres_per_unit, (y - own_y) * self.metres_per_unit)

    def moved(self, point: Point, number: int, above_floor_m: float | None = None) -> Point:
        """Return where a point of a storey's plan stands in the building. By default it keeps its drawn height."""
        x, y, z = point
        shift_x, shift_y = self.shift_m(number)
        if above_floor_m is None:
            above_floor_m = z - self.sheets[number] * SHEET_GAP_M
        return (x + shift_x, y + shift_y, self.storeys[number].elevation_m + above_floor_m)

    def on_plans(self, point: Point, own: int, numbers: Sequence[int]) -> list[Point]:
        """Return the places on these storeys' plans that are right over or under a point of the storey `own`."""
        x, y, _ = self.moved(point, own)
        places = []
        for number in numbers:
            shift_x, shift_y = self.shift_m(number)
            places.append((x - shift_x, y - shift_y, self.sheets[number] * SHEET_GAP_M))
        return places


def _sheet_of(point: Point) -> int:
    return round(point[2] / SHEET_GAP_M)
