"""The part of a level that a tile may show. A long building has many tiles, and each would else go through it all."""

from collections.abc import Iterable, Sequence
from typing import Generic, TypeVar

import numpy as np

from ...base.geometry import Box
from ...model.scenery import Scenery
from ..labels.obstacles import box_around
from .subjects import Subjects
from .views import Sight

_Item = TypeVar("_Item")
_SLACK_MM = 1.0


class _Boxed(Generic[_Item]):
    def __init__(self, items: Sequence[_Item], boxes: Iterable[Box]) -> None:
        self._items, self._boxes = items, np.array(list(boxes)).reshape(-1, 4)

    def meeting(self, box: Box) -> list[_Item]:
        meets = ((self._boxes[:, :2] <= box[2:]) & (self._boxes[:, 2:] >= box[:2])).all(axis=1)
        return [self._items[place] for place in np.flatnonzero(meets).tolist()]


class LevelCutter:
    def __init__(self, subjects: Subjects, scenery: Scenery) -> None:
        paths = ([point for piece in run.pieces for point in piece.path] for run in subjects.runs)
        self._runs = _Boxed(subjects.runs, map(box_around, paths))
        self._spots = _Boxed(subjects.spots, (spot.at[:2] * 2 for spot in subjects.spots))
        self._unsized = _Boxed(subjects.unsized, map(box_around, subjects.unsized))
        self._lines = _Boxed(scenery.lines, map(box_around, scenery.lines))
        self._texts = scenery.texts  # their lines may run past their boxes

    def in_sight(self, sight: Sight) -> tuple[Subjects, Scenery]:
        (left, bottom, right, top), (x, y) = sight.box, sight.centre_m
        across, up = ((side / 2 + _SLACK_MM) * sight.scale / 1000 for side in (right - left, top - bottom))
        box = (x - across, y - up, x + across, y + up)
        subjects = Subjects(self._runs.meeting(box), self._spots.meeting(box), self._unsized.meeting(box))
        return subjects, Scenery(self._lines.meeting(box), self._texts)
