"""Our layouts in a file's own bytes. One from an earlier sizing is filled anew, so what the user drew on it stays."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, count
from typing import NamedTuple

from ..file.code_pages import unescaped
from ..file.raw_file import R2000, Change, RawDxf, Record, Tag
from ..stored.marks import SHEET, sheet_mark
from ..stored.records import APP_ID
from .layouts import PaperLayout, layout_settings, paper_name, plot_settings, viewport

_MOST_LAYOUTS = 255  # AutoCAD's limit
_ACTIVE = b"*PAPER_SPACE"  # the block of the layout whose entities are among the model's


class _Kept(NamedTuple):
    """A layout of ours that the file holds."""

    tags: range
    record: range  # of its block
    block: range  # from BLOCK to ENDBLK
    is_active: bool


class Layouts:
    def __init__(self, raw: RawDxf) -> None:
        self._raw, objects = raw, raw.sections.get("OBJECTS", range(0))
        self._objects = [raw.record(tag) for tag in raw.with_value(0, b"LAYOUT", objects)]
        owner = self._owner(self._objects[0]) if self._objects else b""
        self._index = self._by_handle(owner, objects)
        self.are_possible = bool(raw.version >= R2000 and self._index and "BLOCKS" in raw.sections)
        self.are_possible &= "BLOCK_RECORD" in raw.tables and "LTYPE" in raw.tables
        self.kept = dict(self._ours()) if self.are_possible else {}
        self.room = _MOST_LAYOUTS - len(self._objects) + 1 + len(self.kept) if self.are_possible else 0

    def _owner(self, tags: range) -> bytes:
        """The last pointer before its subclass; any others are reactors."""
        raw = self._raw
        head = range(tags.start, next(iter(raw.with_code(100, tags)), tags.stop))
        return next(map(raw.value, reversed(raw.with_code(330, head))), b"")

    def _by_handle(self, handle: bytes, among: range) -> range | None:
        return next(map(self._raw.record, self._raw.with_value(5, handle, among)), None) if handle else None

    def _ours(self) -> Iterator[tuple[str, _Kept]]:
        raw, blocks = self._raw, self._raw.sections["BLOCKS"]
        marked = [(tags, tag) for tags in self._objects for tag in raw.with_value(1001, APP_ID.encode(), tags)]
        starts, ends = (raw.with_value(0, name, blocks) if marked else [] for name in (b"BLOCK", b"ENDBLK"))
        spans = {
            raw.first(2, raw.record(a)).upper(): range(a, raw.record(b).stop)
            for a, b in zip(starts, ends, strict=False)
        }
        keys = set[str]()
        for tags, tag in marked:
            record = self._by_handle(raw.value(raw.with_code(330, tags)[-1]), raw.tables["BLOCK_RECORD"])
            if raw.value(tag + 1) == SHEET.encode() and record and (name := raw.first(2, record).upper()) in spans:
                key = raw.value(tag + 3).decode("ascii", "replace")
                # A copy of one of ours has the same key, and must not keep sizes that are out of date.
                keys.add(key := f"copy {tag}" if key in keys else key)
                yield key, _Kept(tags, record, spans[name], name == _ACTIVE)

    def changes(
        self,
        layouts: Sequence[PaperLayout],
        old: set[int],
        tagged: Callable[[Iterable[Record], str], bytes],
        fresh: Iterator[int],
    ) -> Iterator[Change]:
        """`old` has the first tag of each entity that goes. `tagged` gives entities their handles and their owner."""
        raw, gone = self._raw, dict(self.kept)
        if not self.are_possible or self._index is None:
            return
        taken = {
            unescaped(raw.value(tag).decode(raw.encoding, "replace")).upper() for tag in raw.with_code(3, self._index)
        }
        table, orders = raw.tables["BLOCK_RECORD"], count(len(self._objects))
        used = {raw.value(tag).upper() for tag in raw.with_code(2, table)}
        names = (f"*Paper_Space{n}" for n in count() if b"*PAPER_SPACE%d" % n not in used)
        added: list[list[Tag]] = [[], [], []]  # to the table of blocks, the index and the objects
        at_blocks = range(raw.sections["BLOCKS"].stop, raw.sections["BLOCKS"].stop)
        for layout in layouts:
            content = chain(filter(None, [layout.viewport]), layout.entities)
            if kept := gone.pop(layout.key, None):
                end = raw.sections["ENTITIES"].stop if kept.is_active else raw.record(kept.block.stop - 1).start
                yield range(end, end), tagged(content, raw.handle(kept.record))
                yield from self._new_paper(kept, layout)
                continue
            name = next(n for n in (layout.name + f" ({i})" * (i > 1) for i in count(1)) if n.upper() not in taken)
            taken.add(name.upper())
            record, begin, close, own, main = (f"{next(fresh):X}" for _ in range(5))
            block, entity = next(names), list[Tag](((330, record), (100, "AcDbEntity"), (67, 1), (8, "0")))
            added[0] += [(0, "BLOCK_RECORD"), (5, record), (330, raw.handle(raw.record(table.start)))]
            added[0] += [(100, "AcDbSymbolTableRecord"), (100, "AcDbBlockTableRecord"), (2, block), (340, own)]
            opening: list[Tag] = [(0, "BLOCK"), (5, begin), *entity, (100, "AcDbBlockBegin"), (2, block), (70, 0)]
            opening += [(10, 0.0), (20, 0.0), (30, 0.0), (3, block), (1, "")]
            centre, size = (layout.width / 2, layout.height / 2), (layout.width * 1.1, layout.height * 1.1)
            whole = viewport(1, centre, size, (*centre, size[1]), 557088)
            yield at_blocks, [*opening, whole[0], (5, main), (330, record), *whole[1:]]
            yield at_blocks, tagged(content, record)
            yield at_blocks, [(0, "ENDBLK"), (5, close), *entity, (100, "AcDbBlockEnd")]
            added[1] += [(3, name), (350, own)]
            added[2] += [(0, "LAYOUT"), (5, own), (330, raw.handle(self._index)), *plot_settings(layout)]
            added[2] += [
                *layout_settings(layout, name, next(orders)),
                (330, record),
                (331, main),
                *sheet_mark(layout.key),
            ]
        index_end = next(iter(raw.with_code(1001, self._index)), self._index.stop)
        ends = (table.stop, index_end, raw.sections["OBJECTS"].stop)
        yield from ((range(end, end), tags) for end, tags in zip(ends, added, strict=True))
        for kept in gone.values():
            yield from self._removal(kept, old)

    def _new_paper(self, kept: _Kept, layout: PaperLayout) -> Iterator[Change]:
        """The user's choice of plotter stays, and so does their paper while the sheet's size is the same."""
        raw, size = self._raw, (float(layout.width), float(layout.height))
        if any(
            abs(raw.number(tag) - side) > 1
            for code, side in zip((11, 21), size, strict=True)
            for tag in raw.with_code(code, kept.tags)
        ):
            values: dict[int, str | float] = {
                4: paper_name(layout),
                44: size[0],
                45: size[1],
                11: size[0],
                21: size[1],
                73: 0,
            }
            for code, value in values.items():
                yield from ((range(tag, tag + 1), [(code, value)]) for tag in raw.with_code(code, kept.tags)[:1])

    def _removal(self, kept: _Kept, old: set[int]) -> Iterator[Change]:
        """Unless it holds something of the user's, besides the viewport that every layout has."""
        raw = self._raw
        assert self._index is not None
        if kept.is_active or len(set(raw.with_code(0, kept.block)) - old) > 3:
            return
        yield from ((tags, ()) for tags in kept[:3])
        for tag in raw.with_value(350, raw.handle(kept.tags).encode(), self._index):
            yield range(tag - 1, tag + 1), ()
