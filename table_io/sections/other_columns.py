"""The columns that are none of a section table's own: counts of a fixture or a fitting, and those left unread."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from difflib import get_close_matches
from itertools import pairwise
from typing import NamedTuple

from ...core.base.errors import InputError
from ...core.base.findings import Finding, info, warning
from ...core.base.messages import Message
from ...core.base.names import words
from ...core.catalogue.appliance_lists import appliances_in, drain_kind_listed, fittings_in
from ...core.catalogue.appliance_overrides import ApplianceSpec
from ...core.catalogue.kinds import role
from ...core.catalogue.project_catalogue import Catalogue
from ...core.catalogue.systems import System
from ...core.catalogue.words.usual_names import phrases, unknown_words, usual_kinds, usual_words
from ...core.parsing.quantities import parse_count
from ..grids.cells import UNCOMPUTED, Grid, NumberCell, is_filled, shown_amount
from .columns import SectionColumn, SectionTable, is_amount, without_unit
from .pipe_words import has_diameter_sign, is_size_or_material

_COUNT_WORD = r"(?:nb|nbre|nombre|no|n°|number|qty|qté|qte|quantity|quantité|count|u|pcs)\b\.?"
_COUNT_WORDS = re.compile(rf"^{_COUNT_WORD} ?(?:de |d['’]|of )?|[ (\[]+{_COUNT_WORD}[)\]]?$", re.IGNORECASE)
_NONE = re.compile(r"0+(?:[.,]0+)?|[-–—/]")
_TICKS = ("x", "X", "✓", "✔")
_DEVICE_FIGURE = re.compile(
    r"\([^()]*\)|[-−@:=]?\s*[0-9][0-9.,]*\s*(?:m?bars?|[km]?pa|psig?|mce|l/s|l/min|m[3³]/h|gpm|l)\b", re.IGNORECASE
)
_COUNTED_ON_DRAINS = ("floor-drain", "cleanout", "air-admittance-valve", "backwater-valve")  # they need no figure
_LONGEST_LIST = 200  # a longer text is prose
_NEAR_ENOUGH = 0.75  # how like a known heading another must be, to be taken for a slip
_SHORTEST_WITHIN = 4  # a shorter known heading lies within others by chance
_FEWEST_NUMBERED = 3  # fewer rows may count 1, 2 by chance


class CountColumn(NamedTuple):
    """A column that is headed by the name of a fixture, or else of a fitting."""

    column: SectionColumn
    appliance: ApplianceSpec | None = None
    fitting: str = ""


def count_columns(grid: Grid, table: SectionTable, known: Catalogue, *, has_drains: bool) -> list[CountColumn]:
    """Find the columns of a table that count a fixture or a fitting. Two that count the same are refused."""
    found: list[CountColumn] = []
    for column in table.other_columns():
        counted = _count_column(column, known, has_drains=has_drains)
        if counted is None:
            continue
        cells = _filled_cells(grid, column, table.rows)
        if cells and not any(is_amount(cell) or _is_yes(cell) for cell in cells) and not all(map(_is_no, cells)):
            continue  # it holds something else, such as the make of each basin, and is warned of
        for other in found:
            if (other.appliance, other.fitting) == (counted.appliance, counted.fitting):
                raise InputError("column-twice", first=other.column.heading, second=column.heading)
        found.append(counted)
    return found


def _filled_cells(grid: Grid, column: SectionColumn, rows: Sequence[int]) -> list[str]:
    cells = (grid.cell(row, column.place) for row in rows)
    return list(filter(is_filled, cells))


def _count_column(column: SectionColumn, known: Catalogue, *, has_drains: bool = False) -> CountColumn | None:
    if len(column.heading) > _LONGEST_LIST:
        return None
    name = _COUNT_WORDS.sub("", " ".join(column.heading.split()))
    if has_drains and (kind := drain_kind_listed(name)) in _COUNTED_ON_DRAINS:
        return CountColumn(column, appliance=ApplianceSpec(kind))
    with suppress(InputError):
        items = appliances_in(name, known)
        # Devices act in the order in which they are listed, which columns do not give.
        if len(items) == 1 and items[0].times == 1 and role(items[0].appliance.kind) == "fixture":
            return CountColumn(column, appliance=items[0].appliance)
    with suppress(InputError):
        fittings, length_m = fittings_in(name)
        if len(fittings) == 1 and not length_m:
            ((fitting, count),) = fittings
            if count == 1:
                return CountColumn(column, fitting=fitting)
    return None


def _answer(cell: str) -> str | None:
    """Whether a cell says `yes` or `no`, and nothing more: `yes?` is no answer."""
    return phrases("answers").get((cell.upper(),))


def _is_yes(cell: str) -> bool:
    return cell in _TICKS or _answer(cell) == "yes"


def _is_no(cell: str) -> bool:
    return _NONE.fullmatch(cell) is not None or _answer(cell) == "no"


def count_in(cell: str, heading: str) -> int:
    """Read a cell in a column of counts, where a tick or `yes` is 1."""
    if not is_filled(cell) or _is_no(cell):
        return 0
    if _is_yes(cell):
        return 1
    return parse_count(heading, shown_amount(cell) if isinstance(cell, NumberCell) else cell)


def unread_findings(
    grid: Grid, table: SectionTable, counted: Collection[SectionColumn], rows: Sequence[int], known: Catalogue
) -> list[Finding]:
    """Note the columns that are not read, and warn of each that could bear on a size in these rows."""
    findings = []
    absent = {" ".join(name): meaning for name, meaning in phrases("columns").items() if meaning not in table.columns}
    headings = []
    for column in table.other_columns():
        cells = _filled_cells(grid, column, rows)
        if column in counted or not (column.heading or cells):
            continue
        heading = column.heading or column.letter
        headings.append(heading)
        plain = " ".join(words(without_unit(column.heading)))
        close = get_close_matches(plain, absent, n=1, cutoff=_NEAR_ENOUGH)
        close += [spelling for spelling in absent if len(spelling) >= _SHORTEST_WITHIN and spelling in plain]
        if close:
            findings.append(
                warning("column-misspelt", heading=heading, name=Message(f"column-name.{absent[close[0]]}"))
            )
        elif (
            usual_words("unread_columns", plain)
            or _could_count(plain, cells, known)
            or _describes_the_network(column, cells, known)
        ):
            findings.append(warning("column-unread", heading=heading))
    if headings:
        findings.append(info("columns-ignored", headings=headings))
    if counted:
        findings.append(info("columns-counted", headings=[column.heading for column in counted]))
    return findings


def _could_count(heading: str, cells: list[str], known: Catalogue) -> bool:
    """Whether a column holds figures, or what would be read in the columns Fixtures, Fittings or System."""
    is_harmless = bool(heading) and not unknown_words(heading, "harmless_columns")
    has_figures = any(cell == UNCOMPUTED or (is_amount(cell) and not _NONE.fullmatch(cell)) for cell in cells)
    if has_figures and not is_harmless and not _numbers_the_rows(cells):
        return True
    return any(_is_listing(cell, known) for cell in list(dict.fromkeys(cells))[:_LONGEST_LIST])


def _describes_the_network(column: SectionColumn, cells: list[str], known: Catalogue) -> bool:
    """Whether a column is headed by an appliance or a diameter, or holds sizes, materials or devices with figures."""
    heading = column.heading[:_LONGEST_LIST]
    texts = [cell for cell in dict.fromkeys(cells) if not _is_no(cell)][:_LONGEST_LIST]
    if not texts:
        return False
    if has_diameter_sign(heading) or _count_column(column, known):
        return True
    names_appliance = any(role(kind) != "origin" for kind in usual_kinds(heading))
    # `Softener` names one outright. `Has bath` does so by its answers, unlike `Bath make`.
    if names_appliance and (_is_listing(without_unit(heading), known) or any(map(_is_yes, texts))):
        return True
    if words(heading) and not unknown_words(without_unit(heading), "harmless_columns"):
        return False
    short = (text for text in texts if len(text) <= _LONGEST_LIST)
    return any(is_size_or_material(text) or _is_device_with_figure(text, known) for text in short)


def _is_device_with_figure(cell: str, known: Catalogue) -> bool:
    """Whether a cell reads like `softener 0.8 bar`. `WC (guests)` is more likely a room."""
    with suppress(InputError):
        items = appliances_in(_DEVICE_FIGURE.sub(" ", cell), known)
        return any(role(item.appliance.kind) != "fixture" for item in items)
    return False


def _numbers_the_rows(cells: list[str]) -> bool:
    if (
        len(cells) < _FEWEST_NUMBERED
        or cells[0] not in ("0", "1")
        or not all(re.fullmatch("[0-9]{1,6}", cell) for cell in cells)
    ):
        return False
    return all(int(second) == int(first) + 1 for first, second in pairwise(cells))


def _is_listing(cell: str, known: Catalogue) -> bool:
    if len(cell) > _LONGEST_LIST:
        return False
    if phrases("systems").get(words(cell)) in (System.HOT, System.RETURN):
        return True
    with suppress(InputError):
        return bool(appliances_in(cell, known))
    with suppress(InputError):
        fittings, _ = fittings_in(cell)
        return bool(fittings)
    return False
