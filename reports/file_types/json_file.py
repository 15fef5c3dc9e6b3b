"""Write JSON with one record to a line. That suits `diff` and `grep`, and is far quicker than indenting."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path


def json_text(content: Mapping[str, object]) -> str:
    """Return the content as JSON. A value at its top level may be an iterator, which is written as a list."""
    return "".join(_json_pieces(content))


def write_json(content: Mapping[str, object], target: Path) -> None:
    """Write the same text as `json_text` to a file, without holding all of it in memory."""
    with target.open("w", encoding="utf-8", errors="replace") as file:
        file.writelines(_json_pieces(content))
        file.write("\n")


def _json_pieces(content: Mapping[str, object]) -> Iterator[str]:
    encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False).encode
    yield "{"
    before_key = ""
    for key, value in content.items():
        yield f"{before_key}\n {encode(key)}: "
        before_key = ","
        if isinstance(value, list | Iterator):
            yield "["
            before_record = ""
            for record in value:
                yield f"{before_record}\n  {encode(record)}"
                before_record = ","
            yield "]"
        else:
            yield encode(value)
    yield "\n}"
