"""Have sizes follow edits, with or without the GUI. `Init.py` loads this at every start, so it imports little."""

import FreeCAD

from .base import hooks
from .base.freecad_values import DocumentObject


def register() -> None:
    """Arrange for documents to be watched from the moment when the first of our objects is made or restored."""
    if _watch_documents not in hooks.object_woken:
        hooks.object_woken.append(_watch_documents)
    if getattr(FreeCAD, "GuiUp", False):  # FreeCAD defines it only after `Init.py` has run
        from .gui.listeners import listen_to_models

        listen_to_models()


def _watch_documents(_: DocumentObject) -> None:
    from .updating.observer import watch_documents

    watch_documents()
