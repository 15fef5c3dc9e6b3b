"""Lines that are not read as pipes but may well be: by their layer's name, or as they end at the fixtures."""

from collections import Counter, defaultdict
from colorsys import rgb_to_hsv
from typing import Any, NamedTuple

import numpy as np

from ...core.base.box_index import BoxIndex
from ...core.base.geometry import Point, as_point
from ...core.catalogue.usual_names import usual_words
from ...core.model.drawn_geometry import Symbol
from ...core.topology.graph.pipe_graph import point_array
from ...core.topology.graph.proximity import Outlines
from ..meanings.line_styles import LineStyle, rgb
from ..reading.scanning.scan import Scan


class PipeCandidate(NamedTuple):
    layer: str
    look: LineStyle | None  # None for the whole layer
    lines: int
    system: str | None  # the one to suggest
    fixtures: int  # at which its lines end; 0 where its name alone speaks for it


def candidates(scan: Scan, reach_m: float) -> list[PipeCandidate]:
    read = {(stroke.layer, stroke.points[0]) for stroke in scan.geometry.lines}
    fixtures = [symbol for symbol in scan.geometry.symbols if symbol.role == "fixture" and symbol.form != "word"]
    by_layer, found = defaultdict(list), []
    for look in scan.lines:
        by_layer[look.layer].append(look)
    for layer, looks in sorted(by_layer.items()):
        unread = [look for look in looks if not any((layer, line[0]) in read for line in scan.lines[look])]
        if not unread or usual_words("other_trades", layer) or "not_pipes" in usual_words("layers", layer):
            continue
        reached = {look: _reached(scan.lines[look], fixtures, reach_m) for look in unread}
        likely = [look for look in unread if reached[look] and 3 * len(reached[look]) >= len(fixtures)]
        named = sorted(
            usual_words("likely_layers", layer), key=lambda system: system != "hot" and 1 + (system != "cold")
        )
        if named and unread == looks and (named[0] != "unknown" or not likely):
            lines = sum(len(scan.lines[look]) for look in looks)
            found.append(PipeCandidate(layer, None, lines, None if named[0] == "unknown" else named[0], 0))
            continue
        for look in likely:
            feeds_wc = any(fixtures[index].appliances[0].kind.startswith("wc") for index in reached[look])
            system = _by_colour(look) or ("cold" if feeds_wc else None)
            found.append(
                PipeCandidate(
                    layer, look if len(looks) > 1 else None, len(scan.lines[look]), system, len(reached[look])
                )
            )
    return found


def _reached(lines: list[tuple[Point, ...]], fixtures: list[Symbol], reach_m: float) -> set[int]:
    """The fixtures at which a line stops loose. Walls and furniture go round."""
    tips = Counter(tuple(round(value, 3) for value in line[end]) for line in lines for end in (0, -1))
    points, outlines = (
        point_array([as_point(tip) for tip, count in tips.items() if count == 1]),
        Outlines(fixtures, reach_m),
    )
    fixture, tip = BoxIndex(points, points).overlaps(outlines.box_low, outlines.box_high)
    outside = np.abs(outlines.local(fixture, points[tip])) - outlines.half[fixture]
    near = outside.max(axis=1, initial=-1) <= reach_m / 2
    # Where few loose ends are at fixtures, these are so by chance.
    return set(fixture[near].tolist()) if 5 * len(set(tip[near].tolist())) >= len(points) else set()


def _by_colour(look: LineStyle) -> str | None:
    hue, saturation, _ = rgb_to_hsv(*bytes.fromhex(rgb(look.colour)[1:]))
    return None if saturation < 0.4 else "cold" if 0.45 < hue < 0.72 else "hot" if hue < 0.1 or hue > 0.93 else None


def as_drawing_keys(found: list[PipeCandidate]) -> dict[str, Any]:
    """Those that have a system, as the project file's `[drawing]` would choose them."""
    layers, rules = defaultdict(list), []
    for layer, look, _, system, _ in found:
        if system and look:
            rules.append({"system": system, "layer": layer, "colour": look.colour, "linetype": look.linetype})
        elif system:
            layers[system].append(layer)
    return {key: value for key, value in (("layers", dict(layers)), ("lines", rules)) if value}
