"""What a note is made of. Texts are plain here, and are escaped where they are written."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import NamedTuple

from ...core.base.messages import language_of, say, unit_under
from ...core.documents.sheets.page import Page
from ...core.water.result.result import Result

Cell = str | float | None


class Link(str):
    """A cell that names a file beside the page."""


class Column(NamedTuple):
    key: str  # of its heading, under `column.`
    spec: str = ""  # a number format; empty for text


class Row(NamedTuple):
    cells: Sequence[Cell]
    style: str = ""
    pipe: str = ""  # the id of the one that it describes


class Paragraph(NamedTuple):
    tag: str  # `h2`, `h3` or `p`
    text: str
    style: str = ""


class Verdict(NamedTuple):
    lines: Sequence[str]
    is_ok: bool


class Table(NamedTuple):
    titles: list[str]
    are_numbers: list[bool]
    rows: list[Row]  # of texts
    style: str


class Mapped(NamedTuple):
    """A table of pipes, which a screen shows under a drawing of them."""

    table: Table
    result: Result


Block = Paragraph | Verdict | Table | Mapped | Page


def table(columns: Sequence[Column], rows: Iterable[Row], lang: str, style: str = "tight") -> Table:
    wordings = [wording(column, lang) for column in columns]
    worded = [Row([word(cell) for word, cell in zip(wordings, row.cells, strict=True)], *row[1:]) for row in rows]
    return Table([say(f"column.{c.key}", lang) for c in columns], [bool(c.spec) for c in columns], worded, style)


@cache
def wording(column: Column, lang: str) -> Callable[[Cell], str]:
    """A number is in the unit of its heading."""
    unit, mark = unit_under(f"column.{column.key}", lang), "," if language_of(lang) == "fr" else "."
    spec = "z" + (unit.spec if unit else column.spec)

    def word(cell: Cell) -> str:
        if cell is None or isinstance(cell, str):
            return cell or ""
        return format(unit.of(cell) if unit else cell, spec).replace(".", mark)

    return word


def kpa(pressure_pa: float | None) -> float | None:
    return None if pressure_pa is None else pressure_pa / 1000
