"""The calculator of a pressure: what is left at the end of a path of pipes, after a rise and some devices."""

from ..base.errors import InputError
from ..base.findings import Finding, error
from ..base.json_values import DECIMALS
from ..base.messages import Message
from ..base.units import LENGTH_M, PA_PER_KPA, PA_PER_M_WATER, PRESSURE_PA
from ..config.settings import Settings
from ..parsing.quantities import parse_quantity
from ..sizing.result import Result
from .answer import CalculatorAnswer, findings_that_apply, pipe_line, pipe_values
from .forms import Given
from .friction import FINDINGS_OF_SIZING, LOSS_KEYS, listed_section, solve_pipe


def calculate_pressure(given: Given, settings: Settings) -> CalculatorAnswer:
    """The loss in each pipe and the pressure at the end, with an error where that is less than is required."""
    source_kpa = parse_quantity("pressure", given["pressure"], PRESSURE_PA) / PA_PER_KPA
    height_kpa = _rise_m(given.get("rise", "0 m")) * PA_PER_M_WATER / PA_PER_KPA
    devices_pa = sum(parse_quantity("loss", loss, PRESSURE_PA, zero=True) for loss in given.get("loss", ()))
    devices_kpa = devices_pa / PA_PER_KPA

    pipes = []
    lines = []
    by_code: dict[str, Finding] = {}  # each is told once, whatever the number of pipes
    for number, text in enumerate(given["pipe"], 1):
        result = _solve_step(given, settings, number, text)
        pipe = pipe_values(result, *LOSS_KEYS)
        pipes.append(pipe)
        line = pipe_line(result.schedule.pipes[0])
        lines.append(Message("answer.step", number=number, pipe=line, loss=pipe["loss_kpa"]))
        for finding in findings_that_apply(result, *FINDINGS_OF_SIZING):
            if finding.severity != "info":
                by_code[finding.code] = finding

    pipes_kpa = sum(pipe["loss_kpa"] for pipe in pipes)
    left_kpa = source_kpa - height_kpa - devices_kpa - pipes_kpa
    terms = {
        "source_kpa": source_kpa,
        "height_kpa": height_kpa,
        "devices_kpa": devices_kpa,
        "pipes_kpa": pipes_kpa,
        "pressure_kpa": left_kpa,
    }
    lines.append(Message("answer.path", **terms))
    findings = list(by_code.values())
    required_kpa = parse_quantity("required", given.get("required", "0 Pa"), PRESSURE_PA, zero=True) / PA_PER_KPA
    if left_kpa < required_kpa:
        findings.insert(0, error("path-short", short=required_kpa - left_kpa))
    values = {"pipes": pipes, **{key: round(value, DECIMALS) for key, value in terms.items()}}
    return CalculatorAnswer(result.lang, values, lines, findings)


def _rise_m(text: str) -> float:
    """A fall is typed with a minus sign, which a length may not otherwise have."""
    text = text.strip()
    height_m = parse_quantity("rise", text.lstrip("+-"), LENGTH_M, zero=True)
    return -height_m if text.startswith("-") else height_m


def _solve_step(given: Given, settings: Settings, number: int, text: str) -> Result:
    """A pipe is typed as its length, flow, size and any fittings, with semicolons between them."""
    try:
        length, flow, size_text, *fittings = (part.strip() for part in text.split(";"))
    except ValueError:
        raise InputError("bad-pipe", value=text) from None
    return solve_pipe(given, settings, flow, size_text, listed_section(str(number), length, ";".join(fittings)))
