"""The room of each fixture, by the names that the user has written on a plan or given to a model's spaces."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...model.building import RoomUse
from ...model.network import Network, WrittenName
from ...recognition.building.linework.wording import letter_words, may_be_name, uses_named, without_measures
from ...sized.elements import SizedFixture
from ..levels import Levels
from .nearby import NearbyThings
from .titles import first_title
from .walls_between import WallsBetween

_FIXTURE_TAG = re.compile(r"\b[A-Z]{1,4}-[0-9]|[0-9][.,][0-9]")  # as in `WC-1`, or in `LAV 0.5 FU`
# These name a fixture as often as a room.
_FIXTURE_WORDS = ("WC", "TOILET", "LAV", "LAVABO", "SHOWER", "DOUCHE", "DUSCHE", "DUCHA", "BATH", "BAIN")
_CAPTION_M = 0.4  # such a word is a fixture's caption where it is this close to one
_ROOM_REACH_M = 3.5  # from a name in the middle of a wet room to a fixture in its corner
_CLEAR_LEAD_M = 0.3  # of two names, the nearer is a fixture's only if it is nearer by this much
_OUTLINE_CELL_M = 5.0
_MOST_CELLS_ACROSS = 40

# The walls may not be known, so a fixture is only given to a room of a use that it is found in.
_OTHER_WET_USES = (RoomUse.KITCHEN, RoomUse.LAUNDRY, RoomUse.PLANT, RoomUse.GARAGE)
_USES_OF_KIND = {
    "sink": _OTHER_WET_USES,
    "dishwasher": (RoomUse.KITCHEN, RoomUse.LAUNDRY),
    "garden-tap": (RoomUse.OUTDOOR, RoomUse.GARAGE),
    **dict.fromkeys(
        ("washing-machine", "laundry-tub", "service-sink", "slop-sink", "tap", "drinking-fountain"),
        (*_OTHER_WET_USES, RoomUse.BATHROOM),
    ),
}


def may_name_a_place(text: str) -> bool:
    """Whether the documents could take a text for the name of a riser, a stack, a flat or a room."""
    name = without_measures(text)
    return bool(first_title([text], "riser", "stack", "flat", "room") or (may_be_name(name) and uses_named(name)))


def rooms_of_fixtures(
    network: Network, fixtures: Sequence[SizedFixture], levels: Levels, walls: WallsBetween
) -> dict[str, WrittenName]:
    """The room of each fixture that is in a named one, by its id: the space that holds it, or else a name nearby."""
    if not network.written_names:
        return {}
    standing: dict[int, NearbyThings[SizedFixture]] = defaultdict(lambda: NearbyThings(_ROOM_REACH_M))
    for fixture in fixtures:
        standing[levels.of(fixture.position)].add(fixture.position, fixture)
    claims = defaultdict(list)
    for written in network.written_names:
        if not written.outline:
            near = list(_claims(written, standing[levels.of(written.position)]))
            wall_counts = walls.count(written.position, [fixture.position for _, fixture, _ in near])
            for (distance_m, fixture, name), wall_count in zip(near, wall_counts, strict=True):
                if not wall_count:
                    claims[fixture.id].append((distance_m, name))
    rooms = {}
    for fixture_id, names in claims.items():
        least_m, nearest = min(names)
        if all(name.text == nearest.text or distance_m >= least_m + _CLEAR_LEAD_M for distance_m, name in names):
            rooms[fixture_id] = nearest
    return rooms | _spaces_of_fixtures(network, fixtures, levels)


def _claims(
    written: WrittenName, standing: NearbyThings[SizedFixture]
) -> Iterator[tuple[float, SizedFixture, WrittenName]]:
    """The fixtures that may be in the room which a text names, each between its distance and the room's name."""
    near = list(standing.around(written.position))
    name = without_measures(written.text) if near else ""
    if not may_be_name(name) or _FIXTURE_TAG.search(name) or first_title([name], "riser", "flat", "room"):
        return
    if letter_words(name)[0] in _FIXTURE_WORDS and min(distance_m for distance_m, _ in near) < _CAPTION_M:
        return
    uses = uses_named(name)
    for distance_m, fixture in near:
        if any(use in _USES_OF_KIND.get(fixture.kind, (RoomUse.BATHROOM,)) for use in uses):
            yield distance_m, fixture, written._replace(text=name)


def _spaces_of_fixtures(network: Network, fixtures: Sequence[SizedFixture], levels: Levels) -> dict[str, WrittenName]:
    """The smallest of a model's spaces that holds each fixture."""
    spaces = [written for written in network.written_names if written.outline]
    if not spaces:
        return {}
    cell_m = max(_OUTLINE_CELL_M, max(map(_width_m, spaces)) / _MOST_CELLS_ACROSS)
    in_cell = defaultdict(list)
    for space in sorted(spaces, key=_width_m):
        level = levels.of(space.position)
        xs, ys = ([int(value // cell_m) for value in values] for values in zip(*space.outline, strict=True))
        for column in range(min(xs), max(xs) + 1):
            for row in range(min(ys), max(ys) + 1):
                in_cell[level, column, row].append(space)
    rooms = {}
    for fixture in fixtures:
        x, y, _ = fixture.position
        for space in in_cell.get((levels.of(fixture.position), int(x // cell_m), int(y // cell_m)), ()):
            if space_holds(space, x, y):
                rooms[fixture.id] = space
                break
    return rooms


def _width_m(space: WrittenName) -> float:
    return float(max(max(values) - min(values) for values in zip(*space.outline, strict=True)))


def space_holds(space: WrittenName, x: float, y: float) -> bool:
    """A point is inside an outline if a ray from it crosses an odd number of sides."""
    is_inside = False
    for (x1, y1), (x2, y2) in pairwise((*space.outline, space.outline[0])):
        if (y1 > y) != (y2 > y) and x < x1 + (y - y1) / (y2 - y1) * (x2 - x1):
            is_inside = not is_inside
    return is_inside
