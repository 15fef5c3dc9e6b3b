"""The calculator of friction: the loss in one pipe of a given size, at a given flow."""

import re
from dataclasses import replace

from ..base.errors import InputError
from ..base.messages import Message
from ..base.units import FLOW_M3_S, LENGTH_M, PA_PER_KPA
from ..catalogue.appliance_lists import fittings_in
from ..catalogue.appliance_overrides import ApplianceOverrides
from ..config.method_names import DEFAULT_METHOD
from ..config.settings import Settings, layered
from ..model.network import ListedSection, PipeSpec
from ..parsing.quantities import parse_figure, parse_quantity
from ..sizing.result import Result
from ..sizing.size import size
from ..water.methods import method_named
from .answer import CalculatorAnswer, findings_that_apply, pipe_line, pipe_values
from .forms import Given
from .one_pipe import add_fixture, one_pipe_network

FINDINGS_OF_SIZING = ("locked-too-small", "size-not-stocked")  # of no account where the size is given
LOSS_KEYS = ("length_m", "equivalent_length_m", "loss_kpa")
_BORE = re.compile(r"[0-9.,]+\s*mm", re.IGNORECASE)
_PERCENT_RANGE = (1, 200)


def calculate_friction(given: Given, settings: Settings) -> CalculatorAnswer:
    """The velocity, the gradient and the loss with the fittings."""
    listed = listed_section("A–B", given.get("length", "1 m"), given.get("fittings", ""))
    result = solve_pipe(given, settings, given["flow"], given["size"], listed)
    (pipe,) = result.schedule.pipes
    lines = [
        Message(f"friction.{result.settings.friction}"),
        pipe_line(pipe),
        Message("answer.loss", loss=pipe.loss_pa / PA_PER_KPA, length=pipe.length_m, fittings=pipe.equivalent_length_m),
    ]
    findings = findings_that_apply(result, *FINDINGS_OF_SIZING)
    return CalculatorAnswer(result.lang, pipe_values(result, *LOSS_KEYS), lines, findings)


def listed_section(name: str, length: str, fittings: str) -> ListedSection:
    """A pipe's length and fittings, from what the user typed."""
    return ListedSection(name, parse_quantity("length", length, LENGTH_M), *fittings_in(fittings))


def solve_pipe(given: Given, settings: Settings, flow: str, size_text: str, listed: ListedSection) -> Result:
    """The result for one pipe that carries this flow. `size_text` is a size of its material, or a bore in mm."""
    if _BORE.fullmatch(size_text.strip()):
        spec = PipeSpec(bore_m=parse_quantity("size", size_text, LENGTH_M))
    else:
        spec = PipeSpec(size=size_text)
    network = one_pipe_network(given, spec, listed)
    flow_m3_s = parse_quantity("flow", flow, FLOW_M3_S)
    tap = ApplianceOverrides(flow_m3_s=flow_m3_s, hot_flow_m3_s=flow_m3_s, outlets=1, required_pa=0)
    add_fixture(network, "tap", tap)

    percent = parse_figure("percent", given["percent"].rstrip("% "), *_PERCENT_RANGE) if "percent" in given else None
    if percent and (listed.fittings or listed.equivalent_m):
        raise InputError("percent-and-fittings")
    # Under this method a lone tap draws its own flow. The project's method still gives the material and the units.
    chosen = Settings(method="nf-p-41-204", losses="percent" if percent else "equivalent-length", loss_percent=percent)
    usual = method_named(settings.method or DEFAULT_METHOD).profile.defaults
    defaults = Settings(friction="colebrook", material=usual.material, unit_system=usual.unit_system)
    return size(network, layered(defaults, layered(replace(settings, velocity=None), chosen)))
