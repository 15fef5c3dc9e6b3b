"""What a drawing shows around its pipes, for the sheets: its lines and its texts, with those inside blocks."""

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import cache

import numpy as np
from ezdxf.document import Drawing
from ezdxf.entities import Dimension, DXFEntity, Insert, MText, Text
from ezdxf.math import Matrix44

from ...core.base.arrays import Floats
from ...core.base.geometry import Box, Point
from ...core.documents.labels.obstacles import box_around, overlap
from ...core.model.scenery import Scenery
from ..entities.arrays import copy_count, shown_copies
from ..entities.curves import MALFORMED
from ..entities.limits import MAX_NESTING
from ..entities.texts import text_box
from ..meanings.blocks import is_visible
from ..meanings.line_styles import unplotted_layers
from .architecture import coarse, outlines
from .reader import RecognisedDrawing, ScannedPart

_MOST_POINTS = 1_000_000  # of all blocks
_MOST_NESTED_POINTS = 250_000  # of the blocks within one block


def scenery_of(plan: RecognisedDrawing, near: Box) -> Scenery:
    """Where storeys are stacked, each is on its own floor."""
    found, stack = Scenery(), plan.stack
    for reading in plan.parts:
        own = _scenery(reading, None if stack else near)
        if stack is None:
            return own
        for number in range(len(plan.network.storeys)):
            lines = (line for line in own.lines if stack.is_on(number, line))
            found.lines += [[stack.moved(point, number) for point in line] for line in lines]
            texts = (text for text in own.texts if stack.is_on(number, text[1]))
            found.texts += [(text, [stack.moved(p, number) for p in corners], tall) for text, corners, tall in texts]
    return found


def _scenery(reading: ScannedPart, near: Box | None) -> Scenery:
    scan, blocks = reading.scan, _Flattener(reading.document.dxf)

    def is_near(points: Sequence[Point]) -> bool:
        return near is None or overlap(box_around(points), near)

    lines = (line for line in scan.backdrop.lines if line and id(line) not in scan.unseen)
    found = Scenery(
        [coarse(line) for line in lines if is_near(line)], [text for text in scan.texts if is_near(text[1])]
    )
    room = _MOST_POINTS
    for name, matrix, corners in scan.shown_blocks:
        if (corners and not is_near(corners)) or len((flat := blocks.flat(name)).points) > room:
            continue
        room -= len(flat.points)
        placed = _moved(flat.points, matrix) * scan.metres_per_unit + (0, 0, scan.lift_m)
        if np.isfinite(placed).all():
            points, start = [(x, y, z) for x, y, z in placed.tolist()], 0
            for count, text, share in flat.shapes:
                shape, start = points[start : start + count], start + count
                if text:
                    found.texts.append((text, shape, share * math.dist(shape[0], shape[3])))
                else:
                    found.lines.append(shape)
    return found


def _moved(points: Floats, matrix: Matrix44) -> Floats:
    rows = np.array(list(matrix)).reshape(4, 4)
    return np.asarray(points @ rows[:3, :3] + rows[3, :3])


class _Flat:
    """A block's shapes, whose points follow one another. A text has its corners, and its share of their height."""

    def __init__(self) -> None:
        self.points: Floats = np.zeros((0, 3))
        self.shapes: list[tuple[int, str, float]] = []


class _Flattener:
    """Blocks within blocks multiply, so those that pass the room for them are left out."""

    def __init__(self, dxf: Drawing) -> None:
        self._dxf, self._depth, self.flat = dxf, 0, cache(self._flat)
        self._hidden = unplotted_layers(dxf) - {"0"}
        self._room = _MOST_POINTS  # for the copies within all blocks

    def _flat(self, name: str) -> _Flat:
        flat, parts, room = _Flat(), list[Floats](), _MOST_NESTED_POINTS
        self._depth += 1
        for entity in (self._dxf.blocks.get(name) or ()) if self._depth < MAX_NESTING else ():
            if not is_visible(entity) or entity.dxf.layer.upper() in self._hidden:
                continue
            with suppress(*MALFORMED):
                if isinstance(entity, Insert | Dimension):
                    inner = self.flat(entity.dxf.name if isinstance(entity, Insert) else entity.dxf.geometry)
                    count = len(inner.points) * (copy_count(entity) if isinstance(entity, Insert) else 1)
                    if not 0 < count <= min(room, self._room):
                        continue
                    room, self._room = room - count, self._room - count
                    for matrix in shown_copies(entity) if isinstance(entity, Insert) else [Matrix44()]:
                        parts.append(_moved(inner.points, matrix))
                        flat.shapes += inner.shapes
                else:
                    points, shapes = _shapes(entity)
                    parts.append(points)
                    flat.shapes += shapes
        self._depth -= 1
        flat.points = np.concatenate([flat.points, *parts])
        return flat


def _shapes(entity: DXFEntity) -> tuple[Floats, list[tuple[int, str, float]]]:
    if isinstance(entity, Text | MText) and entity.dxftype() != "ATTDEF" and (box := text_box(entity)).text.strip():
        share = box.height / box.corners[0].distance(box.corners[3])
        return np.array([corner.xyz for corner in box.corners]), [(4, box.text, share)]
    lines = outlines(entity)
    points = np.array([point.xyz for line in lines for point in line]).reshape(-1, 3)
    return points, [(len(line), "", 0.0) for line in lines]
