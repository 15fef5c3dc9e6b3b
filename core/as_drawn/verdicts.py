"""Size a network at the sizes that are written on it, and judge each pipe against what the method asks.

Each pipe's `source` must be its place among the network's pipes, as `with_numbered_pipes` makes it. That finds the
same pipe again in each of the several sizings that a verdict takes.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple, TypeVar

from ..base.findings import Finding, error, warning
from ..base.geometry import middle_of
from ..base.messages import Message
from ..base.progress import step
from ..base.units import MM_PER_M
from ..catalogue.materials import PipeSize
from ..catalogue.systems import System
from ..config.settings import catalogue_of
from ..model.network import Network
from ..sized.elements import SizedPipe
from ..sizing.result import Result
from ..sizing.size import size_water
from ..water.ordered.stock import BORE_TOLERANCE_M
from ..water.records.elements import PipeRecord
from .written_sizes import WrittenSize

SizeVerdict = Literal["right", "undersized", "oversized", "unlabelled", "no-flow"]
_Record = TypeVar("_Record", bound=SizedPipe)


class JudgedPipe(NamedTuple):
    """The verdict on one pipe's written size."""

    verdict: SizeVerdict
    label: str | None  # as written
    needed: PipeSize  # the size that the method would give it, in the material that is written


def with_numbered_pipes(network: Network) -> Network:
    """Return a copy of the network in which each pipe's `source` is its place in the list."""
    return replace(network, pipes=[pipe._replace(source=str(number)) for number, pipe in enumerate(network.pipes)])


def records_by_number(result: Result) -> dict[int, PipeRecord]:
    """Return the sized pipes of a network with numbered pipes, each under its number."""
    return {int(record.source): record for record in result.schedule.pipes}


def judge(network: Network, written: Mapping[int, WrittenSize]) -> tuple[dict[str, JudgedPipe], Result]:
    """Return the verdict on each water pipe by its id, and the result of the water supply at its written sizes."""
    network = _in_written_materials(network, written)
    sizes = {number: each.size for number, each in written.items()}
    as_drawn = _sized(network, sizes, locked=True)
    records = records_by_number(as_drawn)
    free = _sized(network, sizes, locked=False)
    needed = {number: record.size for number, record in records_by_number(free).items()}
    could_shrink = {
        number: needed[number]
        for number in sizes
        if records[number].highest_velocity_m_s and sizes[number].bore_m > needed[number].bore_m + BORE_TOLERANCE_M
    }
    feeds_short_tap: set[str] = set()
    would_feed_short_tap: set[str] = set()
    if as_drawn.profile.pressure_decides:
        feeds_short_tap = as_drawn.schedule.feeding_short_taps()
        # A pipe may be large to make up for a small one, so it is oversized only if the taps can spare the difference.
        if could_shrink:
            would_feed_short_tap = _sized(network, sizes | could_shrink, locked=True).schedule.feeding_short_taps()

    too_fast_runs = _too_fast_runs(as_drawn)
    judged = {}
    for number, record in records.items():
        bore_m = record.size.bore_m + BORE_TOLERANCE_M
        starves_tap = record.id in feeds_short_tap and bore_m < needed[number].bore_m
        verdict: SizeVerdict
        if number not in written and record.rule != "locked":
            verdict = "unlabelled"
        elif not record.highest_velocity_m_s:
            verdict = "no-flow"
        elif bore_m < record.least_bore_m or starves_tap or record.run in too_fast_runs:
            verdict = "undersized"
        elif number in could_shrink and record.id not in would_feed_short_tap:
            verdict = "oversized"
        else:
            verdict = "right"
        if number in written:
            judged[record.id] = JudgedPipe(verdict, written[number].text, needed[number])
        else:
            judged[record.id] = JudgedPipe(verdict, None, record.size)
    return judged, Result(as_drawn.network, as_drawn.settings, as_drawn.schedule, _shortfalls_explained(as_drawn, free))


def _shortfalls_explained(as_drawn: Result, free: Result) -> list[Finding]:
    """The written sizes are locked, so only the `free` sizing tells what larger pipes would do for a short tap."""
    still_short = {each.element: each.message.values for each in free.findings if each.code == "pressure-short"}
    findings = []
    for finding in as_drawn.findings:
        if finding.code == "pressure-short":
            values = {key: value for key, value in finding.message.values.items() if key != "at_best"}
            if finding.element in still_short:
                message = Message(finding.message.key, **values, at_best=still_short[finding.element]["at_best"])
            else:
                message = Message("summary.short-as-drawn", **values)
            finding = finding._replace(message=message)
        findings.append(finding)
    return findings


def _too_fast_runs(result: Result) -> set[int]:
    """The runs in which the water is unsafely fast. A method that goes by tables may have no other word on that."""
    ids = {finding.element for finding in result.findings if finding.code == "locked-too-fast"}
    return {record.run for record in result.schedule.pipes if record.id in ids}


def _in_written_materials(network: Network, written: Mapping[int, WrittenSize]) -> Network:
    """Give each pipe with no material or size of its own the material that its system's labels name most often."""
    counts = Counter(
        (network.pipes[number].system, each.size.material) for number, each in written.items() if each.size.outer_m
    )
    commonest: dict[System, str] = {}
    for (system, material), _ in counts.most_common():
        commonest.setdefault(system, material)
    pipes = list(network.pipes)
    for number, pipe in enumerate(pipes):
        if not pipe.spec.material and not pipe.spec.size:
            pipes[number] = pipe._replace(spec=pipe.spec._replace(material=commonest.get(pipe.system)))
    return replace(network, pipes=pipes)


def _sized(network: Network, sizes: Mapping[int, PipeSize], *, locked: bool) -> Result:
    """Size the network with these pipes in the materials of their `sizes`, and `locked` at those sizes or else free."""
    pipes = list(network.pipes)
    for number, given in sizes.items():
        spec = pipes[number].spec._replace(material=given.material, by_family=False, size=None, bore_m=None)
        if given.outer_m is not None:
            if locked:
                spec = spec._replace(size=given.name)
        # Only its bore is known. It keeps that even when free if its material has no sizes to choose from.
        elif locked or not catalogue_of(network.settings).materials[given.material].sizes:
            spec = spec._replace(bore_m=given.bore_m)
        pipes[number] = pipes[number]._replace(spec=spec)
    with step("sizing"):
        return size_water(replace(network, pipes=pipes), network.settings)


def water_findings(result: Result, judged: Mapping[str, JudgedPipe], has_labels: bool) -> Iterator[Finding]:
    """Give the `verdict_findings` of the water supply."""
    too_fast_runs = _too_fast_runs(result)

    def why(pipe: PipeRecord) -> Message:
        return _why_too_small(pipe, is_too_fast=pipe.run in too_fast_runs)

    return verdict_findings(result.schedule.pipes, judged, why, has_labels)


def verdict_findings(
    pipes: Sequence[_Record], judged: Mapping[str, JudgedPipe], why: Callable[[_Record], Message], has_labels: bool
) -> Iterator[Finding]:
    """Yield a finding for each run whose longest pipe is amiss. Lacking a label is amiss only if others have one."""
    runs = defaultdict(list)
    for record in pipes:
        runs[record.run].append(record)
    for run in runs.values():
        pipe = max(run, key=lambda record: record.length_m)
        verdict = judged[pipe.id].verdict
        needed = judged[pipe.id].needed.label
        at = middle_of(pipe.path)
        if verdict == "undersized":
            yield error("pipe-undersized", at, pipe.id, label=pipe.size.label, needed=needed, why=why(pipe))
        elif verdict == "oversized":
            yield warning("pipe-oversized", at, pipe.id, label=pipe.size.label, needed=needed)
        elif verdict == "unlabelled" and has_labels:
            yield warning("pipe-unlabelled", at, pipe.id, needed=needed)


def _why_too_small(pipe: PipeRecord, *, is_too_fast: bool) -> Message:
    if pipe.size.bore_m + BORE_TOLERANCE_M < pipe.least_bore_m:
        bore_mm = pipe.least_bore_m * MM_PER_M
        return Message("answer.short-bore", bore=bore_mm, row=pipe.table_row or "", velocity=pipe.highest_velocity_m_s)
    if is_too_fast:
        return Message("answer.too-fast", velocity=pipe.highest_velocity_m_s)
    return Message("answer.short-pressure")
