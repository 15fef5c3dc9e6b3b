"""Pipes whose size or material needs a second look. One finding stands for a run, or for a material."""

from collections.abc import Iterator

import numpy as np

from ...base.arrays import Bools
from ...base.findings import Finding, error, info, warning
from ...base.geometry import Point
from ...base.units import MM_PER_M
from ...catalogue.materials import MATERIAL_OF_INSERT_TABLE, insert_losses
from ...catalogue.systems import System
from ..ordered.ordered_network import OrderedNetwork
from ..ordered.stock import BORE_TOLERANCE_M
from ..result.solution import Solution
from .velocities import unsafe_velocity_m_s


def check_pipes(solution: Solution) -> Iterator[Finding]:
    """Runs that are too small, sizes that no catalogue vouches for, and materials that do not suit."""
    is_run_head = solution.ordered.run_starts & solution.ordered.is_pipe
    yield from _too_small(solution, is_run_head)
    yield from _unsure_sizes(solution, is_run_head)
    yield from _materials(solution.ordered)


def _first(ordered: OrderedNetwork, among: Bools) -> tuple[Point, str]:
    return ordered.where(int(among.argmax()))


def _too_small(solution: Solution, is_run_head: Bools) -> Iterator[Finding]:
    ordered, stock = solution.ordered, solution.stock
    too_small = is_run_head & (solution.bore_m < solution.least_bore_m - BORE_TOLERANCE_M)
    # A free pipe can only be narrower than one that it feeds where its material has no larger size.
    narrows = is_run_head & ~ordered.is_locked & ~too_small & (solution.size == stock.last)
    if narrows.any():
        narrows &= stock.width_m[solution.size] < stock.widest_beyond(ordered.tree, solution.size) - BORE_TOLERANCE_M
    unsafe_m_s = unsafe_velocity_m_s(solution)
    for slot in np.flatnonzero(too_small | narrows).tolist():
        where = ordered.where(slot)
        label = stock.sizes[solution.size[slot]].label
        bore_mm = float(solution.least_bore_m[slot]) * MM_PER_M
        velocity = float(solution.highest_velocity_m_s[slot])
        if narrows[slot]:
            yield warning("narrows-upstream", *where, label=label)
        elif ordered.is_locked[slot]:
            if velocity <= unsafe_m_s[slot]:  # a faster one has an error of its own
                yield warning("locked-too-small", *where, label=label, bore=bore_mm, velocity=velocity)
        else:
            yield error("beyond-catalogue", *where, label=label, bore=bore_mm, velocity=velocity)


def _unsure_sizes(solution: Solution, is_run_head: Bools) -> Iterator[Finding]:
    seen = set()  # one size may stand on several shelves
    for place in np.flatnonzero(np.bincount(solution.size.compress(is_run_head))).tolist():
        size = solution.stock.sizes[place]
        if size in seen:
            continue
        seen.add(size)
        if size.status == "assumed":
            yield warning("size-assumed", *_first(solution.ordered, solution.size == place), label=size.label)
        elif size.status == "stated" and size.outer_m is not None:
            yield warning("size-not-stocked", *_first(solution.ordered, solution.size == place), label=size.label)


def _materials(ordered: OrderedNetwork) -> Iterator[Finding]:
    of_returns = [group.material for group in ordered.groups if group.system == System.RETURN]
    of_hot = {group.material.name for group in ordered.groups if group.system == System.HOT}  # these are told below
    for name in sorted({material.name for material in of_returns if not material.carries_hot} - of_hot):
        yield error("material-not-for-hot", material=name)
    for material in {group.material.name: group.material for group in ordered.groups}.values():
        is_used = ordered.in_groups(group.material is material for group in ordered.groups)
        if not is_used.any():
            continue
        if not material.carries_hot and (is_used & ordered.is_hot).any():
            yield error("material-not-for-hot", *_first(ordered, is_used & ordered.is_hot), material=material.name)
        if not material.sizes:
            yield warning("survey-material", *_first(ordered, is_used), material=material.name)
        if material.status == "assumed":
            yield info("roughness-assumed", material=material.name)
        takes_usual_inserts = material.fittings.get("elbow-90") == insert_losses()["elbow-90"]
        if takes_usual_inserts and ordered.settings.losses != "percent" and material.name != MATERIAL_OF_INSERT_TABLE:
            yield info("insert-fittings", material=material.name)
        elif material.insert_fittings and ordered.settings.losses == "percent":
            yield warning("inserts-by-percent", material=material.name, percent=ordered.settings.loss_percent)
