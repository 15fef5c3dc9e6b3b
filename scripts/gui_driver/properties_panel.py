"""The selection, the tree and the property editor."""

from typing import Any

import FreeCADGui
from PySide import QtCore, QtGui

from .dialogs import (
    rows_under,
)
from .mouse import click_on
from .session import (
    Widget,
    settle,
    window,
)


def select(*objects: Any) -> None:
    """Select these objects, and nothing else."""
    FreeCADGui.Selection.clearSelection()
    for obj in objects:
        FreeCADGui.Selection.addSelection(obj)
    settle()


def property_editor() -> Widget:
    """Give the Data tab of FreeCAD's property editor, once it shows the selection."""
    from plombercad.freecad_workbench.gui.properties.property_editor import property_editors

    for name in ("Combo View", "Model"):  # its panel, before FreeCAD 1.0 and since
        for panel in window().findChildren(QtGui.QDockWidget, name):
            panel.show()
            panel.raise_()
    settle(0.3)
    return next(editor for editor in property_editors() if editor.isVisible())


def tree() -> Widget:
    """Give the tree of the documents, once it shows the selection."""
    property_editor()
    return next(each for each in window().findChildren(QtGui.QTreeWidget) if each.inherits("Gui::TreeWidget"))


def properties() -> dict[str, dict[str, str]]:
    """Give what the property editor shows: each value's text, by its group and its name."""
    editor = property_editor()
    shown = {}
    ours = editor.itemDelegateForColumn(1)
    for group in rows_under(editor.model(), QtCore.QModelIndex()):
        rows = [row for row in rows_under(editor.model(), group) if not editor.isRowHidden(row.row(), group)]
        cells = {row.data(): row.sibling(row.row(), 1) for row in rows}
        shown[group.data()] = {name: _text_of(cell, ours) for name, cell in cells.items()}
    return shown


def _text_of(cell: Any, our_delegate: Any) -> Any:
    ours = our_delegate.displayed(cell) if our_delegate else None
    return ours or cell.data()


def property_row(name: str) -> Any:
    """Give the index of a property's name in the property editor."""
    from plombercad.freecad_workbench.gui.widgets.translator import property_title

    model = property_editor().model()
    rows = (row for group in rows_under(model, QtCore.QModelIndex()) for row in rows_under(model, group))
    return next(row for row in rows if row.data() == property_title(name))


def open_property(name: str, *rows_below: int) -> Widget:
    """Click a property's value, or that of a row below it, and give the widget that then has the keyboard."""
    editor = property_editor()
    model = editor.model()
    index = property_row(name)
    for row in rows_below:
        editor.expand(index)
        index = model.index(row, 0, index)
    cell = index.sibling(index.row(), 1)
    editor.scrollTo(cell)
    settle()
    click_on(editor.viewport(), editor.visualRect(cell).center())
    return editor.focusWidget()
