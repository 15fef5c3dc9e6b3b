"""Find the size labels among a plan's texts, and tell those of the water supply from those of the drains.

A pipe is known here by its place among the network's pipes, and the drains are numbered on after the water's.
`records` holds, under that number, each pipe that an origin or an outfall reaches, as the method would size it freely.
"""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from ..base.units import M_PER_INCH, MM_PER_M
from ..catalogue.drain_materials import drain_materials
from ..catalogue.materials import Material
from ..catalogue.systems import DRAIN_SYSTEMS, SYSTEMS, System
from ..catalogue.words.drain_names import drain_systems_in
from ..catalogue.words.usual_names import usual_systems, usual_words
from ..model.drawn_geometry import DrawnLeader, DrawnText
from ..model.network import Network
from ..model.plan_texts import PlanTexts
from ..sized.elements import SizedPipe
from .attach import AttachedLabel, attach_labels
from .pipes_on_paper import PaperPipe
from .size_labels import SizeLabel, SizeNotation, size_labels

Discipline = Literal["water", "drains"]

_DRAIN_ID_LETTER = "S"
_NARROWEST_DRAIN_M = 0.03
_WIDE_M = 0.07  # from DN 70 up, drains are common and water pipes are rare
_MOST_OVERSIZING = 2  # no water pipe is drawn at over twice the bore that the widest needs


class PlanLabels(NamedTuple):
    """The labels that count, each with its pipe."""

    attached: list[AttachedLabel]
    ours: frozenset[Discipline]  # the disciplines whose labels were left by an earlier sizing


def discipline_of(system: System) -> Discipline:
    """Return the discipline that a pipe of this system belongs to."""
    return "drains" if system in DRAIN_SYSTEMS else "water"


def find_labels(
    networks: Sequence[Network],
    plan: PlanTexts,
    records: Mapping[int, SizedPipe],
    materials: Mapping[str, Material],
    stack_under: Mapping[int, int],
) -> PlanLabels:
    """Return the size labels of the water's network, and of the drains' if that follows it.

    Those of an earlier sizing are read only for a discipline in which no visible label of the designer's own is at a
    pipe. Labels on hidden layers come last. `stack_under` has the stack's pipe under each vent that is only assumed.
    """
    pipes = _on_paper(networks, plan, records)
    # The mark of a stack on its top plan is where that vent stands, so the stack is put on the paper there too.
    stack_at_mark = dict(enumerate(stack_under.values(), len(pipes)))
    pipes += [pipes[stack]._replace(path=pipes[vent].path, id="") for vent, stack in stack_under.items()]
    stack_at_vent = {**stack_under, **stack_at_mark}

    def for_its_stack(each: AttachedLabel) -> AttachedLabel:
        is_for_vent = each.text.element or each.label.among == (System.VENT,)
        return _moved(each, stack_at_mark if is_for_vent else stack_at_vent)

    of_water = [record.size.bore_m for record in records.values() if record.system in SYSTEMS]
    reader = _LabelReader(materials, reads_drains=len(networks) > 1, widest_water_m=max(of_water, default=0.0))

    def attached(texts: Sequence[DrawnText], leaders: Sequence[DrawnLeader]) -> list[AttachedLabel]:
        labelled = {text: found for text in texts if (found := reader.labels_in(text))}
        return list(map(for_its_stack, attach_labels(labelled, texts, leaders, plan.lines, pipes)))

    designers = attached(plan.texts, plan.leaders)
    labelled = [pipes[each.pipe] for each in designers if not each.text.is_hidden and each.pipe is not None]
    drawn = {discipline_of(pipe.system) for pipe in pipes}
    unlabelled = drawn - {discipline_of(pipe.system) for pipe in labelled}
    ours = attached([text for text in plan.own_texts if _discipline_of_ours(text) in unlabelled], plan.own_leaders)
    by_us = frozenset(_discipline_of_ours(each.text) for each in ours)
    if by_us == drawn:
        return PlanLabels(ours, by_us)

    # A hidden layer may hold an old design, so its labels never contradict those that show.
    labelled_runs = {pipe.run for pipe in labelled}

    def counts(each: AttachedLabel) -> bool:
        if not each.text.is_hidden:
            return True
        if each.pipe is None:
            return not labelled_runs
        return pipes[each.pipe].run not in labelled_runs and discipline_of(pipes[each.pipe].system) not in by_us

    return PlanLabels([*filter(counts, designers), *ours], by_us)


def _moved(attached: AttachedLabel, other_pipe: Mapping[int, int]) -> AttachedLabel:
    """The same label with these pipes in the place of its own and of its rival."""
    pipe, rival = (None if each is None else other_pipe.get(each, each) for each in (attached.pipe, attached.rival))
    return attached._replace(pipe=pipe, rival=None if rival == pipe else rival)


def _on_paper(networks: Sequence[Network], plan: PlanTexts, records: Mapping[int, SizedPipe]) -> list[PaperPipe]:
    pipes: list[PaperPipe] = []
    for network in networks:
        for number, pipe in enumerate(network.pipes, len(pipes)):
            path = plan.seen(network, pipe)
            if record := records.get(number):
                pipes.append(PaperPipe(path, record.system, record.run, record.id))
            else:
                pipes.append(PaperPipe(path, pipe.system, run=f"idle {number}", id=""))
    return pipes


def _discipline_of_ours(text: DrawnText) -> Discipline:
    return "drains" if text.element.startswith(_DRAIN_ID_LETTER) else "water"


class _LabelReader:
    """Reads the sizes in a text, each with the systems that it may be for."""

    def __init__(self, materials: Mapping[str, Material], *, reads_drains: bool, widest_water_m: float) -> None:
        self._materials = materials
        self._reads_drains = reads_drains
        self._widest_water_m = widest_water_m

    def labels_in(self, text: DrawnText) -> list[SizeLabel]:
        """On another trade's layer, only a label that names its own system counts."""
        labels = size_labels(text.text, self._materials, reads_drains=self._reads_drains)
        if not labels:
            return []
        is_on_other_layer = bool(usual_words("other_trades", text.layer)) and not usual_systems(text.layer)
        if self._reads_drains and drain_systems_in(text.layer) and not usual_systems(text.layer):
            return [
                each if each.systems or each.is_of_drain else _for_drains(each) for each in filter(_may_count, labels)
            ]
        if is_on_other_layer:
            return [label for label in labels if label.systems or label.is_of_drain]
        if not self._reads_drains:
            return labels
        return [label._replace(among=self._systems_for(label, text)) for label in labels]

    def _systems_for(self, label: SizeLabel, text: DrawnText) -> tuple[System, ...]:
        """Give none for a label that may be either discipline's. It then goes to the nearest pipe."""
        if text.element:
            return DRAIN_SYSTEMS if _discipline_of_ours(text) == "drains" else SYSTEMS
        if label.systems or label.is_of_drain:
            return label.among
        if usual_systems(text.layer) or not _suits_a_drain(label):
            return SYSTEMS
        if _diameter_m(label) >= max(_WIDE_M, _MOST_OVERSIZING * self._widest_water_m):
            return DRAIN_SYSTEMS
        return ()


def _may_count(label: SizeLabel) -> bool:
    """Tell whether a label on a layer of drains is the size of a drain, or names its own system."""
    return bool(label.systems) or label.is_of_drain or _suits_a_drain(label)


def _for_drains(label: SizeLabel) -> SizeLabel:
    return label._replace(among=DRAIN_SYSTEMS)


def _suits_a_drain(label: SizeLabel) -> bool:
    families = {material.like for material in drain_materials().values()}
    return _diameter_m(label) >= _NARROWEST_DRAIN_M and label.material in (None, *families)


def _diameter_m(label: SizeLabel) -> float:
    return label.number * M_PER_INCH if label.notation == SizeNotation.INCHES else label.number / MM_PER_M
