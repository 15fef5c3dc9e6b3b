"""Which isometric views to draw: the whole of a small network, or else its mains, its risers and its typical units."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from ....base.geometry import Box
from ....base.messages import say
from ...places.likeness import centimetres
from ...places.parts import NamedRiser
from ...places.pipe_tree import TreeStep
from ..commission import Commission
from ..joint_texts import like_remark, listed, storeys_text
from ..page import holds
from ..plans.grounds import Grounds
from ..subjects import Subjects

_MOST_FIXTURES = 30  # of one view; more would hide one another
_MOST_PIPES = 200  # of one view
_LEAST_MAINS = 6  # pipes on one level; fewer are plain enough on its plan
_MOST_OF_A_KIND = 8  # views of mains, of risers, and of units
_SHORTEST_MAIN_M = 1.0
_FLAT_M = 0.01

_Part = TypeVar("_Part")


class IsometricView(NamedTuple):
    """What one isometric view shows, with its title and a remark on what else it stands for."""

    title: str
    remark: str
    subjects: Subjects
    is_unit: bool = False


class IsometricChooser:
    """Chooses the views of a network. A part that lies in one plane gets none, as a plan or the diagram shows it."""

    def __init__(self, job: Commission, grounds: Grounds) -> None:
        self._job = job
        self._grounds = grounds
        self._places = job.places
        self._nodes = job.sized.network.nodes
        self.has_left_some_out = False

    @property
    def is_small(self) -> bool:
        """Whether one view of the whole network can be read."""
        is_one_dwelling = len(self._grounds.buildings) == 1 and sum(unit.is_flat for unit in self._places.units) < 2
        return is_one_dwelling and len(self._job.sized.fixtures) <= _MOST_FIXTURES

    @property
    def is_whole_of_use(self) -> bool:
        """Whether a view of the whole would show heights, and would be no blot."""
        heights_m = [z for _, _, z in self._nodes]
        has_few_pipes = len(self._job.sized.pipes) <= _MOST_PIPES and len(self._grounds.buildings) == 1
        is_legible = self.is_small or has_few_pipes
        return is_legible and max(heights_m) - min(heights_m) >= _FLAT_M

    def whole(self) -> IsometricView:
        """The whole network, less what lies far from the buildings."""
        subjects = self._job.subjects.whole()
        if self._grounds.has_site_pipes or self._grounds.has_strays:
            subjects = subjects.only(self._grounds.holds)
        return IsometricView("", "", subjects)

    def details(self) -> list[IsometricView]:
        """The mains, the risers and the typical units. Like ones are drawn once."""
        places, lang, buildings = self._places, self._job.lang, self._grounds.buildings
        common = [step for step in places.steps if step not in places.unit_of_step]
        shows_risers_apart = len(common) > _MOST_PIPES // 2
        is_drainage = self._job.sized.runs_by_gravity
        if shows_risers_apart and is_drainage:  # the branches of lone fixtures are left to the plans
            common = list(filter(self._is_stack_or_drain, common))
            shows_risers_apart = len(common) > _MOST_PIPES
        views = []
        for number, building in enumerate(buildings, 1):
            indoors = [step for step in common if self._is_within(step, building)]
            of_building: list[IsometricView] = []
            if shows_risers_apart:
                of_building += self._mains([step for step in indoors if step not in places.riser_of_step])
            elif self._is_worth_a_view(indoors):
                title = self._job.sized.say("sheet.mains-and-risers" if places.risers else "sheet.mains")
                of_building.append(self._view(title, "", indoors))
            remark = say("sheet.building", lang, number=number) if len(buildings) > 1 else ""
            views += [view._replace(remark=remark) for view in of_building]
        if shows_risers_apart and not is_drainage:  # a stack alone is only a line, which the diagram shows better
            views += self._risers()
        return views + self._units()

    def _is_stack_or_drain(self, step: TreeStep) -> bool:
        """These are the pipes that show their load. The vent of a stack and the outfall go with them."""
        return (
            step.link is None or step in self._places.riser_of_step or bool(self._job.sized.load_text(step.link.pipe))
        )

    def _is_within(self, step: TreeStep, building: Box) -> bool:
        return holds(building, self._nodes[step.near]) and holds(building, self._nodes[step.far])

    def _is_worth_a_view(self, steps: Sequence[TreeStep]) -> bool:
        if not 0 < len(steps) <= _MOST_PIPES or sum(len(step.connections) for step in steps) > 2 * _MOST_FIXTURES:
            return False
        ends = [self._nodes[node] for step in steps for node in (step.near, step.far)]
        return all(max(along) - min(along) >= _FLAT_M for along in zip(*ends, strict=True))

    def _view(self, title: str, remark: str, steps: Sequence[TreeStep]) -> IsometricView:
        """A view of common pipes, with the first pipe of each unit that leaves them."""
        shown, unit_of = set(steps), self._places.unit_of_step
        leaving = [child for step in steps for child in step.children if child in unit_of and child not in shown]
        subjects = self._job.subjects.of_steps(steps, leaving)
        subjects.points += self._job.subjects.riser_names(steps)
        return IsometricView(title, remark, subjects)

    def _first_few(self, sets: list[list[_Part]], wanted: _Part | None = None) -> list[list[_Part]]:
        """The sets that stand for most, and the one that holds `wanted`, in their own order."""
        self.has_left_some_out |= len(sets) > _MOST_OF_A_KIND
        by_worth = sorted(range(len(sets)), key=lambda number: (wanted not in sets[number], -len(sets[number])))
        return [sets[number] for number in sorted(by_worth[:_MOST_OF_A_KIND])]

    def _mains(self, steps: Sequence[TreeStep]) -> Iterator[IsometricView]:
        job = self._job
        by_level = defaultdict(list)
        for step in steps:
            by_level[job.levels.of(self._nodes[step.far])].append(step)
        worthy = [
            level for level, on_it in sorted(by_level.items()) if len(on_it) >= _LEAST_MAINS and self._has_mains(on_it)
        ]
        for (level,) in self._first_few([[level] for level in worthy]):
            title = job.sized.say("sheet.mains")
            if len(job.levels.each) > 1:
                title += f", {job.levels.in_sentence(level)}"
            yield self._view(title, "", by_level[level])

    def _has_mains(self, steps: Sequence[TreeStep]) -> bool:
        """The short branches from a riser to the rooms beside it are no mains."""
        lengths_m = (step.link.pipe.length_m for step in steps if step.link and step.served)
        return max(lengths_m, default=0.0) >= _SHORTEST_MAIN_M and self._is_worth_a_view(steps)

    def _risers(self) -> Iterator[IsometricView]:
        job = self._job
        sets: dict[Hashable, list[tuple[NamedRiser, list[TreeStep]]]] = defaultdict(list)
        for riser in self._places.risers:
            for steps in self._zones(riser):
                if self._is_worth_a_view(steps):
                    sets[tuple(sorted(map(self._pipe_key, steps)))].append((riser, steps))
        for (riser, steps), *others in self._first_few(list(sets.values())):
            reached = sorted(job.levels.of(self._nodes[node]) for step in steps for node in (step.near, step.far))
            remark = storeys_text(job.levels, range(reached[0], reached[-1] + 1), job.lang)
            title = listed([riser.name, *(other.name for other, _ in others)])
            yield self._view(title, remark, steps)

    def _zones(self, riser: NamedRiser) -> list[list[TreeStep]]:
        """The parts of a riser that stand one over another and do not meet, with the links between its stacks."""
        zones: list[list[TreeStep]] = []
        top_m = -math.inf
        spans = [sorted((self._nodes[stack[0].near][2], self._nodes[stack[-1].far][2])) for stack in riser.stacks]
        for (low_m, high_m), stack in sorted(zip(spans, riser.stacks, strict=True), key=lambda pair: pair[0]):
            if low_m > top_m:
                zones.append([])
            top_m = max(top_m, high_m)
            zones[-1] += stack
            zones[-1] += [child for child in stack[-1].children if child.rejoins]
        return zones

    def _pipe_key(self, step: TreeStep) -> tuple[int, int, tuple[str, ...]]:
        """The heights of a riser's pipe, and its label before those of its branches."""
        own, *beyond = (self._job.labels[each.link.pipe.run] for each in (step, *step.children) if each.link)
        low, high = (centimetres(self._nodes[node][2]) for node in (step.near, step.far))
        return (low, high, (own, *sorted(beyond)))

    def _units(self) -> list[IsometricView]:
        job = self._job
        worst_id = job.sized.worst_fixture_id
        worst_unit = self._places.of_fixture(worst_id).unit if worst_id else None
        worthy = [
            alike
            for alike in self._places.like_units
            if len(alike[0].fixtures) <= _MOST_FIXTURES and self._is_worth_a_view(alike[0].steps)
        ]
        return [
            IsometricView(
                alike[0].name, like_remark(alike, job.sized), job.subjects.of_steps(alike[0].steps), is_unit=True
            )
            for alike in self._first_few(worthy, worst_unit)
        ]
