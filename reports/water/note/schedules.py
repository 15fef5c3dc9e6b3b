"""The note's tables of fixtures, of devices and of the waits for hot water."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple

from ....core.base.messages import Locale, Message, say
from ....core.base.units import LITRES_PER_M3
from ....core.catalogue.systems import SUPPLY_SYSTEMS, System
from ....core.documents.places.parts import Unit
from ....core.sizing.result import Result
from ....core.water.records.elements import DeviceRecord, FixtureRecord
from ....core.water.result.schedule import Schedule
from ...note.blocks import Block, CellValue, Column, Paragraph, Row, table, text_columns, without_empty_columns, wording
from ...note.like_rows import like_table
from .cells import kind_name, kpa
from .scope import NoteScope

_UNKNOWN_LOAD = "?"
_LONG_TABLE_SHARE = 3
_NAMING_KEYS = ("id", "kind", "name", "whereabouts", "position")
_PRESSURE_COLUMNS = (Column("fed-by"), Column("static", ".1f"), Column("pressure", ".1f"), Column("required", ".1f"))
_WAIT_COLUMNS = (Column("dead-leg", ".2f"), Column("wait", ".0f"), Column("waste", ".1f"))
_DEVICE_COLUMNS = (
    Column("flow", ".3f"),
    Column("meter"),
    Column("loss", ".1f"),
    Column("pressure", ".1f"),
    Column("required", ".1f"),
)


class _LikeFixtures(NamedTuple):
    """What the fixtures on one row of the summary have in common."""

    kind_name: str
    required_pa: float
    systems: tuple[str, ...]


def fixture_summary(result: Result) -> Iterator[Block]:
    """Yield a table with a row for each kind of fixture: how many there are, their loads and their pressures."""
    lang, schedule = result.lang, result.schedule
    if not schedule.fixtures:
        return
    groups: dict[_LikeFixtures, list[FixtureRecord]] = defaultdict(list)
    for fixture in schedule.fixtures:
        groups[_LikeFixtures(kind_name(fixture, lang), fixture.required_pa, tuple(fixture.connections))].append(fixture)
    loads = _LoadsOfTaps(schedule, lang)
    rows = []
    for like, group in sorted(groups.items()):
        load_texts = [loads.text(group, system) if system in like.systems else "" for system in SUPPLY_SYSTEMS]
        least_pa = min(fixture.pressure_pa for fixture in group)
        rows.append(Row((like.kind_name, len(group), *load_texts, kpa(like.required_pa), kpa(least_pa))))
    unit = "units" if loads.are_fixture_units else "flow"
    columns = [
        Column("kind"),
        Column("quantity", ".0f"),
        *(Column(f"{system}-{unit}", "g") for system in SUPPLY_SYSTEMS),
        Column("required", ".1f"),
        Column("least-pressure", ".1f"),
    ]
    yield table(columns, rows, lang)
    if any(_UNKNOWN_LOAD in row.cells for row in rows):
        yield Paragraph(say("report.load-unknown", lang), is_remark=True)


class _LoadsOfTaps:
    """The load that the method gave each tap. It is read from a pipe that feeds that tap and nothing else."""

    def __init__(self, schedule: Schedule, lang: Locale) -> None:
        self._schedule = schedule
        sized_pipes = schedule.pipes
        self.are_fixture_units = any("fixture_units" in pipe.method_values for pipe in sized_pipes)
        self._key = "fixture_units" if self.are_fixture_units else "base_flow_l_s"
        self._lang = lang
        self._pipe_to_node = {pipe.end_node: pipe for pipe in sized_pipes if pipe.fixture_count == 1}

    def text(self, group: Sequence[FixtureRecord], system: System) -> str:
        """Return the different loads of these fixtures on one system, or `?` if the method tells none."""
        loads = set()
        for fixture in group:
            pipe = self._pipe_to_node.get(fixture.connections[system].id)
            if pipe and self._key in pipe.method_values:
                loads.add(pipe.method_values[self._key])
        if not loads:
            loads = self._schedule.lone_loads(group, system, self._key)
        if not loads:
            return _UNKNOWN_LOAD
        word = wording(Column(self._key, "g"), self._lang)
        return " / ".join(word(load) for load in sorted(loads))


def fixtures(scope: NoteScope) -> Iterator[Block]:
    """Yield a table of the fixtures with their pressures. One that is short of pressure is marked as an error."""
    rows = []
    for fixture in scope.result.schedule.fixtures:
        if fixture.id not in scope.ids_apart:
            cells = (*_naming(scope, fixture, kind_name(fixture, scope.lang)), *_pressures(scope, fixture))
            rows.append(Row(cells, "error" if fixture.is_short else "", rank=fixture.pressure_pa - fixture.required_pa))
    if len(rows) < len(scope.result.schedule.fixtures):
        yield Paragraph(say("note.others-apart", scope.lang), is_remark=True)
    if rows:
        columns = [*text_columns(*_NAMING_KEYS), *_PRESSURE_COLUMNS]
        yield without_empty_columns(table(columns, rows, scope.lang, share=_LONG_TABLE_SHARE))


def devices(scope: NoteScope) -> Iterator[Block]:
    """Yield a table of the meters, valves, heaters and other devices, with the flow and the loss of each."""
    lang, every_device = scope.lang, scope.result.schedule.devices
    if not every_device:
        return
    rows = []
    for device in every_device:
        if device.id not in scope.ids_apart:
            cells = (*_naming(scope, device, _device_kind(device, lang)), *_device_figures(device, lang))
            rows.append(Row(cells, rank=-abs(device.loss_pa)))
    remarks = [say("report.devices-note", lang)]
    if len(rows) < len(every_device):
        remarks.insert(0, say("note.others-apart", lang))
    yield Paragraph(" ".join(remarks), is_remark=True)
    if rows:
        columns = [*text_columns(*_NAMING_KEYS), *_DEVICE_COLUMNS]
        yield without_empty_columns(table(columns, rows, lang, share=_LONG_TABLE_SHARE))


def waits(scope: NoteScope) -> Iterator[Block]:
    """Yield a table of each hot tap's dead leg, its wait for hot water, and the water that this wastes in a day."""
    lang = scope.lang
    hot_taps = [fixture for fixture in scope.result.schedule.fixtures if fixture.dead_leg_m3 is not None]
    if not hot_taps:
        return
    rows = [
        Row((tap.id, kind_name(tap, lang), scope.names.place(tap.id), *_wait(tap)), rank=-(tap.wait_s or 0))
        for tap in hot_taps
        if tap.id not in scope.ids_apart
    ]
    remarks = [say("report.waits-note", lang)]
    if len(rows) < len(hot_taps):
        remarks.append(say("note.waits-apart", lang))
    yield Paragraph(" ".join(remarks), is_remark=True)
    if rows:
        yield without_empty_columns(table([*text_columns("id", "kind", "whereabouts"), *_WAIT_COLUMNS], rows, lang))


def of_like_units(scope: NoteScope, alike: Sequence[Unit]) -> Iterator[Block]:
    """Yield a table of the first unit's fixtures and one of its devices, with the ranges over all the units."""
    lang, sized = scope.lang, scope.sized
    room_key = "in-room" if sized.network.has_geometry else "at-node"
    naming = text_columns("id", "kind", "name", room_key)
    own_keys = ("id", "name", room_key, "fed-by")
    # A plain valve is among the fittings of its pipe, and needs no row.
    is_listed = [
        any(map(scope.names.counts_apart, same)) for same in zip(*(unit.devices for unit in alike), strict=True)
    ]
    fixture_rows, device_rows = [], []
    for unit in alike:
        taps = [sized.fixture_records[fixture.id] for fixture in unit.fixtures]
        fixture_rows.append([_unit_fixture_row(scope, tap, is_named=unit is alike[0]) for tap in taps])
        listed_devices = compress(unit.devices, is_listed)
        device_rows.append([_unit_device_row(scope, mounted.id, mounted.device.kind) for mounted in listed_devices])
    columns = [*naming, *_PRESSURE_COLUMNS, *_WAIT_COLUMNS]
    yield without_empty_columns(like_table(columns, fixture_rows, own_keys, lang))
    if device_rows[0]:
        yield without_empty_columns(like_table([*naming, *_DEVICE_COLUMNS], device_rows, own_keys, lang))


def _unit_fixture_row(scope: NoteScope, tap: FixtureRecord, *, is_named: bool) -> Row:
    room = scope.places.of_fixture(tap.id).room if is_named else ""
    cells = (tap.id, kind_name(tap, scope.lang), _drawn_name(scope, tap), room, *_pressures(scope, tap), *_wait(tap))
    return Row(cells, "error" if tap.is_short else "")


def _unit_device_row(scope: NoteScope, device_id: str, kind: str) -> Row:
    """A device on a return that is not solved has no record, and so no figures."""
    lang = scope.lang
    device = scope.sized.device_records.get(device_id)
    if device is None:
        return Row((device_id, say(f"kind.{kind}", lang), "", "", *(None for _ in _DEVICE_COLUMNS)))
    naming = (device_id, _device_kind(device, lang), _drawn_name(scope, device), scope.places.of_device(device_id).room)
    return Row((*naming, *_device_figures(device, lang)))


def _naming(scope: NoteScope, thing: FixtureRecord | DeviceRecord, kind: str) -> tuple[str, ...]:
    """The cells under `_NAMING_KEYS`. In a section table, the place ends with the node, and is the position too."""
    network = scope.result.network
    place = scope.names.place(thing.id)
    position = network.where(thing.position) if network.has_geometry or not place else ""
    return (thing.id, kind, _drawn_name(scope, thing), place, position)


def _drawn_name(scope: NoteScope, thing: FixtureRecord | DeviceRecord) -> str:
    """In a table, its name is its node's, which its place gives. Paper drops a name that only spells the kind."""
    is_kind = thing.name.casefold().removeprefix("routed-") == thing.kind
    return "" if (is_kind and scope.is_on_paper) or not scope.result.network.has_geometry else thing.name


def _pressures(scope: NoteScope, tap: FixtureRecord) -> tuple[CellValue, ...]:
    return (scope.names.pipes_to(tap.id), kpa(tap.static_pa), kpa(tap.pressure_pa), kpa(tap.required_pa))


def _wait(tap: FixtureRecord) -> tuple[CellValue, ...]:
    if tap.dead_leg_m3 is None:
        return (None, None, None)
    return (tap.dead_leg_m3 * LITRES_PER_M3, tap.wait_s, (tap.waste_m3 or 0) * LITRES_PER_M3)


def _device_kind(device: DeviceRecord, lang: Locale) -> str:
    kind = Message(f"kind.{device.kind}")
    if device.state:
        kind = Message("parallel.with-state", what=kind, state=Message(f"state.{device.state}"))
    return kind.text(lang)


def _device_figures(device: DeviceRecord, lang: Locale) -> tuple[CellValue, ...]:
    meter = device.meter.name.text(lang) if device.meter else ""
    pressures = (kpa(device.loss_pa), kpa(device.pressure_pa), kpa(device.required_pa))
    return (device.flow_m3_s * LITRES_PER_M3, meter, *pressures)
