"""`plombercad compare`, `calc`, `inspect` and `template`, once their options are known."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .._readers import open_source
from ..core.base.errors import choose
from ..core.base.messages import UNIT_SYSTEMS, locale_of, say
from ..core.calculators.calculations import calculate
from ..core.calculators.comparison import Comparison, compare
from ..core.calculators.forms import FORMS
from ..core.config.precedence import merge_projects
from ..core.config.project import parse_project
from ..core.water.methods import methods
from ..core.water.result.result import Result
from ..table_io.sections.template import write_template
from .options import as_project, project_file
from .outcome import SIZED, SIZED_WITH_ERRORS, Outcome


def _json(content: dict[str, Any]) -> str:
    return json.dumps(content, ensure_ascii=False, allow_nan=False, indent=1)


def inspection(options: dict[str, Any], lang: str) -> Outcome:
    from .inspect_command import inspect  # the others need no ezdxf

    return inspect(options, lang)


def template(options: dict[str, Any], lang: str) -> Outcome:
    path, unit_system = Path(options["file"]), choose("--unit-system", options["unit_system"] or "metric", UNIT_SYSTEMS)
    write_template(path, locale_of(lang, unit_system))
    return Outcome(SIZED, say("summary.written", lang, files=[str(path)]))


def calculator(name: str, options: dict[str, Any], lang: str) -> Outcome:
    general = as_project({key: options[key] for key in ("unit_system", "lang")})
    settings = parse_project(merge_projects({}, project_file(options), general)[0]).settings
    answer = calculate(name, {field.name: options[field.name] for field in FORMS[name]}, settings)
    status = SIZED_WITH_ERRORS if any(finding.severity == "error" for finding in answer.findings) else SIZED
    text = _json(answer.to_dict()) if options["json"] else "\n".join(answer.texts())
    return Outcome(status, text, is_json=options["json"])


def comparison(options: dict[str, Any], lang: str) -> Outcome:
    names = options["methods"].split(",") if options["methods"] else methods()
    chosen = dict.fromkeys(choose("--methods", name, methods()) for name in names)
    source = open_source(Path(options["file"]), project_file(options), as_project(options))
    compared = compare(source.network, chosen)
    if not compared.results:
        raise next(outcome for outcome in compared.outcomes.values() if not isinstance(outcome, Result))
    is_sound = all(isinstance(outcome, Result) and outcome.ok for outcome in compared.outcomes.values())
    text = _json(compared.to_dict()) if options["json"] else "\n".join(_side_by_side(compared))
    return Outcome(SIZED if is_sound else SIZED_WITH_ERRORS, text, is_json=options["json"])


def _side_by_side(compared: Comparison) -> list[str]:
    lang, results = compared.locale, compared.results
    summary = [[say(f"compare.{key}", lang) for key in ("number", "method", "flow", "worst", "errors", "warnings")]]
    for number, (name, result) in enumerate(results.items(), 1):
        path, severities = result.schedule.critical_path, [finding.severity for finding in result.findings]
        flow = say("compare.l-s", lang, flow=sum(origin.flow_m3_s for origin in result.schedule.origins) * 1000)
        tap = path and path.fixture
        worst = (
            say("compare.tap", lang, id=tap.id, has=tap.pressure_pa / 1e3, needs=tap.required_pa / 1e3) if tap else ""
        )
        summary.append([str(number), name, flow, worst, *(str(severities.count(s)) for s in ("error", "warning"))])
    sizes = [[*(say(f"column.{key}", lang) for key in ("id", "system", "count")), *(row[0] for row in summary[1:])]]
    before = None
    for same in zip(*(result.schedule.pipes for result in results.values()), strict=True):
        first, runs = same[0], [pipe.run for pipe in same]
        if first.name or runs != before:  # one line a run
            system, labels = say(f"system.{first.system}", lang), (pipe.size.label for pipe in same)
            sizes.append([first.name or first.id, system, str(first.fixture_count), *labels])
        before = runs
    notes = []
    for name, outcome in compared.outcomes.items():
        if not isinstance(outcome, Result):
            notes.append(say("compare.refused", lang, method=name, reason=outcome.message))
        elif not outcome.ok:
            notes.append(say("compare.error", lang, method=name, reason=outcome.findings[0].message))
    return [*_aligned(summary), "", *_aligned(sizes), *([""] if notes else []), *notes]


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
