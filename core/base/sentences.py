"""The sentences of `data/messages/`. A command says few of them, so each table is parsed when it is first asked for."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

from .toml_tables import UnparsedTable, tables_of

Translations = dict[str, str]  # one sentence, by language


class Sentences(Mapping[str, Translations]):
    """Every sentence of a folder's TOML files as it is written, by `group.name`."""

    def __init__(self, folder: Path) -> None:
        self._parsed: dict[str, Translations] = {}
        self._waiting: dict[str, list[UnparsedTable]] = defaultdict(list)  # by their group, or their one sentence
        for file in sorted(folder.glob("*.toml")):
            for table in tables_of(file):
                self._waiting[table.heading].append(table)

    def _parse(self, heading: str) -> None:
        for table in self._waiting.get(heading, ()):
            for group, named in table.parsed().items():
                self._parsed.update({f"{group}.{name}": texts for name, texts in named.items()})
        self._waiting.pop(heading, None)  # only now, as another thread may be asking for the same

    def __getitem__(self, key: str) -> Translations:
        if key not in self._parsed:
            self._parse(key if key in self._waiting else key.partition(".")[0])
        return self._parsed[key]

    def _all(self) -> dict[str, Translations]:
        for heading in list(self._waiting):
            self._parse(heading)
        return self._parsed

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self._all()))

    def __len__(self) -> int:
        return len(self._all())
