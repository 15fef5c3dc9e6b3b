"""`plombercad size` and `check`, once their options are known."""

import os
import secrets
from collections.abc import Generator
from functools import partial
from pathlib import Path
from typing import Any

from .._readers import READERS
from ..core.base.errors import InputError, choose
from ..core.base.messages import locale_of
from ..core.parsing.quantities import parse_count, parse_figure
from ..reports.documents import need_package
from .job import Job
from .options import as_project, language, price_lists, project_file
from .outcome import Outcome, refusal, told
from .output_files import FORMATS
from .tasks import find_tasks

_TIMEOUT_S = 600


def run_drawings(command: str, paths: list[Path], options: dict[str, Any], lang: str) -> Generator[Outcome, None, None]:
    """`options` are the command's, by name."""
    config = options["config"] and Path(options["config"])
    try:
        file = project_file(options)
    except InputError as refused:
        yield refusal(refused, lang, config)
        return
    lang = language(options, file, lang)
    try:
        folder = Path(options["out"])
        endings = (*(ending for reader in READERS for ending in reader.own_endings), ".csv", ".xlsx")
        tasks = find_tasks(paths, folder, file)
        protected = (
            *(task.path for task in tasks if task.path.name.endswith(endings)),
            *filter(None, [config]),
            *price_lists(options),
        )
        formats = options["format"] and _formats(options["format"])
        job = Job(command, file, as_project(options), formats, lang, protected, secrets.token_hex(4))
        workers = parse_count("--jobs", options["jobs"]) if options["jobs"] else _cores()
        timeout_s = parse_figure("--timeout", options["timeout"] or _TIMEOUT_S, 0.1, 1e6)
        if [task.path for task in tasks] == paths[:1] and not (options["scheduler"] or options["timeout"]):
            yield told(paths[0], job.run(tasks[0]), lang)
            return
        from . import batch, cluster  # one drawing need not wait for these
        from . import workers as local

        runner = (
            partial(cluster.run_all, options["scheduler"]) if options["scheduler"] else partial(local.run_all, workers)
        )
        locale = locale_of(lang, ((file or {}) | job.options).get("unit_system"))
        yield from batch.run_batch(job, tasks, folder, partial(runner, timeout_s), locale, force=options["force"])
    except InputError as refused:
        yield refusal(refused, lang)


def _formats(listed: str) -> tuple[str, ...]:
    names = tuple(dict.fromkeys(choose("--format", name, FORMATS) for name in listed.split(",")))
    for name in names:
        need_package(name)
    return names


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
