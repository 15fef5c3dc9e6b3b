"""Fittings read from the geometry, and the pipe that bears the loss of each.

An elbow's loss goes to the pipe that leaves it. A tee gives its run loss to the pipe that goes straight
on and its branch loss to the other, so each path pays for the way that it takes. A valve's goes to the
pipe that feeds it.
"""

from dataclasses import dataclass

import numpy as np

from ...base.arrays import Bools, Floats, Ints, dots, totals, unit
from ...base.findings import Finding, warning
from ...catalogue.turns import TURN_KINDS, TURN_LIMITS_DEG, turn_kind
from ...model.network import FittingOverride
from ..ordered.ordered_network import OrderedNetwork

RUN_UP_TO_DEG = 22.5
FITTINGS = (*TURN_KINDS, "tee", "cross", "manifold")
TURN_OVERRIDES = ("coupling", "bend", "elbow-45", "elbow-90", "elbow-135", "elbow-180")
SPLIT_OVERRIDES = ("manifold",)


@dataclass(frozen=True)
class FittingChoices:
    """By slot."""

    fitting: Ints  # at the slot's node, as a place in FITTINGS
    counts: dict[str, Floats]  # by row of the fittings table, how many the slot's pipe bears
    is_branch: Bools
    in_line: Bools  # it carries on from the pipe before it, so a change of bore takes a reducer
    curve_deg: Floats
    stated_m: Floats  # an equivalent length that the designer gave, in place of `counts`
    findings: list[Finding]


def choose_fittings(ordered: OrderedNetwork) -> FittingChoices:
    fittings = _listed(ordered) if not ordered.network.has_geometry else _drawn(ordered)
    for valve in ordered.with_role("valve"):
        is_set_later = valve.kind == "balancing-valve"  # its loss is what the balancing gives it
        if valve.stated.loss_pa is None and valve.stated.kv is None and not is_set_later:
            count = fittings.counts.setdefault(valve.kind, np.zeros(len(ordered)))
            count[valve.slot if ordered.is_pipe[valve.slot] else ordered.tree.parent == valve.slot] += 1
    return fittings


def _listed(ordered: OrderedNetwork) -> FittingChoices:
    """A section table has no geometry, and lists each pipe's fittings itself."""
    counts, stated_m, nothing = dict[str, Floats](), np.zeros(len(ordered)), np.zeros(len(ordered))
    for slot in np.flatnonzero(ordered.is_pipe).tolist():
        if listed := ordered.network.pipes[ordered.pipe[slot]].listed:
            stated_m[slot] = listed.equivalent_m
            for kind, count in listed.fittings:
                counts.setdefault(kind, np.zeros(len(ordered)))[slot] += count
    is_silent = not counts and not stated_m.any() and ordered.settings.losses != "percent"
    findings = [warning("fittings-unlisted")] if is_silent else []
    return FittingChoices(nothing.astype(np.intp), counts, nothing > 0, nothing > 0, nothing, stated_m, findings)


def _drawn(ordered: OrderedNetwork) -> FittingChoices:
    parent = ordered.tree.parent
    leaving, arriving, curve_deg = _directions(ordered)
    turn_deg = np.where(ordered.follows_pipe, _angles_deg(arriving.take(parent, 0), leaving), 180.0)

    # A fixture or a return that leaves a pipe on its way takes one more outlet.
    outlets = ordered.children + (ordered.children > 0) * (
        ordered.taps.connections_at + ordered.return_ports + ordered.loops_joining
    )
    is_block = ordered.marks("manifold") > 0
    overrides, findings = _overrides(ordered, outlets)
    is_block[[slot for slot, override in overrides.items() if override.kind == "manifold"]] = True
    is_manifold = is_block | ((outlets > 3) & (ordered.marks("heater", "tank") == 0))
    divides = ordered.is_pipe & (outlets[parent] > 1)
    turns = ordered.follows_pipe & ~divides
    # A manifold drawn as a block feeds each pipe through a port of its own.
    is_port = ~ordered.is_pipe & (parent >= 0) & is_block[parent]
    from_manifold = ordered.is_pipe & (is_manifold | is_port)[parent]

    straight = divides & (turn_deg <= RUN_UP_TO_DEG) & ~from_manifold
    is_run = straight & (totals(parent + 1, straight.astype(np.float64), len(ordered) + 1)[parent + 1] == 1)
    is_branch = (divides | from_manifold) & ~is_run
    turns &= ~is_branch

    elbow = np.searchsorted(TURN_LIMITS_DEG, turn_deg)
    counts = {kind: (turns & (elbow == place)) * 1.0 for place, kind in enumerate(FITTINGS) if kind in TURN_OVERRIDES}
    counts["elbow-45"] += counts["bend"] * turn_deg / 45  # a slight turn, by its share of an elbow
    counts["bend"] = np.zeros(len(ordered))
    at_cross = outlets[parent] == 3
    for kind, suited in (("tee", ~at_cross), ("cross", at_cross)):
        counts[f"{kind}-run"] = (is_run & suited) * 1.0
        counts[f"{kind}-branch"] = (is_branch & suited & ~from_manifold) * 1.0
    counts["manifold-branch"] = (is_branch & from_manifold) * 1.0
    stated_m = np.zeros(len(ordered))
    for slot, override in overrides.items():
        leaving_pipes = (parent == slot) & ordered.is_pipe
        if override.kind in TURN_OVERRIDES:
            elbow[leaving_pipes] = FITTINGS.index(override.kind) if override.kind in FITTINGS else 0
        if override.kind in TURN_OVERRIDES or override.length_m is not None:
            stated_m[leaving_pipes] = override.length_m or 0.0
            for kind, count in counts.items():
                count[leaving_pipes] = kind == override.kind and override.length_m is None
    counts["bend"] += curve_deg / 90

    fitting = np.zeros(len(ordered), dtype=np.intp)
    fitting[parent[turns]] = elbow[turns]
    fitting[parent[divides]] = np.where(at_cross[divides], FITTINGS.index("cross"), FITTINGS.index("tee"))
    fitting[is_manifold] = FITTINGS.index("manifold")
    # Where a loop closes with nothing else there, the two pipes that meet make an elbow.
    for slot in np.flatnonzero(ordered.closes_loop & ordered.is_pipe).tolist():
        if (
            ordered.is_pipe[twin := ordered.twin[slot]]
            and not ordered.children[twin]
            and ordered.loops_joining[twin] == 1
        ):
            kind = turn_kind(float(_angles_deg(arriving[[slot]], -arriving[[twin]])[0]))
            fitting[twin] = FITTINGS.index(kind)
            if kind.startswith("elbow"):
                counts[kind][slot] += 1
    in_line = ordered.follows_pipe & ~is_branch & (ordered.ring < 0)
    return FittingChoices(fitting, counts, is_branch, in_line, curve_deg, stated_m, findings)


def _overrides(ordered: OrderedNetwork, outlets: Floats) -> tuple[dict[int, FittingOverride], list[Finding]]:
    """By slot, those that suit their node."""
    suited, findings = {}, []
    for override in ordered.network.overrides:
        slot = int(ordered.slot_of[override.node])
        if slot < 0:
            continue
        allowed = SPLIT_OVERRIDES if outlets[slot] > 1 else TURN_OVERRIDES
        if outlets[slot] and (override.kind is None or override.kind in allowed):
            suited[slot] = override
        else:
            findings.append(warning("override-unused", ordered.point(slot)))
    return suited, findings


def _directions(ordered: OrderedNetwork) -> tuple[Floats, Floats, Floats]:
    """Each pipe's direction at its start and at its end, and how far it turns in between."""
    leaving = unit(ordered.xyz - ordered.xyz.take(ordered.tree.parent, 0))
    arriving, curve_deg = leaving.copy(), np.zeros(len(ordered))
    for slot in np.flatnonzero(np.isin(ordered.pipe, ordered.curved_pipes)).tolist() if ordered.curved_pipes else ():
        chords = unit(np.diff(np.array(ordered.path(slot)), axis=0))
        leaving[slot], arriving[slot] = chords[0], chords[-1]
        # The end chords each hide half a step of the turn.
        curve_deg[slot] = _angles_deg(chords[:-1], chords[1:]).mean() * len(chords)
    return leaving, arriving, curve_deg


def _angles_deg(first: Floats, second: Floats) -> Floats:
    # Rounded, so that turning the drawing never tips an angle over a limit.
    return np.asarray(np.round(np.degrees(np.arccos(np.clip(dots(first, second), -1, 1))), 3))
