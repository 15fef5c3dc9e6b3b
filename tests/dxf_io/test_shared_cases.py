"""The drawings of `shared/cases/inputs`, read in place, against the values that come with them."""

import ezdxf
import pytest
from pytest import approx

from tests.drawings import run, sized


@pytest.fixture
def inputs(shared):
    return shared / "cases" / "inputs"


@pytest.mark.parametrize(
    ("name", "metres", "fixtures"),
    [
        ("constant-attribute", 14, 2),
        ("minsert-zero-rows", 22, 4),
        ("decimal-comma", 14.7, 2),
        ("text-with-line-break", 14, 2),
        ("code-page-undefined", 9, 1),
        ("floor-tiles", 14, 2),
    ],
)
def test_a_case_gives_its_length_and_its_fixtures(inputs, tmp_path, name, metres, fixtures):
    origin = ["--origin", "0,0"] if name == "code-page-undefined" else []
    result, dxf = sized(inputs / f"{name}.dxf", tmp_path, "--pressure", "3bar", *origin)
    assert (sum(pipe["length_m"] for pipe in result["pipes"]), len(result["fixtures"])) == (approx(metres), fixtures)
    written = (line for line in dxf.modelspace().query("LINE[layer=='EF']"))
    scale = ezdxf.units.conversion_factor(dxf.units, ezdxf.units.M)
    if name != "minsert-zero-rows":  # most of its pipes are in a block
        assert sum(line.dxf.start.distance(line.dxf.end) for line in written) * scale == approx(metres)
    if name == "constant-attribute":
        assert [pipe["flow_l_s"] for pipe in result["pipes"] if pipe["end"] == [9, 0, 3]] == [0.6]


def test_a_million_fixtures_are_refused(inputs, tmp_path, capsys):
    assert run(inputs / "minsert-million.dxf", "--out", tmp_path) == 2
    assert "more than 50000 entities" in capsys.readouterr().err
