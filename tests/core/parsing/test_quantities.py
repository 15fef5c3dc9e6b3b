"""Values as people type them. An inch is 25.4 mm, and a psi 6.894757 kPa."""

import pytest
from pytest import approx

from plombercad.core.base.units import AREA_M2, LENGTH_M, PRESSURE_PA, VOLUME_M3
from plombercad.core.parsing.quantities import parse_count, parse_figure, parse_quantity, parse_temperature
from tests.networks import refusal


@pytest.mark.parametrize(
    ("texts", "metres"),
    [
        ("3m50|3 m 50|3M500|3,5 ml|3.5 mètres|3.50E+00 m|350 cm|3 500 mm|3\u202f500 mm|3'500 mm|3.500 m", 3.5),
        ("5'-6\"|5' 6\"|5'6|5'6''|5 ft 6 in|5 ft. 6 in.|5 pi 6 po|5 feet 6 inches|5\u2032 6\u2033|5.5'|66\"", 1.6764),
        ("12’-6”|12 ft 6 in|12’ – 6”|12.5 lf", 3.81),
        ('1-1/2"|1 1/2"|1½"|1 ½ in|1"1/2|1,5 po|0\'-1 1/2"', 0.0381),
        ('3 1/2"|3-1/2 in', 0.0889),
        ('3/4"|¾”', 0.01905),
        ("9'-6 1/2\"|9' 6.5\"", 2.9083),
        ("5' 1/2\"", 1.5367),
        ("1 200,5 mm|1,200.5 mm|1.200,5 mm", 1.2005),
        ("1.125 in", 0.028575),
    ],
)
def test_lengths(texts, metres):
    read = {text: parse_quantity("length", text, LENGTH_M) for text in texts.split("|")}
    assert read == approx(dict.fromkeys(read, metres))


@pytest.mark.parametrize(
    ("text", "kpa"),
    [("3b", 300), ("3b5", 350), ("3 bars", 300), ("3.500 bar", 350), ("45 psig", 310.264), ("1,200,000 Pa", 1200)],
)
def test_pressures(text, kpa):
    assert parse_quantity("pressure", text, PRESSURE_PA) == approx(kpa * 1000)


@pytest.mark.parametrize("text", ["3m5", '11/2"', "14/16 mm", "1/2", "1 20 mm", "1.2.3 m", "1'200", "5' 6 m", '1/0"'])
def test_what_is_no_length(text):
    assert refusal(parse_quantity, "length", text, LENGTH_M).code == "bad-quantity"


@pytest.mark.parametrize("text", ["45 psia", "3 ml", "5'6\""])
def test_what_is_no_gauge_pressure(text):
    assert refusal(parse_quantity, "pressure", text, PRESSURE_PA).code == "bad-quantity"


@pytest.mark.parametrize(
    ("name", "text", "units"),
    [
        ("elevation", "2.845 mm", LENGTH_M),
        ("length", "1,200 m", LENGTH_M),
        ("altitude", "1.200 m", LENGTH_M),
        ("capacity", "1.500 L", VOLUME_M3),
        ("floor_area", "1.250 m²", AREA_M2),
        ("pressure", "1.000 kPa", PRESSURE_PA),
    ],
)
def test_thousands_are_not_taken_for_decimals(name, text, units):
    assert refusal(parse_quantity, name, text, units).code == "ambiguous-comma"


def test_three_decimals_are_read_where_thousands_cannot_be_meant():
    assert parse_quantity("materials.own.sizes.wall", "1.500 mm", LENGTH_M) == approx(0.0015)
    assert parse_quantity("insulation", "12.700 mm", LENGTH_M) == approx(0.0127)
    assert parse_quantity("capacity", "7.571 L", VOLUME_M3) == approx(0.007571)


def test_counts_figures_and_temperatures():
    assert [parse_count("count", text) for text in ("12", "2.0", "1 200", 9999)] == [12, 2, 1200, 9999]
    refused = [refusal(parse_count, "count", text).code for text in ("0", "2.5", "-1", "2.000", "10000", "9" * 5000)]
    assert refused == [*["bad-count"] * 3, "ambiguous-comma", "count-too-large", "count-too-large"]
    assert [parse_figure("kv", text, -5, 5000) for text in ("1 200,5", "4.10E+00", "−1,5")] == [1200.5, 4.1, -1.5]
    assert parse_temperature("ambient", "−4 °F", -30, 34) == approx(-20)
