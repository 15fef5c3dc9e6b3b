"""Choose the paper and the scale, and cut what is too large into tiles."""

import math
from collections.abc import Iterator, Sequence
from itertools import product

from ...base.errors import InputError
from ...base.geometry import Box
from ...config.paper_sizes import PAPERS, USUAL_PAPERS, USUAL_SCALES, Paper, scale_text
from ...config.presentation import AUTOMATIC, NO_PAPER, Presentation
from .frame import drawing_area
from .page import XY

MOST_TILES = 24  # of one view
_OVERLAP_MM = 40  # so that what one tile cuts is whole on the next


def room_mm(paper: Paper, margin_mm: float = 0) -> XY:
    left, bottom, right, top = drawing_area(paper)
    return (right - left - 2 * margin_mm, top - bottom - 2 * margin_mm)


def papers_for(wanted: Presentation, unit_system: str) -> list[Paper]:
    names = USUAL_PAPERS[unit_system] if wanted.paper in (AUTOMATIC, NO_PAPER) else (wanted.paper,)
    return [PAPERS[name] for name in names]


def tile_counts(size: XY, room: XY) -> tuple[int, int]:
    across, up = (
        max(math.ceil((s - _OVERLAP_MM) / (r - _OVERLAP_MM) - 1e-9), 1) for s, r in zip(size, room, strict=True)
    )
    return across, up


def tiles(size: XY, room: XY) -> Iterator[Box]:
    """Parts of something of that size, in reading order and all alike."""
    counts = tile_counts(size, room)
    width, height = ((s - _OVERLAP_MM) / count + _OVERLAP_MM for s, count in zip(size, counts, strict=True))
    for row, column in product(reversed(range(counts[1])), range(counts[0])):
        left, bottom = column * (width - _OVERLAP_MM), row * (height - _OVERLAP_MM)
        yield (left, bottom, left + width, bottom + height)


def _count(extent_m: XY, scale: int, paper: Paper, margin_mm: float) -> int:
    across, up = tile_counts((extent_m[0] * 1000 / scale, extent_m[1] * 1000 / scale), room_mm(paper, margin_mm))
    return across * up


def largest_scale(extent_m: XY, paper: Paper, unit_system: str, margin_mm: float, most: int = 1) -> int:
    scales = USUAL_SCALES[unit_system]
    return next((scale for scale in scales if _count(extent_m, scale, paper, margin_mm) <= most), scales[-1])


def fit_plans(
    extent_m: XY, roomy: float, papers: Sequence[Paper], wanted: Presentation, unit_system: str, margin_mm: float
) -> tuple[Paper, int]:
    """`roomy` is the scale at which the labels would take three fifths of the length of the pipes."""
    usual = [scale for scale in USUAL_SCALES[unit_system] if 48 <= scale <= 200]
    legible = wanted.scale or max((scale for scale in usual if scale <= roomy), default=usual[0])
    paper = next((paper for paper in papers if _count(extent_m, legible, paper, margin_mm) == 1), papers[-1])
    if wanted.scale:
        if _count(extent_m, legible, paper, margin_mm) > MOST_TILES:
            raise InputError("too-many-sheets", scale=scale_text(legible), paper=paper.name, limit=MOST_TILES)
        return paper, legible
    # More leaders are better than a plan in pieces, up to a point.
    if (whole := largest_scale(extent_m, paper, unit_system, margin_mm)) <= 2 * legible:
        return paper, whole
    return paper, max(2 * legible, largest_scale(extent_m, paper, unit_system, margin_mm, MOST_TILES))
