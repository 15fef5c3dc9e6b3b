"""The method for small commercial buildings: Table A, by band of pressure and by length."""

import numpy as np

from ....base.arrays import Floats
from ....base.findings import Finding, error, info, warning
from ....base.messages import Message
from ....config.settings import floor_area_m2
from ...ordered.drawn_pipes import PipeGroup
from ..protocol import BoreRequirement, Demand, Review
from . import tables
from .tables import TableEntry
from .worksheet import Worksheet

_COMMERCIAL = ("office", "shop", "restaurant", "school", "factory")  # groups D, E, A and F
_RARE_SIZE_IN = 5 / 8  # its rows are passed over in a material that is not made in it
_BAND_STRIDE_M = 1000  # more than any length in the table, so that one number tells a band and a length


def small_commercial(sheet: Worksheet) -> Demand:
    """Size by Table A, and tell where the building or the network is outside what that table covers."""
    ordered, budget = sheet.ordered, sheet.budget
    inside_m = budget.longest_m(budget.inside_m)
    service_m = budget.longest_m(ordered.length_m - budget.inside_m)
    longest_m = sheet.rule("longest_m")
    length_m = np.where(budget.is_service, ordered.from_origins(service_m), ordered.from_origins(inside_m))

    # The band sets the service pipe, whose friction sets the band: start from the highest, and step down.
    bands = [max(tables.BANDS_KPA)] * len(ordered.roots)
    while True:
        requirements = _by_table_a(sheet, ordered.from_origins(bands), np.minimum(length_m, longest_m))
        budgets = sheet.budget_terms(requirements)
        lower = [min(band, tables.band_of(terms["adjusted_kpa"])) for band, terms in zip(bands, budgets, strict=True)]
        if lower == bands:
            break
        bands = lower

    findings = [info("shading-inferred"), *_check_building(sheet), *sheet.check_range(budgets, inside_m)]
    for number, length in enumerate(service_m):
        if length > longest_m:
            findings.append(error("network-too-long", *sheet.at_origin(number), length=length, most=longest_m))
    return sheet.demand(requirements, findings, lambda _: Review(budgets, []))


def _by_table_a(sheet: Worksheet, band_kpa: Floats, length_m: Floats) -> dict[str, BoreRequirement]:
    def entries(slot: int, group: PipeGroup) -> list[TableEntry]:
        stocked = {size.inches for size in group.material.sizes}
        listed = tables.by_length(int(band_kpa[slot]), float(length_m[slot]), sheet.velocity(group))
        return [entry for entry in listed if entry.inches != _RARE_SIZE_IN or entry.inches in stocked]

    found = sheet.look_up(entries, band_kpa * _BAND_STRIDE_M + length_m)
    inches = np.array([entry.inches if entry else 0.0 for entry in found])
    service_in = np.array([entry.service_inches if entry else 0.0 for entry in found])
    # A row only holds behind its own service pipe, so that must suit the rows that the main uses too.
    is_service = sheet.budget.is_service
    wanted_in = sheet.ordered.tree.subtree_max(service_in * ~sheet.ordered.is_hot)
    for slot in np.flatnonzero(is_service & (wanted_in > service_in)).tolist():
        asking_slot = slot + int((service_in[slot:] == wanted_in[slot]).argmax())
        found[slot] = found[asking_slot]
    return sheet.requirements(found, np.where(is_service, wanted_in, inches))


def _check_building(sheet: Worksheet) -> list[Finding]:
    settings, title = sheet.ordered.settings, sheet.title
    area_m2 = floor_area_m2(settings)
    most_storeys = sheet.rule("storeys")
    most_area_m2 = sheet.rule("area_m2")
    findings = []
    if settings.building not in _COMMERCIAL:
        findings.append(error("building-unsuited", method=title, building=Message(f"building.{settings.building}")))
    if (settings.storeys or 0) > most_storeys or (area_m2 or 0) > most_area_m2:
        findings.append(error("building-too-large", method=title, storeys=most_storeys, area=most_area_m2))
    elif settings.storeys is None or area_m2 is None:
        findings.append(warning("building-size-unknown", method=title, storeys=most_storeys, area=most_area_m2))
    return findings
