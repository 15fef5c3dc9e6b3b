"""The table of output formats: every file that a result gives, apart from the annotated drawing.

To add a document, write a module that makes it, and give it a line in `_DOCUMENTS`. The command line and FreeCAD
take their formats from there. Its module is imported only when the document is asked for.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ..core.base.errors import InputError
from ..core.base.messages import Message, say
from ..core.base.progress import step
from ..core.files.outputs import Writer
from ..core.sizing.result import Result
from .file_types.json_file import write_json

if TYPE_CHECKING:
    from ..core.as_drawn.verify import Verification
    from ..core.documents.sheets.compose import SceneryWithin, SheetSet
    from ..core.documents.sheets.page import Page
    from .file_types.xlsx import WorkbookSheet
_MOST_LETTERS_TOLD = 12


class DocumentInputs(NamedTuple):
    """All that a document may be made from."""

    result: Result
    sheets: Callable[[], SheetSet]  # composes the drawing sheets, which is slow
    scenery: SceneryWithin | None  # the building to draw under the pipes
    checked: Verification | None  # the verdicts, where the sizes written on a drawing were checked


# Makes a document ready, and returns the function that writes it to a path.
WriterMaker = Callable[[DocumentInputs], Writer]


class OutputDocument(NamedTuple):
    """One file that a format gives."""

    format: str  # as it is named after `--format`
    ending: str  # of the file's name, after sizing
    check_ending: str | None  # the same after checking a drawing; None if a check does not give this file
    writer: WriterMaker
    needs_geometry: bool = False  # a section table cannot give it


def _result_json(inputs: DocumentInputs) -> Writer:
    content = inputs.checked.to_dict if inputs.checked else inputs.result.streamed
    return lambda target: write_json(content(), target)


def _note_html(inputs: DocumentInputs) -> Writer:
    from .calculation_note import html_report

    return lambda target: _write_text(html_report(inputs.result, inputs.checked), target)


def _note_pdf(inputs: DocumentInputs) -> Writer:
    from .calculation_note import note_title, report_pages

    pages = report_pages(inputs.result, inputs.scenery, inputs.checked)
    return PdfWriter(pages, note_title(inputs.result, inputs.checked))


def _workbook(inputs: DocumentInputs) -> Writer:
    from .bill.workbook import write_xlsx

    result = inputs.result
    return lambda target: write_xlsx(result.sized, target, _sheets_of_pipes(result), result.sized_drains)


def _sheets_of_pipes(result: Result) -> list[WorkbookSheet]:
    from ..core.documents.bill.estimate import estimate
    from .water.section_sheet import section_sheet

    cautions = estimate(result.sized, result.sized_drains).cautions
    sheets = [section_sheet(result, cautions)] if result.has_water else []
    if result.sized_drains is not None:
        from .drainage.drains_sheet import drains_sheet

        sheets.append(drains_sheet(result.sized_drains, cautions))
    return sheets


def _bill_csv(inputs: DocumentInputs) -> Writer:
    from .bill.csv_file import write_csv

    return partial(write_csv, inputs.result.sized, drains=inputs.result.sized_drains)


def _epanet(inputs: DocumentInputs) -> Writer:
    from .water.epanet_model import epanet_model

    if not inputs.result.has_water:
        raise InputError("drains-have-no-epanet")
    return lambda target: _write_text(epanet_model(inputs.result), target)


def _ifc(inputs: DocumentInputs) -> Writer:
    from .water.ifc_model import ifc_model

    return lambda target: _write_text(ifc_model(inputs.result), target)


def _findings_bcf(inputs: DocumentInputs) -> Writer:
    from .file_types.bcf import write_bcf
    from .water.bcf_issues import bcf_issues

    return partial(write_bcf, bcf_issues(inputs.result))


def _sheets_pdf(inputs: DocumentInputs) -> Writer:
    result = inputs.result
    subject = " / ".join(each.discipline_name for each in result.disciplines)
    return PdfWriter(inputs.sheets().pages, say("sheet.notice", result.lang, name=subject, text=result.network.name))


_DOCUMENTS = (
    OutputDocument("json", ".result.json", ".check.json", _result_json),
    OutputDocument("html", ".report.html", ".check.html", _note_html),
    OutputDocument("pdf", ".pdf", None, _sheets_pdf),
    OutputDocument("pdf", ".report.pdf", ".check.report.pdf", _note_pdf),
    OutputDocument("xlsx", ".xlsx", ".check.xlsx", _workbook),
    OutputDocument("csv", ".csv", ".check.csv", _bill_csv),
    OutputDocument("inp", ".inp", ".check.inp", _epanet),
    OutputDocument("ifc", ".ifc", ".check.ifc", _ifc, needs_geometry=True),
    OutputDocument("bcf", ".bcf", ".check.bcf", _findings_bcf, needs_geometry=True),
)
FORMATS = tuple(dict.fromkeys(document.format for document in _DOCUMENTS))


@step("documents")
def writers_of(
    format_name: str,
    result: Result,
    sheets: Callable[[], SheetSet],
    scenery: SceneryWithin | None,
    checked: Verification | None = None,
) -> dict[str, Writer]:
    """Return a writer for each file of a format, by the ending of its name. `DocumentInputs` explains the arguments."""
    inputs = DocumentInputs(result, sheets, scenery, checked)
    writers = {}
    for document in _documents_of(format_name):
        if document.needs_geometry and not result.network.has_geometry:
            raise InputError("table-has-no-model")
        ending = document.check_ending if checked else document.ending
        if ending is not None:
            writers[ending] = document.writer(inputs)
    return writers


def font_notices(writers: Iterable[Writer]) -> list[Message]:
    """Tell of the letters that the PDF files among these may fail to show."""
    pages = [page for writer in writers if isinstance(writer, PdfWriter) for page in writer.pages]
    if not pages:
        return []
    from ..core.documents.sheets.page import Words
    from .file_types.pdf.lettering import letters_with_no_font

    texts = (mark.text for page in pages for mark in (*page.scenery, *page.marks) if isinstance(mark, Words))
    letters = letters_with_no_font(texts)
    if len(letters) > _MOST_LETTERS_TOLD:  # they are taken from all along the list, so that each script is seen
        letters = [*letters[:: math.ceil(len(letters) / _MOST_LETTERS_TOLD)], "…"]
    return [Message("pdf.no-font", letters=" ".join(letters))] if letters else []


def _documents_of(format_name: str) -> list[OutputDocument]:
    return [document for document in _DOCUMENTS if document.format == format_name]


@dataclass
class PdfWriter:
    """Writes these pages to the path that it is called with."""

    pages: list[Page]
    title: str

    def __call__(self, target: Path) -> None:
        from .file_types.pdf.document import write_pdf

        write_pdf(self.pages, self.title, target)


def _write_text(text: str, target: Path) -> None:
    target.write_text(text, encoding="utf-8", errors="replace")
