"""The fields of dialogs and task panels, and the keyboard."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide import QtGui

from .mouse import click_on, click_row, send_mouse
from .session import (
    MOST_WAITS,
    QEvent,
    Qt,
    Widget,
    see,
    settle,
    window,
)

_KEYS = {"\n": Qt.Key_Return, "\x1b": Qt.Key_Escape}


def field(name: str, within: Widget = None) -> Widget:
    """Give the widget of this name that is in view. FreeCAD 1.1 takes a moment to show its task panel."""
    for _ in range(MOST_WAITS):
        for widget in (within or window()).findChildren(QtGui.QWidget, name):
            if widget.isVisible():
                return see(widget)
        settle()
    raise AssertionError(f"no field {name} is in view")


def type_keys(text: str, widget: Widget = None) -> None:
    """Press and release a key for each letter, in this widget or else in the one that has the keyboard."""
    for letter in text:
        key = _KEYS.get(letter) or ord(letter.upper())
        for kind in (QEvent.KeyPress, QEvent.KeyRelease):
            target = widget or (QtGui.QApplication.activeModalWidget() or window()).focusWidget()
            if target is not None:
                if isinstance(target, QtGui.QLineEdit) and target.isVisible():
                    see(target)
                QtGui.QApplication.sendEvent(target, QtGui.QKeyEvent(kind, key, Qt.NoModifier, letter))
    settle()


def fill(within: Widget = None, **values: object) -> None:
    """Set the fields of these names, as a user would: by typing, ticking or choosing."""
    for name, value in values.items():
        widget = field(name.replace("_", "-"), within)
        if isinstance(widget, QtGui.QComboBox):
            choose(widget, str(value))
        elif isinstance(widget, QtGui.QCheckBox):
            widget.setChecked(value)
        else:
            widget.setFocus()
            widget.selectAll()
            type_keys(str(value), widget)


def choose(box: Widget, value: str) -> None:
    """Select the entry of a combo box that stands for this stored value."""
    if box.findData(value) < 0:
        raise AssertionError(f"{value} is not offered")
    box.setCurrentIndex(box.findData(value))


def ok(dialog: Widget = None, /, **values: object) -> Any:
    """Fill a dialog in and press OK; with no dialog, an answer that will."""
    if dialog is None:
        return lambda opened: ok(opened, **values)
    fill(dialog, **values)
    see(dialog_button(dialog, "Ok")).click()
    return None


def file_named(path: object, kind: str = "") -> Callable[[Widget], None]:
    """An answer to a file dialog. `kind` is the start of a type of file in its list."""

    def answer(dialog: Widget) -> None:
        if kind:
            chosen = next(name for name in dialog.nameFilters() if name.startswith(kind))
            dialog.selectNameFilter(chosen)
        dialog.findChild(QtGui.QListView, "listView").clearSelection()  # as typing does, where it has the keyboard
        dialog.findChild(QtGui.QLineEdit, "fileNameEdit").setText(str(path))
        type_keys("\n", dialog.findChild(QtGui.QLineEdit, "fileNameEdit"))

    return answer


def dialog_button(dialog: Widget, name: str) -> Widget:
    """Give a dialog's standard button, such as `Ok` or `Open`."""
    return dialog.findChild(QtGui.QDialogButtonBox).button(getattr(QtGui.QDialogButtonBox, name))


def file_clicked(path: Path) -> Callable[[Widget], None]:
    """An answer to a file dialog that is in the file's folder already: a click on the file, and one on Open."""

    def answer(dialog: Widget) -> None:
        dialog.setDirectory(str(path.parent))
        dialog.setViewMode(QtGui.QFileDialog.List)
        files = dialog.findChild(QtGui.QListView, "listView")
        for _ in range(MOST_WAITS):  # the folder is read in another thread
            settle(0.1)
            if rows := [row for row in rows_under(files.model(), files.rootIndex()) if row.data() == path.name]:
                click_on(files.viewport(), files.visualRect(rows[0]).center())
                break
        opening = dialog_button(dialog, "Open")
        send_mouse(opening, QEvent.MouseButtonPress, opening.rect().center(), Qt.LeftButton, Qt.LeftButton)
        send_mouse(opening, QEvent.MouseButtonRelease, opening.rect().center(), Qt.LeftButton, Qt.NoButton)

    return answer


def pick(kind: str) -> None:
    """Click the picture of a kind in the palette."""
    palette = field("palette")
    click_row(palette, next(row for row in range(palette.count()) if palette.item(row).data(Qt.UserRole) == kind))


def choose_in_list(box: Widget, text: str) -> None:
    """Choose by the keyboard in a combo box's own list."""
    box.showPopup()
    box.view().setCurrentIndex(box.model().index(box.findText(text), 0))
    QtGui.QApplication.sendEvent(box.view(), QtGui.QKeyEvent(QEvent.KeyPress, Qt.Key_Return, Qt.NoModifier))
    settle()


def rows_under(model: Any, parent: Any) -> list[Any]:
    """Give the index of each row under one of a tree or a list."""
    return [model.index(row, 0, parent) for row in range(model.rowCount(parent))]
