"""Matches the labels that the user has moved with the texts of a new sizing, by the points that they are tied to."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from ...base.geometry import Point, between
from ...model.moved_labels import Pin, Tie

_NEAR_M = 0.002


def pipe_tie(system: str, path: Sequence[Point]) -> Tie:
    """The tie of a label whose run starts with this path: the middle of the path's first segment."""
    return Tie(system, between(path[0], path[1], 0.5))


class Pins:
    """The pins of one drawing or sheet that no text has claimed yet. It is false once none is left."""

    def __init__(self, pins: Iterable[Pin] = ()) -> None:
        self._pins = sorted(pins)

    def __bool__(self) -> bool:
        return bool(self._pins)

    def claim_at(self, tie: Tie) -> Pin | None:
        """Takes out the pin that has this tie, if there is one."""
        for pin in self._pins:
            if pin.tie.kind == tie.kind and _is_at(pin, tie.anchor):
                self._pins.remove(pin)
                return pin
        return None

    def claim_on(self, system: str, paths: Sequence[Sequence[Point]]) -> Pin | None:
        """Takes out a pin that is tied anywhere on a run's paths, as a new tee may have cut the run that it was on."""
        for pin in self._pins:
            if pin.tie.kind == system and any(_is_on(pin, *ends) for path in paths for ends in pairwise(path)):
                self._pins.remove(pin)
                return pin
        return None


def _is_at(pin: Pin, point: Point) -> bool:
    return math.dist(pin.tie.anchor, point) < _NEAR_M


def _is_on(pin: Pin, start: Point, end: Point) -> bool:
    share = min(math.dist(start, pin.tie.anchor) / (math.dist(start, end) or 1), 1)
    return _is_at(pin, between(start, end, share))
