"""Devices on one node act in order, or are refused."""

import csv
import random

import pytest
from pytest import approx

import plombercad
from benchmarks import epanet
from plombercad.reports.water.epanet_model import epanet_model
from tests.networks import Net, codes, refusal

DEVICES = (
    "pressure reducer (setting {high} bar)",
    "pressure reducer (setting {high} bar; loss {low} bar)",
    "softener (loss {low} bar)",
    "device (kv {high})",
    "meter",
    "pump (gain {high} bar)",
    "pump",
    "ball valve (loss {low} bar)",
    "globe valve",
    "check valve",
    "flat entry",
)


@pytest.fixture
def sized(tmp_path):
    def size(rows, project=None, **settings):
        with (tmp_path / "sections.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([("From", "To", "Length", "Rise", "Fixtures", "Size"), *rows])
        if project:
            (tmp_path / "project.toml").write_text(project)
        network = plombercad.read(tmp_path / "sections.csv", config=project and tmp_path / "project.toml")
        return plombercad.size(network, plombercad.Settings(**{"pressure": "6 bar"} | settings))

    return size


def one_cell(devices):
    """The pipes have no length and no rise, so that the devices alone decide the pressure."""
    return [("S", "A", 0, 0, devices, ""), ("A", "F", 0, 0, "arrester, WC", "")]


@pytest.mark.parametrize(
    ("devices", "kpa"),
    [
        ("pressure reducer (setting 3 bar), softener (loss 0.8 bar)", 300 - 80),
        ("softener (loss 0.8 bar), pressure reducer (setting 3 bar)", 300),
        ("pressure reducer (setting 4 bar), pressure reducer (setting 2 bar)", 200),
        ("pressure reducer (setting 2 bar), pressure reducer (setting 4 bar)", 200),
        ("pressure reducer (setting 2 bar), pump (gain 1.5 bar)", 350),
        ("pressure reducer (setting 2 bar), tank, pump (gain 1.5 bar)", 150),
        ("pressure reducer (setting 2 bar), tank", 0),
        ("softener (loss 0.8 bar), device (loss 0.3 bar)", 600 - 110),
    ],
)
def test_the_devices_of_a_cell_act_in_order(sized, tmp_path, devices, kpa):
    result = sized(one_cell(devices))
    (wc,) = result.to_dict()["fixtures"]
    assert wc["pressure_kpa"] == approx(kpa, abs=0.01)
    (tmp_path / "model.inp").write_text(epanet_model(result))
    last = f"N{len(result.to_dict()['pipes']) + 1}"
    assert epanet.solve(tmp_path / "model.inp", (last,))[last] == approx(kpa, abs=0.5)


def test_a_loss_from_the_users_catalogue_counts_after_a_reducer(sized):
    project = '[fixtures.check-valve]\nloss = "0.4 bar"\n'
    result = sized(one_cell("pressure reducer (setting 3 bar), check valve, softener (loss 0.1 bar)"), project)
    assert result.to_dict()["fixtures"][0]["pressure_kpa"] == approx(250)


@pytest.mark.parametrize(
    ("default", "cell", "kpa"),
    [
        # A WC draws 0.12 L/s, which is 0.432 m³/h, so a Kv of 0.432 loses 1 bar.
        ('[fixtures.softener]\nloss = "0.1 bar"', "softener (kv 0.4320)", 500),
        ('[fixtures.pump]\ncurve = "0 L/s 30 m / 2 L/s 20 m"', "pump (gain 0.5 bar)", 650),
    ],
)
def test_a_figure_in_a_cell_beats_a_default_that_is_stated_the_other_way(sized, default, cell, kpa):
    assert sized(one_cell(cell), default).to_dict()["fixtures"][0]["pressure_kpa"] == approx(kpa)


def test_a_cell_whose_order_is_of_no_account_stays_one_section(sized):
    assert len(sized(one_cell("gate valve, meter, softener (loss 0.5 bar), check valve")).to_dict()["pipes"]) == 2


@pytest.mark.parametrize("seed", range(120))
def test_splitting_a_cell_over_rows_of_no_length_changes_no_pressure(sized, seed):
    rng = random.Random(seed)
    devices = [
        device.format(high=rng.randint(15, 50) / 10, low=rng.randint(1, 9) / 10)
        for device in rng.choices(DEVICES, k=rng.randint(2, 5))
    ]
    # A row of its own could give a plain valve another size, and so another loss.
    size = "22x1" if {"globe valve", "check valve"} & set(devices) else ""
    length, rise = rng.randint(3, 20), rng.randint(-3, 3)
    onward = [("A", "B", 12, 6, "2 showers, sink", ""), ("A", "C", 4, -1, "WC, bath", "")]
    nodes = ["S", *(f"X{number}" for number in range(1, len(devices))), "A"]
    apart = [(start, end, 0, 0, device, size) for start, end, device in zip(nodes, nodes[1:], devices, strict=False)]
    apart[0] = ("S", nodes[1], length, rise, devices[0], size)
    settings = {"pressure": f"{rng.randint(2, 8)} bar", "method": rng.choice(["dtu-60.11", "din-1988-300", "ipc"])}
    together, split = (
        sized([*rows, *onward], unit_system="metric", material="copper", **settings).to_dict()["fixtures"]
        for rows in ([("S", "A", length, rise, ", ".join(devices), size)], apart)
    )
    for key in ("pressure_kpa", "static_kpa"):
        assert [tap[key] for tap in together] == approx([tap[key] for tap in split], abs=0.01)


@pytest.mark.parametrize(
    ("devices", "code"), [("2 pumps (gain 1 bar)", "devices-in-series"), ("tap, softener", "fixture-before-device")]
)
def test_a_doubtful_cell_is_told(sized, devices, code):
    assert code in codes(sized(one_cell(devices)).to_dict(), "warning")


def test_a_device_after_a_heater_is_refused_by_its_cell(sized):
    refused = str(refusal(sized, one_cell("water heater, pressure reducer (setting 2 bar)")))
    assert "after the heater at A" in refused and "2" in refused


@pytest.mark.parametrize(
    "kinds", [("pressure-reducer", "softener"), ("pressure-reducer",) * 2, ("pump", "tank"), ("pump", "pump")]
)
def test_a_drawing_does_not_tell_the_order_on_one_point(kinds):
    net = Net().pipe((0, 0), (2, 0), (4, 0)).tap("wc", (4, 0))
    for kind in kinds:
        net.device(kind, (2, 0))
    assert refusal(net.size).code == "devices-unordered"


def test_a_valve_on_a_reducers_point_is_told():
    net = Net().pipe((0, 0), (2, 0), (4, 0)).tap("wc", (4, 0)).device("globe-valve", (2, 0))
    assert "valve-at-reducer" in codes(net.device("pressure-reducer", (2, 0), setting_pa=3e5).size())


@pytest.mark.parametrize(("name", "kpa"), [("loss-after-reducer", 215), ("two-reducers-one-node", 186)])
def test_the_reported_tables(shared, name, kpa):
    network = plombercad.read(shared / "cases" / "inputs" / f"{name}.csv")
    (wc,) = plombercad.size(network, plombercad.Settings(pressure="6 bar")).to_dict()["fixtures"]
    assert wc["pressure_kpa"] == approx(kpa, abs=1)
