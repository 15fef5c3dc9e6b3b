"""A picture of how a drawing is read, in SVG that browsers and Qt both show."""

from collections.abc import Iterable, Sequence
from html import escape

from ...core.base.geometry import Point
from ...core.base.messages import say
from ...core.documents.labels.obstacles import box_around, overlap
from ...core.documents.labels.projection import Projection
from ...core.documents.labels.view import VIEWS
from ..reading.architecture import architecture_lines
from .drawing_survey import Survey

_SIDE, _MARGIN, _KEY = 1200, 60, 50  # pixels
_COLOURS = {
    "cold": "#1565c0",
    "hot": "#c62828",
    "return": "#8e24aa",
    "fixture": "#2e7d32",
    "unknown": "#8d6e63",
    "end": "#ef6c00",
}
_FONT = 'font-family="sans-serif" font-size="14"'
_MOST_LINES = 100_000
_MOST_POINTS = 400_000  # of the lines within blocks


def preview_svg(found: Survey, lang: str) -> str:
    """It frames the network, or else the whole drawing."""
    scan, network = found.plan.scan, found.plan.network
    paper = Projection(VIEWS["top"], network.storeys)
    pipes = [(p.system, paper.path(path)) for p in network.pipes if paper.shows(*(path := network.path(p)))]
    named = [
        (i.kind, paper.point(i.position))
        for group in (network.fixtures, network.devices)
        for i in group
        if paper.shows(i.position)
    ]
    architecture = [line for line in architecture_lines(scan, _MOST_POINTS)[:_MOST_LINES] if line]
    framed = [path for _, path in pipes] or architecture
    canvas = _Canvas([*(point for line in framed for point in line), *(point for _, point in named)] or [(0, 0, 0)])
    canvas.lines(architecture, "#c4c9d0", 0.7)
    blocks = [symbol for symbol in scan.geometry.symbols if symbol.form == "block"]
    for role, symbols in (
        ("unknown", [s for s in blocks if not s.appliances and s.outline.size < 2.5]),
        ("fixture", [s for s in blocks if s.appliances]),
    ):
        canvas.lines(
            ([*symbol.outline.corners(), symbol.outline.corners()[0]] for symbol in symbols), _COLOURS[role], 1
        )
    for system in ("cold", "hot", "return"):
        canvas.lines((path for own, path in pipes if own == system), _COLOURS[system], 2)
    for kind, point in dict.fromkeys((kind, (*point[:2], 0.0)) for kind, point in named):
        canvas.name(point, say(f"kind.{kind}", lang))
    for point in (paper.point(point) for point, _ in found.open_ends if paper.shows(point)):
        canvas.ring(point)
    x = 20
    for role, colour in _COLOURS.items():
        text = say(f"preview.{role}", lang)
        canvas.parts.append(f'<rect x="{x}" y="{canvas.height - 32}" width="14" height="14" fill="{colour}"/>')
        canvas.text(x + 20, canvas.height - 20, text, "#1c2430")
        x += 50 + 8 * len(text)
    size = f'width="{canvas.width}" height="{canvas.height}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {canvas.width} {canvas.height}" {_FONT}>'
    return "\n".join([head, f'<rect {size} fill="white"/>', *canvas.parts, "</svg>\n"])


class _Canvas:
    def __init__(self, points: Sequence[Point]) -> None:
        left, bottom, right, top = box_around(points)
        self._scale = (_SIDE - 2 * _MARGIN) / max(right - left, top - bottom, 1e-3)
        self.width, self.height = _SIDE, round((top - bottom) * self._scale) + 2 * _MARGIN + _KEY
        self._left, self._top = (left + right) / 2 - _SIDE / 2 / self._scale, top + _MARGIN / self._scale
        self._box = (self._left, bottom - _MARGIN / self._scale, self._left + _SIDE / self._scale, self._top)
        self._names: list[tuple[float, float, float, float]] = []
        self.parts: list[str] = []

    def place(self, point: Point) -> tuple[float, float]:
        return ((point[0] - self._left) * self._scale, (self._top - point[1]) * self._scale)

    def lines(self, lines: Iterable[Sequence[Point]], colour: str, width: float) -> None:
        seen = (line for line in lines if overlap(box_around(line), self._box))
        paths = dict.fromkeys(
            "M" + "L".join("{:.1f} {:.1f}".format(*self.place(point)) for point in line) for line in seen
        )
        self.parts += [
            f'<g fill="none" stroke="{colour}" stroke-width="{width}">',
            *(f'<path d="{path}"/>' for path in paths),
            "</g>",
        ]

    def ring(self, point: Point) -> None:
        x, y = self.place(point)
        self.parts.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="7" fill="none" stroke="{_COLOURS["end"]}"/>')

    def name(self, point: Point, text: str) -> None:
        """A dot, and its name where there is room near it."""
        x, y = self.place(point)
        self.parts.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3.5" fill="{_COLOURS["fixture"]}"/>')
        left = min(x + 7, self.width - 8 * len(text))
        for top in (y - 18, y + 3, y - 34, y + 19) if len(self._names) < 500 else ():
            if not any(overlap((left, top, left + 7.5 * len(text), top + 15), other) for other in self._names):
                self._names.append((left, top, left + 7.5 * len(text), top + 15))
                self.text(left, top + 12, text, _COLOURS["fixture"])
                return

    def text(self, x: float, y: float, text: str, colour: str) -> None:
        self.parts.append(f'<text x="{x:.1f}" y="{y:.1f}" fill="{colour}">{escape(text)}</text>')
