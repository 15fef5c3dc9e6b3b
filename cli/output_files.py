"""The files that are written for one sized input: its annotated copies, and a document for each other format.

The modules of each output are imported only when it is asked for, as all of them take longer than sizing a house.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from ..core.base.errors import InputError
from ..core.base.messages import Message
from ..core.config.presentation import NO_PAPER
from ..core.files.outputs import Writer
from ..core.model.reading import Annotator, NetworkSource
from ..core.sizing.result import Result
from ..ifc_io.file.own_files import CHECKED, SIZED
from ..reports import documents

if TYPE_CHECKING:
    from ..core.as_drawn.verify import Verification
    from ..core.documents.markup import Markup
    from ..core.documents.sheets.compose import SheetSet
    from ..core.documents.sheets.page import Page
    from ..core.sized.elements import SizedPipe
ANNOTATED_COPY = "dxf"  # its name in --format
FORMATS = (ANNOTATED_COPY, *documents.FORMATS)
_MODEL = "ifc"
_USUAL_DOCUMENTS = ("json", "html")
_BILL_FORMATS = ("xlsx", "csv")


class OutputFiles:
    """The outputs of one result, which go to `folder` under names that start with `stem`."""

    def __init__(
        self, source: NetworkSource, result: Result, checked: Verification | None, folder: Path, stem: str
    ) -> None:
        self._source = source
        self._result = result
        self._checked = checked
        self._folder = folder
        self._stem = stem
        self._composed: SheetSet | None = None

    def prepare(self, asked: Sequence[str] | None) -> tuple[dict[Path, Writer], list[Message]]:
        """Give the writer of each file by its path, and what the user should be told of the bill and the sheets.

        With no formats `asked` for, they are the usual ones.
        """
        own_format = self._source.own_format
        formats = asked or (own_format, *_USUAL_DOCUMENTS)
        writers = self._documents([name for name in formats if name not in (ANNOTATED_COPY, own_format)])
        if own_format == _MODEL and own_format in formats:
            writers = self._model(is_asked_for=bool(asked)) | writers
        notices: list[Message] = []
        if self._result.settings.prices and any(name in formats for name in _BILL_FORMATS):
            notices += _price_notices(self._result)
        annotator = self._source.annotator()
        if annotator is not None and ANNOTATED_COPY in formats:
            pages, of_layouts = self._layouts(annotator, has_pdf="pdf" in formats)
            writers = self._copies(annotator, pages) | writers
            notices += of_layouts
        if self._composed is not None:
            notices += self._composed.notices
        return writers, notices + documents.font_notices(writers.values())

    def _sheets(self) -> SheetSet:
        """Compose the sheets once, and only for an output that shows them."""
        if self._composed is None:
            from ..core.documents.sheets.compose import compose

            result, source = self._result, self._source
            self._composed = compose(result.sized, source.scenery, source.moved_labels(), drains=result.sized_drains)
        return self._composed

    def _documents(self, formats: Sequence[str]) -> dict[Path, Writer]:
        writers: dict[Path, Writer] = {}
        for name in formats:
            by_ending = documents.writers_of(name, self._result, self._sheets, self._source.scenery, self._checked)
            writers |= {self._folder / (self._stem + ending): write for ending, write in by_ending.items()}
        return writers

    def _model(self, *, is_asked_for: bool) -> dict[Path, Writer]:
        """Give the IFC output of an IFC input: its annotated copy, or a new model of the pipes that were laid.

        It is named as any format that is asked for, unless that is the input's own name.
        """
        annotator = self._source.annotator()
        if annotator is None:
            ((target, write),) = self._documents([_MODEL]).items()
        else:
            from ..core.documents.markup import Markup
            from ..reports.water.ifc_model import results_by_source

            results = results_by_source(self._result, self._checked)
            markup = Markup(self._result.sized, results=results, drains=self._result.sized_drains)
            target = self._folder / f"{self._stem}{'.check' if self._checked else ''}.{_MODEL}"
            write = partial(annotator.write, annotator.originals[0], markup)
        is_input = any(target.resolve() == file.resolve() for file in self._source.files)
        if not is_asked_for or is_input:
            target = self._folder / (self._stem + (CHECKED if self._checked else SIZED))
        return {target: write}

    def _layouts(self, annotator: Annotator[Markup], *, has_pdf: bool) -> tuple[list[Page], list[Message]]:
        """Give the sheets for the annotated copy, and a notice if it cannot hold them all."""
        if self._checked or self._source.network.presentation.paper == NO_PAPER:
            return [], []
        room = annotator.room_for_sheets()
        if not room:
            return [], [] if has_pdf else [Message("sheet.no-layouts")]
        pages = self._sheets().pages
        if len(pages) > room:
            return pages, [Message("sheet.too-many-layouts", count=room, total=len(pages))]
        return pages, []

    def _copies(self, annotator: Annotator[Markup], pages: list[Page]) -> dict[Path, Writer]:
        from ..core.documents.markup import Markup

        label_text = partial(_label_as_drawn, self._checked) if self._checked else None
        markup = Markup(self._result.sized, pages, label_text, drains=self._result.sized_drains)
        ending = annotator.ending(is_check=self._checked is not None)
        first = annotator.originals[0]
        writers: dict[Path, Writer] = {}
        for original in annotator.originals:
            stem = self._stem if original == first else original.stem
            target = self._folder / (stem + ending)
            if target in writers:
                raise InputError("same-name", first=str(first), second=str(original))
            writers[target] = partial(annotator.write, original, markup)
        return writers


def _price_notices(result: Result) -> list[Message]:
    from ..core.documents.bill.estimate import estimate

    bill = estimate(result.sized, result.sized_drains)
    priced = [line for line in bill.lines if line.price is not None]
    return [Message("bill.priced", count=len(priced), total=len(bill.lines)), *bill.price_notes]


def _label_as_drawn(checked: Verification, pipe: SizedPipe) -> str:
    """A checked drawing gains no size label, but one that had ours keeps them."""
    if not checked.has_our_label(pipe):
        return ""
    drains = checked.result.sized_drains
    if drains is not None and pipe.id in drains.links:
        return f"{pipe.size.label} {drains.label_field('slope', [pipe])}".rstrip()
    return pipe.size.label
