"""What we know of each open document beyond what it stores."""

from collections import defaultdict
from dataclasses import dataclass

from ...core.sizing.result import Result
from ..base import hooks
from ..base.freecad_values import Document


@dataclass
class DocumentStatus:
    """A document's last result, and how far its updates have got. None of it is saved."""

    is_edited: bool = False  # since the last update
    is_updating: bool = False
    open_edits: int = 0
    result: Result | None = None
    surroundings: object = None  # what the result says of the copies and the building, and their levels
    surroundings_may_differ: bool = False

    def reset(self) -> None:
        """Forget the result and any pending edit, as after an undo, which restores the sizes with the objects."""
        self.is_edited = False
        self.result = None


statuses: dict[str, DocumentStatus] = defaultdict(DocumentStatus)  # by the document's name


def announce_result(document: Document) -> None:
    """Tell the GUI, if there is one, that a document's result or the way to show it has changed."""
    hooks.announce(hooks.result_changed, document)
