"""What all our document objects share."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any, ClassVar, NamedTuple

import FreeCAD

from ...core.base.messages import say
from ..base.language import lang

DocumentObject = Any
Document = Any
Vector = Any

READ_ONLY, HIDDEN, OUTPUT = 1, 4, 8  # a change to an output calls for no recompute


class Property(NamedTuple):
    name: str
    type: str
    group: str
    default: Any = None
    choices: Sequence[str] = ()
    flags: int = 0


class Stateless:
    """All state is in properties. FreeCAD asks through one pair of methods or the other, by its version."""

    def dumps(self) -> None:
        return None

    def loads(self, state: object) -> None:
        return None

    __getstate__ = dumps
    __setstate__ = loads


class Proxy(Stateless):
    inputs: ClassVar[frozenset[str]] = frozenset()  # the properties on which sizes depend

    def properties(self) -> Sequence[Property]:
        raise NotImplementedError

    def adopt(self, obj: DocumentObject) -> None:
        self._add_properties(obj, ())
        obj.Proxy = self
        self._wake(obj)

    def onDocumentRestored(self, obj: DocumentObject) -> None:
        """A file from an earlier release gains the properties and the choices added since."""
        self._add_properties(obj, obj.PropertiesList)
        self._wake(obj)

    def _add_properties(self, obj: DocumentObject, present: Sequence[str]) -> None:
        language = lang()
        for name, kind, group, default, choices, flags in self.properties():
            tip = "" if flags & HIDDEN else _tip(name, language)
            if name not in present:
                obj.addProperty(f"App::Property{kind}", name, group, tip, flags)
                if choices:
                    setattr(obj, name, list(choices))
                if default is not None:
                    setattr(obj, name, default)
            else:
                obj.setDocumentationOfProperty(name, tip)  # the file holds it in its author's language
                if choices:
                    offer(obj, name, choices)

    def _wake(self, obj: DocumentObject) -> None:
        from ..updating.observer import watch_documents  # it imports the objects

        watch_documents()
        if FreeCAD.GuiUp:
            from ..gui.view_providers import give_view_provider

            give_view_provider(obj)


@cache
def _tip(name: str, language: str) -> str:
    return say(f"property.{name}", language)


def assign(obj: DocumentObject, **values: Any) -> None:
    """Set only what differs, so that an unchanged object is not touched."""
    for name, value in values.items():
        current = getattr(obj, name)
        if getattr(current, "Value", current) != value:
            setattr(obj, name, value)


def offer(obj: DocumentObject, name: str, choices: Iterable[str]) -> None:
    """Add to an enumeration's choices, and keep its value."""
    known = obj.getEnumerationsOfProperty(name)
    if added := sorted(set(choices) - set(known)):
        value = getattr(obj, name)
        setattr(obj, name, [*known, *added])
        setattr(obj, name, value)


def rounded(vector: Vector) -> tuple[float, float, float]:
    """Less the noise of turning and converting, in mm."""
    return (round(vector.x, 6) + 0.0, round(vector.y, 6) + 0.0, round(vector.z, 6) + 0.0)


def world(obj: DocumentObject) -> Any:
    """Its placement, with that of any Part that holds it."""
    # A copy, as FreeCAD takes some calls on the original for an edit.
    return obj.Placement.copy() if obj.getParentGeoFeatureGroup() is None else obj.getGlobalPlacement()
