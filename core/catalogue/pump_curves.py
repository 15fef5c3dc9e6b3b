"""Pump curves, the duty of a booster that has none, and how high a pump can draw."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ..base.data_tables import rule
from ..base.errors import InputError
from ..base.units import FLOW_M3_S, PA_PER_M_WATER, PRESSURE_PA
from ..parsing.quantities import parse_quantity

Curve = tuple[tuple[float, float], ...]  # m³/s and Pa, by rising flow

_QUANTITY = re.compile(r"[0-9]+(?:[.,][0-9]+)?(?:e-?[0-9]+)?\s*(?:m3/h|mH2O|[^\W\d]+³?(?:/[a-z]+)?)", re.IGNORECASE)
_HEAD_PA = PRESSURE_PA | {"ft": 0.3048 * PA_PER_M_WATER}


def parse_curve(name: str, value: object) -> Curve:
    """Flows and heads by turns, as a list of pairs or as one text: `0 L/s 40 m / 2 L/s 30 m`."""
    texts = _QUANTITY.findall(str(value))
    if len(texts) < 4 or len(texts) % 2 or re.search(r"[\w-]", _QUANTITY.sub("", str(value))):
        raise InputError("bad-curve", name=name, value=str(value))
    flows = [parse_quantity(name, text, FLOW_M3_S, zero=True) for text in texts[::2]]
    curve = sorted(zip(flows, [parse_quantity(name, text, _HEAD_PA, zero=True) for text in texts[1::2]], strict=True))
    if any(flow <= before or head > higher for (before, higher), (flow, head) in pairwise(curve)):
        raise InputError("bad-curve", name=name, value=str(value))
    return tuple(curve)


def curve_text(curve: Sequence[tuple[float, float]]) -> str:
    return " / ".join(f"{_plain(flow * 1000)} L/s {_plain(head / PA_PER_M_WATER)} m" for flow, head in curve)


def _plain(number: float) -> str:
    return f"{number:.10f}".rstrip("0").rstrip(".")


def head_pa(curve: Curve, flow_m3_s: float) -> float:
    """Straight between its points, and level beyond them."""
    return float(np.interp(flow_m3_s, [flow for flow, _ in curve], [head for _, head in curve]))


def suction_limit_m(altitude_m: float, water_c: float) -> float:
    """The practical lift, less the vapour pressure (Buck's equation) and the altitude's toll, with a margin."""
    vapour_pa = 611.21 * math.exp((18.678 - water_c / 234.5) * water_c / (257.14 + water_c))
    lift_m = rule("design-rules", "suction_m") - vapour_pa / PA_PER_M_WATER
    lift_m -= rule("design-rules", "suction_m_per_100_m") * altitude_m / 100
    return lift_m - abs(lift_m) * rule("design-rules", "suction_margin")
