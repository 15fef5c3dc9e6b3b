"""Keep plumbing out of FreeCAD's locked IFC mode, in which Save writes the IFC file and nothing else.

From FreeCAD 1.0, File > Open makes the document itself the IFC project. Unlocked, the project is one object of an
ordinary document, which is saved as FCStd and refers to the IFC file. BIM's own Unlock is not used: it drops unsaved
changes to the IFC, has the next save rewrite the architect's file, and works on the active document alone.
"""

from pathlib import Path
from typing import Any

import FreeCAD

from ...core.base.errors import InputError
from ...core.base.messages import Message
from ...core.files.outputs import Writer, write_together
from ..base import hooks
from ..base.freecad_values import Document, DocumentObject
from ..base.users_work import tell_user
from ..objects.base import Proxy, is_a

_LOCK_PROPERTIES = ("IfcFilePath", "Modified", "Proxy", "Schema", "ShapeMode")

IfcFile = Any


def is_locked(document: Document) -> bool:
    """Tell whether the document itself is an IFC project."""
    return "IfcFilePath" in document.PropertiesList


def holds_plumbing(document: Document) -> bool:
    """Tell whether the document has any object of ours."""
    return any(is_a(obj, Proxy) for obj in document.Objects)


def unlock(document: Document) -> None:
    """Move the IFC project from the document to an object. Call it outside any undo step, as it cannot be undone."""
    if hasattr(getattr(FreeCAD, "BIMobserver", None), "objname"):
        del FreeCAD.BIMobserver.objname  # BIM is about to turn the newest object into IFC, and delete it
    content = _ifc_content(document)
    path = document.IfcFilePath
    shape_mode = getattr(document, "ShapeMode", 0)
    schema = getattr(document, "Schema", "")
    for name in document.PropertiesList:
        if name in _LOCK_PROPERTIES or document.getGroupOfProperty(name) == "IFC":
            document.setPropertyStatus(name, "-LockDynamic")
            document.removeProperty(name)
    if content is not None:
        _add_ifc_project(document, content, path, shape_mode, schema)
    hooks.announce(hooks.document_unlocked, document)
    tell_user([Message("notice.unlocked", name=document.Label)])


def _ifc_content(document: Document) -> IfcFile | None:
    """None if BIM failed to load the file, FreeCAD has no native IFC, or the file is gone."""
    if "Schema" not in document.PropertiesList:
        return None
    content = getattr(getattr(document, "Proxy", None), "ifcfile", None)
    if content is not None or not Path(document.IfcFilePath).is_file():
        return content
    try:
        from nativeifc import ifc_tools
    except ImportError:
        return None
    return ifc_tools.get_ifcfile(document)


def _add_ifc_project(document: Document, content: IfcFile, path: str, shape_mode: str | int, schema: str) -> None:
    """Make the object that BIM makes for an IFC file that is imported unlocked, around the content already loaded."""
    from nativeifc import ifc_tools

    has_changes = _differs_from_file(content, path)
    parts = [obj for obj in document.Objects if _is_ifc(obj) and not any(map(_is_ifc, obj.InList))]
    project = ifc_tools.add_object(document, otype="project")
    project.Proxy.ifcfile = content
    project.addProperty("App::PropertyFile", "IfcFilePath", "Base")
    project.addProperty("App::PropertyBool", "Modified", "Base")
    project.setPropertyStatus("Modified", "Hidden")
    project.IfcFilePath = path
    ifc_tools.add_properties(project, content, content.by_type("IfcProject")[0], shapemode=shape_mode)
    project.addProperty("App::PropertyEnumeration", "Schema", "Base")
    project.Schema = [schema]
    project.Group = parts
    project.Modified = has_changes  # BIM rewrites the file of a project that is marked so


def _is_ifc(obj: DocumentObject) -> bool:
    """An IFC element, or a folder of them such as that of the materials."""
    if is_a(obj, Proxy):
        return False
    return "StepId" in obj.PropertiesList or any(map(_is_ifc, getattr(obj, "Group", ())))


def _differs_from_file(content: IfcFile, path: str) -> bool:
    """BIM does not mark a locked document as modified, so the contents are compared."""
    import ifcopenshell

    return not Path(path).is_file() or bool(content.to_string() != ifcopenshell.open(path).to_string())


def save_changed_buildings(document: Document, model_file: Path) -> None:
    """Before the model is saved, write the changes to its IFC projects beside it, and refer to those files.

    BIM saves them only while its own workbench is active. The architect's file is left as it is.
    """
    if hasattr(FreeCAD, "BIMobserver") or not holds_plumbing(document):
        return
    projects = [obj for obj in document.Objects if "IfcFilePath" in obj.PropertiesList]
    for number, project in enumerate(projects, 1):
        content = getattr(project.Proxy, "ifcfile", None)
        if content is None or not project.Modified or not _differs_from_file(content, project.IfcFilePath):
            continue
        ending = ".building.ifc" if number == 1 else f".building-{number}.ifc"
        target = model_file.with_name(model_file.stem + ending)
        try:
            backups = write_together({target: _writer_of(content)})
        except InputError as refusal:
            tell_user([refusal.message])
            continue
        project.IfcFilePath = str(target)
        project.Modified = False
        tell_user([*(backup.message for backup in backups), Message("notice.building-saved", file=str(target))])


def _writer_of(content: IfcFile) -> Writer:
    return lambda draft: draft.write_text(content.to_string(), encoding="utf-8")
