"""Pump curves, and how high a pump can draw."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ..base.data_tables import rule
from ..base.errors import InputError
from ..base.units import FLOW_M3_S, LITRES_PER_M3, M_PER_FOOT, PA_PER_M_WATER, PRESSURE_PA
from ..parsing.quantities import parse_quantity

Curve = tuple[tuple[float, float], ...]  # m³/s and Pa, by rising flow

_QUANTITY = re.compile(r"[0-9]+(?:[.,][0-9]+)?(?:e-?[0-9]+)?\s*(?:m3/h|mH2O|[^\W\d]+³?(?:/[a-z]+)?)", re.IGNORECASE)
_HEAD_PA = PRESSURE_PA | {"ft": M_PER_FOOT * PA_PER_M_WATER}
_LEAST_POINTS = 2


def parse_curve(name: str, value: object) -> Curve:
    """Parse flows and heads by turns, from a list of pairs or from one text: `0 L/s 40 m / 2 L/s 30 m`."""
    texts = _QUANTITY.findall(str(value))
    flow_texts, head_texts = texts[::2], texts[1::2]
    has_stray_text = re.search(r"[\w-]", _QUANTITY.sub("", str(value))) is not None
    if len(head_texts) < _LEAST_POINTS or len(flow_texts) != len(head_texts) or has_stray_text:
        raise InputError("bad-curve", name=name, value=str(value))
    flows = [parse_quantity(name, text, FLOW_M3_S, zero=True) for text in flow_texts]
    heads = [parse_quantity(name, text, _HEAD_PA, zero=True) for text in head_texts]
    curve = sorted(zip(flows, heads, strict=True))
    if any(next_flow <= flow or next_head > head for (flow, head), (next_flow, next_head) in pairwise(curve)):
        raise InputError("bad-curve", name=name, value=str(value))
    return tuple(curve)


def curve_text(curve: Sequence[tuple[float, float]]) -> str:
    """Write a curve as the text that `parse_curve` reads back."""
    return " / ".join(f"{_plain(flow * LITRES_PER_M3)} L/s {_plain(head / PA_PER_M_WATER)} m" for flow, head in curve)


def _plain(number: float) -> str:
    return f"{number:.10f}".rstrip("0").rstrip(".")


def head_pa(curve: Curve, flow_m3_s: float) -> float:
    """Return the pump's head at a flow. The curve is straight between its points, and level beyond them."""
    return float(np.interp(flow_m3_s, [flow for flow, _ in curve], [head for _, head in curve]))


def suction_limit_m(altitude_m: float, water_c: float) -> float:
    """Return how high a pump can draw: the practical lift, less the vapour pressure, the altitude and a margin."""
    lift_m = rule("design-rules", "suction_m") - _vapour_pressure_pa(water_c) / PA_PER_M_WATER
    lift_m -= rule("design-rules", "suction_m_per_100_m") * altitude_m / 100
    return lift_m - abs(lift_m) * rule("design-rules", "suction_margin")


def _vapour_pressure_pa(water_c: float) -> float:
    """This is Buck's equation, over liquid water."""
    return 611.21 * math.exp((18.678 - water_c / 234.5) * water_c / (257.14 + water_c))
