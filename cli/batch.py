"""Many drawings: skip the unchanged, show progress, and sum them up in one table."""

import sys
from collections import Counter
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from pathlib import Path

import click

from ..core.base.messages import say
from ..core.files.interruptions import interruptions_deferred
from ..core.files.outputs import remove_drafts, write_together
from ..reports.batch_summary import SummaryRow, write_csv, write_html
from .job import Job, Task
from .ledger import Ledger, stamp
from .outcome import REFUSED, SIZED, SIZED_WITH_ERRORS, Outcome, backup_lines, told

Runner = Callable[[Job, Sequence[Task]], Generator[tuple[Task, Outcome], None, None]]
_MOST_TOLD = 10  # of more files, only the refusals are told in the terminal


def run_batch(
    job: Job, tasks: list[Task], folder: Path, run_all: Runner, locale: str, *, force: bool
) -> Iterator[Outcome]:
    ledger = Ledger(folder, job)
    outcomes = {task: outcome for task in tasks if not force and (outcome := ledger.unchanged(task))}
    skipped, to_do = len(outcomes), {task: stamp(task.path) for task in tasks if task not in outcomes}
    if to_do:
        bar = click.progressbar(length=len(to_do), file=sys.stderr, show_pos=True, hidden=not sys.stderr.isatty())
        try:
            with bar, closing(run_all(job, list(to_do))) as finished:
                for task, outcome in finished:
                    ledger.record(task, to_do[task], outcome)
                    outcomes[task] = outcome._replace(backups=())
                    bar.update(1)
                    if outcome.backups:  # at once, as the batch may be stopped
                        yield Outcome(SIZED, "\n".join(backup_lines(outcome.backups, job.lang)))
        finally:
            with interruptions_deferred():
                for place in {task.folder for task in to_do}:
                    remove_drafts(place, job.draft_mark)

    yield from (
        told(t.path, outcomes[t], job.lang) for t in tasks if len(tasks) <= _MOST_TOLD or outcomes[t].status == REFUSED
    )
    statuses = Counter(outcome.status for outcome in outcomes.values())
    counts = {"sound": statuses[SIZED], "flawed": statuses[SIZED_WITH_ERRORS], "refused": statuses[REFUSED]}
    totals = say("batch.totals", job.lang, count=len(tasks), skipped=skipped, **counts)
    entries = [_entry(task, outcomes[task], folder) for task in tasks]
    name = f"plombercad-{job.command}-summary"
    writers = {
        folder / f"{name}.csv": lambda target: write_csv(job.command, entries, locale, target),
        folder / f"{name}.html": lambda target: write_html(job.command, entries, totals, locale, target),
    }
    backups = write_together(writers, job.protected)
    written = say("summary.written", job.lang, files=[str(target) for target in writers])
    text = "\n".join([totals, written, *backup_lines(backups, job.lang)])
    yield Outcome(SIZED_WITH_ERRORS if statuses[SIZED_WITH_ERRORS] else SIZED, text)


def _entry(task: Task, outcome: Outcome, folder: Path) -> SummaryRow:
    output = outcome.written[-1].relative_to(folder).as_posix() if outcome.written else ""
    return SummaryRow(str(task.path), outcome.status, output, outcome.figures or {})
