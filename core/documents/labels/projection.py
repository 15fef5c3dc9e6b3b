"""Where the network's points fall on one drawing."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from ...base.geometry import Point
from ...config.storeys import Storey, storey_at
from .view import View


class Projection(NamedTuple):
    """Takes points of the network to the label view. Stacked storeys go back to the plans that they were drawn on."""

    view: View
    storeys: Sequence[Storey] = ()
    sheets: Collection[int] = (0,)  # the numbers of the storeys' drawings that this file holds

    def storey(self, path: Sequence[Point]) -> Storey | None:
        """The storey of a path's lowest point, so that a riser belongs to the one that it rises from.

        It is None where no storeys were stacked.
        """
        if not self.storeys:
            return None
        return storey_at(self.storeys, min(path, key=lambda point: point[2]))

    def shows(self, *path: Point) -> bool:
        """Whether a point or a path is on this drawing."""
        storey = self.storey(path)
        return storey is None or storey.sheet in self.sheets

    def path(self, path: Sequence[Point]) -> list[Point]:
        """A path as it is seen, all on the plan of its one storey."""
        storey = self.storey(path)
        if storey is None:
            return [self.view.project(point) for point in path]
        on_plan = [storey.on_plan(point) for point in path]
        if storey.is_repeated:  # the storeys of a typical plan keep their heights, which tell their labels apart
            return on_plan
        return [(x, y, 0.0) for x, y, _ in on_plan]

    def seen(self, point: Point, on: Sequence[Point]) -> Point:
        """Where a point of the path `on` is seen, even if that path rises into another storey."""
        return self.path([point, *on])[0] if self.storeys else self.view.project(point)

    def point(self, point: Point) -> Point:
        """Where a lone point is seen."""
        return self.path([point])[0]
