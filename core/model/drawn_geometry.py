"""What a front end found in a drawing, in metres, before anything is joined."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..base.geometry import Point
from ..catalogue.appliance_overrides import ApplianceSpec
from ..catalogue.kinds import role
from .network import PipeSpec

ANY_HEIGHT_M = 1e6


class DrawnLine(NamedTuple):
    """A straight length of pipe, or a curved one as many points."""

    points: tuple[Point, ...]
    system: str
    layer: str = ""
    spec: PipeSpec = PipeSpec()
    source: str = ""


class Outline(NamedTuple):
    """An upright box, turned about Z to fit a symbol."""

    x: float
    y: float
    cos: float
    sin: float
    half_width: float
    half_depth: float
    low: float
    high: float

    @classmethod
    def around(cls, points: Sequence[Point], angle: float = 0.0) -> "Outline":
        cos, sin = math.cos(angle), math.sin(angle)
        along = [x * cos + y * sin for x, y, _ in points]
        across = [y * cos - x * sin for x, y, _ in points]
        u, v = (min(along) + max(along)) / 2, (min(across) + max(across)) / 2
        heights = [z for _, _, z in points]
        return cls(
            u * cos - v * sin,
            u * sin + v * cos,
            cos,
            sin,
            max(along) - u,
            max(across) - v,
            min(heights),
            max(heights),
        )

    @property
    def bearing(self) -> float:
        return math.atan2(self.sin, self.cos)

    @property
    def size(self) -> float:
        return 2 * max(self.half_width, self.half_depth)

    @property
    def span(self) -> float:
        """Its size, or its height if that is more."""
        return max(self.size, self.high - self.low)

    def corners(self) -> list[Point]:
        """The four corners of its base, in turn."""
        offsets = [(u * self.half_width, v * self.half_depth) for u, v in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
        return [
            (self.x + u * self.cos - v * self.sin, self.y + u * self.sin + v * self.cos, self.low) for u, v in offsets
        ]


class Port(NamedTuple):
    system: str  # `cold`, `hot`, or `any`
    point: Point


class OwnFitting(NamedTuple):
    """An `Override` that has not found its node yet."""

    point: Point
    kind: str | None
    length_m: float | None


class Symbol(NamedTuple):
    appliances: tuple[ApplianceSpec, ...]  # none for a block that was not recognised; several for `KS-1 & DW-1`
    outline: Outline
    anchor: Point  # a block's insertion point
    name: str = ""
    # `block`; `point`, placed by the project file; `tag`, a text that the project file names;
    # `word`, a text that only reads like a fixture and counts where a pipe ends beside it;
    # or `ported`, an appliance of our own, which connects at its ports and nowhere else.
    form: str = "block"
    reach_m: float = 0.0  # where it is more than the usual reach, as for large text
    source: str = ""
    ports: tuple[Port, ...] = ()
    named: tuple[ApplianceSpec, ...] = ()  # all that a text names, with any that are drawn as blocks beside it
    is_count_doubtful: bool = False  # its text holds a number that may or may not be a count

    @classmethod
    def ported(cls, appliance: ApplianceSpec, at: Point, ports: Sequence[Port], name: str, source: str) -> "Symbol":
        return cls((appliance,), Outline.around([at]), at, name, "ported", source=source, ports=tuple(ports))

    @classmethod
    def placed(cls, appliance: ApplianceSpec, at: Sequence[float]) -> "Symbol":
        """At X, Y and Z; or at X and Y, and any height."""
        heights = at[2:] or (-ANY_HEIGHT_M, ANY_HEIGHT_M)
        outline = Outline.around([(at[0], at[1], z) for z in heights])
        return cls((appliance,), outline, (at[0], at[1], at[2] if len(at) > 2 else 0.0), form="point")

    @property
    def role(self) -> str:
        return role(self.appliances[0].kind) if self.appliances else "unknown"

    @property
    def position(self) -> Point:
        return (self.outline.x, self.outline.y, min(max(self.anchor[2], self.outline.low), self.outline.high))


class Note(NamedTuple):
    """A text of the drawing."""

    text: str
    corners: tuple[Point, ...]  # in turn, from the start of the baseline
    height_m: float
    source: str = ""
    element: str = ""  # the pipe that a label of ours names
    layer: str = ""
    is_hidden: bool = False


class Pointer(NamedTuple):
    """A leader."""

    tip: Point
    tail: Point
    note: str  # the source of its text, where the drawing tells


@dataclass
class DrawnGeometry:
    strokes: list[DrawnLine] = field(default_factory=list)
    symbols: list[Symbol] = field(default_factory=list)
    fittings: list[OwnFitting] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    pointers: list[Pointer] = field(default_factory=list)

    def extend(self, other: "DrawnGeometry") -> None:
        for name, items in vars(other).items():
            getattr(self, name).extend(items)
