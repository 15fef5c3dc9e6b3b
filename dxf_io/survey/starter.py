"""A first project file for a drawing. What is sure is set; what only the user knows is there as a comment."""

import json
import re

from ...core.base.messages import say
from ...core.catalogue.systems import SYSTEMS
from ...core.config.method_names import DEFAULT_METHOD
from .drawing_survey import Survey
from .pipe_candidates import as_drawing_keys

_MOST_COMMENTS = 40


def starter_project(found: Survey, lang: str) -> str:
    network, verdict, project = found.plan.network, found.plan.unit_verdict, found.plan.project

    def remark(key: str) -> str:
        return "# " + say(f"starter.{key}", lang)

    lines = [
        remark("title"),
        f"method = {_value(project.settings.method or DEFAULT_METHOD)}",
        f'# pressure = "3 bar"  {remark("pressure")}',
    ]
    lines += [
        "",
        "[drawing]",
        f"# units = {_value(verdict.units)}  {remark('units')}"
        if verdict.basis == "doubt"
        else f"units = {_value(verdict.units)}",
    ]
    lines.append('view = "elevation"' if project.view == "elevation" else f'# view = "elevation"  {remark("view")}')
    if project.origin:
        lines.append(f"origin = {_value(project.origin)}")
    elif not network.origins:
        ends = sorted(
            (network.in_drawing(point) for point, system in found.open_ends if system == "cold"), key=lambda p: p[::-1]
        )
        lines += [
            remark("origin"),
            *(f"# origin = {_value([round(v, 2) for v in end])}" for end in ends[:8] or [(0, 0, 0)]),
        ]

    keys = as_drawing_keys(found.candidates) if found.is_tentative else {}
    lines += ["", "[drawing.layers]", *[remark("tentative")] * found.is_tentative]
    for system in SYSTEMS:
        names = [
            name
            for name, layer in found.layers.items()
            if layer.system == system and found.plan.scan.vocabulary.layer(name)
        ]
        lines += [f"{system} = {_value(names)}"] if (names := names + keys.get("layers", {}).get(system, [])) else []
    others = [c.layer for c in found.candidates if c.look is None and not (c.system and found.is_tentative)]
    lines += [f"{remark('candidates')} {_value(others)}"] * bool(others)

    lines += ["", "[drawing.blocks]"]
    lines += [f"{_value(name)} = {_value(kind)}" for name, kind in _by_size(found).items()]
    unknown = sorted(
        (name for name, (_, kind) in found.blocks.items() if kind is None), key=lambda n: -found.blocks[n][0]
    )
    lines += [remark("blocks")] * bool(unknown) + [f'# {_value(name)} = "ignore"' for name in unknown[:_MOST_COMMENTS]]
    for rule in keys.get("lines", ()):
        lines += ["", "[[drawing.lines]]", *(f"{key} = {_value(value)}" for key, value in rule.items())]
    return "\n".join([*lines, ""])


def _by_size(found: Survey) -> dict[str, str | None]:
    """The blocks whose kind is not that of their name."""
    names = (str(f.message.values["name"]) for f in found.plan.network.findings if f.code == "kind-from-size")
    return {name: found.blocks[name][1] for name in names if name in found.blocks}


def _value(value: object) -> str:
    """JSON's texts, numbers and lists are TOML's too, but for a few characters."""
    return re.sub(r"[\x7f\ud800-\udfff]", "?", json.dumps(value, ensure_ascii=False))
