"""A survey in words and as JSON."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from ...core.base.geometry import Point
from ...core.base.messages import Message, say
from ...core.base.names import own_name
from ...core.water.result.result_json import finding_json
from .drawing_survey import Survey
from .pipe_candidates import PipeCandidate

FORMAT_VERSION = 1
_MOST = 12


def survey_lines(found: Survey, lang: str) -> list[str]:
    return [line.text(lang) for line in _messages(found)]


def _some(items: Sequence[object]) -> list[object]:
    return [*items[:_MOST], *[Message("survey.more", count=len(items) - _MOST)] * (len(items) > _MOST)]


def _counted(counts: Counter[str]) -> list[object]:
    return [Message("survey.times", count=count, what=Message(f"kind.{kind}")) for kind, count in counts.most_common()]


def _messages(found: Survey) -> Iterator[Message]:
    network, verdict = found.plan.network, found.plan.unit_verdict
    yield Message(f"survey.units-{verdict.basis}", units=verdict.units, why=_unit_reasons(found))
    known = [
        Message("survey.layer", name=name, system=Message(f"system.{layer.system}"), lines=layer.lines)
        for name, layer in found.layers.items()
        if layer.system
    ]
    yield Message("survey.layers", layers=known) if known else Message("survey.no-layers")
    yield from map(_candidate, found.candidates)
    yield from [Message("survey.tentative")] * found.is_tentative
    fixtures, devices = Counter(f.kind for f in network.fixtures), Counter(d.kind for d in network.devices)
    unfed = sum(not fixture.connections for fixture in network.fixtures)
    yield (
        Message("survey.fixtures", kinds=_counted(fixtures), unfed=unfed) if fixtures else Message("survey.no-fixtures")
    )
    yield from [Message("survey.devices", kinds=_counted(devices))] * bool(devices)
    if unknown := _unknown_blocks(found):
        named: Counter[str] = Counter()
        for name, count in unknown:
            named[own_name(name)] += count
        yield Message(
            "survey.blocks", blocks=_some([Message("survey.times", count=n, what=name) for name, n in named.items()])
        )
    if network.pipes:
        yield Message("survey.pieces", count=len(found.pieces))
        for piece in found.pieces[:_MOST]:
            values = {"systems": [Message(f"system.{system}") for system in piece.systems], "length": piece.length_m}
            yield Message("survey.piece", **values, fixtures=piece.fixtures, at=network.in_drawing(piece.point))
        ends = [Message("survey.end", at=network.in_drawing(point)) for point, _ in found.open_ends]
        yield Message("survey.ends", count=len(ends), ends=_some(ends)) if ends else Message("survey.no-ends")
        yield from [Message("survey.no-origin")] * (not network.origins)
    told: Counter[str] = Counter()
    for finding in (finding for finding in network.findings if finding.severity != "info"):
        told[finding.code] += 1
        if told[finding.code] <= 3 and not finding.code.startswith("units-"):
            yield Message("summary.told", severity=Message(f"severity.{finding.severity}"), text=finding.message)


def _unit_reasons(found: Survey) -> list[Message]:
    verdict = found.plan.unit_verdict
    header = Message("units.header", units=verdict.header) if verdict.header else Message("units.no-header")
    notation = [Message("units.imperial")] * verdict.by_notation
    rivals = [Message("units.rivals", rivals=verdict.rivals)] * bool(verdict.rivals)
    return [header, *verdict.reasons(verdict.units), *notation, *rivals]


def _candidate(candidate: PipeCandidate) -> Message:
    layer, look, lines, system, fixtures = candidate
    what = Message("survey.look", name=layer, colour=look.colour, linetype=look.linetype) if look else layer
    why = Message("survey.by-ends", count=fixtures) if fixtures else Message("survey.by-name")
    suggested = Message(f"system.{system}") if system else Message("survey.any-system")
    return Message("survey.candidate", what=what, lines=lines, system=suggested, why=why)


def _unknown_blocks(found: Survey) -> list[tuple[str, int]]:
    """Those that pipes stop at come first, then the commonest."""
    at_pipes = {f.message.values.get("name") for f in found.plan.network.findings if f.code == "block-unknown"}
    unknown = [(name, count) for name, (count, kind) in found.blocks.items() if kind is None]
    return sorted(unknown, key=lambda block: (block[0] not in at_pipes, -block[1]))


def survey_json(found: Survey, lang: str) -> dict[str, Any]:
    """Scripts depend on these keys: add to them, never rename or remove one."""
    network, verdict = found.plan.network, found.plan.unit_verdict

    def place(point: Point) -> list[float]:
        return list(network.in_drawing(point))

    return {
        "format_version": FORMAT_VERSION,
        "units": verdict.units,
        "units_basis": verdict.basis,
        "header_units": verdict.header,
        "units_reasons": [say("report.value", lang, value=reason) for reason in _unit_reasons(found)],
        "extent": [round(side, 6) for side in found.extent],
        "layers": [
            {"name": n, "lines": k.lines, "system": k.system, "hidden": k.is_hidden} for n, k in found.layers.items()
        ],
        "looks": [
            {"layer": look.layer, "colour": look.colour, "linetype": look.linetype, "lines": len(lines)}
            for look, lines in sorted(found.plan.scan.lines.items(), key=lambda item: str(item[0]))
        ],
        "candidates": [
            {
                "layer": c.layer,
                "colour": c.look and c.look.colour,
                "linetype": c.look and c.look.linetype,
                "system": c.system,
            }
            for c in found.candidates
        ],
        "tentative": found.is_tentative,
        "blocks": [{"name": name, "count": count, "kind": kind} for name, (count, kind) in found.blocks.items()],
        "unknown_blocks": [name for name, _ in _unknown_blocks(found)],
        "fixtures": [
            {
                "kind": f.stated.own_kind or f.kind,
                "position": place(f.position),
                "name": f.name,
                "on_pipe": bool(f.connections),
            }
            for f in network.fixtures
        ],
        "devices": [{"kind": d.kind, "position": place(d.position), "name": d.name} for d in network.devices],
        "origins": [{"position": place(network.nodes[origin.node])} for origin in network.origins],
        "open_ends": [{"system": system, "position": place(point)} for point, system in found.open_ends],
        "pieces": [
            {"systems": p.systems, "pipes": p.pipes, "length_m": round(p.length_m, 6), "fixture_count": p.fixtures}
            | {"has_origin": p.has_origin, "position": place(p.point)}
            for p in found.pieces
        ],
        "findings": [finding_json(finding, network, lang) for finding in network.findings],
    }
