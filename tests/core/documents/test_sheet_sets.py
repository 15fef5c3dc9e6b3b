"""Which sheets a network gets, at what scale, and what they say."""

import re
from dataclasses import replace
from itertools import pairwise

import pytest

from plombercad.core.base.findings import warning
from plombercad.core.config.paper_sizes import scale_text
from plombercad.core.documents.labels.obstacles import TurnedBox, box_around, overlap
from plombercad.core.documents.places.places import places_of
from plombercad.core.documents.sheets.compose import compose
from plombercad.core.documents.sheets.joint_texts import in_one_text
from plombercad.core.documents.sheets.page import Stroke, Words
from plombercad.core.documents.sheets.view_labels import SheetLabel, area_of, place_labels, placer_within
from plombercad.core.model.moved_labels import Pin, Tie
from plombercad.core.model.network import Device
from plombercad.core.model.scenery import Scenery, SceneryHatch
from plombercad.core.water.result.drawing_texts import pressures_text
from tests.buildings import block_of_flats, comb
from tests.documents import planned
from tests.networks import EXAMPLES, KPA_PER_M, Net


def said(page):
    return [mark.text for mark in page.marks if isinstance(mark, Words)]


def pages_of(net, kind="", scenery=None, pins=None, **wishes):
    sized = net.result().sized
    pages = compose(sized, scenery, pins, replace(sized.presentation, **wishes)).pages
    return [page for page in pages if page.key.startswith(kind)]


def scale_of(page):
    return next(text for text in reversed(said(page)) if re.fullmatch(r"1:\d+", text))


def pipes_box(page):
    lines = (mark for mark in page.marks if isinstance(mark, Stroke) and mark.pen in ("cold", "hot"))
    return box_around([point for line in lines for point in line.points if point[0] < page.width - 82])


def test_like_flats_are_drawn_once_on_one_full_sheet_and_each_keeps_its_size_and_pressure():
    sized = planned(EXAMPLES / "flats.dxf")[1].sized
    (page,) = [page for page in compose(sized).pages if page.key.startswith("riser")]
    texts = said(page)
    assert texts.count("dishwasher") == 1 and {"Riser A", "Riser B"} <= set(texts)
    for unit in places_of(sized).units[1:]:
        least_kpa = min(sized.fixture_records[fixture.id].pressure_pa for fixture in unit.fixtures) / 1000
        assert texts[texts.index(f"{unit.short_name} (like Flat 1)") + 1] == f"6 fixt., min. {least_kpa:.0f} kPa"
        assert texts[texts.index(f"{unit.short_name} (like Flat 1)") - 1] == unit.pipes[0].size.label
    left, bottom, right, top = pipes_box(page)
    assert right - left > 0.55 * page.width and top - bottom > 0.7 * page.height


def test_the_hotel_has_a_short_set_with_an_isometric_of_its_risers_and_of_its_room():
    pages = compose(planned(EXAMPLES / "hotel.dxf")[1].sized).pages
    assert len(pages) <= 12 and len([page for page in pages if page.key.startswith("riser")]) <= 2
    titles = [text for page in pages if page.key.startswith("isometric") for text in said(page)]
    assert titles.count("Riser B, C, D, E") == 3 and titles.count("Bathroom 1, level +0.00 m") == 1


def test_a_tall_diagram_is_cut_at_floors_and_loses_no_flat():
    pages = pages_of(block_of_flats(40, kpa=2000), "riser", paper="a3")
    texts = " ".join(text for page in pages for text in said(page))
    assert "Continued upward" in texts
    assert {int(n) for found in re.findall(r"Flat ([\d, ]+) \(", texts) for n in found.split(",")} == set(range(1, 81))


def test_a_shared_plan_gives_ranges_and_each_storeys_riser():
    net = block_of_flats(5).device("arrester", (0, 4, 12))
    sized = net.result().sized
    _, shared, _ = pages_of(net, "plan")
    assert shared.name == "Plan - Level +3.00 m, +6.00 m, +9.00 m"
    labels = [mark.text for mark in shared.marks if isinstance(mark, Words) and mark.tie]
    assert "Flat 3/5/7" in labels and not [text for text in labels if re.match(r"F\d", text) or text.endswith("down")]
    low, high = next(
        map(int, found.groups()) for text in labels if (found := re.fullmatch(r"WC (\d+)–(\d+) kPa", text))
    )
    assert 6 * KPA_PER_M - 1 < high - low < 6 * KPA_PER_M + 20  # two storeys, and the riser's friction
    texts = said(shared)
    table = texts[texts.index("Risers, as they reach each storey") :]
    for height, pipe in zip((3, 6, 9), places_of(sized).risers[0].pipes[:3], strict=True):
        assert table[table.index(f"Level +{height}.00 m") + 1] == pipe.size.label


def test_other_walls_or_a_warning_set_a_storey_apart():
    net = block_of_flats(6).device("arrester", (0, 4, 15))
    net.network.findings.append(warning("open-end", (4.0, 4.0, 12.0)))
    wall = Scenery([[(0, 3, 6), (4, 3, 6)]])
    names = [page.name for page in pages_of(net, "plan", lambda box: wall, paper="a4")]
    assert names[1:4] == ["Plan - Level +3.00 m, +9.00 m", "Plan - Level +6.00 m", "Plan - Level +12.00 m"]


def test_a_shared_plan_keeps_a_text_that_only_one_of_its_storeys_has():
    corners = [(1, 3, 6), (3, 3, 6), (3, 3.2, 6), (1, 3.2, 6)]
    net = block_of_flats(5).device("arrester", (0, 4, 12))
    _, shared, _ = pages_of(net, "plan", lambda box: Scenery(texts=[("NO DRILLING", corners, 0.2)]))
    assert shared.name == "Plan - Level +3.00 m, +6.00 m, +9.00 m"
    assert "NO DRILLING (Level +6.00 m only)" in [mark.text for mark in shared.scenery if isinstance(mark, Words)]


def test_a_shared_plan_gives_centred_room_numbers_once():
    def centred(text, z):
        half = 0.1 * len(text)
        return (text, [(2 - half, 3, z), (2 + half, 3, z), (2 + half, 3.2, z), (2 - half, 3.2, z)], 0.2)

    scenery = Scenery(texts=[centred("Room 98", 3), centred("Room 99", 6), centred("Room 100", 9)])
    _, shared, _ = pages_of(block_of_flats(5).device("arrester", (0, 4, 12)), "plan", lambda box: scenery)
    assert [mark.text for mark in shared.scenery if isinstance(mark, Words)] == ["Room 98/99/100"]


def test_mains_that_hang_together_in_a_cellar_are_on_one_level():
    """The lowest tap is at 0.6 m, so the ground storey could reach down to -0.6 m, which is between the two mains."""
    net = Net().pipe(
        (0, 0, 0), (0, 0, -2.5), (1, 0, -2.5), (1, 0, -0.7), (3, 0, -0.7), (3, 0, -0.5), (6, 0, -0.5), (6, 0, 0.6)
    )
    levels = places_of(net.tap("wc", (6, 0, 0.6)).result().sized).levels
    assert [levels.of((3, 0, z)) for z in (-2.5, -0.7, -0.5, 0.6)] == [0, 0, 0, 1]


def test_a_riser_diagram_that_overflows_a1_takes_one_a0():
    net = comb(10, 25)
    assert len(pages_of(net, "riser", paper="a1")) == 2
    assert [round(page.width) for page in pages_of(net, "riser")] == [1189]


@pytest.mark.parametrize(("taps", "width_mm"), [(10, 420), (40, 594)])
def test_a_plan_with_many_short_runs_takes_a_larger_paper(taps, width_mm):
    net = Net().pipe((0, 0), (0, 9))
    for number in range(taps):
        start, end = (12 * (number + side) / taps for side in (0, 1))
        net.pipe((start, 9), (end, 9), (end, 9.2)).tap("wc", (end, 9.2))
    assert [round(page.width) for page in pages_of(net, "plan")] == [width_mm]


def test_a_hatch_is_on_its_own_storeys_plan():
    slab = Scenery(hatches=[SceneryHatch([[(0, 3, 3), (4, 3, 3), (4, 5, 3)]], [])])
    pages = pages_of(block_of_flats(3), "plan", lambda box: slab, paper="a4")
    assert [len(page.hatches) for page in pages] == [0, 1, 0]


@pytest.mark.parametrize(("stored", "now"), [("plan 6.00", "plan 6.00"), ("riser (2/2)", "riser"), ("isometric",) * 2])
def test_a_label_that_was_moved_in_a_like_flat_is_still_there(stored, now):
    pin = Pin(Tie("cold", (4.0, 4.5, 6.0)), (7.0, 9.0), 30.0)  # on the pipe to a WC
    (page,) = [page for page in pages_of(block_of_flats(9), pins={stored: [pin]}) if page.key == now]
    (moved,) = [mark for mark in page.marks if isinstance(mark, Words) and mark.is_pinned]
    assert moved.angle_deg == 30 and moved.at == pytest.approx((moved.seen_at[0] + 7, moved.seen_at[1] + 9))


def test_a_site_main_gets_a_site_plan_and_leaves_the_floor_plans_alone():
    net = comb(2, 8)
    net.pipe((0, 0), (-3, 0), (-400, -250))
    net.network.origins[0] = net.network.origins[0]._replace(node=net.node((-400, -250)))
    site, *plans = pages_of(net, views=("plans",))
    assert (site.name, scale_of(site)) == ("Site plan", "1:2000") and {scale_of(page) for page in plans} == {"1:50"}
    assert any(text.startswith("O1") for text in said(site))


def test_a_stray_line_shrinks_nothing_and_is_still_told():
    plans = pages_of(comb(2, 8).pipe((9000, 9000), (9001, 9000)), views=("plans",))
    assert list(map(scale_of, plans)) == list(map(scale_of, pages_of(comb(2, 8), views=("plans",))))
    assert all(any(text.startswith("E1") for text in said(page)) for page in plans)


def test_two_buildings_far_apart_each_get_their_plans():
    net = Net().pipe((0, 0), (2, 0), (4, 0), (6, 0), (300, 0), (302, 0), (304, 0))
    for x in (2, 4, 6, 300, 302, 304):
        net.pipe((x, 0), (x, 5)).tap("wc", (x, 5))
    pages = pages_of(net, views=("plans",))
    assert [page.name for page in pages] == ["Site plan", "Building 1 - Plan", "Building 2 - Plan"]
    assert len({page.key for page in pages}) == 3 and scale_of(pages[2]) == "1:25"


def test_narrow_plans_share_a_sheet_whose_schedule_counts_each_pipe_once():
    net = comb(3, 40)
    pages = pages_of(net, "plan")
    drawn = {mark.element for page in pages for mark in page.marks if isinstance(mark, Stroke)}
    assert len(pages) == 1 and len(drawn - {""}) == 3 * 80
    texts = said(pages[0])
    lengths = [float(texts[place + 3]) for place, text in enumerate(texts) if text == "cold"]
    assert sum(lengths) == pytest.approx(sum(pipe.length_m for pipe in net.result().sized.pipes), abs=0.5)


@pytest.mark.parametrize("scale", [400, 2500, 5000])
def test_a_metric_scale_is_never_written_in_inches(scale):
    assert scale_text(scale) == f"1:{scale}"


def test_each_side_of_a_mixer_shows_its_own_pressure():
    net = Net(300).pipe((0, 0), (1, 0), (2, 0)).pipe((1, 0), (1, 1)).heater((1, 1), loss_pa=80_000)
    net.pipe((1, 1), (2, 0.2), system="hot").tap("basin", (2, 0), (2, 0.2))
    cold, hot = (round(node.pressure_pa / 1000) for node in net.result().schedule.fixtures[0].connections.values())
    plan, diagram = pages_of(net)
    assert cold - hot >= 75 and f"F1 {cold}/{hot} kPa" in said(plan)
    assert {f"F1 {cold} kPa", f"F1 {hot} kPa"} <= set(said(diagram))


def test_an_arresters_stub_has_no_label_but_an_open_end_is_in_doubt():
    net = Net().pipe((0, 0), (3, 0), (6, 0)).tap("wc", (6, 0)).pipe((3, 0), (3, 2))
    assert all(any(text.endswith("?") for text in said(page)) for page in pages_of(net))
    for page in pages_of(net.device("arrester", (3, 2))):
        assert not any("?" in text for text in said(page)) and any("stub" in text for text in said(page))


@pytest.mark.parametrize("paper", ["a1", "a4"])  # on the small one, the showers move to parts of their own
def test_the_main_line_goes_through_the_duty_pump_and_not_the_shorter_bypass(paper):
    net = Net(200).pipe(*((x, 0) for x in range(14))).device("gate-valve", (2, 0), state="closed")
    net.pipe((1, 0), (1, 1), (2, 1), (3, 1), (3, 0)).device("pump", (2, 1), gain_pa=100_000)
    for x in range(4, 14):
        net.pipe((x, 0), (x, 1)).tap("shower", (x, 1))
    page, *_ = pages_of(net, "riser", paper=paper)
    heights = {mark.text: mark.at[1] for mark in page.marks if isinstance(mark, Words)}
    origin, bypass = (next(y for text, y in heights.items() if part in text) for part in ("O1", "closed"))
    assert bypass > origin + 5


def test_texts_that_differ_are_given_together():
    assert in_one_text(["Meter 2: DN15", "Meter 4: DN15"]) == "Meter 2/4: DN15"
    assert in_one_text([f"Room {storey}14" for storey in range(1, 11)]) == "Room 114…1014"
    assert in_one_text(["Store", "Office"]) == "Store / Office"
    assert in_one_text(["Flat 1C", "Flat 2C"]) == "Flat 1C/2C"
    assert in_one_text(["Flat B1", "Flat B2"]) == "Flat B1/B2"
    assert in_one_text([f"Flat {storey}C" for storey in range(12, 0, -1)]) == "Flat 1C…12C"
    assert in_one_text([f"Flat {storey}B" for storey in (1, 2, 4, 5, 6)]) == "Flat 1B/2B/4B…6B"
    assert in_one_text([f"Kv {kv}" for kv in (0.3, 0.35, 0.5, 0.9, 1.4)]) == "Kv 0.3…1.4"


@pytest.mark.parametrize(("apart_mm", "leaders"), [(12, 2), (80, 0)])
def test_a_fixtures_text_is_on_a_leader_where_it_could_be_taken_for_its_neighbours(apart_mm, leaders):
    labels = [
        SheetLabel("ink", f"F{number} 245/198 kPa", Tie("cold", (number, 0, 0)), (x, 100), is_for_fixture=True)
        for number, x in enumerate((100, 100 + apart_mm))
    ]
    marks, unplaced = place_labels(labels, placer_within((0, 0, 300, 200), 2.5, insists=True), [], [])
    assert unplaced == 0 and sum(isinstance(mark, Stroke) for mark in marks) == leaders


def test_a_fixtures_text_keeps_off_its_neighbours():
    bodies = [TurnedBox(x, 106, 1, 0, 6, 6) for x in (100, 116, 132)]
    labels = [
        SheetLabel("ink", "F1 245/198 kPa", Tie("cold", (body.x, 0, 0)), (body.x, 100), is_for_fixture=True, body=body)
        for body in bodies
    ]
    marks, unplaced = place_labels(labels, placer_within((0, 0, 300, 200), 2.5, insists=True), [], [])
    written = [area_of(mark).box() for mark in marks if isinstance(mark, Words)]
    assert unplaced == 0 and not any(overlap(box, body.box()) for box in written for body in bodies)


def test_a_mixer_shows_both_pressures_even_if_they_are_the_same():
    assert pressures_text([[229_200], [228_900]], "en") == "229/229 kPa"


def test_unlike_flats_have_one_scale_on_their_isometric_sheet():
    net = block_of_flats(2)
    for side, z, far_m in ((1, 0, 1), (-1, 0, 2), (1, 3, 3), (-1, 3, 6)):
        net.pipe((side * 3, 4, z), (side * 3, 4 - far_m, z), (side * 3, 4 - far_m, z + 1))
        net.tap("sink", (side * 3, 4 - far_m, z + 1))
    flat_count = 0
    for page in pages_of(net, "isometric"):
        scales = [after for text, after in pairwise(said(page)) if text.startswith("Flat")]
        assert len(set(scales)) <= 1
        flat_count += len(scales)
    assert flat_count == 4


def test_a_plan_just_too_long_for_a2_fills_the_width_of_a1():
    net = Net().pipe((0, 0), (13, 0), (26, 0), (26, 6)).tap("wc", (26, 6)).pipe((13, 0), (13, 6)).tap("wc", (13, 6))
    (plan,) = pages_of(net, "plan")
    assert (plan.width, scale_of(plan)) == (841, "1:40")  # 650 mm of the 693 mm beside the strip


def test_an_isometric_view_joins_a_heater_to_its_pipes_and_says_what_its_schedule_covers():
    net = Net().pipe((0, 0), (2, 0), (2, 0, 1)).pipe((2.6, 0, 1), (2.6, 0, 2), (2.6, 2, 2), system="hot")
    ports = (net.node((2, 0, 1)), net.node((2.6, 0, 1), "hot"))
    net.tap("basin", hot=(2.6, 2, 2)).network.devices.append(Device("water-heater", (2.3, 0.3, 0), ports))
    (page,) = pages_of(net, "isometric")
    strokes = [mark for mark in page.marks if isinstance(mark, Stroke)]
    joined = {stroke.points[-1] for stroke in strokes if stroke.pen == "ink" and stroke.is_fine}
    for system in ("cold", "hot"):
        assert joined & {point for stroke in strokes if stroke.pen == system for point in stroke.points}
    assert "only for the pipes that are drawn on this sheet" in " ".join(said(page))
