"""What the designer says of an appliance, in place of the method's own figures."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..base.errors import InputError, choose
from ..base.units import FLOW_M3_S, LENGTH_M, PRESSURE_PA, VOLUME_M3
from ..parsing.quantities import parse_count, parse_figure, parse_quantity
from ..parsing.toml_keys import Raw
from .kinds import role
from .pump_curves import Curve, parse_curve

IGNORE = "ignore"
USES = ("private", "public")
# Two ways to state one thing. A source that gives either replaces both of a weaker source.
_RIVAL_FIELDS = (("loss_pa", "kv"), ("gain_pa", "curve"))


class ApplianceOverrides(NamedTuple):
    outlets: int | None = None
    flow_m3_s: float | None = None
    required_pa: float | None = None
    capacity_m3: float | None = None
    loss_pa: float | None = None
    gain_pa: float | None = None
    calibre_m3_s: float | None = None
    pressure_pa: float | None = None
    hot_flow_m3_s: float | None = None
    min_bore_m: float | None = None
    units: float | None = None
    cold_units: float | None = None
    hot_units: float | None = None
    use: str | None = None
    kv: float | None = None  # m³/h at a loss of 1 bar
    curve: Curve | None = None
    setting_pa: float | None = None
    daily_m3: float | None = None
    own_kind: str | None = None  # its name in the user's catalogue

    def over(self, weaker: "ApplianceOverrides") -> "ApplianceOverrides":
        """These figures, with the weaker source's for those that are not stated here."""
        given = {field: value for field, value in self._asdict().items() if value is not None}
        for rivals in _RIVAL_FIELDS:
            if any(field in given for field in rivals):
                given = dict.fromkeys(rivals) | given
        return weaker._replace(**given)


class ApplianceSpec(NamedTuple):
    kind: str
    stated: ApplianceOverrides = ApplianceOverrides()


class OverrideKey(NamedTuple):
    field: str  # of `ApplianceOverrides`
    units: Mapping[str, float]  # none for a count, a word or fixture units
    roles: tuple[str, ...]


_FIXTURE = ("fixture",)
STATED_KEYS = {
    "count": OverrideKey("outlets", {}, _FIXTURE),
    "flow": OverrideKey("flow_m3_s", FLOW_M3_S, _FIXTURE),
    "hot_flow": OverrideKey("hot_flow_m3_s", FLOW_M3_S, _FIXTURE),
    "capacity": OverrideKey("capacity_m3", VOLUME_M3, ("fixture", "heater", "tank", "accessory")),
    "min_bore": OverrideKey("min_bore_m", LENGTH_M, _FIXTURE),
    "fixture_units": OverrideKey("units", {}, _FIXTURE),
    "cold_units": OverrideKey("cold_units", {}, _FIXTURE),
    "hot_units": OverrideKey("hot_units", {}, _FIXTURE),
    "use": OverrideKey("use", {}, _FIXTURE),
    "min_pressure": OverrideKey("required_pa", PRESSURE_PA, ("fixture", "heater", "tank", "entry", "meter")),
    "loss": OverrideKey(
        "loss_pa",
        PRESSURE_PA,
        ("meter", "heater", "pump", "tank", "manifold", "entry", "fixed-loss", "valve", "reducer"),
    ),
    "kv": OverrideKey("kv", {}, ("meter", "heater", "fixed-loss", "valve")),
    "setting": OverrideKey("setting_pa", PRESSURE_PA, ("reducer",)),
    "curve": OverrideKey("curve", {}, ("pump",)),
    "daily_demand": OverrideKey("daily_m3", VOLUME_M3, ("tank",)),
    "gain": OverrideKey("gain_pa", PRESSURE_PA, ("pump",)),
    "calibre": OverrideKey("calibre_m3_s", FLOW_M3_S, ("meter",)),
    "pressure": OverrideKey("pressure_pa", PRESSURE_PA, ("origin",)),
}


def parse_stated(where: str, kind: str, values: Raw) -> ApplianceOverrides:
    stated: dict[str, Any] = {}
    for key, value in values.items():
        key = "setting" if key == "pressure" and kind != IGNORE and role(kind) == "reducer" else key
        (field, units, roles), name = STATED_KEYS[key], f"{where}: {key}"
        if kind == IGNORE or role(kind) not in roles:
            raise InputError("key-unsuited", key=key, where=where, kind=kind)
        if field in stated and parse_quantity(name, value, units) != stated[field]:  # a reducer's two names for it
            raise InputError("keys-exclusive", where=where, one="pressure", other="setting")
        if units:
            stated[field] = parse_quantity(name, value, units, zero=key in ("loss", "min_pressure"))
        elif key == "count":
            stated[field] = parse_count(name, value)
        elif key == "curve":
            stated[field] = parse_curve(name, value)
        elif key == "use":
            stated[field] = choose(name, value, USES)
        else:
            stated[field] = parse_figure(name, value, 0.01 if key in ("fixture_units", "kv") else 0, 10000)
    for one, other in (("loss", "kv"), ("gain", "curve")):
        if one in values and other in values:
            raise InputError("keys-exclusive", where=where, one=one, other=other)
    return ApplianceOverrides(**stated)
