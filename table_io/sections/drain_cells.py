"""The cells of a row of drains: its slope, its fall, its role, and what discharges into it."""

from collections.abc import Sequence
from functools import cache, partial

from ...core.base.errors import InputError, choose
from ...core.base.messages import Message
from ...core.base.names import words
from ...core.base.units import AREA_M2
from ...core.catalogue.appliance_lists import ListedAppliance, appliances_in, drain_fittings_in, is_bend
from ...core.catalogue.appliance_overrides import ApplianceOverrides, ApplianceSpec
from ...core.catalogue.drain_materials import drain_materials
from ...core.catalogue.kinds import DRAIN_ROLES, role
from ...core.catalogue.project_catalogue import Catalogue
from ...core.catalogue.systems import System
from ...core.catalogue.words.drain_names import usual_drain_material
from ...core.catalogue.words.phrase_lists import phrases, word_list
from ...core.config.drainage import parse_slope
from ...core.parsing.numerals import as_typed
from ...core.parsing.quantities import length_unit, parse_quantity
from ..grids.cells import Grid, NumberCell
from ..grids.table_warnings import TableWarnings
from .drain_columns import RATIO, role_named
from .lengths import LengthReader
from .other_columns import CountColumn
from .rows import SectionRow
from .section_cells import (
    DASHES,
    ROUNDING_M,
    Section,
    SectionReader,
    drain_system_of,
    is_bare_number,
    read_cell,
    refuse_no_length,
)

_PERCENT = 100
_FLOW_KINDS = ("continuous-flow", "pumped-flow")
_SIGNS_OF_SLOPE = ("%", "‰", ":", "/m", "/ft", "/pi", "1 in ")


class DrainSectionReader(SectionReader):
    """Reads the rows of drains of one sheet."""

    def __init__(self, grid: Grid, known: Catalogue, lengths: LengthReader, warnings: TableWarnings) -> None:
        super().__init__(grid, known, lengths, warnings)
        self._discharging = cache(partial(_discharging, known=known))

    def section(self, row: SectionRow, counted: Sequence[CountColumn]) -> Section:
        row = row._replace(texts=row.texts | _shown_percentages(row))
        pipe = self._pipe(row)
        length_m = pipe.listed.length_m
        slope, fall_m = None, 0.0
        for name in ("slope", "fall"):
            own_slope, own_fall_m = read_cell(row, name, partial(self._slope_or_fall, row, name, length_m))
            slope, fall_m = own_slope if slope is None else slope, own_fall_m or fall_m
        bends, devices = read_cell(row, "fittings", drain_fittings_in)
        listed = [*read_cell(row, "fixtures", self._discharging), *read_cell(row, "roof_area", partial(_roof, row))]
        items, fittings = self._with_counts(row, counted, listed + devices, bends)
        self._count(row, items, fittings)
        refuse_no_length(row, length_m, items)

        system = drain_system_of(row.texts.get("system", ""))
        pipe_role = read_cell(row, "role", _role)
        if not pipe_role and role_named(row.texts.get("system", "")) == "stack":
            pipe_role = "stack"
        if pipe_role == "vent" or (system is None and not pipe_role and row.drain_caption == System.VENT):
            system = System.VENT
        return pipe._replace(
            system=system or System.WASTE,
            is_system_told=system is not None,
            fall_m=fall_m,
            items=items,
            listed=pipe.listed._replace(
                fittings=tuple(each for each in fittings if is_bend(each[0])),
                slope=slope,
                role="" if system == System.VENT else pipe_role,
            ),
        )

    def _slope_or_fall(self, row: SectionRow, name: str, length_m: float, text: str) -> tuple[float | None, float]:
        """Give a cell's slope, or else its fall. In Britain a fall is a slope, as in `1:40`."""
        if text in DASHES:
            return None, 0.0
        if phrases("drain_cells").get(words(text)) == "upright":
            return None, length_m
        unit = row.columns[name].unit
        if name == "slope" or any(sign in text.lower() for sign in _SIGNS_OF_SLOPE):
            return _slope(as_typed(text), unit), 0.0
        if unit and not length_unit(unit):
            raise InputError("column-unit", heading=row.columns[name].heading)
        fall_m = self._lengths.metres(row.number, "rise", text, unit or row.columns["length"].unit)
        if abs(fall_m) > length_m + ROUNDING_M:
            raise InputError("fall-too-large")
        return None, fall_m

    def _material(self, text: str) -> str:
        known = drain_materials()
        by_name = {words(name): each.name for each in known.values() for name in (each.name, each.code)}
        return by_name.get(words(text)) or usual_drain_material(text) or choose("material", text, known)


def _shown_percentages(row: SectionRow) -> dict[str, str]:
    """A spreadsheet stores a slope that is typed as `2%` as 0.02."""
    shown = {}
    for name in ("slope", "fall"):
        cell = row.texts.get(name)
        if isinstance(cell, NumberCell) and cell.number_format.is_distorted and "%" in cell.number_format.code:
            shown[name] = f"{float(cell) * _PERCENT:.6f} %"
    return shown


def _slope(text: str, column_unit: str) -> float:
    if is_bare_number(text):
        if not column_unit:
            raise InputError("slope-without-unit", value=text)
        text = RATIO + text if column_unit == RATIO else f"{text} {column_unit}"
    try:
        return parse_slope("slope", text)
    except InputError:
        raise InputError("bad-slope-cell", value=text) from None


def _role(text: str) -> str:
    if text in DASHES:
        return ""
    if named := role_named(text):
        return named
    known = [Message(f"drain-role.{name}") for name in word_list("drain_roles")]
    raise InputError("unknown-value", name=Message("column-name.role"), value=text, known=known)


def _roof(row: SectionRow, text: str) -> list[ListedAppliance]:
    if text in DASHES:
        return []
    if is_bare_number(text):
        text = f"{text} {row.columns['roof_area'].unit}".strip()
    if text.split()[0] == "0":
        return []
    stated = ApplianceOverrides(area_m2=parse_quantity("area", text, AREA_M2))
    return [ListedAppliance(ApplianceSpec("roof-drain", stated), 1, "")]


def _discharging(text: str, known: Catalogue) -> list[ListedAppliance]:
    """Read a cell of Fixtures, and refuse what a drain would take no account of."""
    items = appliances_in(text, known, on_drain=True)
    for (kind, stated), _, _ in items:
        if role(kind) not in ("fixture", *DRAIN_ROLES):
            raise InputError("water-device-on-drain", name=kind)
        if stated.flow_m3_s is not None and kind not in _FLOW_KINDS:
            raise InputError("flow-on-drain", name=kind)
        if stated.area_m2 is not None and kind != "roof-drain":
            raise InputError("key-unsuited", key="area", where=text, kind=kind)
    return items
