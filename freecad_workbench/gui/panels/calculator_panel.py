"""The quick calculators, a tab each. They answer as the user types, with the open project's settings."""

from collections.abc import Sequence
from functools import cache

import FreeCADGui
from PySide import QtGui

from ....core.base.errors import InputError
from ....core.calculators.calculations import calculate
from ....core.calculators.forms import FORMS, Field
from ....core.catalogue.materials import materials
from ....core.catalogue.systems import SUPPLY_SYSTEMS
from ....core.catalogue.zones import ZONES
from ....core.config.choices import CHOICES
from ....core.config.settings import Settings
from ....core.water.methods import methods
from ...base.language import lang, title, tr
from ...base.user_units import unit_system
from ...model.model import active_model
from ...objects.project import settings_of
from ..widgets.basics import Choice, Qt, Widget, plain_label
from ..widgets.refusals import refusal_text
from .results_panel import PANEL_WIDTH_PX

_USUAL = "project"


def _settings() -> Settings:
    model = active_model()
    return settings_of(model.project) if model else Settings(lang=lang(), unit_system=unit_system())


class _CalculatorTab(QtGui.QWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self._name = name
        self._answer = plain_label(name="answer")
        layout = QtGui.QFormLayout(self)
        self._answer.setTextInteractionFlags(Qt.TextSelectableByMouse)
        self._fields = {field: self._widget(field) for field in FORMS[name]}
        layout.setRowWrapPolicy(QtGui.QFormLayout.WrapLongRows)
        for field, widget in self._fields.items():
            widget.setObjectName(field.name)
            layout.addRow(tr(f"ask.{field.name}"), widget)
        layout.addRow(self._answer)

    def _widget(self, field: Field) -> Widget:
        offered: dict[str, Sequence[str]] = {
            "method": (_USUAL, *methods()),
            "building": (_USUAL, *CHOICES["building"]),
            "material": (_USUAL, *materials()),
            "friction": (_USUAL, *CHOICES["friction"]),
            "system": SUPPLY_SYSTEMS,
            "zone": ZONES,
        }
        if field.name in offered:
            box = Choice(offered[field.name], "choice" if field.name == "friction" else field.name)
            box.currentIndexChanged.connect(lambda _: self._calculate())
            return box
        widget = QtGui.QPlainTextEdit() if field.is_repeated else QtGui.QLineEdit()
        if field.is_repeated:
            widget.setTabChangesFocus(True)
            widget.setMaximumHeight(4 * widget.fontMetrics().height())
        widget.setPlaceholderText(tr("tool.example", example=field.example))
        widget.textChanged.connect(lambda *_: self._calculate())
        return widget

    def _calculate(self) -> None:
        given: dict[str, object] = {}
        for field, widget in self._fields.items():
            if field.is_repeated:
                given[field.name] = [line for line in widget.toPlainText().splitlines() if line.strip()]
                continue
            text = widget.value() if isinstance(widget, Choice) else widget.text().strip()
            if text != _USUAL:
                given[field.name] = text
        try:
            self._answer.setText("\n".join(calculate(self._name, given, _settings()).texts()))
        except InputError as refusal:
            self._answer.setText(refusal_text(refusal))


@cache
def calculator_panel() -> Widget:
    """Return the one dock of the calculators, which is made at the first call."""
    window = FreeCADGui.getMainWindow()
    tabs = QtGui.QTabWidget()
    for name in FORMS:
        scroll = QtGui.QScrollArea(widgetResizable=True)
        scroll.setWidget(_CalculatorTab(name))
        tabs.addTab(scroll, title(f"calculator.{name}"))
    panel = QtGui.QDockWidget(tr("command.Calculators"), window, objectName="PlomberCADCalculators")
    panel.setWidget(tabs)
    window.addDockWidget(Qt.RightDockWidgetArea, panel)
    window.resizeDocks([panel], [PANEL_WIDTH_PX], Qt.Horizontal)
    if results := window.findChild(QtGui.QDockWidget, "PlomberCADResults"):
        window.tabifyDockWidget(results, panel)
    return panel


def show_calculators() -> None:
    """Bring the calculators to the front."""
    calculator_panel().show()
    calculator_panel().raise_()
