"""The colour, width and dashes of a page's marks, which PDF and SVG must draw alike."""

from ...core.documents.sheets.page import Mark, Stroke
from ...core.documents.sheets.pens import PENS, Pen

_FINE_WIDTH_MM = 0.18
_FINE_PENS = {name: Pen(pen.colour, min(pen.width_mm, _FINE_WIDTH_MM)) for name, pen in PENS.items()}


def pen_of(mark: Mark) -> Pen:
    """Return the pen that draws this mark. Circles, texts and fine strokes get a thin, unbroken form of their pen."""
    if isinstance(mark, Stroke) and not mark.is_fine:
        return PENS[mark.pen]
    return _FINE_PENS[mark.pen]
