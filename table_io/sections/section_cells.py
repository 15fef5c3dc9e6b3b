"""The cells of a section table's rows, each read and checked by itself."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, lru_cache, partial
from typing import Any, NamedTuple, TypeVar

from ...core.base.errors import InputError, choose
from ...core.base.messages import LANGUAGES, catalogue
from ...core.base.names import words
from ...core.base.units import HEAT_W, PRESSURE_PA
from ...core.catalogue.appliance_lists import ListedAppliance, appliances_in, fittings_in
from ...core.catalogue.appliance_overrides import ApplianceOverrides, ApplianceSpec
from ...core.catalogue.kinds import DRAIN_ROLES, role
from ...core.catalogue.project_catalogue import Catalogue
from ...core.catalogue.states import parse_state
from ...core.catalogue.systems import ALL_SYSTEMS, DRAIN_SYSTEMS, System, choose_system
from ...core.catalogue.words.drain_names import drain_systems_in, usual_drain_system
from ...core.catalogue.words.usual_names import phrases, usual_system, usual_words
from ...core.catalogue.zones import ZONES, Zone
from ...core.config.pipe_changes import THERMAL_KEYS, thermal_changes
from ...core.model.network import ListedSection, PipeSpec
from ...core.parsing.numerals import as_typed, numeral_value
from ...core.parsing.quantities import length_unit, parse_quantity
from ..grids.cells import DATE, UNCOMPUTED, Grid, NumberCell, as_shown, is_error
from ..grids.table_warnings import TableWarnings
from .lengths import LengthReader
from .other_columns import CountColumn, count_in
from .rows import SectionRow, bad_cell

Value = TypeVar("Value")
Fittings = tuple[tuple[str, int], ...]  # each with its count

MOST_APPLIANCES, MOST_FITTINGS = 200_000, 500_000  # in one table
LONGEST_CELL = 10_000
ROUNDING_M = 0.001  # by which a rise may pass its section's length
_NAMES = ("from", "to", "name", "size")  # a number in these columns is a name, whatever its format
_FRENCH_ADJECTIVES: dict[tuple[str, ...], System] = {
    ("FROID",): System.COLD,
    ("FROIDE",): System.COLD,
    ("CHAUD",): System.HOT,
    ("CHAUDE",): System.HOT,
}
DASHES = ("", "-", "–", "—", "/")


class Section(NamedTuple):
    """One row of a section table, once its cells are read: a pipe between two named nodes."""

    row: int  # as a spreadsheet numbers it
    start: str
    end: str
    system: System
    rise_m: float
    spec: PipeSpec
    listed: ListedSection
    items: list[ListedAppliance]  # at its end
    supply: ApplianceSpec | None  # at its start: an origin with its pressure, or a tank
    # These are for a drain, whose `items` stand at its upstream end, whichever that is.
    fall_m: float = 0.0  # along its flow
    is_system_told: bool = True


class SectionReader:
    """Reads the rows of one sheet, and refuses a sheet that lists too many appliances or fittings."""

    def __init__(self, grid: Grid, known: Catalogue, lengths: LengthReader, warnings: TableWarnings) -> None:
        self._grid = grid
        self._known = known
        self._lengths = lengths
        self._warnings = warnings
        # Most tables repeat a few lists many times.
        self._appliances_in = cache(lambda text: appliances_in(text, known))
        self._fittings_in = cache(fittings_in)
        self._appliance_count = self._fitting_count = 0
        self.column_counts: dict[int, dict[str, int]] = {}  # by row, the fixtures that columns of counts give

    def section(self, row: SectionRow, counted: Sequence[CountColumn]) -> Section:
        """Read a row, with its cells in the `counted` columns. A cell that cannot be read is refused by name."""

        def cell(name: str, read: Callable[[str], Value]) -> Value:
            return read_cell(row, name, read)

        pipe = self._pipe(row)
        length_m = pipe.listed.length_m
        thermal: dict[str, Any] = {}
        for key in THERMAL_KEYS:
            thermal |= cell(key, partial(self._thermal, row, key, length_m))
        fittings, equivalent_m = cell("fittings", partial(self._fittings, row))
        items, fittings = self._with_counts(row, counted, cell("fixtures", self._of_water), fittings)
        self._count(row, items, fittings)
        refuse_no_length(row, length_m, items)
        if of_drains := [item.appliance.kind for item in items if role(item.appliance.kind) in DRAIN_ROLES]:
            raise row.refusal("system", InputError("drain-kind-on-water", name=of_drains[0]))
        return pipe._replace(
            system=cell("system", _system),
            spec=pipe.spec._replace(zone=cell("zone", _zone), **thermal),
            listed=pipe.listed._replace(fittings=fittings, equivalent_m=equivalent_m),
            items=items,
            supply=cell("pressure", partial(self._supply, row)),
        )

    def _pipe(self, row: SectionRow) -> Section:
        """Read what the rows of every discipline have: the nodes, the name, the lengths, the material and the size."""

        def cell(name: str, read: Callable[[str], Value]) -> Value:
            return read_cell(row, name, read)

        start, end = cell("from", _node), cell("to", _node)
        length_m = cell("length", partial(self._length_m, row, "length"))
        rise_m = cell("rise", lambda text: 0.0 if text in DASHES else self._length_m(row, "rise", text))
        if abs(rise_m) > length_m + ROUNDING_M:
            raise row.refusal("rise", InputError("rise-too-large"))
        material = cell("material", lambda text: self._material(text) if text else None)
        size = cell("size", partial(_size, row))
        column = row.columns.get("size" if size else "material")
        size_cell = (row.number, column.letter, column.heading) if column and (size or material) else None
        is_named = row.texts.get("name") and not is_error(row.texts["name"])
        listed = ListedSection(cell("name", str) if is_named else f"{start}–{end}", length_m, size_cell=size_cell)
        spec = PipeSpec(material, size=size, by_family=material is not None)
        return Section(row.number, start, end, System.COLD, rise_m, spec, listed, [], None)

    def _of_water(self, text: str) -> list[ListedAppliance]:
        """A floor drain is read here too, so that its row can be refused for its system."""
        try:
            return self._appliances_in(text)
        except InputError as refusal:
            if refusal.code == "unknown-appliance":
                with suppress(InputError):
                    return appliances_in(text, self._known, on_drain=True)
            raise

    def _supply(self, row: SectionRow, text: str) -> ApplianceSpec | None:
        """Read `3 bar`, `3 bar (standby)` or `tank (water level 1.5 m)`."""
        if text in DASHES:
            return None
        if text[0].isalpha() and (tank := self._tank_in(text)):
            return tank
        pressure, bracket, state = (part.strip() for part in text.removesuffix(")").partition("("))
        stated = ApplianceOverrides(pressure_pa=_pressure_pa(row, pressure))
        return ApplianceSpec(
            "origin", stated._replace(state=parse_state("state", "origin", state) if bracket else None)
        )

    def _tank_in(self, text: str) -> ApplianceSpec | None:
        try:
            listed = self._appliances_in(text)
        except InputError as refusal:
            if refusal.code == "unknown-appliance":  # it is then more likely a mistyped pressure
                return None
            raise
        is_one_tank = len(listed) == 1 and listed[0].times == 1 and role(listed[0].appliance.kind) == "tank"
        return listed[0].appliance if is_one_tank else None

    def _length_m(self, row: SectionRow, name: str, text: str) -> float:
        own = row.columns[name].unit
        cell = row.texts[name]
        shown_in = length_unit(cell.number_format.unit) if own and isinstance(cell, NumberCell) else None
        if shown_in is not None and shown_in != length_unit(own):
            self._warnings.add("format-overrules", row.columns[name].letter)
        return self._lengths.metres(row.number, name, text, own or row.columns["length"].unit)

    def _fittings(self, row: SectionRow, text: str) -> tuple[Fittings, float]:
        self._lengths.note_numbers(row.number, text)
        if is_bare_number(text) and length_unit(row.columns["fittings"].unit):
            text = f"{text} {row.columns['fittings'].unit}"
        return self._fittings_in(text)

    def _thermal(self, row: SectionRow, key: str, length_m: float, text: str) -> dict[str, Any]:
        if not text:
            return {}
        if is_bare_number(text):
            text = f"{text} {row.columns[key].unit}".strip()
        if key == "heat_loss" and not text.lower().endswith(("/m", "/ft")):  # of the whole section
            self._lengths.note_numbers(row.number, text)
            heat_loss_w = parse_quantity(key, text, HEAT_W, zero=True)
            if length_m == 0:
                raise InputError("bad-length", value=str(row.texts["length"]))
            return {"heat_loss_w_m": heat_loss_w / length_m}
        return dict(thermal_changes({key: text}))

    def _with_counts(
        self, row: SectionRow, counted: Sequence[CountColumn], listed: list[ListedAppliance], fittings: Fittings
    ) -> tuple[list[ListedAppliance], Fittings]:
        """What the cells list, then what the columns of counts add. A kind that is in both is taken from its list."""
        items = list(listed)
        already = {_own_kind(item) for item in listed} | {kind for kind, _ in fittings}
        for column, appliance, fitting in counted:
            try:
                count = count_in(_checked(self._grid.cell(row.number - 1, column.place)), column.heading)
            except InputError as refusal:
                raise bad_cell(row.number, column, refusal) from None
            if not count:
                continue
            item = ListedAppliance(appliance, count, "") if appliance else None
            if (_own_kind(item) if item else fitting) in already:
                self._warnings.add("counted-twice", row.number)
            elif item:
                items.append(item)
                self.column_counts.setdefault(row.number, {})[column.heading] = count
            else:
                fittings += ((fitting, count),)
        return items, fittings

    def _count(self, row: SectionRow, items: list[ListedAppliance], fittings: Fittings) -> None:
        self._appliance_count += sum(item.times * (item.appliance.stated.outlets or 1) for item in items)
        self._fitting_count += sum(count for _, count in fittings)
        if self._appliance_count > MOST_APPLIANCES:
            raise InputError("too-many-listed", row=row.number, limit=MOST_APPLIANCES)
        if self._fitting_count > MOST_FITTINGS:
            raise InputError("too-many-fittings", row=row.number, limit=MOST_FITTINGS)

    def _material(self, text: str) -> str:
        known = self._known.materials
        names = {words(name): name for name in known} | _terms("material")
        found = names.get(words(text)) or phrases("materials").get(words(text))
        return found or choose("material", text, known)


def read_cell(row: SectionRow, name: str, read: Callable[[str], Value]) -> Value:
    """Read a row's cell in the column of this meaning, as it shows. A refusal names the cell."""
    try:
        text = _checked(row.texts.get(name, ""))
        return read(str(text) if name in _NAMES else as_shown(text))
    except InputError as refusal:
        raise row.refusal(name, refusal) from None


def refuse_no_length(row: SectionRow, length_m: float, items: Sequence[ListedAppliance]) -> None:
    """Two devices may touch. Any other 0 is more likely a length that has yet to be measured."""
    if length_m == 0 and all(role(item.appliance.kind) in ("fixture", "inlet") for item in items):
        raise row.refusal("length", InputError("bad-length", value=str(row.texts["length"])))


@cache
def _terms(group: str) -> dict[tuple[str, ...], str]:
    """Each name, by what users read for it."""
    keys = (key for key in catalogue() if key.startswith(f"{group}."))
    return {words(catalogue()[key][lang]): key.partition(".")[2] for key in keys for lang in LANGUAGES}


def _checked(cell: str) -> str:
    """The cell, unless the spreadsheet has put something else in place of what was typed."""
    if cell == DATE:
        raise InputError("cell-is-date")
    if cell == UNCOMPUTED:
        raise InputError("cell-is-formula")
    if is_error(cell):
        raise InputError("cell-is-error", value=cell)
    if len(cell) > LONGEST_CELL:
        raise InputError("cell-too-long", limit=LONGEST_CELL)
    return cell


def is_bare_number(text: str) -> bool:
    """Tell whether a text is a number with no unit."""
    return bool(text) and numeral_value(as_typed(text).lstrip("+-")) is not None


def _own_kind(item: ListedAppliance) -> str:
    return item.appliance.stated.own_kind or item.appliance.kind


def _node(text: str) -> str:
    if not text:
        raise InputError("node-missing")
    return " ".join(text.split())


def _size(row: SectionRow, text: str) -> str | None:
    if text.casefold() in (*DASHES, "auto"):
        return None
    cell = row.texts["size"]
    is_nominal = isinstance(cell, NumberCell) and cell.number_format.before.upper() == "DN"
    return f"DN{text}" if is_nominal else text


def _system(text: str) -> System:
    if text in DASHES:
        return System.COLD
    return _system_named(text) or choose_system("system", text, ALL_SYSTEMS)


def _system_named(text: str) -> System | None:
    named = _terms("system").get(words(text)) or _FRENCH_ADJECTIVES.get(words(text)) or usual_system(text)
    return System(named) if named else None


@lru_cache(maxsize=1024)
def drain_system_of(cell: str) -> System | None:
    """Give the system of drains that a cell of the column System names, if it does."""
    text = cell[:LONGEST_CELL]
    if text in DASHES:
        return None
    system = _system_named(text) or usual_drain_system(text) or next(iter(drain_systems_in(text)), None)
    return system if system in DRAIN_SYSTEMS else None


def _zone(text: str) -> Zone:
    if not text:
        return "dwelling"
    return choose("zone", next(iter(usual_words("zones", text)), text), ZONES)


def _pressure_pa(row: SectionRow, text: str) -> float:
    if is_bare_number(text):
        text = f"{text} {row.columns['pressure'].unit}".strip()
    return parse_quantity("pressure", text, PRESSURE_PA)
