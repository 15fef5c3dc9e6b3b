"""An elbow, tee, cross, reducer or manifold. These are made and removed as the pipes change."""

from collections.abc import Sequence

from ...core.water.hydraulics.fitting_choice import SPLIT_OVERRIDES, TURN_OVERRIDES
from ..shapes.piping import fitting_shape
from .base import HIDDEN, OUTPUT, READ_ONLY, DocumentObject, Property, Proxy, rounded

AUTOMATIC = "automatic"
OVERRIDES = (AUTOMATIC, *TURN_OVERRIDES, *SPLIT_OVERRIDES)
_PROPERTIES = (
    Property("Override", "Enumeration", "Fitting", choices=OVERRIDES, flags=OUTPUT),
    Property("EquivalentLength", "Length", "Fitting", flags=OUTPUT),
    Property("FittingKind", "String", "Result", flags=READ_ONLY | OUTPUT),
    Property("Legs", "VectorList", "Fitting", flags=HIDDEN),
    Property("IsCold", "Bool", "Fitting", flags=HIDDEN | OUTPUT),
    Property("Anchors", "VectorList", "Fitting", flags=HIDDEN | OUTPUT),  # its place at the last update
)


class Fitting(Proxy):
    inputs = frozenset(("Override", "EquivalentLength", "Placement"))

    def properties(self) -> Sequence[Property]:
        return _PROPERTIES

    def execute(self, obj: DocumentObject) -> None:
        obj.Shape = fitting_shape(tuple(map(rounded, obj.Legs)))


def override_of(obj: DocumentObject) -> tuple[str | None, float | None]:
    """The kind and the equivalent length in metres that the designer chose, if any."""
    return None if obj.Override == AUTOMATIC else obj.Override, obj.EquivalentLength.Value / 1000 or None
