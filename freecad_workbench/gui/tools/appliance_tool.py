"""The palette, and the tool that places what is picked from it."""

import math
from collections.abc import Sequence
from functools import cache

from pivy import coin
from PySide import QtCore, QtGui

from ....core.catalogue.appliance_overrides import STATED_KEYS
from ....core.catalogue.kinds import kinds, role
from ... import api
from ...base.freecad_values import Document, Vector
from ...base.language import title
from ...model.model import Model
from ...objects.appliance import LEAST_SCALE, MOST_SCALE
from ...shapes.appliances import appliance_shape
from ..view import scene
from ..view.colours import appliance_colour
from ..widgets.forms import Qt, Widget, tick
from ..widgets.icons import icon
from ..widgets.number_fields import Amount, Number, pressure_text
from .point_tool import PointTool
from .snapping import Snap

STANDING = ("fixture", "heater", "tank")  # the other roles sit in a pipe
_PALETTE_ROWS = 2  # with more, a laptop's task panel would scroll both itself and the palette


class ApplianceTool(PointTool):
    """Each insertion is one undo step."""

    def __init__(self, document: Document, command: str, offered: Sequence[str]) -> None:
        super().__init__(document, command, offered[0], "floor" if role(offered[0]) in STANDING else "pipes")
        own = Model(document).catalogue.fixtures.items()
        self._offered = [(kind, kind) for kind in offered]
        self._offered += [(name, like) for name, (like, _) in own if like in offered and name not in kinds()]
        self._last_at: Vector | None = None
        # What is typed comes above the palette, so that it is in sight on a small screen.
        self.add_point_fields()
        self._figures = {
            key: self.fields.add(key, Amount("pressure")) for key in ("pressure", "loss", "gain", "setting")
        }
        self._palette = _palette(self._offered)
        self._palette.setVisible(len(offered) > 1)
        self.fields.addRow(self._palette)
        self._rotation = self.fields.add("rotation", Number(0, -360, 360, 15, "°"))
        self._aim = self.fields.add("aim", tick("aim", False))
        self._scales = [Number(1, LEAST_SCALE, MOST_SCALE, 0.1) for _ in "xy"]
        self._scale_row = self.fields.add("scale", QtGui.QWidget())
        row = QtGui.QHBoxLayout(self._scale_row)
        row.setContentsMargins(0, 0, 0, 0)
        for axis, spin in zip("xy", self._scales, strict=True):
            spin.setObjectName(f"scale-{axis}")
            spin.setAccessibleName(self._scale_row.accessibleName())
            row.addWidget(spin)
        self._hot = self.fields.add("hot-water", tick("hot-water", False))
        self._repeat = self.fields.add("repeat", tick("repeat", len(offered) > 1))
        self.keys["r"] = self._quarter_turn
        self._suit_kind()
        self._palette.currentRowChanged.connect(lambda _: self._suit_kind())
        self._palette.itemClicked.connect(lambda _: self.changed())

    def start(self) -> None:
        super().start()
        if self._kind == "origin":
            self.focus.give_to(self._figures["pressure"])

    @property
    def _choice(self) -> tuple[str, str]:
        """Its name, and the kind that it is or is like."""
        return self._offered[max(int(self._palette.currentRow()), 0)]

    @property
    def _kind(self) -> str:
        return self._choice[1]

    def _suit_kind(self) -> None:
        part, self._last_at = role(self._kind), None
        for key, field in self._figures.items():
            field.put(None)
            self.fields.show_row(field, part in STATED_KEYS[key][2])
        for widget in (self._aim, self._scale_row):
            self.fields.show_row(widget, part in STANDING)
        self.fields.show_row(self._rotation, part != "origin")
        self.fields.show_row(self._hot, part == "fixture")
        self._hot.setChecked(kinds()[self._kind].hot_water == "usually")

    def slotUndoDocument(self, document: Document) -> None:
        super().slotUndoDocument(document)
        self._last_at = None

    def _quarter_turn(self) -> None:
        self._rotation.put((self._rotation.value() + 90) % 360)
        self.redraw()

    def prompt(self) -> str:
        return "aim" if self.points else "place"

    def system(self) -> str | None:
        return None if role(self._kind) in STANDING else "any"

    def _scale(self) -> list[float]:
        return [spin.value() for spin in self._scales] if role(self._kind) in STANDING else [1, 1]

    def _angle(self, cursor: Vector) -> float:
        if not self.points or cursor.isEqual(self.points[0], 2):
            return float(self._rotation.value())
        way = cursor - self.points[0]
        return round(math.degrees(math.atan2(way.y, way.x))) + 90.0  # its front is toward -Y

    def preview(self, cursor: Vector | None) -> list[scene.Node]:
        if cursor is None:
            return []
        scale = (*self._scale(), 1)
        place = scene.node("Transform", translation=tuple((*self.points, cursor)[0]), scaleFactor=scale)
        place.rotation.setValue(coin.SbVec3f(0, 0, 1), math.radians(self._angle(cursor)))
        return [*super().preview(cursor), scene.on_top(place, _ghost(self._kind))]

    def take(self, snap: Snap) -> None:
        stands = role(self._kind) in STANDING
        if self._last_at is not None and self._last_at.isEqual(snap.point, 2):
            return  # the second half of a double click
        if stands and self._aim.isChecked() and not self.points:
            self.points.append(snap.point)
            return
        figures = {key: text for key, field in self._figures.items() if (text := pressure_text(field))}
        api.add_appliance(
            self.document,
            self._choice[0],
            (*self.points, snap.point)[0],
            rotation=self._angle(snap.point),
            scale=self._scale(),
            hot_water=self._hot.isChecked(),
            **figures,
        )
        self.points.clear()
        self._last_at = snap.point
        if not self._repeat.isChecked():
            self.close_soon()


def _palette(offered: Sequence[tuple[str, str]]) -> Widget:
    palette = QtGui.QListWidget(objectName="palette")
    palette.setViewMode(QtGui.QListView.IconMode)
    palette.setResizeMode(QtGui.QListView.Adjust)
    palette.setMovement(QtGui.QListView.Static)
    palette.setIconSize(QtCore.QSize(40, 40))
    palette.setGridSize(QtCore.QSize(84, 46 + 2 * palette.fontMetrics().height()))
    palette.setWordWrap(True)
    palette.setFixedHeight(_PALETTE_ROWS * palette.gridSize().height() + 8)
    for name, kind in offered:
        item = QtGui.QListWidgetItem(QtGui.QIcon(icon(kind)), title(f"kind.{kind}") if name == kind else name, palette)
        item.setData(Qt.UserRole, name)
        item.setToolTip(item.text())
        item.setSizeHint(palette.gridSize())
    palette.setCurrentRow(0)
    return palette


@cache
def _ghost(kind: str) -> scene.Node:
    edges = (edge.discretize(QuasiDeflection=3) for edge in appliance_shape(kind).Edges if edge.Length > 1)
    return scene.lines(edges, appliance_colour(kind) if role(kind) not in STANDING else (1.0, 0.75, 0.0), 1.5)
