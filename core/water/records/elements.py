"""One record for each element of a result. Values are SI, and positions are metres on the drawing's axes."""

from dataclasses import dataclass
from typing import NamedTuple

from ...base.geometry import Point
from ...base.messages import Message
from ...catalogue.materials import PipeSize
from ...catalogue.pump_curves import Curve


@dataclass(frozen=True, slots=True)
class NodeRecord:
    id: str
    position: Point
    pressure_pa: float  # past any device at the node


class Warmth(NamedTuple):
    """Of a pipe in which hot water circulates, while nothing is drawn."""

    flow_m3_s: float
    loss_w: float
    start_c: float
    end_c: float


class Saving(NamedTuple):
    """In money, kilograms or litres, for the pipes that are not locked."""

    objective: str
    currency: str
    ordinary: float
    optimised: float
    doubt: float  # the true optimum is at most this much lower

    @property
    def percent(self) -> float:
        return 100 * (self.ordinary - self.optimised) / (self.ordinary or 1)

    @property
    def doubt_percent(self) -> float:
        return 100 * self.doubt / (self.optimised or 1)


class Overpressure(NamedTuple):
    level_m: float
    static_pa: float
    fixtures: int


@dataclass(frozen=True, slots=True)
class PipeRecord:
    id: str
    source: str
    run: int  # pipes that share it share a flow, a size and a label
    system: str
    zone: str
    path: tuple[Point, ...]  # from upstream
    length_m: float
    size: PipeSize
    rule: str
    figures: dict[str, float]
    row: Message | None  # of the table behind its least bore
    name: str  # in a section table
    # A return pipe has no nodes and no pressure, and no flow unless its circuit is solved.
    start_node: str | None = None
    end_node: str | None = None
    equivalent_length_m: float = 0.0
    fixture_count: int = 0
    flow_m3_s: float = 0.0
    least_bore_m: float = 0.0
    velocity_m_s: float = 0.0
    gradient_pa_m: float = 0.0
    loss_pa: float = 0.0
    end_pressure_pa: float | None = None  # before any device at its end
    ring: int | None = None
    warmth: Warmth | None = None


@dataclass(frozen=True, slots=True)
class FixtureRecord:
    id: str
    source: str
    kind: str
    name: str
    position: Point
    connections: dict[str, NodeRecord]  # by system
    pressure_pa: float
    required_pa: float
    static_pa: float
    is_short: bool
    own_kind: str | None
    dead_leg_m3: float | None  # these three where it has hot water
    wait_s: float | None
    waste_m3: float | None  # a day


@dataclass(frozen=True, slots=True)
class DeviceRecord:
    id: str
    source: str
    kind: str
    name: str
    position: Point
    flow_m3_s: float
    loss_pa: float  # negative for a pump
    pressure_pa: float | None  # None on a return
    required_pa: float | None
    calibre_m3_s: float | None
    volume_m3: float | None = None  # that a tank needs
    setting_pa: float | None = None
    curve: Curve | None = None


@dataclass(frozen=True, slots=True)
class FittingRecord:
    kind: str
    position: Point
    pipes: tuple[str, ...]  # the inlet, then the run, then the branches
    sizes: tuple[str, ...]
    reducing: bool


@dataclass(frozen=True, slots=True)
class UnconnectedRecord:
    id: str
    kind: str  # `pipe` or a kind of appliance
    position: Point


@dataclass(frozen=True, slots=True)
class CriticalPath:
    """From a source to the tap with the least pressure to spare; the terms add up to that tap's pressure."""

    fixture: FixtureRecord
    steps: tuple[PipeRecord | DeviceRecord, ...]
    source_pa: float  # at the origin, or 0 at an open tank
    height_pa: float

    @property
    def pipes_pa(self) -> float:
        return sum(step.loss_pa for step in self.steps if isinstance(step, PipeRecord))

    @property
    def devices_pa(self) -> float:
        return sum(step.loss_pa for step in self.steps if isinstance(step, DeviceRecord))

    @property
    def margin_pa(self) -> float:
        return self.fixture.pressure_pa - self.fixture.required_pa


@dataclass(frozen=True, slots=True)
class OriginRecord:
    id: str
    position: Point
    pressure_pa: float
    flow_m3_s: float
    fixture_count: int
    critical_path: CriticalPath | None
    budget: dict[str, float] | None  # the method's own, named as in the JSON
