import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import plombercad
from plombercad.core.base.names import matches
from plombercad.core.base.units import PRESSURE_PA
from plombercad.core.config.project import load_project, parse_project
from plombercad.core.parsing.quantities import parse_quantity


@pytest.mark.parametrize(
    ("text", "kpa"),
    [
        ("3bar", 300),
        ("2,5 bars", 250),
        (" 300 KPA ", 300),
        ("45 psi", 310.264),
        ("30 m", 294.2),
        ("30 m.c.e.", 294.2),
        (".4 MPa", 400),
    ],
)
def test_pressures(text, kpa):
    assert parse_quantity("pressure", text, PRESSURE_PA) == pytest.approx(kpa * 1000, rel=1e-5)


@pytest.mark.parametrize(
    "text", ["3", 3, "bar", "-1 bar", "0 bar", "nan bar", "3 furlongs", "1,500 kPa", "1e999 bar", True]
)
def test_pressures_that_could_be_misread_are_refused(text):
    with pytest.raises(plombercad.InputError):
        plombercad.Settings(pressure=text)


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ('materiel = "pex"', 'nearest known one is "material"'),
        ('[drawing]\nunit = "mm"', 'nearest known one is "units"'),
        ('[drawing.layers]\ncool = ["A"]', 'nearest known one is "cold"'),
        ('[[drawing.place]]\nkind = "meter"\nat = [0, 0]\nlos = "1 bar"', 'nearest known one is "loss"'),
        ('[drawing]\npressure = "3 bar"', "move it to the top"),
        ('units = "mm"', "move it under [drawing]"),
        ('[drawing.blocks]\nX = "toilet"', "choose one of: basin"),
        ('[drawing.blocks]\nX = { kind = "wc", gain = "1 bar" }', "does not apply"),
        ('[drawing.place]\nkind = "wc"', "double brackets"),
        ('[[drawing.place]]\nkind = "wc"', "add one of: at"),
        ("[drawing]\norigin = [1]", "X,Y or X,Y,Z"),
        ("[drawing]\nregion = [0, 0, 1, nan]", "two corners"),
        ("[velocity]\ncellar = 2", "dwelling, riser, basement"),
        ("velocity = 15", "from 0.1 m/s to 5 m/s"),
        ("method = dtu", "line 1"),
        ("format_version = 2", "upgrade"),
    ],
)
def test_refusals_tell_the_cure(tmp_path, text, told):
    (tmp_path / "p.toml").write_text(text, encoding="utf-8")
    with pytest.raises(plombercad.InputError) as refusal:
        load_project(tmp_path / "p.toml")
    assert told in str(refusal.value)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_files_as_editors_save_them(tmp_path, encoding, newline):
    (tmp_path / "p.toml").write_bytes(f'[drawing.blocks]{newline}"Évier*" = "sink"{newline}'.encode(encoding))
    assert load_project(tmp_path / "p.toml") == {"drawing": {"blocks": {"Évier*": "sink"}}}


KEYS = """drawing labels method pressure velocity loss_percent layers cold blocks tags place pipes kind at origin
    region gap bore count height"""
leaves = st.one_of(
    st.floats(), st.integers(), st.booleans(), st.text(max_size=5), st.sampled_from(["wc", "3 bar", "9 mm"])
)
tables = st.recursive(
    leaves,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(KEYS.split()), inner, max_size=2),
)


@given(st.sampled_from(KEYS.split()), tables, st.booleans())
@settings(max_examples=400)
def test_any_project_is_taken_or_refused_in_both_languages(key, value, in_drawing):
    try:
        assert parse_project({"drawing": {key: value}} if in_drawing else {key: value}).view == "plan"
    except plombercad.InputError as refusal:
        assert refusal.message.text("en") != refusal.message.text("fr")


BEYOND_LIMITS = {
    "size": ("# " + "x" * 2_000_000, "larger than 2 MB"),
    "brackets": ("a = " + "[" * 5000 + "]" * 5000, "more than 10 deep"),
    "tables": ("[" + ".".join("a" * 12) + "]", "more than 10 deep"),
    "dotted key": (".".join("a" * 500_000) + " = 1", "more than 10 deep"),
    "list": ("[drawing]\nrisers = [" + "[1, 2]," * 10_001 + "]", "risers has more than 10000 entries"),
    "text": (f'pressure = "{"1" * 10_001}"', "longer than 10000"),
    "digits": ("storeys = " + "9" * 5000, "not valid TOML"),
    "hexadecimal": ("storeys = 0x" + "f" * 5000, "realistic"),
    "count": ("dwellings = 10000", "at most 9999"),
    "catalogues": ("catalogues = [" + '"a.toml",' * 21 + "]", "more than 20 entries"),
    "materials": ("".join(f'materials.m{n}.like = "pex"\n' for n in range(201)), "more than 200 entries"),
    "sizes": ("materials.pex.sizes = [" + '"16x2",' * 201 + "]", "more than 200 entries"),
}


@pytest.mark.parametrize("what", BEYOND_LIMITS)
def test_a_project_file_has_limits(tmp_path, what):
    text, told = BEYOND_LIMITS[what]
    (tmp_path / "p.toml").write_text(text, encoding="utf-8")
    with pytest.raises(plombercad.InputError, match=told):
        load_project(tmp_path / "p.toml")


def test_a_catalogue_has_the_same_limits(tmp_path):
    (tmp_path / "own.toml").write_text(BEYOND_LIMITS["size"][0], encoding="utf-8")
    (tmp_path / "p.toml").write_text('catalogues = ["own.toml"]', encoding="utf-8")
    with pytest.raises(plombercad.InputError, match=r"own\.toml is larger"):
        load_project(tmp_path / "p.toml")


def test_a_reducer_takes_one_setting():
    entry = {"kind": "pressure-reducer", "pressure": "3 bar", "setting": "2 bar"}
    with pytest.raises(plombercad.InputError, match="setting"):
        parse_project({"drawing": {"blocks": {"R": entry}}})


def test_a_pattern_with_many_stars_ends():
    assert matches("*a" * 30 + "*b", "a" * 60 + "b") and not matches("*a" * 30 + "*b", "a" * 60)
    assert matches("E?*-*é", "EF-1-e") and not matches("ab*bc", "abc")
