"""What is drawn on a page: millimetres from its lower left corner."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ...base.geometry import Box
from ...model.moved_labels import Tie

XY = tuple[float, float]
EM_PER_HEIGHT = 1 / 0.718  # a text's height is that of its capitals


class Pen(NamedTuple):
    colour: str
    width_mm: float
    dashes_mm: tuple[float, ...] = ()


# The systems differ by their dashes too, as most plans are printed in black.
PENS = {
    "cold": Pen("#0b5cad", 0.35),
    "hot": Pen("#c62828", 0.35, (3, 0.8)),
    "return": Pen("#8e24aa", 0.35, (4, 0.8, 0.5, 0.8)),
    "unsized": Pen("#777777", 0.35, (0.5, 0.8)),
    "ink": Pen("#1c2430", 0.18),
    "frame": Pen("#1c2430", 0.5),
    "plan": Pen("#8d939c", 0.13),
    "rule": Pen("#d0d5dc", 0.13),
    "pressure": Pen("#1b6e2a", 0.18),
    "error": Pen("#c62828", 0.25),
    "warning": Pen("#a65b00", 0.25),
    "critical": Pen("#fff6dc", 0.13),
    "head": Pen("#eef1f5", 0.13),
    "blue": Pen("#1565a8", 0.5),
    "red": Pen("#c62828", 0.5),
    "green": Pen("#2e7d32", 0.5),
    "violet": Pen("#6a1b9a", 0.5),
}


class Stroke(NamedTuple):
    pen: str
    points: Sequence[XY]
    element: str = ""
    is_fine: bool = False  # thin and unbroken, whatever its pen
    is_filled: bool = False


class Ring(NamedTuple):
    pen: str
    centre: XY
    radius: float
    is_filled: bool = False


class Words(NamedTuple):
    pen: str
    text: str
    at: XY  # at half its height
    height: float
    align: float = 0.5  # 0 where `at` is its left end, 1 where it is its right
    angle_deg: float = 0.0
    is_bold: bool = False
    tie: Tie | None = None  # for a label, with where its anchor is seen and whether the user has moved it
    seen_at: XY = (0.0, 0.0)
    is_pinned: bool = False


Mark = Stroke | Ring | Words


class Window(NamedTuple):
    """Where a page shows the drawing from above."""

    box: Box
    centre_m: XY
    mm_per_m: float


@dataclass
class Page:
    width: float
    height: float
    name: str = ""
    key: str = ""  # the same in any language, and from one sizing to the next
    marks: list[Mark] = field(default_factory=list)
    scenery: list[Mark] = field(default_factory=list)  # the building, under the marks
    window: Window | None = None  # a drawing can show itself here, in place of the scenery


# In thousandths of an em, for Arial and Helvetica. Any other letter is taken as wide as a digit, or as a capital.
_WIDTHS = {
    letter: width
    for letters, width in (
        *(("ijl'’|", 222), (" .,:;!/ftI[]\\", 278), ('r()-"²³°', 340), ("ckszvxyJ", 500), ("FTZw+=<>×−", 640)),
        *(("GOQØ", 778), ("mM%", 860), ("W@…", 1000)),
    )
    for letter in letters
}


@lru_cache(maxsize=1 << 16)
def _ems(text: str) -> float:
    usual = (
        _WIDTHS.get(c) or (1000 if ord(c) > 0x2E00 else 710 if c.isupper() or ord(c) > 0xFF else 556) for c in text
    )
    return sum(usual) / 1000


def width_mm(text: str, height: float) -> float:
    return _ems(text) * EM_PER_HEIGHT * height


def wrapped(text: str, height: float, room_mm: float) -> list[str]:
    if width_mm(text, height) <= room_mm:
        return [text]
    lines = [""]
    for word in text.split():
        if width_mm(joined := f"{lines[-1]} {word}".lstrip(), height) <= room_mm:
            lines[-1] = joined
            continue
        lines += [""] * bool(lines[-1])
        for letter in word:
            lines += [""] * bool(lines[-1] and width_mm(lines[-1] + letter, height) > room_mm)
            lines[-1] += letter
    return lines


def rectangle(pen: str, box: Box, *, is_filled: bool = False) -> Stroke:
    left, bottom, right, top = box
    return Stroke(
        pen, [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)], "", False, is_filled
    )


def holds(box: Box, point: Sequence[float]) -> bool:
    return box[0] <= point[0] <= box[2] and box[1] <= point[1] <= box[3]


def clipped(points: Sequence[XY], box: Box) -> Iterator[Sequence[XY]]:
    left, bottom, right, top = box
    if all(left <= x <= right and bottom <= y <= top for x, y in points):
        yield points
        return
    kept: list[XY] = []
    for (x, y), (to_x, to_y) in pairwise(points):
        begin, stop, run, rise = 0.0, 1.0, to_x - x, to_y - y
        for low, high, span in ((left - x, right - x, run), (bottom - y, top - y, rise)):
            first, last = sorted((low / (span or 1e-12), high / (span or 1e-12)))
            begin, stop = max(begin, first), min(stop, last)
        if kept and (begin > 0 or begin >= stop):
            yield kept
            kept = []
        if begin < stop:
            kept += [(x + run * share, y + rise * share) for share in (begin, stop)[bool(kept) :]]
    yield from [kept] * bool(kept)


def shifted(marks: Iterable[Mark], right: float, up: float) -> Iterator[Mark]:
    for mark in marks:
        if isinstance(mark, Stroke):
            yield mark._replace(points=[(x + right, y + up) for x, y in mark.points])
        elif isinstance(mark, Ring):
            yield mark._replace(centre=(mark.centre[0] + right, mark.centre[1] + up))
        else:
            at, seen_at = ((x + right, y + up) for x, y in (mark.at, mark.seen_at))
            yield mark._replace(at=at, seen_at=seen_at)
