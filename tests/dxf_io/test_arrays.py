"""Arrays and blocks within blocks: what they give, what is left out of them, and their limits."""

import pytest
from pytest import approx

import plombercad
from plombercad.dxf_io.reading.architecture import architecture_lines
from plombercad.dxf_io.reading.reader import read_drawing
from plombercad.dxf_io.reading.scenery import scenery_of
from tests.drawings import run
from tests.networks import codes, finding

EF = {"layer": "EF"}
EVERYWHERE = (-1e9, -1e9, 1e9, 1e9)


def bay(drawing):
    """1.5 m of main and a branch of 2 m, with a WC."""
    drawing.dxf.blocks.new("WC").add_circle((0, 0), 200)
    block = drawing.dxf.blocks.new("BAY")
    block.add_lwpolyline([(0, 0), (1500, 0), (1500, 2000)], dxfattribs=EF)
    block.add_blockref("WC", (1500, 2000))
    return drawing


def array(space, name, columns, rows, spacings, at=(0, 0), **placement):
    """ezdxf would correct a count under 1 if it were set the usual way."""
    insert = space.add_blockref(name, at, {"column_spacing": spacings[0], "row_spacing": spacings[1], **placement})
    insert.dxf.unprotected_set("column_count", columns)
    insert.dxf.unprotected_set("row_count", rows)
    return insert


def multiplied(drawing, name, levels, prefix="LEVEL"):
    """Ten of each block in the next."""
    for level in range(levels):
        block = drawing.dxf.blocks.new(f"{prefix}{level}")
        for copy in range(10):
            block.add_blockref(name, (0, copy * 10))
        name = block.name
    return name


def totals(result):
    return sum(pipe["length_m"] for pipe in result["pipes"]), len(result["fixtures"]), codes(result)


@pytest.mark.parametrize(
    ("columns", "rows", "spacings", "bays", "told"),
    [
        (4, 0, (1500, 0), 4, []),
        (0, 0, (0, 0), 1, []),
        (4, 0, (1500, 5000), 4, ["array-doubtful"]),
        (4, -2, (1500, 5000), 4, ["array-doubtful"]),
        (-4, 1, (1500, 0), 1, ["array-doubtful"]),
        (4, 3, (1500, 0), 4, ["array-doubtful"]),
        (4, 1, (0, 0), 1, ["array-doubtful"]),
    ],
)
def test_odd_counts_and_spacings(drawing, columns, rows, spacings, bays, told):
    array(bay(drawing).space, "BAY", columns, rows, spacings)
    assert totals(drawing.size()) == (approx(3.5 * bays), bays, told)


def test_an_array_within_a_turned_and_mirrored_array(drawing):
    array(bay(drawing).dxf.blocks.new("ROW"), "BAY", 3, 0, (1500, 0))
    array(drawing.space, "ROW", 2, 1, (4500, 0), rotation=90, extrusion=(0, 0, -1))
    result = drawing.size()
    assert totals(result) == (approx(21), 6, [])
    assert sorted(f["position"] for f in result["fixtures"]) == [approx([2000, 1500 * n, 0]) for n in range(1, 7)]


def test_each_copy_has_the_array_s_attributes(drawing):
    drawing.dxf.blocks.new("B17").add_circle((0, 0), 200)
    insert = array(drawing.lines((0, 0), (3000, 0)).space, "B17", 3, 1, (1000, 0), at=(1000, 0))
    for tag, text in (("KIND", "shower"), ("FLOW", "0.45 L/s")):
        insert.add_attrib(tag, text).is_invisible = True
    last = max(drawing.size()["pipes"], key=lambda pipe: pipe["end"][0])
    assert (totals(drawing.size()), last["flow_l_s"]) == ((approx(3), 3, []), 0.45)


def refusal(drawing):
    with pytest.raises(plombercad.InputError) as refused:
        drawing.size()
    return refused.value.code


@pytest.mark.parametrize("name", ["WC", "BAY", "ROW"])
def test_a_large_array_of_plumbing_is_refused(drawing, name):
    array(bay(drawing).dxf.blocks.new("ROW"), "WC", 100, 1, (1000, 0))
    array(drawing.space, name, 600, 1 if name == "ROW" else 100, (1000, 1000))
    assert refusal(drawing) == "array-too-large"


def test_many_small_arrays_count_together(drawing):
    bay(drawing)
    for row in range(60):
        array(drawing.space, "WC", 900, 1, (1000, 0), at=(0, 1000 * row))
    assert refusal(drawing) == "array-too-large"


@pytest.mark.parametrize("prefix", ["LEVEL", "SHOWER ROOM "])
def test_blocks_that_multiply_fixtures_are_refused_under_any_name(drawing, prefix):
    drawing.space.add_blockref(multiplied(bay(drawing), "WC", 6, prefix), (0, 0))
    assert refusal(drawing) == "too-many-appliances"


def test_blocks_that_multiply_pipes_are_refused(drawing):
    drawing.dxf.blocks.new("PIPE").add_line((0, 0), (2000, 0), EF)
    name = multiplied(drawing, "PIPE", 5)
    for x in range(3):
        drawing.space.add_blockref(name, (5000 * x, 0))
    assert refusal(drawing) == "too-many-pipes"


def tiled(drawing, form):
    drawing.house().dxf.blocks.new("TILE").add_lwpolyline([(0, 0), (90, 0), (90, 90), (0, 90)], close=True)
    floor = drawing.dxf.blocks.new("FLOOR")
    floor.add_line((0, -3000), (9000, -3000))
    if form == "multiplied":
        floor.add_blockref(multiplied(drawing, "TILE", 12), (0, -2000))
    else:
        array(drawing.space if form == "array" else floor, "TILE", 30000, 30000, (0.1, -0.1), at=(0, -4000))
    drawing.space.add_blockref("FLOOR", (0, 0))
    return drawing


@pytest.mark.parametrize("form", ["array", "nested"])
def test_a_floor_of_tiles_is_left_out_of_every_output(drawing, tmp_path, form):
    path = tiled(drawing, form).save()
    assert run(path, "--out", tmp_path / "out", "--format", "dxf,json,html,pdf") == 0
    assert run(path, "--out", tmp_path / "out", command="inspect") == 0
    plan = read_drawing(path, None, {})
    assert [list(line) for line in plan.architecture()] == [[(0, -3, 0), (9, -3, 0)]]
    assert ("array-left-out" in codes(drawing.size())) == (form == "array")


def test_blocks_that_multiply_scenery_are_cut_short_and_the_walls_stay(drawing):
    plan = read_drawing(tiled(drawing, "multiplied").save(), None, {})
    for lines in (architecture_lines(plan.scan, 10_000), scenery_of(plan, EVERYWHERE).lines):
        assert [(0, -3, 0), (9, -3, 0)] in map(list, lines) and len(lines) < 200_000


def test_a_small_array_within_a_block_shows_whole(drawing):
    drawing.house().dxf.blocks.new("JOIST").add_line((0, -5000), (0, -3000))
    array(drawing.dxf.blocks.new("FLOOR"), "JOIST", 5, 0, (1000, 0))
    drawing.space.add_blockref("FLOOR", (0, 0))
    plan = read_drawing(drawing.save(), None, {})
    for lines in (plan.architecture(), scenery_of(plan, EVERYWHERE).lines):
        assert sorted(line[0][0] for line in lines if line[0][1] == -5) == [0, 1, 2, 3, 4]


FOREIGN = {
    "3DFACE": lambda space: space.add_3dface([(0, -900), (3000, -900), (3000, -880), (0, -880)], EF),
    "SOLID": lambda space: space.add_solid([(0, -900), (3000, -900), (0, -880), (3000, -880)], EF),
    "RAY": lambda space: space.add_ray((0, -900), (1, 0), EF),
    "CIRCLE": lambda space: space.add_circle((0, -9000), 4000, EF),
    "POLYLINE": lambda space: space.add_polyface(EF).append_face([(0, -900), (3000, -900), (3000, -880)]),
}


@pytest.mark.parametrize("dxftype", FOREIGN)
def test_any_other_entity_on_a_pipe_layer_is_told(drawing, dxftype):
    FOREIGN[dxftype](drawing.house().space)
    assert dxftype in finding(drawing.size(), "entity-not-read")["message"]


def test_an_arrow_on_a_pipe_layer_is_no_warning(drawing):
    drawing.house().space.add_solid([(3000, 50), (3000, -50), (3150, 0)], EF)
    assert codes(drawing.size()) == []


@pytest.mark.parametrize(
    ("holder", "code"), [(None, "entity-not-read"), ("BAY", "entity-not-read"), ("B9", "block-not-opened")]
)
def test_another_program_s_own_pipe_is_told(drawing, holder, code):
    bay(drawing).space.add_blockref("BAY", (0, 0))
    drawing.space.add_blockref(drawing.dxf.blocks.new("B9").name, (0, -5000))
    (drawing.dxf.blocks[holder] if holder else drawing.space).add_ray((0, -900), (1, 0), EF)
    drawing.path.write_text(drawing.save().read_text().replace("\nRAY\n", "\nAECB_PIPE\n"))
    result = plombercad.size(plombercad.read(drawing.path, origin=(0, 0))).to_dict()
    assert "AECB_PIPE" in finding(result, code)["message"]


def test_a_closed_ring_in_a_block_on_a_pipe_layer_is_told(drawing):
    drawing.house().shape("RING", (0, -9000), 6000, 4000, layer="EF")
    assert codes(drawing.size()) == ["block-not-opened"]


def test_an_invisible_pipe_or_fixture_is_told(drawing):
    drawing.house().block("WC", (3000, 0), invisible=1).space.add_line((0, 0), (0, 900), EF | {"invisible": 1})
    assert codes(drawing.size()) == ["entity-invisible"] * 2


def test_an_xref_within_a_block_is_told(drawing):
    drawing.house().dxf.add_xref_def("wing.dwg", "WING")
    drawing.dxf.blocks.new("SITE").add_blockref("WING", (0, 0))
    drawing.space.add_blockref("SITE", (0, -5000))
    assert "wing.dwg" in finding(drawing.size(), "xref-missing")["message"]
