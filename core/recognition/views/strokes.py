"""The straight steps of a drawing's lines, with what each one tells of the picture that it is in."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Bools, Floats, Ints, norms, ranges_joined, totals
from ...base.geometry import Box
from ...base.names import own_name, words
from ...catalogue.kinds import role
from ...catalogue.words.phrase_lists import meanings
from ...catalogue.words.usual_names import names_furniture, names_sanitary, usual_kinds, usual_system
from ...model.plan_drawing import LOOSE, LineForm, PlanDrawing, PlanSegments
from .boxes import inside

Complexes = NDArray[np.complex128]
LONG_M = 2.5  # longer than any fixture or piece of furniture
CELLS_IN_COLUMN = 1 << 32
_GRID_OFFSET = 0.37  # round figures would else fall on the lines of a grid
_LEAF_REACH_M = 0.1
_FURTHEST_M = 1e8  # beyond any map grid
_WALL_THICKNESS_M = (0.045, 0.6)
_SHORTEST_WALL_M = 0.8
_LONGEST_WALL_M = 300.0
_PROBE_STEP_M = 0.5
_MOST_PROBES_A_STROKE = 40  # on average
_DIRECTIONS = 90  # in half a turn
_DOOR_WIDTH_M = (0.55, 1.3)
_DOOR_SWING = (np.radians(55), np.radians(105))


class LayerSense(NamedTuple):
    """What the name of a layer says of its lines."""

    is_wall: bool
    is_note: bool  # dimensions, axes, frames and boundaries
    is_pipe: bool
    is_sanitary: bool
    is_furnishing: bool  # furniture, or the symbols of the electrician
    is_upright: bool  # it belongs to an elevation


@dataclass(frozen=True, eq=False, repr=False)
class Strokes:
    """All the steps of a drawing, in metres. Each array has a row for each step."""

    start: Floats
    end: Floats
    length: Floats
    line: Ints
    is_curved: Bools
    is_round: Bools  # a step of a full circle
    is_dashed: Bools
    is_wide: Bools  # a step of a polyline that is as wide as a wall
    is_named_wall: Bools  # its layer says so
    is_note: Bools
    is_pipe: Bools
    is_fixture: Bools  # its layer or its block says so
    is_furnishing: Bools
    is_upright: Bools
    is_in_block: Bools

    @cached_property
    def boxes(self) -> Floats:
        """The left, bottom, right and top of each step."""
        return np.hstack([np.minimum(self.start, self.end), np.maximum(self.start, self.end)])

    @cached_property
    def middle(self) -> Floats:
        """The middle of each step."""
        return (self.start + self.end) / 2

    @cached_property
    def _paired_share(self) -> Floats:
        """For each step, how much of it runs beside another as the two faces of a wall do."""
        may_be_wall = ~(self.is_curved | self.is_note | self.is_pipe | self.is_dashed | self.is_furnishing)
        may_be_wall &= (self.length >= _SHORTEST_WALL_M) & (self.length <= _LONGEST_WALL_M)
        share = np.zeros(len(self.length))
        share[may_be_wall] = _paired_shares(self.start[may_be_wall], self.end[may_be_wall])
        share[self.is_named_wall | (self.is_wide & may_be_wall)] = 1
        return share

    @cached_property
    def is_wall(self) -> Bools:
        """Whether each step is named as a wall, or mostly looks like one."""
        return self._paired_share >= 0.5

    @cached_property
    def is_wall_throughout(self) -> Bools:
        """Whether each step is a wall from end to end, unlike an axis that runs along one and then goes on."""
        return self.is_wall & ((1 - self._paired_share) * self.length < _SHORTEST_WALL_M)

    @cached_property
    def is_door(self) -> Bools:
        """For each step, whether it is the first one of a door's swing: a quarter of a circle beside its leaf."""
        is_door = np.zeros(len(self.length), dtype=bool)
        curved = np.flatnonzero(self.is_curved & ~self.is_round)
        if not len(curved):
            return is_door
        is_first = np.r_[True, (np.diff(curved) > 1) | (np.diff(self.line[curved]) != 0)]
        firsts = np.flatnonzero(is_first)
        count = np.diff(np.r_[firsts, len(curved)])
        first, last = curved[firsts], curved[firsts + count - 1]
        along = as_complex(self.end - self.start)
        # The steps are chords, so the first and the last are one step's turn short of the whole arc.
        swing = np.abs(np.angle(along[last] * along[first].conj())) * count / np.maximum(count - 1, 1)
        radius = np.add.reduceat(self.length[curved], firsts) / np.maximum(swing, 1e-6)
        chord = norms(self.end[last] - self.start[first])
        is_arc = np.abs(chord - 2 * radius * np.sin(swing / 2)) < 0.05 * radius
        is_swing = is_arc & _is_between(swing, _DOOR_SWING) & _is_between(radius, _DOOR_WIDTH_M)
        first, last, swing = first[is_swing], last[is_swing], swing[is_swing]
        start, end = as_complex(self.start[first]), as_complex(self.end[last])
        turn = np.exp(1j * swing * np.sign(np.angle(along[last] * along[first].conj())))
        hinge = (turn * start - end) / np.where(turn == 1, 1, turn - 1)
        is_door[first] = self._has_leaf_at((hinge + start) / 2) | self._has_leaf_at((hinge + end) / 2)
        return is_door

    def _has_leaf_at(self, points: Complexes) -> Bools:
        """Tell whether the middle of a straight step of a door's width lies near each point."""
        least, most = _DOOR_WIDTH_M
        is_leaf = ~self.is_curved & _is_between(self.length, (least - _LEAF_REACH_M, most + _LEAF_REACH_M))
        leaves = grid_cells(as_complex(self.middle[is_leaf]), _LEAF_REACH_M)
        around = _LEAF_REACH_M * np.array([complex(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1)])
        return np.asarray(np.isin(grid_cells(points[:, None] + around, _LEAF_REACH_M), leaves).any(axis=1))


def as_complex(points: Floats) -> Complexes:
    """Return points as complex numbers, which one product turns and scales."""
    return np.asarray(points[:, 0] + 1j * points[:, 1])


def grid_cells(points: Complexes, size: float) -> Ints:
    """Return a number for the cell of a grid that each point is in."""
    column, row = np.floor(points.real / size + _GRID_OFFSET), np.floor(points.imag / size + _GRID_OFFSET)
    return np.asarray(column.astype(np.int64) * CELLS_IN_COLUMN + row.astype(np.int64))


def _is_between(values: Floats, bounds: tuple[float, float]) -> Bools:
    return (values >= bounds[0]) & (values <= bounds[1])


def strokes_of(drawing: PlanDrawing, region: Box | None) -> Strokes:
    """Return the steps of a drawing. Where a region is given, they are cut at its edge."""
    lines = drawing.lines
    steps = lines.segments
    steps = _chosen(steps, np.abs(np.hstack([steps.start, steps.end])).max(axis=1) < _FURTHEST_M)
    if region:
        steps = _cut_to(steps, region)
    line = steps.line
    senses = np.array([_layer_sense(look.layer) for look in drawing.looks], dtype=bool)
    is_wall, is_note, is_pipe, is_sanitary, is_furnishing, is_upright = senses[lines.look[line]].T
    in_fixture, in_furniture = _block_senses(drawing)[lines.block[line]].T
    is_fixture = in_fixture | (is_sanitary & ~is_pipe & ~in_furniture)
    is_furnishing = (is_furnishing | in_furniture) & ~is_fixture
    return Strokes(
        start=steps.start,
        end=steps.end,
        length=norms(steps.end - steps.start),
        line=line,
        is_curved=steps.is_curved,
        is_round=lines.form[line] == LineForm.CIRCLE,
        is_dashed=drawing.is_dashed[line],
        is_wide=_is_between(lines.width[line], _WALL_THICKNESS_M),
        is_named_wall=is_wall,
        is_note=is_note & ~in_fixture,
        is_pipe=is_pipe & ~in_fixture,
        is_fixture=is_fixture,
        is_furnishing=is_furnishing,
        is_upright=is_upright,
        is_in_block=lines.block[line] != LOOSE,
    )


def _chosen(steps: PlanSegments, which: Bools) -> PlanSegments:
    return PlanSegments(steps.start[which], steps.end[which], steps.line[which], steps.is_curved[which])


def _cut_to(steps: PlanSegments, region: Box) -> PlanSegments:
    """Return the steps that have an end in the region, each shortened to its edge."""
    steps = _chosen(steps, inside(steps.start, region) | inside(steps.end, region))

    def pulled_in(point: Floats, other: Floats) -> Floats:
        beyond = np.abs(point - np.clip(point, region[:2], region[2:]))
        share = (beyond / np.maximum(np.abs(point - other), 1e-12)).max(axis=1)
        return np.asarray(point + share[:, None] * (other - point))

    return steps._replace(start=pulled_in(steps.start, steps.end), end=pulled_in(steps.end, steps.start))


@lru_cache(maxsize=2048)
def _layer_sense(layer: str) -> LayerSense:
    said = meanings("view_layers", words(own_name(layer)))
    is_note = "notes" in said
    is_wall = "walls" in said and not is_note
    is_furnishing = ("electrical" in said or names_furniture(layer)) and not is_wall
    is_pipe = usual_system(layer) is not None
    return LayerSense(is_wall, is_note, is_pipe, names_sanitary(layer), is_furnishing, "upright" in said)


def _block_senses(drawing: PlanDrawing) -> Bools:
    """Tell of each block whether it is named as a fixture, and as furniture. A last row stands for `LOOSE`."""
    names = {block.name for block in drawing.blocks}
    is_fixture = {name: any(role(kind) in ("fixture", "heater") for kind in usual_kinds(name)) for name in names}
    senses: list[tuple[bool, bool]] = []
    for block in drawing.blocks:
        in_fixture = block.parent != LOOSE and senses[block.parent][0]
        senses.append((in_fixture or is_fixture[block.name], names_furniture(block.name)))
    return np.array([*senses, (False, False)], dtype=bool)


def _paired_shares(start: Floats, end: Floats) -> Floats:
    """Return the share of each straight step along which a parallel one runs, at a wall's thickness."""
    if not len(start):
        return np.zeros(0)
    direction = np.rint(np.angle(as_complex(end - start)) * _DIRECTIONS / np.pi).astype(np.intp) % _DIRECTIONS
    # Each step is turned to lie along X, and is probed at whole multiples of one spacing.
    turn = np.exp(-1j * np.pi * direction / _DIRECTIONS)
    first, last = as_complex(start) * turn, as_complex(end) * turn
    spacing = max(_PROBE_STEP_M, float(np.abs(last - first).mean()) / _MOST_PROBES_A_STROKE)
    lowest = np.ceil(np.minimum(first.real, last.real) / spacing).astype(np.intp)
    count = np.floor(np.maximum(first.real, last.real) / spacing).astype(np.intp) - lowest + 1
    stroke = np.repeat(np.arange(len(start)), count)
    station = ranges_joined(lowest, count)
    slope = (last - first).imag / (last - first).real
    across = first.imag[stroke] + slope[stroke] * (station * spacing - first.real[stroke])
    row = station * _DIRECTIONS + direction[stroke]
    order = np.lexsort((across, row))
    thinnest, thickest = _WALL_THICKNESS_M
    # Along this one scale, probes of one row keep their distances and those of different rows are far apart.
    gap = np.where(np.diff(row[order]) == 0, np.minimum(np.diff(across[order]), 2 * thickest), 2 * thickest)
    place = np.r_[0, np.cumsum(gap)][: len(order)]
    after = np.searchsorted(place, place + thickest) - np.searchsorted(place, place + thinnest)
    before = np.searchsorted(place, place - thinnest) - np.searchsorted(place, place - thickest)
    paired = totals(stroke[order], (after + before > 0).astype(float), len(start))
    return np.asarray(paired / np.maximum(count, 1))
