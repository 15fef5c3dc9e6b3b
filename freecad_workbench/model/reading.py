"""Read the engine's network from a model's objects."""

from dataclasses import replace

from ...core.base.errors import InputError
from ...core.base.findings import error, warning
from ...core.base.geometry import middle_of
from ...core.catalogue.appliance_overrides import ApplianceSpec
from ...core.catalogue.kinds import role
from ...core.catalogue.systems import System
from ...core.config.project import Tolerances
from ...core.model.drawn_geometry import ANY_SYSTEM, DrawnGeometry, DrawnLine, DrawnOverride, Port, Symbol
from ...core.model.network import Network, WrittenName
from ...core.topology.build import build_network
from ..base.freecad_values import global_placement
from ..objects.appliance import all_ports_of, stated_of
from ..objects.backdrop import written_names_of
from ..objects.fitting import override_of
from ..objects.pipe import path_of, spec_of
from ..objects.project import FORMAT_VERSION, presentation_of
from .building_notes import building_findings, levels_for_documents
from .model import Model
from .model_checks import mixers_without_hot_water, overlaps
from .routing_notes import routing_notes

# In a model, what looks apart is apart: the tools snap exactly, so there are no gaps to forgive.
_EXACT = Tolerances(gap_m=0.0, max_break_m=0.0)


def drawn_geometry(model: Model) -> DrawnGeometry:
    """Return a model's pipes, appliances and chosen fittings as a reader gives them, before anything is joined."""
    to_point = model.axes().to_point
    drawn = DrawnGeometry()
    for pipe in model.pipes:
        points = tuple(map(to_point, path_of(pipe)))
        drawn.lines.append(DrawnLine(points, System(pipe.System), spec=spec_of(pipe), source=pipe.Name))
    for obj in model.appliances:
        ports = [Port(system, to_point(point)) for system, point in all_ports_of(obj)]
        if role(obj.Kind) == "drain-part":  # it may also sit on a vent
            ports = [port._replace(system=ANY_SYSTEM) for port in ports]
        appliance = ApplianceSpec(obj.Kind, stated_of(obj))
        drawn.symbols.append(Symbol.ported(appliance, to_point(global_placement(obj).Base), ports, obj.Label, obj.Name))
    for fitting in model.fittings:
        if choice := override_of(fitting):
            point = to_point(global_placement(fitting).Base)
            drawn.overrides.append(DrawnOverride(point, choice.kind, choice.equivalent_length_m))
    return drawn


def network_of(model: Model) -> Network:
    """Join a model's objects into a network, with findings for the slips that only a model can hold.

    It also notes in `model.overlapping` the pipes that lie on another.
    """
    project = model.project
    if project.FormatVersion > FORMAT_VERSION:
        raise InputError("newer-format", version=project.FormatVersion)
    if len(model.projects) > 1:
        raise InputError("two-projects", names=[each.Label for each in model.projects])
    drawn = drawn_geometry(model)
    network = build_network(drawn, _EXACT, [], project.DrawingUnits, project.DrawingView, finished=False)
    network.name = model.document.Label
    if network.drains is not None:
        network.drains.is_schematic |= project.DrainsDrawnFlat
        laid = {pipe.Name for pipe in model.pipes if pipe.Laid}  # Route gives its own a slope, even among flat ones
        drains = enumerate(network.drains.pipes)
        network.drains.sloped_pipes = frozenset(number for number, pipe in drains if pipe.source in laid)
    network.presentation = presentation_of(project)
    if not network.presentation.levels_m:
        network.presentation = replace(network.presentation, levels_m=levels_for_documents(model, network))
    network.findings += [warning("import-note", text=note) for note in project.ImportNotes if note.strip()]
    network.findings += building_findings(model)
    network.findings += routing_notes(model, network)
    if project.HotWaterSupply != "none":
        network.findings += mixers_without_hot_water(network, model.appliances)
    paths = {line.source: line.points for line in drawn.lines}
    labels = [WrittenName(pipe.Label, middle_of(paths[pipe.Name])) for pipe in model.pipes if paths[pipe.Name]]
    to_point = model.axes().to_point
    imported = [WrittenName(text, to_point(point)) for text, point in written_names_of(project)]
    network.written_names = labels + imported + model.building.arch.named_spaces
    model.overlapping = overlaps(network, paths)
    for name in model.overlapping:
        network.findings.append(error("pipe-doubled", paths[name][0], name=model.document.getObject(name).Label))
    return network
