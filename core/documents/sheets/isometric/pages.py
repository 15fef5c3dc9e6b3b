"""The isometric views on paper. Several small ones share a sheet, each at the closest scale that its cell allows."""

from collections.abc import Sequence
from statistics import median_low

from ....base.geometry import Box
from ....base.messages import Message
from ....base.units import MM_PER_M
from ....config.paper_sizes import scale_text
from ....model.scenery import Scenery
from ...labels.obstacles import box_around
from ...labels.pins import Pins
from ..commission import Commission
from ..frame import SheetContents, new_sheet
from ..packing import CAPTION_HEIGHTS, Cells, caption, on_paper
from ..page import XY
from ..paper_choice import fits, handy, room_mm
from ..plans.grounds import Grounds
from ..subjects import roomy_scale
from ..views import ViewDrawer, Viewport, isometric
from .choice import IsometricChooser, IsometricView

_WHOLE_KEY = "isometric"
_DETAILS_KEY = "isometric details"
_LEAST_LENGTH_MM = 150  # of a view's longer side, as pipes that cross need room to be told apart
_CROWDING = 1.5  # of a part, whose labels are not all needed
_FURTHEST_AIM = 100
_FURTHEST_AIM_OF_DRAINS = 50  # their stacks stand side by side, and their levels gather at the feet
_FURTHEST_UNIT_AIM = 32  # a unit's pipes run about 0.1 m apart, which is then 3 mm on paper
_SIDE_MARGINS = 2  # labels on leaders need more room beside a view than over it
_LEAST_WIDTH_MM = 75  # so that a title fits over a riser


def isometric_sheets(job: Commission, grounds: Grounds) -> list[SheetContents]:
    """One view of a small network; or else views of its parts, and of the whole only if the user has worked on that."""
    chooser = IsometricChooser(job, grounds)
    network = job.sized.network
    is_flat = network.is_schematic and not network.storeys  # its only heights are those of the vents that are assumed
    details = [] if chooser.is_small or is_flat else chooser.details()
    is_whole_of_use = chooser.is_whole_of_use and not is_flat
    is_only_view = len(job.wanted.views) == 1
    sheets = []
    if job.worked.has(_WHOLE_KEY) or (not details and (is_whole_of_use or is_only_view)):
        sheets += _sheets(job, [chooser.whole()], _WHOLE_KEY, job.sized.say("sheet.isometric"))
    sheets += _sheets(job, details, _DETAILS_KEY, job.sized.say("sheet.isometrics"))
    if chooser.has_left_some_out:
        sheets[-1].notes.append(job.sized.worded("sheet.isometrics-capped"))
    return sheets


class _Panel:
    """A view with the room that it needs on paper."""

    def __init__(self, job: Commission, view: IsometricView) -> None:
        self._job = job
        self.view = view
        left, bottom, right, top = box_around([isometric(position) for position in view.subjects.positions()])
        self._extent_m = (right - left, top - bottom)
        self._centre_m = ((left + right) / 2, (bottom + top) / 2)
        self._caption_mm = CAPTION_HEIGHTS * job.text_mm if view.title else 0.0
        self.aim = self._roomy_scale()

    def _roomy_scale(self) -> int:
        """A scale at which most labels find room."""
        job = self._job
        large_enough = max(self._extent_m) * MM_PER_M / _LEAST_LENGTH_MM
        crowding = _CROWDING if self.view.title else 1
        furthest = _FURTHEST_UNIT_AIM if self.view.is_unit else _FURTHEST_AIM
        if job.sized.runs_by_gravity:
            furthest = min(furthest, _FURTHEST_AIM_OF_DRAINS)
        roomy = min(crowding * roomy_scale([self.view.subjects], isometric, job.text_mm), large_enough, furthest)
        return max((scale for scale in job.scales if scale <= roomy), default=job.scales[0])

    def wanted_size(self, most: XY) -> XY:
        """Its size at the scale that it aims at, but no larger than `most`."""
        width, height = self._size_mm(max(self.aim, self._closest_scale(most)))
        return (min(width, most[0]), min(height, most[1]))

    def scale_in(self, cell: Box) -> int:
        """The closest scale at which it fits a cell."""
        left, bottom, right, top = cell
        return self._closest_scale((right - left, top - bottom))

    def viewport(self, cell: Box, scale: int) -> Viewport:
        """The view in the middle of its cell, with room over it for its title."""
        left, bottom, right, top = cell
        spare_mm = max(top - bottom - self._size_mm(scale)[1] - 2 * self._job.margin_mm, 0) / 2
        box = (left, bottom + spare_mm, right, top - spare_mm - self._caption_mm)
        return Viewport(isometric, self._centre_m, scale, box)

    def _closest_scale(self, room: XY) -> int:
        width, height = room
        scales = self._job.scales
        return next(
            (scale for scale in scales if fits(self._size_mm(scale), (width + 0.01, height + 0.01))), scales[-1]
        )

    def _size_mm(self, scale: int) -> XY:
        width, height = (side * MM_PER_M / scale for side in self._extent_m)
        margin_mm = self._job.margin_mm
        width = max(width + 2 * _SIDE_MARGINS * margin_mm, _LEAST_WIDTH_MM)
        return (width, height + 2 * margin_mm + self._caption_mm)


def _scales(panels: Sequence[_Panel], cells: Cells) -> dict[int, int]:
    """The scale of each view of a sheet. Its units have the same, but for one that is too large for their aim."""
    scales = {place: panels[place].scale_in(cell) for place, cell in cells.items()}
    units = [place for place in cells if panels[place].view.is_unit and scales[place] <= panels[place].aim]
    if units:
        scales |= dict.fromkeys(units, max(scales[place] for place in units))
    return scales


def _sheets(job: Commission, views: Sequence[IsometricView], key: str, name: str) -> list[SheetContents]:
    panels = [_Panel(job, view) for view in views if view.subjects.runs or view.subjects.unsized]
    # Units are compared with one another, so they aim at one scale.
    units = [panel for panel in panels if panel.view.is_unit]
    if units:
        common_aim = median_low(panel.aim for panel in units)
        for panel in units:
            panel.aim = common_aim
    papers = handy(job.papers)
    sizes = [panel.wanted_size(room_mm(papers[-1])) for panel in panels]
    all_cells = on_paper(sizes, papers, job.text_mm)
    drawer = ViewDrawer(job.sized, job.text_mm)
    sheets = []
    for number, (paper, cells) in enumerate(all_cells, 1):
        sheet = new_sheet(paper, key, name, number, len(all_cells))
        for place, scale in _scales(panels, cells).items():
            view, viewport = panels[place].view, panels[place].viewport(cells[place], scale)
            left, bottom, right, top = viewport.box
            drawer.draw(sheet, viewport, viewport.box, view.subjects, Scenery(), Pins(job.worked.pins_of_view(key)))
            if view.title:
                over_view = (left, bottom, right, top + CAPTION_HEIGHTS * job.text_mm)
                remark = " - ".join(filter(None, (scale_text(viewport.scale), view.remark)))
                sheet.page.marks += caption(view.title, remark, over_view, job.text_mm)
        sheet.notes.append(Message("sheet.isometric-note"))
        sheets.append(sheet)
    return sheets
