"""Pipe materials, their sizes, and what their fittings lose."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ..base.data_tables import table
from ..base.errors import InputError
from ..base.units import LENGTH_M

_OUTER_BY_WALL = re.compile(r"([0-9]{1,4}(?:\.[0-9]+)?)x([0-9]{1,3}(?:\.[0-9]+)?)")
_INCHES = re.compile(r'(?:([0-9]{1,2})(?:[ -](?=[0-9]+/)|(?![0-9/])))?([0-9]{1,2}/[1-9][0-9]?)? ?(?:"|\'\'|in|po)?')
# French plumbers' names for threaded steel.
_STEEL_TRADE_SIZES = {"15/21": 0.5, "20/27": 0.75, "26/34": 1, "33/42": 1.25, "40/49": 1.5, "50/60": 2, "66/76": 2.5}
_GLYPHS = str.maketrans({"¼": " 1/4", "½": " 1/2", "¾": " 3/4", "⅜": " 3/8", "⅝": " 5/8", "”": '"', "″": '"'})


class PipeSize(NamedTuple):
    material: str
    name: str
    label: str
    bore_m: float
    outer_m: float | None
    status: str  # as in `tables`; or `own`, from the user's catalogue; or `stated` for one pipe
    inches: float | None = None  # its nominal size, where it has one

    @property
    def code(self) -> str:
        """Its material's, as in its label."""
        return self.label.removeprefix(f"{self.name} ").partition(" Ø")[0]

    @property
    def short_name(self) -> str:
        """As fittings are named: its nominal size, or else its outer diameter."""
        return self.name.partition("x")[0] if _OUTER_BY_WALL.fullmatch(self.name) else self.name


class FittingLoss(NamedTuple):
    """Given in one of four ways."""

    diameters: float = 0.0
    zeta: float = 0.0
    length_m: float = 0.0
    by_bore: tuple[tuple[float, float], ...] = ()  # an equivalent length for each bore

    def length_at(self, bore_m: float) -> float:
        """A size that is not listed loses as many of its own bores as the nearest that is."""
        if not self.by_bore:
            return self.diameters * bore_m + self.length_m
        listed, length = min(self.by_bore, key=lambda row: abs(row[0] - bore_m))
        return length * bore_m / listed


@dataclass(frozen=True)
class Material:
    name: str
    family: str  # what the methods' tables know it as
    code: str
    roughness_m: float
    hazen_williams_c: float
    flamant_factor: float
    carries_hot: bool
    insert_fittings: bool
    status: str
    sizes: tuple[PipeSize, ...]  # by bore; none for a material that is only surveyed
    others: tuple[PipeSize, ...] = ()  # made, but not stocked
    fittings: Mapping[str, FittingLoss] = field(default_factory=dict)
    max_velocity_m_s: tuple[float | None, float | None] = (None, None)  # the maker's, cold and hot

    @property
    def is_in_inches(self) -> bool:
        return any(size.name.endswith('"') for size in self.sizes)


@cache
def usual_losses() -> dict[str, FittingLoss]:
    rows = table("fittings").by("fitting").items()
    return {name: FittingLoss(float(row["diameters"] or 0), float(row["zeta"] or 0)) for name, row in rows}


@cache
def materials() -> dict[str, Material]:
    found = {}
    for name, row in table("materials").by("material").items():
        rows = [size for size in table("pipe-sizes").rows if size["material"] == name]
        sizes = {_listed(size, row["code"]): size["stocked"] != "no" for size in rows}
        found[name] = Material(
            name,
            row["family"],
            row["code"],
            float(row["roughness_mm"]) / 1000,
            float(row["hazen_williams_c"]),
            float(row["flamant_factor"]),
            row["carries_hot"] == "yes",
            row["insert_fittings"] == "yes",
            row["status"],
            tuple(sorted((size for size in sizes if sizes[size]), key=lambda size: size.bore_m)),
            tuple(size for size in sizes if not sizes[size]),
            _insert_losses(name, {size.inches: size.bore_m for size in sizes}),
        )
    return found


def _listed(row: dict[str, str], code: str) -> PipeSize:
    size = make_size(
        row["material"], code, float(row["outer_mm"]), float(row["wall_mm"]), row["status"], row["nominal"]
    )
    return size._replace(inches=inches_of(row["thread"])) if row["thread"] else size


def _insert_losses(material: str, bores: Mapping[float | None, float]) -> dict[str, FittingLoss]:
    rows = [row for row in table("insert-fittings").rows if row["material"] == material]
    return {
        kind: FittingLoss(by_bore=tuple((bores[inches_of(r["size"])], float(r[kind]) * LENGTH_M["ft"]) for r in rows))
        for kind in ("elbow-90", "tee-run", "tee-branch")
        if rows
    }


def sizes_open_to(size: str | None, bore_m: float | None, material: Material) -> tuple[PipeSize, ...]:
    """The sizes that a pipe may take: the whole catalogue, or the one that it is locked to."""
    if bore_m is not None:
        bore = f"{bore_m * 1000:.4g}"
        return (PipeSize(material.name, bore, f"{material.code} Ø{bore} int.", bore_m, None, "stated"),)
    if size is not None:
        return (find_size(size, material),)
    if not material.sizes:
        raise InputError("bore-needed", material=material.name)
    return material.sizes


def find_size(text: str, material: Material) -> PipeSize:
    """By its name, its label, its inches, or its outer diameter and wall."""
    wanted, inches, known = _plain(text), inches_of(text), (*material.sizes, *material.others)
    inches = inches or next(
        (s.inches for s in known if s.inches and wanted == f"{s.inches:g}"), None
    )  # as Excel has it
    inches = _STEEL_TRADE_SIZES.get(wanted, inches) if material.family == "galvanised" else inches
    for size in known:
        inner_by_outer = f"{size.bore_m * 1000:g}/{(size.outer_m or 0) * 1000:g}"  # as French plumbers write it
        if wanted in (_plain(size.name), _plain(size.label), inner_by_outer) or (inches and inches == size.inches):
            return size
    match = _OUTER_BY_WALL.fullmatch(wanted.replace("-", "x"))
    if match is None or not 0 < 2 * float(match[2]) < float(match[1]):
        raise InputError("unknown-size", size=text, material=material.name, known=[s.name for s in material.sizes])
    stated = make_size(material.name, material.code, float(match[1]), float(match[2]), "stated")
    return next((s for s in known if (s.outer_m, s.bore_m) == (stated.outer_m, stated.bore_m)), stated)


def inches_of(text: str) -> float | None:
    """From `3/4`, `1-1/4"`, `1 1/4 in` or `1¼`."""
    match = _INCHES.fullmatch(" ".join(plain_inches(text).lower().split()))
    return (float(int(match[1] or 0) + Fraction(match[2] or 0)) or None) if match else None


def plain_inches(text: str) -> str:
    return text.translate(_GLYPHS)


def inch_name(inches: float) -> str:
    whole, part = divmod(Fraction(inches).limit_denominator(64), 1)
    return "-".join(str(piece) for piece in (whole, part) if piece) + '"'


def _plain(text: str) -> str:
    return re.sub(r"[\sø⌀]", "", text.lower()).replace("×", "x").replace(",", ".")


def make_size(material: str, code: str, outer_mm: float, wall_mm: float, status: str, nominal: str = "") -> PipeSize:
    inches = None if nominal.isdecimal() and int(nominal) > 8 else inches_of(nominal)  # 10 and up are millimetres
    name = inch_name(inches) if inches else nominal or f"{outer_mm:g}x{wall_mm:g}"
    label = f"{name} {code}" if inches else f"{code} Ø{outer_mm:g}-{wall_mm:g}"
    return PipeSize(material, name, label, round(outer_mm - 2 * wall_mm, 6) / 1000, outer_mm / 1000, status, inches)
