"""Read a price list, and a project file together with the list that it names."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from ...core.base.errors import InputError
from ...core.base.findings import Finding, warning
from ...core.base.messages import catalogue
from ...core.base.names import words
from ...core.catalogue.drain_materials import drain_materials
from ...core.catalogue.materials import materials
from ...core.catalogue.prices import PriceList, Prices, parse_price, plain_code, sign_in, tax_in, without_tax
from ...core.catalogue.words.usual_names import phrases
from ...core.config import project
from ..grids.cells import (
    DATE,
    MERGED,
    UNCOMPUTED,
    Grid,
    NumberCell,
    as_shown,
    is_error,
    is_filled,
    letter,
    shown_amount,
)
from ..grids.grid_files import read_grids
from ..grids.table_warnings import TableWarnings
from ..sections.columns import is_amount
from .header import PriceHeader, first_header, header_at, is_levels_of_bill, refuse_rivals, unit_in_heading

_LONGEST_CELL = 1000
_DRAIN_PIPE = "drain-pipe"
_SOLD_BY_LENGTH = ("pipe", _DRAIN_PIPE, "insulation")


def load_project(path: Path) -> project.ProjectData:
    """Read a project file, with the prices of any list that it names."""
    return project.load_project(path, read_prices)


def read_prices(path: Path) -> dict[str, str]:
    """Read each price of a list as it is written, by its code. A row with none is left out, and so stays missing."""
    grids = read_grids(path, lambda grid: first_header(grid) is not None)
    lists = [(grid, header) for grid in grids if (header := first_header(grid))]
    if not lists:
        raise InputError("not-a-price-list", file=str(path))
    (first_grid, first_headings), *others = lists
    reader = _ListReader(path, first_grid, first_headings)
    prices = reader.read()
    Prices(prices)  # refuses a list whose prices do not go together
    for grid, header in others:
        if not is_levels_of_bill(header):
            reader.warnings.add("price-sheets-ignored", grid.name)
    prices.findings = tuple(_naming_the_file(path, finding) for finding in reader.warnings.findings())
    return prices


def _naming_the_file(path: Path, finding: Finding) -> Finding:
    return warning("price-list-doubtful", file=path.name, reason=finding.message)


class _ListReader:
    def __init__(self, path: Path, grid: Grid, header: PriceHeader) -> None:
        self._path = path
        self._grid = grid
        self._header = header
        self.warnings = TableWarnings()

    def read(self) -> PriceList:
        prices = PriceList()
        spellings: dict[str, str] = {}  # the first of each code
        for row, cells in self._rows():
            column = next((name for name, text in cells.items() if text in (DATE, UNCOMPUTED)), "price")
            try:
                if cells[column] in (DATE, UNCOMPUTED):
                    raise InputError("price-cell-unread")
                code, price = self._code_and_price(cells)
                first_spelling = spellings.setdefault(plain_code(code), code)
                first = parse_price(code, prices.setdefault(first_spelling, price))
                this = parse_price(code, price)
                if (first.amount, first.per_m) != (this.amount, this.per_m):
                    raise InputError("priced-twice", code=code)
            except InputError as refusal:
                place = self._header.columns[column]
                cell = {"row": row + 1, "letter": letter(place), "heading": self._header.headings[place]}
                raise self._refusal(InputError("bad-cell", **cell, reason=refusal.message)) from None
        return prices

    def _refusal(self, reason: InputError) -> InputError:
        return InputError("bad-price-list", file=str(self._path), reason=reason.message)

    def _code_and_price(self, cells: dict[str, str]) -> tuple[str, str]:
        heading = self._header.headings[self._header.columns["price"]]
        code, price = _code(cells), _price(cells, heading)
        tax = parse_price(code, price).tax
        if tax and tax_in(heading) not in ("", tax):
            raise InputError("taxes-mixed")
        # Where semicolons divide the cells, the comma is decimal and a point is most likely between thousands.
        if self._grid.separator == ";" and re.fullmatch(r"\D*[1-9][0-9]{0,2}\.[0-9]{3}\D*", cells["price"]):
            raise InputError("bad-price", name=code, value=cells["price"])
        return code, price

    def _rows(self) -> Iterator[tuple[int, dict[str, str]]]:
        """The rows that name something and price it. A header further down holds for the rows under it."""
        grid = self._grid
        above: dict[str, str] = {}
        refuse_rivals(self._path, self._header, self.warnings)
        for row in range(self._header.row + 1, len(grid.rows)):
            if not grid.rows[row]:
                continue
            if not self._has_price(grid.rows[row]) and (header := header_at(grid, row)):
                self._header = header
                above = {}
                refuse_rivals(self._path, header, self.warnings)
                continue
            self._check_quotes(row)
            cells = {name: grid.cell(row, place) for name, place in self._header.columns.items()}
            cells = {name: above.get(name, "") if text == MERGED else text for name, text in cells.items()}
            above = cells
            if self._gives_price(row, cells):
                self._check_width(row)
                self.warnings.check_appearance(grid, row, self._header.columns.values())
                yield row, cells

    def _has_price(self, cells: list[str]) -> bool:
        place = self._header.columns["price"]
        return place < len(cells) and is_amount(cells[place].partition("/")[0].lstrip("$€£").strip())

    def _gives_price(self, row: int, cells: dict[str, str]) -> bool:
        if any(map(is_error, cells.values())):
            self.warnings.add("prices-skipped", row + 1)
            return False
        if self._grid.rows[row][0].startswith("#"):
            return False
        if cells["price"] not in (DATE, UNCOMPUTED) and not re.search("[0-9]", cells["price"]):
            return False
        name = cells.get("code") or cells.get("item")
        if name and words(without_tax(name)) in phrases("totals"):
            return False
        if not name:
            self.warnings.add("prices-skipped", row + 1)
            return False
        return True

    def _check_quotes(self, row: int) -> None:
        grid = self._grid
        if row in grid.open_quotes:
            if grid.open_quotes[row] < len(self._header.headings) - 1 and not grid.rows[row][0].startswith("#"):
                raise self._refusal(InputError("quote-open", row=row + 1, letter=letter(grid.open_quotes[row])))
            self.warnings.add("quotes-closed", row + 1)
        for column, cells in grid.inner_lines.get(row, ()):
            if self._has_price(cells) and len(cells) > max(column, 1):
                raise self._refusal(InputError("quote-open", row=row + 1, letter=letter(column)))
            if self._has_price(cells) or len(cells) >= len(self._header.headings):
                self.warnings.add("rows-in-cell", row + 1)

    def _check_width(self, row: int) -> None:
        """An unquoted comma divides `140,50` or `1,200` into two cells, and moves those after it."""
        cells, header = self._grid.rows[row], self._header
        if any(len(self._grid.cell(row, place)) > _LONGEST_CELL for place in header.columns.values()):
            raise self._refusal(InputError("cell-too-long", limit=_LONGEST_CELL))
        beyond = [place for place in range(len(header.headings), len(cells)) if is_filled(cells[place])]
        after_price = header.columns["price"] + 1
        is_split = self._grid.separator == "," and self._grid.cell(row, after_price)[:1].isdigit()
        if is_split and after_price in beyond:
            raise self._refusal(InputError("row-too-long", row=row + 1, letter=letter(after_price)))
        if beyond or (is_split and len(cells) > len(self._grid.rows[header.row])):
            self.warnings.add("rows-ragged", row + 1)


def _code(cells: dict[str, str]) -> str:
    """A supplier's own reference in the column Code is of no use, so the row's names then count."""
    code, item = cells.get("code", ""), cells.get("item", "")
    if code and (not item or words(code.split()[0]) in _items() or code == item):
        return code
    material, kind = cells.get("material", ""), _items().get(words(item), item)
    if kind == _DRAIN_PIPE and _is_by_the_piece(cells.get("unit", "")):
        kind = item  # a merchant's list may hold such a row, which prices nothing but must not be refused
    named = (kind, _materials().get(words(material), material), cells.get("size", ""))
    return " ".join(filter(None, named))


def _is_by_the_piece(unit: str) -> bool:
    try:
        return bool(unit) and parse_price(_DRAIN_PIPE, f"1/{as_shown(unit)}").per_m is None
    except InputError:
        return True


def _price(cells: dict[str, str], heading: str) -> str:
    """The price with its currency and its unit. These are in its cell, in a column Unit, or in the heading."""
    amount, slash, own_unit = _price_as_shown(cells["price"]).partition("/")
    if not sign_in(amount) and not re.search(r"\b(?:per|par|le|la|au)\b", amount, re.IGNORECASE):
        amount += sign_in(heading)
    code = _code(cells)
    if slash or parse_price(code, amount).per_m is not None:
        return amount + slash + own_unit
    unit = as_shown(cells.get("unit", "")) or unit_in_heading(heading)
    if not unit:
        return amount
    is_by_length = code.split()[0] in _SOLD_BY_LENGTH
    is_length = parse_price(code, f"1/{unit}").per_m is not None
    if is_by_length and not is_length:
        raise InputError("price-unit-unknown", code=code)
    # A heading `Price per metre` says nothing of what is sold by the piece.
    if is_length and not is_by_length and not cells.get("unit"):
        return amount
    return f"{amount}/{unit}"


def _price_as_shown(cell: str) -> str:
    """A number with the currency and the unit that its format shows, as `$` and `/ft` in `"$"0.00"/ft"`."""
    if not isinstance(cell, NumberCell):
        return cell
    shape = cell.number_format
    if shape.divisor != 1:
        raise InputError("cell-is-scaled", value=str(cell), format=shape.code)
    unit = unit_in_heading(f"({shape.after})")
    price = shown_amount(cell) + sign_in(f"{shape.before} {shape.after}")
    return f"{price}/{unit}" if unit else price


def _names_by_wording(*groups: str) -> dict[tuple[str, ...], str]:
    """Give each name in these groups of messages, by its words in either language and by its own."""
    entries = [(key.partition(".")[2], texts) for key, texts in catalogue().items() if key.startswith(groups)]
    return {words(text): name for name, texts in entries for text in texts.values()} | {words(n): n for n, _ in entries}


@cache
def _items() -> dict[tuple[str, ...], str]:
    fittings = {name: kind.removesuffix("-branch") for name, kind in phrases("fittings").items()}
    named = _names_by_wording("kind.", "fitting.", "item.") | phrases("priced")
    return phrases("kinds") | fittings | {name: kind for name, kind in named.items() if kind != "elbow"}


@cache
def _materials() -> dict[tuple[str, ...], str]:
    only_drains = drain_materials().keys() - materials().keys()
    by_code = {words(material.code): material.family for material in materials().values()}
    # The drains' names come first and so yield, as `HDPE` has always meant the `pe` of water.
    of_water = {wording: name for wording, name in _names_by_wording("material.").items() if name not in only_drains}
    return _names_by_wording("drain-material-name.") | by_code | phrases("materials") | of_water
