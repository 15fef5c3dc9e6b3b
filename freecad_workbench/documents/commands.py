"""The commands that make a model's documents. The writers are slow to import, so each waits until it is needed."""

from collections.abc import Iterable
from pathlib import Path

from ...core.water.result.result import Result
from ..base.freecad_values import Document, DocumentObject
from ..base.language import tr
from ..base.users_work import write_files
from ..editing.arguments import File
from ..editing.sizing import size, sized_step
from ..model.model import Model
from ..updating.undo_step import edit
from .bill_prices import store_typed_prices, tell_of_unread_prices, typed_prices


def add_bill(document: Document) -> list[DocumentObject]:
    """Size the network, and make or renew the bill's two spreadsheets. Nothing typed into them is lost."""
    from .bill_sheets import put_bill

    with edit(document, tr("command.Bill"), must_size=True) as model:
        tell_of_unread_prices(model)
        store_typed_prices(model)
        with sized_step(document, tr("command.Bill")) as (model, result):
            return put_bill(model, result)


def add_sheets(document: Document) -> list[DocumentObject]:
    """Size the network, and make or renew a TechDraw page for each sheet."""
    from .drawing_pages import put_pages

    with sized_step(document, tr("command.Sheets")) as (model, result):
        return put_pages(model, result)


def export_report(document: Document, path: File) -> None:
    """Size the network, and write its HTML report."""
    from ...reports.water.note.contents import html_report

    page = html_report(_size_with_typed_prices(document))
    write_files(document, {Path(path): lambda target: target.write_text(page, encoding="utf-8")})


def export_documents(document: Document, folder: File, formats: Iterable[str] = ("pdf", "html", "xlsx")) -> list[Path]:
    """Size the network, and write the files that the command line's `--format` gives, the DXF aside."""
    from .handing_over import write_documents

    return write_documents(_size_with_typed_prices(document), Model(document), Path(folder), list(formats))


def _size_with_typed_prices(document: Document) -> Result:
    """Size the network, after making the bill again if prices were typed into it: the files and the bill then agree."""
    if typed_prices(Model(document)):
        add_bill(document)
    else:
        tell_of_unread_prices(Model(document))
    return size(document)
