"""The kinds of appliance, and the part each plays in a network."""

from functools import cache
from typing import NamedTuple

from ..base.data_tables import table

# These take several pipe ends; every other device sits on one node of a pipe.
HUB_ROLES = ("heater", "tank", "manifold")


class Kind(NamedTuple):
    role: str
    hot_water: str  # a fixture has it `usually`, `sometimes` or `rarely`


@cache
def kinds() -> dict[str, Kind]:
    return {row["kind"]: Kind(row["role"], row["hot_water"]) for row in table("kinds").rows}


@cache
def role(kind: str) -> str:
    return kinds()[kind].role
