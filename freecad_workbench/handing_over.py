"""Write a model's documents to files."""

import re
from functools import partial
from pathlib import Path

from ..core.errors import InputError, choose
from ..core.outputs import Writer, write_together
from ..core.result import Result
from ..core.sheets.compose import compose
from ..reports.documents import FORMATS, writers_of
from .model import Model
from .wires import scenery_of


def write_documents(result: Result, model: Model, folder: Path, formats: list[str]) -> list[Path]:
    if not formats:
        raise InputError("unknown-value", name="formats", value="", known=list(FORMATS))
    document, scenery, writers = model.document, partial(scenery_of, model), dict[Path, Writer]()
    stem = Path(document.FileName).stem if document.FileName else re.sub(r"[^\w .-]", "_", document.Label).lstrip(".")
    for name in formats:
        found = writers_of(choose("formats", name, FORMATS), result, partial(compose, result, scenery), scenery)
        writers |= {folder / (stem + ending): write for ending, write in found.items()}
    write_together(writers)
    return list(writers)
