"""The pens of the sheets and of the note: every colour, line width and pattern of dashes, by name."""

from typing import NamedTuple

from ...catalogue.systems import System


class Pen(NamedTuple):
    """How a line or a text is drawn."""

    colour: str
    width_mm: float
    dashes_mm: tuple[float, ...] = ()  # a dash, a gap, and so on


PENS: dict[str, Pen] = {
    # Each system has the pen of its name. They differ by their dashes too, as most plans are printed in black.
    System.COLD: Pen("#0b5cad", 0.35),
    System.HOT: Pen("#c62828", 0.35, (3, 0.8)),
    System.RETURN: Pen("#8e24aa", 0.35, (4, 0.8, 0.5, 0.8)),
    System.SOIL: Pen("#7a4512", 0.5),
    System.WASTE: Pen("#5c6b00", 0.35, (6, 0.8)),
    System.RAIN: Pen("#00778a", 0.5, (5, 0.8, 0.5, 0.8)),
    System.VENT: Pen("#6a3fb5", 0.25, (1.6, 0.8)),
    "unsized": Pen("#777777", 0.35, (0.5, 0.8)),
    "ink": Pen("#1c2430", 0.18),
    "frame": Pen("#1c2430", 0.5),
    "plan": Pen("#8d939c", 0.13),  # the building behind the pipes
    "hatch": Pen("#c4c9d0", 0.1),  # its patterns, which are faint so that labels can be read over them
    "tint": Pen("#d9dce1", 0.13),  # its solid hatches
    "rule": Pen("#d0d5dc", 0.13),  # between the rows of a table
    "fixture": Pen("#1b6e2a", 0.18),
    "error": Pen("#c62828", 0.25),
    "warning": Pen("#a65b00", 0.25),
    # The rest are for the tables and charts of the note.
    "critical": Pen("#fff6dc", 0.13),
    "head": Pen("#eef1f5", 0.13),
    "blue": Pen("#1565a8", 0.5),
    "red": Pen("#c62828", 0.5),
    "green": Pen("#2e7d32", 0.5),
    "violet": Pen("#6a1b9a", 0.5),
}


def fixture_pen(is_in_trouble: bool) -> str:
    """The name of the pen for a fixture and its text."""
    return "error" if is_in_trouble else "fixture"
