"""Give a follower to each Arch Pipe that carries water or, with a drainage method, is a drain."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...core.base.arrays import Floats
from ...core.base.errors import InputError
from ...core.base.findings import Finding, warning
from ...core.base.geometry import middle_of
from ...core.base.names import words
from ...core.base.units import MM_PER_M
from ...core.catalogue.kinds import role
from ...core.catalogue.systems import System
from ...core.catalogue.words.drain_names import usual_drain_system
from ...core.catalogue.words.phrase_lists import meanings
from ...core.catalogue.words.usual_names import usual_system
from ...core.model.drawn_geometry import ANY_SYSTEM
from ...core.sizing.result import Result
from ..base.freecad_values import NOISE_MM, SAME_MM, DocumentObject, Vector
from ..bim.arch_pipes import ARCH_PIPE, CentreLine, arch_pipe_lines
from ..bim.arch_types import class_of, type_of
from ..model.model import Model
from ..model.records import pipe_records
from ..objects.appliance import ports_of
from ..objects.pipe import path_of
from .roster import Roster, followers_by_key

_SHORTEST_TELLING_WORD = 2
_LEAST_SQUARE = 1e-9  # it keeps a leg of no length from dividing by zero


class ArchPipe(NamedTuple):
    """An Arch Pipe that may carry water."""

    obj: DocumentObject
    lines: list[CentreLine]
    system: System | None  # if its label, or that of its group, names one


def arch_pipes_in(model: Model) -> list[ArchPipe]:
    """Return a model's Arch Pipes, less those that are named after another trade or have another IFC class."""
    found = []
    for obj in model.others:
        if type_of(obj) != ARCH_PIPE or class_of(obj) not in ("IfcPipeSegment", "IfcFlowSegment", "IfcUndefined"):
            continue
        if any(type_of(user) == "Stairs" for user in obj.InList):  # it is their handrail
            continue
        names = [each.Label for each in (obj, obj.getParentGroup()) if each is not None]
        system = next(filter(None, map(usual_system, names)), None)
        if system is None and model.sizes_drains:
            system = next(filter(None, map(usual_drain_system, names)), None)
        telling = tuple(word for word in words(obj.Label) if len(word) >= _SHORTEST_TELLING_WORD)
        if system is None and meanings("other_trades", telling):
            continue
        try:
            lines = arch_pipe_lines(obj)
        except InputError:  # it has no axis, and so no shape
            continue
        if lines:
            found.append(ArchPipe(obj, lines, system))
    return found


class _Legs:
    """The straight legs of some lines. A line of one point is a leg with no length."""

    def __init__(self, lines: Sequence[Sequence[Vector]]) -> None:
        legs = [leg for line in lines for leg in (pairwise(line) if len(line) > 1 else [(line[0], line[0])])]
        self._starts = _array([start for start, _ in legs])
        self._spans = _array([end for _, end in legs]) - self._starts
        self.tips = _array([tip for line in lines for tip in (line[0], line[-1])])

    def hold_any(self, points: Floats) -> bool:
        offsets = points[:, None] - self._starts
        squares = np.maximum((self._spans**2).sum(axis=1), _LEAST_SQUARE)
        shares = np.clip((offsets * self._spans).sum(axis=2) / squares, 0, 1)
        return bool((np.linalg.norm(offsets - shares[..., None] * self._spans, axis=2) < SAME_MM).any())

    def meet(self, other: "_Legs") -> bool:
        return self.hold_any(other.tips) or other.hold_any(self.tips)


def _array(points: Sequence[Vector]) -> Floats:
    return np.array([tuple(point) for point in points], dtype=float).reshape(-1, 3)


def follow_arch_pipes(model: Model, roster: Roster, pipes: Sequence[ArchPipe]) -> list[tuple[System, CentreLine]]:
    """Have a follower lie along each of these pipes that carries water, and return the lines of those."""
    if not pipes:
        return []
    followed = []
    for pipe, system in _carrying_water(model, pipes):
        for number, line in enumerate(pipe.lines):
            roster.pipe(f"{pipe.obj.Name}#{number}", line, {"System": str(system)})
            followed.append((system, line))
    return followed


def _carrying_water(model: Model, pipes: Sequence[ArchPipe]) -> Iterator[tuple[ArchPipe, System]]:
    """Give those that name a system, and those that lead on from one, from our pipes, or from a source of water."""
    drawn = [(System(pipe.System), path_of(pipe)) for pipe in model.drawn_pipes]
    all_drawn = _Legs([path for _, path in drawn])
    # One that has been turned into pipes of ours is counted already.
    pipes = [pipe for pipe in pipes if not all_drawn.hold_any(_array([_early_point(line) for line in pipe.lines]))]
    for obj in model.appliances:
        if role(obj.Kind) in ("origin", "heater", "tank"):
            drawn += [(System.COLD if own == ANY_SYSTEM else System(own), [point]) for own, point in ports_of(obj)]
    for pipe in pipes:
        if pipe.system is not None:
            drawn += [(pipe.system, line) for line in pipe.lines]
            yield pipe, pipe.system
    waiting = [(pipe, _Legs(pipe.lines)) for pipe in pipes if pipe.system is None]
    while drawn and waiting:
        reach = {system: _Legs([line for own, line in drawn if own == system]) for system in System}
        drawn, unreached = [], []
        for pipe, legs in waiting:
            system = next((system for system, others in reach.items() if others.meet(legs)), None)
            if system is None:
                unreached.append((pipe, legs))
            else:
                drawn += [(system, line) for line in pipe.lines]
                yield pipe, system
        waiting = unreached


def _early_point(line: CentreLine) -> Vector:
    """Give a point just inside a line. A tee is less likely to be there than at its middle."""
    return line[0] + (line[1] - line[0]).normalize() * (3 * SAME_MM)


def too_narrow(model: Model, result: Result) -> Iterator[Finding]:
    """Warn of each round Arch Pipe that is modelled narrower than the bore that it needs."""
    if not any(type_of(obj) == ARCH_PIPE for obj in model.others):
        return
    leader_of = {
        obj.Name: key.partition("#")[0] for key, own in followers_by_key(model, "building").items() for obj in own
    }
    told = set()
    for pipe in sorted(pipe_records(result), key=lambda pipe: -pipe.size.bore_m):
        leader = model.document.getObject(leader_of.get(pipe.source, ""))
        if (
            leader is None
            or leader.Name in told
            or leader.Profile
            or getattr(leader, "ProfileType", "Circle") != "Circle"
        ):
            continue
        if leader.Diameter.Value < pipe.size.bore_m * MM_PER_M - NOISE_MM:
            told.add(leader.Name)
            yield warning("modelled-too-small", middle_of(pipe.path), name=leader.Label, size=pipe.size.label)


def loose_ends(lines: Sequence[tuple[System, CentreLine]], model: Model) -> list[tuple[System, Vector]]:
    """Return the ends of these lines at which no other of them, and no pipe of ours, goes on."""
    every = [*lines, *((System(pipe.System), path_of(pipe)) for pipe in model.drawn_pipes)] if lines else []
    legs = [_Legs([line]) for _, line in every]
    boxes = np.array([(_array(line).min(axis=0), _array(line).max(axis=0)) for _, line in every]).reshape(-1, 2, 3)
    found = []
    for number, (system, line) in enumerate(lines):
        for tip in (line[0], line[-1]):
            at = _array([tip])
            near = np.flatnonzero(((boxes[:, 0] - SAME_MM <= at) & (at <= boxes[:, 1] + SAME_MM)).all(axis=1))
            if not any(other != number and legs[other].hold_any(at) for other in near):
                found.append((system, tip))
    return found
