"""Look for the phrases of the word lists in a name, also where its words are run together."""

import re
from functools import cache, lru_cache

from ...base.data_tables import DATA
from ...base.names import words
from ...base.toml_tables import UnparsedTable, tables_of

Words = tuple[str, ...]
_FILES = ("vocabulary.toml", "appliance-names.toml", "plan-words.toml", "view-words.toml", "drain-words.toml")
_MOST_WORDS_IN_PHRASE = 6
_SHORTEST_PART = 3  # shorter words are found inside others by chance
_SHORT_PARTS = ("WC", "DE")
_LONGEST_JOINED_WORD = 40
_FIRST_IDEOGRAPH = "\u2e80"  # Chinese and Japanese, which have no spaces, come from here on in Unicode


@cache
def _tables() -> dict[str, UnparsedTable]:
    return {table.heading: table for file in _FILES for table in tables_of(DATA / file)}


@cache
def word_list(group: str) -> dict[str, list[str]]:
    """Return one group of the word lists, as it is written."""
    named: dict[str, list[str]] = _tables()[group].parsed()[group]
    return named


@cache
def phrases(group: str) -> dict[Words, str]:
    """Return what each phrase of one group of the word lists means. A phrase is a tuple of folded words."""
    named = word_list(group)
    own_names = {words(name): name for name in named} if group == "kinds" else {}
    return own_names | {words(phrase): name for name, listed in named.items() for phrase in listed}


def places(group: str, name: Words) -> list[tuple[str, range]]:
    """Return the meaning and the place of each phrase in a name: the longest phrase first, then the leftmost."""
    known = phrases(group)
    lengths = range(min(len(name), _MOST_WORDS_IN_PHRASE), 0, -1)
    spans = (range(start, start + length) for length in lengths for start in range(len(name) - length + 1))
    found = ((known.get(name[at.start : at.stop]), at) for at in spans)
    return [(meaning, at) for meaning, at in found if meaning]


def meanings(group: str, name: Words) -> list[str]:
    """Return the meaning of each phrase in a name, the likeliest first."""
    return [meaning for meaning, _ in places(group, name)]


def parted(name: Words, groups: tuple[str, ...]) -> Words:
    """Divide each word that is wholly made of words of these groups, as `KITCHENSINK` is and `SINKHOLE` is not."""
    return tuple(part for word in name for part in _parts_of_word(word, groups))


@cache
def _known_words(groups: tuple[str, ...]) -> frozenset[str]:
    return frozenset(word for group in groups for phrase in phrases(group) for word in phrase)


@cache
def _known_ideographs(groups: tuple[str, ...]) -> re.Pattern[str]:
    known = sorted((word for word in _known_words(groups) if word >= _FIRST_IDEOGRAPH), key=len, reverse=True)
    return re.compile(f"({'|'.join(known) or '$'})")


@lru_cache(maxsize=4096)
def _parts_of_word(word: str, groups: tuple[str, ...]) -> Words:
    known = _known_words(groups)
    if word >= _FIRST_IDEOGRAPH:
        return tuple(filter(None, _known_ideographs(groups).split(word)))
    if word in known or len(word) > _LONGEST_JOINED_WORD:
        return (word,)
    fewest_parts: dict[int, Words] = {0: ()}  # that make up the word as far as each place
    for stop in range(1, len(word) + 1):
        ways = []
        for start, before in fewest_parts.items():
            part = word[start:stop]
            if part in known and (len(part) >= _SHORTEST_PART or part in _SHORT_PARTS):
                ways.append((*before, part))
        if ways:
            fewest_parts[stop] = min(ways, key=len)
    return fewest_parts.get(len(word), (word,))
