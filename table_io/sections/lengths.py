"""The lengths of a section table, whose unit and decimal mark may only show elsewhere in it."""

import re

from ...core.base.errors import InputError
from ...core.base.units import LENGTH_M
from ...core.parsing.numerals import NUMERAL, as_typed, decimal_mark, doubtful_mark, numeral_value
from ...core.parsing.quantities import length_unit, parse_quantity
from ..grids.table_warnings import TableWarnings

_LONGEST_M = 5000
_IF_THOUSANDS = 1000  # how many times larger `1.200` is if its mark is not decimal
_IMPERIAL = re.compile(r"""['"]|(?<![a-z])(?:f[teo]|in|p[io]|lf)""", re.IGNORECASE)
_SMALL_METRIC = re.compile(r"(?<![a-z])[cm]m", re.IGNORECASE)


class LengthReader:
    """Reads the lengths of one table, and keeps what they show of its units and its decimal mark."""

    def __init__(self, units: str | None) -> None:
        self._units = units  # the project's
        self.metres_assumed = False
        self.has_feet = False
        self.has_small_units = False
        self._sure_marks: set[str] = set()
        self._doubtful: list[tuple[int, str]] = []  # each row with a number such as 1.200, and its mark

    def metres(self, row: int, name: str, text: str, column_unit: str) -> float:
        """Read a length or a rise, in the unit of its cell, else of its column, else of the project, else in metres."""
        typed = as_typed(text)
        size = typed.lstrip("+- ") if name == "rise" else typed.removeprefix("+")
        numeral = re.match(NUMERAL, size)
        first_number = numeral[0] if numeral else ""
        mark = doubtful_mark(first_number)
        if numeral_value(size) is not None or re.fullmatch(r"[0-9 -]+/[0-9]+", size):
            unit = length_unit(column_unit) or self._units
            if unit is None and numeral_value(size) != 0:
                self.metres_assumed = True
            if mark == "," and unit in (None, "m"):  # no section is 1,500 m long, but one may well be 1,500 mm
                size = size.replace(",", ".")
            size = f"{size} {unit or 'm'}"
        try:
            metres = parse_quantity(name, size, LENGTH_M, zero=True)
        except InputError as refusal:
            if refusal.code == "ambiguous-comma":
                raise InputError("ambiguous-comma", name=name, value=text) from None
            raise InputError("bad-length", value=text) from None
        if metres > _LONGEST_M:
            raise InputError("bad-length", value=text)
        self.has_feet |= _IMPERIAL.search(re.sub(NUMERAL, "", size)) is not None
        self.has_small_units |= _SMALL_METRIC.search(size) is not None
        if mark and metres * _IF_THOUSANDS <= _LONGEST_M:
            self._doubtful.append((row, mark))
        else:
            self._sure_marks.add(mark or decimal_mark(first_number))
        return -metres if typed.startswith("-") else metres

    def note_numbers(self, row: int, text: str) -> None:
        """Look for numbers with two readings in a cell that is read elsewhere."""
        for number in re.findall(NUMERAL, text):
            if mark := doubtful_mark(number):
                self._doubtful.append((row, mark))

    def check_marks(self, warnings: TableWarnings) -> None:
        """Warn of each `1.200` that was read as 1.2, unless other lengths show that this mark, alone, is decimal."""
        for row, mark in self._doubtful:
            if self._sure_marks - {""} != {mark}:
                warnings.add("decimals-assumed", row)
