"""The few widgets that the dialogs and tools are made of."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import FreeCADGui
from PySide import QtCore, QtGui

from ....core.base.errors import InputError
from ....core.base.messages import catalogue
from ....core.water.methods import methods
from ...base.language import for_model, lang, title, tr
from .icons import icon

Widget = Any
Qt = QtCore.Qt


def refusal_text(refusal: InputError) -> str:
    return for_model(refusal.code, refusal.message).text(lang())


@contextmanager
def told_to_user() -> Iterator[None]:
    try:
        yield
    except InputError as refusal:
        box = QtGui.QMessageBox(FreeCADGui.getMainWindow())
        box.setIcon(QtGui.QMessageBox.Warning)
        box.setWindowTitle("PlomberCAD")
        box.setTextFormat(Qt.PlainText)
        box.setText(refusal_text(refusal))
        box.setAttribute(Qt.WA_DeleteOnClose)
        box.open()


def plain_label(text: str = "", name: str = "") -> Widget:
    """Users' names may look like markup, and must stay text."""
    label = QtGui.QLabel()
    label.setTextFormat(Qt.PlainText)
    label.setText(text)
    label.setWordWrap(True)
    label.setObjectName(name)
    return label


def refusal_label() -> Widget:
    label = plain_label(name="refusal")
    label.setStyleSheet("color: white; background: #b3261e; padding: 4px")
    label.hide()
    return label


@contextmanager
def told_in(label: Widget, *, keep: bool = False) -> Iterator[None]:
    """Show a refusal beside the fields, so that what was typed is not lost. `keep` leaves an earlier one in view."""
    label.setVisible(keep and label.isVisible())
    try:
        yield
    except InputError as refusal:
        label.setText(refusal_text(refusal))
        label.show()
        if not keep:
            _scroll_into_sight(label)


def _scroll_into_sight(widget: Widget) -> None:
    """Scroll the task panel that holds the widget, if any, once the panel has made room for it."""
    holder = widget.parentWidget()
    while holder is not None and not isinstance(holder, QtGui.QScrollArea):
        holder = holder.parentWidget()
    if holder is not None:
        timer = QtCore.QTimer(widget, singleShot=True)  # it dies with the widget
        timer.timeout.connect(lambda: holder.ensureWidgetVisible(widget))
        timer.start(0)


def name_of(value: str, group: str) -> str:
    if group == "method" and value in methods():
        return tr(f"method.{value}")
    return next((title(key) for key in (f"{group}.{value}", f"choice.{value}") if key in catalogue()), value)


class Choice(QtGui.QComboBox):
    def __init__(self, values: Iterable[str], group: str = "choice", current: str | None = None) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.StrongFocus)  # or the wheel would give it the focus
        self.offer(values, group, current)

    def wheelEvent(self, event: Any) -> None:
        """The wheel scrolls what holds the box, and never changes the choice."""
        event.ignore()

    def offer(self, values: Iterable[str], group: str, current: str | None = None) -> None:
        self.clear()
        for value in values:
            self.addItem(name_of(value, group), value)
        self.choose(current)

    def choose(self, value: str | None) -> None:
        self.setCurrentIndex(max(self.findData(value), 0))

    def value(self) -> str:
        return str(self.itemData(self.currentIndex()))


def tick(key: str, is_on: bool) -> Widget:
    box = QtGui.QCheckBox(tr(f"field.{key}"))
    box.setChecked(is_on)
    return box


class Fields(QtGui.QFormLayout):
    def add(self, key: str, widget: Widget) -> Widget:
        widget.setObjectName(key)
        widget.setAccessibleName(tr(f"field.{key}"))  # a refusal names it so
        self.addRow(*(() if isinstance(widget, QtGui.QCheckBox) else (tr(f"field.{key}"),)), widget)
        return widget

    def show_row(self, widget: Widget, is_shown: bool) -> None:
        for part in filter(None, (widget, self.labelForField(widget))):
            part.setVisible(is_shown)


class FileField(QtGui.QWidget):
    """A path, with a button to browse for it. With no `files`, it is a folder's."""

    def __init__(self, folder: str = "", files: str | None = "tool.project-files") -> None:
        super().__init__()
        self._files = files
        self.text, button = QtGui.QLineEdit(objectName="path"), QtGui.QPushButton(tr("tool.browse"), autoDefault=False)
        button.clicked.connect(lambda: self._browse(folder))
        layout = QtGui.QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.text)
        layout.addWidget(button)
        self.setFocusProxy(self.text)

    def _browse(self, folder: str) -> None:
        if self._files:
            name, _ = QtGui.QFileDialog.getOpenFileName(self, "", folder, tr(self._files))
        else:
            name = QtGui.QFileDialog.getExistingDirectory(self, "", self.text.text())
        if name:
            self.text.setText(name)
            self.text.editingFinished.emit()

    def path(self) -> Path | None:
        return Path(text) if (text := self.text.text().strip()) else None


class Form(QtGui.QDialog):
    """A dialog that stays open until what it asks for has been done."""

    def __init__(self, command: str, picture: str) -> None:
        super().__init__(FreeCADGui.getMainWindow())
        self.setWindowTitle(tr(f"command.{command}"))
        self.setWindowIcon(QtGui.QIcon(icon(picture)))
        self.setMinimumWidth(420)
        self.fields, self.refusal = Fields(), refusal_label()
        self._buttons = QtGui.QDialogButtonBox(QtGui.QDialogButtonBox.Ok | QtGui.QDialogButtonBox.Cancel)
        self._buttons.rejected.connect(self.reject)
        layout = QtGui.QVBoxLayout(self)
        layout.addLayout(self.fields)
        layout.addWidget(self.refusal)
        layout.addWidget(self._buttons)

    def run(self, apply: Callable[[], object]) -> None:
        def attempt() -> None:
            with told_in(self.refusal):
                apply()
                self.accept()
            self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))

        self._buttons.accepted.connect(attempt)
        # Or what is typed first would go to the OK button, and a space would press it.
        first = self.fields.itemAt(0, QtGui.QFormLayout.FieldRole).widget()
        first.setFocus()
        if isinstance(first, QtGui.QLineEdit):
            first.selectAll()
        self.exec_()
        self.deleteLater()
