"""The tables and lists of a TOML file, checked for their shape and their keys."""

import re
import tomllib
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from ..base.errors import InputError, nearest
from ..files.reading import decode_text, read_bytes

# One table of a TOML file, whose values are not yet parsed.
Raw = Mapping[str, Any]

MOST_MB = 2
MOST_DEPTH = 10  # the deepest key that is known lies at 5
MOST_IN_LIST = 10_000
MOST_IN_TABLE = 50_000  # a table of prices may be long
LONGEST_TEXT = 10_000
_LONGEST_NAME_SHOWN = 80
_LARGEST_INTEGER = 2**63  # as TOML has it
# tomllib takes minutes over a key of thousands of parts, so such a key is looked for first.
_ENDLESS_KEY = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+){50}""")


def load_toml(path: Path) -> dict[str, Any]:
    """Read the keys of a project file or a catalogue, and refuse one that is too large or too deeply nested."""
    try:
        text = decode_text(read_bytes(path, MOST_MB))
    except InputError as refusal:
        if refusal.code == "file-too-large":
            raise InputError("project-too-large", file=str(path), limit=MOST_MB) from None
        raise
    if _ENDLESS_KEY.search(text):
        raise InputError("project-too-deep", file=str(path), limit=MOST_DEPTH)
    try:
        raw = tomllib.loads(re.sub("[\u00a0\u202f]", " ", text))  # French keyboards slip these in
    except RecursionError:
        raise InputError("project-too-deep", file=str(path), limit=MOST_DEPTH) from None
    except ValueError as failure:  # a number of thousands of digits raises a plain one
        raise InputError("bad-toml", file=str(path), reason=str(failure)) from None
    _check_limits(path, path.name, raw, depth=0)
    return raw


def _check_limits(path: Path, key: str, value: object, depth: int) -> None:
    if depth > MOST_DEPTH:
        raise InputError("project-too-deep", file=str(path), limit=MOST_DEPTH)
    if len(key) > LONGEST_TEXT or (isinstance(value, str) and len(value) > LONGEST_TEXT):
        raise InputError("text-too-long", name=key[:_LONGEST_NAME_SHOWN], limit=LONGEST_TEXT)
    if isinstance(value, int) and abs(value) > _LARGEST_INTEGER:
        raise InputError("out-of-range", name=key, value="…")
    if isinstance(value, dict):
        check_length(key, value, MOST_IN_TABLE)
        for name, entry in value.items():
            _check_limits(path, name, entry, depth + 1)
    elif isinstance(value, list):
        check_length(key, value, MOST_IN_LIST)
        for entry in value:
            _check_limits(path, key, entry, depth + 1)


def check_length(where: str, entries: Collection[object], limit: int) -> None:
    """Refuse the list or the table at `where` if it has more than `limit` entries."""
    if len(entries) > limit:
        raise InputError("too-many-entries", name=where, limit=limit)


def keyed(where: str, value: object, known: Collection[str] | None = None) -> Raw:
    """Return the value at `where` if it is a table. If `known` is given, any other key in it is refused."""
    if not isinstance(value, Mapping):
        raise InputError("table-expected", name=where)
    if known is not None:
        for key in value:
            if key not in known:
                raise InputError("unknown-key", key=f"{where}.{key}".lstrip("."), nearest=nearest(str(key), known))
    return value
