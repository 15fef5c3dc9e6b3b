"""The whole command on irregular buildings, against a process in which ezdxf only reads and saves the same input."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.drawings import add_network, draw, write_table
from benchmarks.measure import Ratio, processes
from benchmarks.networks import irregular

_SHARED = Path(__file__).resolve().parents[2] / "shared"
_REVIT = _SHARED / "drawings" / "facilities-revit.dxf"
_UNLIKE_STOREYS = _SHARED / "cases" / "speed" / "unlike-storeys.dxf"
_LONG_TABLE = _SHARED / "cases" / "speed" / "long-table.csv"
_ROUND_TRIP = "import sys, ezdxf; ezdxf.readfile(sys.argv[1]).saveas(sys.argv[2])"
_OUTPUTS = (
    ("JSON alone", "json", 1.2),
    ("default outputs", "dxf,json,html", 3),
    ("every format", "dxf,json,html,pdf,xlsx,csv,inp,ifc,bcf", 8),
)
_PRESSURE_PA = 1200e3
_TENFOLD_TARGET = 12


def ratios(folder: Path) -> Iterator[Ratio]:
    (ours, _), (theirs, _) = processes(["-m", "plombercad", "--help"], ["-c", "import ezdxf"], rounds=9)
    yield Ratio("--help", ours, theirs, "s", 0.5)
    flats = draw(irregular(3000, _PRESSURE_PA), folder / "flats.dxf")
    yield from _each_output("3,000 pipes", flats, folder)
    if _is_present(_UNLIKE_STOREYS):
        yield from _each_output(_UNLIKE_STOREYS.name, _UNLIKE_STOREYS, folder, "--pressure", "15bar")
    if _is_present(_REVIT):
        revit = add_network(_REVIT, folder / "revit.dxf")
        ours_and_theirs = _size(revit, folder, "--format", "dxf,json"), _round_trip(revit, folder)
        (ours, _), (theirs, _) = processes(*ours_and_theirs, rounds=5)
        yield Ratio("Command, a Revit export, DXF and JSON", ours, theirs, "s", 1.3)

    estate = draw(irregular(30_000, _PRESSURE_PA), folder / "estate.dxf")
    yield from _tenfold("30,000 pipes against 3,000", estate, flats, folder)
    short, long = (write_table(rows, folder / f"{rows}.csv") for rows in (3000, 30_000))
    yield from _tenfold("30,000 rows against 3,000", long, short, folder)
    if _is_present(_LONG_TABLE):
        heading, *rows = _LONG_TABLE.read_text(encoding="utf-8").splitlines(keepends=True)
        tenth = folder / "tenth.csv"
        tenth.write_text(heading + "".join(rows[: len(rows) // 10]), encoding="utf-8")
        yield from _tenfold(f"{_LONG_TABLE.name} against its first tenth", _LONG_TABLE, tenth, folder)


def _each_output(name: str, drawing: Path, folder: Path, *options: str) -> Iterator[Ratio]:
    commands = [_size(drawing, folder, "--format", formats, *options) for _, formats, _ in _OUTPUTS]
    (theirs, _), *ours = processes(_round_trip(drawing, folder), *commands, rounds=9)
    for (outputs, _, target), (seconds, _) in zip(_OUTPUTS, ours, strict=True):
        yield Ratio(f"Command, {name}, {outputs}", seconds, theirs, "s", target)


def _tenfold(name: str, large: Path, small: Path, folder: Path) -> Iterator[Ratio]:
    (large_s, large_mb), (small_s, small_mb) = processes(_size(large, folder), _size(small, folder), rounds=3)
    yield Ratio(f"Command, {name}: time", large_s, small_s, "s", _TENFOLD_TARGET)
    yield Ratio(f"Command, {name}: memory", large_mb, small_mb, "MB", _TENFOLD_TARGET)


def _size(source: Path, folder: Path, *options: str) -> list[object]:
    project_file = source.with_suffix(".toml")
    config = ["--config", project_file] if project_file.exists() else []
    return ["-m", "plombercad", "size", source, "--out", folder / "out", *config, *options]


def _round_trip(drawing: Path, folder: Path) -> list[object]:
    return ["-c", _ROUND_TRIP, drawing, folder / "saved.dxf"]


def _is_present(source: Path) -> bool:
    if not source.exists():
        print(f"{source} is absent, and so not measured")
    return source.exists()
