"""Which of our objects the user has selected."""

import FreeCADGui

from ..base.freecad_values import DocumentObject
from ..objects.base import Proxy, is_a


def selected(*of: type[Proxy]) -> list[DocumentObject]:
    """Return the selected objects of these kinds, each once. A selected folder stands for what it holds."""
    found = {}
    waiting = FreeCADGui.Selection.getSelection()[::-1]
    while waiting:
        obj = waiting.pop()
        waiting += getattr(obj, "Group", [])[::-1]
        if any(is_a(obj, kind) for kind in of):
            found[obj.Name] = obj
    return list(found.values())
