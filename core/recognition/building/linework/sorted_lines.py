"""A plan's lines, sorted by what they can be: the faces of walls, or only details such as doors and furniture."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely

from ....base.arrays import Bools, Floats, Ints, distinct, grouped, norms, unit
from ....base.geometry import Box
from ....base.names import matches
from ....model.plan_drawing import LOOSE, LineForm, PlanDrawing, PlanSegments
from .faces import leftward
from .strips import Shape
from .wording import layer_meaning

THINNEST_WALL_M = 0.045  # a plasterboard partition is 50 mm thick at least
_SHORTEST_FACE_M = 0.055
_SHORTEST_DETAIL_M = 0.3
_LARGEST_FURNITURE_M = 3.5  # a block that is smaller holds no walls, unless its name or its layer says so
_WIDEST_POLYLINE_M = 0.8
_BEYOND_BOX_M = 1.0
_LARGEST_SMALL_CURVE_M = 0.8


class Linework:
    """The lines of one plan, in metres, with what the names of their layers say."""

    def __init__(self, drawing: PlanDrawing, box: Box, wall_layers: Sequence[str]) -> None:
        self.drawing = drawing
        self.lines = drawing.lines
        self.segments = _cut_to(drawing.lines.segments, box)
        self.length = norms(self.segments.end - self.segments.start)
        # Where all is on one layer, colours often stand in for layers, so each colour of a layer is one here.
        keys, layer_of_look = grouped((look.layer, look.colour) for look in drawing.looks)
        self.layers = [layer for layer, _ in keys]
        self.layer_of_line: Ints = layer_of_look[self.lines.look]
        self.layer: Ints = self.layer_of_line[self.segments.line]
        is_used = np.bincount(self.layer_of_line, minlength=len(self.layers)) > 0
        is_given = [any(matches(pattern, name) for pattern in wall_layers) for name in self.layers]
        self.is_given: Bools = np.array(is_given, dtype=bool) & is_used
        self._meanings = [
            layer_meaning(name) if used else None for name, used in zip(self.layers, is_used, strict=True)
        ]

    def layers_named(self, meaning: str) -> Bools:
        """Tell for each layer whether its name has this meaning."""
        return np.array([each == meaning for each in self._meanings], dtype=bool)

    @cached_property
    def is_structure(self) -> Bools:
        """For each line, whether its layer and its block allow it to be a part of a wall, a window or a column."""
        if self.is_given.any():
            is_allowed = self.is_given | self.layers_named("opening") | self.layers_named("column")
            return np.asarray(is_allowed[self.layer_of_line])
        is_named = (self.layers_named("wall") | self.layers_named("column"))[self.layer_of_line]
        is_other = self.layers_named("other")[self.layer_of_line]
        return np.asarray(~is_other & ~self.drawing.is_dashed & (is_named | ~self._is_in_furniture()))

    def _is_in_furniture(self) -> Bools:
        block, count = self.lines.block, len(self.drawing.blocks)
        low, high = np.full((count + 1, 2), np.inf), np.full((count + 1, 2), -np.inf)
        np.minimum.at(low, block, self.lines.boxes[:, :2])
        np.maximum.at(high, block, self.lines.boxes[:, 2:])
        is_small = (high - low).max(axis=1) < _LARGEST_FURNITURE_M
        is_small[LOOSE] = False
        for number in distinct(block[is_small[block]]).tolist():
            is_small[number] = layer_meaning(self.drawing.blocks[number].name) not in ("wall", "column")
        return np.asarray(is_small[block])

    @cached_property
    def is_filled(self) -> Bools:
        """For each line, whether it is the outline of a hatch or a solid."""
        return np.asarray((self.lines.form == LineForm.HATCH) | (self.lines.form == LineForm.SOLID))

    @cached_property
    def is_wide(self) -> Bools:
        """For each segment, whether it is a part of a polyline as wide as a wall."""
        width = self.lines.width[self.segments.line]
        return np.asarray((width >= THINNEST_WALL_M) & (width <= _WIDEST_POLYLINE_M))

    def straight_faces(self) -> tuple[Floats, Floats, Ints]:
        """Give the start, end and layer of each straight segment that may be a face. A wide one gives its two edges."""
        is_face = self.is_structure[self.segments.line] & ~self.segments.is_curved & (self.length >= _SHORTEST_FACE_M)
        thin, wide = np.flatnonzero(is_face & ~self.is_wide), np.flatnonzero(is_face & self.is_wide)
        start, end = self.segments.start, self.segments.end
        aside = leftward(unit(end[wide] - start[wide])) * self.lines.width[self.segments.line[wide], None] / 2
        return (
            np.concatenate([start[thin], start[wide] - aside, start[wide] + aside]),
            np.concatenate([end[thin], end[wide] - aside, end[wide] + aside]),
            self.layer[np.concatenate([thin, wide, wide])],
        )

    @cached_property
    def _small_curves(self) -> Shape:
        lines = self.lines
        is_curve = np.logical_or.reduceat(lines.is_curved, lines.first_point)
        boxes = lines.boxes[is_curve & (norms(lines.boxes[:, 2:] - lines.boxes[:, :2]) < _LARGEST_SMALL_CURVE_M)]
        return shapely.STRtree(shapely.points((boxes[:, :2] + boxes[:, 2:]) / 2))

    def holds_curves(self, shapes: Shape) -> Bools:
        """Tell which shapes have a small curve in them, as fixtures and furniture have, and walls have not."""
        return np.isin(np.arange(len(shapes)), self._small_curves.query(shapes, predicate="contains")[0])

    @cached_property
    def _details(self) -> tuple[Ints, Shape]:
        places = np.flatnonzero((self.length >= _SHORTEST_DETAIL_M) & ~self.segments.is_curved)
        ends = np.stack([self.segments.start[places], self.segments.end[places]], axis=1)
        return places, shapely.STRtree(shapely.linestrings(ends))

    def segments_near(self, shapes: Shape) -> tuple[Ints, Ints]:
        """Pair each shape with the longer straight segments, of any layer, whose boxes meet its own."""
        places, tree = self._details
        shape, found = tree.query(shapes)
        return shape, places[found]


def _cut_to(segments: PlanSegments, box: Box) -> PlanSegments:
    """Keep what lies in a box or just beyond it, and so leave out most of a sheet's frame."""
    low, high = np.array(box[:2]) - _BEYOND_BOX_M, np.array(box[2:]) + _BEYOND_BOX_M
    start, step = segments.start, segments.end - segments.start
    divisor = np.where(np.abs(step) < 1e-12, 1e-12, step)
    at_low, at_high = (low - start) / divisor, (high - start) / divisor
    enters = np.maximum(np.minimum(at_low, at_high).max(axis=1), 0)[:, None]
    leaves = np.minimum(np.maximum(at_low, at_high).min(axis=1), 1)[:, None]
    cut = segments._replace(start=start + step * enters, end=start + step * leaves)
    is_inside = (enters < leaves)[:, 0]
    return PlanSegments._make(column[is_inside] for column in cut)
