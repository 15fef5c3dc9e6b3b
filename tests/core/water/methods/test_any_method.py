"""What must hold under every method."""

import re

import pytest

import plombercad
from plombercad.core.sizing.explanations import explain
from plombercad.core.water.methods import methods
from plombercad.reports.calculation_note import html_report
from tests.networks import EXAMPLES, random_net

OWN = {"garden-tap": {"fixture_units": 2.5}}


@pytest.mark.parametrize("method", methods())
def test_flows_and_bores_grow_toward_the_source_and_each_pipe_cites_its_row(method):
    for seed in range(12):
        net = random_net(seed, kpa=520)
        if method == "quebec-small-residential" and len(net.network.fixtures) > 15:
            continue
        pipes = net.size(method=method, fixtures=OWN)["pipes"]
        feeding = {pipe["end_node"]: pipe for pipe in pipes}
        for pipe in (pipe for pipe in pipes if pipe["fixture_count"]):
            assert pipe["flow_l_s"] > 0 and pipe["inner_diameter_mm"] >= pipe["least_bore_mm"] - 1e-6
            assert pipe["table_row"] and pipe["rule"] != "no-flow"
            if before := feeding.get(pipe["start_node"]):
                assert before["inner_diameter_mm"] >= pipe["inner_diameter_mm"]
                assert before.get("fixture_units", 0) >= pipe.get("fixture_units", 0)


@pytest.mark.parametrize("lang", ["en", "fr"])
@pytest.mark.parametrize("method", methods())
def test_an_imperial_report_has_no_metric_figure(method, lang):
    network = plombercad.read(EXAMPLES / "quebec-restaurant.csv", config=EXAMPLES / "quebec-restaurant.toml")
    own = {
        "service-sink": {"fixture_units": 3},
        "lave-vaisselle-commercial": {"like": "dishwasher", "fixture_units": 4},
    }
    settings = {"building": "office", "material": "copper-l", "unit_system": "imperial", "pressure": "45 psi"}
    if method == "iapmo-wdc":
        settings["building"] = "dwelling"
    if method.endswith("-table"):
        settings["pressure"] = "60 psi"
    result = plombercad.size(network, plombercad.Settings(method=method, lang=lang, fixtures=own, **settings))
    # A formula and a table's own band keep the units that they are printed in.
    page = re.sub(r"<style>.*</style>|j = [^<]*|(over|plus de|to|à) (413|310) kPa", "", html_report(result), flags=re.S)
    assert re.findall(r"[0-9(] ?(?:kPa|L/s|m/s|mm|m³/h|m)\b(?!’)", page) == []
    assert all(word in page for word in ("psi", "gpm", "(ft)", "&quot; CU"))
    assert all(explain(result, pipe, lambda value, _: str(value)) for pipe in result.schedule.pipes)
