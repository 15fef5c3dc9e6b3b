"""Equivalent lengths, in bores: 30 for a 90° elbow, 16 for a 45°, 20 along a tee's run and 60 into its branch."""

import math

import pytest
from pytest import approx

from tests.networks import Net, pipe_at

LOCKED = {"size": "22x1"}


def bores(pipe):
    return pipe["equivalent_length_m"] / pipe["inner_diameter_mm"] * 1000


def kinds(result):
    return sorted(fitting["kind"] for fitting in result["fittings"])


def star(*ends, **spec):
    net = Net().pipe((0, 0), (1, 0), **spec)
    for end in ends:
        net.pipe((1, 0), end, **spec).tap("sink", end)
    return net


@pytest.mark.parametrize(
    ("degrees", "fittings", "length"),
    [
        (0, [], 0),
        (1, [], 0),
        (9, ["bend"], 3.2),
        (30, ["elbow-45"], 16),
        (45, ["elbow-45"], 16),
        (88, ["elbow-90"], 30),
        (135, ["elbow-135"], 46),
        (170, ["elbow-180"], 67),
    ],
)
def test_elbows_by_angle_in_any_plane(degrees, fittings, length):
    across = math.sin(math.radians(degrees))
    result = star((1 + math.cos(math.radians(degrees)), 0.6 * across, 0.8 * across)).size()
    assert kinds(result) == fittings
    assert [bores(pipe) for pipe in result["pipes"]] == approx([0, length], abs=1e-3)


def test_a_tee_tells_its_run_from_its_branch():
    result = star((1, 1), (2, 0), **LOCKED).size()
    assert [bores(pipe_at(result, at)) for at in ((0.5, 0), (1.5, 0), (1, 0.5))] == approx([0, 20, 60])
    assert [(f["kind"], f["position"], f["reducing"]) for f in result["fittings"]] == [("tee", [1, 0, 0], False)]


def test_a_tee_fed_by_its_branch_has_no_run():
    assert [bores(pipe) for pipe in star((1, 1), (1, -1)).size()["pipes"]] == approx([0, 60, 60])


def test_a_reducing_tee_counts_at_each_pipes_own_size():
    net = Net().pipe((0, 0), (1, 0), (2, 0), **LOCKED).pipe((1, 0), (1, 1), size="14x1")
    result = net.tap("sink", (2, 0)).tap("wc", (1, 1)).size()
    (tee,) = result["fittings"]
    assert (tee["kind"], tee["reducing"], tee["sizes"]) == ("tee", True, ["22x1", "22x1", "14x1"])
    assert pipe_at(result, (1, 0.5))["equivalent_length_m"] == approx(60 * 0.012)


def test_cross():
    result = star((2, 0), (1, 1), (1, -1), **LOCKED).size()
    assert kinds(result) == ["cross"]
    assert sorted(bores(pipe) for pipe in result["pipes"]) == approx([0, 20, 60, 60])


def test_four_outlets_are_a_manifold():
    result = star((2, 0), (1, 1), (1, -1), (2, 1)).size()
    assert kinds(result) == ["manifold"]
    assert sorted(bores(pipe) for pipe in result["pipes"]) == approx([0, 60, 60, 60, 60])


def test_a_fixture_along_a_pipe_makes_a_tee():
    result = star((2, 0), **LOCKED).tap("wc", (1, 0)).size()
    assert kinds(result) == ["tee"]
    assert bores(pipe_at(result, (1.5, 0))) == approx(20)


@pytest.mark.parametrize(("first", "second", "narrow"), [("22x1", "14x1", 1), ("14x1", "22x1", 0)])
def test_a_reducer_goes_to_the_narrower_pipe(first, second, narrow):
    result = Net().pipe((0, 0), (1, 0), size=first).pipe((1, 0), (2, 0), size=second).tap("sink", (2, 0)).size()
    assert kinds(result) == ["reducer"]
    pipe = result["pipes"][narrow]
    # 0.2 L/s in 12 mm is 1.768 m/s, and 0.4 × ρV²/2 is 0.625 kPa.
    assert pipe["equivalent_length_m"] * pipe["gradient_kpa_m"] == approx(0.625, abs=1e-3)
    assert result["pipes"][1 - narrow]["equivalent_length_m"] == 0


@pytest.mark.parametrize(("kind", "length"), [("gate-valve", 8), ("check-valve", 100), ("globe-valve", 340)])
def test_valves(kind, length):
    assert [bores(pipe) for pipe in star((2, 0)).device(kind, (1, 0)).size()["pipes"]] == approx([length, 0])
    assert [bores(pipe) for pipe in star((2, 0)).device(kind, (0, 0)).size()["pipes"]] == approx([length, 0])


@pytest.mark.parametrize(("settings", "factor"), [({}, 1.15), ({"loss_percent": 25}, 1.25)])
def test_the_percentage_replaces_equivalent_lengths(settings, factor):
    result = star((1, 3), (2, 0)).device("globe-valve", (0, 0)).size(losses="percent", **settings)
    assert kinds(result) == ["tee"]
    for pipe in result["pipes"]:
        assert pipe["loss_kpa"] == approx(factor * pipe["length_m"] * pipe["gradient_kpa_m"], rel=1e-5)
