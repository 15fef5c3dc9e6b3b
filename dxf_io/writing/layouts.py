"""Sheets as the records of paper-space layouts. Sizes on paper are millimetres."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ...core.documents.sheets.page import Mark, Page, Ring, Stroke, Window, Words
from ...core.documents.sheets.pens import PENS
from ..file.raw_file import Record, Tag
from ..stored.marks import STYLE, annotation_mark, literal, text_check
from ..stored.moved_labels import place_tag

SHEET_LAYER, VIEWPORT_LAYER = "PLOMBERCAD-SHEETS", "PLOMBERCAD-VIEWPORTS"
_COLOURS = {"cold": 150, "hot": 240, "return": 212, "unsized": 8, "plan": 8, "rule": 9, "fixture": 94, "error": 1}
_COLOURS |= {"warning": 30}
_WEIGHTS = (13, 18, 25, 35, 50)  # in hundredths of a millimetre; DXF allows only some


class PaperLayout(NamedTuple):
    key: str
    name: str
    width: float
    height: float
    entities: Iterator[Record]
    viewport: Record | None  # onto the model, less the layers that are frozen in it


def line_types() -> dict[str, list[Tag]]:
    entries: dict[str, list[Tag]] = {}
    for name, pen in PENS.items():
        if pen.dashes_mm:
            dashes = [tag for n, dash in enumerate(pen.dashes_mm) for tag in ((49, dash * (-1.0) ** n), (74, 0))]
            head: list[Tag] = [(3, ""), (72, 65), (73, len(pen.dashes_mm)), (40, float(sum(pen.dashes_mm)))]
            entries[_line_type(name)] = [*head, *dashes]
    return entries


def _line_type(pen: str) -> str:
    return f"PLOMBERCAD-{pen.upper()}"


def layouts_of(pages: Sequence[Page], metres_per_unit: float, line_scale: float) -> list[PaperLayout]:
    """`line_scale` is the drawing's own, which our dashes must not follow."""
    heads: dict[tuple[str, bool], list[Tag]] = {}
    for name, pen in PENS.items():
        head: list[Tag] = [(100, "AcDbEntity"), (67, 1), (8, SHEET_LAYER), (62, _COLOURS.get(name, 7))]
        dashed: list[Tag] = [(6, _line_type(name)), (48, 1 / (line_scale or 1))] if pen.dashes_mm else []
        weight = min(_WEIGHTS, key=lambda each: abs(each - pen.width_mm * 100))
        heads[name, False], heads[name, True] = [*head, *dashed, (370, weight)], [*head, (370, min(weight, 18))]

    def entities(page: Page) -> Iterator[Record]:
        return (_entity(mark, heads) for mark in (*(() if page.window else page.scenery), *page.marks))

    return [
        PaperLayout(
            p.key, _tab(p.name), p.width, p.height, entities(p), p.window and _onto_model(p.window, metres_per_unit)
        )
        for p in pages
    ]


def _tab(name: str) -> str:
    return re.sub(r"""[<>/\\":;?*|=`^\x00-\x1f]""", "-", name.replace(",", "."))[:60].strip()


def _entity(mark: Mark, heads: Mapping[tuple[str, bool], list[Tag]]) -> Record:
    if isinstance(mark, Words):
        return _text(mark, heads[mark.pen, True])
    if isinstance(mark, Ring):
        x, y = mark.centre
        shape: list[Tag] = [(100, "AcDbCircle"), (10, round(x, 3)), (20, round(y, 3)), (40, round(mark.radius, 3))]
        return [(0, "CIRCLE"), *heads[mark.pen, True], *shape, *annotation_mark("")]
    assert isinstance(mark, Stroke)
    shape = [(100, "AcDbPolyline"), (90, len(mark.points)), (70, 128)]  # its dashes run on round its corners
    for x, y in mark.points:
        shape += ((10, round(x, 3)), (20, round(y, 3)))
    return [(0, "LWPOLYLINE"), *heads[mark.pen, mark.is_fine], *shape, *annotation_mark(mark.element)]


def _text(words: Words, head: list[Tag]) -> Record:
    x, y = round(words.at[0], 3), round(words.at[1], 3)
    tags: list[Tag] = [(100, "AcDbText"), (10, x), (20, y), (40, round(words.height, 3)), (1, literal(words.text))]
    tags += [
        (50, words.angle_deg),
        (7, STYLE),
        (72, int(2 * words.align)),
        (11, x),
        (21, y),
        (100, "AcDbText"),
        (73, 2),
    ]
    place = [place_tag(words.tie, words.seen_at, (x, y), words.angle_deg, words.is_pinned)] if words.tie else []
    return [(0, "TEXT"), *head, *tags, *annotation_mark(""), *place, text_check(literal(words.text))]


def viewport(
    number: int, centre: Sequence[float], size: Sequence[float], seen: Sequence[float], flags: int
) -> list[Tag]:
    """`seen` is the centre and the height of what it shows."""
    head: list[Tag] = [(0, "VIEWPORT"), (100, "AcDbEntity"), (67, 1), (8, VIEWPORT_LAYER), (100, "AcDbViewport")]
    head += [(10, centre[0]), (20, centre[1]), (30, 0.0), (40, size[0]), (41, size[1]), (68, number), (69, number)]
    head += [(12, seen[0]), (22, seen[1]), (16, 0.0), (26, 0.0), (36, 1.0), (17, 0.0), (27, 0.0), (37, 0.0)]
    return [*head, (42, 50.0), (43, 0.0), (44, 0.0), (45, seen[2]), (50, 0.0), (51, 0.0), (72, 100), (90, flags)]


def _onto_model(window: Window, metres_per_unit: float) -> Record:
    left, bottom, right, top = window.box
    seen = [value / metres_per_unit for value in (*window.centre_m, (top - bottom) / window.mm_per_m)]
    locked = 16384  # so that zooming cannot spoil the scale
    tags = viewport(2, ((left + right) / 2, (bottom + top) / 2), (right - left, top - bottom), seen, 32768 | locked)
    return [*tags, *annotation_mark("")]


def plot_settings(layout: PaperLayout) -> list[Tag]:
    """At 1:1, with no margins, as the frame has its own."""
    tags: list[Tag] = [(100, "AcDbPlotSettings"), (1, ""), (2, "DWG To PDF.pc3"), (4, paper_name(layout)), (6, "")]
    tags += [(code, 0.0) for code in (40, 41, 42, 43)]
    tags += [
        (44, float(layout.width)),
        (45, float(layout.height)),
        *((code, 0.0) for code in (46, 47, 48, 49, 140, 141)),
    ]
    tags += [
        (142, 1.0),
        (143, 1.0),
        (70, 672),
        (72, 1),
        (73, 0),
        (74, 5),
        (7, ""),
        (75, 16),
        (76, 0),
        (77, 2),
        (78, 300),
    ]
    return [*tags, (147, 1.0), (148, 0.0), (149, 0.0)]


def paper_name(layout: PaperLayout) -> str:
    return f"PlomberCAD_({layout.width:.2f}_x_{layout.height:.2f}_MM)"


def layout_settings(layout: PaperLayout, name: str, order: int) -> list[Tag]:
    tags: list[Tag] = [(100, "AcDbLayout"), (1, name), (70, 1), (71, order), (10, 0.0), (20, 0.0)]
    tags += [(11, float(layout.width)), (21, float(layout.height))]
    points = {
        12: (0, 0, 0),
        14: (0, 0, 0),
        15: (layout.width, layout.height, 0),
        13: (0, 0, 0),
        16: (1, 0, 0),
        17: (0, 1, 0),
    }
    for code, point in points.items():
        tags += [(146, 0.0)] * (code == 13) + [(code + 10 * axis, float(value)) for axis, value in enumerate(point)]
    return [*tags, (76, 1)]
