"""Paper sizes and drawing scales."""

import re
from fractions import Fraction
from typing import NamedTuple

from ..base.errors import InputError


class Paper(NamedTuple):
    """Landscape, in millimetres."""

    name: str
    width: float
    height: float


def _in_inches(name: str, width: float, height: float) -> Paper:
    return Paper(name, round(width * 25.4, 1), round(height * 25.4, 1))


_ISO = [Paper(*each) for each in (("A4", 297, 210), ("A3", 420, 297), ("A2", 594, 420), ("A1", 841, 594))]
_ISO.append(Paper("A0", 1189, 841))
_AMERICAN = [
    _in_inches(*each)
    for each in (
        *(("Letter", 11, 8.5), ("Legal", 14, 8.5), ("Tabloid", 17, 11)),
        *(("ANSI C", 22, 17), ("ANSI D", 34, 22), ("ANSI E", 44, 34)),
        *(("Arch A", 12, 9), ("Arch B", 18, 12), ("Arch C", 24, 18), ("Arch D", 36, 24)),
        *(("Arch E1", 42, 30), ("Arch E", 48, 36)),
    )
]
PAPERS = {paper.name.lower().replace(" ", "-"): paper for paper in (*_ISO, *_AMERICAN)}
# What is chosen from where none is stated, from the smallest up.
USUAL_PAPERS = {"metric": ("a3", "a2", "a1", "a0"), "imperial": ("tabloid", "arch-c", "arch-d", "arch-e")}
USUAL_SCALES: dict[str, tuple[int, ...]] = {
    "metric": (20, *(step * 10**power for power in range(1, 9) for step in (5, 10, 20))),
    "imperial": (24, 32, 48, 64, 96, 128, 192, *(step * 10**power for power in range(8) for step in (240, 600, 1200))),
}
_OTHER_SCALES = (5, 10, 25, 75, 125, 250, 12, 16, 360, 384, 480, 720)
_INCHES_TO_FEET = re.compile(r"""([0-9]{1,2}(?:/[1-9][0-9]?)?)(?:"|in|po)?=([0-9]{1,4})(?:'|ft|pi)(?:-?0"?)?""")


def parse_scale(name: str, value: object) -> int:
    """Its denominator, from `1:50`, `1/50`, `50` or `1/4" = 1'-0"`."""
    text, denominator = "".join(str(value).lower().split()), Fraction(0)
    if found := re.fullmatch(r"(?:1[:/])?([0-9]{1,9})", text):
        denominator = Fraction(found[1])
    elif (found := _INCHES_TO_FEET.fullmatch(text)) and Fraction(found[1]):
        denominator = 12 * int(found[2]) / Fraction(found[1])
    if denominator not in (*USUAL_SCALES["metric"], *USUAL_SCALES["imperial"], *_OTHER_SCALES):
        raise InputError("bad-scale", name=name, value=str(value))
    return int(denominator)


def scale_text(denominator: int) -> str:
    if denominator % 4 or denominator in USUAL_SCALES["metric"]:
        return f"1:{denominator}"
    if denominator % 120:
        return f'{Fraction(12, denominator)}" = 1\'-0" (1:{denominator})'
    return f"1\" = {denominator // 12}' (1:{denominator})"
