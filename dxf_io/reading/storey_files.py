"""The drawings of a building whose storeys are in several files."""

from pathlib import Path

from ...core.base.errors import InputError
from ...core.config.project import ProjectFile

# The endings of our annotated copies.
SIZED = ".sized.dxf"
CHECKED = ".checked.dxf"


def storey_files(path: Path, project: ProjectFile) -> tuple[list[Path], list[int]]:
    """Give the file of each part to scan, with `path` first, and the number of the part that holds each storey.

    The other files are in the folder of `path`. A typical plan is listed again for each further storey that it
    stands for.
    """
    paths = [path]
    part_of_storey: list[int] = []
    plans_in_use = set()
    for storey in project.storeys:
        file = path if storey.file is None else path.parent / storey.file
        if path.name.endswith(SIZED) and (sized := path.with_name(file.stem + SIZED)).exists():
            file = sized
        known = [each.resolve() for each in paths]
        plan = (file.resolve(), storey.region)
        if file.resolve() in known and plan not in plans_in_use:
            part_of_storey.append(known.index(file.resolve()))
        else:
            part_of_storey.append(len(paths))
            paths.append(file)
        plans_in_use.add(plan)
    if part_of_storey and 0 not in part_of_storey:
        raise InputError("not-a-storey", file=str(path))
    return paths, part_of_storey
