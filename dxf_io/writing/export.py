"""Write a model as a new 3D drawing."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ezdxf
from ezdxf.document import Drawing
from ezdxf.entities import DXFEntity
from ezdxf.math import OCS, Vec3

from ...core.base.errors import InputError
from ...core.base.geometry import Point
from ...core.base.messages import Locale
from ...core.base.units import LENGTH_M
from ...core.catalogue.appliance_overrides import DRAIN_KEYS, STATED_KEYS
from ...core.catalogue.kinds import role
from ...core.catalogue.pump_curves import curve_text
from ...core.catalogue.systems import DRAIN_SYSTEMS, System
from ...core.config.drainage import NO_DRAINAGE
from ...core.config.presentation import NO_PAPER
from ...core.config.project import ProjectData
from ...core.model.drawn_geometry import DrawnGeometry
from ...core.sizing.size import size
from ..file.document import DxfDocument
from ..reading.drawing_unit import INSUNITS
from ..reading.reader import recognise_drawing
from ..stored.model_records import OwnAppliance, OwnObjects
from ..stored.records import APP_ID, write_record, write_xrecord
from ..stored.settings import BACKDROP_LAYER, MODEL, SETTINGS_LAYER
from .writer import sheets_of, write_annotated, write_drawing

_PIPE_LAYERS = {System.COLD: "CW", System.HOT: "HW", System.RETURN: "HWR"}
_PIPE_LAYERS |= {System.SOIL: "SOIL", System.WASTE: "WASTE", System.RAIN: "RAIN", System.VENT: "VENT"}
_DRAIN_COLOURS = {"SOIL": 34, "WASTE": 54, "RAIN": 134, "VENT": 192}
_COLOURS = {"CW": 5, "HW": 1, "HWR": 6, "APPLIANCES": 7, BACKDROP_LAYER: 8, SETTINGS_LAYER: 7}
_ATTRIBUTE_UNITS = {
    "flow": "L/s",
    "calibre": "m3/h",
    "q3": "m3/h",
    "capacity": "L",
    "hot_flow": "L/s",
    "min_bore": "mm",
    "daily_demand": "L",
    "water_level": "m",
    "trap": "mm",
    "area": "m2",
    "invert": "m",
}  # else kPa
_ATTRIBUTE_HEIGHT_M = 0.05


@dataclass
class ModelExport:
    """All that is written of a FreeCAD model, in metres on the drawing's axes."""

    geometry: DrawnGeometry
    own: OwnObjects
    wires: dict[str, list[list[Point]]]  # each kind's shape, as its edges
    backdrop: list[list[Point]]
    project: ProjectData
    extras: dict[str, Any]  # what only the workbench reads
    lang: Locale
    has_drainage: bool = False  # otherwise the drawing has no layers and no attributes for drains


def write_export(export: ModelExport, target: Path) -> None:
    """Write a model as a new drawing, which is sized and annotated if the model is finished.

    The labels come from reading that drawing back, so they are those that the command line would give it.
    """
    document = DxfDocument.new(target, _draw(export))
    units = export.project["drawing"]["units"]
    options: list[dict[str, str]] = [{"lang": export.lang}]
    if export.has_drainage:  # drains that are unfinished should not cost the water its labels
        options.append({"lang": export.lang, "drainage": NO_DRAINAGE})
    for tried in options:
        with suppress(InputError):
            drawing = recognise_drawing(document, export.project, tried)
            result = size(drawing.network)
            if "drainage" in export.project:  # the model's own method is stored, whichever was tried
                drawing.to_store["drainage"] = export.project["drainage"]
            water, drains = result.sized, result.sized_drains
            pages = [] if drawing.project.presentation.paper == NO_PAPER else sheets_of(drawing, water, drains).pages
            write_drawing(drawing, water, 0, pages, target, drains=drains)
            return
    write_annotated(document, None, units, export.project, target)  # an unfinished model is still worth handing on


def _draw(export: ModelExport) -> Drawing:
    units = export.project["drawing"]["units"]
    dxf = ezdxf.new("R2010", units=next(code for code, name in INSUNITS.items() if name == units))
    dxf.appids.add(APP_ID)
    for layer, colour in (_COLOURS | _DRAIN_COLOURS if export.has_drainage else _COLOURS).items():
        dxf.layers.add(layer, color=colour)
    write_xrecord(dxf.layers.get(BACKDROP_LAYER), MODEL, export.extras)
    space = dxf.modelspace()
    scale = 1 / LENGTH_M[units]

    def line(points: list[Point] | tuple[Point, ...], layer: str) -> DXFEntity:
        scaled = [Vec3(point) * scale for point in points]
        if len(scaled) == 2:
            return space.add_line(scaled[0], scaled[1], {"layer": layer})
        return space.add_polyline3d(scaled, dxfattribs={"layer": layer})

    for points in export.backdrop:
        line(points, BACKDROP_LAYER)
    for pipe in export.geometry.lines:
        record = pipe.spec._asdict() | {"label": export.own.pipe_labels.get(pipe.source)}
        if export.own.are_drains_flat and pipe.system in DRAIN_SYSTEMS:
            record["is_flat"] = True
        write_record(line(pipe.points, _PIPE_LAYERS[pipe.system]), "pipe", record)
    for point, kind, length_m in export.geometry.overrides:
        mark = space.add_point(Vec3(point) * scale, {"layer": "APPLIANCES"})
        write_record(mark, "fitting", {"kind": kind, "length_m": length_m})
    _draw_appliances(dxf, export, scale)
    return dxf


def _draw_appliances(dxf: Drawing, export: ModelExport, scale: float) -> None:
    blocks: dict[tuple[object, ...], str] = {}  # the name of each, by its kind and its offset
    for appliance in export.own.appliances.values():
        kind = appliance.symbol.appliances[0].kind
        # The block is at scale 1, so its offset is divided by the scale that the insert will apply.
        shift = Vec3([part / Vec3(axis).magnitude for part, axis in zip(appliance.offset, appliance.axes, strict=True)])
        key = (kind, shift.round(6).xyz)
        if key not in blocks:
            name = kind.upper()
            blocks[key] = f"{name}-{len(blocks) + 1}" if name in dxf.blocks else name
            wires = [[(Vec3(point) + shift) * scale for point in wire] for wire in export.wires[kind]]
            _define_block(dxf, blocks[key], _attribute_keys(kind, export), wires, scale)
        _insert(dxf, blocks[key], appliance, scale)


def _attribute_keys(kind: str, export: ModelExport) -> list[str]:
    suited = [key for key, (_, _, roles) in STATED_KEYS.items() if role(kind) in roles]
    return ["kind", "name", *(key for key in suited if export.has_drainage or key not in DRAIN_KEYS)]


def _define_block(dxf: Drawing, name: str, keys: list[str], wires: list[list[Vec3]], scale: float) -> None:
    block = dxf.blocks.new(name)
    for wire in wires:
        if len(wire) == 2:
            block.add_line(wire[0], wire[1])
        else:
            block.add_polyline3d(wire)
    for key in keys:
        block.add_attdef(key.upper(), (0, 0), height=_ATTRIBUTE_HEIGHT_M * scale).is_invisible = True


def _insert(dxf: Drawing, name: str, appliance: OwnAppliance, scale: float) -> None:
    symbol = appliance.symbol
    along, across, up = map(Vec3, appliance.axes)
    ocs = OCS(up)
    placement = {"layer": "APPLIANCES", "extrusion": up.normalize(), "rotation": ocs.from_wcs(along).angle_deg}
    placement |= {"xscale": along.magnitude, "yscale": across.magnitude}
    insert = dxf.modelspace().add_blockref(name, ocs.from_wcs(Vec3(symbol.anchor) * scale), placement)
    kind, stated = symbol.appliances[0]
    values = {"KIND": stated.own_kind or kind, "NAME": symbol.name}
    for key, (field, units, _) in STATED_KEYS.items():
        value = getattr(stated, field)
        if key == "curve" and stated.curve:
            values["CURVE"] = curve_text(stated.curve)
        elif value is not None and units:
            unit = _ATTRIBUTE_UNITS.get(key, "kPa")
            number = f"{value / units[unit]:.9f}".rstrip("0").rstrip(".")
            values[key.upper()] = f"{number} {unit}"
        elif value is not None:
            values[key.upper()] = str(value)
    insert.add_auto_attribs(values)
    to_block = insert.matrix44()
    to_block.inverse()
    ports = [[system, *to_block.transform(Vec3(point) * scale)] for system, point in symbol.ports]
    write_record(insert, "appliance", {"ports": ports, "offset": list(appliance.offset), "name": symbol.name})
