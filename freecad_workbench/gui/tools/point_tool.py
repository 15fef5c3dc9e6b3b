"""What the drawing tools share: a task panel that takes points from clicks or typed coordinates."""

from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar

import FreeCAD
import FreeCADGui
from pivy import coin
from PySide import QtCore, QtGui

from ...base.freecad_values import Document, Vector
from ...base.language import tr
from ..view import scene
from ..view.display import view_of, widen_view
from ..widgets.forms import Choice, Fields, Qt, Widget, plain_label, refusal_label, tick, told_in
from ..widgets.icons import icon
from ..widgets.number_fields import Amount
from .focus import FocusKeeper
from .snapping import AXES, Pixel, Snap, Snapper, Targets

_TRACE = (1.0, 0.75, 0.0)
_FREE = "free"
# The last level, by the document's unique id and the level's name. A document's name can pass to a new one.
_last_levels_m: dict[tuple[str, str], float] = {}


class PointTool:
    active: ClassVar["PointTool | None"] = None

    def __init__(self, document: Document, command: str, picture: str, level_name: str = "pipes") -> None:
        """Tools that give the same `level_name` share their level, within one document."""
        self.document = document
        self._level_key = (document.Uid, level_name)
        self.points: list[Vector] = []
        self.keys: dict[str, Callable[[], None]] = {axis: partial(self._toggle_lock, axis) for axis in AXES}
        self.form = QtGui.QWidget()
        self.form.setWindowTitle(tr(f"command.{command}"))
        self.form.setWindowIcon(QtGui.QIcon(icon(picture)))
        self.fields, self._prompt, self.refusal = Fields(), plain_label(name="prompt"), refusal_label()
        self.form.setLayout(self.fields)
        self.fields.addRow(self._prompt)
        self.fields.addRow(self.refusal)
        self.focus = FocusKeeper(self.form)
        self._view = view_of(document)
        self._snapper = Snapper(document, self._view)
        self._targets: dict[str | None, Targets] = {}
        self._cursor: Vector | None = None
        self._preview = scene.node("Separator")

    def prompt(self) -> str:
        raise NotImplementedError

    def take(self, snap: Snap) -> None:
        raise NotImplementedError

    def system(self) -> str | None:
        """Of the ports and pipes to snap to."""
        return "any"

    def preview(self, cursor: Vector | None) -> list[scene.Node]:
        path = [*self.points, *([] if cursor is None else [cursor])]
        return [scene.on_top(scene.lines([path] if len(path) > 1 else [], _TRACE, 3))]

    def finish(self) -> None:
        """Keep what is worth keeping of the points taken so far."""

    def start(self) -> None:
        self._keyboard = _Keyboard(self._on_key)
        for field in self.form.findChildren(Amount):
            field.installEventFilter(self._keyboard)
        widen_view(self.document)
        self._events = self._view.addEventCallbackPivy(coin.SoEvent.getClassTypeId(), self._on_event)
        self._view.getSceneGraph().addChild(self._preview)
        FreeCAD.addDocumentObserver(self)
        PointTool.active = self
        self.focus.start()
        FreeCADGui.Control.showDialog(self)
        self.changed()

    def add_point_fields(self) -> None:
        """Add the rows of the level and the coordinates. Each tool calls it once, at their place among its own."""
        self._level = self.fields.add("level", Amount("length", self._last_level_m))
        self._level.editingFinished.connect(self._follow_level)
        self._coordinates = [Amount("length", 0.0) for _ in AXES]
        for axis, field in zip(AXES, self._coordinates, strict=True):
            field.setObjectName(axis)
            field.setAccessibleName(axis.upper())
            self.fields.addRow(axis.upper(), field)
        self._length = self.fields.add("length", Amount("length"))
        self._relative = self.fields.add("relative", tick("relative", True))
        self._relative.toggled.connect(lambda _: self.changed())
        self._lock = self.fields.add("lock", Choice((_FREE, *map(str.upper, AXES))))

    def changed(self) -> None:
        """The points or the choices have changed."""
        self._prompt.setText(tr(f"tool.{self.prompt()}"))
        for widget in (self._length, self._relative, self._lock):
            self.fields.show_row(widget, bool(self.points))
        self.fields.show_row(self._level, not self.points)
        self._show(None, forget_typing=True)
        self.focus.give_to(self._coordinates[0])

    def redraw(self) -> None:
        scene.refill(self._preview, *self.preview(self._cursor))

    def _origin(self) -> Vector:
        return self.points[-1] if self.points and self._relative.isChecked() else FreeCAD.Vector()

    @property
    def _last_level_m(self) -> float:
        return _last_levels_m.get(self._level_key, 0.0)

    def _level_mm(self) -> float:
        _last_levels_m[self._level_key] = self._level.value() or 0.0
        return self._last_level_m * 1000

    def _follow_level(self) -> None:
        """A level that is left by Tab or by the mouse holds for typed points too."""
        height = self._coordinates[2]
        if self._level.is_typed() and not self.points and not height.is_typed():
            with told_in(self.refusal):
                height.put(self._level_mm() / 1000)

    def _show(self, snap: Snap | None, *, forget_typing: bool = False) -> None:
        self._cursor = snap.point if snap else None
        marks = [scene.on_top(scene.balls([snap.point], 25, _TRACE))] if snap and snap.is_on_network else []
        scene.refill(self._preview, *self.preview(self._cursor), *marks)
        at = snap.point if snap else self.points[-1] if self.points else FreeCAD.Vector(0, 0, self._last_level_m * 1000)
        length = (at - self.points[-1]).Length if self.points else 0.0
        for field, mm in zip((*self._coordinates, self._length), (*(at - self._origin()), length), strict=True):
            if forget_typing or not field.is_typed():
                field.put(mm / 1000)
                if field.hasFocus():
                    field.selectAll()

    def _targets_now(self) -> Targets:
        if (system := self.system()) not in self._targets:
            self._targets[system] = Targets(self.document, system)
        return self._targets[system]

    def _snap(self, pixel: Pixel, is_shifted: bool) -> Snap:
        lock = self._lock.value().lower() if self._lock.value() != _FREE else "nearest" if is_shifted else None
        last = self.points[-1] if self.points else None
        return self._snapper.snap(pixel, self._targets_now(), self._level_mm(), last, lock)

    def _on_event(self, callback: Any) -> None:
        event = callback.getEvent()
        position = event.getPosition()
        pixel = (position[0], position[1])  # its `getValue` gives a raw pointer in FreeCAD 1.1's pivy
        if event.isOfType(coin.SoLocation2Event.getClassTypeId()):
            with told_in(self.refusal, keep=True):
                self._show(self._snap(pixel, event.wasShiftDown()))
        elif coin.SoMouseButtonEvent.isButtonPressEvent(event, coin.SoMouseButtonEvent.BUTTON1):
            with told_in(self.refusal):
                self._use(self._snap(pixel, event.wasShiftDown()))
        # On release, as FreeCAD 1.0 keeps the press of some letters to itself.
        elif event.isOfType(coin.SoKeyboardEvent.getClassTypeId()) and event.getState() == coin.SoButtonEvent.UP:
            if event.getKey() == coin.SoKeyboardEvent.ESCAPE:
                self.close_soon()
            elif coin.SoKeyboardEvent.A <= event.getKey() <= coin.SoKeyboardEvent.Z and not event.wasCtrlDown():
                self._run_key(chr(ord("a") + event.getKey() - coin.SoKeyboardEvent.A))

    def _on_key(self, field: Widget, key: int, text: str) -> bool:
        if key == Qt.Key_Escape:
            self.close_soon()
            return True
        if key in (Qt.Key_Return, Qt.Key_Enter):
            with told_in(self.refusal):
                self._enter(field)
            return True
        # After a digit, a letter is part of a unit.
        return field in (*self._coordinates, self._length) and not field.is_typed() and self._run_key(text.lower())

    def _run_key(self, letter: str) -> bool:
        if letter in self.keys:
            with told_in(self.refusal):
                self.keys[letter]()
        return letter in self.keys

    def _enter(self, field: Widget) -> None:
        """As in Draft, Enter goes from X to Y to Z, and then takes the point."""
        field.value()
        if field is self._level:
            self._level.put(self._level_mm() / 1000)
            self.changed()
        elif field not in (*self._coordinates, self._length):
            self.changed()
        elif field in self._coordinates[:2]:
            self.focus.give_to(self._coordinates[self._coordinates.index(field) + 1])
        else:
            point = self._typed_point(field is self._length)
            self._use(Snap(point, self._targets_now().holds(point)))

    def _typed_point(self, by_length: bool) -> Vector:
        point = self._origin() + FreeCAD.Vector(*(field.millimetres() for field in self._coordinates))
        if not by_length:
            return point
        way = AXES.get(self._lock.value().lower(), point - self.points[-1])
        return self.points[-1] + way * (self._length.millimetres() / (way.Length or 1))

    def _use(self, snap: Snap) -> None:
        self._lock.choose(_FREE)
        self.take(snap)
        if PointTool.active is self:
            self.changed()

    def _toggle_lock(self, axis: str) -> None:
        if self.points:
            self._lock.choose(_FREE if self._lock.value() == axis.upper() else axis.upper())
            self.focus.give_to(self._length)

    def slotActivateDocument(self, document: Document) -> None:
        if PointTool.active is self and document.Name != self.document.Name:
            self.close_soon()

    def slotRecomputedDocument(self, document: Document) -> None:
        self._targets.clear()

    slotUndoDocument = slotRedoDocument = slotRecomputedDocument

    def slotDeletedDocument(self, document: Document) -> None:
        if PointTool.active is self and document.Name == self.document.Name:
            self.points.clear()
            self._close(has_view=False)

    def getStandardButtons(self) -> Any:
        close = QtGui.QDialogButtonBox.Close
        return close if hasattr(close, "value") else int(close)  # an enum since PySide6

    def isAllowedAlterDocument(self) -> bool:
        return True

    def reject(self) -> bool:
        if PointTool.active is self:
            with told_in(self.refusal):
                self.finish()
            self._close(has_view=True)
        return True

    def close_soon(self) -> None:
        """Not at once: we may be inside an event of the view or of one of our own fields."""
        QtCore.QTimer.singleShot(0, self.reject)

    def _close(self, *, has_view: bool) -> None:
        PointTool.active = None
        self.focus.stop()
        QtCore.QTimer.singleShot(0, lambda: FreeCAD.removeDocumentObserver(self))
        if has_view:
            self._view.removeEventCallbackPivy(coin.SoEvent.getClassTypeId(), self._events)
            self._view.getSceneGraph().removeChild(self._preview)
            self._snapper.off()
            FreeCADGui.Selection.clearSelection()
        FreeCADGui.Control.closeDialog()


class _Keyboard(QtCore.QObject):
    def __init__(self, on_key: Callable[[Widget, int, str], bool]) -> None:
        super().__init__()
        self._on_key = on_key

    def eventFilter(self, field: Widget, event: Any) -> bool:
        if event.type() == QtCore.QEvent.ShortcutOverride and not field.is_typed():
            # Leave these to the document.
            return bool(event.matches(QtGui.QKeySequence.Undo) or event.matches(QtGui.QKeySequence.Redo))
        return bool(event.type() == QtCore.QEvent.KeyPress and self._on_key(field, event.key(), event.text()))
