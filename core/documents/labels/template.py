"""What a run's label says: a text in which each `{field}` stands for one of its figures."""

from collections.abc import Callable, Sequence

from ...base.messages import number_text, say
from ...config.label_template import FIELD_PATTERN, USUAL_TEMPLATE
from ...water.records.elements import PipeRecord

Run = Sequence[PipeRecord]


def _in_doubt(pipe: PipeRecord) -> str:
    """A question mark follows the size of a pipe whose flow is not known."""
    return " ?" if not pipe.flow_m3_s and pipe.rule not in ("locked", "ring") and not pipe.circulation else ""


def _figure(name: str, lang: str, value: float | None, factor: float = 1.0) -> str:
    return "" if value is None else say(f"label.{name}", lang, value=value * factor)


def _ids(run: Run) -> str:
    numbers = sorted(int(pipe.id[1:]) for pipe in run)
    if len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1:
        return f"P{numbers[0]}-{numbers[-1]}"
    return "P" + ",".join(map(str, numbers[:4])) + ",..." * (len(numbers) > 4)


FIELDS: dict[str, Callable[[Run, str], str]] = {
    "label": lambda run, _: run[0].size.label + _in_doubt(run[0]),
    "size": lambda run, _: run[0].size.name + _in_doubt(run[0]),
    "material": lambda run, _: run[0].size.code,
    "system": lambda run, lang: say(f"short.{run[0].system}", lang),
    "id": lambda run, _: run[0].name or _ids(run),
    "fixtures": lambda run, _: str(run[0].fixture_count),
    "units": lambda run, lang: (
        "" if (n := run[0].method_values.get("fixture_units")) is None else number_text(n, "g", lang)
    ),
    "bore": lambda run, lang: _figure("bore", lang, run[0].size.bore_m, 1e3),
    "length": lambda run, lang: _figure("length", lang, sum(pipe.length_m for pipe in run)),
    "flow": lambda run, lang: _figure("flow", lang, run[0].flow_m3_s, 1e3),
    "velocity": lambda run, lang: _figure("velocity", lang, run[0].velocity_m_s),
    "loss": lambda run, lang: _figure("loss", lang, sum(pipe.loss_pa for pipe in run), 1e-3),
    "pressure": lambda run, lang: _figure("pressure", lang, run[-1].end_pressure_pa, 1e-3),
    "temperature": lambda run, lang: _figure("temperature", lang, run[-1].circulation and run[-1].circulation.end_c),
}


def label_of(template: str, run: Run, lang: str) -> str:
    if template == USUAL_TEMPLATE:
        return FIELDS["label"](run, lang)
    return " ".join(FIELD_PATTERN.sub(lambda found: FIELDS[found[1]](run, lang), template).split())
