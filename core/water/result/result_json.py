"""The result JSON. Scripts depend on these keys: add to them, never rename or remove one."""

from collections.abc import Callable, Iterator
from dataclasses import fields
from functools import cache
from typing import Any

from ...base.findings import Finding
from ...base.geometry import Point
from ...base.imperial import IMPERIAL, ImperialUnit
from ...base.messages import locale_of
from ...catalogue.pump_curves import Curve
from ...config.settings import Settings, velocities_m_s
from ...model.network import Network
from ..records.circulation import CircuitRecord
from ..records.elements import CriticalPath, DeviceRecord, FixtureRecord, PipeCirculation, PipeRecord, Saving
from .schedule import Schedule

FORMAT_VERSION = 1
_ENDINGS = {
    "_kpa_m": ("kPa/m", "_psi_100_ft"),
    "_kpa": ("kPa", "_psi"),
    "_l_s": ("L/s", "_gpm"),
    "_m3_h": ("m³/h", "_gpm"),
    "_m_s": ("m/s", "_ft_s"),
    "_mm": ("mm", "_in"),
    "_m": ("m", "_ft"),
    "_c": ("°C", "_f"),
    "_w": ("W", "_btu_h"),
    "_l": ("L", "_gal"),
}
_Place = Callable[[Point], list[float]]


def result_json(network: Network, settings: Settings, schedule: Schedule, findings: list[Finding]) -> dict[str, Any]:
    """Its longest lists are iterators, so that a file can be written without holding them all."""

    def place(point: Point) -> list[float]:
        return list(network.in_drawing(point))

    used = {f.name: getattr(settings, f.name) for f in fields(settings) if f.name not in ("pressure", "prices")}
    used |= {"velocity": velocities_m_s(settings), "hot_material": settings.hot_material or settings.material}
    lang = locale_of(settings.lang, settings.unit_system)
    result: dict[str, Any] = {
        "format_version": FORMAT_VERSION,
        "method": settings.method,
        "units": network.units,
        "view": network.view,
        "settings": used,
        "storeys": [{"name": storey.name, "elevation_m": _scaled(storey.elevation_m)} for storey in network.storeys],
        "origins": [
            {
                "id": origin.id,
                "position": place(origin.position),
                "pressure_kpa": _scaled(origin.pressure_pa, 1e-3),
                "flow_l_s": _scaled(origin.flow_m3_s, 1e3),
                "fixture_count": origin.fixture_count,
                "critical_path": _path(origin.critical_path),
                "budget": origin.budget and {name: _scaled(value) for name, value in origin.budget.items()},
            }
            for origin in schedule.origins
        ],
        "critical_path": _path(schedule.critical_path),
        "pipes": (_pipe(pipe, place, lang) for pipe in schedule.pipes),
        "fixtures": (_fixture(fixture, place) for fixture in schedule.fixtures),
        "devices": [_device(device, place) for device in schedule.devices],
        "fittings": (
            {
                "kind": fitting.kind,
                "position": place(fitting.position),
                "pipes": list(fitting.pipes),
                "sizes": list(fitting.sizes),
                "reducing": fitting.reducing,
            }
            for fitting in schedule.fittings
        ),
        "nodes": (
            {"id": node.id, "position": place(node.position), "pressure_kpa": _scaled(node.pressure_pa, 1e-3)}
            for node in schedule.nodes
        ),
        "recirculation": [_circuit(circuit, place) for circuit in schedule.circuits],
        "reducers_needed": [
            {"level_m": _scaled(s.level_m), "static_kpa": _scaled(s.static_pa, 1e-3), "fixture_count": s.fixtures}
            for s in schedule.overpressure
        ],
        "optimisation": schedule.saving and _saving(schedule.saving),
        "unconnected": [{"id": u.id, "kind": u.kind, "position": place(u.position)} for u in schedule.unconnected],
        "findings": [finding_json(finding, network, lang) for finding in findings],
    }
    if settings.unit_system == "imperial":
        add_imperial(result)
        result |= {key: map(_with_imperial, value) for key, value in result.items() if isinstance(value, Iterator)}
    return result


def _with_imperial(entry: dict[str, Any]) -> dict[str, Any]:
    add_imperial(entry)
    return entry


def finding_json(finding: Finding, network: Network, lang: str) -> dict[str, Any]:
    return {
        "code": finding.code,
        "severity": finding.severity,
        "message": finding.message.text(lang),
        "position": finding.position and list(network.in_drawing(finding.position)),
        "element": finding.element,
    }


def add_imperial(entry: object) -> None:
    """Beside each metric figure, its imperial twin."""
    for item in entry if isinstance(entry, list) else ():
        add_imperial(item)
    if isinstance(entry, dict):
        for key, value in list(entry.items()):
            if twin := _twin(key):
                entry[twin[0]] = None if value is None else _scaled(twin[1].of(value))
            elif key not in ("settings", "position", "start", "end"):
                add_imperial(value)


@cache
def _twin(key: str) -> tuple[str, ImperialUnit] | None:
    ending = next((ending for ending in _ENDINGS if key.endswith(ending)), None)
    return (key.removesuffix(ending) + _ENDINGS[ending][1], IMPERIAL[_ENDINGS[ending][0]]) if ending else None


def _scaled(value: float | None, factor: float = 1.0) -> float | None:
    return None if value is None else round(value * factor, 6) + 0.0


def _pipe(pipe: PipeRecord, place: _Place, lang: str) -> dict[str, Any]:
    return {
        "id": pipe.id,
        "name": pipe.name,
        "system": pipe.system.value,
        "zone": pipe.zone,
        "start": place(pipe.path[0]),
        "end": place(pipe.path[-1]),
        "start_node": pipe.start_node,
        "end_node": pipe.end_node,
        "length_m": _scaled(pipe.length_m),
        "equivalent_length_m": _scaled(pipe.equivalent_length_m),
        "fixture_count": pipe.fixture_count,
        **{name: _scaled(value) for name, value in pipe.method_values.items()},
        "flow_l_s": _scaled(pipe.flow_m3_s, 1e3),
        "least_bore_mm": _scaled(pipe.least_bore_m, 1e3),
        "rule": pipe.rule,
        "table_row": pipe.table_row and pipe.table_row.text(lang),
        "material": pipe.size.material,
        "size": pipe.size.name,
        "inner_diameter_mm": _scaled(pipe.size.bore_m, 1e3),
        "outer_diameter_mm": _scaled(pipe.size.outer_m, 1e3),
        "velocity_m_s": _scaled(pipe.velocity_m_s),
        "gradient_kpa_m": _scaled(pipe.gradient_pa_m, 1e-3),
        "loss_kpa": _scaled(pipe.loss_pa, 1e-3),
        "end_pressure_kpa": _scaled(pipe.end_pressure_pa, 1e-3),
        "label": pipe.size.label,
        "ring": pipe.ring,
        **(_warmth(pipe.circulation) if pipe.circulation else {}),
    }


def _saving(saving: Saving) -> dict[str, Any]:
    return {
        "objective": saving.objective,
        "unit": {"mass": "kg", "hot-volume": "L"}.get(saving.objective, saving.currency),
        "ordinary": _scaled(saving.ordinary),
        "optimised": _scaled(saving.optimised),
        "saving": _scaled(saving.ordinary - saving.optimised),
        "saving_percent": _scaled(saving.percent),
        "error_bound_percent": _scaled(saving.error_bound_percent),
    }


def _warmth(warmth: PipeCirculation) -> dict[str, Any]:
    return {
        "circulation_l_s": _scaled(warmth.flow_m3_s, 1e3),
        "heat_loss_w": _scaled(warmth.loss_w),
        "start_temperature_c": _scaled(warmth.start_c),
        "end_temperature_c": _scaled(warmth.end_c),
    }


def _curve(curve: Curve | None) -> list[dict[str, Any]] | None:
    return [{"flow_l_s": _scaled(flow, 1e3), "head_kpa": _scaled(pa, 1e-3)} for flow, pa in curve] if curve else None


def _circuit(circuit: CircuitRecord, place: _Place) -> dict[str, Any]:
    return {
        "heater": circuit.heater,
        "rules": circuit.rules,
        "hot_c": _scaled(circuit.hot_c),
        "return_c": _scaled(circuit.return_c),
        "heat_loss_w": _scaled(circuit.heat_loss_w),
        "least_flow_l_s": _scaled(circuit.least_flow_m3_s, 1e3),
        "least_head_kpa": _scaled(circuit.least_head_pa, 1e-3),
        "flow_l_s": _scaled(circuit.flow_m3_s, 1e3),
        "head_kpa": _scaled(circuit.head_pa, 1e-3),
        "worst_pipes": list(circuit.worst_pipes),
        "pump": circuit.pump,
        "verdict": circuit.verdict,
        "system_curve": _curve(circuit.system_curve),
        "branches": [
            {
                "node": branch.node,
                "position": place(branch.position),
                "valve": branch.valve,
                "least_flow_l_s": _scaled(branch.least_flow_m3_s, 1e3),
                "flow_l_s": _scaled(branch.flow_m3_s, 1e3),
                "loss_kpa": _scaled(branch.loss_pa, 1e-3),
                "valve_loss_kpa": _scaled(branch.valve_pa, 1e-3),
                "kv": _scaled(branch.kv),
                "temperature_c": _scaled(branch.temperature_c),
                "unbalanced_flow_l_s": _scaled(branch.unbalanced_flow_m3_s, 1e3),
                "unbalanced_temperature_c": _scaled(branch.unbalanced_c),
            }
            for branch in circuit.branches
        ],
    }


def _fixture(fixture: FixtureRecord, place: _Place) -> dict[str, Any]:
    return {
        "id": fixture.id,
        "kind": fixture.own_kind or fixture.kind,
        "name": fixture.name,
        "position": place(fixture.position),
        "nodes": {system.value: node.id for system, node in fixture.connections.items()},
        "pressure_kpa": _scaled(fixture.pressure_pa, 1e-3),
        "required_kpa": _scaled(fixture.required_pa, 1e-3),
        "static_kpa": _scaled(fixture.static_pa, 1e-3),
        "dead_leg_l": _scaled(fixture.dead_leg_m3, 1e3),
        "hot_wait_s": _scaled(fixture.wait_s),
        "daily_waste_l": _scaled(fixture.waste_m3, 1e3),
    }


def _device(device: DeviceRecord, place: _Place) -> dict[str, Any]:
    return {
        "id": device.id,
        "kind": device.kind,
        "name": device.name,
        "position": place(device.position),
        "flow_l_s": _scaled(device.flow_m3_s, 1e3),
        "loss_kpa": _scaled(device.loss_pa, 1e-3),
        "pressure_kpa": _scaled(device.pressure_pa, 1e-3),
        "required_kpa": _scaled(device.required_pa, 1e-3),
        "calibre_m3_h": _scaled(device.calibre_m3_s, 3600),
        "volume_l": _scaled(device.volume_m3, 1e3),
        "setting_kpa": _scaled(device.setting_pa, 1e-3),
        "curve": _curve(device.curve),
    }


def _path(path: CriticalPath | None) -> dict[str, Any] | None:
    if path is None:
        return None
    return {
        "fixture": path.fixture.id,
        "pipes": [step.id for step in path.steps if isinstance(step, PipeRecord)],
        "devices": [step.id for step in path.steps if isinstance(step, DeviceRecord)],
        "source_kpa": _scaled(path.source_pa, 1e-3),
        "height_kpa": _scaled(path.height_pa, 1e-3),
        "pipes_kpa": _scaled(path.pipes_pa, 1e-3),
        "devices_kpa": _scaled(path.devices_pa, 1e-3),
        "pressure_kpa": _scaled(path.fixture.pressure_pa, 1e-3),
        "margin_kpa": _scaled(path.margin_pa, 1e-3),
    }
