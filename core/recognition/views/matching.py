"""Lay one plan over another: moved, turned, mirrored or enlarged."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints, distinct
from .picture import Picture
from .strokes import Complexes, as_complex, grid_cells

_SHORTEST_M = 0.4
_MOST_LINES = 500  # the longest of a plan
_KEY_LINES = 32
_MOST_OF_ONE_LENGTH = 4  # tiles and joists would else be all the key lines
_SAMPLES = 120
_ON_LINE_M = 0.03
_SCALES = (0.09, 11.0)
_PLACEMENTS_TRIED = 4
_FEWEST_VOTES = 3
_MOST_CORNERS = 160
_CORNER_PRECISION_M = 0.02
_SHIFTS_TRIED = 5
_SHIFTS_TRIED_EACH_WAY = 3


class PlanPlacement(NamedTuple):
    """How the points of one plan are brought onto another."""

    factor: complex  # it turns and scales
    shift: complex
    is_mirrored: bool

    def applied(self, points: Complexes) -> Complexes:
        """Return where these points come to lie."""
        return np.asarray(self.factor * (points.conj() if self.is_mirrored else points) + self.shift)

    @property
    def inverse(self) -> "PlanPlacement":
        """The way back."""
        factor, shift = 1 / self.factor, -self.shift / self.factor
        if self.is_mirrored:
            return PlanPlacement(factor.conjugate(), shift.conjugate(), True)
        return PlanPlacement(factor, shift, False)


class PlanOverlay(NamedTuple):
    """Two plans, laid one over the other."""

    placement: PlanPlacement  # of the first on the second
    first_share: float  # how much of the first one's walls lies on lines of the second
    second_share: float


class Tracing:
    """The long straight lines of a plan, by which it is compared with others."""

    def __init__(self, picture: Picture) -> None:
        self.picture = picture
        strokes, members = picture.strokes, picture.members
        lines = self._longest(members[~strokes.is_note[members] & ~strokes.is_pipe[members]])
        self.walls = self._longest(picture.walls) if picture.has_walls else lines
        self._lines = distinct(np.append(lines, self.walls))

    def _longest(self, members: Ints) -> Ints:
        strokes = self.picture.strokes
        members = members[~strokes.is_curved[members] & (strokes.length[members] >= _SHORTEST_M)]
        return members[np.argsort(-strokes.length[members], kind="stable")[:_MOST_LINES]]

    def ends_of(self, members: Ints) -> tuple[Complexes, Complexes]:
        """Return the starts and the ends of some of its strokes."""
        return as_complex(self.picture.strokes.start[members]), as_complex(self.picture.strokes.end[members])

    @cached_property
    def lengths_cm(self) -> frozenset[int]:
        """The lengths of its walls, of which a copy at the same scale has many."""
        return frozenset(np.rint(100 * self.picture.strokes.length[self.walls[: 2 * _KEY_LINES]]).tolist())

    @cached_property
    def key_lines(self) -> tuple[Complexes, Complexes]:
        """The starts and ends of its longest walls."""
        length_mm = np.rint(-1000 * self.picture.strokes.length[self.walls])
        of_that_length = np.arange(len(length_mm)) - np.searchsorted(length_mm, length_mm)
        return self.ends_of(self.walls[of_that_length < _MOST_OF_ONE_LENGTH][:_KEY_LINES])

    @cached_property
    def samples(self) -> Complexes:
        """Points that are spread evenly along its walls."""
        start, end = self.ends_of(self.walls)
        length = np.abs(end - start)
        reached = np.cumsum(length)
        along = (np.arange(_SAMPLES) + 0.5) * reached[-1] / _SAMPLES
        line = np.searchsorted(reached, along)
        return np.asarray(end[line] + (start - end)[line] * (reached[line] - along) / length[line])

    @cached_property
    def corners(self) -> Complexes:
        """The ends of its longest walls, each once."""
        ends = np.column_stack(self.ends_of(self.walls)).ravel()
        _, firsts = np.unique(np.round(ends, 2), return_index=True)
        return np.asarray(ends[np.sort(firsts)[:_MOST_CORNERS]])

    def share_on_lines(self, points: Complexes) -> float:
        """Return the share of these points that lie on its lines."""
        start, end = self.ends_of(self._lines)
        length = np.abs(end - start)
        local = (points[:, None] - start) * ((end - start).conj() / length)
        is_on = (np.abs(local.imag) <= _ON_LINE_M) & (np.abs(local.real - length / 2) <= length / 2 + _ON_LINE_M)
        return float(is_on.any(axis=1).mean())


def overlays(first: Tracing, second: Tracing) -> list[PlanOverlay]:
    """Return the likely ways to lay one plan over another, the best first."""
    found = []
    for placement in _likely_placements(first, second):
        first_share = second.share_on_lines(placement.applied(first.samples))
        found.append(
            PlanOverlay(placement, first_share, first.share_on_lines(placement.inverse.applied(second.samples)))
        )
    return sorted(found, key=lambda overlay: -(overlay.first_share + overlay.second_share))


def _likely_placements(first: Tracing, second: Tracing) -> list[PlanPlacement]:
    """Each key line of one plan, laid on each of the other, votes for a placement."""
    start, end = first.key_lines
    other_start, other_end = second.key_lines
    targets, target_ends = np.r_[other_start, other_end], np.r_[other_end, other_start]
    centre = start.mean()
    voted = []
    for is_mirrored in (False, True):
        offset, along = start - centre, end - start
        if is_mirrored:
            offset, along = offset.conj(), along.conj()
        factor = ((target_ends - targets) / along[:, None]).ravel()
        lands = np.tile(targets, len(start)) - factor * np.repeat(offset, len(targets))  # where the centre goes
        is_likely = (np.abs(factor) >= _SCALES[0]) & (np.abs(factor) <= _SCALES[1])
        factor, lands = factor[is_likely], lands[is_likely]
        # One number stands for all four figures, so that equal placements are found by one sort.
        ballot = grid_cells(factor, 0.01) * 1_000_003 + grid_cells(lands - other_start[0], 0.05)
        _, voter, votes = np.unique(ballot, return_index=True, return_counts=True)
        for best in np.argsort(-votes, kind="stable")[:_PLACEMENTS_TRIED].tolist():
            turn = complex(factor[voter[best]])
            shift = complex(lands[voter[best]] - turn * (centre.conjugate() if is_mirrored else centre))
            voted.append((int(votes[best]), PlanPlacement(turn, shift, is_mirrored)))
    voted.sort(key=lambda pair: -pair[0])
    least = max(_FEWEST_VOTES, voted[0][0] / 2) if voted else 0
    return [placement for votes, placement in voted[:_PLACEMENTS_TRIED] if votes >= least]


def shift_between(first: Tracing, second: Tracing) -> tuple[complex, float]:
    """Return the shift that lays the most walls of one storey on those of another, and the share that it lays."""
    shifts = (second.corners[:, None] - first.corners).ravel()
    candidates = _commonest(shifts, np.ones(len(shifts)), _SHIFTS_TRIED)
    # Storeys may share few corners, though their outer walls stand in line.
    across, up = (_shifts_of_parallel_walls(first, second, direction) for direction in (1j, 1))
    candidates += [one + other for one in across for other in up]
    shares = [second.share_on_lines(first.samples + shift) for shift in candidates]
    return candidates[shares.index(max(shares))], max(shares)


def _shifts_of_parallel_walls(first: Tracing, second: Tracing, direction: complex) -> list[complex]:
    """Return the shifts, square to a direction, that bring the most walls of that direction into line."""
    offsets, lengths = [], []
    for tracing in (first, second):
        start, end = (ends[:_MOST_CORNERS] / direction for ends in tracing.ends_of(tracing.walls))
        is_parallel = np.abs((end - start).imag) <= _ON_LINE_M
        offsets.append(start.imag[is_parallel])
        lengths.append(np.abs(end - start)[is_parallel])
    shifts = np.asarray(1j * direction * (offsets[1][:, None] - offsets[0]).ravel())
    return _commonest(shifts, np.minimum(lengths[1][:, None], lengths[0]).ravel(), _SHIFTS_TRIED_EACH_WAY)


def _commonest(shifts: Complexes, weights: Floats, count: int) -> list[complex]:
    _, voter, ballot = np.unique(grid_cells(shifts, _CORNER_PRECISION_M), return_index=True, return_inverse=True)
    return [complex(shift) for shift in shifts[voter[np.argsort(-np.bincount(ballot, weights), kind="stable")[:count]]]]


def share_near(points: Complexes, others: Complexes, reach_m: float) -> float:
    """Return the share of some points that have one of the others within reach."""
    points = points[:: len(points) // _SAMPLES + 1]
    distances: Floats = np.abs(points[:, None] - others[:: len(others) // (10 * _MOST_LINES) + 1])
    return float((distances <= reach_m).any(axis=1).mean())
