"""All that is known of a network of drains before a method is asked: what methods and checks compute on."""

from functools import cached_property

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...config.drainage import parse_usual_slope
from ...config.settings import Settings, catalogue_of
from ...model.network import Network
from .drain_tree import order_drains
from .inlets import Inlets
from .roles import DrainRole, find_roles
from .vents import VentHead, find_vents

LEVEL_WITHIN_M = 0.0005  # heights are trusted no further than this
_FLAT_WITHIN_M = 0.002
_SHORTEST_PLAN_M = 1e-6
_AT_FIXTURE_M = 0.3  # a bend this near to an outlet is the fixture's own


class DrainLayout:
    """A network of drains with its inlets, vents, roles and slopes. Arrays are by slot."""

    def __init__(self, network: Network, settings: Settings, usual_slope: float) -> None:
        """`usual_slope` is the method's, for pipes that are drawn flat. Raises `InputError` as `order_drains` does."""
        self.network = network
        self.settings = settings
        self.drains = drains = order_drains(network)
        self.tree = drains.tree
        self.inlets = Inlets(drains, catalogue_of(settings))
        self.is_wet: Bools = drains.is_pipe & (self.inlets.served > 0)

        is_level = drains.is_pipe & (np.abs(drains.fall_m) <= _FLAT_WITHIN_M)
        is_schematic = self._is_schematic(is_level)
        self.vents = find_vents(drains, self.inlets, is_schematic)
        self.vents_at = self.vents.feet_at(VentHead.OPEN_AIR, VentHead.VALVE, VentHead.STACK)
        self.role, self.stack, self.stack_feet, self.stack_tops = find_roles(drains, self.inlets, self.vents_at)
        self.is_lying: Bools = drains.is_pipe & ~drains.is_steep & (self.stack < 0)

        self.assigned_slope = usual_slope if settings.drain_slope is None else parse_usual_slope(settings.drain_slope)
        listed = self._listed_slopes()
        # A flat plan may have slips of the mouse in its heights, which are no slopes.
        is_flat = self.is_lying if network.is_schematic else self.is_lying & is_level & is_schematic
        if network.is_schematic and network.sloped_pipes:
            is_flat = is_flat & ~np.isin(drains.pipe, list(network.sloped_pipes))
        self.is_assigned: Bools = is_flat & np.isnan(listed)
        drawn = drains.fall_m / np.maximum(drains.plan_m, _SHORTEST_PLAN_M)
        self.slope: Floats = np.where(self.is_assigned, self.assigned_slope, np.where(np.isnan(listed), drawn, listed))
        self.is_slope_drawn: Bools = ~is_flat if network.has_geometry else ~is_flat & np.isnan(listed)

    def _is_schematic(self, is_level: Bools) -> bool:
        """Whether the drawing means no slopes. One in 3D that has stacks and level drains does mean them."""
        network, drains = self.network, self.drains
        if network.is_schematic or not network.has_geometry:
            return True
        return bool((is_level | ~drains.is_pipe | (drains.is_steep & (network.view == "elevation"))).all())

    def _listed_slopes(self) -> Floats:
        """The slope that is stated for each pipe, as a section table does, or NaN."""
        if self.network.has_geometry:
            stated = np.full(len(self.network.pipes) + 1, np.nan)  # the spare last entry is for the outfalls
            stated[list(self.network.stated_slopes)] = list(self.network.stated_slopes.values())
            return stated[self.drains.pipe]
        listed = [pipe.listed.slope if pipe.listed else None for pipe in self.network.pipes]
        return np.array([*listed, None], dtype=np.float64)[self.drains.pipe]

    @cached_property
    def best_slope(self) -> Floats:
        """Its slope, with the benefit of the doubt that the rounding of heights leaves. Limits apply to this."""
        doubt = LEVEL_WITHIN_M / np.maximum(self.drains.plan_m, _SHORTEST_PLAN_M)
        return np.asarray(self.slope + np.where(self.is_slope_drawn, doubt, 1e-9))

    @cached_property
    def is_branch(self) -> Bools:
        """Whether it is a branch that carries water."""
        return np.asarray(self.is_wet & (self.role == DrainRole.BRANCH))

    @cached_property
    def is_stack(self) -> Bools:
        """Whether it is a part of a stack or of a rain-water pipe."""
        return self.stack >= 0

    @cached_property
    def is_drain(self) -> Bools:
        """Whether it is a drain."""
        return np.asarray(self.role == DrainRole.DRAIN)

    @cached_property
    def is_foul(self) -> Bools:
        """Whether it carries any other water than rain."""
        return self.is_wet & (self.inlets.foul_served > 0)

    @cached_property
    def leads_to_stack(self) -> Bools:
        """Whether it is a stack, or there is one on its way to the outfall."""
        return self.tree.path_count(self.is_stack) > 0

    @cached_property
    def is_ventilated(self) -> Bools:
        """Whether a working vent reaches its node, or any that drains through it."""
        return self.tree.subtree_sum(self.vents_at) > 0

    @cached_property
    def stack_entries(self) -> Ints:
        """The branches that end on a stack."""
        return np.flatnonzero(self.is_branch & self.is_stack[self.tree.parent])

    @cached_property
    def branch_turn_deg(self) -> Floats:
        """How far the water turns at the end of its pipe within a branch. The bend at a fixture is not counted."""
        drains = self.drains
        is_first = (self.tree.stop == np.arange(len(drains)) + 1) & (
            drains.is_steep | (drains.length_m <= _AT_FIXTURE_M)
        )
        return np.asarray(drains.turn_deg * (self.is_branch & self.is_branch[self.tree.parent] & ~is_first))

    def on_the_way(self, values: Floats, among: Bools) -> Floats:
        """By inlet, a value summed over those pipes on its way to the outfall that are `among` some."""
        return np.asarray(np.append(self.tree.path_sum(values * among), 0.0)[self.inlets.slot])

    def by_stack(self, values: Floats) -> Floats:
        """By slot, a value of its stack, or 0 where it is in none. `values` are by stack."""
        return np.asarray(np.append(values, 0.0)[self.stack])
