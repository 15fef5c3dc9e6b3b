"""Figures under the trade's own tags, and counts on or beside a block, are read or told."""

import pytest

from tests.drawings import Drawing
from tests.networks import codes

END = (3000, 0)


def basin(drawing, attributes=None):
    return drawing.lines((0, 0), END).block("LAVABO", END, attributes=attributes)


@pytest.mark.parametrize("tag", ["PRESSURE_DROP", "PDC", "Perte de charge"])
def test_other_names_of_a_loss(tmp_path, tag):
    def sized(attributes):
        return basin(Drawing(tmp_path)).block("CLAPET", (1500, 0), attributes=attributes).size()["fixtures"]

    assert sized({tag: "0.8 bar"}) == sized({"LOSS": "0.8 bar"}) != sized({})


def test_another_name_of_a_minimum_pressure(tmp_path):
    def sized(attributes):
        return basin(Drawing(tmp_path), attributes).size()["fixtures"]

    assert sized({"PMIN": "2 bar"}) == sized({"MIN_PRESSURE": "2 bar"}) != sized({})


@pytest.mark.parametrize(
    ("tag", "text", "is_told"),
    [
        *(("DP", "0.8 bar", True), ("CV", "1", True), ("DROP_KPA", "80", True), ("X", "0.8 bar", True)),
        *(("PN", "16 bar", False), ("MAX_PSI", "150", False), ("HEIGHT", "1.2 m", False)),
    ],
)
def test_an_unknown_tag_on_a_device(drawing, tag, text, is_told):
    result = basin(drawing).block("COMPTEUR", (1500, 0), attributes={tag: text}).size()
    assert ("attribute-unread" in codes(result)) == is_told


@pytest.mark.parametrize(
    ("tag", "text", "told"),
    [
        *(("GPM", "5", ["attribute-unread"]), ("P_REQ", "3 bar", ["attribute-unread"])),
        *(("TAG", "LAV-1 x4", ["count-unused"]), ("TAG", "(4) P-2", ["count-unused"])),
        *(("TAG", "LAV-1 (TYP. 4)", ["tag-typical"]), ("TAG", "LAV-1", []), ("TAG", "LAV-1 (TYP.)", [])),
        *(("MODEL", "X200", []), ("SIZE", "600x450", []), ("NOTE", "3 holes", []), ("HEIGHT", "0.85 m", [])),
        ("GRAB_BAR", "2", []),
    ],
)
def test_an_unknown_tag_on_a_fixture(drawing, tag, text, told):
    assert codes(basin(drawing, {tag: text}).size()) == told


def test_a_count_that_is_also_stated_is_no_warning(drawing):
    assert codes(basin(drawing, {"TAG": "LAV-1 x4", "COUNT": "4"}).size()) == []


@pytest.mark.parametrize(
    ("text", "y", "told"),
    [("x4", 300, ["count-unused"]), ("(TYP. 4)", 300, ["tag-typical"]), ("x4", 5000, []), ("(4)", 300, [])],
)
def test_a_bare_count_beside_a_block(drawing, text, y, told):
    assert codes(basin(drawing).text(text, (3000, y)).size()) == told


def test_a_bare_count_of_a_row_of_blocks_is_no_warning(drawing):
    assert codes(basin(drawing).block("LAVABO", (2000, 0)).text("x2", (3000, 300)).size()) == []
