"""The user's own texts on a plan that stands for several storeys. None is lost, though not all may have it."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from ....base.geometry import Point, between
from ....base.messages import say
from ...places.likeness import centimetres
from ..commission import Commission
from ..joint_texts import in_one_text, storeys_text

_MOST_LENGTHENING = 2.0
_SAME_PLACE_M = 0.5  # a centred text starts elsewhere when its number is wider
_DIGITS = re.compile(r"[0-9]+")

SceneryText = tuple[str, Sequence[Point], float]  # with the corners of its box, and its height in metres
_TextByLevel = dict[int, SceneryText]


def shared_texts(job: Commission, texts_by_level: Mapping[int, Sequence[SceneryText]]) -> list[SceneryText]:
    """One text for those that the storeys have in one place. It names the storeys where some have none there."""
    texts = []
    for by_level in _in_the_same_places(texts_by_level):
        text = in_one_text(own for own, _, _ in by_level.values())
        first_text, corners, height_m = next(iter(by_level.values()))
        if len(by_level) < len(texts_by_level):
            storeys = storeys_text(job.levels, list(by_level), job.lang)
            text = say("sheet.only-on", job.lang, text=text, storeys=storeys)
            corners = _lengthened(corners, len(text) / max(len(first_text), 1))
        texts.append((text, corners, height_m))
    return texts


def _in_the_same_places(texts_by_level: Mapping[int, Sequence[SceneryText]]) -> list[_TextByLevel]:
    """Texts go together if they start at one point, or if they are near and differ only in their numbers."""
    groups: list[_TextByLevel] = []
    starting_at: dict[tuple[int, int], list[_TextByLevel]] = defaultdict(list)
    worded_as: dict[str, list[tuple[Point, _TextByLevel]]] = defaultdict(list)
    for level, texts in texts_by_level.items():
        for each in texts:
            text, (start, *_), _ = each
            place, wording = (centimetres(start[0]), centimetres(start[1])), _DIGITS.sub("0", text)
            group = next((group for group in starting_at[place] if level not in group), None)
            if group is None:
                near = (group for at, group in worded_as[wording] if math.dist(at[:2], start[:2]) <= _SAME_PLACE_M)
                group = next((group for group in near if level not in group), None)
            if group is None:
                group = {}
                groups.append(group)
                starting_at[place].append(group)
                worded_as[wording].append((start, group))
            group[level] = each
    return groups


def _lengthened(corners: Sequence[Point], factor: float) -> list[Point]:
    """The box of a text, drawn out along its line from its middle. It grows no more than twice; the letters shrink."""
    bottom_left, bottom_right, top_right, top_left = corners
    beyond = (min(factor, _MOST_LENGTHENING) - 1) / 2
    return [
        between(bottom_left, bottom_right, -beyond),
        between(bottom_left, bottom_right, 1 + beyond),
        between(top_left, top_right, 1 + beyond),
        between(top_left, top_right, -beyond),
    ]
