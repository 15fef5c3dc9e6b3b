"""A sheet's border, and the strip at its right: legend, pipe schedule, verdict and title block."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import PurePath

from .... import __version__
from ...base.dates import issued
from ...base.geometry import Box
from ...base.messages import Message, number_text, say, unit_under
from ...catalogue.materials import PipeSize
from ...catalogue.systems import SYSTEMS
from ...config.paper_sizes import Paper, scale_text
from ...water.result.result import Result
from ...water.result.summary import finding_numbers, headline
from .page import Mark, Page, Stroke, Words, rectangle, width_mm, wrapped
from .symbols import SYMBOLS, legend_row

_BINDING_MM, _BORDER_MM, _GAP_MM = 20, 10, 4  # the first two are ISO 5457's


@dataclass
class SheetContents:
    """What a sheet shows, before it is framed."""

    page: Page
    scale: int | None
    lengths_m: Mapping[tuple[str, PipeSize], float]  # by system and size
    symbols: set[str] = field(default_factory=set)
    notes: list[Message] = field(default_factory=list)
    findings: set[str] = field(default_factory=set)  # the numbers of those that are marked on it


def _strip_mm(paper: Paper) -> float:
    return 72 if paper.width < 400 else 90 if paper.width < 700 else 110


def drawing_area(paper: Paper) -> Box:
    edge = _BORDER_MM + _GAP_MM
    return (_BINDING_MM + _GAP_MM, edge, paper.width - edge - _strip_mm(paper), paper.height - edge)


def centred(paper: Paper, width: float, height: float) -> Box:
    left, bottom, right, top = drawing_area(paper)
    x, y = (left + right - width) / 2, (bottom + top - height) / 2
    return (x, y, x + width, y + height)


def new_page(paper: Paper, key: str, name: str, tile: int = 1, count: int = 1) -> Page:
    part = f" ({tile}/{count})" * (count > 1)
    return Page(paper.width, paper.height, name + part, key + part)


class Framer:
    def __init__(self, result: Result, paper: Paper) -> None:
        self._result, self._paper, self._lang = result, paper, result.lang
        self._right, self._top = paper.width - _BORDER_MM, paper.height - _BORDER_MM
        self._left = self._right - _strip_mm(paper)
        self._height = _strip_mm(paper) / 48 + 0.1
        numbered = zip(finding_numbers(result.findings, result.lang), result.findings, strict=True)
        self._findings = [(number, finding) for number, finding in numbered if finding.severity != "info"]
        self._verdict = headline(result)

    def framed(self, contents: SheetContents, number: int, count: int) -> Page:
        marks = [rectangle("frame", (_BINDING_MM, _BORDER_MM, self._right, self._top))]
        block, floor = self._title_block(contents, number, count)
        strip = [Stroke("frame", [(self._left, _BORDER_MM), (self._left, self._top)]), *block]
        contents.page.marks += [*marks, *strip, *self._strip(contents, floor)]
        return contents.page

    def _title_block(self, contents: SheetContents, number: int, count: int) -> tuple[list[Mark], float]:
        network, lang, height = self._result.network, self._lang, self._height
        values = {
            "project": PurePath(network.name).stem.removesuffix(".sized") if "." in network.name else network.name,
            "date": str(issued()),
            **network.presentation.titles,
            "title": contents.page.name,
            "method": self._result.profile.title,
            "scale": scale_text(contents.scale) if contents.scale else say("sheet.no-scale", lang),
            "paper": self._paper.name,
            "sheet": f"{number} / {count}",
            "program": f"PlomberCAD {__version__}",
        }
        rows = ("project", "client", "title", "method program", "author date", "scale paper", "number revision sheet")
        marks, y = list[Mark](), float(_BORDER_MM)
        for keys in map(str.split, reversed(rows)):
            tall, width = (
                height * (1.45 if keys[0] in ("project", "title") else 1),
                (self._right - self._left) / len(keys),
            )
            top = y + tall + 2.6 * height
            for place, key in enumerate(keys):
                x, text = self._left + place * width, values.get(key, "")
                marks.append(rectangle("ink", (x, y, x + width, top)))
                marks.append(Words("plan", say(f"title.{key}", lang), (x + 1.5, top - 0.9 * height), 0.7 * height, 0))
                fitted = max(min(tall, (width - 3) / (width_mm(text, 1.08) or 1)), 0.6 * height)
                shown = wrapped(text, fitted * 1.07, width - 3)
                at = (x + 1.5, y + 0.7 * height + tall / 2)
                marks += [Words("ink", shown[0] + "…" * (len(shown) > 1), at, fitted, 0, 0, tall > height)] * bool(text)
            y = top
        return [*marks, Stroke("frame", [(self._left, y), (self._right, y)])], y

    def _strip(self, contents: SheetContents, floor: float) -> Iterator[Mark]:
        """From the top. The verdict has its room first, then the legend and the schedule."""
        pitch, lang = 1.85 * self._height, self._lang
        rows = int((self._top - floor - 3) / pitch)
        used = {system for system, _ in contents.lengths_m} | contents.symbols
        legend = [name for name in (*SYSTEMS, "unsized", *SYMBOLS) if name in used]
        notes = list(self._notes(contents))
        kept = min(len(notes) + 2, max(rows // 4, 4))
        schedule = sorted(
            (each for each in contents.lengths_m.items() if each[1] >= 0.05),
            key=lambda e: (SYSTEMS.index(e[0][0]), e[0][1].material, e[0][1].bore_m),
        )
        x, y = self._left + 2.5, self._top - 1.2 * pitch

        def section(key: str, count: int, room: int) -> Iterator[tuple[int, float]]:
            nonlocal y, rows
            marks.append(Words("ink", say(f"sheet.{key}", lang), (x, y), self._height * 1.1, 0, is_bold=True))
            shown = count if count <= room - 2 else max(room - 3, 0)
            for row in range(shown):
                yield row, (y := y - pitch)
            if shown < count:
                marks.append(Words("warning", say(f"sheet.more-{key}", lang), (x, y := y - pitch), self._height, 0))
            y, rows = y - 1.7 * pitch, rows - shown - 2 - (shown < count)

        marks: list[Mark] = []
        for row, at in section("legend", len(legend), (rows - kept) * 2 // 3):
            marks += legend_row(legend[row], say(f"symbol.{legend[row]}", lang), (x, at), self._height)
        for row, at in section("schedule", len(schedule) + 1, rows - kept):
            marks += self._schedule_row(schedule[row - 1] if row else None, x, at)
        for row, at in section("notes", len(notes), rows + 1):
            marks.append(Words(*notes[row], (x, at), self._height * 0.92, 0))
        yield from marks

    def _notes(self, contents: SheetContents) -> Iterator[tuple[str, str]]:
        lang, is_ok = self._lang, self._result.ok
        texts = [("ink" if is_ok or place else "error", line) for place, line in enumerate(self._verdict)]
        texts[2 - is_ok : 2 - is_ok] = [("ink", note.text(lang)) for note in contents.notes]
        own = [(number, f) for number, f in self._findings if number in contents.findings or f.position is None]
        texts += [(finding.severity, f"{number}  {finding.message.text(lang)}") for number, finding in own[:60]]
        for pen, text in texts:
            yield from ((pen, line) for line in wrapped(text, self._height * 0.92, self._right - self._left - 5))

    def _schedule_row(self, entry: tuple[tuple[str, PipeSize], float] | None, x: float, y: float) -> Iterable[Mark]:
        lang, width = self._lang, self._right - self._left - 5
        texts = [say(f"column.{key}", lang) for key in ("system", "size", "bore", "length")]
        if entry:
            (system, size), length_m = entry
            figures = (
                (unit_under(f"column.{key}", lang), v) for key, v in (("bore", size.bore_m * 1e3), ("length", length_m))
            )
            numbers = [
                number_text(unit.of(v), unit.spec, lang) if unit else number_text(v, ".1f", lang) for unit, v in figures
            ]
            texts = [say(f"system.{system}", lang), size.label, *numbers]
        columns = zip(texts, (0, 0.19, 0.72, 1), (0, 0, 1, 1), strict=True)
        height, rule = self._height * (1 if entry else 0.75), y - 0.95 * self._height
        cells = [Words("ink", text, (x + share * width, y), height, align) for text, share, align in columns]
        return [*cells, Stroke("rule" if entry else "ink", [(x, rule), (x + width, rule)])]


def lengths_by_size(pipes: Iterable[tuple[str, PipeSize, float]]) -> Counter[tuple[str, PipeSize]]:
    lengths: Counter[tuple[str, PipeSize]] = Counter()
    for system, size, length_m in pipes:
        lengths[system, size] += length_m  # type: ignore[assignment]
    return lengths
