"""What the words of a title say: the kind of its view, and its storey. They are in `data/view-words.toml`."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from ...base.names import folded, words
from ...catalogue.words.phrase_lists import Words, meanings, parted, phrases, places

_GROUPS = ("view_titles", "storey_words", "storey_counts", "storey_numbers")
_LONGEST_TITLE = 100  # characters
_MOST_UNKNOWN_WORDS = 5
_HIGHEST_STOREY = 120
# The first of these that a title holds is what it shows: a `ROOF PLAN` or an `ELECTRICAL LEGEND` is no floor.
_SUBJECTS = ("legend", "detail", "section", "elevation", "outside", "trade", "plan")
# Scales, levels and areas, whose numbers are no storeys.
_FIGURES = re.compile(r"""\d+/\d+\s*["”]?\s*=.*|\d+\s*[:/]\s*\d+|[+±-]?\s*\d+[.,]\d+|\d+\s*['’].*""")
_ORDINAL_SIGN = re.compile(r"\.?[ºª°]")
_ABOVE_GROUND = re.compile(r"\b[RN]\s*([+-])\s*(\d{1,2})\b")  # as in `R+1`
_NEGATIVE = re.compile(r"(?<=[A-Z] )-(\d)\b")  # as in `LEVEL -1`
_DASHED_RANGE = re.compile(r"(?<=\d)\s*[-\u2013~]\s*(?=\d)")
# Storeys with no number are sorted among the others by these.
UPPER = 500.0
_RANKS = {"basement": -1.0, "lower": -0.5, "ground": 0.0, "mezzanine": 0.5, "upper": UPPER, "attic": 2 * UPPER}


class TitleSense(NamedTuple):
    """What a title says."""

    text: str
    subject: str  # a key of `view_titles`, or nothing
    storeys: tuple[float, ...] = ()  # the number or the rank of each storey that it names
    counts_from_one: bool = False  # its storey 1 may be the ground floor
    is_existing: bool = False  # it shows the building before the works
    building: str = ""  # as in `HOUSE B`
    says_plan: bool = False  # it has the word for a plan, and is more than the name of a storey


UNTITLED = TitleSense("", "")


@cache
def _first_words() -> frozenset[str]:
    return frozenset(phrase[0] for group in _GROUPS[:3] for phrase in phrases(group))


@lru_cache(maxsize=8192)
def title_sense(text: str) -> TitleSense | None:
    """Return what a text says if it reads like a title. The subject of one that gives only a scale is `scale`."""
    if len(text) > _LONGEST_TITLE:
        return None
    plain = _FIGURES.sub(" ", folded(_ORDINAL_SIGN.sub(" ", text)))
    name = words(_DASHED_RANGE.sub(" TO ", plain))
    if not plain.isascii():
        name = tuple(part for word in name for part in ((word,) if word.isascii() else parted((word,), _GROUPS)))
    signed = _ABOVE_GROUND.search(plain)
    building = _building(name)
    if _first_words().isdisjoint(name) and not signed and not building:
        return None
    # The REZ of `REZ DE CHAUSSEE` is no Czech section.
    of_storey = {place for _, at in places("storey_words", name) for place in at}
    said = [word for word, at in places("view_titles", name) if word == "plan" or of_storey.isdisjoint(at)]
    known = {place for group in _GROUPS for _, at in places(group, name) for place in at}
    unknown = [word for place, word in enumerate(name) if place not in known and len(word) > 2]
    if "remark" in said or len(unknown) > _MOST_UNKNOWN_WORDS:
        return None
    storeys, counts_from_one = ((float(signed[1] + signed[2]),), False) if signed else _storeys(name, plain)
    subject = next((subject for subject in _SUBJECTS if subject in said), "")
    if subject == "outside" and storeys:  # as in `GROUND FLOOR AND SITE PLAN`
        subject = "plan"
    if not subject and (storeys or (building and len(name) == 2)):
        subject = "plan"
    if not subject and "scale" in said:
        subject = "scale"
    if not subject:
        return None
    on_one_line = " ".join(text.split())
    return TitleSense(on_one_line, subject, storeys, counts_from_one, "existing" in said, building, "plan" in said)


def _building(name: Words) -> str:
    for place, word in enumerate(name[:-1]):
        mark = name[place + 1]
        if phrases("title_links").get((word,)) == "building" and (len(mark) == 1 or mark.isdigit()):
            return f"{word} {mark}"
    return ""


def _storeys(name: Words, plain: str) -> tuple[tuple[float, ...], bool]:
    """Return the storeys that a title names, and whether it may count the ground floor as the first."""
    named = meanings("storey_words", name)
    links = phrases("title_links")
    name = tuple(word for word in name if links.get((word,)) != "ending")
    if named and named[0] == "basement":
        depths = [number for _, at in places("storey_words", name) for number in _numbers_beside(name, at.start)]
        return (-float(depths[0] if depths else 1),), False
    if named and named[0] != "upper":
        return (_RANKS[named[0]],), False
    for way, at in places("storey_counts", name):
        if numbers := _numbers_beside(name, at.start):
            if _NEGATIVE.search(plain):
                return (-float(numbers[0]),), False
            return tuple(map(float, numbers)), way == "from-one"
    return ((UPPER,) if named else ()), False


def _numbers_beside(name: Words, place: int) -> list[int]:
    """Return the numbers before a word, or else after it: one, a list, or all of a range such as `2 to 5`."""
    before = name[:place]
    if any(phrases("title_links").get((word,)) == "building" for word in before[-2:-1]):
        before = ()
    for side in (before[::-1], name[place + 1 :]):
        numbers: list[int] = []
        is_range = False
        for word in side:
            number = word if word.isdigit() else phrases("storey_numbers").get((word,))
            if number and int(number) <= _HIGHEST_STOREY:
                numbers.append(int(number))
            elif numbers and phrases("title_links").get((word,)) == "range":
                is_range = True
            elif not (numbers and word in ("AND", "ET", "UND", "Y")):
                break
        if numbers:
            return list(range(min(numbers), max(numbers) + 1)) if is_range else sorted(set(numbers))
    return []
