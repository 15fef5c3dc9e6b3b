"""How the objects look. Saved files name this module and its classes, so none may ever be renamed."""

from typing import Any

import FreeCADGui
from PySide import QtCore

from ...core.catalogue.kinds import role
from ..base.freecad_values import DocumentObject, assign
from ..objects.appliance import local_ports
from ..objects.base import Stateless
from .view import scene
from .view.colours import COLD_PORT, CONNECTION, JUNCTION
from .widgets.icons import icon

ViewObject = Any
_PORT_MM, _COLLAR_MM = 36, 52  # their radii


class _View(Stateless):
    """FreeCAD draws the shapes; `display` colours them."""

    command = ""  # what a double click runs

    def attach(self, view: ViewObject) -> None:
        self._object = view.Object

    @property
    def is_attached(self) -> bool:
        return hasattr(self, "_object")

    def style(self, view: ViewObject) -> None:
        """Set once; the user may change it."""

    def doubleClicked(self, view: ViewObject) -> bool:
        if self.command:
            from .commands import register_commands

            register_commands()
            # After FreeCAD has closed the undo step that it opens for a double click.
            QtCore.QTimer.singleShot(0, lambda: FreeCADGui.runCommand(f"PlomberCAD_{self.command}"))
        return bool(self.command)


class PipeView(_View):
    command = "EditPipes"

    def style(self, view: ViewObject) -> None:
        assign(view, LineWidth=3, PointSize=1)  # from afar, its seam is all that shows of its colour

    def getIcon(self) -> str:
        return icon("pipe")


class FittingView(_View):
    command = "Override"

    def style(self, view: ViewObject) -> None:
        assign(view, DisplayMode="Shaded", ShapeColor=JUNCTION)

    def getIcon(self) -> str:
        return icon("fitting")


class _Decorated(_View):
    """With a node of its own, `extras`, that is hidden with the object."""

    def attach(self, view: ViewObject) -> None:
        super().attach(view)
        self.extras = scene.node("Separator")
        self._switch = scene.node("Switch", self.extras, whichChild=0 if view.Visibility else -1)
        view.RootNode.addChild(self._switch)

    def onChanged(self, view: ViewObject, name: str) -> None:
        if name == "Visibility" and hasattr(self, "_switch"):
            self._switch.whichChild = 0 if view.Visibility else -1


class ApplianceView(_Decorated):
    def attach(self, view: ViewObject) -> None:
        super().attach(view)
        self.updateData(view.Object, "SnapPoints")

    def style(self, view: ViewObject) -> None:
        assign(view, LineWidth=1, PointSize=1, LineColor=(0.35, 0.35, 0.35), PointColor=(0.35, 0.35, 0.35))

    def updateData(self, obj: DocumentObject, name: str) -> None:
        if name not in ("SnapPoints", "Kind", "PortSystems") or not hasattr(self, "extras"):
            return
        if name == "Kind":
            obj.ViewObject.signalChangeIcon()
        if hasattr(obj, "SnapPoints") and obj.SnapPoints:  # it has none until it is whole
            scene.refill(self.extras, *_port_marks(obj))

    def getIcon(self) -> str:
        return icon(getattr(getattr(self, "_object", None), "Kind", "basin"))


def _port_marks(appliance: DocumentObject) -> list[scene.Node]:
    """Mark each connection point with a red collar, round a ball that is blue for cold water and red for hot."""
    if role(appliance.Kind) not in ("fixture", "heater", "tank"):
        return []
    ports = local_ports(appliance)
    hot = [point for system, point in ports if system in ("hot", "return")]
    cold = [point for system, point in ports if system not in ("hot", "return")]
    return [
        scene.balls(cold, _PORT_MM, COLD_PORT),
        scene.balls(hot, _PORT_MM, CONNECTION),
        scene.discs([*cold, *hot], _COLLAR_MM, CONNECTION),
    ]


class ProjectView(_Decorated):
    command = "Project"

    def attach(self, view: ViewObject) -> None:
        from .view.overlay import Overlay

        super().attach(view)
        self.overlay = Overlay(self.extras)

    def getIcon(self) -> str:
        return icon("project")


_VIEWS = {"Pipe": PipeView, "Fitting": FittingView, "Appliance": ApplianceView, "Project": ProjectView}


def give_view_provider(obj: DocumentObject) -> None:
    """To a new object, or to one from a file that was saved without the GUI."""
    from .view.display import follow_documents, refresh_soon

    view = obj.ViewObject
    if view is not None and not isinstance(view.Proxy, _View):
        view.Proxy = _VIEWS[type(obj.Proxy).__name__]()
        # FreeCAD attaches an object's first proxy alone, and gives one made with `attach=True` a stand-in.
        if not view.Proxy.is_attached:
            view.Proxy.attach(view)
        view.signalChangeIcon()
        view.Proxy.style(view)
        view.Visibility = True
    follow_documents()
    refresh_soon(obj.Document)
