"""The marks by which we know our own annotations and layouts in a drawing.

Each is XDATA of the application `PLOMBERCAD`: a string that names the mark, its format version, then its content.
"""

import re
import zlib
from functools import lru_cache

from ezdxf.entities import DXFEntity

from ..file.raw_file import Tag
from .records import APP_ID, xdata_values

FORMAT_VERSION = 1
ANNOTATION, SHEET = "annotation", "sheet"
STYLE = "PLOMBERCAD"
_LONGEST_TEXT = 250  # AutoCAD takes no more in one line
_STRING, _APPLICATION, _INTEGER, _LONG = 1000, 1001, 1070, 1071
_NOT_PLAIN = re.compile(r"%%+.?|\\U\+....|[^A-Za-z0-9]")
_CODES = re.compile(r"[\x00-\x1f\ud800-\udfff%^\\]")


def annotation_mark(element: str) -> list[Tag]:
    return [(_APPLICATION, APP_ID), (_STRING, ANNOTATION), (_INTEGER, FORMAT_VERSION), (_STRING, element)]


def sheet_mark(key: str) -> list[Tag]:
    return [(_APPLICATION, APP_ID), (_STRING, SHEET), (_INTEGER, FORMAT_VERSION), (_STRING, key)]


def sheet_key(layout: DXFEntity) -> str:
    record = xdata_values(layout)
    return "".join(map(str, record[2:3])) if record[:1] == [SHEET] else ""


def annotation_place(entity: DXFEntity) -> str:
    return (
        "".join(value for value in xdata_values(entity)[3:4] if isinstance(value, str)) if is_annotation(entity) else ""
    )


@lru_cache(maxsize=1 << 14)
def text_check(text: str) -> Tag:
    """Of its plain letters and digits alone, as each CAD program saves the others in its own way."""
    return (_LONG, zlib.crc32(_NOT_PLAIN.sub("", text).encode()) >> 1)


def is_retyped(text: DXFEntity) -> bool:
    checks = [tag for tag in text.get_xdata(APP_ID) if tag.code == _LONG] if is_annotation(text) else []
    return bool(checks) and checks[0].value != text_check(text.dxf.text)[1]


def annotated_size(text: DXFEntity) -> str:
    """The usual label behind one that a template worded, unless the user has typed over it."""
    return "".join(map(str, xdata_values(text)[5:6])) if is_annotation(text) and not is_retyped(text) else ""


def literal(text: str) -> str:
    """Our texts quote the user's names, in which a CAD program must find no code or field."""
    if not _CODES.search(text):
        return text[:_LONGEST_TEXT]
    text = re.sub(r"[\x00-\x1f\ud800-\udfff]", " ", text)
    text = text.replace("%%", "%%%%%%").replace("%<", "% <").replace("^", "^ ")
    return re.sub(r"\\(?=[UM]\+)", r"\\ ", text, flags=re.IGNORECASE)[:_LONGEST_TEXT]


def is_annotation(entity: DXFEntity) -> bool:
    return entity.xdata is not None and xdata_values(entity)[:1] == [ANNOTATION]


def annotated_element(entity: DXFEntity) -> str:
    return "".join(map(str, xdata_values(entity)[2:3])) if is_annotation(entity) else ""


def layer_of(group: str) -> str:
    """Give the name of our layer for a group of annotations, such as `labels`."""
    return f"PLOMBERCAD-{group.upper()}"
