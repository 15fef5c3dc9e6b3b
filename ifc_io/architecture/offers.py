"""Find the things of no known kind that stand in a wet room and have the size of a fixture."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely

from ...core.base.data_tables import table
from ...core.base.findings import Finding, warning
from ...core.base.geometry import Point
from ...core.base.messages import Message
from ...core.base.names import words
from ...core.catalogue.words.usual_names import mentions_fixture, names_furniture, usual_words
from ...core.model.building import RoomUse
from ...core.model.drawn_geometry import Outline
from ..elements.appliances import is_panel, plain_name
from ..elements.index import ModelIndex
from ..file.opening import Entity
from .storeys import ModelStorey, level_at

_OF_A_BATHROOM = ("bath", "shower", "wc", "basin", "washing-machine", "bidet", "urinal")
_KINDS_BY_USE = {
    RoomUse.BATHROOM: _OF_A_BATHROOM,
    RoomUse.LAUNDRY: ("washing-machine", "laundry-tub"),
    RoomUse.KITCHEN: ("sink",),
}
# How high each kind's top may stand over its floor, with or without its tap. A shower is a tray or a cubicle.
_TOPS_M = {
    "bath": [(0.35, 0.95)],
    "shower": [(-0.1, 0.3), (1.8, 2.5)],
    "wc": [(0.35, 1.2)],
    "bidet": [(0.35, 0.65)],
    "urinal": [(0.8, 1.5)],
    "basin": [(0.7, 1.2)],
    "sink": [(0.8, 1.35)],
    "laundry-tub": [(0.7, 1.2)],
    "washing-machine": [(0.8, 1.05)],
}
_LARGEST_UNNAMED_BATHROOM_M2 = 12.0
_SCREEN_REACH_M = 0.3
_CLASSES = (
    "IfcBuildingElementProxy",
    "IfcFurni",
    "IfcSanitary",
    "IfcFlowTerminal",
    "IfcElectricAppl",
    "IfcDistribution",
)


class OfferedElement(NamedTuple):
    """An element that may be a fixture. It does not count until the user gives its kind."""

    element: Entity
    name: str
    outline: Outline
    likely_kinds: list[str]

    @property
    def position(self) -> Point:
        """The centre of its box in plan, at the foot of that box."""
        return (self.outline.x, self.outline.y, self.outline.low)


def offers_of(index: ModelIndex, unknown: Sequence[Entity], storeys: Sequence[ModelStorey]) -> list[OfferedElement]:
    """Return those of the `unknown` elements that may be fixtures."""
    floors_m = [storey.level.elevation_m for storey in storeys]
    rooms = [shapely.STRtree([shapely.Polygon(room.outline) for room in each.floor.rooms]) for each in storeys]
    offers, screens = [], []
    for element, outline in _suspects(index, unknown):
        level = level_at(floors_m, outline.low)
        storey, name = storeys[level], plain_name(element)
        fixtures = [each for each in storey.appliances if each.role == "fixture"]
        if is_panel(outline) and mentions_fixture(name):
            is_at_fixture = any(
                each.spec.kind in ("shower", "bath") and _is_at(outline, each.outline) for each in fixtures
            )
            if not is_at_fixture:
                screens.append(OfferedElement(element, name, outline, ["shower"]))
            continue
        # A cabinet under a basin is no second basin.
        if any(each.outline.distance_to(outline.x, outline.y) == 0 for each in fixtures):
            continue
        kinds: list[str] = [*_TOPS_M] if index.class_of(element) == "IfcSanitaryTerminal" else []
        for place in rooms[level].query(shapely.Point(outline.x, outline.y), "within").tolist():
            kinds += _kinds_missing(storey, place, rooms[level].geometries[place])
        if likely := [kind for kind in dict.fromkeys(kinds) if _fits(kind, outline, floors_m[level])]:
            offers.append(OfferedElement(element, name, outline, likely))
    # A shower with a tiled floor shows only by its screen.
    trays = [each.outline for each in offers if each.likely_kinds[0] in ("shower", "bath")]
    return offers + [each for each in screens if not any(_is_at(each.outline, tray) for tray in trays)]


def offer_findings(offers: Sequence[OfferedElement]) -> list[Finding]:
    """Return a warning for each name among the offers."""
    first = {each.name: each for each in reversed(offers)}
    return [
        warning(
            "element-offered", each.position, name=name, kinds=[Message(f"kind.{kind}") for kind in each.likely_kinds]
        )
        for name, each in reversed(first.items())
    ]


def _suspects(index: ModelIndex, unknown: Sequence[Entity]) -> Iterator[tuple[Entity, Outline]]:
    for element in unknown:
        if not index.class_of(element).startswith(_CLASSES):
            continue
        names = index.names_of(element)
        if any(names_furniture(name) or "not_appliances" in usual_words("blocks", name) for name in names):
            continue
        if outline := index.bodies.outline(element):
            yield element, outline


def _kinds_missing(storey: ModelStorey, room: int, area: shapely.Geometry) -> Sequence[str]:
    """Give the kinds that are worth offering in a room. A kitchen's cupboards are like sinks, so one sink is enough."""
    use, name = storey.floor.rooms[room].use, storey.floor.rooms[room].name
    is_unnamed = use == RoomUse.UNKNOWN and not any(len(word) > 2 and word.isalpha() for word in words(name))
    if is_unnamed and area.area <= _LARGEST_UNNAMED_BATHROOM_M2:
        return _OF_A_BATHROOM
    sinks = (each.position[:2] for each in storey.appliances if each.spec.kind == "sink")
    if use == RoomUse.KITCHEN and any(area.covers(shapely.Point(at)) for at in sinks):
        return ()
    return _KINDS_BY_USE.get(use, ())


def _fits(kind: str, outline: Outline, floor_m: float) -> bool:
    sides = table("shape-sizes").by("kind")[kind]
    return (
        float(sides["least_longer"]) <= outline.size <= float(sides["most_longer"])
        and float(sides["least_shorter"])
        <= 2 * min(outline.half_width, outline.half_depth)
        <= float(sides["most_shorter"])
        and any(low_m <= outline.high - floor_m <= high_m for low_m, high_m in _TOPS_M[kind])
    )


def _is_at(screen: Outline, other: Outline) -> bool:
    is_on_its_floor = screen.low - 1 <= other.low <= screen.high
    return is_on_its_floor and other.distance_to(screen.x, screen.y) <= _SCREEN_REACH_M
