"""Whose name is written where, and what the user states that makes two flats unlike."""

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

import plombercad
from plombercad.core.documents.places.assignment import cheapest_pairs
from plombercad.core.documents.places.places import places_of
from plombercad.core.model.network import FittingOverride, WrittenName
from tests.buildings import block_of_flats
from tests.networks import Net


def places_in(drawing, project=None):
    path = drawing.save(project)
    network = plombercad.read(path, config=project and drawing.folder / "project.toml", origin=(-2000, -1000))
    return places_of(plombercad.size(network).sized)


def short_names(found):
    return [unit.short_name for unit in found.units]


def wall(drawing, x, layer="A-WALL"):
    for face in (x - 100, x + 100):
        drawing.lines((face, 0), (face, 6000), layer=layer)


def row_of_flats(drawing, count, width=13000, wall_layer=None):
    """Flats side by side, each with its meter and its fixtures in its first 4 m."""
    lefts = [number * width for number in range(count)]
    drawing.lines((-2000, -1000), *((left + 500, -1000) for left in lefts))
    for left in lefts:
        drawing.lines((left + 500, -1000), (left + 500, 1000), (left + 4000, 1000), (left + 4000, 3000))
        drawing.lines((left + 2000, 1000), (left + 2000, 3000)).block("METER", (left + 1000, 1000), 50)
        drawing.block("WC", (left + 2000, 3200)).block("SINK", (left + 4000, 3200))
        if wall_layer:
            wall(drawing, left, wall_layer)
    return lefts


@pytest.mark.parametrize("wall_layer", [None, "A-WALL"])
def test_names_that_are_nearer_to_the_next_flat_stay_with_their_own(drawing, wall_layer):
    for left, tag in zip(row_of_flats(drawing, 3, wall_layer=wall_layer), "CBA", strict=True):
        drawing.text(f"Flat {tag}", (left + 9200, 3000))
    assert short_names(places_in(drawing)) == ["Flat C", "Flat B", "Flat A"]


@pytest.mark.parametrize(
    ("wall_layer", "project", "expected"),
    [
        ("A-WALL", None, ["Flat 7", "Unnamed flat 1"]),
        ("L12", '[drawing.layers]\nwalls = ["L12"]', ["Flat 7", "Unnamed flat 1"]),
        (None, None, ["Unnamed flat 1", "Unnamed flat 2"]),
    ],
)
def test_a_name_midway_between_two_flats_needs_a_wall(drawing, wall_layer, project, expected):
    row_of_flats(drawing, 2, width=8000, wall_layer=wall_layer)
    drawing.text("Flat 7", (6300, 3000))
    assert short_names(places_in(drawing, project)) == expected


def test_a_name_out_of_its_own_flats_reach_is_not_given_to_the_next(drawing):
    for number, left in enumerate(row_of_flats(drawing, 3, width=17000, wall_layer="A-WALL"), 1):
        drawing.text(f"Flat {number}", (left + 13000, 3000))
    assert short_names(places_in(drawing)) == ["Unnamed flat 1", "Unnamed flat 2", "Unnamed flat 3"]


def test_a_name_that_is_written_twice_names_one_flat(drawing):
    row_of_flats(drawing, 2, width=8000)
    drawing.text("Flat 7", (3000, 4000)).text("Flat 7", (4500, 5000))
    assert short_names(places_in(drawing)) == ["Flat 7", "Unnamed flat 1"]


def test_a_rooms_name_does_not_pass_through_a_wall(drawing):
    row_of_flats(drawing, 2)
    wall(drawing, 2500)
    drawing.text("Bathroom 1", (100, 5000)).text("Bathroom 2", (2700, 3200))
    found = places_in(drawing)
    assert [found.of_fixture(each.id).room for each in found.units[0].fixtures if each.kind == "wc"] == ["Bathroom 1"]


def test_bathrooms_that_stand_back_to_back_each_take_their_rooms_number(drawing):
    drawing.lines((-2000, -1000), (500, -1000), (500, 1000), (4600, 1000))
    for x, name in ((1400, "BASIN"), (2400, "WC"), (3600, "WC"), (4600, "BASIN")):
        drawing.lines((x, 1000), (x, 2000)).block(name, (x, 2200))
    wall(drawing, 3000)
    drawing.text("Room 101", (1000, 4500)).text("Room 102", (4200, 4500))
    assert {unit.short_name: len(unit.fixtures) for unit in places_in(drawing).units} == {"Room 101": 2, "Room 102": 2}


def test_the_walls_of_each_stacked_storey_are_its_own(drawing):
    project = ""
    for storey, y in enumerate((0, 20000)):
        drawing.space.add_circle((0, y), 50, {"layer": "EF"})
        drawing.lines((0, y), (2000, y), (2000, y + 2000)).block("WC", (2000, y + 2200))
        drawing.text("Bathroom", (3500, y + 2200))
        project += f"[[drawing.storeys]]\nregion = [-3000, {y - 3000}, 9000, {y + 9000}]\nreference = [0, {y}]\n"
        project += f'elevation = "{3 * storey} m"\n'
    drawing.lines((-2000, -1000), (0, 0)).lines((3000, 20000), (3000, 25000), layer="A-WALL")
    found = places_in(drawing, project)
    wheres = [found.of_fixture(fixture.id) for step in found.steps for fixture, _ in step.connections]
    assert {where.level: where.room for where in wheres} == {0: "Bathroom", 1: ""}


def test_a_risers_name_on_every_storey_does_not_go_to_the_riser_beside_it():
    net = Net().pipe((0, 0, 0), (1, 0, 0), (2.5, 0, 0))
    for x in (1, 2.5):
        net.pipe((x, 0, 0), (x, 0, 3), (x, 0, 6))
        for z in (3, 6):
            net.pipe((x, 0, z), (x, 2, z)).tap("basin", (x, 2, z))
    net.network.written_names = [WrittenName("Riser West", (1.2, -0.3, z)) for z in (0, 3, 6)]
    assert [riser.name for riser in places_of(net.result().sized).risers] == ["Riser West", "Unnamed riser 1"]


def test_two_bathrooms_on_one_branch_are_two_units():
    net = Net().pipe((0, 0, 0), (1, 0, 0), (1, 0, 3), (2, 0, 3), (3, 0, 3), (10, 0, 3), (11, 0, 3))
    net.pipe((1, 0, 0), (1, 1, 0)).tap("sink", (1, 1, 0))
    for x, kind in ((2, "wc"), (3, "shower"), (10, "wc"), (11, "shower")):
        net.pipe((x, 0, 3), (x, 1, 3)).tap(kind, (x, 1, 3))
    assert short_names(places_of(net.result().sized)) == ["Bathroom 1", "Bathroom 2"]


@pytest.mark.parametrize(
    ("top_fittings", "is_alike"),
    [
        ("tee, ball valve, 4 elbows", True),
        ("elbow, ball valve, 4 elbows", True),
        ("5 elbows, ball valve", True),
        ("tee, check valve, 4 elbows", False),
        ("tee, 4 elbows", False),
        ("tee, ball valve, 9 elbows", False),
        ("tee, ball valve, 4 elbows, 0.5 m", False),
    ],
)
def test_a_tables_fittings_count_in_likeness_but_for_the_take_off(tmp_path, top_fittings, is_alike):
    rows = ["From,To,Length (m),Rise (m),Fixtures,Fittings", "A,R1,3,3,,", "R1,R2,3,3,,"]
    rows += ['R1,Flat 10,5,0,"WC, basin","tee, ball valve, 4 elbows"', f'R2,Flat 20,5,0,"WC, basin","{top_fittings}"']
    path = tmp_path / "sections.csv"
    path.write_text("\n".join(rows), encoding="utf-8")
    lower, upper = places_of(plombercad.size(plombercad.read(path), plombercad.Settings(pressure="5 bar")).sized).units
    assert [pipe.size for pipe in lower.pipes] == [pipe.size for pipe in upper.pipes]
    assert (upper in lower.alike) == is_alike


def test_a_fitting_that_is_stated_at_a_node_makes_a_flat_and_its_storey_unlike():
    net = block_of_flats(3)
    net.network.overrides.append(FittingOverride(net.node((4, 4, 3)), length_m=0.3))
    found = places_of(net.result().sized)
    assert sorted(map(len, found.like_units)) == [1, 5] and found.like_storeys == [[0], [1], [2]]


@pytest.mark.parametrize("seed", range(30))
def test_the_cheapest_pairs_cost_what_scipys_do(seed):
    random = np.random.default_rng(seed)
    names, things = random.integers(1, 9, 2)
    table = np.where(random.random((names, things)) < 0.6, random.uniform(0, 12, (names, things)), np.inf)
    pairs = cheapest_pairs([{thing: cost for thing, cost in enumerate(row) if cost < np.inf} for row in table], 9.0)
    with_unused = np.hstack([table, np.full((names, names), 9.0)])
    total = sum(table[pair] for pair in pairs.items()) + 9.0 * (names - len(pairs))
    assert len(set(pairs.values())) == len(pairs)
    assert total == pytest.approx(with_unused[linear_sum_assignment(with_unused)].sum())
