"""Small symbols for appliances, and the pipes' own."""

import math
from collections.abc import Iterator

from ...catalogue.kinds import role
from .page import XY, Mark, Ring, Stroke, Words

_BOW = ((-1, -0.6), (-1, 0.6), (1, -0.6), (1, 0.6), (-1, -0.6))
_SQUARE = ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))
# Lines in half-widths, for a pipe that runs to the right; and whether a circle goes round them.
_SHAPES: dict[str, tuple[tuple[tuple[XY, ...], ...], bool]] = {
    "origin": ((((-0.7, -0.7), (0.7, 0.7)), ((-0.7, 0.7), (0.7, -0.7))), True),
    "meter": ((((-0.5, -0.5), (-0.5, 0.5), (0, -0.1), (0.5, 0.5), (0.5, -0.5)),), True),
    "pump": ((((0, 1), (1, 0), (0, -1)),), True),
    "valve": ((_BOW,), False),
    "check-valve": ((((-1, -0.7), (-1, 0.7), (1, -0.7), (1, 0.7)),), False),
    "balancing-valve": ((_BOW, ((-0.7, -1), (0.7, 1), (0.2, 0.9))), False),
    "safety-valve": ((_BOW, ((0, 0), (0, 0.5), (0.35, 0.7), (-0.35, 1), (0, 1.2))), False),
    "reducer": ((((-1, 0.8), (1, 0.3), (1, -0.3), (-1, -0.8), (-1, 0.8)),), False),
    "heater": ((_SQUARE, ((-0.6, -0.4), (-0.3, 0.4), (0, -0.4), (0.3, 0.4), (0.6, -0.4))), False),
    "tank": ((((-1, 1), (-1, -1), (1, -1), (1, 1)), ((-1, 0.5), (1, 0.5))), False),
    "arrester": ((((0, -0.9), (0.6, 0), (0, 0.9), (-0.6, 0), (0, -0.9)),), False),
    "expansion-vessel": ((((-1, 0), (1, 0)),), True),
    "other": ((_SQUARE,), False),
    "fixture": ((((-0.6, 0.5), (0.6, 0.5), (0, -0.5), (-0.6, 0.5)),), False),
}
SYMBOLS = (*_SHAPES, "riser", "link")
_UPRIGHT = ("meter", "heater", "tank", "fixture")


def symbol_of(kind: str) -> str:
    return next((name for name in (kind, role(kind)) if name in _SHAPES), "other")


def draw_symbol(name: str, at: XY, height: float, bearing: float = 0.0, pen: str = "ink") -> Iterator[Mark]:
    """It is about as large as a letter of this height."""
    half = height * 0.55
    if name in ("riser", "link"):
        yield Ring(pen, at, half * (0.6 if name == "riser" else 0.3), is_filled=name == "link")
        return
    lines, is_ringed = _SHAPES[name]
    cos, sin = (half, 0.0) if name in _UPRIGHT else (half * math.cos(bearing), half * math.sin(bearing))
    for line in lines:
        yield Stroke(pen, [(at[0] + x * cos - y * sin, at[1] + x * sin + y * cos) for x, y in line], is_fine=True)
    if is_ringed:
        yield Ring(pen, at, half)


def legend_row(name: str, text: str, at: XY, height: float) -> Iterator[Mark]:
    """`name` is a symbol's or a pen's."""
    x, y = at
    if name in SYMBOLS:
        yield from draw_symbol(name, (x + 6, y), height * 1.1)
    else:
        yield Stroke(name, [(x, y), (x + 12, y)])
    yield Words("ink", text, (x + 14.5, y), height, 0)
