"""What the user is told of a drawing as a whole: how its layers were read, its view, or why it has no pipes."""

import re
from collections import Counter

from ...core.base.errors import InputError
from ...core.base.findings import Finding, info, warning
from ...core.base.messages import Message
from ...core.base.names import matches, words
from ...core.catalogue.systems import DRAIN_SYSTEMS
from ...core.catalogue.words.usual_names import usual_words
from ...core.config.project import ProjectFile
from ...core.config.settings import drainage_of
from ...core.model.drawn_geometry import DrawnGeometry, DrawnLine
from ...core.topology.pipes.stacking import StoreyStack
from .scanning.scan import Scan

_LEVEL_NAME = re.compile(
    r"(R|LEVEL|NIVEAU|ETAGE|FLOOR|PLANTA|PISO) [0-9]{1,2}|[0-9]{1,2} [A-Z]{0,3} ?(FLR|FLOOR|ETAGE|OG|VERDIEPING|ANDAR)"
    r"|RDC|REZ DE CHAUSSEE|(GROUND|FIRST|SECOND) FLOOR|ERDGESCHOSS|BEGANE GROND|PLANTA BAJA|TERREO"
)
_LONGEST_QUOTE = 40  # letters
_LONGEST_TITLE = 80
_MOST_LEVELS_NAMED = 3
_MOST_LAYERS_NAMED = 8


def no_pipes_refusal(scan: Scan, project: ProjectFile) -> InputError:
    """Give the refusal of a drawing in which no pipe was found, with the likeliest cause."""
    if project.region is not None or any(storey.region for storey in project.storeys):
        return InputError("no-pipes-in-region")
    if xrefs := [finding.message.values["name"] for finding in scan.findings if finding.code == "xref-missing"]:
        return InputError("no-pipes-but-xrefs", names=xrefs)
    layers = _fullest_layers(scan)
    if not layers:
        return InputError("no-lines")
    if drainage_of(project.settings):
        return no_drains_refusal(scan)
    return InputError("no-pipes", layers=layers)


def no_drains_refusal(scan: Scan) -> InputError:
    """Give the refusal of a drawing that has no drains, though a drainage method is chosen."""
    return InputError("no-drains", layers=_fullest_layers(scan))


def _fullest_layers(scan: Scan) -> list[str]:
    lines_by_layer: Counter[str] = Counter()
    for style, lines in scan.lines.items():
        lines_by_layer[style.layer] += len(lines)
    return [layer for layer, _ in lines_by_layer.most_common(_MOST_LAYERS_NAMED)]


def layer_findings(pipes: list[DrawnLine], project: ProjectFile) -> list[Finding]:
    """Say how each layer of pipes was read, and warn of the project's patterns that match none of them."""
    specs = {(line.layer, line.system): line.spec for line in pipes}
    findings = []
    for (layer, system), spec in sorted(specs.items()):
        details: list[object] = [Message(f"system.{system}")]
        if spec.material:
            details.append(spec.material)
        if spec.zone != "dwelling":
            details.append(Message(f"zone.{spec.zone}"))
        findings.append(info("layer-read", layer=layer, details=details))
    for system, patterns in project.layers.items():
        if system in DRAIN_SYSTEMS and drainage_of(project.settings) is None:
            continue
        unmatched = [pattern for pattern in patterns if not any(matches(pattern, layer) for layer, _ in specs)]
        findings += [warning("layer-unmatched", pattern=pattern) for pattern in unmatched]
    return findings


def view_findings(geometry: DrawnGeometry, project: ProjectFile, *, is_view_stated: bool) -> list[Finding]:
    """Warn where heights may be misread. A flat drawing that names its levels is a riser diagram, or several plans."""
    if project.storeys:
        _, _, *origin_height = project.origin or (0, 0)
        return [warning("origin-height-unused")] if any(origin_height) else []
    if is_view_stated or not _is_flat(geometry):
        return []
    texts = [drawn.text for drawn in geometry.texts]
    plain_texts = (" ".join(words(text[:_LONGEST_QUOTE])) for text in texts)
    levels = sorted({text for text in plain_texts if _LEVEL_NAME.fullmatch(text)})
    titles = [text for text in texts if len(text) < _LONGEST_TITLE and usual_words("titles", text)]
    if titles:
        return [warning("view-doubtful", texts=[titles[0].strip()[:_LONGEST_QUOTE], *levels[:_MOST_LEVELS_NAMED]])]
    if len(levels) > 1:
        return [warning("view-doubtful", texts=levels[:_MOST_LEVELS_NAMED])]
    return []


def _is_flat(geometry: DrawnGeometry) -> bool:
    """Tell whether all pipes end at one height, to the centimetre."""
    heights = {z for line in geometry.lines for _, _, z in (line.points[0], line.points[-1])}
    return len({round(z, 2) for z in heights}) == 1


def once_each(findings: list[Finding], stack: StoreyStack | None) -> list[Finding]:
    """Move the findings of flat plans to their storeys, and drop those that several files repeat."""
    if stack is None:
        return findings
    distinct = {}
    for finding in findings:
        position = stack.moved(finding.position, stack.storey_of(finding.position)) if finding.position else None
        distinct[finding.message.text(), position] = finding._replace(position=position)
    return list(distinct.values())
