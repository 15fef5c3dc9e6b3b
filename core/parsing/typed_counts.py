"""Counts in brackets, as in `lavabo (2)`, in a list of fixtures or fittings."""

import re

# `elbow (45)` gives an angle.
_COUNT_IN_BRACKETS = re.compile(r"\(\s*(?:[x×]\s*([0-9]+)|([0-9]+)\s*[x×]|(?!(?:45|90|180)\s*\))([0-9]+))\s*\)", re.I)


def with_plain_counts(listed: str) -> str:
    """Return the list with each `(2)` or `(x2)` written as `x2`."""
    return _COUNT_IN_BRACKETS.sub(lambda found: f" x{found[1] or found[2] or found[3]}", listed)
