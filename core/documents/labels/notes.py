"""The notes under a drawing."""

import math
import textwrap

from ...base.geometry import Point
from ...base.messages import say
from ...water.result.result import Result
from ...water.result.summary import finding_numbers, headline
from .items import FITTING_SIDES, Annotations, Mark, Text
from .obstacles import Backdrop, box_around, overlap
from .placement import text_width

_MOST_NOTES = 15
_NOTE_COLUMNS = 120


def add_notes(notes: Annotations, result: Result, nodes: list[Point], backdrop: Backdrop, lowest_label: float) -> None:
    """The verdict, a key to the marks, and each error and warning by its number."""
    view, height, lang = notes.view, notes.height_m, result.lang
    left, bottom, _, _ = box_around(nodes)
    depth, width = min(node[2] for node in nodes), height * _NOTE_COLUMNS
    above = (left, -math.inf, left + width, math.inf)
    for shape in filter(None, (*backdrop.lines, *backdrop.texts, *backdrop.shapes)):
        box = box_around([view.project(point) for point in shape])
        bottom = min(bottom, box[1]) if overlap(box, above) else bottom
    y = min(bottom, lowest_label) - 3 * height

    def line(text: str, tone: str = "", x: float = left) -> None:
        notes.texts.append(Text("notes", tone, "", text, (x, y, depth), from_left=True))

    for text in headline(result):
        line(text)
        y -= 1.8 * height
    x = left
    for kind in ("elbow", *FITTING_SIDES):
        sides = FITTING_SIDES.get(kind, 0)
        if any(FITTING_SIDES.get(fitting.kind, 0) == sides for fitting in result.schedule.fittings):
            notes.marks.append(Mark("notes", "fitting", "", (x + height / 2, y, depth), height * 0.3, sides))
            line(name := say(f"fitting.{kind}", lang), x=x + 1.3 * height)
            x += height * (text_width(name) + 3)
    numbered = zip(finding_numbers(result.findings, lang), result.findings, strict=True)
    listed = [(number, finding) for number, finding in numbered if finding.severity != "info"]
    for number, finding in listed[:_MOST_NOTES]:
        for text in textwrap.wrap(f"{number}  {finding.message.text(lang)}", _NOTE_COLUMNS, subsequent_indent=" " * 6):
            y -= 1.8 * height
            line(text, finding.severity)
    if len(listed) > _MOST_NOTES:
        y -= 1.8 * height
        line(say("summary.more", lang, count=len(listed) - _MOST_NOTES))
