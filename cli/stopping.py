"""End the command on Ctrl-C or SIGTERM with its temporary files removed, and with no traceback.

This module is imported before anything slow is, so it uses the standard library's quickest parts alone.
"""

import _thread
import signal
import sys
import time
from collections.abc import Callable

# As in core/files/interruptions.py, which would take longer to import while Ctrl-C still shows a traceback.
_SIGNALS = (signal.SIGINT, signal.SIGTERM)
_TIME_TO_TIDY_S = 3.0  # a second Ctrl-C sooner than this would only cut the tidying short
_FINALISER_S = 0.02  # long enough for one to return
_SIGNAL_STATUS = 128
_received: list[tuple[int, float]] = []  # each signal that was acted on, and when


class _Stopped(KeyboardInterrupt):
    """Not KeyboardInterrupt itself: once that has passed through an `exec`, Python ignores our exit status."""


def is_stopping() -> bool:
    """Tell whether the user has asked to stop. A fault seen after that is a mere effect of it."""
    return bool(_received)


def run_until_stopped(command: Callable[[], None]) -> None:
    """Run the command. On a signal, unwind it and exit with 128 plus the signal's number, as shells expect."""
    try:
        try:
            sys.unraisablehook = _stop_again
            for number in _SIGNALS:
                if signal.getsignal(number) != signal.SIG_IGN:  # a shell has its background jobs ignore Ctrl-C
                    signal.signal(number, _stop)
            command()
        finally:
            for number in _SIGNALS:
                signal.signal(number, signal.SIG_IGN)
    except BaseException:
        # A library that is interrupted while it is imported may raise any error in place of ours.
        if not _received:
            raise
    if _received:
        first_signal, _ = _received[0]
        sys.exit(_SIGNAL_STATUS + first_signal)


def _stop(number: int, _frame: object) -> None:
    if _received:
        _, when = _received[-1]
        if time.monotonic() - when < _TIME_TO_TIDY_S:
            return
    _received.append((number, time.monotonic()))
    raise _Stopped


def _stop_again(unraisable: "sys.UnraisableHookArgs") -> None:
    """Python drops an exception that is raised in a finaliser, and would carry on with the work."""
    if not _received:
        sys.__unraisablehook__(unraisable)
    elif unraisable.exc_type is _Stopped:
        _thread.start_new_thread(_repeat_signal, ())


def _repeat_signal() -> None:
    time.sleep(_FINALISER_S)
    number, when = _received[-1]
    _received[-1] = (number, when - _TIME_TO_TIDY_S)
    _thread.interrupt_main(signal.Signals(number))
