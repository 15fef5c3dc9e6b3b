"""The same building, drawn another way, gives the same result."""

import math
import random

import ezdxf
import pytest
from ezdxf.math import Matrix44
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.drawings import Drawing

UNITS = {ezdxf.units.MM: 1, ezdxf.units.CM: 10, ezdxf.units.M: 1000, ezdxf.units.IN: 25.4, ezdxf.units.FT: 304.8}


def building(seed):
    """Lines and blocks in mm: mid-span tees, crossings, a break, gaps, a meter in the line, and too little pressure."""
    rng = random.Random(seed)
    count = rng.randint(2, 7)
    end = 4000 + 3000 * count
    lines = [
        ("EF", (0, 0, 0), (900, 0, 0)),
        ("EF", (1300, 0, 0), (2500, 0, 0)),
        ("EF", (2600, 0, 0), (end, 0, 0)),
        ("EF", (2000, 0, 0), (2000, 900, 0)),
        ("EC", (2100, 1000, 0), (end - 150, 1000, 0)),
    ]
    blocks = [("COMPTEUR", (1100, 0, 0)), ("CHAUFFE-EAU", (2000, 1000, 0))]
    for x in range(end, 4000, -3000):
        y, z, kind = rng.choice([3000, 3000, 9000]), rng.choice([0, 2800]), rng.choice(["LAVABO", "BAIGNOIRE", "WC"])
        kind = "EVIER" if x == end else kind
        blocks.append((kind, (x - 75, y + 200, z)))
        for layer, start in [("EF", (x, rng.choice([0, 20]), 0)), ("EC", (x - 150, 1000, 0))][: 1 + (kind != "WC")]:
            lines += [(layer, start, (start[0], y, 0)), (layer, (start[0], y, 0), (start[0], y, z))]
    return lines, blocks


def result_of(folder, seed, order=0, angle=0.0, units=ezdxf.units.MM, shift=0.0):
    lines, blocks = building(seed)
    rng, scale = random.Random(order), 1 / UNITS[units]
    matrix = Matrix44.z_rotate(math.radians(angle)) @ Matrix44.translate(shift, -shift, 0) @ Matrix44.scale(scale)
    drawing = Drawing(folder, units=units)
    for layer, *ends in rng.sample(lines, len(lines)):
        drawing.lines(*matrix.transform_vertices(rng.sample(ends, 2)), layer=layer)
    for name, at in rng.sample(blocks, len(blocks)):
        drawing.block(name, matrix.transform(at), 200 * scale, rotation=angle)
    result = drawing.size(origin=matrix.transform((0, 0, 0)), pressure="1.6 bar")
    matrix.inverse()

    def back(position):
        return tuple(round(value) for value in matrix.transform(position))

    facts = {
        "pipes": {
            (p["system"], back(p["start"]), back(p["end"])): (p["size"], p["fixture_count"], p["rule"])
            for p in result["pipes"]
        },
        "fittings": sorted((fitting["kind"], back(fitting["position"])) for fitting in result["fittings"]),
        "findings": sorted(finding["code"] for finding in result["findings"]),
    }
    return facts, {back(f["position"]): f["pressure_kpa"] for f in result["fixtures"]}, result


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("drawings")


@given(st.integers(0, 1000), st.integers(1, 1000))
@settings(max_examples=15)
def test_entity_order_and_line_direction_change_nothing_at_all(folder, seed, order):
    *_, plain = result_of(folder, seed)
    assert plain["unconnected"] == []
    assert result_of(folder, seed, order)[2] == plain


@given(
    st.integers(0, 1000),
    st.integers(0, 1000),
    st.floats(0, 360),
    st.sampled_from(list(UNITS)),
    st.sampled_from([0, 6e9]),
)
def test_rotation_units_and_survey_coordinates_change_no_size(folder, seed, order, angle, units, shift):
    facts, pressures, _ = result_of(folder, seed)
    other_facts, other_pressures, _ = result_of(folder, seed, order, angle, units, shift)
    assert other_facts == facts
    assert other_pressures == approx(pressures, abs=1e-3)
