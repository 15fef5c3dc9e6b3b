"""The heat that each pipe loses, from its size, its insulation and the temperature around it."""

import numpy as np

from ...base.arrays import Floats, Ints, grouped
from ...base.data_tables import rule
from ...catalogue.insulation import Insulation, conductance_w_m_k, parse_insulation
from ...catalogue.materials import PipeSize
from ...config.settings import Settings, ambient_c, hot_c
from ..ordered.drawn_pipes import PipeGroup
from ..ordered.ordered_network import OrderedNetwork
from ..ordered.stock import PipeStock

_OUTER_OVER_BORE = 1.25  # for a pipe that is only known by its bore


def heat_losses_w(ordered: OrderedNetwork, stock: PipeStock, size: Ints) -> Floats:
    """By slot, the watts that it loses at this size with the water at its set temperature."""
    pairs, index = grouped(zip(ordered.group.tolist(), size.tolist(), strict=True))
    per_metre = [
        _loss_w_m(ordered.settings, ordered.groups[group], stock.sizes[chosen]) if group >= 0 else 0.0
        for group, chosen in pairs
    ]
    return np.asarray(np.array(per_metre)[index] * ordered.length_m)


def surroundings_c(ordered: OrderedNetwork) -> Floats:
    """By slot, the temperature around its pipe."""
    return ordered.by_slot(_around_c(ordered.settings, group) for group in ordered.groups)


def usual_insulation_class() -> int:
    """The class of insulation that is assumed where none is stated."""
    return int(rule("heat-loss", "usual_class"))


def _around_c(settings: Settings, group: PipeGroup) -> float:
    for stated_c in (group.spec.ambient_c, ambient_c(settings)):
        if stated_c is not None:
            return stated_c
    return rule("heat-loss", "basement_c" if group.spec.zone in ("basement", "service") else "ambient_c")


def _loss_w_m(settings: Settings, group: PipeGroup, size: PipeSize) -> float:
    if group.spec.heat_loss_w_m is not None:
        return group.spec.heat_loss_w_m
    stated = group.spec.insulation or settings.insulation
    insulation = parse_insulation("insulation", stated) if stated else Insulation(grade=usual_insulation_class())
    outer_m = size.outer_m or size.bore_m * _OUTER_OVER_BORE
    conductance = conductance_w_m_k(size.bore_m, outer_m, group.material.family, insulation)
    return conductance * max(hot_c(settings) - _around_c(settings, group), 0)
