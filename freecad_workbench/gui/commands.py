"""The commands of the menus and toolbars."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtGui

from ...core.catalogue.kinds import kinds, role
from .. import api
from ..base import preferences
from ..base.freecad_values import Document, DocumentObject
from ..base.language import title, tr
from ..base.optional_packages import need_ezdxf
from ..editing.centre_lines import picked_sources
from ..model.model import Model
from ..objects.appliance import Appliance
from ..objects.base import Proxy, is_a
from ..objects.fitting import Fitting
from ..objects.pipe import Pipe
from ..objects.project import COLOURINGS, Project
from .dialogs import network_dialogs as dialogs
from .dialogs.document_dialogs import edit_documents, open_first, save_documents
from .dialogs.import_dialog import import_with_dialog
from .panels.calculator_panel import show_calculators
from .panels.results_panel import show_results
from .tools.appliance_tool import STANDING, ApplianceTool
from .tools.pipe_tools import MoveTool, PipeTool
from .tools.point_tool import PointTool
from .view.display import followers, restore_view, view_of
from .widgets.forms import told_to_user
from .widgets.icons import icon
from .widgets.questions import asking_the_user


def _document() -> Document:
    return FreeCAD.ActiveDocument or FreeCAD.newDocument()


def _selected(*of: type[Proxy]) -> list[DocumentObject]:
    """A selected folder stands for what it holds."""
    found, waiting = {}, FreeCADGui.Selection.getSelection()[::-1]
    while waiting:
        obj = waiting.pop()
        waiting += getattr(obj, "Group", [])[::-1]
        if any(is_a(obj, kind) for kind in of):
            found[obj.Name] = obj
    return list(found.values())


def _project() -> DocumentObject | None:
    document = FreeCAD.ActiveDocument
    groups = document.findObjects("App::DocumentObjectGroupPython") if document else ()
    return next((obj for obj in groups if is_a(obj, Project)), None)


def _has_project() -> bool:
    return _project() is not None


def _can_draw() -> bool:
    is_free = PointTool.active is not None or not FreeCADGui.Control.activeDialog()
    return is_free and (FreeCAD.ActiveDocument is None or view_of(FreeCAD.ActiveDocument) is not None)


def _insert(command: str, offered: list[str]) -> None:
    ApplianceTool(_document(), command, offered).start()


def _convert() -> None:
    sources, whole = list[Any](), list[DocumentObject]()
    for chosen in FreeCADGui.Selection.getSelectionEx():
        picked = picked_sources(chosen.Object, chosen.SubObjects)
        sources += picked
        if picked == [chosen.Object]:
            whole.append(chosen.Object)
    dialogs.convert_edges(_document(), sources, whole)


def _pressure() -> None:
    chosen, every = (
        [o for o in among if o.Kind == "origin"] for among in (_selected(Appliance), Model(_document()).appliances)
    )
    dialogs.edit_pressure(chosen or every)


def _size() -> None:
    api.size(_document())
    show_results()


def _colour(by: str) -> None:
    api.set_display(_document(), colour_by=by)
    show_results()


def _import() -> None:
    need_ezdxf()
    name, _ = QtGui.QFileDialog.getOpenFileName(
        FreeCADGui.getMainWindow(), tr("command.Import"), "", tr("tool.drawings")
    )
    if name:
        import_with_dialog(name, FreeCAD.ActiveDocument)


def _save(command: str, suffix: str, files: str, write: Callable[[Document, str], None]) -> None:
    document = _document()
    dialog = QtGui.QFileDialog(FreeCADGui.getMainWindow(), tr(f"command.{command}"), "", tr(files))
    dialog.setAcceptMode(QtGui.QFileDialog.AcceptSave)
    dialog.setOption(QtGui.QFileDialog.DontConfirmOverwrite)  # we ask, and only where there is something to lose
    dialog.setDefaultSuffix(suffix)
    dialog.selectFile(str(Path(document.FileName or document.Name).with_suffix(f".{suffix}")))
    if dialog.exec_():
        write(document, dialog.selectedFiles()[0])
    dialog.deleteLater()


def _export() -> None:
    need_ezdxf()
    _save("Export", "dxf", "tool.drawings", api.export_dxf)


@dataclass
class _Command:
    name: str
    picture: str
    run: Callable[[], object]
    is_active: Callable[[], object] = lambda: True
    shortcut: str = ""
    label: str = ""

    def GetResources(self) -> dict[str, Any]:
        key = self.name.split("_")[0]
        texts = {"MenuText": self.label or tr(f"command.{key}"), "ToolTip": tr(f"tip.{key}")}
        return texts | {"Pixmap": icon(self.picture), "Accel": self.shortcut, "CmdType": "AlterSelection"}

    def IsActive(self) -> bool:
        return bool(self.is_active())

    def Activated(self, *_: object) -> None:
        if PointTool.active is not None:
            PointTool.active.reject()
        with told_to_user(), asking_the_user():
            self.run()


class _Live(_Command):
    def GetResources(self) -> dict[str, Any]:
        return super().GetResources() | {"Checkable": preferences.load()["Live"]}

    def Activated(self, *state: object) -> None:
        if (project := _project()) is not None and project.Live != bool(state[0]):
            api.project(project.Document, live=bool(state[0]))


def _tick_live() -> None:
    if (project := _project()) is not None:
        for action in FreeCADGui.Command.get("PlomberCAD_Live").getAction():
            action.setChecked(project.Live)


class _Colours(_Command):
    def GetCommands(self) -> tuple[str, ...]:
        return tuple(f"PlomberCAD_Colour_{by}" for by in COLOURINGS)

    def Activated(self, *state: Any) -> None:
        """FreeCAD gives the place in the group of the entry that was chosen."""
        FreeCADGui.runCommand(self.GetCommands()[state[0]])


_STANDING = [kind for kind in kinds() if role(kind) in STANDING] + ["meter", "pump"]
_IN_LINE = [kind for kind in kinds() if role(kind) not in (*STANDING, "origin")]
_IN_LINE.sort(key=lambda kind: role(kind) != "valve")
_NETWORK = (
    _Command("Project", "project", lambda: dialogs.edit_project(_document())),
    _Command("Appliance", "basin", partial(_insert, "Appliance", _STANDING), _can_draw, "W, A"),
    _Command("Pipe", "pipe", lambda: PipeTool(_document()).start(), _can_draw, "W, P"),
    _Command("Node", "gate-valve", partial(_insert, "Node", _IN_LINE), _can_draw, "W, V"),
    _Command("Origin", "origin", partial(_insert, "Origin", ["origin"]), _can_draw, "W, O"),
    _Command("Convert", "convert", _convert, lambda: FreeCADGui.Selection.hasSelection()),
    _Command(
        "Connect",
        "connect",
        lambda: api.connect(_selected(Appliance), _selected(Pipe)),
        lambda: _selected(Appliance),
        "W, C",
    ),
    _Command(
        "Move",
        "move",
        lambda: MoveTool(_selected(Appliance, Pipe, Fitting)).start(),
        lambda: _can_draw() and _selected(Appliance, Pipe, Fitting),
        "W, M",
    ),
    _Command(
        "CopyStorey",
        "copy-storey",
        lambda: dialogs.copy_storey(_selected(Appliance, Pipe)),
        lambda: _selected(Appliance, Pipe),
    ),
    _Command("Import", "import", _import),
    _Command("Export", "export", _export, _has_project),
)
_SIZING = (
    _Command("Size", "size", _size, _has_project, "W, S"),
    _Live("Live", "live", lambda: None, _has_project),
    _Command("Results", "results", show_results),
    _Command("EditPipes", "edit-pipes", lambda: dialogs.edit_pipes(_selected(Pipe)), lambda: _selected(Pipe), "W, D"),
    _Command(
        "Override", "fitting", lambda: dialogs.edit_fitting(_selected(Fitting)[0]), lambda: len(_selected(Fitting)) == 1
    ),
    _Command("Pressure", "pressure", _pressure, _has_project),
    _Colours("Colour", "colour", lambda: None, _has_project),
    _Command(
        "FixView",
        "fix-view",
        lambda: api.set_display(_document(), label_view=view_of(_document()).getCameraOrientation()),
        lambda: _has_project() and view_of(_document()),
    ),
    _Command("RestoreView", "restore-view", lambda: restore_view(_document()), _has_project),
    _Command("Calculators", "calculator", show_calculators),
)
_DOCUMENTS = (
    _Command("Documents", "documents", lambda: edit_documents(_document()), _has_project),
    _Command("Sheets", "sheets", lambda: open_first(api.add_sheets(_document())), _has_project),
    _Command("Bill", "bill", lambda: open_first(api.add_bill(_document())), _has_project),
    _Command("SaveDocuments", "save-documents", lambda: save_documents(_document()), _has_project),
    _Command("Report", "report", partial(_save, "Report", "html", "tool.pages", api.export_report), _has_project),
)
MENUS = {
    "menu.network": [f"PlomberCAD_{command.name}" for command in _NETWORK],
    "menu.sizing": [f"PlomberCAD_{command.name}" for command in _SIZING],
    "menu.documents": [*(f"PlomberCAD_{command.name}" for command in _DOCUMENTS), "Std_Print"],
}


def for_selection() -> list[str]:
    wanted = ("Connect", "Move", "CopyStorey", "EditPipes", "Override")
    return [f"PlomberCAD_{c.name}" for c in (*_NETWORK, *_SIZING) if c.name in wanted and c.IsActive()]


@cache
def register_commands() -> None:
    colours = (
        _Command(f"Colour_{by}", "colour", partial(_colour, by), _has_project, label=title(f"choice.{by}"))
        for by in COLOURINGS
    )
    for command in (*colours, *_NETWORK, *_SIZING, *_DOCUMENTS):
        FreeCADGui.addCommand(f"PlomberCAD_{command.name}", command)
    followers.append(_tick_live)
