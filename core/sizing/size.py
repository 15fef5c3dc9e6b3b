"""`size`: from a network to its result."""

from dataclasses import replace

from ..base.errors import InputError
from ..base.findings import warning
from ..base.gc_pause import collection_paused
from ..base.progress import step
from ..config.method_names import DEFAULT_METHOD
from ..config.settings import Settings, drainage_of, layered
from ..model.network import Network
from ..water.result.schedule import EmptySchedule
from ..water.sizing import size_supply, usual_settings
from .result import Result


@step("sizing")
@collection_paused()
def size(network: Network, settings: Settings | None = None) -> Result:
    """Size every pipe of a network, and work out the pressure at every tap. The network is not changed.

    Its drains are sized too where a `drainage` method is chosen.
    Raises `InputError` for a network that cannot be sized, such as one with no origin.
    """
    chosen = network.settings if settings is None else layered(network.settings, settings)
    if drainage_of(chosen) is None:
        return size_water(_without_listed_drains(network, chosen), chosen)
    if network.pipes:
        return with_drains(size_water(network, chosen))
    return with_drains(without_water(network, chosen))


def _without_listed_drains(network: Network, chosen: Settings) -> Network:
    """A section table's drains are read even with no method. The user is told that they are left out."""
    if network.drains is None or network.has_geometry:
        return network
    if not network.pipes:
        raise InputError("table-needs-drainage")
    left_out = [warning("drains-left-out", count=len(network.drains.pipes))] if chosen.drainage is None else []
    return replace(network, drains=None, findings=network.findings + left_out)


def with_drains(water: Result) -> Result:
    """Add the drains to the result of a water supply. Raises `InputError` if they cannot be sized."""
    from ..drainage.result.fixture_pairs import SuppliedFixture
    from ..drainage.sizing import size_drains
    from ..model.laid_geometry import ON_LAID_DRAINS

    supplied = []
    if not isinstance(water.schedule, EmptySchedule):
        taps = water.schedule.solution.ordered.taps
        supplied = [SuppliedFixture(taps.id(number), each) for number, each in enumerate(water.network.fixtures)]
    drainage = size_drains(water.network, water.settings, supplied)
    findings = water.findings + drainage.findings
    drainage.findings += [finding for finding in water.findings if finding.code in ON_LAID_DRAINS]
    return Result(water.network, water.settings, water.schedule, findings, drainage)


def without_water(network: Network, chosen: Settings) -> Result:
    """The result to which drains alone are added. Their method's units are then the usual ones."""
    from ..drainage.methods import drain_methods

    usual = usual_settings(chosen.method or DEFAULT_METHOD)
    if chosen.method is None:
        usual = replace(usual, unit_system=drain_methods()[str(chosen.drainage)].unit_system)
    settings = layered(usual, chosen)
    if settings.unit_system == "imperial" and network.metres_assumed:
        raise InputError("table-unit-unknown")
    return Result(network, settings, EmptySchedule(), network.findings)


def size_water(network: Network, chosen: Settings) -> Result:
    """Size the water supply alone. `chosen` are all the settings that are given, the network's own among them."""
    return Result(network, *size_supply(network, chosen))
