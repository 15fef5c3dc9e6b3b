"""`plombercad inspect`, once its options are known."""

import os
from functools import partial
from pathlib import Path
from typing import Any

from ..core.base.errors import InputError
from ..core.base.messages import locale_of, say
from ..core.files.outputs import Writer, write_together
from ..dxf_io.file.document import open_document
from ..dxf_io.survey.drawing_survey import survey
from ..dxf_io.survey.preview import preview_svg
from ..dxf_io.survey.report import survey_json, survey_lines
from ..dxf_io.survey.starter import starter_project
from ..reports.documents import json_text
from .job import internal_fault
from .options import as_project, language, project_file
from .outcome import SIZED, Outcome, refusal, told


def inspect(options: dict[str, Any], lang: str) -> Outcome:
    path, folder, file = Path(options["file"]), Path(options["out"]), project_file(options)
    lang, given = language(options, file, lang), as_project(options)
    locale, starter = locale_of(lang, ((file or {}) | given).get("unit_system")), folder / f"{path.stem}.starter.toml"
    try:
        found = survey(open_document(path), file, given)
        texts = {folder / f"{path.stem}.preview.svg": preview_svg(found, locale)}
        # Whoever has a project file needs no other, and one that is there may have been edited.
        if file is None and not os.path.lexists(starter):
            texts[starter] = starter_project(found, lang)
        writers: dict[Path, Writer] = {
            target: partial(Path.write_text, data=text, encoding="utf-8", errors="replace")
            for target, text in texts.items()
        }
        backups = tuple(write_together(writers, [path]))
    except InputError as refused:
        return refusal(refused, lang, path)
    except Exception as fault:
        return refusal(internal_fault(fault), lang, path)
    if options["json"]:
        files = {"written": list(map(str, texts)), "backups": [str(backup.kept_as) for backup in backups]}
        return Outcome(SIZED, json_text(survey_json(found, locale) | files), backups=backups, is_json=True)
    kept = [say("survey.kept", lang, file=str(starter))] * (file is None and starter not in texts)
    text = "\n".join([*survey_lines(found, locale), *kept])
    return told(path, Outcome(SIZED, text, tuple(texts), backups=backups), lang)
