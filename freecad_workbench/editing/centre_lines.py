"""The lines along which other objects are turned into pipes."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import FreeCAD
import Part

from ...core.base.errors import InputError
from ..base.freecad_values import LEAST_EDGE_MM, SAME_MM, DocumentObject, Shape, Vector, rounded
from ..base.language import tr

_CURVE_STEP_RAD = math.radians(2)
_ANY_SAG_MM = 1e6  # so that the angle alone decides how a curve is divided
_LEAST_CURVE_POINTS = 5
_ARCH_PIPE, _ARCH_CONNECTOR = "Pipe", "PipeConnector"

CentreLine = list[Vector]


def centre_lines(sources: Iterable[Any]) -> list[CentreLine]:
    """Return a line for each edge of these objects or shapes, or of an Arch Pipe's axis. Other bodies are refused.

    A line that is given twice, as by an Arch Pipe and its base wire, is taken once.
    """
    lines: dict[frozenset[tuple[float, ...]], CentreLine] = {}
    for source in _without_groups(sources):
        for line in _lines_of(source):
            lines.setdefault(frozenset(map(rounded, line)), line)
    return list(lines.values())


def picked_sources(obj: DocumentObject, parts: Sequence[Shape]) -> list[Any]:
    """Return what a selection of an object stands for, given the faces, edges and points of it that were clicked.

    A click on a body lands on a face, which means the whole body. Only edges that were clicked stand for themselves.
    """
    if not parts or _arch_type(obj) in (_ARCH_PIPE, _ARCH_CONNECTOR):
        return [obj]
    if _is_body(Part.getShape(obj)) and any(part.Faces for part in parts):
        return [obj]
    return [_in_world(part, obj) for part in parts]


def _without_groups(sources: Iterable[Any]) -> Iterator[Any]:
    for source in sources:
        if hasattr(source, "Group") and not source.isDerivedFrom("Part::Feature") and not _is_link(source):
            yield from _without_groups(source.Group)
        else:
            yield source


def _is_link(obj: DocumentObject) -> bool:
    return obj.getLinkedObject() is not obj


def _arch_type(source: Any) -> str | None:
    return getattr(getattr(source, "Proxy", None), "Type", None)


def _lines_of(source: Any) -> list[CentreLine]:
    if isinstance(source, Part.Shape):
        shape = source
        name = tr("tree.shape")
    elif not isinstance(source, FreeCAD.DocumentObject):
        return []
    elif _arch_type(source) == _ARCH_PIPE and not _is_link(source):
        return _arch_pipe_lines(source)
    elif _arch_type(source) == _ARCH_CONNECTOR and not _is_link(source):
        return []  # its pipes run on to the point where they meet, and the fitting comes by itself
    elif source.isDerivedFrom("Mesh::Feature"):
        raise InputError("body-not-pipe", name=source.Label)
    else:
        shape = _in_world(Part.getShape(source), source)
        name = source.Label
    if _is_body(shape):
        raise InputError("body-not-pipe", name=name)
    return [_points_along(edge) for edge in shape.Edges if edge.Length > SAME_MM]


def _is_body(shape: Shape) -> bool:
    """A flat face is no body: it is how Draft shows a closed wire."""
    if shape.isNull() or not shape.Faces:
        return False
    if shape.Solids or any(face.findPlane() is None for face in shape.Faces):
        return True
    return any(len(shape.ancestorsOfType(edge, Part.Face)) > 1 for edge in shape.Edges)


def _in_world(shape: Shape, owner: DocumentObject) -> Shape:
    """An object's shape has its own placement, but not that of the Part that holds it."""
    holder = owner.getParentGeoFeatureGroup()
    if holder is None or shape.isNull():
        return shape
    placed = shape.copy()
    placed.Placement = holder.getGlobalPlacement().multiply(shape.Placement)
    return placed


def _points_along(edge: Shape) -> CentreLine:
    if edge.Curve.TypeId == "Part::GeomLine":
        return list(edge.discretize(Number=2))
    return list(edge.discretize(Angular=_CURVE_STEP_RAD, Curvature=_ANY_SAG_MM, Minimum=_LEAST_CURVE_POINTS))


def _arch_pipe_lines(pipe: DocumentObject) -> list[CentreLine]:
    """Arch sweeps a profile along a wire, less an offset at each end, and then applies the pipe's own placement."""
    wire = pipe.Proxy.getWire(pipe)
    if wire is None or getattr(pipe, "CloneOf", None) is not None:
        raise InputError("body-not-pipe", name=pipe.Label)
    lines = [_points_along(edge) for edge in wire.Edges if edge.Length > SAME_MM]
    connector_points = _connector_points(pipe)
    for tip, offset in zip(_tips(wire), (pipe.OffsetStart.Value, pipe.OffsetEnd.Value), strict=True):
        # A connector uses the offset to make room for itself; any other offset really shortens the pipe.
        if offset and not any(tip.isEqual(point, SAME_MM) for point in connector_points):
            lines = [_shortened(line, tip, offset) for line in lines]
    placement = pipe.getGlobalPlacement()
    return [[placement.multVec(point) for point in line] for line in lines]


def _tips(wire: Shape) -> tuple[Vector, Vector]:
    return wire.Edges[0].Vertexes[0].Point, wire.Edges[-1].Vertexes[-1].Point


def _connector_points(pipe: DocumentObject) -> list[Vector]:
    """The ends of the other pipes that a connector joins to this one."""
    connectors = [obj for obj in pipe.InList if _arch_type(obj) == _ARCH_CONNECTOR]
    wires = [other.Proxy.getWire(other) for connector in connectors for other in connector.Pipes if other is not pipe]
    return [tip for wire in wires if wire is not None for tip in _tips(wire)]


def _shortened(line: CentreLine, tip: Vector, offset: float) -> CentreLine:
    """A line that ends at `tip` is shortened there. Arch also makes it straight."""
    for near, far in ((line[0], line[-1]), (line[-1], line[0])):
        if near.isEqual(tip, LEAST_EDGE_MM):
            return [near + (far - near).normalize() * offset, far]
    return line
