"""Keep the keyboard in a drawing tool's fields.

A click in the view takes it away, and so does FreeCAD 1.1's task panel a moment after it opens. Digits are then
FreeCAD's shortcuts for its views, and a typed `2800` can reach the field as `800`.
"""

from PySide import QtCore, QtGui

from ..widgets.basics import Qt, Widget


class FocusKeeper(QtCore.QObject):
    """It gives the keyboard back to a tool's form whenever the view or the task panel takes it."""

    def __init__(self, form: Widget) -> None:
        super().__init__(form)
        self._form = form
        self._home: Widget = None  # the field that the tool last chose
        self._wanted: Widget = None
        self._timer = QtCore.QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._give_back)

    def start(self) -> None:
        """Begin to watch where the keyboard goes."""
        QtGui.QApplication.instance().focusChanged.connect(self._on_change)

    def stop(self) -> None:
        """Leave the keyboard alone from now on."""
        QtGui.QApplication.instance().focusChanged.disconnect(self._on_change)
        self._timer.stop()

    def give_to(self, field: Widget) -> None:
        """Make the next keys replace this field's text."""
        self._home = self._wanted = field
        field.setFocus()
        field.selectAll()

    def _on_change(self, old: Widget, new: Widget) -> None:
        if not self._has_no_use_for_digits(new):
            return
        is_typing = isinstance(old, QtGui.QLineEdit | QtGui.QAbstractSpinBox) and self._form.isAncestorOf(old)
        is_click = QtGui.QApplication.mouseButtons() != Qt.NoButton
        self._wanted = old if is_typing and not is_click else self._home
        self._timer.start(0)

    def _has_no_use_for_digits(self, widget: Widget) -> bool:
        """Tell whether it is the 3D view, or a part of the panel that holds the tool."""
        if widget is None:
            return False
        is_frame = widget.isAncestorOf(self._form) or widget.objectName() == "Tasks"
        return bool(is_frame or isinstance(widget, QtGui.QGraphicsView) or widget.inherits("Gui::View3DInventor"))

    def _give_back(self) -> None:
        field = self._wanted
        if field is None or not self._has_no_use_for_digits(QtGui.QApplication.focusWidget()):
            return
        field.setFocus()
        if isinstance(field, QtGui.QLineEdit) and not field.isModified():
            field.selectAll()
