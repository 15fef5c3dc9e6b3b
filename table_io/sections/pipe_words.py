"""Recognise the size or the material of a pipe in a column that is not read."""

import re

from ...core.catalogue.words.usual_names import unknown_words, usual_words

_DIAMETER_SIGNS = "Øø⌀∅Φφ"
_SIZE = re.compile(
    rf"(?:[{_DIAMETER_SIGNS}]|\b(?:DN|NPS|OD)) ?[0-9][0-9.,/x×]*(?: ?mm)?"
    r"|\b[1-9][0-9]{1,2} ?[x×*] ?[0-9](?:[.,][0-9]+)?(?![0-9])(?: ?mm)?"  # outside diameter and wall: 12x1
    r"|\b[1-9][0-9]/(?:1[3-9]|[2-9][0-9])\b"  # bore and outside diameter, 14/16, where that is no day and month
    r"""|\b(?:[1-4][ -])?[1357]/[248](?: ?(?:["″]|in\b|po\b))?""",
    re.IGNORECASE,
)
_BARE_SIZE = re.compile(r"""[0-9][0-9.,/]*(?: ?(?:mm\b|["″]))?""")


def has_diameter_sign(heading: str) -> bool:
    """Tell whether the sign stands apart from any word, as in `Ø` or `Ø ext`."""
    return re.search(rf"(?<![^\W\d])[{_DIAMETER_SIGNS}]", heading) is not None


def is_size_or_material(cell: str) -> bool:
    """Tell whether a cell holds a size, a material or both, and nothing else: `12x1`, `PEX`, `copper pipe 22`."""
    rest, sizes = _SIZE.subn(" ", cell)
    if usual_words("materials", rest):
        return not unknown_words(_BARE_SIZE.sub(" ", rest), "materials", "priced")
    return sizes > 0 and not rest.strip()
