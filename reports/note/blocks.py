"""The blocks that a note is made of. Their texts are plain: `html.py` escapes them, and `pages.py` wraps them."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Literal, NamedTuple

from ...core.base.messages import Locale, language_of, say, unit_under
from ...core.documents.sheets.page import Page
from ...core.sized.sized_network import SizedNetwork

CellValue = str | float | None  # None leaves the cell empty
RowStyle = Literal["", "critical", "error", "warning", "info"]


class FileLink(str):
    """The text of a cell that names a file beside the note. In HTML it is a link to that file."""


class Column(NamedTuple):
    """A column of a table. Its heading is the message `column.<key>`."""

    key: str
    number_format: str = ""  # such as `.2f`; empty for a column of text


class Row(NamedTuple):
    """A row of a table, with one cell for each column."""

    cells: Sequence[CellValue]
    style: RowStyle = ""
    pipe_id: str = ""  # of the pipe that the row describes, so that a click on the map finds it


class Heading(NamedTuple):
    """The title of the note (level 1), of a section (2), or of a part of a section (3)."""

    text: str
    level: Literal[1, 2, 3]


class Paragraph(NamedTuple):
    """A paragraph of text. A remark, such as one that explains a table, is set smaller."""

    text: str
    is_remark: bool = False


class VerdictBox(NamedTuple):
    """The lines that open a note and say whether the design passes."""

    lines: Sequence[str]
    is_ok: bool


class Table(NamedTuple):
    """A table whose cells are already in words. `table` makes one from columns and values."""

    titles: list[str]
    are_numbers: list[bool]  # by column
    rows: list[Row]
    is_tight: bool  # on a screen, its cells do not wrap


class MappedTable(NamedTuple):
    """A table of pipes, which a screen shows under a map of the network. On paper it is the table alone."""

    table: Table
    sized: SizedNetwork


Block = Heading | Paragraph | VerdictBox | Table | MappedTable | Page  # a `Page` is a chart


def text_columns(*keys: str) -> list[Column]:
    """Return a column of text for each of these keys."""
    return [Column(key) for key in keys]


def table(columns: Sequence[Column], rows: Iterable[Row], lang: Locale, *, is_tight: bool = True) -> Table:
    """Return a table with its headings and numbers in the reader's language and units."""
    wordings = [wording(column, lang) for column in columns]
    worded_rows = [
        Row([word(cell) for word, cell in zip(wordings, row.cells, strict=True)], row.style, row.pipe_id)
        for row in rows
    ]
    titles = [say(f"column.{column.key}", lang) for column in columns]
    return Table(titles, [bool(column.number_format) for column in columns], worded_rows, is_tight)


@cache
def wording(column: Column, lang: Locale) -> Callable[[CellValue], str]:
    """Return the function that writes a cell of this column. It takes numbers in the metric unit of the heading."""
    # A long schedule has a million cells, so the unit and the format are worked out once for the column.
    unit = unit_under(f"column.{column.key}", lang)
    decimal_mark = "," if language_of(lang) == "fr" else "."
    number_format = "z" + (unit.spec if unit else column.number_format)  # `z` writes -0.0 as 0.0

    def word(cell: CellValue) -> str:
        if cell is None:
            return ""
        if isinstance(cell, str):
            return cell
        return format(unit.of(cell) if unit else cell, number_format).replace(".", decimal_mark)

    return word
