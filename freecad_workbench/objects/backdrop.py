"""The backdrops: the lines and the room names of imported plans, which are there to be drawn on.

They are FreeCAD's own objects, so that they show without the workbench. Each plan is a Part that holds a shape for each
of its layers. A file from the first release has one backdrop, which is a single shape.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import FreeCAD
import numpy as np
import Part

from ...core.base.arrays import Floats
from ..base.freecad_values import OWN_GROUP, Document, DocumentObject, Placement, Shape, Vector, global_placement
from .base import HIDDEN, OUTPUT


class BackdropLines(NamedTuple):
    """Lines as rows of points, in millimetres. A closed line repeats its first point."""

    points: Floats  # X, Y and Z; the points of all lines follow one another
    point_counts: list[int]  # for each line

    def each(self) -> list[Floats]:
        """Return the points of each line."""
        return np.split(self.points, np.cumsum(self.point_counts)[:-1]) if self.point_counts else []

    def placed(self, placement: Placement) -> "BackdropLines":
        """Return the same lines, moved and turned by a placement."""
        matrix = np.array(placement.toMatrix().A).reshape(4, 4)
        return self._replace(points=self.points @ matrix[:3, :3].T + matrix[:3, 3])


def add_backdrop(project: DocumentObject, label: str, height_mm: float) -> DocumentObject:
    """Add an empty backdrop to a project, at this height, and return it."""
    backdrop = project.Document.addObject("App::Part", "Backdrop")
    backdrop.Label = label
    backdrop.Placement.Base = FreeCAD.Vector(0, 0, height_mm)
    _keep(backdrop, "Placement", "PlacementAtImport", backdrop.Placement)
    project.addObject(backdrop)
    if project.Backdrop is None:
        project.Backdrop = backdrop
    return backdrop


def make_layer(document: Document, label: str, lines: BackdropLines, *, is_wall: bool) -> DocumentObject:
    """Make an object of a layer's lines, which are on its backdrop's axes, and return it."""
    layer = document.addObject("Part::Feature", "BackdropLayer")
    layer.Label = label
    # Reading the points back from a shape of 100,000 edges would take seconds.
    _keep(layer, "FloatList", "LinePoints", lines.points.ravel().tolist())
    _keep(layer, "IntegerList", "LinePointCounts", lines.point_counts)
    _keep(layer, "Bool", "IsWallLayer", is_wall)
    layer.Shape = Part.makeCompound([Part.makePolygon(list(map(tuple, line.tolist()))) for line in lines.each()])
    return layer


def make_room_names(document: Document, label: str, names: Sequence[tuple[str, Vector]]) -> DocumentObject:
    """Make an object of the names of a plan's rooms, each with its place on the backdrop's axes, and return it."""
    rooms = document.addObject("Part::Feature", "BackdropRooms")
    rooms.Label = label
    _keep(rooms, "StringList", "RoomNames", [name for name, _ in names])
    _keep(rooms, "VectorList", "RoomPoints", [point for _, point in names])
    return rooms


def keep_written_names(backdrop: DocumentObject, names: Sequence[tuple[str, Vector]]) -> None:
    """Keep a plan's names of risers, flats and rooms for the documents, each with its place on the document's axes."""
    to_backdrop = global_placement(backdrop).inverse()
    _keep(backdrop, "StringList", "WrittenNames", [name for name, _ in names])
    _keep(backdrop, "VectorList", "WrittenPoints", [to_backdrop.multVec(point) for _, point in names])


def written_names_of(project: DocumentObject) -> list[tuple[str, Vector]]:
    """Return the names that a project's backdrops keep, where those now stand."""
    names: list[tuple[str, Vector]] = []
    for backdrop in backdrops_of(project):
        if "WrittenNames" in backdrop.PropertiesList:
            points = map(global_placement(backdrop).multVec, backdrop.WrittenPoints)
            names += zip(backdrop.WrittenNames, points, strict=True)
    return names


def _keep(obj: DocumentObject, kind: str, name: str, value: object) -> None:
    obj.addProperty(f"App::Property{kind}", name, OWN_GROUP, "", HIDDEN | OUTPUT)
    setattr(obj, name, value)


def backdrops_of(project: DocumentObject) -> list[DocumentObject]:
    """Return a project's backdrops in the order of their import, wherever in the tree the user has put them."""
    found = [part for part in project.Document.findObjects("App::Part") if "PlacementAtImport" in part.PropertiesList]
    if project.Backdrop is not None and project.Backdrop not in found:
        found.insert(0, project.Backdrop)
    return found


def layers_of(backdrops: Iterable[DocumentObject]) -> list[DocumentObject]:
    """Return the objects that hold the lines of these backdrops."""
    layers = []
    for backdrop in backdrops:
        if backdrop.TypeId == "App::Part":
            layers += [obj for obj in backdrop.Group if "LinePoints" in obj.PropertiesList]
        else:
            layers.append(backdrop)
    return layers


def lines_of(layer: DocumentObject) -> BackdropLines:
    """Return the lines of a layer, on the document's axes."""
    if "LinePoints" in layer.PropertiesList:
        lines = BackdropLines(np.array(layer.LinePoints).reshape(-1, 3), layer.LinePointCounts)
        return lines.placed(global_placement(layer))
    # A shape's points already have its object's own placement.
    return _lines_in(layer.Shape).placed(global_placement(layer).multiply(layer.Placement.inverse()))


def _lines_in(shape: Shape) -> BackdropLines:
    points = []
    point_counts = []
    for wire in [] if shape.isNull() else shape.Wires:
        line = [tuple(vertex.Point) for vertex in wire.OrderedVertexes]
        if wire.isClosed():
            line.append(line[0])
        points += line
        point_counts.append(len(line))
    return BackdropLines(np.array(points, dtype=float).reshape(-1, 3), point_counts)


def motion_of(backdrop: DocumentObject | None) -> Placement:
    """Return how a backdrop has been moved and turned since it was imported."""
    if backdrop is None:
        return FreeCAD.Placement()
    at_import = getattr(backdrop, "PlacementAtImport", FreeCAD.Placement())
    return global_placement(backdrop).multiply(at_import.inverse())
