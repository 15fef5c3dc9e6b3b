"""Ctrl-C and SIGTERM end the command at any moment, with no traceback and no temporary file."""

import os
import shutil
import signal
import subprocess
import sys
import time
from concurrent import futures

import pytest

from plombercad.cli import workers
from tests.drawings import run

pytestmark = pytest.mark.skipif(os.name != "posix", reason="it needs signals")
each_signal = pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])

# The command, with the signal sent at a chosen event of Python's audit hooks, so that no test depends on timing.
SIGNALLED = """
import os, signal, sys
number, wanted, word, manner = int(sys.argv.pop(1)), sys.argv.pop(1), sys.argv.pop(1), sys.argv.pop(1)

class Finaliser:
    def __del__(self):
        signal.raise_signal(number)

def hook(event, arguments):
    global wanted
    if event == wanted and word in str(arguments[:2]):
        wanted = None
        Finaliser() if manner == "in a finaliser" else signal.raise_signal(number)

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.addaudithook(hook)
from plombercad.__main__ import main
main()
"""


@each_signal
@pytest.mark.parametrize(
    ("event", "word", "manner", "count"),
    [
        ("import", "click", "plainly", 0),
        ("import", "numpy", "plainly", 0),
        ("import", "numpy", "in a finaliser", 0),
        ("open", "-2.tmp", "plainly", 0),
        ("os.rename", "result.json", "plainly", 3),
    ],
)
def test_one_drawing(drawing, tmp_path, number, event, word, manner, count):
    (out := tmp_path / "out").mkdir()
    arguments = [int(number), event, word, manner, "size", drawing.house().save(), "--out", out]
    ended = subprocess.run([sys.executable, "-c", SIGNALLED, *map(str, arguments)], capture_output=True, text=True)
    assert (ended.returncode, ended.stderr.strip()) == (128 + number, "")
    assert [file.name[:5] for file in out.iterdir()] == ["plan."] * count


@each_signal
@pytest.mark.parametrize("moment", ["starting", "converting"])
def test_a_batch(drawing, tmp_path, number, moment):
    archive, out, scratch, programs = (tmp_path / name for name in ("in", "out", "scratch", "bin"))
    for folder in (archive, scratch, programs):
        folder.mkdir()
    shutil.copy(drawing.house().save(), archive)
    (archive / "slow.dwg").write_bytes(b"AC1027")
    (programs / "dwg2dxf").write_text("#!/bin/sh\nexec sleep 600\n")
    (programs / "dwg2dxf").chmod(0o755)
    environment = os.environ | {"TMPDIR": str(scratch), "PATH": f"{programs}{os.pathsep}{os.environ['PATH']}"}
    command = [sys.executable, "-m", "plombercad", "size", archive, "--out", out]
    with subprocess.Popen(
        command,
        env=environment,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as batch:
        awaited = "plombercad-*" if moment == "starting" else "plombercad-*/*/output.txt"
        while not list(scratch.glob(awaited)) and batch.poll() is None:
            time.sleep(0.005)
        os.killpg(batch.pid, number)
        assert (batch.stderr.read().strip(), batch.wait()) == (b"", 128 + number)
    assert list(scratch.iterdir()) == list(out.glob("*.tmp")) == []


def test_a_batch_never_waits_without_a_limit(drawing, tmp_path, monkeypatch):
    """On Windows, Ctrl-C takes effect only when a wait ends."""
    limits = []

    def wait(running, timeout=None, **options):
        limits.append(timeout)
        return futures.wait(running, timeout, **options)

    monkeypatch.setattr(workers, "wait", wait)
    assert run(drawing.house().save(), shutil.copy(drawing.path, tmp_path / "b.dxf"), "--out", tmp_path / "out") == 0
    assert limits and all(0 < limit <= 0.5 for limit in limits)
