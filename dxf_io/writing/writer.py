"""Put annotations on a drawing, on layers of our own, in place of any earlier ones."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from ...core.base.errors import InputError
from ...core.base.geometry import Point
from ...core.base.units import LENGTH_M
from ...core.documents.labels.annotations import annotate
from ...core.documents.labels.items import Annotations, Marker, Text
from ...core.documents.labels.pins import Pins
from ...core.documents.sheets.compose import SheetSet, compose
from ...core.documents.sheets.page import Page
from ...core.sized.elements import SizedPipe
from ...core.sized.sized_network import SizedNetwork
from ..file.document import DxfDocument
from ..file.raw_file import R2000, Record, Tag
from ..reading.recognised_drawing import RecognisedDrawing
from ..reading.scenery import scenery_of
from ..stored.marks import STYLE, annotation_mark, layer_of, literal, text_check
from ..stored.moved_labels import model_pins, place_tag, sheet_pins
from ..stored.settings import layer_records
from .layout_splice import Layouts
from .layouts import layouts_of
from .splice import spliced

# AutoCAD colour numbers that read on both black and white.
_LAYER_COLOURS = {"labels": 150, "fittings": 200, "meters": 132, "pressures": 92, "findings": 30, "notes": 7}
_TONE_COLOURS = {"hot": 240, "return": 212, "error": 1, "info": 8, "warning": 30, "fitting": 200}


def room_for_sheets(plan: RecognisedDrawing) -> int:
    """How many more layouts its first drawing can hold."""
    return 0 if isinstance(raw := plan.document.raw, InputError) else Layouts(raw).room


def write_drawing(
    plan: RecognisedDrawing,
    sized: SizedNetwork,
    sheet: int,
    pages: Sequence[Page],
    target: Path,
    label_text: Callable[[SizedPipe], str] | None = None,
) -> None:
    """One of the plan's drawings, with the part of the result that is on it. The first takes the pages as layouts."""
    (document, scan, _), view, units = plan.parts[sheet], plan.label_view, plan.network.units
    same = [number for number, other in enumerate(plan.parts) if other.document is document]
    pins = Pins(model_pins(document.dxf, view.toward_reader, LENGTH_M[units]))
    notes = annotate(
        sized, scan.backdrop, view, plan.project.label_height_m, sheets=same, label_text=label_text, pins=pins
    )
    write_annotated(
        document, notes, units, {} if sheet else plan.to_store, target, () if sheet else pages[: room_for_sheets(plan)]
    )


def sheets_of(plan: RecognisedDrawing, sized: SizedNetwork) -> SheetSet:
    return compose(sized, partial(scenery_of, plan), sheet_pins(plan.document.dxf))


def write_annotated(
    document: DxfDocument,
    notes: Annotations | None,
    units: str,
    project: dict[str, Any],
    target: Path,
    pages: Sequence[Page] = (),
) -> None:
    """`project` is stored in the drawing."""
    if isinstance(raw := document.raw, InputError):
        raise raw
    records = _Pen(notes, 1 / LENGTH_M[units], raw.version >= R2000).records() if notes else ()
    layers = {layer_of(group): colour for group, colour in _LAYER_COLOURS.items()}
    layouts = layouts_of(pages, LENGTH_M[units], document.dxf.header.get("$LTSCALE", 1.0))
    target.write_bytes(spliced(raw, records, layers, layer_records(document.dxf, raw, project), layouts))


class _Pen:
    """Draws only entities that R12 has, unless the drawing is newer. All but lines lie in the plane of the view."""

    def __init__(self, notes: Annotations, units_per_m: float, has_lwpolyline: bool) -> None:
        self._notes, self._scale, self._has_lwpolyline = notes, units_per_m, has_lwpolyline
        normal = notes.view.toward_reader
        self._facing: list[Tag] = [] if normal == (0, 0, 1) else list(zip((210, 220, 230), normal, strict=True))

    def records(self) -> Iterator[Record]:
        for mark in self._notes.marks:
            yield from self._mark(mark)
        for text in self._notes.texts:
            yield from self._text(text)

    def _point(self, code: int, point: Point) -> list[Tag]:
        return [(code + 10 * axis, round(value * self._scale, 9)) for axis, value in enumerate(point)]

    def _entity(self, dxftype: str, item: Marker | Text, subclass: str, *tags: Tag) -> Record:
        colour = [(62, _TONE_COLOURS[item.tone])] if item.tone in _TONE_COLOURS else []
        head = [(0, dxftype), (100, "AcDbEntity"), (8, layer_of(item.group)), *colour, (100, subclass)]
        return [*head, *tags, *annotation_mark(item.element)]  # type: ignore[list-item]

    def _mark(self, mark: Marker) -> Iterator[Record]:
        (x, y, z), radius = mark.centre, mark.radius_m
        angles = (math.tau * (0.25 + n / mark.sides) for n in range(mark.sides))
        corners = [self._point(10, (x + radius * math.cos(a), y + radius * math.sin(a), z)) for a in angles]
        if not corners:
            tags = (*self._point(10, mark.centre), (40, radius * self._scale), *self._facing)
            yield self._entity("CIRCLE", mark, "AcDbCircle", *tags)
        elif self._has_lwpolyline:
            tags = ((90, len(corners)), (70, 1), (38, z * self._scale), *(t for c in corners for t in c[:2]))
            yield self._entity("LWPOLYLINE", mark, "AcDbPolyline", *tags, *self._facing)
        else:
            tags = ((66, 1), *self._point(10, (0.0, 0.0, z)), (70, 1), *self._facing)
            yield (polyline := self._entity("POLYLINE", mark, "AcDb2dPolyline", *tags))
            for corner in corners:
                yield [(0, "VERTEX"), *polyline[1:3], (100, "AcDbVertex"), (100, "AcDb2dVertex"), *corner]
            yield [(0, "SEQEND"), *polyline[1:3]]

    def _text(self, text: Text) -> Iterator[Record]:
        tags: list[Tag] = [
            *self._point(10, text.at),
            (40, self._notes.height_m * self._scale),
            (1, literal(text.text)),
        ]
        tags += [(50, text.angle_deg), (7, STYLE), (72, 0 if text.from_left else 1), *self._point(11, text.at)]
        record = [*self._entity("TEXT", text, "AcDbText", *tags, *self._facing, (100, "AcDbText"), (73, 2))]
        if text.tie:
            seen_at, at = ([value * self._scale for value in point[:2]] for point in (text.seen_at, text.at))
            record.append(place_tag(text.tie, seen_at, at, text.angle_deg, text.is_pinned))
        record += [
            text_check(literal(text.text)),
            *([(1000, literal(size))] if (size := self._notes.sizes.get(text.element)) and text.tie else []),
        ]
        yield record
        if text.leader:
            start, end = map(self._notes.view.in_space, text.leader)
            yield self._entity("LINE", text, "AcDbLine", *self._point(10, start), *self._point(11, end))
