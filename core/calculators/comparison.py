"""One network under several methods."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from ..base.errors import InputError
from ..base.messages import locale_of
from ..config.settings import Settings
from ..model.network import Network
from ..water.methods import methods
from ..water.result.result import Result
from ..water.result.result_json import FORMAT_VERSION, add_imperial
from ..water.sizing import size


@dataclass(frozen=True)
class Comparison:
    outcomes: dict[str, Result | InputError]  # by method
    locale: str

    @property
    def results(self) -> dict[str, Result]:
        return {name: outcome for name, outcome in self.outcomes.items() if isinstance(outcome, Result)}

    def to_dict(self) -> dict[str, Any]:
        sized = {name: result.to_dict() for name, result in self.results.items()}
        methods = [
            _summary(name, sized[name])
            if isinstance(outcome, Result)
            else {"method": name, "refused": {"code": outcome.code, "message": outcome.message.text(self.locale)}}
            for name, outcome in self.outcomes.items()
        ]
        pipes = [
            {key: same[0][key] for key in ("id", "name", "system", "start", "end", "fixture_count")}
            | {"sizes": {name: pipe["label"] for name, pipe in zip(sized, same, strict=True)}}
            for same in zip(*(result["pipes"] for result in sized.values()), strict=True)
        ]
        found = {"format_version": FORMAT_VERSION, "methods": methods, "pipes": pipes}
        if self.locale.endswith("imperial"):
            add_imperial(found)
        return found


def compare(network: Network, names: Collection[str]) -> Comparison:
    """A method that refuses the network does not stop the others. All take one building, and one system of units."""
    outcomes: dict[str, Result | InputError] = {}
    usual = {methods()[name].profile.defaults.unit_system for name in names}
    unit_system = network.settings.unit_system or ("imperial" if usual == {"imperial"} else "metric")
    building = network.settings.building or "dwelling"
    for name in names:
        try:
            outcomes[name] = size(network, Settings(method=name, unit_system=unit_system, building=building))
        except InputError as refusal:
            outcomes[name] = refusal
    return Comparison(outcomes, locale_of(network.settings.lang, unit_system))


def _summary(name: str, result: dict[str, Any]) -> dict[str, Any]:
    path = result["critical_path"] or {}
    return {
        "method": name,
        "refused": None,
        "flow_l_s": round(sum(origin["flow_l_s"] for origin in result["origins"]), 6),
        "worst_fixture": path.get("fixture"),
        "pressure_kpa": path.get("pressure_kpa"),
        "margin_kpa": path.get("margin_kpa"),
        "findings": [finding for finding in result["findings"] if finding["severity"] != "info"],
    }
