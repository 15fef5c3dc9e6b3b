"""Sizes as draughtsmen write them: `Ø16`, `CU 14-1`, `20x2`, `DN25`, `14/16`, `1-1/4" CW`, `3/4" C & HW`."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ..base.errors import InputError
from ..base.names import words
from ..catalogue.materials import Material, PipeSize, find_size, inches_of, sizes_open_to
from ..catalogue.project_catalogue import Catalogue
from ..catalogue.usual_names import unknown_words, usual_systems, usual_words

_SIGNS = str.maketrans(
    dict.fromkeys("⌀∅Φ", "Ø") | dict.fromkeys("”″“", '"') | {"×": "X", "*": "X", "–": "-", "\u2044": "/"}
    | {"¼": " 1/4", "½": " 1/2", "¾": " 3/4", "⅜": " 3/8", "⅝": " 5/8"}
)  # fmt: skip
_NUMBER = r"[0-9]{1,3}(?:[.,][0-9]{1,2})?"
_SIZE = re.compile(
    rf"""(?<![0-9.,'])(?<!'-)(?<![A-Z]-)(?:
        (?P<fraction>(?:[1-4][ -]{{1,2}}|[12](?=[13]/[24](?![0-9])))?[1357]/[248])(?![0-9/])
          (?P<mark>\ ?(?:"|IN\b|PO\b))?
        | (?P<inches>[0-8]?\.[0-9]{{1,3}}|[1-8])\ ?(?:"|IN\b|PO\b)
        | DN\ ?(?P<dn>[0-9]{{1,3}})
        | (?P<inner>[0-9]{{1,3}})/(?P<over>[0-9]{{2,3}})
        | (?P<outer>{_NUMBER})\ ?(?P<by>[X-])\ ?(?P<wall>{_NUMBER})(?![/"])
        | (?P<plain>{_NUMBER})(?P<mm>\ ?MM\b)?
    )(?![0-9]|[.,][0-9])""",
    re.VERBOSE | re.ASCII,
)
_NOMINAL_IN = (0.25, 0.375, 0.5, 0.625, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 8)
_BOTH = re.compile(r"\b(?:C ?[&/+] ?H ?W?|H ?[&/+] ?C ?W?)\b")
_FILLERS = frozenset(
    ("D", "DE", "DIA", "DIAM", "MM", "INT", "EXT", "UP", "DN", "TYP", "AND", "ET", "X", "IN", "PO", "TUBE", "PIPE")
)
_FILLERS |= {"CWFU", "HWFU", "WFU", "WSFU", "FU", "TO", "FROM", "DOWN", "BELOW", "ABOVE", "TYPE", "K", "L", "M"}
_SPELLINGS = [
    (re.compile(pattern), plain)
    for pattern, plain in (
        (r"""(?<![0-9])([1-4])(?:\.|" ?)([13]/[24])"?""", r'\1 \2"'),  # Brazil's 1.1/4" and France's 1"1/4
        (r"\b(?:PN|SDR|SCH) ?[0-9.,]+|\bDN ?[0-9]+ ?[\"']", " "),  # a rating, or how far a pipe goes down
        (r"(?:\bW/|\b(?:WITH|GAINE|FOURREAU|CALORIFUGE|ISOLATION)\b).*|\S+ (?:THICK )?INSUL.*", " "),
        (r"Ø ?(INT|EXT)\.? ?([0-9.,]+)", r"Ø\2 \1"),
    )
]
_METALS = ("copper", "galvanised", "stainless", "cast-iron", "lead", "zinc")
_MOST_STRANGE_WORDS = 1  # in a label that names no system and no material


class SizeLabel(NamedTuple):
    form: str  # `inches`, `dn`, `bore`, or `outer` with or without its wall
    figure: float
    wall_mm: float | None = None
    systems: tuple[str, ...] = ()
    material: str | None = None
    unread: tuple[str, ...] = ()  # words that may be its material


def size_labels(text: str, materials: Mapping[str, Material]) -> list[SizeLabel]:
    """None for a note, a dimension, or another trade's pipe."""
    text = re.sub(r"%%C", "Ø", text.upper().translate(_SIGNS).replace("''", '"'))
    text = _BOTH.sub(" CW HW ", re.sub(r"[^\S\n]+", " ", text))
    for written, plain in _SPELLINGS:
        text = written.sub(plain, text)
    lines = [list(_in_line(line, materials)) for line in text.split("\n")[:8]]
    found = [label for line in lines for label in line]
    # What a lone size is for may stand on a line of its own.
    rest = " ".join(line for line, labels in zip(text.split("\n"), lines, strict=False) if not labels)
    if len(found) == 1 and not found[0].systems:
        systems = usual_systems(rest)
        if not systems and usual_words("other_trades", rest):
            return []
        return [found[0]._replace(systems=systems, material=found[0].material or _material(rest, materials))]
    return found


def _in_line(line: str, materials: Mapping[str, Material]) -> Iterator[SizeLabel]:
    line = line[:200]
    sizes = [(found, label) for found in _SIZE.finditer(line) if (label := _size(found, line, materials))]
    if any(not found["plain"] or "Ø" in line[max(found.start() - 2, 0) : found.end() + 2] for found, _ in sizes):
        sizes = [(f, label) for f, label in sizes if not f["plain"] or "Ø" in line[max(f.start() - 2, 0) : f.end() + 2]]
    if not sizes:
        return
    # Words go with the size before them, unless the line starts with a system.
    leads = bool(usual_systems(line[: sizes[0][0].start()]))
    cuts = [0, *(found.end() for found, _ in sizes[:-1])] if leads else [0, *(found.start() for found, _ in sizes[1:])]
    for (found, label), start, stop in zip(sizes, cuts, [*cuts[1:], len(line)], strict=True):
        around = f"{line[start : found.start()]} {line[found.end() : stop]}"
        systems, material = usual_systems(around), _material(around, materials) or _material(line, materials)
        strange = [
            word for word in unknown_words(around, "systems", "layers") if word.isalpha() and word not in _FILLERS
        ]
        if systems or not (
            usual_words("other_trades", around) or (not material and len(strange) > _MOST_STRANGE_WORDS)
        ):
            yield label._replace(systems=systems, material=material, unread=() if material else tuple(strange))


def _size(found: re.Match[str], line: str, materials: Mapping[str, Material]) -> SizeLabel | None:
    before, after = line[: found.start()].rstrip(), line[found.end() :].lstrip()
    is_signed = bool(re.search(r"(Ø|\bD|\bDE|\bDIA\.?|\bDIAM\.?) ?=?$", before)) or after[:1] == "Ø"
    last_word = "".join(words(before)[-1:]) if before[-1:].isalpha() else ""
    is_named = bool(_material(last_word, materials) or usual_systems(last_word))

    def number(group: str) -> float:
        return float(found[group].replace(",", "."))

    if found["fraction"] or found["inches"]:
        inches = (
            inches_of(re.sub(r"^([1-4])[ -]*(?=[0-9]/)", r"\1 ", found["fraction"]))
            if found["fraction"]
            else number("inches")
        )
        is_sure = (
            found["inches"] or found["mark"] or is_signed or is_named or usual_systems(after) or not before + after
        )
        is_dimension = re.match(r"X ?[0-9]", after) or re.search(r"""[0-9"'] ?X$""", before)
        return SizeLabel("inches", inches) if inches in _NOMINAL_IN and is_sure and not is_dimension else None
    if found["dn"]:
        return SizeLabel("dn", number("dn")) if 8 <= number("dn") <= 300 else None
    if found["inner"] or (found["by"] == "X" and number("wall") > number("outer") and (is_signed or is_named)):
        inner, over = map(number, ("inner", "over") if found["inner"] else ("outer", "wall"))
        return SizeLabel("outer", over, (over - inner) / 2) if 6 <= inner < over <= inner / 0.6 else None
    if found["outer"]:
        is_real = 8 <= number("outer") <= 400 and 0.5 <= number("wall") <= number("outer") / 4
        return (
            SizeLabel("outer", number("outer"), number("wall"))
            if is_real and (found["by"] == "X" or is_signed or is_named)
            else None
        )
    is_quantity: object = re.match(r"(?:%|°|M\b|CM\b|L\b|L/|BAR|KPA|PSI|GPM|[CH]?WS?FU|FU\b|LU\b)", after)
    is_sure = (
        is_signed
        or is_named
        or (found["mm"] and (not before + after or usual_systems(after) or _material(after, materials)))
    )
    is_sure = is_sure or (not before and (_material("".join(words(after)[:1]), materials) or usual_systems(after)))
    # In `EF 12 appareils` it is a count.
    is_quantity = is_quantity or (
        not is_signed and set(unknown_words(" ".join(words(after)[:1]), "systems", "materials")) - _FILLERS
    )
    if not is_sure or is_quantity or not 8 <= number("plain") <= 400:
        return None
    return SizeLabel("bore" if after.startswith("INT") else "outer", number("plain"))


def _material(text: str, materials: Mapping[str, Material]) -> str | None:
    parts = words(text)
    by_code = (
        name for name, material in materials.items() if words(material.code) and words(material.code)[0] in parts
    )
    if wall := re.search(r"\bTYPE ([KLM])\b", text):
        return f"copper-{wall[1].lower()}"
    return next(iter(usual_words("materials", text)), None) or next(by_code, None)


def pipe_size(label: SizeLabel, usual: str, known: Catalogue) -> PipeSize | None:
    """`usual` is the material of the pipe. Of several walls the thickest is taken."""
    named = known.series(label.material, usual) if label.material else known.materials[usual]
    family = [named, *(material for material in known.materials.values() if material.family == named.family)]
    if label.form == "inches":
        others = [] if label.material else [known.materials["copper-l"]]
        return next((s for m in (*family, *others) for s in (*m.sizes, *m.others) if s.inches == label.figure), None)
    material = next((material for material in family if not material.is_in_inches), named)
    sizes, metres = (*material.sizes, *material.others), label.figure / 1000
    if label.form == "bore" or not sizes:
        return sizes_open_to(None, metres - 2 * (label.wall_mm or 0) / 1000, material)[0]
    if label.wall_mm:
        inner = f"{label.figure - 2 * label.wall_mm:g}/{label.figure:g}"
        try:
            return find_size(inner, material)
        except InputError:
            return find_size(f"{label.figure:g}x{label.wall_mm:g}", material)
    by_name = [size for size in sizes if size.name == f"DN{label.figure:g}"]
    # Plastic pipe goes by its outer diameter, and so does small copper in several countries.
    is_outer = any(size.outer_m == metres for size in material.sizes) and (
        material.family not in _METALS or label.figure < 20
    )
    if label.form == "dn" and not by_name and not is_outer:
        nearest = min(material.sizes, key=lambda size: round(abs(size.bore_m - metres), 6))
        return nearest if abs(nearest.bore_m - metres) <= metres / 4 else None
    for listed in (by_name, material.sizes, material.others):
        if same := [size for size in listed if by_name or abs((size.outer_m or 0) - metres) < 4e-4]:
            return min(same, key=lambda size: size.bore_m)
    return None
