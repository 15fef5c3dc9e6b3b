"""Which fitting makes a turn of a given angle."""

from bisect import bisect_left

STRAIGHT_BELOW_DEG = 2.5  # drawing noise, and the kink between a flattened arc and its tangent
# The first kind is no fitting at all. Each takes the turns up to its limit: halfway to the next standard elbow.
TURN_KINDS = ("", "bend", "elbow-45", "elbow-90", "elbow-135", "elbow-180")
TURN_LIMITS_DEG = (STRAIGHT_BELOW_DEG, 22.5, 67.5, 112.5, 157.5)


def turn_kind(degrees: float) -> str:
    """The kind of fitting for a turn of that many degrees; empty where the pipe goes straight on."""
    return TURN_KINDS[bisect_left(TURN_LIMITS_DEG, round(degrees, 3))]
