"""Move objects, with the pipes that end at them."""

from collections.abc import Iterable, Sequence

from ..base.freecad_values import DocumentObject, shift
from ..base.language import tr
from ..objects.base import Proxy
from ..updating.undo_step import edit
from .arguments import only, vector_from


def move(objects: Iterable[DocumentObject], by: Sequence[float]) -> None:
    """Move appliances, fittings or pipes. The pipes that end at them are dragged along."""
    chosen = only(objects, Proxy)
    step = vector_from(by)
    with edit(chosen[0].Document, tr("command.Move")):
        for obj in chosen:
            if hasattr(obj, "Placement"):  # the project has none
                shift(obj, step)
