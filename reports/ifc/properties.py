"""The types of an IFC element's properties, and what a discipline supplies to the model."""

from collections.abc import Mapping
from typing import NamedTuple, Protocol

SIZING_SET = "PlomberCAD_Sizing"  # the name of the property set that holds our results


class IfcValue(NamedTuple):
    """The value of a property, in SI units. One that is None or an empty text is not written."""

    ifc_type: str  # such as `IfcLabel` or `IfcPressureMeasure`
    value: str | float | bool | None


IfcProperties = Mapping[str, IfcValue]  # by name


class IfcDetails(Protocol):
    """What the IFC model needs from a discipline besides its `SizedNetwork`: above all, its results as properties."""

    def origin_ids(self) -> Mapping[int, str]:
        """Return the id of each origin, by its node."""

    def fixture_name(self, fixture_id: str) -> str:
        """Return the name that a fixture has in the drawing, or an empty text."""

    def of_building(self) -> IfcProperties:
        """Return what holds for the whole network, such as its method."""

    def of_element(self, element_id: str) -> IfcProperties:
        """Return the results of the pipe, fixture, device or origin that has this id."""
