"""The risers, units and storeys of a sized network, and the place of each of its elements."""

import math
from collections.abc import Hashable, Sequence
from functools import cached_property

from ...base.geometry import Point, between
from ...base.messages import say
from ...model.network import WrittenName
from ...sized.sized_network import SizedNetwork
from ..levels import Levels
from .grouping import FixtureGrouper
from .likeness import centimetres, match_storeys, match_units
from .naming import UnitNamer, name_risers
from .own_names import rooms_of_fixtures
from .parts import NamedRiser, Unit, Whereabouts
from .pipe_tree import TreeStep, pipe_tree, shared_keys, with_ancestors
from .stacks import PipeStack, find_stacks, plan_position, standing_together
from .stated_fittings import stated_fittings
from .unit_titles import titles_of_units
from .walls_between import WallsBetween

_IN_LINE_M = 0.001


def places_of(sized: SizedNetwork) -> "Places":
    """The places of a sized network. They are worked out once, however many documents ask."""
    return sized.once(Places)


class Places:
    """What people call the parts of a network, in the language of its documents.

    A pipe is on a riser, or in a unit, or else it is a main. A house with no named rooms may have no unit at all.
    """

    levels: Levels
    steps: list[TreeStep]  # the pipes as trees, each step before its children
    risers: list[NamedRiser]
    units: list[Unit]  # from the lowest up
    like_units: list[list[Unit]]  # every unit is in one set, and the first of each set stands for it

    def __init__(self, sized: SizedNetwork) -> None:
        self._sized = sized
        network = sized.network
        self.levels = Levels(sized)
        self.steps = pipe_tree(sized)
        walls = WallsBetween(network, self.levels)
        self._rooms = rooms_of_fixtures(network, sized.fixtures, self.levels, walls)
        if sized.runs_by_gravity:
            stacks = [[self._step_of_pipe[pipe] for pipe in stack.pipes] for stack in sized.stacks]
        else:
            stacks = find_stacks(network, self.steps, self.levels)
        self.units = self._find_units(stacks, walls)
        self._unit_of_fixture = {fixture.id: unit for unit in self.units for fixture in unit.fixtures}
        served_unit = shared_keys(self.steps, self._unit_of_fixture.get)
        stacks = [stack for stack in stacks if not self._is_within_flat(stack, served_unit)]
        self.unit_of_step = self._give_steps_to_units(stacks, served_unit)
        self.risers = self._find_risers(stacks)
        if network.has_geometry:
            self.risers.sort(key=lambda riser: _in_reading_order(plan_position(network, riser.stacks[0][0].far)))
        self.riser_of_step = {step: riser for riser in self.risers for stack in riser.stacks for step in stack}
        self._link_units_to_risers()
        self._stated = stated_fittings(network, self.steps, self.units)
        self.like_units = match_units(sized, self.units, self._stated)
        name_risers(sized, self.risers)
        UnitNamer(sized, self.levels, self._rooms).name(
            self.units, titles_of_units(network, self.units, self.levels, walls)
        )

    @cached_property
    def like_storeys(self) -> list[list[int]]:
        """The sets of levels that differ only in their pressures and their risers' sizes. Every level is in one."""
        on_risers = {pipe.id for riser in self.risers for pipe in riser.pipes}
        return match_storeys(self._sized, self.levels, on_risers, self._stated)

    def is_in_like_unit(self, step: TreeStep) -> bool:
        """Whether a step is in a unit that others are like, so that one drawing of it may stand for several."""
        return step in self.unit_of_step and len(self.unit_of_step[step].alike) > 1

    def of_pipe(self, pipe_id: str) -> Whereabouts:
        """Where the sized pipe with this id is. Its room is the one that holds all the fixtures that it serves."""
        step = self._step_of_pipe[pipe_id]
        nodes = self._sized.network.nodes
        start, end = nodes[step.near], nodes[step.far]
        place = self._whereabouts(between(start, end, 0.5), step, self.unit_of_step.get(step), self._room_of(step))
        if place.riser and (first := self.levels.of(start)) != (last := self.levels.of(end)):
            ends = {"first": self.levels.in_sentence(first), "last": self.levels.in_sentence(last)}
            return place._replace(text=say("place.between", self._sized.locale, riser=place.riser.name, **ends))
        return place

    def of_fixture(self, fixture_id: str) -> Whereabouts:
        """Where the connected fixture with this id is."""
        position, step = self._fixtures[fixture_id]
        room = self._rooms[fixture_id].text if fixture_id in self._rooms else self._node_name(step)
        return self._whereabouts(position, step, self._unit_of_fixture.get(fixture_id), room)

    def of_device(self, device_id: str) -> Whereabouts:
        """Where the device with this id is, of those that are on the sized pipes."""
        position, step = self._devices[device_id]
        return self._whereabouts(position, step, self.unit_of_step.get(step), self._node_name(step))

    def _find_units(self, stacks: Sequence[PipeStack], walls: WallsBetween) -> list[Unit]:
        grouper = FixtureGrouper(self._sized, self.steps, self._rooms, self.levels.axis, walls)
        units = [
            Unit(is_flat, min(self.levels.of(fixture.position) for fixture in fixtures), fixtures)
            for fixtures, is_flat in grouper.groups(step for stack in stacks for step in stack)
        ]
        return sorted(units, key=lambda unit: (unit.level, min(_in_reading_order(f.position) for f in unit.fixtures)))

    def _find_risers(self, stacks: Sequence[PipeStack]) -> list[NamedRiser]:
        """The pipes of one shaft are one riser. Each stack of the drains has a load, and so a name, of its own."""
        sized = self._sized
        if sized.runs_by_gravity:
            kinds = {self._step_of_pipe[stack.pipes[0]]: stack.kind for stack in sized.stacks}
            return [NamedRiser([stack], kinds[stack[0]]) for stack in stacks]
        feeds = ([root.parent for root in unit.roots if root.parent] for unit in self.units)
        return [NamedRiser(together) for together in standing_together(sized.network, stacks, feeds)]

    def _is_within_flat(self, stack: PipeStack, served_unit: dict[TreeStep, Hashable]) -> bool:
        """The pipe that joins the two storeys of a flat is no riser."""
        unit = served_unit.get(stack[0])
        if not isinstance(unit, Unit) or not unit.is_flat:
            return False
        start_level = self.levels.of(self._sized.network.nodes[stack[0].near])
        return any(self.levels.of(fixture.position) == start_level for fixture in unit.fixtures)

    def _give_steps_to_units(
        self, stacks: Sequence[PipeStack], served_unit: dict[TreeStep, Hashable]
    ) -> dict[TreeStep, Unit]:
        """A unit has the pipes past the last riser that serve it alone, and the stubs and vents on them."""
        mains = with_ancestors(step for stack in stacks for step in stack)
        unit_of: dict[TreeStep, Unit] = {}
        for step in self.steps:
            if step in mains or step.parent is None:
                continue
            feeding = unit_of.get(step.parent)
            unit = served_unit.get(step, feeding)
            if unit and feeding is None and self._carries_main_on(step, step.parent):
                continue
            if isinstance(unit, Unit) and (unit.is_flat or self._sized.runs_by_gravity or not step.is_circuit):
                unit_of[step] = unit
                unit.steps.append(step)
                if feeding is None:
                    unit.roots.append(step)
        return unit_of

    def _carries_main_on(self, step: TreeStep, main: TreeStep) -> bool:
        """The last length of a main serves the last room alone, and is still no part of that room."""
        network = self._sized.network
        if not network.has_geometry or main.link is None or step.devices or step.connections or len(step.children) != 1:
            return False
        before, at, after = (network.nodes[node] for node in (main.near, step.near, step.far))
        return math.dist(before, at) + math.dist(at, after) - math.dist(before, after) < _IN_LINE_M

    def _link_units_to_risers(self) -> None:
        last_riser: dict[TreeStep | None, NamedRiser | None] = {None: None}
        for step in self.steps:
            last_riser[step] = self.riser_of_step.get(step) or last_riser[step.parent]
        with_foot_at = {stack[0].parent: riser for riser in self.risers for stack in riser.stacks}
        for unit in self.units:
            feeding = (last_riser[root] or with_foot_at.get(root.parent) for root in unit.roots)
            unit.risers = list(dict.fromkeys(riser for riser in feeding if riser))
            for riser in unit.risers:
                riser.units.append(unit)

    @cached_property
    def _step_of_pipe(self) -> dict[str, TreeStep]:
        return {step.link.pipe.id: step for step in self.steps if step.link}

    @cached_property
    def _fixtures(self) -> dict[str, tuple[Point, TreeStep]]:
        steps = reversed(self.steps)  # so that a mixer keeps the side that is reached first
        return {fixture.id: (fixture.position, step) for step in steps for fixture, _ in step.connections}

    @cached_property
    def _devices(self) -> dict[str, tuple[Point, TreeStep]]:
        return {mounted.id: (mounted.device.position, step) for step in self.steps for mounted in step.devices}

    @cached_property
    def _served_room(self) -> dict[TreeStep, Hashable]:
        return shared_keys(self.steps, self._rooms.get) if self._rooms else {}

    def _room_of(self, step: TreeStep) -> str:
        room = self._served_room.get(step)
        return room.text if isinstance(room, WrittenName) and step not in self.riser_of_step else ""

    def _node_name(self, step: TreeStep) -> str:
        names = self._sized.network.node_names
        return names[step.far] if names else ""

    def _whereabouts(self, at: Point, step: TreeStep, unit: Unit | None, room: str) -> Whereabouts:
        level = self.levels.of(at)
        riser = None if unit else self.riser_of_step.get(step)
        has_storeys = len(self.levels.each) > 1
        if unit:
            words = [unit.name]
        elif riser:
            words = [riser.name, self.levels.in_sentence(level)]
        else:
            words = [self.levels.title(level)] if has_storeys else []
        is_told = unit and (unit.short_name.startswith(room) or unit.short_name.endswith(f" {room}"))
        if room and not is_told:
            words.append(room)
        return Whereabouts(level, unit, riser, room, ", ".join(words))


def _in_reading_order(position: Sequence[float]) -> tuple[int, int]:
    """From left to right on the plan, and then from its top."""
    return (centimetres(position[0]), -centimetres(position[1]))
