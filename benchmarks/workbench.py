"""An import, and an edit of a 1,000-pipe model, against FreeCAD's own work on as many plain cylinders."""

import json
import sys
import time
from collections.abc import Callable, Iterator
from itertools import product
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.measure import Ratio, side_by_side
from scripts.freecad_run import Profile

PIPES = 1000  # in the model that is edited
IMPORTED = 5000  # pipes in the drawing that is imported
ROUNDS = 7
TARGET = 3.0  # the highest ratio of our time to FreeCAD's own
STOREY_MM = 2800


def _tower(document: Any) -> list[Any]:
    """25 storeys, each with a riser and a main that has 13 fixtures on branches of two pipes."""
    from plombercad.freecad_workbench import api

    fixtures = []
    with api.one_step(document, "Tower"):
        api.add_appliance(document, "origin", (0, 0, -STOREY_MM), pressure="12 bar")
        for z in range(0, 25 * STOREY_MM, STOREY_MM):
            api.add_pipes(document, [(0, 0, z - STOREY_MM), (0, 0, z)], zone="riser")
            for place in range(13):
                kind = ("wc", "basin", "shower", "sink")[place % 4]
                fixtures.append(api.add_appliance(document, kind, (1500 * place + 1500, -2000, z), hot_water=False))
                port = api.ports(fixtures[-1])["cold"]
                api.add_pipes(document, [(port.x, 0, z), (port.x, port.y, z), port])
            api.add_pipes(document, [(0, 0, z), (port.x, 0, z)])
    return fixtures


def measure(arguments: list[str]) -> None:
    """Time three edits, inside FreeCAD. With the GUI, an edit includes its labels, its colours and the panel."""
    import FreeCAD

    from plombercad.freecad_workbench import api
    from plombercad.freecad_workbench.model.model import Model

    plain = FreeCAD.newDocument("Cylinders")
    document = FreeCAD.newDocument("Tower")
    cylinders = [plain.addObject("Part::Cylinder", f"Cylinder{number:04}") for number in range(PIPES)]
    plain.recompute()
    fixtures = _tower(document)
    pipes = Model(document).pipes
    assert len(pipes) == PIPES and api.size(document).ok
    show: Callable[[], None] = lambda: None  # noqa: E731
    if FreeCAD.GuiUp:
        from plombercad.freecad_workbench.gui.panels.results_panel import show_results
        from plombercad.freecad_workbench.gui.view.display import refresh

        show_results()
        refresh()
        show = refresh

    def recompute(_: int) -> None:
        for cylinder in cylinders:
            cylinder.touch()
        plain.recompute()

    edits: dict[str, Callable[[int], object]] = {
        "Move a fixture": lambda turn: api.move([fixtures[150 + turn]], (0, 0, 50)),
        "Lock a size": lambda turn: api.set_pipes([pipes[301 + 2 * turn]], size="22x1"),
        "Add a pipe": lambda turn: api.add_pipes(document, [(700, 0, STOREY_MM * turn), (700, 900, STOREY_MM * turn)]),
    }
    for name, edit in edits.items():
        ours, theirs = [], []
        for turn in range(ROUNDS):
            start = time.perf_counter()
            edit(turn)
            show()
            ours.append(time.perf_counter() - start)
            start = time.perf_counter()
            recompute(turn)
            theirs.append(time.perf_counter() - start)
        print(json.dumps(Ratio(f"{_where()}: {name.lower()}", median(ours), median(theirs), "s", TARGET)))


def _where() -> str:
    import FreeCAD

    return f"FreeCAD {'.'.join(FreeCAD.Version()[:3])}, {'GUI' if FreeCAD.GuiUp else 'console'}"


def measure_import(arguments: list[str]) -> None:
    """Time the import of a drawing, which ends by sizing it, inside FreeCAD."""
    import FreeCAD

    from plombercad.freecad_workbench import api
    from plombercad.freecad_workbench.updating.update import current_result

    def cylinders() -> None:
        document = FreeCAD.newDocument("Cylinders")
        for number in range(IMPORTED):
            document.addObject("Part::Cylinder", f"Cylinder{number:04}")
        document.recompute()

    def imported() -> None:
        result = current_result(api.import_dxf(arguments[0], Path(arguments[0]).with_suffix(".toml")))
        assert result is not None and result.ok and len(result.schedule.pipes) >= IMPORTED
        if FreeCAD.GuiUp:
            from plombercad.freecad_workbench.gui.view.display import refresh

            refresh()

    theirs, ours = side_by_side(cylinders, imported, rounds=1)
    print(json.dumps(Ratio(f"{_where()}: import and size 5,000 pipes", ours, theirs, "s", TARGET)))


def ratios(folder: Path) -> Iterator[Ratio]:
    """Run both measurements in FreeCAD, with and without its GUI, and give their ratios."""
    from benchmarks.drawings import draw_tower

    profile = Profile(folder / "home")
    drawing = draw_tower(IMPORTED, 1400, folder / "tower.dxf")
    for function, gui in product(("measure_import", "measure"), (False, True)):
        is_done, output = profile.run(f"benchmarks.workbench.{function}", drawing, gui=gui)
        if not is_done:
            sys.exit(output)
        yield from (Ratio(*json.loads(line)) for line in output.splitlines() if line.startswith("["))
