"""Layer, block and tag names, compared without regard to case or accents."""

import re
import unicodedata
from functools import lru_cache


def folded(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name.upper().replace("Œ", "OE"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def words(name: str) -> tuple[str, ...]:
    """`Lave-Linge_02` and `LaveLinge2` both give LAVE, LINGE and their number."""
    return tuple(re.findall(r"[A-Z]+|[0-9]+", folded(re.sub(r"(?<=[a-zé]{2})(?=[A-Z][a-z])", " ", name))))


def own_name(name: str) -> str:
    """Less an xref's prefix, and the element number and view that Revit appends: these name other things."""
    return re.sub(r"^.*(?:\$[0-9]+\$|\|)|(?<=\S)-(?:[0-9]{5,}|V[0-9]+)-.*$", "", name)


def matches(pattern: str, name: str) -> bool:
    """`*` stands for any text and `?` for one character; all else, brackets too, stands for itself."""
    return any(_compiled(pattern).fullmatch(folded(spelling)) for spelling in (name, own_name(name)))


@lru_cache(maxsize=1024)
def _compiled(pattern: str) -> re.Pattern[str]:
    first, *others = (re.escape(part).replace(r"\?", ".") for part in folded(pattern).split("*"))
    if not others:
        return re.compile(first, re.DOTALL)
    # Each part takes its first match and keeps it, or a pattern with many stars would take hours to fail.
    middle = "".join(f"(?>.*?{part})" for part in others[:-1])
    return re.compile(f"{first}{middle}.*{others[-1]}", re.DOTALL)
