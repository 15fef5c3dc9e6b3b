"""A line chart."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...core.base.messages import number_text, say, unit_under
from ...core.documents.sheets.page import XY, Page, Ring, Stroke, Words, width_mm

_WIDTH, _HEIGHT, _LEFT, _BOTTOM, _TOP, _RIGHT, _TEXT = 170, 80, 16, 12, 9, 4, 2.1
_PENS = ("blue", "red", "green", "violet")


class Series(NamedTuple):
    name: str
    points: Sequence[tuple[float, float]]  # one alone is a dot


def chart(series: Sequence[Series], across: str, up: str, lang: str) -> Page:
    """`across` and `up` are headings, whose metric units the points are in."""
    units = [unit_under(heading, lang) for heading in (across, up)]
    lines = [
        [[unit.of(v) if unit else v for v, unit in zip(p, units, strict=True)] for p in each.points] for each in series
    ]
    xs, ys = (_ticks([point[axis] for line in lines for point in line]) for axis in (0, 1))

    def place(x: float, y: float) -> XY:
        return (
            _LEFT + (x - xs[0]) / (xs[-1] - xs[0]) * (_WIDTH - _LEFT - _RIGHT),
            _BOTTOM + (y - ys[0]) / (ys[-1] - ys[0]) * (_HEIGHT - _BOTTOM - _TOP),
        )

    page = Page(_WIDTH, _HEIGHT, say(up, lang))
    for x in xs:
        page.marks.append(Stroke("rule", [foot := place(x, ys[0]), place(x, ys[-1])]))
        page.marks.append(Words("ink", number_text(x, "g", lang), (foot[0], _BOTTOM - 3), _TEXT))
    for y in ys:
        page.marks.append(Stroke("rule" if y else "ink", [start := place(xs[0], y), place(xs[-1], y)]))
        page.marks.append(Words("ink", number_text(y, "g", lang), (_LEFT - 1.5, start[1]), _TEXT, 1))
    page.marks.append(Words("ink", say(across, lang), ((_LEFT + _WIDTH) / 2, 3), _TEXT))
    page.marks.append(Words("ink", say(up, lang), (2.5, (_HEIGHT + _BOTTOM - _TOP) / 2), _TEXT, 0.5, 90))
    key_x = float(_LEFT)
    for each, line, pen in zip(series, lines, _PENS, strict=False):
        points = [place(*point) for point in line]
        page.marks.append(Stroke(pen, points) if len(points) > 1 else Ring(pen, points[0], 1.2, is_filled=True))
        page.marks.append(Ring(pen, (key_x, _HEIGHT - 4), 1.1, is_filled=True))
        page.marks.append(Words("ink", each.name, (key_x + 2.5, _HEIGHT - 4), _TEXT, 0))
        key_x += 9 + width_mm(each.name, _TEXT)
    return page


def _ticks(values: Sequence[float]) -> list[float]:
    low, high = min(0.0, *values), max(1e-6, *values)
    power = 10 ** math.floor(math.log10((high - low) / 6))
    step = next(power * times for times in (1, 2, 5, 10) if (high - low) / (power * times) <= 8)
    return [round(step * count, 12) for count in range(math.floor(low / step), math.ceil(high / step) + 1)]
