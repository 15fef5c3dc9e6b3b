"""Tell an output of ours that nobody has changed from every other file.

A fingerprint is a hash of a file's name and bytes. It is kept outside the file's contents and outside its folder,
because a CSV has no room for it and the folder is the user's. To lose one only causes a needless backup.
"""

import hashlib
import os
import sys
import time
from contextlib import suppress
from datetime import timedelta
from pathlib import Path

_ATTRIBUTE = "user.plombercad.fingerprint"
_KEPT_FOR_S = timedelta(days=3 * 365).total_seconds()


def remember_output(draft: Path, name: str) -> None:
    """Record that the file `draft`, once it has this name, is our own output."""
    fingerprint = _fingerprint(draft, name)
    # An attribute goes with the file, so it also serves a colleague, or a container with a new home folder.
    if sys.platform == "linux":
        with suppress(OSError):
            os.setxattr(draft, _ATTRIBUTE, fingerprint.encode())
    with suppress(OSError, RuntimeError):  # RuntimeError: the user has no home folder
        record = _record_of(fingerprint)
        record.parent.mkdir(parents=True, exist_ok=True)
        record.touch()
        _forget_old_records(record.parent)


def is_untouched_output(path: Path) -> bool:
    """Tell whether we wrote these very bytes under this name. In doubt the answer is no."""
    try:
        if path.is_symlink() or not path.is_file():
            return False
        fingerprint = _fingerprint(path, path.name)
        if sys.platform == "linux":
            with suppress(OSError):
                if os.getxattr(path, _ATTRIBUTE) == fingerprint.encode():
                    return True
        return _record_of(fingerprint).exists()
    except (OSError, RuntimeError):
        return False


def _fingerprint(path: Path, name: str) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, lambda: hashlib.sha256(os.fsencode(name) + b"\0")).hexdigest()


def _record_of(fingerprint: str) -> Path:
    """A record is an empty file that is named as its fingerprint, so that commands side by side need no lock."""
    return _state_folder() / "outputs" / fingerprint[:2] / fingerprint[2:]


def _state_folder() -> Path:
    if chosen := os.environ.get("XDG_STATE_HOME"):
        return Path(chosen, "plombercad")
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local", "PlomberCAD")
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Application Support" / "PlomberCAD"
    return Path.home() / ".local" / "state" / "plombercad"


def _forget_old_records(folder: Path) -> None:
    oldest = time.time() - _KEPT_FOR_S
    for record in folder.iterdir():
        if record.stat().st_mtime < oldest:
            record.unlink()
