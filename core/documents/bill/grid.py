"""The bill as two tables of cells, for a workbook, a CSV file or FreeCAD's spreadsheet."""

from typing import NamedTuple

from ...base.imperial import IMPERIAL
from ...base.messages import say
from ...water.result.result import Result
from .estimate import Bill, Line, estimate, item_name, material_name

_NAMED = ("category", "item", "material", "size", "unit", "net")
TOTAL_COLUMNS = (*_NAMED, "waste", "stock", "lengths", "bought", "price", "cost", "code")
LEVEL_COLUMNS = ("level", *_NAMED, "price", "cost")


class Worked(NamedTuple):
    """A cell that a spreadsheet works out from others, by the rule of this name."""

    rule: str  # `lengths`, `bought`, `counted`, `cost`, `sum`, `missing`, `price` or `net-cost`
    value: float | str
    row: int = 0  # for `price`, the row of the totals that has it


Cell = str | float | Worked | None


class BillGrid(NamedTuple):
    name: str
    heading: list[str]  # lines above the table
    columns: tuple[str, ...]
    titles: list[str]
    rows: list[list[Cell]]
    footing: list[list[Cell]]

    @property
    def first_row(self) -> int:
        """Counted from 1, after the heading, an empty row and the titles."""
        return len(self.heading) + 3

    def cells(self) -> list[list[Cell]]:
        heading: list[list[Cell]] = [[line] for line in self.heading]
        return [*heading, [], list(self.titles), *self.rows, *self.footing]


def bill_grids(result: Result) -> tuple[BillGrid, BillGrid]:
    """The totals, and the quantities by level."""
    bill, lang = estimate(result), result.lang
    feet = IMPERIAL["m"].per_metric if result.settings.unit_system == "imperial" else 1.0
    missing, title = say("bill.missing", lang), say("bill.title", lang, name=result.network.name)
    priced = [line.cost for line in bill.lines if line.cost is not None]
    footing: list[list[Cell]] = [
        [say(f"bill.{key}", lang), *[None] * 10, worked]
        for key, worked in (
            ("sum", Worked("sum", sum(priced) if priced else missing)),
            ("missing-count", Worked("missing", len(bill.lines) - len(priced))),
        )
    ]
    heading = [title, *(note.text(lang) for note in bill.notes)]
    total = BillGrid(say("bill.total", lang), heading, TOTAL_COLUMNS, _titles(TOTAL_COLUMNS, bill, lang), [], footing)
    heading = [title, say("bill.levels-note", lang)]
    by_level = BillGrid(say("bill.by-level", lang), heading, LEVEL_COLUMNS, _titles(LEVEL_COLUMNS, bill, lang), [], [])
    listed: list[tuple[int, list[Cell]]] = []
    for row, line in enumerate(bill.lines, total.first_row):
        factor = feet if line.item.is_by_length else 1.0
        named, price = _named(line, feet != 1, lang), missing if line.price is None else line.price / factor
        bought: list[Cell] = [None, None, None, Worked("counted", line.net * factor)]
        if line.stock_m:
            lengths = Worked("lengths", line.lengths or 0)
            bought = [line.waste_percent, line.stock_m * factor, lengths, Worked("bought", line.bought * factor)]
        cost = Worked("cost", missing if line.cost is None else line.cost)
        total.rows.append([*named, line.net * factor, *bought, price, cost, line.code])
        for level, net in line.by_level.items():
            worked = (
                Worked("price", price, row),
                Worked("net-cost", missing if line.price is None else line.price * net),
            )
            listed.append((level, [bill.levels.each[level].name, *named, net * factor, *worked]))
    by_level.rows.extend(cells for _, cells in sorted(listed, key=lambda entry: entry[0]))
    return total, by_level


def _titles(columns: tuple[str, ...], bill: Bill, lang: str) -> list[str]:
    sign = f" ({bill.currency})" * bool(bill.currency)
    return [say(f"bill-column.{key}", lang) + sign * (key in ("price", "cost")) for key in columns]


def _named(line: Line, in_feet: bool, lang: str) -> list[Cell]:
    item = line.item
    unit = say("bill.each", lang) if not item.is_by_length else "ft" if in_feet else "m"
    return [
        say(f"category.{item.category}", lang),
        item_name(item.kind, lang),
        material_name(item.material, lang),
        item.size,
        unit,
    ]


def value_of(cell: Cell) -> str | float | None:
    return cell.value if isinstance(cell, Worked) else cell
