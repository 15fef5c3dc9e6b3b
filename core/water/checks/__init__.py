"""The findings that follow from a solution."""

from ...base.findings import Finding, info
from ..result.solution import Solution
from .accessories import check_accessories
from .connections import check_connections
from .hot_water import check_hot_water, check_metals
from .pipes import check_pipes
from .pressures import check_pressures
from .pumps_and_tanks import check_equipment
from .rings import check_rings


def check(solution: Solution) -> list[Finding]:
    checks = (
        check_pressures,
        check_pipes,
        check_rings,
        check_equipment,
        check_metals,
        check_hot_water,
        check_accessories,
    )
    found = [*check_connections(solution.ordered), *(each for check in checks for each in check(solution))]
    off = solution.ordered.settings.checks_off or ()
    return [each for each in found if each.code not in off] + [info("checks-off", codes=list(off))] * bool(off)
