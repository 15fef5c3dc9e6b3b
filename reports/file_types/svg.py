"""Draw a page as SVG, for the HTML note and for FreeCAD's TechDraw."""

import re
from html import escape

from ...core.documents.sheets.page import EM_PER_HEIGHT, XY, Mark, Page, Ring, Stroke, Words
from .line_styles import pen_of

_TEXT_ANCHORS = {0: "start", 0.5: "middle", 1: "end"}  # by `Words.align`
_NOT_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def svg(
    page: Page, attributes: str = "", units_per_mm: float = 1.0, fonts: str = "Arial, Helvetica, sans-serif"
) -> str:
    """Return the page as an `<svg>` element, which also carries the given XML `attributes`.

    `units_per_mm` scales the SVG's own coordinates. Qt draws a font badly when its size is a small number.
    It also takes a list of `fonts` for one name, and then falls back on a wider font.
    """
    box = f'viewBox="0 0 {page.width * units_per_mm:g} {page.height * units_per_mm:g}"'
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" {box} {attributes} font-family="{fonts}">'
    shapes = _SvgShapes(page.height, units_per_mm)
    elements = [shapes.element(mark) for mark in (*page.scenery, *page.marks)]
    return "\n".join([opening, f"<title>{_escaped(page.name)}</title>", *elements, "</svg>"])


def _escaped(text: str) -> str:
    return escape(_NOT_XML.sub(" ", text))


class _SvgShapes:
    """Turns the marks of one page into SVG elements."""

    def __init__(self, page_height_mm: float, units_per_mm: float) -> None:
        self._page_height_mm = page_height_mm
        self._scale = units_per_mm

    def element(self, mark: Mark) -> str:
        """Return the `<path>`, `<circle>` or `<text>` that draws a mark."""
        if isinstance(mark, Stroke):
            path = "L".join(f"{x} {y}" for x, y in map(self._place, mark.points))
            return f'<path d="M{path}" {self._line_style(mark)}/>'
        if isinstance(mark, Ring):
            x, y = self._place(mark.centre)
            return f'<circle cx="{x}" cy="{y}" r="{mark.radius * self._scale:.2f}" {self._line_style(mark)}/>'
        return self._text(mark)

    def _place(self, point: XY) -> XY:
        """A page's Y runs up, and SVG's runs down."""
        x, y = point
        return round(x * self._scale, 2), round((self._page_height_mm - y) * self._scale, 2)

    def _line_style(self, mark: Stroke | Ring) -> str:
        pen = pen_of(mark)
        fill = pen.colour if mark.is_filled else "none"
        style = f'fill="{fill}" stroke="{pen.colour}" stroke-width="{pen.width_mm * self._scale:g}"'
        if pen.dashes_mm:
            dashes = ",".join(f"{dash * self._scale:g}" for dash in pen.dashes_mm)
            style += f' stroke-dasharray="{dashes}"'
        return style

    def _text(self, words: Words) -> str:
        x, y = self._place(words.at)
        font_size = words.height * EM_PER_HEIGHT * self._scale
        style = f'font-size="{font_size:.2f}" text-anchor="{_TEXT_ANCHORS[words.align]}" fill="{pen_of(words).colour}"'
        if words.is_bold:
            style += ' font-weight="bold"'
        if words.angle_deg:
            style += f' transform="rotate({-words.angle_deg:.2f} {x} {y})"'
        baseline = y + words.height * self._scale / 2
        return f'<text x="{x}" y="{baseline:.2f}" {style}>{_escaped(words.text)}</text>'
