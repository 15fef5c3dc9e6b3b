"""The columns that only drains have. A table with no drains does not know them, and so reads as it always has."""

import re

from ...core.base.errors import InputError
from ...core.base.names import words
from ...core.catalogue.words.phrase_lists import meanings, phrases, word_list
from ..grids.cells import Grid, is_filled
from .columns import SectionColumn, SectionTable, is_amount, units_in, without_unit
from .pipe_words import has_diameter_sign

RATIO = "1:"  # the unit of a column of slopes that holds the 50 of 1:50
_SLOPE_UNIT = re.compile(
    r"""(?:\b(?:en|in) )?(?:(?P<unit>%|‰|\b(?:cm|mm|m)/m\b|\bin/ft\b|\bpo/pi\b|"/ft\b)|\b1 ?(?::|/|in\b) ?[xn]?)""",
    re.IGNORECASE,
)
_LONGEST_TEXT = 200


def drain_columns(grid: Grid, table: SectionTable) -> list[tuple[str, SectionColumn]]:
    """Give each column for drains after its meaning. A column Fall whose unit is a slope's holds slopes."""
    found = []
    for column in table.other_columns():
        heading = column.heading[:_LONGEST_TEXT]
        slope_unit = _SLOPE_UNIT.search(heading)
        meaning = phrases("drain_columns").get(words(without_unit(_SLOPE_UNIT.sub(" ", heading))))
        if has_diameter_sign(heading) and not words(without_unit(heading)):
            meaning = "size"
        if meaning in ("size", "fixtures") and meaning in table.columns:
            continue  # the usual heading holds, and this one is warned of
        if meaning == "fixtures" and all(map(is_amount, _cells_of(grid, table, column))):
            continue  # it only counts them
        if meaning == "maybe_role":
            cells = _cells_of(grid, table, column)
            meaning = "role" if cells and all(map(role_named, cells)) else None
        if meaning in ("slope", "fall") and slope_unit:
            found.append(("slope", column._replace(unit=slope_unit["unit"] or RATIO)))
        elif meaning is not None:
            found.append((meaning, column._replace(unit=next(iter(units_in(heading)), ""))))
    return found


def _cells_of(grid: Grid, table: SectionTable, column: SectionColumn) -> set[str]:
    return {cell for row in table.rows if is_filled(cell := grid.cell(row, column.place))}


def with_drain_columns(grid: Grid, table: SectionTable) -> SectionTable:
    """Give the table with its columns for drains among the known ones. Two that mean the same are refused."""
    columns = dict(table.columns)
    for meaning, column in drain_columns(grid, table):
        if meaning in columns:
            raise InputError("column-twice", first=columns[meaning].heading, second=column.heading)
        columns[meaning] = column
    return table._replace(columns=columns)


def role_named(text: str) -> str | None:
    """Give the role that a cell names, if any. A `stack vent` is a vent."""
    named = meanings("drain_roles", words(text[:_LONGEST_TEXT]))
    return next((role for role in word_list("drain_roles") if role in named), None)
