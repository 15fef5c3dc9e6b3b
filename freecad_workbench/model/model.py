"""A document's network objects, and the network that they make."""

from collections.abc import Sequence
from functools import cached_property
from itertools import chain, pairwise
from typing import Any, NamedTuple

import FreeCAD

from ...core.base.errors import InputError, choose
from ...core.base.findings import error, warning
from ...core.base.geometry import Point
from ...core.catalogue.appliance_overrides import ApplianceSpec
from ...core.catalogue.materials import Material
from ...core.catalogue.project_catalogue import Catalogue, parse_catalogue
from ...core.catalogue.systems import System
from ...core.config import project as project_file
from ...core.model.drawn_geometry import DrawnGeometry, DrawnLine, DrawnOverride, Port, Symbol, port_system
from ...core.model.network import Network, PipeSpec
from ...core.topology.build import build_network
from ...core.water.methods import methods
from ...core.water.sizing import DEFAULT_MATERIAL
from ..base import preferences
from ..base.language import title, tr
from ..objects.appliance import Appliance, ports_of, stated_of
from ..objects.base import Document, DocumentObject, Proxy, Vector, world
from ..objects.fitting import Fitting, override_of
from ..objects.pipe import Pipe, path_of, spec_of
from ..objects.project import BY_METHOD, FORMAT_VERSION, SAME, Project, catalogue_in, choices, presentation_of
from .model_checks import mixers_without_hot_water, overlaps
from .uncounted_copies import uncounted_copies

# In a model, what looks apart is apart: the tools snap exactly, so there are no gaps to forgive.
EXACT = project_file.Tolerances(gap_m=0.0, max_break_m=0.0)
_FOLDERS: dict[type[Proxy], str] = {Appliance: "Appliances", Pipe: "Pipes", Fitting: "Fittings"}


def is_a(obj: DocumentObject, kind: type[Proxy]) -> bool:
    return isinstance(getattr(obj, "Proxy", None), kind)


class Naming(NamedTuple):
    """The proxy of a new object, until it has its label and its properties."""

    is_free: bool

    def attach(self, obj: DocumentObject) -> None:
        """FreeCAD reports an error if it has none to call."""

    def allowDuplicateLabel(self, obj: DocumentObject) -> bool:
        return self.is_free


class Model:
    def __init__(self, document: Document) -> None:
        self.document = document
        self._by_type: dict[type, list[DocumentObject]] = {Project: [], Pipe: [], Appliance: [], Fitting: []}
        objects = document.Objects
        self.others: list[DocumentObject] = []
        self.overlapping: list[str] = []  # pipes, by name, as of the last network
        for obj in objects:
            self._by_type.get(type(getattr(obj, "Proxy", None)), self.others).append(obj)
        self.pipes, self.appliances, self.fittings = (self._by_type[kind] for kind in (Pipe, Appliance, Fitting))
        self._number = len(objects)
        self._unfiled: dict[type[Proxy], list[DocumentObject]] = {kind: [] for kind in _FOLDERS}

    @property
    def has_project(self) -> bool:
        return bool(self._by_type[Project])

    @property
    def project(self) -> DocumentObject:
        """Made with the user's preferences where the document has none."""
        if not self.has_project:
            project = self.document.addObject("App::DocumentObjectGroupPython", "WaterNetwork")
            Project().adopt(project)
            project.Label = tr("tree.project")
            for name, value in preferences.load().items():
                known = choices().get(name)
                setattr(project, name, value if known is None or value in known else preferences.DEFAULTS[name])
            if any(obj.Anchors for obj in (*self.pipes, *self.appliances)):  # they were sized under another
                project.ImportNotes = [tr("tree.project-remade")]
            self._by_type[Project].append(project)
        return self._by_type[Project][0]

    def add(self, kind: type[Proxy], label: str = "", *, is_numbered: bool = False) -> DocumentObject:
        """FreeCAD goes through all its objects to make a name or a label unique, so it is told when one already is."""
        while self.document.getObject(name := f"{kind.__name__}{self._number:04}"):
            self._number += 1
        label = f"{label} {self._number:04}" if is_numbered else label or name
        is_free = label not in self._labels
        obj = self.document.addObject("Part::FeaturePython", name, Naming(is_free), None, True)
        if label != name:
            obj.Label = label
        self._labels.add(obj.Label)
        kind().adopt(obj)
        self._by_type[kind].append(obj)
        self._unfiled[kind].append(obj)
        return obj

    @cached_property
    def _labels(self) -> set[str]:
        return {obj.Label for obj in self.document.Objects}

    @cached_property
    def copies(self) -> list[str]:
        """The labels of the links, clones and arrays that show our objects again."""
        return uncounted_copies(self.others)

    def remove(self, obj: DocumentObject) -> None:
        for listed in (self._by_type[type(obj.Proxy)], self._unfiled[type(obj.Proxy)]):
            if obj in listed:
                listed.remove(obj)
        self.document.removeObject(obj.Name)

    def file_new_objects(self) -> None:
        """Into the project's folders, all at once."""
        for kind, objects in self._unfiled.items():
            if objects:
                name = f"Water{_FOLDERS[kind]}"
                folder = self.document.getObject(name)
                if folder is None:
                    folder = self.document.addObject("App::DocumentObjectGroup", name)
                    folder.Label = title(f"tree.{_FOLDERS[kind].lower()}")
                    self.project.addObject(folder)
                folder.Group = [*folder.Group, *objects]
                objects.clear()

    @property
    def catalogue(self) -> Catalogue:
        return catalogue_in(self.project) if self.has_project else parse_catalogue()

    def material_of(self, system: str, spec: PipeSpec) -> Material:
        project = self.project
        name = spec.material or (
            project.HotMaterial if system != "cold" and project.HotMaterial != SAME else project.Material
        )
        known = self.catalogue.materials
        usual = methods()[project.Method].profile.defaults.material or DEFAULT_MATERIAL
        return known[choose("material", usual if name == BY_METHOD else name, known)]

    def object_at(self, point: Vector) -> DocumentObject | None:
        """An appliance that stands there, or else a pipe that passes there."""
        standing = (obj for obj in self.appliances if world(obj).Base.isEqual(point, 2))
        stretches = ((pipe, ends) for pipe in self.pipes for ends in pairwise(path_of(pipe)))
        passing = (pipe for pipe, ends in stretches if point.distanceToLineSegment(*ends).Length < 2)
        return next(chain(standing, passing), None)

    def axes(self) -> "Axes":
        return Axes(self.project.DrawingView)

    def sketch(self) -> DrawnGeometry:
        to_point, sketch = self.axes().to_point, DrawnGeometry()
        for pipe in self.pipes:
            sketch.lines.append(
                DrawnLine(tuple(map(to_point, path_of(pipe))), System(pipe.System), "", spec_of(pipe), pipe.Name)
            )
        for obj in self.appliances:
            ports = [Port(port_system(system), to_point(point)) for system, point in ports_of(obj)]
            appliance = ApplianceSpec(obj.Kind, stated_of(obj))
            sketch.symbols.append(Symbol.ported(appliance, to_point(world(obj).Base), ports, obj.Label, obj.Name))
        for fitting in self.fittings:
            if any(override := override_of(fitting)):
                sketch.overrides.append(DrawnOverride(to_point(world(fitting).Base), *override))
        return sketch

    def network(self) -> Network:
        project = self.project
        if project.FormatVersion > FORMAT_VERSION:
            raise InputError("newer-format", version=project.FormatVersion)
        if len(projects := self._by_type[Project]) > 1:
            raise InputError("two-projects", names=[each.Label for each in projects])
        sketch = self.sketch()
        network = build_network(sketch, EXACT, [], project.DrawingUnits, project.DrawingView, finished=False)
        network.name, network.presentation = self.document.Label, presentation_of(project)
        network.findings += [warning("import-note", text=note) for note in project.ImportNotes if note.strip()]
        network.findings += [warning("copy-not-counted", name=label) for label in self.copies]
        network.findings += mixers_without_hot_water(network, self.appliances)
        paths = {stroke.source: stroke.points for stroke in sketch.lines}
        self.overlapping = overlaps(network, paths)
        for name in self.overlapping:
            network.findings.append(error("pipe-doubled", paths[name][0], name=self.document.getObject(name).Label))
        return network


class Axes:
    """Between the model, in mm with Z up, and the network, in metres on its drawing's axes.

    A riser diagram has its height along Y, and stands upright in the model.
    """

    def __init__(self, view: str) -> None:
        self._is_elevation = view == "elevation"

    def to_point(self, vector: Vector) -> Point:
        x, y, z = vector.x / 1000, vector.y / 1000, vector.z / 1000
        return (x, z, -y + 0.0) if self._is_elevation else (x, y, z)

    def to_vector(self, point: Sequence[float]) -> Any:
        x, y, z = point[0] * 1000, point[1] * 1000, point[2] * 1000
        return FreeCAD.Vector(x, -z, y) if self._is_elevation else FreeCAD.Vector(x, y, z)
