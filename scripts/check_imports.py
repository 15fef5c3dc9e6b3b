"""Check that each source folder imports only what `docs/architecture.md` allows it."""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

# Our own folders are written with their dot. What the workbench imports must be in FreeCAD's bundle,
# or on the list of packages that its Addon Manager installs.
ALLOWED = {
    "core": {"numpy", "scipy"},
    "dxf_io": {".core", "numpy", "ezdxf"},
    "table_io": {".core", "openpyxl"},
    "reports": {".core", "numpy", "matplotlib", "openpyxl", "ifcopenshell"},
    "cli": {".core", ".dxf_io", ".table_io", ".reports", "._readers", "click", "pebble", "distributed"},
    "freecad_workbench": {".core", ".dxf_io", ".table_io", ".reports", "numpy", "ezdxf"}
    | {"FreeCAD", "FreeCADGui", "Part", "DraftTools", "WorkingPlane", "PySide", "pivy", "nativeifc", "ifcopenshell"},
}


def imported(file: Path, package: tuple[str, ...]) -> Iterator[tuple[int, str]]:
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from ((node.lineno, alias.name.split(".")[0]) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = tuple(node.module.split(".")) if node.module else ()
            if not node.level:
                yield node.lineno, module[0]
            elif path := package[: len(package) + 1 - node.level] + module:
                yield node.lineno, f".{path[0]}"
            else:
                yield from ((node.lineno, f".{a.name}") for a in node.names if a.name != "__version__")


def breaches(root: Path) -> Iterator[str]:
    for folder, allowed in ALLOWED.items():
        if (root / folder / "__init__.py").exists():
            yield f"{folder}/__init__.py: it would make `{folder}` a top-level package in FreeCAD"
        for file in sorted((root / folder).rglob("*.py")):
            name = file.relative_to(root)
            for line, target in imported(file, name.parts[:-1]):
                if target not in {*allowed, f".{folder}", *sys.stdlib_module_names}:
                    yield f"{name.as_posix()}:{line}: {folder} may not import {target}"


if __name__ == "__main__":
    if found := list(breaches(Path(__file__).resolve().parent.parent)):
        sys.exit("\n".join(found))
    print("Import rules hold.")
