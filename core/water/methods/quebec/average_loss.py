"""The method of the average pressure loss: Table F, which holds where enough pressure is left for each metre."""

from functools import partial

import numpy as np

from ....base.arrays import Floats
from ....base.findings import error
from ....base.units import PA_PER_KPA
from ..protocol import BoreRequirement, Demand, Review
from .worksheet import Worksheet

_LEAST_LENGTH_M = 1.0  # so that a network of no length has a gradient


def average_loss(sheet: Worksheet) -> Demand:
    """Size by Table F. The average loss is checked once the sizes, and so the fittings' lengths, are known."""
    requirements = sheet.requirements_by_units("quebec-f")
    return sheet.demand(requirements, [], partial(_review, sheet, requirements))


def _review(sheet: Worksheet, requirements: dict[str, BoreRequirement], fittings_m: Floats) -> Review:
    ordered = sheet.ordered
    inside_m = sheet.budget.inside_m
    # Insert fittings count for their own length, and socket fittings for a share of the pipe's.
    has_inserts = ordered.in_groups(group.material.insert_fittings for group in ordered.groups)
    added_m = np.where(has_inserts, fittings_m * ~sheet.budget.is_service, inside_m * (sheet.rule("socket_factor") - 1))
    pipe_only_m = ordered.tree.path_sum(inside_m)
    required_pa = ordered.required_at_taps(sheet.required_pa)
    least_kpa_m = sheet.rule("least_kpa_m")

    budgets = sheet.budget_terms(requirements)
    findings = []
    for number, farthest in enumerate(sheet.budget.farthest(inside_m + added_m)):
        budget = budgets[number]
        fixture_kpa = max(float(required_pa[farthest.slot]), 0.0) / PA_PER_KPA
        left_kpa = budget.pop("adjusted_kpa") - fixture_kpa
        gradient = left_kpa / max(farthest.length_m, _LEAST_LENGTH_M)
        budget.update(
            fixture_kpa=fixture_kpa,
            adjusted_kpa=left_kpa,
            length_m=float(pipe_only_m[farthest.slot]),
            developed_length_m=farthest.length_m,
            gradient_kpa_m=gradient,
        )
        if round(gradient, 9) < least_kpa_m:
            findings.append(error("average-loss-low", *sheet.at_origin(number), gradient=gradient, least=least_kpa_m))
    return Review(budgets, findings)
