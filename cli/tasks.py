"""From the paths and patterns of a command line to drawings, each with a place of its own for its outputs."""

import glob
import os
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .._readers import reader_of
from ..core.base.errors import InputError
from ..core.files.outputs import is_backup
from .job import Task


def find_tasks(paths: list[Path], out: Path, project: dict[str, Any] | None) -> list[Task]:
    """What lies in a subfolder goes to the like subfolder of `out`."""
    found: dict[Path, Task] = {}
    for path in paths:
        for file, within in _drawings(path):
            found.setdefault(file.resolve(), Task(file, out / within, file.stem))
    # A building whose storeys are in several files is one task, and its first file stands for it.
    storeys = [storey.get("file") for storey in (project or {}).get("drawing", {}).get("storeys", ())]
    others = set(filter(None, storeys[all(storeys) :])) - set(storeys[: all(storeys)])
    covered = {(path.parent / name).resolve() for path in found for name in others}
    tasks = [task for path, task in found.items() if path not in covered] or list(found.values())[:1]
    return _apart(tasks)


def _drawings(path: Path) -> list[tuple[Path, Path]]:
    if path.is_dir():
        found = [(file, file.parent.relative_to(path)) for file in _within(path)]
        if not found:
            raise InputError("empty-folder", file=str(path))
        return found
    if os.path.lexists(path) or not glob.has_magic(str(path)):
        return [(path, Path())]
    base = next(parent for parent in path.parents if parent.is_dir())  # whose own name may have brackets
    pattern = Path(glob.escape(str(base)), path.relative_to(base))
    matches = sorted(map(Path, glob.glob(str(pattern), recursive=True)))  # noqa: PTH207 - pathlib takes no absolute pattern
    files = [file for match in matches for file in (_within(match) if match.is_dir() else [match])]
    files = [file for file in files if _is_sought(file) or _is_asked_for(file, path)]
    if not files:
        raise InputError("no-match", file=str(path))
    return [(file, file.parent.relative_to(base)) for file in files]


def _within(folder: Path) -> Iterator[Path]:
    """Find the input files in a folder and in its subfolders, but for the hidden ones."""
    for place, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        files = [Path(place, name) for name in sorted(names)]
        sought = [file for file in files if _is_sought(file)]
        present = {(file.stem, file.suffix.lower()) for file in sought}
        for file in sought:
            if not any((file.stem, suffix) in present for suffix in _better_suffixes(file)):
                yield file


def _better_suffixes(file: Path) -> tuple[str, ...]:
    """Give the suffixes that its reader prefers to this file's own, as a DXF is preferred to the DWG of its name."""
    reader = reader_of(file)
    return reader.suffixes[: reader.suffixes.index(file.suffix.lower())] if reader else ()


def _is_sought(file: Path) -> bool:
    """Tell whether a batch takes this file wherever it finds it."""
    reader = reader_of(file)
    if reader is None or not reader.is_sought_in_folders:
        return False
    is_ours = file.name.endswith(reader.own_endings) or is_backup(file)
    return not is_ours and not file.name.startswith(".")


def _is_asked_for(file: Path, pattern: Path) -> bool:
    """Tell whether the file is of a kind that is not sought, but that the pattern names, as `*.csv` names tables."""
    reader = reader_of(file)
    if reader is None or reader.is_sought_in_folders or reader != reader_of(pattern):
        return False
    return file.is_file() and not file.name.endswith(reader.own_endings) and not is_backup(file)


def _apart(tasks: list[Task]) -> list[Task]:
    """Namesakes go to subfolders named as their own are; in one folder they are told apart by a number."""
    alike = defaultdict(list)
    for task in tasks:
        alike[_output(task)].append(task.path.resolve().parent)
    taken, apart = set(), []
    for task in tasks:
        if len(homes := alike[_output(task)]) > 1:
            common = (
                os.path.commonpath(homes) if len({home.anchor for home in homes}) == 1 else task.path.resolve().anchor
            )
            task = task._replace(folder=task.folder / task.path.resolve().parent.relative_to(common))
        stem, number = task.stem, 1
        while _output(task) in taken:
            number += 1
            task = task._replace(stem=f"{stem}-{number}")
        taken.add(_output(task))
        apart.append(task)
    return apart


def _output(task: Task) -> str:
    return str(task.folder / task.stem).casefold()
