"""Size a model on request, whether or not its project sizes live."""

from collections.abc import Iterator
from contextlib import contextmanager

from ...core.base.errors import InputError
from ...core.sizing.result import Result
from ..base.freecad_values import Document
from ..base.language import tr
from ..model.model import Model
from ..updating.status import statuses
from ..updating.undo_step import edit
from ..updating.update import update


def size(document: Document) -> Result:
    """Size the network, label it, and return the result.

    One that cannot be sized, as with no origin, gives a result with an error finding and no pipes.
    """
    status = statuses[document.Name]
    if status.open_edits:
        raise InputError("size-within-step")
    with edit(document, tr("command.Size"), must_size=True):
        pass
    assert status.result is not None
    return status.result


@contextmanager
def sized_step(document: Document, name: str) -> Iterator[tuple[Model, Result]]:
    """Open an undo step of this name, and give the model, freshly sized, with its result."""
    with edit(document, name, must_size=True):
        model = Model(document)
        update(model, must_size=True)
        result = statuses[document.Name].result
        assert result is not None
        yield model, result
