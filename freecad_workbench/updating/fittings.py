"""Keep a fitting object at each node that needs one. It goes by geometry, so it works on a broken network too."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from functools import cache
from itertools import combinations

import FreeCAD

from ...core.base.geometry import Point
from ...core.catalogue.systems import OUTLET, System
from ...core.catalogue.turns import turn_kind
from ...core.model.network import Network
from ...core.sizing.result import Result
from ..base.freecad_values import (
    NOISE_MM,
    DocumentObject,
    Placement,
    Vector,
    assign,
    global_placement,
    rounded,
    unturned_at,
)
from ..base.language import title
from ..model.model import Model
from ..objects.fitting import AUTOMATIC, TRAP, Fitting, override_of, set_kind, set_side, side_of, side_of_fitting

_OFF_ROUND_MM = 0.123  # it keeps the round numbers that people draw with away from a rounding edge
_KINDS_BY_WAYS = {3: "tee", 4: "cross"}
_OBLIQUE_KINDS_BY_WAYS = {3: "wye", 4: "double-wye"}
_OBLIQUE_UP_TO_DEG = 67.5  # halfway between a junction of 45° and a square one

_FittingPlace = tuple[int, int, int, System, bool]  # its point to the millimetre, its side, and whether it is a trap


def update_fittings(model: Model, network: Network, result: Result | None) -> None:
    """Add, rename, reshape and remove a model's fittings to suit its network and, if it has one, its result."""
    keeper = _FittingKeeper(model)
    keeper.fit_nodes(network, {})
    if network.drains is not None:
        sized = result.drainage.fittings if result and result.drainage else None
        # Of two at one node, such as a bend and a reducer, the first names the object.
        kinds = {each.position: each.kind for each in reversed(sized or ()) if each.kind != TRAP}
        keeper.fit_nodes(network.drains, kinds)
        keeper.fit_traps(network.drains, None if sized is None else {e.position for e in sized if e.kind == TRAP})
    keeper.remove_unclaimed()


class _FittingKeeper:
    """One pass over a model's fittings. Those that no node claims are removed at its end."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._to_vector = model.axes().to_vector
        self._title_of = cache(lambda kind: title(f"fitting.{kind}"))  # looking up the language is slow
        self._unclaimed, self._doubles = _fittings_by_place(model)

    def fit_nodes(self, network: Network, sized_kinds: Mapping[Point, str]) -> None:
        """Have a fitting at each node that needs one. It is of the kind that sizing found there, if that found any."""
        legs_at, side_at = _legs_at_nodes(self._model, network)
        fixtures_at = Counter(node for fixture in network.fixtures for node in fixture.connections.values())
        outfalls = {origin.node for origin in network.origins if side_at.get(origin.node) == OUTLET}
        new_at = {}
        for node, legs in legs_at.items():
            if len(legs) < 2 or node in outfalls:
                continue
            point = self._to_vector(network.nodes[node])
            place = _place(point, side_at[node], is_trap=False)
            kind = sized_kinds.get(network.nodes[node]) or _kind(legs, fixtures_at[node], side_at[node])
            obj = self._unclaimed.get(place)
            if not kind and not (obj and override_of(obj)):
                continue
            self._unclaimed.pop(place, None)
            if obj is None:
                obj = new_at[node] = self._new(kind, side_at[node], unturned_at(point))
            if obj.Override != AUTOMATIC and not obj.IsDrain:
                kind = obj.Override
            elif not kind:
                kind = "coupling"
            if obj.FittingKind != kind:
                set_kind(obj, kind)
                obj.Label = f"{self._title_of(kind)} {obj.Name.removeprefix('Fitting')}"
            _set_legs(obj, legs)
        _file_with_pipes(self._model, network, new_at)

    def fit_traps(self, drains: Network, trapped: Collection[Point] | None) -> None:
        """Have a trap at each of these outlets. While the drains are not sized, those that have a pipe keep theirs."""
        legs_at, _ = _legs_at_nodes(self._model, drains)
        fixture_at = {node: fixture for fixture in drains.fixtures for node in fixture.connections.values()}
        new_at = {}
        for node, fixture in fixture_at.items():
            point = self._to_vector(drains.nodes[node])
            place = _place(point, OUTLET, is_trap=True)
            is_wanted = place in self._unclaimed if trapped is None else drains.nodes[node] in trapped
            if not is_wanted:
                continue
            facing = global_placement(self._model.document.getObject(fixture.source)).Rotation
            obj = self._unclaimed.pop(place, None)
            if obj is None:
                obj = new_at[node] = self._new(TRAP, OUTLET, FreeCAD.Placement(point, facing))
            elif not (present := global_placement(obj)).Rotation.isSame(facing, NOISE_MM):
                obj.Placement = obj.Placement.multiply(present.inverse()).multiply(FreeCAD.Placement(point, facing))
            _set_legs(obj, legs_at[node][:1])
        _file_with_pipes(self._model, drains, new_at)

    def _new(self, kind: str, side: System, placement: Placement) -> DocumentObject:
        obj = self._model.add(Fitting, self._title_of(kind), is_numbered=True)
        set_kind(obj, kind)
        set_side(obj, side)
        obj.Placement = placement
        return obj

    def remove_unclaimed(self) -> None:
        """Remove the needless fittings. The user's own choice stays, and a finding tells that it has no pipes."""
        needless = [obj for obj in self._unclaimed.values() if not override_of(obj)]
        for obj in (*self._doubles, *needless):
            self._model.remove(obj)


def _file_with_pipes(model: Model, network: Network, new_at: dict[int, DocumentObject]) -> None:
    """Put each new fitting into the level or the Part that one of its pipes is in."""
    for pipe in network.pipes:
        fittings = [new_at[node] for node in pipe.nodes if node in new_at]
        if fittings:
            model.file_in(model.holder_of(model.document.getObject(pipe.source)), fittings)


def _legs_at_nodes(model: Model, network: Network) -> tuple[dict[int, list[Vector]], dict[int, System]]:
    """Return each node's legs, and the `side_of` its pipes. A leg points along a pipe, as far as its radius."""
    to_vector = model.axes().to_vector
    radius = {pipe.Name: pipe.OuterDiameter.Value / 2 for pipe in model.pipes}
    legs_at: dict[int, list[Vector]] = defaultdict(list)
    side_at = {}
    for pipe in network.pipes:
        path = network.path(pipe)
        for node, tip, beyond in ((pipe.start, path[0], path[1]), (pipe.end, path[-1], path[-2])):
            leg = to_vector(beyond) - to_vector(tip)
            legs_at[node].append(leg * (radius[pipe.source] / (leg.Length or 1)))
            side_at[node] = side_of(pipe.system)
    return legs_at, side_at


def _fittings_by_place(model: Model) -> tuple[dict[_FittingPlace, DocumentObject], list[DocumentObject]]:
    """Return the first fitting at each place, and the fittings that double one of those."""
    first_at: dict[_FittingPlace, DocumentObject] = {}
    doubles = []
    for obj in model.fittings:
        place = _place(global_placement(obj).Base, side_of_fitting(obj), is_trap=obj.FittingKind == TRAP)
        if place in first_at:
            doubles.append(obj)
        else:
            first_at[place] = obj
    return first_at, doubles


def _place(point: Vector, side: System, *, is_trap: bool) -> _FittingPlace:
    x, y, z = (round(value + _OFF_ROUND_MM) for value in point)
    return (x, y, z, side, is_trap)


def _kind(legs: list[Vector], fixture_count: int, side: System) -> str:
    """Return the kind of fitting at a node, or nothing where a pipe runs straight on at one size."""
    ways = len(legs) + fixture_count
    if ways > 2 and side == OUTLET:
        is_oblique = any(
            math.degrees(one.getAngle(other)) <= _OBLIQUE_UP_TO_DEG for one, other in combinations(legs, 2)
        )
        return (_OBLIQUE_KINDS_BY_WAYS if is_oblique else _KINDS_BY_WAYS)[min(ways, 4)]
    if ways > 2:
        return _KINDS_BY_WAYS.get(ways, "manifold")
    one, other = legs
    if turn := turn_kind(180 - math.degrees(one.getAngle(other))):
        return turn
    return "reducer" if abs(one.Length - other.Length) > NOISE_MM else ""


def _set_legs(obj: DocumentObject, legs: list[Vector]) -> None:
    """They are stored on the fitting's own axes and in order, so that the same legs never count as a change."""
    turn_back = global_placement(obj).Rotation.inverted()
    own_legs = sorted(rounded(turn_back.multVec(leg)) for leg in legs)
    assign(obj, Legs=[FreeCAD.Vector(*leg) for leg in own_legs])
