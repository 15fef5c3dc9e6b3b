"""The simplified method, for small residential buildings."""

from ....base.findings import error
from ....base.messages import Message
from ..protocol import Demand, Review
from .worksheet import Worksheet


def small_residential(sheet: Worksheet) -> Demand:
    """Size by the simplified table, and tell where the building or the network is outside what it covers."""
    ordered = sheet.ordered
    requirements = sheet.requirements_by_units("quebec-simplified")
    budgets = sheet.budget_terms(requirements)
    findings = sheet.check_range(budgets, sheet.budget.longest_m(ordered.length_m))
    if ordered.settings.building != "dwelling":
        building = Message(f"building.{ordered.settings.building}")
        findings.append(error("building-unsuited", method=sheet.title, building=building))
    elif ordered.dwellings > sheet.rule("dwellings"):
        findings.append(error("too-many-dwellings", count=ordered.dwellings, most=sheet.rule("dwellings")))
    return sheet.demand(requirements, findings, lambda _: Review(budgets, []))
