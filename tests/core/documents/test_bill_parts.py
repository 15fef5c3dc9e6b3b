"""The bill lists parts that can be ordered. Each count is worked out by hand."""

import random
from collections import Counter

import pytest
from pytest import approx

import plombercad
from plombercad.core.config.presentation import Presentation
from plombercad.core.documents.bill.cutting import pack
from plombercad.core.documents.bill.estimate import estimate
from tests.networks import Net, random_net


def counted(result, *kinds):
    return {line.code: line.net for line in estimate(result.sized).lines if line.item.kind in kinds}


def fittings(result):
    return {line.code: line.net for line in estimate(result.sized).lines if line.item.category == "fittings"}


def notes(result):
    return {note.key for note in estimate(result.sized).notes}


def junction(inlet, onward, *branches, **settings):
    """Pipes of a metre that meet at a point. A size may follow a material, as in `pex 16x1.5`."""

    def spec(text):
        material, _, size = text.rpartition(" ")
        return {"material": material or None, "size": size}

    net = Net().pipe((0, 0), (1, 0), **spec(inlet))
    for end, text in zip([(2, 0), (1, 1), (1, -1), (1, 0, 1)], (onward, *branches), strict=False):
        if text:
            net.pipe((1, 0), end, **spec(text)).tap("basin", end)
    return net.result(**settings)


@pytest.mark.parametrize(
    ("legs", "material", "parts"),
    [
        (("64x2", "64x2", "10x1"), "copper", ["tee 64x35x64", "reducer 35x18", "reducer 18x10"]),
        (("35x1", "28x1", "18x1", "18x1"), "copper", ["tee 35x18x35", "tee 35x18x35", "reducer 35x28"]),
        (("28x1", None, "14x1", "18x1"), "copper", ["tee 28", "reducer 28x18", "reducer 28x14"]),
        (("15x1", "15x1", "14x1"), "copper", ["tee 15", "reducer 15x14"]),
        (("54x1", "12x1"), "copper", ["reducer 54x28", "reducer 28x14", "reducer 14x12"]),
        (("28x1", "28x1.5"), "copper", ["coupling 28"]),
        (("20x1.9", "16x1.5", "16x1.5"), "pex", ["tee 20x16x16"]),
        (("32x2.9", "16x1.5", "32x2.9"), "pex", ["tee 32", "reducer 32x20", "reducer 20x16"]),
        (("3/4", "1/2", "3/4"), "copper-l", ['tee 3/4"x1/2"x3/4"']),
        (("2", "2", "1/2"), "copper-l", ['tee 2"x2"x3/4"', 'reducer 3/4"x1/2"']),
        (("22x1", "pex 25x2.3"), "copper", ["transition pex 25x22 CU"]),
        (("28x1", "28x1", "pex 16x1.5"), "copper", ["tee 28x16x28", "transition 16x16 PEX"]),
        (("1", "copper-k 1"), "copper-l", ['coupling 1"']),
        (("42x1", "42x1", "22x1", "22x1", "22x1"), "copper", ["tee 42x22x42"] * 3),
    ],
)
def test_a_joint_is_made_up_of_stocked_parts(legs, material, parts):
    found = fittings(junction(*legs, material=material))
    assert {code.replace(f" {material} ", " "): count for code, count in found.items()} == Counter(parts)


def test_a_large_step_goes_by_the_sizes_of_the_market():
    assert fittings(junction("28x1.5", "12x1", market="de")) == {"reducer copper 28x15": 1, "reducer copper 15x12": 1}


def test_a_manifold_goes_by_its_ways():
    star = junction("20x1.9", *["16x1.5"] * 4, material="pex")
    assert fittings(star) == {"manifold DN20x4": 1, "manifold-connector pex 16": 4}
    assert "DN20 × 4 ways" in [line.item.size for line in estimate(star.sized).lines]
    net = Net().pipe((0, 0), (1, 0), size="32x2.9").device("manifold", (1, 0))
    for y in range(13):
        net.pipe((1, 0), (3, y), size="16x1.5").tap("wc", (3, y))
    assert fittings(net.result(material="pex")) == {
        "manifold DN25x6": 1,
        "manifold DN25x7": 1,
        "manifold-connector pex 16": 13,
    }


@pytest.mark.parametrize(
    ("end", "material", "size", "parts"),
    [
        ((1, 1), "copper", "22x1", {"elbow-90 copper 22": 1, "elbow-45 copper 22": 1}),
        ((4, 0.4), "copper", "22x1", {}),
        ((4, 0.4), "galvanised", "DN20", {"elbow-45 galvanised DN20": 2}),
        ((3, 1), "pex", "16x1.5", {}),
    ],
)
def test_a_turn_takes_single_elbows_or_is_bent(end, material, size, parts):
    result = Net().pipe((0, 0), (2, 0), end, size=size).tap("wc", end).result(material=material)
    assert fittings(result) == parts and ("bill.bent" in notes(result)) == (not parts)


def test_a_fixture_on_the_pipe_takes_the_branch_of_its_like():
    net = Net().pipe((0, 0), (1, 0), (2, 0), size="22x1").pipe((2, 0), (3, 0), size="12x1")
    result = net.tap("wc", (1, 0)).tap("wc", (3, 0)).result()
    assert fittings(result) == {"tee copper 22x12x22": 1, "reducer copper 22x12": 1}
    assert "bill.branch-assumed" in notes(result)


def test_a_tables_fittings_have_real_sizes(tmp_path):
    rows = 'From,To,Length,Size,Fittings,Fixtures\nO,A,4,22x1,gate valve,\nA,B,3,14x1,"reducer, return bend",bath\n'
    (tmp_path / "t.csv").write_text(rows)
    result = plombercad.size(plombercad.read(tmp_path / "t.csv"))
    assert fittings(result) == {"elbow-90 copper 14": 2, "reducer copper 22x14": 1}
    assert counted(result, "gate-valve") == {"gate-valve DN20": 1}


@pytest.mark.parametrize("count", [2, 3])
def test_sections_that_leave_the_origin_take_tees_there(tmp_path, count):
    rows = "".join(f"O,N{number},2,14x1,WC\n" for number in range(count))
    (tmp_path / "t.csv").write_text("From,To,Length,Size,Fixtures\n" + rows)
    assert fittings(plombercad.size(plombercad.read(tmp_path / "t.csv"))) == {"tee copper 14": count - 1}


@pytest.mark.parametrize("seed", range(8))
def test_any_network_has_only_parts_that_are_sold_and_enough_pipe_to_cut(seed):
    result = random_net(seed, materials=("copper", "pex", "galvanised", "copper-l", "pp-r")).result()
    bill = estimate(result.sized)
    assert not {line.item.kind for line in bill.lines} & {"cross", "bend", "elbow-135", "elbow-180"}
    assert all(line.item.size and "?" not in line.item.size for line in bill.lines if line.item.category == "fittings")
    pipes = {(line.item.material, line.item.size): line for line in bill.lines if line.item.kind == "pipe"}
    assert sum(line.net for line in pipes.values()) == approx(sum(p["length_m"] for p in result.to_dict()["pipes"]))
    for plan in bill.cutting:
        line = pipes[plan.size.material, plan.size.name]
        assert line.net - 0.01 <= sum(cut.length_um for cut in plan.cuts) / 1e6 <= line.bought + 1e-9
        assert line.lengths >= plan.stock_lengths


@pytest.mark.parametrize(
    ("litres", "settings", "size"),
    [
        (150, {}, "DN20 7 bar"),
        (200, {"market": "de"}, "DN15 6 bar"),
        (None, {"market": "de"}, "DN20 6 bar"),
        (2000, {}, "DN25 7 bar"),
        (300, {"material": "copper-l"}, '3/4" 150 psi'),
    ],
)
def test_a_safety_valve_goes_by_its_own_heater(litres, settings, size):
    net = Net().pipe((0, 0), (1, 0), (2, 0), (3, 0)).device("safety-valve", (2, 0))
    net.heater((3, 0), capacity_m3=litres and litres / 1000).pipe((3, 0), (4, 0), system="hot").tap("bath", hot=(4, 0))
    # A larger heater is nearer as the crow flies, but further along the pipes.
    net.pipe((1, 0), (2, 0.5)).heater((2, 0.5), capacity_m3=9).pipe((2, 0.5), (2, 2), system="hot")
    result = net.tap("bath", hot=(2, 2)).result(**settings)
    assert counted(result, "safety-valve") == {f"safety-valve {size}": 1}
    assert ("bill.unrated" in notes(result)) == (litres is None)


@pytest.mark.parametrize(
    ("kind", "material", "size", "nominal"),
    [
        ("gate-valve", "copper", "54x1", "DN50"),
        ("gate-valve", "copper", "40x1", "DN40"),
        ("gate-valve", "pvc", "40x3", "DN32"),
        ("check-valve", "galvanised", "DN32", "DN32"),
        ("ball-valve", "pex-astm", "3/4", '3/4"'),
        ("arrester", "copper", "10x1", "DN15"),
    ],
)
def test_a_device_goes_by_its_nominal_size(kind, material, size, nominal):
    net = Net().pipe((0, 0), (1, 0), (2, 0), size=size).device(kind, (1, 0)).tap("wc", (2, 0))
    assert counted(net.result(material=material), kind) == {f"{kind} {nominal}": 1}


@pytest.mark.parametrize(
    ("material", "size", "stated", "code"),
    [
        # Class 4 allows 1.5 × 0.054 + 0.16 = 0.241 W/(m K). With 30 mm the pipe loses 0.272, and with 40 mm 0.229.
        ("copper", "54x1", "class 4", "mineral-wool 54x40"),
        # It allows 0.193 here. With half an inch the pipe loses 0.231, and with an inch 0.171.
        ("copper-l", "3/4", "class 4", 'mineral-wool 3/4"x1"'),
        ("copper", "22x1", "13 mm foam", "foam 22x13"),
    ],
)
def test_insulation_has_its_thickness(material, size, stated, code):
    result = Net().pipe((0, 0), (3, 0), size=size, insulation=stated).tap("wc", (3, 0)).result(material=material)
    assert counted(result, "insulation") == {f"insulation {code}": 3}


def riser():
    """Copper 22: 2 m of buried service, 4 m level, 7 m up through the floors at 3 and 6 m, and 0.2 m to a tap."""
    net = Net().pipe((0, 0), (2, 0), size="22x1", zone="service")
    net.pipe((2, 0), (6, 0), (6, 0, 7), (6.2, 0, 7), size="22x1").tap("basin", (6.2, 0, 7))
    net.network.presentation = Presentation(levels_m={"Ground": 0, "First": 3, "Second": 6})
    return net


def test_supports_sleeves_and_couplings_are_on_their_storeys():
    lines = {line.code: line.by_level for line in estimate(riser().result().sized).lines}
    assert lines["support copper 22"] == {0: 3}  # 4 m, at 1.8 m
    assert sum(lines["upright-support copper 22"].values()) == 3  # 7 m, at 2.4 m
    assert lines["sleeve 32"] == {1: 1, 2: 1}
    assert lines["coupling copper 22"] == {0: 1, 2: 1}  # 5 m along, and 5 m up, where the second storey has begun


def test_the_cutting_of_a_riser():
    (plan,) = estimate(riser().result().sized).cutting
    assert [(cut.length_um / 1e6, *cut.ends) for cut in plan.cuts] == [
        (5, "", "coupling"),
        (1, "coupling", "elbow-90"),
        (5, "elbow-90", "coupling"),
        (2, "coupling", "elbow-90"),
        (0.2, "elbow-90", "basin"),
    ]
    assert [(pattern.repeats, pattern.offcut_um / 1e6) for pattern in plan.patterns] == [(2, 0), (1, 1.8)]


def test_enough_bars_are_bought_for_pieces_that_leave_long_offcuts():
    corners = [(3 * ((step + 1) // 2), 3 * (step // 2)) for step in range(7)]
    result = Net().pipe(*corners, size="22x1").tap("wc", corners[-1]).result()
    line = estimate(result.sized).lines[0]
    assert (line.net, line.lengths_with_waste, line.lengths) == (18, 4, 6) and "bill.cutting-governs" in notes(result)


def test_small_pex_comes_in_coils_and_needs_no_coupling():
    result = Net().pipe((0, 0), (12, 0), size="16x1.5").tap("wc", (12, 0)).result(material="pex")
    assert estimate(result.sized).lines[0].bought == 25 and fittings(result) == {}


def test_packing_cuts_each_piece_once_within_its_bar():
    rng = random.Random(1)
    wanted = Counter(rng.randint(1, 500) for _ in range(2000))
    cut = Counter()
    patterns = pack(wanted, 500)
    for repeats, cuts, offcut in patterns:
        assert offcut == 500 - sum(length * count for length, count in cuts.items()) >= 0
        cut.update({length: repeats * count for length, count in cuts.items()})
    assert cut == wanted
    assert sum(pattern.repeats for pattern in patterns) <= 1.05 * sum(wanted.elements()) / 500


def test_a_hot_water_meter_has_a_line_of_its_own_and_falls_back_on_the_plain_price():
    net = Net().pipe((0, 0), (1, 0), (2, 0), (4, 0)).device("meter", (1, 0)).heater((2, 0))
    net.pipe((2, 0), (2, 1), (4, 1), system="hot").device("meter", (2, 1), system="hot")
    net.tap("basin", (4, 0), (4, 1))
    result = net.result(prices={"meter Q3 2.5 DN15": 40})
    meters = {
        line.item.size: (line.net, line.price) for line in estimate(result.sized).lines if line.item.kind == "meter"
    }
    assert meters == {"Q3 2.5 DN15": (1, 40), "Q3 2.5 DN15, for hot water": (1, 40)}
