"""The steps of `check`: read the sizes that are written on a plan, size its network at them, and judge each run."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple, get_args

from ..base.findings import Finding, error, warning
from ..base.geometry import Point, middle_of
from ..base.messages import Message, say
from ..catalogue.materials import PipeSize
from ..catalogue.systems import DRAIN_SYSTEMS, System
from ..config.settings import catalogue_of
from ..model.drawn_geometry import DrawnText
from ..model.network import Network, in_units
from ..model.plan_texts import ModelledSize, PlanTexts
from ..sized.elements import SizedPipe
from ..sizing.result import Result
from ..sizing.size import size, without_water
from .attach import AttachedLabel
from .drain_sizes import drain_meaning, drain_reading
from .modelled_sizes import read_diameters, sizes_as_modelled
from .plan_labels import Discipline, discipline_of, find_labels
from .size_labels import SizeLabel
from .verdicts import JudgedPipe, SizeVerdict, judge, records_by_number, water_findings, with_numbered_pipes
from .written_sizes import WrittenSize, quoted, water_meaning, written_sizes

# The codes of the sizing's findings that are left out.
_TOLD_BY_VERDICTS = ("locked-too-small", "locked-too-fast", "return-too-small")


class FoundLabel(NamedTuple):
    """A text of the plan that gives a size."""

    text: str
    position: Point  # of its middle on the paper, in metres
    pipes: list[str]  # the ids of those that it was found to speak of


@dataclass
class Verification:
    """What the check of a plan's written sizes found."""

    result: Result  # as drawn; an unlabelled pipe has the size that we give it
    pipes: dict[str, JudgedPipe]  # by id, for the water pipes and the drains
    labels: list[FoundLabel]
    labelled_by_us: frozenset[Discipline] = frozenset()  # the labels of these were left by an earlier sizing
    is_of_model: bool = False  # the sizes are modelled, and there are no labels

    def has_our_label(self, pipe: SizedPipe) -> bool:
        """Tell whether a pipe's size was read from a label that an earlier sizing left."""
        return discipline_of(pipe.system) in self.labelled_by_us and self.pipes[pipe.id].label is not None

    def tally(self) -> Counter[str]:
        """Count the runs that have each verdict, of the water supply and of the drains together."""
        drainage = self.result.drainage
        return self._tally_of(self.result.schedule.pipes) + self._tally_of(drainage.pipes if drainage else [])

    def _tally_of(self, pipes: Sequence[SizedPipe]) -> Counter[str]:
        return Counter({pipe.run: self.pipes[pipe.id].verdict for pipe in pipes}.values())

    def _counts(self, pipes: Sequence[SizedPipe]) -> dict[str, int]:
        tally = self._tally_of(pipes)
        return {verdict.replace("-", "_"): tally[verdict] for verdict in get_args(SizeVerdict)}

    def summary(self) -> str:
        """Return one line, in the result's language, that counts the labels and the verdicts."""
        result = self.result
        group = "summary" if result.has_water else "drain-check"
        first = f"{group}.model-checked" if self.is_of_model else f"{group}.checked"
        attached = sum(1 for label in self.labels if label.pipes)
        line = say(
            first, result.lang, labels=len(self.labels), attached=attached, **self._counts(result.schedule.pipes)
        )
        if result.drainage is None:
            return line
        return f"{line} {say('drain-check.runs', result.lang, **self._counts(result.drainage.pipes))}"

    def to_dict(self) -> dict[str, Any]:
        """Return the result's JSON, with a `check` added to each pipe and a list of the `labels`."""
        data = self.result.to_dict()
        for pipe in (*data["pipes"], *data.get("drainage", {}).get("pipes", ())):
            judged = self.pipes[pipe["id"]]
            pipe["check"] = {
                "verdict": judged.verdict,
                "label": judged.label,
                "needed_size": judged.needed.name,
                "needed_label": judged.needed.label,
            }
        data["labels"] = []
        for label in self.labels:
            x, y, _ = in_units(label.position, self.result.network.units)
            data["labels"].append({"text": label.text, "position": [x, y, 0.0], "pipes": label.pipes})
        return data


class _SizesRead(NamedTuple):
    """The sizes of one discipline's pipes, by their numbers in its network, and the doubts in reading them."""

    written: Mapping[int, WrittenSize]
    doubts: Sequence[Finding]


def verify(network: Network, plan: PlanTexts) -> Verification:
    """Check the sizes that are written on a plan against those that its network needs. The network is not changed."""
    free = _sized_freely(network)
    catalogue, drainage = catalogue_of(free.settings), free.drainage
    networks = [free.network]
    records: dict[int, SizedPipe] = dict(records_by_number(free))
    first_drain = len(network.pipes)
    stack_under: dict[int, int] = {}
    if drainage is not None:
        from .drain_verdicts import in_stretches, stacks_under_assumed_vents  # most drawings have no drains

        networks.append(drainage.network)
        records |= {first_drain + pipe.number: pipe for pipe in in_stretches(drainage)}
        under_vents = stacks_under_assumed_vents(drainage).items()
        stack_under = {first_drain + vent: first_drain + stack for vent, stack in under_vents}

    def meaning(label: SizeLabel, pipe: SizedPipe, text: str) -> tuple[PipeSize | None, list[Finding]]:
        if drainage is not None and pipe.system in DRAIN_SYSTEMS:
            return drain_meaning(drainage.method.market, label, pipe, text)
        return water_meaning(catalogue, label, pipe, text)

    def is_of_drains(each: AttachedLabel) -> bool:
        return each.label.is_of_drain if each.pipe is None else each.pipe >= first_drain

    labels, labelled_by_us = find_labels(networks, plan, records, catalogue.materials, stack_under)
    of_water = written_sizes([each for each in labels if not is_of_drains(each)], plan, records, meaning)
    written, doubts = written_sizes(list(filter(is_of_drains, labels)), plan, records, meaning)
    of_drains = _SizesRead({number - first_drain: each for number, each in written.items()}, doubts)
    result, judged = _judged(free, _SizesRead(*of_water), of_drains, is_of_model=False)
    return Verification(result, judged, _found_labels(labels, records), labelled_by_us)


def verify_model(network: Network, modelled: Mapping[str, ModelledSize]) -> Verification:
    """Check the diameters of a 3D model, which are given by each pipe's `source`. The network is not changed."""
    free = _sized_freely(network)
    of_water = sizes_as_modelled(_by_number(network, modelled), records_by_number(free), catalogue_of(free.settings))
    of_drains = _SizesRead({}, [])
    if drainage := free.drainage:
        records = {pipe.number: pipe for pipe in drainage.pipes}
        read = partial(drain_reading, drainage.method.market)
        of_drains = _SizesRead(*read_diameters(_by_number(drainage.network, modelled), records, read, {}))
    result, judged = _judged(free, _SizesRead(*of_water), of_drains, is_of_model=True)
    # The verdicts go back onto the model's own elements.
    pipes = result.schedule.pipes
    pipes[:] = [record._replace(source=network.pipes[int(record.source)].source) for record in pipes]
    return Verification(result, judged, [], is_of_model=True)


def _by_number(network: Network, modelled: Mapping[str, ModelledSize]) -> dict[int, ModelledSize]:
    """Give the diameters of each pipe by its number. Its material is known too if the project names one."""
    settings, found = network.settings, {}
    for number, pipe in enumerate(network.pipes):
        if pipe.source not in modelled:
            continue
        if pipe.system in DRAIN_SYSTEMS:
            named = settings.drain_material
        else:
            named = settings.material or (settings.hot_material if pipe.system != System.COLD else None)
        given = modelled[pipe.source]
        found[number] = given._replace(has_material=True) if pipe.spec.material or named else given
    return found


def _worded_for_a_model(finding: Finding) -> Finding:
    if finding.code not in ("pipe-unlabelled", "no-labels"):
        return finding
    return finding._replace(message=Message(f"model.{finding.code}", **finding.message.values))


def _sized_freely(network: Network) -> Result:
    """Number the pipes, and size them. That tells the runs, along which a label holds, and each usual material."""
    # A verdict must not hang on a price list.
    settings = replace(network.settings, optimise=None, objective=None)
    return size(with_numbered_pipes(replace(network, settings=settings)))


def _judged(
    free: Result, of_water: _SizesRead, of_drains: _SizesRead, *, is_of_model: bool
) -> tuple[Result, dict[str, JudgedPipe]]:
    """Size each discipline as it is drawn. Among the findings, the verdicts come before those of that sizing."""
    network = free.network
    judged: dict[str, JudgedPipe] = {}
    if free.has_water:
        judged, water = judge(network, of_water.written)
    else:
        water = without_water(network, network.settings)
    verdicts = list(water_findings(water, judged, has_labels=bool(of_water.written)))
    doubts = list(of_water.doubts)
    others = _unchecked(free, of_water, of_drains)
    others += [finding for finding in water.findings if finding.code not in _TOLD_BY_VERDICTS]
    if is_of_model:
        verdicts, others = list(map(_worded_for_a_model, verdicts)), list(map(_worded_for_a_model, others))
    drainage = None
    if free.drainage is not None:
        from .drain_verdicts import judge_drains, worded_for_drains

        judged_drains, drainage = judge_drains(water, free.drainage, of_drains.written)
        judged |= judged_drains
        if is_of_model:
            drainage.findings = list(map(_worded_for_a_model, drainage.findings))
        elif not free.has_water:
            others = list(map(worded_for_drains, others))
        others += drainage.findings
        doubts_of_drains = list(map(worded_for_drains, of_drains.doubts))
        doubts += doubts_of_drains
        drainage.findings = [*doubts_of_drains, *drainage.findings]
    # A model's verdicts rest on how its diameters were read, so any doubt of that is told before them.
    findings = [*doubts, *verdicts, *others] if is_of_model else [*verdicts, *doubts, *others]
    return Result(network, water.settings, water.schedule, findings, drainage), judged


def _unchecked(free: Result, of_water: _SizesRead, of_drains: _SizesRead) -> list[Finding]:
    """Tell of a discipline in which no size was found at all."""
    if not of_water.written and not of_drains.written:
        return [error("no-labels")]
    if free.has_water and not of_water.written:
        return [warning("discipline-unchecked", pipes=Message("drain-check.water-pipes"))]
    if free.drainage is not None and not of_drains.written:
        return [warning("discipline-unchecked", pipes=Message("drain-check.drains"))]
    return []


def _found_labels(labels: Sequence[AttachedLabel], records: Mapping[int, SizedPipe]) -> list[FoundLabel]:
    """List each text that is surely a label once, with all its pipes."""
    pipes_of: dict[DrawnText, list[str]] = {}
    for attached in labels:
        if attached.is_surely_a_label:
            ids = pipes_of.setdefault(attached.text, [])
            if attached.pipe is not None and attached.pipe in records:
                ids.append(records[attached.pipe].id)
    found = []
    for text, ids in pipes_of.items():
        diagonal = (text.corners[0], text.corners[2])
        found.append(FoundLabel(quoted(text), middle_of(diagonal), ids))
    return found
