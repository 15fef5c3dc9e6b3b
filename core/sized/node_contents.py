"""What meets at each node of a sized network. The bill, the riser diagram and the IFC model follow it."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ..base.geometry import Point
from ..catalogue.kinds import role
from ..catalogue.systems import System
from ..model.network import Device, PipeSpec
from ..water.records.elements import DeviceRecord, FittingRecord, FixtureRecord, PipeRecord
from ..water.result.result import Result


class PipeLink(NamedTuple):
    pipe: PipeRecord
    start: int  # nodes of the network, from upstream
    end: int
    spec: PipeSpec

    def beyond(self, node: int) -> Point:
        """Its next point, seen from one of its ends."""
        return self.pipe.path[1 if node == self.start else -2]


class MountedDevice(NamedTuple):
    id: str
    device: Device
    record: DeviceRecord | None  # none on a return that is not solved
    nodes: tuple[int, ...]  # its ports; a heater's also has the end of its return


class NodeContents:
    def __init__(self, result: Result) -> None:
        network, schedule = result.network, result.schedule
        self.links: dict[str, PipeLink] = {}  # by id
        self.pipes: dict[int, list[PipeLink]] = defaultdict(list)  # these by node
        self.fixtures: dict[int, list[FixtureRecord]] = defaultdict(list)
        self.devices: dict[int, list[MountedDevice]] = defaultdict(list)
        self.mounted: list[MountedDevice] = []
        self.fittings: list[tuple[FittingRecord, int | None]] = []  # each with its node; a curve has none
        if not schedule.origins:
            return
        site = schedule.solution.ordered
        index_of = np.argsort(site.pipe_number).tolist()
        for record in schedule.pipes:
            pipe = network.pipes[index_of[int(record.id[1:]) - 1]]
            start, end = pipe[:2] if record.path[0] == network.nodes[pipe.start] else pipe[1::-1]
            link = self.links[record.id] = PipeLink(record, start, end, pipe.spec)
            self.pipes[start].append(link)
            self.pipes[end].append(link)
        numbers = np.argsort(site.taps.number).tolist()
        for fixture, number in zip(schedule.fixtures, numbers, strict=False):
            for system in fixture.connections:
                self.fixtures[network.fixtures[number].connections[System(system)]].append(fixture)
        records = {record.id: record for record in schedule.devices}
        for placed in (*site.devices, *site.return_devices):
            device, sinks = network.devices[placed.number], schedule.solution.circulation.heater_slot_at.items()
            backs = (
                n for n, slot in sinks if slot == placed.slot and site.slot_of[n] < 0 and role(placed.kind) == "heater"
            )
            nodes = tuple(dict.fromkeys((*device.ports, *backs)))
            self.mounted.append(MountedDevice(placed.id, device, records.get(placed.id), nodes))
            for node in nodes:
                self.devices[node].append(self.mounted[-1])
        for fitting in schedule.fittings:
            ends = (node for name in fitting.pipes[:1] for node in self.links[name][1:3])
            self.fittings.append((fitting, next((n for n in ends if network.nodes[n] == fitting.position), None)))
