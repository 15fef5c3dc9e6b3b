"""The commands that make a model's documents. The writers are slow to import, so each waits until it is needed."""

from collections.abc import Iterable
from pathlib import Path

from ...core.base.progress import step
from ...core.sizing.result import Result
from ..base.freecad_values import Document, DocumentObject
from ..base.language import tr
from ..base.users_work import write_files
from ..editing.arguments import File
from ..editing.sizing import size, sized_step
from ..model.model import Model
from ..updating.undo_step import edit
from .bill_prices import (
    deleted_prices,
    store_typed_prices,
    tell_of_restored_prices,
    tell_of_unread_prices,
    typed_prices,
)


def add_bill(document: Document) -> list[DocumentObject]:
    """Size the network, and make or renew the bill's two spreadsheets. Nothing typed into them is lost."""
    from .bill_sheets import put_bill

    with edit(document, tr("command.Bill"), must_size=True) as model:
        tell_of_unread_prices(model)
        deleted = deleted_prices(model)
        store_typed_prices(model)
        with sized_step(document, tr("command.Bill")) as (model, result):
            totals, by_level = put_bill(model, result)
        tell_of_restored_prices(totals, deleted)
    return [totals, by_level]


def add_sheets(document: Document) -> list[DocumentObject]:
    """Size the network, and make or renew a TechDraw page for each sheet."""
    from .drawing_pages import put_pages

    with sized_step(document, tr("command.Sheets")) as (model, result):
        return put_pages(model, result)


def export_report(document: Document, path: File) -> None:
    """Size the network, and write its HTML report."""
    from ...reports.calculation_note import html_report

    with step("documents"):
        page = html_report(_size_with_typed_prices(document))
    write_files(document, {Path(path): lambda target: target.write_text(page, encoding="utf-8")})


def export_documents(document: Document, folder: File, formats: Iterable[str] = ("pdf", "html", "xlsx")) -> list[Path]:
    """Size the network, and write the files that the command line's `--format` gives, the DXF aside."""
    from .handing_over import write_documents

    return write_documents(_size_with_typed_prices(document), Model(document), Path(folder), list(formats))


def _size_with_typed_prices(document: Document) -> Result:
    """Size the network, after making the bill again if its prices were changed: the files and the bill then agree."""
    model = Model(document)
    if typed_prices(model) or deleted_prices(model):
        add_bill(document)
    else:
        tell_of_unread_prices(model)
    return size(document)
