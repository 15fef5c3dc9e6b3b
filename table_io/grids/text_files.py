"""Split the lines of a CSV file into cells, even where a quote is left open."""

import csv
import io
from collections.abc import Iterator

from ...core.base.errors import InputError
from ...core.files.reading import decode_text
from .cells import HEADER_ROWS, MOST_CELLS, MOST_COLUMNS, MOST_ROWS, Grid, tidy

SEPARATORS = ";,\t|"
_BLANK = SEPARATORS + ' \n"'
_MOST_LINES = 2_000_000  # blank ones too
_HEAD_LINES = 5 * HEADER_ROWS  # a row may take several lines
_MOST_OPEN_QUOTES = 20  # the search for a closing quote may run to the end of the file, so it is not made for ever


def text_lines(data: bytes) -> list[str]:
    """Give the lines of a text file, each with its line break. A file with too many is refused."""
    text = decode_text(data).replace("\0", "").removesuffix("\x1a")
    # A spreadsheet may save a million empty rows after the last one.
    end_of_last_row = text.find("\n", len(text.rstrip(SEPARATORS + " \n")))
    text = (text[:end_of_last_row] if end_of_last_row >= 0 else text) + "\n"
    if text.count("\n") > _MOST_LINES:
        raise InputError("table-too-large", limit=MOST_ROWS)
    lines = io.StringIO(text).readlines()
    if sum(1 for line in lines if line.strip(_BLANK)) > MOST_ROWS:
        raise InputError("table-too-large", limit=MOST_ROWS)
    return lines


def head_grid(lines: list[str], separator: str) -> Grid:
    """Divide the first rows and columns alone, which are enough to try a separator."""
    cut = (line.rstrip("\n").split(separator, MOST_COLUMNS)[:MOST_COLUMNS] for line in lines[:_HEAD_LINES])
    return text_grid([separator.join(parts) + "\n" for parts in cut], separator)


def text_grid(lines: list[str], separator: str) -> Grid:
    """Divide lines into cells. A quote that nothing closes is ended with its line, and is noted in the grid."""
    grid = Grid(separator=separator)
    start = 0
    while start < len(lines):
        line = lines[start]
        taken = 1  # the lines that this row takes
        if line.count(separator) > MOST_CELLS:
            raise InputError("table-too-wide", limit=MOST_COLUMNS)
        if not line.strip(separator + " \n"):
            cells = []
        elif '"' not in line:
            cells = line.split(separator)
        else:
            cells = _line_alone(line, separator)
            if cells[-1].endswith("\n"):  # the line ends within quotes
                record = _record(lines, start, separator) if len(grid.open_quotes) < _MOST_OPEN_QUOTES else None
                if record is None:
                    grid.open_quotes[len(grid.rows)] = len(cells) - 1
                else:
                    cells, taken = record
                    grid.inner_lines[len(grid.rows)] = list(_inner_lines(cells, separator))
        grid.put_row(len(grid.rows), [tidy(cell) for cell in cells])
        start += taken
    return grid


def _line_alone(line: str, separator: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=separator != "\t"))
    except csv.Error:  # a cell is longer than the csv module allows
        return line.rstrip("\n").split(separator)


def _record(lines: list[str], start: int, separator: str) -> tuple[list[str], int] | None:
    """The cells of a row that takes several lines, and how many it takes. None if its quotes do not pair up."""
    following = (lines[number] for number in range(start, len(lines)))
    reader = csv.reader(following, delimiter=separator, skipinitialspace=separator != "\t", strict=True)
    try:
        return next(reader), reader.line_num
    except csv.Error:
        return None


def _inner_lines(cells: list[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    for column, cell in enumerate(cells):
        for line in cell.split("\n")[1:]:
            yield column, [tidy(part) for part in line.split(separator)]
