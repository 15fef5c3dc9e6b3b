"""The operators that draw one page. Its coordinates are millimetres."""

import math
from collections.abc import Iterator, Sequence
from functools import cache

from ....core.base.units import MM_PER_INCH, POINTS_PER_INCH
from ....core.documents.sheets.page import EM_PER_HEIGHT, XY, Hatching, Page, PatternLines, Ring, Stroke, Words
from ....core.documents.sheets.pens import PENS, Pen
from ..line_styles import pen_of
from .lettering import PdfLettering

POINTS_PER_MM = POINTS_PER_INCH / MM_PER_INCH
_HANDLE = 0.5523  # the share of a radius by which a curve's handles make it a quarter circle
_CLOSEST_LINES_MM = 0.35  # a closer pattern would print as black, and is tinted instead
_MOST_LINES = 5000  # of one pattern
_DOT_MM = 0.1


def page_content(page: Page, lettering: PdfLettering) -> str:
    """Return the operators for the building's hatches, then for its lines and texts, and then for the marks."""
    operators = [f"{POINTS_PER_MM:.6f} 0 0 {POINTS_PER_MM:.6f} 0 0 cm 1 j"]
    for hatch in page.hatches:
        operators += _hatch(hatch)
    in_use = None
    for mark in (*page.scenery, *page.marks):
        pen = pen_of(mark)
        if pen is not in_use:
            operators.append(_choice_of(pen))
            in_use = pen
        if isinstance(mark, Words):
            operators.append(_words(mark, lettering))
        else:
            outline = _line(mark.points) if isinstance(mark, Stroke) else _circle(mark)
            operators.append(f"{outline} {'B' if mark.is_filled else 'S'}")
    return "\n".join(operators)


@cache
def _choice_of(pen: Pen) -> str:
    colour = " ".join(f"{part / 255:.3f}" for part in bytes.fromhex(pen.colour.removeprefix("#")))
    return f"{colour} RG {colour} rg {pen.width_mm} w [{' '.join(map(str, pen.dashes_mm))}] 0 d"


def _line(points: Sequence[XY]) -> str:
    return " l ".join([f"{x:.2f} {y:.2f}" for x, y in points]).replace(" l ", " m ", 1) + " l"


def _circle(ring: Ring) -> str:
    (x, y), radius = ring.centre, ring.radius
    steps = [f"{x + radius:.2f} {y:.2f} m"]
    for right, up in ((radius, 0.0), (0.0, radius), (-radius, 0.0), (0.0, -radius)):
        handles = ((right - _HANDLE * up, up + _HANDLE * right), (_HANDLE * right - up, _HANDLE * up + right))
        steps += [*(f"{x + across:.2f} {y + along:.2f}" for across, along in (*handles, (-up, right))), "c"]
    return " ".join(steps)


def _words(words: Words, lettering: PdfLettering) -> str:
    operators, ems, narrowing = lettering.line(words.text, words.is_bold)
    em = words.height * EM_PER_HEIGHT
    # A PDF text starts at the left end of its baseline.
    back, down = words.align * ems * em, words.height / 2
    x, y = words.at
    if not words.angle_deg:
        return f"BT {em * narrowing:.3f} 0 0 {em:.3f} {x - back:.2f} {y - down:.2f} Tm {operators} ET"
    cos, sin = math.cos(math.radians(words.angle_deg)), math.sin(math.radians(words.angle_deg))
    axes = f"{em * narrowing * cos:.3f} {em * narrowing * sin:.3f} {-em * sin:.3f} {em * cos:.3f}"
    return f"BT {axes} {x - back * cos + down * sin:.2f} {y - back * sin - down * cos:.2f} Tm {operators} ET"


def _hatch(hatch: Hatching) -> Iterator[str]:
    """Draw within a hatch's outlines and its box. An outline within another is a hole."""
    left, bottom, right, top = hatch.box
    outlines = " ".join(f"{_line(outline)} h" for outline in hatch.outlines)
    yield f"q {left:.2f} {bottom:.2f} {right - left:.2f} {top - bottom:.2f} re W n {outlines}"
    drawn = [_pattern_lines(lines, hatch) for lines in hatch.pattern]
    if drawn and None not in drawn:
        yield f"W* n {_choice_of(PENS['hatch'])} {' '.join(filter(None, drawn))} Q"
    else:
        yield f"W* n {_choice_of(PENS['tint'])} {left:.2f} {bottom:.2f} {right - left:.2f} {top - bottom:.2f} re f Q"


def _pattern_lines(lines: PatternLines, hatch: Hatching) -> str | None:
    """Return the operators for one set of parallel lines across a hatch's box, or None if they are too close."""
    base, step = complex(*lines.base), complex(*lines.step)
    direction = complex(math.cos(lines.angle), math.sin(lines.angle))
    spacing = (step / direction).imag
    if abs(spacing) < _CLOSEST_LINES_MM:
        return None
    left, bottom, right, top = hatch.box
    corners = [(complex(x, y) - base) / direction for x in (left, right) for y in (bottom, top)]
    numbers = sorted(corner.imag / spacing for corner in corners)
    if numbers[-1] - numbers[0] > _MOST_LINES:
        return None
    first, last = min(corner.real for corner in corners), max(corner.real for corner in corners)
    dashes, period = _dashes(lines.dashes), sum(map(abs, lines.dashes))
    operators = [f"[{dashes}] 0 d"]
    for number in range(math.ceil(numbers[0]), math.floor(numbers[-1]) + 1):
        origin = number * step / direction
        # A line starts a whole number of periods from its origin, so that its dashes fall where the pattern has them.
        start = origin.real + math.floor((first - origin.real) / period) * period if dashes else first
        ends = [base + complex(along, origin.imag) * direction for along in (start, last)]
        operators.append(_line([(end.real, end.imag) for end in ends]))
    return " ".join([*operators, "S"])


def _dashes(lengths: Sequence[float]) -> str:
    """In a drawing a gap is negative and a dot is 0. PDF wants dashes and gaps by turns, from a dash."""
    if sum(map(abs, lengths)) < _CLOSEST_LINES_MM:
        return ""
    by_turns = [0.0]
    for length in lengths:
        is_gap_next = len(by_turns) % 2 == 1
        if (length < 0) == is_gap_next:
            by_turns.append(0.0)
        by_turns[-1] += abs(length)
    if len(by_turns) % 2:
        by_turns.append(0.0)
    if 0 in lengths:
        dashes, gaps = by_turns[::2], by_turns[1::2]
        grown = [min(max(_DOT_MM - dash, 0), gap) for dash, gap in zip(dashes, gaps, strict=True)]
        by_turns = [
            each for dash, gap, more in zip(dashes, gaps, grown, strict=True) for each in (dash + more, gap - more)
        ]
    return " ".join(f"{length:.3f}" for length in by_turns)
