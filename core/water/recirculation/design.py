"""The sizes of one circuit's returns, and the point at which its pump runs."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...base.data_tables import rule
from ...catalogue.pump_curves import Curve, head_pa
from ..records.circulation import PumpVerdict
from .circuit import Circuit, SizedReturns

_MOST_PASSES = 30
_BISECTIONS = 50
_SAME_HEAD = 1e-6  # these two as shares
_SAME_FLOW = 1e-9
_NEAR_CURVE_END = 0.999  # of its last flow


class CircuitDesign(NamedTuple):
    """The returns of a circuit as they are chosen, and how its pump suits them."""

    least: SizedReturns  # sized for the least flows, which give the duty that a pump must meet
    chosen: SizedReturns  # sized for the pump that is drawn, where it has an operating point
    scale: float  # the flows at that point, as so many times the least flows of `chosen`
    verdict: PumpVerdict


def design_circuit(circuit: Circuit) -> CircuitDesign:
    """Size the returns for the least flows and then, where a pump has a curve, for the flow at which it runs."""
    smallest = circuit.at(circuit.sizes_for(np.zeros(circuit.forest.branch_count)))
    least = _grown(circuit, smallest, lambda _: 1.0)
    curve = circuit.devices.pump_curve
    if curve is None:
        return CircuitDesign(least, least, 1.0, "no-pump")

    chosen = _sized_for_pump(circuit, least, curve)
    scale = _operating_scale(circuit, chosen, curve)
    flow_m3_s = scale * chosen.least_flows.sum()
    last_flow_m3_s, _ = curve[-1]
    is_too_slow = scale < 1 - _SAME_FLOW
    if not math.isclose(head_pa(curve, flow_m3_s), circuit.head_pa(chosen, scale), rel_tol=_SAME_HEAD):
        # The two curves do not cross, so there is no operating point to size for.
        is_weak = is_too_slow and flow_m3_s < last_flow_m3_s * _NEAR_CURVE_END
        return CircuitDesign(least, least, 1.0, "weak" if is_weak else "off-curve")
    if is_too_slow:
        return CircuitDesign(least, chosen, scale, "weak")
    is_oversized = flow_m3_s > rule("return-pipes", "oversized_times") * least.least_flows.sum()
    return CircuitDesign(least, chosen, scale, "oversized" if is_oversized else "suitable")


def _sized_for_pump(circuit: Circuit, least: SizedReturns, curve: Curve) -> SizedReturns:
    """A small return throttles the pump into suiting it, so several sizes may hold.

    As in the Québec example, the largest is taken: the search comes down from the end of the curve.
    """
    last_flow_m3_s, _ = curve[-1]
    at_curve_end = circuit.sizes_for(least.least_flows * last_flow_m3_s / least.least_whole_m3_s)
    sized = circuit.at(np.maximum(least.size, at_curve_end))
    for _ in range(_MOST_PASSES):
        needed = circuit.sizes_for(sized.least_flows * _operating_scale(circuit, sized, curve))
        size = np.clip(needed, least.size, sized.size)
        if np.array_equal(size, sized.size):
            break
        sized = circuit.at(size)
    return _grown(circuit, sized, lambda each: _operating_scale(circuit, each, curve))


def _grown(circuit: Circuit, sized: SizedReturns, scale_of: Callable[[SizedReturns], float]) -> SizedReturns:
    """Raise the sizes until they take their own flows: a larger return loses more heat, and so needs more flow."""
    for _ in range(_MOST_PASSES):
        size = np.maximum(sized.size, circuit.sizes_for(sized.least_flows * scale_of(sized)))
        if np.array_equal(size, sized.size):
            break
        sized = circuit.at(size)
    return sized


def _operating_scale(circuit: Circuit, sized: SizedReturns, curve: Curve) -> float:
    """Where the pump's curve meets the circuit's, as so many times the least flow; else the curve's nearer end."""
    whole_m3_s = sized.least_whole_m3_s
    first_flow_m3_s, _ = curve[0]
    last_flow_m3_s, _ = curve[-1]
    low = first_flow_m3_s / whole_m3_s
    high = last_flow_m3_s / whole_m3_s
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        if head_pa(curve, middle * whole_m3_s) > circuit.head_pa(sized, middle):
            low = middle
        else:
            high = middle
    return float(low)
