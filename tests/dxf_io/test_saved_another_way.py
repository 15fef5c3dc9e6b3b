"""A drawing that is saved or put together another way gives the same result."""

import io
import random
import re
from typing import NamedTuple

import ezdxf
from ezdxf.lldxf.const import ATTRIB_CONST, ATTRIB_INVISIBLE
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import plombercad
from tests.networks import codes

EF = {"layer": "EF"}
RADIUS_M = 0.2


class Design(NamedTuple):
    """A main with like branches, each of which feeds a sink."""

    bays: int
    pitch_m: float
    branch_m: float
    flow_l_s: float


class Way(NamedTuple):
    version: str = "R2010"
    blocks: str = "exploded"
    attribute: str = "variable"
    form: str = "\n"
    code_page: str = "ANSI_1252"
    has_commas: bool = False
    has_broken_text: bool = False
    order: int = 0


DESIGNS = st.builds(
    Design,
    st.integers(1, 4),
    st.sampled_from([1.25, 2.5]),
    st.sampled_from([1.125, 2.75]),
    st.sampled_from([0.15, 0.35]),
)
ENCODINGS = {"ANSI_1252": "cp1252", "ANSI_1250": "cp1250", "dos850": "cp850", "UNDEFINED": "cp1252"}
WAYS = st.builds(
    Way,
    st.sampled_from(["R12", "R2000", "R2004", "R2007", "R2010", "R2013", "R2018"]),
    st.sampled_from(["exploded", "inserted", "nested", "arrayed", "arrayed with no rows", "nested array"]),
    st.sampled_from(["variable", "constant", "default"]),
    st.sampled_from(["\n", "\r\n", "\r", "binary"]),
    st.sampled_from(list(ENCODINGS)),
    st.booleans(),
    st.booleans(),
    st.integers(0, 100),
)


def draw_bay(space, x, design, way):
    corner, tap = (x + design.pitch_m, 0), (x + design.pitch_m, design.branch_m)
    space.add_line((x, 0), corner, EF)
    space.add_line(corner, tap, EF)
    sink = space.add_blockref("SINKNAME", tap)
    if way.attribute == "variable":
        sink.add_auto_attribs({"FLOW": f"{design.flow_l_s} L/s"})


def drawn(design, way):
    dxf = ezdxf.new(way.version, units=ezdxf.units.M)
    sink = dxf.blocks.new("SINKNAME")
    sink.add_circle((0, 0), RADIUS_M)
    flags = ATTRIB_INVISIBLE | (ATTRIB_CONST if way.attribute == "constant" else 0)
    value = "9 L/s" if way.attribute == "variable" else f"{design.flow_l_s} L/s"
    sink.add_attdef("FLOW", (0, 0), value, dxfattribs={"flags": flags, "height": 0.1})
    draw_bay(dxf.blocks.new("BAY"), 0, design, way)
    space = dxf.modelspace()
    space.add_text("a remark", height=0.1).set_placement((0, -2))
    if way.blocks.startswith("nested"):
        space.add_blockref("STOREY", (0, 0))
        space = dxf.blocks.new("STOREY")
    if "array" in way.blocks:
        insert = space.add_blockref("BAY", (0, 0), {"column_count": design.bays, "column_spacing": design.pitch_m})
        insert.dxf.unprotected_set("row_count", 0 if "no rows" in way.blocks else 1)
    else:
        for x in (bay * design.pitch_m for bay in range(design.bays)):
            if way.blocks == "exploded":
                draw_bay(space, x, design, way)
            else:
                space.add_blockref("BAY", (x, 0))
    for block in dxf.blocks:
        random.Random(way.order).shuffle(block.entity_space.entities)
    return dxf


def saved(dxf, way):
    if way.form == "binary":
        dxf.write(stream := io.BytesIO(), fmt="bin")
        data = stream.getvalue()
    else:
        dxf.write(stream := io.StringIO())
        text = stream.getvalue()
        if way.has_commas:
            text = re.sub(r"(?m)^(-?\d+)\.(\d+(?:e[+-]\d+)?)$", r"\1,\2", text)
        if way.has_broken_text:
            text = text.replace("a remark", "a\nremark")
        data = text.replace("\n", way.form).encode()
    encoding = "utf-8" if dxf.dxfversion >= "AC1021" else ENCODINGS[way.code_page]
    return data.replace(b"ANSI_1252", way.code_page.encode()).replace(b"SINKNAME", "ÉVIER".encode(encoding))


def result_of(folder, design, way):
    (folder / "plan.dxf").write_bytes(saved(drawn(design, way), way))
    network = plombercad.read(folder / "plan.dxf", origin=(0, 0), units="m")
    return plombercad.size(network, plombercad.Settings(pressure="3 bar")).to_dict()


@settings(max_examples=40)
@given(DESIGNS, WAYS)
def test_the_result_is_the_same(tmp_path, design, way):
    plain, other = result_of(tmp_path, design, Way()), result_of(tmp_path, design, way)
    assert sum(pipe["length_m"] for pipe in other["pipes"]) == approx(design.bays * (design.pitch_m + design.branch_m))
    assert [pipe["flow_l_s"] for pipe in other["pipes"] if pipe["end"][1]] == [design.flow_l_s] * design.bays
    assert (other["pipes"], other["fixtures"]) == (plain["pipes"], plain["fixtures"])
    told = {"decimal-commas", "line-breaks-mended", "code-page-assumed", "attribute-defaulted"}
    assert set(codes(other)) - told == set(codes(plain))
