"""The systems that a pipe can belong to. This is the one list of them."""

from collections.abc import Iterable
from enum import StrEnum

from ..base.errors import choose


class System(StrEnum):
    """What a pipe carries. Its value is its name in project files, drawings, models and the result JSON."""

    COLD = "cold"
    HOT = "hot"
    RETURN = "return"


SYSTEMS = tuple(System)
# The systems that bring water to a fixture, in the order in which its connections are listed.
SUPPLY_SYSTEMS = (System.COLD, System.HOT)


def choose_system(name: str, value: object, among: Iterable[System] = SYSTEMS) -> System:
    """Return the system that a user typed, in any case. Anything else is refused as a bad value of `name`."""
    return System(choose(name, value, [system.value for system in among]))
