"""The numbers by which drawings, the terminal and the note refer to the same finding."""

from collections import Counter
from collections.abc import Sequence

from ..base.findings import Finding
from ..base.messages import Locale, say


def finding_numbers(findings: Sequence[Finding], lang: Locale) -> list[str]:
    """A number for each finding, in order: E1, E2, W1 and so on, with the initial of its severity in `lang`."""
    counts: Counter[str] = Counter()
    numbers = []
    for finding in findings:
        counts[finding.severity] += 1
        initial = say(f"severity.{finding.severity}", lang)[0].upper()
        numbers.append(f"{initial}{counts[finding.severity]}")
    return numbers
