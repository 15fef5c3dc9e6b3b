import csv
import math

import fluids
import numpy as np
import pytest
from pytest import approx

from benchmarks import epanet
from plombercad.core.water.hydraulics import friction
from tests.networks import one_pipe, random_net


def test_published_friction_tables(shared):
    with (shared / "reference" / "tables" / "friction-tables.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 753
    for row in rows:
        bore = float(row["inner_diameter_mm"]) / 1000
        velocity = float(row["flow_l_s"]) / 1000 / (math.pi * bore**2 / 4)
        water = {"10": friction.COLD_WATER, "20": (1.004e-6, 998.2)}[row["water_c"]]
        mbar_m = friction.colebrook(velocity, bore, float(row["roughness_mm"]) / 1000, *water) / 100
        rounding = 0.5 * 10 ** -len(row["gradient_mbar_m"].partition(".")[2])
        assert mbar_m == approx(float(row["gradient_mbar_m"]), rel=0.01, abs=rounding), row


@pytest.mark.parametrize("reynolds", [100, 2000, 2400, 1e4, 1e5, 1e7])
@pytest.mark.parametrize("relative_roughness", [0, 1e-4, 0.03])
def test_colebrook_against_fluids(reynolds, relative_roughness):
    velocity = reynolds * 1e-6 / 0.02
    factor = 64 / reynolds if reynolds < 2300 else fluids.friction.Colebrook(reynolds, relative_roughness)
    expected = factor * 1000 * velocity**2 / (2 * 0.02)
    assert friction.colebrook(velocity, 0.02, relative_roughness * 0.02, 1e-6, 1000) == approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("velocity", "bore", "cold", "hot"), [(1, 0.012, 1717, 1596), (1.5, 0.02, 1890, 1794), (2, 0.05, 996, 961)]
)
def test_dtu_formulas_against_an_independent_evaluation(velocity, bore, cold, hot):
    assert friction.dtu(velocity, bore, np.array([False, True])) == approx([cold, hot], abs=0.5)


def test_colebrook_through_size_meets_the_cstc_table():
    # Galvanised steel, 16 mm, 0.2 L/s at 10 °C: 12.9 mbar/m.
    spec = {"material": "galvanised", "bore_m": 0.016}
    assert one_pipe({"sink": 1}, length=10, spec=spec, friction="colebrook")["pipes"][0]["loss_kpa"] == approx(
        12.9, rel=0.01
    )


def test_flamant_is_not_reduced_for_steel():
    # 0.2 L/s in 16.1 mm is 0.9824 m/s: 0.00092 × 0.9694 / 0.005735 = 0.1555 m/m.
    result = one_pipe({"sink": 1}, material="galvanised", method="nf-p-41-204")
    assert result["pipes"][0]["loss_kpa"] == approx(0.1555 * 9.80665, rel=1e-3)


@pytest.mark.parametrize("seed", range(15))
def test_pressures_against_epanet(seed, tmp_path):
    result = random_net(seed, materials=("copper", "galvanised", "pex")).size(friction="hazen-williams")
    epanet.write_model(result, tmp_path / "model.inp")
    ours = {node["id"]: node["pressure_kpa"] for node in result["nodes"][1:]}
    assert epanet.solve(tmp_path / "model.inp", tuple(ours)) == approx(ours, abs=0.2)
