"""A sized water network as labels, sheets and the bill see it. `Result.sized` gives it."""

from collections.abc import Sequence
from functools import cached_property
from typing import cast

import numpy as np

from ...base.data_tables import rule
from ...base.findings import Finding
from ...base.messages import Message, say
from ...base.units import PA_PER_KPA
from ...catalogue.kinds import role
from ...catalogue.systems import System
from ...config.settings import Settings
from ...config.views import HEIGHT_AXIS
from ...model.fitting_record import FittingRecord
from ...model.network import Network
from ...sized.elements import (
    Callout,
    MountedDevice,
    PipeLink,
    Run,
    ServicePoint,
    ServingPoints,
    SizedFixture,
    SizedPipe,
    UnconnectedDevice,
)
from ...sized.sized_network import SizedNetwork
from ..methods.protocol import MethodProfile
from ..records.elements import DeviceRecord, FixtureRecord, PipeRecord
from . import drawing_texts
from .schedule import Schedule
from .summary import summary_messages

_LEVEL_PIPE_M = 0.01  # the most by which the ends of a level pipe differ in height
_FLOW_DECIMALS = 6  # of a flow in m³/s, when two are compared
_NO_INSULATION = ("none", "aucune", "0")


class SizedWaterNetwork(SizedNetwork):
    """The view of a water result. Its pipes and fittings are the schedule's own records, and are not copied."""

    # Drawings store these two names, in their layers and with each label that the user may move.
    fixture_group = "pressures"
    callout_group = "meters"

    def __init__(
        self,
        network: Network,
        settings: Settings,
        findings: Sequence[Finding],
        profile: MethodProfile,
        schedule: Schedule,
    ) -> None:
        super().__init__(network, settings, findings, profile.title)
        self._profile = profile
        self._schedule = schedule

    # The whole record of each element by its id, for those who know that this is water.

    @cached_property
    def pipe_records(self) -> dict[str, PipeRecord]:
        return {pipe.id: pipe for pipe in self._schedule.pipes}

    @cached_property
    def fixture_records(self) -> dict[str, FixtureRecord]:
        return {fixture.id: fixture for fixture in self._schedule.fixtures}

    @cached_property
    def device_records(self) -> dict[str, DeviceRecord]:
        """A device on a return that is not solved has none."""
        return {device.id: device for device in self._schedule.devices}

    # What labels need.

    @property
    def pipes(self) -> list[PipeRecord]:
        return self._schedule.pipes

    @cached_property
    def fixtures(self) -> list[SizedFixture]:
        records = self._schedule.fixtures
        if not records:
            return []
        # The records are in the order of the fixtures' numbers, in which those that are not connected come last.
        places_in_network = np.argsort(self._schedule.solution.ordered.taps.number).tolist()
        fixtures = []
        for record, place in zip(records, places_in_network, strict=False):
            node_by_system = self.network.fixtures[place].connections
            nodes = tuple([node_by_system[system] for system in record.connections])
            fixtures.append(
                SizedFixture(record.id, record.kind, record.own_kind, record.position, nodes, record.is_short)
            )
        return fixtures

    @cached_property
    def callouts(self) -> list[Callout]:
        return list(drawing_texts.callouts(self._schedule.devices, self._schedule.circuits, self.locale))

    def fixture_text(self, fixture: SizedFixture) -> str:
        return f"{fixture.id} {self.range_text([fixture])}"

    def label_field(self, field: str, run: Run) -> str:
        return drawing_texts.label_field(field, [_record_of(pipe) for pipe in run], self.locale)

    def is_size_in_doubt(self, pipe: SizedPipe) -> bool:
        """It is where the pipe's flow is not known, and nothing else has decided its size."""
        record = _record_of(pipe)
        return not record.flow_m3_s and record.rule not in ("locked", "ring", "parallel") and not record.circulation

    # What annotated drawings and sheets also need.

    @property
    def discipline_name(self) -> str:
        return say("title.title", self.locale)

    @property
    def fixture_legend(self) -> str:
        return say("symbol.fixture", self.locale)

    @cached_property
    def summary(self) -> list[str]:
        shows_prices = self.presentation.show_prices
        lines = summary_messages(self._schedule, self.findings, self._profile, shows_prices=shows_prices)
        return [line.text(self.locale) for line in lines]

    @property
    def fittings(self) -> list[FittingRecord]:
        return self._schedule.fittings

    @cached_property
    def links(self) -> dict[str, PipeLink]:
        if not self.pipes:
            return {}
        numbers = self._schedule.solution.ordered.pipe_number.tolist()
        drawn_pipes = {f"P{number}": pipe for number, pipe in zip(numbers, self.network.pipes, strict=True)}
        links = {}
        for record in self.pipes:
            drawn = drawn_pipes[record.id]
            if record.path[0] == self.network.nodes[drawn.start]:
                links[record.id] = PipeLink(record, drawn.start, drawn.end, drawn.spec)
            else:  # it was drawn against the flow
                links[record.id] = PipeLink(record, drawn.end, drawn.start, drawn.spec)
        return links

    @cached_property
    def service_points(self) -> list[ServicePoint]:
        points = []
        for origin, record in zip(self.network.origins, self._schedule.origins, strict=False):
            text = drawing_texts.origin_text(record, self.locale)
            points.append(ServicePoint(origin.node, System.COLD, "origin", text))
        return points

    @cached_property
    def devices(self) -> list[MountedDevice]:
        if not self.service_points:
            return []
        ordered = self._schedule.solution.ordered
        devices = []
        for placed in (*ordered.devices, *ordered.return_devices):
            device = self.network.devices[placed.number]
            return_ends = self._return_ends_at(placed.slot) if role(placed.kind) == "heater" else []
            devices.append(MountedDevice(placed.id, device, tuple(dict.fromkeys((*device.ports, *return_ends)))))
        return devices

    def _return_ends_at(self, heater_slot: int) -> list[int]:
        """The nodes at which returns enter a heater itself, and not a pipe that feeds it."""
        solution = self._schedule.solution
        return [
            node
            for node, slot in solution.circulation.heater_slot_at.items()
            if slot == heater_slot and solution.ordered.slot_of[node] < 0
        ]

    @cached_property
    def serving_points(self) -> ServingPoints:
        if not self.service_points:
            return super().serving_points
        ordered = self._schedule.solution.ordered
        axis = HEIGHT_AXIS[self.network.view]
        # The tree gives maxima, so heights are negated. The spare last entry takes the slot -1 of no connection.
        depths_m = -np.array([fixture.position[axis] for fixture in self.network.fixtures])
        deepest_m = np.full(len(ordered) + 1, -np.inf)
        for slots in (ordered.taps.cold, ordered.taps.hot):
            np.maximum.at(deepest_m, slots, depths_m)
        lowest_fixture_m = -ordered.tree.subtree_max(deepest_m[:-1])
        is_level = np.abs(ordered.height_m - ordered.height_m[ordered.tree.parent]) < _LEVEL_PIPE_M
        serves = (is_level & ordered.is_pipe) | (ordered.taps.connections_at > 0)
        return ServingPoints(ordered.height_m[serves], lowest_fixture_m[serves])

    @property
    def riser_notes(self) -> list[Message]:
        return [Message("sheet.riser-note")]

    @property
    def worst_fixture_id(self) -> str | None:
        path = self._schedule.critical_path
        return path.fixture.id if path else None

    def branch_text(self, fixtures: Sequence[SizedFixture]) -> str:
        """How many fixtures there are, and the least pressure at any of them."""
        least_pa = min(self.fixture_records[fixture.id].pressure_pa for fixture in fixtures)
        return say("sheet.fixtures", self.locale, count=len(fixtures), kpa=least_pa / PA_PER_KPA)

    def connection_text(self, fixture: SizedFixture, node: int) -> str:
        return drawing_texts.pressure_text(fixture.id, self._pressure_pa(fixture, node), self.locale)

    def connections_text(self, connections: Sequence[tuple[SizedFixture, int]]) -> str:
        least_pa = min(self._pressure_pa(fixture, node) for fixture, node in connections)
        count = len({fixture.id for fixture, _ in connections})
        return say("sheet.fixtures", self.locale, count=count, kpa=least_pa / PA_PER_KPA)

    def range_text(self, fixtures: Sequence[SizedFixture]) -> str:
        """The pressures at their cold connections, and then at their hot ones."""
        of_each = [self._pressures_pa(fixture) for fixture in fixtures]
        return drawing_texts.pressures_text(zip(*of_each, strict=False), self.locale)

    def _pressures_pa(self, fixture: SizedFixture) -> list[float]:
        """In the order of its nodes."""
        return [node.pressure_pa for node in self.fixture_records[fixture.id].connections.values()]

    def _pressure_pa(self, fixture: SizedFixture, node: int) -> float:
        return self._pressures_pa(fixture)[fixture.nodes.index(node)]

    def is_idle(self, pipe: SizedPipe) -> bool:
        return not _record_of(pipe).flow_m3_s

    def load_of(self, pipe: SizedPipe) -> float:
        return round(_record_of(pipe).flow_m3_s, _FLOW_DECIMALS)

    def closes_circuit(self, pipe: SizedPipe) -> bool:
        return pipe.system == System.RETURN

    def starts_circuit(self, device: MountedDevice) -> bool:
        return _is_heater(device)

    # What the bill also needs.

    @cached_property
    def unconnected_devices(self) -> list[UnconnectedDevice]:
        if not self.service_points:
            return []
        devices = self._schedule.solution.ordered.unconnected_devices
        return [UnconnectedDevice(device.kind, device.position) for device in devices]

    def insulation(self, link: PipeLink) -> str:
        """The pipe's own; or the project's, on hot water; or on a circuit, what its heat loss assumed."""
        stated = link.spec.insulation or None
        if stated is None and link.pipe.system != System.COLD:
            stated = self.settings.insulation
        if stated is None and _record_of(link.pipe).circulation and link.spec.heat_loss_w_m is None:
            return f"class {rule('heat-loss', 'usual_class'):g}"
        plain = " ".join((stated or "").lower().split())
        return "" if plain in _NO_INSULATION else plain

    def ratings(self, device: MountedDevice) -> list[Message]:
        return drawing_texts.ratings(device.device, self.device_records.get(device.id))

    def needs_no_tee(self, node: int) -> bool:
        """A heater's own ports take the pipes that start there, unless the cold water also branches there."""
        contents = self.node_contents
        cold_pipes = [link for link in contents.pipes_at(node) if link.pipe.system == System.COLD]
        return len(cold_pipes) in (1, 2) and any(map(_is_heater, contents.devices_at(node)))


def _record_of(pipe: SizedPipe) -> PipeRecord:
    """The documents only hand back the pipes that this view gave them, which are records."""
    return cast(PipeRecord, pipe)


def _is_heater(mounted: MountedDevice) -> bool:
    return role(mounted.device.kind) == "heater"
