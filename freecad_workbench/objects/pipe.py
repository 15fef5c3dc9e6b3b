"""A pipe between two nodes."""

from collections.abc import Sequence
from functools import cache

from ...core.catalogue.materials import materials
from ...core.catalogue.systems import SYSTEMS
from ...core.catalogue.zones import ZONES
from ...core.config.project import thermal_changes
from ...core.model.network import PipeSpec
from ..shapes.piping import pipe_shape
from .base import HIDDEN, OUTPUT, READ_ONLY, DocumentObject, Property, Proxy, Vector, assign, offer, rounded, world

PROJECT_MATERIAL = "project"
UNSIZED_MM = 16.0
_THERMAL = {"Insulation": "insulation", "Ambient": "ambient", "HeatLoss": "heat_loss"}  # texts, as in a project file


@cache
def _properties() -> Sequence[Property]:
    return (
        Property("Start", "VectorDistance", "Pipe"),
        Property("End", "VectorDistance", "Pipe"),
        Property("Via", "VectorList", "Pipe", flags=HIDDEN),
        Property("System", "Enumeration", "Pipe", choices=SYSTEMS),
        Property("Zone", "Enumeration", "Pipe", choices=ZONES),
        Property("Material", "Enumeration", "Pipe", choices=(PROJECT_MATERIAL, *materials())),
        Property("LockedSize", "String", "Pipe"),
        Property("LockedBore", "Length", "Pipe"),
        *(Property(name, "String", "Heat", flags=OUTPUT) for name in _THERMAL),
        Property("SizeLabel", "String", "Result", flags=READ_ONLY | OUTPUT),
        Property("InnerDiameter", "Length", "Result", flags=READ_ONLY | OUTPUT),
        Property("OuterDiameter", "Length", "Result", UNSIZED_MM, flags=READ_ONLY),
        Property("Anchors", "VectorList", "Pipe", flags=HIDDEN | OUTPUT),  # its ends at the last update
    )


class Pipe(Proxy):
    inputs = frozenset(
        ("Start", "End", "Via", "System", "Zone", "Material", "LockedSize", "LockedBore", "Placement", *_THERMAL)
    )

    def properties(self) -> Sequence[Property]:
        return _properties()

    def execute(self, obj: DocumentObject) -> None:
        points = [rounded(point) for point in (obj.Start, *obj.Via, obj.End)]
        obj.Shape = pipe_shape(points, obj.OuterDiameter.Value or UNSIZED_MM)


def path_of(obj: DocumentObject) -> list[Vector]:
    placement = world(obj)
    return [placement.multVec(point) for point in (obj.Start, *obj.Via, obj.End)]


def set_path(obj: DocumentObject, points: Sequence[Vector]) -> None:
    inverse = world(obj).inverse()
    start, *via, end = (inverse.multVec(point) for point in points)
    assign(obj, Start=start, End=end, Via=via)


def spec_of(obj: DocumentObject) -> PipeSpec:
    material = None if obj.Material == PROJECT_MATERIAL else obj.Material
    spec = PipeSpec(material, obj.Zone, obj.LockedSize.strip() or None, obj.LockedBore.Value / 1000 or None)
    stated = {key: text for name, key in _THERMAL.items() if (text := getattr(obj, name).strip())}
    return spec._replace(**thermal_changes(stated)) if stated else spec


def set_spec(obj: DocumentObject, spec: PipeSpec) -> None:
    material, bore_mm = spec.material or PROJECT_MATERIAL, (spec.bore_m or 0) * 1000
    offer(obj, "Material", [material])
    assign(obj, Material=material, Zone=spec.zone, LockedSize=spec.size or "", LockedBore=bore_mm)
    ambient, loss = (
        "" if v is None else f"{v:.6g} {unit}" for v, unit in ((spec.ambient_c, "°C"), (spec.heat_loss_w_m, "W/m"))
    )
    assign(obj, Insulation=spec.insulation or "", Ambient=ambient, HeatLoss=loss)
