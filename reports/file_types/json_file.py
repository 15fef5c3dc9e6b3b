"""Write JSON with one record to a line. That suits `diff` and `grep`, and is far quicker than indenting."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path

_TO_TEXT = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False, separators=(",", ":")).encode
_BEFORE_RECORD = b"\n  "
_BETWEEN_RECORDS = b"," + _BEFORE_RECORD
_RECORDS_AT_ONCE = 200


def json_text(content: Mapping[str, object]) -> str:
    """Return the content as JSON. A value at its top level may be an iterator, which is written as a list."""
    return b"".join(_json_pieces(content, _usual_lines)).decode()


def write_json(content: Mapping[str, object], target: Path) -> None:
    """Write the content to a file as `json_text` does, without holding all of it in memory.

    Dictionaries, and the records of an iterator, are not searched for numbers that are not finite: whatever makes them
    must refuse those.
    """
    with target.open("wb") as file:
        file.writelines(_json_pieces(content, _quick_lines))
        file.write(b"\n")


def _encoded(value: object) -> bytes:
    return _TO_TEXT(value).encode(errors="replace")


def _usual_lines(records: Iterable[object]) -> bytes:
    return _BETWEEN_RECORDS.join(map(_encoded, records))


def _quick_lines(records: Sequence[object]) -> bytes:
    """orjson is ten times as quick as Python's own encoder, but FreeCAD's Addon Manager cannot install it."""
    try:
        import orjson

        return _BETWEEN_RECORDS.join(map(orjson.dumps, records))
    except (ImportError, TypeError):  # it refuses a name that has half a letter in it
        return _usual_lines(records)


def _json_pieces(content: Mapping[str, object], lines_of: Callable[[Sequence[object]], bytes]) -> Iterator[bytes]:
    yield b"{"
    before_key = b""
    for key, value in content.items():
        yield before_key + b"\n " + _encoded(key) + b": "
        before_key = b","
        if isinstance(value, Iterator):
            yield b"["
            before_records = _BEFORE_RECORD
            while records := list(islice(value, _RECORDS_AT_ONCE)):
                yield before_records
                yield lines_of(records)
                before_records = _BETWEEN_RECORDS
            yield b"]"
        elif isinstance(value, list) and value:
            yield b"[" + _BEFORE_RECORD + _usual_lines(value) + b"]"
        elif isinstance(value, dict):
            yield lines_of([value])
        else:
            yield _encoded(value)
    yield b"\n}"
