"""The designer's choices for one sizing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

from ..base.data_tables import rule
from ..base.errors import InputError, choose
from ..base.messages import LANGUAGES, UNIT_SYSTEMS
from ..base.units import AREA_M2, GRADIENT_PA_M, LENGTH_M, PRESSURE_PA, VELOCITY_M_S
from ..catalogue.appliance_overrides import USES
from ..catalogue.insulation import parse_insulation
from ..catalogue.prices import Prices
from ..catalogue.project_catalogue import Catalogue, is_bare, parse_catalogue, parse_velocity
from ..catalogue.zones import ZONES
from ..parsing.quantities import parse_count, parse_figure, parse_quantity, parse_temperature
from .method_names import method_modules

VELOCITY_KEYS = (*ZONES, "cold", "hot", "return")
DESIGN_CHECKS = (
    *("static-high", "static-low", "reducers-proposed", "copper-before-galvanised", "copper-with-galvanised"),
    *(
        "galvanised-too-hot",
        "material-not-for-hot",
        "survey-material",
        "safety-valve-missing",
        "valve-after-safety-valve",
    ),
    *("expansion-vessel", "expansion-vessel-small", "stop-valve-missing", "check-valve-missing", "open-end"),
    *("arrester-missing", "hot-wait", "dead-leg", "loop-drop"),
)
BUILDINGS = (
    *("dwelling", "office", "hotel", "barracks", "school", "boarding-school", "factory", "hospital"),
    *("shop", "restaurant", "nursing-home"),
)
CHOICES = {
    "building": BUILDINGS,
    "losses": ("equivalent-length", "percent"),
    "friction": ("colebrook", "flamant", "hazen-williams", "dtu"),
    "mixers": ("add", "once"),
    "washing_machines": ("all", "one"),
    "use": USES,
    "tap_flows": ("din", "en-806"),
    "return_rules": ("dtu", "quebec"),
    "objective": ("price", "mass", "hot-volume"),
    "unit_system": UNIT_SYSTEMS,
    "lang": LANGUAGES,
}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Choices for `size`, named as in the project file.

    One left at None comes from the project file, else the drawing, else the method's default.
    A value that cannot be used raises `InputError` here.
    """

    method: str | None = None
    material: str | None = None
    hot_material: str | None = None
    pressure: str | None = None
    building: str | None = None
    losses: str | None = None
    loss_percent: float | None = None
    friction: str | None = None
    velocity: str | float | Mapping[str, str | float] | None = None
    mixers: str | None = None
    washing_machines: str | None = None
    use: str | None = None
    tap_flows: str | None = None
    peak_formula: Sequence[float] | None = None
    service_gradient: str | None = None
    storeys: int | None = None
    floor_area: str | None = None
    dwellings: int | None = None
    hot_temperature: str | float | None = None
    temperature_drop: str | float | None = None
    return_rules: str | None = None
    insulation: str | None = None
    ambient: str | float | None = None
    altitude: str | None = None
    ring_shut: bool | None = None
    checks_off: Sequence[str] | None = None
    fixtures: Mapping[str, Any] | None = None
    materials: Mapping[str, Any] | None = None
    fittings: Mapping[str, Any] | None = None
    optimise: bool | None = None
    objective: str | None = None
    prices: Mapping[str, str | float] | None = None
    unit_system: str | None = None
    lang: str | None = None

    def __post_init__(self) -> None:
        choices = dict(CHOICES)
        choices["material"] = choices["hot_material"] = tuple(catalogue_of(self).materials)
        choices["method"] = tuple(method_modules())
        checked: dict[str, object] = {}
        for name, known in choices.items():
            if (value := getattr(self, name)) is not None:
                checked[name] = choose(name, value, known)
        for name in ("storeys", "dwellings"):
            if (value := getattr(self, name)) is not None:
                checked[name] = parse_count(name, value)
        if self.loss_percent is not None:
            # Between 0 and 1 it is most likely a fraction.
            checked["loss_percent"] = self.loss_percent and parse_figure("loss_percent", self.loss_percent, 1, 200)
        if self.peak_formula is not None:
            if not isinstance(self.peak_formula, list | tuple) or len(self.peak_formula) != 3:
                raise InputError("bad-formula", value=str(self.peak_formula))
            checked["peak_formula"] = [parse_figure("peak_formula", term, -100, 100) for term in self.peak_formula]
        for name in ("ring_shut", "optimise"):
            if (value := getattr(self, name)) is not None:
                checked[name] = choose(name, value, ("true", "false")) == "true"
        if self.checks_off is not None:
            codes = self.checks_off if isinstance(self.checks_off, list | tuple) else str(self.checks_off).split(",")
            checked["checks_off"] = [choose("checks_off", code, DESIGN_CHECKS) for code in codes]
        if self.insulation is not None:
            checked["insulation"] = str(self.insulation)
            parse_insulation("insulation", str(self.insulation))
        Prices(self.prices)
        for name, value in checked.items():
            object.__setattr__(self, name, value)
        for read in (
            pressure_pa,
            velocities_m_s,
            service_gradient_pa_m,
            floor_area_m2,
            hot_c,
            drop_k,
            ambient_c,
            altitude_m,
        ):
            read(self)


def layered(weaker: Settings, stronger: Settings) -> Settings:
    given = {f.name: value for f in fields(stronger) if (value := getattr(stronger, f.name)) is not None}
    return replace(weaker, **{**overridden_with(given), **given})


def overridden_with(given: Mapping[str, Any]) -> dict[str, Any]:
    """Weaker settings that fall with the given ones: `material` speaks for hot pipes too."""
    return {"hot_material": None} if "material" in given else {}


def catalogue_of(settings: Settings) -> Catalogue:
    return parse_catalogue(settings.fixtures, settings.materials, settings.fittings)


def _quantity(settings: Settings, name: str, units: Mapping[str, float]) -> float | None:
    return None if (value := getattr(settings, name)) is None else parse_quantity(name, value, units)


def pressure_pa(settings: Settings) -> float | None:
    return _quantity(settings, "pressure", PRESSURE_PA)


def service_gradient_pa_m(settings: Settings) -> float | None:
    return _quantity(settings, "service_gradient", GRADIENT_PA_M)


def floor_area_m2(settings: Settings) -> float | None:
    return _quantity(settings, "floor_area", AREA_M2)


def hot_c(settings: Settings) -> float:
    given = settings.hot_temperature
    return rule("return-pipes", "hot_c") if given is None else parse_temperature("hot_temperature", given, 35, 90)


def drop_k(settings: Settings) -> float:
    if (given := settings.temperature_drop) is None:
        return rule("return-pipes", "drop_k")
    return parse_temperature("temperature_drop", given, 1, 15, is_difference=True)


def ambient_c(settings: Settings) -> float | None:
    return None if settings.ambient is None else parse_ambient("ambient", settings.ambient)


def parse_ambient(name: str, value: object) -> float:
    return parse_temperature(name, value, -30, 34)


def altitude_m(settings: Settings) -> float:
    metres = 0.0 if settings.altitude is None else parse_quantity("altitude", settings.altitude, LENGTH_M, zero=True)
    if metres > 5000:
        raise InputError("outside-bounds", name="altitude", value=str(settings.altitude), low="0 m", high="5000 m")
    return metres


def refuse_bare_velocities(settings: Settings) -> None:
    """Whoever works in feet would mean ft/s."""
    given = list(settings.velocity.values()) if isinstance(settings.velocity, Mapping) else [settings.velocity]
    given += [entry.get(key) for entry in (settings.materials or {}).values() for key in ("velocity", "hot_velocity")]
    if bare := next((value for value in given if value is not None and is_bare(value)), None):
        raise InputError("bad-quantity", name="velocity", value=str(bare), units=list(VELOCITY_M_S))


def velocities_m_s(settings: Settings) -> dict[str, float]:
    """The velocity limits that the designer set, by zone or by system."""
    given = settings.velocity
    if given is None:
        return {}
    by_key = given if isinstance(given, Mapping) else dict.fromkeys(ZONES, given)
    return {choose("velocity zone", k, VELOCITY_KEYS): parse_velocity("velocity", v) for k, v in by_key.items()}
