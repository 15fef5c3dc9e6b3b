"""What a pipe loses to its surroundings."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from ..base.data_tables import rule, table
from ..base.errors import InputError
from ..base.units import HEAT_W, LENGTH_M
from ..parsing.quantities import parse_figure, parse_quantity

_HEAT_LOSS_W_M = {"W/m": 1.0, "Btu/h/ft": HEAT_W["Btu/h"] / LENGTH_M["ft"]}


class Insulation(NamedTuple):
    thickness_m: float = 0.0
    conductivity_w_m_k: float = 1.0
    grade: int = 0  # a class of EN 12828, in place of those


@lru_cache(maxsize=256)
def parse_insulation(name: str, text: str) -> Insulation:
    """`none`, `class 4`, or a thickness with any material or conductivity: `25 mm`, `1 in foam`, `30 mm 0.04`."""
    plain = " ".join(text.lower().split())
    if plain in ("none", "aucune", "0"):
        return Insulation()
    if found := re.fullmatch(r"classe? ?([1-6])", plain):
        return Insulation(grade=int(found[1]))
    found = re.fullmatch(r'([0-9.,]+ ?(?:mm|cm|in|po|"))(?: (.+))?', plain)
    kind = (found and found[2]) or "mineral-wool"
    known = [row["rule"].removeprefix("k_") for row in table("heat-loss").rows if row["note"].startswith("insulation")]
    if not found or not (kind in known or kind[0].isdigit()):
        raise InputError("bad-insulation", name=name, value=text, known=known)
    conductivity = rule("heat-loss", f"k_{kind}") if kind in known else parse_figure(name, kind, 0.005, 0.2)
    return Insulation(parse_quantity(name, found[1], LENGTH_M, zero=True), conductivity)


def parse_heat_loss(name: str, value: object) -> float:
    return parse_quantity(name, value, _HEAT_LOSS_W_M, zero=True)


def conductance_w_m_k(bore_m: float, outer_m: float, family: str, insulation: Insulation) -> float:
    """U = 2π / (ln(de/di)/k_pipe + ln(D/de)/k_ins + 2/(h D)); or the most that a class allows."""
    if insulation.grade:
        return rule("heat-loss", f"class_{insulation.grade}_slope") * outer_m + rule(
            "heat-loss", f"class_{insulation.grade}_base"
        )
    wall = table("heat-loss").by("rule").get(f"k_{family}")  # a metal's is of no account
    whole_m = outer_m + 2 * insulation.thickness_m
    resistance = math.log(outer_m / bore_m) / float(wall["value"]) if wall else 0.0
    resistance += math.log(whole_m / outer_m) / insulation.conductivity_w_m_k
    return math.tau / (resistance + 2 / (rule("heat-loss", "surface_w_m2_k") * whole_m))
