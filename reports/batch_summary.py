"""One row for each file of a batch, as CSV and as HTML."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ..core.base.messages import say
from .file_types.delimited import no_formula, write_delimited
from .note.blocks import Cell, Column, Link, Paragraph, Row, table, wording
from .note.html import html_page


class SummaryRow(NamedTuple):
    file: str
    status: int  # as the command would exit for it alone
    output: str  # from the summary's folder
    figures: Mapping[str, float | str | None]


def _columns(command: str) -> list[Column]:
    counts = ("errors", "warnings", *("undersized", "oversized", "unlabelled") * (command == "check"))
    figures = (("length_m", ".1f"), ("fixtures", ".0f"), ("flow_l_s", ".2f"), ("margin_kpa", ".1f"))
    first = map(Column, ("file", "status", "method", "units"))
    return [
        *first,
        *map(Column._make, figures),
        *(Column(key, ".0f") for key in counts),
        Column("message"),
        Column("output"),
    ]


def _cells(entry: SummaryRow, columns: Sequence[Column], locale: str) -> list[Cell]:
    own = {"file": entry.file, "status": say(f"batch.status-{entry.status}", locale), "output": Link(entry.output)}
    return [own.get(c.key, entry.figures.get(c.key, 0 if c.spec == ".0f" and entry.output else None)) for c in columns]


def write_csv(command: str, entries: Sequence[SummaryRow], locale: str, target: Path) -> None:
    columns = _columns(command)
    rows = [[say(f"column.{column.key}", locale) for column in columns]]
    for entry in entries:
        texts = ((wording(c, locale)(cell), c) for cell, c in zip(_cells(entry, columns, locale), columns, strict=True))
        rows.append([text if column.spec else no_formula(text) for text, column in texts])
    write_delimited(rows, locale, target)


def write_html(command: str, entries: Sequence[SummaryRow], totals: str, locale: str, target: Path) -> None:
    """The worst first."""
    columns, title = _columns(command), say(f"batch.title-{command}", locale, count=len(entries))
    ordered = sorted(entries, key=lambda entry: -entry.status)
    rows = (Row(_cells(entry, columns, locale), "error" if entry.status else "") for entry in ordered)
    target.write_text(
        html_page(title, [Paragraph("p", totals), table(columns, rows, locale, "")], locale), "utf-8", "replace"
    )
