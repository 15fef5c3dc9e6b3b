"""Give each fixture its cold and hot connections."""

import math
from collections import Counter, defaultdict

import numpy as np

from ...base.box_index import BoxIndex
from ...base.findings import info, warning
from ...base.geometry import Point
from ...base.messages import Message
from ...catalogue.kinds import kinds
from ...catalogue.systems import SUPPLY_SYSTEMS
from ...model.drawn_geometry import Symbol
from ...model.network import Fixture
from ..graph.pipe_graph import SNAP_M, OpenEnd
from ..graph.proximity import NearPipe, Outlines
from ..graph.state import TopologyState

FAR_TAG_M = 1.5  # how far from its fixture a tag in a frame may stand
_UNUSUAL_M = 0.2  # the handicap of a WC or a machine against a basin, for a hot pipe's end

Connections = dict[str, int]  # the node for each system


def attach_fixtures(joiner: TopologyState) -> None:
    symbols = joiner.with_role("fixture")
    if not symbols:
        return
    drawn = [symbol for symbol in symbols if symbol.form in ("block", "point")]
    origins = {joiner.graph.current(node) for _, node in joiner.origins}
    ends = [end for end in joiner.free_ends() if end.system != "return" and end.node not in origins]
    kinds_at: dict[int, set[str]] = defaultdict(set)

    linked = _take_ends(joiner, drawn, ends, kinds_at)
    attached = list(zip(drawn, linked, strict=True))
    for form in ("tag", "word"):
        texts = [symbol for symbol in symbols if symbol.form == form]
        attached += zip(texts, _take_ends(joiner, texts, ends, kinds_at), strict=True)
    _share_ends(
        joiner,
        [
            (symbol, links)
            for symbol, links in attached
            if symbol.form in ("tag", "word") and not links and symbol.reach_m != FAR_TAG_M
        ],
        ends,
        kinds_at,
    )
    _take_passing_pipes(joiner, drawn, linked)

    seen, worded = set(), list[Point]()
    for symbol, links in attached:
        if symbol.form == "word" and not links:
            _report_count_beside_blocks(joiner, symbol, drawn)
            continue
        if symbol.is_count_doubtful:
            joiner.findings.append(warning("count-doubtful", symbol.position, name=symbol.name, kind=_tally(symbol)))
        at_pipe = symbol.form != "block" and links
        position = joiner.graph.points[links.get("cold", links.get("hot", 0))] if at_pipe else symbol.position
        connections = {system: links[system] for system in SUPPLY_SYSTEMS if system in links}
        for kind, stated in symbol.appliances:
            whence = (symbol.name, symbol.source, symbol.outline.bearing)
            joiner.fixtures.append(Fixture(kind, position, connections, stated, *whence))
        if symbol.form == "word":
            joiner.findings.append(info("text-as-fixture", position, name=symbol.name, kind=_tally(symbol)))
            worded += [position] * len(symbol.appliances)
        for at in (joiner.graph.points[node] for node in links.values() if symbol.reach_m == FAR_TAG_M):
            if math.dist(at[:2], symbol.position[:2]) > symbol.outline.size / 2 + joiner.tolerances.reach_m:
                joiner.findings.append(warning("tag-far", at, name=symbol.name, kind=_kind(symbol)))
        key = (symbol.appliances, *(round(value / SNAP_M) for value in symbol.position))
        if key in seen and symbol.form == "block":
            joiner.findings.append(warning("fixture-doubled", position, kind=_kind(symbol)))
        seen.add(key)
    if worded:
        joiner.findings.append(warning("fixtures-from-text", worded[0], count=len(worded)))


def without_captions(symbols: list[Symbol], reach_m: float) -> list[Symbol]:
    """A text beside a block of the kind that it names is that block's caption, not a second appliance."""
    texts = [index for index, symbol in enumerate(symbols) if symbol.form in ("tag", "word")]
    blocks = [symbol for symbol in symbols if symbol.form == "block" and symbol.appliances]
    if not texts or not blocks:
        return symbols
    around, outlines = Outlines([symbols[index] for index in texts], reach_m), Outlines(blocks, 0.0)
    pairs = BoxIndex(outlines.position, outlines.position).overlaps(around.box_low - 1, around.box_high + 1)
    text, block = pairs
    apart = np.abs(outlines.local(block, around.position[text])) - outlines.half[block] - around.half[text]
    near = (apart.max(axis=1) <= around.reach[text]) & (np.abs(around.low[text] - outlines.low[block]) <= 2.5)
    kept = dict(enumerate(symbols))
    for place, other in zip(text[near].tolist(), block[near].tolist(), strict=True):
        symbol = kept[texts[place]]
        same = next((n for n, a in enumerate(symbol.appliances) if a.kind == blocks[other].appliances[0].kind), None)
        kept[texts[place]] = symbol._replace(appliances=tuple(a for n, a in enumerate(symbol.appliances) if n != same))
    return [symbol for symbol in kept.values() if symbol.appliances or symbol.form == "block"]


def _kind(symbol: Symbol) -> Message:
    return Message(f"kind.{symbol.appliances[0].kind}")


def _tally(symbol: Symbol) -> list[Message]:
    """Each kind that a text is read as, with its count if that is more than one."""
    tally = []
    for kind, count in Counter(appliance.kind for appliance in symbol.appliances).items():
        name = Message(f"kind.{kind}")
        tally.append(name if count == 1 else Message("survey.times", count=count, what=name))
    return tally


def _report_count_beside_blocks(joiner: TopologyState, text: Symbol, blocks: list[Symbol]) -> None:
    """A text such as `WC x4` feeds on no pipe end where a WC's block has taken it, so its count would be lost."""
    for kind, count in Counter(appliance.kind for appliance in text.named).items():
        if count == 1:
            continue
        alike = (block for block in blocks if block.appliances[0].kind == kind)
        gaps = [(math.dist(b.position, text.position) - text.outline.size / 2, b.appliances[0].stated) for b in alike]
        is_beside = any(gap <= FAR_TAG_M for gap, _ in gaps)
        # A row of fixtures may have one caption at its end.
        drawn = sum(stated.outlets or 1 for gap, stated in gaps if gap <= count * FAR_TAG_M)
        if is_beside and drawn < count:
            joiner.findings.append(warning("count-unused", text.position, name=text.name, count=drawn))


def _hot_water(symbol: Symbol) -> set[str]:
    return {kinds()[appliance.kind].hot_water for appliance in symbol.appliances}


def _take_ends(
    joiner: TopologyState, symbols: list[Symbol], ends: list[OpenEnd], kinds_at: dict[int, set[str]]
) -> list[Connections]:
    """Each open end goes to one fixture, and each fixture takes one end of each system: the likeliest first."""
    linked: list[Connections] = [{} for _ in symbols]
    if not symbols:
        return linked
    hot_water, options = [_hot_water(symbol) for symbol in symbols], []
    for score, index, distance, end in joiner.around(symbols).ends_near(ends):
        unusual = end.system == "hot" and "usually" not in hot_water[index]
        if not (unusual and hot_water[index] == {"rarely"} and distance > joiner.tolerances.gap_m):
            options.append((score + unusual * _UNUSUAL_M, index, end))
    for _, index, end in sorted(options, key=lambda option: option[0]):
        if end.system not in linked[index] and end.node not in kinds_at:
            linked[index][end.system] = end.node
            kinds_at[end.node].update(appliance.kind for appliance in symbols[index].appliances)
    return linked


def _share_ends(
    joiner: TopologyState, tags: list[tuple[Symbol, Connections]], ends: list[OpenEnd], kinds_at: dict[int, set[str]]
) -> None:
    """A tag beside an end that feeds another kind of fixture, as a dishwasher's beside a sink's, shares it."""
    for _, index, _, end in joiner.around([symbol for symbol, _ in tags]).ends_near(ends):
        symbol, links = tags[index]
        takes = end.system == "cold" or _hot_water(symbol) != {"rarely"}
        if takes and symbol.appliances[0].kind not in kinds_at.get(end.node, ()):
            links.setdefault(end.system, end.node)


def _take_passing_pipes(joiner: TopologyState, symbols: list[Symbol], linked: list[Connections]) -> None:
    """A fixture that lacks a usual connection takes it from a pipe that touches its outline."""
    usual = [("cold", "hot") if "usually" in _hot_water(symbol) else ("cold",) for symbol in symbols]
    lacking = [index for index, links in enumerate(linked) if any(system not in links for system in usual[index])]
    chosen: dict[tuple[int, str], NearPipe] = {}
    for near in joiner.around([symbols[index] for index in lacking]).pipes_near(joiner.graph):
        index = lacking[near.symbol]
        wanted = near.system in usual[index] and near.system not in linked[index]
        if wanted and joiner.touches(symbols[index], near.distance_m):
            chosen.setdefault((index, near.system), near)
    nodes = joiner.graph.cut([near.spot for near in chosen.values()])
    for ((index, system), near), node in zip(chosen.items(), nodes, strict=True):
        linked[index][system] = node
        symbol = symbols[index]
        joiner.note_doubt(symbol, near)
        # One inserted right on the pipe was meant to be there.
        if symbol.form == "block" and near.off_centre_m > joiner.tolerances.gap_m:
            at, water = joiner.graph.points[node], Message(f"system.{system}")
            joiner.findings.append(warning("fixture-on-passing-pipe", at, kind=_kind(symbol), system=water))
