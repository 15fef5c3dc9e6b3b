"""Chooses the paper and the scale, and cuts what is too large for one sheet into tiles."""

import math
from collections.abc import Iterator, Sequence
from itertools import product

from ...base.errors import InputError
from ...base.geometry import Box
from ...base.units import MM_PER_M
from ...config.paper_sizes import PAPERS, USUAL_PAPERS, USUAL_SCALES, Paper, scale_text
from ...config.presentation import AUTOMATIC, NO_PAPER, Presentation
from .frame import drawing_area
from .page import XY

MOST_TILES = 24  # of one view
_OVERLAP_MM = 40  # so that what one tile cuts is whole on the next
# Where no scale is stated, a plan aims at one from 1:48 to 1:200.
_CLOSEST_PLAN_SCALE = 48
_FURTHEST_PLAN_SCALE = 200


def room_mm(paper: Paper, margin_mm: float = 0) -> XY:
    """The width and height of a paper's drawing area, less a margin on each side."""
    left, bottom, right, top = drawing_area(paper)
    return (right - left - 2 * margin_mm, top - bottom - 2 * margin_mm)


def papers_for(presentation: Presentation, unit_system: str) -> list[Paper]:
    """The papers to choose from, the smallest first: the one that is stated, or else the usual ones."""
    if presentation.paper in (AUTOMATIC, NO_PAPER):
        return [PAPERS[name] for name in USUAL_PAPERS[unit_system]]
    return [PAPERS[presentation.paper]]


def tile_counts(size: XY, room: XY) -> tuple[int, int]:
    """How many tiles it takes, across and up, to show something of that size where each sheet has that room."""
    across, up = (
        max(math.ceil((side - _OVERLAP_MM) / (room_side - _OVERLAP_MM) - 1e-9), 1)
        for side, room_side in zip(size, room, strict=True)
    )
    return across, up


def tiles(size: XY, room: XY) -> Iterator[Box]:
    """The tiles of something of that size, from its lower left corner. They are all alike, and in reading order."""
    columns, rows = tile_counts(size, room)
    width = (size[0] - _OVERLAP_MM) / columns + _OVERLAP_MM
    height = (size[1] - _OVERLAP_MM) / rows + _OVERLAP_MM
    for row, column in product(reversed(range(rows)), range(columns)):
        left, bottom = column * (width - _OVERLAP_MM), row * (height - _OVERLAP_MM)
        yield (left, bottom, left + width, bottom + height)


def _sheet_count(extent_m: XY, scale: int, paper: Paper, margin_mm: float) -> int:
    size = (extent_m[0] * MM_PER_M / scale, extent_m[1] * MM_PER_M / scale)
    return math.prod(tile_counts(size, room_mm(paper, margin_mm)))


def largest_scale(extent_m: XY, paper: Paper, unit_system: str, margin_mm: float, most_sheets: int = 1) -> int:
    """The closest of the usual scales at which that extent fits on so many sheets: 50 for 1:50."""
    scales = USUAL_SCALES[unit_system]
    for scale in scales:
        if _sheet_count(extent_m, scale, paper, margin_mm) <= most_sheets:
            return scale
    return scales[-1]


def fit_plans(
    extent_m: XY,
    roomy_scale: float,
    papers: Sequence[Paper],
    stated_scale: int | None,
    unit_system: str,
    margin_mm: float,
) -> tuple[Paper, int]:
    """The paper and the scale for plans of that extent. At `roomy_scale`, their labels would just fit with ease.

    A stated scale that would take too many sheets is refused.
    """
    usual = [scale for scale in USUAL_SCALES[unit_system] if _CLOSEST_PLAN_SCALE <= scale <= _FURTHEST_PLAN_SCALE]
    legible = stated_scale or max((scale for scale in usual if scale <= roomy_scale), default=usual[0])
    paper = next((paper for paper in papers if _sheet_count(extent_m, legible, paper, margin_mm) == 1), papers[-1])
    if stated_scale:
        if _sheet_count(extent_m, stated_scale, paper, margin_mm) > MOST_TILES:
            raise InputError("too-many-sheets", scale=scale_text(stated_scale), paper=paper.name, limit=MOST_TILES)
        return paper, stated_scale
    # More leaders are better than a plan in pieces, down to half the legible size.
    on_one_sheet = largest_scale(extent_m, paper, unit_system, margin_mm)
    if on_one_sheet <= 2 * legible:
        return paper, on_one_sheet
    return paper, max(2 * legible, largest_scale(extent_m, paper, unit_system, margin_mm, MOST_TILES))
