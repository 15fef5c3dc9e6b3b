"""From a DXF file to a network."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from ...core.base.errors import InputError
from ...core.base.findings import Finding, info, warning
from ...core.base.geometry import Point
from ...core.base.messages import Message
from ...core.base.names import matches, words
from ...core.base.units import LENGTH_M
from ...core.catalogue.appliance_overrides import ApplianceSpec
from ...core.catalogue.prices import price_findings
from ...core.catalogue.usual_names import usual_words
from ...core.config.precedence import merge_projects
from ...core.config.project import ProjectFile, parse_project
from ...core.config.settings import pressure_pa
from ...core.documents.labels.view import VIEWS, View
from ...core.model.drawn_geometry import DrawnGeometry, Symbol
from ...core.model.network import Network
from ...core.topology.appliances.origins import MAIN_ORIGIN
from ...core.topology.build import build_network
from ...core.topology.pipes.stacking import SHEET_GAP_M, StoreyStack
from ..file.document import DxfDocument, open_document
from ..stored.settings import storage_warnings, stored_project
from .drawing_unit import UnitVerdict, header_units, judge_units
from .scan import Scan, StoreyRegions
from .storey_files import storey_files

_LEVEL = re.compile(
    r"(R|LEVEL|NIVEAU|ETAGE|FLOOR|PLANTA|PISO) [0-9]{1,2}|[0-9]{1,2} [A-Z]{0,3} ?(FLR|FLOOR|ETAGE|OG|VERDIEPING|ANDAR)"
    r"|RDC|REZ DE CHAUSSEE|(GROUND|FIRST|SECOND) FLOOR|ERDGESCHOSS|BEGANE GROND|PLANTA BAJA|TERREO"
)


class ScannedPart(NamedTuple):
    document: DxfDocument
    scan: Scan
    units: UnitVerdict


@dataclass
class RecognisedDrawing:
    """A drawing that has been read, with all that annotating it needs."""

    parts: list[ScannedPart]  # the drawing itself, then any other that holds storeys
    network: Network
    project: ProjectFile
    to_store: dict[str, Any]
    stack: StoreyStack | None

    @property
    def document(self) -> DxfDocument:
        return self.parts[0].document

    @property
    def scan(self) -> Scan:
        return self.parts[0].scan

    @property
    def unit_verdict(self) -> UnitVerdict:
        return self.parts[0].units

    def architecture(self) -> list[Sequence[Point]]:
        """The lines that are no part of the network; where storeys are stacked, each on its own floor."""
        lines, stack = [line for sheet in self.parts for line in sheet.scan.architecture() if line], self.stack
        if stack is None:
            return lines
        placed = ((line, stack.storey_of(line[0])) for line in lines)
        return [[stack.moved(point, n) for point in line] for line, n in placed if stack.holds(n, line)]

    @property
    def files(self) -> list[int]:
        """The first sheet of each drawing."""
        return _firsts(self.parts)

    @property
    def label_view(self) -> View:
        return VIEWS["top" if self.stack else self.project.label_view]


def read_drawing(path: Path, file: dict[str, Any] | None, options: dict[str, Any]) -> RecognisedDrawing:
    """`file` and `options` hold keys of the project file."""
    return recognise_drawing(open_document(path), file, options)


def recognise_drawing(
    document: DxfDocument,
    file: dict[str, Any] | None,
    options: dict[str, Any],
    *,
    finished: bool = True,
    guesses: bool = False,
) -> RecognisedDrawing:
    """A drawing that need not be `finished` may lack its pipes or its origin, as an architect's plan does.

    With `guesses`, a unit that is in doubt is no refusal.
    """
    merged, from_drawing = merge_projects(stored_project(document.dxf), file, options)
    project = parse_project(merged)
    paths, on_sheet = storey_files(document.path, project)
    documents = {paths[0].resolve(): document}
    documents |= {path.resolve(): open_document(path) for path in paths if path.resolve() not in documents}
    sheets = [_read(documents[path.resolve()], project, n, on_sheet) for n, path in enumerate(paths)]
    units, sketch, notes = sheets[0].units.units, DrawnGeometry(), list[Finding]()
    for sheet in sheets:
        sketch.extend(sheet.scan.sketch)
    if finished and not sketch.lines:
        raise _no_pipes(sheets[0].scan, project)
    for source, scan, verdict in (sheets[number] for number in _firsts(sheets)):
        if verdict.units != units and verdict.basis != "doubt":
            raise InputError("storey-units", file=str(source.path), own=verdict.units, units=units)
        notes += [
            *source.findings,
            *([] if guesses and verdict.basis == "doubt" else verdict.findings()),
            *scan.findings,
        ]

    scale = LENGTH_M[units]
    placed = [*project.placed, *[(ApplianceSpec("origin"), project.origin)] * bool(project.origin)]
    for number, (appliance, at) in enumerate(placed):
        assert at is not None
        # With no height, a point would suit every drawing.
        symbol = Symbol.placed(appliance, [value * scale for value in ((*at[:2], 0) if len(sheets) > 1 else at)])
        sketch.symbols.append(symbol._replace(name=MAIN_ORIGIN) if number == len(project.placed) else symbol)
    stack = (
        StoreyStack(project.storeys, on_sheet, scale, project.heights_m, project.risers) if project.storeys else None
    )
    network = build_network(
        sketch, project.tolerances, project.pipe_rules, units, project.view, finished=finished, stack=stack
    )
    network.name, network.presentation = document.path.name, project.presentation
    network.settings = replace(project.settings, pressure=None)
    network.origins = [o._replace(pressure_pa=o.pressure_pa or pressure_pa(project.settings)) for o in network.origins]

    # Prices are not for whoever gets the drawing.
    to_store = {key: value for key, value in merged.items() if key not in ("lang", "prices") and value != {}}
    network.findings[:0] = [
        *_once_each(notes, stack),
        *_layer_notes(sketch, project),
        *_view_notes(sketch, project, "view" in merged.get("drawing", {})),
        *([info("stored-settings", keys=from_drawing)] if from_drawing else []),
        *storage_warnings(document, to_store),
        *price_findings(project.settings.prices),
    ]
    return RecognisedDrawing(sheets, network, project, to_store, stack)


def _firsts(sheets: list[ScannedPart]) -> list[int]:
    return sorted({id(sheet.document): number for number, sheet in reversed(list(enumerate(sheets)))}.values())


def _view_notes(sketch: DrawnGeometry, project: ProjectFile, is_stated: bool) -> list[Finding]:
    """A flat drawing that names its levels is a riser diagram, or several plans."""
    if project.storeys:
        return [warning("origin-height-unused")] if project.origin and any(project.origin[2:]) else []
    if is_stated or len({round(stroke.points[end][2], 2) for stroke in sketch.lines for end in (0, -1)}) != 1:
        return []
    levels = sorted({text for note in sketch.texts if _LEVEL.fullmatch(text := " ".join(words(note.text[:40])))})
    titles = [
        note.text.strip()[:40] for note in sketch.texts if len(note.text) < 80 and usual_words("titles", note.text)
    ]
    return [warning("view-doubtful", texts=[*titles[:1], *levels[:3]])] if titles or len(levels) > 1 else []


def _read(document: DxfDocument, project: ProjectFile, number: int, on_sheet: list[int]) -> ScannedPart:
    """In the header's unit, and again where the contents prove that wrong."""
    regions = [s.region for s, sheet in zip(project.storeys, on_sheet, strict=True) if sheet == number and s.region]
    sheet, first = StoreyRegions(regions, number * SHEET_GAP_M), project.units or header_units(document) or "m"
    scan = Scan(document.dxf, project, LENGTH_M[first], sheet)
    verdict = judge_units(document, scan, project.units)
    if verdict.units != first:
        scan = Scan(document.dxf, project, LENGTH_M[verdict.units], sheet)
    return ScannedPart(document, scan, verdict)


def _once_each(findings: list[Finding], stack: StoreyStack | None) -> list[Finding]:
    """Several drawings tell the same things, and each tells its places as they are drawn."""
    if stack is None:
        return findings
    moved = [replace(f, position=f.position and stack.moved(f.position, stack.storey_of(f.position))) for f in findings]
    return list({(finding.message.text(), finding.position): finding for finding in moved}.values())


def _no_pipes(scan: Scan, project: ProjectFile) -> InputError:
    if project.region is not None or any(storey.region for storey in project.storeys):
        return InputError("no-pipes-in-region")
    layers: Counter[str] = Counter()
    for look, lines in scan.lines.items():
        layers[look.layer] += len(lines)
    if xrefs := [f.message.values["name"] for f in scan.findings if f.code == "xref-missing"]:
        return InputError("no-pipes-but-xrefs", names=xrefs)
    return (
        InputError("no-pipes", layers=[layer for layer, _ in layers.most_common(8)])
        if layers
        else InputError("no-lines")
    )


def _layer_notes(sketch: DrawnGeometry, project: ProjectFile) -> list[Finding]:
    layers = sorted({(stroke.layer, stroke.system): stroke.spec for stroke in sketch.lines}.items())
    notes = []
    for (layer, system), spec in layers:
        details: list[object] = [Message(f"system.{system}"), *filter(None, [spec.material])]
        details += [Message(f"zone.{spec.zone}")] if spec.zone != "dwelling" else []
        notes.append(info("layer-read", layer=layer, details=details))
    for patterns in project.layers.values():
        unmatched = [pattern for pattern in patterns if not any(matches(pattern, layer) for (layer, _), _ in layers)]
        notes += [warning("layer-unmatched", pattern=pattern) for pattern in unmatched]
    return notes
