"""The letters of a DXF: UTF-8 from R2007, and before that a code page with escapes for what it lacks."""

import codecs
import re
from contextlib import suppress

from ezdxf.lldxf.encoding import decode_mif_to_unicode

from ...core.base.findings import Finding, warning
from .raw_file import HEADER_BYTES, R2007, version_of

_USUAL = "cp1252"
_CODE_PAGE = re.compile(rb"\$DWGCODEPAGE(?:\s+3[ \t\r]*\n[ \t]*|\0\x03\0?)([\w-]+)")
# Python has other codecs, such as `undefined` and `unicode_escape`, that are no code pages.
_REAL_CODE_PAGE = re.compile(r"cp[0-9]+|iso8859-[0-9]+|mac-\w+|koi8-\w|big5|euc_kr|johab|gb2312|gbk|shift_jis|utf-8")
_MULTIBYTE_ESCAPE = re.compile(r"\\M\+[1-5][89A-F][0-9A-F]{3}")
_ESCAPE = re.compile(r"\\U\+(?!00[01]|D[89A-F])([0-9A-F]{4})", re.IGNORECASE)  # no control, and no half of a pair


def known_encoding(data: bytes) -> str | None:
    """Give the encoding that a file declares, or None if it declares none, or one that we do not know."""
    if version_of(data) >= R2007:
        return "utf-8"
    found = _CODE_PAGE.search(data[:HEADER_BYTES])
    name = re.sub(r"^(ansi_|dos)", "cp", found[1].decode().lower()) if found else ""
    with suppress(LookupError):
        codec = codecs.lookup(name).name
        if _REAL_CODE_PAGE.fullmatch(codec) and b"0\n".decode(codec) == "0\n":
            return codec
    return None


def declared_encoding(data: bytes) -> str:
    """Give the encoding that a file declares, or else Windows-1252."""
    return known_encoding(data) or _USUAL


def true_encoding(data: bytes, texts: bytes) -> str:
    """Give the encoding that a file is really in, judged by `texts`: all of the file, or the texts of a binary one.

    Many programs write UTF-8 whatever they declare, and an editor may save in Windows-1252.
    """
    declared = declared_encoding(data)
    if texts.isascii():
        return declared
    if _decodes(texts, "utf-8"):
        return "utf-8"
    return _USUAL if declared == "utf-8" and texts.decode(errors="ignore").isascii() else declared


def encoding_warnings(data: bytes, texts: bytes) -> list[Finding]:
    """Warn where the letters of names may be misread, as a layer or a block would then go unrecognised."""
    if texts.isascii() or _decodes(texts, "utf-8"):
        return []
    encoding = true_encoding(data, texts)
    if known_encoding(data) is None:
        return [warning("code-page-assumed", encoding=encoding)]
    return [] if _decodes(texts, encoding) else [warning("letters-unread", encoding=encoding)]


def _decodes(texts: bytes, encoding: str) -> bool:
    try:
        texts.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def unescaped(text: str) -> str:
    """Put letters in place of the escapes that a DXF has for those that its code page lacks."""
    if "\\U+" in text:
        text = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
    if "\\M+" in text:
        text = _MULTIBYTE_ESCAPE.sub(lambda found: decode_mif_to_unicode(found[0]), text)
    return text
