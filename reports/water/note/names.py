"""What the note calls the elements of a water network, where they are, and what feeds each."""

from collections import defaultdict

from ....core.base.messages import say
from ....core.catalogue.kinds import role
from ....core.catalogue.systems import System
from ....core.sized.elements import MountedDevice
from ....core.sizing.result import Result
from ....core.water.records.elements import DeviceRecord, FixtureRecord, PipeRecord
from ...note.destinations import Destinations, is_telling
from ...note.names import PlaceNames

_MINOR_ROLES = ("valve", "accessory")


class ElementNames(PlaceNames):
    """Names the pipes, fixtures and devices of one result as people do."""

    def __init__(self, result: Result) -> None:
        sized = result.sized
        super().__init__(sized)
        self._result = result
        in_loops = {pipe.id for pipe in sized.pipes if pipe.ring}
        self._destinations = Destinations(sized, in_loops, self._own_names())
        origins = zip(sized.service_points, result.schedule.origins, strict=True)
        self._origin_at = {point.node: origin.id for point, origin in origins}
        self._ending_at: dict[int, list[PipeRecord]] = defaultdict(list)
        for pipe in sized.pipes:
            self._ending_at[sized.links[pipe.id].end].append(pipe)

    def _own_names(self) -> dict[str, str]:
        """A table's cells only spell kinds, so its fixtures and devices have no names of their own."""
        if not self._result.network.has_geometry:
            return {}
        schedule = self._result.schedule
        things: list[FixtureRecord | DeviceRecord] = [*schedule.fixtures, *schedule.devices]
        kind_names = {kind: say(f"kind.{kind}", self._result.lang) for kind in {thing.kind for thing in things}}
        return {each.id: each.name for each in things if is_telling(each.name, each.kind, kind_names[each.kind])}

    def leads_to(self, pipe: PipeRecord) -> str:
        """Return what a pipe leads to, such as `Riser A` or `F3 basin`."""
        return self._destinations.of(pipe.id, pipe.fixture_count)

    def fed_by(self, pipe: PipeRecord) -> str:
        """Return the id of the pipe or the origin before a pipe, and of each device between them that counts."""
        start = self._sized.links[pipe.id].start
        pipes = self.pipes_before(pipe)
        text = " / ".join([each.id for each in pipes]) if pipes else self._origin_at.get(start, "")
        for mounted in self._sized.node_contents.devices_at(start):
            if self.counts_apart(mounted):
                text = f"{text}, {mounted.id}" if text else mounted.id
        return text

    def pipes_before(self, pipe: PipeRecord) -> list[PipeRecord]:
        """Return the pipes whose water enters this one. There are two where the sides of a ring meet."""
        start = self._sized.links[pipe.id].start
        before = self._ending_at.get(start, [])
        if not before:  # a device with several ports stands between them
            ports = {port: None for each in self._sized.node_contents.devices_at(start) for port in each.nodes}
            before = [each for port in ports for each in self._ending_at.get(port, ())]
        if pipe.system == System.RETURN:
            return before
        return [each for each in before if each.system != System.RETURN]

    def pipes_to(self, fixture_id: str) -> str:
        """Return the ids of the pipes that end at a fixture."""
        nodes = self._fixtures[fixture_id].nodes
        ending = [pipe for node in nodes for pipe in self._ending_at.get(node, ())]
        return ", ".join([pipe.id for pipe in ending if pipe.system != System.RETURN])

    def counts_apart(self, mounted: MountedDevice) -> bool:
        """Whether a device may change the pressure by itself. A plain valve's loss is in its pipe's."""
        record = self._result.sized.device_records.get(mounted.id)
        return role(mounted.device.kind) not in _MINOR_ROLES or bool(record and record.loss_pa)
