"""The architecture around the pipes, which the sheets show in the background."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..base.geometry import Point


@dataclass
class Scenery:
    """The lines and texts of a drawing or a model that are no part of the network, in metres."""

    lines: list[Sequence[Point]] = field(default_factory=list)
    texts: list[tuple[str, Sequence[Point], float]] = field(default_factory=list)  # with its corners and its height
