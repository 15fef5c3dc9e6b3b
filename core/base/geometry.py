"""Points and the paths of pipes, one at a time."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

Point = tuple[float, float, float]
Box = tuple[float, float, float, float]  # left, bottom, right, top


def as_point(values: Iterable[float]) -> Point:
    """Return three numbers of any type as a point of plain floats."""
    x, y, z = values
    return (float(x), float(y), float(z))


def between(start: Point, end: Point, share: float) -> Point:
    """Return the point that lies `share` of the way from `start` to `end`."""
    return (
        start[0] + (end[0] - start[0]) * share,
        start[1] + (end[1] - start[1]) * share,
        start[2] + (end[2] - start[2]) * share,
    )


def path_length(path: Sequence[Point]) -> float:
    """Return the length of the line through these points."""
    return sum(math.dist(start, end) for start, end in pairwise(path))


def point_along(path: Sequence[Point], distance: float) -> Point:
    """Return the point at `distance` along a path, or its last point if the path is shorter."""
    for start, end in pairwise(path):
        length = math.dist(start, end)
        if distance < length:
            return between(start, end, distance / length)
        distance -= length
    return path[-1]


def middle_of(path: Sequence[Point]) -> Point:
    """Return the point halfway along a path."""
    return point_along(path, path_length(path) / 2)
