"""Problems and assumptions, as they show in the terminal, the drawing, the report and the JSON."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from .geometry import Point
from .messages import Message

SEVERITIES = ("error", "warning", "info")


@dataclass(frozen=True, slots=True)
class Finding:
    code: str
    severity: str
    message: Message
    position: Point | None = None  # metres
    element: str | None = None  # the id of a pipe, fixture or device in the result


def finding(severity: str, code: str, at: Point | None = None, /, element: str | None = None, **values: Any) -> Finding:
    return Finding(code, severity, Message(f"finding.{code}", element=element, **values), at, element)


error = partial(finding, "error")
warning = partial(finding, "warning")
info = partial(finding, "info")
