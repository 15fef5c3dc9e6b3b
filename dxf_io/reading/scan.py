"""One pass over the model space: its pipes and symbols, and all else that labels must keep clear of."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from ezdxf.document import Drawing
from ezdxf.entities import (
    AttDef,
    Attrib,
    Circle,
    Dimension,
    DXFEntity,
    Insert,
    Leader,
    MText,
    MultiLeader,
    Polyline,
    Text,
)
from ezdxf.math import Matrix44, Vec3

from ...core.base.errors import InputError
from ...core.base.findings import Finding
from ...core.base.geometry import Point, as_point
from ...core.catalogue.appliance_overrides import IGNORE, ApplianceSpec
from ...core.catalogue.kinds import role
from ...core.catalogue.systems import System
from ...core.config.project import ProjectFile
from ...core.documents.labels.obstacles import Backdrop
from ...core.model.drawn_geometry import (
    DrawnGeometry,
    DrawnLeader,
    DrawnLine,
    DrawnOverride,
    DrawnText,
    Outline,
    Port,
    Symbol,
    SymbolForm,
    port_system,
)
from ...core.parsing.coordinates import Region
from ...core.topology.appliances.fixtures import FAR_TAG_M
from ...core.topology.pipes.closed_symbols import LARGEST_CLOSED_SYMBOL_M
from ..entities.arrays import MOST_SCENERY_COPIES, copy_count, is_doubtful, shifts
from ..entities.curves import CURVE_TYPES, MALFORMED, curves
from ..entities.limits import MAX_SCENERY_COPIES, OpenedCount, check_appliances
from ..entities.texts import TextBox, leader_parts, text_box
from ..entities.unread import is_foreign, is_small_fill
from ..meanings.block_sizes import checked_by_size, usual_size_m
from ..meanings.blocks import BlockDefinitions, is_visible
from ..meanings.line_styles import LineStyle, StyleReader
from ..meanings.stray_counts import StrayCounts
from ..meanings.vocabulary import NamedAppliances, Vocabulary
from ..stored.marks import is_annotation
from ..stored.model_records import OwnAppliance, OwnObjects, fitting_override, pipe_spec
from ..stored.records import is_lost, read_record
from .architecture import MOST_POINTS, coarse, lines_in_blocks
from .scan_warnings import LARGEST_SYMBOL_M, ScanWarnings

MAX_COORDINATE = 1e12  # in drawing units
_SMALL_BLOCK_M = 1.0  # a block up to this size is a symbol, whatever layers its lines are on
_TYPICAL = re.compile(r"\bTYP\b\D{0,5}(?:[2-9]|1[0-9])", re.IGNORECASE)

Path = tuple[Point, ...]


class StoreyRegions(NamedTuple):
    """The part of one drawing that holds storeys."""

    regions: Sequence[Region] = ()  # none for all of it
    lift_m: float = 0.0


class Scan:
    def __init__(
        self, dxf: Drawing, project: ProjectFile, metres_per_unit: float, sheet: StoreyRegions | None = None
    ) -> None:
        self.sketch = DrawnGeometry()
        self.backdrop = Backdrop()
        self.findings: list[Finding] = []
        self.own = OwnObjects()
        self.metres_per_unit = metres_per_unit
        self.lines: dict[LineStyle, list[Path]] = defaultdict(list)  # pipes or not
        self.inserts: Counter[str] = Counter()  # by real name, less those that were opened
        self.pipe_symbols_m: list[float] = []  # the sizes of the unknown ones on pipe layers
        self.tag_blocks: set[str] = set()
        # For the sheets: what shows, and the ids of those of the backdrop's lines that do not.
        self.texts: list[tuple[str, Sequence[Point], float]] = []
        self.shown_blocks: list[tuple[str, Matrix44, Path]] = []
        self.unseen: set[int] = set()
        self.lift_m = sheet.lift_m if sheet else 0.0
        self.vocabulary = Vocabulary(project)
        self._other_blocks: list[tuple[str, Matrix44]] = []
        self._region, self._sheet = project.region, sheet or StoreyRegions()
        self._looks = StyleReader(dxf, self.vocabulary, project.line_rules, metres_per_unit)
        overruled = () if project.settings.pressure is None else ("pressure",)
        self._blocks = BlockDefinitions(dxf, self.vocabulary, self._looks, overruled)
        self._losses = ScanWarnings(self._blocks, self._looks)
        self._stray_counts = StrayCounts()
        self._appliance_count = 0
        self._room_for_scenery = MAX_SCENERY_COPIES
        self._by_name: set[str] = set()
        entities = self._model_entities(dxf)
        self._check_load(entities)
        self._visit(entities, None, LineStyle())

        unlisted = {name for name in self._by_name if not self.vocabulary.is_listed(name)}
        self.sketch.symbols, by_size = checked_by_size(self.sketch.symbols, unlisted)
        read_otherwise = {finding.message.values["name"] for finding in by_size if finding.code == "kind-from-size"}
        self.findings += [*by_size, *self.vocabulary.notes(self._by_name - read_otherwise), *self._looks.notes()]
        self.findings += [*self._losses.findings(), *self._stray_counts.findings(self.sketch.symbols)]

    def _model_entities(self, dxf: Drawing) -> list[DXFEntity]:
        """Those that are to be read. Any other that could matter is told."""
        entities: list[DXFEntity] = []
        for entity in dxf.modelspace():
            if not is_visible(entity):
                with suppress(*MALFORMED):
                    self._losses.unvisited(entity, LineStyle())
            elif not is_annotation(entity):
                entities.append(entity)
                if entity.xdata is not None and is_lost(entity):
                    self._losses.count("record-lost", entity.dxf.layer, entity.dxftype())
                if isinstance(entity, Attrib | AttDef):
                    self._losses.loose_attribute(entity)
        return entities

    def _check_load(self, entities: list[DXFEntity]) -> None:
        inserts = [entity for entity in entities if isinstance(entity, Insert)]
        load = OpenedCount(entities=len(entities) - len(inserts))
        load.check("")
        for insert in inserts:
            look = self._looks.of(insert, LineStyle())
            try:
                load += self._blocks.load(insert, look)
            except InputError:
                raise
            except MALFORMED:
                raise _bad_entity(insert, look) from None
            load.check(self._blocks.real_name(insert.dxf.name))

    def _visit(self, entities: Iterable[DXFEntity], matrix: Matrix44 | None, outer: LineStyle) -> None:
        for entity in entities:
            look = self._looks.of(entity, outer)
            try:
                known = len(self.backdrop.lines)
                self._entity(entity, matrix, look)
                if not self._plots(look) and not isinstance(entity, Insert):
                    self.unseen.update(map(id, self.backdrop.lines[known:]))
            except InputError:
                raise
            except MALFORMED:
                # A malformed entity matters only where it could have been a pipe or an appliance.
                if isinstance(entity, Insert) or self._looks.pipe(look):
                    raise _bad_entity(entity, look) from None

    def _plots(self, look: LineStyle) -> bool:
        return look.layer.upper() not in self._looks.unplotted

    def _entity(self, entity: DXFEntity, matrix: Matrix44 | None, look: LineStyle) -> None:
        dxftype = entity.dxftype()
        if dxftype in CURVE_TYPES and (found := curves(entity)):
            if (record := read_record(entity, "pipe")) is not None and (pipe := self._looks.pipe(look)):
                self._own_pipe(entity, record, matrix, look, pipe[0])
            else:
                self._lines([self._points(curve, matrix) for curve in found], look, dxftype)
        elif dxftype == "POINT" and (override := fitting_override(entity)):
            self.sketch.overrides.append(DrawnOverride(self._points([entity.dxf.location], matrix)[0], *override))
        elif isinstance(entity, Insert):
            self._copies(entity, matrix, look)
        elif isinstance(entity, AttDef) and matrix is not None and not entity.is_const:
            pass  # within a block it does not show: the insert's own attribute does
        elif isinstance(entity, Text | MText):
            self._text(text_box(entity), entity, matrix, look)
        elif isinstance(entity, Circle):
            rim = self._points(entity.vertices(range(0, 361, 15)), matrix)
            self.backdrop.lines.append(rim)
            if self._looks.pipe(look, rim[:1]):
                outline = Outline.around(rim)
                self._add_symbol(Symbol((), outline, rim[0], dxftype))
                if outline.span > LARGEST_SYMBOL_M:
                    self._losses.count("entity-not-read", look.layer, dxftype)
        elif isinstance(entity, Leader | MultiLeader):
            box, lines, handle = leader_parts(entity)
            if box:
                self._text(box, entity, matrix, look)
            for line in (self._points(line, matrix) for line in lines if line):
                self.backdrop.lines.append(line)
                self.sketch.leaders.append(DrawnLeader(line[0], line[-1], handle))
        elif isinstance(entity, Dimension) and self._plots(look) and entity.dxf.get("geometry"):
            self.shown_blocks.append((entity.dxf.geometry, matrix or Matrix44(), ()))
        elif is_foreign(entity) and self._looks.pipe(look):
            scale = self.metres_per_unit * (1 if matrix is None else matrix.ux.magnitude)
            if not is_small_fill(entity, scale):
                self._losses.count("entity-not-read", look.layer, dxftype)

    def _points(self, points: Iterable[Vec3], matrix: Matrix44 | None) -> Path:
        scale, lift = self.metres_per_unit, self.lift_m
        placed = points if matrix is None else matrix.transform_vertices(points)
        found = tuple([(point.x * scale, point.y * scale, point.z * scale + lift) for point in placed])
        for x, y, z in found:
            if not abs(x) + abs(y) + abs(z) < MAX_COORDINATE * scale:  # NaN fails this too
                raise ValueError("not a usable coordinate")
        return found

    def _in_region(self, points: Sequence[Point], layer: str = "") -> bool:
        """A pipe of `layer` that is on no storey is counted, to be told."""
        if self._region is None and not self._sheet.regions:
            return True
        drawn = [[value / self.metres_per_unit for value in point] for point in points]
        if self._region and not any(map(self._region.holds, drawn)):
            return False
        is_on_storey = not self._sheet.regions or any(r.holds(point) for r in self._sheet.regions for point in drawn)
        if layer and not is_on_storey:
            self._losses.count("outside-storeys", layer)
        return is_on_storey

    def _add_symbol(self, symbol: Symbol) -> None:
        if self._in_region([symbol.position]):
            self._appliance_count += sum(appliance.stated.outlets or 1 for appliance in symbol.appliances)
            check_appliances(self._appliance_count, symbol.name)
            self.sketch.symbols.append(symbol)

    def _add_stroke(self, stroke: DrawnLine, look: LineStyle) -> None:
        if not self._in_region((stroke.points[0], stroke.points[-1]), look.layer):
            self.backdrop.lines.append(stroke.points)
            return
        self.sketch.lines.append(stroke)
        if look.is_hidden:
            self._losses.count("layer-hidden", look.layer)

    def _lines(self, lines: list[Path], look: LineStyle, dxftype: str) -> None:
        self.lines[look] += lines
        pipe = self._looks.pipe(look, (lines[0][0], lines[-1][-1]))
        if pipe is None:
            self.backdrop.lines += lines
            return
        if len(lines) > 1 or len(lines[0]) > 2:
            tips = Counter(tuple(round(v, 6) for v in line[end]) for line in lines for end in (0, -1))
            if min(tips.values()) > 1:
                outline = Outline.around([point for line in lines for point in line])
                if outline.span <= LARGEST_CLOSED_SYMBOL_M:
                    self.backdrop.lines += lines
                    self._add_symbol(Symbol((), outline, (outline.x, outline.y, outline.low), dxftype))
                    return
        for line in lines:
            self._add_stroke(DrawnLine(line, System(pipe[0]), look.layer, pipe[1]), look)

    def _own_pipe(
        self, entity: DXFEntity, record: dict[str, Any], matrix: Matrix44 | None, look: LineStyle, system: str
    ) -> None:
        """A polyline that we wrote is one curved pipe."""
        path = [list(entity.points())] if isinstance(entity, Polyline) else curves(entity)
        spec = pipe_spec(record, self.vocabulary.catalogue.materials)
        for points in (self._points(curve, matrix) for curve in path):
            self.lines[look].append(points)
            self._add_stroke(DrawnLine(points, System(system), look.layer, spec, entity.dxf.handle), look)
        if record.get("label"):
            self.own.pipe_labels[entity.dxf.handle] = str(record["label"])

    def _own_appliance(self, appliance: ApplianceSpec, record: dict[str, Any], matrix: Matrix44, anchor: Point) -> None:
        places = self._points((Vec3(port[1:]) for port in record["ports"]), matrix)
        ports = [Port(port_system(str(port[0])), place) for port, place in zip(record["ports"], places, strict=True)]
        source = f"own-{len(self.own.appliances)}"
        symbol = Symbol.ported(appliance, anchor, ports, str(record["name"]), source)
        if self._in_region([anchor]):
            self._add_symbol(symbol)
            axes = (as_point(matrix.ux), as_point(matrix.uy), as_point(matrix.uz))
            self.own.appliances[source] = OwnAppliance(symbol, axes, as_point(record["offset"]))

    def architecture(self, most_points: int = MOST_POINTS) -> list[Sequence[Point]]:
        """Every line that is no part of the network, with those inside blocks up to `most_points`."""
        lines = [coarse(line) for line in self.backdrop.lines]
        for line, matrix in lines_in_blocks(self._blocks, self._other_blocks, most_points):
            with suppress(*MALFORMED):
                lines.append(self._points(line, matrix))
        return lines

    def _text(
        self, box: TextBox, entity: DXFEntity, matrix: Matrix44 | None, look: LineStyle, *, may_be_tag: bool = True
    ) -> None:
        if not box.text.strip():
            return
        corners = self._points(box.corners, matrix)
        height = math.dist(corners[0], corners[3]) * box.height / box.corners[0].distance(box.corners[3])
        self.backdrop.texts.append(corners)
        self.backdrop.text_heights.append(height)
        self.texts += [(box.text, corners, height)] * self._plots(look)
        if self._in_region(corners):
            self.sketch.texts.append(
                DrawnText(box.text, corners, height, entity.dxf.handle or "", "", look.layer, look.is_hidden)
            )
        if not may_be_tag:
            return
        named, form = self.vocabulary.tags(box.text), SymbolForm.TAG
        if named is None:
            named, form = self.vocabulary.caption(box.text), SymbolForm.WORD
        if named is not None:
            bearing = math.atan2(corners[1][1] - corners[0][1], corners[1][0] - corners[0][0])
            if _TYPICAL.search(box.text):
                self._losses.count("tag-typical", named.text)
                named = named._replace(is_count_doubtful=False)  # one warning is enough
            self._add_tag(named, Outline.around(corners, bearing), form, 2 * height)
        else:
            self._stray_counts.add_text(box.text, corners)

    def _add_tag(self, named: NamedAppliances, outline: Outline, form: SymbolForm, reach_m: float) -> None:
        """Its fixtures share one pipe end, and each of its devices stands alone."""
        fixtures = tuple(appliance for appliance in named.appliances if role(appliance.kind) == "fixture")
        devices = [(appliance,) for appliance in named.appliances if role(appliance.kind) != "fixture"]
        for group in filter(None, (fixtures, *devices)):
            symbol = Symbol(group, outline, (outline.x, outline.y, outline.low), named.text, form, reach_m)
            self._add_symbol(symbol._replace(named=group, is_count_doubtful=named.is_count_doubtful))

    def _copies(self, insert: Insert, outer: Matrix44 | None, look: LineStyle) -> None:
        """Read an insert, or each copy of an array. Those with no plumbing are read as long as there is room."""
        count, name = copy_count(insert), self._blocks.real_name(insert.dxf.name)
        if is_doubtful(insert) and any(self._blocks.plumbing(insert, look)):
            self._losses.count("array-doubtful", name, str(count))
        if count == 1:
            self._insert(insert, outer, look)
            return
        if not any(self._blocks.plumbing(insert, look)):
            cost = count * (1 + len(insert.attribs))
            if count > MOST_SCENERY_COPIES or cost > self._room_for_scenery:
                self.inserts[name] += count
                if not self.vocabulary.is_listed(name):
                    self._losses.count("array-left-out", name)
                return
            self._room_for_scenery -= cost
        for shift in shifts(insert):
            self._insert(insert, shift if outer is None else shift @ outer, look)

    def _insert(self, insert: Insert, outer: Matrix44 | None, look: LineStyle) -> None:
        block, name = insert.dxf.name, self._blocks.real_name(insert.dxf.name)
        matrix = insert.matrix44() if outer is None else insert.matrix44() @ outer
        (anchor,) = self._points([insert.ocs().to_wcs(insert.dxf.insert)], outer)
        corners = self._points(self._blocks.corners(block), matrix) or (anchor,)
        axis = max((matrix.ux, matrix.uy), key=lambda vector: round(vector.normalize().magnitude_xy, 3))
        outline = Outline.around(corners, axis.angle)
        meaning = self._blocks.meaning(insert)
        appliance = meaning.appliance
        is_opened = self._blocks.may_open(insert, look) and self._is_container(block, look, appliance, outline)
        for attrib in (attrib for attrib in insert.attribs if not attrib.is_invisible):
            with suppress(*MALFORMED):
                self._text(text_box(attrib), attrib, outer, look, may_be_tag=is_opened)
        if (file := self._blocks.absence(block)) is not None:
            self._losses.absent_block(block, file)
            if file:
                return

        if is_opened:
            self._losses.opened_block(insert, anchor)
            if insert.has_extension_dict and "ACAD_FILTER" in insert.get_extension_dict():
                self._losses.count("block-clipped", name)
            for entity in self._blocks.unknown_entities(block):
                self._losses.unvisited(entity, look)
            self._visit(self._blocks.entities(block), matrix, look)
            return
        self.inserts[name] += 1
        self.shown_blocks += [(block, matrix, corners)] * self._plots(look)
        by_name = self.vocabulary.block(name)
        if (appliance and appliance.kind) == (by_name and by_name.kind):
            self._by_name.add(name)
        if appliance is None or appliance.kind == IGNORE:
            self._other_blocks.append((block, matrix))
        if appliance is not None and appliance.kind == IGNORE:
            return
        self._losses.unopened_block(insert, look, meaning, outline.span, anchor)
        if appliance and look.is_hidden:
            self._losses.count("layer-hidden", look.layer)
        self.backdrop.shapes.append(outline.corners())
        if appliance is not None and (record := read_record(insert, "appliance")) is not None:
            self._own_appliance(appliance, record, matrix, anchor)
        elif meaning.tag:
            self.tag_blocks.add(name)
            self._add_tag(meaning.tag, outline, SymbolForm.TAG, FAR_TAG_M)
        else:
            self.pipe_symbols_m += [outline.size] * bool(appliance is None and self.vocabulary.layer(look.layer))
            symbol = Symbol((appliance,) if appliance else (), outline, anchor, name)
            self._add_symbol(symbol)
            if symbol.role == "fixture" and self._in_region([symbol.position]):
                self._stray_counts.add_block(symbol, self._blocks.attributes(insert))

    def _is_container(self, block: str, look: LineStyle, appliance: ApplianceSpec | None, outline: Outline) -> bool:
        """A room or a storey, to be opened. `Shower room` holds several fixtures; a WC may hold one, its own bowl."""
        held = self._blocks.contents(block, look)
        if appliance is not None:
            kinds_held = self._blocks.kinds_held(block)
            is_room = outline.span > (usual_size_m(appliance.kind) or (0, math.inf))[1] + 0.5
            if held.pipes and role(appliance.kind) == "fixture" and (held.fixtures or is_room):
                return True
            # A WC's bowl or a sink's tap is a part of it, but the basin of a `WC room` is not.
            return held.fixtures > 1 or bool(
                kinds_held - {"tap", appliance.kind, appliance.kind.removesuffix("-flush-valve")}
            )
        return bool(held.fixtures or held.devices or (held.pipes and outline.span > _SMALL_BLOCK_M))


def _bad_entity(entity: DXFEntity, look: LineStyle) -> InputError:
    return InputError("bad-entity", type=entity.dxftype(), handle=entity.dxf.handle, layer=look.layer)
