"""What a result writes on its drawing."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from itertools import pairwise

from ...base.geometry import Point, between
from ...base.messages import say
from ...config.label_template import USUAL_TEMPLATE
from ...model.moved_labels import Tie
from ...water.records.elements import PipeRecord
from ...water.result.result import Result
from ...water.result.summary import finding_numbers
from .device_texts import equipment_texts
from .items import FITTING_SIDES, Annotations, Mark
from .notes import add_notes
from .obstacles import Backdrop, box_around, overlap
from .pins import Pins, run_tie
from .placement import LINE_COST, PIPE_COST, SHAPE_COST, TEXT_COST, LabelPlacer, Stretch, seen_length, straightened
from .projection import Projection
from .stacks import Memory, Request, place_requests
from .template import label_of
from .view import View


def annotate(
    result: Result,
    backdrop: Backdrop,
    view: View,
    height_m: float | None = None,
    *,
    pressure_text: Callable[[float], str] | None = None,
    is_sheet: bool = True,
    memory: Memory | None = None,
    sheets: Collection[int] = (0,),
    label_text: Callable[[PipeRecord], str] | None = None,
    pins: Pins | None = None,
) -> Annotations:
    """A sheet also has notes, and marks for its fittings; a 3D model shows those by other means.

    Given the same `memory` again, it leaves in place the texts that an edit has not disturbed.
    """
    lang, schedule = result.lang, result.schedule
    paper = Projection(view, result.network.storeys, sheets)
    runs: dict[object, list[PipeRecord]] = defaultdict(list)
    for pipe in schedule.pipes:
        runs[pipe.run, paper.storey(pipe.path)].append(pipe)
    height = height_m or _text_height(result, list(runs.values()), backdrop)
    notes = Annotations(view, height)

    # Short runs have the fewest good places, so they choose first. A riser seen end on needs a leader anyway.
    template, pins = result.network.presentation.template, pins or Pins()
    shown = [run for run in runs.values() if paper.shows(*run[0].path)]
    texts = (label_text(run[0]) if label_text else label_of(template, run, lang) for run in shown)
    requests = [_label(run, text, paper, pins) for run, text in zip(shown, texts, strict=True) if text]
    if template != USUAL_TEMPLATE and not label_text:
        notes.sizes = {run[0].id: label_of(USUAL_TEMPLATE, run, lang) for run in shown}
    requests.sort(key=lambda request: round(max(map(seen_length, request.stretches)), 6) or math.inf)

    def beside(group: str, tone: str, element: str, text: str, at: Point, clearance_m: float) -> None:
        tie, seen = Tie(group, at), paper.point(at)
        requests.append(
            Request(group, tone, element, text, seen, clearance_m, (), tie, seen, pins.at(tie) if pins else None)
        )

    for element, text, at in (each for each in equipment_texts(result) if paper.shows(each[2])):
        beside("meters", "", element, text, at, height)
    for fixture in (fixture for fixture in schedule.fixtures if paper.shows(fixture.position)):
        pa = fixture.pressure_pa
        pressure = pressure_text(pa) if pressure_text else say("drawing.pressure", lang, kpa=pa / 1000)
        at = next(iter(fixture.connections.values())).position
        beside("pressures", "error" if fixture.is_short else "", fixture.id, f"{fixture.id} {pressure}", at, height / 2)
    for number, finding in zip(finding_numbers(result.findings, lang), result.findings, strict=True):
        if finding.position is not None and paper.shows(finding.position):
            at, radius = (paper.point(finding.position), height * (0.45 if finding.severity == "info" else 1.1))
            notes.marks.append(Mark("findings", finding.severity, finding.code, at, radius))
            if finding.severity != "info":
                beside("findings", finding.severity, finding.code, number, finding.position, radius)
    for fitting in (fitting for fitting in schedule.fittings if is_sheet and paper.shows(fitting.position)):
        at, sides = paper.point(fitting.position), FITTING_SIDES.get(fitting.kind, 0)
        notes.marks.append(Mark("fittings", "", fitting.kind, at, height * (0.3 if sides else 0.18), sides))

    network = result.network
    paths = [paper.path(path) for pipe in network.pipes if paper.shows(*(path := network.path(pipe)))]
    if not paths:
        return notes
    layout = _layout(paths, backdrop, view, height)
    notes.texts += place_requests(requests, layout, lang, {} if memory is None else memory)
    if is_sheet:
        add_notes(notes, result, [point for path in paths for point in path], backdrop, layout.lowest)
    return notes


def _label(run: list[PipeRecord], text: str, paper: Projection, pins: Pins) -> Request:
    first, stretches = run[0], _stretches(run, paper)
    middle = between(*max(stretches, key=seen_length), 0.5)
    pin = pins.on(first.system, [pipe.path for pipe in run]) if pins else None
    tie = pin.tie if pin else run_tie(run)
    return Request(
        "labels", first.system, first.id, text, middle, 0.0, stretches, tie, paper.seen(tie.anchor, first.path), pin
    )


def _text_height(result: Result, runs: list[list[PipeRecord]], backdrop: Backdrop) -> float:
    """That of the drawing's own small text, unless labels that large would swamp the pipes."""
    nodes = result.network.nodes
    extent = max(max(axis) - min(axis) for axis in zip(*nodes, strict=True))
    lengths = sorted(sum(pipe.length_m for pipe in run) for run in runs) or [extent]
    run = lengths[len(lengths) // 4]
    fitting = max(min(extent / 150, run / 12), extent / 1000, 0.04)
    own = sorted(height for height in backdrop.text_heights if fitting / 2 <= height <= fitting * 1.25)
    return own[len(own) // 4] if own else min(fitting, max(0.25, run / 40))


def _layout(paths: list[list[Point]], backdrop: Backdrop, view: View, height: float) -> LabelPlacer:
    left, bottom, right, top = box_around([path[end] for path in paths for end in (0, -1)])
    near = (left - 30 * height, bottom - 30 * height, right + 30 * height, top + 30 * height)
    layout = LabelPlacer(height, max(4 * height, (right - left + top - bottom) / 2000))
    others = ([view.project(point) for point in _coarse(line)] for line in backdrop.lines)
    for cost, lines in ((LINE_COST, others), (PIPE_COST, map(_coarse, paths))):
        seen = set()
        for points in lines:
            for start, end in pairwise(points):
                if (key := (*start[:2], *end[:2])) not in seen:
                    seen.add(key)
                    layout.obstacles.add_line(start, end, cost, near)
    for cost, shapes in ((TEXT_COST, backdrop.texts), (SHAPE_COST, backdrop.shapes)):
        for box in {box_around([view.project(point) for point in corners]) for corners in shapes}:
            # Only a block of a whole room or plan is that large, and it is mostly empty.
            if overlap(box, near) and (cost == TEXT_COST or max(box[2] - box[0], box[3] - box[1]) < 3):
                layout.obstacles.add_box(box, cost, near)
    return layout


def _coarse(line: Sequence[Point]) -> Sequence[Point]:
    """A curve is far finer than a label needs."""
    return line if len(line) < 10 else (*line[: -1 : len(line) // 10 + 1], *line[-1:])


def _stretches(run: Sequence[PipeRecord], paper: Projection) -> list[Stretch]:
    """A run's straight stretches; a curve gives the chord at its middle."""
    chords = (paper.path(pipe.path[(middle := (len(pipe.path) - 2) // 2) : middle + 2]) for pipe in run)
    return straightened((start, end) for start, end in chords)
