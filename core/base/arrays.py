"""Array types, and the few array routines that several modules share."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from itertools import count
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]
Key = TypeVar("Key", bound=Hashable)


def norms(vectors: Floats) -> Floats:
    """The length of each row."""
    return np.asarray(np.sqrt(dots(vectors, vectors)))


def dots(first: Floats, second: Floats) -> Floats:
    """The dot product of each pair of rows."""
    return np.asarray(np.einsum("ij,ij->i", first, second))


def unit(vectors: Floats) -> Floats:
    """Each row scaled to length 1; a null row stays null."""
    return np.asarray(vectors / np.maximum(norms(vectors), 1e-12)[:, None])


def totals(index: Ints, values: Floats, size: int) -> Floats:
    """The sum of `values` for each index from 0 to `size`."""
    return np.bincount(index, values, size).astype(np.float64, copy=False)


class Ranges:
    """Non-empty ranges over so many values, whose maxima come from a sparse table."""

    def __init__(self, start: Ints, stop: Ints, count: int) -> None:
        level = (np.frexp(stop - start)[1] - 1).astype(np.intp)
        self._levels = int(level.max(initial=0)) + 1
        self._left, self._right = level * count + start, level * count + stop - (1 << level)

    def maxima(self, values: Floats) -> Floats:
        table = np.empty((self._levels, len(values)))
        table[0] = row = values
        for level in range(1, self._levels):
            half = 1 << (level - 1)
            row = np.maximum(row[:-half], row[half:], out=table[level, : len(row) - half])
        return np.asarray(np.maximum(table.take(self._left), table.take(self._right)))


def whole_numbers(values: Iterable[int]) -> Ints:
    return np.fromiter(values, np.intp)


def grouped(keys: Iterable[Key]) -> tuple[list[Key], Ints]:
    """The distinct keys, and the place of each key among them."""
    places: dict[Key, int] = defaultdict(count().__next__)
    index = whole_numbers(map(places.__getitem__, keys))
    return list(places), index
