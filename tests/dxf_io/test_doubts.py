"""Drawings that can be misread: each is read rightly, or says that it may not be."""

import pytest

import plombercad
from plombercad.core.catalogue.words.usual_names import usual_kinds, usual_system
from tests.drawings import run
from tests.networks import Net, codes, finding, one_pipe, pipe_at


def kinds(result):
    return sorted(fixture["kind"] for fixture in result["fixtures"])


@pytest.mark.parametrize("main", [2400, -400])
def test_fixtures_between_two_storeys_mains_take_their_own(drawing, main):
    drawing.lines((0, 0, -1000), (0, 0, 2800 + main))
    for floor in (0, 2800):
        drawing.lines((0, 0, floor + main), (9000, 0, floor + main), (9000, 0, floor + 600))
        drawing.block("WC", (9000, 0, floor))
        for x in (2000, 4000, 6000):
            drawing.block("DOUCHE", (x, 0, floor))
    result = drawing.size(origin=(0, 0, -1000))
    assert [pipe_at(result, (1000, 0, floor + main))["fixture_count"] for floor in (0, 2800)] == [4, 4]
    assert codes(result) == ["storey-doubtful"] * 3


def test_devices_between_two_storeys_mains_take_their_own(drawing):
    drawing.lines((0, 0, 0), (0, 0, 5200))
    for floor in (0, 2800):
        drawing.lines((0, 0, floor + 2400), (9000, 0, floor + 2400), (9000, 0, floor + 600))
        drawing.block("WC", (9000, 0, floor)).block("ADOUCISSEUR", (4000, 0, floor), attributes={"PERTE": "0.8 bar"})
    result = drawing.size(origin=(0, 0, 0))
    assert sorted(device["position"][2] for device in result["devices"]) == [0, 2800]
    low, high = sorted(fixture["pressure_kpa"] for fixture in result["fixtures"])
    assert 2.8 * 9.8 < high - low < 80  # a storey and some friction, but no softener more


@pytest.mark.parametrize(
    ("name", "attributes"),
    [("FILTRE", {"PRESSION": "3 bar", "PERTE": "0.3 bar"}), ("VANNE", {"KIND": "ball valv"})],
)
def test_an_attribute_that_would_matter_is_not_dropped(drawing, name, attributes):
    result = drawing.house().block(name, (1000, 0), 50, attributes).size()
    assert codes(result) == ["attribute-unread"]


def test_a_kind_may_be_written_with_spaces(drawing):
    result = drawing.lines((0, 0), (3000, 0)).block("WC", (3200, 0), attributes={"KIND": "WC flush valve"}).size()
    assert kinds(result) == ["wc-flush-valve"]


def test_unknown_blocks_beside_a_pipe_are_named(drawing):
    drawing.lines((0, 0), (9000, 0)).block("WC", (9200, 0))
    result = drawing.block("XK900", (2000, 400), 450).block("XK900", (4000, 400), 450).size()
    assert "XK900" in finding(result, "blocks-passed")["message"]
    assert codes(drawing.size('[drawing.blocks]\nXK900 = "ignore"')) == []


def test_a_misspelt_pattern_is_named(drawing):
    drawing.lines((0, 0), (3000, 0)).block("WC_SUSP", (3200, 0))
    result = drawing.size('[drawing.blocks]\nWC_SUS = "wc-flush-valve"\nOTHER = "bath"\n[drawing.tags]\n"K-*" = "sink"')
    assert "WC_SUSP" in finding(result, "pattern-misspelt")["message"]
    assert "K-*, OTHER" in finding(result, "patterns-unused")["message"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("DOUCHE x6", ["shower"] * 6),
        ("4 LAVABOS & WC", ["basin"] * 4 + ["wc"]),
        ("2x douches", ["shower"] * 2),
        ("EVIER et LAVE-VAISSELLE", ["dishwasher", "sink"]),
        ("DOUCHE 90x90", ["shower"]),
        ("DOUCHE 90 x 90", ["shower"]),
        ("WC 2", ["wc"]),
    ],
)
def test_a_text_may_count_its_fixtures(drawing, text, expected):
    result = drawing.lines((0, 0), (3000, 0)).text(text, (3050, 0)).size()
    assert (kinds(result), codes(result)) == (expected, ["fixtures-from-text"])


def test_two_texts_share_an_end(drawing):
    result = drawing.lines((0, 0), (3000, 0)).text("EVIER", (3050, 50)).text("LAVE-VAISSELLE", (3050, -150)).size()
    assert kinds(result) == ["dishwasher", "sink"]


def test_a_block_takes_one_of_its_captions(drawing):
    drawing.lines((0, 0), (3000, 0)).block("WC", (3200, 0)).text("WC-1 & WC-2", (3000, 220))
    result = drawing.size('[drawing.tags]\n"WC-*" = "wc"')
    assert len(result["fixtures"]) + len(result["unconnected"]) == 2


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("COMPTEUR ARROSAGE", ["meter"]),
        ("Garden tap meter", ["meter"]),
        ("ROBINET ARRET WC", ["globe-valve"]),
        ("Shower valve", ["shower"]),
        ("RESERVOIR WC", ["wc"]),
        ("MIXING VALVE", ["device"]),
        ("WC FV", ["wc-flush-valve"]),
        ("Bath Sink", ["basin"]),
        ("Sink tap", ["sink"]),
        ("WC BIDET", ["wc", "bidet"]),
        ("Cabine de douche porte pivotante", ["shower"]),
        ("PRESSURE TANK", []),
    ],
)
def test_names_with_several_meanings(name, expected):
    assert usual_kinds(name) == expected


def test_each_block_says_how_it_was_read(drawing):
    drawing.lines((0, 0), (3000, 0)).lines((1000, 0), (1000, 2000))
    result = drawing.block("WC BIDET", (3200, 0)).block("DOUBLE VASQUE", (1000, 2200)).size()
    assert "WC BIDET" in finding(result, "name-ambiguous")["message"]
    assert finding(result, "block-read")["message"] == "Block DOUBLE VASQUE is read as: basin."
    assert pipe_at(result, (1000, 1000))["fixture_count"] == 2


def test_a_room_is_not_the_fixture_that_names_it(drawing):
    drawing.block("LAVABO", (0, 0)).space.delete_all_entities()
    drawing.dxf.blocks.new("LOCAL WC").add_blockref("LAVABO", (0, 0))
    assert kinds(drawing.lines((0, 0), (3000, 0)).block("LOCAL WC", (3200, 0)).size()) == ["basin"]


@pytest.mark.parametrize(("layer", "system"), [("ECS-R+1", "hot"), ("EC-R1", "hot"), ("ECS-R", "return")])
def test_a_french_storey_is_not_a_return(layer, system):
    assert usual_system(layer) == system


def test_flats_meters_are_entries_where_the_main_meter_is_not_drawn():
    net = Net(kpa=140).pipe((0, 0), (0, 0, 3), (0, 0, 6))
    for z in (3, 6):
        net.pipe((0, 0, z), (1, 0, z), (2, 0, z)).device("meter", (1, 0, z)).tap("sink", (2, 0, z))
    # 6 m up, 140 kPa leaves 81 of the 100 that a flat is due.
    assert "pressure-short" in codes(net.size(), "error")


def test_a_roof_tank_with_a_level_outlet():
    net = Net().pipe((0, 0), (0, 0, 12), (1, 0, 12)).pipe((2, 0, 12), (2.5, 0, 12), (2.5, 0, 0))
    result = net.device("tank", (1, 0, 12), (2, 0, 12)).tap("wc", (2.5, 0, 0)).size()
    assert codes(result, "error") == [] and finding(result, "tank-suction")


def test_a_pump_on_a_tee():
    net = Net(kpa=200).pipe((0, 0), (1, 0), (2, 0)).pipe((1, 0), (1, 1)).tap("wc", (2, 0)).tap("wc", (1, 1))
    assert codes(net.device("pump", (1, 0), gain_pa=1e5).size()) == ["device-at-tee"]


def test_a_percentage_that_does_not_count():
    assert codes(one_pipe({"wc": 1}, kpa=300, loss_percent=50)) == ["percent-unused"]
    with pytest.raises(plombercad.InputError, match="from 1 to 200"):
        plombercad.Settings(loss_percent=0.25)


def test_a_size_as_inner_and_outer_diameters():
    assert one_pipe({"wc": 1}, spec={"size": "14/16"})["pipes"][0]["label"] == "CU Ø16-1"


def test_the_verdict_tells_what_it_rests_on(drawing, tmp_path, capsys):
    path = drawing.lines((0, 0), (0, 30000)).block("DOUCHE", (0, 30200)).save()
    options = (path, "--out", tmp_path, "--origin", "0,0", "--pressure", "3bar")
    assert run(*options) == 0
    assert "no height is counted" in capsys.readouterr().out
    assert run(*options, "--view", "elevation") == 1
    lines = [line.strip() for line in capsys.readouterr().out.splitlines()]
    assert lines[1].startswith("Do not order") and lines[4].startswith("With the largest pipes")
