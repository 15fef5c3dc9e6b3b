"""Fittings read from the geometry, and the pipe that bears the loss of each.

An elbow's loss goes to the pipe that leaves it. A tee gives its run loss to the pipe that goes straight
on and its branch loss to the other, so each path pays for the way that it takes. A valve's goes to the
pipe that feeds it.
"""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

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
LEAST_COUNT_SHOWN = 0.005  # a smaller share of a fitting would be written as 0.00
_NO_FITTING = FITTINGS.index("")
_OUTLETS_OF_CROSS = 3  # a node with more is a manifold
_ANGLE_DECIMALS = 3  # angles are rounded, so that turning the drawing never tips one over a limit


@dataclass(frozen=True, eq=False, repr=False)
class FittingChoices:
    """The fittings of a network, whatever its sizes. Arrays are by slot."""

    fitting: Ints  # at the slot's node, as a place in FITTINGS
    counts: dict[str, Floats]  # by row of the fittings table, how many the slot's pipe bears
    is_branch: Bools
    in_line: Bools  # it carries on from the pipe before it, so a change of bore takes a reducer
    curve_deg: Floats  # how far the pipe itself turns
    stated_m: Floats  # an equivalent length that the designer gave, in place of `counts`
    findings: list[Finding]


def choose_fittings(ordered: OrderedNetwork) -> FittingChoices:
    """The fittings that the drawing shows or the table lists. A valve with no loss of its own counts as one."""
    fittings = _drawn(ordered) if ordered.network.has_geometry else _listed(ordered)
    for valve in ordered.with_role("valve"):
        is_set_later = valve.kind == "balancing-valve"  # its loss is what the balancing gives it
        if valve.stated.loss_pa is None and valve.stated.kv is None and not is_set_later:
            count = fittings.counts.setdefault(valve.kind, np.zeros(len(ordered)))
            if ordered.is_pipe[valve.slot]:
                count[valve.slot] += 1
            else:  # no pipe feeds it, so those that leave it bear it
                count[ordered.tree.parent == valve.slot] += 1
    return fittings


def _listed(ordered: OrderedNetwork) -> FittingChoices:
    """A section table has no geometry, and lists each pipe's fittings itself."""
    counts: dict[str, Floats] = {}
    stated_m = np.zeros(len(ordered))
    for slot in np.flatnonzero(ordered.is_pipe).tolist():
        if listed := ordered.network.pipes[ordered.pipe[slot]].listed:
            stated_m[slot] = listed.equivalent_m
            for kind, count in listed.fittings:
                if kind not in counts:
                    counts[kind] = np.zeros(len(ordered))
                counts[kind][slot] += count
    is_silent = not counts and not stated_m.any() and ordered.settings.losses != "percent"
    return FittingChoices(
        fitting=np.full(len(ordered), _NO_FITTING),
        counts=counts,
        is_branch=np.zeros(len(ordered), dtype=np.bool_),
        in_line=np.zeros(len(ordered), dtype=np.bool_),
        curve_deg=np.zeros(len(ordered)),
        stated_m=stated_m,
        findings=[warning("fittings-unlisted")] if is_silent else [],
    )


class _Departures(NamedTuple):
    """By slot, how its pipe leaves the node before it."""

    turns: Bools  # it is the only way on, straight or through an elbow
    divides: Bools  # it is one of several ways on
    at_cross: Bools
    from_manifold: Bools
    is_run: Bools  # it goes straight through a tee or a cross
    is_branch: Bools


def _drawn(ordered: OrderedNetwork) -> FittingChoices:
    parent = ordered.tree.parent
    leaving, arriving, curve_deg = _directions(ordered)
    turn_deg = np.where(ordered.follows_pipe, _angles_deg(arriving.take(parent, 0), leaving), 180.0)

    # A fixture or a return that leaves a pipe on its way takes one more outlet.
    draw_offs = ordered.taps.connections_at + ordered.return_ports + ordered.loops_joining
    outlets = np.where(ordered.children > 0, ordered.children + draw_offs, 0.0)
    overrides, findings = _overrides(ordered, outlets)
    is_block = ordered.marks("manifold") > 0
    is_block[[slot for slot, override in overrides.items() if override.kind == "manifold"]] = True
    is_manifold = is_block | ((outlets > _OUTLETS_OF_CROSS) & (ordered.marks("heater", "tank") == 0))
    # A manifold drawn as a block feeds each pipe through a port of its own.
    is_port = ~ordered.is_pipe & (parent >= 0) & is_block[parent]
    ways = _departures(ordered, turn_deg, outlets, is_manifold | is_port)

    elbow = np.searchsorted(TURN_LIMITS_DEG, turn_deg)
    counts = _counts(ways, elbow, turn_deg)
    stated_m = _apply_overrides(ordered, overrides, elbow, counts)
    if ordered.drawn_pipes.curved:
        counts["bend"] += curve_deg / 90  # a curved pipe, by its share of a quarter bend

    fitting = np.full(len(ordered), _NO_FITTING)
    fitting[parent[ways.turns]] = elbow[ways.turns]
    splits = np.where(ways.at_cross[ways.divides], FITTINGS.index("cross"), FITTINGS.index("tee"))
    fitting[parent[ways.divides]] = splits
    fitting[is_manifold] = FITTINGS.index("manifold")
    _add_elbows_that_close_loops(ordered, arriving, fitting, counts)
    in_line = ordered.follows_pipe & ~ways.is_branch & (ordered.ring < 0) & ~ordered.in_mesh[parent]
    return FittingChoices(fitting, dict(counts), ways.is_branch, in_line, curve_deg, stated_m, findings)


def _departures(ordered: OrderedNetwork, turn_deg: Floats, outlets: Floats, is_manifold: Bools) -> _Departures:
    parent = ordered.tree.parent
    divides = ordered.is_pipe & (outlets[parent] > 1)
    from_manifold = ordered.is_pipe & is_manifold[parent]
    straight = divides & (turn_deg <= RUN_UP_TO_DEG) & ~from_manifold
    # Where two pipes go nearly straight on, as in a narrow fork, both are branches.
    straight_ways = totals(parent + 1, straight.astype(np.float64), len(ordered) + 1)[parent + 1]
    is_run = straight & (straight_ways == 1)
    is_branch = (divides | from_manifold) & ~is_run
    turns = ordered.follows_pipe & ~divides & ~is_branch
    return _Departures(turns, divides, outlets[parent] == _OUTLETS_OF_CROSS, from_manifold, is_run, is_branch)


def _counts(ways: _Departures, elbow: Ints, turn_deg: Floats) -> dict[str, Floats]:
    bears = {kind: ways.turns & (elbow == place) for place, kind in enumerate(FITTINGS) if kind in TURN_OVERRIDES}
    for kind, suited in (("tee", ~ways.at_cross), ("cross", ways.at_cross)):
        bears[f"{kind}-run"] = ways.is_run & suited
        bears[f"{kind}-branch"] = ways.is_branch & suited & ~ways.from_manifold
    bears["manifold-branch"] = ways.is_branch & ways.from_manifold
    is_slight = bears.pop("bend")
    counts: dict[str, Floats] = defaultdict(lambda: np.zeros(len(elbow)))
    counts.update({kind: mask.astype(np.float64) for kind, mask in bears.items() if mask.any()})
    if is_slight.any():
        counts["elbow-45"] += is_slight * turn_deg / 45  # a slight turn, by its share of an elbow
    return counts


def _overrides(ordered: OrderedNetwork, outlets: Floats) -> tuple[dict[int, FittingOverride], list[Finding]]:
    """By slot, the designer's own fittings that suit their node; and a warning for each of the others."""
    suited = {}
    findings = []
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


def _apply_overrides(
    ordered: OrderedNetwork, overrides: dict[int, FittingOverride], elbow: Ints, counts: dict[str, Floats]
) -> Floats:
    """Put the designer's own fittings into `elbow` and `counts`. Returns the lengths that are stated, by slot."""
    stated_m = np.zeros(len(ordered))
    for slot, override in overrides.items():
        leaving_pipes = (ordered.tree.parent == slot) & ordered.is_pipe
        if override.kind in TURN_OVERRIDES:
            elbow[leaving_pipes] = FITTINGS.index(override.kind) if override.kind in FITTINGS else _NO_FITTING
        if override.kind in TURN_OVERRIDES or override.length_m is not None:
            stated_m[leaving_pipes] = override.length_m or 0.0
            for count in counts.values():
                count[leaving_pipes] = 0
            if override.kind in FITTINGS and override.length_m is None:
                counts[override.kind][leaving_pipes] = 1
    return stated_m


def _add_elbows_that_close_loops(
    ordered: OrderedNetwork, arriving: Floats, fitting: Ints, counts: dict[str, Floats]
) -> None:
    """Where a loop closes with nothing else there, the two pipes that meet make an elbow."""
    for slot in np.flatnonzero(ordered.closes_loop & ordered.is_pipe).tolist():
        twin = ordered.twin[slot]
        if ordered.is_pipe[twin] and not ordered.children[twin] and ordered.loops_joining[twin] == 1:
            kind = turn_kind(_angles_deg(arriving[[slot]], -arriving[[twin]]).item())
            fitting[twin] = FITTINGS.index(kind)
            if kind.startswith("elbow"):
                counts[kind][slot] += 1


def _directions(ordered: OrderedNetwork) -> tuple[Floats, Floats, Floats]:
    """Each pipe's direction at its start and at its end, and how far it turns in between."""
    leaving = arriving = unit(ordered.xyz - ordered.xyz.take(ordered.tree.parent, 0))
    curve_deg = np.zeros(len(ordered))
    if curved := ordered.drawn_pipes.curved:
        arriving = leaving.copy()
        for slot in np.flatnonzero(np.isin(ordered.pipe, curved)).tolist():
            chords = unit(np.diff(np.array(ordered.path(slot)), axis=0))
            leaving[slot] = chords[0]
            arriving[slot] = chords[-1]
            # The end chords each hide half a step of the turn.
            curve_deg[slot] = _angles_deg(chords[:-1], chords[1:]).mean() * len(chords)
    return leaving, arriving, curve_deg


def _angles_deg(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.round(np.degrees(np.arccos(np.clip(dots(first, second), -1, 1))), _ANGLE_DECIMALS))
