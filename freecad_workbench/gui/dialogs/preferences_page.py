"""Edit > Preferences > PlomberCAD."""

import FreeCADGui
from PySide import QtGui

from ...base import preferences
from ...base.language import tr
from ...objects.project import choices
from ..widgets.forms import Choice, Fields, tick
from ..widgets.icons import icon
from .network_dialogs import PROJECT_FIELDS


class PreferencesPage:
    def __init__(self, parent: object = None) -> None:
        self.form = QtGui.QWidget()
        self.form.setWindowTitle("PlomberCAD")
        group, fields = QtGui.QGroupBox(tr("tool.new-projects")), Fields()
        group.setLayout(fields)
        layout = QtGui.QVBoxLayout(self.form)
        layout.addWidget(group)
        layout.addStretch()
        self._boxes = {
            name: fields.add(name, Choice(known, PROJECT_FIELDS.get(name, "choice")))
            for name in preferences.DEFAULTS
            if (known := choices().get(name))
        }
        self._live = fields.add("Live", tick("Live", True))

    def loadSettings(self) -> None:
        values = preferences.load()
        for name, box in self._boxes.items():
            box.choose(values[name])
        self._live.setChecked(values["Live"])

    def saveSettings(self) -> None:
        preferences.save({name: box.value() for name, box in self._boxes.items()} | {"Live": self._live.isChecked()})


def register_page() -> None:
    FreeCADGui.addIcon("preferences-plombercad", icon("workbench"))  # FreeCAD looks for the group's icon by this name
    FreeCADGui.addPreferencePage(PreferencesPage, "PlomberCAD")
