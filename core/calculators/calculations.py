"""The four quick calculators. Each sizes a network of one pipe, so that it cannot disagree with a whole drawing."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ..base.errors import InputError, choose
from ..base.findings import Finding, error
from ..base.messages import Message
from ..base.units import FLOW_M3_S, LENGTH_M, PRESSURE_PA
from ..catalogue.appliance_lists import appliances_in, fittings_in
from ..catalogue.appliance_overrides import ApplianceOverrides
from ..catalogue.kinds import role
from ..catalogue.systems import SUPPLY_SYSTEMS, System, choose_system
from ..catalogue.zones import ZONES
from ..config.method_names import DEFAULT_METHOD
from ..config.settings import Settings, catalogue_of, layered
from ..model.network import Device, Fixture, ListedSection, Network, Origin, Pipe, PipeSpec
from ..parsing.quantities import parse_figure, parse_quantity
from ..water.methods import methods
from ..water.records.elements import PipeRecord
from ..water.result.result import Result
from ..water.result.result_json import add_imperial
from ..water.sizing import size
from .forms import FORMS

Given = Mapping[str, Any]  # texts by field, and lists of them for a repeated one
_AMPLE_PA = 1e8  # so that no pipe is enlarged for a pressure that nobody gave
_OF_SIZING = ("locked-too-small", "size-not-stocked")
_OF_WHOLE_NETWORKS = frozenset(
    (
        *("no-heights", "static-high", "static-low", "fittings-unlisted", "percent-used", "service-unmarked"),
        *("pressures-indicative", "flat-entries-unknown", "building-size-unknown", "percent-unused"),
        *("reducers-proposed", "booster-proposed", "stop-valve-missing", "check-valve-missing"),
    )
)


@dataclass
class CalculatorAnswer:
    locale: str
    figures: dict[str, Any]  # named as in the result JSON
    lines: list[Message]
    findings: list[Finding] = field(default_factory=list)

    def texts(self) -> list[str]:
        told = (
            Message("summary.told", severity=Message(f"severity.{f.severity}"), text=f.message) for f in self.findings
        )
        return [line.text(self.locale) for line in (*self.lines, *told)]

    def to_dict(self) -> dict[str, Any]:
        found = [
            {"code": f.code, "severity": f.severity, "message": f.message.text(self.locale)} for f in self.findings
        ]
        result = {"format_version": 1, **self.figures, "findings": found}
        if self.locale.endswith("imperial"):
            add_imperial(result)
        return result


def calculate(name: str, given: Given, settings: Settings) -> CalculatorAnswer:
    """`settings` come from a project, and what is given beats them."""
    given = {key: value for key, value in given.items() if value}
    if missing := [entry for entry in FORMS[name] if entry.is_required and entry.name not in given]:
        raise InputError("field-missing", name=missing[0].name, example=missing[0].example)
    chosen: dict[str, Any] = {
        key: given[key] for key in ("method", "building", "material", "velocity", "friction") if key in given
    }
    if "material" in chosen:
        chosen["hot_material"] = None
    return _CALCULATORS[name](given, replace(settings, **chosen, pressure=None))


def _one_pipe(given: Given, spec: PipeSpec, listed: ListedSection, pressure_pa: float = _AMPLE_PA) -> Network:
    system = choose_system("system", given.get("system", System.COLD), SUPPLY_SYSTEMS)
    pipes, origins = [Pipe(0, 1, system, spec, listed=listed)], [Origin(0, pressure_pa)]
    return Network([(0, 0, 0), (1, 0, 0)], pipes, origins=origins, has_geometry=False, node_names=["A", "B"])


def _add_fixture(network: Network, kind: str, stated: ApplianceOverrides) -> None:
    if network.pipes[0].system == System.COLD:
        connections = {System.COLD: 1}
    elif len(network.pipes) > 1:
        connections = {System.COLD: 3, System.HOT: 1}
    else:
        connections = {System.HOT: 1}
    network.fixtures.append(Fixture(kind, network.nodes[1], connections, stated))


def _answer(result: Result, figures: dict[str, Any], lines: list[Message], *skipped: str) -> CalculatorAnswer:
    findings = [f for f in result.findings if f.code not in _OF_WHOLE_NETWORKS and f.code not in skipped]
    return CalculatorAnswer(result.lang, figures, lines, findings)


def _pipe_figures(result: Result, *keys: str) -> dict[str, Any]:
    pipe = result.to_dict()["pipes"][0]
    common = ("flow_l_s", "size", "label", "outer_diameter_mm", "inner_diameter_mm", "velocity_m_s", "gradient_kpa_m")
    return {key: pipe[key] for key in (*common, *keys) if key in pipe}


def _pipe_line(pipe: PipeRecord) -> Message:
    values = {"bore": pipe.size.bore_m * 1000, "velocity": pipe.velocity_m_s, "gradient": pipe.gradient_pa_m / 1000}
    return Message("answer.pipe", label=pipe.size.label, **values)


def _diameter(given: Given, settings: Settings) -> CalculatorAnswer:
    length_m = parse_quantity("length", given.get("length", "1 m"), LENGTH_M)
    pressure_pa = parse_quantity("pressure", given["pressure"], PRESSURE_PA) if "pressure" in given else _AMPLE_PA
    spec = PipeSpec(zone=choose("zone", given.get("zone", "dwelling"), ZONES))
    network = _one_pipe(given, spec, ListedSection("A–B", length_m), pressure_pa)
    if network.pipes[0].system == "hot":  # a mixer only gives each side its share where it has both
        network.nodes += [(0, 1, 0), (1, 1, 0)]
        network.node_names += ["C", "D"]
        network.pipes.append(Pipe(2, 3, spec=PipeSpec(bore_m=2.0), listed=ListedSection("C–D", 1.0)))
        network.origins.append(Origin(2, _AMPLE_PA))
    for (kind, stated), count, _ in appliances_in(given["fixtures"], catalogue_of(settings)):
        if role(kind) != "fixture":
            raise InputError("not-a-fixture", name=kind)
        _add_fixture(network, kind, stated._replace(outlets=count * (stated.outlets or 1)))
    if not network.fixtures:
        raise InputError("field-missing", name="fixtures", example=FORMS["diameter"][0].example)
    result = size(network, settings)
    # These tables and budgets hold for a length and a pressure, so neither may be made up.
    by_table_a = result.settings.method == "quebec-small-commercial"
    needed = {
        "length": by_table_a or result.settings.method == "en-806-3" or "pressure" in given,
        "pressure": by_table_a,
    }
    for entry in FORMS["diameter"]:
        if needed.get(entry.name) and entry.name not in given:
            raise InputError("field-missing", name=entry.name, example=entry.example)
    pipe = result.schedule.pipes[0]
    lines = [Message("answer.flow", method=result.profile.title, count=pipe.fixture_count, flow=pipe.flow_m3_s * 1000)]
    lines += (
        [Message("answer.units", units=pipe.method_values["fixture_units"])]
        if "fixture_units" in pipe.method_values
        else []
    )
    lines += [Message("answer.bore", bore=pipe.least_bore_m * 1000, row=pipe.table_row or ""), _pipe_line(pipe)]
    lines += [] if "pressure" in given else [Message("answer.unchecked")]
    figures = _pipe_figures(result, "fixture_count", "fixture_units", "least_bore_mm", "rule", "table_row")
    return _answer(result, {"method": result.settings.method, **figures}, lines)


def _carrying(given: Given, settings: Settings, flow: str, size_text: str, listed: ListedSection) -> Result:
    """A lone tap draws its own flow, whatever the method."""
    is_bore = re.fullmatch(r"[0-9.,]+\s*mm", size_text.strip(), re.IGNORECASE)
    spec = PipeSpec(bore_m=parse_quantity("size", size_text, LENGTH_M)) if is_bore else PipeSpec(size=size_text)
    network = _one_pipe(given, spec, listed)
    flow_m3_s = parse_quantity("flow", flow, FLOW_M3_S)
    _add_fixture(
        network, "tap", ApplianceOverrides(flow_m3_s=flow_m3_s, hot_flow_m3_s=flow_m3_s, outlets=1, required_pa=0)
    )
    percent = parse_figure("percent", given["percent"].rstrip("% "), 1, 200) if "percent" in given else None
    if percent and (listed.fittings or listed.equivalent_m):
        raise InputError("percent-and-fittings")
    chosen = Settings(method="nf-p-41-204", losses="percent" if percent else "equivalent-length", loss_percent=percent)
    usual = methods()[settings.method or DEFAULT_METHOD].profile.defaults
    defaults = Settings(friction="colebrook", material=usual.material, unit_system=usual.unit_system)
    return size(network, layered(defaults, layered(replace(settings, velocity=None), chosen)))


def _listed(name: str, length: str, fittings: str) -> ListedSection:
    return ListedSection(name, parse_quantity("length", length, LENGTH_M), *fittings_in(fittings))


def _friction(given: Given, settings: Settings) -> CalculatorAnswer:
    listed = _listed("A–B", given.get("length", "1 m"), given.get("fittings", ""))
    result = _carrying(given, settings, given["flow"], given["size"], listed)
    (pipe,) = result.schedule.pipes
    values = {"loss": pipe.loss_pa / 1000, "length": pipe.length_m, "fittings": pipe.equivalent_length_m}
    lines = [Message(f"friction.{result.settings.friction}"), _pipe_line(pipe), Message("answer.loss", **values)]
    figures = _pipe_figures(result, "length_m", "equivalent_length_m", "loss_kpa")
    return _answer(result, figures, lines, *_OF_SIZING)


def _meter(given: Given, settings: Settings) -> CalculatorAnswer:
    network = _one_pipe(given, PipeSpec(bore_m=2.0), ListedSection("A–B", 1.0))
    _add_fixture(
        network, "tap", ApplianceOverrides(flow_m3_s=parse_quantity("flow", given["flow"], FLOW_M3_S), outlets=1)
    )
    calibre = parse_quantity("calibre", given["calibre"], FLOW_M3_S) if "calibre" in given else None
    network.devices.append(Device("meter", network.nodes[0], (0,), ApplianceOverrides(calibre_m3_s=calibre)))
    result = size(network, Settings(method="nf-p-41-204", lang=settings.lang, unit_system=settings.unit_system))
    (meter,) = result.to_dict()["devices"]
    figures = {key: meter[key] for key in ("flow_l_s", "calibre_m3_h", "loss_kpa")}
    head_m = result.schedule.devices[0].loss_pa / PRESSURE_PA["m"]
    line = Message("answer.meter", calibre=meter["calibre_m3_h"], loss=meter["loss_kpa"], head=head_m)
    return _answer(result, figures, [line] if meter["calibre_m3_h"] else [], "locked-too-small")


def _pressure(given: Given, settings: Settings) -> CalculatorAnswer:
    start_kpa = parse_quantity("pressure", given["pressure"], PRESSURE_PA) / 1000
    rise: str = given.get("rise", "0 m").strip()
    rise_m = parse_quantity("rise", rise.lstrip("+-"), LENGTH_M, zero=True) * (-1 if rise.startswith("-") else 1)
    devices_kpa = sum(parse_quantity("loss", loss, PRESSURE_PA, zero=True) for loss in given.get("loss", ())) / 1000
    pipes, lines, found = [], [], dict[str, Finding]()
    for number, text in enumerate(given["pipe"], 1):
        length, flow, size_text, *fittings = _parts(text)
        result = _carrying(given, settings, flow, size_text, _listed(str(number), length, ";".join(fittings)))
        pipes.append(_pipe_figures(result, "length_m", "equivalent_length_m", "loss_kpa"))
        found |= {f.code: f for f in _answer(result, {}, [], *_OF_SIZING).findings if f.severity != "info"}
        lines.append(
            Message("answer.step", number=number, pipe=_pipe_line(result.schedule.pipes[0]), loss=pipes[-1]["loss_kpa"])
        )
    terms = {"source_kpa": start_kpa, "height_kpa": rise_m * PRESSURE_PA["m"] / 1000, "devices_kpa": devices_kpa}
    terms["pipes_kpa"] = sum(pipe["loss_kpa"] for pipe in pipes)
    terms["pressure_kpa"] = start_kpa - terms["height_kpa"] - devices_kpa - terms["pipes_kpa"]
    needs = parse_quantity("required", given.get("required", "0 Pa"), PRESSURE_PA, zero=True) / 1000
    findings = [error("path-short", short=needs - terms["pressure_kpa"])] if terms["pressure_kpa"] < needs else []
    figures = {"pipes": pipes, **{key: round(value, 6) for key, value in terms.items()}}
    return CalculatorAnswer(
        result.lang, figures, [*lines, Message("answer.path", **terms)], [*findings, *found.values()]
    )


def _parts(text: str) -> Sequence[str]:
    parts = [part.strip() for part in text.split(";")]
    if len(parts) < 3:
        raise InputError("bad-pipe", value=text)
    return parts


_CALCULATORS: dict[str, Callable[[Given, Settings], CalculatorAnswer]] = {
    "diameter": _diameter,
    "friction": _friction,
    "meter": _meter,
    "pressure": _pressure,
}
