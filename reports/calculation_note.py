"""The calculation note of the water supply, of the drains or of both: its sections in order, as HTML or as pages."""

from collections.abc import Iterable, Iterator

from ..core.as_drawn.verify import Verification
from ..core.base.findings import Finding
from ..core.base.gc_pause import collection_paused
from ..core.base.messages import say
from ..core.config.paper_sizes import PAPERS
from ..core.documents.sheets.compose import SceneryWithin
from ..core.documents.sheets.page import Page
from ..core.sizing.result import Result
from .note import common_sections
from .note.blocks import Block, CalculationNote, NoteSection, Paragraph, VerdictBox
from .note.discipline_part import DisciplinePart
from .note.findings import NoteFindings
from .note.html import html_note
from .note.names import PlaceNames
from .note.paper.pages import paginate
from .note.summary import discipline_verdict, verdict_lines
from .water.note.chapters import water_part

_ANNEX = "reading-log"


def note_title(result: Result, checked: Verification | None = None) -> str:
    """Return the note's title. `checked` is given where the sizes written on a drawing were checked."""
    key = "report.check-title" if checked else "report.title"
    return say(key + _ending_of_keys(result), result.lang, name=result.network.name)


@collection_paused()
def html_report(result: Result, checked: Verification | None = None) -> str:
    """Return the whole note as the text of one HTML file."""
    return html_note(_NoteMaker(result, None, checked, is_on_paper=False).note(), result.lang)


@collection_paused()
def report_pages(result: Result, scenery: SceneryWithin | None, checked: Verification | None = None) -> list[Page]:
    """Return the note as 30 pages at most. `scenery` gives the building to draw under its small plans."""
    paper = PAPERS["letter" if result.settings.unit_system == "imperial" else "a4"]
    return paginate(_NoteMaker(result, scenery, checked, is_on_paper=True).note(), paper, result.lang)


def _ending_of_keys(result: Result) -> str:
    """The title and the cover have a message for water, one for drains, and one for both."""
    if result.drainage is None:
        return ""
    return "-of-both" if result.has_water else "-of-drains"


class _NoteMaker:
    def __init__(
        self, result: Result, scenery: SceneryWithin | None, checked: Verification | None, *, is_on_paper: bool
    ) -> None:
        self._result = result
        self._checked = checked
        self._parts: list[DisciplinePart] = []  # the water supply comes first
        if result.has_water:
            self._parts.append(water_part(result, scenery, checked, is_on_paper=is_on_paper))
        if result.sized_drains is not None:
            from .drainage.note.chapters import drains_part

            self._parts.append(drains_part(result.sized_drains, scenery, checked, is_on_paper=is_on_paper))
        self._findings = NoteFindings(result.disciplines[0], self._names_for, is_on_paper=is_on_paper)

    def note(self) -> CalculationNote:
        result = self._result
        sections: list[NoteSection] = []
        for key, title, found in self._sections():
            if blocks := list(found):
                sections.append(NoteSection(key, title if key == _ANNEX else f"{len(sections) + 1}. {title}", blocks))
        subject_key = "cover.checking" if self._checked else "cover.sizing"
        return CalculationNote(
            title=note_title(result, self._checked),
            subject=say(subject_key + _ending_of_keys(result), result.lang),
            titles=common_sections.cover_titles(result.disciplines),
            summary=sections[0],
            sections=sections[1:],
            summary_pages=len(self._parts),
        )

    def _sections(self) -> Iterator[tuple[str, str, Iterable[Block]]]:
        """The key, the title and the blocks of each section."""
        lang = self._result.lang
        yield "summary", say("report.summary", lang), self._summary()
        yield "findings", say("report.findings", lang), self._findings.in_full()
        for part in self._parts:
            for key, blocks in part.chapters.items():
                title = say(f"report.{key}", lang)
                if len(self._parts) > 1:
                    title = say("gist.named", lang, name=part.name, what=title[0].lower() + title[1:])
                yield key, title, blocks
        tables = [used for part in self._parts for used in part.tables]
        yield "sources", say("report.sources", lang), common_sections.sources(tables, lang)
        yield _ANNEX, say(f"report.{_ANNEX}", lang), self._findings.reading_log()

    def _summary(self) -> Iterator[Block]:
        """The verdict, the main figures, the errors and warnings, and the assumptions that bear on a size."""
        result, lang = self._result, self._result.lang
        verdict = list(verdict_lines(result.findings, lang))
        if self._checked:
            verdict.append(self._checked.summary())
        yield VerdictBox(verdict, result.ok)
        for part in self._parts:
            if len(self._parts) > 1:
                own = [finding for finding in result.findings if self._part_of(finding) is part]
                yield Paragraph(discipline_verdict(part.name, own, lang), is_title=True)
            yield from part.figures
        yield from self._findings.in_brief()

    def _part_of(self, finding: Finding) -> DisciplinePart:
        drains = self._result.sized_drains
        return self._parts[-1] if drains is not None and drains.is_own(finding) else self._parts[0]

    def _names_for(self, finding: Finding) -> PlaceNames:
        """A fixture that has no drain is the drains' finding, but only the water supply knows its place."""
        own = self._part_of(finding)
        return next((part for part in (own, *self._parts) if part.names.knows(finding.element)), own).names
