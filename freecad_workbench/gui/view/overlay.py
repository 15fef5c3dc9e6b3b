"""What is drawn over the model: its labels, the critical path, and a ring at each finding."""

import math

import FreeCAD

from ....core.base.geometry import Point
from ....core.documents.labels.annotations import annotate
from ....core.documents.labels.items import Annotations, Text
from ....core.documents.labels.obstacles import Backdrop
from ....core.documents.labels.placement import text_width
from ....core.documents.labels.stacks import Memory
from ....core.documents.labels.view import View
from ....core.water.records.elements import PipeRecord
from ....core.water.result.result import Result
from ...base.freecad_values import DocumentObject, global_placement
from ...base.user_units import shown
from ...model.axes import Axes
from ...model.model import Model
from ...objects.appliance import box_of
from . import scene
from .colours import CRITICAL, STARVED

# On a white ground, so that they read against any background.
_INKS = {"cold": (0.0, 0.25, 0.7), "hot": (0.7, 0.15, 0.0), "error": (0.85, 0.0, 0.0), "warning": (0.7, 0.4, 0.0)}
_BLACK, _LEADER, _WARNING = (0.1, 0.1, 0.1), (0.45, 0.45, 0.45), (1.0, 0.6, 0.0)


class Overlay:
    def __init__(self, root: scene.Node) -> None:
        self._path, self._flat, self._turn, self._marks, self._texts = (
            scene.node(kind) for kind in ("Separator", "Separator", "Transform", "Separator", "Separator")
        )
        scene.refill(self._flat, self._turn, self._marks, scene.paint((1, 1, 1)), self._texts)
        scene.refill(root, scene.on_top(self._path, self._flat))
        self.labels: dict[Text, scene.Node] = {}
        self._height_m = 0.0
        self._places: Memory = {}

    def show(self, model: Model, result: Result | None) -> None:
        project, axes = model.project, model.axes()
        hidden = _hidden_ids(model, result) if result else set()
        critical = result.schedule.critical_path if result and project.ShowCriticalPath else None
        paths = [s.path for s in critical.steps if isinstance(s, PipeRecord) and s.id not in hidden] if critical else []
        scene.refill(
            self._path, scene.lines(([axes.to_vector(p) for p in path] for path in paths), CRITICAL, 5, dashed=True)
        )

        sides = (project.LabelView.multVec(FreeCAD.Vector(*side)) for side in ((1e3, 0, 0), (0, 1e3, 0), (0, 0, 1e3)))
        view = View(*map(axes.to_point, sides))
        notes = Annotations(view, self._height_m)
        if result and result.network.nodes and project.ShowLabels:
            notes = annotate(
                result.sized,
                Backdrop(shapes=[_corners(obj, axes) for obj in model.appliances]),
                view,
                project.LabelHeight.Value / 1000 or _height_m(result),
                fixture_text=lambda fixture: _fixture_text(result, fixture.id),
                is_sheet=False,
                memory=self._places,
            )
        # A note tells the levels of labels that share a place, and only from above is their depth a level.
        is_plan = project.LabelView.multVec(FreeCAD.Vector(0, 0, 1)).z > 0.999
        notes.texts = [t for t in notes.texts if t.element not in hidden and (is_plan or t.group != "notes")]
        self._turn.rotation.setValue(*project.LabelView.Q)
        self._turn.scaleFactor.setValue(1000, 1000, 1000)
        self._draw_marks(notes)
        self._draw_texts(notes)

    def _draw_marks(self, notes: Annotations) -> None:
        rings = (
            scene.lines((_ring(m.centre, m.radius_m) for m in notes.marks if m.tone == tone), colour, 3)
            for tone, colour in (("warning", _WARNING), ("error", STARVED))
        )
        scene.refill(
            self._marks,
            scene.lines((text.leader for text in notes.texts if text.leader), _LEADER, 1),
            *rings,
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
        return scene.outlines("FaceSet", [_ground(text, self._height_m)], picture)


def _fixture_text(result: Result, fixture_id: str) -> str:
    """A fixture's id and its pressure, in FreeCAD's own units."""
    return f"{fixture_id} {shown(result.sized.fixture_records[fixture_id].pressure_pa, 'pressure')}"


def _hidden_ids(model: Model, result: Result) -> set[str]:
    """Hiding a storey hides its labels."""
    names, schedule = {obj.Name for obj in (*model.pipes, *model.appliances) if not obj.Visibility}, result.schedule
    return {i.id for items in (schedule.pipes, schedule.fixtures, schedule.devices) for i in items if i.source in names}


def _corners(appliance: DocumentObject, axes: Axes) -> list[Point]:
    box, placement = box_of(appliance), global_placement(appliance)
    return [axes.to_point(placement.multVec(box.getPoint(corner))) for corner in range(8)]


def _height_m(result: Result) -> float:
    """Readable with a house in view. It goes by steps, so that a small edit leaves most labels as they are."""
    extent = max(max(axis) - min(axis) for axis in zip(*result.network.nodes, strict=True))
    fitting = extent / 55 * min(1, math.sqrt(60 / len(result.network.nodes)))
    return max((height for height in (0.05, 0.07, 0.1, 0.15, 0.2) if height <= fitting), default=0.05)


def _beside(text: Text, right: float, up: float) -> Point:
    (x, y, z), cos, sin = text.at, math.cos(math.radians(text.angle_deg)), math.sin(math.radians(text.angle_deg))
    return (x + right * cos - up * sin, y + right * sin + up * cos, z)


def _ground(text: Text, height_m: float) -> list[Point]:
    right, up = (text_width(text.text) / 2 + 0.2) * height_m, 0.72 * height_m
    return [_beside(text, u * right, v * up) for u, v in ((-1, -1), (1, -1), (1, 1), (-1, 1))]


def _ring(centre: Point, radius: float) -> list[Point]:
    x, y, z = centre
    return [(x + radius * math.cos(k * math.pi / 12), y + radius * math.sin(k * math.pi / 12), z) for k in range(25)]
