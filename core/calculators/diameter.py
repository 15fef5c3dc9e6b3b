"""The calculator of a diameter: the size of one pipe, from the fixtures that it serves."""

from ..base.errors import InputError, choose
from ..base.messages import Message
from ..base.units import LENGTH_M, LITRES_PER_M3, MM_PER_M, PRESSURE_PA
from ..catalogue.appliance_lists import appliances_in
from ..catalogue.kinds import role
from ..catalogue.systems import System
from ..catalogue.zones import ZONES
from ..config.settings import Settings, catalogue_of
from ..model.network import ListedSection, Network, PipeSpec
from ..parsing.quantities import parse_quantity
from ..sizing.size import size
from .answer import CalculatorAnswer, findings_that_apply, pipe_line, pipe_values
from .forms import Given, field_missing
from .one_pipe import AMPLE_PA, add_cold_supply, add_fixture, one_pipe_network

# The tables of these methods hold for a length, or for a pressure, so that neither may be made up.
_NEED_A_LENGTH = ("quebec-small-commercial", "en-806-3", "ipc-table", "upc-table")
_NEED_A_PRESSURE = ("quebec-small-commercial", "ipc-table", "upc-table")


def calculate_diameter(given: Given, settings: Settings) -> CalculatorAnswer:
    """The flow, the least bore and the size. The pressure is only checked where one is given."""
    result = size(_network(given, settings), settings)
    method = result.settings.method
    if "length" not in given and (method in _NEED_A_LENGTH or "pressure" in given):
        raise field_missing("diameter", "length")
    if "pressure" not in given and method in _NEED_A_PRESSURE:
        raise field_missing("diameter", "pressure")

    pipe = result.schedule.pipes[0]
    flow_l_s = pipe.flow_m3_s * LITRES_PER_M3
    lines = [Message("answer.flow", method=result.profile.title, count=pipe.fixture_count, flow=flow_l_s)]
    if "fixture_units" in pipe.method_values:
        lines.append(Message("answer.units", units=pipe.method_values["fixture_units"]))
    lines.append(Message("answer.bore", bore=pipe.least_bore_m * MM_PER_M, row=pipe.table_row or ""))
    lines.append(pipe_line(pipe))
    if "pressure" not in given:
        lines.append(Message("answer.unchecked"))
    values = pipe_values(result, "fixture_count", "fixture_units", "least_bore_mm", "rule", "table_row")
    return CalculatorAnswer(result.lang, {"method": method, **values}, lines, findings_that_apply(result))


def _network(given: Given, settings: Settings) -> Network:
    length_m = parse_quantity("length", given.get("length", "1 m"), LENGTH_M)
    pressure_pa = parse_quantity("pressure", given["pressure"], PRESSURE_PA) if "pressure" in given else AMPLE_PA
    spec = PipeSpec(zone=choose("zone", given.get("zone", "dwelling"), ZONES))
    network = one_pipe_network(given, spec, ListedSection("A–B", length_m), pressure_pa)
    if network.pipes[0].system == System.HOT:
        add_cold_supply(network)
    for listed in appliances_in(given["fixtures"], catalogue_of(settings)):
        kind, stated = listed.appliance
        if role(kind) != "fixture":
            raise InputError("not-a-fixture", name=kind)
        add_fixture(network, kind, stated._replace(outlets=listed.times * (stated.outlets or 1)))
    if not network.fixtures:
        raise field_missing("diameter", "fixtures")
    return network
