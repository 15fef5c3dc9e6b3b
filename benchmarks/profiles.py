"""Where the time goes in the works that miss their targets. It needs a POSIX system."""

import signal
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import redirect_stdout, suppress
from functools import partial
from pathlib import Path
from types import FrameType

from benchmarks.measure import Ratio
from scripts.freecad_run import Profile

# The innermost call whose path and name hold one of these texts names the stage.
_ENGINE = {
    "Ordering the network, and making arrays of its objects": (":order_network",),
    "Flows and least bores": (":demand",),
    "Finding the fittings": (":choose_fittings",),
    "Enlarging": ("size_choice.py:enlarged",),
    "Checks and findings": ("water/checks/",),
    "Catalogues, devices and the first pressures": ("water/sizing.py",),
}
_COMMAND = {
    "Loading ezdxf, numpy and our own modules": ("<frozen importlib",),
    "Reading the file": (":open_document",),
    "Finding the pipes, the unit, the fixtures and the building": ("reader.py:scan_files",),
    "Joining the pipes": ("reader.py:join_drawing",),
    "Sizing": ("sizing/size.py:size",),
    "The result's records, and JSON": (":summary_lines", "result/schedule.py", ":write_json"),
    "The sheets": ("compose.py:compose",),
    "Labels in the model space": ("annotations.py:annotate",),
    "Writing the DXF": (":write_drawing",),
    "The HTML note": (":html_report",),
}
_IMPORT = {
    "FreeCAD adding objects and their properties": ("model.py:add", ":file_new_objects"),
    "Reading the drawing and joining its lines": (":open_document", "reader.py:recognise_drawing"),
    "Loading ezdxf and other modules": ("<frozen importlib",),
    "Setting the objects' values": ("dxf_import.py:_fill", ":_write_sizes", ":update_fittings", ":drop_anchors"),
    "Reading the model back as a network": ("reading.py:network_of", ":drag_pipes", ":_split_pipes"),
    "Sizing": ("sizing/size.py:size",),
    "Shapes, and FreeCAD's recompute": (":execute", "undo_step.py:"),
}
_SAMPLE_S = 0.0005


def shares(work: Callable[[], object], stages: Mapping[str, tuple[str, ...]], rounds: int) -> str:
    """By sampling, as tracing would slow the Python code and not the compiled code."""
    taken, last = defaultdict[str, float](float), time.perf_counter()
    named: dict[object, str] = {}

    def stage_of(frame: FrameType | None) -> str:
        while frame:
            if (code := frame.f_code) not in named:
                where = f"{code.co_filename}:{code.co_name}"
                named[code] = next((name for name, marks in stages.items() if any(m in where for m in marks)), "")
            if named[code]:
                return named[code]
            frame = frame.f_back
        return "The rest"

    def sample(_: int, frame: FrameType | None) -> None:
        nonlocal last
        # A signal waits for a compiled call to end, so a sample weighs all the time since the last.
        seconds, last = time.perf_counter() - last, time.perf_counter()
        taken[stage_of(frame)] += seconds

    signal.signal(signal.SIGALRM, sample)
    signal.setitimer(signal.ITIMER_REAL, _SAMPLE_S, _SAMPLE_S)
    try:
        for _ in range(rounds):
            work()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
    largest_first = sorted(taken, key=taken.__getitem__, reverse=True)
    return "\n".join(f"{taken[name] / sum(taken.values()):6.0%}  {name}" for name in largest_first)


def profile_import(arguments: list[str]) -> None:
    """It runs inside FreeCAD."""
    from plombercad.freecad_workbench import api

    print(shares(partial(api.import_dxf, arguments[0], Path(arguments[0]).with_suffix(".toml")), _IMPORT, rounds=1))


def profile_command(arguments: list[str]) -> None:
    """It needs a new process, in which nothing is loaded yet."""

    def run() -> None:
        from plombercad.cli.main import main

        with suppress(SystemExit), redirect_stdout(None):
            main(arguments)

    print(shares(run, _COMMAND, rounds=1))


def ratios(folder: Path) -> Iterator[Ratio]:
    import plombercad
    from benchmarks.drawings import draw, draw_tower
    from benchmarks.networks import irregular

    (size := partial(plombercad.size, irregular(10_000, 720e3)))()
    print(f"\nEngine, 10,000 pipes, some enlarged\n{shares(size, _ENGINE, rounds=100)}")
    flats = draw(irregular(3000, 1200e3), folder / "flats.dxf")
    print("\nThe command, 3,000 pipes, default outputs", flush=True)
    script = "import sys; from benchmarks.profiles import profile_command; profile_command(sys.argv[1:])"
    options = ("--config", flats.with_suffix(".toml"), "--out", folder)
    subprocess.run([sys.executable, "-c", script, "size", flats, *options], check=True)
    drawing = draw_tower(5000, 1400, folder / "tower.dxf")
    is_done, output = Profile(folder / "home").run("benchmarks.profiles.profile_import", drawing)
    if not is_done:
        sys.exit(output)
    print(f"\nFreeCAD, console: import and size 5,000 pipes\n{output}")
    return iter(())
