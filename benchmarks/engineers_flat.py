"""RE1, a flat whose water an engineer has laid in Revit, as a brief for the router."""

from pathlib import Path
from typing import Any, NamedTuple

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import shapely

from plombercad.core.catalogue.appliance_overrides import ApplianceSpec
from plombercad.core.catalogue.systems import System
from plombercad.core.config.routing import RoutingStyle
from plombercad.core.config.settings import Settings
from plombercad.core.model.building import Floor, Room, WallArea
from plombercad.core.model.drawn_geometry import Outline, Port
from plombercad.core.model.network import Network
from plombercad.core.routing.as_network import network_of
from plombercad.core.routing.brief import ApplianceToFeed, Brief, SiteStorey
from plombercad.core.routing.router import route
from plombercad.core.sizing.size import size


class Quantities(NamedTuple):
    pipe_m: float
    fittings: int


# The cold and the hot pipe of the plumbing model, along their centre lines, and its elbows and tees.
ENGINEERS = Quantities(35.6 + 25.3, 28 + 11)
_SUPPLY = (-53.877, 54.030, 2.85)
_HEATER_PORTS = (Port(System.COLD, (-51.459, 51.870, 0.48)), Port(System.HOT, (-51.459, 52.085, 0.48)))
_TAP_HEIGHT_M = 0.3  # the engineer's pipes end about this low, so ours gain nothing by ending higher
_KINDS = {
    "Toilet": "wc",
    "Sink, Kitchen": "sink",
    "Sink, Lavatory": "basin",
    "Shower Stall": "shower",
    "Japanese Soaking Tub": "bath",
    "Washing Machine": "washing-machine",
}
_OUTER_WALL_M = 0.2


def _footprint(element: Any) -> shapely.Polygon:
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape: Any = ifcopenshell.geom.create_shape(settings, element)
    return shapely.MultiPoint(np.reshape(shape.geometry.verts, (-1, 3))[:, :2]).envelope


def _outline(area: shapely.Polygon) -> Outline:
    return Outline.around([(x, y, 0.0) for x, y in area.exterior.coords])


def brief_of(models: Path) -> Brief:
    """The architect's walls, rooms and fixtures, with the engineer's supply, heater and height of the runs."""
    model: Any = ifcopenshell.open(models / "re1-architecture.ifc")
    rooms = [_footprint(space) for space in model.by_type("IfcSpace") if "Terrace" not in space.LongName]
    inside = shapely.union_all(rooms).envelope
    outline = inside.buffer(_OUTER_WALL_M, join_style="mitre")  # the model has no outer walls
    walls = shapely.union_all([outline - inside, *map(_footprint, model.by_type("IfcWall"))])
    floor = Floor(outline.bounds, outlines=[tuple(outline.exterior.coords)], axes=[0.0])
    floor.rooms = [Room(tuple(room.exterior.coords)) for room in rooms]
    floor.walls = [
        WallArea(tuple(wall.exterior.coords), tuple(tuple(hole.coords) for hole in wall.interiors))
        for wall in shapely.get_parts(walls)
    ]
    appliances = [
        ApplianceToFeed(ApplianceSpec(kind), _outline(_footprint(terminal)))
        for terminal in model.by_type("IfcFlowTerminal")
        for name, kind in _KINDS.items()
        if terminal.Name.startswith(name)
    ]
    heater = _outline(shapely.box(-51.53, 51.76, -51.38, 52.19))
    appliances.append(ApplianceToFeed(ApplianceSpec("instant-water-heater"), heater, ports=_HEATER_PORTS))
    style = RoutingStyle(height_m=_SUPPLY[2], tap_heights_m=dict.fromkeys(_KINDS.values(), _TAP_HEIGHT_M))
    settings = Settings(method="ipc", pressure="60 psi")
    return Brief([SiteStorey("", 0.0, [floor], appliances)], _SUPPLY, Network(), settings, style)


def our_quantities(models: Path) -> Quantities:
    """Route and size the flat. Every fixture must be fed."""
    brief = brief_of(models)
    result = size(network_of(brief, route(brief))).to_dict()
    assert len(result["fixtures"]) == len(_KINDS)
    assert not [finding for finding in result["findings"] if finding["severity"] == "error"]
    pipe_m = sum(pipe["length_m"] for pipe in result["pipes"])
    return Quantities(pipe_m, sum(fitting["kind"] != "reducer" for fitting in result["fittings"]))
