"""What the names of rooms, layers and blocks say about a building. The words are in `data/room-names.toml`."""

import re
import tomllib
from functools import cache, lru_cache
from typing import NamedTuple

from ....base.data_tables import DATA
from ....base.names import folded, own_name
from ....catalogue.words.usual_names import usual_system
from ....model.building import RoomUse

_MOST_WORDS_IN_PHRASE = 4
_MOST_WORDS_IN_NAME = 5
_WORD = re.compile(r"[^\W\d_]+")
_JOINED_WORDS = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z])")
_SPELT_OUT = re.compile(r"(?<![^\W\d_])[^\W\d_](?:[./][^\W\d_](?![^\W\d_]))+")  # as in `W.C.` or `S.d.B`
_NUMBER = r"[0-9]+(?:[.,][0-9]+)?"
_FEET = r"""[0-9]+\s*['"][-0-9/ "]*"""
_MEASURE = re.compile(
    rf"""(?:\b(?:[AÁ]REA|SURF(?:ACE)?|SUP(?:ERFICIE)?|FL[ÄA]CHE|OPP|HSP|HSFP)\b\.?\s*[:=]?\s*|\b\w{{1,3}}\s*[:=]\s*)
        [-+±]?{_NUMBER}.*
      | (?:{_FEET}|{_NUMBER}\s*[cm]*)\s*[x×]\s*[0-9].*
      | {_NUMBER}\s*(?:[mм]\s*\^?[2²]|mq|qm|sq\b|sf\b|ft|кв|m\b).*
      | \bmq\b.*
      | (?<!\w)[-+±][0-9]+[.,][0-9]+.*
      | (?<![\w.])[0-9]+[.,][0-9]{{2}}\s*$""",
    re.IGNORECASE | re.VERBOSE,
)


class _WordList(NamedTuple):
    """What each phrase, each beginning of a word and each ending of a word stands for."""

    phrases: dict[tuple[str, ...], str]
    beginnings: list[tuple[str, str]]
    endings: list[tuple[str, str]]


@cache
def _word_lists() -> dict[str, _WordList]:
    lists = {}
    for table, listed in tomllib.loads((DATA / "room-names.toml").read_text(encoding="utf-8")).items():
        entries = [(entry.strip(), meaning) for meaning, text in listed.items() for entry in folded(text).split(",")]
        entries.sort(key=lambda entry: -len(entry[0]))
        lists[table] = _WordList(
            phrases={tuple(entry.split()): meaning for entry, meaning in entries if "*" not in entry},
            beginnings=[(entry[:-1], meaning) for entry, meaning in entries if entry.endswith("*")],
            endings=[(entry[1:], meaning) for entry, meaning in entries if entry.startswith("*")],
        )
    return lists


def letter_words(text: str) -> tuple[str, ...]:
    """Divide a text into its words of letters, in capitals and without accents. `W.C. 2` gives WC."""
    text = _SPELT_OUT.sub(lambda found: found[0][::2], _JOINED_WORDS.sub(" ", text))
    return tuple(_WORD.findall(folded(text)))


@lru_cache(maxsize=8192)
def meanings(table: str, text: str) -> tuple[str, ...]:
    """Return what the words of a text stand for in one table, from left to right. The longest phrase wins."""
    known, words = _word_lists()[table], letter_words(text)
    found = []
    place = 0
    while place < len(words):
        for length in range(min(_MOST_WORDS_IN_PHRASE, len(words) - place), 0, -1):
            if meaning := known.phrases.get(words[place : place + length]):
                break
        if meaning := meaning or _meaning_of_part(known, words[place]):
            found.append(meaning)
        place += length
    return tuple(found)


def _meaning_of_part(known: _WordList, word: str) -> str | None:
    by_ending = (meaning for ending, meaning in known.endings if word.endswith(ending))
    by_beginning = (meaning for beginning, meaning in known.beginnings if word.startswith(beginning))
    return next(by_ending, None) or next(by_beginning, None)


def layer_meaning(name: str) -> str | None:
    """Return `wall`, `column`, `opening` or `other` for a layer or a block whose name tells what it holds."""
    found = meanings("layers", own_name(name))
    if not found and usual_system(name):
        return "other"
    return next((meaning for meaning in ("other", "opening", "column", "wall") if meaning in found), None)


@lru_cache(maxsize=8192)
def without_measures(text: str) -> str:
    """Return a text on one line, without the area, the size or the level that is written with a room's name."""
    lines = (_MEASURE.sub("", line).strip(" \t-–:=(,") for line in text.splitlines())
    return " ".join(" ".join(line for line in lines if _WORD.search(line)).split())


def may_be_name(text: str) -> bool:
    """Tell whether a text is short enough for a room's name, and is not about a door, a finish or the like."""
    return 0 < len(letter_words(text)) <= _MOST_WORDS_IN_NAME and "note" not in meanings("rooms", text)


def uses_named(name: str) -> list[RoomUse]:
    """Return the uses that a room's name gives, from left to right."""
    return [RoomUse(meaning) for meaning in meanings("rooms", name) if meaning not in ("note", "way_up")]
