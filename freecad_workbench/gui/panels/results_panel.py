"""The section table, the findings, the legend, and why the selected pipe has its size."""

from collections.abc import Callable, Sequence
from functools import cache
from html import escape
from typing import Any, NamedTuple, cast

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from ....core.base.findings import Finding
from ....core.base.messages import locale_of
from ....core.sized.finding_numbers import finding_numbers
from ....core.water.records.elements import PipeRecord
from ....core.water.result.explanations import explain
from ....core.water.result.result import Result
from ...base.language import lang, title, tr
from ...base.user_units import Measure, shown, unit_system
from ...model.model import Model
from ...updating.update import current_result
from ..view.colours import CRITICAL, STARVED, colouring
from ..view.display import follow_documents, followers, zoom_to
from ..widgets.forms import Qt, Widget, plain_label

_TINTS = {"error": (255, 42, 26, 70), "warning": (255, 153, 0, 60), "critical": (255, 212, 0, 60)}
# Each gives both ink and ground, so as to read in a light theme and in a dark one.
_VERDICT_STYLES = {
    "error": "color: white; background: #b3261e; font-weight: bold; padding: 4px",
    "warning": "color: black; background: #ffc24b; padding: 4px",
    "sound": "",
}


class _Column(NamedTuple):
    heading: str
    value: Callable[[Any], Any]
    quantity: Measure | None = None


_SECTIONS = (
    _Column("column.id", lambda pipe: pipe.id),
    _Column("column.size", lambda pipe: pipe.size.label),
    _Column("panel.flow", lambda pipe: pipe.flow_m3_s, "flow"),
    _Column("panel.velocity", lambda pipe: pipe.velocity_m_s, "velocity"),
    _Column("column.system", lambda pipe: tr(f"system.{pipe.system}")),
    _Column("column.count", lambda pipe: pipe.fixture_count),
    _Column("field.length", lambda pipe: pipe.length_m, "length"),
    _Column("panel.loss", lambda pipe: pipe.loss_pa, "pressure"),
    _Column("panel.end-pressure", lambda pipe: pipe.end_pressure_pa, "pressure"),
    _Column("column.rule", lambda pipe: tr(f"rule.{pipe.rule}")),
)
_FINDINGS = (
    _Column("column.id", lambda row: row[0]),
    _Column("column.message", lambda row: row[1].message.text(locale_of(lang(), unit_system()))),
)


class _Rows(QtCore.QAbstractTableModel):
    """Only the cells in view are ever put into words."""

    def __init__(self, columns: Sequence[_Column]) -> None:
        super().__init__()
        self._columns = columns
        self.rows: list[tuple[Any, str]] = []  # each with its tint
        self._given = self.rows
        self._order = (0, Qt.AscendingOrder)

    def fill(self, rows: list[tuple[Any, str]]) -> None:
        self._given = rows
        self.sort(*self._order)

    def sort(self, column: int, order: Any = Qt.AscendingOrder) -> None:
        self.beginResetModel()
        self._order, value = (column, order), self._columns[column].value
        rows = sorted(self._given, key=lambda row: value(row[0]) or 0) if column > 0 else self._given
        self.rows = rows if order == Qt.AscendingOrder else rows[::-1]
        self.endResetModel()

    def rowCount(self, parent: Any = None) -> int:
        return len(self.rows)

    def columnCount(self, parent: Any = None) -> int:
        return len(self._columns)

    def headerData(self, section: int, orientation: Any, role: int = Qt.DisplayRole) -> str | None:
        return tr(self._columns[section].heading) if (orientation, role) == (Qt.Horizontal, Qt.DisplayRole) else None

    def data(self, index: Any, role: int = Qt.DisplayRole) -> Any:
        (row, tint), column = self.rows[index.row()], self._columns[index.column()]
        if role == Qt.DisplayRole:
            value = column.value(row)
            return shown(value, column.quantity) if column.quantity and value is not None else value
        return QtGui.QColor(*_TINTS[tint]) if role == Qt.BackgroundRole and tint in _TINTS else None


class ResultsPanel(QtGui.QDockWidget):
    def __init__(self) -> None:
        super().__init__(tr("panel.title"), FreeCADGui.getMainWindow())
        self.setObjectName("PlomberCADResults")
        self._result: Result | None = None
        self.verdict, self.explanation, self.legend = plain_label(), plain_label(), plain_label()
        self.legend.setTextFormat(Qt.RichText)
        self.explanation.setTextInteractionFlags(Qt.TextSelectableByMouse)
        self.sections, self.findings = self._table(_SECTIONS), self._table(_FINDINGS)
        self.sections.setSortingEnabled(True)
        self.sections.sortByColumn(0, Qt.AscendingOrder)
        self.sections.clicked.connect(lambda index: self._go_to_pipe(self.sections.model().rows[index.row()][0]))
        self.findings.clicked.connect(lambda index: self._go_to_finding(self.findings.model().rows[index.row()][0][1]))
        self.findings.setColumnWidth(0, 48)
        self.findings.verticalHeader().setSectionResizeMode(QtGui.QHeaderView.ResizeToContents)
        self.tabs = QtGui.QTabWidget()
        self.tabs.addTab(self.sections, tr("panel.sections"))
        self.tabs.addTab(self.findings, "")

        body = QtGui.QWidget()
        layout = QtGui.QVBoxLayout(body)
        for widget in (self.verdict, self.legend, self.tabs, self.explanation):
            layout.addWidget(widget, int(widget is self.tabs))
        self.setWidget(body)
        followers.append(self.fill)
        self.visibilityChanged.connect(lambda _: self.fill())
        self._observer = _SelectionObserver(self)
        FreeCADGui.Selection.addObserver(self._observer)

    def _table(self, columns: Sequence[_Column]) -> Widget:
        table, rows = QtGui.QTableView(), _Rows(columns)
        rows.setParent(table)
        table.setModel(rows)
        table.setSelectionBehavior(QtGui.QAbstractItemView.SelectRows)
        table.setSelectionMode(QtGui.QAbstractItemView.SingleSelection)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 6)
        table.horizontalHeader().setStretchLastSection(True)
        table.horizontalHeader().setResizeContentsPrecision(20)
        return table

    def fill(self) -> None:
        if not self.isVisible():
            return
        model = Model(FreeCAD.ActiveDocument) if FreeCAD.ActiveDocument else None
        model = model if model and model.has_project else None
        result = self._result = current_result(model.document) if model else None
        pipes, findings = (result.schedule.pipes, result.findings) if result else ([], [])
        path = result.schedule.critical_path if result else None
        critical = {step.id for step in path.steps} if path else set()
        was_empty = not self.sections.model().rows
        self.sections.model().fill([(pipe, "critical" if pipe.id in critical else "") for pipe in pipes])
        if was_empty and pipes:
            self.sections.resizeColumnsToContents()
        numbered = zip(finding_numbers(findings, lang()), findings, strict=True)
        self.findings.model().fill([(row, row[1].severity) for row in numbered])
        self.tabs.setTabText(1, tr("panel.findings", count=len(findings)))
        self.verdict.setText("\n".join(_verdict(result)) if model else tr("panel.empty"))
        self.verdict.setStyleSheet(_VERDICT_STYLES[_gravity(result)] if model and model.pipes else "")
        self.legend.setText(_legend(model, result) if model else "")
        self.follow_selection()

    def follow_selection(self) -> None:
        if not self.isVisible():
            return
        names, rows = {obj.Name for obj in FreeCADGui.Selection.getSelection()}, self.sections.model().rows
        row = next((row for row, (pipe, _) in enumerate(rows) if pipe.source in names), None)
        if row is None or self._result is None:
            self.sections.clearSelection()
            self.explanation.setText(self._about_fixture(names) or (tr("panel.select") if rows else ""))
        else:
            self.sections.selectRow(row)
            self.explanation.setText(" ".join(explain(self._result, rows[row][0], _in_users_units)))

    def _about_fixture(self, names: set[str]) -> str:
        tap = (
            next((tap for tap in self._result.schedule.fixtures if tap.source in names), None) if self._result else None
        )
        if tap is None:
            return ""
        has, needs = (shown(pa, "pressure") for pa in (tap.pressure_pa, tap.required_pa))
        return tr("panel.fixture", name=tap.name, id=tap.id, has=has, needs=needs)

    def _go_to_pipe(self, pipe: PipeRecord) -> None:
        if (obj := FreeCAD.ActiveDocument.getObject(pipe.source)) is not None:
            _select(obj)
            zoom_to(obj.Document, obj.Shape.BoundBox)

    def _go_to_finding(self, finding: Finding) -> None:
        if finding.position is None or self._result is None:
            return
        model, schedule = Model(FreeCAD.ActiveDocument), self._result.schedule
        point = model.axes().to_vector(finding.position)
        sources = {i.id: i.source for items in (schedule.pipes, schedule.fixtures, schedule.devices) for i in items}
        if obj := model.document.getObject(sources.get(finding.element or "", "")) or model.object_at(point):
            _select(obj)
        zoom_to(model.document, FreeCAD.BoundBox(point, point))


class _SelectionObserver:
    def __init__(self, panel: ResultsPanel) -> None:
        # A box selection reports each object by itself.
        self._timer = QtCore.QTimer(panel, singleShot=True)
        self._timer.timeout.connect(panel.follow_selection)

    def addSelection(self, *_: object) -> None:
        self._timer.start(0)

    removeSelection = setSelection = clearSelection = addSelection


def _in_users_units(value: float, kind: str) -> str:
    return shown(value, cast(Measure, kind))


def _select(obj: Any) -> None:
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(obj)


def _verdict(result: Result | None) -> list[str]:
    if result is None:
        return [tr("panel.outdated")]
    if not result.schedule.origins:
        return [tr("panel.unsized"), result.findings[0].message.text(result.lang)]
    if _gravity(result) == "warning":
        count = sum(finding.severity == "warning" for finding in result.findings)
        return [tr("panel.warnings", count=count), *result.sized.headline]
    return result.sized.headline


def _gravity(result: Result | None) -> str:
    if result is None or not result.ok:
        return "error"
    return "warning" if any(finding.severity == "warning" for finding in result.findings) else "sound"


def _legend(model: Model, result: Result | None) -> str:
    entries = colouring(model.project.ColourBy, model.pipes, result).legend
    if result and result.schedule.critical_path and model.project.ShowCriticalPath:
        entries.append((CRITICAL, title("panel.critical")))
    if result and any(fixture.is_short for fixture in result.schedule.fixtures):
        entries.append((STARVED, title("panel.starved")))
    cell = '<td width="18" bgcolor="{}"></td><td>{}</td>'
    cells = [cell.format(QtGui.QColor.fromRgbF(*colour).name(), escape(text)) for colour, text in entries]
    rows = ("".join(cells[first : first + 2]) for first in range(0, len(cells), 2))
    return f'<table cellspacing="4"><tr>{"</tr><tr>".join(rows)}</tr></table>'


@cache
def results_panel() -> ResultsPanel:
    follow_documents()
    panel, window = ResultsPanel(), FreeCADGui.getMainWindow()
    window.addDockWidget(Qt.RightDockWidgetArea, panel)
    window.resizeDocks([panel], [460], Qt.Horizontal)
    return panel


def show_results() -> None:
    panel = results_panel()
    panel.show()
    panel.raise_()
    panel.fill()
