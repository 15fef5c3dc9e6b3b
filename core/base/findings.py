"""Problems and assumptions, as they show in the terminal, the drawing, the report and the JSON."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any, Literal, NamedTuple, get_args

from .geometry import Point
from .messages import Message

Severity = Literal["error", "warning", "info"]
SEVERITIES: tuple[Severity, ...] = get_args(Severity)  # the gravest first


class Finding(NamedTuple):
    """One problem or assumption. Its `code` is stable, and its message says what to do about it."""

    code: str
    severity: Severity
    message: Message
    position: Point | None = None  # metres
    element: str | None = None  # the id of a pipe, fixture or device in the result


def finding(
    severity: Severity, code: str, at: Point | None = None, /, element: str | None = None, **values: Any
) -> Finding:
    """Make a finding at the point `at`, whose sentence is `finding.<code>` filled in with `element` and `values`."""
    return Finding(code, severity, Message(f"finding.{code}", element=element, **values), at, element)


def like_findings(
    severity: Severity, code: str, places: Iterable[tuple[Point, str]], values: Mapping[str, Any]
) -> list[Finding]:
    """Make the same finding at many elements, each given by its position and its id."""
    key = f"finding.{code}"
    return [Finding(code, severity, Message(key, element=element, **values), at, element) for at, element in places]


error = partial(finding, "error")
warning = partial(finding, "warning")
info = partial(finding, "info")
