"""Add our entities to a file's own bytes, in place of those of an earlier sizing.

A library that loads a drawing and saves it again drops what it does not know, and cannot save every version.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import chain, count

from ..file.raw_file import R12, R2000, R2004, Change, RawDxf, Record, Tag
from ..stored.marks import ANNOTATION, STYLE
from ..stored.record_splice import LayerRecord
from ..stored.records import APP_ID, Content
from .layout_splice import Layouts
from .layouts import SHEET_LAYER, VIEWPORT_LAYER, PaperLayout, line_types

_SUBCLASSES = {"LAYER": "AcDbLayerTableRecord", "STYLE": "AcDbTextStyleTableRecord", "APPID": "AcDbRegAppTableRecord"}
_SUBCLASSES |= {"LTYPE": "AcDbLinetypeTableRecord"}
_APP = APP_ID.encode()
# A viewport's pointer to a frozen layer is a hard one in Autodesk's reference for R2000, and a soft one since.
_FROZEN_LAYER_R2000, _FROZEN_LAYER = 341, 331


def spliced(
    raw: RawDxf,
    entities: Iterable[Record],
    layers: Mapping[str, int],
    records: Mapping[str, tuple[str, Content]],
    layouts: Sequence[PaperLayout],
) -> bytes:
    """`layers` has the colour of each. `records` are by layer, which is among those or in the file already."""
    splicer = _Splicer(raw)
    on_layers = splicer.layer_records(records)
    entries: dict[str, dict[str, list[Tag]]] = {
        "LAYER": {name: splicer.layer(colour) for name, colour in layers.items()},
        "STYLE": {STYLE: [(40, 0.0), (41, 1.0), (50, 0.0), (71, 0), (42, 2.5), (3, "arial.ttf"), (4, "")]},
        "APPID": {APP_ID: []},
    }
    if layouts:
        entries["LAYER"] |= {SHEET_LAYER: splicer.layer(7), VIEWPORT_LAYER: splicer.layer(8, is_plotted=False)}
        entries["LTYPE"] = line_types()
    new_entries = list(splicer.table_entries(entries, on_layers))
    # The records first: where their layer is the table's last, they go in at the same place as the new layers.
    changes = [change for name, record in on_layers.items() for change in record.changes(splicer.layer_handle(name))]
    changes += new_entries
    changes += [*splicer.sheets(layouts, layers), *splicer.entities(entities)]
    return raw.patched([*changes, *splicer.handle_seed()])


def _at(tag: int) -> range:
    return range(tag, tag)


class _Splicer:
    def __init__(self, raw: RawDxf) -> None:
        self._raw = raw
        self._layouts, self._entry_handles = Layouts(raw), dict[str, str]()
        spaces = (*(kept.block for kept in self._layouts.kept.values()), raw.sections.get("ENTITIES", range(0)))
        self._old = [tags for space in spaces for tags in self._annotations(space)]
        self._seed_tag = raw.header_tag(b"$HANDSEED")
        whole = range(len(raw.codes))
        used = {tag: _number(raw.value(tag)) for code in (5, 105) for tag in raw.with_code(code, whole)}
        seed = used.pop(self._seed_tag, 0) if self._seed_tag else 0
        self._has_handles = raw.version > R12 or any(used.values())
        self._fresh = count(max(seed, max(used.values(), default=0) + 1))
        # Our old handles are used again, so that sizing twice gives the same bytes.
        self._handles = chain([used[tag] for tags in self._old for tag in raw.with_code(5, tags)], self._fresh)

    def _annotations(self, space: range) -> Iterator[range]:
        """By our mark, not by layer, so that what a user drew on our layers stays."""
        raw = self._raw
        for tag in raw.with_code(1001, space):
            if raw.value(tag) == _APP and raw.value(tag + 1) == ANNOTATION.encode():
                tags = raw.record(tag)
                while raw.value(tags.stop) in (b"VERTEX", b"SEQEND"):
                    tags = range(tags.start, raw.record(tags.stop).stop)
                yield tags

    def _tags(self, record: Record, owner: str, handles: Iterator[int]) -> list[Tag]:
        version, head = self._raw.version, list(record[: 1 + (record[0][1] == "TABLE")])
        body = record[len(head) :] if version > R12 else [tag for tag in record[len(head) :] if tag[0] != 100]
        head += [(5, f"{next(handles):X}")] if self._has_handles else []
        return [*head, *[(330, owner)] * (version >= R2000 and bool(owner)), *body]

    def _entities(self, records: Iterable[Record], owner: str) -> bytes:
        """Encoded one by one, as their tags would take many times the memory."""
        return b"".join([self._raw.encoded(self._tags(record, owner, self._handles)) for record in records])

    def layer(self, colour: int, *, is_plotted: bool = True) -> list[Tag]:
        """From R2000 AutoCAD refuses a layer that has no plot style, so ours borrow the first layer's."""
        plot_style = self._raw.first(390, self._raw.tables.get("LAYER", range(0))).decode("ascii", "ignore")
        return [
            (62, colour),
            (6, "CONTINUOUS"),
            *[(290, 0)] * (not is_plotted),
            *[(390, plot_style)] * bool(plot_style),
        ]

    def table_entries(
        self, entries: Mapping[str, Mapping[str, list[Tag]]], on_layers: Mapping[str, LayerRecord]
    ) -> Iterator[Change]:
        raw, new_tables = self._raw, list[Tag]()
        for name, listed in entries.items():
            table, missing = raw.tables.get(name), [key for key in listed if raw.entry(name, key) is None]
            head: Record = [(0, "TABLE"), (2, name), (100, "AcDbSymbolTable"), (70, len(missing))]
            opening = [] if table else self._tags(head, "0", self._fresh)
            owner, tags = self._raw.handle(raw.record(table.start)) if table else str(dict(opening).get(5, "")), []
            for key in missing:
                start: Record = [(0, name), (100, "AcDbSymbolTableRecord"), (100, _SUBCLASSES[name]), (2, key), (70, 0)]
                entry = self._tags([*start, *listed[key]], owner, self._fresh)
                if name == "LAYER" and (record := on_layers.get(key)):
                    entry = [*entry[:2], *record.link(), *entry[2:], *record.xdata()]
                tags += entry
                self._entry_handles[key] = str(dict(entry).get(5, ""))
            if table is None:
                new_tables += [*opening, *tags, (0, "ENDTAB")]
            elif missing:
                yield _at(table.stop), tags
                for tag in raw.with_code(70, raw.record(table.start))[:1]:
                    yield range(tag, tag + 1), [(70, min(len(raw.with_code(0, table)) - 1 + len(missing), 32767))]
        if new_tables and "TABLES" in raw.sections:
            yield _at(raw.sections["TABLES"].stop), new_tables
        elif new_tables:
            following = raw.sections.get("BLOCKS", raw.sections["ENTITIES"])
            yield _at(following.start), [(0, "SECTION"), (2, "TABLES"), *new_tables, (0, "ENDSEC")]

    def layer_records(self, records: Mapping[str, tuple[str, Content]]) -> dict[str, LayerRecord]:
        return {layer: LayerRecord(self._raw, layer, *record, self._fresh) for layer, record in records.items()}

    def layer_handle(self, name: str) -> str:
        """Of a layer that the file holds, or that `table_entries` has added."""
        return self._entry_handles.get(name) or self._raw.handle(self._raw.entry("LAYER", name))

    def entities(self, records: Iterable[Record]) -> Iterator[Change]:
        space = self._raw.handle(self._raw.entry("BLOCK_RECORD", "*Model_Space"))
        yield from ((tags, ()) for tags in self._old)
        yield _at(self._raw.sections["ENTITIES"].stop), self._entities(records, space)

    def sheets(self, layouts: Sequence[PaperLayout], frozen: Iterable[str]) -> Iterator[Change]:
        """A sheet has labels of its own, so those of the model are frozen in its viewport."""
        code = _FROZEN_LAYER if self._raw.version >= R2004 else _FROZEN_LAYER_R2000
        hidden = [(code, self.layer_handle(name)) for name in frozen]

        def less_labels(viewport: Record) -> Record:
            place = [code for code, _ in viewport].index(90)
            return [*viewport[:place], *hidden, *viewport[place:]]

        shown = [layout._replace(viewport=layout.viewport and less_labels(layout.viewport)) for layout in layouts]
        return self._layouts.changes(shown, {tags.start for tags in self._old}, self._entities, self._fresh)

    def handle_seed(self) -> Iterator[Change]:
        if self._seed_tag and self._has_handles:
            yield range(self._seed_tag, self._seed_tag + 1), [(5, f"{next(self._fresh):X}")]


def _number(handle: bytes) -> int:
    with suppress(ValueError):  # in R12, code 5 also names a dimension style's arrow
        return int(handle, 16)
    return 0
