"""Boosters, tanks, reducers and devices by their Kv."""

import math

import pytest
from pytest import approx

from plombercad.core.catalogue.pump_curves import parse_curve, suction_limit_m
from tests.networks import KPA_PER_M, Net, codes, finding, refusal

TAP = {"flow_m3_s": 1e-3, "required_pa": 1e5}


def tower(kpa=200, height=30):
    return Net(kpa).pipe((0, 0), (1, 0), (2, 0), (2, 0, height)).tap("tap", (2, 0, height), **TAP)


def pump(result):
    return next(device for device in result["devices"] if device["kind"] == "pump")


def test_a_booster_with_no_head_gets_the_duty_that_the_worst_tap_lacks():
    result = tower().device("pump", (1, 0)).size()
    lacking = 100 + 30 * KPA_PER_M + sum(pipe["loss_kpa"] for pipe in result["pipes"]) - 200
    assert (-pump(result)["loss_kpa"], pump(result)["flow_l_s"]) == (math.ceil(lacking), 1)
    assert "pump-duty" in codes(result) and codes(result, "error") == []
    assert finding(tower(height=3).device("pump", (1, 0)).size(), "pump-needless")


def test_a_booster_is_proposed_where_there_is_none():
    result = tower().size()
    head = math.ceil(-result["critical_path"]["margin_kpa"] / KPA_PER_M * 10) / 10
    assert f"1.00 L/s at {head:.1f} m" in finding(result, "booster-proposed")["message"]


def test_a_booster_on_its_curve_and_off_it():
    result = tower().device("pump", (1, 0), curve=parse_curve("x", "0 L/s 40 m / 7,2 m3/h 20 m")).size()
    assert (pump(result)["loss_kpa"], result["fixtures"][0]["static_kpa"]) == approx(
        (-30 * KPA_PER_M, 200 + 10 * KPA_PER_M)
    )
    assert "pump-off-curve" in codes(tower().device("pump", (1, 0), curve=((0, 4e5), (5e-4, 3e5))).size(), "error")


@pytest.mark.parametrize(
    "text", ["1 L/s 3 m", "0 L/s 3 m / 1 L/s 4 m", "0 3 / 1 2", "3 m 0 L/s / 2 m 1 L/s", "0 L/s 3 m / 1 L/s -2 m"]
)
def test_what_is_no_curve(text):
    assert refusal(parse_curve, "curve", text).code in ("bad-curve", "bad-quantity")


def test_the_suction_limit():
    """Steam tables give 1.228 kPa at 10 °C and 19.95 kPa at 60 °C."""
    assert suction_limit_m(0, 10) == approx(0.9 * (7 - 1.228 / KPA_PER_M), abs=0.002)
    assert suction_limit_m(1500, 60) == approx(0.9 * (7 - 19.95 / KPA_PER_M - 1.8), abs=0.005)
    net = Net().pipe((0, 0), (1, 0), (1, 0, 5), (5, 0, 5)).device("tank", (1, 0)).device("pump", (1, 0, 5), gain_pa=3e5)
    net.tap("basin", (5, 0, 5))
    assert (codes(net.size(), "error"), codes(net.size(altitude="2000 m"), "error")) == ([], ["suction-too-high"])


def test_a_roof_tank_feeds_down_and_is_sized_from_the_daily_demand():
    def size(**stated):
        net = Net(100).pipe((0, 0), (1, 0), (1, 0, 30), (2, 0, 30), (2, 0, 10)).device("pump", (1, 0))
        return net.device("tank", (1, 0, 30), **stated).tap("shower", (2, 0, 10)).size()

    result = size(daily_m3=6.0)
    assert result["fixtures"][0]["static_kpa"] == approx(20 * KPA_PER_M)
    assert [
        (d["volume_l"], 0 <= d["pressure_kpa"] - d["required_kpa"] < 1)
        for d in result["devices"]
        if d["kind"] == "tank"
    ] == [(6000, True)]
    assert "tank-too-small" in codes(size(daily_m3=6.0, capacity_m3=5.0)) and "tank-too-small" not in codes(
        size(daily_m3=6.0, capacity_m3=6.0)
    )


def test_a_reducer_holds_its_setting_or_stands_open():
    held = tower(800, 10).device("pressure-reducer", (1, 0), setting_pa=3e5).size()
    after = sum(pipe["loss_kpa"] for pipe in held["pipes"][1:])
    assert [held["fixtures"][0][key] for key in ("static_kpa", "pressure_kpa")] == approx(
        [300 - 10 * KPA_PER_M, 300 - 10 * KPA_PER_M - after]
    )
    assert held["devices"][0]["loss_kpa"] == approx(500 - held["pipes"][0]["loss_kpa"]) and "static-high" not in codes(
        held
    )
    wide = tower(280, 10).device("pressure-reducer", (1, 0), setting_pa=3e5, loss_pa=2e4).size()
    assert wide["devices"][0]["loss_kpa"] == 20 and finding(wide, "reducer-wide-open")
    assert "setting-unstated" in codes(tower(400, 10).device("pressure-reducer", (1, 0)).size())


def test_the_pipes_after_a_reducer_grow_for_the_taps_that_it_starves():
    net = (
        Net(900)
        .pipe((0, 0), (50, 0), (90, 0))
        .tap("tap", (90, 0), **TAP)
        .device("pressure-reducer", (50, 0), setting_pa=1.2e5)
    )
    result = net.size()
    assert result["pipes"][1]["rule"] == "pressure" and 100 <= result["fixtures"][0]["pressure_kpa"] < 110


def test_the_storeys_that_need_a_reducer():
    net = Net(500).pipe(*((0, 0, z) for z in range(0, 19, 3)))
    for z in range(3, 19, 3):
        net.tap("basin", (0, 0, z), times=2)
    result = net.size()
    assert [(s["level_m"], s["fixture_count"]) for s in result["reducers_needed"]] == [
        (3, 2),
        (6, 2),
        (9, 2),
    ]  # 100 kPa is 10.2 m
    assert "3 storeys" in finding(result, "reducers-proposed")["message"]


def test_a_device_by_its_kv():
    assert tower(600, 3).device("device", (1, 0), kv=7.2).size()["devices"][0]["loss_kpa"] == approx(25)


def test_a_drawing_gives_a_reducer_its_pressure_whatever_the_origins(drawing):
    drawing.lines((0, 0), (5000, 0)).block("PRV", (2000, 0), 50, {"PRESSURE": "2.5 bar"}).block("WC", (5200, 0))
    assert drawing.size('pressure = "7 bar"', pressure="7 bar")["fixtures"][0]["static_kpa"] == 250
