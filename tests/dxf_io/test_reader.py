import math

import pytest
from pytest import approx

import plombercad
from plombercad.core.catalogue.words.usual_names import usual_kinds, usual_system
from tests.networks import KPA_PER_M, codes, finding, pipe_at

EF = {"layer": "EF"}
MIRRORED = {"layer": "EF", "extrusion": (0, 0, -1)}
QUARTER = math.tan(math.pi / 8)


@pytest.mark.parametrize(
    ("draw", "start", "end", "metres", "fittings"),
    [
        (lambda s: s.add_line((0, 0), (3000, 0, 4000), EF), (0, 0, 0), (3000, 0, 4000), 5, []),
        (
            lambda s: s.add_lwpolyline([(0, 0), (3000, 0), (3000, 2000)], dxfattribs=EF | {"elevation": 500}),
            (0, 0, 500),
            (3000, 2000, 500),
            5,
            ["elbow-90"],
        ),
        (
            lambda s: s.add_lwpolyline([(0, 0), (3000, 0)], dxfattribs=MIRRORED | {"elevation": 500}),
            (0, 0, -500),
            (-3000, 0, -500),
            3,
            [],
        ),
        (
            lambda s: s.add_lwpolyline([(0, 0), (0, 3000)], dxfattribs=EF | {"extrusion": (0, -1, 0)}),
            (0, 0, 0),
            (0, 0, 3000),
            3,
            [],
        ),
        (
            lambda s: s.add_polyline2d([(0, 0), (3000, 0)], dxfattribs=MIRRORED | {"elevation": (0, 0, 700)}),
            (0, 0, -700),
            (-3000, 0, -700),
            3,
            [],
        ),
        (
            lambda s: s.add_polyline3d([(0, 0, 0), (0, 0, 3000), (2000, 0, 5000)], dxfattribs=EF),
            (0, 0, 0),
            (2000, 0, 5000),
            3 + 8**0.5,
            ["elbow-45"],
        ),
        (lambda s: s.add_arc((0, 2000), 2000, 270, 0, dxfattribs=EF), (0, 0, 0), (2000, 2000, 0), math.pi, ["bend"]),
        (
            lambda s: s.add_arc((0, 2000), 2000, 270, 0, dxfattribs=MIRRORED),
            (0, 0, 0),
            (-2000, 2000, 0),
            math.pi,
            ["bend"],
        ),
        (
            lambda s: s.add_lwpolyline(
                [(0, 0, 0), (1000, 0, -QUARTER), (2000, -1000, 0), (2000, -3000, 0)], "xyb", dxfattribs=EF
            ),
            (0, 0, 0),
            (2000, -3000, 0),
            3 + math.pi / 2,
            ["bend"],
        ),
        (
            lambda s: s.add_open_spline([(0, 0), (1000, 0), (2000, 0), (3000, 0)], dxfattribs=EF),
            (0, 0, 0),
            (3000, 0, 0),
            3,
            [],
        ),
    ],
)
def test_lines_and_curves_in_world_coordinates(drawing, draw, start, end, metres, fittings):
    draw(drawing.space)
    result = drawing.block("WC", end).size(origin=start)
    assert (result["pipes"][0]["start"], result["pipes"][-1]["end"]) == (approx(start), approx(end))
    assert sum(pipe["length_m"] for pipe in result["pipes"]) == approx(metres, rel=1e-4)
    assert ([fitting["kind"] for fitting in result["fittings"]], codes(result)) == (fittings, [])


def test_a_quarter_bend_is_twenty_bores_and_may_carry_a_tee(drawing):
    drawing.space.add_arc((0, 2000), 2000, 270, 0, dxfattribs=EF)
    assert drawing.block("WC", (2000, 2000)).size()["pipes"][0]["equivalent_length_m"] == approx(20 * 0.010)
    on_arc = (2000 * math.sin(0.7), 2000 - 2000 * math.cos(0.7))
    result = drawing.lines(on_arc, (4000, -2000)).block("WC", (4000, -2000)).size()
    assert (result["pipes"][0]["length_m"], result["pipes"][0]["fixture_count"]) == (approx(1.4, rel=1e-3), 2)


def test_an_elevation_takes_height_from_y(drawing):
    drawing.lines((0, 0), (0, 10000)).block("WC", (0, 10200))
    plan, elevation = drawing.size(), drawing.size('[drawing]\nview = "elevation"')
    assert plan["fixtures"][0]["pressure_kpa"] - elevation["fixtures"][0]["pressure_kpa"] == approx(10 * KPA_PER_M)
    assert elevation["pipes"][0]["end"] == [0, 10000, 0]
    assert "no-heights" in codes(plan, "info") and "no-heights" not in codes(elevation, "info")


@pytest.mark.parametrize(
    ("system", "layers"),
    [
        ("cold", "EF|ef|CW|PWC|P-DOMW-CPIP|Eau froide|PLB_EF_01|plan$0$EFS|ColdWater"),
        ("hot", "EC|ECS|HW|PWH|P-DOMW-HPIP|EAU_CHAUDE|PLUM-HW"),
        ("return", "PWH-C|HWR|P-DOMW-RPIP|ECS_BOUCLAGE|Retour ECS|HW-RETURN"),
        (None, "0|DEFPOINTS|SECTION|REF|PLUM-DIM-CW-TEXT|EF-COTES|A-GLAZ-CW|EF_EC|EU"),
    ],
)
def test_usual_layers(system, layers):
    assert {layer: usual_system(layer) for layer in layers.split("|")} == dict.fromkeys(layers.split("|"), system)


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        ("basin", "LAVABO|lav|Lavabo_60|LAV2|WashBasin"),
        ("sink", "EVIER|Évier 2 bacs|kitchen-sink"),
        ("wc", "WC|Toilet|W.C.|WC avec réservoir"),
        ("wc-flush-valve", "WC robinet de chasse|Toilet - Flush Valve|wc_flush_valve"),
        ("washing-machine", "Lave-Linge|LaveLinge|WASHING_MACHINE"),
        ("dishwasher", "LAVE VAISSELLE|Dish Washer"),
        ("hand-basin", "lave-mains"),
        ("water-heater", "Chauffe-eau|BALLON ECS|Hot water tank"),
        ("check-valve", "CLAPET|check valve"),
        (None, "Toilet Paper Dispenser|BATHROOM|LAVENDER|porte WC|HEAT PUMP|PARAMETER"),
    ],
)
def test_usual_blocks(kind, names):
    assert {name: next(iter(usual_kinds(name)), None) for name in names.split("|")} == dict.fromkeys(
        names.split("|"), kind
    )


def test_a_layers_name_may_give_material_and_zone(drawing):
    result = drawing.lines((0, 0), (3000, 0), layer="EF_Sous-sol_PER").block("WC", (3000, 0)).size()
    assert (result["pipes"][0]["material"], result["pipes"][0]["zone"]) == ("pex", "basement")
    assert "cold, pex, basement" in finding(result, "layer-read")["message"]


def test_listed_layers_replace_the_usual_ones_and_a_slip_is_pointed_out(drawing):
    drawing.lines((0, 0), (3000, 0), layer="Water [1]").lines((0, 900), (3000, 900)).block("WC", (3000, 0))
    assert codes(drawing.size('[drawing.layers]\ncold = ["water [1]", "Watr"]')) == ["layer-unmatched"]


def test_a_region_leaves_the_legend_out(drawing):
    drawing.house().lines((20000, 0), (21000, 0)).block("WC", (22000, 0))
    assert codes(drawing.size()) == ["fixture-unconnected", "open-end", "pipe-unconnected"]
    assert codes(drawing.size("[drawing]\nregion = [10000, 5000, -1000, -1000]")) == []


def test_pipes_and_fixtures_inside_an_array_of_blocks(drawing):
    drawing.block("WC", (6000, 0)).lines((0, 0), (6000, 0))
    room = drawing.dxf.blocks.new("ROOM")
    room.add_line((0, 0), (0, 2000), EF)
    room.add_blockref("WC", (0, 2200))
    drawing.space.add_blockref("ROOM", (1000, 0)).grid(size=(1, 3), spacing=(0, 1500))
    result = drawing.size()
    assert (codes(result), pipe_at(result, (500, 0))["fixture_count"]) == ([], 4)


def test_a_room_named_like_a_fixture_is_opened(drawing):
    drawing.lines((0, 0), (6000, 0)).block("LAVABO", (6000, 0))
    room = drawing.dxf.blocks.new("Shower room")
    room.add_blockref("LAVABO", (0, 0))
    room.add_blockref("LAVABO", (1500, 0))
    drawing.space.add_blockref("Shower room", (2000, 0))
    assert [fixture["kind"] for fixture in drawing.size()["fixtures"]] == ["basin"] * 3


def test_attributes(drawing):
    drawing.lines((0, 0), (3000, 0), (6000, 0)).block(
        "X", (6000, 0), attributes={"KIND": "Bath", "Débit": "0,5 l/s", "PERTE": "-"}
    )
    result = drawing.block("COMPTEUR", (3000, 0), attributes={"CALIBRE": "DN15"}).size()
    assert (result["fixtures"][0]["kind"], result["pipes"][0]["flow_l_s"]) == ("bath", 0.5)
    assert codes(result) == ["attribute-unread"]


def test_what_cannot_be_a_pipe_on_a_pipe_layer_is_pointed_out(drawing):
    drawing.house().space.add_mline([(0, -900), (3000, -900)], dxfattribs=EF)
    assert codes(drawing.size()) == ["entity-not-read"]


@pytest.mark.parametrize(
    ("encoding", "ending"), [("utf-8-sig", "\n"), ("utf-16", "\r\n"), ("cp1252", "\r\n"), ("utf-8", "  \n")]
)
def test_a_drawing_saved_again_by_a_text_editor(drawing, encoding, ending):
    expected = drawing.lines((0, 0), (3000, 0)).block("Évier", (3000, 0)).size()
    drawing.path.write_bytes(drawing.path.read_text(encoding="utf-8").replace("\n", ending).encode(encoding))
    network = plombercad.read(drawing.path, origin=(0, 0))
    result = plombercad.size(network, plombercad.Settings(pressure="3 bar")).to_dict()
    assert result | {"findings": codes(result)} == expected | {"findings": []}


def test_house_riser_gives_the_engineers_counts(shared):
    folder = shared / "drawings"
    result = plombercad.size(plombercad.read(folder / "house-riser.dxf", config=folder / "house-riser.toml")).to_dict()
    counts = {
        ("cold", 2852.9, 1475): 10,
        ("cold", 2890, 1576.9): 9,
        ("cold", 2960, 1566.9): 4,
        ("cold", 3190, 1576.9): 5,
        ("cold", 3420, 1576.9): 2,
        ("hot", 2857.9, 1475): 8,
        ("hot", 2950, 1561.9): 3,
    }
    assert {key: pipe_at(result, key[1:], key[0])["fixture_count"] for key in counts} == counts
    assert (len(result["fixtures"]), result["unconnected"]) == (15, [])
    assert codes(result) == [
        "dead-leg",
        "dead-leg-long",
        "hot-wait",
        "loss-unstated",
        "safety-valve-missing",
        "symbol-unknown",
    ]
