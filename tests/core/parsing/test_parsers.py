"""Our own parsers: examples, then seeded properties."""

import tomllib
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from plombercad import InputError
from plombercad.core.as_drawn.catalogue_sizes import pipe_size
from plombercad.core.as_drawn.size_labels import size_labels
from plombercad.core.base.units import FLOW_M3_S, LENGTH_M, PRESSURE_PA
from plombercad.core.catalogue.project_catalogue import parse_catalogue
from plombercad.core.config.project import parse_project
from plombercad.core.parsing.quantities import parse_quantity

KNOWN = parse_catalogue()
SIZES = [size for material in KNOWN.materials.values() for size in material.sizes]


def read(text, usual="copper"):
    labels = size_labels(text, KNOWN.materials)
    return [((size := pipe_size(label, usual, KNOWN)) and size.label, *label.systems) for label in labels]


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (
            "Ø16|ø 16|%%c16|⌀16|16Ø|D16|Cu 16|16 mm|14/16|16x1|16 × 1,0|CU 16-1|CU Ø16-1 ?|"
            "cuivre 14/16|Cu 14x16|Ø16 gaine 25",
            [("CU Ø16-1",)],
        ),
        ("PER 20x1,9|PEX Ø20|20 PEX", [("PEX Ø20-1.9",)]),
        ("PPR DN25|PPR PN20 25", [("PPR Ø25-4.2",)]),
        ('1.1/4"|1" 1/4|1"1/4|1-1/4" DN 12"|1-1/4" W/ 1/2" INSUL.', [('1-1/4" CU',)]),
        ("22 CWS", [("CU Ø22-1", "cold")]),
        ("DN25|DN 25", [("CU Ø28-1",)]),
        ("galva DN25|GALV 26/34|galva Ø25", [("GALV Ø33.7-3.2",)]),
        ('1-1/4" CW|1 1/4" CW UP|1¼" DCW|11/4"CW|1.25" CW\n12 CWFU|CW 1-1/4|1-1/4"\nCW', [('1-1/4" CU', "cold")]),
        ('3/4" C & HW|3/4"C&HW|3/4" CW & HW|3/4 po EF/EC', [('3/4" CU', "cold", "hot")]),
        ('3/4" CW\n1/2" HW|3/4" CW, 1/2" HW|CW 3/4" HW 1/2"', [('3/4" CU', "cold"), ('1/2" CU', "hot")]),
        ("EF Ø18 / ECS Ø14|EF 18 EC 14|Ø18 EF Ø14 EC", [("CU Ø18-1", "cold"), ("CU Ø14-1", "hot")]),
        ('1/2" HWR|ECS retour 1/2"', [('1/2" CU', "return")]),
        ('4" SAN|EU Ø100|2" VENT|Gaz Ø22|12\'-6"|90x210|2" x 4"|WC-12|16', []),
        (
            'Chambre 12|13.5 CWFU|SCALE 1/50|12/05/2024|EF 10 m|EF 12 appareils|KEEP 6" CLEAR OF BEAMS',
            [],
        ),
    ],
)
def test_size_labels_as_they_are_written(texts, expected):
    assert {text: read(text) for text in texts.split("|")} == dict.fromkeys(texts.split("|"), expected)


def test_every_label_that_we_write_reads_back():
    assert [size.label for size in SIZES if read(size.label, size.material) != [(size.label,)]] == []


@settings(max_examples=400)
@given(
    st.lists(
        st.sampled_from([*'0123456789 /-x.,"Ø\n&(%٣²', "DN", "CW", "CU", "PB", "mm", "INT", "16", "3/4", "½"])
    ).map("".join)
    | st.text()
)
def test_any_text_gives_real_sizes_or_none(text):
    for label in size_labels(text, KNOWN.materials):
        size = pipe_size(label, "copper", KNOWN)
        assert size is None or 0.003 < size.bore_m < 0.5


@given(
    st.integers(1, 99999),
    st.sampled_from(".,"),
    st.sampled_from([(t, u) for t in (LENGTH_M, PRESSURE_PA, FLOW_M3_S) for u in t]),
    st.sampled_from(["", " ", "\u00a0"]),
)
def test_a_quantity_reads_back_with_either_decimal_mark(hundredths, mark, unit, space):
    text = f"{hundredths // 100}{mark}{hundredths % 100:02}{space}{unit[1]}"
    assert parse_quantity("x", text, unit[0]) == approx(hundredths / 100 * unit[0][unit[1]])


@settings(max_examples=300)
@given(st.text() | st.text("0123456789.,e-+ barm"))
def test_any_text_is_a_finite_quantity_or_is_refused(text):
    with suppress(InputError):
        assert 0 < parse_quantity("x", text, PRESSURE_PA) <= 1e9


WHOLE = """
method = "upc"
pressure = "3 bar"
velocity = { riser = "1 m/s" }
peak_formula = [1, 1, 0]
fixtures.ice = { like = "tap", flow = "0.1 L/s" }
materials.blue = { like = "pex", sizes = ["16x2", { name = "S", outer = "20 mm", wall = "2 mm" }] }
labels = { height = "0.1 m" }
[drawing]
units = "mm"
origin = [0, 0]
risers = [[1, 2]]
heights = { wc = "1 m" }
layers = { cold = ["A"] }
blocks = { A = { kind = "wc", count = 2 } }
place = [{ kind = "wc", at = [1, 2] }]
pipes = [{ region = [0, 0, 1, 1], size = "22x1" }]
lines = [{ system = "cold", colour = 5, region = [0, 0, 1, 1] }]
storeys = [{ file = "a", region = [0, 0, 1, 1], reference = [0, 0], elevation = "0 m", pipe_height = "-0.1 m" }]
"""
SCALARS = (
    st.text(max_size=6) | st.integers() | st.floats() | st.booleans() | st.dates() | st.sampled_from(["wc", "1 m"])
)
VALUES = st.recursive(
    SCALARS,
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=3), inner, max_size=2),
    max_leaves=5,
)


def places(node):
    for key in node if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ():
        yield node, key
        yield from places(node[key])


@settings(max_examples=600)
@given(st.integers(0, 200), VALUES)
def test_a_project_file_with_any_value_anywhere_is_read_or_refused(place, value):
    project = tomllib.loads(WHOLE)
    assert parse_project(project).storeys
    node, key = (found := list(places(project)))[place % len(found)]
    node[key] = value
    try:
        assert parse_project(project)
    except InputError as refusal:
        assert refusal.message.text("en") != refusal.message.text("fr")
