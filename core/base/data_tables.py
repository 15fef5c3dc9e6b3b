"""The numbers of standards and catalogues: CSV files in `data/` that name their sources.

Each row has a `status`: `printed` (read in the document that the table cites), `confirmed` (two
second-hand sources agree), `single` (one second-hand source) or `assumed` (no source gives it).
"""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

DATA = Path(__file__).parent.parent / "data"
STATUSES = ("printed", "confirmed", "single", "assumed")


@dataclass(frozen=True)
class DataTable:
    """One CSV file of `data/`: the documents that it cites, and its rows by the names of their columns."""

    name: str
    sources: tuple[str, ...]
    rows: tuple[dict[str, str], ...]

    def by(self, column: str) -> dict[str, dict[str, str]]:
        """Return the rows by their value in one column."""
        return {row[column]: row for row in self.rows}


@cache
def rule(table_name: str, name: str) -> float:
    """Return the number called `name`, from a table whose columns are `rule` and `value`."""
    return float(table(table_name).by("rule")[name]["value"])


@cache
def table(name: str) -> DataTable:
    """Read `data/<name>.csv`. Lines that start with `#` are comments, and `# source:` cites a document."""
    lines = (DATA / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    sources = tuple(line.removeprefix("# source: ") for line in lines if line.startswith("# source: "))
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    return DataTable(name, sources, tuple(rows))
