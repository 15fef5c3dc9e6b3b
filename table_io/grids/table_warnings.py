"""Warnings about the rows and columns of a table, gathered so that each cause is told once."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from ...core.base.findings import Finding, warning
from .cells import Grid, is_filled, letter

_MOST_NAMED = 12


class TableWarnings:
    """The places in one table at which each kind of warning applies."""

    def __init__(self) -> None:
        self._places: dict[str, dict[str, None]] = defaultdict(dict)

    def add(self, code: str, place: object) -> None:
        """Note a row's number, a column's letter or a sheet's name under the code of a warning."""
        self._places[code][str(place)] = None

    def check_appearance(self, grid: Grid, row: int, columns: Iterable[int]) -> None:
        """Note whatever is read in these cells although the sheet hides it, strikes it out or has not worked it out."""
        if grid.is_hidden or row in grid.hidden_rows:
            self.add("rows-hidden", row + 1)
        for column in columns:
            if column in grid.hidden_columns and is_filled(grid.cell(row, column)):
                self.add("columns-hidden", letter(column))
            if (row, column) in grid.struck:
                self.add("rows-struck", row + 1)
            if (row, column) in grid.stale:
                self.add("formulas-stale", row + 1)

    def findings(self) -> list[Finding]:
        """Give one warning for each code, which names its first few places."""
        return [warning(code, places=_first_few(places)) for code, places in self._places.items()]


def _first_few(places: Collection[str]) -> list[str]:
    named = list(places)[:_MOST_NAMED]
    if len(places) > _MOST_NAMED:
        named.append(f"… (+{len(places) - _MOST_NAMED})")
    return named
