"""The parts of a building in which a pipe can run. Each has its own limit of velocity, for the sake of noise."""

from typing import Literal, get_args

Zone = Literal["dwelling", "riser", "basement", "service"]
ZONES: tuple[Zone, ...] = get_args(Zone)
