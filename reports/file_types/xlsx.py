"""Finish an XLSX workbook that openpyxl has saved.

openpyxl stores no result with a formula, so a viewer that does not calculate would show nothing. It also stamps
the file with the time of day, so that two runs on one input would differ.
"""

import re
import zipfile
from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path
from typing import BinaryIO

from ...core.base.dates import issued

FormulaResults = Mapping[str, float | str]  # of one sheet, by cell, such as `L12`

_SHEET_FILE = re.compile(r"xl/worksheets/sheet(?P<number>[0-9])\.xml")
_PROPERTIES_FILE = "docProps/core.xml"
_TIME_STAMP = re.compile(r">[0-9-]{10}T[0-9:]{8}Z<")
_FORMULA_CELL = re.compile(
    r'<c r="(?P<cell>[A-Z]+[0-9]+)"(?P<attributes>[^>]*)><f>(?P<formula>[^<]*)</f><v ?(?:/>|></v>)'
)


def write_with_results(workbook: BinaryIO, results_by_sheet: Sequence[FormulaResults], target: Path) -> None:
    """Copy a saved workbook to `target`, with the result of each formula in it and the day of issue as its date."""
    with zipfile.ZipFile(workbook) as source, zipfile.ZipFile(target, "w") as archive:
        for name in source.namelist():
            xml = source.read(name).decode()
            if sheet := _SHEET_FILE.fullmatch(name):
                xml = _with_results(xml, results_by_sheet[int(sheet["number"]) - 1])
            elif name == _PROPERTIES_FILE:
                xml = _TIME_STAMP.sub(f">{issued()}T00:00:00Z<", xml)
            archive.writestr(zipfile.ZipInfo(name), xml, zipfile.ZIP_DEFLATED)


def _with_results(sheet_xml: str, results: FormulaResults) -> str:
    def with_result(found: re.Match[str]) -> str:
        value = results[found["cell"]]
        attributes = found["attributes"]
        if isinstance(value, str):
            attributes += ' t="str"'
        text = escape(str(value), quote=False)
        return f'<c r="{found["cell"]}"{attributes}><f>{found["formula"]}</f><v>{text}</v>'

    return _FORMULA_CELL.sub(with_result, sheet_xml)
