"""Copy part of a network upward."""

from collections.abc import Sequence

import FreeCAD

from ...core.model.network import PipeSpec
from ..model.make import make_appliance, make_pipe
from ..model.model import Model, is_a
from ..objects.appliance import Appliance, ports_of, set_ports, stated_of
from ..objects.base import DocumentObject, Vector, assign, rounded, world
from ..objects.fitting import Fitting, override_of
from ..objects.pipe import Pipe, path_of, spec_of


def copy_storey(model: Model, objects: Sequence[DocumentObject], height_mm: float, count: int) -> list[DocumentObject]:
    """Origins are not copied. The pipes that feed the storey are carried up to each copy as risers."""
    pipes = [obj for obj in objects if is_a(obj, Pipe)]
    appliances = [obj for obj in objects if is_a(obj, Appliance) and obj.Kind != "origin"]
    ends = {rounded(path_of(pipe)[end]) for pipe in pipes for end in (0, -1)}
    fittings = [obj for obj in model.fittings if any(override_of(obj)) and rounded(world(obj).Base) in ends]
    feeds, made = _feeds(model, pipes), []
    for storey in range(1, count + 1):
        rise, step = FreeCAD.Vector(0, 0, height_mm * storey), FreeCAD.Vector(0, 0, height_mm)
        made += [make_pipe(model, [p + rise for p in path_of(pipe)], pipe.System, spec_of(pipe)) for pipe in pipes]
        for point, system, spec in feeds:
            foot, top = point + rise - step, point + rise
            foot = _top_of_riser(model, foot, system)
            if foot.z < top.z - 2:
                made.append(make_pipe(model, [foot, top], system, spec))
        for obj in appliances:
            placement = FreeCAD.Placement(world(obj).Base + rise, world(obj).Rotation)
            made.append(make_appliance(model, obj.Kind, placement, (obj.ScaleX, obj.ScaleY), stated_of(obj)))
            assign(made[-1], ShapeOffset=obj.ShapeOffset)
            set_ports(made[-1], [(system, point + rise) for system, point in ports_of(obj)])
        for obj in fittings:
            copy = model.add(Fitting)
            copy.Placement = FreeCAD.Placement(world(obj).Base + rise, FreeCAD.Rotation())
            assign(copy, IsCold=obj.IsCold, Override=obj.Override, EquivalentLength=obj.EquivalentLength.Value)
    return made


def _is_plumb(path: Sequence[Vector]) -> bool:
    return bool(abs(path[0].x - path[-1].x) < 2 and abs(path[0].y - path[-1].y) < 2)


def _feeds(model: Model, pipes: Sequence[DocumentObject]) -> list[tuple[Vector, str, PipeSpec]]:
    """Where the copied pipes meet the others: at risers, or else at a system's only meeting point."""
    copied = {pipe.Name for pipe in pipes}
    ends = {(pipe.System, rounded(path_of(pipe)[end])) for pipe in pipes for end in (0, -1)}
    meetings: dict[tuple[str, tuple[float, ...]], DocumentObject] = {}
    for other in sorted((p for p in model.pipes if p.Name not in copied), key=lambda p: not _is_plumb(path_of(p))):
        for end in (0, -1):
            if (key := (other.System, rounded(path_of(other)[end]))) in ends:
                meetings.setdefault(key, other)
    systems = [system for system, _ in meetings]
    return [
        (FreeCAD.Vector(*point), system, PipeSpec(spec_of(other).material, "riser"))
        for (system, point), other in meetings.items()
        if _is_plumb(path_of(other)) or systems.count(system) == 1
    ]


def _top_of_riser(model: Model, foot: Vector, system: str) -> Vector:
    """As high as pipes already go straight up from a point."""
    paths = [path_of(pipe) for pipe in model.pipes if pipe.System == system]
    spans = [sorted((p[0].z, p[-1].z)) for p in paths if _is_plumb(p) and _is_plumb([p[0], foot])]
    height = foot.z
    for low, high in sorted(spans):
        height = max(height, high) if low <= height + 2 else height
    return FreeCAD.Vector(foot.x, foot.y, height)
