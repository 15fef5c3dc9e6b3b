"""Where the user has moved a label to. Ids change with the network, so a label is known by a point of what it names."""

from typing import NamedTuple

from ..base.geometry import Point


class Tie(NamedTuple):
    """What a label names: a pipe or an appliance, found again by a point of it."""

    kind: str  # a pipe's system, or the group of any other text
    anchor: Point  # in the network


class Pin(NamedTuple):
    """The place that the user has given to a label, which the next sizing keeps."""

    tie: Tie
    shift: tuple[float, float]  # of the text's centre, from where its anchor is seen
    angle_deg: float
