"""What is drawn over the model: its labels, the critical path, and a ring at each finding."""

import cmath
import math

import FreeCAD

from ....core.base.geometry import Point, between
from ....core.base.units import MM_PER_M
from ....core.catalogue.systems import System
from ....core.documents.labels.annotations import annotate
from ....core.documents.labels.items import Annotations, Text
from ....core.documents.labels.letter_widths import text_width
from ....core.documents.labels.obstacles import Backdrop
from ....core.documents.labels.pins import Pins
from ....core.documents.labels.stacks import PlaceMemory
from ....core.documents.labels.view import VIEWS, View
from ....core.sizing.result import Result
from ....core.water.records.elements import PipeRecord
from ...base.freecad_values import UP, Document, DocumentObject, Rotation, Vector, global_placement
from ...base.user_units import shown
from ...model.axes import Axes
from ...model.model import Model
from ...model.records import sources_by_id
from ...objects.appliance import box_of
from ...objects.base import is_a
from ...objects.moved_labels import DraggedLabel, dragged_labels
from ...objects.project import Project
from . import scene
from .camera import view_of
from .colours import CRITICAL, STARVED, Colour
from .routing_marks import routing_marks

# On a white ground, so that they read against any background.
_INKS: dict[str, Colour] = {
    System.COLD: (0.0, 0.25, 0.7),
    System.HOT: (0.7, 0.15, 0.0),
    System.SOIL: (0.48, 0.27, 0.07),
    System.WASTE: (0.36, 0.42, 0.0),
    System.RAIN: (0.0, 0.47, 0.54),
    System.VENT: (0.42, 0.25, 0.71),
    "error": (0.85, 0.0, 0.0),
    "warning": (0.7, 0.4, 0.0),
}
_BLACK, _LEADER, _WARNING = (0.1, 0.1, 0.1), (0.45, 0.45, 0.45), (1.0, 0.6, 0.0)
_WHITE = (1, 1, 1)
_FROM_ABOVE = 0.999  # the cosine of a view's angle to the vertical, above which it is a plan
_LABEL_HEIGHTS_M = (0.05, 0.07, 0.1, 0.15, 0.2)
_LABEL_HEIGHTS_PER_EXTENT = 55
_HOUSE_NODES = 60  # a network with more has smaller labels
_GROUND_MARGIN, _GROUND_HALF_HEIGHT = 0.2, 0.72  # in heights of the text
_RING_SIDES = 24
_ARROW_SCALE = 1.7
SAME_TURN = 1e-4
_EDGE_ON = 0.05  # the cosine of the angle between a line of sight and the normal of the labels


class Overlay:
    """The labels and marks of one project, as nodes under `root` in the scene."""

    def __init__(self, root: scene.Node) -> None:
        self._path = scene.node("Separator")
        self._turn = scene.node("Transform")  # from the plane of the labels, in metres, to the model
        self._marks = scene.node("Separator")
        self._texts = scene.node("Separator")
        flat = scene.node("Separator", self._turn, self._marks, scene.paint(_WHITE), self._texts)
        self._floor_marks = scene.node("Separator")
        scene.refill(root, scene.on_top(self._floor_marks, self._path, flat))
        self.labels: dict[Text, scene.Node] = {}
        self._height_m = 0.0
        self._places: PlaceMemory = {}
        self.facing: Rotation = FreeCAD.Rotation()  # the camera's orientation for which the labels are laid out
        self.follows_camera = False
        self._notes = Annotations(VIEWS["top"], 0.0)
        self._sources: dict[str, str] = {}  # the name of each element's object, by the element's id

    def show(self, model: Model, result: Result | None) -> None:
        """Draw a result over its model, in place of the last one. With no result, only the floors are marked."""
        scene.refill(self._floor_marks, *routing_marks(model.project))
        self._sources = sources_by_id(result) if result else {}
        hidden_objects = {obj.Name for obj in (*model.pipes, *model.appliances) if not obj.Visibility}
        hidden = {element for element, source in self._sources.items() if source in hidden_objects}
        self._draw_critical_path(model, result, hidden)
        self._draw_annotations(model, result, hidden)

    def _draw_critical_path(self, model: Model, result: Result | None, hidden: set[str]) -> None:
        to_vector = model.axes().to_vector
        paths = []
        if result and result.schedule.critical_path and model.project.ShowCriticalPath:
            for step in result.schedule.critical_path.steps:
                if isinstance(step, PipeRecord) and step.id not in hidden:
                    paths.append([to_vector(point) for point in step.path])
        scene.refill(self._path, scene.lines(paths, CRITICAL, 5, dashed=True))

    def _draw_annotations(self, model: Model, result: Result | None, hidden: set[str]) -> None:
        project = model.project
        axes = model.axes()
        unit_axes = ((1, 0, 0), (0, 1, 0), (0, 0, 1))
        self._face(project)
        sides = (self.facing.multVec(FreeCAD.Vector(*axis) * MM_PER_M) for axis in unit_axes)
        view = View(*map(axes.to_point, sides))
        notes = Annotations(view, self._height_m)
        if result and (result.network.nodes or result.drainage) and project.ShowLabels:
            notes = annotate(
                result.sized,
                Backdrop(shapes=[_corners(obj, axes) for obj in model.appliances]),
                view,
                project.LabelHeight.Value / MM_PER_M or _height_m(result),
                fixture_text=lambda fixture: _fixture_text(result, fixture.id),
                is_sheet=False,
                memory=self._places,
                pins=Pins(label.pin_in(view) for label in dragged_labels(project)),
                drains=result.sized_drains,
            )
        # A note tells the levels of labels that share a place, and only from above is their depth a level.
        is_plan = self.facing.multVec(UP).z > _FROM_ABOVE
        notes.texts = [t for t in notes.texts if t.element not in hidden and (is_plan or t.group != "notes")]
        notes.arrows = [arrow for arrow in notes.arrows if arrow.element not in hidden]
        self._turn.rotation.setValue(*self.facing.Q)
        self._turn.scaleFactor.setValue(MM_PER_M, MM_PER_M, MM_PER_M)
        self._draw_marks(notes)
        self._draw_texts(notes)
        self._notes = notes

    def _face(self, project: DocumentObject) -> None:
        view = view_of(project.Document)
        self.follows_camera = project.LabelsFaceCamera and view is not None
        facing = view.getCameraOrientation() if self.follows_camera else FreeCAD.Rotation(project.LabelView)
        if not facing.isSame(self.facing, SAME_TURN):
            self.facing = facing
            self._places.clear()

    def _draw_marks(self, notes: Annotations) -> None:
        rings = (
            scene.lines((_ring(m.centre, m.radius_m) for m in notes.marks if m.tone == tone), colour, 3)
            for tone, colour in (("warning", _WARNING), ("error", STARVED))
        )
        darts = [_enlarged(arrow.corners) for arrow in notes.arrows]
        scene.refill(
            self._marks,
            scene.lines((text.leader for text in notes.texts if text.leader), _LEADER, 1),
            *rings,
            scene.outlines("FaceSet", (half for dart in darts for half in _halves(dart)), scene.paint(_WHITE)),
            scene.lines(([*dart, dart[0]] for dart in darts), _BLACK, 1),
        )

    def _draw_texts(self, notes: Annotations) -> None:
        """Those that have not changed keep their node."""
        if notes.height_m != self._height_m:
            self._height_m = notes.height_m
            self.labels.clear()
            self._texts.removeAllChildren()
        # Ids are left out, as they shift whenever a pipe is added.
        wanted = dict.fromkeys(text._replace(element="") for text in notes.texts)
        for text in [text for text in self.labels if text not in wanted]:
            self._texts.removeChild(self.labels.pop(text))
        for text in wanted:
            if text not in self.labels:
                self.labels[text] = self._lettering(text)
                self._texts.addChild(self.labels[text])

    def _lettering(self, text: Text) -> scene.Node:
        picture = scene.lettering(text.text, _INKS.get(text.tone, _BLACK))
        return scene.outlines("FaceSet", [_white_ground(text, self._height_m)], scene.node("Translation"), picture)

    def in_plane_of(self, text: Text, eye: Vector, ray: Vector) -> Vector:
        """Return where a line of sight meets the plane of a text, on the labels' axes and in metres."""
        to_labels = self.facing.inverted()
        start, way = to_labels.multVec(eye) / MM_PER_M, to_labels.multVec(ray)
        if abs(way.z) < _EDGE_ON:
            return FreeCAD.Vector(math.inf, math.inf, 0)
        return start + way * ((text.at[2] - start.z) / way.z)

    def label_under(self, eye: Vector, ray: Vector) -> Text | None:
        """Return the text that a line of sight meets, among those that the user may move."""
        for text in reversed(self._notes.texts):  # the last is drawn over the others
            off = self.in_plane_of(text, eye, ray) - FreeCAD.Vector(*text.at)
            along = complex(off.x, off.y) * cmath.rect(1, -math.radians(text.angle_deg))
            right, up = _half_size(text, self._height_m)
            if text.tie is not None and abs(along.real) <= right and abs(along.imag) <= up:
                return text
        return None

    def source_of(self, text: Text) -> str:
        """Return the name of the object that a text is about, or nothing."""
        return self._sources.get(text.element, "")

    def nudge(self, text: Text, step: Vector) -> None:
        """Show a text this far from its place, while it is being dragged."""
        drawn = self.labels.get(text._replace(element=""))
        if drawn is not None:
            drawn.getChild(0).translation.setValue(step.x, step.y, 0)

    def dragged(self, text: Text, step: Vector) -> DraggedLabel | None:
        """Return the place that a text has once it is moved by this step. One that names nothing has none."""
        if text.tie is None:
            return None
        view = self._notes.view
        shift = (text.at[0] + step.x - text.seen_at[0], text.at[1] + step.y - text.seen_at[1], 0.0)
        return DraggedLabel(text.tie, view.in_space(shift), text.angle_deg, view.right)


def overlay_of(document: Document) -> Overlay | None:
    """Return the overlay of a document's project, if it has one and that is shown."""
    for group in document.findObjects("App::DocumentObjectGroupPython"):
        if is_a(group, Project) and group.Visibility:
            return getattr(group.ViewObject.Proxy, "overlay", None)
    return None


def _fixture_text(result: Result, fixture_id: str) -> str:
    """A fixture's id and its pressure, in FreeCAD's own units. A mixer has two, the cold one first."""
    connections = result.sized.fixture_records[fixture_id].connections.values()
    *firsts, last = (shown(node.pressure_pa, "pressure") for node in connections)
    figures = [text.partition(" ")[0] for text in firsts]
    return f"{fixture_id} {'/'.join([*figures, last])}"


def _enlarged(dart: list[Point]) -> list[Point]:
    """An arrow that suits a drawing's thin line would be lost on a solid pipe."""
    tip, _, notch, _ = dart
    middle = between(tip, notch, 0.5)
    return [between(middle, corner, _ARROW_SCALE) for corner in dart]


def _halves(dart: list[Point]) -> list[list[Point]]:
    """Coin fills convex faces alone, so a flow arrow is drawn as two triangles."""
    tip, left, notch, right = dart
    return [[tip, left, notch], [tip, notch, right]]


def _corners(appliance: DocumentObject, axes: Axes) -> list[Point]:
    box = box_of(appliance)
    placement = global_placement(appliance)
    return [axes.to_point(placement.multVec(box.getPoint(corner))) for corner in range(8)]


def _height_m(result: Result) -> float:
    """Choose a height that reads with a house in view. It goes by steps, so that a small edit changes few labels."""
    nodes = [node for sized in result.disciplines for node in sized.network.nodes]
    extent = max(max(axis) - min(axis) for axis in zip(*nodes, strict=True))
    largest = extent / _LABEL_HEIGHTS_PER_EXTENT * min(1, math.sqrt(_HOUSE_NODES / len(nodes)))
    return max((height for height in _LABEL_HEIGHTS_M if height <= largest), default=min(_LABEL_HEIGHTS_M))


def _beside(text: Text, right: float, up: float) -> Point:
    x, y, z = text.at
    angle = math.radians(text.angle_deg)
    cos, sin = math.cos(angle), math.sin(angle)
    return (x + right * cos - up * sin, y + right * sin + up * cos, z)


def _half_size(text: Text, height_m: float) -> tuple[float, float]:
    return (text_width(text.text) / 2 + _GROUND_MARGIN) * height_m, _GROUND_HALF_HEIGHT * height_m


def _white_ground(text: Text, height_m: float) -> list[Point]:
    right, up = _half_size(text, height_m)
    return [_beside(text, *corner) for corner in ((-right, -up), (right, -up), (right, up), (-right, up))]


def _ring(centre: Point, radius: float) -> list[Point]:
    x, y, z = centre
    angles = (corner * math.tau / _RING_SIDES for corner in range(_RING_SIDES + 1))
    return [(x + radius * math.cos(angle), y + radius * math.sin(angle), z) for angle in angles]
