"""The records of a solution. Each list is built when it is first asked for, as live sizing needs few."""

import math
from collections import Counter, defaultdict
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...base.data_tables import rule
from ...base.geometry import as_point, middle_of
from ...base.union_find import UnionFind
from ...catalogue.systems import System
from ..diameters.enlarging import PRESSURE_TOLERANCE_PA
from ..hydraulics.device_losses import tank_volume_m3
from ..hydraulics.fitting_records import fitting_records
from ..records.circulation import CircuitRecord
from ..records.elements import (
    CriticalPath,
    DeviceRecord,
    FittingRecord,
    FixtureRecord,
    NodeRecord,
    OriginRecord,
    Overpressure,
    PipeRecord,
    Saving,
    UnconnectedRecord,
)
from .solution import Solution, return_row, return_size


class Schedule:
    def __init__(self, solution: Solution) -> None:
        self.solution = solution
        self._ordered = solution.ordered

    @cached_property
    def nodes(self) -> list[NodeRecord]:
        return [
            self._node_at[slot] for slot in np.flatnonzero(self._ordered.twin == np.arange(len(self._ordered))).tolist()
        ]

    @cached_property
    def circuits(self) -> list[CircuitRecord]:
        return self.solution.circulation.circuits

    @cached_property
    def saving(self) -> Saving | None:
        return self.solution.saving

    @cached_property
    def overpressure(self) -> list[Overpressure]:
        return self.solution.overpressure

    @cached_property
    def _node_at(self) -> list[NodeRecord]:
        rows = zip(self._ordered.xyz.tolist(), self.solution.state.pressure_pa.tolist(), strict=True)
        return [NodeRecord(self._ordered.node_name(slot), as_point(xyz), pa) for slot, (xyz, pa) in enumerate(rows)]

    @cached_property
    def pipes(self) -> list[PipeRecord]:
        return [*self._pipe_at.values(), *self._returns()]

    def feeding_short_taps(self) -> set[str]:
        """The ids of the pipes on the way to a tap or a device that lacks pressure."""
        solution, ordered = self.solution, self._ordered
        required = ordered.required_at_taps(solution.required_pa)
        for device in ordered.devices:
            required[device.inlet] = max(
                required[device.inlet], solution.required_at_device_pa.get(device.number, -np.inf)
            )
        is_short = (required - solution.state.pressure_pa > PRESSURE_TOLERANCE_PA).astype(np.float64)
        return {
            ordered.pipe_id(slot)
            for slot in np.flatnonzero(ordered.is_pipe & (ordered.tree.subtree_sum(is_short) > 0)).tolist()
        }

    @cached_property
    def _pipe_at(self) -> dict[int, PipeRecord]:
        solution, ordered, state = self.solution, self._ordered, self.solution.state
        flowing = state.gradient_pa_m > 0
        by_geometry = solution.fittings_m * (ordered.settings.losses != "percent")
        equivalent = np.where(
            flowing, np.abs(state.loss_pa) / np.where(flowing, state.gradient_pa_m, 1) - ordered.length_m, by_geometry
        )
        # A meter or a flat's entry ends a run for sizing, but not for labelling.
        parent = ordered.tree.parent
        past_device = (
            ordered.follows_pipe & (ordered.children[parent] == 1) & (ordered.taps.connections_at[parent] == 0)
        )
        past_device &= (solution.size == solution.size[parent]) & (
            ordered.loops_joining[parent] + ordered.return_ports[parent] == 0
        )
        arrays = {
            "length_m": ordered.length_m,
            "equivalent_length_m": np.maximum(equivalent, 0.0),
            "fixture_count": ordered.taps.served.astype(np.intp),
            "flow_m3_s": np.abs(solution.flow_m3_s),
            "least_bore_m": solution.least_bore_m,
            "velocity_m_s": state.velocity_m_s,
            "gradient_pa_m": state.gradient_pa_m,
            "loss_pa": np.abs(state.loss_pa),
            "end_pressure_pa": state.pressure_pa + solution.supply.drop_pa,
            "run": np.cumsum(ordered.run_starts & ~past_device),
        }
        columns = {name: array.tolist() for name, array in arrays.items()}
        figures = {name: array.tolist() for name, array in solution.demand.method_values.items()}
        rules, parents, sizes = solution.rules(), ordered.tree.parent.tolist(), solution.size.tolist()
        records, rows = {}, solution.rows()
        for slot in np.flatnonzero(ordered.is_pipe).tolist():
            group, pipe = ordered.groups[ordered.group[slot]], ordered.network.pipes[ordered.pipe[slot]]
            records[slot] = PipeRecord(
                id=ordered.pipe_id(slot),
                source=pipe.source,
                name=pipe.listed.name if pipe.listed else "",
                table_row=rows[slot],
                system=System(group.system),
                zone=group.spec.zone,
                path=ordered.path(slot),
                size=solution.stock.sizes[sizes[slot]],
                rule=rules[slot],
                method_values={name: values[slot] for name, values in figures.items() if not math.isnan(values[slot])},
                start_node=ordered.node_name(parents[slot]),
                end_node=ordered.node_name(slot),
                circulation=solution.circulation.hot_pipes.get(slot),
                **{name: column[slot] for name, column in columns.items()},
            )
        arms = np.flatnonzero((ordered.ring >= 0) & (ordered.ring != ordered.ring[parent]))
        served = np.bincount(ordered.ring[arms], ordered.taps.served[arms])
        for slot in np.flatnonzero(ordered.is_pipe & (ordered.ring >= 0)).tolist():
            pipe, ring = records[slot], int(ordered.ring[slot])
            pipe = replace(pipe, ring=ring + 1, fixture_count=int(served[ring]), method_values={})
            if solution.flow_m3_s[slot] < 0:
                end_pa = float(state.pressure_pa[parent[slot]])
                pipe = replace(
                    pipe,
                    path=pipe.path[::-1],
                    start_node=pipe.end_node,
                    end_node=pipe.start_node,
                    end_pressure_pa=end_pa,
                )
            records[slot] = pipe
        return records

    @cached_property
    def fitting_counts(self) -> dict[str, dict[str, float]]:
        """By pipe, how many of each fitting its equivalent length counts."""
        borne: dict[str, dict[str, float]] = defaultdict(dict)
        counts = self.solution.fittings.counts | {"reducer": self.solution.state.reducers}
        for kind, count in counts.items() if self._ordered.settings.losses != "percent" else ():
            for slot in np.flatnonzero((count > 0.005) & self._ordered.is_pipe).tolist():
                borne[self._pipe_at[slot].id][kind] = float(count[slot])
        return borne | (self.solution.circulation.fitting_counts if self._ordered.settings.losses != "percent" else {})

    def served_by(self, pipe: PipeRecord) -> Counter[str]:
        """The fixtures that a pipe feeds, by kind."""
        served, taps = Counter[str](), self._ordered.taps
        if pipe.end_node is not None:
            heads = [
                slot
                for slot, record in self._pipe_at.items()
                if record is pipe or (pipe.ring and record.ring == pipe.ring)
            ]
            fed = np.append(
                self._ordered.tree.path_sum(np.bincount(heads, minlength=len(self._ordered)).astype(np.float64)) > 0,
                False,
            )
            beyond = [fed[slots] for slots in (taps.cold, taps.hot)]
            for fixture in np.flatnonzero(beyond[0] | beyond[1]).tolist():
                served[self._ordered.network.fixtures[fixture].kind] += int(taps.outlets[fixture])
        return served

    def _returns(self) -> list[PipeRecord]:
        ordered, network = self._ordered, self._ordered.network
        indices = np.flatnonzero(ordered.is_return).tolist()
        meeting, runs = defaultdict(list), UnionFind()
        for index in indices:
            for node in network.pipes[index][:2]:
                meeting[node].append(index)
        for pipes in meeting.values():
            if len(pipes) == 2 and ordered.pipe_group[pipes[0]] == ordered.pipe_group[pipes[1]]:
                runs.join(*pipes)
        records = []
        for index in indices:
            group = ordered.groups[ordered.pipe_group[index]]
            records.append(
                self.solution.circulation.returns.get(index)
                or PipeRecord(
                    id=f"P{ordered.pipe_number[index]}",
                    run=len(ordered) + 1 + runs.find(index),
                    source=network.pipes[index].source,
                    system=System.RETURN,
                    zone=group.spec.zone,
                    path=network.path(network.pipes[index]),
                    length_m=float(ordered.pipe_length_m[index]),
                    size=return_size(group),
                    rule="locked" if group.locked else "return",
                    method_values={},
                    table_row=return_row(),
                    name=listed.name if (listed := network.pipes[index].listed) else "",
                )
            )
        return records

    @cached_property
    def fixtures(self) -> list[FixtureRecord]:
        return list(self._fixture_at.values())

    @cached_property
    def _fixture_at(self) -> dict[int, FixtureRecord]:
        solution, taps = self.solution, self._ordered.taps
        volume_m3, wait_s = (values.tolist() for values in solution.dead_legs)
        records, daily = {}, rule("design-rules", "draws_a_day") * rule("design-rules", "waste_over_volume")
        for index in np.argsort(taps.number)[: int(taps.connected.sum())].tolist():
            fixture, slot = self._ordered.network.fixtures[index], solution.tap_slot[index]
            slots = {System.COLD: taps.cold[index], System.HOT: taps.hot[index]}
            records[index] = FixtureRecord(
                taps.id(index),
                fixture.source,
                fixture.kind,
                fixture.name,
                fixture.position,
                {system: self._node_at[at] for system, at in slots.items() if at >= 0},
                self._node_at[slot].pressure_pa,
                float(solution.required_pa[index]),
                float(solution.static_pa[slot]),
                bool(solution.margin_pa[index] < -PRESSURE_TOLERANCE_PA),
                fixture.stated.own_kind,
                *(
                    (volume_m3[index], wait_s[index], volume_m3[index] * daily)
                    if taps.hot[index] >= 0
                    else (None, None, None)
                ),
            )
        return records

    @cached_property
    def devices(self) -> list[DeviceRecord]:
        return [*self._fed_devices, *self.solution.circulation.devices]

    @cached_property
    def _fed_devices(self) -> list[DeviceRecord]:
        solution = self.solution
        return [
            DeviceRecord(
                device.id,
                self._ordered.network.devices[device.number].source,
                device.kind,
                self._ordered.network.devices[device.number].name,
                device.position,
                float(abs(solution.flow_m3_s[device.slot])),
                solution.device_losses.loss_pa[device.number],
                float(solution.state.pressure_pa[device.inlet]),
                solution.required_at_device_pa.get(device.number),
                solution.device_losses.calibre_m3_s.get(device.number),
                tank_volume_m3(device.stated),
                device.stated.setting_pa,
                device.stated.curve,
            )
            for device in self._ordered.devices
        ]

    @cached_property
    def fittings(self) -> list[FittingRecord]:
        solution = self.solution
        return [*fitting_records(self._ordered, solution.fittings, self._pipe_at), *solution.circulation.fittings]

    @cached_property
    def origins(self) -> list[OriginRecord]:
        solution, ordered = self.solution, self._ordered
        fed = np.flatnonzero(ordered.taps.connected)
        # Worst first; between equals, the first in the result.
        fed = fed[np.lexsort((ordered.taps.number[fed], np.round(solution.margin_pa[fed], 3)))]
        roots, first = np.unique(solution.supply.origin[solution.tap_slot[fed]], return_index=True)
        worst = dict(zip(roots.tolist(), fed[first].tolist(), strict=True))
        return [
            OriginRecord(
                f"O{number}",
                ordered.point(root),
                pressure,
                float(solution.demand.flow_m3_s[root]),
                int(ordered.taps.served[root]),
                self._path_to(worst[root], pressure) if root in worst else None,
                solution.budgets[number - 1] if solution.budgets else None,
            )
            for number, (root, pressure) in enumerate(zip(ordered.roots.tolist(), ordered.origin_pa, strict=True), 1)
        ]

    @cached_property
    def critical_path(self) -> CriticalPath | None:
        """The worst of all the networks'."""
        paths = [origin.critical_path for origin in self.origins if origin.critical_path]
        return min(paths, key=lambda path: path.margin_pa, default=None)

    def _path_to(self, fixture: int, origin_pa: float) -> CriticalPath:
        supply, tap = self.solution.supply, int(self.solution.tap_slot[fixture])
        devices_at = defaultdict(list)
        for placed, record in zip(self._ordered.devices, self._fed_devices, strict=True):
            devices_at[placed.slot].append(record)
        from_tank = bool(supply.past_tank[tap])
        steps: list[PipeRecord | DeviceRecord] = []
        for slot in self._ordered.tree.path_to(tap).tolist():
            if slot >= supply.source[tap] + from_tank:
                steps += [self._pipe_at[slot]] if slot in self._pipe_at else []
                if self.solution.flow_m3_s[slot] < 0 and slot in self._pipe_at:  # this way round, the pressure rises
                    steps[-1] = replace(self._pipe_at[slot], loss_pa=-self._pipe_at[slot].loss_pa)
                steps += devices_at[slot]
        source_pa = 0.0 if from_tank else origin_pa
        return CriticalPath(self._fixture_at[fixture], tuple(steps), source_pa, float(supply.height_pa[tap]))

    @cached_property
    def unconnected(self) -> list[UnconnectedRecord]:
        ordered, network = self._ordered, self._ordered.network
        pipes = np.flatnonzero(~ordered.is_return & (ordered.slot_of[ordered.pipe_start] < 0)).tolist()
        fixtures = np.flatnonzero(~ordered.taps.connected).tolist()
        return [
            *(
                UnconnectedRecord(f"P{ordered.pipe_number[i]}", "pipe", middle_of(network.path(network.pipes[i])))
                for i in pipes
            ),
            *(UnconnectedRecord(ordered.taps.id(i), *network.fixtures[i][:2]) for i in fixtures),
            *(UnconnectedRecord(device.id, device.kind, device.position) for device in ordered.idle_devices),
        ]


class EmptySchedule(Schedule):
    def __init__(self) -> None:
        self.nodes, self.pipes, self.fixtures, self.devices = [], [], [], []
        self.saving = None
        self.fittings, self.origins, self.unconnected, self.circuits, self.overpressure = [], [], [], [], []
