"""What meets at each node of a sized network. The bill, the riser diagram and the IFC model follow it."""

from collections.abc import Iterable, Sequence

from .elements import MountedDevice, PipeLink, SizedFixture


class NodeContents:
    """Finds the pipes, fixtures and devices at a node, each in the order in which they were given."""

    def __init__(
        self, links: Iterable[PipeLink], fixtures: Iterable[SizedFixture], devices: Iterable[MountedDevice]
    ) -> None:
        self._pipes: dict[int, list[PipeLink]] = {}
        self._fixtures: dict[int, list[SizedFixture]] = {}
        self._devices: dict[int, list[MountedDevice]] = {}
        for link in links:
            self._pipes.setdefault(link.start, []).append(link)
            self._pipes.setdefault(link.end, []).append(link)
        for fixture in fixtures:
            for node in fixture.nodes:
                self._fixtures.setdefault(node, []).append(fixture)
        for device in devices:
            for node in device.nodes:
                self._devices.setdefault(node, []).append(device)

    def pipe_ends(self) -> Iterable[int]:
        """Every node at which a sized pipe starts or ends."""
        return self._pipes.keys()

    def pipes_at(self, node: int) -> Sequence[PipeLink]:
        return self._pipes.get(node, ())

    def fixtures_at(self, node: int) -> Sequence[SizedFixture]:
        return self._fixtures.get(node, ())

    def devices_at(self, node: int) -> Sequence[MountedDevice]:
        return self._devices.get(node, ())
