"""Chooses the paper and the scale that a building's plans fill."""

import math
from typing import NamedTuple

from ....base.errors import InputError
from ....base.geometry import Box
from ....base.units import MM_PER_M
from ....config.paper_sizes import Paper, scale_text
from ...labels.obstacles import grown
from ..commission import Commission
from ..packing import CAPTION_HEIGHTS
from ..page import XY
from ..paper_choice import MOST_TILES, OVERLAP_MM, fits, handy, room_mm, tile_counts, tiles

# Where no scale is stated, a plan aims at one from 1:48 to 1:200.
_CLOSEST_AIM = 48
_FURTHEST_AIM = 200
_AIM_OF_CROWDED = 32  # where labels crowd short branches
_LEAST_ROWS = 2  # plans so narrow that this many fit one over another share a sheet


class PlanExtent(NamedTuple):
    """What a plan must show, in metres: the pipes, with a margin for their labels, and the walls round them."""

    pipes: Box
    walls: Box
    margin_mm: float

    def box(self, scale: int) -> Box:
        left, bottom, right, top = zip(grown(self.pipes, self.margin_mm * scale / MM_PER_M), self.walls, strict=True)
        return (min(left), min(bottom), max(right), max(top))

    def size_mm(self, scale: int) -> XY:
        left, bottom, right, top = self.box(scale)
        return ((right - left) * MM_PER_M / scale, (top - bottom) * MM_PER_M / scale)

    def tiles(self, scale: int, paper: Paper, overlap_mm: float = OVERLAP_MM) -> list[tuple[XY, XY]]:
        """For each tile, the point of the plan at its middle, and its size on paper."""
        x, y, _, _ = self.box(scale)
        m_per_mm = scale / MM_PER_M
        return [
            ((x + (left + right) / 2 * m_per_mm, y + (bottom + top) / 2 * m_per_mm), (right - left, top - bottom))
            for left, bottom, right, top in tiles(self.size_mm(scale), room_mm(paper), overlap_mm)
        ]


class PlanFitter:
    """Fits plans of one extent to paper."""

    def __init__(self, job: Commission, extent: PlanExtent) -> None:
        self._job = job
        self._extent = extent

    def fit(self, roomy_scale: float, *, may_share: bool, is_crowded: bool = False) -> tuple[Paper, int]:
        """The paper and the scale. At `roomy_scale` the labels would just fit with ease.

        `may_share` tells that several plans could go on one sheet. A stated scale that takes too many is refused.
        A plan that `is_crowded` in places takes a larger paper than it needs, to be drawn at a closer scale.
        """
        papers, scales, stated = self._job.papers, self._job.scales, self._job.wanted.scale
        if stated:
            if self._tile_count(stated, papers[-1]) > MOST_TILES:
                raise InputError("too-many-sheets", scale=scale_text(stated), paper=papers[-1].name, limit=MOST_TILES)
            return self._least_paper(stated), stated
        aims = [scale for scale in scales if _CLOSEST_AIM <= scale <= _FURTHEST_AIM]
        legible = max((scale for scale in aims if scale <= roomy_scale), default=aims[0])
        if is_crowded and self._tile_count(aims[0], handy(papers)[-1]) == 1:
            large_enough = (paper for paper in handy(papers) if self.closest_scale(paper) <= _AIM_OF_CROWDED)
            paper = next(large_enough, handy(papers)[-1])
            return paper, self.closest_scale(paper)
        for scale, among in ((aims[0], handy(papers)), (legible, papers)):
            for paper in among:
                if self._tile_count(scale, paper) == 1:
                    return paper, self.closest_scale(paper)
        if may_share and self.plans_per_sheet(legible, papers[-1]):
            return papers[-1], legible
        # More leaders are better than a plan in pieces, down to half the legible size.
        half_size = max(scale for scale in scales if scale <= 2 * legible)
        if self._tile_count(half_size, papers[-1]) == 1:
            return papers[-1], self.closest_scale(papers[-1])
        scale = max(half_size, self.closest_scale(papers[-1], MOST_TILES))
        return self._least_paper(scale), scale

    def closest_scale(self, paper: Paper, most_tiles: int = 1) -> int:
        """The closest scale at which a plan takes no more sheets than that."""
        scales = self._job.scales
        return next((scale for scale in scales if self._tile_count(scale, paper) <= most_tiles), scales[-1])

    def plans_per_sheet(self, scale: int, paper: Paper) -> int:
        """How many narrow plans a sheet holds, each in as many rows as its length needs; 0 if they are too broad."""
        size, room = self._extent.size_mm(scale), room_mm(paper)
        rows = int(room[1] // self.row_height_mm(scale))
        across, _ = tile_counts(size, room, overlap_mm=0)
        return rows // across if rows >= _LEAST_ROWS else 0

    def row_height_mm(self, scale: int) -> float:
        """The least height that a plan takes on a sheet that it shares, with its title and room for leaders."""
        return self._extent.size_mm(scale)[1] + CAPTION_HEIGHTS * self._job.text_mm + self._job.margin_mm

    def _tile_count(self, scale: int, paper: Paper) -> int:
        size, room = self._extent.size_mm(scale), room_mm(paper)
        return 1 if fits(size, room) else math.prod(tile_counts(size, room))

    def _least_paper(self, scale: int) -> Paper:
        """The smallest paper that takes no more tiles than the largest."""
        return min(self._job.papers, key=lambda paper: self._tile_count(scale, paper))
