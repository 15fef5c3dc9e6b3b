"""What is drawn on the annotated copy of a drawing, whatever its file format."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..water.records.elements import PipeRecord
from ..water.result.result import Result
from .sheets.page import Page


class Markup(NamedTuple):
    """What a source's `Annotator` is given to draw."""

    result: Result
    pages: Sequence[Page] = ()  # the sheets, of which the copy takes as many as it has room for
    label_text: Callable[[PipeRecord], str] | None = None  # in place of the project's label template
