"""The sizes of a drawing's doors and walls in its own unit, which tell what that unit is."""

import math
from statistics import median
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints, grouped, norms, ranges_joined
from ...model.plan_drawing import LineForm, PlanDrawing, PlanSegments
from .linework.faces import faces_of, side_by_side
from .linework.series import find_series, places_in_series
from .linework.swings import Swings, find_swings, is_leaf
from .linework.wording import layer_meaning

_SQUARE = (math.radians(80), math.radians(100))
_MOST_ARCS = 1500  # the largest are tried, as the many small ones are the corners of furniture
_MOST_LINES_NEAR_LEAF = 400
_MOST_ENLARGEMENT = 5.5  # a detail at 1:20 beside a plan at 1:100; what is smaller still is no door
_ALIKE_DOORS = 1.3  # doors of 0.7 m and 0.9 m are of one kind

# Walls are looked for in proportion to the drawing's typical line, which in a plan is about as long as a room.
_THINNEST, _THICKEST, _SHORTEST = 1 / 150, 1 / 4, 1 / 6
_LEAST_SLENDERNESS = 5
_ALIKE_WALLS = 1.1
_LEAST_WALLS = 6
_LEAST_CROSS_WALLS = 2
_MOST_TRIES = 4


class TypicalSize(NamedTuple):
    """The size that most things of one kind have, in the drawing's unit."""

    size: float
    things: int  # how many have about that size


def door_radius(drawing: PlanDrawing) -> TypicalSize | None:
    """Give the radius of the quarter circles that have a leaf drawn from their centre, or None if there are none."""
    lines = drawing.lines
    is_stroke = (lines.form != LineForm.HATCH) & (lines.form != LineForm.SOLID)
    segments = PlanSegments._make(column[is_stroke[lines.segments.line]] for column in lines.segments)
    swings = find_swings(segments)
    swings = swings.chosen((swings.sweep > _SQUARE[0]) & (swings.sweep < _SQUARE[1]))
    swings = swings.chosen(np.argsort(-swings.radius, kind="stable")[:_MOST_ARCS])
    if not len(swings.radius):
        return None
    doors = _with_leaf(swings, segments.start[~segments.is_curved], segments.end[~segments.is_curved])
    if not len(doors):
        return None
    radius = swings.radius[doors]
    radius = radius[radius >= np.quantile(radius, 0.9) / _MOST_ENLARGEMENT]
    # Of a plan and its enlarged copy, the smaller wins.
    alike = _commonest(radius, np.ones(len(radius)), _ALIKE_DOORS)
    return TypicalSize(median(radius[alike].tolist()), len(alike))


def _with_leaf(swings: Swings, start: Floats, end: Floats) -> Ints:
    # Lines are looked up along a slant, on which those of one wall do not all fall at one place.
    slant = np.array([math.cos(1), math.sin(1)])
    place = (start + end) @ slant / 2
    order = np.argsort(place)
    found = []
    for tip in (swings.first, swings.last):
        middle = (swings.centre + tip) @ slant / 2
        first, last = (np.searchsorted(place[order], middle + side * swings.radius / 12) for side in (-1, 1))
        count = np.minimum(last - first, _MOST_LINES_NEAR_LEAF)
        arc, line = np.repeat(np.arange(len(tip)), count), order[ranges_joined((first + last - count) // 2, count)]
        found.append(arc[is_leaf(swings.centre[arc], tip[arc], start[line], end[line])])
    return np.unique(np.concatenate(found))


def wall_thickness(drawing: PlanDrawing) -> TypicalSize | None:
    """Give the distance at which most long lines run in pairs, in two directions at least, or None if few do."""
    segments = drawing.lines.segments
    layers, layer_of_look = grouped(look.layer for look in drawing.looks)
    is_other = np.array([layer_meaning(name) == "other" for name in layers], dtype=bool)
    layer = layer_of_look[drawing.lines.look][segments.line]
    length = norms(segments.end - segments.start)
    is_tried = ~segments.is_curved & ~is_other[layer] & ~drawing.is_dashed[segments.line] & (length > 0)
    if is_tried.sum() < 2 * _LEAST_WALLS:
        return None
    # Weighed by the root of their lengths, neither a few long lines nor a host of short ones settle it.
    lengths = np.sort(length[is_tried])
    weights = np.cumsum(np.sqrt(lengths))
    typical = float(lengths[np.searchsorted(weights, 0.75 * weights[-1])])
    is_tried &= length >= _SHORTEST * typical
    faces = faces_of(segments.start[is_tried], segments.end[is_tried], layer[is_tried], _THINNEST * typical / 10)
    pairs = side_by_side(faces, _THINNEST * typical, _THICKEST * typical, _SHORTEST * typical)
    is_in_series, _ = places_in_series(find_series(faces, pairs), len(faces.low))
    is_wall = (faces.group[pairs.first] == faces.group[pairs.second]) & (pairs.length >= _LEAST_SLENDERNESS * pairs.gap)
    pairs = pairs.chosen(is_wall & ~is_in_series[pairs.first] & ~is_in_series[pairs.second])
    # The rows of a table or the rafters of a roof may outweigh the walls, but they all run one way.
    for _ in range(_MOST_TRIES):
        if len(pairs.gap) < _LEAST_WALLS:
            break
        # A thicker pair weighs more, so that walls outweigh the thin pairs of lines in windows and doors.
        alike = _commonest(pairs.gap, np.minimum(pairs.length, 3 * typical) * np.sqrt(pairs.gap), _ALIKE_WALLS)
        cross_walls = len(alike) - np.bincount(faces.direction[pairs.first[alike]]).max()
        if len(alike) >= _LEAST_WALLS and cross_walls >= max(_LEAST_CROSS_WALLS, len(alike) / 8):
            return TypicalSize(median(pairs.gap[alike].tolist()), len(alike))
        pairs = pairs.chosen(np.delete(np.arange(len(pairs.gap)), alike))
    return None


def _commonest(sizes: Floats, weights: Floats, ratio: float) -> Ints:
    """Give the places of the sizes that lie within a ratio of one another and together weigh most."""
    order = np.argsort(sizes, kind="stable")
    ends = np.searchsorted(sizes[order], sizes[order] * ratio, side="right")
    before = np.concatenate([[0.0], np.cumsum(weights[order])])
    first = int(np.argmax(before[ends] - before[:-1]))
    return order[first : ends[first]]
