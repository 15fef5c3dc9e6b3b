"""Which fixtures make one unit: a flat, or else a room or a branch."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ...base.union_find import UnionFind
from ...catalogue.kinds import role
from ...sized.elements import SizedFixture
from ...sized.sized_network import SizedNetwork
from .pipe_tree import TreeStep, shared_keys, with_ancestors
from .titles import titles_on_plan
from .walls_between import WallsBetween

_MOST_IN_FLAT = 30  # fixtures; a large dwelling has four bathrooms, a kitchen and a laundry
_MOST_IN_ROOM = 12
_LEAST_IN_TWO_ROOMS = 4
_TALLEST_FLAT_M = 5.5  # from the lowest tap of a flat on two storeys to its highest
_ACROSS_BATHROOM_M = 3.5  # no fixture of a bathroom is farther than this from all the others
_WASHING_KINDS = ("bath", "shower")


class FixtureGroup(NamedTuple):
    """The fixtures of one unit."""

    fixtures: list[SizedFixture]
    is_flat: bool = False


class FixtureGrouper:
    """Divides the fixtures of a network into units. A lone fixture on a main is in none."""

    def __init__(
        self,
        sized: SizedNetwork,
        steps: Sequence[TreeStep],
        rooms: Mapping[str, Hashable],
        height_axis: int,
        walls: WallsBetween,
    ) -> None:
        """`rooms` has the room of each fixture that is in a named one, by the fixture's id."""
        self._sized = sized
        self._steps = steps
        self._rooms = rooms
        self._axis = height_axis
        # Where rooms are numbered, as in a hotel, bathrooms that stand back to back belong to different ones.
        self._parting_walls = walls if any(titles_on_plan(sized.network, "room")) else None
        self._number_of = {fixture.id: number for number, fixture in enumerate(sized.fixtures)}
        self._heaters = self._count_devices(("heater",))

    def groups(self, on_stacks: Iterable[TreeStep]) -> list[FixtureGroup]:
        """The units. `on_stacks` are the steps that pass from one storey to another."""
        flats = self._metered_flats()
        branches = self._branches(on_stacks, {fixture.id for flat in flats for fixture in flat})
        joined = self._joined([list(root.fixtures_served()) for root in branches])
        heated = [(places, fixtures) for places, fixtures in joined if self._is_heated_flat(places, fixtures, branches)]
        if len(flats) + len(heated) > 1:
            flats += [fixtures for _, fixtures in heated]
            first_branches = {places[0] for places, _ in heated}
            joined = [(places, fixtures) for places, fixtures in joined if places[0] not in first_branches]
        is_house = not flats and len(self._number_of) <= _MOST_IN_FLAT
        parts: list[list[SizedFixture]] = []
        for places, fixtures in joined:
            parts += self._divided([branches[place] for place in places], fixtures, is_house=is_house)
        others = (fixtures for _, fixtures in self._joined(parts, by_room=True))
        return [
            *(FixtureGroup(fixtures, is_flat=True) for fixtures in flats),
            *(FixtureGroup(fixtures) for fixtures in others if 1 < len(fixtures) < len(self._number_of)),
        ]

    def _count_devices(self, roles: Collection[str]) -> Counter[TreeStep]:
        """For each step, how many lines of devices in these roles it leads to. Those in series count as one."""
        counts: Counter[TreeStep] = Counter()
        for step in reversed(self._steps):
            if step.devices and step.served and _has_device(step, roles):
                counts[step] = counts[step] or 1
            if step.parent and step in counts:
                counts[step.parent] += counts[step]
        return counts

    def _metered_flats(self) -> list[list[SizedFixture]]:
        """What lies behind a meter or a flat's entry, unless that is several flats or the whole building."""
        meters = self._count_devices(("meter", "entry"))
        behind = []
        has_entry = False
        for step, count in meters.items():
            if count == 1 and step.served <= 2 * _MOST_IN_FLAT and _has_device(step, ("meter", "entry")):
                fixtures = list(step.fixtures_served())
                if self._may_be_flat(fixtures):
                    behind.append(fixtures)
                    has_entry = has_entry or _has_device(step, ("entry",))
        flats = [fixtures for _, fixtures in self._joined(behind) if len(fixtures) > 1]
        # One metered part alone is more likely a house without its garden tap.
        return flats if len(flats) > 1 or has_entry else []

    def _may_be_flat(self, fixtures: Sequence[SizedFixture]) -> bool:
        count = len({fixture.id for fixture in fixtures})
        heights_m = [fixture.position[self._axis] for fixture in fixtures]
        is_a_part = count < len(self._number_of)
        return is_a_part and count <= _MOST_IN_FLAT and max(heights_m) - min(heights_m) <= _TALLEST_FLAT_M

    def _branches(self, on_stacks: Iterable[TreeStep], in_flats: Collection[str]) -> list[TreeStep]:
        """The first step of each part that leads to no riser, to no metered flat and to one heater at most."""
        mains = with_ancestors(step for step in on_stacks if not step.is_circuit)
        mains.update(step for step, count in self._heaters.items() if count > 1)
        if in_flats:
            shared = shared_keys(self._steps, in_flats.__contains__)
            mains.update(step for step, is_in_flat in shared.items() if is_in_flat is not False)
        return [
            step
            for step in self._steps
            if step.served and step not in mains and (step.parent is None or step.parent in mains)
        ]

    def _joined(
        self, parts: Sequence[Sequence[SizedFixture]], *, by_room: bool = False
    ) -> list[tuple[list[int], list[SizedFixture]]]:
        """Joins the parts that share a mixer, or a room. Each group is the places of its parts, and its fixtures."""
        together = UnionFind()
        first_part: dict[Hashable, int] = {}
        for place, fixtures in enumerate(parts):
            for fixture in fixtures:
                key = self._rooms.get(fixture.id, fixture.id) if by_room else fixture.id
                if (first := first_part.setdefault(key, place)) != place:
                    together.join(first, place)
        groups = defaultdict(list)
        for place in range(len(parts)):
            groups[together.find(place)].append(place)
        joined = []
        for places in groups.values():
            by_id = {fixture.id: fixture for place in places for fixture in parts[place]}
            joined.append((places, list(by_id.values())))
        return joined

    def _is_heated_flat(self, places: list[int], fixtures: list[SizedFixture], branches: list[TreeStep]) -> bool:
        has_own_heater = sum(self._heaters[branches[place]] for place in places) == 1
        can_wash = any(fixture.kind in _WASHING_KINDS for fixture in fixtures)
        return has_own_heater and can_wash and len(fixtures) > 1 and self._may_be_flat(fixtures)

    def _divided(
        self, roots: Sequence[TreeStep], fixtures: list[SizedFixture], *, is_house: bool
    ) -> list[list[SizedFixture]]:
        """A house's branch or a large one is divided into its named rooms, or else into what leaves its main."""
        is_large = len(fixtures) > _MOST_IN_ROOM
        named = [fixture for fixture in fixtures if fixture.id in self._rooms]
        if (is_large or is_house) and 2 * len(named) > len(fixtures):
            return [[fixture] for fixture in named]  # those of one room are joined afterwards
        if is_large:
            parts = [part for _, part in self._joined([list(side.fixtures_served()) for side in self._sides(roots)])]
            if 2 * sum(len(part) for part in parts if len(part) > 1) > len(fixtures):
                return parts
        elif self._sized.network.has_geometry and len(fixtures) >= _LEAST_IN_TWO_ROOMS:
            for walls in dict.fromkeys((self._parting_walls, None)):
                clusters = _clusters(fixtures, walls)
                if all(self._is_room(cluster, is_walled=walls is not None) for cluster in clusters):
                    return clusters  # rooms that share a branch, but stand apart
        return [fixtures]

    def _is_room(self, fixtures: Sequence[SizedFixture], *, is_walled: bool) -> bool:
        """Whether these could be all of a bathroom, or of a named room between walls. A WC's cubicle is neither."""
        is_named = is_walled and all(fixture.id in self._rooms for fixture in fixtures)
        return len(fixtures) > 1 and (is_named or _has_wc_or_bath(fixtures))

    def _sides(self, roots: Sequence[TreeStep]) -> Iterator[TreeStep]:
        """What leaves the mains that start at `roots`. A main ends where it serves no more than one of its sides."""
        waiting = list(roots)
        while waiting:
            step = waiting.pop()
            if self._is_side(step, _MOST_IN_ROOM):
                yield step
                continue
            largest_side = 0
            while children := [child for child in step.children if child.served]:
                *sides, step = sorted(children, key=lambda child: child.served)
                waiting += sides
                small = [side.served for side in sides if self._is_side(side, _MOST_IN_ROOM)]
                largest_side = max([largest_side, *small])
                if self._is_side(step, largest_side):
                    yield step
                    break

    def _is_side(self, step: TreeStep, most_served: int) -> bool:
        return step.served <= most_served and step not in self._heaters


def _clusters(fixtures: Sequence[SizedFixture], walls: WallsBetween | None) -> list[list[SizedFixture]]:
    """The sets of fixtures that stand close enough together to be in one bathroom, with none of `walls` between."""
    together = UnionFind()
    positions = [fixture.position for fixture in fixtures]
    for one, at in enumerate(positions):
        near = [other for other in range(one) if math.dist(at, positions[other]) <= _ACROSS_BATHROOM_M]
        wall_counts = walls.count(at, [positions[other] for other in near]) if walls else [0] * len(near)
        for other, wall_count in zip(near, wall_counts, strict=True):
            if not wall_count:
                together.join(one, other)
    clusters = defaultdict(list)
    for place, fixture in enumerate(fixtures):
        clusters[together.find(place)].append(fixture)
    return list(clusters.values())


def _has_wc_or_bath(fixtures: Iterable[SizedFixture]) -> bool:
    return any(fixture.kind in ("wc", *_WASHING_KINDS) for fixture in fixtures)


def _has_device(step: TreeStep, roles: Collection[str]) -> bool:
    return any(role(mounted.device.kind) in roles for mounted in step.devices)
