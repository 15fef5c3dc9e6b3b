"""The records by which an exported model is read back exactly: its pipes, appliances and overridden fittings."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from ezdxf.entities import DXFEntity

from ...core.base.errors import choose
from ...core.base.geometry import Point
from ...core.catalogue.zones import ZONES
from ...core.model.drawn_geometry import Symbol
from ...core.model.network import PipeSpec
from ...core.parsing.quantities import parse_number
from ...core.water.hydraulics.fitting_choice import SPLIT_OVERRIDES, TURN_OVERRIDES
from .records import Content, read_record


class OwnAppliance(NamedTuple):
    symbol: Symbol
    axes: tuple[Point, Point, Point]  # its X, Y and Z in the drawing, each as long as its scale
    offset: Point  # of its shape from its insertion point, in metres along those axes at scale 1


@dataclass
class OwnObjects:
    """By source."""

    appliances: dict[str, OwnAppliance] = field(default_factory=dict)
    pipe_labels: dict[str, str] = field(default_factory=dict)


def pipe_spec(record: Content, materials: Collection[str]) -> PipeSpec:
    material, size, bore_m = record.get("material"), record.get("size"), record.get("bore_m")
    return PipeSpec(
        material and choose("material", material, materials),
        choose("zone", record["zone"], ZONES),
        size and str(size),
        bore_m and abs(parse_number("bore", bore_m)),
        insulation=None if (insulation := record.get("insulation")) is None else str(insulation),
        ambient_c=None if (ambient := record.get("ambient_c")) is None else parse_number("ambient", ambient),
        heat_loss_w_m=None if (loss := record.get("heat_loss_w_m")) is None else abs(parse_number("heat_loss", loss)),
    )


def fitting_override(entity: DXFEntity) -> tuple[str | None, float | None] | None:
    record = read_record(entity, "fitting")
    if record is None:
        return None
    kind, length_m = record.get("kind"), record.get("length_m")
    return (
        kind and choose("fitting", kind, (*TURN_OVERRIDES, *SPLIT_OVERRIDES)),
        length_m and abs(parse_number("length", length_m)),
    )
