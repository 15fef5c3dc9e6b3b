"""Tell the rows that hold a section from captions, totals, remarks and rows of units."""

import math
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ...core.base.errors import InputError
from ...core.catalogue.systems import System
from ...core.catalogue.words.drain_names import usual_drain_system
from ...core.catalogue.words.usual_names import usual_system, usual_words
from ...core.parsing.numerals import as_typed, numeral_value
from ...core.parsing.quantities import length_unit
from ..grids.cells import MERGED, Grid, is_error, is_filled, letter
from ..grids.table_warnings import TableWarnings
from .columns import SectionColumn, SectionTable, is_amount, is_unit

# In these columns a cell that is merged down holds for each of its rows. In the others it counts once.
_SHARED = ("from", "system", "zone", "material", "size", "insulation", "ambient", "slope", "role")
_NAMING = ("from", "to", "name")
_TWO_NODES = re.compile(r"([^\W\d][0-9]*'?)([^\W\d][0-9]*'?)|([^-–→>]+?)\s*(?:->|[-–→>])\s*([^-–→>]+)")
_STARTS_WITH_NUMBER = re.compile(r"[+-]?[.,]?[0-9]")
_LONGEST_NAME = 200


class SectionRow(NamedTuple):
    """The cells of a row that holds a section, before any of them is read."""

    number: int  # as a spreadsheet shows it, from 1
    texts: dict[str, str]  # by the meaning of each column
    columns: dict[str, SectionColumn]  # with the units that hold for this row
    drain_caption: System | None = None  # the system of drains that the last caption above it names

    def refusal(self, name: str, reason: InputError) -> InputError:
        """Refuse this row's cell in the column of that meaning, or else in the one that names the section."""
        column = self.columns.get(name) or self.columns.get("to") or self.columns["name"]
        return bad_cell(self.number, column, reason)


def bad_cell(row: int, column: SectionColumn, reason: InputError) -> InputError:
    """Give a refusal that names a cell by its row, its letter and its heading, and then gives the reason."""
    return InputError("bad-cell", row=row, letter=column.letter, heading=column.heading, reason=reason.message)


def looks_like_section(cells: list[str], columns: dict[str, SectionColumn]) -> bool:
    """Tell whether cells that are not read have names and a length where a section would."""
    by_place = dict(enumerate(cells))
    texts = _with_nodes({name: by_place.get(column.place, "") for name, column in columns.items()})
    return is_filled(texts["from"]) and is_filled(texts["to"]) and is_amount(texts["length"])


class RowReader:
    """Gives the rows of one table that hold a section, and warns of any other row that may have been meant to."""

    def __init__(self, grid: Grid, table: SectionTable, counted: list[SectionColumn], warnings: TableWarnings) -> None:
        self._grid = grid
        self._table = table
        self._counted = counted
        self._warnings = warnings
        self._columns = table.columns
        self._places = [column.place for column in (*table.columns.values(), *counted)]
        self._sum = self._subtotal = 0.0  # of the lengths so far, as they are typed
        self._totals: list[SectionRow] = []
        self._is_under_hot_caption = False
        self._drain_caption: System | None = None

    def rows(self) -> Iterator[SectionRow]:
        """Give the rows that hold a section, from the top. The warnings are whole once all have been taken."""
        above: dict[str, str] = {}
        nodes: set[str] = set()
        for index in self._table.rows:
            self._check_quotes(index)
            own = {name: self._grid.cell(index, column.place) for name, column in self._columns.items()}
            above = self._with_merged(own, above)
            row = SectionRow(index + 1, _with_nodes(above), self._columns, self._drain_caption)
            filled = {name: text for name, text in own.items() if is_filled(text)}
            if not self._holds_section(row, filled):
                continue
            self._check_section(row)
            nodes.update((row.texts["from"].casefold(), row.texts["to"].casefold()))
            length = _typed_number(row.texts["length"])
            self._sum += length
            self._subtotal += length
            yield row
        for total in self._totals:
            if any(total.texts[name].casefold() in nodes for name in ("from", "to")):  # a node is really named so
                self._warnings.add("rows-skipped", total.number)

    def _with_merged(self, own: dict[str, str], above: dict[str, str]) -> dict[str, str]:
        texts = dict(own)
        for name, text in own.items():
            if text == MERGED:
                texts[name] = above.get(name, "") if name in _SHARED else ""
        return texts

    def _holds_section(self, row: SectionRow, filled: dict[str, str]) -> bool:
        cells, texts = self._grid.rows[row.number - 1], row.texts
        has_nodes = bool(texts["from"] and texts["to"])
        has_counts = any(is_filled(self._grid.cell(row.number - 1, column.place)) for column in self._counted)
        if cells[0].startswith("#") and not is_error(cells[0]) and not _STARTS_WITH_NUMBER.match(texts["length"]):
            if has_nodes and " " not in cells[0]:  # `#12` is more like a section's number than a remark
                self._warnings.add("rows-skipped", row.number)
            return False
        if has_nodes:
            return True
        if self._takes_units(row, filled):
            return False
        lists_something = any(not is_amount(filled[name]) for name in ("fixtures", "fittings") if name in filled)
        if any(_names_total(cell) for cell in cells) and not lists_something:
            self._totals.append(row)
            self._subtotal = 0.0
            return False
        if len(filled) > 1 or "fixtures" in filled or "fittings" in filled:
            return True  # it is refused for the node that it lacks
        if has_counts or not self._is_caption_or_sum(filled):
            self._warnings.add("rows-skipped", row.number)
        else:
            self._take_caption(" ".join(filter(is_filled, cells))[:_LONGEST_NAME])
        return False

    def _take_caption(self, caption: str) -> None:
        if system := usual_system(caption):
            self._is_under_hot_caption = system != System.COLD
            self._drain_caption = None
        elif system := usual_drain_system(caption):
            self._is_under_hot_caption = False
            self._drain_caption = system

    def _is_caption_or_sum(self, filled: dict[str, str]) -> bool:
        """Whether the one cell of a row, if it has any, can be passed over in silence."""
        if not filled:
            return True
        ((name, text),) = filled.items()
        if name == "length" and is_amount(text):
            is_sum = any(math.isclose(_typed_number(text), total) for total in (self._sum, self._subtotal))
            self._subtotal = 0.0
            return is_sum
        if is_error(text) or text.startswith("\0"):
            return False
        return name in _NAMING or (self._columns[name].place == 0 and not is_amount(text))

    def _takes_units(self, row: SectionRow, filled: dict[str, str]) -> bool:
        """Take the units from a row of them, which the CSTC's own table has under its header."""
        if row.texts["from"] or row.texts["to"] or not filled:
            return False
        units = {name: text.strip("()[].") for name, text in filled.items()}
        is_caption = any(name in _NAMING for name in filled)
        if not length_unit(units.get("length", "")) and (is_caption or not all(map(is_unit, filled.values()))):
            return False
        self._columns = dict(self._columns)  # the rows above keep theirs
        for name, unit in units.items():
            if name in ("length", "rise") and not length_unit(unit):
                raise row.refusal(name, InputError("column-unit", heading=filled[name]))
            self._columns[name] = self._columns[name]._replace(unit=unit)
        return True

    def _check_quotes(self, index: int) -> None:
        grid = self._grid
        last = len(self._table.headings) - 1
        if index in grid.open_quotes:
            # In the last column the cell can only end with its line. Elsewhere there is no telling where it does.
            if grid.open_quotes[index] < last and not grid.rows[index][0].startswith("#"):
                raise InputError("quote-open", row=index + 1, letter=letter(grid.open_quotes[index]))
            self._warnings.add("quotes-closed", index + 1)
        for column, cells in grid.inner_lines.get(index, ()):
            if looks_like_section(cells, self._columns):
                if len(cells) > column:
                    raise InputError("quote-open", row=index + 1, letter=letter(column))
                self._warnings.add("rows-in-cell", index + 1)

    def _check_section(self, row: SectionRow) -> None:
        grid = self._grid
        index = row.number - 1
        cells = grid.rows[index]
        for place in range(len(self._table.headings), len(cells)):
            if is_filled(cells[place]):
                raise InputError("row-too-long", row=row.number, letter=letter(place))
        is_longer = grid.separator == "," and len(cells) > len(grid.rows[self._table.top])
        if is_longer and any(first.isdigit() and second.isdigit() for first, second in pairwise(cells)):
            self._warnings.add("rows-ragged", row.number)
        self._warnings.check_appearance(grid, index, self._places)
        if self._is_under_hot_caption and not row.texts.get("system"):
            self._warnings.add("system-in-caption", row.number)
        counted_once = [column for name, column in self._columns.items() if name not in (*_SHARED, "name")]
        for column in (*counted_once, *self._counted):
            if grid.cell(index, column.place) == MERGED and is_filled(grid.cell(index - 1, column.place)):
                self._warnings.add("merged-counted-once", f"{column.letter}{index}")


def _names_total(cell: str) -> bool:
    return len(cell) <= _LONGEST_NAME and bool(usual_words("totals", cell))


def _typed_number(text: str) -> float:
    return numeral_value(as_typed(text).rstrip("cfimnt ")) or 0.0


def _with_nodes(texts: dict[str, str]) -> dict[str, str]:
    """A table with no columns for its nodes names each section by them: `AB`, or `A-B`."""
    if "from" in texts:
        return texts
    name = texts["name"]
    is_subtotal = re.match(r"(?:sous|sub|grand)-tota", name, re.IGNORECASE)
    found = None if is_subtotal or len(name) > _LONGEST_NAME else _TWO_NODES.fullmatch(name)
    start, end = filter(None, found.groups()) if found else ("", "")
    return texts | {"from": start, "to": end}
