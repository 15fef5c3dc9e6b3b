"""Which boxes overlap which: a bounding-volume tree, queried for many boxes at once.

SciPy's trees hold points, not long pipes, and importing them takes longer than reading a house.
"""

import numpy as np

from .arrays import Floats, Ints

_FAN = 4  # the boxes within each box of the level above
_BITS = 16  # of a box's rank along each axis
_AXES = 3
_BOTH_TRUE = 0x0101
_ASKED_AT_ONCE = 1024  # each takes a few kilobytes on its way down
_BYTE_BITS = 8
# Each byte with its bits moved apart, to leave room for those of the other two axes.
_SPREAD = np.sum([(np.arange(1 << _BYTE_BITS) >> bit & 1) << (_AXES * bit) for bit in range(_BYTE_BITS)], axis=0)


class BoxIndex:
    """An index of boxes along the axes, which are given as one array of low corners and one of high corners."""

    def __init__(self, low: Floats, high: Floats) -> None:
        self._order = _z_order((low + high) / 2)
        # Each row is a box's low corner and its negated high corner, so that one minimum gives the box round several.
        level = np.concatenate((low, -high), axis=1)[self._order]
        self._levels = []
        while True:
            missing = -len(level) % _FAN if len(level) else _FAN
            level = np.concatenate((level, np.full((missing, 2 * _AXES), np.inf)))  # boxes that overlap nothing
            self._levels.append(level.reshape(-1, _FAN, 2 * _AXES))
            if len(level) == _FAN:
                break
            level = self._levels[-1].min(axis=1)

    def overlaps(self, low: Floats, high: Floats) -> tuple[Ints, Ints]:
        """Return every overlapping pair, as a place among the given boxes and one among the index's."""
        limits = np.concatenate((high, -low), axis=1)
        pairs = [self._meeting(limits, first) for first in range(0, len(low) or 1, _ASKED_AT_ONCE)]
        return np.concatenate([asked for asked, _ in pairs]), np.concatenate([found for _, found in pairs])

    def _meeting(self, limits: Floats, first: int) -> tuple[Ints, Ints]:
        asked = np.arange(first, min(first + _ASKED_AT_ONCE, len(limits)))
        found = np.zeros(len(asked), dtype=np.intp)
        for level in reversed(self._levels):
            # Repeated, the limits are compared in one sweep, and not six numbers at a time.
            is_within = level.take(found, axis=0).ravel() <= limits.take(asked.repeat(_FAN), axis=0).ravel()
            # The six answers for a box are read as three numbers, which is far quicker than asking `all` of them.
            pairs = is_within.view(np.uint16)
            pair, child = np.divmod(np.flatnonzero((pairs[::3] & pairs[1::3] & pairs[2::3]) == _BOTH_TRUE), _FAN)
            asked, found = asked[pair], found[pair] * _FAN + child
        return asked, self._order[found]


def _z_order(points: Floats) -> Ints:
    """Order the points so that neighbours stay together. It goes by rank, so one far outlier does not spoil it."""
    code = np.zeros(len(points), dtype=np.int64)
    for axis in range(_AXES):
        values, rank = np.unique(points[:, axis], return_inverse=True)
        cell = (rank.astype(np.int64) << _BITS) // max(len(values), 1)
        high_byte, low_byte = np.divmod(cell, len(_SPREAD))
        code |= (_SPREAD[high_byte] << (_AXES * _BYTE_BITS) | _SPREAD[low_byte]) << axis
    return np.argsort(code, kind="stable")
