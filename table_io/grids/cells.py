"""The cells of one sheet as text, with what the file says of how they show."""

import re
import unicodedata
from dataclasses import dataclass, field
from string import ascii_uppercase

from ...core.base.errors import InputError
from ...core.parsing.numerals import doubtful_mark
from .number_formats import NumberFormat

MOST_ROWS = 200_000  # that hold something
MOST_COLUMNS = 1000
MOST_CELLS = 5_000_000  # each row counts up to its last cell
HEADER_ROWS = 200  # the header is looked for this far down

# These stand in for a cell's text. No file can hold them, as they start with a null.
DATE = "\0date"  # what a spreadsheet makes of a size such as 3/4
UNCOMPUTED = "\0formula"
MERGED = "\0merged"  # with the cell above

# As Excel and LibreOffice write them, in English, French and German. A column that is too narrow is saved as ###.
_ERROR_VALUE = re.compile(r"#(?:N/[AD]|NV|DIV/0 ?!|[A-Z]{3,} ?[!?]|#{2,})|Err ?:[0-9]{3}")
_PLAIN = {0xA0: " ", 0x2009: " ", 0x202F: " ", 0x2212: "-", 0x200B: "", 0x200E: "", 0x200F: "", 0xFEFF: ""}
_PLAIN |= {code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}  # full-width forms

Place = tuple[int, int]  # a row and a column, from 0


class NumberCell(str):
    """The text of a cell that a workbook stores as a number, with the format that it is shown in."""

    number_format: NumberFormat


@dataclass
class Grid:
    """A sheet of a workbook, or a text file divided by one separator. Rows and columns count from 0."""

    rows: list[list[str]] = field(default_factory=list)
    name: str = ""  # of a sheet
    separator: str = ""  # of a text file
    is_hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[Place] = field(default_factory=set)  # struck through, wholly or in part
    stale: set[Place] = field(default_factory=set)  # formulas whose stored 0 may never have been worked out
    open_quotes: dict[int, int] = field(default_factory=dict)  # by row, the column of a quote that nothing closes
    # By row, each later line within a quoted cell, divided as a row would be, after the column of that cell.
    # Two stray quotes, such as ditto or inch marks, make one cell of all the rows between them.
    inner_lines: dict[int, list[tuple[int, list[str]]]] = field(default_factory=dict)
    _filled_rows: int = 0
    _cells: int = 0

    def put_row(self, number: int, cells: list[str]) -> None:
        """Store a row, or refuse the table if that takes it past a limit."""
        if any(cells[MOST_COLUMNS:]):
            raise InputError("table-too-wide", limit=MOST_COLUMNS)
        self.rows += ([] for _ in range(number + 1 - len(self.rows)))
        if any(cells):
            self.rows[number] = cells[:MOST_COLUMNS]
            self._filled_rows += 1
            self.count_cells(len(self.rows[number]))
        if self._filled_rows > MOST_ROWS:
            raise InputError("table-too-large", limit=MOST_ROWS)

    def count_cells(self, count: int) -> None:
        """Count more cells, and refuse the table if that takes it past the limit."""
        self._cells += count
        if self._cells > MOST_CELLS:
            raise InputError("too-many-cells", limit=MOST_CELLS)

    def cell(self, row: int, column: int) -> str:
        """Give the text of a cell, which is empty beyond the end of its row."""
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""


def tidy(cell: str) -> str:
    """Give a cell's text without spaces around it, invisible letters, or the marks that keep it a text."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell).translate(_PLAIN)
    cell = cell.strip()
    # These are the two ways in which a spreadsheet is told to keep a cell as text.
    if cell.startswith('="') and cell.endswith('"'):
        cell = cell[2:-1]
    return cell.removeprefix("'").strip()


def letter(column: int) -> str:
    """Give the name that a spreadsheet has for a column: A for 0, AA for 26."""
    rounds, place = divmod(column, len(ascii_uppercase))
    before = letter(rounds - 1) if rounds > 0 else ""
    return before + ascii_uppercase[place]


def is_filled(cell: str) -> bool:
    """Tell whether a cell holds something of its own."""
    return cell not in ("", MERGED)


def is_error(cell: str) -> bool:
    """Tell whether a cell shows a spreadsheet's error, such as `#REF!`."""
    return _ERROR_VALUE.fullmatch(cell) is not None


def shown_amount(cell: NumberCell) -> str:
    """Give the number that a cell shows, unrounded, and spelt so that its point cannot be taken for thousands."""
    shape = cell.number_format
    # With no unit beside it, there is no telling whether the stored number or the scaled one is meant.
    if shape.is_distorted or (shape.divisor != 1 and not shape.unit):
        raise InputError("cell-is-scaled", value=str(cell), format=shape.code)
    text = f"{float(cell) / shape.divisor:.12g}"
    return f"{text}0" if doubtful_mark(text.lstrip("-")) else text


def as_shown(cell: str) -> str:
    """Give a number with the unit that its format adds to it, and any other cell as it is."""
    if isinstance(cell, NumberCell):
        return f"{shown_amount(cell)} {cell.number_format.unit}".strip()
    return cell
