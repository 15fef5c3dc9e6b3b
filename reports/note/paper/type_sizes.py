"""The measures of a note on paper, in millimetres, and the wrapping of a text into a bounded number of lines."""

from ....core.documents.sheets.page import wrapped

MARGIN_MM = 14
TEXT_HEIGHT_MM = 2.2
LINE_PITCH = 1.75  # in text heights
BOLD_WIDENING = 1.08  # a bold text is this much wider than a plain one
_ELLIPSIS = "…"
_MOST_LETTERS_IN_LINE = 400  # far more than any line holds


def lines_within(text: str, height: float, room_mm: float, most_lines: int) -> list[str]:
    """Return a text as lines that fit in `room_mm`. One that needs more than `most_lines` ends with an ellipsis."""
    lines = wrapped(text[: most_lines * _MOST_LETTERS_IN_LINE], height, room_mm)
    if len(lines) <= most_lines:
        return lines
    last = lines[most_lines - 1]
    # Part of a number would be taken for the whole of it, so a word gives way to the ellipsis entirely.
    kept = last.rpartition(" ")[0] or last[:-2]
    return [*lines[: most_lines - 1], f"{kept} {_ELLIPSIS}"]
