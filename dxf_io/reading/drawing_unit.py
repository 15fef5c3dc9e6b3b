"""The drawing's unit: its header weighed against the sizes of what it holds.

Each thing of a known size is a clue. It gives points of misfit to each unit in which its size would be wrong.
"""

import math
import re
from collections.abc import Iterator
from statistics import median, median_low
from typing import Literal, NamedTuple

import numpy as np

from ...core.base.arrays import point_array
from ...core.base.errors import InputError
from ...core.base.findings import Finding, warning
from ...core.base.messages import Message
from ...core.base.units import LENGTH_M
from ...core.catalogue.words.usual_names import usual_words
from ...core.model.drawn_geometry import Symbol
from ...core.model.plan_drawing import PlanDrawing
from ...core.recognition.building.unit_clues import door_radius, wall_thickness
from ...core.recognition.shapes.unit_clue import fixtures_in_best_unit
from ..file.document import DxfDocument
from ..flattening.once import flattened
from ..meanings.block_sizes import are_symbols, measured, usual_size_m
from .scanning.scan import Scan

INSUNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
_SURVEY_FEET, _DECIMETRES = 21, 14  # of $INSUNITS
_FEET_AND_INCHES = (3, 4)  # of $LUNITS
_IMPERIAL_TEXT = re.compile(r"""[0-9]\s?(?:"|'-|″)|\b(?:SQ\.? ?FT|GPM|PSI|[CH]WFU|WSFU)\b""", re.IGNORECASE)

# In points of misfit.
_CLEAR_LEAD = 1.2  # tells two units apart
_DOUBTFUL_LEAD = 1.4  # is worth a warning against the header
_OVERRULING_LEAD = 4.0  # beats the header
_METRIC_HANDICAP = 1.5  # in a drawing that is written in feet and inches
_WEIGHT_OF_A_DOOR, _MOST_WEIGHT_OF_DOORS = 1.2, 6.0
_WEIGHT_OF_A_SHAPE = 2.5

_WALL_OVER_DOOR = (0.04, 1.0)  # the least and the most that a wall's thickness is of a door's width
_LEAST_DOORS_ALONE = 3
_LEAST_WALLS_ALONE = 30
_MOST_RIVALS = 2
_SYMBOL_SCALE = 20  # a fixture's block may be a symbol, up to this many times too large or too small

UnitBasis = Literal["given", "header", "contents", "doubt"]


class UnitClue(NamedTuple):
    """Something in the drawing whose real size is known to lie in a range."""

    what: Message
    size: float  # in drawing units
    least_m: float
    most_m: float
    weight: float
    is_firm: bool = False  # a symbol or a text may be drawn at any size
    factor: float = 2.5

    def misfit(self, units: str) -> float:
        """Give its points against a unit: its weight when it is out by its factor, and at most twice that."""
        metres = self.size * LENGTH_M[units]
        times_out = max(self.least_m / metres, metres / self.most_m, 1)
        return self.weight * min(math.log(times_out, self.factor), 2)


class UnitVerdict(NamedTuple):
    """The unit in which a drawing is read, and on what grounds."""

    units: str  # the likeliest, where there is doubt
    basis: UnitBasis
    header: str | None
    rivals: list[str]  # the other units that suit the contents as well, or better
    clues: list[UnitClue]
    by_notation: bool = False  # its texts or its header write feet and inches

    def reasons(self, units: str) -> list[Message]:
        """Say what each clue measures in this unit."""
        return [Message("units.measures", what=clue.what, size=clue.size * LENGTH_M[units]) for clue in self.clues]

    def findings(self) -> list[Finding]:
        """Warn of a unit that is not simply the header's or the user's. Raises `InputError` where there is doubt."""
        if self.basis == "doubt":
            said = Message("units.header", units=self.header) if self.header else Message("units.no-header")
            raise InputError("units-unknown", header=said, suited=[self.units, *self.rivals])
        reasons = self.reasons(self.units)
        if self.basis == "contents" and self.header:
            return [warning("units-overruled", header=self.header, units=self.units, reasons=reasons)]
        if self.basis == "contents":
            return [warning("units-inferred", units=self.units, reasons=reasons)]
        if self.rivals:
            return [warning("units-doubtful", units=self.units, rivals=self.rivals, reasons=reasons)]
        return []


def header_units(document: DxfDocument) -> str | None:
    """Give the unit that the file's header declares, if it is one that we read."""
    code = _header_code(document)
    return "ft" if code == _SURVEY_FEET else INSUNITS.get(code)


def _header_code(document: DxfDocument) -> int:
    code: int = document.dxf.header.get("$INSUNITS", 0) if document.declares_units else 0
    return code


def judge_units(document: DxfDocument, scan: Scan, given: str | None) -> UnitVerdict:
    """Decide on a drawing's unit from a scan that was made in any unit. One that the user has `given` always holds."""
    header = header_units(document)
    drawing = _drawing_in_region(document, scan)
    with_pipes = {line.layer for line in scan.geometry.lines}
    # A cold and a hot pipe side by side look like a wall. But a layer whose pipes go by colour may hold the walls too.
    of_building = list(_building_clues(_without_layers(drawing, set(filter(scan.vocabulary.layer, with_pipes)))))
    clues = [clue for clue in (*_clues(scan), *of_building) if clue.size > 0]
    # Trying each unit on the shapes takes time, so it is done only where nothing else has settled it.
    if not (given or measured(scan.geometry.symbols) or any(clue.is_firm for clue in of_building)):
        clues += _shape_clues(_without_layers(drawing, with_pipes))
    misfit = {units: sum(clue.misfit(units) for clue in clues) for units in LENGTH_M}
    least = min(misfit.values())
    if given:
        return UnitVerdict(given, "given", header, _better_than(given, misfit, _OVERRULING_LEAD), clues)
    if _header_code(document) == _DECIMETRES:
        raise InputError("units-decimetres")
    if header and (misfit[header] - least < _OVERRULING_LEAD or not _is_firmly_wrong(header, misfit, clues)):
        return UnitVerdict(header, "header", header, _better_than(header, misfit, _DOUBTFUL_LEAD), clues)

    is_imperial = _is_imperial(document, scan)
    if is_imperial:
        for units in misfit.keys() - {"in", "ft"}:
            misfit[units] += _METRIC_HANDICAP
    best, *others = _best_first(misfit)
    rivals = [units for units in others if misfit[units] - misfit[best] < _CLEAR_LEAD]
    basis: UnitBasis = "doubt" if rivals or least >= _OVERRULING_LEAD else "contents"
    return UnitVerdict(best, basis, header, rivals, clues, is_imperial)


def _best_first(misfit: dict[str, float]) -> list[str]:
    return sorted(misfit, key=lambda units: misfit[units])


def _better_than(stated: str, misfit: dict[str, float], lead: float) -> list[str]:
    return [units for units in _best_first(misfit) if misfit[units] + lead <= misfit[stated]][:_MOST_RIVALS]


def _is_firmly_wrong(units: str, misfit: dict[str, float], clues: list[UnitClue]) -> bool:
    """One small block is no proof of a factor of ten, as it could be a symbol."""
    against = [clue for clue in clues if clue.is_firm and clue.misfit(units) > clue.weight / 4]
    factor = LENGTH_M[_best_first(misfit)[0]] / LENGTH_M[units]
    could_be_symbol = 1 / _SYMBOL_SCALE < factor < _SYMBOL_SCALE
    return len(against) > 1 or any(clue.what.key != "units.fixture" or not could_be_symbol for clue in against)


def _is_imperial(document: DxfDocument, scan: Scan) -> bool:
    imperial_texts = [drawn for drawn in scan.geometry.texts if _IMPERIAL_TEXT.search(drawn.text)]
    return len(imperial_texts) > 1 or document.dxf.header.get("$LUNITS") in _FEET_AND_INCHES


def _clues(scan: Scan) -> Iterator[UnitClue]:
    geometry, scale = scan.geometry, scan.metres_per_unit
    yield from _fixture_clues(measured(geometry.symbols), scale)

    unknown_names = {symbol.name for symbol in geometry.symbols if not symbol.appliances}
    door_names = {name for name in unknown_names if usual_words("doors", name)}
    if doors := [symbol.outline.size for symbol in geometry.symbols if symbol.name in door_names]:
        yield UnitClue(Message("units.door"), median(doors) / scale, least_m=0.6, most_m=1.9, weight=2, is_firm=True)

    if scan.pipe_symbols_m:
        size = median(scan.pipe_symbols_m) / scale
        yield UnitClue(Message("units.pipe-symbol"), size, least_m=0.04, most_m=0.4, weight=0.75)

    lines = [line.points for line in geometry.lines] or scan.backdrop.lines
    if ends := [end for line in lines if line for end in (line[0], line[-1])]:
        extent = float(np.ptp(point_array(ends), axis=0).max()) / scale
        if geometry.lines:
            yield UnitClue(Message("units.network"), extent, least_m=2, most_m=150, weight=2, is_firm=True)
        else:
            yield UnitClue(Message("units.drawing"), extent, least_m=2, most_m=300, weight=2, is_firm=True)

    if scan.backdrop.text_heights:
        size = median(scan.backdrop.text_heights) / scale
        yield UnitClue(Message("units.text"), size, least_m=0.06, most_m=0.4, weight=1)


def _drawing_in_region(document: DxfDocument, scan: Scan) -> PlanDrawing:
    drawing = flattened(document).drawing
    if scan.area.region is None:
        return drawing
    low, high = scan.area.region
    return drawing.within((low[0], low[1], high[0], high[1]))


def _without_layers(drawing: PlanDrawing, layers: set[str]) -> PlanDrawing:
    is_kept = np.array([look.layer not in layers for look in drawing.looks], dtype=bool)
    return drawing if is_kept.all() else drawing.with_lines(is_kept[drawing.lines.look])


def _shape_clues(drawing: PlanDrawing) -> Iterator[UnitClue]:
    seen = fixtures_in_best_unit(drawing, LENGTH_M.values())
    for kind, size, _ in seen:
        usual = usual_size_m(kind)
        assert usual is not None
        what = Message("units.fixture", kind=Message(f"kind.{kind}"))
        # One kind of shape could be furniture, so by itself it does not overrule the header.
        yield UnitClue(what, size, usual.least_m, usual.most_m, _WEIGHT_OF_A_SHAPE, is_firm=len(seen) > 1, factor=1.6)


def _building_clues(drawing: PlanDrawing) -> Iterator[UnitClue]:
    doors, walls = door_radius(drawing), wall_thickness(drawing)
    # A symbol may hold a quarter circle, and furniture double lines, so each clue is weak without the other.
    agree = bool(doors and walls and _WALL_OVER_DOOR[0] < walls.size / doors.size < _WALL_OVER_DOOR[1])
    if doors and (agree or doors.things >= _LEAST_DOORS_ALONE):
        weight = min(_WEIGHT_OF_A_DOOR * doors.things, _MOST_WEIGHT_OF_DOORS) if agree else _WEIGHT_OF_A_DOOR
        is_firm = agree and doors.things > 1
        what = Message("units.swing")
        yield UnitClue(what, doors.size, least_m=0.55, most_m=1.15, weight=weight, is_firm=is_firm, factor=1.6)
    if walls and (agree or walls.things >= _LEAST_WALLS_ALONE):
        yield UnitClue(Message("units.wall"), walls.size, least_m=0.07, most_m=0.5, weight=1.5)


def _fixture_clues(by_kind: dict[str, list[Symbol]], metres_per_unit: float) -> Iterator[UnitClue]:
    if not by_kind:
        return
    if are_symbols(by_kind):
        size = median(block.outline.size for blocks in by_kind.values() for block in blocks) / metres_per_unit
        yield UnitClue(Message("units.symbol"), size, least_m=0.2, most_m=0.9, weight=1.5)
        return
    # Each kind weighs 2.5, but all together weigh from 3 to 10.
    weight = min(max(2.5 * len(by_kind), 3), 10) / len(by_kind)
    for kind, blocks in sorted(by_kind.items()):
        usual = usual_size_m(kind)
        assert usual is not None  # `measured` gives no other kind
        # A block named `bath` may be a basin.
        smaller = filter(None, map(usual_size_m, usual_words("smaller_kinds", blocks[0].name)))
        least_m = min(each.least_m for each in (usual, *smaller))
        # A WC's block often shows the free floor around it.
        most_m = usual.most_m * (1.4 if kind.startswith("wc") else 1.1)
        # Where a plan has an enlarged copy, half of its blocks are too large.
        size = median_low(block.outline.size for block in blocks) / metres_per_unit
        what = Message("units.fixture", kind=Message(f"kind.{kind}"))
        yield UnitClue(what, size, least_m, most_m, weight, is_firm=True, factor=1.6)
