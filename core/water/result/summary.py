"""The few lines that sum a result up, the same in the terminal, the drawing and the report."""

import math
from collections import Counter
from collections.abc import Sequence

from ...base.findings import Finding
from ...base.messages import Message, say
from ...base.units import PA_PER_M_WATER
from .result import Result

_MOST_CIRCUITS = 4


def headline(result: Result) -> list[str]:
    schedule, lang = result.schedule, result.lang
    lines = [] if result.ok else [say("summary.errors", lang)]
    lines.append(
        say(
            "summary.totals",
            lang,
            method=result.profile.title,
            pipes=len(schedule.pipes),
            length=sum(pipe.length_m for pipe in schedule.pipes),
            fixtures=len(schedule.fixtures),
            flow=sum(origin.flow_m3_s for origin in schedule.origins) * 1000,
            kpa=sorted({origin.pressure_pa / 1000 for origin in schedule.origins}),
        )
    )
    for origin in schedule.origins:
        if origin.budget:
            key = "summary.average-loss" if "gradient_kpa_m" in origin.budget else "summary.adjusted"
            lines.append(say(key, lang, **origin.budget))
    if (path := schedule.critical_path) is not None:
        tap, decides = path.fixture, result.profile.pressure_decides
        lines.append(
            say(
                "summary.enough" if not tap.is_short else "summary.short" if decides else "summary.doubtful",
                lang,
                id=tap.id,
                kind=tap.own_kind or Message(f"kind.{tap.kind}"),
                has=tap.pressure_pa / 1000,
                needs=tap.required_pa / 1000,
                margin=abs(path.margin_pa) / 1000,
            )
        )
        short = (f.message.values for f in result.findings if (f.code, f.element) == ("pressure-short", tap.id))
        lines += [say("summary.at-best", lang, at_best=values["at_best"]) for values in short]
    if saving := schedule.saving:
        before, after = (
            Message(f"amount.{saving.objective}", value=v, sign=f" {saving.currency}".rstrip()) for v in saving[2:4]
        )
        bound = math.ceil(round(saving.error_bound_percent * 100, 4)) / 100
        doubt = Message("saving.within", percent=bound) if bound else Message("saving.exact")
        named = Message(f"objective.{saving.objective}")
        lines.append(
            say("saving.told", lang, objective=named, before=before, after=after, percent=saving.percent, doubt=doubt)
        )
    for circuit in schedule.circuits[:_MOST_CIRCUITS]:
        running = {"flow": circuit.flow_m3_s * 1000, "head": circuit.head_pa / PA_PER_M_WATER, "back": circuit.return_c}
        lines.append(say("summary.circuit", lang, id=circuit.heater, watts=circuit.heat_loss_w, **running))
    if any(finding.code == "no-heights" for finding in result.findings):
        lines.append(say("summary.flat", lang))
    return lines


def finding_numbers(findings: Sequence[Finding], lang: str) -> list[str]:
    """E1, E2, W1 and so on: how the drawing's marks refer to the findings."""
    counts: Counter[str] = Counter()
    numbers = []
    for finding in findings:
        counts[finding.severity] += 1
        numbers.append(f"{say(f'severity.{finding.severity}', lang)[0].upper()}{counts[finding.severity]}")
    return numbers
