"""Pages as PDF, through matplotlib, which FreeCAD's bundle has."""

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
from ...core.documents.sheets.page import EM_PER_HEIGHT, PENS, Page, Ring, Stroke, Words, width_mm

_POINTS_PER_MM = 72 / 25.4
# Helvetica is in every reader and several times faster to write, but it has Western letters alone.
_CORE_FONTS: Any = "pdf.use14corefonts"
_SETTINGS: Any = {
    "pdf.fonttype": 42,
    "pdf.compression": 6,
    "path.simplify": False,
    "text.usetex": False,
    _CORE_FONTS: True,
}
_SETTINGS |= {"savefig.bbox": "standard"}
_CONTROLS = re.compile(r"[\x00-\x1f\x7f\ud800-\udfff]")


def write_pdf(pages: Iterable[Page], title: str, target: Path) -> None:
    made = datetime.datetime.combine(issued(), datetime.time(), datetime.UTC)
    about = {"Title": _CONTROLS.sub(" ", title), "Creator": f"PlomberCAD {__version__}", "CreationDate": made}
    with matplotlib.rc_context(_SETTINGS), warnings.catch_warnings(), target.open("wb") as file:
        warnings.filterwarnings("ignore", "Glyph")  # one that no font has is drawn as a box
        with PdfPages(file, metadata=about) as document:
            for page in pages:
                figure = Figure((page.width / 25.4, page.height / 25.4), frameon=False)
                figure.add_artist(_Marks(page))
                document.savefig(figure)


@cache
def _font(height: float, is_bold: bool, is_core: bool) -> FontProperties:
    weight = "bold" if is_bold else "medium" if is_core else "normal"
    size = height * EM_PER_HEIGHT * _POINTS_PER_MM
    return FontProperties(family=["Helvetica" if is_core else "DejaVu Sans"], weight=weight, size=size)


class _Marks(Artist):
    """One artist for the whole page; one for each mark would take ten times as long."""

    def __init__(self, page: Page) -> None:
        super().__init__()
        self._page = page

    def draw(self, renderer: Any) -> None:
        to_points, contexts = Affine2D().scale(_POINTS_PER_MM), dict[tuple[str, bool], Any]()
        for mark in (*self._page.scenery, *self._page.marks):
            pen, is_fine = PENS[mark.pen], not isinstance(mark, Stroke) or mark.is_fine
            if (context := contexts.get((mark.pen, is_fine))) is None:
                context = contexts[mark.pen, is_fine] = renderer.new_gc()
                context.set_foreground(pen.colour)
                context.set_linewidth((min(pen.width_mm, 0.18) if is_fine else pen.width_mm) * _POINTS_PER_MM)
                if pen.dashes_mm and not is_fine:
                    context.set_dashes(0, [dash * _POINTS_PER_MM for dash in pen.dashes_mm])
            if isinstance(mark, Words):
                _write(renderer, context, mark)
            else:
                outline = Outline.circle(mark.centre, mark.radius) if isinstance(mark, Ring) else Outline(mark.points)
                renderer.draw_path(context, outline, to_points, to_rgb(pen.colour) if mark.is_filled else None)


def _write(renderer: Any, context: Any, words: Words) -> None:
    text = _CONTROLS.sub(" ", words.text).replace("−", "–")
    is_core = text.isascii() or text.encode("cp1252", "replace").decode("cp1252") == text
    height, width = words.height, width_mm(text, words.height)
    if not is_core:
        matplotlib.rcParams[_CORE_FONTS] = False
        own = (
            renderer.get_text_width_height_descent(text, _font(height, words.is_bold, False), False)[0] / _POINTS_PER_MM
        )
        height, width = height * min(width / (own or 1), 1), min(own, width)  # this font is wider than the room kept
    cos, sin, back = (
        math.cos(math.radians(words.angle_deg)),
        math.sin(math.radians(words.angle_deg)),
        words.align * width,
    )
    x, y = words.at[0] - back * cos + height / 2 * sin, words.at[1] - back * sin - height / 2 * cos
    font = _font(round(height, 3), words.is_bold, is_core)
    renderer.draw_text(context, x * _POINTS_PER_MM, y * _POINTS_PER_MM, text, font, words.angle_deg)
    if not is_core:
        matplotlib.rcParams[_CORE_FONTS] = True
