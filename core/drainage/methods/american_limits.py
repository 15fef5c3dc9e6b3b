"""The limits that the North American codes set on the pipe from each trap to its vent."""

from collections.abc import Iterator

import numpy as np

from ...base.arrays import Floats
from ...base.findings import Finding, warning
from ...base.geometry import Point
from ...base.messages import Message
from ..ordered.layout import DrainLayout

_LENGTH_TOLERANCE_M = 0.005


def check_trap_arms(layout: DrainLayout, longest_m: Floats, most_drop_m: float) -> Iterator[Finding]:
    """A trap arm ends where it meets a stack or a pipe that has a vent. `longest_m` is by inlet."""
    drains, inlets = layout.drains, layout.inlets
    follows_stack = layout.tree.feeds(layout.is_stack)
    is_arm = layout.is_wet & ~layout.is_ventilated & ~follows_stack

    def kind(inlet: int) -> Message:
        return Message(f"kind.{layout.network.fixtures[inlet].kind}")

    def where(inlet: int) -> tuple[Point, str]:
        return drains.where(inlets.slot.item(inlet))

    arm_m = layout.on_the_way(drains.plan_m, is_arm)
    for inlet in np.flatnonzero((arm_m > longest_m + _LENGTH_TOLERANCE_M) & inlets.has_trap).tolist():
        length_m, most_m = arm_m.item(inlet), longest_m.item(inlet)
        yield warning("trap-arm-too-long", *where(inlet), kind=kind(inlet), length=length_m, most=most_m)
    if layout.network.is_schematic:
        return
    # A trap may be so far under its fixture. A drain that drops any further before its vent is a siphon.
    drop_m = layout.on_the_way(drains.fall_m, is_arm & drains.is_steep)
    is_siphon = (drop_m > most_drop_m + _LENGTH_TOLERANCE_M) & inlets.has_trap & ~inlets.is_wc
    for inlet in np.flatnonzero(is_siphon).tolist():
        yield warning("trap-arm-drops", *where(inlet), kind=kind(inlet), height=drop_m.item(inlet), most=most_drop_m)
