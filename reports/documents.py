"""Each file that a result gives, the drawing aside, by its format."""

import importlib.util
import json
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

from ..core.as_drawn.verify import Verification
from ..core.base.errors import InputError
from ..core.base.messages import say
from ..core.documents.sheets.compose import SceneryWithin, SheetSet
from ..core.files.outputs import Writer
from ..core.water.result.result import Result

ENDINGS = {
    "size": {"json": ".result.json", "html": ".report.html", "note": ".report.pdf"},
    "check": {"json": ".check.json", "html": ".check.html", "note": ".check.report.pdf"},
}
FORMATS = ("json", "html", "pdf", "xlsx", "csv", "inp", "ifc")
_PACKAGES = {"pdf": "matplotlib", "xlsx": "openpyxl", "ifc": "ifcopenshell"}


def ending_of(name: str, command: str) -> str:
    return ENDINGS[command].get(name) or ".check" * (command == "check") + f".{name}"


def need_package(name: str) -> None:
    if (package := _PACKAGES.get(name)) and importlib.util.find_spec(package) is None:
        raise InputError("package-missing", what=name.upper(), package=package)


def writers_of(
    name: str,
    result: Result,
    sheets: Callable[[], SheetSet],
    scenery: SceneryWithin | None,
    checked: Verification | None = None,
) -> dict[str, Writer]:
    """By the ending of each file's name. Each imports what it alone needs."""
    need_package(name)
    ending = partial(ending_of, command="check" if checked else "size")
    match name:
        case "json":
            return {ending(name): partial(_write_json, checked.to_dict if checked else result.streamed)}
        case "html":
            from .water.note.contents import html_report

            return {ending(name): partial(_write_text, partial(html_report, result, checked))}
        case "pdf":
            from .file_types.pdf import write_pdf
            from .water.note.contents import note_title, report_pages

            title = say("sheet.title", result.lang, name=result.network.name)
            note = partial(write_pdf, report_pages(result, scenery, checked), note_title(result, checked))
            return (
                {ending("note"): note}
                if checked
                else {ending(name): partial(write_pdf, sheets().pages, title), ending("note"): note}
            )
        case "xlsx" | "csv":
            from .bill_files import write_csv, write_xlsx

            return {ending(name): partial(write_xlsx if name == "xlsx" else write_csv, result.sized)}
        case "inp":
            from .water.epanet_model import epanet_model

            return {ending(name): partial(_write_text, partial(epanet_model, result))}
    if not result.network.has_geometry:
        raise InputError("table-has-no-model")
    from .ifc.model import ifc_model

    return {ending(name): partial(_write_text, partial(ifc_model, result))}


def json_text(content: dict[str, Any]) -> str:
    return "".join(_json_lines(content))


def _json_lines(content: dict[str, Any]) -> Iterator[str]:
    """Each record of a list has a line, which suits `diff` and `grep`, and is far quicker to write than an indent."""
    encode, before = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False).encode, ""
    yield "{"
    for key, value in content.items():
        yield f"{before}\n {encode(key)}: "
        if isinstance(value, list | Iterator):
            yield "["
            yield from (f"{',' * bool(place)}\n  {encode(item)}" for place, item in enumerate(value))
            yield "]"
        else:
            yield encode(value)
        before = ","
    yield "\n}"


def _write_json(content: Callable[[], dict[str, Any]], target: Path) -> None:
    with target.open("w", encoding="utf-8", errors="replace") as file:
        file.writelines(chain(_json_lines(content()), "\n"))


def _write_text(text: Callable[[], str], target: Path) -> None:
    target.write_text(text(), encoding="utf-8", errors="replace")
