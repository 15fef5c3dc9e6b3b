"""How long each tap waits for hot water, and what hot water does to the pipes."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...base.arrays import Bools
from ...base.data_tables import rule
from ...base.findings import Finding, warning
from ...config.settings import hot_c
from ..result.solution import Solution


def check_hot_water(solution: Solution) -> Iterator[Finding]:
    ordered, (volume_m3, wait_s) = solution.ordered, solution.dead_legs
    for code, values, most in (
        ("hot-wait", wait_s, rule("design-rules", "wait_s")),
        ("dead-leg", volume_m3 * 1000, rule("design-rules", "dead_leg_l")),
    ):
        if count := int((values > most + 1e-9).sum()):
            worst = int(np.round(values, 6).argmax())
            yield warning(
                code,
                ordered.network.fixtures[worst].position,
                ordered.taps.id(worst),
                count=count,
                worst=float(values[worst]),
                most=most,
            )
    for circuit in solution.circulation.circuits:
        drop = circuit.hot_c - min(circuit.return_c, *(branch.temperature_c for branch in circuit.branches))
        if drop > (most := rule("design-rules", "loop_drop_k")) + 0.01:
            yield warning("loop-drop", circuit.position, circuit.heater, drop=drop, most=most)


def check_metals(solution: Solution) -> Iterator[Finding]:
    ordered = solution.ordered
    copper, steel = (
        ordered.by_slot(g.material.family == family for g in ordered.groups) > 0 for family in ("copper", "galvanised")
    )
    families = {g.material.family for g in ordered.groups}
    if "galvanised" not in families:
        return

    def first(code: str, among: Bools, **values: Any) -> Iterator[Finding]:
        if among.any():
            slot = int(among.argmax())
            yield warning(code, ordered.middle(slot), ordered.pipe_id(slot), **values)

    yield from first("copper-before-galvanised", steel & (ordered.tree.path_sum(copper.astype(np.float64)) > 0))
    in_loop = np.isin(ordered.ring, ordered.ring[copper]) & (ordered.ring >= 0) & steel
    yield from first("copper-with-galvanised", in_loop)
    if hot_c(ordered.settings) > (most := rule("design-rules", "galvanised_most_c")):
        yield from first("galvanised-too-hot", steel & ordered.is_hot, hot=hot_c(ordered.settings), most=most)
    for circuit in solution.circulation.circuits:
        if {"copper", "galvanised"} <= {ordered.catalogue.materials[name].family for name in circuit.materials}:
            yield warning("copper-with-galvanised", circuit.position, circuit.heater)
