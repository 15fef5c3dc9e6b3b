"""`plombercad compare`: size one network by several methods, and set the results side by side."""

from collections.abc import Sequence
from pathlib import Path

from .._readers import open_source
from ..core.base.errors import InputError, choose
from ..core.base.messages import Locale, say
from ..core.base.units import LITRES_PER_M3, PA_PER_KPA
from ..core.calculators.comparison import Comparison, compare
from ..core.config.drainage import NO_DRAINAGE
from ..core.model.network import Network
from ..core.sizing.result import Result
from ..core.water.methods import methods
from .options import Options, as_project, project_file
from .outcome import SIZED, SIZED_WITH_ERRORS, Outcome, json_outcome

_Table = list[list[str]]


def run_comparison(path: Path, options: Options) -> Outcome:
    """Compare the methods that `--methods` names, or all of them. If all refuse the network, the first one says why."""
    names = options.methods.split(",") if options.methods else methods()
    chosen = dict.fromkeys(choose("--methods", name, methods()) for name in names)
    network = _water_supply(path, options)
    compared = compare(network, chosen)
    if not compared.results:
        raise next(outcome for outcome in compared.outcomes.values() if not isinstance(outcome, Result))
    is_sound = all(isinstance(outcome, Result) and outcome.ok for outcome in compared.outcomes.values())
    status = SIZED if is_sound else SIZED_WITH_ERRORS
    if options.json:
        return json_outcome(status, compared.to_dict())
    lines = [*_aligned(_table_of_methods(compared)), "", *_aligned(_table_of_sizes(compared))]
    notes = _notes(compared)
    if network.drains is not None:
        notes.append(say("compare.drains-left-out", compared.locale))
    if notes:
        lines += ["", *notes]
    return Outcome(status, "\n".join(lines))


def _water_supply(path: Path, options: Options) -> Network:
    """Read the network. Drains that cannot be read, as for want of an outfall, do not stop the comparison."""
    file, given = project_file(options), as_project(options)
    try:
        network = open_source(path, file, given).network
    except InputError as refusal:
        try:
            return open_source(path, file, given | {"drainage": NO_DRAINAGE}).network
        except InputError:
            raise refusal from None
    if network.drains is not None and not network.pipes:
        raise InputError("compare-has-no-water")
    return network


def _table_of_methods(compared: Comparison) -> _Table:
    locale = compared.locale
    rows = [[say(f"compare.{key}", locale) for key in ("number", "method", "flow", "worst", "errors", "warnings")]]
    for number, (name, result) in enumerate(compared.results.items(), 1):
        flow_m3_s = sum(origin.flow_m3_s for origin in result.schedule.origins)
        flow = say("compare.l-s", locale, flow=flow_m3_s * LITRES_PER_M3)
        severities = [finding.severity for finding in result.findings]
        counts = [str(severities.count("error")), str(severities.count("warning"))]
        rows.append([str(number), name, flow, _worst_tap(result, locale), *counts])
    return rows


def _worst_tap(result: Result, locale: Locale) -> str:
    if result.schedule.critical_path is None:
        return ""
    tap = result.schedule.critical_path.fixture
    return say("compare.tap", locale, id=tap.id, has=tap.pressure_pa / PA_PER_KPA, needs=tap.required_pa / PA_PER_KPA)


def _table_of_sizes(compared: Comparison) -> _Table:
    """It has a column for each method, under that method's number in the first table."""
    locale = compared.locale
    headings = [say(f"column.{key}", locale) for key in ("id", "system", "count")]
    rows = [headings + [str(number) for number, _ in enumerate(compared.results, 1)]]
    runs_before = None
    for by_method in zip(*(result.schedule.pipes for result in compared.results.values()), strict=True):
        pipe = by_method[0]
        runs = [sized.run for sized in by_method]
        if pipe.name or runs != runs_before:  # the pipes of one run share a row, unless the user named them
            system = say(f"system.{pipe.system}", locale)
            labels = [sized.size.label for sized in by_method]
            rows.append([pipe.name or pipe.id, system, str(pipe.fixture_count), *labels])
        runs_before = runs
    return rows


def _notes(compared: Comparison) -> list[str]:
    notes = []
    for name, outcome in compared.outcomes.items():
        if not isinstance(outcome, Result):
            notes.append(say("compare.refused", compared.locale, method=name, reason=outcome.message))
        elif not outcome.ok:
            notes.append(say("compare.error", compared.locale, method=name, reason=outcome.findings[0].message))
    return notes


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
