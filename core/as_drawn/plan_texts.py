"""What is written on a plan, in the coordinates of the view that it is read from."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..base.geometry import Point
from ..documents.labels.projection import Projection
from ..model.drawn_geometry import DrawnLeader, DrawnText
from ..topology.pipes.stacking import SHEET_GAP_M, StoreyStack


@dataclass
class PlanTexts:
    paper: Projection
    stack: StoreyStack | None
    texts: list[DrawnText]
    leaders: list[DrawnLeader]
    own_texts: list[DrawnText]  # the labels of an earlier sizing
    own_leaders: list[DrawnLeader]
    lines: list[Sequence[Point]]

    def seen(self, path: Sequence[Point]) -> list[Point]:
        """Of a pipe of the network."""
        storey, points = self.paper.storey(path), self.paper.path(path)
        return [(x, y, storey.sheet * SHEET_GAP_M) for x, y, _ in points] if storey else points

    def in_network(self, seen: Point) -> Point:
        return self.stack.moved(seen, self.stack.storey_of(seen), 0.0) if self.stack else self.paper.view.in_space(seen)
