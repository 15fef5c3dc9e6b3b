"""Turns a sized network into trees of legs. Like units are drawn once, apart from the risers and the mains."""

import math
import textwrap
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from functools import lru_cache
from typing import NamedTuple

from ....base.messages import say
from ....model.moved_labels import Tie
from ....sized.elements import SizedFixture, SizedPipe
from ...labels.pins import pipe_tie
from ...places.naming import letters
from ...places.parts import Unit
from ...places.pipe_tree import TreeStep
from ..commission import Commission
from ..joint_texts import like_remark, listed
from ..pens import fixture_pen
from ..symbols import fixture_symbol
from .bands import Bands
from .legs import Leg, LegDevice, LegEnd, stand_fixtures_on_floors, tidy
from .step_devices import StepDevices

RISER_KEY = "riser"  # of the diagram's pages

_NAME_LETTERS = 13  # in a line of a fixture's name
_NAME_LINES = 3
_MOST_IN_PLACE = 40  # connections of the units that are like no other; with more, each is drawn apart
_MOST_IN_DETAILS = 400  # connections, where there are plans to show the other units
_MOST_TOGETHER = 4  # like branches that leave one point and are drawn as one
_TIE_DECIMALS = 2
_IN_LINE = 0.94  # the cosine of 20°, by which a pipe may turn and still be seen to run on


class LegTrees(NamedTuple):
    """Trees of legs that are drawn side by side, with their title and a remark under it."""

    roots: list[Leg]
    title: str = ""
    remark: str = ""
    is_unit: bool = False  # it is drawn with no storeys


class TreeBuilder:
    """Makes a leg of each pipe that is drawn. A loop is cut, with the same letter at both sides of the cut."""

    def __init__(self, job: Commission, bands: Bands) -> None:
        self._job = job
        self._bands = bands
        self._sized = job.sized
        self._places = job.places
        self._devices = StepDevices(job.sized, job.places.steps)
        self._pins = job.worked.pins_of_view(RISER_KEY)
        self._pinned = {_rounded(pin.tie) for pin in self._pins}
        self._cuts: dict[TreeStep, list[tuple[str, TreeStep, str]]] = defaultdict(list)  # letter, other side, system
        closing = [(step, step.rejoins, step.link.pipe) for step in job.places.steps if step.rejoins and step.link]
        for number, (step, other, pipe) in enumerate(closing, 1):
            self._cuts[step].append((letters(number).lower(), other, pipe.system))
            self._cuts[other].append((letters(number).lower(), step, pipe.system))
        self._letter_count = len(closing)
        self._cut_off: dict[TreeStep, str] = {}  # the letter at the start of each return that leaves a unit's detail
        self._references: dict[Unit, str] = {}  # of each unit that is not drawn in its place: where to see it
        self._details: list[LegTrees] = []

    def build(self, *, draws_units_apart: bool) -> list[LegTrees]:
        """The mains and risers, and then each unit that is drawn apart. A few unlike ones may stay in their places."""
        self._choose_details(0 if draws_units_apart else _MOST_IN_PLACE)
        trees = [LegTrees(self._main_roots()), *self._details]
        for tree in trees:
            for root in tree.roots:
                tidy(root)
                if self._sized.runs_by_gravity and not tree.is_unit:
                    stand_fixtures_on_floors(root)
        return trees

    def is_pinned(self, tie: Tie | None) -> bool:
        """Whether the user has moved this label, which must then stay on the diagram."""
        return bool(self._pinned) and tie is not None and _rounded(tie) in self._pinned

    def _choose_details(self, most_in_place: int) -> None:
        sets: list[list[Unit]] = []
        for first, *others in self._like_units():
            pinned = [unit for unit in others if self._has_pin(unit)]
            sets += [[first, *(unit for unit in others if unit not in pinned)], *([unit] for unit in pinned)]
        sets = [alike for alike in sets if alike[0].roots]
        unlike_count = sum(_connection_count(alike[0]) for alike in sets if len(alike) == 1)
        if unlike_count <= most_in_place:
            sets = [alike for alike in sets if len(alike) > 1]
        # Where the details would be too many, only units that repeat get one, and the commonest first.
        is_capped = self._sized.network.has_geometry and sum(_connection_count(s[0]) for s in sets) > _MOST_IN_DETAILS
        room = _MOST_IN_DETAILS
        name_counts = Counter(unit.short_name for unit in self._places.units)
        for alike in sorted(sets, key=len, reverse=True):
            first = alike[0]
            self._cut_returns_off(alike)
            room -= _connection_count(first)
            if is_capped and (room < 0 or len(alike) == 1) and not self._has_pin(first):
                self._references |= dict.fromkeys(alike, self._say("sheet.see-plan"))
            else:
                self._add_detail(alike, has_own_name=name_counts[first.short_name] == 1)

    def _like_units(self) -> list[list[Unit]]:
        """The sets of units for which one detail is true."""
        sets: dict[Hashable, list[Unit]] = defaultdict(list)
        for alike in self._places.like_units:
            for unit in alike:
                sets[self._likeness(unit)].append(unit)
        return list(sets.values())

    def _likeness(self, unit: Unit) -> Hashable:
        return (unit.alike[0], self._devices.listed_valves(unit))

    def _cut_returns_off(self, units: Sequence[Unit]) -> None:
        """A return that starts within a unit which is not drawn in its place is joined to it by a letter."""
        for step in (step for unit in units for step in unit.steps):
            for child in step.children:
                if child.is_circuit and child not in self._places.unit_of_step:
                    self._letter_count += 1
                    self._cut_off[child] = letters(self._letter_count).lower()
                    self._cuts[step].append((self._cut_off[child], child, _system_of(child)))

    def _has_pin(self, unit: Unit) -> bool:
        return bool(self._pinned) and any(self.is_pinned(self._tie(pipe)) for pipe in unit.pipes)

    def _add_detail(self, alike: Sequence[Unit], *, has_own_name: bool) -> None:
        first, number = alike[0], len(self._details) + 1
        if has_own_name or len(alike) == 1:
            title = first.name
            self._references |= dict.fromkeys(alike, self._say("sheet.like", name=first.short_name))
            self._references[first] = self._say("sheet.see-detail")
        else:
            title = self._say("sheet.type-title", number=number, name=first.name)
            self._references |= dict.fromkeys(alike, self._say("sheet.type", number=number))
        roots = []
        leg_of: dict[TreeStep | None, Leg] = {}
        for step in first.steps:
            if step.parent not in leg_of:
                leg_of[step.parent] = Leg(_system_of(step), 0, 0, devices=[LegDevice("link", "")])
                roots.append(leg_of[step.parent])
            leg_of[step] = self._add_leg(step, leg_of[step.parent], is_level=True)
        self._details.append(LegTrees(roots, title, like_remark(alike, self._sized), is_unit=True))

    def _main_roots(self) -> list[Leg]:
        roots = []
        leg_of: dict[TreeStep, Leg] = {}
        summed: dict[Hashable, list[list[TreeStep]]] = defaultdict(list)  # the first steps of like branches
        unit_of, has_geometry = self._places.unit_of_step, self._sized.network.has_geometry
        for step in self._places.steps:
            unit = unit_of.get(step)
            if step.parent is None:
                level = self._bands.of(self._sized.network.nodes[step.far])
                leg_of[step] = Leg(_system_of(step), level, level)
                roots.append(leg_of[step])
                self._add_contents(step, leg_of[step], shows_heights=False)
            elif step in self._cut_off:
                level = self._bands.of(self._sized.network.nodes[step.near])
                roots.append(Leg(_system_of(step), level, level, devices=[LegDevice("link", self._cut_off[step])]))
                leg_of[step] = self._add_leg(step, roots[-1], is_level=False)
            elif unit is None or unit not in self._references:
                # The levels of a table are guessed from its taps, and would cut through a flat.
                leg_of[step] = self._add_leg(step, leg_of[step.parent], is_level=bool(unit) and not has_geometry)
                if unit and unit_of.get(step.parent) is not unit and self._is_worth_naming(unit):
                    leg_of[step].unit_name = unit.short_name
            else:
                leg_of[step] = leg_of[step.parent]
                if step.parent not in unit_of:
                    batches = summed[step.parent, unit.alike[0], self._references[unit], unit.roots.index(step)]
                    if not batches or len(batches[-1]) == _MOST_TOGETHER:
                        batches.append([])
                    batches[-1].append(step)
        for batches in summed.values():
            for steps in batches:
                self._add_summed_leg(steps, leg_of[steps[0]])
        return roots

    def _is_worth_naming(self, unit: Unit) -> bool:
        """A name would add nothing to a lone fixture, or to the only unit that there is."""
        return len(self._places.units) > 1 and (unit.is_flat or len(unit.fixtures) > 1)

    def _add_summed_leg(self, firsts: Sequence[TreeStep], parent: Leg) -> None:
        """One leg for these like branches, which ends in their names, where to see them, and their least pressure."""
        unit_of = self._places.unit_of_step
        units = [unit_of[step] for step in firsts]
        steps = [step for first in firsts for step in first.subtree() if unit_of.get(step) is unit_of[first]]
        connections = [connection for step in steps for connection in step.connections]
        is_on_own_level = units[0].level == self._bands.level_of(parent.level) or not self._sized.network.has_geometry
        names = listed(sorted(unit.short_name if is_on_own_level else unit.name for unit in units))
        reference = self._references[units[0]]
        lines = [f"{names} ({reference})"]
        if connections:
            lines.append(self._sized.connections_text(connections))
        cuts = [cut for step in steps if step in self._cuts for cut in self._cuts[step]]
        joins = tuple(letter for letter, other, _ in cuts if unit_of.get(other) not in units)
        if joins:
            lines.append(self._say("sheet.joins", letters=list(joins)))
        leg = self._bare_leg(firsts[0], parent, is_level=True)
        if len(firsts) > 1:
            leg.text = f"{len(firsts)} × {leg.text}"
        pen = fixture_pen(any(fixture.is_in_trouble for fixture, _ in connections))
        leg.end = LegEnd("unit", tuple(lines), pen, connections, joins, likeness=self._likeness(units[0]))

    def _add_leg(self, step: TreeStep, parent: Leg, *, is_level: bool) -> Leg:
        if devices := self._devices.at_start(step):
            parent.children.append(Leg(_system_of(step), parent.level, parent.level, devices=devices, is_idle=True))
            parent = parent.children[-1]
        leg = self._bare_leg(step, parent, is_level=is_level)
        self._add_contents(step, leg, shows_heights=not is_level)
        return leg

    def _bare_leg(self, step: TreeStep, parent: Leg, *, is_level: bool) -> Leg:
        """A step's pipe alone. One that `is_level` is drawn along its parent's storey, however it climbs."""
        assert step.link is not None
        pipe, nodes, levels = step.link.pipe, self._sized.network.nodes, self._job.levels
        # A short drop takes the label of its branch, so that the two are drawn as one.
        text = self._job.labels[self._sized.minor_runs.get(pipe.run, pipe.run)]
        leg = Leg(pipe.system, parent.level, parent.level, text, self._tie(pipe), load=self._sized.load_text(pipe))
        leg.shows_flow = self._sized.shows_flow(pipe)
        leg.length_m = pipe.length_m
        leg.is_idle = self._sized.is_idle(pipe)
        leg.runs_straight_on = self._runs_straight_on(step)
        # A vent that only leads to the letter at which it is cut need not change storey to get there.
        is_off_stacks = step not in self._places.riser_of_step and step.far not in self._sized.open_ends
        if not (is_level or (self._sized.runs_by_gravity and step.is_circuit and is_off_stacks)):
            leg.rise_m = nodes[step.far][levels.axis] - nodes[step.near][levels.axis]
            if levels.of(nodes[step.far]) != self._bands.level_of(parent.level) or self._may_pass_floor(step, leg):
                leg.level = self._bands.of(nodes[step.far])
            leg.ends_upright = leg.is_upright and not self._sized.runs_by_gravity  # whose columns are its stacks alone
            if step.far in self._sized.open_ends and levels.of(nodes[step.far]) == len(levels.each) - 1:
                leg.level = self._bands.over_roof
        if riser := self._places.riser_of_step.get(step):
            leg.riser_name = riser.name
            leg.is_stack = self._sized.runs_by_gravity and leg.level >= leg.start_level
        parent.children.append(leg)
        return leg

    def _may_pass_floor(self, step: TreeStep, leg: Leg) -> bool:
        """Whether a drain is drawn as a column if it passes its storey's floor. That of one fixture is only a stub."""
        if step in self._places.riser_of_step or step.far in self._sized.open_ends:
            return True
        has_device_in_line = bool(step.devices and (step.children or step.connections))
        return leg.is_upright and (step.served > 1 or has_device_in_line)

    def _runs_straight_on(self, step: TreeStep) -> bool:
        """Whether a step leaves a fork in line with the pipe that comes to it, and neither is upright."""
        before, network = step.parent, self._sized.network
        if not (before and len(before.children) > 1 and before.link and step.link and network.has_geometry):
            return False
        behind, fork, ahead = before.link.beyond(before.far), network.nodes[step.near], step.link.beyond(step.near)
        behind_m, ahead_m, axis = math.dist(behind, fork), math.dist(fork, ahead), self._job.levels.axis
        if abs(ahead[axis] - fork[axis]) > ahead_m / 2:
            return False
        along = sum((middle - start) * (end - middle) for start, middle, end in zip(behind, fork, ahead, strict=True))
        return along > _IN_LINE * behind_m * ahead_m

    def _tie(self, pipe: SizedPipe) -> Tie:
        first_of_run = self._sized.runs[pipe.run][0]
        return pipe_tie(first_of_run.system, first_of_run.path)

    def _add_contents(self, step: TreeStep, leg: Leg, *, shows_heights: bool) -> None:
        """Ends a leg with all that is at its step's far node."""
        leg.devices = self._devices.at_end(step)
        if step.far in self._sized.open_ends:
            leg.devices.append(LegDevice("open-vent", ""))
        is_column = leg.is_stack or leg.level != leg.start_level
        if self._sized.runs_by_gravity and leg.devices and not (is_column or step.children or step.connections):
            # A valve or a cleanout at the end of a branch stands on a stub, unless it is under the floor.
            last = leg.devices[-1]
            is_under_floor = shows_heights and self._bands.is_under_floor(self._sized.network.nodes[step.far])
            if not is_under_floor or last.symbol == "air-admittance-valve":
                leg.devices.pop()
                _hang(leg, LegEnd(last.symbol, (last.text,), likeness=last.symbol), leg.system)
        for fixture, node in step.connections:
            # Past a heater, only the node at which the pipe itself ends is still cold.
            system = leg.system if node == step.far else leg.onward_system
            _hang(leg, self._fixture_end(fixture, node), system)
        for letter, _, system in self._cuts.get(step, ()):
            _hang(leg, LegEnd("link", (letter,), joins=(letter,)), system)

    def _fixture_end(self, fixture: SizedFixture, node: int) -> LegEnd:
        name = fixture.own_kind or self._say(f"kind.{fixture.kind}")
        lines = (*_name_lines(name), self._sized.connection_text(fixture, node))
        return LegEnd(
            fixture_symbol(fixture.kind), lines, fixture_pen(fixture.is_in_trouble), [(fixture, node)], likeness=name
        )

    def _say(self, key: str, **values: object) -> str:
        return say(key, self._job.lang, **values)


@lru_cache(maxsize=256)
def _name_lines(name: str) -> list[str]:
    return textwrap.wrap(name, _NAME_LETTERS, max_lines=_NAME_LINES, placeholder="…", break_long_words=False)


def _connection_count(unit: Unit) -> int:
    return sum(root.served for root in unit.roots)


def _system_of(step: TreeStep) -> str:
    """That of its pipe, or for a root that of the first pipe that leaves it."""
    links = (each.link for each in (step, *step.children) if each.link)
    return next((link.pipe.system for link in links), "ink")


def _rounded(tie: Tie) -> Hashable:
    """A drawing stores an anchor to a tenth of a millimetre."""
    return (tie.kind, *(round(round(value, 4), _TIE_DECIMALS) for value in tie.anchor))


def _hang(leg: Leg, end: LegEnd, system: str) -> None:
    """Gives a leg a child that is no pipe, and only carries an end."""
    leg.children.append(Leg(system, leg.level, leg.level, end=end))
