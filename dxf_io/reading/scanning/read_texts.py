"""Read a text or a leader: where it lies, and any appliances that it names."""

import math
import re

from ezdxf.entities import DXFEntity, Leader, MultiLeader
from ezdxf.math import Matrix44

from ....core.catalogue.kinds import role
from ....core.model.drawn_geometry import DrawnLeader, DrawnText, Outline, Symbol, SymbolForm
from ...entities.texts import TextBox, leader_parts
from ...meanings.line_styles import LineStyle
from ...meanings.vocabulary import NamedAppliances
from .scan_area import Points
from .scan_state import ScanState

_TYPICAL = re.compile(r"\bTYP\b\D{0,5}(?:[2-9]|1[0-9])", re.IGNORECASE)  # as in `WC-1 (TYP. OF 4)`
_REACH_IN_LETTER_HEIGHTS = 2  # how far from a large text its pipe may end


def read_text(
    state: ScanState,
    box: TextBox,
    entity: DXFEntity,
    matrix: Matrix44 | None,
    style: LineStyle,
    *,
    may_be_tag: bool = True,
) -> None:
    """Add the text of an entity to the scan, and a symbol for each appliance that it names if it `may_be_tag`."""
    if not box.text.strip():
        return
    scan = state.scan
    corners = state.area.in_metres(box.corners, matrix)
    bottom_left, _, _, top_left = corners
    height_m = math.dist(bottom_left, top_left) * box.height / box.whole_height
    scan.backdrop.texts.append(corners)
    scan.backdrop.text_heights.append(height_m)
    if state.styles.is_plotted(style):
        scan.shown_texts.append((box.text, corners, height_m))
    if state.area.holds(corners):
        handle = entity.dxf.handle or ""
        scan.geometry.texts.append(DrawnText(box.text, corners, height_m, handle, "", style.layer, style.is_hidden))
    if may_be_tag:
        _read_as_tag(state, box.text, corners, height_m)


def read_leader(state: ScanState, leader: Leader | MultiLeader, matrix: Matrix44 | None, style: LineStyle) -> None:
    """Add a leader's lines to the scan, and its own text if it has one."""
    box, lines, text_handle = leader_parts(leader)
    if box:
        read_text(state, box, leader, matrix, style)
    for line in filter(None, lines):
        points = state.area.in_metres(line, matrix)
        state.scan.backdrop.lines.append(points)
        state.scan.geometry.leaders.append(DrawnLeader(points[0], points[-1], text_handle))


def add_tag(state: ScanState, named: NamedAppliances, outline: Outline, form: SymbolForm, reach_m: float) -> None:
    """Add the symbols of a tag. Its fixtures share one pipe end, and each of its devices stands alone."""
    fixtures = tuple(appliance for appliance in named.appliances if role(appliance.kind) == "fixture")
    devices = [(appliance,) for appliance in named.appliances if role(appliance.kind) != "fixture"]
    for group in filter(None, (fixtures, *devices)):
        symbol = Symbol(group, outline, (outline.x, outline.y, outline.low), named.text, form, reach_m)
        state.add_symbol(symbol._replace(named=group, is_count_doubtful=named.is_count_doubtful))


def _read_as_tag(state: ScanState, text: str, corners: Points, height_m: float) -> None:
    vocabulary = state.scan.vocabulary
    named, form = vocabulary.tags(text), SymbolForm.TAG
    if named is None:
        named, form = vocabulary.caption(text), SymbolForm.WORD
    if named is None:
        state.stray_counts.add_text(text, corners)
        return
    if _TYPICAL.search(text):
        state.warnings.count("tag-typical", named.text)
        named = named._replace(is_count_doubtful=False)  # one warning is enough
    (start_x, start_y, _), (end_x, end_y, _), *_ = corners
    bearing = math.atan2(end_y - start_y, end_x - start_x)
    add_tag(state, named, Outline.around(corners, bearing), form, _REACH_IN_LETTER_HEIGHTS * height_m)
