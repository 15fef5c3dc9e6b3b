"""Cheaper sizes than the ordinary ones, under the same limits."""

from dataclasses import replace

import numpy as np

from ...base.arrays import Floats, Ints
from ..diameters.enlarging import PRESSURE_TOLERANCE_PA
from ..diameters.size_choice import SizeChoice, SizeChooser
from ..hydraulics.pressures import Hydraulics
from ..hydraulics.runs import Runs
from ..hydraulics.supply import PressureZones
from ..ordered.stock import PipeStock
from .objective import Objective
from .problem import pose
from .programme import solve


def cheapest(
    hydraulics: Hydraulics,
    stock: PipeStock,
    zones: PressureZones,
    method_size: Ints,
    ordinary: SizeChoice,
    required_pa: Floats,
    objective: Objective,
) -> tuple[SizeChoice, float]:
    """Also by how much the true optimum may be cheaper still. Rings keep their sizes, and so their flows."""
    ordered, rings = hydraulics.ordered, ordinary.rings
    if rings:
        on_ring, hydraulics = ordered.ring >= 0, hydraulics.with_flow(rings.flow_m3_s)
        stock = replace(
            stock,
            first=np.where(on_ring, ordinary.size, stock.first),
            last=np.where(on_ring, ordinary.size, stock.last),
        )
        method_size = stock.without_narrowing(ordered.tree, np.where(on_ring, ordinary.size, method_size))
    wanted_pa, runs, metres = (
        _kept_pa(hydraulics, zones, ordinary, required_pa),
        Runs(hydraulics, stock),
        objective.metres(),
    )

    def cost(size: Ints) -> float:
        return float(objective.per_m[size[metres > 0]] @ metres[metres > 0])

    size = method_size[runs.head]
    problem = pose(
        runs, zones.open, size, ordinary.size[runs.head], wanted_pa - PRESSURE_TOLERANCE_PA / 2, objective.per_m, metres
    )
    least = cost(method_size) if problem is None else problem.least_total
    if cost(ordinary.size) <= least * (1 + 1e-9):
        return ordinary, 0.0
    if problem is not None:
        answer = solve(problem, (cost(ordinary.size) - least) * (1 + 1e-6))
        least += answer.least_cost
        size = size.copy()
        size[problem.runs] = ordinary.size[runs.head][problem.runs] if answer.size is None else answer.size
    # Between materials, a pipe may bear a reducer that the programme did not foresee.
    chooser = SizeChooser(hydraulics, stock, None)
    found = chooser.at(size[runs.run_of], zones)
    found = chooser.enlarged(found, zones, wanted_pa, is_allowed=True)[0]._replace(rings=rings)
    is_fed = (found.state.pressure_pa >= wanted_pa - PRESSURE_TOLERANCE_PA).all()
    best = found if is_fed and cost(found.size) < cost(ordinary.size) else ordinary
    return best, max(cost(best.size) - least, 0.0)


def _kept_pa(hydraulics: Hydraulics, zones: PressureZones, ordinary: SizeChoice, required_pa: Floats) -> Floats:
    """Each pressure that is asked for and that the ordinary sizes give: at a tap, with a ring shut, or above zero."""
    flowing_pa = np.where(hydraulics.flow_m3_s > 0, np.maximum(-zones.open.drop_pa, 0), -np.inf)
    wanted_pa = np.full(len(required_pa), -np.inf)
    for asked_pa in (flowing_pa, required_pa, required_pa + (ordinary.rings.reserve_pa if ordinary.rings else 0)):
        is_given = ordinary.state.pressure_pa >= asked_pa - PRESSURE_TOLERANCE_PA
        wanted_pa = np.maximum(wanted_pa, np.where(is_given, asked_pa, -np.inf))
    return wanted_pa
