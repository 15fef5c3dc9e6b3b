"""Cut a TOML file of our own into its tables, so that a run need only parse those that it uses."""

import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

_BEFORE_TABLE = re.compile(rb"\n(?=\[[\w-]+[.\]])")


class UnparsedTable(NamedTuple):
    """One table of a file, under its heading as that is written, less any quotes."""

    heading: str
    written: bytes

    def parsed(self) -> dict[str, Any]:
        """Return what a file with this table alone would hold."""
        return tomllib.loads(self.written.decode().rstrip())


def tables_of(file: Path) -> Iterator[UnparsedTable]:
    """Yield the tables of a file, in their order."""
    _, *tables = _BEFORE_TABLE.split(b"\n" + file.read_bytes())
    for table in tables:
        yield UnparsedTable(table[1 : table.index(b"]")].replace(b'"', b"").decode(), table)
