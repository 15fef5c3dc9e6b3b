"""Lines that are not read as pipes but may well be: by their layer's name, or as they end at the fixtures."""

from collections import defaultdict
from colorsys import rgb_to_hsv
from typing import NamedTuple

from ...core.catalogue.systems import System
from ...core.catalogue.words.usual_names import usual_words
from ...core.config.project import ProjectData
from ..meanings.line_styles import LineStyle, rgb
from ..reading.scanning.scan import Scan
from .served_fixtures import Appliances, Service

_NO_SYSTEM = "unknown"  # among the usual names, for a layer of pipes that does not say which
_SUGGESTED_FIRST = (System.HOT, System.COLD, _NO_SYSTEM)  # where a layer's name has words for several
_LEAST_SATURATION = 0.4  # a paler colour is a grey


class PipeCandidate(NamedTuple):
    """Lines that the user may want to have read as pipes."""

    layer: str
    style: LineStyle | None  # None for the whole layer
    lines: int
    system: System | None  # the one to suggest
    fixtures: int  # that its lines end at or run through; 0 where its name alone speaks for it


def candidates(scan: Scan, reach_m: float) -> list[PipeCandidate]:
    """Find the likely pipes among the lines that a scan has not read as pipes, in the order of their layers."""
    read = {(line.layer, line.points[0]) for line in scan.geometry.lines}
    appliances = Appliances(scan.geometry.symbols, reach_m)
    styles_by_layer = defaultdict(list)
    for style in scan.lines:
        styles_by_layer[style.layer].append(style)
    found = []
    likely: dict[LineStyle, Service] = {}
    for layer, styles in styles_by_layer.items():
        unread = [style for style in styles if not any((layer, line[0]) in read for line in scan.lines[style])]
        if not unread or usual_words("other_trades", layer) or "not_pipes" in usual_words("layers", layer):
            continue
        serving = {style: service for style in unread if (service := appliances.served_by(scan.lines[style]))}
        named = min(usual_words("likely_layers", layer), key=_SUGGESTED_FIRST.index, default=None)
        if named and unread == styles and (named != _NO_SYSTEM or not serving):
            lines = sum(len(scan.lines[style]) for style in styles)
            found.append(PipeCandidate(layer, None, lines, None if named == _NO_SYSTEM else System(named), 0))
        else:
            likely |= serving

    has_cold = any(line.system == System.COLD for line in scan.all_pipes())
    has_cold = has_cold or any(candidate.system == System.COLD for candidate in found)
    cold = None if has_cold else _likeliest_cold(likely)
    for style, service in likely.items():
        part_of_layer = style if len(styles_by_layer[style.layer]) > 1 else None
        system = _suggested_system(style, service, cold)
        found.append(PipeCandidate(style.layer, part_of_layer, len(scan.lines[style]), system, service.fixtures))
    return sorted(found, key=lambda candidate: candidate.layer)


def _likeliest_cold(likely: dict[LineStyle, Service]) -> LineStyle | None:
    """Give the style that is most like the cold supply. Whatever its colour, that is what feeds the WCs."""

    def likeness(style: LineStyle) -> tuple[bool, bool, int, bool, int]:
        service, by_colour = likely[style], _by_colour(style)
        is_blue, is_red = by_colour == System.COLD, by_colour == System.HOT
        return (service.is_network, is_blue, service.wcs_off_axis, not is_red, service.wcs)

    def may_be_cold(style: LineStyle) -> bool:
        service, by_colour = likely[style], _by_colour(style)
        if by_colour == System.HOT:
            return service.feeds_most_wcs
        return by_colour == System.COLD or service.wcs > 0

    return max(filter(may_be_cold, likely), key=likeness, default=None)


def _suggested_system(style: LineStyle, service: Service, cold: LineStyle | None) -> System | None:
    """Give the system to suggest for a style, given the style that is most like the cold supply."""
    by_colour = _by_colour(style)
    if cold is None:
        return by_colour
    if style == cold:
        return System.COLD
    # Lines that look like it may be a further part of it, unless they go to the same WCs, as their drains do.
    looks_like_it = rgb(style.colour) == rgb(cold.colour) or by_colour == _by_colour(cold) == System.COLD
    if looks_like_it:
        return None if service.feeds_most_wcs else System.COLD
    return System.HOT if by_colour == System.HOT else None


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
