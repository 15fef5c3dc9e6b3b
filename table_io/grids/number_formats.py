"""What a workbook's number format adds to a number, or does to it: `0.0" ft"`, `0%`, `#,##0.00 [$€-40C]`."""

import re
from functools import lru_cache
from typing import NamedTuple

# A quoted text, an escaped letter, a padding, a bracket, the word General, an exponent, or any one letter.
_TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|General|[Ee][+-]|.', re.IGNORECASE | re.DOTALL)
_DIGITS = ("0", "#", "?", "@", "general")
_PER_COMMA = 1000  # by which each comma after the digits divides the number that shows
_SIGNS_AND_SPACES = " \u00a0\u202f+-()"


class NumberFormat(NamedTuple):
    """How a number format makes a cell show, as far as that bears on what the number means."""

    code: str = "General"
    before: str = ""  # the text that shows before the digits
    after: str = ""
    divisor: int = 1  # each comma after the digits divides by a thousand
    is_distorted: bool = False  # a percentage, or text amid the digits: what shows is another number

    @property
    def unit(self) -> str:
        """The text beside the number, unless it is a mere label such as `L =`."""
        if self.after or self.before.endswith(("=", ":")):
            return self.after
        return self.before


@lru_cache(maxsize=1024)
def parse_format(code: str, is_negative: bool = False) -> NumberFormat:
    """Read the format of positive numbers, or of negative ones where the code has a second part for them."""
    parts: list[list[str]] = [[]]  # for positive numbers, for negative ones, for zero and for text
    for token in _TOKEN.findall(code):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    tokens = parts[1] if is_negative and len(parts) > 1 else parts[0]
    digits = [place for place, token in enumerate(tokens) if token.lower() in _DIGITS]
    if not digits:
        return NumberFormat(code)
    first, last = digits[0], digits[-1]
    before, amid, after = tokens[:first], tokens[first:last], tokens[last + 1 :]
    if "/" in amid or re.match("/[0-9]", "".join(after)):  # a fraction, whose denominator may be fixed: `# ?/16`
        while after and (after[0] == "/" or after[0].isdigit()):
            after.pop(0)
    divisor = 1
    while after and after[0] in (",", "."):
        if after.pop(0) == ",":
            divisor *= _PER_COMMA
    # Spaces and apostrophes between digits only group thousands.
    inserted = _shown([token for token in amid if token[0] in '"\\']).strip("'’/")
    has_condition = any(re.match(r"\[[<>=]", token) for part in parts for token in part)
    units_by_part = {_shown(part).strip("0#?.,") for part in parts}
    is_distorted = "%" in tokens or bool(inserted) or (has_condition and len(units_by_part - {""}) > 1)
    return NumberFormat(code, _shown(before).rstrip("."), _shown(after), divisor, is_distorted)


def _shown(tokens: list[str]) -> str:
    text = ""
    for token in tokens:
        if token.startswith('"'):
            text += token[1:-1]
        elif token.startswith("\\"):
            text += token[1:]
        elif token.startswith("[$"):  # a currency, then the number of its locale
            text += token[2:-1].partition("-")[0]
        elif len(token) == 1:  # colours and paddings show no text
            text += token
    return text.strip(_SIGNS_AND_SPACES)
