"""The kinds of trouble that other people's drawings bring."""

import pytest
from ezdxf import xclip, xref
from pytest import approx

from plombercad.core.catalogue.words.usual_names import usual_appliance, usual_system
from tests.networks import codes, finding


def kinds(result):
    return sorted(fixture["kind"] for fixture in result["fixtures"])


def length(result):
    return sum(pipe["length_m"] for pipe in result["pipes"])


@pytest.mark.parametrize(
    ("system", "layers"),
    [
        ("cold", "Kaltwasser;SAN_TWK;Koud water;FONT-AGUA-FRÍA;Água fria;AFS;HOT-site$0$EF;HOT|P-CW"),
        ("hot", "Warmwasser;TWW;warm tapwater;ACS;Água quente"),
        ("return", "Zirkulation;Circulatie;ACS retorno;Recirculação"),
        (None, "TWK Beschriftung;ACS-TEXTO;RAFTERS;KWH;CHILLED-CW;EF$0$MURS"),
    ],
)
def test_layers_in_six_languages(system, layers):
    assert {usual_system(layer) for layer in layers.split(";")} == {system}


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        ("basin", "Waschtisch_60;Wastafel;LAVAMANOS;Lavatório;Doppelwaschtisch;bath-plan$0$LAV"),
        ("wc", "Klosett;Hangtoilet;INODORO;Sanita;Vaso sanitário;Wand-WC;Toilet - Standard-123456-SHOWER ROOMS"),
        ("sink", "Küchenspüle;Gootsteen;Fregadero;Lava-loiça"),
        ("bath", "Eckbadewanne;Ligbad;Bañera;Banheira"),
        ("shower", "Dusche;Inloopdouche;Ducha;Chuveiro"),
        ("dishwasher", "Geschirrspüler;Vaatwasser;Lavavajillas;Máquina de lavar louça"),
        ("meter", "Wasserzähler;Watermeter;Contador;Hidrômetro"),
        (None, "Piano;Thermostat;Bathroom;Ducha mampara;WC Tür;Contador de gas;Sabbath;Flush valve"),
    ],
)
def test_blocks_in_six_languages_by_whole_words(kind, names):
    assert {(found := usual_appliance(name)) and found.kind for name in names.split(";")} == {kind}


@pytest.mark.parametrize(
    ("name", "size", "kind", "told"),
    [
        ("BATH", (500, 400), "basin", "kind-from-size"),
        ("BAIGNOIRE", (500, 400), "bath", "outline-doubtful"),
        ("BATH", (1700, 700), "bath", None),
    ],
)
def test_the_outline_checks_the_name(drawing, name, size, kind, told):
    drawing.lines((0, 0), (4000, 0), (4000, 2000)).lines((2000, 0), (2000, 2000))
    result = drawing.shape("WC", (2000, 2000), 400, 700).shape(name, (4000, 2000), *size).size()
    assert (kinds(result), codes(result)) == (sorted([kind, "wc"]), [told] * bool(told))


def test_symbols_that_are_not_to_scale_keep_their_names(drawing):
    drawing.lines((0, 0), (4000, 0), (4000, 2000)).lines((2000, 0), (2000, 2000))
    assert kinds(drawing.shape("WC", (2000, 2000), 600, 400).shape("BATH", (4000, 2000), 600, 400).size()) == [
        "bath",
        "wc",
    ]


@pytest.mark.parametrize(
    ("look", "rule"),
    [
        ({"color": 5}, 'colour = "blue"'),
        ({"true_color": 0x0000FF}, "colour = 5"),
        ({"true_color": 0x1177CC}, 'colour = "#1177cc"'),
        ({"linetype": "Dashed"}, 'linetype = "DASH*"'),
        ({"layer": "BLUE"}, "colour = 5"),
        ({}, "region = [-1, -1, 3001, 1]"),
    ],
)
def test_pipes_on_one_layer_with_the_walls(drawing, look, rule):
    drawing.dxf.layers.add("BLUE", color=5)
    drawing.space.add_line((0, 0), (3000, 0), look)
    result = (
        drawing.lines((1000, 0), (1000, 5000), layer="0")
        .block("WC", (3000, 0))
        .size(f'[[drawing.lines]]\nsystem = "cold"\n{rule}')
    )
    assert (length(result), codes(result)) == (approx(3), [])


def test_a_rule_can_leave_lines_out_and_one_that_selects_nothing_is_told(drawing):
    drawing.house().space.add_line((3000, 0), (3000, -900), {"layer": "EF", "color": 8})
    rules = '[[drawing.lines]]\nsystem = "ignore"\ncolour = 8\n[[drawing.lines]]\nsystem = "hot"\ncolour = 9'
    assert codes(drawing.size(rules)) == ["lines-unmatched"]


def test_lines_take_the_layer_and_the_colour_of_their_block(drawing):
    drawing.dxf.blocks.new("RUN").add_line((0, 0), (3000, 0), {"color": 0})
    drawing.space.add_blockref("RUN", (0, 0), {"layer": "EF"})
    drawing.space.add_blockref("RUN", (3000, 0), {"color": 5})
    drawing.shape("CUPBOARD", (0, 5000), 1800, 600, layer="EF").block("WC", (6000, 0))
    result = drawing.size('[[drawing.lines]]\nsystem = "cold"\ncolour = 5')
    assert (length(result), codes(result)) == (approx(6), [])


def test_an_anonymous_copy_goes_by_its_dynamic_block(drawing):
    original, copy = drawing.dxf.blocks.new("Toilet"), drawing.dxf.blocks.new_anonymous_block("U")
    copy.add_circle((9000, 9000), 200)
    copy.add_circle((0, 0), 5000, {"invisible": 1})
    drawing.dxf.appids.add("AcDbBlockRepBTag")
    copy.block_record.set_xdata("AcDbBlockRepBTag", [(1070, 1), (1005, original.block_record_handle)])
    drawing.lines((0, 0), (3000, 0)).space.add_blockref(copy.name, (-5800, -9000))
    (fixture,) = drawing.size()["fixtures"]
    assert (fixture["kind"], fixture["name"], fixture["position"]) == ("wc", "Toilet", approx([3200, 0, 0]))


def test_a_mirrored_grid_of_fixtures_within_a_scaled_block(drawing):
    drawing.dxf.blocks.new("WC").add_circle((0, 100), 100)
    room = drawing.dxf.blocks.new("ROOM")
    room.add_blockref("WC", (1000, 500)).grid((1, 3), (0, 500))
    for x in (1000, 1500, 2000):
        room.add_line((x, 0), (x, 500), {"layer": "EF"})
    drawing.lines((0, 0), (-4000, 0)).space.add_blockref("ROOM", (0, 0), {"xscale": -2, "yscale": 2})
    result = drawing.size()
    assert (sorted(f["position"][0] for f in result["fixtures"]), codes(result)) == ([-4000, -3000, -2000], [])


@pytest.mark.parametrize(("away", "told"), [(300, []), (1200, ["tag-far"])])
@pytest.mark.parametrize("attributes", [{"TAG": "SH", "NO": "2"}, {"MARK": "SH-2"}])
def test_a_tag_in_attributes(drawing, attributes, away, told):
    result = drawing.lines((0, 0), (3000, 0)).block("HEXAGON", (3000, away), 200, attributes).size()
    assert (kinds(result), codes(result)) == (["shower"], told)


def test_what_the_file_lacks_or_hides_is_told(drawing):
    xref.attach(drawing.dxf, block_name="FLOOR2", filename="floor2.dwg")
    drawing.dxf.layers.add("EF").freeze()
    drawing.dxf.layers.add("EC").off()
    drawing.house().space.add_blockref("GONE", (0, 9000))
    result = drawing.size()
    assert codes(result) == ["block-undefined", "layer-hidden", "layer-hidden", "xref-missing"]
    assert "floor2.dwg" in finding(result, "xref-missing")["message"] and len(result["fixtures"]) == 2


@pytest.mark.parametrize("as_bulge", [False, True])
def test_a_hop_is_neither_a_joint_nor_a_bend(drawing, as_bulge):
    if as_bulge:
        drawing.space.add_lwpolyline(
            [(0, 0, 0), (1900, 0, 1), (2100, 0, 0), (4000, 0, 0)], "xyb", dxfattribs={"layer": "EF"}
        )
    else:
        drawing.lines((0, 0), (1900, 0)).lines((2100, 0), (4000, 0)).space.add_arc(
            (2000, 0), 100, 0, 180, dxfattribs={"layer": "EF"}
        )
    drawing.lines((1000, 0), (1000, 1000), (2000, 1000), (2000, -2000)).block("WC", (4000, 0)).block(
        "WC", (2000, -2000)
    )
    result = drawing.size()
    assert (length(result), codes(result)) == (approx(9), [])
    assert sorted(fitting["kind"] for fitting in result["fittings"]) == ["elbow-90", "elbow-90", "tee"]


def test_ends_at_the_rim_of_a_symbol_meet_at_its_centre(drawing):
    drawing.lines((0, 0), (1900, 0)).lines((2000, 100), (2000, 2000)).lines((2000, -100), (2000, -2000))
    drawing.space.add_circle((2000, 0), 100, {"layer": "EF"})
    result = drawing.block("WC", (2000, 2000)).block("WC", (2000, -2000)).size()
    assert (length(result), codes(result, "error"), len(result["fixtures"])) == (approx(6), [], 2)


def test_an_overshoot_and_an_overlap_add_no_pipe(drawing):
    drawing.lines((0, 0), (3000, 0)).lines((1000, 0), (5000, 0)).lines((2000, -30), (2000, 2000))
    result = drawing.block("WC", (5000, 0)).block("WC", (2000, 2000)).size()
    assert (length(result), codes(result)) == (approx(7), [])


def test_a_legend_is_no_part_of_the_network(drawing):
    drawing.house()
    for row, (layer, caption) in enumerate((("EF", "From the well"), ("EC", "From the boiler"))):
        drawing.lines((12000, -300 * row), (13000, -300 * row), layer=layer).text(caption, (13200, -300 * row - 50))
    result = drawing.block("WC", (12500, -750)).text("Toilet", (13200, -800)).size()
    assert (codes(result), len(result["fixtures"])) == ([], 2) and finding(result, "legend-skipped")


def test_a_loose_pipe_with_a_tag_is_no_legend(drawing):
    result = drawing.house().lines((12000, 0), (13000, 0)).text("WC-1", (13100, -50)).size()
    assert "pipe-unconnected" in codes(result)


def test_the_connected_part_is_sized_and_each_break_is_marked(drawing):
    drawing.house().lines((3000, -3000), (3000, -600)).lines((6000, -500), (6000, -3000), (7000, -3000)).block(
        "WC", (7000, -3000)
    )
    result = drawing.size()
    places = {
        code: sorted(f["position"][:2] for f in result["findings"] if f["code"] == code) for code in codes(result)
    }
    assert (places["pipe-unconnected"], places["open-end"]) == ([[3000, -600], [6000, -500]], [[3000, -3000]])
    assert len(result["fixtures"]) == 2


def test_a_room_that_is_named_as_a_fixture_keeps_its_pipes(drawing):
    drawing.dxf.blocks.new("DOUCHE").add_circle((0, 0), 400)
    room = drawing.dxf.blocks.new("Shower room")
    room.add_line((0, 0), (2000, 0), {"layer": "EF"})
    room.add_blockref("DOUCHE", (2400, 0))
    drawing.lines((0, 0), (3000, 0)).space.add_blockref("Shower room", (3000, 0))
    assert length(drawing.size()) == approx(5)


@pytest.mark.parametrize(("tag", "count"), [("(4) LAV-1", 4), ("LAV-1 x4", 4), ("LAV-1 (TYP. 4)", 1)])
def test_a_quantity_on_a_tag(drawing, tag, count):
    result = drawing.lines((0, 0), (3000, 0)).text(tag, (3050, 0)).size('[drawing.tags]\n"LAV-*" = "basin"')
    assert (len(result["fixtures"]), codes(result)) == (count, ["tag-typical"] * (count == 1))


def test_an_attribute_can_give_a_wc_its_flush_valve(drawing):
    assert kinds(drawing.lines((0, 0), (3000, 0)).block("WC", (3200, 0), 200, {"TYPE": "Flush valve"}).size()) == [
        "wc-flush-valve"
    ]


def test_a_break_that_holds_the_systems_name_is_bridged(drawing):
    result = (
        drawing.lines((0, 0), (1000, 0))
        .text("CW", (1100, -50), 120)
        .lines((1450, 0), (5000, 0))
        .block("WC", (5200, 0))
        .size()
    )
    assert (length(result), codes(result)) == (approx(5), [])


def test_a_flat_drawing_that_names_its_levels(drawing):
    drawing.lines((0, 0), (0, 6000)).block("WC", (0, 6200)).text("R+1", (2000, 3000)).text("R+2", (2000, 6000))
    assert (codes(drawing.size()), codes(drawing.size('[drawing]\nview = "plan"'))) == (["view-doubtful"], [])


def test_a_clipped_block_is_told(drawing):
    drawing.dxf.blocks.new("FLAT").add_line((0, 0), (3000, 0), {"layer": "EF"})
    xclip.XClip(drawing.space.add_blockref("FLAT", (0, 0))).set_block_clipping_path([(0, -1), (1000, 1)])
    assert codes(drawing.block("WC", (3200, 0)).size()) == ["block-clipped"]
