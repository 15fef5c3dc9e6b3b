"""Time two things by turns, so that a busy machine slows them alike, and tell their ratio."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from statistics import median
from typing import NamedTuple


class Ratio(NamedTuple):
    work: str
    ours: float
    theirs: float
    unit: str
    target: float

    @property
    def is_met(self) -> bool:
        return self.ours <= self.target * self.theirs

    def __str__(self) -> str:
        figures = f"{self.ours:9.3g}{self.theirs:9.3g} {self.unit:3}{self.ours / self.theirs:7.3f}{self.target:7g}"
        return f"{self.work:62}{figures}  {'met' if self.is_met else 'MISSED'}"


HEADING = f"{'Work':62}{'ours':>9}{'against':>9}    {'ratio':>7}{'target':>7}"


def side_by_side(*works: Callable[[], object], rounds: int) -> list[float]:
    """The typical seconds of each."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(rounds):
        for work, taken in zip(works, times, strict=True):
            start = time.perf_counter()
            work()
            taken.append(time.perf_counter() - start)
    return _typical(times)


def _typical(times: list[list[float]]) -> list[float]:
    """From each work's times by turn: the median of the first work, and each other's median ratio to it in one turn.

    A shared machine changes its speed every few seconds, so two separate medians may come from unlike spells.
    """
    first = times[0]
    return [median(first) * median(own / other for own, other in zip(taken, first, strict=True)) for taken in times]


def processes(*commands: Sequence[object], rounds: int) -> list[tuple[float, float]]:
    """The typical seconds and peak megabytes of Python with each list of arguments."""
    runs = [[_run(command) for command in commands] for _ in range(rounds)]
    by_command = list(zip(*runs, strict=True))
    peaks = [median(peak for _, peak in own) for own in by_command]
    return list(zip(_typical([[seconds for seconds, _ in own] for own in by_command]), peaks, strict=True))


def _run(arguments: Sequence[object]) -> tuple[float, float]:
    # A child starts with its parent's peak, so a small process stands between.
    told = subprocess.run(
        [sys.executable, "-S", __file__, *map(str, arguments)], check=True, capture_output=True, text=True
    )
    seconds, megabytes = map(float, told.stdout.split())
    return seconds, megabytes


if __name__ == "__main__":
    began, child = time.perf_counter(), subprocess.Popen([sys.executable, *sys.argv[1:]], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    print(time.perf_counter() - began, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))
    sys.exit(os.waitstatus_to_exitcode(status) not in (0, 1))
