"""Propose the storeys that the plans show: their order, their levels, and the point by which they are stacked."""

from itertools import pairwise

import numpy as np

from ...base.names import words
from ...catalogue.words.phrase_lists import meanings
from ...model.building import PlanPoint
from ...model.plan_views import ASSUMED_STOREY_HEIGHT_M, ProposedStorey
from .boxes import area
from .copies import floor_level
from .lettering import STOREY_HEIGHT_M, Lettering, stated_level
from .matching import Tracing, shift_between
from .picture import Picture
from .title_words import UPPER

_LEAST_SHARED_WALLS = 0.2
_LIKE_SIZE = 0.3  # a plan with no title and less of the largest plan's area is an annex
_MOST_UNTITLED = 40


def proposed_storeys(plans: list[Picture], lettering: Lettering) -> dict[Picture, list[ProposedStorey]]:
    """Return the storeys that each plan stands for. A plan that is no storey of its own is left out."""
    plans = [plan for plan in plans if plan.title.subject in ("", "plan", "trade")]
    tracings = {plan: Tracing(plan) for plan in plans if plan.is_substantial or plan.title.storeys}
    marked = {plan: _marked_level(plan, lettering) for plan in tracings}
    levels = _levels(tracings, marked, lettering)
    if not levels:
        return {}
    references = _references([tracings[plan] for plan in levels])
    known = _believable({levels[plan][0]: level for plan in levels if (level := marked[plan]) is not None})

    def storey(plan: Picture, level: int, reference: PlanPoint) -> ProposedStorey:
        name = plan.title.text or str(level)
        if len(levels[plan]) > 1:
            name = f"{name} [{level}]"
        nearest = max((each for each in known if each <= level), default=min(known, default=0))
        elevation_m = round(known.get(nearest, 0.0) + (level - nearest) * ASSUMED_STOREY_HEIGHT_M, 3)
        return ProposedStorey(name, level, reference, elevation_m, is_elevation_assumed=level not in known)

    return {
        plan: [storey(plan, level, reference) for level in levels[plan]]
        for plan, reference in zip(levels, references, strict=True)
    }


def _marked_level(plan: Picture, lettering: Lettering) -> float | None:
    in_title = stated_level(plan.title.text)
    return floor_level(plan, lettering) if in_title is None else in_title


def _levels(
    tracings: dict[Picture, Tracing], marked: dict[Picture, float | None], lettering: Lettering
) -> dict[Picture, list[int]]:
    """Return the levels of each plan that is a storey, from the lowest plan up."""
    ranks: dict[Picture, tuple[float, ...]] = {}
    taken: set[float] = set()
    for plan in sorted(tracings, key=lambda plan: -area(plan.box)):
        if plan.title.storeys and taken.isdisjoint(plan.title.storeys):
            ranks[plan] = plan.title.storeys
            taken.update(plan.title.storeys)
    starts_at_one = 0 not in taken and any(plan.title.counts_from_one for plan in ranks)
    if starts_at_one:
        ranks = {plan: tuple(rank - 1 if rank >= 1 else rank for rank in own) for plan, own in ranks.items()}
    untitled = _untitled_storeys(tracings, list(ranks), marked, lettering)
    has_ground = any(rank == 0 for own in ranks.values() for rank in own)
    for number, plan in enumerate(untitled):
        ranks[plan] = (0,) if number == 0 and not has_ground else (3 * UPPER + number,)

    levels: dict[Picture, list[int]] = {plan: [] for plan in sorted(ranks, key=lambda plan: ranks[plan])}
    in_order = sorted(((rank, plan) for plan in levels for rank in ranks[plan]), key=lambda pair: pair[0])
    level = -1
    for rank, plan in in_order:
        if rank >= 0:
            wanted = 1 if rank >= UPPER - 1 or rank % 1 else int(rank)
            level = max(level + 1, wanted)
            levels[plan].append(level)
    level = 0
    for rank, plan in reversed(in_order):
        if rank < 0:
            level = min(level - 1, int(rank))
            levels[plan].append(level)
    return levels


def _untitled_storeys(
    tracings: dict[Picture, Tracing], titled: list[Picture], marked: dict[Picture, float | None], lettering: Lettering
) -> list[Picture]:
    """Return the plans with no storey in their title that have much of the building's outline, from the lowest up."""
    others = [plan for plan in tracings if not plan.title.storeys and plan.has_walls and len(plan.doors)]
    if not others or len(others) > _MOST_UNTITLED:
        return []
    main = max(titled or others, key=lambda plan: area(plan.box))
    found = []
    for plan in others:
        is_large = area(plan.box) >= _LIKE_SIZE * area(main.box)
        is_same_building = plan.title.building == main.title.building
        if plan is main or (is_large and is_same_building and _shift(tracings[main], tracings[plan]) is not None):
            found.append(plan)
    if len(found) + len(titled) < 2:
        return []
    if all(marked[plan] is not None for plan in found):
        return sorted(found, key=lambda plan: marked[plan] or 0)
    # Storeys are laid out in a row or a column, and their rooms tell from which end.
    centres = np.array([np.add(plan.box[:2], plan.box[2:]) for plan in found])
    axis = int(np.ptp(centres, axis=0).argmax())
    found.sort(key=lambda plan: plan.box[axis])
    return found[::-1] if _lowness(found[-1], lettering) > _lowness(found[0], lettering) else found


def _lowness(plan: Picture, lettering: Lettering) -> int:
    """Count the rooms of a plan that are usual on a ground floor, less those that are usual above it."""
    said = [each for text in lettering.within(plan.box) for each in meanings("rooms_by_storey", words(text.text))]
    return said.count("low") - said.count("high")


def _shift(lower: Tracing, upper: Tracing) -> complex | None:
    """Return how far one plan is drawn from another, if enough of their walls stand over one another."""
    if not len(lower.walls) or not len(upper.walls):
        return None
    # The smaller storey is the one that must stand within the other.
    if area(upper.picture.box) < area(lower.picture.box):
        shift, share = shift_between(upper, lower)
        shift = -shift
    else:
        shift, share = shift_between(lower, upper)
    return shift if share >= _LEAST_SHARED_WALLS else None


def _references(tracings: list[Tracing]) -> list[PlanPoint]:
    """Return one point of the building on each plan. Plans that share no walls are laid by their lowest left one."""
    points = [_lowest_left(tracings[0])]
    for lower, upper in pairwise(tracings):
        shift = _shift(lower, upper)
        points.append(points[-1] + (_lowest_left(upper) - _lowest_left(lower) if shift is None else shift))
    return [(point.real, point.imag) for point in points]


def _lowest_left(tracing: Tracing) -> complex:
    corners = tracing.corners
    if not len(corners):
        return complex(*tracing.picture.box[:2])
    return complex(corners[(corners.real + corners.imag).argmin()])


def _believable(marked: dict[int, float]) -> dict[int, float]:
    """Keep the marked levels that lie a storey's height apart. Some plans count their marks from their own floor."""
    least, most = STOREY_HEIGHT_M
    known: dict[int, float] = {}
    for level in sorted(marked, key=abs):
        if all(least <= (marked[level] - metres) / (level - other) <= most for other, metres in known.items()):
            known[level] = marked[level]
    return known
