"""Each label records what it names and where we put it, so the next sizing can tell that the user has moved it."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress

from ezdxf.document import Drawing
from ezdxf.entities import DXFEntity, Text
from ezdxf.math import Vec3

from ...core.base.findings import Finding, warning
from ...core.base.geometry import Point
from ...core.model.moved_labels import Pin, Tie
from ..file.raw_file import Tag
from .marks import annotation_place, is_retyped, sheet_key
from .records import APP_ID


def place_tag(tie: Tie, seen_at: Sequence[float], at: Sequence[float], angle_deg: float, is_pinned: bool) -> Tag:
    """The anchor is in metres, and the two places in the units of their space."""
    x, y, z = tie.anchor
    places = f"{seen_at[0]:.6f} {seen_at[1]:.6f} {at[0]:.6f} {at[1]:.6f}"
    return (1000, f"{tie.kind} {is_pinned:d} {x:.4f} {y:.4f} {z:.4f} {places} {angle_deg:.3f}")


def model_pins(dxf: Drawing, toward_reader: Point, metres_per_unit: float) -> list[Pin]:
    return _pins(dxf.modelspace(), Vec3(toward_reader), metres_per_unit) if APP_ID in dxf.appids else []


def sheet_pins(dxf: Drawing) -> dict[str, list[Pin]]:
    keyed = ((sheet_key(layout.dxf_layout), layout) for layout in dxf.layouts)
    return {key: _pins(layout, Vec3(0, 0, 1), 1.0) for key, layout in keyed if key}


def retyped_texts(dxf: Drawing) -> list[Finding]:
    """They are replaced with the rest, so the user is told."""
    spaces = dxf.layouts if APP_ID in dxf.appids else ()
    texts = list(
        dict.fromkeys(e.dxf.text[:60] for space in spaces for e in space if isinstance(e, Text) and is_retyped(e))
    )
    return [warning("texts-retyped", count=len(texts), texts=texts[:5])] if texts else []


def _pins(entities: Iterable[DXFEntity], normal: Vec3, scale: float) -> list[Pin]:
    pins, moves = [], set()
    for text in entities:
        if (
            isinstance(text, Text)
            and (place := annotation_place(text))
            and normal.isclose(text.dxf.extrusion, abs_tol=1e-6)
        ):
            with suppress(ValueError, ArithmeticError):  # one that is damaged is placed afresh
                kind, was_pinned, *figures = place.split()
                x, y, z, seen_x, seen_y, put_x, put_y, put_deg = map(float, figures)
                now, angle = text.get_placement()[1], text.dxf.rotation
                shift = ((now.x - seen_x) * scale, (now.y - seen_y) * scale)
                move = (round((now.x - put_x) / text.dxf.height, 2), round((now.y - put_y) / text.dxf.height, 2))
                moves.add(move)
                is_moved = was_pinned == "1" or any(move) or 0.01 < (angle - put_deg) % 360 < 359.99
                if is_moved and math.isfinite(x + y + z + sum(shift) + angle):
                    pins.append(Pin(Tie(kind, (x, y, z)), shift, angle))
    # Where all have moved as one, it is the whole drawing that has.
    return [] if len(moves) == 1 and any(*moves) and len(pins) > 1 else pins
