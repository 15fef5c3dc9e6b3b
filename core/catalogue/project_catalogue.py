"""The fixtures, materials and fitting losses open to a project: ours, and the user's own."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..base.errors import InputError, choose
from ..base.units import LENGTH_M, VELOCITY_M_S
from ..parsing.quantities import parse_figure, parse_quantity
from ..parsing.toml_keys import Raw, check_length, keyed
from .appliance_overrides import STATED_KEYS, ApplianceOverrides, ApplianceSpec, parse_stated
from .kinds import kinds, role
from .materials import FittingLoss, Material, PipeSize, find_size, make_size, materials, usual_losses

TABLES = ("fixtures", "materials", "fittings")
MOST_FIXTURES, MOST_MATERIALS, MOST_SIZES = 2000, 200, 200
_MATERIAL_KEYS = (
    "like",
    "code",
    "sizes",
    "roughness",
    "hazen_williams_c",
    "hot_water",
    "joints",
    "velocity",
    "hot_velocity",
    "fittings",
)


@dataclass(frozen=True)
class Catalogue:
    fixtures: Mapping[str, ApplianceSpec]  # by name: the kind that it is like, and its figures
    materials: Mapping[str, Material]
    fittings: Mapping[str, FittingLoss]  # the user's, for a material that has none of its own

    def appliance(self, where: str, name: object, *more_kinds: str) -> ApplianceSpec:
        """A kind, or one of the user's own. Its figures are added when it is sized."""
        chosen = choose(where, name, dict.fromkeys((*kinds(), *self.fixtures, *more_kinds)))
        if chosen in kinds() or chosen not in self.fixtures:
            return ApplianceSpec(chosen)
        return ApplianceSpec(self.fixtures[chosen].kind, ApplianceOverrides(own_kind=chosen))

    def series(self, name: str, usual: str) -> Material:
        """A family's name stands for the project's own material of that family, or for one sized as that is."""
        named, own = self.materials[name], self.materials[usual]
        if named.name != named.family:
            return named
        alike = [m for m in (own, *self.materials.values()) if m.family == name and m.is_in_inches == own.is_in_inches]
        return alike[0] if alike else named

    def figures(self, kind: str, stated: ApplianceOverrides) -> ApplianceOverrides:
        if stated.own_kind and stated.own_kind not in self.fixtures:
            raise InputError("own-kind-unknown", name=stated.own_kind)
        listed = self.fixtures.get(stated.own_kind or kind)
        return stated.over(listed.stated) if listed else stated


def parse_catalogue(fixtures: object = None, own_materials: object = None, fittings: object = None) -> Catalogue:
    check_length("fixtures", keyed("fixtures", fixtures or {}), MOST_FIXTURES)
    check_length("materials", keyed("materials", own_materials or {}), MOST_MATERIALS)
    losses = _losses("fittings", fittings or {}, None)
    # The user's figure for a fitting beats the one that comes with a material of ours.
    known = {
        name: replace(material, fittings={k: v for k, v in material.fittings.items() if k not in losses})
        for name, material in (materials().items() if losses else ())
    } or dict(materials())
    for name, entry in keyed("materials", own_materials or {}).items():
        known[_name(name)] = _material(_name(name), keyed(f"materials.{name}", entry, _MATERIAL_KEYS), known)
    listed = {_name(name): _fixture(_name(name), entry) for name, entry in keyed("fixtures", fixtures or {}).items()}
    return Catalogue(listed, known, losses)


def _name(name: str) -> str:
    if not re.fullmatch(r"[^\W\d_][\w.-]{0,39}", plain := re.sub(r"\s+", "-", str(name).strip().lower())):
        raise InputError("bad-name", name=str(name))
    return plain


def _fixture(name: str, value: object) -> ApplianceSpec:
    where = f"fixtures.{name}"
    entry = dict(keyed(where, value, ("like", *STATED_KEYS)))
    if name not in kinds() and "like" not in entry:
        raise InputError("key-missing", key="like", where=where)
    like = entry.pop("like", name)
    kind = choose(f"{where}.like", like, [name] if name in kinds() else [k for k in kinds() if role(k) != "origin"])
    return ApplianceSpec(kind, parse_stated(where, kind, entry))


def _material(name: str, entry: Raw, known: Mapping[str, Material]) -> Material:
    where = f"materials.{name}"
    if name not in known and "like" not in entry:
        raise InputError("key-missing", key="like", where=where)
    base = known[choose(f"{where}.like", entry.get("like", name), known)]
    changes: dict[str, Any] = {"name": name, "code": " ".join(str(entry.get("code", base.code)).split())[:20]}
    if "roughness" in entry:
        roughness_m = parse_quantity(f"{where}.roughness", entry["roughness"], LENGTH_M, zero=True)
        if roughness_m > 0.005:
            raise InputError("outside-bounds", name=f"{where}.roughness", value=entry["roughness"], low=0, high="5 mm")
        changes |= {"roughness_m": roughness_m, "status": "stated"}
    if "hazen_williams_c" in entry:
        changes["hazen_williams_c"] = parse_figure(f"{where}.hazen_williams_c", entry["hazen_williams_c"], 40, 160)
    if "hot_water" in entry:
        changes["carries_hot"] = choose(f"{where}.hot_water", entry["hot_water"], ("true", "false")) == "true"
    if "joints" in entry:
        changes["insert_fittings"] = choose(f"{where}.joints", entry["joints"], ("insert", "socket")) == "insert"
        changes["fittings"] = base.fittings if changes["insert_fittings"] else {}
    speeds = {k: parse_velocity(f"{where}.{k}", entry[k]) for k in ("velocity", "hot_velocity") if k in entry}
    cold, hot = base.max_velocity_m_s
    changes["max_velocity_m_s"] = (speeds.get("velocity", cold), speeds.get("hot_velocity", hot))
    material = replace(base, **changes)

    def renamed(size: PipeSize) -> PipeSize:
        return size._replace(material=name, label=size.label.replace(base.code, material.code))

    material = replace(material, sizes=tuple(map(renamed, base.sizes)), others=tuple(map(renamed, base.others)))
    if "sizes" in entry:
        if not isinstance(entry["sizes"], list | tuple) or not entry["sizes"]:
            raise InputError("sizes-expected", name=f"{where}.sizes")
        check_length(f"{where}.sizes", entry["sizes"], MOST_SIZES)
        stocked = {_stocked(f"{where}.sizes", size, material) for size in entry["sizes"]}
        others = tuple(
            size for size in (*material.sizes, *material.others) if size.name not in {s.name for s in stocked}
        )
        material = replace(material, sizes=tuple(sorted(stocked, key=lambda s: (s.bore_m, s.name))), others=others)
    own_losses = _losses(f"{where}.fittings", entry.get("fittings", {}), material)
    return replace(material, fittings={**material.fittings, **own_losses})


def parse_velocity(name: str, value: object) -> float:
    m_s = parse_figure(name, value, -1e9, 1e9) if is_bare(value) else parse_quantity(name, value, VELOCITY_M_S)
    if not 0.1 <= m_s <= 5:
        raise InputError("outside-bounds", name=name, value=str(value), low="0.1 m/s", high="5 m/s (16 ft/s)")
    return m_s


def is_bare(value: object) -> bool:
    return not isinstance(value, str) or value.strip()[-1:].isdigit()


def _stocked(where: str, value: object, material: Material) -> PipeSize:
    if not isinstance(value, Mapping):
        return find_size(str(value), material)._replace(status="own")
    entry = keyed(where, value, ("name", "outer", "wall"))
    if missing := [key for key in ("outer", "wall") if key not in entry]:
        raise InputError("key-missing", key=missing, where=where)
    outer, wall = (parse_quantity(f"{where}.{key}", entry[key], LENGTH_M) * 1000 for key in ("outer", "wall"))
    if not 2 * wall + 1 <= outer <= 2000:
        raise InputError("sizes-expected", name=where)
    return make_size(material.name, material.code, outer, wall, "own", str(entry.get("name", "")))


def _losses(where: str, value: object, material: Material | None) -> dict[str, FittingLoss]:
    losses = {}
    for kind, given in keyed(where, value, usual_losses()).items():
        name = f"{where}.{kind}"
        if isinstance(given, Mapping) and ("zeta" in given or material is None):
            zeta = keyed(name, given, ("zeta",)).get("zeta")
            losses[kind] = FittingLoss(zeta=parse_figure(f"{name}.zeta", zeta, 0, 1000))
        elif kind == "reducer":
            raise InputError("key-missing", key="zeta", where=name)
        elif isinstance(given, Mapping) and material is not None:
            sizes = {find_size(str(size), material).bore_m: length for size, length in given.items()}
            lengths = ((bore, parse_quantity(name, length, LENGTH_M, zero=True)) for bore, length in sizes.items())
            losses[kind] = FittingLoss(by_bore=tuple(sorted(lengths)))
        elif isinstance(given, str):
            losses[kind] = FittingLoss(length_m=parse_quantity(name, given, LENGTH_M, zero=True))
        else:
            losses[kind] = FittingLoss(diameters=parse_figure(name, given, 0, 5000))
    return losses
