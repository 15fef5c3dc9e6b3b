"""What FreeCAD's File > Open, Import and Export call for a DXF file. FreeCAD fixes these names."""

import FreeCAD

from . import api
from .base.freecad_values import Document, DocumentObject


def open(filename: str) -> Document:
    """Import a drawing into a new document, and return it. It is None if the user cancels."""
    return _bring_in(filename, None)


def insert(filename: str, document_name: str) -> Document:
    """Import a drawing into the document of this name, and return it. It is None if the user cancels."""
    return _bring_in(filename, FreeCAD.listDocuments().get(document_name))


def export(objects: list[DocumentObject], filename: str) -> None:
    """Export the whole network, whatever is selected: a part of it would size differently."""
    document = objects[0].Document if objects else FreeCAD.ActiveDocument
    if FreeCAD.GuiUp:
        from .gui.widgets.questions import asking_the_user
        from .gui.widgets.refusals import told_to_user

        with told_to_user(), asking_the_user():
            api.export_dxf(document, filename)
    else:
        api.export_dxf(document, filename)


def _bring_in(filename: str, document: Document) -> Document:
    if FreeCAD.GuiUp:
        from .gui.dialogs.import_dialog import import_with_dialog

        return import_with_dialog(filename, document)
    return api.import_dxf(filename, document=document)
