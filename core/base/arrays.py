"""Array types, and the few array routines that several modules share."""

import struct
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import reduce
from itertools import count, groupby
from operator import iadd, itemgetter
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from .geometry import Point

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Slots = Ints | slice  # some places of an array, or all of them
Complexes = NDArray[np.complex128]
Bools = NDArray[np.bool_]
Key = TypeVar("Key", bound=Hashable)
OtherKey = TypeVar("OtherKey", bound=Hashable)
Number = TypeVar("Number", np.intp, np.float64, np.complex128)
_NULL_LENGTH = 1e-12
_BLOCK_LEVEL = 4
_BLOCK = 1 << _BLOCK_LEVEL
_MOST_WITHOUT_BLOCKS = 2000


def norms(vectors: Floats) -> Floats:
    """Return the length of each row."""
    return np.asarray(np.sqrt(dots(vectors, vectors)))


def dots(first: Floats, second: Floats) -> Floats:
    """Return the dot product of each pair of rows."""
    return np.asarray(np.einsum("ij,ij->i", first, second))


def unit(vectors: Floats) -> Floats:
    """Return each row scaled to length 1. A null row stays null."""
    return np.asarray(vectors / np.maximum(norms(vectors), _NULL_LENGTH)[:, None])


def totals(index: Ints, values: Floats, size: int) -> Floats:
    """Return, for each index from 0 up to `size`, the sum of the `values` that have that index."""
    return np.bincount(index, values, size).astype(np.float64, copy=False)


class Ranges:
    """Ranges from `start` up to `stop` over `count` values, made ready to give their maxima quickly. None is empty.

    The maxima come from a sparse table, whose row k holds the maximum of every stretch of 2**k values. A table of
    many values would outgrow the processor's cache, so it stops at stretches of one block. The middle of a longer range
    is then a range of blocks.
    """

    def __init__(self, start: Ints, stop: Ints, count: int) -> None:
        _, exponent = np.frexp(stop - start)
        level = (exponent - 1).astype(np.intp)  # 2**level is the longest power of two that fits in the range
        self._long = np.flatnonzero(level > _BLOCK_LEVEL) if count > _MOST_WITHOUT_BLOCKS else level[:0]
        self._of_blocks = None
        if len(self._long):
            level[self._long] = _BLOCK_LEVEL
            self._of_blocks = Ranges(-(-start[self._long] // _BLOCK), stop[self._long] // _BLOCK, count // _BLOCK)
        self._levels = int(level.max(initial=0)) + 1
        # The stretch at each end of the range, as places in the flattened table.
        self._left = level * count + start
        self._right = level * count + stop - (1 << level)

    def maxima(self, values: Floats) -> Floats:
        """Return the largest of `values` within each range."""
        table = np.empty((self._levels, len(values)))
        table[0] = row = values
        for level in range(1, self._levels):
            half = 1 << (level - 1)
            row = np.maximum(row[:-half], row[half:], out=table[level, : len(row) - half])
        largest: Floats = np.maximum(table.take(self._left), table.take(self._right))
        if self._of_blocks:
            largest[self._long] = np.maximum(largest[self._long], self._of_blocks.maxima(row[::_BLOCK]))
        return largest


def whole_numbers(values: Iterable[int]) -> Ints:
    """Return the values as an array that can index another."""
    return np.fromiter(values, np.intp)


def packed(values: Sequence[int]) -> Ints:
    """Return a sequence as an array that can index another, in half the time that numpy's own means take."""
    return np.frombuffer(bytearray(struct.Struct(f"{len(values)}n").pack(*values)), np.intp)


def point_array(points: Sequence[Point]) -> Floats:
    """Return the points as an array of three columns, even if there are none."""
    values: list[float] = reduce(iadd, points, [])
    return np.frombuffer(bytearray(struct.Struct(f"{len(values)}d").pack(*values)), np.float64).reshape(-1, 3)


def first_fields(records: Sequence[tuple[Any, ...]], count: int) -> list[list[Any]]:
    """Return a list of each of the first fields of some like records. One pass over many is quicker than several."""
    in_a_row: list[Any] = reduce(iadd, records, [])
    return [in_a_row[place :: len(records[0])] if records else [] for place in range(count)]


def grouped_in_rows(keys: Iterable[Key]) -> tuple[list[Key], Ints]:
    """Do as `grouped` does, more quickly where like keys mostly follow one another and are slow to hash."""
    rows = [(key, len(list(like))) for key, like in groupby(keys)]
    different, place = grouped([key for key, _ in rows])
    return different, np.repeat(place, packed([length for _, length in rows]))


def grouped(keys: Iterable[Key]) -> tuple[list[Key], Ints]:
    """Return the distinct keys in the order in which they first come, and the place of each key among them."""
    # A new key takes the next number. This runs once for each pipe, so it has no loop in Python.
    places: dict[Key, int] = defaultdict(count().__next__)
    listed = keys if isinstance(keys, list) else list(keys)
    index = packed(itemgetter(*listed)(places) if len(listed) > 1 else [places[key] for key in listed])
    return list(places), index


def grouped_pairs(
    first: tuple[list[Key], Ints], second: tuple[list[OtherKey], Ints]
) -> tuple[list[tuple[Key, OtherKey]], Ints]:
    """From two answers of `grouped` about the same things, return the pairs of keys that occur and each thing's own."""
    (keys, place), (other_keys, other_place) = first, second
    pair = place * len(other_keys) + other_place
    is_used = np.bincount(pair) > 0
    used = (divmod(each, len(other_keys)) for each in np.flatnonzero(is_used).tolist())
    return [(keys[one], other_keys[other]) for one, other in used], (np.cumsum(is_used) - 1).take(pair)


def distinct(values: NDArray[Number]) -> NDArray[Number]:
    """Return the different values in rising order. `np.unique` first loads numpy's masked arrays, which is slow."""
    in_order = np.sort(values, axis=None)
    is_new = np.ones(len(in_order), dtype=np.bool_)
    is_new[1:] = in_order[1:] != in_order[:-1]
    return np.asarray(in_order[is_new])


def sorting_order(keys: Ints) -> Ints:
    """Return the order that sorts these whole numbers, of which none is negative. Equal ones keep their order."""
    place_bits = len(keys).bit_length()
    if int(keys.max(initial=0)).bit_length() + place_bits >= np.iinfo(np.intp).bits:
        return np.argsort(keys, kind="stable")
    # numpy sorts values in under half the time that it takes to find their order, so each carries its place along.
    return np.asarray(np.sort(keys << place_bits | np.arange(len(keys))) & ((1 << place_bits) - 1))


def ranges_joined(starts: Ints, counts: Ints) -> Ints:
    """Return the numbers of several ranges one after another: from each of `starts`, so many of them."""
    ends = np.cumsum(counts)
    total = int(ends[-1]) if len(ends) else 0
    return np.asarray(np.arange(total) + np.repeat(starts - (ends - counts), counts))


def connected(count: int, first: Ints, second: Ints) -> Ints:
    """Return, for each of `count` things, the lowest one that it hangs together with through the pairs given."""
    leader = np.arange(count)
    while True:
        one, other = leader[first], leader[second]
        are_apart = one != other
        if not are_apart.any():
            return leader
        first, second, one, other = first[are_apart], second[are_apart], one[are_apart], other[are_apart]
        np.minimum.at(leader, np.maximum(one, other), np.minimum(one, other))
        while not np.array_equal(above := leader[leader], leader):
            leader = above


def members_by_label(labels: Ints) -> list[Ints]:
    """Return the places of the things that share each label, from the lowest label up."""
    if not len(labels):
        return []
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)
