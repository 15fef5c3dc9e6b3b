"""Write a model's documents to files."""

import re
from functools import cache, partial
from pathlib import Path

from ...core.base.errors import InputError, choose
from ...core.documents.sheets.compose import compose
from ...core.files.outputs import Writer
from ...core.sizing.result import Result
from ...reports.documents import FORMATS, font_notices, writers_of
from ..base.users_work import is_part_of, tell_user, write_files
from ..model.model import Model
from .source import ModelSource


def write_documents(result: Result, model: Model, folder: Path, formats: list[str]) -> list[Path]:
    """Write the files of these formats into a folder, named after the model, and return their paths."""
    if not formats:
        raise InputError("unknown-value", name="formats", value="", known=list(FORMATS))
    document = model.document
    source = ModelSource(model)
    sheets = cache(partial(compose, result.sized, source.scenery, source.moved_labels(), drains=result.sized_drains))
    writers: dict[Path, Writer] = {}
    stem = Path(document.FileName).stem if document.FileName else re.sub(r"[^\w .-]", "_", document.Label).lstrip(".")
    for name in formats:
        found = writers_of(choose("formats", name, FORMATS), result, sheets, source.scenery)
        for ending, write in found.items():
            target = folder / (stem + ending)
            if is_part_of(document, target):  # the architect's IFC file, under the model's own name
                target = folder / f"{stem}.plumbing{ending}"
            writers[target] = write
    write_files(document, writers)
    tell_user(font_notices(writers.values()))
    return list(writers)
