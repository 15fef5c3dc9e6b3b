"""Labels that the user has moved. Ids change with the network, so each is known by a point of what it names."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from ...base.geometry import Point, between
from ...model.moved_labels import Pin, Tie
from ...water.records.elements import PipeRecord

_NEAR_M = 0.002


def run_tie(run: Sequence[PipeRecord]) -> Tie:
    return Tie(run[0].system, between(run[0].path[0], run[0].path[1], 0.5))


class Pins:
    def __init__(self, pins: Iterable[Pin] = ()) -> None:
        self._pins = sorted(pins)

    def __bool__(self) -> bool:
        return bool(self._pins)

    def at(self, tie: Tie) -> Pin | None:
        """Each is given once."""
        return self._take(pin for pin in self._pins if pin.tie.kind == tie.kind and _is_at(pin, tie.anchor))

    def on(self, system: str, paths: Sequence[Sequence[Point]]) -> Pin | None:
        """Anywhere on them, as a new tee may have cut the run."""
        own = (pin for pin in self._pins if pin.tie.kind == system)
        return self._take(pin for pin in own if any(_is_on(pin, *ends) for path in paths for ends in pairwise(path)))

    def _take(self, suited: Iterable[Pin]) -> Pin | None:
        if (pin := next(iter(suited), None)) is not None:
            self._pins.remove(pin)
        return pin


def _is_at(pin: Pin, point: Point) -> bool:
    return math.dist(pin.tie.anchor, point) < _NEAR_M


def _is_on(pin: Pin, start: Point, end: Point) -> bool:
    share = min(math.dist(start, pin.tie.anchor) / (math.dist(start, end) or 1), 1)
    return _is_at(pin, between(start, end, share))
