"""Where the network's points fall on one drawing."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from ...base.geometry import Point
from ...config.storeys import Storey, storey_at
from .view import View


class Projection(NamedTuple):
    """Stacked storeys go back to their own plans, of which this drawing may hold only some."""

    view: View
    storeys: Sequence[Storey] = ()
    sheets: Collection[int] = (0,)

    def storey(self, path: Sequence[Point]) -> Storey | None:
        """A riser belongs to the storey that it rises from."""
        return storey_at(self.storeys, min(path, key=lambda point: point[2])) if self.storeys else None

    def shows(self, *path: Point) -> bool:
        return (storey := self.storey(path)) is None or storey.sheet in self.sheets

    def path(self, path: Sequence[Point]) -> list[Point]:
        if (storey := self.storey(path)) is None:
            return [self.view.project(point) for point in path]
        # The storeys of a typical plan keep their heights, by which their labels are told apart.
        return [(*storey.on_plan(point)[:2], point[2] * storey.is_repeated) for point in path]

    def seen(self, point: Point, on: Sequence[Point]) -> Point:
        """A point of a path, which may rise into another storey."""
        return self.path([point, *on])[0] if self.storeys else self.view.project(point)

    def point(self, point: Point) -> Point:
        return self.path([point])[0]
