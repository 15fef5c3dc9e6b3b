"""An extra column is counted or warned of when it bears on a size, and only then."""

import pytest

import plombercad
from tests.networks import codes
from tests.tables import saved


@pytest.fixture
def size(tmp_path):
    def sized(heading="Notes", first="", second="", fixtures="", fittings=""):
        header = f"From;To;Length (m);Rise (m);Fixtures;Fittings;{heading}\n"
        rows = f"S;A;5;0;{fixtures};{fittings};{first}\nA;B;4;1;sink;elbow;{second}\n"
        network = plombercad.read(saved(tmp_path, header + rows))
        return plombercad.size(network, plombercad.Settings(pressure="4 bar")).to_dict()

    return sized


@pytest.mark.parametrize(("first", "second", "baths"), [("no", "Yes", 1), ("oui", "2", 3), ("non", "FALSE", 0)])
def test_yes_is_one_and_no_is_none(size, first, second, baths):
    result = size("Bath", first, second)
    assert [fixture["kind"] for fixture in result["fixtures"]].count("bath") == baths
    assert "column-unread" not in codes(result)


def test_other_text_among_counts_is_refused(size):
    with pytest.raises(plombercad.InputError, match="Row 3, column G"):
        size("Bath", "yes", "maybe")


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *(("WC", "wall hung"), ("Softener", "x"), ("Adoucisseur", "oui"), ("Has bath", "yes"), ("Ø", "12x1")),
        *(("Ø (mm)", "16"), ("Existing pipe", "12x1"), ("Existing", "DN20"), ("Existing", "14/16"), ("Pipe", "PEX")),
        *(("Tube", "cuivre 22"), ("Equipment", "softener 0.8 bar"), ("Equipment", "PRV 2 bar")),
    ],
)
def test_a_column_that_could_count_is_told(size, heading, cell):
    assert codes(size(heading, cell)) == ["column-unread"]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *(("Remarks", "PEX"), ("Room", "12x4"), ("Location", "Kitchen"), ("Location", "WC (guests)")),
        *(("Velocity (m/s)", "1.2"), ("Checked", "yes"), ("Softener", "no"), ("Route", "behind the copper tank")),
    ],
)
def test_an_ordinary_column_is_no_warning(size, heading, cell):
    assert codes(size(heading, cell)) == []


@pytest.mark.parametrize("figure", ["loss -0.8 bar", "loss=-0.8 bar", "perte −0,8 bar"])
def test_a_minus_sign_is_named(size, figure):
    with pytest.raises(plombercad.InputError, match="minus sign"):
        size(fixtures=f"softener ({figure})")


@pytest.mark.parametrize("device", ["2 check valves (loss 0.5 bar)", "pressure reducer (setting 2 bar)"])
def test_a_device_with_figures_is_sent_to_fixtures(size, device):
    with pytest.raises(plombercad.InputError, match="from Fittings to Fixtures"):
        size(fittings=device)
