"""Which pipe each size label speaks of: the one that its leader points at, or else the one that it lies along."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..base.geometry import Point
from ..catalogue.systems import System
from ..catalogue.words.drain_names import FOUL_SYSTEMS
from ..model.drawn_geometry import DrawnLeader, DrawnText
from .leaders import PlainLines, PlainTips, leader_tips
from .pipes_on_paper import PaperPipe, PipesOnPaper
from .size_labels import SizeLabel

# These are in text heights.
_TIP_TO_PIPE = 1.5
_TIP_TO_NEIGHBOUR = 2 * _TIP_TO_PIPE  # one leader often serves a cold and a hot pipe side by side


class AttachedLabel(NamedTuple):
    """A size label and one pipe that it speaks of. A label for several pipes has one of these for each."""

    text: DrawnText
    label: SizeLabel
    pipe: int | None  # its place among the network's pipes, or None if no pipe was found
    rival: int | None = None  # a pipe of another run that is almost as near

    @property
    def is_surely_a_label(self) -> bool:
        """Whether it is at a pipe, or names a system or a material. Any other may be some other number."""
        return self.pipe is not None or bool(self.label.systems or self.label.is_of_drain or self.label.material)


def attach_labels(
    labels: Mapping[DrawnText, list[SizeLabel]],
    texts: Sequence[DrawnText],
    leaders: Sequence[DrawnLeader],
    lines: Sequence[Sequence[Point]],
    pipes: Sequence[PaperPipe],
) -> list[AttachedLabel]:
    """Return each of the labels with its pipes.

    `texts` are all those that a leader could belong to, with a size or not. `lines` are the drawing's lines that are no
    pipes, of which some are leaders too.
    """
    paper = PipesOnPaper(pipes)
    plain_lines = PlainLines(lines)
    tips_by_text = leader_tips(texts, leaders)
    attached = []
    for text, own_labels in labels.items():
        tips = tips_by_text.get(text, [])
        named_pipe = paper.named_by(text, tips)
        plain = PlainTips([], []) if tips or text.element else plain_lines.tips_from(text, paper)
        is_alone = len(own_labels) == 1
        for label in own_labels:
            if named_pipe is not None:
                attached.append(AttachedLabel(text, label, named_pipe))
                continue
            found = _at_its_pipes(text, label, tips or plain.slanting, plain.square, paper, is_alone)
            # Soil and waste pipes often share one layer.
            if found[0].pipe is None and len(label.among) == 1 and label.among[0] in FOUL_SYSTEMS:
                either = label._replace(among=FOUL_SYSTEMS)
                found = _at_its_pipes(text, either, tips or plain.slanting, plain.square, paper, is_alone)
            attached += found
    return attached


def _at_its_pipes(
    text: DrawnText,
    label: SizeLabel,
    tips: Sequence[Point],
    square_tips: Sequence[Point],
    paper: PipesOnPaper,
    is_alone: bool,
) -> list[AttachedLabel]:
    """A line that is square to the paper is taken for a leader only if the text lies along no pipe."""
    if tips:
        return _at_tips(text, label, tips, paper, is_alone)
    beside = _beside(text, label, paper)
    if beside[0].pipe is None and square_tips:
        return _at_tips(text, label, square_tips, paper, is_alone)
    return beside


def _beside(text: DrawnText, label: SizeLabel, paper: PipesOnPaper) -> list[AttachedLabel]:
    """Attach a label to the pipe that it lies along: one for each system that it names, or else the nearest."""
    choices: list[tuple[System, ...]] = [(system,) for system in label.systems] or [label.among]
    return [AttachedLabel(text, label, *paper.beside(text, systems)) for systems in choices]


def _at_tips(
    text: DrawnText, label: SizeLabel, tips: Sequence[Point], paper: PipesOnPaper, is_alone: bool
) -> list[AttachedLabel]:
    """Attach a label by its text's leaders. One that `is_alone` in its text has them all, and several share them."""
    pointed_at = []
    if is_alone:
        found = (paper.at_tip(tip, _TIP_TO_PIPE * text.height_m, label.systems or label.among).pipe for tip in tips)
        pointed_at = list(dict.fromkeys(pipe for pipe in found if pipe is not None))

    def nearest_pipe(systems: Sequence[System]) -> int | None:
        offers = (paper.at_tip(tip, _TIP_TO_NEIGHBOUR * text.height_m, systems) for tip in tips)
        return min(offers, key=lambda offer: offer.score).pipe

    pipes: list[int | None] = list(pointed_at)
    if label.systems:
        systems_found = {paper.pipes[pipe].system for pipe in pointed_at}
        pipes += [nearest_pipe([system]) for system in label.systems if system not in systems_found]
    elif not pipes:
        pipes.append(nearest_pipe(label.among))
    return [AttachedLabel(text, label, pipe) for pipe in pipes]
