"""Size a network at the sizes that its drawing gives, and judge each run against what the method asks."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ..base.findings import Finding, error, warning
from ..base.geometry import Point, middle_of
from ..base.messages import Message, say
from ..catalogue.materials import Material, PipeSize
from ..catalogue.usual_names import usual_systems, usual_words
from ..config.settings import catalogue_of
from ..model.drawn_geometry import DrawnText
from ..model.network import Network, PipeSpec, in_units
from ..model.plan_texts import PlanTexts
from ..water.ordered.stock import BORE_TOLERANCE_M
from ..water.records.elements import PipeRecord
from ..water.result.result import Result
from ..water.sizing import size
from .attach import Attached, DrawnPipe, attach_labels
from .size_labels import SizeLabel, pipe_size, size_labels

VERDICTS = ("right", "undersized", "oversized", "unlabelled", "no-flow")


class Judged(NamedTuple):
    verdict: str
    label: str | None  # as written
    needed: PipeSize


@dataclass
class Verification:
    result: Result  # as drawn; an unlabelled pipe has the size that we give it
    pipes: dict[str, Judged]  # by id
    labels: list[tuple[str, Point, list[str]]]  # each with its place on the paper, in metres, and its pipes
    labels_are_ours: bool

    def tally(self) -> Counter[str]:
        """Of runs."""
        return Counter({pipe.run: self.pipes[pipe.id].verdict for pipe in self.result.schedule.pipes}.values())

    def summary(self) -> str:
        counts = {verdict.replace("-", "_"): self.tally()[verdict] for verdict in VERDICTS}
        attached = sum(bool(pipes) for _, _, pipes in self.labels)
        return say("summary.checked", self.result.lang, labels=len(self.labels), attached=attached, **counts)

    def to_dict(self) -> dict[str, Any]:
        found, units = self.result.to_dict(), self.result.network.units
        for pipe in found["pipes"]:
            verdict, label, needed = self.pipes[pipe["id"]]
            pipe["check"] = {
                "verdict": verdict,
                "label": label,
                "needed_size": needed.name,
                "needed_label": needed.label,
            }
        found["labels"] = [
            {"text": text, "position": [*in_units(at, units)[:2], 0.0], "pipes": pipes}
            for text, at, pipes in self.labels
        ]
        return found


def verify(network: Network, lettering: PlanTexts) -> Verification:
    pipes = [pipe._replace(source=str(index)) for index, pipe in enumerate(network.pipes)]
    # A verdict must not hang on a price list.
    network = replace(network, pipes=pipes, settings=replace(network.settings, optimise=None, objective=None))
    free = size(network)
    records, known = _by_pipe(free), catalogue_of(free.settings)
    paper = [
        DrawnPipe(
            lettering.seen(network.path(pipe)),
            pipe.system,
            records[n].run if n in records else f"idle {n}",
            records[n].id if n in records else "",
        )
        for n, pipe in enumerate(network.pipes)
    ]
    attached, are_ours = list[Attached](), False
    # The designer's own labels speak before any that an earlier sizing left.
    for notes, pointers in ((lettering.texts, lettering.leaders), (lettering.own_texts, lettering.own_leaders)):
        if all(each.pipe is None for each in attached):
            labelled = {note: labels for note in notes if (labels := _labels(note, known.materials))}
            found = attach_labels(labelled, notes, pointers, lettering.lines, paper)
            are_ours = notes is lettering.own_texts and bool(found)
            attached = found or attached

    findings, written = [], defaultdict(list)
    for each in attached:
        text, at = _first_line(each.note), lettering.in_network(each.note.corners[0])
        if each.pipe is None:
            findings += [warning("label-unattached", at, text=text)] * bool(each.label.systems or each.label.material)
        elif record := records.get(each.pipe):
            if (read := pipe_size(each.label, record.size.material, known)) is None:
                findings.append(
                    warning(
                        "label-not-a-size",
                        at,
                        record.id,
                        text=text,
                        material=each.label.material or record.size.material,
                    )
                )
                continue
            written[each.pipe].append((read, text))
            if each.rival in records:
                findings.append(warning("label-ambiguous", at, record.id, text=text, other=records[each.rival].id))
            if each.label.form == "dn" and not read.name.startswith("DN"):
                findings.append(warning("dn-assumed", dn=each.label.figure, label=read.label))
            family = known.materials[read.material].family
            if each.label.unread or not (each.label.material or family == known.materials[record.size.material].family):
                findings.append(warning("material-assumed", text=text, material=read.material))
    drawn = dict(_along_runs(records, written, findings))
    judged, result = _judge(_in_drawn_materials(network, drawn), drawn)
    findings = list({(f.code, f.position, f.message.text()): f for f in findings}.values())
    findings += [] if written else [error("no-labels")]
    findings = [
        *_verdicts(result, judged, bool(written)),
        *findings,
        *(f for f in result.findings if f.code not in ("locked-too-small", "return-too-small")),
    ]
    return Verification(
        Result(network, result.settings, result.schedule, findings), judged, _listed(attached, records), are_ours
    )


def _labels(note: DrawnText, materials: Mapping[str, Material]) -> list[SizeLabel]:
    """On another trade's layer, only a label that names one of our systems is ours."""
    labels = [] if note.is_hidden else size_labels(note.text, materials)
    is_foreign = labels and usual_words("other_trades", note.layer) and not usual_systems(note.layer)
    return [label for label in labels if label.systems or not is_foreign]


def _by_pipe(result: Result) -> dict[int, PipeRecord]:
    return {int(record.source): record for record in result.schedule.pipes}


def _first_line(note: DrawnText) -> str:
    return " ".join(note.text.split())[:60]


def _listed(attached: Sequence[Attached], records: Mapping[int, PipeRecord]) -> list[tuple[str, Point, list[str]]]:
    """A text with no system that lies by no pipe may well be no label."""
    pipes: dict[DrawnText, list[str]] = {}
    for each in attached:
        if each.pipe is not None or each.label.systems or each.label.material:
            pipes.setdefault(each.note, []).extend(
                [records[each.pipe].id] if each.pipe is not None and each.pipe in records else []
            )
    return [(_first_line(note), middle_of(note.corners[::2]), ids) for note, ids in pipes.items()]


def _along_runs(
    records: Mapping[int, PipeRecord], written: Mapping[int, list[tuple[PipeSize, str]]], findings: list[Finding]
) -> Iterator[tuple[int, tuple[PipeSize, str]]]:
    """A label holds along its run, up to the next label. Of two on one pipe, the smaller is taken."""
    runs = defaultdict(list)
    for index, record in records.items():
        runs[record.run].append(index)
    for run in runs.values():
        labelled = [index for index in run if index in written]
        for index in run if labelled else ():
            if index in written or index == run[0]:
                nearest = index if index in written else labelled[0]
                current = min(written[nearest], key=lambda entry: entry[0].bore_m)
            if len({read.label for read, _ in written.get(index, ())}) > 1:
                texts = [text for _, text in written[index]]
                findings.append(
                    warning("labels-disagree", middle_of(records[index].path), records[index].id, texts=texts)
                )
            yield index, current


def _in_drawn_materials(network: Network, drawn: Mapping[int, tuple[PipeSize, str]]) -> Network:
    """A pipe with no label and no material of its own is of its system's commonest."""
    counts = Counter((network.pipes[index].system, read.material) for index, (read, _) in drawn.items() if read.outer_m)
    usual = dict(key for key, _ in reversed(counts.most_common()))
    specs = (
        p.spec if p.spec.material or p.spec.size else p.spec._replace(material=usual.get(p.system))
        for p in network.pipes
    )
    return replace(network, pipes=[pipe._replace(spec=spec) for pipe, spec in zip(network.pipes, specs, strict=True)])


def _sized(network: Network, sizes: Mapping[int, PipeSize], unlocked: bool = False) -> Result:
    def spec(own: PipeSpec, given: PipeSize) -> PipeSpec:
        own = own._replace(material=given.material, by_family=False)
        if given.outer_m is None:  # only its bore is known
            is_surveyed = not catalogue_of(network.settings).materials[given.material].sizes
            return own._replace(size=None, bore_m=None if unlocked and not is_surveyed else given.bore_m)
        return own._replace(size=None if unlocked else given.name, bore_m=None)

    pipes = [
        pipe._replace(spec=spec(pipe.spec, sizes[n])) if n in sizes else pipe for n, pipe in enumerate(network.pipes)
    ]
    return size(replace(network, pipes=pipes))


def _judge(network: Network, drawn: Mapping[int, tuple[PipeSize, str]]) -> tuple[dict[str, Judged], Result]:
    sizes = {index: read for index, (read, _) in drawn.items()}
    result = _sized(network, sizes)
    records, needed = _by_pipe(result), {n: r.size for n, r in _by_pipe(_sized(network, sizes, unlocked=True)).items()}
    starving = result.schedule.feeding_short_taps() if result.profile.pressure_decides else set()
    # A pipe may be large to make up for a small one, so it is oversized only if the taps can spare the difference.
    larger = {
        n: needed[n] for n in sizes if records[n].flow_m3_s and sizes[n].bore_m > needed[n].bore_m + BORE_TOLERANCE_M
    }
    in_use = (
        _sized(network, sizes | larger).schedule.feeding_short_taps()
        if larger and result.profile.pressure_decides
        else set()
    )
    judged = {}
    for n, record in records.items():
        bore_m = record.size.bore_m + BORE_TOLERANCE_M
        if n not in sizes and record.rule != "locked":
            verdict = "unlabelled"
        elif not record.flow_m3_s:
            verdict = "no-flow"
        elif bore_m < record.least_bore_m or (record.id in starving and bore_m < needed[n].bore_m):
            verdict = "undersized"
        else:
            verdict = "oversized" if n in larger and record.id not in in_use else "right"
        judged[record.id] = Judged(
            verdict, drawn[n][1] if n in drawn else None, needed[n] if n in sizes else record.size
        )
    return judged, result


def _verdicts(result: Result, judged: Mapping[str, Judged], has_labels: bool) -> Iterator[Finding]:
    runs = defaultdict(list)
    for record in result.schedule.pipes:
        runs[record.run].append(record)
    for run in runs.values():
        pipe = max(run, key=lambda record: record.length_m)
        verdict, _, needed = judged[pipe.id]
        where, values = (middle_of(pipe.path), pipe.id), {"label": pipe.size.label, "needed": needed.label}
        if verdict == "undersized" and pipe.size.bore_m + BORE_TOLERANCE_M < pipe.least_bore_m:
            why = Message(
                "answer.short-bore", bore=pipe.least_bore_m * 1000, row=pipe.table_row or "", velocity=pipe.velocity_m_s
            )
            yield error("pipe-undersized", *where, **values, why=why)
        elif verdict == "undersized":
            yield error("pipe-undersized", *where, **values, why=Message("answer.short-pressure"))
        elif verdict == "oversized":
            yield warning("pipe-oversized", *where, **values)
        elif verdict == "unlabelled" and has_labels:
            yield warning("pipe-unlabelled", *where, needed=needed.label)
