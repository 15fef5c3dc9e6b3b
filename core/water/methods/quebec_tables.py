"""Look a nominal size up in the tables of the Québec code."""

from functools import cache
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats
from ...base.data_tables import table
from ...base.errors import InputError
from ...base.messages import Message
from ...catalogue.materials import inch_name, inches_of

BANDS_KPA = (413, 311, 200)  # where each starts; the first is "over 413"


class TableEntry(NamedTuple):
    inches: float
    most_units: float
    row: Message
    service_inches: float = 0.0


def column_for(table_name: str, title: str, limit_m_s: float) -> float:
    """The fastest of a table's velocities that is within a limit."""
    columns = [float(row["m_s"]) for row in table(table_name).rows]
    if limit_m_s < min(columns) - 0.04:  # the columns are rounded from whole feet
        raise InputError("velocity-not-listed", method=title, limit=limit_m_s, least=min(columns))
    return max(column for column in columns if column <= limit_m_s + 1e-9 or column == min(columns))


@cache
def by_units(table_name: str, m_s: float) -> tuple[TableEntry, ...]:
    rows = [(inches_of(r["size"]) or 0, float(r["units"])) for r in table(table_name).rows if float(r["m_s"]) == m_s]
    return tuple(
        TableEntry(inches, most, Message(f"row.{table_name}", size=inch_name(inches), velocity=m_s, most=most))
        for inches, most in rows
    )


@cache
def by_length(band_kpa: int, length_m: float, m_s: float) -> tuple[TableEntry, ...]:
    """Table A: for each size, the first cell that is long enough and lies in the velocity's shading.

    The shading is inferred: a cell is in it when it is below the simplified table's limit for that size and
    velocity, or below Table F's where the simplified table stops. The whole table is within 3 m/s.
    """
    limits = {e.inches: e.most_units for name in ("quebec-f", "quebec-simplified") for e in by_units(name, m_s)}
    entries = []
    for row in (row for row in table("quebec-a").rows if int(row["from_kpa"]) == band_kpa):
        inches, service = inches_of(row["size"]) or 0, inches_of(row["service"]) or 0
        cells = ((int(key), float(cell)) for key, cell in row.items() if key.isdecimal() and int(key) >= length_m)
        shaded = (cell for cell in cells if m_s == 3 or cell[1] < limits[inches])
        # Where every cell is too fast, the size still carries what its velocity allows.
        column, most = next(shaded, None) or (max(int(key) for key in row if key.isdecimal()), limits[inches])
        names = {"size": inch_name(inches), "service": inch_name(service), "band": Message(f"row.band-{band_kpa}")}
        text = Message("row.quebec-a", **names, length=column, velocity=m_s, most=most)
        entries.append(TableEntry(inches, most, text, service))
    return tuple(entries)


def flow_m3_s(units: Floats) -> Floats:
    """The code sizes on units alone. Table F pairs them with flows, and these are read between its cells."""
    pairs = sorted((float(row["units"]), float(row["l_s"])) for row in table("quebec-f").rows)
    loads, flows = np.array([(0.0, 0.0), *pairs]).T
    return np.asarray(np.interp(units, loads, np.maximum.accumulate(flows)) / 1000)
