"""Tell what a picture shows, by its title and by what is drawn. In doubt it is a plan, so that nothing is lost."""

from itertools import combinations

import numpy as np

from ...base.arrays import Floats
from ...base.geometry import Box
from ...catalogue.words.usual_names import kind_in_text, usual_tag
from ...model.plan_views import ViewKind
from .boxes import area, grown, sides
from .lettering import STOREY_HEIGHT_M, Lettering
from .picture import Picture
from .title_words import UNTITLED

_KIND_OF_SUBJECT = {
    "section": ViewKind.SECTION,
    "elevation": ViewKind.ELEVATION,
    "legend": ViewKind.LEGEND,
    "outside": ViewKind.OTHER,
    "detail": ViewKind.OTHER,
}
_DOORS_OF_A_PLAN = 3  # so many swings are no accident, whatever the title says
_MARK_REACH_M = 3.0
_MARK_PRECISION_M = 0.15
_MOST_MARKS_COMPARED = 30
_LEVEL_M = 0.01  # a line that rises no more is level
_GROUND_OVERHANG_M = 0.5
_GROUND_DEPTH_M = 1.5  # foundations may be drawn under the ground line
_ROOF_PITCH = (np.radians(8), np.radians(55))
_DOOR_HEIGHT_M = (1.95, 2.25)
_DOOR_WIDTH_M = (0.6, 1.1)
_USUAL_STOREY_M = (2.6, 3.6)
_MOST_LINES_COMPARED = 300
_FEWEST_ROWS = 3
_IN_LINE_M = 0.2
_NEARLY_ALL = 0.9
_CAPTION_REACH_M = 4.0
_WIDEST_SYMBOL_M = 2.5
_CORNER_REACH_M = 1.0
_MOST_OF_A_SHEET = 0.25
_TEXTS_OF_A_TABLE_PER_M2 = 0.25  # a plan names a room in every 4 m² at most


def kind_of(picture: Picture, lettering: Lettering, *, draws_doors: bool) -> ViewKind:
    """Return what a picture shows. Whether a plan is a copy is settled later.

    Unless the drawing `draws_doors` as swings somewhere, a picture's lack of them says little.
    """
    subject = picture.title.subject
    if len(picture.doors) >= _DOORS_OF_A_PLAN:
        return ViewKind.PLAN
    if len(picture.doors) and (subject == "outside" or picture.title.storeys):
        return ViewKind.PLAN
    if _is_table(picture, lettering) and subject != "legend":
        return ViewKind.OTHER
    if subject in _KIND_OF_SUBJECT:
        return _KIND_OF_SUBJECT[subject]
    if picture.title.says_plan and picture.is_substantial:
        return ViewKind.PLAN
    if picture.is_substantial and _has_levels_at_their_heights(picture, lettering):
        return ViewKind.SECTION
    if picture.title.storeys or len(picture.doors):
        return ViewKind.PLAN
    if _has_rows_of_captions(picture, lettering):
        return ViewKind.LEGEND
    least_signs = 2 if draws_doors or not picture.may_hold_fixtures else 3
    if not subject and picture.is_substantial and _upright_signs(picture) >= least_signs:
        return ViewKind.SECTION if picture.has_walls and picture.may_hold_fixtures else ViewKind.ELEVATION
    return ViewKind.PLAN


def settle_rows_of_sections(pictures: list[Picture]) -> None:
    """Take as a section each picture with no title and no door that has the very foot and top of one beside it."""
    uprights = [picture for picture in pictures if picture.kind in (ViewKind.SECTION, ViewKind.ELEVATION)]
    spans = np.array([picture.box[1::2] for picture in uprights]).reshape(-1, 2)
    for picture in uprights:
        if picture.title.subject == "plan":  # it was the name of a level, written beside the section
            picture.title = UNTITLED
    for picture in pictures:
        is_in_doubt = picture.kind == ViewKind.PLAN and not picture.title.subject and not len(picture.doors)
        if is_in_doubt and (np.abs(spans - picture.box[1::2]) <= _MARK_PRECISION_M).all(axis=1).any():
            picture.kind = ViewKind.SECTION


def is_title_block(picture: Picture, lettering: Lettering, frames: list[Box]) -> bool:
    """Tell whether a picture is ruled lines with texts in the corner of a frame. It may hold a logo."""
    if _has_signs_of_a_plan(picture):
        return False
    for frame in frames:
        is_at_edge = np.abs(np.subtract(picture.box, frame)) <= _CORNER_REACH_M
        is_in_corner = is_at_edge[0::2].any() and is_at_edge[1::2].any()
        if is_in_corner and area(picture.box) <= _MOST_OF_A_SHEET * area(frame):
            return len(lettering.within(picture.box)) >= _FEWEST_ROWS
    return False


def _has_signs_of_a_plan(picture: Picture) -> bool:
    strokes, members = picture.strokes, picture.members
    signs = (strokes.is_door, strokes.is_named_wall, strokes.is_fixture, strokes.is_pipe)
    return any(sign[members].any() for sign in signs)


def _is_table(picture: Picture, lettering: Lettering) -> bool:
    """Tell whether a picture is ruled lines with much text in them, as a schedule is."""
    strokes, members = picture.strokes, picture.members
    is_shaped = strokes.is_curved[members] & ~strokes.is_note[members]
    if _has_signs_of_a_plan(picture) or is_shaped.any():
        return False
    texts = lettering.within(picture.box)
    is_dense = len(texts) >= max(_FEWEST_ROWS, _TEXTS_OF_A_TABLE_PER_M2 * area(picture.box))
    return is_dense and not names_a_fixture(picture, lettering)


def names_a_fixture(picture: Picture, lettering: Lettering) -> bool:
    """Tell whether a text on a picture is the name or the tag of a fixture."""
    return any(usual_tag(text.text) or kind_in_text(text.text) for text in lettering.within(picture.box))


def _has_levels_at_their_heights(picture: Picture, lettering: Lettering) -> bool:
    """Tell whether the marks of level are as far apart on the sheet as the levels that they state."""
    box = grown(picture.box, _MARK_REACH_M)
    if lettering.names_storeys_in_a_stack(box) and not len(picture.doors):
        return True
    marks = lettering.level_marks(box)[:_MOST_MARKS_COMPARED]
    fits = [
        abs((y - other_y) - (level - other_level)) <= _MARK_PRECISION_M
        for (level, y), (other_level, other_y) in combinations(marks, 2)
        if abs(level - other_level) >= STOREY_HEIGHT_M[0]
    ]
    return bool(fits) and 2 * sum(fits) >= len(fits)


def _has_rows_of_captions(picture: Picture, lettering: Lettering) -> bool:
    """Tell whether a column of symbols has a column of different texts beside it."""
    left, bottom, right, top = picture.box
    if picture.strokes.is_named_wall[picture.members].any():
        return False
    near = lettering.within((left, bottom - 0.3, right + _CAPTION_REACH_M, top + 0.3))
    captions = {text.text: text for text in near if sum(map(str.isalpha, text.text)) >= 2}
    if len(captions) < _FEWEST_ROWS:
        return False
    starts = np.sort([text.x - text.width / 2 for text in captions.values()])
    in_line = np.searchsorted(starts, starts + _IN_LINE_M) - np.arange(len(starts))
    start, rows = starts[in_line.argmax()], in_line.max()
    if rows < _FEWEST_ROWS or 2 * rows < len(captions):
        return False
    # The symbols are all on one side of the texts. Only the rules of a table run on.
    strokes, members = picture.strokes, picture.members
    small = members[strokes.length[members] < min(_WIDEST_SYMBOL_M, sides(picture.box)[0] + 0.01)]
    is_symbol = (strokes.middle[small, 0] <= start) & (strokes.middle[small, 0] >= start - _CAPTION_REACH_M)
    is_a_room = picture.has_walls and right - left > _WIDEST_SYMBOL_M and right < start
    return len(small) > 0 and float(is_symbol.mean()) >= _NEARLY_ALL and not is_a_room


def _upright_signs(picture: Picture) -> int:
    """Count the signs that a building is seen from the side. Layers that are named so are worth three."""
    strokes, members = picture.strokes, picture.members
    if strokes.is_upright[members].mean() > 0.5:
        return 3
    straight = members[~strokes.is_curved[members] & ~strokes.is_note[members] & ~strokes.is_pipe[members]]
    boxes = strokes.boxes[straight]
    size = boxes[:, 2:] - boxes[:, :2]
    uprights = boxes[(size[:, 0] <= _LEVEL_M) & (size[:, 1] >= _DOOR_HEIGHT_M[0])]
    if len(uprights) < 2:
        return 0
    levels = boxes[size[:, 1] <= 0.1 * size[:, 0]]
    along = strokes.end[straight] - strokes.start[straight]
    signs = (
        _has_ground_line(levels, uprights),
        _has_roof(boxes, along),
        _has_standing_doors(uprights, levels),
        _has_floors(levels, uprights),
    )
    return sum(signs)


def _has_floors(levels: Floats, uprights: Floats) -> bool:
    """Tell whether three long level lines lie at equal steps of a storey's height."""
    is_long = levels[:, 2] - levels[:, 0] >= np.ptp(uprights[:, 0]) / 3
    heights = np.unique(np.round(levels[is_long, 1], 2))[:_MOST_LINES_COMPARED]
    rise = heights - heights[:, None]
    lower, upper = np.nonzero((rise >= _USUAL_STOREY_M[0]) & (rise <= _USUAL_STOREY_M[1]))
    return bool(np.isin(np.round(2 * heights[upper] - heights[lower], 2), heights).any())


def _has_ground_line(levels: Floats, uprights: Floats) -> bool:
    """Tell whether a line at the foot of the building runs out on both sides, as none at its top does."""
    left, right = uprights[:, 0].min() - _GROUND_OVERHANG_M, uprights[:, 2].max() + _GROUND_OVERHANG_M
    is_at_foot = levels[:, 1] <= uprights[:, 1].min() + _GROUND_DEPTH_M
    foot, others = levels[is_at_foot], levels[~is_at_foot]
    if not len(foot) or foot[:, 0].min() > left or foot[:, 2].max() < right:
        return False
    return not len(others) or bool(np.ptp(others[:, ::2]) < np.ptp(foot[:, ::2]) - _GROUND_OVERHANG_M)


def _has_roof(boxes: Floats, along: Floats) -> bool:
    """Tell whether long slopes rise to the top of the picture from both sides."""
    pitch = np.arctan2(np.abs(along[:, 1]), np.abs(along[:, 0]))
    bottom, top = boxes[:, 1].min(), boxes[:, 3].max()
    is_slope = (pitch >= _ROOF_PITCH[0]) & (pitch <= _ROOF_PITCH[1]) & (np.abs(along[:, 0]) >= 1.5)
    is_slope &= (boxes[:, 3] >= top - 1.5) & (boxes[:, 1] >= bottom + _DOOR_HEIGHT_M[0])
    rises = along[is_slope].prod(axis=1) > 0
    return bool(rises.any() and not rises.all())


def _has_standing_doors(uprights: Floats, levels: Floats) -> bool:
    """Tell whether a rectangle of a door's size stands on a line that is most of the picture's width."""
    height = uprights[:, 3] - uprights[:, 1]
    jambs = uprights[height <= _DOOR_HEIGHT_M[1]][:_MOST_LINES_COMPARED]
    apart = jambs[:, None, 0] - jambs[None, :, 0]
    is_pair = (apart >= _DOOR_WIDTH_M[0]) & (apart <= _DOOR_WIDTH_M[1])
    is_pair &= (np.abs(jambs[:, None, 1::2] - jambs[None, :, 1::2]) <= _LEVEL_M).all(axis=2)
    floors = levels[levels[:, 2] - levels[:, 0] >= np.ptp(uprights[:, 0]) / 2, 1]
    sills = jambs[is_pair.any(axis=1), 1]
    return bool((np.abs(sills[:, None] - floors) <= 2 * _LEVEL_M).any())
