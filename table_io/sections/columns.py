"""Find the headers of a section table, on one row or two, and tell their columns apart."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from ...core.base.errors import InputError
from ...core.base.names import words
from ...core.base.units import PRESSURE_PA
from ...core.catalogue.words.usual_names import phrases
from ...core.parsing.numerals import NUMERAL, as_typed
from ...core.parsing.quantities import length_unit, unit_among
from ..grids.cells import HEADER_ROWS, Grid, is_filled, letter

_LONGEST_HEADING = 200
_UNIT = re.compile(
    r"[(\[]\s*([^()\[\]]*?)\s*[)\]]"
    r"|(?:[\s_,/]+(?:en |in )?)(mm|cm|ml?|ft|pi|feet|inches|m[eè]t(?:re|er)s|bar|kpa|psi)$",
    re.IGNORECASE,
)
_BRACKETED = re.compile(r"[(\[].*[)\]]")
_AMOUNT = re.compile(rf"[+-]? ?{NUMERAL} ?[^\d\s]{{0,6}}")


class SectionColumn(NamedTuple):
    """A column of a section table. Its `place` counts from 0."""

    place: int
    heading: str
    unit: str = ""  # as its heading gives it, if it does

    @property
    def letter(self) -> str:
        """The name that a spreadsheet gives to the column."""
        return letter(self.place)


class SectionTable(NamedTuple):
    """A header and the rows under it, up to the next header that differs."""

    top: int  # the header's first row, from 0
    headings: list[str]
    columns: dict[str, SectionColumn]  # by meaning
    rows: list[int]

    def other_columns(self) -> list[SectionColumn]:
        """Give the columns whose headings are none of a section table's own."""
        known = {column.place for column in self.columns.values()}
        return [SectionColumn(place, heading) for place, heading in enumerate(self.headings) if place not in known]


def without_unit(heading: str) -> str:
    """Give a heading less any unit, as `Length` for `Length (m)`."""
    return _UNIT.sub(" ", heading[:_LONGEST_HEADING])


def units_in(heading: str) -> list[str]:
    """Give all that may be a unit in a heading: what is in its brackets, and a unit at its end."""
    return [found[1] or found[2] or "" for found in _UNIT.finditer(heading)]


@lru_cache(maxsize=4096)
def _meaning(heading: str) -> str | None:
    if len(heading) > _LONGEST_HEADING:
        return None
    return phrases("columns").get(words(without_unit(heading)))


def _meanings(headings: Sequence[str]) -> set[str]:
    return set(filter(None, map(_meaning, headings)))


def missing_columns(meanings: Collection[str]) -> list[str]:
    """Give the columns that a section table needs and that are not among these."""
    is_named_by_nodes = "name" in meanings and "from" not in meanings and "to" not in meanings
    needed = ("length",) if is_named_by_nodes else ("from", "to", "length")
    return [name for name in needed if name not in meanings]


def best_meanings(grid: Grid) -> set[str]:
    """Give the meanings of the columns in the row, or the two rows, that are most like a header."""
    tops = range(min(len(grid.rows), HEADER_ROWS))
    headers = (_headings_at(grid, top) for top in tops)
    return max((_meanings(headings) for headings, _ in headers), key=len, default=set())


def is_amount(cell: str) -> bool:
    """Tell whether a cell is a number, with at most a short unit."""
    return _AMOUNT.fullmatch(as_typed(cell)) is not None


def is_unit(cell: str) -> bool:
    """Tell whether a cell holds a unit and nothing else, as under a heading."""
    return bool(_BRACKETED.fullmatch(cell) or length_unit(cell) or unit_among(cell, PRESSURE_PA))


def find_tables(grid: Grid) -> list[SectionTable]:
    """Find each table of a sheet. A header that is only repeated, as on each page of a printout, starts no new one."""
    tables: list[SectionTable] = []
    row = 0
    while row < len(grid.rows) and (tables or row < HEADER_ROWS):
        if tables and (not grid.rows[row] or grid.cell(row, tables[-1].columns["length"].place)[:1].isdigit()):
            # Most rows plainly hold a section, and so are no header.
            headings: list[str] = []
            height = 1
        else:
            headings, height = _headings_at(grid, row)
        if not missing_columns(_meanings(headings)):
            if not tables or headings != tables[-1].headings:
                tables.append(SectionTable(row, headings, _columns(headings), []))
            row += height
            continue
        if tables and grid.rows[row]:
            tables[-1].rows.append(row)
        row += 1
    return tables


def _headings_at(grid: Grid, top: int) -> tuple[list[str], int]:
    """The headings of a header that would start on this row, and how many rows it would take."""
    upper = _headings(grid.rows[top])
    lower = _headings(grid.rows[top + 1]) if top + 1 < len(grid.rows) else []
    if not any(lower) or any(cell[:1].isdigit() and is_amount(cell) for cell in lower):
        return upper, 1
    stacked = _headings([_stacked(above, below) for above, below in zip_longest(upper, lower, fillvalue="")])
    meanings = _meanings(stacked)
    if len(meanings) > max(len(_meanings(upper)), len(_meanings(lower))):
        return stacked, 2
    # A heading Fixtures over several columns, with the name of a fixture under each.
    is_divided = any(below and not above for above, below in zip_longest(upper, lower, fillvalue=""))
    if is_divided and not missing_columns(meanings) and not missing_columns(_meanings(upper)):
        renamed = _meanings(upper) - meanings
        if renamed and renamed <= {"fixtures", "fittings"}:
            return stacked, 2
    return upper, 1


def _headings(cells: Sequence[str]) -> list[str]:
    headings = [cell if is_filled(cell) else "" for cell in cells]
    while headings and not headings[-1]:
        headings.pop()
    return headings


def _stacked(above: str, below: str) -> str:
    """One heading from the two cells of a column."""
    if not above or not below:
        return above or below
    if _meaning(below):
        return below
    if is_unit(below):
        return f"{above} ({below.strip('()[]')})"
    return f"{above} {below}" if _meaning(f"{above} {below}") else below


def _columns(headings: Sequence[str]) -> dict[str, SectionColumn]:
    columns: dict[str, SectionColumn] = {}
    for place, heading in enumerate(headings):
        if (meaning := _meaning(heading)) is None:
            continue
        if meaning in columns:
            raise InputError("column-twice", first=columns[meaning].heading, second=heading)
        units = units_in(heading)
        if meaning in ("length", "rise") and any(units):
            lengths = {length_unit(re.sub(r"^(?:en|in) ", "", unit)) for unit in units} - {None}
            if len(lengths) != 1:
                raise InputError("column-unit", heading=heading)
            units = [str(lengths.pop())]
        columns[meaning] = SectionColumn(place, heading, units[0] if units else "")
    return columns
