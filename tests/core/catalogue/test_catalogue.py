"""The user's own fixtures, materials, stocked sizes and fitting losses."""

import pytest
from pytest import approx

import plombercad
from plombercad.core.catalogue.materials import inches_of
from tests.drawings import sized, texts
from tests.networks import Net, codes, one_pipe, pipe_at, refusal

OFFICE = """
[fixtures.ice-maker]
like = "tap"
flow = "0,05 L/s"
min_pressure = "1.5 bar"
min_bore = "13 mm"

[materials.blue]
like = "pex"
code = "BLU"
roughness = "0.01 mm"
sizes = ["16x2", { name = "S20", outer = "20 mm", wall = "2 mm" }]
"""


def test_a_catalogue_file_serves_a_drawing_and_is_stored_in_it(drawing, tmp_path):
    (tmp_path / "office.toml").write_text(OFFICE, encoding="utf-8")
    path = drawing.lines((0, 0), (3000, 0)).block("Ice Maker", (3200, 0)).save('catalogues = ["office.toml"]')
    options = ("--config", tmp_path / "project.toml", "--material", "blue", "--origin", "0,0", "--pressure", "3bar")
    result, dxf = sized(path, tmp_path / "first", *options)
    (pipe,), (fixture,) = result["pipes"], result["fixtures"]
    assert (pipe["size"], pipe["rule"], pipe["flow_l_s"], codes(result)) == ("S20", "stated-bore", 0.05, [])
    assert (fixture["kind"], fixture["required_kpa"], texts(dxf, "LABELS")[0].dxf.text) == (
        "ice-maker",
        150,
        "BLU Ø20-2",
    )
    assert sized(tmp_path / "first" / "plan.sized.dxf", tmp_path / "second")[0]["pipes"] == result["pipes"]


def test_stocked_sizes_and_the_makers_velocity():
    assert one_pipe({"shower": 1}, materials={"copper": {"sizes": ["22x1", "15x1"]}})["pipes"][0]["size"] == "15x1"
    # 0.2 L/s at 0.8 m/s takes 17.8 mm.
    assert one_pipe({"shower": 1}, materials={"copper": {"velocity": "0,8 m/s"}})["pipes"][0]["size"] == "22x1"


def corner(**settings):
    """The pipe after an elbow: 0.2 L/s in a bore of 12 mm, at 1.768 m/s."""
    return pipe_at(Net(400).pipe((0, 0), (1, 0), (1, 1)).tap("shower", (1, 1)).size(**settings), (1, 0.5))


@pytest.mark.parametrize(
    ("settings", "metres"),
    [
        ({}, 0.36),
        ({"fittings": {"elbow-90": 50}}, 0.6),
        ({"fittings": {"elbow-90": "3 ft"}}, 0.9144),
        ({"materials": {"copper": {"fittings": {"elbow-90": {"14x1": "1.1 m", "22x1": "2 m"}}}}}, 1.1),
        ({"materials": {"copper": {"fittings": {"elbow-90": {"22x1": "2 m"}}}}}, 1.2),  # 100 bores
        ({"material": "pex-astm"}, 9.4 * 0.3048),
        ({"material": "pex-astm", "fittings": {"elbow-90": "1 m"}}, 1),
    ],
)
def test_a_fittings_loss_in_bores_or_as_lengths(settings, metres):
    assert corner(**settings)["equivalent_length_m"] == approx(metres, abs=1e-5)


def test_a_fittings_loss_as_a_coefficient():
    pipe = corner(fittings={"elbow-90": {"zeta": 2}})
    assert pipe["loss_kpa"] - pipe["gradient_kpa_m"] == approx(2 * 1.7684**2 / 2, rel=1e-3)


def test_enlarging_counts_each_sizes_own_fittings():
    net = Net(60).pipe(*((step // 2 + step % 2, step // 2) for step in range(9))).tap("shower", (4, 4))
    result = net.size(material="pex-astm")
    assert {pipe["size"] for pipe in result["pipes"]} == {'3/4"'} and codes(result, "error") == []


@pytest.mark.parametrize(
    ("settings", "code"),
    [
        ({"fixtures": {"ice-maker": {"flow": "1 L/s"}}}, "key-missing"),
        ({"fixtures": {"wc": {"like": "bath"}}}, "unknown-value"),
        ({"fixtures": {"wc": {"flwo": "1 L/s"}}}, "unknown-key"),
        ({"fixtures": {"<b>": {"like": "wc"}}}, "bad-name"),
        ({"materials": {"copper": {"sizes": []}}}, "sizes-expected"),
        ({"materials": {"copper": {"sizes": ["big"]}}}, "unknown-size"),
        ({"materials": {"copper": {"sizes": [{"outer": "10 mm", "wall": "6 mm"}]}}}, "sizes-expected"),
        ({"materials": {"copper": {"roughness": "1 m"}}}, "outside-bounds"),
        ({"materials": ["copper"]}, "table-expected"),
        ({"fittings": {"elbow": 3}}, "unknown-key"),
        ({"fittings": {"reducer": 3}}, "key-missing"),
        ({"peak_formula": "0.5"}, "bad-formula"),
    ],
)
def test_a_bad_catalogue_is_refused(settings, code):
    assert refusal(plombercad.Settings, **settings).code == code


@pytest.mark.parametrize(
    ("text", "inches"),
    [
        ("3/4", 0.75),
        ('1-1/4"', 1.25),
        ("1 1/2 in", 1.5),
        ("1¼", 1.25),
        ("2 po", 2),
        ("11/4", 2.75),
        ("22x1", None),
        ("", None),
    ],
)
def test_inches(text, inches):
    assert inches_of(text) == inches


@pytest.mark.parametrize(
    "text", ["3 bar", "3,0bar", "300 kPa", "43.5113 psi", "43,5113psi", "30,5915 m", "30.5915 m of water"]
)
def test_pressures(text):
    assert one_pipe({"wc": 1}, pressure=text)["origins"][0]["pressure_kpa"] == approx(300, abs=0.001)
