"""The schedule of a sized network: the one place from which documents and reports get its records."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ...catalogue.systems import System
from ...model.fitting_record import FittingRecord
from ..hydraulics.fitting_records import fitting_records
from ..hydraulics.pressures import PRESSURE_TOLERANCE_PA
from ..records.circulation import CircuitRecord
from ..records.elements import (
    CriticalPath,
    DeviceRecord,
    FixtureRecord,
    NodeRecord,
    OriginRecord,
    Overpressure,
    PipeRecord,
    Saving,
    UnconnectedRecord,
)
from .appliance_records import fixture_records, supply_device_records, unconnected_records
from .lone_loads import lone_loads
from .origin_records import origin_records
from .pipe_records import fitting_counts, return_pipe_records, supply_pipe_records
from .solution import Solution


class Schedule:
    """The records of a solution. Each list is built when it is first asked for, as live sizing needs few."""

    def __init__(self, solution: Solution) -> None:
        self.solution = solution

    @cached_property
    def pipes(self) -> list[PipeRecord]:
        """The sized pipes: from the origins down, then the returns."""
        return [*self._pipe_at.values(), *return_pipe_records(self.solution)]

    @cached_property
    def nodes(self) -> list[NodeRecord]:
        """The nodes that water reaches, from the origins down."""
        twin = self.solution.ordered.twin
        return [self._node_at[slot] for slot in np.flatnonzero(twin == np.arange(len(twin))).tolist()]

    @cached_property
    def fixtures(self) -> list[FixtureRecord]:
        """The connected fixtures, from the origins down."""
        return list(self._fixture_at.values())

    @cached_property
    def devices(self) -> list[DeviceRecord]:
        """The devices on the supply, then those on the returns of solved circuits."""
        return [*self._supply_devices, *self.solution.circulation.devices]

    @cached_property
    def fittings(self) -> list[FittingRecord]:
        """The fittings of the supply, then those of the returns of solved circuits."""
        solution = self.solution
        return [*fitting_records(solution.ordered, solution.fittings, self._pipe_at), *solution.circulation.fittings]

    @cached_property
    def fitting_counts(self) -> dict[str, dict[str, float]]:
        """By a pipe's id, how many of each kind of fitting its equivalent length counts."""
        return fitting_counts(self.solution)

    @cached_property
    def origins(self) -> list[OriginRecord]:
        """The origins, in the network's order."""
        return origin_records(self.solution, self._pipe_at, self._fixture_at, self._supply_devices)

    @cached_property
    def critical_path(self) -> CriticalPath | None:
        """The worst of all the origins' critical paths, or None where no fixture is connected."""
        paths = [origin.critical_path for origin in self.origins if origin.critical_path]
        return min(paths, key=lambda path: path.margin_pa, default=None)

    @cached_property
    def unconnected(self) -> list[UnconnectedRecord]:
        """The pipes and appliances that no origin reaches."""
        return unconnected_records(self.solution.ordered)

    @cached_property
    def circuits(self) -> list[CircuitRecord]:
        """The recirculation of each heater that has one."""
        return self.solution.circulation.circuits

    @cached_property
    def overpressure(self) -> list[Overpressure]:
        """The storeys that need a pressure reducer."""
        return self.solution.overpressure

    @cached_property
    def saving(self) -> Saving | None:
        """What optimising saved, or None where it was not asked for."""
        return self.solution.saving

    def feeding_short_taps(self) -> set[str]:
        """The ids of the pipes on the way to a tap or a device that lacks pressure."""
        solution, ordered = self.solution, self.solution.ordered
        at_inlets_pa = ordered.required_at_inlets(solution.required_at_device_pa)
        required_pa = np.maximum(ordered.required_at_taps(solution.required_pa), at_inlets_pa)
        is_short = required_pa - solution.state.pressure_pa > PRESSURE_TOLERANCE_PA
        return {ordered.pipe_id(slot) for slot in np.flatnonzero(ordered.is_pipe & ordered.feeds(is_short)).tolist()}

    def lone_loads(self, fixtures: Sequence[FixtureRecord], system: System, key: str) -> set[float]:
        """The different values of the method's `key` that pipes of their own would have, on one system."""
        ordered, ids = self.solution.ordered, {fixture.id for fixture in fixtures}
        by_type = {
            ordered.taps.type.item(number): fixture
            for number, fixture in enumerate(ordered.network.fixtures)
            if ordered.taps.id(number) in ids
        }
        return {loads[system] for loads in lone_loads(self.solution, list(by_type.values()), key) if system in loads}

    def served_by(self, pipe: PipeRecord) -> Counter[str]:
        """The fixtures that a pipe feeds, by kind. A pipe of a ring feeds all the ring's, and a return none."""
        served: Counter[str] = Counter()
        if pipe.end_node is None:
            return served
        ordered, taps = self.solution.ordered, self.solution.ordered.taps
        marks = np.zeros(len(ordered))
        for slot, record in self._pipe_at.items():
            if record is pipe or (pipe.ring and record.ring == pipe.ring):
                marks[slot] = 1
        is_fed = np.append(ordered.tree.path_sum(marks) > 0, False)
        for fixture in np.flatnonzero(is_fed[taps.cold] | is_fed[taps.hot]).tolist():
            served[ordered.network.fixtures[fixture].kind] += int(taps.outlets[fixture])
        return served

    @cached_property
    def _node_at(self) -> list[NodeRecord]:
        ordered = self.solution.ordered
        rows = zip(ordered.xyz.tolist(), self.solution.state.pressure_pa.tolist(), strict=True)
        return [NodeRecord(ordered.node_name(slot), (x, y, z), pa) for slot, ((x, y, z), pa) in enumerate(rows)]

    @cached_property
    def _pipe_at(self) -> dict[int, PipeRecord]:
        return supply_pipe_records(self.solution)

    @cached_property
    def _fixture_at(self) -> dict[int, FixtureRecord]:
        return fixture_records(self.solution, self._node_at)

    @cached_property
    def _supply_devices(self) -> list[DeviceRecord]:
        return supply_device_records(self.solution)


class EmptySchedule(Schedule):
    """The schedule of a network that could not be sized. It has no records, and no `solution`."""

    def __init__(self) -> None:
        self.pipes = []
        self.nodes = []
        self.fixtures = []
        self.devices = []
        self.fittings = []
        self.origins = []
        self.unconnected = []
        self.circuits = []
        self.overpressure = []
        self.saving = None
