"""FreeCAD runs this at start, with or without its GUI."""

import FreeCAD

# FreeCAD 1.0 restores objects from addons only, and does not see a linked checkout as one until it is imported.
from plombercad.freecad_workbench import startup

startup.register()

FreeCAD.addImportType("PlomberCAD water network (*.dxf)", "plombercad.freecad_workbench.dxf_files")
FreeCAD.addExportType("PlomberCAD water network (*.dxf)", "plombercad.freecad_workbench.dxf_files")
