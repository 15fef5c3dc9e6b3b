"""What the engine asks of a sizing method."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np

from ...base.arrays import Floats
from ...base.findings import Finding
from ...base.messages import Message
from ...base.units import PA_PER_M_WATER
from ...config.settings import Settings
from ..ordered.ordered_network import OrderedNetwork


@dataclass(frozen=True)
class MethodProfile:
    """What a method holds for any network."""

    title: str
    defaults: Settings  # its friction formula, its way with fittings, its usual material
    tables: tuple[str, ...]  # cited in the report
    pa_per_m_height: float = PA_PER_M_WATER
    max_static_pa: float | None = None
    advised_static_pa: float | None = None
    min_velocity_m_s: float = 0.0
    device_loss_pa: Mapping[str, float] = field(default_factory=dict)  # by kind, where none is stated
    has_meter_rule: bool = False
    takes_peak_formula: bool = False
    counts_units: bool = False  # North American fixture units
    # False where tables alone give the sizes: the pressure at each tap is then only a check on them.
    pressure_decides: bool = True


class BoreRequirement(NamedTuple):
    """One of a method's rules."""

    bore_m: Floats  # by slot; 0 where the rule is silent
    row: Callable[[int], Message]  # the table row behind a slot's bore


def largest_bore_m(requirements: dict[str, BoreRequirement]) -> Floats:
    """By slot, the bore that meets every rule."""
    return np.asarray(np.array([need.bore_m for need in requirements.values()]).max(axis=0))


class Review(NamedTuple):
    budgets: list[dict[str, float]]  # by origin: the method's own pressure budget, named as in the JSON
    findings: list[Finding]


@dataclass(frozen=True)
class Demand:
    """What a method asks of one network. Arrays are by slot unless they say otherwise."""

    flow_m3_s: Floats
    requirements: dict[str, BoreRequirement]  # by rule; the largest bore decides, and the first of equals
    required_pa: Floats  # by fixture
    required_at_device_pa: dict[int, float] = field(default_factory=dict)  # by number in the network
    # The working that goes into each pipe's JSON under these names, such as `fixture_units`; NaN for none.
    method_values: dict[str, Floats] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    # Given each pipe's equivalent length of fittings, once the sizes are known.
    review: Callable[[Floats], Review] = lambda _: Review([], [])


class Method(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def profile(self) -> MethodProfile: ...

    def demand(self, ordered: OrderedNetwork) -> Demand: ...
