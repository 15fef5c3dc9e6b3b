"""The texts and marks that a front end draws, in the coordinates of the label view."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ...base.geometry import Point
from ...model.moved_labels import Tie
from .placement import Stretch
from .view import View

FITTING_SIDES = {"reducer": 3, "tee": 4, "cross": 5, "manifold": 6}  # elbows and bends are round


class Text(NamedTuple):
    group: str  # labels, meters, pressures, findings or notes
    tone: str  # a system or a severity, for its colour; empty for the group's own
    element: str
    text: str
    at: Point  # its centre, or the middle of its left end
    angle_deg: float = 0.0
    leader: Stretch | None = None
    from_left: bool = False
    tie: Tie | None = None  # where the user may move it
    seen_at: Point = (0.0, 0.0, 0.0)  # the tie's anchor
    is_pinned: bool = False


class Mark(NamedTuple):
    group: str  # fittings, findings or notes
    tone: str
    element: str
    centre: Point
    radius_m: float
    sides: int = 0  # a circle


@dataclass
class Annotations:
    view: View
    height_m: float
    texts: list[Text] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)
    sizes: dict[str, str] = field(default_factory=dict)  # by pipe, the usual label, where a template words another
