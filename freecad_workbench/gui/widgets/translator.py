"""Give Qt our French for the names that FreeCAD words itself: menus, toolbars, properties and their groups.

FreeCAD is given the English names, as it stores them in files and settings, and reads a menu's name as Latin-1.
"""

import re
import struct
from functools import cache

from PySide import QtCore

from ....core.base.messages import Language, catalogue, say
from ...base.language import lang

_MENUS, _PROPERTIES = "Workbench", "App::Property"  # the contexts in which FreeCAD looks

# The parts of Qt's .qm format. A translator written in Python would do without, but Qt calls it from its own threads,
# which then wait for Python's lock.
_MAGIC = bytes.fromhex("3cb86418caef9c95cd211cbf60a1bddd")
_HASHES, _MESSAGES = 0x42, 0x69
_END, _TRANSLATION, _SOURCE, _CONTEXT = 1, 3, 6, 7


def toolbar_name(menu_key: str, language: Language = "en") -> str:
    """Give the name of the toolbar that goes with a menu."""
    return f"PlomberCAD {say(menu_key, language)}"


def property_title(name: str) -> str:
    """Give the words that the property editor shows for a property's name."""
    return str(QtCore.QCoreApplication.translate(_PROPERTIES, _spaced(name)))


def install_translator() -> None:
    """Install our French where FreeCAD speaks French. English needs no translator."""
    if lang() == "fr":
        _install_french()


@cache
def _install_french() -> tuple[QtCore.QTranslator, bytes]:
    """Qt keeps no copy of the data, so the cache keeps it."""
    translator = QtCore.QTranslator()
    data = _compiled(_french())
    translator.load(data)
    QtCore.QCoreApplication.installTranslator(translator)
    return translator, data


def _spaced(name: str) -> str:
    return re.sub(r"(?<=[^A-Z])(?=[A-Z])", " ", name)


def _french() -> dict[tuple[str, str], str]:
    """Give each translation by its context and its English."""
    french = {}
    for key, texts in catalogue().items():
        group, _, name = key.partition(".")
        if group == "menu":
            french[_MENUS, texts["en"]] = texts["fr"]
            french[_MENUS, toolbar_name(key)] = toolbar_name(key, "fr")
        elif group == "property-name":
            french[_PROPERTIES, _spaced(name)] = texts["fr"]
    return french


def _compiled(translations: dict[tuple[str, str], str]) -> bytes:
    """Give translations as the content of a .qm file."""
    messages = b""
    places = []
    for (context, source), translation in translations.items():
        places.append((_elf_hash(source.encode()), len(messages)))
        messages += _block(_TRANSLATION, translation.encode("utf-16-be"))
        messages += _block(_SOURCE, source.encode()) + _block(_CONTEXT, context.encode()) + bytes([_END])
    hashes = b"".join(struct.pack(">II", *place) for place in sorted(places))
    return _MAGIC + _block(_HASHES, hashes) + _block(_MESSAGES, messages)


def _block(tag: int, content: bytes) -> bytes:
    return struct.pack(">BI", tag, len(content)) + content


def _elf_hash(text: bytes) -> int:
    """Give the hash by which Qt looks a text up in a .qm file, which is that of the ELF format."""
    value = 0
    for byte in text:
        value = (value << 4) + byte
        top = value & 0xF0000000
        value = (value ^ (top >> 24)) & 0x0FFFFFFF
    return value or 1
