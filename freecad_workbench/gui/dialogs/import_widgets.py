"""The tables and the preview of the import dialog."""

from collections.abc import Callable, Mapping

from PySide import QtGui

from ....core.catalogue.appliance_overrides import IGNORE
from ...base.language import tr
from ..widgets.basics import Choice, Qt

UNKNOWN = "unknown"
_NAME_COLUMN, _COUNT_COLUMN, _READING_COLUMN = range(3)


class ReadingsTable(QtGui.QTableWidget):
    """A table of layers or blocks, each with what it is read as. Those of the network come first."""

    def __init__(self, key: str, group: str, offered: tuple[str, ...]) -> None:
        super().__init__(0, 3)
        self._group = group
        self._offered = offered
        self.setObjectName(key)
        self.setHorizontalHeaderLabels([tr(f"field.{name}") for name in (key, "number", "read-as")])
        self.horizontalHeader().setSectionResizeMode(_NAME_COLUMN, QtGui.QHeaderView.Stretch)
        self.setColumnWidth(_COUNT_COLUMN, 60)
        self.setColumnWidth(_READING_COLUMN, 220)
        self.verticalHeader().hide()
        self.setEditTriggers(QtGui.QAbstractItemView.NoEditTriggers)

    def fill(
        self, found: Mapping[str, tuple[int, str | None]], suggested: Mapping[str, str], changed: Callable[[], None]
    ) -> None:
        """Show each name with its count and its reading, or a suggested one. `changed` is called at each correction."""
        self._found = {name: reading or self._offered[0] for name, (_, reading) in found.items()}
        unread = {name for name, (_, reading) in found.items() if reading is None and name not in suggested}
        self.setRowCount(len(found))
        for row, name in enumerate(sorted(found, key=lambda name: name in unread)):
            count, _ = found[name]
            self.setItem(row, _NAME_COLUMN, QtGui.QTableWidgetItem(name))
            self.setItem(row, _COUNT_COLUMN, QtGui.QTableWidgetItem(str(count)))
            self.item(row, _COUNT_COLUMN).setTextAlignment(int(Qt.AlignRight | Qt.AlignVCenter))
            choice = Choice(self._offered, self._group, suggested.get(name, self._found[name]))
            choice.currentIndexChanged.connect(lambda _: changed())
            self.setCellWidget(row, _READING_COLUMN, choice)

    def corrections(self) -> dict[str, str]:
        """Return the readings that differ from those found, by name."""
        corrected = {}
        for row in range(self.rowCount()):
            name = self.item(row, _NAME_COLUMN).text()
            reading = self.cellWidget(row, _READING_COLUMN).value()
            if reading != self._found[name]:
                corrected[name] = IGNORE if reading == UNKNOWN else reading
        return corrected


class DrawingPreview(QtGui.QWidget):
    """A picture of the drawing as it would be read."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("preview")
        self.image = QtGui.QImage()

    def show_svg(self, svg: str) -> None:
        """Show this SVG text in place of the last."""
        self.image.loadFromData(svg.encode(), "SVG")
        self.update()

    def paintEvent(self, _: object) -> None:
        """Draw the picture as large as fits, in the middle of a white ground."""
        painter = QtGui.QPainter(self)
        painter.fillRect(self.rect(), Qt.white)
        if self.image.width():
            scaled = self.image.scaled(self.size(), Qt.KeepAspectRatio, Qt.SmoothTransformation)
            painter.drawImage((self.width() - scaled.width()) // 2, (self.height() - scaled.height()) // 2, scaled)
        painter.end()
