"""Numbers as people write them: with either decimal mark, marks between thousands, or an exponent."""

import re
import unicodedata

# Enough to find where a number ends. `numeral_value` tells whether it is one.
NUMERAL = r"(?:[0-9]+(?:[.,][0-9]+|[ '][0-9]{3}(?![0-9/]))*[.,]?|[.,][0-9]+)(?:[eE][+-]?[0-9]{1,3})?"

_UNGROUPED = re.compile(r"(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][+-]?[0-9]{1,3})?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?P<mark>[ '.,])[0-9]{3}(?:(?P=mark)[0-9]{3})*(?:(?!(?P=mark))[.,][0-9]+)?")
_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_FRACTION_SIGN = re.compile("[¼-¾⅐-⅞]")
_FRACTION_SLASH = "\u2044"

_FULL_WIDTH_FORMS = range(0xFF01, 0xFF5F)  # Unicode repeats ASCII's signs here, in the same order from `!`
_KEYBOARD_SIGNS = {code: chr(plain) for plain, code in enumerate(_FULL_WIDTH_FORMS, ord("!"))}
_KEYBOARD_SIGNS |= dict.fromkeys(map(ord, "\u2018\u2019\u2032\u00b4"), "'")
_KEYBOARD_SIGNS |= dict.fromkeys(map(ord, "\u201c\u201d\u2033"), '"')
_KEYBOARD_SIGNS |= dict.fromkeys(map(ord, "\u2010\u2011\u2013\u2212"), "-")
_KEYBOARD_SIGNS |= dict.fromkeys(map(ord, "\u200b\u200e\u200f\ufeff"), "")  # these do not show
_KEYBOARD_SIGNS |= {ord(_FRACTION_SLASH): "/"}


def as_typed(value: object) -> str:
    """Return the value's text without the curly quotes, dashes, fractions and spaces of a word processor."""
    text = _FRACTION_SIGN.sub(lambda sign: " " + unicodedata.normalize("NFKD", sign[0]), str(value))
    return " ".join(text.translate(_KEYBOARD_SIGNS).replace("''", '"').split())


def numeral_value(text: str) -> float | None:
    """Return the value of an unsigned number, or None. A lone comma or point is decimal: see `doubtful_mark`."""
    if _UNGROUPED.fullmatch(text):
        return float(text.replace(",", "."))
    if grouped := _GROUPED.fullmatch(text):
        return float(text.replace(grouped["mark"], "").replace(",", "."))
    return None


def doubtful_mark(text: str) -> str:
    """Return the comma of `1,200` or the point of `1.200`, which may mark decimals or thousands; otherwise nothing."""
    found = _THOUSANDS_OR_DECIMALS.fullmatch(text)
    return found[1] if found else ""


def decimal_mark(text: str) -> str:
    """Return the comma or the point of a number in which it can only be decimal, as in `2,5`; otherwise nothing."""
    found = re.fullmatch(r"[0-9]*([.,])[0-9]+", text)
    return found[1] if found and not doubtful_mark(text) else ""
