"""The IFC model of a result: what `reports/ifc` builds, with the water's flows and pressures as its properties."""

from ...core.as_drawn.verify import Verification
from ...core.base.messages import Locale
from ...core.drainage.result.records import DrainDeviceRecord, DrainRecord, InletRecord
from ...core.model.ifc_records import IfcProperties, IfcValue, Record
from ...core.model.network import Origin
from ...core.sizing.result import Result
from ...core.water.records.elements import DeviceRecord, FixtureRecord, OriginRecord, PipeRecord
from ..ifc.model import ifc_text
from ..ifc.properties import IfcDetails

_FLOW = "IfcVolumetricFlowRateMeasure"
_PRESSURE = "IfcPressureMeasure"


def ifc_model(result: Result) -> str:
    """Return the text of an IFC4 file of a sized network, with its drains."""
    return ifc_text(list(zip(result.disciplines, _details_of(result), strict=True)))


def _details_of(result: Result) -> list[IfcDetails]:
    """Give those of each of the result's `disciplines`."""
    details: list[IfcDetails] = [_WaterIfcDetails(result)] if result.has_water else []
    if result.drainage is not None:
        from .ifc_drains import DrainIfcDetails  # most results have no drains

        details.append(DrainIfcDetails(result.drainage, result.lang, has_errors=not result.ok))
    return details


def results_by_source(result: Result, checked: Verification | None) -> dict[str, IfcProperties]:
    """Return the properties for each element of the model that a network was read from, by its GlobalId.

    Those of the whole network have an empty one. A segment that branches cut into several pipes has its widest's.
    """
    details, schedule, drainage = _details_of(result), result.schedule, result.drainage

    def results_of(element_id: str) -> dict[str, IfcValue]:
        return {name: value for each in details for name, value in each.of_element(element_id).items()}

    results: dict[str, IfcProperties] = {
        "": {name: value for each in details for name, value in each.of_building().items()}
    }
    pipes: list[PipeRecord | DrainRecord] = [
        *sorted(schedule.pipes, key=lambda pipe: (pipe.size.bore_m, pipe.flow_m3_s))
    ]
    appliances: list[FixtureRecord | DeviceRecord | InletRecord | DrainDeviceRecord]
    appliances = [*schedule.fixtures, *schedule.devices]
    if drainage is not None:
        pipes += sorted(drainage.pipes, key=lambda pipe: (pipe.size.bore_m, pipe.fixture_count))
        appliances += [*drainage.inlets, *drainage.devices]
    for pipe in pipes:
        own = {"Id": IfcValue("IfcIdentifier", pipe.id), **results_of(pipe.id)}
        own["InnerDiameter"] = IfcValue("IfcLengthMeasure", pipe.size.bore_m)
        own["OuterDiameter"] = IfcValue("IfcLengthMeasure", pipe.size.outer_m)
        if checked is not None:
            own["Verdict"] = IfcValue("IfcLabel", checked.pipes[pipe.id].verdict)
            own["NeededSize"] = IfcValue("IfcLabel", checked.pipes[pipe.id].needed.label)
        if pipe.source:
            results[pipe.source] = own
    for record in (each for each in appliances if each.source):
        named = {"Id": IfcValue("IfcIdentifier", record.id), "Kind": IfcValue("IfcLabel", record.kind)}
        results[record.source] = {**named, **results_of(record.id)}
    return results


class _WaterIfcDetails:
    """The `IfcDetails` of a water network."""

    def __init__(self, result: Result) -> None:
        self._result = result
        schedule = result.schedule
        records: list[PipeRecord | FixtureRecord | DeviceRecord | OriginRecord]
        records = [*schedule.pipes, *schedule.fixtures, *schedule.devices, *schedule.origins]
        self._records = {record.id: record for record in records}

    def origin_ids(self) -> dict[int, str]:
        """Return the id of each origin, by its node. A tank stands for itself, and an unsized network has none."""
        origins = zip(self._result.network.origins, self._result.schedule.origins, strict=False)
        return {origin.node: record.id for origin, record in origins if not origin.is_tank}

    def origin_record(self, origin: Origin) -> Record:
        """Return what is stored of an origin: its pressure, and its state if it has one."""
        state = {"state": origin.state} if origin.state else {}
        return {"kind": "origin", "stated": {"pressure_pa": origin.pressure_pa, **state}}

    def of_pipe_in_place(self, pipe_id: str) -> IfcProperties:
        """Return nothing, as a pipe under pressure has no gradient."""
        return {}

    def fixture_name(self, fixture_id: str) -> str:
        """Return the name that a fixture has in the drawing, or an empty text."""
        return self._result.sized.fixture_records[fixture_id].name

    def of_building(self) -> IfcProperties:
        """Return the method, and whether the sizing has errors or left anything out."""
        return {
            "Method": IfcValue("IfcLabel", self._result.profile.title),
            "HasErrors": IfcValue("IfcBoolean", not self._result.ok),
            "UnconnectedElements": IfcValue("IfcInteger", len(self._result.schedule.unconnected)),
        }

    def of_element(self, element_id: str) -> IfcProperties:
        """Return an element's results. A device on a return whose circuit is not solved has none."""
        record = self._records.get(element_id)
        if isinstance(record, PipeRecord):
            return _of_pipe(record, self._result.lang)
        if isinstance(record, FixtureRecord):
            return _of_fixture(record)
        if isinstance(record, DeviceRecord):
            return _of_device(record)
        if isinstance(record, OriginRecord):
            return {"Pressure": IfcValue(_PRESSURE, record.pressure_pa), "Flow": IfcValue(_FLOW, record.flow_m3_s)}
        return {}


def _of_pipe(pipe: PipeRecord, lang: Locale) -> IfcProperties:
    properties = {
        "Label": IfcValue("IfcLabel", pipe.size.label),
        "Material": IfcValue("IfcLabel", pipe.size.material),
        "Size": IfcValue("IfcLabel", pipe.size.name),
        "System": IfcValue("IfcLabel", pipe.system),
        "Zone": IfcValue("IfcLabel", pipe.zone),
        "Rule": IfcValue("IfcLabel", pipe.rule),
        "TableRow": IfcValue("IfcText", pipe.table_row.text(lang) if pipe.table_row else None),
        "FixtureCount": IfcValue("IfcInteger", pipe.fixture_count),
        "FixtureUnits": IfcValue("IfcReal", pipe.method_values.get("fixture_units")),
        "Flow": IfcValue(_FLOW, pipe.flow_m3_s),
        "Velocity": IfcValue("IfcLinearVelocityMeasure", pipe.velocity_m_s),
        "CentreLineLength": IfcValue("IfcLengthMeasure", pipe.length_m),
        "EquivalentLength": IfcValue("IfcLengthMeasure", pipe.equivalent_length_m),
        "PressureLoss": IfcValue(_PRESSURE, pipe.loss_pa),
        "EndPressure": IfcValue(_PRESSURE, pipe.end_pressure_pa),
    }
    if pipe.circulation:
        properties["Circulation"] = IfcValue(_FLOW, pipe.circulation.flow_m3_s)
        properties["HeatLoss"] = IfcValue("IfcPowerMeasure", pipe.circulation.loss_w)
        properties["EndTemperature"] = IfcValue("IfcThermodynamicTemperatureMeasure", pipe.circulation.end_c)
    return properties


def _of_fixture(fixture: FixtureRecord) -> IfcProperties:
    return {
        "Pressure": IfcValue(_PRESSURE, fixture.pressure_pa),
        "RequiredPressure": IfcValue(_PRESSURE, fixture.required_pa),
        "StaticPressure": IfcValue(_PRESSURE, fixture.static_pa),
        "IsShort": IfcValue("IfcBoolean", fixture.is_short),
    }


def _of_device(device: DeviceRecord) -> IfcProperties:
    return {
        "Flow": IfcValue(_FLOW, device.flow_m3_s),
        "PressureLoss": IfcValue(_PRESSURE, device.loss_pa),
        "Pressure": IfcValue(_PRESSURE, device.pressure_pa),
        "Calibre": IfcValue(_FLOW, device.calibre_m3_s),
        "PermanentFlow": IfcValue(_FLOW, device.meter.q3_m3_s if device.meter else None),
        "Volume": IfcValue("IfcVolumeMeasure", device.volume_m3),
        "Setting": IfcValue(_PRESSURE, device.setting_pa),
    }
