"""Check that imports run one way, as `docs/architecture.md` describes, and never in a circle."""

import ast
import graphlib
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

# The other people's packages that each source folder may import. What the workbench reaches must be in FreeCAD's
# bundle, or on the list of packages that its Addon Manager installs.
PACKAGES = {
    "core": {"numpy", "scipy", "shapely"},
    "dxf_io": {"numpy", "ezdxf"},
    "ifc_io": {"numpy", "shapely", "ifcopenshell"},
    "table_io": {"openpyxl"},
    "reports": {"numpy", "fontTools", "orjson", "uharfbuzz"},
    "plombercad": set(),
    "cli": {"click", "pebble", "distributed"},
    "freecad_workbench": {"numpy", "ezdxf", "scipy", "shapely", "ifcopenshell"}
    | {"FreeCAD", "FreeCADGui", "Part", "DraftTools", "WorkingPlane", "PySide", "pivy", "nativeifc"},
}
# The source folders that each one may import.
FOLDERS = {
    "core": set(),
    "dxf_io": {"core"},
    "ifc_io": {"core"},
    "table_io": {"core"},
    "reports": {"core"},
    "plombercad": {"core", "dxf_io", "ifc_io", "table_io", "cli"},
    "cli": {"core", "dxf_io", "ifc_io", "table_io", "reports", "plombercad"},
    "freecad_workbench": {"core", "dxf_io", "ifc_io", "table_io", "reports"},
}
# The subfolders of a folder, in order. Each may import only those that come before it.
LAYERS = {
    "core": "base files parsing catalogue config model recognition topology sized documents drainage water sizing "
    "routing as_drawn calculators",
    "core/drainage": "ordered methods solving checks result",
    "core/routing": "grid placing laying drains",
    "core/recognition": "views building shapes fixtures",
    "core/recognition/building": "linework walls openings rooms",
    "core/topology": "graph pipes double_lines appliances guesses drains designed",
    "core/documents": "places labels sheets bill",
    "core/water": "ordered records hydraulics methods diameters least_cost recirculation result checks",
    "dxf_io": "file entities stored meanings flattening reading survey correcting writing designing",
    "ifc_io": "file geometry elements plumbing architecture writing",
    "table_io": "grids sections prices",
    "reports": "file_types note bill ifc drainage water",
    "freecad_workbench": "base shapes objects bim model following updating routing editing documents exchange gui",
    "freecad_workbench/gui": "widgets properties view panels importing dialogs tools",
}
# These serve any discipline, so they may not import the one that sizes water. In core/, the order above sees to that.
WITHOUT_WATER = ("reports/file_types", "reports/note", "reports/bill", "reports/ifc", "table_io")


class Import(NamedTuple):
    file: Path  # from the root of the checkout
    line: int
    target: Path | str  # a module of ours, or the name of someone else's package


def imports_of(root: Path, file: Path) -> Iterator[Import]:
    """Every import in a source file, also those inside a function and those for type checking alone."""
    for node in ast.walk(ast.parse((root / file).read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (Import(file, node.lineno, alias.name.split(".")[0]) for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield Import(file, node.lineno, str(node.module).split(".")[0])
        elif isinstance(node, ast.ImportFrom):
            # The folder `plombercad` and the root of the checkout are one package.
            package = () if file.parts[0] == "plombercad" else file.parts[:-1]
            named = Path(*package[: len(package) + 1 - node.level], *(node.module or "").split("."))
            for alias in node.names:
                if target := _module_file(root, named / alias.name) or _module_file(root, named):
                    yield Import(file, node.lineno, target)


def _module_file(root: Path, name: Path) -> Path | None:
    """None for the package itself, from which only the version is imported."""
    candidates = (Path(f"{name}.py"), name / "__init__.py", Path("plombercad", f"{name}.py"))
    return next((file for file in candidates if (root / file).is_file()), None)


def _wrong_direction(file: Path, target: Path | str) -> str | None:
    """Why this import is not allowed, or None."""
    folder = file.parts[0]
    if isinstance(target, str):
        is_allowed = target in PACKAGES[folder] or target in sys.stdlib_module_names
        return None if is_allowed else f"{folder} may not import {target}"
    if target.parts[0] not in (folder, *FOLDERS[folder]):
        return f"{folder} may not import {target.parts[0]}"
    if target.is_relative_to("core/water") and any(file.is_relative_to(general) for general in WITHOUT_WATER):
        return f"{file.parent.as_posix()} serves any discipline, and may not import {target.as_posix()}"
    for parent, order in LAYERS.items():
        if file.parent.parent.is_relative_to(parent) and target.parent.parent.is_relative_to(parent):
            own, other = (path.relative_to(parent).parts[0] for path in (file, target))
            layers = order.split()
            if own in layers and other in layers and layers.index(other) > layers.index(own):
                return f"{parent}/{own} comes before {other}, and may not import {target.as_posix()}"
    return None


def _circles(imports: list[Import]) -> Iterator[str]:
    needs: dict[Path, set[Path]] = {}
    for file, _, target in imports:
        if isinstance(target, Path) and target != file:
            needs.setdefault(file, set()).add(target)
    while True:
        try:
            graphlib.TopologicalSorter(needs).prepare()
            return
        except graphlib.CycleError as failure:
            circle = failure.args[1][::-1]
            yield "These import one another in a circle: " + " > ".join(file.as_posix() for file in circle)
            needs[circle[0]].remove(circle[1])


def _unplaced_folders(root: Path) -> Iterator[str]:
    for parent, order in LAYERS.items():
        for marker in sorted((root / parent).glob("*/__init__.py")):
            if marker.parent.name not in order.split():
                yield f"{parent}/{marker.parent.name}: give it its place in LAYERS, in scripts/check_imports.py"


def breaches(root: Path) -> Iterator[str]:
    """A sentence for each import under `root` that breaks the rules."""
    imports: list[Import] = []
    for folder in FOLDERS:
        if folder != "plombercad" and (root / folder / "__init__.py").exists():
            yield f"{folder}/__init__.py: it would make `{folder}` a top-level package in FreeCAD"
        for file in sorted((root / folder).rglob("*.py")):
            imports += imports_of(root, file.relative_to(root))
    imports = list(dict.fromkeys(imports))
    for file, line, target in imports:
        if reason := _wrong_direction(file, target):
            yield f"{file.as_posix()}:{line}: {reason}"
    yield from _unplaced_folders(root)
    yield from _circles(imports)


if __name__ == "__main__":
    if found := list(breaches(Path(__file__).resolve().parent.parent)):
        sys.exit("\n".join(found))
    print("Import rules hold.")
