"""What is said of one sized input: its lines in the terminal, and its row in a batch's summary."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING

from ..core.base.findings import Finding
from ..core.base.geometry import Point
from ..core.base.messages import Message, say
from ..core.base.units import LITRES_PER_M3, PA_PER_KPA
from ..core.sized.finding_numbers import finding_numbers
from ..core.sizing.result import Result

if TYPE_CHECKING:
    from ..core.as_drawn.verify import Verification
_MOST_OF_A_CODE = 3
_MOST_FINDINGS = 12
_NOTE_SHOWN = "stored-settings"  # the one note that the terminal shows with the errors and the warnings


def summary_lines(result: Result, checked: Verification | None) -> list[str]:
    """Give the lines for the terminal: the verdicts of a check, the main results, and the first findings."""
    lines = [checked.summary()] if checked else []
    return lines + result.screen_headline() + _finding_lines(result)


def summary_row(result: Result, checked: Verification | None) -> dict[str, float | str | None]:
    """Give the cells of a batch's summary, by column."""
    severities = Counter(finding.severity for finding in result.findings)
    problems = (finding.message.text(result.lang) for finding in result.findings if finding.severity != "info")
    return {
        "units": result.network.units,
        **_water_cells(result),
        **_drain_cells(result),
        "errors": severities["error"],
        "warnings": severities["warning"],
        **(checked.tally() if checked else {}),
        "message": next(problems, ""),
    }


def _water_cells(result: Result) -> dict[str, float | str | None]:
    if not result.has_water:
        return {"fixtures": None}
    schedule = result.schedule
    return {
        "method": result.settings.method,
        "length_m": sum(pipe.length_m for pipe in schedule.pipes),
        "fixtures": len(schedule.fixtures),
        "flow_l_s": sum(origin.flow_m3_s for origin in schedule.origins) * LITRES_PER_M3,
        "margin_kpa": schedule.critical_path.margin_pa / PA_PER_KPA if schedule.critical_path else None,
    }


def _drain_cells(result: Result) -> dict[str, float | str | None]:
    """The flow is left empty where the method counts any of it in units alone."""
    drains = result.drainage
    if drains is None:
        return {}
    flows_m3_s = [outfall.flow_m3_s for outfall in drains.outfalls]
    return {
        "drainage": drains.method.name,
        "drain_length_m": sum(pipe.length_m for pipe in drains.pipes),
        "drained_fixtures": sum(outfall.fixture_count for outfall in drains.outfalls),
        "drain_units": sum(outfall.units for outfall in drains.outfalls),
        "drain_flow_l_s": None if None in flows_m3_s else sum(filter(None, flows_m3_s)) * LITRES_PER_M3,
    }


def _where(result: Result, finding: Finding, position: Point) -> str:
    """A section table names the nodes of its drains apart from those of its water."""
    drains = result.sized_drains
    network = drains.network if drains is not None and drains.is_own(finding) else result.network
    return network.where(position)


def _finding_lines(result: Result) -> list[str]:
    lang = result.lang
    lines = []
    shown: Counter[str] = Counter()
    for number, finding in zip(finding_numbers(result.findings, lang), result.findings, strict=True):
        is_worth_showing = finding.severity != "info" or finding.code == _NOTE_SHOWN
        if is_worth_showing and shown[finding.code] < _MOST_OF_A_CODE and shown.total() < _MOST_FINDINGS:
            shown[finding.code] += 1
            at = f" [{_where(result, finding, finding.position)}]" if finding.position else ""
            severity = Message(f"severity.{finding.severity}")
            lines.append(say("summary.finding", lang, severity=severity, number=number, at=at, text=finding.message))
    counts = Counter(finding.severity for finding in result.findings)
    not_shown = counts["error"] + counts["warning"] - (shown.total() - shown[_NOTE_SHOWN])
    if not_shown:
        lines.append(say("summary.more", lang, count=not_shown))
    lines.append(say("summary.counts", lang, errors=counts["error"], warnings=counts["warning"], notes=counts["info"]))
    return lines
