"""The insulation of a pipe, and the heat that the pipe loses to its surroundings."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from ..base.data_tables import rule, table
from ..base.errors import InputError
from ..base.units import HEAT_W, LENGTH_M
from ..parsing.quantities import parse_figure, parse_quantity

_HEAT_LOSS_W_M = {"W/m": 1.0, "Btu/h/ft": HEAT_W["Btu/h"] / LENGTH_M["ft"]}
_THICKNESS_THEN_KIND = re.compile(r'(?P<thickness>[0-9.,]+ ?(?:mm|cm|in|po|"))(?: (?P<kind>.+))?')
_USUAL_KIND = "mineral-wool"


class Insulation(NamedTuple):
    """What is wrapped round a pipe. With no values it stands for a bare pipe."""

    thickness_m: float = 0.0
    conductivity_w_m_k: float = 1.0
    grade: int = 0  # a class of EN 12828, in place of those


@lru_cache(maxsize=256)
def parse_insulation(name: str, text: str) -> Insulation:
    """Parse `none`, `class 4`, or a thickness and any material or conductivity: `25 mm`, `1 in foam`, `30 mm 0.04`."""
    plain = " ".join(text.lower().split())
    if plain in ("none", "aucune", "0"):
        return Insulation()
    if found := re.fullmatch(r"classe? ?([1-6])", plain):
        return Insulation(grade=int(found[1]))
    known = [row["rule"].removeprefix("k_") for row in table("heat-loss").rows if row["note"].startswith("insulation")]
    found = _THICKNESS_THEN_KIND.fullmatch(plain)
    if not found:
        raise InputError("bad-insulation", name=name, value=text, known=known)
    kind = found["kind"] or _USUAL_KIND
    if kind in known:
        conductivity = rule("heat-loss", f"k_{kind}")
    elif kind[0].isdigit():
        conductivity = parse_figure(name, kind, low=0.005, high=0.2)
    else:
        raise InputError("bad-insulation", name=name, value=text, known=known)
    return Insulation(parse_quantity(name, found["thickness"], LENGTH_M, zero=True), conductivity)


def parse_heat_loss(name: str, value: object) -> float:
    """Return a heat loss that is stated for a length of pipe, in W/m."""
    return parse_quantity(name, value, _HEAT_LOSS_W_M, zero=True)


def conductance_w_m_k(bore_m: float, outer_m: float, family: str, insulation: Insulation) -> float:
    """Return the heat that a metre of pipe loses for each kelvin between its water and the air.

    U = 2π / (ln(de/di)/k_pipe + ln(D/de)/k_ins + 2/(h D)). For a class of insulation it is the most that is allowed.
    """
    if insulation.grade:
        slope = rule("heat-loss", f"class_{insulation.grade}_slope")
        return slope * outer_m + rule("heat-loss", f"class_{insulation.grade}_base")
    wall = table("heat-loss").by("rule").get(f"k_{family}")  # a metal's is of no account
    whole_m = outer_m + 2 * insulation.thickness_m
    resistance = math.log(outer_m / bore_m) / float(wall["value"]) if wall else 0.0
    resistance += math.log(whole_m / outer_m) / insulation.conductivity_w_m_k
    return math.tau / (resistance + 2 / (rule("heat-loss", "surface_w_m2_k") * whole_m))
