"""Sort fixtures or devices into types, so that a rule is looked up once for each type and not for each appliance."""

from collections.abc import Sequence

from ..base.arrays import Ints, grouped, grouped_in_rows, grouped_pairs
from ..catalogue.appliance_overrides import ApplianceOverrides
from ..catalogue.project_catalogue import Catalogue
from .network import Device, Fixture

ApplianceType = tuple[str, ApplianceOverrides]  # a kind, with what is stated of it over the project's catalogue


def appliance_types(appliances: Sequence[Fixture | Device], catalogue: Catalogue) -> tuple[list[ApplianceType], Ints]:
    """Return the types that these appliances are of, and the place of each appliance's own among them."""
    # What is stated is slow to hash, and most appliances share it.
    figures = grouped_in_rows([appliance.stated for appliance in appliances])
    kinds = grouped([appliance.kind for appliance in appliances])
    pairs, place = grouped_pairs(figures, kinds)
    return [(kind, catalogue.figures(kind, stated)) for stated, kind in pairs], place
