"""The pipes of a solution, as records."""

from collections import defaultdict

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.union_find import UnionFind
from ...catalogue.systems import System
from ..diameters.least_return import return_row, return_size
from ..hydraulics.fitting_choice import LEAST_COUNT_SHOWN
from ..ordered.ordered_network import OrderedNetwork
from ..records.elements import PipeRecord
from .solution import Solution


def supply_pipe_records(solution: Solution) -> dict[int, PipeRecord]:
    """By slot, the record of each cold or hot pipe that is fed."""
    ordered, state = solution.ordered, solution.state
    arrays = (
        _label_runs(solution),
        ordered.length_m,
        _equivalent_length_m(solution),
        ordered.taps.served.astype(np.intp),
        np.abs(solution.flow_m3_s),
        solution.least_bore_m,
        state.velocity_m_s,
        state.gradient_pa_m,
        np.abs(state.loss_pa),
        state.pressure_pa + solution.supply.drop_pa,
    )
    # Lists are faster than arrays to read one item at a time, and give plain numbers.
    slots = np.flatnonzero(ordered.is_pipe)
    rows = zip(*(array[slots].tolist() for array in arrays), strict=True)
    working = _working_by_slot(solution)
    numbers, groups = ordered.pipe.tolist(), ordered.group.tolist()
    node_names = [ordered.node_name(slot) for slot in range(len(ordered))]
    parents = ordered.tree.parent.tolist()
    sizes = solution.size.tolist()
    rules = solution.rules()
    table_rows = solution.table_rows()

    records = {}
    for slot, row in zip(slots.tolist(), rows, strict=True):
        run, length_m, fittings_m, served, flow_m3_s, least_bore_m, velocity_m_s, gradient_pa_m, loss_pa, end_pa = row
        group = ordered.groups[groups[slot]]
        pipe = ordered.network.pipes[numbers[slot]]
        records[slot] = PipeRecord(
            id=ordered.pipe_id(slot),
            source=pipe.source,
            name=pipe.listed.name if pipe.listed else "",
            table_row=table_rows[slot],
            system=group.system,
            zone=group.spec.zone,
            path=ordered.path(slot),
            size=solution.stock.sizes[sizes[slot]],
            rule=rules[slot],
            method_values=working[slot],
            start_node=node_names[parents[slot]],
            end_node=node_names[slot],
            circulation=solution.circulation.hot_pipes.get(slot),
            run=run,
            length_m=length_m,
            equivalent_length_m=fittings_m,
            fixture_count=served,
            flow_m3_s=flow_m3_s,
            least_bore_m=least_bore_m,
            velocity_m_s=velocity_m_s,
            gradient_pa_m=gradient_pa_m,
            loss_pa=loss_pa,
            end_pressure_pa=end_pa,
        )
    _amend_rings(solution, records)
    return records


def _working_by_slot(solution: Solution) -> list[dict[str, float]]:
    """The method's own values for each slot, less those that it has none of."""
    working: list[dict[str, float]] = [{} for _ in range(len(solution.ordered))]
    for name, values in solution.demand.method_values.items():
        slots = np.flatnonzero(~np.isnan(values))
        for slot, value in zip(slots.tolist(), values[slots].tolist(), strict=True):
            working[slot][name] = value
    return working


def _equivalent_length_m(solution: Solution) -> Floats:
    """The length of pipe that loses as much as the fittings. Where nothing flows, their tabled length."""
    ordered, state = solution.ordered, solution.state
    flows = state.gradient_pa_m > 0
    by_loss_m = np.abs(state.loss_pa) / np.where(flows, state.gradient_pa_m, 1) - ordered.length_m
    tabled_m = 0.0 if ordered.settings.losses == "percent" else solution.fittings_m
    return np.maximum(np.where(flows, by_loss_m, tabled_m), 0.0)


def _label_runs(solution: Solution) -> Ints:
    """A meter or a flat's entry ends a run for sizing, but not for labelling."""
    ordered, parent = solution.ordered, solution.ordered.tree.parent
    draw_offs = ordered.taps.connections_at + ordered.loops_joining + ordered.return_ports
    carries_on = ordered.follows_pipe & (ordered.children[parent] == 1) & (draw_offs[parent] == 0)
    carries_on &= solution.size == solution.size[parent]
    return np.cumsum(ordered.run_starts & ~carries_on)


def _amend_rings(solution: Solution, records: dict[int, PipeRecord]) -> None:
    """A pipe of a ring serves all the ring's fixtures, and runs the way that its water does."""
    ordered, parent = solution.ordered, solution.ordered.tree.parent
    arms = np.flatnonzero((ordered.ring >= 0) & (ordered.ring != ordered.ring[parent]))
    served = np.bincount(ordered.ring[arms], ordered.taps.served[arms])
    for slot in np.flatnonzero(ordered.is_pipe & (ordered.ring >= 0)).tolist():
        ring = int(ordered.ring[slot])
        pipe = records[slot]._replace(ring=ring + 1, fixture_count=int(served[ring]), method_values={})
        if solution.meshes and ordered.in_mesh[slot]:
            pipe = pipe._replace(most_flow_m3_s=float(solution.meshes.most_flow_m3_s[slot]))
        if solution.flow_m3_s[slot] < 0:
            pipe = pipe._replace(
                path=pipe.path[::-1],
                start_node=pipe.end_node,
                end_node=pipe.start_node,
                end_pressure_pa=float(solution.state.pressure_pa[parent[slot]]),
            )
        records[slot] = pipe


def return_pipe_records(solution: Solution) -> list[PipeRecord]:
    """The record of each return. One whose circuit is not solved has the least size, and no flow."""
    ordered, drawn = solution.ordered, solution.ordered.drawn_pipes
    numbers = np.flatnonzero(drawn.is_return).tolist()
    runs = _return_runs(ordered, numbers)
    records = []
    for number in numbers:
        if number in solution.circulation.returns:
            records.append(solution.circulation.returns[number])
            continue
        pipe = ordered.network.pipes[number]
        group = ordered.groups[drawn.group[number]]
        unsolved = PipeRecord(
            id=ordered.drawn_pipe_id(number),
            run=len(ordered) + 1 + runs.find(number),  # past the runs of the supply
            source=pipe.source,
            system=System.RETURN,
            zone=group.spec.zone,
            path=ordered.network.path(pipe),
            length_m=float(drawn.length_m[number]),
            size=return_size(group),
            rule="locked" if group.locked else "return",
            method_values={},
            table_row=return_row(),
            name=pipe.listed.name if pipe.listed else "",
        )
        records.append(unsolved)
    return records


def _return_runs(ordered: OrderedNetwork, numbers: list[int]) -> UnionFind:
    """Two like returns that meet alone are of one run."""
    at_node = defaultdict(list)
    for number in numbers:
        pipe = ordered.network.pipes[number]
        at_node[pipe.start].append(number)
        at_node[pipe.end].append(number)
    runs = UnionFind()
    for pipes in at_node.values():
        if len(pipes) == 2:
            one, other = pipes
            if ordered.drawn_pipes.group[one] == ordered.drawn_pipes.group[other]:
                runs.join(one, other)
    return runs


def fitting_counts(solution: Solution) -> dict[str, dict[str, float]]:
    """By a pipe's id, how many of each kind of fitting its loss counts. It is empty where losses are a percentage."""
    ordered = solution.ordered
    if ordered.settings.losses == "percent":
        return {}
    by_pipe: dict[str, dict[str, float]] = {}
    for kind, count in (solution.fittings.counts | {"reducer": solution.state.reducers}).items():
        for slot in np.flatnonzero((count > LEAST_COUNT_SHOWN) & ordered.is_pipe).tolist():
            by_pipe.setdefault(ordered.pipe_id(slot), {})[kind] = float(count[slot])
    return by_pipe | solution.circulation.fitting_counts
