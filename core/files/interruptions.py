"""Hold Ctrl-C and SIGTERM back during the few steps that must not be cut in half."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
# On Windows, Ctrl-C does not end a wait. So nothing waits longer than this before it looks again.
LONGEST_WAIT_S = 0.2


@contextmanager
def interruptions_deferred() -> Iterator[None]:
    """A signal to stop that comes during the block takes effect when the block ends."""
    if threading.current_thread() is not threading.main_thread():  # signals reach the main thread alone
        yield
        return
    received: list[int] = []
    # A handler that Python did not install, such as FreeCAD's, could not be put back.
    handlers = {
        number: signal.signal(number, lambda number, _frame: received.append(number))
        for number in STOP_SIGNALS
        if signal.getsignal(number) is not None
    }
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if received:
            signal.raise_signal(received[0])
