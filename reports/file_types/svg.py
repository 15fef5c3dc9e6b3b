"""A page as SVG, for the report and for TechDraw."""

import re
from collections.abc import Iterable, Iterator
from html import escape

from ...core.documents.sheets.page import EM_PER_HEIGHT, PENS, Mark, Page, Ring, Stroke

_ANCHORS = {0: "start", 0.5: "middle", 1: "end"}
_NOT_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def svg(page: Page, attributes: str = "", unit: float = 1.0) -> str:
    """`unit` is how many of its own units make a millimetre; Qt draws a small font badly."""
    box = f'viewBox="0 0 {page.width * unit:g} {page.height * unit:g}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {box} {attributes} font-family="Arial, Helvetica, sans-serif">'
    shapes = _shapes((*page.scenery, *page.marks), page.height, unit)
    return "\n".join([head, f"<title>{_text(page.name)}</title>", *shapes, "</svg>"])


def _text(text: str) -> str:
    return escape(_NOT_XML.sub(" ", text))


def _shapes(marks: Iterable[Mark], top: float, unit: float) -> Iterator[str]:
    def place(x: float, y: float) -> tuple[float, float]:
        return round(x * unit, 2), round((top - y) * unit, 2)

    for mark in marks:
        pen = PENS[mark.pen]
        if isinstance(mark, Stroke | Ring):
            is_fine = isinstance(mark, Ring) or mark.is_fine
            style = f'fill="{pen.colour if mark.is_filled else "none"}" stroke="{pen.colour}"'
            style += f' stroke-width="{(min(pen.width_mm, 0.18) if is_fine else pen.width_mm) * unit:g}"'
            if pen.dashes_mm and not is_fine:
                style += f' stroke-dasharray="{",".join(f"{dash * unit:g}" for dash in pen.dashes_mm)}"'
        if isinstance(mark, Stroke):
            path = "L".join("{} {}".format(*place(*point)) for point in mark.points)
            yield f'<path d="M{path}" {style}/>'
        elif isinstance(mark, Ring):
            x, y = place(*mark.centre)
            yield f'<circle cx="{x}" cy="{y}" r="{mark.radius * unit:.2f}" {style}/>'
        else:
            x, y = place(*mark.at)
            style = f'font-size="{mark.height * EM_PER_HEIGHT * unit:.2f}" text-anchor="{_ANCHORS[mark.align]}"'
            style += f' fill="{pen.colour}"'
            style += ' font-weight="bold"' * mark.is_bold
            style += f' transform="rotate({-mark.angle_deg:.2f} {x} {y})"' * bool(mark.angle_deg)
            yield f'<text x="{x}" y="{y + mark.height * unit / 2:.2f}" {style}>{_text(mark.text)}</text>'
