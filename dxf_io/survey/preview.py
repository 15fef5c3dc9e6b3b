"""A picture of how a drawing is read, in SVG that browsers and Qt both show."""

from collections.abc import Iterable, Sequence
from html import escape

from ...core.base.geometry import Box, Point
from ...core.base.messages import Locale, say
from ...core.catalogue.systems import SYSTEMS, System
from ...core.documents.labels.obstacles import box_around, overlap
from ...core.documents.labels.projection import Projection
from ...core.documents.labels.view import VIEWS
from ...core.model.drawn_geometry import Symbol, SymbolForm
from ..reading.architecture import architecture_lines
from .drawing_survey import Survey

# In pixels.
_SIDE = 1200
_MARGIN = 60
_KEY_HEIGHT = 50
_LETTER_WIDTH = 8  # at most

_COLOURS: dict[str, str] = {
    System.COLD: "#1565c0",
    System.HOT: "#c62828",
    System.RETURN: "#8e24aa",
    "fixture": "#2e7d32",
    "unknown": "#8d6e63",
    "end": "#ef6c00",
}
_ARCHITECTURE_COLOUR = "#c4c9d0"
_INK = "#1c2430"
_FONT = 'font-family="sans-serif" font-size="14"'
_MOST_LINES = 100_000
_MOST_POINTS = 400_000  # of the lines within blocks
_MOST_NAMES = 500
_LARGEST_UNKNOWN_M = 2.5  # a larger block that is not recognised is hardly a fixture, and is not outlined


def preview_svg(found: Survey, lang: Locale) -> str:
    """Draw a survey from above, with a key to its colours. It frames the network, or else the whole drawing."""
    scan, network = found.plan.scan, found.plan.network
    paper = Projection(VIEWS["top"], network.storeys)
    paths = ((pipe.system, network.path(pipe)) for pipe in network.pipes)
    pipes = [(system, paper.path(path)) for system, path in paths if paper.shows(*path)]
    placed = [(each.kind, each.position) for group in (network.fixtures, network.devices) for each in group]
    appliances = [(kind, paper.point(position)) for kind, position in placed if paper.shows(position)]
    architecture = [line for line in architecture_lines(scan, _MOST_POINTS)[:_MOST_LINES] if line]

    framed_lines = [path for _, path in pipes] or architecture
    framed = [point for line in framed_lines for point in line] + [point for _, point in appliances]
    canvas = _Canvas(framed or [(0, 0, 0)])
    canvas.lines(architecture, _ARCHITECTURE_COLOUR, 0.7)
    blocks = [symbol for symbol in scan.geometry.symbols if symbol.form == SymbolForm.BLOCK]
    unknown = (block for block in blocks if not block.appliances and block.outline.size < _LARGEST_UNKNOWN_M)
    canvas.lines(map(_closed_outline, unknown), _COLOURS["unknown"], 1)
    canvas.lines((_closed_outline(block) for block in blocks if block.appliances), _COLOURS["fixture"], 1)
    for system in SYSTEMS:
        canvas.lines((path for own, path in pipes if own == system), _COLOURS[system], 2)
    for kind, point in dict.fromkeys((kind, (x, y, 0.0)) for kind, (x, y, _) in appliances):
        canvas.name(point, say(f"kind.{kind}", lang))
    for point, _ in found.open_ends:
        if paper.shows(point):
            canvas.ring(paper.point(point))
    canvas.key(lang)
    return canvas.svg()


def _closed_outline(symbol: Symbol) -> list[Point]:
    corners = symbol.outline.corners()
    return [*corners, corners[0]]


class _Canvas:
    """An SVG picture that frames these points. Its methods take points in metres, and X and Y in pixels."""

    def __init__(self, points: Sequence[Point]) -> None:
        left, bottom, right, top = box_around(points)
        self._scale = (_SIDE - 2 * _MARGIN) / max(right - left, top - bottom, 1e-3)
        self.width = _SIDE
        self.height = round((top - bottom) * self._scale) + 2 * _MARGIN + _KEY_HEIGHT
        self._left = (left + right) / 2 - _SIDE / 2 / self._scale
        self._top = top + _MARGIN / self._scale
        self._box = (self._left, bottom - _MARGIN / self._scale, self._left + _SIDE / self._scale, self._top)
        self._names: list[Box] = []
        self.parts: list[str] = []

    def svg(self) -> str:
        size = f'width="{self.width}" height="{self.height}"'
        head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {self.width} {self.height}" {_FONT}>'
        return "\n".join([head, f'<rect {size} fill="white"/>', *self.parts, "</svg>\n"])

    def key(self, lang: Locale) -> None:
        x = 20
        for meaning, colour in _COLOURS.items():
            text = say(f"preview.{meaning}", lang)
            self.parts.append(f'<rect x="{x}" y="{self.height - 32}" width="14" height="14" fill="{colour}"/>')
            self.text(x + 20, self.height - 20, text, _INK)
            x += 50 + _LETTER_WIDTH * len(text)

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
        if len(self._names) >= _MOST_NAMES:
            return
        left = min(x + 7, self.width - _LETTER_WIDTH * len(text))
        for top in (y - 18, y + 3, y - 34, y + 19):  # above and below the dot, then a line further off
            box = (left, top, left + 7.5 * len(text), top + 15)
            if not any(overlap(box, other) for other in self._names):
                self._names.append(box)
                self.text(left, top + 12, text, _COLOURS["fixture"])
                return

    def text(self, x: float, y: float, text: str, colour: str) -> None:
        self.parts.append(f'<text x="{x:.1f}" y="{y:.1f}" fill="{colour}">{escape(text)}</text>')
