"""The page that Edit > Preferences shows for PlomberCAD."""

import FreeCADGui
from PySide import QtGui

from ...base import preferences
from ...base.language import tr
from ...objects.project import choices
from ..widgets.basics import Choice, tick
from ..widgets.forms import Fields
from ..widgets.icons import icon
from .project_dialog import PROJECT_FIELDS


class PreferencesPage:
    """The settings that new projects start with. FreeCAD fixes the names of `form` and of the methods."""

    def __init__(self, parent: object = None) -> None:
        self.form = QtGui.QWidget()
        self.form.setWindowTitle("PlomberCAD")
        group = QtGui.QGroupBox(tr("tool.new-projects"))
        fields = Fields()
        group.setLayout(fields)
        layout = QtGui.QVBoxLayout(self.form)
        layout.addWidget(group)
        layout.addStretch()
        offered = choices()
        self._boxes = {
            name: fields.add(name, Choice(offered[name], PROJECT_FIELDS.get(name, "choice")))
            for name in preferences.DEFAULTS
            if name in offered
        }
        self._live = fields.add("Live", tick("Live", True))

    def loadSettings(self) -> None:
        """Show the stored preferences."""
        values = preferences.load()
        for name, box in self._boxes.items():
            box.choose(values[name])
        self._live.setChecked(values["Live"])

    def saveSettings(self) -> None:
        """Store what the page shows."""
        preferences.save({name: box.value() for name, box in self._boxes.items()} | {"Live": self._live.isChecked()})


def register_page() -> None:
    """Add the page to FreeCAD's preferences."""
    FreeCADGui.addIcon("preferences-plombercad", icon("workbench"))  # FreeCAD looks for the group's icon by this name
    FreeCADGui.addPreferencePage(PreferencesPage, "PlomberCAD")
