"""Layer, block and tag names, compared without regard to case or accents."""

import re
import unicodedata
from functools import lru_cache

_BETWEEN_JOINED_WORDS = re.compile(r"(?<=[a-zé]{2})(?=[A-Z][a-z])")  # as in `LaveLinge`
_WORD_OR_NUMBER = re.compile(r"[A-Z]+|[0-9]+")
_XREF_PREFIX = r"^.*(?:\$[0-9]+\$|\|)"
_REVIT_ENDING = r"(?<=\S)-(?:[0-9]{5,}|V[0-9]+)-.*$"
_ADDED_TO_NAME = re.compile(f"{_XREF_PREFIX}|{_REVIT_ENDING}")


def folded(name: str) -> str:
    """Return a name in capitals and without accents."""
    letters = unicodedata.normalize("NFKD", name.upper().replace("Œ", "OE"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def words(name: str) -> tuple[str, ...]:
    """Divide a name into its folded words and numbers: `Lave-Linge_2` and `LaveLinge2` give LAVE, LINGE and 2."""
    return tuple(_WORD_OR_NUMBER.findall(folded(_BETWEEN_JOINED_WORDS.sub(" ", name))))


def own_name(name: str) -> str:
    """Return a name without an xref's prefix, and without the element number and view that Revit adds to it."""
    return _ADDED_TO_NAME.sub("", name)


def matches(pattern: str, name: str) -> bool:
    """Tell whether a name, or its `own_name`, fits a pattern.

    `*` stands for any text and `?` for one character. All else, brackets too, stands for itself.
    """
    return any(_compiled(pattern).fullmatch(folded(spelling)) for spelling in (name, own_name(name)))


@lru_cache(maxsize=1024)
def _compiled(pattern: str) -> re.Pattern[str]:
    first, *others = (re.escape(part).replace(r"\?", ".") for part in folded(pattern).split("*"))
    if not others:
        return re.compile(first, re.DOTALL)
    # Each part takes its first match and keeps it, or a pattern with many stars would take hours to fail.
    middle = "".join(f"(?>.*?{part})" for part in others[:-1])
    return re.compile(f"{first}{middle}.*{others[-1]}", re.DOTALL)
