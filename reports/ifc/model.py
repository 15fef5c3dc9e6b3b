"""Elements on their storeys and in their systems, joined by ports."""

import math
from collections import defaultdict
from collections.abc import Sequence
from pathlib import PurePath
from typing import NamedTuple

from ...core.base.data_tables import table
from ...core.base.geometry import Point, between
from ...core.base.messages import say
from ...core.catalogue.kinds import role
from ...core.documents.bill.items import item_name
from ...core.documents.levels import Levels
from ...core.sized.elements import PipeLink
from ...core.water.records.elements import FixtureRecord
from ...core.water.result.result import Result
from . import meanings
from .file import Entity, IfcFile
from .solids import Solids, minus, outer_m

_RESULTS = "PlomberCAD_Sizing"


class _End(NamedTuple):
    """Where an element takes or gives water."""

    element: Entity
    at: Point
    system: str


def ifc_model(result: Result) -> str:
    return _Builder(result).file.text()


class _Builder:
    def __init__(self, result: Result) -> None:
        network, titles = result.network, result.network.presentation.titles
        self._result, self._joints, self._levels = result, result.sized.node_contents, Levels(result.sized)
        self.file = IfcFile(titles.get("project") or PurePath(network.name).stem.removesuffix(".sized") or "PlomberCAD")
        self._solids, self._at = Solids(self.file), dict[Entity, Point]()
        self._on_level, self._ports = defaultdict[int, list[Entity]](list), defaultdict[Entity, list[Entity]](list)
        self._in_system, self._made_of = (
            defaultdict[str, dict[Entity, None]](dict),
            defaultdict[str, list[Entity]](list),
        )
        self._storeys = self._building()
        self._kinds = defaultdict[int, list[str]](list)
        for fitting in result.sized.fittings:
            node = result.sized.node_of(fitting)
            self._kinds[-1 if node is None else node].append(fitting.kind)
        self._origins = dict(zip((origin.node for origin in network.origins), result.schedule.origins, strict=False))
        self._elements: dict[str, Entity] = {}  # by id
        for link in self._result.sized.links.values():
            self._elements[link.pipe.id] = self._segment(link)
        for fixture in result.schedule.fixtures:
            self._elements[fixture.id] = self._terminal(fixture)
        self._devices()
        for node in self._joints.pipe_ends():
            self._join(node)
        self._relate()

    def _upright(self, point: Point) -> Point:
        """A riser diagram's height is its Y."""
        x, y, z = point
        return (x, -z, y) if self._result.network.view == "elevation" else point

    def _building(self) -> list[Entity]:
        file, whole = self.file, self.file.project
        for kind in ("IfcSite", "IfcBuilding"):
            placement = file.placement((0, 0, 0), getattr(whole, "ObjectPlacement", None))
            part = file.rooted(kind, "", whole.Name, ObjectPlacement=placement, CompositionType="ELEMENT")
            file.rooted("IfcRelAggregates", kind, RelatingObject=whole, RelatedObjects=[part])
            whole = part
        file.describe(whole, _RESULTS, meanings.of_result(self._result))
        storeys = []
        for level in self._levels.each:
            storeys.append(
                file.rooted("IfcBuildingStorey", f"{level.floor_m:.3f}", level.name, Elevation=level.floor_m)
            )
            storeys[-1].ObjectPlacement = file.placement((0, 0, level.floor_m), whole.ObjectPlacement)
        file.rooted("IfcRelAggregates", "storeys", RelatingObject=whole, RelatedObjects=storeys)
        return storeys

    def _element(
        self,
        classes: tuple[str, str],
        name: str,
        tag: str,
        kind: str,
        at: Point,
        items: Sequence[Entity],
        key: object = None,
    ) -> Entity:
        """It is known by where it is, which outlasts its number."""
        level, (x, y, z) = self._levels.of(at), self._upright(at)
        element = self.file.rooted(classes[0], f"{kind} {x:.3f} {y:.3f} {z:.3f} {key}", name, PredefinedType=classes[1])
        element.Tag, element.ObjectType, element.Representation = tag or None, kind, self._solids.shape(items)
        floor_m, storey = self._levels.each[level].floor_m, self._storeys[level]
        element.ObjectPlacement = self.file.placement((x, y, z - floor_m), storey.ObjectPlacement)
        self._on_level[level].append(element)
        self._at[element] = at
        return element

    def _local(self, point: Point, at: Point) -> Point:
        return self._upright(minus(point, at))

    def _has_fitting(self, node: int) -> bool:
        joints = self._joints
        ends = len(joints.pipes_at(node)) + len(joints.fixtures_at(node)) + (node in self._origins)
        return node in self._kinds or ends > 2

    def _tip(self, link: PipeLink, node: int) -> Point:
        """A pipe stops short of a node, to leave room for what is there."""
        at, beyond = self._result.network.nodes[node], link.beyond(node)
        if not (self._has_fitting(node) or self._joints.devices_at(node)):
            return at
        return between(at, beyond, min(1.2 * outer_m(link.pipe.size) / (math.dist(at, beyond) or 1), 0.3))

    def _segment(self, link: PipeLink) -> Entity:
        pipe, file = link.pipe, self.file
        path = [self._tip(link, link.start), *pipe.path[1:-1], self._tip(link, link.end)]
        at = between(path[0], path[1], 0.5)
        own = [self._local(point, at) for point in path]
        solid = (
            self._solids.tube(own[0], own[1], pipe.size) if len(own) == 2 else self._solids.bent_tube(own, pipe.size)
        )
        element = self._element(
            ("IfcPipeSegment", "RIGIDSEGMENT"), pipe.size.label, pipe.id, "pipe", at, [solid], pipe.system
        )
        file.describe(element, _RESULTS, meanings.of_pipe(self._result.sized.pipe_records[pipe.id], self._result.lang))
        diameters = {"InnerDiameter": pipe.size.bore_m, "OuterDiameter": pipe.size.outer_m}
        file.describe(
            element, "Pset_PipeSegmentTypeCommon", {k: ("IfcPositiveLengthMeasure", v) for k, v in diameters.items()}
        )
        length = file.new("IfcQuantityLength", "Length", LengthValue=round(pipe.length_m, 6))
        file.define(
            element,
            file.rooted("IfcElementQuantity", element.GlobalId, "Qto_PipeSegmentBaseQuantities", Quantities=[length]),
        )
        self._made_of[pipe.size.material].append(element)
        return element

    def _terminal(self, fixture: FixtureRecord) -> Entity:
        """A token box, which hangs from its connection."""
        row, kind = table("usual-dimensions").by("kind").get(fixture.kind, {}), fixture.own_kind or fixture.kind
        side, at = min(float(row.get("least_m") or 0.1), 0.6), next(iter(fixture.connections.values())).position
        box = self._solids.box((0, 0, -side / 3), (side, side, side / 3))
        name = fixture.name if fixture.name and not fixture.name.startswith("*") else item_name(kind, self._result.lang)
        element = self._element(meanings.appliance_class(fixture.kind), name, fixture.id, kind, at, [box])
        self.file.describe(element, _RESULTS, meanings.of_fixture(fixture))
        return element

    def _devices(self) -> None:
        for mounted in self._result.sized.devices:
            device, nodes = mounted.device, self._result.network.nodes
            at = nodes[device.ports[0]] if len(device.ports) == 1 else device.position
            widths = [outer_m(link.pipe.size) for node in mounted.nodes for link in self._joints.pipes_at(node)]
            side = 0.5 if role(device.kind) in ("heater", "tank") else round(2.4 * max(widths, default=0.02), 4)
            kind, box = (
                device.stated.own_kind or device.kind,
                self._solids.box((0, 0, -side / 2), (side, side, side), device.bearing),
            )
            name = (
                device.name if device.name and not device.name.startswith("*") else item_name(kind, self._result.lang)
            )
            self._elements[mounted.id] = self._element(
                meanings.appliance_class(device.kind), name, mounted.id, kind, at, [box]
            )
            record = self._result.sized.device_records.get(mounted.id)
            self.file.describe(self._elements[mounted.id], _RESULTS, meanings.of_device(record) if record else {})

    def _join(self, node: int) -> None:
        """What arrives passes the devices there in turn, and then a fitting shares it out."""
        joints, at = self._joints, self._result.network.nodes[node]
        links, system = joints.pipes_at(node), joints.pipes_at(node)[0].pipe.system
        ends = [(link, _End(self._elements[link.pipe.id], self._tip(link, node), link.pipe.system)) for link in links]
        arriving, leaving = ([end for link, end in ends if (link.end == node) == arrives] for arrives in (True, False))
        leaving += [_End(self._elements[fixture.id], at, system) for fixture in joints.fixtures_at(node)]
        passed = list[Entity]()
        for mounted in joints.devices_at(node):
            is_hub = len(mounted.nodes) > 1
            side = leaving if arriving or node in self._origins else arriving
            side += [_End(self._elements[mounted.id], at, system)] * is_hub
            passed += [self._elements[mounted.id]] * (not is_hub)
        if origin := self._origins.get(node):
            box = self._solids.box((0, 0, -0.05), (0.1, 0.1, 0.1))
            entry = self._element(
                meanings.fitting_class("origin"), item_name("origin", self._result.lang), origin.id, "origin", at, [box]
            )
            self.file.describe(
                entry,
                _RESULTS,
                {
                    "Pressure": ("IfcPressureMeasure", origin.pressure_pa),
                    "Flow": ("IfcVolumetricFlowRateMeasure", origin.flow_m3_s),
                },
            )
            arriving.append(_End(entry, at, system))
        if self._has_fitting(node) or max(len(arriving), len(leaving)) > 1:
            passed.append(self._fitting(node, len(arriving) + len(leaving)))
        for element in passed:
            for end in arriving:
                self._connect(end, end._replace(element=element))
            arriving = [_End(element, at, system)]
        for end in leaving if arriving else ():
            self._connect(end._replace(element=arriving[0].element), end)

    def _fitting(self, node: int, count: int) -> Entity:
        links, at, lang = self._joints.pipes_at(node), self._result.network.nodes[node], self._result.lang
        kinds = self._kinds.get(node) or [{3: "tee", 4: "cross"}.get(count, "manifold" if count > 4 else "coupling")]
        arms = [
            self._solids.tube((0, 0, 0), self._local(self._tip(link, node), at), link.pipe.size, 1.15) for link in links
        ]
        name = " + ".join(item_name(kind, lang) for kind in kinds)
        element = self._element(meanings.fitting_class(kinds[0]), name, "", kinds[0], at, arms, links[0].pipe.system)
        self.file.describe(
            element, _RESULTS, {"Sizes": ("IfcLabel", " / ".join(link.pipe.size.name for link in links))}
        )
        self._made_of[links[0].pipe.size.material].append(element)
        return element

    def _connect(self, source: _End, sink: _End) -> None:
        ports = []
        for (element, at, system), direction in ((source, "SOURCE"), (sink, "SINK")):
            port = self.file.rooted(
                "IfcDistributionPort", element.GlobalId, FlowDirection=direction, PredefinedType="PIPE"
            )
            port.SystemType = meanings.SYSTEM_TYPES[system]
            port.ObjectPlacement = self.file.placement(self._local(at, self._at[element]), element.ObjectPlacement)
            self._ports[element].append(port)
            self._in_system[system][element] = None
            ports.append(port)
        self.file.rooted("IfcRelConnectsPorts", ports[0].GlobalId, RelatingPort=ports[0], RelatedPort=ports[1])

    def _relate(self) -> None:
        file, (building,) = self.file, self._storeys[0].Decomposes
        for link in self._result.sized.links.values():
            self._in_system[link.pipe.system][self._elements[link.pipe.id]] = None
        for element, ports in self._ports.items():
            file.rooted("IfcRelNests", element.GlobalId, RelatingObject=element, RelatedObjects=ports)
        for level, elements in sorted(self._on_level.items()):
            storey = self._storeys[level]
            file.rooted(
                "IfcRelContainedInSpatialStructure", storey.GlobalId, RelatedElements=elements, RelatingStructure=storey
            )
        for name, members in self._in_system.items():
            system = file.rooted(
                "IfcDistributionSystem",
                name,
                say(f"symbol.{name}", self._result.lang),
                PredefinedType=meanings.SYSTEM_TYPES[name],
            )
            file.rooted("IfcRelAssignsToGroup", name, RelatedObjects=list(members), RelatingGroup=system)
            file.rooted(
                "IfcRelServicesBuildings", name, RelatingSystem=system, RelatedBuildings=[building.RelatingObject]
            )
        for name, elements in self._made_of.items():
            file.rooted(
                "IfcRelAssociatesMaterial",
                name,
                RelatedObjects=elements,
                RelatingMaterial=file.new("IfcMaterial", name),
            )
