"""What a run's label says: a template in which each `{field}` stands for something that is known of the run."""

from collections.abc import Callable

from ...base.messages import say
from ...base.units import MM_PER_M
from ...config.label_template import FIELD_PATTERN, USUAL_TEMPLATE
from ...sized.elements import Run
from ...sized.sized_network import SizedNetwork

_MOST_IDS = 4  # that a label lists one by one


def label_of(template: str, run: Run, sized: SizedNetwork) -> str:
    """The label of one run of a sized network, with each field of the template filled in."""
    if template == USUAL_TEMPLATE:  # by far the commonest, and needed for every run after every edit
        return _material_and_size(run, sized)
    filled = FIELD_PATTERN.sub(lambda found: _field_text(found[1], run, sized), template)
    return " ".join(filled.split())


def _field_text(field: str, run: Run, sized: SizedNetwork) -> str:
    if field in _COMMON_FIELDS:
        return _COMMON_FIELDS[field](run, sized)
    return sized.label_field(field, run)


def _material_and_size(run: Run, sized: SizedNetwork) -> str:
    return run[0].size.label + _doubt_mark(run, sized)


def _doubt_mark(run: Run, sized: SizedNetwork) -> str:
    return " ?" if sized.is_size_in_doubt(run[0]) else ""


def _ids(run: Run) -> str:
    """`P3-7` for pipes whose numbers follow one another, and otherwise a list such as `P3,5`."""
    numbers = sorted(int(pipe.id.removeprefix("P")) for pipe in run)
    if len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1:
        return f"P{numbers[0]}-{numbers[-1]}"
    listed = "P" + ",".join(map(str, numbers[:_MOST_IDS]))
    return listed + ",..." if len(numbers) > _MOST_IDS else listed


# The fields that mean the same in every discipline. Any other is the discipline's to fill in.
_COMMON_FIELDS: dict[str, Callable[[Run, SizedNetwork], str]] = {
    "label": _material_and_size,
    "size": lambda run, sized: run[0].size.name + _doubt_mark(run, sized),
    "material": lambda run, _: run[0].size.code,
    "system": lambda run, sized: say(f"short.{run[0].system}", sized.locale),
    "id": lambda run, _: run[0].name or _ids(run),
    "bore": lambda run, sized: say("label.bore", sized.locale, value=run[0].size.bore_m * MM_PER_M),
    "length": lambda run, sized: say("label.length", sized.locale, value=sum(pipe.length_m for pipe in run)),
}
