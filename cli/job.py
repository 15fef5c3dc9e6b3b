"""Design, size or check one input file, whatever its format, and write its outputs."""

from __future__ import annotations

import traceback
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from .._readers import open_source
from ..core.base.errors import InputError
from ..core.base.gc_pause import collection_paused
from ..core.base.messages import Locale
from ..core.config.project import ProjectData
from ..core.files.outputs import write_together
from ..core.model.reading import NetworkSource, Offer
from ..core.sizing.result import Result
from ..core.sizing.size import size
from .job_summary import summary_lines, summary_row
from .outcome import SIZED, SIZED_WITH_ERRORS, Outcome, refusal
from .output_files import ANNOTATED_COPY, OutputFiles

if TYPE_CHECKING:
    from ..core.as_drawn.verify import Verification


class Task(NamedTuple):
    """One input file, and where its outputs go."""

    path: Path
    folder: Path  # of its outputs
    stem: str  # the start of their names


@dataclass(frozen=True)
class Job:
    """What a command asks for each of its files. A batch sends it to other processes."""

    command: str  # `design`, `size` or `check`
    project_file: ProjectData | None
    options: ProjectData  # as keys of the project file
    formats: tuple[str, ...] | None  # None for the usual ones
    lang: Locale
    protected: tuple[Path, ...] = ()  # other inputs that an output could be named as
    draft_mark: str = ""  # in the names of this command's temporary files

    @collection_paused()
    def run(self, task: Task) -> Outcome:
        """Read, size and write one task. Any failure comes back as a refusal, and is not raised."""
        try:
            return self._run(task)
        except InputError as refused:
            return refusal(refused, self.lang, task.path)
        except Exception as fault:  # left to Python, it would exit 1, which tells a script that the drawing was sized
            return refusal(internal_fault(fault), self.lang, task.path)

    def _run(self, task: Task) -> Outcome:
        source = open_source(task.path, self.project_file, self.options)
        if self.command == "design":
            source = source.designed()
        checked = _check(source) if self.command == "check" else None
        if ANNOTATED_COPY in (self.formats or ()) and (
            source.annotator() is None or source.own_format != ANNOTATED_COPY
        ):
            raise source.refusal(Offer.ANNOTATED_COPIES)
        result = checked.result if checked else _size(source)

        outputs = OutputFiles(source, result, checked, task.folder, task.stem)
        writers, notices = outputs.prepare(self.formats)
        lines = summary_lines(result, checked) + [notice.text(result.lang) for notice in notices]
        row = summary_row(result, checked)
        status = SIZED if result.ok else SIZED_WITH_ERRORS
        read = tuple(source.files)
        # Last of all, so that no failure comes between a backup and the word of it.
        backups = write_together(writers, (*read, *self.protected), self.draft_mark)
        return Outcome(status, "\n".join(lines), tuple(writers), read, row, tuple(backups))


def internal_fault(fault: BaseException) -> InputError:
    """Turn an unforeseen exception into a refusal that names the line of our code that raised it."""
    where = traceback.extract_tb(fault.__traceback__)[-1]
    return InputError("internal", reason=f"{fault!r}, {Path(where.filename).name}:{where.lineno}")


def _size(source: NetworkSource) -> Result:
    network, annotator = source.network, source.annotator()
    if annotator is not None:
        network.findings += annotator.edits_not_kept()
    return size(network)


def _check(source: NetworkSource) -> Verification:
    from ..core.as_drawn.verify import verify, verify_model

    if (modelled := source.modelled_sizes()) is not None:
        return verify_model(source.network, modelled)
    texts = source.written_texts()
    if texts is None:
        raise source.refusal(Offer.WRITTEN_TEXTS)
    return verify(source.network, texts)
