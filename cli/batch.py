"""Many drawings: skip the unchanged, show progress, and sum them up in one table."""

import sys
from collections import Counter
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from pathlib import Path

import click

from ..core.base.messages import Locale, say
from ..core.files.interruptions import interruptions_deferred
from ..core.files.outputs import remove_drafts, write_together
from ..reports.batch_summary import SummaryRow, write_csv, write_html
from .job import Job, Task
from .ledger import Ledger, stamp
from .outcome import REFUSED, SIZED, SIZED_WITH_ERRORS, Outcome, backup_lines, with_files_named

# Runs the tasks somewhere, and yields each with its outcome as it finishes.
Runner = Callable[[Job, Sequence[Task]], Generator[tuple[Task, Outcome], None, None]]
_MOST_TOLD = 10  # of more files, only the refusals are told in the terminal


def run_batch(
    job: Job, tasks: list[Task], folder: Path, run_all: Runner, locale: Locale, *, force: bool
) -> Iterator[Outcome]:
    """Run the tasks that have changed, or all if `force`, and write the summary in `folder`. Yield what to tell."""
    ledger = Ledger(folder, job)
    outcomes: dict[Task, Outcome] = {}
    if not force:
        for task in tasks:
            if earlier := ledger.unchanged(task):
                outcomes[task] = earlier
    skipped = len(outcomes)
    # An input is stamped before it is read, so that a change in the meantime is seen by the next batch.
    to_do = {task: stamp(task.path) for task in tasks if task not in outcomes}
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

    for task in tasks:
        if len(tasks) <= _MOST_TOLD or outcomes[task].status == REFUSED:
            yield with_files_named(task.path, outcomes[task], job.lang)
    yield _sum_up(job, {task: outcomes[task] for task in tasks}, skipped, folder, locale)


def _sum_up(job: Job, outcomes: dict[Task, Outcome], skipped: int, folder: Path, locale: Locale) -> Outcome:
    """Write the table of all the files, as CSV and as HTML, and return the totals."""
    statuses = Counter(outcome.status for outcome in outcomes.values())
    counts = {"sound": statuses[SIZED], "flawed": statuses[SIZED_WITH_ERRORS], "refused": statuses[REFUSED]}
    totals = say("batch.totals", job.lang, count=len(outcomes), skipped=skipped, **counts)
    entries = [_entry(task, outcome, folder) for task, outcome in outcomes.items()]
    name = f"plombercad-{job.command}-summary"
    writers = {
        folder / f"{name}.csv": lambda target: write_csv(job.command, entries, locale, target),
        folder / f"{name}.html": lambda target: write_html(job.command, entries, totals, locale, target),
    }
    backups = write_together(writers, job.protected)
    written = say("summary.written", job.lang, files=[str(target) for target in writers])
    text = "\n".join([totals, written, *backup_lines(backups, job.lang)])
    return Outcome(SIZED_WITH_ERRORS if statuses[SIZED_WITH_ERRORS] else SIZED, text)


def _entry(task: Task, outcome: Outcome, folder: Path) -> SummaryRow:
    output = outcome.written[-1].relative_to(folder).as_posix() if outcome.written else ""
    return SummaryRow(str(task.path), outcome.status, output, outcome.figures or {})
