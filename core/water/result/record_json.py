"""Each kind of record as it is in the result JSON. Scripts depend on these keys: never rename or remove one."""

from functools import lru_cache

from ...base.json_values import JsonObject, Place, rounded, row_text
from ...base.messages import Locale
from ...base.units import LITRES_PER_M3, MM_PER_M, PA_PER_KPA, SECONDS_PER_HOUR
from ...catalogue.materials import PipeSize
from ...catalogue.pump_curves import Curve
from ..records.circulation import CircuitRecord
from ..records.elements import (
    CriticalPath,
    DeviceRecord,
    FixtureRecord,
    NodeRecord,
    OriginRecord,
    Overpressure,
    PipeCirculation,
    PipeRecord,
    Saving,
    UnconnectedRecord,
)

_KPA_PER_PA = 1 / PA_PER_KPA


def _kpa(pa: float | None) -> float | None:
    return rounded(pa, _KPA_PER_PA)


def _litres(m3: float | None) -> float | None:
    return rounded(m3, LITRES_PER_M3)


def origin_json(origin: OriginRecord, place: Place) -> JsonObject:
    """An entry of `origins`."""
    return {
        "id": origin.id,
        "position": place(origin.position),
        "pressure_kpa": _kpa(origin.pressure_pa),
        "flow_l_s": _litres(origin.flow_m3_s),
        "fixture_count": origin.fixture_count,
        "state": origin.state,
        "tank": origin.tank,
        "shares_with": list(origin.shares_with),
        "critical_path": critical_path_json(origin.critical_path),
        "budget": {name: rounded(value) for name, value in origin.budget.items()} if origin.budget else None,
    }


def node_json(node: NodeRecord, place: Place) -> JsonObject:
    """An entry of `nodes`."""
    return {"id": node.id, "position": place(node.position), "pressure_kpa": _kpa(node.pressure_pa)}


def overpressure_json(storey: Overpressure) -> JsonObject:
    """An entry of `reducers_needed`."""
    return {"level_m": rounded(storey.level_m), "static_kpa": _kpa(storey.static_pa), "fixture_count": storey.fixtures}


def unconnected_json(element: UnconnectedRecord, place: Place) -> JsonObject:
    """An entry of `unconnected`."""
    return {"id": element.id, "kind": element.kind, "position": place(element.position)}


def pipe_json(pipe: PipeRecord, place: Place, lang: Locale) -> JsonObject:
    """An entry of `pipes`. The method's working, and the circulation where there is one, add keys of their own."""
    return {
        "id": pipe.id,
        "name": pipe.name,
        "system": str(pipe.system),
        "zone": pipe.zone,
        "start": place(pipe.path[0]),
        "end": place(pipe.path[-1]),
        "start_node": pipe.start_node,
        "end_node": pipe.end_node,
        "length_m": rounded(pipe.length_m),
        "equivalent_length_m": rounded(pipe.equivalent_length_m),
        "fixture_count": pipe.fixture_count,
        **_working(tuple(pipe.method_values.items()), pipe.flow_m3_s, pipe.least_bore_m),
        "rule": pipe.rule,
        "table_row": row_text(pipe.table_row, lang) if pipe.table_row else None,
        **_size(pipe.size),
        "velocity_m_s": rounded(pipe.velocity_m_s),
        "gradient_kpa_m": _kpa(pipe.gradient_pa_m),
        "loss_kpa": _kpa(pipe.loss_pa),
        "end_pressure_kpa": _kpa(pipe.end_pressure_pa),
        "label": pipe.size.label,
        "ring": pipe.ring,
        **({} if pipe.most_flow_m3_s is None else {"most_flow_l_s": _litres(pipe.most_flow_m3_s)}),
        **(_circulation(pipe.circulation) if pipe.circulation else {}),
    }


@lru_cache(maxsize=1 << 10)  # many pipes serve like fixtures
def _working(method_values: tuple[tuple[str, float], ...], flow_m3_s: float, least_bore_m: float) -> JsonObject:
    working = {name: rounded(value) for name, value in method_values}
    return working | {"flow_l_s": _litres(flow_m3_s), "least_bore_mm": rounded(least_bore_m, MM_PER_M)}


@lru_cache(maxsize=1 << 8)
def _size(size: PipeSize) -> JsonObject:
    return {
        "material": size.material,
        "size": size.name,
        "inner_diameter_mm": rounded(size.bore_m, MM_PER_M),
        "outer_diameter_mm": rounded(size.outer_m, MM_PER_M),
    }


def saving_json(saving: Saving) -> JsonObject:
    """The value of `optimisation`."""
    return {
        "objective": saving.objective,
        "unit": {"mass": "kg", "hot-volume": "L"}.get(saving.objective, saving.currency),
        "ordinary": rounded(saving.ordinary),
        "optimised": rounded(saving.optimised),
        "saving": rounded(saving.ordinary - saving.optimised),
        "saving_percent": rounded(saving.percent),
        "error_bound_percent": rounded(saving.error_bound_percent),
    }


def _circulation(circulation: PipeCirculation) -> JsonObject:
    return {
        "circulation_l_s": _litres(circulation.flow_m3_s),
        "heat_loss_w": rounded(circulation.loss_w),
        "start_temperature_c": rounded(circulation.start_c),
        "end_temperature_c": rounded(circulation.end_c),
    }


def _curve(curve: Curve | None) -> list[JsonObject] | None:
    return [_point(flow, pa) for flow, pa in curve] if curve else None


def _point(flow_m3_s: float, head_pa: float) -> JsonObject:
    return {"flow_l_s": _litres(flow_m3_s), "head_kpa": _kpa(head_pa)}


def circuit_json(circuit: CircuitRecord, place: Place) -> JsonObject:
    """An entry of `recirculation`, with its branches."""
    return {
        "heater": circuit.heater,
        "rules": circuit.rules,
        "hot_c": rounded(circuit.hot_c),
        "return_c": rounded(circuit.return_c),
        "heat_loss_w": rounded(circuit.heat_loss_w),
        "least_flow_l_s": _litres(circuit.least_flow_m3_s),
        "least_head_kpa": _kpa(circuit.least_head_pa),
        "flow_l_s": _litres(circuit.flow_m3_s),
        "head_kpa": _kpa(circuit.head_pa),
        "worst_pipes": list(circuit.worst_pipes),
        "pump": circuit.pump,
        "verdict": circuit.verdict,
        "system_curve": _curve(circuit.system_curve),
        "branches": [
            {
                "node": branch.node,
                "position": place(branch.position),
                "valve": branch.valve,
                "least_flow_l_s": _litres(branch.least_flow_m3_s),
                "flow_l_s": _litres(branch.flow_m3_s),
                "loss_kpa": _kpa(branch.loss_pa),
                "valve_loss_kpa": _kpa(branch.valve_pa),
                "kv": rounded(branch.kv),
                "temperature_c": rounded(branch.temperature_c),
                "unbalanced_flow_l_s": _litres(branch.unbalanced_flow_m3_s),
                "unbalanced_temperature_c": rounded(branch.unbalanced_c),
            }
            for branch in circuit.branches
        ],
    }


def fixture_json(fixture: FixtureRecord, place: Place) -> JsonObject:
    """An entry of `fixtures`."""
    return {
        "id": fixture.id,
        "kind": fixture.own_kind or fixture.kind,
        "name": fixture.name,
        "position": place(fixture.position),
        "nodes": {str(system): node.id for system, node in fixture.connections.items()},
        "pressure_kpa": _kpa(fixture.pressure_pa),
        "required_kpa": _kpa(fixture.required_pa),
        "static_kpa": _kpa(fixture.static_pa),
        "dead_leg_l": _litres(fixture.dead_leg_m3),
        "hot_wait_s": rounded(fixture.wait_s),
        "daily_waste_l": _litres(fixture.waste_m3),
    }


def device_json(device: DeviceRecord, place: Place) -> JsonObject:
    """An entry of `devices`."""
    return {
        "id": device.id,
        "kind": device.kind,
        "name": device.name,
        "position": place(device.position),
        "flow_l_s": _litres(device.flow_m3_s),
        "loss_kpa": _kpa(device.loss_pa),
        "pressure_kpa": _kpa(device.pressure_pa),
        "required_kpa": _kpa(device.required_pa),
        "calibre_m3_h": rounded(device.calibre_m3_s, SECONDS_PER_HOUR),
        "q3_m3_h": rounded(device.meter.q3_m3_s, SECONDS_PER_HOUR) if device.meter else None,
        "dn": device.meter.dn if device.meter else None,
        "size": device.meter.name.text() if device.meter else None,
        "volume_l": _litres(device.volume_m3),
        "setting_kpa": _kpa(device.setting_pa),
        "curve": _curve(device.curve),
        "state": device.state,
        "water_level_m": rounded(device.water_level_m),
        "duty": _point(*device.duty) if device.kind == "pump" else None,
    }


def critical_path_json(path: CriticalPath | None) -> JsonObject | None:
    """The value of a `critical_path`, which is null where no fixture is connected."""
    if path is None:
        return None
    return {
        "fixture": path.fixture.id,
        "pipes": [step.id for step in path.steps if isinstance(step, PipeRecord)],
        "devices": [step.id for step in path.steps if isinstance(step, DeviceRecord)],
        "source_kpa": _kpa(path.source_pa),
        "height_kpa": _kpa(path.height_pa),
        "pipes_kpa": _kpa(path.pipes_pa),
        "devices_kpa": _kpa(path.devices_pa),
        "pressure_kpa": _kpa(path.fixture.pressure_pa),
        "margin_kpa": _kpa(path.margin_pa),
    }
