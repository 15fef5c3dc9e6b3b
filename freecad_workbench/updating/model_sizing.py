"""Size a model's water supply and its drains. Where one cannot be sized yet, a finding says why, and the other is."""

from dataclasses import replace

from ...core.base.errors import InputError
from ...core.base.findings import Finding, warning
from ...core.base.messages import Message
from ...core.base.progress import step
from ...core.config.settings import Settings
from ...core.model.network import Network
from ...core.sizing.result import Result
from ...core.sizing.size import size, size_water, with_drains, without_water
from ..base.language import lang
from ..base.model_wording import for_model
from ..base.user_units import unit_system
from ..following.arch_pipe_followers import too_narrow
from ..model.model import Model
from ..objects.appliance import drain_figures_of
from ..objects.project import settings_of

_WATER_UNSIZED, _DRAINS_UNSIZED = "model-drains.water-unsized", "model-drains.drains-unsized"


def sized_result(model: Model, network: Network) -> Result:
    """Return the result of a model's network, worded for FreeCAD."""
    try:
        for_water = settings_of(model.project, with_drains=False)
        result = _with_both(model, network, for_water) if model.sizes_drains else size(network, for_water)
    except InputError as refusal:
        result = refused_result(model, network, refusal)
    if network.drains is not None and not model.sizes_drains:
        result.findings.insert(_count_errors(result), warning("drains-without-method"))
    result.findings += too_narrow(model, result)
    return _reworded(result)


def refused_result(model: Model, network: Network, refusal: InputError) -> Result:
    """Return a result that has no sizes, and the refusal as its first finding."""
    settings = Settings(method=model.project.Method, lang=lang(), unit_system=unit_system())
    return _reworded(Result.refused(network, settings, refusal))


def reasons_for_no_sizes(result: Result) -> list[Finding]:
    """Return the findings that tell why the water supply or the drains, of a model that has both, are not sized."""
    return [finding for finding in result.findings if finding.message.key in (_WATER_UNSIZED, _DRAINS_UNSIZED)]


@step("sizing")
def _with_both(model: Model, network: Network, for_water: Settings) -> Result:
    try:
        chosen = settings_of(model.project)
    except InputError as refusal:  # of a setting of the drains, which is nothing to the water
        water = _water(network, replace(for_water, drainage=model.project.DrainageMethod))
        return _with_refusal(water, _DRAINS_UNSIZED, refusal)
    water = _water(network, chosen)
    if network.drains is None:
        return _with_refusal(water, _DRAINS_UNSIZED, InputError("no-drain-pipes"))
    try:
        for obj in model.appliances:
            drain_figures_of(obj)  # it refuses those that the network was read without
        return with_drains(water)
    except InputError as refusal:
        water.findings += [finding for finding in network.drains.findings if finding.code == "outfall-unconnected"]
        return _with_refusal(water, _DRAINS_UNSIZED, refusal)


def _water(network: Network, chosen: Settings) -> Result:
    if not network.pipes:
        return without_water(network, chosen)
    try:
        return size_water(network, chosen)
    except InputError as refusal:
        return _with_refusal(without_water(network, chosen), _WATER_UNSIZED, refusal)


def _with_refusal(result: Result, key: str, refusal: InputError) -> Result:
    told = Result.refused(result.network, result.settings, refusal).findings[0]
    told = told._replace(message=Message(key, reason=for_model(told.code, told.message)))
    return Result(result.network, result.settings, result.schedule, [told, *result.findings])


def _count_errors(result: Result) -> int:
    return sum(finding.severity == "error" for finding in result.findings)


def _reworded(result: Result) -> Result:
    result.findings = _for_model(result.findings)
    if result.drainage is not None:
        result.drainage.findings = _for_model(result.drainage.findings)
    return result


def _for_model(findings: list[Finding]) -> list[Finding]:
    return [each._replace(message=for_model(each.code, each.message)) for each in findings]
