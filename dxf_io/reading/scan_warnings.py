"""What a scan leaves out or reads with a doubt, gathered into warnings so that nothing is lost in silence."""

from collections import Counter
from collections.abc import Iterable

from ezdxf.entities import AttDef, Attrib, DXFEntity, Insert

from ...core.base.findings import Finding, warning
from ...core.base.geometry import Point
from ...core.base.messages import Message
from ..entities.curves import CURVE_TYPES
from ..entities.unread import layer_of_unknown
from ..meanings.attributes import Attribute, BlockMeaning, attribute_of
from ..meanings.blocks import BlockDefinitions
from ..meanings.line_styles import LineStyle, StyleReader

LARGEST_SYMBOL_M = 3.0  # a smaller unknown block or circle is told by the topology, where a pipe meets it


class ScanWarnings:
    def __init__(self, blocks: BlockDefinitions, looks: StyleReader) -> None:
        self._blocks, self._looks = blocks, looks
        self._counts: Counter[tuple[str, str, str]] = Counter()
        self._placed: list[Finding] = []
        self._told: set[Insert] = set()

    def count(self, code: str, name: str, detail: str = "") -> None:
        """Repeats make one warning, with their count."""
        self._counts[code, name, detail] += 1

    def findings(self) -> list[Finding]:
        counted = sorted(self._counts.items())
        return [
            *self._placed,
            *(warning(code, count=n, name=name, detail=detail) for (code, name, detail), n in counted),
        ]

    def absent_block(self, block: str, file: str) -> None:
        self.count("xref-missing" if file else "block-undefined", self._blocks.real_name(block), file)

    def unvisited(self, entity: DXFEntity, outer: LineStyle) -> None:
        """An entity that is of an unknown type, or is marked invisible."""
        if (layer := layer_of_unknown(entity)) is not None:
            look = outer if layer == "0" else LineStyle(layer)
            if self._looks.pipe(look):
                self.count("entity-not-read", look.layer, entity.dxftype())
        elif entity.dxf.is_supported("layer"):
            look = self._looks.of(entity, outer)
            is_pipe = entity.dxftype() in CURVE_TYPES and self._looks.pipe(look)
            if is_pipe or (isinstance(entity, Insert) and any(self._blocks.plumbing(entity, look))):
                self.count("entity-invisible", look.layer, entity.dxftype())

    def loose_attribute(self, entity: Attrib | AttDef) -> None:
        """One that belongs to no block, as after the block was exploded."""
        attribute = attribute_of(entity)
        if attribute.key and attribute.is_figure:
            self.count("attribute-loose", attribute.tag, attribute.text)

    def opened_block(self, insert: Insert, at: Point) -> None:
        """A room or a storey is read for what it holds, so its own figures have no use."""
        if self._is_new(insert):
            self._unused("attribute.of-group", insert, self._blocks.attributes(insert), at)

    def unopened_block(self, insert: Insert, look: LineStyle, meaning: BlockMeaning, span_m: float, at: Point) -> None:
        if not self._is_new(insert):
            return
        name, inside = self._blocks.real_name(insert.dxf.name), self._blocks.unopened(insert.dxf.name, look)
        self._placed += [warning("attribute-unread", at, reason=reason) for reason in meaning.unread]
        for attribute in meaning.defaults:
            self.count("attribute-defaulted", name, f"{attribute.tag} = {attribute.text}")
        if meaning.appliance or meaning.tag:
            self._unused("attribute.of-part", insert, sorted(inside.figures), at)
            return
        for block in inside.absent_blocks:
            self.absent_block(block, self._blocks.absence(block) or "")
        for layer, dxftype in inside.on_pipe_layers:
            if dxftype not in CURVE_TYPES or span_m > LARGEST_SYMBOL_M:
                self.count("block-not-opened", name, f"{dxftype}, {layer}")

    def _is_new(self, insert: Insert) -> bool:
        """An insert within an array or within a block is met once for each copy, and told once."""
        is_new = insert not in self._told
        self._told.add(insert)
        return is_new

    def _unused(self, key: str, insert: Insert, attributes: Iterable[Attribute], at: Point) -> None:
        name = self._blocks.real_name(insert.dxf.name)
        for attribute in attributes:
            if attribute.key and attribute.is_figure:
                reason = Message(key, name=name, attribute=f"{attribute.tag} = {attribute.text}")
                self._placed.append(warning("attribute-unread", at, reason=reason))
