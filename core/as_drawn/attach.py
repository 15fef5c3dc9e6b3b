"""Which pipe each size label speaks of: the one that its leader points at, or else the one that it lies along."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints, dots, norms
from ..base.box_index import BoxIndex
from ..base.geometry import Point, as_point
from ..model.drawn_geometry import DrawnLeader, DrawnText
from ..topology.graph.pipe_graph import point_array
from .size_labels import SizeLabel

# In text heights: from a leader's tip to its pipe, from its tail to its text, and from a text with none to its pipe.
_TIP, _TAIL, _BESIDE = 1.5, 3.0, 3.0
_OWN_COLUMN = 9.0  # our own labels stand in columns where storeys lie behind one another
_ACROSS = 1.0  # the handicap of a pipe that does not run along the text
_DEPTH_WEIGHT = 0.05  # height only tells apart pipes that lie behind one another
_OTHER_SHEET_M = 1000.0


class DrawnPipe(NamedTuple):
    """As the labels see it: X and Y on the paper, Z toward the reader."""

    path: Sequence[Point]
    system: str
    run: object
    id: str


class Attached(NamedTuple):
    note: DrawnText
    label: SizeLabel
    pipe: int | None
    system: str | None  # the one that was looked for
    rival: int | None = None  # a pipe that is almost as near


def attach_labels(
    labelled: Mapping[DrawnText, list[SizeLabel]],
    notes: Sequence[DrawnText],
    pointers: Sequence[DrawnLeader],
    lines: Sequence[Sequence[Point]],
    pipes: Sequence[DrawnPipe],
) -> list[Attached]:
    """`lines` are the drawing's other lines, of which some are leaders too."""
    near, tips, strokes = _Pipes(pipes), _tips(notes, pointers), _Strokes(lines)
    attached = []
    for note, labels in labelled.items():
        slanting, square = ([], []) if note in tips or note.element else strokes.leaving(note, near)
        own = near.own(note, tips.get(note, ()))
        for label in labels:
            if own is not None:
                attached.append(Attached(note, label, own, None))
            elif pointed := tips.get(note) or slanting:
                attached += _by_tips(note, label, pointed, near, alone=len(labels) == 1)
            else:
                beside = [Attached(note, label, *near.beside(note, system)) for system in label.systems or (None,)]
                found = beside[0].pipe is not None or not square
                attached += beside if found else _by_tips(note, label, square, near, alone=len(labels) == 1)
    return attached


def _by_tips(note: DrawnText, label: SizeLabel, tips: Sequence[Point], near: "_Pipes", alone: bool) -> list[Attached]:
    """Where one text has several sizes, its leaders are shared among them."""
    found = [near.at(tip, _TIP * note.height_m, label.systems) for tip in tips] if alone else []
    pipes = list(dict.fromkeys(pipe for _, pipe in found if pipe is not None))
    attached = [Attached(note, label, pipe, near.pipes[pipe].system) for pipe in pipes]
    for system in label.systems or ([] if pipes else [None]):
        if all(each.system != system for each in attached):
            offers = (near.at(tip, 2 * _TIP * note.height_m, [system] if system else []) for tip in tips)
            attached.append(Attached(note, label, min(offers, key=lambda offer: offer[0])[1], system))
    return attached


def _to_box(corners: Floats, points: Floats) -> Floats:
    """In plan, from each point to its text, or to one text."""
    offset, outside = points[..., :2] - corners[..., 0, :2], []
    for far in (1, 3):
        side = corners[..., far, :2] - corners[..., 0, :2]
        length = np.maximum(np.linalg.norm(side, axis=-1), 1e-12)
        along = (offset * side).sum(axis=-1) / length
        outside.append(np.maximum(np.maximum(-along, along - length), 0))
    return np.asarray(np.hypot(*outside))


def _tips(notes: Sequence[DrawnText], pointers: Sequence[DrawnLeader]) -> dict[DrawnText, list[Point]]:
    """A leader that does not name its text belongs to the nearest, whatever that says."""
    tips, by_source = defaultdict(list), {note.source: note for note in notes if note.source}
    corners, heights = np.array([note.corners for note in notes]), np.array([note.height_m for note in notes])
    for pointer in pointers if notes else ():
        apart = (
            _to_box(corners, np.array(pointer.tail)) / heights
            + (np.abs(corners[:, 0, 2] - pointer.tail[2]) > _OTHER_SHEET_M) * 99
        )
        note = by_source.get(pointer.text_source) or notes[int(apart.argmin())]
        if pointer.text_source in by_source or apart.min() <= _TAIL:
            tips[note].append(pointer.tip)
    return tips


class _Strokes:
    def __init__(self, lines: Sequence[Sequence[Point]]) -> None:
        straight = [line for line in lines if len(line) == 2]
        self._ends = point_array([point for line in straight for point in line])
        self._index = BoxIndex(self._ends, self._ends)

    def _from(self, low: Floats, high: Floats) -> list[int]:
        return [int(end) for end in self._index.overlaps(low[None], high[None])[1]]

    def leaving(self, note: DrawnText, near: "_Pipes") -> tuple[list[Point], list[Point]]:
        """The tips of plain lines, or pairs of them, from a text to a pipe: the slanting ones, and the square."""
        corners, height, ends = np.array(note.corners), note.height_m, self._ends
        first = [
            e
            for e in self._from(corners.min(axis=0) - height, corners.max(axis=0) + height)
            if _to_box(corners, ends[e]) <= height
        ]
        second = [e for end in first for e in self._from(ends[end ^ 1] - 1e-4, ends[end ^ 1] + 1e-4) if e != end ^ 1]
        slanting, square = list[Point](), list[Point]()
        for end in dict.fromkeys(first + second):
            tip, span = as_point(ends[end ^ 1]), np.abs(ends[end ^ 1] - ends[end])[:2]
            if (
                span.max() <= 30 * height
                and _to_box(corners, ends[end ^ 1]) > height
                and near.at(tip, height / 4, ())[1] is not None
            ):
                (slanting if span.min() > span.max() / 20 else square).append(tip)
        return slanting, square


class _Pipes:
    def __init__(self, pipes: Sequence[DrawnPipe]) -> None:
        self.pipes = pipes
        rows = [(*start, *end, index) for index, pipe in enumerate(pipes) for start, end in pairwise(pipe.path)]
        table = np.array(rows, dtype=np.float64).reshape(-1, 7)
        self._start, self._span, self._pipe = table[:, :3], table[:, 3:6] - table[:, :3], table[:, 6].astype(np.intp)
        self._system = np.array([pipe.system for pipe in pipes])[self._pipe]
        self._index = BoxIndex(np.minimum(table[:, :3], table[:, 3:6]), np.maximum(table[:, :3], table[:, 3:6]))

    def _around(self, points: Floats, reach: float, systems: Sequence[str]) -> tuple[Ints, Floats, Floats, Bools]:
        """Segments, each with its point nearest these, its handicap for height, and whether it is seen end on."""
        margin, middle = np.array([reach, reach, _OTHER_SHEET_M]), points.mean(axis=0)
        found = self._index.overlaps((points.min(axis=0) - margin)[None], (points.max(axis=0) + margin)[None])[1]
        found = np.sort(found[np.isin(self._system[found], systems)] if systems else found)
        start, span = self._start[found], self._span[found]
        square = dots(span[:, :2], span[:, :2])
        share = np.clip(dots(middle[:2] - start[:, :2], span[:, :2]) / np.maximum(square, 1e-18), 0, 1)
        low, high = (pick(start[:, 2], start[:, 2] + span[:, 2]) for pick in (np.minimum, np.maximum))
        depth = _DEPTH_WEIGHT * np.maximum(np.maximum(low - middle[2], middle[2] - high), 0)
        return found, start + span * share[:, None], depth, square < 1e-6

    def at(self, tip: Point, reach: float, systems: Sequence[str]) -> tuple[float, int | None]:
        """A leader to the very point of a riser means the riser."""
        found, nearest, depth, end_on = self._around(np.array([tip]), reach, systems)
        apart = norms(nearest[:, :2] - tip[:2])
        score = np.where(apart <= reach, apart + depth - end_on * reach / 5, np.inf)
        return (
            (float(score.min()), int(self._pipe[found[score.argmin()]])) if np.isfinite(score).any() else (np.inf, None)
        )

    def beside(self, note: DrawnText, system: str | None) -> tuple[int | None, str | None, int | None]:
        corners, height = np.array(note.corners), note.height_m
        found, nearest, depth, end_on = self._around(corners, _BESIDE * height, [system] if system else [])
        baseline, span = (corners[1] - corners[0])[:2], self._span[found, :2]
        is_along = np.abs(span @ baseline) > 0.95 * norms(span) * np.linalg.norm(baseline)
        apart = _to_box(corners, nearest) / height
        off_centre = norms(nearest[:, :2] - corners.mean(axis=0)[:2]) / height
        score = np.where(
            apart <= _BESIDE, apart + 0.2 * off_centre + _ACROSS * (~is_along | end_on) + depth / height, np.inf
        )
        ranked = [
            (float(score[n]), int(self._pipe[found[n]])) for n in np.argsort(score, kind="stable") if score[n] < np.inf
        ]
        if not ranked:
            return None, system, None
        (least, best), run = ranked[0], self.pipes[ranked[0][1]].run
        return (
            best,
            system,
            next((pipe for points, pipe in ranked if points < least + 0.15 and self.pipes[pipe].run != run), None),
        )

    def own(self, note: DrawnText, tips: Sequence[Point]) -> int | None:
        """A label of ours names its pipe. That is trusted while the pipe is still where the label is."""
        points = np.array(tips[:1] or note.corners)
        reach = note.height_m * (0.1 if tips else _OWN_COLUMN)
        found, nearest, _, _ = self._around(points, reach, ())
        close = [
            int(p)
            for p, apart in zip(self._pipe[found], norms(nearest[:, :2] - points.mean(axis=0)[:2]), strict=True)
            if apart <= reach
        ]
        named = self._by_id.get(note.element)
        return named if named is not None and any(self.pipes[p].run == self.pipes[named].run for p in close) else None

    @cached_property
    def _by_id(self) -> dict[str, int]:
        return {pipe.id: index for index, pipe in enumerate(self.pipes) if pipe.id}
