"""Write pages as PDF. This goes through matplotlib, because FreeCAD's bundle has it and no other PDF library."""

import datetime
import math
import re
import warnings
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.artist import Artist
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path as Outline
from matplotlib.transforms import Affine2D

from ... import __version__
from ...core.base.dates import issued
from ...core.base.units import MM_PER_INCH, POINTS_PER_INCH
from ...core.documents.sheets.page import EM_PER_HEIGHT, Page, Ring, Words, width_mm
from ...core.documents.sheets.pens import Pen
from .line_styles import pen_of

_POINTS_PER_MM = POINTS_PER_INCH / MM_PER_INCH
# Helvetica is in every PDF reader and is several times faster to write, but it has only Western letters.
# Any other text is written in DejaVu Sans, which is embedded in the file.
_USE_HELVETICA: Any = "pdf.use14corefonts"
_HELVETICA_ENCODING = "cp1252"
_EMBED_AS_TRUETYPE = 42
_MATPLOTLIB_SETTINGS: Any = {
    "pdf.fonttype": _EMBED_AS_TRUETYPE,
    "pdf.compression": 6,
    "path.simplify": False,
    "text.usetex": False,
    "savefig.bbox": "standard",
    _USE_HELVETICA: True,
}
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f\ud800-\udfff]")


def write_pdf(pages: Iterable[Page], title: str, target: Path) -> None:
    """Write the pages to one PDF file, each at its own paper size. `title` goes in the file's properties."""
    properties = {
        "Title": _CONTROL_CHARACTERS.sub(" ", title),
        "Creator": f"PlomberCAD {__version__}",
        "CreationDate": datetime.datetime.combine(issued(), datetime.time(), datetime.UTC),
    }
    with matplotlib.rc_context(_MATPLOTLIB_SETTINGS), warnings.catch_warnings(), target.open("wb") as file:
        warnings.filterwarnings("ignore", "Glyph")  # a letter that no font has is drawn as a box
        with PdfPages(file, metadata=properties) as document:
            for page in pages:
                figure = Figure((page.width / MM_PER_INCH, page.height / MM_PER_INCH), frameon=False)
                figure.add_artist(_PageArtist(page))
                document.savefig(figure)


class _PageArtist(Artist):
    """Draws a whole page. One matplotlib artist for each mark would take ten times as long."""

    def __init__(self, page: Page) -> None:
        super().__init__()
        self._page = page

    def draw(self, renderer: Any) -> None:
        """Draw the building's outline, then the marks over it. matplotlib calls this as it saves the page."""
        to_points = Affine2D().scale(_POINTS_PER_MM)
        contexts: dict[Pen, Any] = {}
        for mark in (*self._page.scenery, *self._page.marks):
            pen = pen_of(mark)
            if pen not in contexts:
                contexts[pen] = _graphics_context(renderer, pen)
            if isinstance(mark, Words):
                _draw_words(renderer, contexts[pen], mark)
            else:
                outline = Outline.circle(mark.centre, mark.radius) if isinstance(mark, Ring) else Outline(mark.points)
                fill = to_rgb(pen.colour) if mark.is_filled else None
                renderer.draw_path(contexts[pen], outline, to_points, fill)


def _graphics_context(renderer: Any, pen: Pen) -> Any:
    context = renderer.new_gc()
    context.set_foreground(pen.colour)
    context.set_linewidth(pen.width_mm * _POINTS_PER_MM)
    if pen.dashes_mm:
        context.set_dashes(0, [dash * _POINTS_PER_MM for dash in pen.dashes_mm])
    return context


def _draw_words(renderer: Any, context: Any, words: Words) -> None:
    text = _CONTROL_CHARACTERS.sub(" ", words.text).replace("−", "–")  # Helvetica has no minus sign
    in_helvetica = _helvetica_can_write(text)
    height, width = words.height, width_mm(text, words.height)
    if not in_helvetica:
        matplotlib.rcParams[_USE_HELVETICA] = False
        # DejaVu Sans is wider than Helvetica, so the text is shrunk into the room that was kept for it.
        wide_font = _font(height, words.is_bold, in_helvetica=False)
        needed_points, _, _ = renderer.get_text_width_height_descent(text, wide_font, ismath=False)
        needed_mm = needed_points / _POINTS_PER_MM
        height *= min(width / (needed_mm or 1), 1)
        width = min(needed_mm, width)
    # A PDF text starts at the left end of its baseline.
    angle = math.radians(words.angle_deg)
    cos, sin = math.cos(angle), math.sin(angle)
    anchor_x, anchor_y = words.at
    from_left_mm = words.align * width
    x = anchor_x - from_left_mm * cos + height / 2 * sin
    y = anchor_y - from_left_mm * sin - height / 2 * cos
    font = _font(round(height, 3), words.is_bold, in_helvetica)
    renderer.draw_text(context, x * _POINTS_PER_MM, y * _POINTS_PER_MM, text, font, words.angle_deg)
    if not in_helvetica:
        matplotlib.rcParams[_USE_HELVETICA] = True


def _helvetica_can_write(text: str) -> bool:
    return text.isascii() or text.encode(_HELVETICA_ENCODING, "replace").decode(_HELVETICA_ENCODING) == text


@cache
def _font(height_mm: float, is_bold: bool, in_helvetica: bool) -> FontProperties:
    if in_helvetica:
        family, plain_weight = "Helvetica", "medium"
    else:
        family, plain_weight = "DejaVu Sans", "normal"
    size = height_mm * EM_PER_HEIGHT * _POINTS_PER_MM
    return FontProperties(family=[family], weight="bold" if is_bold else plain_weight, size=size)
