"""Size or check one drawing, and write its outputs."""

import traceback
from collections import Counter
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

from ..core.as_drawn.verify import Verification, verify
from ..core.base.errors import InputError
from ..core.base.gc_pause import collection_paused
from ..core.base.messages import Message, say
from ..core.config.presentation import NO_PAPER
from ..core.documents.bill.estimate import estimate
from ..core.documents.sheets.compose import compose
from ..core.documents.sheets.page import Page
from ..core.files.outputs import Writer, write_together
from ..core.water.records.elements import PipeRecord
from ..core.water.result.result import Result
from ..core.water.result.summary import finding_numbers, headline
from ..core.water.sizing import size
from ..dxf_io.reading.reader import Plan, read_plan
from ..dxf_io.reading.scenery import scenery_of
from ..dxf_io.reading.storey_files import CHECKED
from ..dxf_io.reading.storey_files import SIZED as SIZED_DXF
from ..dxf_io.reading.written_texts import lettering_of
from ..dxf_io.stored.moved_labels import retyped_texts
from ..dxf_io.writing.writer import room_for_sheets, sheets_of, write_drawing
from ..reports.documents import FORMATS as DOCUMENTS
from ..reports.documents import writers_of
from ..table_io.sections.reader import is_table, read_table
from .outcome import SIZED, SIZED_WITH_ERRORS, Outcome, refusal

FORMATS = ("dxf", *DOCUMENTS)
_USUAL_FORMATS = ("dxf", "json", "html")
_MOST_OF_A_CODE, _MOST_FINDINGS = 3, 12


class Task(NamedTuple):
    path: Path
    folder: Path  # of its outputs
    stem: str


@dataclass(frozen=True)
class Job:
    command: str  # `size` or `check`
    project_file: dict[str, Any] | None
    options: dict[str, Any]  # as keys of the project file
    formats: tuple[str, ...] | None  # None for the usual ones
    lang: str
    protected: tuple[Path, ...] = ()  # other inputs that an output could be named as
    draft_mark: str = ""

    @collection_paused()
    def run(self, task: Task) -> Outcome:
        try:
            return self._run(task)
        except InputError as refused:
            return refusal(refused, self.lang, task.path)
        except Exception as fault:  # left to Python, it would exit 1, which tells a script that the drawing was sized
            return refusal(internal_fault(fault), self.lang, task.path)

    def _run(self, task: Task) -> Outcome:
        plan = None if is_table(task.path) else read_plan(task.path, self.project_file, self.options)
        if plan is None and (self.command == "check" or "dxf" in (self.formats or ())):
            raise InputError("table-has-no-labels") if self.command == "check" else InputError("table-has-no-drawing")
        if plan and self.command == "size":
            plan.network.findings += retyped_texts(plan.document.dxf)
        checked = verify(plan.network, lettering_of(plan)) if plan and self.command == "check" else None
        result = (
            checked.result
            if checked
            else size(plan.network if plan else read_table(task.path, self.project_file, self.options))
        )
        writers, notices = self._writers(task, plan, result, checked)
        read = tuple(sheet.document.path for sheet in plan.sheets) if plan else (task.path,)
        told = (notice.text(result.lang) for notice in notices)
        text = "\n".join([*([checked.summary()] if checked else []), *_summary(result), *told])
        status, figures = SIZED if result.ok else SIZED_WITH_ERRORS, _figures(result, checked)
        # Last of all, so that no failure comes between a backup and the word of it.
        backups = write_together(writers, (*read, *self.protected), self.draft_mark)
        return Outcome(status, text, tuple(writers), read, figures, tuple(backups))

    def _writers(
        self, task: Task, plan: Plan | None, result: Result, checked: Verification | None
    ) -> tuple[dict[Path, Writer], list[Message]]:
        """And what there is to say of the sheets."""
        formats, writers = self.formats or _USUAL_FORMATS, dict[Path, Writer]()
        sheets = cache(partial(sheets_of, plan, result) if plan else partial(compose, result))
        for name in (name for name in formats if name != "dxf"):
            found = writers_of(name, result, sheets, partial(scenery_of, plan) if plan else None, checked)
            writers |= {task.folder / (task.stem + ending): write for ending, write in found.items()}
        notices, pages = list[Message](), list[Page]()
        if result.settings.prices and {"xlsx", "csv"} & set(formats):
            bill = estimate(result)
            notices.append(
                Message("bill.priced", count=sum(line.price is not None for line in bill.lines), total=len(bill.lines))
            )
            notices += [note for note in bill.notes if note.key == "bill.unused"]
        if plan and "dxf" in formats and not checked and plan.project.presentation.paper != NO_PAPER:
            pages = sheets().pages if (room := room_for_sheets(plan)) else []
            notices += [Message("sheet.no-layouts")] * (not room and "pdf" not in formats)
            notices += [Message("sheet.too-many-layouts", count=room, total=len(pages))] * (len(pages) > room)
        for number in plan.files if plan and "dxf" in formats else ():
            assert plan is not None
            path = plan.sheets[number].document.path
            target = task.folder / ((path.stem if number else task.stem) + (CHECKED if checked else SIZED_DXF))
            if target in writers:
                raise InputError("same-name", first=str(task.path), second=str(path))
            label_text = partial(_as_drawn, checked) if checked else None
            writers[target] = partial(write_drawing, plan, result, number, pages, label_text=label_text)
        ordered = sorted(writers.items(), key=lambda each: each[0].suffix != ".dxf")
        return dict(ordered), notices + (sheets().notices if sheets.cache_info().currsize else [])


def internal_fault(fault: BaseException) -> InputError:
    where = traceback.extract_tb(fault.__traceback__)[-1]
    return InputError("internal", reason=f"{fault!r}, {Path(where.filename).name}:{where.lineno}")


def _as_drawn(checked: Verification, pipe: PipeRecord) -> str:
    """A checked drawing gains no size label, but one that had ours keeps them."""
    return pipe.size.label if checked.labels_are_ours and checked.pipes[pipe.id].label else ""


def _figures(result: Result, checked: Verification | None) -> dict[str, float | str | None]:
    schedule, severities = result.schedule, Counter(finding.severity for finding in result.findings)
    first = next((finding.message.text(result.lang) for finding in result.findings if finding.severity != "info"), "")
    return {
        "method": result.settings.method,
        "units": result.network.units,
        "length_m": sum(pipe.length_m for pipe in schedule.pipes),
        "fixtures": len(schedule.fixtures),
        "flow_l_s": sum(origin.flow_m3_s for origin in schedule.origins) * 1000,
        "margin_kpa": schedule.critical_path.margin_pa / 1000 if schedule.critical_path else None,
        "errors": severities["error"],
        "warnings": severities["warning"],
        **(checked.tally() if checked else {}),
        "message": first,
    }


def _summary(result: Result) -> list[str]:
    lang, lines = result.lang, headline(result)
    shown: Counter[str] = Counter()
    for number, finding in zip(finding_numbers(result.findings, lang), result.findings, strict=True):
        is_told = finding.severity != "info" or finding.code == "stored-settings"
        if is_told and shown[finding.code] < _MOST_OF_A_CODE and shown.total() < _MOST_FINDINGS:
            shown[finding.code] += 1
            at = f" [{result.network.where(finding.position)}]" if finding.position else ""
            severity = Message(f"severity.{finding.severity}")
            lines.append(say("summary.finding", lang, severity=severity, number=number, at=at, text=finding.message))
    counts = Counter(finding.severity for finding in result.findings)
    hidden = counts["error"] + counts["warning"] - (shown.total() - shown["stored-settings"])
    lines += [say("summary.more", lang, count=hidden)] if hidden else []
    return [
        *lines,
        say("summary.counts", lang, errors=counts["error"], warnings=counts["warning"], notes=counts["info"]),
    ]
