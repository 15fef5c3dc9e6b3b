"""Which entities on a pipe layer could be pipes that we do not read."""

from ezdxf import bbox
from ezdxf.entities import DXFEntity, DXFTagStorage

from ...core.topology.pipes.closed_symbols import LARGEST_CLOSED_SYMBOL_M
from .curves import CURVE_TYPES

_ANNOTATIONS = ("TEXT", "MTEXT", "ATTDEF", "ATTRIB", "DIMENSION", "ARC_DIMENSION", "LEADER", "MULTILEADER", "MLEADER")
_NEVER_PIPES = frozenset((*_ANNOTATIONS, "TOLERANCE", "ACAD_TABLE", "POINT", "WIPEOUT", "VIEWPORT", "SEQEND", "INSERT"))
FILLS = frozenset(("HATCH", "SOLID"))
_LAYER_CODE = 8


def is_foreign(entity: DXFEntity) -> bool:
    """Tell whether an entity is of a type that could draw a pipe, but is read neither as a line nor as a symbol."""
    dxftype = entity.dxftype()
    if dxftype == "POLYLINE":
        return bool(entity.is_polygon_mesh or entity.is_poly_face_mesh)  # type: ignore[attr-defined]
    return dxftype not in _NEVER_PIPES and dxftype not in CURVE_TYPES and dxftype != "CIRCLE"


def is_small_fill(entity: DXFEntity, metres_per_unit: float) -> bool:
    """Tell whether an entity is a hatch or a solid of a symbol's size, such as an arrow or a riser's dot."""
    if entity.dxftype() not in FILLS:
        return False
    box = bbox.extents([entity], fast=True)
    return not box.has_data or max(box.size) * metres_per_unit <= LARGEST_CLOSED_SYMBOL_M


def layer_of_unknown(entity: DXFEntity) -> str | None:
    """Give the layer of an entity that ezdxf keeps as mere tags, such as a pipe of AutoCAD MEP, or else None."""
    if not isinstance(entity, DXFTagStorage):
        return None
    return next((str(tag.value) for tag in entity.xtags if tag.code == _LAYER_CODE), "0")
