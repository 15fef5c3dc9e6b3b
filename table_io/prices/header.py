"""The header of a price list, and the columns that could change what its prices mean."""

import re
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from ...core.base.errors import InputError
from ...core.base.messages import catalogue
from ...core.base.names import words
from ...core.catalogue.prices import EACH, sign_in, without_tax
from ...core.catalogue.words.usual_names import phrases, usual_words
from ...core.parsing.quantities import length_unit
from ..grids.cells import HEADER_ROWS, MERGED, Grid, letter
from ..grids.table_warnings import TableWarnings

_COLUMNS_OF_A_BILL = 10  # at least; a user may have deleted a few
_LONGEST_HEADING = 200


class PriceHeader(NamedTuple):
    """The row of a price list that names its columns."""

    row: int  # from 0
    headings: list[str]
    columns: dict[str, int]  # by meaning


def first_header(grid: Grid) -> PriceHeader | None:
    """Find the first header near the top of a sheet, if it has one."""
    headers = (header_at(grid, row) for row in range(min(len(grid.rows), HEADER_ROWS)))
    return next(filter(None, headers), None)


def header_at(grid: Grid, row: int) -> PriceHeader | None:
    """Give the header on this row, if it names a price and what is priced. A heading may be merged down onto it."""
    headings = [grid.cell(row - 1, place) if cell == MERGED else cell for place, cell in enumerate(grid.rows[row])]
    while headings and not headings[-1]:
        headings.pop()
    columns: dict[str, int] = {}
    for place, heading in enumerate(headings):
        if meaning := _meaning(heading):
            columns.setdefault(meaning, place)
    if "price" in columns and ("code" in columns or "item" in columns):
        return PriceHeader(row, headings, columns)
    return None


@lru_cache(maxsize=4096)
def _meaning(heading: str) -> str | None:
    if len(heading) > _LONGEST_HEADING:
        return None
    plain = re.split(r"[(\[/]|\s(?:per|par|au|le|la)\s", heading, flags=re.IGNORECASE)[0]
    return phrases("price_columns").get(words(without_tax(plain.replace(sign_in(plain), ""))))


def unit_in_heading(heading: str) -> str:
    """Give the length or the pack in a heading, as in `Price per 100 m`, `Prix (€/m)` or `Price (ft)`."""
    if found := re.search(r"(?:/|\b(?:per|par|au|le|la)\s)([^()\[\]]*)", heading, re.IGNORECASE):
        return without_tax(found[1]).strip()
    return next((text for text in _bracketed(heading) if length_unit(text.lstrip("0123456789 "))), "")


def _bracketed(heading: str) -> list[str]:
    """What each pair of brackets holds, less any currency and tax."""
    texts = re.findall(r"[(\[]([^()\[\]]*)[)\]]", heading)
    return [without_tax(text.replace(sign_in(text), "")).strip(" ,") for text in texts]


@cache
def _bill_headings() -> set[tuple[str, ...]]:
    entries = (texts for key, texts in catalogue().items() if key.startswith("bill-column."))
    return {words(text.split("(")[0]) for texts in entries for text in texts.values()}


def _is_ours(heading: str) -> bool:
    return words(heading.split("(")[0]) in _bill_headings()


def is_levels_of_bill(header: PriceHeader) -> bool:
    """Tell whether this is our own bill's sheet of levels, whose prices only repeat those of its totals."""
    return words(header.headings[0]) in map(words, catalogue()["bill-column.level"].values())


def refuse_rivals(path: Path, header: PriceHeader, warnings: TableWarnings) -> None:
    """Refuse or warn of an unread column that could change what a price means, unless it is one of our own bill's."""
    ours = sum(map(_is_ours, header.headings))
    has_others = any(heading and not _is_ours(heading) for heading in header.headings)
    is_bill = "code" in header.columns and (not has_others or ours >= _COLUMNS_OF_A_BILL)
    for place, heading in enumerate(header.headings):
        if place in header.columns.values() or (is_bill and _is_ours(heading)):
            continue
        if _meaning(heading) in ("price", "unit") or usual_words("price_rivals", heading):
            raise InputError("price-column-unread", file=str(path), heading=heading)
        if _meaning(heading) in ("code", "material", "size"):
            warnings.add("price-columns-ignored", letter(place))
    # `Price (cents)` and `Prix (k€)` give another scale.
    heading = header.headings[header.columns["price"]]
    remarks = [text for text in _bracketed(heading) if text.lower() not in EACH]
    if remarks and not unit_in_heading(heading) and not is_bill:
        warnings.add("price-heading-unread", heading)
