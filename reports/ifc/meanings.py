"""What each of our elements is in IFC, and the results that go with it as properties."""

from ...core.catalogue.kinds import role
from ...core.water.records.elements import DeviceRecord, FixtureRecord, PipeRecord
from ...core.water.result.result import Result
from .file import Value

SYSTEM_TYPES = {"cold": "DOMESTICCOLDWATER", "hot": "DOMESTICHOTWATER", "return": "DOMESTICHOTWATER"}
_SANITARY = {
    "WASHHANDBASIN": "basin hand-basin collective-basin",
    "SINK": "sink service-sink laundry-tub slop-sink",
    "SANITARYFOUNTAIN": "drinking-fountain",
    "BATH": "bath",
    "SHOWER": "shower",
    "BIDET": "bidet",
    "TOILETPAN": "wc wc-flush-valve squat-wc squat-wc-flush-valve",
    "URINAL": "urinal urinal-cistern urinal-siphonic",
}
# By kind, or else by role.
_CLASSES = {kind: ("IfcSanitaryTerminal", name) for name, listed in _SANITARY.items() for kind in listed.split()} | {
    "washing-machine": ("IfcElectricAppliance", "WASHINGMACHINE"),
    "dishwasher": ("IfcElectricAppliance", "DISHWASHER"),
    "fixture": ("IfcSanitaryTerminal", "USERDEFINED"),
    "meter": ("IfcFlowMeter", "WATERMETER"),
    "heater": ("IfcBoiler", "WATER"),
    "pump": ("IfcPump", "USERDEFINED"),
    "tank": ("IfcTank", "STORAGE"),
    "expansion-vessel": ("IfcTank", "EXPANSION"),
    "check-valve": ("IfcValve", "CHECK"),
    "balancing-valve": ("IfcValve", "COMMISSIONING"),
    "safety-valve": ("IfcValve", "PRESSURERELIEF"),
    "reducer": ("IfcValve", "PRESSUREREDUCING"),
    "valve": ("IfcValve", "ISOLATING"),
    "softener": ("IfcFilter", "WATERFILTER"),
    "manifold": ("IfcPipeFitting", "JUNCTION"),
}
_FITTINGS = {"tee": "JUNCTION", "cross": "JUNCTION", "manifold": "JUNCTION", "reducer": "TRANSITION"}
_FITTINGS |= {"coupling": "CONNECTOR", "origin": "ENTRY"}


def appliance_class(kind: str) -> tuple[str, str]:
    return _CLASSES.get(kind) or _CLASSES.get(role(kind), ("IfcPipeFitting", "USERDEFINED"))


def fitting_class(kind: str) -> tuple[str, str]:
    return "IfcPipeFitting", _FITTINGS.get(kind, "BEND")


def of_pipe(pipe: PipeRecord, lang: str) -> dict[str, Value]:
    warmth = pipe.circulation
    return {
        "Label": ("IfcLabel", pipe.size.label),
        "Material": ("IfcLabel", pipe.size.material),
        "Size": ("IfcLabel", pipe.size.name),
        "System": ("IfcLabel", pipe.system),
        "Zone": ("IfcLabel", pipe.zone),
        "Rule": ("IfcLabel", pipe.rule),
        "TableRow": ("IfcText", pipe.table_row and pipe.table_row.text(lang)),
        "FixtureCount": ("IfcInteger", pipe.fixture_count),
        "FixtureUnits": ("IfcReal", pipe.method_values.get("fixture_units")),
        "Flow": ("IfcVolumetricFlowRateMeasure", pipe.flow_m3_s),
        "Velocity": ("IfcLinearVelocityMeasure", pipe.velocity_m_s),
        "CentreLineLength": ("IfcLengthMeasure", pipe.length_m),
        "EquivalentLength": ("IfcLengthMeasure", pipe.equivalent_length_m),
        "PressureLoss": ("IfcPressureMeasure", pipe.loss_pa),
        "EndPressure": ("IfcPressureMeasure", pipe.end_pressure_pa),
        "Circulation": ("IfcVolumetricFlowRateMeasure", warmth and warmth.flow_m3_s),
        "HeatLoss": ("IfcPowerMeasure", warmth and warmth.loss_w),
        "EndTemperature": ("IfcThermodynamicTemperatureMeasure", warmth and warmth.end_c),
    }


def of_fixture(fixture: FixtureRecord) -> dict[str, Value]:
    return {
        "Pressure": ("IfcPressureMeasure", fixture.pressure_pa),
        "RequiredPressure": ("IfcPressureMeasure", fixture.required_pa),
        "StaticPressure": ("IfcPressureMeasure", fixture.static_pa),
        "IsShort": ("IfcBoolean", fixture.is_short),
    }


def of_device(device: DeviceRecord) -> dict[str, Value]:
    return {
        "Flow": ("IfcVolumetricFlowRateMeasure", device.flow_m3_s),
        "PressureLoss": ("IfcPressureMeasure", device.loss_pa),
        "Pressure": ("IfcPressureMeasure", device.pressure_pa),
        "Calibre": ("IfcVolumetricFlowRateMeasure", device.calibre_m3_s),
        "Volume": ("IfcVolumeMeasure", device.volume_m3),
        "Setting": ("IfcPressureMeasure", device.setting_pa),
    }


def of_result(result: Result) -> dict[str, Value]:
    return {
        "Method": ("IfcLabel", result.profile.title),
        "HasErrors": ("IfcBoolean", not result.ok),
        "UnconnectedElements": ("IfcInteger", len(result.schedule.unconnected)),
    }
