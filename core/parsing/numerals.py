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

_KEYBOARD_SIGNS = {code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}  # full-width forms
_KEYBOARD_SIGNS |= dict.fromkeys(map(ord, "\u2018\u2019\u2032\u00b4"), "'")
_KEYBOARD_SIGNS |= dict.fromkeys(map(ord, "\u201c\u201d\u2033"), '"')
_KEYBOARD_SIGNS |= dict.fromkeys(map(ord, "\u2010\u2011\u2013\u2212"), "-")
_KEYBOARD_SIGNS |= dict.fromkeys(map(ord, "\u200b\u200e\u200f\ufeff"), "")  # these do not show
_KEYBOARD_SIGNS |= {ord(_FRACTION_SLASH): "/"}


def as_typed(value: object) -> str:
    """The value's text, less the curly quotes, dashes, fractions and spaces that a word processor puts in."""
    text = _FRACTION_SIGN.sub(lambda sign: " " + unicodedata.normalize("NFKD", sign[0]), str(value))
    return " ".join(text.translate(_KEYBOARD_SIGNS).replace("''", '"').split())


def numeral_value(text: str) -> float | None:
    """The value of an unsigned number, or None. A lone comma or point is decimal: see `doubtful_mark`."""
    if _UNGROUPED.fullmatch(text):
        return float(text.replace(",", "."))
    if grouped := _GROUPED.fullmatch(text):
        return float(text.replace(grouped["mark"], "").replace(",", "."))
    return None


def doubtful_mark(text: str) -> str:
    """The comma of `1,200` or the point of `1.200`, which may mark decimals or thousands. Any other number has none."""
    found = _THOUSANDS_OR_DECIMALS.fullmatch(text)
    return found[1] if found else ""


def decimal_mark(text: str) -> str:
    """The comma or the point of a number in which it can only be decimal, as in `2,5` or `0.500`. Else nothing."""
    found = re.fullmatch(r"[0-9]*([.,])[0-9]+", text)
    return found[1] if found and not doubtful_mark(text) else ""
