"""The state in which a supply, a unit or a valve normally is, and the words in which users say it."""

from typing import Literal, get_args

from ..base.errors import InputError
from ..base.names import words
from .kinds import Role, role
from .words.phrase_lists import phrases

State = Literal["duty", "standby", "open", "closed", "reversed"]
STATES: tuple[State, ...] = get_args(State)

# A *unit* is a device of which several may stand in parallel. Of those in series, the first here names their arm.
UNIT_ROLES: tuple[Role, ...] = ("tank", "pump", "heater", "reducer", "meter", "fixed-loss")


def states_of(kind: str) -> tuple[State, ...]:
    """Return the states that an appliance of this kind can be in."""
    if kind == "check-valve":
        return ("reversed",)
    if role(kind) == "valve":
        return ("open", "closed")
    if role(kind) in ("origin", *UNIT_ROLES):
        return ("duty", "standby")
    return ()


def state_named(text: str) -> State | None:
    """Return the state that a text such as `standby`, `secours` or `NC` stands for, or None."""
    name = phrases("states").get(words(text))
    return next((state for state in STATES if state == name), None)


def parse_state(name: str, kind: str, value: object) -> State:
    """Parse the state of an appliance. One that its kind cannot be in is refused."""
    state = state_named(str(value))
    if state is None or state not in states_of(kind):
        raise InputError("bad-state", name=name, value=str(value), known=list(states_of(kind)))
    return state
