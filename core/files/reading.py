"""Read a file within a limit of size, and decode its text from UTF-8, UTF-16, UTF-32 or Windows-1252."""

import codecs
import re
from pathlib import Path

from ..base.errors import InputError
from ..base.units import BYTES_PER_MB

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BEYOND_ASCII = re.compile(r"[^\x00-\x7f]")
_STRAY_BYTE = re.compile(r"[\udc80-\udcff]")


def read_bytes(path: Path, most_mb: int = 100) -> bytes:
    """Read a whole file. One that is missing, unreadable or larger than `most_mb` megabytes is refused."""
    try:
        if path.stat().st_size > most_mb * BYTES_PER_MB:
            raise InputError("file-too-large", file=str(path), limit=most_mb)
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError("file-missing", file=str(path)) from None
    except OSError as failure:
        raise InputError("file-unreadable", file=str(path), reason=failure.strerror) from None


def read_text(path: Path) -> str:
    """Read a text file, in any of the encodings that `decode_text` knows."""
    return decode_text(read_bytes(path))


def decode_text(data: bytes) -> str:
    """Decode UTF-8, UTF-16, UTF-32 or else Windows-1252, and make every line end in a plain line feed."""
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and b"\0" in data[:2]:  # UTF-16 with no mark: half of its first letter is zero
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = _with_windows_bytes(data)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _with_windows_bytes(data: bytes) -> str:
    """Windows-1252, unless most accents are in UTF-8: a line pasted from elsewhere must not garble all the others."""
    text = data.decode("utf-8-sig", errors="surrogateescape")
    stray_bytes = len(_STRAY_BYTE.findall(text))
    if len(_BEYOND_ASCII.findall(text)) - stray_bytes < stray_bytes:
        return data.decode("cp1252", errors="replace")
    return _STRAY_BYTE.sub(lambda stray: stray[0].encode(errors="surrogateescape").decode("cp1252", "replace"), text)
