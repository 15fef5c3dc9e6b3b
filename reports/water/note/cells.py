"""What several sections of the water note put in their cells."""

from ....core.base.messages import Locale, say
from ....core.base.units import PA_PER_KPA
from ....core.water.records.elements import FixtureRecord


def kpa(pressure_pa: float | None) -> float | None:
    """Return a pressure in kPa, the unit of the note's columns. None stays None, and leaves its cell empty."""
    return None if pressure_pa is None else pressure_pa / PA_PER_KPA


def kind_name(fixture: FixtureRecord, lang: Locale) -> str:
    """Return the name of a fixture's kind: as the user's own catalogue has it, or else in the reader's language."""
    return fixture.own_kind or say(f"kind.{fixture.kind}", lang)
