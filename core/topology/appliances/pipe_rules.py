"""Apply the project file's `[[drawing.pipes]]`: materials, zones and locked sizes."""

from collections import defaultdict

from ...base.errors import InputError
from ...base.geometry import middle_of
from ...base.names import matches
from ...catalogue.appliance_overrides import ApplianceSpec
from ...config.project import PipeRule
from ...model.drawn_geometry import Symbol
from ..graph.pipe_graph import SNAP_M
from ..graph.state import TopologyState


def apply_pipe_rules(joiner: TopologyState, rules: list[PipeRule], metres_per_unit: float, draws: set[int]) -> None:
    """Later rules win. `draws` holds the nodes at which a run ends though its pipe goes on."""
    graph = joiner.graph
    for number, rule in enumerate(rules, 1):
        layers = {layer for layer in {e.layer for e in graph.edges} if rule.layer is None or matches(rule.layer, layer)}
        chosen = {
            index
            for index, edge in enumerate(graph.edges)
            if edge.layer in layers
            and rule.system in (None, edge.system)
            and (rule.region is None or rule.region.holds(v / metres_per_unit for v in middle_of(graph.path(edge))))
        }
        if rule.at is not None:
            mark = Symbol.placed(ApplianceSpec("device"), [value * metres_per_unit for value in rule.at])
            near = [n for n in joiner.around([mark]).pipes_near(graph) if n.spot.edge in chosen]
            chosen &= _runs_through(joiner, {n.spot.edge for n in near if n.score <= near[0].score + SNAP_M}, draws)
        if not chosen:
            raise InputError("rule-unmatched", number=number)
        for index in chosen:
            edge = graph.edges[index]
            graph.edges[index] = edge._replace(spec=edge.spec._replace(**rule.changes))


def _runs_through(joiner: TopologyState, seeds: set[int], draws: set[int]) -> set[int]:
    edges, meeting = joiner.graph.edges, defaultdict(list)
    for index, edge in enumerate(edges):
        for node in edge[:2]:
            meeting[node].append(index)
    waiting, run = list(seeds), set(seeds)
    while waiting:
        for node in edges[waiting.pop()][:2]:
            if len(meeting[node]) == 2 and node not in draws:
                waiting += [index for index in meeting[node] if index not in run]
                run.update(meeting[node])
    return run
