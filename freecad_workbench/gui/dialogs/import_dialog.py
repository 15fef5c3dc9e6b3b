"""Show how a drawing would be read, for the user to correct, and import it."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import FreeCADGui
from PySide import QtCore, QtGui

from ....core.base.errors import InputError
from ....core.base.units import LENGTH_M
from ....core.catalogue.appliance_overrides import IGNORE
from ....core.catalogue.kinds import kinds
from ....core.catalogue.systems import SYSTEMS
from ....core.config.views import HEIGHT_AXIS
from ....table_io.prices.price_list import load_project
from ... import api
from ...base.freecad_values import Document
from ...base.language import lang, tr
from ...base.optional_packages import need_ezdxf
from ...base.user_units import shown_extent
from ..panels.results_panel import show_results
from ..view.display import restore_view
from ..widgets.forms import Choice, FileField, Form, Qt, name_of, plain_label, told_in, told_to_user

if TYPE_CHECKING:
    from ....dxf_io.survey.drawing_survey import Survey

_UNKNOWN = "unknown"


def import_with_dialog(filename: str, document: Document) -> Document:
    """Gives None where the user cancels, or the file is refused."""
    with told_to_user():
        need_ezdxf()
        dialog = _ImportDialog(Path(filename), document)
        dialog.run(dialog.bring_in)
        if dialog.imported is not None:
            show_results()
            QtCore.QTimer.singleShot(0, lambda: restore_view(dialog.imported))  # once the view has its size
        return dialog.imported
    return None


class _Readings(QtGui.QTableWidget):
    """Layers or blocks, each with what it is read as. Those of the network come first."""

    def __init__(self, key: str, group: str, offered: tuple[str, ...]) -> None:
        super().__init__(0, 3)
        self._group, self._offered = group, offered
        self.setObjectName(key)
        self.setHorizontalHeaderLabels([tr(f"field.{name}") for name in (key, "number", "read-as")])
        self.horizontalHeader().setSectionResizeMode(0, QtGui.QHeaderView.Stretch)
        self.setColumnWidth(1, 60)
        self.setColumnWidth(2, 220)
        self.verticalHeader().hide()
        self.setEditTriggers(QtGui.QAbstractItemView.NoEditTriggers)

    def fill(
        self, found: dict[str, tuple[int, str | None]], suggested: dict[str, str], changed: Callable[[], None]
    ) -> None:
        self._found = {name: reading or self._offered[0] for name, (_, reading) in found.items()}
        self.setRowCount(len(found))
        for row, name in enumerate(sorted(found, key=lambda name: found[name][1] is None and name not in suggested)):
            self.setItem(row, 0, QtGui.QTableWidgetItem(name))
            self.setItem(row, 1, QtGui.QTableWidgetItem(str(found[name][0])))
            self.item(row, 1).setTextAlignment(int(Qt.AlignRight | Qt.AlignVCenter))
            choice = Choice(self._offered, self._group, suggested.get(name, self._found[name]))
            choice.currentIndexChanged.connect(lambda _: changed())
            self.setCellWidget(row, 2, choice)

    def corrections(self) -> dict[str, str]:
        chosen = {self.item(row, 0).text(): self.cellWidget(row, 2).value() for row in range(self.rowCount())}
        changed = {name: value for name, value in chosen.items() if value != self._found[name]}
        return {name: IGNORE if value == _UNKNOWN else value for name, value in changed.items()}


class _Picture(QtGui.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("preview")
        self.image = QtGui.QImage()

    def show_svg(self, svg: str) -> None:
        self.image.loadFromData(svg.encode(), "SVG")
        self.update()

    def paintEvent(self, _: object) -> None:
        painter = QtGui.QPainter(self)
        painter.fillRect(self.rect(), Qt.white)
        scaled = (
            self.image.scaled(self.size(), Qt.KeepAspectRatio, Qt.SmoothTransformation)
            if self.image.width()
            else self.image
        )
        painter.drawImage((self.width() - scaled.width()) // 2, (self.height() - scaled.height()) // 2, scaled)
        painter.end()


class _ImportDialog(Form):
    def __init__(self, path: Path, document: Document) -> None:
        from ....dxf_io.file.document import open_document

        self._source = open_document(path)
        super().__init__("Import", "import")
        self._path, self._document = path, document
        self.imported: Document = None
        self.resize(1100, 760)
        self._config = self.fields.add("config", FileField(str(path.parent)))
        self._units = self.fields.add("units", Choice((_UNKNOWN, *LENGTH_M)))
        self._extent = plain_label(name="extent")
        self.fields.addRow("", self._extent)
        self._view = self.fields.add("view", Choice(HEIGHT_AXIS))
        by_name = sorted(kinds(), key=lambda kind: name_of(kind, "kind"))
        self._layers = _Readings("layer", "system", (IGNORE, *SYSTEMS))
        self._blocks = _Readings("block", "kind", (_UNKNOWN, IGNORE, *by_name))
        self._picture, self._told = _Picture(), QtGui.QPlainTextEdit()
        self._told.setObjectName("survey")
        self._told.setReadOnly(True)
        grid = QtGui.QGridLayout()
        for place, widget in enumerate((self._layers, self._picture, self._blocks, self._told)):
            grid.addWidget(widget, *divmod(place, 2))
        for side in (0, 1):
            grid.setColumnStretch(side, 1)
            grid.setRowStretch(side, 3 - side)
        self.layout().insertLayout(1, grid, 1)
        self._looked_at: Survey | None = None
        self._surveyed_with: Path | None = None
        self._config.text.editingFinished.connect(self._read_config)
        if path.with_suffix(".toml").is_file():
            self._config.text.setText(str(path.with_suffix(".toml")))
            self._read_config()
        if self._looked_at is None:
            self._survey(None)
        self._units.currentIndexChanged.connect(lambda _: self._look_again())

    def _read_config(self) -> None:
        if self._config.path() != self._surveyed_with:
            with told_in(self.refusal):
                self._survey(self._config.path())

    def _survey(self, config: Path | None) -> None:
        from ....dxf_io.survey.drawing_survey import TAG, survey

        self._file = load_project(config) if config else None
        found = survey(self._source, self._file, {})
        self._surveyed_with, verdict = config, found.plan.unit_verdict
        self._units.blockSignals(True)
        self._units.choose(None if verdict.basis == "doubt" else verdict.units)
        self._units.blockSignals(False)
        self._view.choose(found.plan.project.view)
        suggested = {c.layer: c.system for c in found.candidates if c.system and c.look is None and found.is_tentative}
        self._layers.fill({name: layer[:2] for name, layer in found.layers.items()}, suggested, self._look_again)
        self._blocks.fill({name: row for name, row in found.blocks.items() if row[1] != TAG}, {}, self._look_again)
        self._show(found)

    def _look_again(self) -> None:
        from ....dxf_io.survey.drawing_survey import corrected_options, survey

        with told_in(self.refusal):
            options = {"drawing": {"units": self._units.value()} if self._units.value() != _UNKNOWN else {}}
            corrections = (self._layers.corrections(), self._blocks.corrections())
            self._show(
                survey(self._source, self._file, corrected_options(self._source, self._file, options, *corrections))
            )

    def _show(self, found: "Survey") -> None:
        from ....dxf_io.survey.preview import preview_svg
        from ....dxf_io.survey.report import survey_lines

        self._looked_at = found
        self._told.setPlainText("\n".join(survey_lines(found, lang())))
        self._picture.show_svg(preview_svg(found, lang()))
        # A wrong unit is plain to see in the size that it gives the building.
        scale = LENGTH_M.get(self._units.value(), 0)
        width, depth = (shown_extent(side * scale) for side in found.extent)
        self._extent.setText(tr("tool.extent", width=width, depth=depth) if scale else "")

    def bring_in(self) -> None:
        if self._units.value() == _UNKNOWN:
            raise InputError("units-not-chosen")
        self.imported = api.import_dxf(
            self._path,
            self._config.path(),
            document=self._document,
            units=self._units.value(),
            view=self._view.value(),
            layers=self._layers.corrections(),
            blocks=self._blocks.corrections(),
        )
        FreeCADGui.setActiveDocument(self.imported.Name)
