"""An IFC file's frame: its project and units, and small makers for what every element needs."""

import uuid
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import ifcopenshell
import ifcopenshell.guid

from ... import __version__
from ...core.base.dates import issued

Entity = Any
Value = tuple[str, object]  # an IFC type, and a value in SI units
_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, "PlomberCAD")
_UNITS = (("LENGTHUNIT", "METRE"), ("AREAUNIT", "SQUARE_METRE"), ("VOLUMEUNIT", "CUBIC_METRE"), ("TIMEUNIT", "SECOND"))
_OTHER_UNITS = (("PLANEANGLEUNIT", "RADIAN"), ("PRESSUREUNIT", "PASCAL"), ("POWERUNIT", "WATT"))


class IfcFile:
    def __init__(self, name: str) -> None:
        self._name, self._file, self._used = name, ifcopenshell.file(schema="IFC4"), Counter[str]()
        self._properties: dict[tuple[str, Value], Entity] = {}
        self.new = self._file.create_entity
        header = self._file.header.file_name
        header.name, header.time_stamp = _storable(name), f"{issued()}T00:00:00"
        header.originating_system = f"PlomberCAD {__version__}"
        self._file.header.file_description.description = ("ViewDefinition [DesignTransferView]",)
        self.world = self.axes((0, 0, 0))
        model = self.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.world)
        self.body = self.new("IfcGeometricRepresentationSubContext", ContextIdentifier="Body", ContextType="Model")
        self.body.ParentContext, self.body.TargetView = model, "MODEL_VIEW"
        self.project = self.rooted("IfcProject", "", name, RepresentationContexts=[model], UnitsInContext=self._units())

    def _units(self) -> Entity:
        temperature = ("THERMODYNAMICTEMPERATUREUNIT", "DEGREE_CELSIUS")
        units = {
            kind: self.new("IfcSIUnit", UnitType=kind, Name=name)
            for kind, name in (*_UNITS, *_OTHER_UNITS, temperature)
        }
        for kind, power in (("VOLUMETRICFLOWRATEUNIT", 3), ("LINEARVELOCITYUNIT", 1)):
            parts = [
                self.new("IfcDerivedUnitElement", units[u], n) for u, n in (("LENGTHUNIT", power), ("TIMEUNIT", -1))
            ]
            units[kind] = self.new("IfcDerivedUnit", parts, kind)
        return self.new("IfcUnitAssignment", list(units.values()))

    def rooted(self, kind: str, key: str, name: str | None = None, **attributes: object) -> Entity:
        """Its GlobalId follows from the project's name and from `key`, so it is the same in the next export."""
        self._used[key := f"{kind} {key}"] += 1
        digest = uuid.uuid5(_NAMESPACE, ascii((self._name, key, self._used[key])))
        return self.new(
            kind, GlobalId=ifcopenshell.guid.compress(digest.hex), Name=name and _storable(name), **attributes
        )

    def point(self, at: Sequence[float]) -> Entity:
        return self.new("IfcCartesianPoint", [round(float(value), 6) + 0.0 for value in at])

    def direction(self, along: Sequence[float]) -> Entity:
        return self.new("IfcDirection", [round(float(value), 9) + 0.0 for value in along])

    def axes(
        self, at: Sequence[float], up: Sequence[float] | None = None, across: Sequence[float] | None = None
    ) -> Entity:
        return self.new(
            "IfcAxis2Placement3D", self.point(at), up and self.direction(up), across and self.direction(across)
        )

    def placement(self, at: Sequence[float], within: Entity = None) -> Entity:
        return self.new("IfcLocalPlacement", within, self.axes(at))

    def describe(self, element: Entity, name: str, values: Mapping[str, Value]) -> None:
        listed = [self._property(key, value) for key, value in values.items() if value[1] not in (None, "")]
        if listed:
            self.define(element, self.rooted("IfcPropertySet", element.GlobalId, name, HasProperties=listed))

    def define(self, element: Entity, definition: Entity) -> None:
        self.rooted(
            "IfcRelDefinesByProperties",
            definition.GlobalId,
            RelatedObjects=[element],
            RelatingPropertyDefinition=definition,
        )

    def _property(self, name: str, value: Value) -> Entity:
        kind, given = value
        given = round(given, 9) if isinstance(given, float) else _storable(given) if isinstance(given, str) else given
        if (key := (name, (kind, given))) not in self._properties:
            self._properties[key] = self.new("IfcPropertySingleValue", name, None, self.new(kind, given))
        return self._properties[key]

    def text(self) -> str:
        return str(self._file.to_string())


def _storable(text: str) -> str:
    """A label holds 255 letters."""
    return " ".join(text.encode(errors="replace").decode().replace("\0", " ").split())[:255]
