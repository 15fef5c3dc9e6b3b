"""One network under several methods."""

from collections.abc import Collection
from dataclasses import dataclass

from ..base.errors import InputError
from ..base.json_values import DECIMALS, JsonObject
from ..base.messages import Locale, is_imperial, locale_of
from ..config.drainage import NO_DRAINAGE
from ..config.settings import Settings
from ..model.network import Network
from ..sizing.imperial_json import with_imperial
from ..sizing.result import Result
from ..sizing.result_json import FORMAT_VERSION
from ..sizing.size import size
from ..water.methods import methods

_SAME_UNDER_ANY_METHOD = ("id", "name", "system", "start", "end", "fixture_count")  # of a pipe's keys


@dataclass(frozen=True)
class Comparison:
    """What each of several methods makes of one network: a result, or its refusal."""

    outcomes: dict[str, Result | InputError]  # by method
    locale: Locale

    @property
    def results(self) -> dict[str, Result]:
        """The results of the methods that did not refuse the network."""
        return {name: outcome for name, outcome in self.outcomes.items() if isinstance(outcome, Result)}

    def to_dict(self) -> JsonObject:
        """The comparison as JSON: a summary for each method, and each pipe with its size under each."""
        sized = {name: result.to_dict() for name, result in self.results.items()}
        summaries = []
        for name, outcome in self.outcomes.items():
            if isinstance(outcome, Result):
                summaries.append(_summary(name, sized[name]))
            else:
                refusal = {"code": outcome.code, "message": outcome.message.text(self.locale)}
                summaries.append({"method": name, "refused": refusal})
        pipes = []
        for versions in zip(*(result["pipes"] for result in sized.values()), strict=True):
            pipe = {key: versions[0][key] for key in _SAME_UNDER_ANY_METHOD}
            pipe["sizes"] = {name: version["label"] for name, version in zip(sized, versions, strict=True)}
            pipes.append(pipe)
        comparison = {"format_version": FORMAT_VERSION, "methods": summaries, "pipes": pipes}
        return with_imperial(comparison) if is_imperial(self.locale) else comparison


def compare(network: Network, names: Collection[str]) -> Comparison:
    """Size a network under each of these methods. One that refuses the network does not stop the others.

    All take the same kind of building and the same system of units, whatever their own defaults. Drains are left out.
    """
    usual_systems = {methods()[name].profile.defaults.unit_system for name in names}
    unit_system = network.settings.unit_system or ("imperial" if usual_systems == {"imperial"} else "metric")
    building = network.settings.building or "dwelling"
    outcomes: dict[str, Result | InputError] = {}
    for name in names:
        try:
            settings = Settings(method=name, unit_system=unit_system, building=building, drainage=NO_DRAINAGE)
            outcomes[name] = size(network, settings)
        except InputError as refusal:
            outcomes[name] = refusal
    return Comparison(outcomes, locale_of(network.settings.lang, unit_system))


def _summary(name: str, result: JsonObject) -> JsonObject:
    path = result["critical_path"] or {}
    return {
        "method": name,
        "refused": None,
        "flow_l_s": round(sum(origin["flow_l_s"] for origin in result["origins"]), DECIMALS),
        "worst_fixture": path.get("fixture"),
        "pressure_kpa": path.get("pressure_kpa"),
        "margin_kpa": path.get("margin_kpa"),
        "findings": [finding for finding in result["findings"] if finding["severity"] != "info"],
    }
