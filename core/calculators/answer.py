"""What a quick calculator gives back, and the parts of it that several take from a sized pipe."""

from dataclasses import dataclass

from ..base.findings import Finding
from ..base.json_values import JsonObject
from ..base.messages import Locale, Message, is_imperial
from ..base.units import MM_PER_M, PA_PER_KPA
from ..sizing.imperial_json import with_imperial
from ..sizing.result import Result
from ..water.records.elements import PipeRecord

FORMAT_VERSION = 1
_PIPE_KEYS = ("flow_l_s", "size", "label", "outer_diameter_mm", "inner_diameter_mm", "velocity_m_s", "gradient_kpa_m")
# These findings are about a building, and say nothing of one pipe.
_OF_WHOLE_NETWORKS = (
    "no-heights",
    "static-high",
    "static-low",
    "fittings-unlisted",
    "percent-used",
    "percent-unused",
    "service-unmarked",
    "pressures-indicative",
    "flat-entries-unknown",
    "building-size-unknown",
    "reducers-proposed",
    "booster-proposed",
    "stop-valve-missing",
    "check-valve-missing",
)


@dataclass
class CalculatorAnswer:
    """An answer, both as sentences for a person and as values for a script."""

    locale: Locale
    values: JsonObject  # named as in the result JSON
    lines: list[Message]
    findings: list[Finding]

    def texts(self) -> list[str]:
        """The lines to show, with the findings last."""
        told = [
            Message("summary.told", severity=Message(f"severity.{finding.severity}"), text=finding.message)
            for finding in self.findings
        ]
        return [line.text(self.locale) for line in (*self.lines, *told)]

    def to_dict(self) -> JsonObject:
        """The answer as JSON."""
        findings = [
            {"code": finding.code, "severity": finding.severity, "message": finding.message.text(self.locale)}
            for finding in self.findings
        ]
        answer = {"format_version": FORMAT_VERSION, **self.values, "findings": findings}
        return with_imperial(answer) if is_imperial(self.locale) else answer


def findings_that_apply(result: Result, *left_out: str) -> list[Finding]:
    """The findings that mean something for one pipe, less those with the codes that are `left_out`."""
    return [finding for finding in result.findings if finding.code not in (*_OF_WHOLE_NETWORKS, *left_out)]


def pipe_values(result: Result, *further_keys: str) -> JsonObject:
    """The first pipe's flow, size, velocity and gradient as in the result JSON, with any further keys."""
    pipe = result.to_dict()["pipes"][0]
    return {key: pipe[key] for key in (*_PIPE_KEYS, *further_keys) if key in pipe}


def pipe_line(pipe: PipeRecord) -> Message:
    """The sentence that gives a pipe's size, bore, velocity and gradient."""
    return Message(
        "answer.pipe",
        label=pipe.size.label,
        bore=pipe.size.bore_m * MM_PER_M,
        velocity=pipe.velocity_m_s,
        gradient=pipe.gradient_pa_m / PA_PER_KPA,
    )
