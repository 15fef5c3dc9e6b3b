"""Tell branches, stacks and drains apart by their geometry.

- A *stack* is a row of upright pipes down which water falls for 2 m or more. A shorter row is one too if it goes on
  upward as a vent, and takes several fixtures or a branch at 45°. Any upright pipe of rain water is a stack.
- A *drain* is a pipe that lies after a stack. Where there is no stack, it is the main line to the outfall.
- A *branch* is any other pipe that carries water.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats, Ints, totals
from .drain_tree import DrainTree
from .inlets import Inlets

_LEAST_STACK_M = 2.0


class DrainRole(IntEnum):
    """The part that a pipe plays. In the result it is named in small letters."""

    BRANCH = 0
    STACK = 1
    DRAIN = 2
    VENT = 3


class DrainRoles(NamedTuple):
    """By slot, the role of each pipe, and the stacks. A dry pipe counts as a branch here."""

    role: Ints
    stack: Ints  # the place of its stack in `feet`, or -1
    feet: Ints  # the lowest slot of each stack
    tops: Ints  # the highest


def find_roles(drains: DrainTree, inlets: Inlets, vents_at: Floats) -> DrainRoles:
    """`vents_at` has, by slot, how many working vents reach its node."""
    tree, is_wet = drains.tree, drains.is_pipe & (inlets.served > 0)
    stated = _stated_roles(drains)
    is_stack = _is_stack(drains, inlets, is_wet, vents_at)
    if stated is not None:
        is_stack = np.where(stated >= 0, stated == DrainRole.STACK, is_stack) & is_wet
    follows_stack = tree.feeds(is_stack)
    is_drain = follows_stack | (inlets.foul_served == 0)
    if not follows_stack[~drains.is_pipe].all():
        is_drain |= _is_main_line(drains, inlets, follows_stack)
    if stated is not None:
        is_drain = np.where(stated >= 0, stated == DrainRole.DRAIN, is_drain)
    role = np.where(is_stack, DrainRole.STACK, np.where(is_drain & is_wet, DrainRole.DRAIN, DrainRole.BRANCH))

    foot = feet_of_rows(drains, is_stack & is_stack[tree.parent])
    feet = np.flatnonzero(is_stack & (foot == np.arange(len(foot))))
    stack = np.where(is_stack, np.searchsorted(feet, foot), -1)
    tops = feet.copy()
    np.maximum.at(tops, stack[is_stack], np.flatnonzero(is_stack))
    return DrainRoles(role, stack, feet, tops)


def _stated_roles(drains: DrainTree) -> Ints | None:
    """By slot, the role that a section table gives, or -1."""
    if drains.network.has_geometry:
        return None
    listed = [pipe.listed.role if pipe.listed else "" for pipe in drains.network.pipes]
    return np.array([*(DrainRole[role.upper()] if role else -1 for role in listed), -1])[drains.pipe]


def _is_stack(drains: DrainTree, inlets: Inlets, is_wet: Bools, vents_at: Floats) -> Bools:
    parent, count = drains.tree.parent, len(drains)
    # Of the steep pipes that meet at a node, the most upright carries the row on. The others enter it.
    steep = np.flatnonzero(drains.is_steep)
    steepness = np.round(drains.fall_m[steep] / drains.length_m[steep], 2)
    carries_on = _is_foremost(parent, steep, steepness, inlets.served[steep]) & drains.is_steep[parent]
    foot = feet_of_rows(drains, carries_on)
    # A pipe at 45° is a part of a stack under an upright one, as at its foot, but not over the last one.
    highest_upright = np.full(count, -1)
    upright = np.flatnonzero(drains.is_upright & is_wet)
    np.maximum.at(highest_upright, foot[upright], upright)
    is_in_row = drains.is_steep & is_wet & (np.arange(count) <= highest_upright[foot])

    fall_m = totals(foot, drains.fall_m * is_in_row, count)
    is_vented = np.append(vents_at, 0)[highest_upright] > 0
    # A fixture's own pipe may be vented too, but its trap never comes down into it at 45°.
    has_swept_entry = np.isin(highest_upright, parent[drains.is_steep & ~drains.is_upright & is_wet])
    is_short_stack = is_vented & ((inlets.served > 1) | has_swept_entry)
    is_a_stack = (fall_m >= _LEAST_STACK_M) | is_short_stack | (inlets.foul_served == 0)
    return np.asarray(is_in_row & is_a_stack[foot])


def _is_main_line(drains: DrainTree, inlets: Inlets, follows_stack: Bools) -> Bools:
    """From an outfall that has no stack, the way that the most fixtures take, for as long as they are several.

    Where there are WCs, it is their way, and it ends at the last of them.
    """
    pipes = np.flatnonzero(drains.is_pipe)
    outfall = np.maximum.accumulate(np.where(drains.is_pipe, 0, np.arange(len(drains))))
    served = np.where((inlets.wcs > 0) | (inlets.wcs[outfall] == 0), inlets.served, 0)
    is_main = _is_foremost(drains.tree.parent, pipes, served[pipes], drains.length_m[pipes]) & (served > 0)
    is_main |= ~drains.is_pipe[drains.tree.parent]
    leaves_line = np.where(drains.is_pipe, ~is_main, follows_stack)
    return np.asarray((drains.tree.path_count(leaves_line) == 0) & (inlets.served > 1))


def _is_foremost(parent: Ints, slots: Ints, measure: Floats, second_measure: Floats) -> Bools:
    """By slot, whether it has the greatest measure among those of `slots` that have its parent."""
    in_order = slots[np.lexsort((second_measure, measure, parent[slots]))]
    is_foremost = np.zeros(len(parent), dtype=np.bool_)
    is_foremost[in_order[np.diff(parent[in_order], append=-2) != 0]] = True
    return is_foremost


def feet_of_rows(drains: DrainTree, carries_on: Bools) -> Ints:
    """By slot, the lowest one that it reaches through pipes that each carry their parent on."""
    foot = np.where(carries_on, drains.tree.parent, np.arange(len(drains)))
    while not np.array_equal(lower := foot[foot], foot):  # each round doubles the reach
        foot = lower
    return foot
