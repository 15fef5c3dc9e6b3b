"""The drawing's unit: its header weighed against the sizes of what it holds."""

import math
import re
from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

import numpy as np

from ...core.base.errors import InputError
from ...core.base.findings import Finding, warning
from ...core.base.messages import Message
from ...core.base.units import LENGTH_M
from ...core.catalogue.usual_names import usual_words
from ..file.document import DxfDocument
from ..meanings.block_sizes import are_symbols, measured, usual_size_m
from .scan import Scan

INSUNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
# In points of misfit: a lead that tells two units apart, one that is worth a warning, and one that beats the header.
_CLEAR, _DOUBTFUL, _OVERRULING = 1.2, 1.4, 4.0
_IMPERIAL_TEXT = re.compile(r"""[0-9]\s?(?:"|'-|″)|\b(?:SQ\.? ?FT|GPM|PSI|[CH]WFU|WSFU)\b""", re.IGNORECASE)
_SURVEY_FEET, _DECIMETRES = 21, 14
_FEET_AND_INCHES = (3, 4)  # of $LUNITS


class UnitClue(NamedTuple):
    what: Message
    size: float  # in drawing units
    least_m: float
    most_m: float
    weight: float
    is_firm: bool = False  # a symbol or a text may be drawn at any size
    factor: float = 2.5

    def misfit(self, units: str) -> float:
        """Its weight when it is out by its factor, and at most twice that."""
        metres = self.size * LENGTH_M[units]
        return self.weight * min(math.log(max(self.least_m / metres, metres / self.most_m, 1), self.factor), 2)


class UnitVerdict(NamedTuple):
    units: str  # the likeliest, where there is doubt
    basis: str  # `given`, `header`, `contents` or `doubt`
    header: str | None
    rivals: list[str]  # the other units that suit the contents as well, or better
    clues: list[UnitClue]
    by_notation: bool = False

    def reasons(self, units: str) -> list[Message]:
        return [Message("units.measures", what=clue.what, size=clue.size * LENGTH_M[units]) for clue in self.clues]

    def findings(self) -> list[Finding]:
        """Raises `InputError` where there is true doubt."""
        if self.basis == "doubt":
            said = Message("units.header", units=self.header) if self.header else Message("units.no-header")
            raise InputError("units-unknown", header=said, suited=[self.units, *self.rivals])
        reasons = self.reasons(self.units)
        if self.basis == "contents" and self.header:
            return [warning("units-overruled", header=self.header, units=self.units, reasons=reasons)]
        if self.basis == "contents":
            return [warning("units-inferred", units=self.units, reasons=reasons)]
        return [warning("units-doubtful", units=self.units, rivals=self.rivals, reasons=reasons)] * bool(self.rivals)


def header_units(document: DxfDocument) -> str | None:
    code = document.dxf.header.get("$INSUNITS", 0) if document.declares_units else 0
    return "ft" if code == _SURVEY_FEET else INSUNITS.get(code)


def judge_units(document: DxfDocument, scan: Scan, given: str | None) -> UnitVerdict:
    """The scan may have been made in any unit."""
    header, clues = header_units(document), [clue for clue in _clues(scan) if clue.size > 0]
    misfit = {units: sum(clue.misfit(units) for clue in clues) for units in LENGTH_M}
    if not given and document.declares_units and document.dxf.header.get("$INSUNITS") == _DECIMETRES:
        raise InputError("units-decimetres")
    stated, least = given or header, min(misfit.values())
    if stated and (given or misfit[stated] - least < _OVERRULING or not _is_firmly_wrong(stated, misfit, clues)):
        lead = _OVERRULING if given else _DOUBTFUL
        rivals = [u for u in sorted(misfit, key=misfit.__getitem__) if misfit[u] + lead <= misfit[stated]]
        return UnitVerdict(stated, "given" if given else "header", header, rivals[:2], clues)
    if is_imperial := _is_imperial(document, scan):
        misfit = {units: points + 1.5 * (units not in ("in", "ft")) for units, points in misfit.items()}
    best, *others = sorted(misfit, key=misfit.__getitem__)
    rivals = [units for units in others if misfit[units] - misfit[best] < _CLEAR]
    return UnitVerdict(
        best, "doubt" if rivals or least >= _OVERRULING else "contents", header, rivals, clues, is_imperial
    )


def _is_firmly_wrong(units: str, misfit: dict[str, float], clues: list[UnitClue]) -> bool:
    """One small block is no proof of a factor of ten, as it could be a symbol."""
    against = [clue for clue in clues if clue.is_firm and clue.misfit(units) > clue.weight / 4]
    factor = LENGTH_M[min(misfit, key=misfit.__getitem__)] / LENGTH_M[units]
    return len(against) > 1 or any(clue.what.key != "units.fixture" or not 0.05 < factor < 20 for clue in against)


def _is_imperial(document: DxfDocument, scan: Scan) -> bool:
    texts = sum(bool(_IMPERIAL_TEXT.search(note.text)) for note in scan.sketch.texts)
    return texts > 1 or document.dxf.header.get("$LUNITS", 2) in _FEET_AND_INCHES


def _clues(scan: Scan) -> Iterator[UnitClue]:
    sketch, scale = scan.sketch, scan.metres_per_unit
    by_kind = measured(sketch.symbols)
    if by_kind and are_symbols(by_kind):
        size = median(block.outline.size for blocks in by_kind.values() for block in blocks)
        yield UnitClue(Message("units.symbol"), size / scale, 0.2, 0.9, 1.5)
    else:
        weight = min(max(2.5 * len(by_kind), 3), 10) / max(len(by_kind), 1)
        for kind, blocks in sorted(by_kind.items()):
            what, size = Message("units.fixture", kind=Message(f"kind.{kind}")), median(b.outline.size for b in blocks)
            least, most = usual_size_m(kind) or (0, 0)
            least = min(
                [least, *((usual_size_m(k) or (least,))[0] for k in usual_words("smaller_kinds", blocks[0].name))]
            )
            # A WC's block often shows the free floor around it.
            yield UnitClue(what, size / scale, least, most * (1.4 if kind.startswith("wc") else 1.1), weight, True, 1.6)
    names = {symbol.name for symbol in sketch.symbols if not symbol.appliances}
    of_doors = {name for name in names if usual_words("doors", name)}
    if doors := [symbol.outline.size for symbol in sketch.symbols if symbol.name in of_doors]:
        yield UnitClue(Message("units.door"), median(doors) / scale, 0.6, 1.9, 2, is_firm=True)
    if scan.pipe_symbols_m:
        yield UnitClue(Message("units.pipe-symbol"), median(scan.pipe_symbols_m) / scale, 0.04, 0.4, 0.75)
    lines = [stroke.points for stroke in sketch.lines] or scan.backdrop.lines
    if ends := [line[end] for line in lines if line for end in (0, -1)]:
        what, most = (Message("units.network"), 150) if sketch.lines else (Message("units.drawing"), 300)
        yield UnitClue(what, float(np.ptp(np.array(ends), axis=0).max()) / scale, 2, most, 2, is_firm=True)
    if scan.backdrop.text_heights:
        yield UnitClue(Message("units.text"), median(scan.backdrop.text_heights) / scale, 0.06, 0.4, 1)
