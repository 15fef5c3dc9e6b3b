"""A count in a tag is read, or told."""

import pytest

import plombercad
from tests.networks import codes, finding

OWN_TAGS = '[drawing.tags]\n"WC*" = "wc"\n"LAV-*" = "basin"'
SURE = [
    *(("WC-1 x120", 120), ("WC-1 × 120", 120), ("WC-1x4", 4), ("WC-1 *4", 4), ("WC-1 (x120)", 120), ("WC-1 (4x)", 4)),
    *(("WC-1 4x", 4), ("(120) WC-1", 120), ("120 x WC-1", 120), ("4xWC-1", 4), ("4 WC-1", 4), ("4 no. WC-1", 4)),
    *(("WC-1 QTY: 4", 4), ("WC-1 (qté 4)", 4), ("WC-1 4 u", 4), ("two WC-1", 2), ("WC-1\\Px4", 4)),
    *(("WC x120", 120), ("WCx3", 3), ("WC-1 x2 & LAV-1 x3", 5), ("WC-1 x2, LAV-1 x3", 5), ("WC-1 x4 (WC-2)", 4)),
    *(("WC-1\\P3 CWFU", 1), ("WC-1 2.5 CWFU", 1), ('WC-1 1/2"', 1), ("WC-12", 1), ("WC-1 (WC-2, WC-3)", 1)),
]
DOUBTFUL = [
    *(("WC-1 x0", 1), ("WC-1 x2.5", 1), ("WC-1 x1,200", 1), ("120 WC-1", 1), ("WC-1 4", 1), ("WC-1 (4)", 4)),
    *(
        ("WC-1 & LAV-1 x2", 4),
        ("WC-1\\P4", 1),
        ("2 WC-1 x3", 3),
        ("WC x-3", 1),
        ("WC-1 x2 LAV-1 x3", 4),
        ("WC-1 x2 LAV-1", 4),
    ),
]


def tagged(drawing, text):
    drawing.lines((0, 0), (3000, 0)).space.add_mtext(text, {"insert": (3050, 50), "char_height": 100})
    return drawing


@pytest.mark.parametrize("project", [None, OWN_TAGS], ids=["usual", "own"])
@pytest.mark.parametrize(("text", "count"), SURE + DOUBTFUL)
def test_a_count_of_any_form(drawing, text, count, project):
    result = tagged(drawing, text).size(project)
    assert (len(result["fixtures"]), "count-doubtful" in codes(result)) == (count, (text, count) in DOUBTFUL)


@pytest.mark.parametrize(
    ("text", "count"), [("deux lavabos", 2), ("lavabos (x 12)", 12), ("1700 BATH", 1), ("DOUCHE 1200x800", 1)]
)
def test_a_caption_s_count_is_not_its_size(drawing, text, count):
    assert len(tagged(drawing, text).size()["fixtures"]) == count


def test_a_large_count_is_named_once(drawing):
    assert "120 × WC" in finding(tagged(drawing, "WC x120").size(), "text-as-fixture")["message"]


def test_a_count_beside_a_single_block_is_told(drawing):
    result = tagged(drawing, "WC x4").block("WC", (3000, 0)).size()
    assert (len(result["fixtures"]), codes(result)) == (1, ["count-unused"])


def test_a_caption_of_a_row_of_blocks_is_no_warning(drawing):
    for x in (1000, 2000, 3000):
        drawing.block("WC", (x, 0))
    result = tagged(drawing, "3 WC").size()
    assert (len(result["fixtures"]), codes(result)) == (3, [])


def test_one_count_has_a_limit(drawing):
    with pytest.raises(plombercad.InputError, match="999 at most"):
        tagged(drawing, "WC x1000").size()


@pytest.mark.parametrize("form", ["tag", "attribute"])
def test_all_counts_together_have_a_limit(drawing, form):
    for y in range(101):
        if form == "tag":
            drawing.text("WC x999", (3000, 1000 * y))
        else:
            drawing.block("WC", (3000, 1000 * y), attributes={"COUNT": "999"})
    with pytest.raises(plombercad.InputError, match="more than 100000 appliances"):
        drawing.lines((0, 0), (3000, 0)).size()
