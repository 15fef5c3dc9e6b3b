"""The few lines that sum a result up, the same in the terminal, the drawing and the report."""

import math
from collections.abc import Sequence

from ...base.findings import Finding
from ...base.messages import Message, say
from ...base.units import PA_PER_M_WATER
from ..methods.protocol import MethodProfile
from .schedule import Schedule

_MOST_CIRCUITS = 4


def summary_lines(schedule: Schedule, findings: Sequence[Finding], profile: MethodProfile, lang: str) -> list[str]:
    """The sentences that sum a result up, with the totals first. `Result.sized.headline` shows them."""
    lines = []
    lines.append(
        say(
            "summary.totals",
            lang,
            method=profile.title,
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
        tap, decides = path.fixture, profile.pressure_decides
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
        short = (f.message.values for f in findings if (f.code, f.element) == ("pressure-short", tap.id))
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
    if any(finding.code == "no-heights" for finding in findings):
        lines.append(say("summary.flat", lang))
    return lines
