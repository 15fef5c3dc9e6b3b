"""Find the programs that convert DWG to DXF, in the places where FreeCAD and ezdxf look for them."""

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from xml.etree import ElementTree

import ezdxf

ODA, LIBREDWG = "ODAFileConverter", "dwg2dxf"
_FREECAD_SETTING = "TeighaFileConverter"  # Preferences > Import-Export > DWG; it names either converter
_USUAL_ODA_PLACES = ("/usr/bin/ODAFileConverter", "/Applications/ODAFileConverter.app/Contents/MacOS/ODAFileConverter")


def find_converters() -> dict[str, Path]:
    """Give the program of each converter that is installed, by the converter's name. The ODA's comes first."""
    in_freecad = [Path(setting) for setting in _freecad_settings() if setting]
    places = {
        ODA: [
            *(path for path in in_freecad if ODA in path.name),
            ezdxf.options.get("odafc-addon", "win_exec_path" if os.name == "nt" else "unix_exec_path").strip('"'),
            shutil.which(ODA),
            *_oda_in_program_files(),
            *_USUAL_ODA_PLACES,
        ],
        LIBREDWG: [
            *(path.with_stem(LIBREDWG) for path in in_freecad if path.stem in (LIBREDWG, "dxf2dwg")),
            shutil.which(LIBREDWG),
        ],
    }
    found = {}
    for name, candidates in places.items():
        programs = [Path(candidate) for candidate in candidates if candidate and os.path.isfile(candidate)]  # noqa: PTH113 - it never raises
        if programs:
            found[name] = programs[0].absolute()
    return found


def _oda_in_program_files() -> list[Path]:
    """Windows has each version in a folder of its own. The one installed last comes first."""
    if not (folder := os.environ.get("PROGRAMFILES") or os.environ.get("ProgramFiles")):  # noqa: SIM112 - Windows's spelling
        return []
    return sorted(Path(folder, "ODA").glob(f"*/{ODA}.exe"), key=lambda program: -program.stat().st_mtime)


def _freecad_settings() -> Iterator[str]:
    """From the FreeCAD that we run in, or else from the preferences of each one that the user has."""
    if freecad := sys.modules.get("FreeCAD"):
        yield freecad.ParamGet("User parameter:BaseApp/Preferences/Mod/Draft").GetString(_FREECAD_SETTING)
        return
    for preferences in _freecad_preference_files():
        with suppress(OSError, ElementTree.ParseError):
            setting = f".//FCParamGroup[@Name='Draft']/FCText[@Name='{_FREECAD_SETTING}']"
            yield ElementTree.parse(preferences).findtext(setting, "")


def _freecad_preference_files() -> Iterator[Path]:
    with suppress(OSError, RuntimeError):  # RuntimeError: the user has no home folder
        home = Path.home()
        for parent in (
            os.environ.get("APPDATA"),
            home / "Library" / "Preferences",
            os.environ.get("XDG_CONFIG_HOME") or home / ".config",
        ):
            if parent:
                # From 1.1 on, each version of FreeCAD has a subfolder.
                yield from sorted(Path(parent, "FreeCAD").glob("v*/user.cfg"), reverse=True)
                yield Path(parent, "FreeCAD", "user.cfg")
