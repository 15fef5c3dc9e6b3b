import copy

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from plombercad.core.catalogue.materials import materials
from tests.networks import Net, codes, finding, one_pipe, pipe_at, random_net


def sizes(result):
    return [pipe["size"] for pipe in result["pipes"]]


@pytest.mark.parametrize(("kpa", "size"), [(300, "14x1"), (250, "15x1"), (150, "16x1"), (100, "18x1"), (60, "22x1")])
def test_the_smallest_size_that_gives_the_pressure(kpa, size):
    # 50 m at 0.2 L/s loses 246, 165, 114, 59 and 19 kPa in bores of 12, 13, 14, 16 and 20 mm; the tap needs 29.4.
    result = one_pipe({"sink": 1}, kpa=kpa, length=50)
    assert sizes(result) == [size]
    assert codes(result, "error") == []


def test_only_the_pipes_that_help_are_enlarged():
    net = Net(200).pipe((0, 0), (1, 0), (61, 0)).pipe((1, 0), (1, 2)).tap("sink", (61, 0)).tap("sink", (1, 2))
    result = net.size()
    assert [pipe_at(result, at)["rule"] for at in ((0.5, 0), (30, 0), (1, 1))] == ["curve", "pressure", "minimum-bore"]


def test_a_tap_that_no_size_can_feed_inflates_nothing():
    net = Net(200).pipe((0, 0), (5, 0), (5, 0, 20)).tap("basin", (5, 0, 20))
    result = net.size()
    assert sizes(result) == sizes(net.size(pressure="6 bar"))
    short = finding(result, "pressure-short")
    assert (short["severity"], short["position"]) == ("error", [5, 0, 20])
    # 20 m of height and 3 m at the tap take 225.6 kPa, whatever the pipes.
    assert "25.6 kPa short with the largest" in short["message"]
    assert f"{-result['critical_path']['margin_kpa']:.1f} kPa short," in short["message"]


def test_a_hopeless_tap_does_not_stop_the_others_from_being_helped():
    net = Net(150).pipe((0, 0), (1, 0), (51, 0)).pipe((1, 0), (1, 0, 20)).tap("sink", (51, 0)).tap("wc", (1, 0, 20))
    result = net.size()
    assert (pipe_at(result, (20, 0))["size"], pipe_at(result, (1, 0, 9))["size"]) == ("16x1", "12x1")
    assert finding(result, "pressure-short")["position"] == [1, 0, 20]


def test_a_locked_size_stays_and_the_rest_makes_up_for_it():
    net = Net(200).pipe((0, 0), (20, 0), size="14x1").pipe((20, 0), (50, 0)).tap("sink", (50, 0))
    assert sizes(net.size()) == ["14x1", "16x1"]  # 98.4 + 68.2 kPa, of the 170.6 that there are to lose
    starved = net.size(pressure="1 bar")
    assert (sizes(starved), codes(starved, "error")) == (["14x1", "14x1"], ["pressure-short"])


def test_pipes_past_a_tank_are_enlarged_and_its_feed_is_not():
    net = Net(400).pipe((0, 0), (0, 0, 10)).pipe((1, 0, 9), (1, 0, 5), (31, 0, 5)).tap("sink", (31, 0, 5))
    result = net.device("tank", (0, 0, 10), (1, 0, 9)).size()
    # 4 m of fall leaves 9.8 kPa to lose over 34.8 m: 26 mm loses 0.108 kPa/m, and 20 mm 0.388.
    assert sizes(result) == ["14x1", "28x1", "28x1"]
    assert result["critical_path"]["source_kpa"] == 0


def test_enlarging_until_the_water_stagnates_is_a_warning():
    assert "enlarged-to-slow" in codes(one_pipe({"sink": 1}, kpa=32, length=50))


@given(st.integers(0, 10**6), st.integers(60, 250), st.sampled_from(["colebrook", "flamant", "hazen-williams", "dtu"]))
def test_a_tap_is_short_only_where_the_largest_pipes_leave_it_short(seed, kpa, friction):
    net = random_net(seed, kpa)
    largest = copy.deepcopy(net)
    largest.network.pipes = [pipe._replace(spec=pipe.spec._replace(size="108x2.5")) for pipe in net.network.pipes]

    def short(result):
        return {f["id"] for f in result["fixtures"] if f["pressure_kpa"] < f["required_kpa"] - 1e-4}

    assert short(net.size(friction=friction)) == short(largest.size(friction=friction))


@given(st.integers(0, 10**6), st.integers(60, 150))
def test_no_enlarged_pipe_could_be_a_size_smaller(seed, kpa):
    net = random_net(seed, kpa, level=True)
    result, names = net.size(), [size.name for size in materials()["copper"].sizes]
    chosen = {(*pipe["end"], pipe["system"]): pipe["size"] for pipe in result["pipes"]}
    for pipe in [pipe for pipe in result["pipes"] if pipe["rule"] == "pressure"][:4]:
        fed = [p for p in result["pipes"] if p["start_node"] == pipe["end_node"]]
        if all(p["inner_diameter_mm"] < pipe["inner_diameter_mm"] for p in fed) and pipe["system"] == "cold":
            trial = copy.deepcopy(net)
            smaller = chosen | {(*pipe["end"], "cold"): names[names.index(pipe["size"]) - 1]}
            trial.network.pipes = [
                p._replace(
                    spec=p.spec._replace(size=smaller[(*net.network.in_drawing(net.network.nodes[p.end]), p.system)])
                )
                for p in net.network.pipes
            ]
            assert trial.size()["critical_path"]["margin_kpa"] < 1  # a reducer's loss is all the slack allowed


def test_twin_branches_get_twin_sizes():
    net = Net(120).pipe((0, 0), (10, 0))
    for side in (30, -30):
        net.pipe((10, 0), (10, side)).tap("bath", (10, side))
    result = net.size()
    assert pipe_at(result, (10, 5))["size"] == pipe_at(result, (10, -5))["size"]
    assert result["fixtures"][0]["pressure_kpa"] == approx(result["fixtures"][1]["pressure_kpa"])
