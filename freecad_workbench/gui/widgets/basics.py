"""The small widgets that the dialogs, panels and tools are made of."""

from collections.abc import Iterable
from typing import Any

from PySide import QtCore, QtGui

from ....core.base.messages import catalogue
from ....core.water.methods import methods
from ...base.language import title, tr

Widget = Any
Qt = QtCore.Qt


def plain_label(text: str = "", name: str = "") -> Widget:
    """Return a label that wraps, and never reads its text as markup: users' names may look like it."""
    label = QtGui.QLabel()
    label.setTextFormat(Qt.PlainText)
    label.setText(text)
    label.setWordWrap(True)
    label.setObjectName(name)
    return label


def name_of(value: str, group: str) -> str:
    """Return the words for a stored value, from this group of terms. A name of the user's own stays as it is."""
    if group == "method" and value in methods():
        return tr(f"method.{value}")
    for key in (f"{group}.{value}", f"choice.{value}"):
        if key in catalogue():
            return title(key)
    return value


class Choice(QtGui.QComboBox):
    """A list that shows translated words, and gives back the stored value that each stands for."""

    def __init__(self, values: Iterable[str], group: str = "choice", current: str | None = None) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.StrongFocus)  # or the wheel would give it the focus
        self.offer(values, group, current)

    def wheelEvent(self, event: Any) -> None:
        """The wheel scrolls what holds the box, and never changes the choice."""
        event.ignore()

    def offer(self, values: Iterable[str], group: str, current: str | None = None) -> None:
        """Replace the values on offer, worded from this group of terms."""
        self.clear()
        for value in values:
            self.addItem(name_of(value, group), str(value))  # Qt would not find a member of an enumeration again
        self.choose(current)

    def choose(self, value: str | None) -> None:
        """Select a value, or the first one if it is not on offer."""
        self.setCurrentIndex(max(self.findData(None if value is None else str(value)), 0))

    def value(self) -> str:
        """Return the stored value of the selected entry."""
        return str(self.itemData(self.currentIndex()))


def tick(key: str, is_on: bool) -> Widget:
    """Return a tick box, captioned by the term `field.KEY`."""
    box = QtGui.QCheckBox(tr(f"field.{key}"))
    box.setChecked(is_on)
    return box
