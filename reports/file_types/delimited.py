"""Write CSV that a spreadsheet in the reader's language opens without asking about separators or encoding."""

import csv
from collections.abc import Iterable
from pathlib import Path

from ...core.base.messages import Locale, language_of

_FORMULA_STARTS = ("=", "+", "-", "@")


def write_delimited(rows: Iterable[Iterable[str]], locale: Locale, target: Path) -> None:
    """Write rows of text to a CSV file. French files use semicolons, because their decimals have a comma."""
    delimiter = ";" if language_of(locale) == "fr" else ","
    with target.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(rows)


def no_formula(text: str) -> str:
    """Return the text, with an apostrophe before it where a spreadsheet would otherwise run it as a formula."""
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text
