"""Look a nominal size up in the tables of the Québec code."""

from functools import cache
from typing import NamedTuple

import numpy as np

from ....base.arrays import Floats
from ....base.data_tables import table
from ....base.errors import InputError
from ....base.messages import Message
from ....base.units import LITRES_PER_M3
from ....catalogue.materials import inch_name, inches_of

BANDS_KPA = (413, 311, 200)  # where each band of Table A starts; the first is "over 413"
_TABLE_A_M_S = 3  # the whole of Table A is within this velocity
_COLUMN_ROUNDING_M_S = 0.04  # the columns are rounded from whole feet
_VELOCITY_TOLERANCE_M_S = 1e-9


class TableEntry(NamedTuple):
    """A cell of a table: a nominal size, and the most fixture units that it may serve."""

    inches: float
    most_units: float
    row: Message  # cites the cell
    service_inches: float = 0.0  # in Table A, the service pipe behind which it holds


def band_of(adjusted_kpa: float) -> int:
    """The band of Table A for an adjusted pressure. One that is below the table takes the lowest."""
    top, middle, lowest = BANDS_KPA
    if adjusted_kpa > top:
        return top
    return middle if adjusted_kpa >= middle else lowest


def column_for(table_name: str, title: str, limit_m_s: float) -> float:
    """The fastest of a table's velocities that is within a limit. Raises `InputError` where none is."""
    columns = [float(row["m_s"]) for row in table(table_name).rows]
    slowest = min(columns)
    if limit_m_s < slowest - _COLUMN_ROUNDING_M_S:
        raise InputError("velocity-not-listed", method=title, limit=limit_m_s, least=slowest)
    return max((column for column in columns if column <= limit_m_s + _VELOCITY_TOLERANCE_M_S), default=slowest)


@cache
def by_units(table_name: str, m_s: float) -> tuple[TableEntry, ...]:
    """One velocity's column of Table F or of the simplified table, from the smallest size up."""
    entries = []
    for row in table(table_name).rows:
        if float(row["m_s"]) == m_s:
            inches = inches_of(row["size"]) or 0
            most = float(row["units"])
            cited = Message(f"row.{table_name}", size=inch_name(inches), velocity=m_s, most=most)
            entries.append(TableEntry(inches, most, cited))
    return tuple(entries)


@cache
def by_length(band_kpa: int, length_m: float, m_s: float) -> tuple[TableEntry, ...]:
    """Table A: for each size, the first cell that is long enough and lies in the velocity's shading.

    The shading is inferred: a cell is in it when it is below the simplified table's limit for that size and
    velocity, or below Table F's where the simplified table stops.
    """
    limiting = (*by_units("quebec-f", m_s), *by_units("quebec-simplified", m_s))
    limits = {entry.inches: entry.most_units for entry in limiting}
    entries = []
    for row in table("quebec-a").rows:
        if int(row["from_kpa"]) != band_kpa:
            continue
        inches = inches_of(row["size"]) or 0
        service = inches_of(row["service"]) or 0
        cells = {int(heading): float(cell) for heading, cell in row.items() if heading.isdecimal()}  # by length
        for column, most in cells.items():
            if column >= length_m and (m_s == _TABLE_A_M_S or most < limits[inches]):
                break
        else:  # every cell is too fast, but the size still carries what its velocity allows
            column, most = max(cells), limits[inches]
        names = {"size": inch_name(inches), "service": inch_name(service), "band": Message(f"row.band-{band_kpa}")}
        cited = Message("row.quebec-a", **names, length=column, velocity=m_s, most=most)
        entries.append(TableEntry(inches, most, cited, service))
    return tuple(entries)


def flow_m3_s(units: Floats) -> Floats:
    """The flow of so many fixture units, read between the cells of Table F. The code itself sizes on units alone."""
    pairs = sorted((float(row["units"]), float(row["l_s"])) for row in table("quebec-f").rows)
    loads, flows_l_s = np.array([(0.0, 0.0), *pairs]).T
    return np.asarray(np.interp(units, loads, np.maximum.accumulate(flows_l_s)) / LITRES_PER_M3)
