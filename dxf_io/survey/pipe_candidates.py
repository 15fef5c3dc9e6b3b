"""Lines that are not read as pipes but may well be: by their layer's name, or as they end at the fixtures."""

from collections import Counter, defaultdict
from colorsys import rgb_to_hsv
from typing import NamedTuple

import numpy as np

from ...core.base.box_index import BoxIndex
from ...core.base.geometry import Point, as_point
from ...core.catalogue.systems import System
from ...core.catalogue.usual_names import usual_words
from ...core.config.project import ProjectData
from ...core.model.drawn_geometry import Symbol, SymbolForm
from ...core.topology.graph.pipe_graph import point_array
from ...core.topology.graph.proximity import Outlines
from ..meanings.line_styles import LineStyle, rgb
from ..reading.scanning.scan import Scan

_NO_SYSTEM = "unknown"  # among the usual names, for a layer of pipes that does not say which
_SUGGESTED_FIRST = (System.HOT, System.COLD, _NO_SYSTEM)  # where a layer's name has words for several
_ONE_FIXTURE_IN = 3  # likely pipes reach at least one fixture in so many
_ONE_END_IN = 5  # where fewer loose ends than one in so many are at fixtures, they are so by chance
_LEAST_SATURATION = 0.4  # a paler colour is a grey


class PipeCandidate(NamedTuple):
    """Lines that the user may want to have read as pipes."""

    layer: str
    style: LineStyle | None  # None for the whole layer
    lines: int
    system: System | None  # the one to suggest
    fixtures: int  # at which its lines end; 0 where its name alone speaks for it


def candidates(scan: Scan, reach_m: float) -> list[PipeCandidate]:
    """Find the likely pipes among the lines that a scan has not read as pipes, in the order of their layers."""
    read = {(line.layer, line.points[0]) for line in scan.geometry.lines}
    symbols = scan.geometry.symbols
    fixtures = [symbol for symbol in symbols if symbol.role == "fixture" and symbol.form != SymbolForm.WORD]
    styles_by_layer = defaultdict(list)
    for style in scan.lines:
        styles_by_layer[style.layer].append(style)
    found = []
    for layer, styles in sorted(styles_by_layer.items()):
        unread = [style for style in styles if not any((layer, line[0]) in read for line in scan.lines[style])]
        if not unread or usual_words("other_trades", layer) or "not_pipes" in usual_words("layers", layer):
            continue
        reached = {style: _reached(scan.lines[style], fixtures, reach_m) for style in unread}
        likely = [
            style for style in unread if reached[style] and _ONE_FIXTURE_IN * len(reached[style]) >= len(fixtures)
        ]
        named = min(usual_words("likely_layers", layer), key=_SUGGESTED_FIRST.index, default=None)
        if named and unread == styles and (named != _NO_SYSTEM or not likely):
            lines = sum(len(scan.lines[style]) for style in styles)
            found.append(PipeCandidate(layer, None, lines, None if named == _NO_SYSTEM else System(named), 0))
            continue
        for style in likely:
            system = _by_colour(style)
            if system is None and any(fixtures[index].appliances[0].kind.startswith("wc") for index in reached[style]):
                system = System.COLD
            part_of_layer = style if len(styles) > 1 else None
            found.append(PipeCandidate(layer, part_of_layer, len(scan.lines[style]), system, len(reached[style])))
    return found


def _reached(lines: list[tuple[Point, ...]], fixtures: list[Symbol], reach_m: float) -> set[int]:
    """Give the index of each fixture at which a line stops loose. Walls and furniture go round."""
    ends = Counter(tuple(round(value, 3) for value in end) for line in lines for end in (line[0], line[-1]))
    loose = point_array([as_point(end) for end, count in ends.items() if count == 1])
    outlines = Outlines(fixtures, reach_m)
    fixture, end = BoxIndex(loose, loose).overlaps(outlines.box_low, outlines.box_high)
    outside = np.abs(outlines.local(fixture, loose[end])) - outlines.half[fixture]
    is_near = outside.max(axis=1, initial=-1) <= reach_m / 2
    if _ONE_END_IN * len(set(end[is_near].tolist())) < len(loose):
        return set()
    return set(fixture[is_near].tolist())


def _by_colour(style: LineStyle) -> System | None:
    hue, saturation, _ = rgb_to_hsv(*bytes.fromhex(rgb(style.colour).removeprefix("#")))
    if saturation < _LEAST_SATURATION:
        return None
    is_blue = 0.45 < hue < 0.72
    is_red = hue < 0.1 or hue > 0.93
    if is_blue:
        return System.COLD
    return System.HOT if is_red else None


def as_drawing_keys(found: list[PipeCandidate]) -> ProjectData:
    """Give the keys of the project file's `[drawing]` that would read as pipes the candidates that have a system."""
    keys: ProjectData = {}
    layers = defaultdict(list)
    rules = []
    for layer, style, _, system, _ in found:
        if system and style:
            rules.append({"system": system.value, "layer": layer, "colour": style.colour, "linetype": style.linetype})
        elif system:
            layers[system.value].append(layer)
    if layers:
        keys["layers"] = dict(layers)
    if rules:
        keys["lines"] = rules
    return keys
