"""The workbench. FreeCAD loads this at every start, so the rest waits until it is first chosen."""

import FreeCADGui

from ...core.base.messages import say
from ..base.language import tr
from .widgets.icons import icon


class PlomberCADWorkbench(FreeCADGui.Workbench):
    MenuText = "PlomberCAD"
    Icon = icon("workbench")

    def Initialize(self) -> None:
        import DraftTools  # noqa: F401 - it sets up Draft's snapper

        from .commands import MENUS, register_commands
        from .dialogs.preferences_page import register_page
        from .widgets.translator import install_translator, toolbar_name

        install_translator()
        register_commands()
        register_page()
        for key, names in MENUS.items():
            self.appendMenu(say(key, "en"), list(names))
            self.appendToolbar(toolbar_name(key), [name for name in names if name != "Std_Print"])
        if not hasattr(FreeCADGui.Snapper, "makeSnapToolBar"):  # before 0.21, the snapper brings its own
            snaps = [name for name in FreeCADGui.listCommands() if name.startswith("Draft_Snap_")]
            self.appendToolbar(say("menu.snaps", "en"), snaps)

    def Activated(self) -> None:
        from .view.display import follow_documents

        follow_documents()

    def Deactivated(self) -> None:
        from .tools.point_tool import PointTool

        if PointTool.active is not None:
            PointTool.active.reject()
        FreeCADGui.Snapper.hide()

    def ContextMenu(self, recipient: str) -> None:
        from .commands import for_selection

        self.appendContextMenu("", for_selection())

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def register() -> None:
    PlomberCADWorkbench.ToolTip = tr("menu.workbench")
    FreeCADGui.addWorkbench(PlomberCADWorkbench())
