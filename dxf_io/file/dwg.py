"""Have a DWG converted to DXF, by whichever converter is installed."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from ...core.base.errors import InputError
from ...core.base.messages import Message
from ...core.files.interruptions import LONGEST_WAIT_S
from ...core.files.reading import decode_text
from .dwg_converters import ODA, find_converters

DWG_MARKS = (b"AC10", b"AC1.", b"AC2.")
_VERSION_BYTES = 6  # a DWG starts with its version, such as AC1027
_TAIL_BYTES = 64  # a whole DXF has its EOF within these
_PATIENCE_S = 600
_MOST_QUOTED = 400  # characters, from the end of what a converter says
_RELEASES = {
    "AC1009": "ACAD12",
    "AC1012": "ACAD13",
    "AC1014": "ACAD14",
    "AC1015": "ACAD2000",
    "AC1018": "ACAD2004",
    "AC1021": "ACAD2007",
    "AC1024": "ACAD2010",
    "AC1027": "ACAD2013",
}


def converted(path: Path, data: bytes) -> tuple[bytes, str]:
    """Give a DWG's bytes as a DXF, with the converter's name. It is refused if no converter can do that.

    The converter works on a copy, as the ODA's leaves files beside its input.
    """
    failures = []
    for name, program in find_converters().items():
        with tempfile.TemporaryDirectory(prefix="plombercad-", ignore_cleanup_errors=True) as folder:
            outcome = _convert(name, program, data, Path(folder))
        if isinstance(outcome, bytes):
            return outcome, name
        failures.append(outcome)
    if failures:
        raise InputError("dwg-not-converted", file=str(path), reason=failures)
    raise InputError("is-dwg", file=str(path))


def _convert(name: str, program: Path, data: bytes, folder: Path) -> bytes | Message:
    """The DXF, or else what went wrong in the converter's own words."""
    source = folder / "drawing.dwg"
    target = folder / "out" / "drawing.dxf"
    log = folder / "output.txt"
    target.parent.mkdir()
    source.write_bytes(data)
    if name == ODA:
        command = _oda_command(program, source, target, data[:_VERSION_BYTES].decode("ascii", "replace"))
    else:
        command = [str(program), "-o", str(target), str(source)]
    try:
        status = _run(command, log)
    except OSError as failure:
        return Message("files.converter-failed", converter=name, output=failure.strerror or str(failure))
    if status is None:
        return Message("files.converter-too-slow", converter=name, seconds=_PATIENCE_S)
    # The ODA's ends with status 0 whatever happens, and puts its error in a file beside the output.
    error_files = sorted(target.parent.glob("*.err"))
    said = " ".join(word for file in (log, *error_files) for word in decode_text(file.read_bytes()).split())
    drawing = target.read_bytes() if target.exists() else b""
    # Converters complain of much that does no harm, so a drawing that is whole is taken all the same.
    has_complained = bool(status or error_files)
    if drawing and (b"EOF" in drawing[-_TAIL_BYTES:] or not has_complained):
        return drawing
    if said:
        return Message("files.converter-failed", converter=name, output=said[-_MOST_QUOTED:])
    return Message("files.converter-silent", converter=name, status=status)


def _oda_command(program: Path, source: Path, target: Path, version: str) -> list[str]:
    """It takes folders, and opens a window even on a server."""
    release = _RELEASES.get(version, "ACAD2018")
    command = [str(program), str(source.parent), str(target.parent), release, "DXF", "0", "0", source.name]
    if sys.platform == "linux" and not os.environ.get("DISPLAY") and shutil.which("xvfb-run"):
        return ["xvfb-run", "-a", *command]
    return command


def _run(command: list[str], log: Path) -> int | None:
    """The exit status, or None if the program took too long. What it prints goes to the log."""
    deadline = time.monotonic() + _PATIENCE_S
    environment = os.environ | {"TMPDIR": str(log.parent)}  # so that what it leaves goes with our folder
    with (
        log.open("wb") as output,
        subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, env=environment) as process,
    ):
        try:
            while time.monotonic() < deadline:
                with suppress(subprocess.TimeoutExpired):
                    return process.wait(LONGEST_WAIT_S)
            return None
        finally:
            process.kill()
