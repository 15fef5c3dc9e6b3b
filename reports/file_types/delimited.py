"""CSV as a spreadsheet of the reader's language opens it with no question."""

import csv
from collections.abc import Iterable
from pathlib import Path

from ...core.base.messages import language_of


def write_delimited(rows: Iterable[Iterable[str]], locale: str, target: Path) -> None:
    with target.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        csv.writer(file, delimiter=";" if language_of(locale) == "fr" else ",").writerows(rows)


def no_formula(text: str) -> str:
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
