"""The drawings of a building whose storeys are in several files."""

from pathlib import Path

from ...core.base.errors import InputError
from ...core.config.project import ProjectFile

SIZED, CHECKED = ".sized.dxf", ".checked.dxf"


def storey_files(path: Path, project: ProjectFile) -> tuple[list[Path], list[int]]:
    """The drawing at `path` and then the others, from its folder; and which of them each storey is on.

    A typical plan is listed again for each further storey that it stands for.
    """
    paths, sheets, plans = [path], list[int](), set()
    for storey in project.storeys:
        file = path if storey.file is None else path.parent / storey.file
        if path.name.endswith(SIZED) and (sized := path.with_name(file.stem + SIZED)).exists():
            file = sized
        known = [known.resolve() for known in paths]
        is_new = file.resolve() not in known or (file.resolve(), storey.region) in plans
        plans.add((file.resolve(), storey.region))
        sheets.append(len(paths) if is_new else known.index(file.resolve()))
        paths += [file] * is_new
    if sheets and 0 not in sheets:
        raise InputError("not-a-storey", file=str(path))
    return paths, sheets
