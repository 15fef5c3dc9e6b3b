"""The drawing above the section table: the whole network, and a plan of each level."""

from collections.abc import Iterator, Sequence
from html import escape

from ...core.base.geometry import Point
from ...core.base.messages import say
from ...core.documents.levels import Levels
from ...core.documents.sheets.views import Projection, from_above, isometric
from ...core.water.records.elements import FixtureRecord, PipeRecord
from ...core.water.result.result import Result

_Pieces = list[tuple[PipeRecord, Sequence[Point]]]


def pipe_map(result: Result) -> Iterator[str]:
    network, schedule, lang = result.network, result.schedule, result.lang
    heights = [node[2] for node in network.nodes]
    is_solid = network.view == "plan" and network.has_geometry and max(heights) - min(heights) > 0.01
    whole: _Pieces = [(pipe, pipe.path) for pipe in schedule.pipes]
    views = [(say("map.whole", lang), isometric if is_solid else from_above, whole, schedule.fixtures)]
    if is_solid:
        levels = Levels(result)
        views += [(level.name, from_above, [], []) for level in levels.each]
        for pipe in schedule.pipes:
            for level, path in levels.pieces(pipe.path):
                views[level + 1][2].append((pipe, path))
        for fixture in schedule.fixtures:
            views[levels.of(fixture.position) + 1][3].append(fixture)
    views = [view for view in views if view[2]]
    options = "".join(f"<option>{escape(name)}</option>" for name, *_ in views)
    yield f'<figure><figcaption><select aria-label="{escape(say("map.view", lang))}">{options}</select>'
    yield f'<button type="button">{escape(say("map.reset", lang))}</button>'
    yield f"<output>{escape(say('map.help', lang))}</output></figcaption>"
    critical = {step.id for origin in schedule.origins if origin.critical_path for step in origin.critical_path.steps}
    for number, (_, projection, pieces, fixtures) in enumerate(views):
        yield from _view(projection, pieces, fixtures, critical, is_shown=not number)
    yield "</figure>"


def _view(
    project: Projection, pieces: _Pieces, fixtures: list[FixtureRecord], critical: set[str], *, is_shown: bool
) -> Iterator[str]:
    """In centimetres from its own corner, as a browser loses precision far from zero."""
    lines = [[project(point) for point in path] for _, path in pieces]
    xs, ys = ([point[axis] for line in lines for point in line] for axis in (0, 1))
    left, top = min(xs), max(ys)
    width, height = (max(xs) - left) * 100, (top - min(ys)) * 100
    margin = 0.04 * max(width, height, 100)

    def place(x: float, y: float) -> str:
        return f"{(x - left) * 100:.1f} {(top - y) * 100:.1f}"

    box = f"{-margin:.0f} {-margin:.0f} {width + 2 * margin:.0f} {height + 2 * margin:.0f}"
    yield f'<svg viewBox="{box}"{" class=shown" * is_shown} role="img">'
    for fixture in fixtures:
        for node in fixture.connections.values():
            yield f'<path class="tap{" short" * fixture.is_short}" d="M{place(*project(node.position))}h0"/>'
    for (pipe, _), line in zip(pieces, lines, strict=True):
        style, path = pipe.system + " critical" * (pipe.id in critical), "L".join([place(*point) for point in line])
        yield f'<path class="{style}" data-pipe="{pipe.id}" d="M{path}"/>'
    yield "</svg>"
