"""The legs that a riser diagram is made of: how they are joined up, and summed up where there are too many."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ....model.moved_labels import Tie
from ....sized.elements import SizedFixture
from ..pens import fixture_pen

UP, DOWN = 1, -1


class LegEnd(NamedTuple):
    """What a leg ends in: a fixture, all the fixtures of a branch, or the letter at which a loop is cut."""

    symbol: str
    lines: tuple[str, ...]  # of its text
    pen: str = "ink"
    fixtures: tuple[SizedFixture, ...] = ()


class LegDevice(NamedTuple):
    """A device on a leg, as the diagram shows it."""

    symbol: str
    text: str


@dataclass(eq=False)
class Leg:
    """The pipes between two forks or devices. A leg with no text is no pipe, and only carries an `end` or a root."""

    system: str
    start_level: int
    level: int  # of its far end
    text: str = ""
    tie: Tie | None = None
    rise_m: float = 0.0
    length_m: float = 0.0
    ends_upright: bool = False
    devices: list[LegDevice] = field(default_factory=list)  # at its far end
    end: LegEnd | None = None
    children: list["Leg"] = field(default_factory=list)
    weight: int = 1  # how many legs it leads to, with itself
    local_weight: int = 1  # the same, without leaving its level
    climbs: bool = False  # it is a part of a riser, whether that goes up or down

    @property
    def is_upright(self) -> bool:
        """Whether it rises or falls by more than half its length."""
        return abs(self.rise_m) > 0.5 * self.length_m

    @property
    def direction(self) -> int:
        """`UP` or `DOWN`: by the levels of its ends, or by their heights if they are on one level."""
        return UP if (self.level - self.start_level or self.rise_m) > 0 else DOWN


def every_leg(root: Leg) -> list[Leg]:
    """All the legs of a tree, each before those that it leads to."""
    legs = [root]
    for leg in legs:
        legs += leg.children
    return legs


def tidy(root: Leg) -> None:
    """Joins the legs of a tree that only carry one another on, weighs each leg, and finds the risers."""
    legs = [root]
    for leg in legs:
        while _is_carried_on(leg):
            _absorb_child(leg)
        legs += leg.children
    for leg in reversed(legs):
        if leg.end and leg.level != leg.start_level:  # a riser cannot hold an end itself, so the end hangs from it
            leg.children = [Leg(leg.system, leg.level, leg.level, end=leg.end)]
            leg.end = None
        leg.weight = 1 + sum(child.weight for child in leg.children)
        leg.local_weight = 1 + sum(child.local_weight for child in leg.children if child.level == leg.level)
        leads_to_riser = any(child.climbs and child.direction == leg.direction for child in leg.children)
        leg.climbs = leg.level != leg.start_level or (leg.ends_upright and leads_to_riser)


def _is_carried_on(leg: Leg) -> bool:
    """Whether a leg leads to just one other, and nothing on the diagram would tell the two apart."""
    if len(leg.children) != 1 or not leg.text or leg.devices or leg.end:
        return False
    (child,) = leg.children
    turns_back = (leg.level - leg.start_level) * (child.level - leg.level) < 0
    return child.system == leg.system and child.text in ("", leg.text) and not turns_back


def _absorb_child(leg: Leg) -> None:
    (child,) = leg.children
    leg.level = child.level
    leg.devices = child.devices
    leg.end = child.end
    leg.children = child.children
    leg.rise_m += child.rise_m
    leg.length_m += child.length_m
    if child.text:
        leg.ends_upright = child.ends_upright


def summarise(root: Leg, branch_text: Callable[[Sequence[SizedFixture]], str]) -> None:
    """Turns each branch that leaves a riser and stays on its level into one end, which `branch_text` words."""
    legs = every_leg(root)
    served = _fixtures_of_plain_branches(legs)
    on_riser = _on_risers(legs)
    branches = [child for leg in legs if leg in on_riser for child in leg.children if child not in on_riser]
    for branch in branches:
        fixtures = list(served.get(branch, {}).values())
        if fixtures and branch.children:
            pen = fixture_pen(any(fixture.is_in_trouble for fixture in fixtures))
            branch.end = LegEnd("fixture", (branch_text(fixtures),), pen)
            branch.children = []
            branch.devices = []
            branch.weight = 1


def _fixtures_of_plain_branches(legs: Sequence[Leg]) -> dict[Leg, dict[str, SizedFixture]]:
    """For each leg that leads to no riser and no cut loop, the fixtures that it leads to, by their ids."""
    served: dict[Leg, dict[str, SizedFixture]] = {}
    for leg in reversed(legs):
        own = leg.end.fixtures if leg.end else ()
        ends_otherwise = leg.end is not None and not own
        if not leg.climbs and not ends_otherwise and all(child in served for child in leg.children):
            served[leg] = {fixture.id: fixture for fixture in own}
            for child in leg.children:
                served[leg].update(served[child])
    return served


def _on_risers(legs: Sequence[Leg]) -> set[Leg]:
    """The legs that climb, and the upright ones that carry them on within a level."""
    on_riser = set()
    for leg in legs:
        if leg.climbs:
            on_riser.add(leg)
        if leg in on_riser:
            on_riser.update(child for child in leg.children if child.is_upright and not child.end)
    return on_riser
