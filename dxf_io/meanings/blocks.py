"""What each block definition holds, worked out once."""

from collections.abc import Collection
from dataclasses import replace
from functools import cache
from itertools import product
from typing import NamedTuple

from ezdxf import bbox
from ezdxf.document import Drawing
from ezdxf.entities import AttDef, DXFEntity, Insert, Line
from ezdxf.math import BoundingBox, Vec3

from ...core.base.errors import InputError
from ...core.base.union_find import UnionFind
from ...core.catalogue.appliance_overrides import IGNORE
from ...core.catalogue.kinds import role
from ..entities.arrays import copy_count, corner_offsets
from ..entities.curves import CURVE_TYPES, curves
from ..entities.limits import MAX_NESTING, OpenedCount
from ..entities.unread import FILLS, is_foreign, layer_of_unknown
from .attributes import Attribute, BlockMeaning, attributes_of, meaning_of
from .line_styles import LineStyle, StyleReader
from .vocabulary import Vocabulary

_NOT_OUTLINE = frozenset(("TEXT", "MTEXT", "ATTDEF", "DIMENSION", "LEADER", "MULTILEADER", "INSERT", "XLINE", "RAY"))
_DYNAMIC = "AcDbBlockRepBTag"


class BlockContents(NamedTuple):
    """How much plumbing a block holds, at any depth."""

    fixtures: int = 0
    devices: int = 0
    pipes: int = 0


class UnopenedContents(NamedTuple):
    """What would be lost in silence with a block that is not opened, at any depth."""

    on_pipe_layers: frozenset[tuple[str, str]]  # the layer and the type of each curve and foreign entity
    absent_blocks: frozenset[str]
    figures: frozenset[Attribute]  # the attributes of the blocks in it that could change a size


class BlockDefinitions:
    def __init__(self, dxf: Drawing, vocabulary: Vocabulary, looks: StyleReader, overruled: Collection[str]) -> None:
        """`overruled` are the keys of an origin that an option gives instead."""
        self._dxf, self._vocabulary, self._looks, self._overruled = dxf, vocabulary, looks, overruled
        self._opened: list[str] = []
        self.entities = cache(self._entities)
        self.unknown_entities = cache(self._unknown_entities)
        self.corners = cache(self._corners)
        self.contents = cache(self._contents)
        self.unopened = cache(self._unopened)
        self.real_name = cache(self._real_name)
        self.attributes = cache(self._attributes)
        self._definitions = cache(self._attribute_definitions)
        self._meaning = cache(self._meaning_by_name)
        self._inner_load = cache(self._load_within)
        self.kinds_held = cache(self._kinds_held)
        self._is_figure = cache(self._has_ring)

    def _unknown_entities(self, name: str) -> list[DXFEntity]:
        """Those that ezdxf keeps as mere tags, which are not among `entities`."""
        return [entity for entity in self._dxf.blocks.get(name) or () if layer_of_unknown(entity) is not None]

    def _entities(self, name: str) -> list[DXFEntity]:
        return [entity for entity in self._dxf.blocks.get(name) or () if is_visible(entity)]

    def _real_name(self, name: str) -> str:
        """A dynamic block that was stretched or flipped is an anonymous copy, which points at the original."""
        block = self._dxf.blocks.get(name) if name.startswith("*") else None
        tags = (
            block.block_record.get_xdata(_DYNAMIC)
            if block is not None and block.block_record.has_xdata(_DYNAMIC)
            else ()
        )
        originals = (self._dxf.entitydb.get(tag.value) for tag in tags if tag.code == 1005)
        return next(
            (str(record.dxf.name) for record in originals if record and record.dxftype() == "BLOCK_RECORD"), name
        )

    def _attribute_definitions(self, name: str) -> list[AttDef]:
        return [entity for entity in self.entities(name) if isinstance(entity, AttDef)]

    def _attributes(self, insert: Insert) -> tuple[Attribute, ...]:
        return attributes_of(insert, self._definitions(insert.dxf.name))

    def meaning(self, insert: Insert) -> BlockMeaning:
        return self._meaning(self.real_name(insert.dxf.name), self.attributes(insert))

    def _meaning_by_name(self, name: str, attributes: tuple[Attribute, ...]) -> BlockMeaning:
        return meaning_of(name, attributes, self._vocabulary, self._overruled)

    def absence(self, name: str) -> str | None:
        """The file of an xref that is not bound; an empty text for a block that is not defined."""
        block = self._dxf.blocks.get(name)
        if block is None or block.block is None:
            return ""
        return str(block.block.dxf.xref_path or name) if block.block.is_xref and not len(block) else None

    def _corners(self, name: str) -> list[Vec3]:
        """The corners of the box around a block's geometry, in its own coordinates. Texts do not count."""
        if name in self._opened or len(self._opened) >= MAX_NESTING:
            raise InputError("block-nesting", name=name, limit=MAX_NESTING)
        self._opened.append(name)
        box = BoundingBox()
        for entity in self.entities(name):
            if isinstance(entity, Insert):
                corners = list(entity.matrix44().transform_vertices(self.corners(entity.dxf.name)))
                box.extend(corner + offset for offset in corner_offsets(entity) for corner in corners)
            elif entity.dxftype() not in _NOT_OUTLINE:
                box.extend(_extent(entity))
        self._opened.pop()
        return [Vec3(corner) for corner in product(*zip(box.extmin, box.extmax, strict=True))] if box.has_data else []

    def _contents(self, name: str, outer: LineStyle) -> BlockContents:
        """`outer` is the look of its insert."""
        self.corners(name)  # refuses a block that holds itself
        found = [BlockContents(pipes=self._own_pipes(name, outer))]
        for insert in self._inserts(name):
            held = self.plumbing(insert, self._looks.of(insert, outer))
            found.append(BlockContents(*(count * copy_count(insert) for count in held)))
        return BlockContents(*map(sum, zip(*found, strict=True)))

    def plumbing(self, insert: Insert, look: LineStyle) -> BlockContents:
        """What one copy of an insert is, or else what it holds."""
        appliance, tag, _, _ = self.meaning(insert)
        if appliance is None:
            held = self.contents(insert.dxf.name, look)
            return BlockContents(fixtures=1) if tag and not any(held) else held
        if appliance.kind == IGNORE:
            return BlockContents()
        return BlockContents(fixtures=1) if role(appliance.kind) == "fixture" else BlockContents(devices=1)

    def load(self, insert: Insert, look: LineStyle) -> OpenedCount:
        """The most that reading an insert can give, with all its copies."""
        if not any(self.plumbing(insert, look)):
            return OpenedCount(entities=1)
        appliance, tag, _, _ = self.meaning(insert)
        own = len(tag.appliances) if tag else int(appliance is not None)
        load = OpenedCount(entities=1 + len(insert.attribs))
        if self.may_open(insert, look):
            load += self._inner_load(insert.dxf.name, look)
        # It counts either as an appliance or for those that it holds.
        return replace(load, appliances=max(load.appliances, own)).in_array(copy_count(insert))

    def may_open(self, insert: Insert, look: LineStyle) -> bool:
        """Whether it holds plumbing, and the project file does not say what it is."""
        name = insert.dxf.name
        return not self._vocabulary.is_listed(self.real_name(name)) and any(self.contents(name, look))

    def _load_within(self, name: str, outer: LineStyle) -> OpenedCount:
        inserts = self._inserts(name)
        own = OpenedCount(entities=len(self.entities(name)) - len(inserts), pipes=self._own_pipes(name, outer))
        return sum((self.load(insert, self._looks.of(insert, outer)) for insert in inserts), own)

    def _inserts(self, name: str) -> list[Insert]:
        return [entity for entity in self.entities(name) if isinstance(entity, Insert)]

    def _own_pipes(self, name: str, outer: LineStyle) -> int:
        """Lines that are pipes through the look of their insert alone must not be a closed figure."""
        count = 0
        for entity in self.entities(name):
            if entity.dxftype() in CURVE_TYPES and self._looks.pipe(self._looks.of(entity, outer)):
                is_pipe_by_itself = self._looks.pipe(self._looks.of(entity, LineStyle())) is not None
                count += is_pipe_by_itself or not self._is_figure(name)
        return count

    def _kinds_held(self, name: str) -> set[str]:
        """The kinds of the fixtures that lie directly in a block."""
        inner = (self.meaning(insert).appliance for insert in self._inserts(name))
        return {a.kind for a in inner if a and a.kind != IGNORE and role(a.kind) == "fixture"}

    def _unopened(self, name: str, outer: LineStyle) -> UnopenedContents:
        self.corners(name)  # refuses a block that holds itself
        on_pipe_layers, absent, figures = set[tuple[str, str]](), set[str](), set[Attribute]()
        for entity in self._dxf.blocks.get(name) or ():
            if (layer := layer_of_unknown(entity)) is not None:
                look = outer if layer == "0" else LineStyle(layer)
            elif is_visible(entity):
                look = self._looks.of(entity, outer)
            else:
                continue
            dxftype = entity.dxftype()
            if isinstance(entity, Insert):
                appliance = self.meaning(entity).appliance
                if appliance and appliance.kind == IGNORE:
                    continue
                inner = self.unopened(entity.dxf.name, look)
                on_pipe_layers |= inner.on_pipe_layers
                absent |= inner.absent_blocks
                if self.absence(entity.dxf.name) is not None:
                    absent.add(entity.dxf.name)
                figures |= inner.figures | {a for a in self.attributes(entity) if a.key and a.is_figure}
            elif self._looks.pipe(look) and dxftype not in FILLS and (dxftype in CURVE_TYPES or is_foreign(entity)):
                on_pipe_layers.add((look.layer, dxftype))
        return UnopenedContents(frozenset(on_pipe_layers), frozenset(absent), frozenset(figures))

    def _has_ring(self, name: str) -> bool:
        pieces, nodes = UnionFind(), dict[Vec3, int]()
        for curve in (curve for entity in self.entities(name) for curve in curves(entity)):
            if not pieces.join(*(nodes.setdefault(curve[end].round(4), len(nodes)) for end in (0, -1))):
                return True
        return False


def is_visible(entity: DXFEntity) -> bool:
    return entity.dxf.is_supported("invisible") and not entity.dxf.invisible


def _extent(entity: DXFEntity) -> list[Vec3]:
    if isinstance(entity, Line):
        return [entity.dxf.start, entity.dxf.end]
    try:
        box = bbox.extents([entity], fast=True)
    except Exception:  # a malformed hatch or proxy in a symbol is no reason to refuse the plan
        return []
    return [box.extmin, box.extmax] if box.has_data else []
