"""A survey in words and as JSON."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from ...core.base.findings import Finding
from ...core.base.geometry import Point
from ...core.base.messages import Locale, Message, say
from ...core.base.names import own_name
from ...core.catalogue.kinds import drain_outlets
from ...core.catalogue.systems import System
from ...core.model.network import Network
from ...core.sizing.result_json import finding_json
from .architecture_report import architecture_json, architecture_messages
from .drawing_survey import SeparatePiece, Survey
from .found_appliances import paired_appliances
from .pipe_candidates import PipeCandidate

FORMAT_VERSION = 1
_MOST_LISTED = 12
_MOST_OF_A_CODE = 3


def survey_lines(found: Survey, lang: Locale) -> list[str]:
    """Tell a survey in sentences, one to a line."""
    return [line.text(lang) for line in _messages(found)]


def _some(items: Sequence[object]) -> list[object]:
    listed = list(items[:_MOST_LISTED])
    if len(items) > _MOST_LISTED:
        listed.append(Message("survey.more", count=len(items) - _MOST_LISTED))
    return listed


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
    if found.is_tentative:
        yield Message("survey.tentative")
    yield from _of_appliances(found)
    if network.pipes:
        yield from _of_pipes(found)
    if found.plan.scan.vocabulary.reads_drains:
        yield from _of_drains(found)
    yield from _of_findings(found)


def _of_appliances(found: Survey) -> Iterator[Message]:
    appliances = paired_appliances(found.plan)
    fixtures = Counter(each.kind for each in appliances if each.is_fixture)
    devices = Counter(each.kind for each in appliances if not each.is_fixture)
    unfed = sum(each.is_fixture and not each.is_on_pipe for each in appliances)
    yield (
        Message("survey.fixtures", kinds=_counted(fixtures), unfed=unfed) if fixtures else Message("survey.no-fixtures")
    )
    if devices:
        yield Message("survey.devices", kinds=_counted(devices))
    yield from architecture_messages(found.plan, appliances)
    if unknown := _unknown_blocks(found):
        named: Counter[str] = Counter()
        for name, count in unknown:
            named[own_name(name)] += count
        yield Message(
            "survey.blocks",
            blocks=_some([Message("survey.times", count=count, what=name) for name, count in named.items()]),
        )


def _of_pipes(found: Survey) -> Iterator[Message]:
    network = found.plan.network
    yield Message("survey.pieces", count=len(found.separate_pieces))
    yield from _of_pieces(network, found.separate_pieces, found.open_ends)
    if not network.origins:
        yield Message("survey.no-origin")


def _of_pieces(
    network: Network, pieces: list[SeparatePiece], open_ends: list[tuple[Point, System]]
) -> Iterator[Message]:
    for piece in pieces[:_MOST_LISTED]:
        values = {"systems": [Message(f"system.{system}") for system in piece.systems], "length": piece.length_m}
        yield Message("survey.piece", **values, fixtures=piece.fixtures, at=network.in_drawing(piece.point))
    ends = [Message("survey.end", at=network.in_drawing(point)) for point, _ in open_ends]
    yield Message("survey.ends", count=len(ends), ends=_some(ends)) if ends else Message("survey.no-ends")


def _of_drains(found: Survey) -> Iterator[Message]:
    drains = found.plan.network.drains
    if drains is None:
        yield Message("drain-survey.no-drains")
        return
    yield Message("drain-survey.pieces", count=len(found.drain_pieces))
    yield from _of_pieces(drains, found.drain_pieces, found.drain_ends)
    on_drains = Counter(each.kind for each in drains.fixtures if each.connections)
    on_drains.update(each.kind for each in drains.devices if each.ports)
    if on_drains:
        yield Message("drain-survey.appliances", kinds=_counted(on_drains))
    if undrained := Counter(
        each.kind for each in drains.fixtures if not each.connections and each.kind in drain_outlets()
    ):
        yield Message("drain-survey.undrained", kinds=_counted(undrained))
    places = [Message("survey.end", at=drains.in_drawing(drains.nodes[outfall.node])) for outfall in drains.origins]
    yield Message("drain-survey.outfalls", places=_some(places)) if places else Message("drain-survey.no-outfall")


def _findings(network: Network) -> list[tuple[Finding, Network]]:
    """Give each finding with its network: the water's, or the drains'. One on a fixture of both is given once."""
    found = [(finding, network) for finding in network.findings]
    if (drains := network.drains) is not None:
        told = {(finding.message.text(), finding.position) for finding in network.findings}
        found += [(each, drains) for each in drains.findings if (each.message.text(), each.position) not in told]
    return found


def _of_findings(found: Survey) -> Iterator[Message]:
    """Tell the first few of each code, each with its place, and how many more there are."""
    network = found.plan.network
    by_code = defaultdict(list)
    for finding, own in _findings(network):
        if finding.severity != "info" and not finding.code.startswith("units-"):
            by_code[finding.code].append((finding, own))
    for code, findings in by_code.items():
        for finding, own in findings[:_MOST_OF_A_CODE]:
            text = finding.message
            if finding.position:
                text = Message("survey.finding-at", text=text, at=own.in_drawing(finding.position))
            yield Message("summary.told", severity=Message(f"severity.{finding.severity}"), text=text)
        if len(findings) > _MOST_OF_A_CODE:
            yield Message("survey.more-findings", count=len(findings) - _MOST_OF_A_CODE, code=code)


def _unit_reasons(found: Survey) -> list[Message]:
    verdict = found.plan.unit_verdict
    header = Message("units.header", units=verdict.header) if verdict.header else Message("units.no-header")
    reasons = [header, *verdict.reasons(verdict.units)]
    if verdict.by_notation:
        reasons.append(Message("units.imperial"))
    if verdict.rivals:
        reasons.append(Message("units.rivals", rivals=verdict.rivals))
    return reasons


def _candidate(candidate: PipeCandidate) -> Message:
    layer, style, lines, system, fixtures = candidate
    what = Message("survey.look", name=layer, colour=style.colour, linetype=style.linetype) if style else layer
    why = Message("survey.by-ends", count=fixtures) if fixtures else Message("survey.by-name")
    suggested = Message(f"system.{system}") if system else Message("survey.any-system")
    return Message("survey.candidate", what=what, lines=lines, system=suggested, why=why)


def _unknown_blocks(found: Survey) -> list[tuple[str, int]]:
    """Those that pipes stop at come first, then the commonest."""
    findings = found.plan.network.findings
    at_pipes = {finding.message.values.get("name") for finding in findings if finding.code == "block-unknown"}
    inserts = {name: block.inserts for name, block in found.blocks.items() if block.kind is None}
    return [(name, inserts[name]) for name in sorted(inserts, key=lambda name: (name not in at_pipes, -inserts[name]))]


def survey_json(found: Survey, lang: Locale) -> dict[str, Any]:
    """Give a survey as plain data. Scripts depend on its keys: add to them, never rename or remove one."""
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
            {"name": name, "lines": layer.lines, "system": layer.system, "hidden": layer.is_hidden}
            for name, layer in found.layers.items()
        ],
        "looks": [
            {
                "layer": style.layer,
                "colour": style.colour,
                "linetype": style.linetype,
                "lines": len(found.plan.scan.lines[style]),
            }
            for style in sorted(found.plan.scan.lines, key=str)
        ],
        "candidates": [
            {
                "layer": candidate.layer,
                "colour": candidate.style.colour if candidate.style else None,
                "linetype": candidate.style.linetype if candidate.style else None,
                "system": candidate.system,
            }
            for candidate in found.candidates
        ],
        "tentative": found.is_tentative,
        "blocks": [{"name": name, "count": count, "kind": kind} for name, (count, kind) in found.blocks.items()],
        "unknown_blocks": [name for name, _ in _unknown_blocks(found)],
        **architecture_json(found.plan, paired_appliances(found.plan), lang),
        "origins": [{"position": place(network.nodes[origin.node])} for origin in network.origins],
        "open_ends": _ends_json(found.open_ends, network),
        "pieces": _pieces_json(found.separate_pieces, network, "has_origin"),
        "findings": [finding_json(finding, own, lang) for finding, own in _findings(network)],
        **({"drainage": _drainage_json(found)} if found.plan.scan.vocabulary.reads_drains else {}),
    }


def _ends_json(ends: list[tuple[Point, System]], network: Network) -> list[dict[str, Any]]:
    return [{"system": system, "position": list(network.in_drawing(point))} for point, system in ends]


def _pieces_json(pieces: list[SeparatePiece], network: Network, root_key: str) -> list[dict[str, Any]]:
    return [
        {
            "systems": piece.systems,
            "pipes": piece.pipes,
            "length_m": round(piece.length_m, 6),
            "fixture_count": piece.fixtures,
            root_key: piece.has_origin,
            "position": list(network.in_drawing(piece.point)),
        }
        for piece in pieces
    ]


def _drainage_json(found: Survey) -> dict[str, Any]:
    drains = found.plan.network.drains or Network()

    def place(point: Point) -> list[float]:
        return list(drains.in_drawing(point))

    return {
        "fixtures": [
            {"kind": each.kind, "position": place(each.position), "name": each.name, "on_pipe": bool(each.connections)}
            for each in drains.fixtures
        ],
        "devices": [
            {"kind": each.kind, "position": place(each.position), "name": each.name} for each in drains.devices
        ],
        "outfalls": [{"position": place(drains.nodes[outfall.node])} for outfall in drains.origins],
        "open_ends": _ends_json(found.drain_ends, drains),
        "pieces": _pieces_json(found.drain_pieces, drains, "has_outfall"),
    }
