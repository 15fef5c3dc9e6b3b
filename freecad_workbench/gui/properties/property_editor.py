"""Make FreeCAD's property editor word and read our objects' values as our own fields do.

Left alone, it shows choices by their stored names, words a pressure as `kg/(mm*s^2)` in some unit systems, and reads
`5'-6"` as a subtraction. Our delegate stands in only while nothing but our objects is selected. FreeCAD's own still
makes each editor, and so opens and closes the undo step.
"""

from functools import cache
from typing import Any, cast

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from ...base.freecad_values import DocumentObject
from ...base.user_units import Measure, editable_number, typed_number
from ...objects.base import Proxy, is_a
from ..widgets.basics import Qt, Widget
from ..widgets.number_fields import Amount
from ..widgets.refusals import told_to_user
from ..widgets.translator import property_title
from .property_cells import CHOICE, NUMBER, WHOLE_NUMBER, PropertyCell, cell_at

_VALUE_COLUMN = 1


def property_editors() -> list[Widget]:
    """Give FreeCAD's property editors. It has one for each tab of each panel that shows properties."""
    views = FreeCADGui.getMainWindow().findChildren(QtGui.QTreeView)
    return [view for view in views if view.metaObject().className() == "Gui::PropertyEditor::PropertyEditor"]


@cache
def follow_selection() -> None:
    """Start standing in for FreeCAD's delegate whenever our objects are selected. Later calls do nothing."""
    FreeCADGui.Selection.addObserver(_DelegateSwitch())


class _DelegateSwitch:
    def __init__(self) -> None:
        self._delegates = [_Delegate(view) for view in property_editors()]
        # A box selection reports each object by itself.
        self._timer = QtCore.QTimer(FreeCADGui.getMainWindow(), singleShot=True)
        self._timer.timeout.connect(self._follow)

    def addSelection(self, *_: object) -> None:
        self._timer.start(0)

    removeSelection = setSelection = clearSelection = addSelection

    def _follow(self) -> None:
        selected = FreeCADGui.Selection.getSelection("*")
        if not all(is_a(obj, Proxy) and obj.TypeId != "App::Link" for obj in selected):
            selected = []
        for delegate in self._delegates:
            delegate.serve(selected)


class _Delegate(QtGui.QItemDelegate):
    """It passes all that is not ours to FreeCAD's delegate."""

    def __init__(self, view: Widget) -> None:
        super().__init__(view)
        self._view = view
        self._freecads = view.itemDelegate()
        self._names: list[tuple[str, str]] = []  # not the objects, which may be deleted at any time

    def serve(self, objects: list[DocumentObject]) -> None:
        """Word the values of these objects, or with none leave the editor to FreeCAD."""
        was_serving = bool(self._names)
        self._names = [(obj.Document.Name, obj.Name) for obj in objects]
        if bool(objects) != was_serving:
            self._view.setItemDelegateForColumn(_VALUE_COLUMN, self if objects else None)

    def _cell(self, index: Any, most_objects: int | None = None) -> PropertyCell | None:
        documents = FreeCAD.listDocuments()
        found = (documents[home].getObject(name) for home, name in self._names[:most_objects] if home in documents)
        return cell_at(index, [obj for obj in found if obj is not None])

    def displayed(self, index: Any) -> str | None:
        """Give the words painted in a cell, or None where they are FreeCAD's."""
        cell = self._cell(index, most_objects=1)
        return cell.text() if cell else None

    def paint(self, painter: Any, option: Any, index: Any) -> None:
        text = self.displayed(index)
        if text is None:
            self._freecads.paint(painter, option, index)
            return
        # FreeCAD draws the ground and the grid, with its own text in clear ink.
        blank = QtGui.QStyleOptionViewItem(option)
        palette = QtGui.QPalette(option.palette)
        palette.setColor(QtGui.QPalette.Text, QtGui.QColor(0, 0, 0, 0))
        blank.palette = palette
        self._freecads.paint(painter, blank, index)
        room = option.rect.adjusted(3, 0, -3, 0)
        painter.save()
        painter.setPen(option.palette.color(QtGui.QPalette.Text))
        fitted = painter.fontMetrics().elidedText(text, Qt.ElideRight, room.width())
        painter.drawText(room, int(Qt.AlignLeft | Qt.AlignVCenter), fitted)
        painter.restore()

    def sizeHint(self, option: Any, index: Any) -> Any:
        return self._freecads.sizeHint(option, index)

    def editorEvent(self, event: Any, model: Any, option: Any, index: Any) -> bool:
        return bool(QtGui.QAbstractItemDelegate.editorEvent(self._freecads, event, model, option, index))

    def eventFilter(self, editor: Any, event: Any) -> bool:
        if event.type() == QtCore.QEvent.Wheel:  # it scrolls the list, and changes no value
            event.ignore()
            return True
        return False

    def createEditor(self, parent: Widget, option: Any, index: Any) -> Widget:
        editor = self._freecads.createEditor(parent, option, index)
        cell = self._cell(index)
        if editor is not None:
            editor.installEventFilter(self._freecads)  # it closes the editor on Enter; Qt installs only ours
        if cell and cell.kind != CHOICE and isinstance(editor, QtGui.QAbstractSpinBox):
            _FieldCover(editor, cell)
        return editor

    def setEditorData(self, editor: Widget, index: Any) -> None:
        _name_choices(editor, None)
        self._freecads.setEditorData(editor, index)
        _name_choices(editor, self._cell(index))
        if cover := editor.findChild(_FieldCover):
            cover.refresh()

    def setModelData(self, editor: Widget, model: Any, index: Any) -> None:
        _name_choices(editor, None)  # FreeCAD stores the text that the box shows
        self._freecads.setModelData(editor, model, index)
        _name_choices(editor, self._cell(index))


def _name_choices(editor: Widget, cell: PropertyCell | None) -> None:
    """Show a combo box's choices in the cell's words, or with no cell by their stored names."""
    if not isinstance(editor, QtGui.QComboBox):
        return
    was_blocked = editor.blockSignals(True)
    for row in range(editor.count()):
        if cell is not None and cell.kind == CHOICE:
            stored = editor.itemData(row) or editor.itemText(row)
            editor.setItemData(row, stored)
            editor.setItemText(row, cell.choice_text(stored))
        elif isinstance(editor.itemData(row), str):
            editor.setItemText(row, editor.itemData(row))
    editor.blockSignals(was_blocked)


class _FieldCover(QtCore.QObject):
    """It lays a field of ours over the text of FreeCAD's spin box, and writes what is typed there when it is left."""

    def __init__(self, spin: Widget, cell: PropertyCell) -> None:
        super().__init__(spin)
        self._spin = spin
        self._cell = cell
        self._covered = spin.findChild(QtGui.QLineEdit)
        self._home = cell.objects[0].Document.Name  # it may be closed while the field is open
        self._field = QtGui.QLineEdit() if cell.kind in (NUMBER, WHOLE_NUMBER) else Amount(cast(Measure, cell.kind))
        self._field.setParent(self._covered)
        self._field.setAccessibleName(property_title(cell.name))
        self._field.setFrame(False)
        self._field.setAutoFillBackground(True)
        self._field.lower()  # under FreeCAD's button for an expression
        layout = QtGui.QHBoxLayout(self._covered)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._field)
        self._field.installEventFilter(self)
        self._field.editingFinished.connect(self._write)
        self.refresh()
        spin.setFocusProxy(self._field)
        QtCore.QTimer.singleShot(0, self._take_focus)

    def _take_focus(self) -> None:
        self._field.setFocus()
        self._field.selectAll()

    def refresh(self) -> None:
        if isinstance(self._field, Amount):
            self._field.put(self._cell.value())
        else:
            self._field.setText(editable_number(self._cell.value()))

    def _write(self) -> None:
        if not self._field.isModified() or self._home not in FreeCAD.listDocuments():
            return
        text = self._field.text()
        with told_to_user():
            try:
                if isinstance(self._field, Amount):
                    value = self._field.value()
                else:
                    value = typed_number(text, self._field.accessibleName()) if text.strip() else None
            finally:
                self.refresh()
            if value is not None:
                self._cell.write(value, text)

    def eventFilter(self, field: Widget, event: Any) -> bool:
        if event.type() != QtCore.QEvent.KeyPress:
            return False
        if event.key() == Qt.Key_Escape:
            self.refresh()
        elif event.text() == "=":  # FreeCAD's key for an expression
            self.refresh()
            QtGui.QApplication.sendEvent(self._spin, event)
            return True
        return False
