"""Texts that stand for several like things at once."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise

from ...base.messages import Locale, say
from ...sized.sized_network import SizedNetwork
from ..levels import Levels
from ..places.parts import Unit

_MOST_LISTED = 4
_MOST_NAMED = 12
_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)?")
_FIGURE = re.compile(rf"(\b[^\W0-9]*{_NUMBER.pattern}\w*)")  # a number with any letters that touch it, as `1C`


def in_one_text(texts: Iterable[str]) -> str:
    """Texts that differ only in their figures, as `Flat 1C/2C`, or as `Room 114…914` where there are many."""
    different = list(dict.fromkeys(texts))
    if len(different) == 1:
        return different[0]
    split = [_FIGURE.split(text) for text in different]  # the figures are at the odd places
    if len({tuple(parts[::2]) for parts in split}) > 1:
        return " / ".join(different) if len(different) <= _MOST_LISTED else f"{different[0]} … {different[-1]}"
    return "".join(map(_in_one_figure, zip(*split, strict=True)))


def _in_one_figure(figures: Sequence[str]) -> str:
    if len(set(figures)) == 1:
        return figures[0]
    if len(figures) <= _MOST_LISTED:
        return "/".join(figures)
    in_order = sorted(set(figures), key=_by_number)
    parts = [f"{row[0]}…{row[-1]}" if len(row) > 2 else "/".join(row) for row in _even_rows(in_order)]
    return "/".join(parts) if len(parts) <= _MOST_LISTED else f"{in_order[0]}…{in_order[-1]}"


def _even_rows(figures: Sequence[str]) -> list[list[str]]:
    """Cuts rising figures wherever one is skipped, so that `1B…6B` does not claim a `3B` that is not among them."""
    numbers = [_by_number(figure)[0][0] for figure in figures]
    if not all(number.is_integer() for number in numbers):  # these are measures, of which a range is all that is wanted
        return [list(figures)]
    steps = [after - before for before, after in pairwise(numbers)]
    rows = [[figures[0]]]
    for figure, step in zip(figures[1:], steps, strict=True):
        if step > min(steps):
            rows.append([])
        rows[-1].append(figure)
    return rows


def _by_number(figure: str) -> tuple[list[float], str]:
    return ([float(number.replace(",", ".")) for number in _NUMBER.findall(figure)], figure)


def listed(names: Sequence[str]) -> str:
    """Names with commas between them. The first words that they share are written once, as in `Flat 1, 2`."""
    return ", ".join(_without_repeated_words(names))


def _without_repeated_words(names: Sequence[str]) -> list[str]:
    start = ""
    for word in names[0].split(" ")[:-1]:
        if not all(name.startswith(f"{start}{word} ") for name in names):
            break
        start += f"{word} "
    return [names[0], *(name.removeprefix(start) for name in names[1:])]


def storeys_text(levels: Levels, numbers: Sequence[int], lang: Locale) -> str:
    """The names of some levels, from the lowest. Of many that follow one another, it gives the first and the last."""
    names = _without_repeated_words([levels.title(number) for number in numbers])
    parts = []
    for _, places in groupby(range(len(numbers)), key=lambda place: numbers[place] - place):
        in_a_row = [names[place] for place in places]
        if len(in_a_row) < _MOST_LISTED:
            parts += in_a_row
        else:
            parts.append(say("sheet.from-to", lang, first=in_a_row[0], last=in_a_row[-1]))
    return ", ".join(parts)


def like_remark(alike: Sequence[Unit], sized: SizedNetwork) -> str:
    """What is said under the title of a unit's drawing, of the units that are like it; empty if there are none."""
    if len(alike) == 1:
        return ""
    names = list(dict.fromkeys(unit.short_name for unit in alike[1:]))
    if len(names) == len(alike) - 1 and len(names) <= _MOST_NAMED and alike[0].short_name not in names:
        return sized.say("sheet.like-named", names=listed(names))
    return sized.say("sheet.like-counted", count=len(alike) - 1)
