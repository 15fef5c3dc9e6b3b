"""The count that a text gives with a fixture's name or tag, as in `WC x120`, `(4) LAV-1` or `deux lavabos`."""

import re
from functools import cache
from typing import NamedTuple

_NUMBER_WORDS = {
    word: number
    for names in (
        "two three four five six seven eight nine ten eleven twelve",
        "deux trois quatre cinq six sept huit neuf dix onze douze",
    )
    for number, word in enumerate(names.split(), 2)
}
_NUMBER = r"([1-9][0-9]{0,17})"
_TIMES = "[x×*]"
_PIECES = r"(?:u|pcs?|nos?|nr|ea|off|units?|unit[eé]s?)\.?"
_QUANTITY = r"(?:qty|qt[eé]|quantity|quantit[eé]|nb|nombre)\.?\s*[:=]?\s*"
# An `x` that ends a word is no sign of a count, unless the word is a short one in capitals, as in `WCx3`.
_NO_WORD_ENDS = r"(?:(?<![^\W\d])|(?-i:(?<=[A-Z])(?!X)))"
# These are compiled when a text is first read, as many drawings have none.
_SURE_FORMS = (
    rf"\(\s*{_TIMES}\s*{_NUMBER}\s*\)",
    rf"\(\s*{_NUMBER}\s*(?:{_TIMES}|{_PIECES})\s*\)",
    rf"\(?\b{_QUANTITY}{_NUMBER}(?:\s*\)|$|(?=\s+[^\W\d]))",
    rf"^\(\s*{_NUMBER}\s*\)",
    rf"^{_NUMBER}\s*(?:{_TIMES}|{_PIECES}\s)\s*(?=[^\W\d])",
    rf"{_NO_WORD_ENDS}{_TIMES}\s*{_NUMBER}(?=$|\s*\(|\s+(?!mm\b|cm\b)[^\W\d])",
    rf"\s{_NUMBER}\s*(?:{_TIMES}|{_PIECES})$",
    r"^([1-9][0-9]?)\s+(?!mm\b|cm\b)(?=[^\W\d])",  # a larger bare number may be a width, as in `1700 BATH`
    rf"^({'|'.join(_NUMBER_WORDS)})\s",
)
_IN_BRACKETS = re.compile(r"\(\s*([1-9][0-9]?)\s*\)$")  # it may also be the number of a note
_SIDE = r"(?:[0-9]{2,}|[0-9]+[.,][0-9]+)"
_DIMENSIONS = re.compile(rf"(?<![\w-]){_SIDE}\s*[x×]\s*{_SIDE}(?:\s*[x×]\s*{_SIDE})?", re.IGNORECASE)
_MEASURE = r"""\s*(?:["'″°%/]|(?:mm|cm|m|in|l|gpm|gpf|[a-z]{0,2}fu|bar|kpa|psi)\b)"""
# A number that stands alone or after a sign, and is neither 1 nor a measure.
_LOOSE_NUMBER = re.compile(
    rf"(?:^|(?<=[\s(:=x×*])|(?<=\bx-))(?!1(?![0-9.,]))[0-9]+(?:[.,][0-9]+)?(?![0-9]|[.,][0-9]|{_MEASURE})(?:\b|x)",
    re.IGNORECASE,
)


@cache
def _sure_forms() -> list[re.Pattern[str]]:
    return [re.compile(form, re.IGNORECASE) for form in _SURE_FORMS]


class CountedText(NamedTuple):
    """A text, divided into its count and the rest."""

    rest: str  # the text, less its count
    number: int | None  # None where it gives no count
    is_doubtful: bool  # it holds a number that may or may not be a count


def counted(text: str) -> CountedText:
    """Take the count out of a text. Dimensions such as `600 x 400` are dropped, and are no count."""
    text = _DIMENSIONS.sub(" ", text).strip()
    for form in (*_sure_forms(), _IN_BRACKETS):
        if found := form.search(text):
            rest = f"{text[: found.start()]} {text[found.end() :]}".strip()
            number = _NUMBER_WORDS.get(found[1].lower()) or int(found[1])
            return CountedText(rest, number, form is _IN_BRACKETS or bool(_LOOSE_NUMBER.search(rest)))
    return CountedText(text, None, bool(_LOOSE_NUMBER.search(text)))


def is_number(word: str) -> bool:
    """Tell whether a word is a number, with or without a sign of multiplication, be it a usable count or not."""
    return bool(re.fullmatch(r"[x×*:=]?-?[0-9.,]*[x×]?", word, re.IGNORECASE))
