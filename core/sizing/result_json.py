"""The result JSON. Scripts depend on these keys: add to them, never rename or remove one."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import fields
from functools import cache
from typing import TYPE_CHECKING

from ..base.findings import Finding
from ..base.geometry import Point
from ..base.json_values import JsonObject, Place, rounded
from ..base.messages import Locale, locale_of
from ..config.drainage import DRAINAGE_SETTINGS
from ..config.settings import Settings, velocities_m_s
from ..model.fitting_record import fitting_json
from ..model.network import Network
from ..water.result import record_json
from ..water.result.schedule import Schedule
from .imperial_json import with_imperial

if TYPE_CHECKING:
    from ..drainage.result.schedule import DrainSchedule

FORMAT_VERSION = 1
_SETTINGS_LEFT_OUT = ("pressure", "prices")


def result_json(
    network: Network, settings: Settings, schedule: Schedule, findings: list[Finding], drainage: DrainSchedule | None
) -> JsonObject:
    """The whole result. Its longest lists are iterators, so that a file can be written without holding them all."""

    place = _place_in(network)
    # Drains run under their floor, so on flat storeys only their own network tells which plan a point is on.
    network_of = {id(finding): drainage.network for finding in drainage.findings} if drainage else {}
    lang = locale_of(settings.lang, settings.unit_system)
    result: JsonObject = {
        "format_version": FORMAT_VERSION,
        "method": settings.method,
        "units": network.units,
        "view": network.view,
        "settings": _settings_json(settings, has_drains=drainage is not None),
        "storeys": [{"name": storey.name, "elevation_m": rounded(storey.elevation_m)} for storey in network.storeys],
        "origins": [record_json.origin_json(origin, place) for origin in schedule.origins],
        "critical_path": record_json.critical_path_json(schedule.critical_path),
        "pipes": (record_json.pipe_json(pipe, place, lang) for pipe in schedule.pipes),
        "fixtures": (record_json.fixture_json(fixture, place) for fixture in schedule.fixtures),
        "devices": [record_json.device_json(device, place) for device in schedule.devices],
        "fittings": (fitting_json(fitting, place) for fitting in schedule.fittings),
        "nodes": (record_json.node_json(node, place) for node in schedule.nodes),
        "recirculation": [record_json.circuit_json(circuit, place) for circuit in schedule.circuits],
        "reducers_needed": [record_json.overpressure_json(storey) for storey in schedule.overpressure],
        "optimisation": record_json.saving_json(schedule.saving) if schedule.saving else None,
        "unconnected": [record_json.unconnected_json(element, place) for element in schedule.unconnected],
        "findings": [finding_json(finding, network_of.get(id(finding), network), lang) for finding in findings],
    }
    if drainage is not None:
        from ..drainage.result.drainage_json import drainage_json

        result["drainage"] = drainage_json(drainage, _place_in(drainage.network), lang)
    if settings.unit_system != "imperial":
        return result
    streamed = {key: map(with_imperial, value) for key, value in result.items() if isinstance(value, Iterator)}
    return with_imperial(result) | streamed


def _place_in(network: Network) -> Place:
    in_drawing = cache(network.in_drawing)  # each node is the end of several pipes and fittings

    def place(point: Point) -> list[float]:
        return list(in_drawing(point))

    return place


def finding_json(finding: Finding, network: Network, lang: Locale) -> JsonObject:
    """A finding as it is in any JSON of ours, with its position as the drawing has it."""
    return {
        "code": finding.code,
        "severity": finding.severity,
        "message": finding.message.text(lang),
        "position": list(network.in_drawing(finding.position)) if finding.position else None,
        "element": finding.element,
    }


def _settings_json(settings: Settings, *, has_drains: bool) -> JsonObject:
    left_out = _SETTINGS_LEFT_OUT if has_drains else (*_SETTINGS_LEFT_OUT, *DRAINAGE_SETTINGS)
    names = [field.name for field in fields(settings) if field.name not in left_out]
    used = {name: getattr(settings, name) for name in names}
    return used | {"velocity": velocities_m_s(settings), "hot_material": settings.hot_material or settings.material}
