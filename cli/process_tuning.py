"""Spare a process that runs one command the work that would only keep its user waiting.

None of this suits a library, so it is done only where the command owns the process.
"""

import atexit
import gc
import os
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn

from .thread_counts import THREAD_COUNTS

_LARGE_BLOCK_BYTES = 30_000_000
_LARGE_FRAME_WORDS = 1 << 15  # the block that holds it is twice as large


def prepare_process() -> None:
    """Tune the process, before numpy and ezdxf are imported."""
    atexit.register(gc.freeze)  # no last search for garbage
    # Our arrays are too small to gain by threads, which take numpy a tenth of a second to start.
    for name in THREAD_COUNTS:
        os.environ.setdefault(name, "1")
    # Once it has freed a block this large, the C library keeps freed memory for the next array. Otherwise it hands
    # each back to the system, and fetches it again page by page.
    bytes(_LARGE_BLOCK_BYTES)


def on_roomy_stack(work: Callable[[], int]) -> int:
    """Call `work` with one large block for Python's frames.

    Python otherwise takes such blocks from the system 16 kB at a time, and gives each back as soon as it is left. Our
    nested imports cross the edge of one over a thousand times.
    """

    def call() -> int:
        return work()

    call.__code__ = call.__code__.replace(co_stacksize=_LARGE_FRAME_WORDS)
    return call()


def exit_at_once(status: int) -> NoReturn:
    """End a process whose command is over, without taking its modules apart object by object."""
    if sys.getprofile() or sys.gettrace() or threading.active_count() > 1:
        sys.exit(status)  # a profiler has yet to report, or a thread to finish
    atexit._run_exitfuncs()
    with suppress(OSError, ValueError):  # a reader that has gone is no reason for another status
        sys.stdout.flush()
        sys.stderr.flush()
    os._exit(status)
