"""The risers that a long note on paper does not table, as another has the same pipes, sizes and flows."""

from collections import defaultdict
from collections.abc import Hashable

from ....core.documents.places.likeness import centimetres
from ....core.documents.places.parts import NamedRiser
from .scope import NoteScope

_FLOW_DECIMALS = 9


def repeated_risers(scope: NoteScope) -> dict[NamedRiser, list[NamedRiser]]:
    """For the worst placed of each set of like risers, the others that it stands for. None of those has a finding."""
    sets: dict[Hashable, list[NamedRiser]] = defaultdict(list)
    for riser in scope.places.risers:
        sets[_likeness(scope, riser)].append(riser)
    repeats = {}
    for alike in sets.values():
        worst = min(alike, key=lambda riser: _least_pressure_pa(scope, riser))
        if plain := [riser for riser in alike if riser is not worst and not _is_worth_its_rows(scope, riser)]:
            repeats[worst] = plain
    return repeats


def _likeness(scope: NoteScope, riser: NamedRiser) -> Hashable:
    axis = scope.places.levels.axis
    figures = []
    for pipe in (scope.sized.pipe_records[each.id] for each in riser.pipes):
        heights_cm = (centimetres(pipe.path[0][axis]), centimetres(pipe.path[-1][axis]))
        # The flow in a return is that of its balancing, which the chapter on recirculation gives for each riser.
        flow_m3_s = round(pipe.flow_m3_s, _FLOW_DECIMALS) if pipe.fixture_count else 0.0
        figures.append((pipe.system, heights_cm, centimetres(pipe.length_m), pipe.size.label, flow_m3_s))
    return tuple(sorted(figures))


def _least_pressure_pa(scope: NoteScope, riser: NamedRiser) -> float:
    pressures_pa = (scope.sized.pipe_records[pipe.id].end_pressure_pa for pipe in riser.pipes)
    return min((pa for pa in pressures_pa if pa is not None), default=0.0)


def _is_worth_its_rows(scope: NoteScope, riser: NamedRiser) -> bool:
    return any(pipe.id in scope.critical_ids or pipe.id in scope.problems_of for pipe in riser.pipes)
