"""The tables of sections and of drains, the findings, the legend, and why the selected pipe has its size."""

from functools import cache
from html import escape
from typing import Any, cast

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from ....core.base.findings import Finding
from ....core.sized.finding_numbers import finding_numbers
from ....core.sizing.explanations import explain
from ....core.sizing.result import Result
from ...base.language import lang, title, tr
from ...base.user_units import Measure, shown, unit_of
from ...model.model import Model, active_model
from ...model.records import drain_records, sources_by_id
from ...updating.model_sizing import reasons_for_no_sizes
from ...updating.update import current_result
from ..view.camera import zoom_to
from ..view.colours import CRITICAL, STARVED, colouring
from ..view.display import follow_documents, followers
from ..widgets.basics import Qt, Widget, plain_label
from .tables import DRAIN_COLUMNS, FINDING_COLUMNS, SECTION_COLUMNS, NumberedFinding, TintedRow, fit_columns, table_of

# Each gives both ink and ground, so as to read in a light theme and in a dark one.
_VERDICT_STYLES = {
    "error": "color: white; background: #b3261e; font-weight: bold; padding: 4px",
    "warning": "color: black; background: #ffc24b; padding: 4px",
    "sound": "",
}
PANEL_WIDTH_PX = 460
_NUMBER_WIDTH_PX = 48
_LAYOUT_MS = 50


class ResultsPanel(QtGui.QDockWidget):
    """The dock that shows the active document's result, and leads from a row to its place in the view."""

    def __init__(self) -> None:
        super().__init__(tr("panel.title"), FreeCADGui.getMainWindow())
        self.setObjectName("PlomberCADResults")
        self._result: Result | None = None
        self._fitted_for: dict[Widget, object] = {}
        self.verdict = plain_label()
        self.legend = plain_label()
        self.legend.setTextFormat(Qt.RichText)
        self.explanation = plain_label()
        self.explanation.setTextInteractionFlags(Qt.TextSelectableByMouse)
        self.sections = self._pipes_table(SECTION_COLUMNS)
        self.drains = self._pipes_table(DRAIN_COLUMNS)  # it has a tab only while drains are sized
        # The explanation takes its room from the table, and may cover the row that it is about.
        self._scrolling = QtCore.QTimer(self, singleShot=True)
        self._scrolling.timeout.connect(self._scroll_to_selection)
        self.findings = self._findings_table()
        self.tabs = QtGui.QTabWidget()
        self.tabs.addTab(self.sections, tr("panel.sections"))
        self.tabs.addTab(self.findings, "")

        body = QtGui.QWidget()
        layout = QtGui.QVBoxLayout(body)
        layout.addWidget(self.verdict)
        layout.addWidget(self.legend)
        layout.addWidget(self.tabs, 1)  # it takes the spare height
        layout.addWidget(self.explanation)
        self.setWidget(body)
        followers.append(self.fill)
        self.visibilityChanged.connect(lambda _: self.fill())
        self._observer = _SelectionObserver(self)
        FreeCADGui.Selection.addObserver(self._observer)

    def _pipes_table(self, columns: Any) -> Widget:
        table = table_of(columns)
        table.setSortingEnabled(True)
        table.sortByColumn(0, Qt.AscendingOrder)
        table.clicked.connect(lambda index: self._go_to_pipe(table.model().rows[index.row()].record.source))
        return table

    def _findings_table(self) -> Widget:
        table = table_of(FINDING_COLUMNS)
        table.setColumnWidth(0, _NUMBER_WIDTH_PX)
        table.verticalHeader().setSectionResizeMode(QtGui.QHeaderView.ResizeToContents)
        table.clicked.connect(lambda index: self._go_to_finding(table.model().rows[index.row()].record.finding))
        return table

    def fill(self) -> None:
        """Show the active document's result, unless the panel is hidden."""
        if not self.isVisible():
            return
        model = active_model()
        result = self._result = current_result(model.document) if model else None
        self._fill_sections(result)
        self._fill_drains(result)
        self._fill_findings(result.findings if result else [])
        self.verdict.setText("\n".join(_verdict(result)) if model else tr("panel.empty"))
        self.verdict.setStyleSheet(_VERDICT_STYLES[_gravity(result)] if model and model.pipes else "")
        self.legend.setText(_legend(model, result) if model else "")
        self.follow_selection()

    def _fill_sections(self, result: Result | None) -> None:
        pipes = result.schedule.pipes if result else []
        path = result.schedule.critical_path if result else None
        critical = {step.id for step in path.steps} if path else set()
        self._fill_table(self.sections, [TintedRow(pipe, "critical" if pipe.id in critical else "") for pipe in pipes])

    def _fill_drains(self, result: Result | None) -> None:
        drains = drain_records(result)
        place = self.tabs.indexOf(self.drains)
        if drains and place < 0:
            self.tabs.insertTab(self.tabs.indexOf(self.findings), self.drains, tr("model-drains.tab"))
            if not self.sections.model().rows:
                self.tabs.setCurrentWidget(self.drains)
        elif not drains and place >= 0:
            if self.tabs.currentWidget() is self.drains:
                self.tabs.setCurrentWidget(self.sections)
            self.tabs.removeTab(place)
        # The gravest finding comes first, and so is the last to be put in.
        tints = {each.element: each.severity for each in reversed(result.findings)} if result and drains else {}
        self._fill_table(self.drains, [TintedRow(pipe, tints.get(pipe.id, "")) for pipe in drains])

    def _fill_table(self, table: Widget, rows: list[TintedRow]) -> None:
        table.model().fill(rows)
        if rows and self._fitted_for.get(table) != (fitted := (FreeCAD.ActiveDocument.Uid, len(rows), unit_of("flow"))):
            self._fitted_for[table] = fitted  # otherwise the widths that the user has given them stay
            fit_columns(table)

    def _fill_findings(self, findings: list[Finding]) -> None:
        numbered = map(NumberedFinding, finding_numbers(findings, lang()), findings)
        self.findings.model().fill([TintedRow(each, each.finding.severity) for each in numbered])
        self.tabs.setTabText(self.tabs.indexOf(self.findings), tr("panel.findings", count=len(findings)))

    def follow_selection(self) -> None:
        """Mark the row of the selected pipe and explain its size, or give the pressure at the selected fixture."""
        if not self.isVisible():
            return
        selected = {obj.Name for obj in FreeCADGui.Selection.getSelection()}
        explanation = ""
        for table in (self.sections, self.drains):
            rows = table.model().rows
            place = next((place for place, row in enumerate(rows) if row.record.source in selected), None)
            if place is None or self._result is None or explanation:
                table.clearSelection()
                continue
            table.selectRow(place)
            explanation = " ".join(self._sentences_on(self._result, table, rows[place].record))
            if self.tabs.currentWidget() is not self.findings:
                self.tabs.setCurrentWidget(table)
            self._scrolling.start(_LAYOUT_MS)
        hint = tr("panel.select") if self.sections.model().rows or self.drains.model().rows else ""
        self.explanation.setText(explanation or self._about_fixture(selected) or hint)

    def _sentences_on(self, result: Result, table: Widget, pipe: Any) -> list[str]:
        if table is self.sections or result.drainage is None:
            return list(explain(result, pipe, _in_users_units))
        from ....core.drainage.result.wording import explain_drain  # most models have no drains

        return explain_drain(result.drainage, pipe, result.lang)

    def _scroll_to_selection(self) -> None:
        for table in (self.sections, self.drains):
            for row in table.selectionModel().selectedRows(max(table.columnAt(0), 0)):
                table.scrollTo(row)

    def _about_fixture(self, selected: set[str]) -> str:
        if self._result is None:
            return ""
        for fixture in self._result.schedule.fixtures:
            if fixture.source in selected:
                has = shown(fixture.pressure_pa, "pressure")
                needs = shown(fixture.required_pa, "pressure")
                of_water = tr("panel.fixture", name=fixture.name, id=fixture.id, has=has, needs=needs)
                return f"{of_water} {_about_inlet(self._result, {fixture.source})}".rstrip()
        return _about_inlet(self._result, selected)

    def _go_to_pipe(self, name: str) -> None:
        obj = FreeCAD.ActiveDocument.getObject(name)
        if obj is not None:
            _select(obj)
            zoom_to(obj.Document, obj.Shape.BoundBox)

    def _go_to_finding(self, finding: Finding) -> None:
        if finding.position is None or self._result is None:
            return
        model = Model(FreeCAD.ActiveDocument)
        point = model.axes().to_vector(finding.position)
        object_names = sources_by_id(self._result)
        obj = model.document.getObject(object_names.get(finding.element or "", "")) or model.object_at(point)
        if obj:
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


def _about_inlet(result: Result, selected: set[str]) -> str:
    """Return a sentence on what the selected fixture discharges, if the drains take it."""
    drains = result.sized_drains
    if drains is not None:
        for fixture in drains.fixtures:
            inlet = drains.inlet_records[fixture.id]
            if inlet.source in selected:
                return tr("model-drains.inlet", name=inlet.name, id=inlet.id, load=drains.range_text([fixture]))
    return ""


def _in_users_units(value: float, kind: str) -> str:
    return shown(value, cast(Measure, kind))


def _select(obj: Any) -> None:
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(obj)


def _verdict(result: Result | None) -> list[str]:
    if result is None:
        return [tr("panel.outdated")]
    if reasons := reasons_for_no_sizes(result):
        return [*(reason.message.text(result.lang) for reason in reasons), *_headline_of_what_is_sized(result)]
    if not result.schedule.origins and result.drainage is None:
        return [tr("panel.unsized"), result.findings[0].message.text(result.lang)]
    if _gravity(result) == "warning":
        count = sum(finding.severity == "warning" for finding in result.findings)
        return [tr("panel.warnings", count=count), *result.screen_headline()]
    return result.screen_headline()


def _headline_of_what_is_sized(result: Result) -> list[str]:
    if result.schedule.origins:
        return result.screen_headline()
    return result.sized_drains.summary if result.sized_drains else []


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
    """Return the one results panel, which is made and docked at the first call."""
    follow_documents()
    panel = ResultsPanel()
    window = FreeCADGui.getMainWindow()
    window.addDockWidget(Qt.RightDockWidgetArea, panel)
    window.resizeDocks([panel], [PANEL_WIDTH_PX], Qt.Horizontal)
    return panel


def show_results() -> None:
    """Bring the results panel to the front, with the active document's result."""
    panel = results_panel()
    panel.show()
    panel.raise_()
    panel.fill()
