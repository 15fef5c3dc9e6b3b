"""What is known of the recirculation, in SI units and degrees Celsius."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ...base.findings import Finding
from ...base.geometry import Point
from ...catalogue.pump_curves import Curve
from .elements import DeviceRecord, FittingRecord, PipeRecord, Warmth


class Branch(NamedTuple):
    node: str  # at which its water leaves the hot pipes
    position: Point  # of its valve, or of that node
    valve: str | None  # the id of its balancing valve, where one is drawn
    least_flow_m3_s: float
    flow_m3_s: float
    loss_pa: float  # out and back, without its valve
    valve_pa: float
    kv: float | None  # m³/h at 1 bar; None for a valve that stays open
    temperature_c: float  # where it meets another
    unbalanced_flow_m3_s: float
    unbalanced_c: float


@dataclass(frozen=True)
class CircuitRecord:
    heater: str  # its id, or the origin's
    position: Point
    rules: str
    hot_c: float
    heat_loss_w: float
    least_flow_m3_s: float
    least_head_pa: float
    flow_m3_s: float  # at the operating point where there is one, else the least
    head_pa: float
    return_c: float
    worst_pipes: tuple[str, ...]  # the most restrictive circuit
    system_curve: Curve
    pump: str | None
    pump_curve: Curve | None
    verdict: str  # `suitable`, `oversized`, `weak`, `off-curve` or `no-pump`
    branches: tuple[Branch, ...]
    materials: frozenset[str]


@dataclass
class Circulation:
    circuits: list[CircuitRecord] = field(default_factory=list)
    warmth: dict[int, Warmth] = field(default_factory=dict)  # of the hot pipes, by slot
    returns: dict[int, PipeRecord] = field(default_factory=dict)  # by number in the network
    sinks: dict[int, int] = field(default_factory=dict)  # by a return's last node, the slot of its heater
    borne: dict[str, dict[str, float]] = field(default_factory=dict)  # each return's fittings, by its id
    devices: list[DeviceRecord] = field(default_factory=list)
    fittings: list[FittingRecord] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
