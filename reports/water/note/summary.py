"""The water supply in the note's summary: the few figures that a client needs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from ....core.base.messages import Locale, Message, say
from ....core.base.units import LITRES_PER_M3, PA_PER_KPA
from ....core.catalogue.kinds import role
from ....core.catalogue.systems import System
from ....core.sizing.result import Result
from ....core.water.records.elements import DeviceRecord
from ....core.water.result.summary import circuit_message, summary_messages
from ...note.blocks import Block, Column, fact_list
from ...note.like_rows import spread
from ...note.name_lists import in_natural_order, listed, listed_in_ranges
from ...note.summary import fact_lines, sizes_by_system
from .basis import with_part_in_supply
from .pressure import booster_duty, booster_pumps
from .scope import NoteScope

_FACTS_SHARE = 12
_MOST_LINES = 4  # under one name
_MOST_PLANT_LINES = 7
_MOST_IDS = 6
_WORST_TAP_KEYS = ("summary.enough", "summary.short", "summary.doubtful")
_TOLD_OTHERWISE = ("summary.totals", "summary.circuit", "summary.flat", *_WORST_TAP_KEYS)
_PROPOSED_PLANT = ("booster-proposed", "reducers-proposed")


def main_figures(scope: NoteScope) -> Iterator[Block]:
    """Yield the table of the summary, unless nothing could be sized."""
    if scope.result.schedule.origins:
        yield fact_list(_facts(scope), _FACTS_SHARE)._replace(left_out="note.facts-left-out")


def _facts(scope: NoteScope) -> Iterator[tuple[str, str]]:
    result, lang = scope.result, scope.lang
    schedule = result.schedule
    shows_prices = result.network.presentation.show_prices
    headline = summary_messages(schedule, result.findings, result.profile, shows_prices=shows_prices)
    flow_l_s = sum(origin.flow_m3_s for origin in schedule.origins) * LITRES_PER_M3
    lines_by_name: dict[str, Iterable[str]] = {
        "network": [_totals(scope)],
        "supply": [listed(list(_supplies(result)), lang, _MOST_LINES)],
        "peak": [say("gist.flow", lang, flow=flow_l_s, method=result.profile.title)],
        "worst-tap": [
            *(_with_place(scope, line) for line in headline if line.key in _WORST_TAP_KEYS),
            _tightest_entry(result),
        ],
        "main": [_main_pipes(scope)],
        "risers": _risers(scope),
        "sizes": [sizes_by_system(schedule.pipes, lang)],
        "meters": _meters(result),
        "plant": _plant(result),
        "also": [line.text(lang) for line in headline if line.key not in _TOLD_OTHERWISE],
    }
    for name, found in lines_by_name.items():
        most = _MOST_PLANT_LINES if name in ("plant", "also") else _MOST_LINES
        yield from fact_lines(say(f"gist.{name}", lang), found, most if scope.is_on_paper else None, lang)


def _totals(scope: NoteScope) -> str:
    schedule, places = scope.result.schedule, scope.places
    parts = [Message("note.fixture-count", count=len(schedule.fixtures))]
    if flat_count := sum(unit.is_flat for unit in places.units):
        parts.append(Message("gist.flats", count=flat_count))
    if places.risers:
        parts.append(Message("gist.riser-count", count=len(places.risers)))
    length_m = sum(pipe.length_m for pipe in schedule.pipes)
    return say("gist.totals", scope.lang, parts=parts, length=length_m, pipes=len(schedule.pipes))


def _supplies(result: Result) -> Iterator[str]:
    assumed_at = {finding.position for finding in result.findings if finding.code == "pressure-assumed"}
    for origin in result.schedule.origins:
        told = with_part_in_supply(Message("gist.origin", id=origin.id, kpa=origin.pressure_pa / PA_PER_KPA), origin)
        if origin.position in assumed_at:
            told = Message("gist.assumed", what=told)
        yield told.text(result.lang)


def _with_place(scope: NoteScope, worst_tap: Message) -> str:
    place = scope.names.place(str(worst_tap.values["id"]))
    return say("gist.tap-place", scope.lang, text=worst_tap, place=place) if place else worst_tap.text(scope.lang)


def _tightest_entry(result: Result) -> str:
    """A flat's entry or a heater may have less to spare than any tap, and would then be the first to run short."""
    least_pa = min((tap.pressure_pa - tap.required_pa for tap in result.schedule.fixtures), default=0.0)
    text = ""
    for device in result.schedule.devices:
        pressure_pa, required_pa = device.pressure_pa, device.required_pa
        if pressure_pa is not None and required_pa is not None and pressure_pa - required_pa < least_pa:
            least_pa = pressure_pa - required_pa
            figures = {"pressure": pressure_pa / PA_PER_KPA, "required": required_pa / PA_PER_KPA}
            text = say("gist.tightest-entry", result.lang, id=device.id, kind=Message(f"kind.{device.kind}"), **figures)
    return text


def _main_pipes(scope: NoteScope) -> str:
    """The size of each pipe that leaves an origin."""
    ids_by_size = defaultdict(list)
    for point in scope.sized.service_points:
        for link in scope.sized.node_contents.pipes_at(point.node):
            if link.pipe.system != System.RETURN:
                ids_by_size[link.pipe.size.label].append(link.pipe.id)
    sizes = [_with_ids(label, ids, scope.lang) for label, ids in ids_by_size.items()]
    return listed(sizes, scope.lang, _MOST_LINES)


def _risers(scope: NoteScope) -> Iterator[str]:
    names_by_sizes = defaultdict(list)
    for riser in scope.places.risers:
        flowing = [pipe for pipe in riser.pipes if not scope.sized.is_idle(pipe)]  # not the stub of an arrester
        names_by_sizes[sizes_by_system(flowing or riser.pipes, scope.lang)].append(riser.name)
    for sizes, names in names_by_sizes.items():
        yield say("gist.named", scope.lang, name=listed(names, scope.lang, _MOST_IDS), what=sizes)


def _meters(result: Result) -> Iterator[str]:
    lang = result.lang
    by_size = defaultdict(list)
    for device in sorted(result.schedule.devices, key=lambda each: -each.flow_m3_s):
        if device.kind == "meter":
            by_size[device.meter.name.text(lang) if device.meter else say("kind.meter", lang)].append(device)
    for name, meters in by_size.items():
        loss = spread(Column("loss", ".1f"), [meter.loss_pa / PA_PER_KPA for meter in meters], lang)
        ids = listed_in_ranges(in_natural_order(meter.id for meter in meters), lang, _MOST_IDS)
        yield say("gist.meter", lang, meter=name, loss=loss, ids=ids)


def _plant(result: Result) -> Iterator[str]:
    lang, schedule = result.lang, result.schedule
    yield from (booster_duty(pump).text(lang) for pump in booster_pumps(result))
    yield from (finding.message.text(lang) for finding in result.findings if finding.code in _PROPOSED_PLANT)
    ids_by_duty = defaultdict(list)
    for device in schedule.devices:
        if duty := _duty(device):
            ids_by_duty[duty.text(lang)].append(device.id)
    duties = [_with_ids(f"{len(ids)} × {duty}", ids, lang) for duty, ids in ids_by_duty.items()]
    yield listed(duties, lang, _MOST_IDS)
    yield from (circuit_message(circuit).text(lang) for circuit in schedule.circuits)


def _duty(device: DeviceRecord) -> Message | None:
    kind = Message(f"kind.{device.kind}")
    if device.setting_pa:
        return Message("gist.set-to", kind=kind, kpa=device.setting_pa / PA_PER_KPA)
    if device.volume_m3:
        return Message("gist.holding", kind=kind, litres=device.volume_m3 * LITRES_PER_M3)
    if role(device.kind) == "heater":
        return Message("gist.heating", kind=kind, flow=device.flow_m3_s * LITRES_PER_M3)
    return None


def _with_ids(what: str, ids: Iterable[str], lang: Locale) -> str:
    return say("gist.of", lang, what=what, ids=listed_in_ranges(in_natural_order(ids), lang, _MOST_IDS))
