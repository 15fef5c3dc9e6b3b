"""The steps of `check`: read the sizes that are written on a plan, size its network at them, and judge each run."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, get_args

from ..base.findings import error
from ..base.geometry import Point, middle_of
from ..base.messages import say
from ..config.settings import catalogue_of
from ..model.drawn_geometry import DrawnText
from ..model.network import Network, in_units
from ..model.plan_texts import PlanTexts
from ..water.records.elements import PipeRecord
from ..water.result.result import Result
from ..water.sizing import size
from .attach import AttachedLabel
from .verdicts import JudgedPipe, SizeVerdict, judge, records_by_number, verdict_findings, with_numbered_pipes
from .written_sizes import find_labels, quoted, written_sizes

_TOLD_BY_VERDICTS = ("locked-too-small", "return-too-small")  # the codes of the sizing's findings that are left out


class FoundLabel(NamedTuple):
    """A text of the plan that gives a size."""

    text: str
    position: Point  # of its middle on the paper, in metres
    pipes: list[str]  # the ids of those that it was found to speak of


@dataclass
class Verification:
    """What the check of a plan's written sizes found."""

    result: Result  # as drawn; an unlabelled pipe has the size that we give it
    pipes: dict[str, JudgedPipe]  # by id
    labels: list[FoundLabel]
    labels_are_ours: bool  # they were left by an earlier sizing

    def tally(self) -> Counter[str]:
        """Count the runs that have each verdict."""
        by_run = {pipe.run: self.pipes[pipe.id].verdict for pipe in self.result.schedule.pipes}
        return Counter(by_run.values())

    def summary(self) -> str:
        """Return one sentence, in the result's language, that counts the labels and the verdicts."""
        tally = self.tally()
        counts = {verdict.replace("-", "_"): tally[verdict] for verdict in get_args(SizeVerdict)}
        attached = sum(1 for label in self.labels if label.pipes)
        return say("summary.checked", self.result.lang, labels=len(self.labels), attached=attached, **counts)

    def to_dict(self) -> dict[str, Any]:
        """Return the result's JSON, with a `check` added to each pipe and a list of the `labels`."""
        data = self.result.to_dict()
        for pipe in data["pipes"]:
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


def verify(network: Network, plan: PlanTexts) -> Verification:
    """Check the sizes that are written on a plan against those that its network needs. The network is not changed."""
    # A verdict must not hang on a price list.
    settings = replace(network.settings, optimise=None, objective=None)
    network = with_numbered_pipes(replace(network, settings=settings))

    # A free sizing comes first: it tells the runs, along which a label holds, and each pipe's usual material.
    free = size(network)
    records = records_by_number(free)
    catalogue = catalogue_of(free.settings)
    labels, labels_are_ours = find_labels(network, plan, records, catalogue)
    written, label_findings = written_sizes(labels, plan, records, catalogue)
    judged, as_drawn = judge(network, written)

    findings = [*verdict_findings(as_drawn, judged, has_labels=bool(written)), *label_findings]
    if not written:
        findings.append(error("no-labels"))
    findings += [finding for finding in as_drawn.findings if finding.code not in _TOLD_BY_VERDICTS]
    result = Result(network, as_drawn.settings, as_drawn.schedule, findings)
    return Verification(result, judged, _found_labels(labels, records), labels_are_ours)


def _found_labels(labels: Sequence[AttachedLabel], records: Mapping[int, PipeRecord]) -> list[FoundLabel]:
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
