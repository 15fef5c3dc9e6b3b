"""From a DXF drawing to editable objects."""

import json
import math
from pathlib import Path
from typing import Any

import FreeCAD
import Part

from ...core.base.findings import Finding
from ...core.base.gc_pause import collection_paused
from ...core.base.messages import position_text
from ...core.catalogue.appliance_overrides import ApplianceOverrides
from ...core.catalogue.kinds import role
from ...core.catalogue.project_catalogue import TABLES
from ...core.config.method_names import DEFAULT_METHOD
from ...core.config.settings import Settings, layered
from ...core.model.network import Device, Fixture, Network, Pipe
from ...core.water.methods import methods
from ...dxf_io.file.document import open_document
from ...dxf_io.reading.reader import RecognisedDrawing, recognise_drawing
from ...dxf_io.stored.model_records import OwnAppliance
from ...dxf_io.stored.settings import model_extras
from ...dxf_io.survey.drawing_survey import corrected_options
from ...table_io.prices.price_list import load_project
from ..base import preferences
from ..base.language import tr
from ..editing.connecting import along_pipe
from ..model.make import make_appliance, make_pipe
from ..model.model import Axes, Model
from ..objects.appliance import ports_of, set_ports
from ..objects.base import Document, DocumentObject, Vector, assign
from ..objects.fitting import AUTOMATIC, Fitting
from ..objects.project import CHOSEN, COLOURINGS, set_documents, set_settings
from ..shapes.appliances import usual_ports
from ..updating.undo_step import edit

_UP = FreeCAD.Vector(0, 0, 1)
_BACKDROP_GREY = (0.62, 0.62, 0.62)


@collection_paused()
def import_drawing(
    path: Path,
    config: Path | None,
    document: Document,
    drawing: dict[str, Any],
    layers: dict[str, str],
    blocks: dict[str, str],
) -> Document:
    """The drawing is read before any document is made or changed, so a refusal leaves nothing behind."""
    source, file = open_document(path), load_project(config) if config else None
    options = {"drawing": {key: value for key, value in drawing.items() if value is not None}}
    plan = recognise_drawing(source, file, corrected_options(source, file, options, layers, blocks), finished=False)
    if document is None:
        document = FreeCAD.newDocument("RecognisedDrawing")
        document.Label = path.stem
    with edit(document, tr("command.Import")) as model:
        _fill(model, plan)
    return document


def _fill(model: Model, plan: RecognisedDrawing) -> None:
    network, axes, project = plan.network, Axes(plan.network.view), model.project
    if not (model.pipes or model.appliances):
        # The engine's defaults, not the user's preferences: a drawing must size as it does on the command line.
        assign(project, **{name: preferences.DEFAULTS[name] for name in CHOSEN if name in preferences.DEFAULTS})
        assign(project, DrawingUnits=network.units, DrawingView=network.view)
        usual = methods()[network.settings.method or DEFAULT_METHOD].profile.defaults
        set_settings(project, layered(Settings(building=usual.building), network.settings))
        set_documents(project, plan.to_store)
        _set_display(project, model_extras(plan.document.dxf))
    else:
        kept = json.loads(project.Catalogue)
        tables: dict[str, Any] = {
            key: {**(getattr(network.settings, key) or {}), **kept.get(key, {})} for key in TABLES
        }
        set_settings(project, Settings(**tables))
    notes = [_note(network, finding) for finding in network.findings if finding.severity != "info"]
    assign(project, ImportNotes=[*project.ImportNotes, *notes])

    for pipe in network.pipes:
        spec = pipe.spec
        if spec.by_family and spec.material:
            default = model.material_of(pipe.system, spec._replace(material=None)).name
            spec = spec._replace(material=model.catalogue.series(spec.material, default).name)
        label = plan.scan.own.pipe_labels.get(pipe.source, "")
        make_pipe(model, [axes.to_vector(point) for point in network.path(pipe)], pipe.system, spec, label)
    own, pressures = plan.scan.own.appliances, {origin.source: origin.pressure_pa for origin in network.origins}
    for appliance in own.values():
        _own_appliance(model, axes, appliance, pressures.get(appliance.symbol.source))
    is_cold = {node: pipe.system == "cold" for pipe in network.pipes for node in pipe[:2]}
    first_pipes = {node: pipe for pipe in reversed(network.pipes) for node in pipe[:2]}
    drawn: list[Fixture | Device] = [*network.fixtures, *network.devices]
    for item in drawn:
        if item.source not in own:
            _drawn_appliance(model, axes, network, item, is_cold, first_pipes)
    for origin in network.origins:
        if origin.source not in own:
            placement = FreeCAD.Placement(axes.to_vector(network.nodes[origin.node]), FreeCAD.Rotation())
            make_appliance(model, "origin", placement, (1, 1), ApplianceOverrides(pressure_pa=origin.pressure_pa))
    for node, kind, length_m in network.overrides:
        fitting = model.add(Fitting)
        fitting.Placement = FreeCAD.Placement(axes.to_vector(network.nodes[node]), FreeCAD.Rotation())
        assign(fitting, IsCold=is_cold[node], Override=kind or AUTOMATIC, EquivalentLength=(length_m or 0) * 1000)
    _backdrop(model, [[axes.to_vector(point) for point in line] for line in plan.architecture()])


def _note(network: Network, finding: Finding) -> str:
    """What was doubtful in the drawing would otherwise vanish with it."""
    at = f" [{position_text(network.in_drawing(finding.position))}]" if finding.position else ""
    return tr("tree.imported", text=finding.message) + at


def _set_display(project: DocumentObject, extras: dict[str, Any]) -> None:
    if extras.get("colour_by") in COLOURINGS:
        assign(project, ColourBy=extras["colour_by"], Live=extras["live"], ImportNotes=extras["notes"])
        assign(project, LabelView=FreeCAD.Rotation(*extras["label_view"]), LabelHeight=extras["label_height"])
        assign(project, ShowLabels=extras["show_labels"], ShowCriticalPath=extras["show_critical_path"])
    elif project.DrawingView == "elevation":
        assign(project, LabelView=FreeCAD.Rotation(FreeCAD.Vector(1, 0, 0), 90))


def _own_appliance(model: Model, axes: Axes, own: OwnAppliance, pressure_pa: float | None) -> None:
    symbol, (along, across, up) = own.symbol, (axes.to_vector(axis) / 1000 for axis in own.axes)
    scale = [min(max(round(axis.Length, 9), 0.1), 10) for axis in (along, across)]
    rotation = FreeCAD.Rotation(across.cross(up), across, up, "ZYX")  # a mirrored block keeps its ports, not its hand
    kind, stated = symbol.appliances[0]
    placement = FreeCAD.Placement(axes.to_vector(symbol.anchor), rotation)
    obj = make_appliance(
        model, kind, placement, scale, ApplianceOverrides(pressure_pa=pressure_pa).over(stated), symbol.name
    )
    assign(obj, ShapeOffset=FreeCAD.Vector(*own.offset) * 1000)
    set_ports(obj, [(system, axes.to_vector(point)) for system, point in symbol.ports])


def _drawn_appliance(
    model: Model,
    axes: Axes,
    network: Network,
    item: Fixture | Device,
    is_cold: dict[int, bool],
    pipe_at: dict[int, Pipe],
) -> None:
    nodes = list(item.connections.values() if isinstance(item, Fixture) else item.ports)
    ports = [("cold" if is_cold[node] else "hot", axes.to_vector(network.nodes[node])) for node in nodes]
    position = axes.to_vector(item.position)
    rotation = (
        _facing(item, position, ports, network, axes, pipe_at)
        if ports
        else FreeCAD.Rotation(_UP, math.degrees(item.bearing))
    )
    label = f"{item.name} #{len(model.appliances) + 1}" if item.name and not item.name.startswith("*") else ""
    obj = make_appliance(model, item.kind, FreeCAD.Placement(position, rotation), (1, 1), item.stated, label)
    if ports:
        # A tag or a diagram's symbol has no floor to stand on, so its shape hangs from its connection.
        hangs = (
            network.view == "elevation"
            or position.isEqual(ports[0][1], 2)
            or role(item.kind) not in ("fixture", "heater", "tank")
        )
        if hangs:
            assign(obj, ShapeOffset=rotation.inverted().multVec(ports[0][1] - ports_of(obj)[0][1]))
        set_ports(obj, ports)


def _facing(
    item: Fixture | Device,
    position: Vector,
    ports: list[tuple[str, Vector]],
    network: Network,
    axes: Axes,
    pipe_at: dict[int, Pipe],
) -> Any:
    """A block does not say which side is its back, so take the quarter turn that brings its pipes nearest."""
    if isinstance(item, Device) and len(ports) == 1:
        start, end = (axes.to_vector(network.nodes[node]) for node in pipe_at[item.ports[0]][:2])
        return along_pipe(end - start) if role(item.kind) not in ("heater", "tank") else FreeCAD.Rotation()
    if network.view == "elevation":
        return FreeCAD.Rotation()
    usual = FreeCAD.Vector(*usual_ports(item.kind, False)[0][1])
    turns = [FreeCAD.Rotation(_UP, math.degrees(item.bearing) + 90 * quarter) for quarter in range(4)]
    # Rounded, so that it keeps its block's bearing unless the pipes clearly say otherwise.
    return min(turns, key=lambda turn: round((position + turn.multVec(usual) - ports[0][1]).Length, -2))


def _backdrop(model: Model, lines: list[list[Vector]]) -> None:
    wires = [Part.makePolygon(line) for line in lines if any(not line[0].isEqual(point, 1e-3) for point in line)]
    if not wires:
        return
    backdrop = model.project.Backdrop
    if backdrop is None:
        backdrop = model.project.Backdrop = model.document.addObject("Part::Feature", "Backdrop")
        backdrop.Label = tr("tree.backdrop")
        model.project.addObject(backdrop)
    placement, backdrop.Placement = backdrop.Placement, FreeCAD.Placement()
    earlier = [] if backdrop.Shape.isNull() else backdrop.Shape.transformed(placement.toMatrix()).Wires
    backdrop.Shape = Part.makeCompound([*earlier, *wires])
    if backdrop.ViewObject is not None:
        assign(backdrop.ViewObject, LineColor=_BACKDROP_GREY, PointColor=_BACKDROP_GREY, LineWidth=1, PointSize=1)
