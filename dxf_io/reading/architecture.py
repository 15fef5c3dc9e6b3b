"""The lines of the blocks that are no part of the network, for the preview and for FreeCAD's backdrop."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import TypeVar

from ezdxf.entities import Circle, DXFEntity, Insert
from ezdxf.math import Matrix44, Vec3

from ..entities.arrays import shown_copies
from ..entities.curves import MALFORMED, curves
from ..meanings.blocks import BlockDefinitions

MOST_POINTS = 1_000_000
_POINTS_PER_BLOCK = 4  # what placing a block costs, so that blocks which hold only blocks run out too
_FEW_POINTS = 30
_P = TypeVar("_P")


def coarse(line: Sequence[_P]) -> Sequence[_P]:
    """A curve needs far fewer points to be looked at than to be measured."""
    return line if len(line) < _FEW_POINTS else (*line[:-1:5], line[-1])


def outlines(entity: DXFEntity) -> list[Sequence[Vec3]]:
    """The lines that show an entity, if it is a curve or a circle."""
    found = [Vec3.list(entity.vertices(range(0, 361, 15)))] if type(entity) is Circle else curves(entity)
    return [coarse(line) for line in found]


def lines_in_blocks(
    blocks: BlockDefinitions, placed: Iterable[tuple[str, Matrix44]], most_points: int
) -> Iterator[tuple[Sequence[Vec3], Matrix44]]:
    """Each line with its block's placement, up to `most_points`. Outer blocks come first, so only detail is lost."""

    @cache
    def contents(name: str) -> tuple[list[Sequence[Vec3]], list[Insert], int]:
        lines, entities = list[Sequence[Vec3]](), blocks.entities(name)
        for entity in entities:
            with suppress(*MALFORMED):
                lines += outlines(entity)
        return lines, [entity for entity in entities if isinstance(entity, Insert)], sum(map(len, lines))

    waiting, room = deque(placed), most_points
    while waiting and room > 0:
        name, matrix = waiting.popleft()
        lines, inserts, points = contents(name)
        room -= points
        yield from ((line, matrix) for line in lines)
        for insert in inserts:
            with suppress(*MALFORMED):
                copies = shown_copies(insert) if room > 0 else []
                room -= _POINTS_PER_BLOCK * max(len(copies), 1)
                waiting.extend((insert.dxf.name, copy @ matrix) for copy in copies)
