"""Keep a fitting object at each node that needs one. It goes by geometry, so it works on a broken network too."""

import math
from collections import Counter, defaultdict
from functools import cache

import FreeCAD

from ...core.model.network import Network
from ...core.water.hydraulics.fitting_choice import turn_kind
from ..base.language import title
from ..model.model import Model
from ..objects.base import DocumentObject, Vector, assign, rounded, world
from ..objects.fitting import AUTOMATIC, Fitting, override_of


def update_fittings(model: Model, network: Network) -> None:
    to_vector, titled = model.axes().to_vector, cache(lambda kind: title(f"fitting.{kind}"))
    radius = {pipe.Name: pipe.OuterDiameter.Value / 2 for pipe in model.pipes}
    legs: dict[int, list[Vector]] = defaultdict(list)
    is_cold = {}
    for pipe in network.pipes:
        path = network.path(pipe)
        for node, tip, beyond in ((pipe.start, path[0], path[1]), (pipe.end, path[-1], path[-2])):
            leg = to_vector(beyond) - to_vector(tip)
            legs[node].append(leg * (radius[pipe.source] / (leg.Length or 1)))
            is_cold[node] = pipe.system == "cold"
    draws = Counter(node for fixture in network.fixtures for node in fixture.connections.values())

    present: dict[tuple[object, ...], DocumentObject] = {}
    needless = []
    for obj in model.fittings:
        if present.setdefault(_key(world(obj).Base, obj.IsCold), obj) is not obj:
            needless.append(obj)
    for node, meeting in legs.items():
        if len(meeting) < 2:
            continue
        point, kind = to_vector(network.nodes[node]), _kind(meeting, draws[node])
        obj = present.get(key := _key(point, is_cold[node]))
        if not kind and not (obj and any(override_of(obj))):
            continue
        present.pop(key, None)
        if obj is None:
            obj = model.add(Fitting, titled(kind), is_numbered=True)
            obj.FittingKind, obj.IsCold = kind, is_cold[node]
            obj.Placement = FreeCAD.Placement(point, FreeCAD.Rotation())
        kind = (kind or "coupling") if obj.Override == AUTOMATIC else obj.Override
        if obj.FittingKind != kind:
            obj.FittingKind, obj.Label = kind, f"{titled(kind)} {obj.Name.removeprefix('Fitting')}"
        turn_back = world(obj).Rotation.inverted()
        assign(obj, Legs=[FreeCAD.Vector(*leg) for leg in sorted(rounded(turn_back.multVec(leg)) for leg in meeting)])
    # The user's own choice stays, and a finding tells that it has no pipes.
    for obj in (*needless, *(obj for obj in present.values() if not any(override_of(obj)))):
        model.remove(obj)


def _key(point: Vector, is_cold: bool) -> tuple[object, ...]:
    # The odd offset keeps the round figures that people draw with away from a rounding edge.
    return (*(round(value + 0.123) for value in point), is_cold)


def _kind(legs: list[Vector], draws: int) -> str:
    if len(legs) + draws > 2:
        return {3: "tee", 4: "cross"}.get(len(legs) + draws, "manifold")
    reduces = abs(legs[0].Length - legs[1].Length) > 1e-6
    return turn_kind(180 - math.degrees(legs[0].getAngle(legs[1]))) or ("reducer" if reduces else "")
