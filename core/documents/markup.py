"""What is drawn on the annotated copy of a drawing, whatever its file format."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..sized.elements import SizedPipe
from ..sized.sized_network import SizedNetwork
from .sheets.page import Page


class Markup(NamedTuple):
    """What a source's `Annotator` is given to draw."""

    sized: SizedNetwork
    pages: Sequence[Page] = ()  # the sheets, of which the copy takes as many as it has room for
    label_text: Callable[[SizedPipe], str] | None = None  # in place of the project's label template
