"""Pipes whose size or material needs a second look. One finding stands for a run, or for a material."""

from collections.abc import Iterator

import numpy as np

from ...base.arrays import Bools
from ...base.findings import Finding, error, info, warning
from ...base.geometry import Point
from ..ordered.stock import BORE_TOLERANCE_M
from ..result.solution import Solution


def check_pipes(solution: Solution) -> Iterator[Finding]:
    ordered, stock = solution.ordered, solution.stock
    heads = ordered.run_starts & ordered.is_pipe

    def at(slot: int) -> tuple[Point, str]:
        return ordered.middle(slot), ordered.pipe_id(slot)

    def first(among: Bools) -> tuple[Point, str]:
        return at(int(among.argmax()))

    too_small = heads & (solution.bore_m < solution.least_bore_m - BORE_TOLERANCE_M)
    narrows = heads & ~ordered.is_locked & ~too_small & (solution.size == stock.last)
    if narrows.any():
        narrows &= stock.width_m[solution.size] < stock.widest_beyond(ordered.tree, solution.size) - BORE_TOLERANCE_M
    for slot in np.flatnonzero(too_small | narrows).tolist():
        label = stock.sizes[solution.size[slot]].label
        bore, velocity = float(solution.least_bore_m[slot]) * 1000, float(solution.state.velocity_m_s[slot])
        if narrows[slot]:
            yield warning("narrows-upstream", *at(slot), label=label)
        elif ordered.is_locked[slot]:
            yield warning("locked-too-small", *at(slot), label=label, bore=bore, velocity=velocity)
        else:
            yield error("beyond-catalogue", *at(slot), label=label, bore=bore, velocity=velocity)

    noted = set()
    for index in np.unique(solution.size[heads]).tolist():
        size = stock.sizes[index]
        if size not in noted and size.status == "assumed":
            yield warning("size-assumed", *first(solution.size == index), label=size.label)
        elif size not in noted and size.status == "stated" and size.outer_m is not None:
            yield warning("size-not-stocked", *first(solution.size == index), label=size.label)
        noted.add(size)

    settings = ordered.settings
    for name in sorted(
        {g.material.name for g in ordered.groups if g.system == "return" and not g.material.carries_hot}
    ):
        yield error("material-not-for-hot", material=name)
    for material in {group.material.name: group.material for group in ordered.groups}.values():
        used = ordered.by_slot(group.material is material for group in ordered.groups) > 0
        if not used.any():
            continue
        if not material.carries_hot and (used & ordered.is_hot).any():
            yield error("material-not-for-hot", *first(used & ordered.is_hot), material=material.name)
        if not material.sizes:
            yield warning("survey-material", *first(used), material=material.name)
        if material.status == "assumed":
            yield info("roughness-assumed", material=material.name)
        if (
            material.insert_fittings
            and not (material.fittings or ordered.catalogue.fittings)
            and settings.losses == "equivalent-length"
        ):
            yield info("insert-fittings", material=material.name)
