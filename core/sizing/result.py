"""The outcome of `size`."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..base.errors import InputError
from ..base.findings import SEVERITIES, Finding
from ..base.geometry import as_point
from ..base.messages import Locale, Message, locale_of
from ..base.units import LENGTH_M
from ..config.method_names import DEFAULT_METHOD
from ..config.settings import Settings
from ..model.network import Network
from ..water.methods import method_named
from ..water.methods.protocol import MethodProfile
from ..water.result.schedule import EmptySchedule, Schedule
from ..water.result.summary import summary_messages
from .result_json import result_json

if TYPE_CHECKING:
    from ..drainage.result.schedule import DrainSchedule
    from ..drainage.result.sized_view import SizedDrains
    from ..sized.sized_network import SizedNetwork
    from ..water.result.sized_view import SizedWaterNetwork


class Result:
    """A sized network. `to_dict` and `ok` are public; all else is internal."""

    network: Network
    settings: Settings  # with every default filled in
    lang: Locale  # the locale of its texts: the language, and whether units are imperial
    profile: MethodProfile  # the title, tables and limits of its method
    schedule: Schedule  # the records of its pipes, fixtures and devices
    findings: list[Finding]  # the gravest first, with those on the drains
    drainage: DrainSchedule | None  # where a drainage method is chosen

    def __init__(
        self,
        network: Network,
        settings: Settings,
        schedule: Schedule,
        findings: list[Finding],
        drainage: DrainSchedule | None = None,
    ) -> None:
        self.network = network
        self.settings = settings
        self.lang = locale_of(settings.lang, settings.unit_system)
        self.profile = method_named(settings.method or DEFAULT_METHOD).profile
        self.schedule = schedule
        self.drainage = drainage
        self.findings = sorted(findings, key=lambda finding: SEVERITIES.index(finding.severity))

    @classmethod
    def refused(cls, network: Network, settings: Settings, refusal: InputError) -> Result:
        """A result with no sizes and the refusal as its first finding, for a model that is still being drawn."""
        at = refusal.message.values.get("at")  # in the drawing's units
        position = as_point(value * LENGTH_M[network.units] for value in at) if isinstance(at, tuple) else None
        findings = [Finding(refusal.code, "error", refusal.message, position), *network.findings]
        return cls(network, settings, EmptySchedule(), findings)

    @property
    def ok(self) -> bool:
        """False where a finding has the severity `error`."""
        return not any(finding.severity == "error" for finding in self.findings)

    @cached_property
    def sized(self) -> SizedWaterNetwork:
        """The view from which labels, sheets and the bill are made. It keeps the findings as they are by then."""
        from ..water.result.sized_view import SizedWaterNetwork

        return SizedWaterNetwork(self.network, self.settings, self.findings, self.profile, self.schedule)

    @cached_property
    def sized_drains(self) -> SizedDrains | None:
        """The same view of the drains, if they were sized."""
        if self.drainage is None:
            return None
        from ..drainage.result.sized_view import SizedDrains

        return SizedDrains(self.drainage, self.settings, self.findings)

    @property
    def has_water(self) -> bool:
        """False for drains alone."""
        return bool(self.network.pipes) or self.drainage is None

    @property
    def disciplines(self) -> list[SizedNetwork]:
        """The view of the water supply and that of the drains, of which it may lack either."""
        views: list[SizedNetwork] = [self.sized] if self.has_water else []
        if self.sized_drains is not None:
            views.append(self.sized_drains)
        return views

    def screen_headline(self) -> list[str]:
        """The headline for the designer's own screen. Unlike that of the papers, it always gives any prices."""
        lines = []
        if self.has_water:
            lines += summary_messages(self.schedule, self.findings, self.profile, shows_prices=True)
        if self.drainage is not None:
            from ..drainage.result.wording import drain_summary

            lines += drain_summary(self.drainage)
        if not self.ok:
            lines.insert(0, Message("summary.errors"))
        return [line.text(self.lang) for line in lines]

    def to_dict(self) -> dict[str, Any]:
        """The result JSON, as plain lists, dictionaries, numbers and strings."""
        return {key: list(value) if isinstance(value, Iterator) else value for key, value in self.streamed().items()}

    def streamed(self) -> dict[str, Any]:
        """The result JSON with iterators for its longest lists, to be written to a file piece by piece."""
        return result_json(self.network, self.settings, self.schedule, self.findings, self.drainage)

    def __repr__(self) -> str:
        return f"<Result {self.network.name!r}: {self.settings.method}, {len(self.findings)} findings>"
