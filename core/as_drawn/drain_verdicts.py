"""Size the drains at the sizes and slopes that are written on them, and judge each against what the method asks."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from ..base.findings import Finding
from ..base.messages import Message
from ..base.union_find import UnionFind
from ..base.units import MM_PER_M
from ..catalogue.drain_materials import SAME_NOMINAL_SHARE, drain_materials
from ..catalogue.materials import PipeSize
from ..drainage.methods.european import EuropeanMethod
from ..drainage.result.records import DrainRecord
from ..drainage.result.schedule import DrainSchedule
from ..drainage.solving.stock import BORE_TOLERANCE_M
from ..model.network import Network
from ..sizing.result import Result
from ..sizing.size import with_drains
from .verdicts import JudgedPipe, SizeVerdict, verdict_findings
from .written_sizes import WrittenSize

_SAME_SLOPE = 0.05  # a label rounds its slope
_WIDEST_DN_100_M = 0.11  # every bore of DN 100 is under this, and every one of DN 125 is over it
_TOLD_BY_VERDICTS = ("drain-too-small", "drain-narrows")
_WORDED_FOR_DRAINS = ("no-labels", "label-not-a-size", "dn-assumed", "diameter-unknown", "diameter-as-dn")


def in_stretches(free: DrainSchedule) -> list[DrainRecord]:
    """Return the drains with a `run` that a label holds along, and that is negative so as to be no water pipe's.

    A draughtsman labels a branch once, whatever its drops and bends. A stack has one label for itself and its vent.
    """
    joined = UnionFind()
    leaving = {pipe.start_node: pipe for pipe in free.pipes if pipe.fixture_count}
    for pipe in free.pipes:
        onward = leaving.get(pipe.end_node)
        if onward is None or onward.size != pipe.size:
            continue
        is_one_stack = onward.role == "stack" and pipe.role in ("stack", "vent")
        if is_one_stack or (onward.role, onward.fixture_count) == (pipe.role, pipe.fixture_count):
            joined.join(pipe.run, onward.run)
    # A label holds from where it stands on down, so the vents come before the stacks that they stand on.
    from_upstream = sorted(free.pipes, key=lambda pipe: pipe.role != "vent")
    return [pipe._replace(run=-1 - joined.find(pipe.run)) for pipe in from_upstream]


def stacks_under_assumed_vents(free: DrainSchedule) -> dict[int, int]:
    """On flat storeys, give by the number of each vent that is only assumed that of the stack's pipe under it."""
    if not free.network.storeys:
        return {}
    stack_from = {pipe.start_node: pipe.number for pipe in free.pipes if pipe.role == "stack"}
    assumed = (pipe for pipe in free.pipes if pipe.role == "vent" and not pipe.source)
    return {vent.number: stack_from[vent.end_node] for vent in assumed if vent.end_node in stack_from}


def judge_drains(
    water: Result, free: DrainSchedule, written: Mapping[int, WrittenSize]
) -> tuple[dict[str, JudgedPipe], DrainSchedule]:
    """Return the verdict on each drain by its id, and the drains as they are drawn, with those verdicts as findings.

    `water` is the result of the water supply alone, and `free` has the drains as the method would size them.
    `written` goes by each drain's number in its network.
    """
    drains = _in_written_materials(_at_written_slopes(free, written), written)
    as_drawn = _sized(water, drains, written, locked=True)
    needed = {pipe.number: pipe.size for pipe in _sized(water, drains, written, locked=False).pipes}
    judged = {}
    for pipe in as_drawn.pipes:
        label, least_m = written.get(pipe.number), max(pipe.least_bore_m, _least_after_wider_m(as_drawn, pipe))
        size = needed[pipe.number]
        if pipe.role == "vent" and math.isfinite(least_m):  # it goes by the drain that it stands on, as that is drawn
            size = max(size, _wide_enough(size, least_m, as_drawn.method.market), key=lambda each: each.bore_m)
        verdict: SizeVerdict
        if label is None and pipe.rule != "locked":
            verdict, size = "unlabelled", pipe.size
        elif not pipe.fixture_count and pipe.role != "vent":
            verdict = "no-flow"
        elif pipe.size.bore_m + BORE_TOLERANCE_M < least_m:
            verdict, size = "undersized", _wide_enough(size, least_m, as_drawn.method.market)
        elif pipe.size.bore_m * SAME_NOMINAL_SHARE > size.bore_m and not _is_usual_for_wc(as_drawn, pipe):
            verdict = "oversized"
        else:
            verdict = "right"
        judged[pipe.id] = JudgedPipe(verdict, label.text if label else None, size)

    def is_told_by_verdict(finding: Finding) -> bool:
        return finding.code in _TOLD_BY_VERDICTS and judged[str(finding.element)].verdict == "undersized"

    as_drawn.findings = [
        *verdict_findings(as_drawn.pipes, judged, partial(_why_too_small, as_drawn, judged), has_labels=bool(written)),
        *(finding for finding in as_drawn.findings if not is_told_by_verdict(finding)),
    ]
    return judged, as_drawn


def worded_for_drains(finding: Finding) -> Finding:
    """Return a finding of the check with the examples and the options that suit a drain."""
    if finding.code not in _WORDED_FOR_DRAINS:
        return finding
    return finding._replace(message=Message(f"drain-check.{finding.code}", **finding.message.values))


def _at_written_slopes(free: DrainSchedule, written: Mapping[int, WrittenSize]) -> Network:
    """A label's slope counts for a drain that is drawn flat. Heights that are drawn are believed before it."""
    slopes = dict(free.network.stated_slopes)
    for pipe in free.pipes:
        slope = written[pipe.number].slope if pipe.number in written else None
        if (
            pipe.is_slope_assigned
            and slope is not None
            and not math.isclose(slope, pipe.slope or 0, rel_tol=_SAME_SLOPE)
        ):
            slopes[pipe.number] = slope
    return replace(free.network, stated_slopes=slopes)


def _in_written_materials(drains: Network, written: Mapping[int, WrittenSize]) -> Network:
    """Give each drain with no material or size of its own the material that the labels name most often."""
    if not written:
        return drains
    ((commonest, _),) = Counter(each.size.material for each in written.values()).most_common(1)
    pipes = list(drains.pipes)
    for number, pipe in enumerate(pipes):
        if not pipe.spec.material and not pipe.spec.size:
            pipes[number] = pipe._replace(spec=pipe.spec._replace(material=commonest))
    return replace(drains, pipes=pipes)


def _sized(water: Result, drains: Network, written: Mapping[int, WrittenSize], *, locked: bool) -> DrainSchedule:
    """Size the drains in their written materials, and `locked` at their written sizes or else free."""
    pipes = list(drains.pipes)
    for number, (given, _, _) in written.items():
        spec = pipes[number].spec._replace(material=given.material, by_family=False, size=None, bore_m=None)
        if locked:
            spec = spec._replace(bore_m=given.bore_m) if given.outer_m is None else spec._replace(size=given.name)
        pipes[number] = pipes[number]._replace(spec=spec)
    network = replace(water.network, drains=replace(drains, pipes=pipes))
    drainage = with_drains(Result(network, water.settings, water.schedule, [])).drainage
    assert drainage is not None
    return drainage


def _least_after_wider_m(as_drawn: DrainSchedule, pipe: DrainRecord) -> float:
    """The least bore at which a drain does not narrow along its flow."""
    if not pipe.fixture_count:
        return 0.0
    solution = as_drawn.solution
    slot = solution.layout.drains.slot_of[pipe.start_node]
    return float(solution.widest_upstream_m[slot]) * SAME_NOMINAL_SHARE


def _wide_enough(size: PipeSize, least_m: float, market: str) -> PipeSize:
    """A drain after one that is drawn too large needs more than the method would give it."""
    stocked = drain_materials()[size.material].stocked(market)
    wanted_m = max(size.bore_m, least_m) - BORE_TOLERANCE_M
    return next((each for each in stocked if each.bore_m >= wanted_m), stocked[-1])


def _is_usual_for_wc(as_drawn: DrainSchedule, pipe: DrainRecord) -> bool:
    """Whether it takes a WC and is no wider than DN 100, which is usual in Europe even where less is allowed."""
    if not isinstance(as_drawn.method, EuropeanMethod) or not pipe.fixture_count:
        return False
    layout = as_drawn.solution.layout
    slot = layout.drains.slot_of[pipe.start_node]
    if layout.is_stack[slot]:  # it has one size, from its foot up
        slot = layout.stack_feet[layout.stack[slot]]
    return bool(layout.inlets.wcs[slot] > 0) and pipe.size.bore_m <= _WIDEST_DN_100_M


def _why_too_small(as_drawn: DrainSchedule, judged: Mapping[str, JudgedPipe], pipe: DrainRecord) -> Message:
    """The reason for the size that it needs, which may be more than its own load asks."""
    if math.isinf(pipe.least_bore_m):
        return Message("drain-check.beyond-tables")
    needed = judged[pipe.id].needed
    own = _wide_enough(pipe.size, pipe.least_bore_m, as_drawn.method.market)
    is_short = pipe.size.bore_m + BORE_TOLERANCE_M < pipe.least_bore_m
    bore_mm, row = pipe.least_bore_m * MM_PER_M, pipe.table_row or ""
    if is_short and (own.bore_m >= needed.bore_m or not pipe.fixture_count):
        return Message("drain-check.short-bore", bore=bore_mm, row=row)
    after_wider = _wide_enough(own, _least_after_wider_m(as_drawn, pipe), as_drawn.method.market)
    if after_wider.bore_m < needed.bore_m:
        why = Message("drain-check.as-others-need")
    else:
        why = _after_widest(as_drawn, judged, pipe)
    return Message("drain-check.also-short", why=why, own=own.label, bore=bore_mm, row=row) if is_short else why


def _after_widest(as_drawn: DrainSchedule, judged: Mapping[str, JudgedPipe], pipe: DrainRecord) -> Message:
    """Name the widest pipe that drains through this one. If that is oversized, the cure may lie there."""
    solution = as_drawn.solution
    drains = solution.layout.drains
    slot = drains.slot_of.item(pipe.start_node)
    upstream_m = solution.bore_m[slot : solution.layout.tree.stop[slot]]
    widest = slot + len(upstream_m) - 1 - int(upstream_m[::-1].argmax())  # the one at which that width starts
    other = str(drains.drawn_pipe_id(drains.pipe.item(widest)))
    key = "narrows-after-oversized" if judged[other].verdict == "oversized" else "narrows"
    return Message(f"drain-check.{key}", other=other, label=solution.stock.sizes[solution.size[widest]].label)
