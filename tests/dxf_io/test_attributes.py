"""Each attribute that bears on a size is used, or told. A pipe that feeds one fixture carries that fixture's flow."""

import pytest
from ezdxf.entities import MText
from ezdxf.lldxf.const import ATTRIB_CONST, ATTRIB_INVISIBLE

from tests.drawings import Drawing
from tests.networks import codes, finding

END = (3000, 0)
SHOWER_L_S = 0.2  # NF DTU 60.11


def shower(drawing, attributes=None):
    return drawing.lines((0, 0), END).block("DOUCHE", END, attributes=attributes)


def flow_and_codes(drawing):
    result = drawing.size()
    return result["pipes"][0]["flow_l_s"], codes(result)


def told(drawing):
    return finding(drawing.size(), "attribute-unread")["message"]


def define(drawing, tag, text, flags=0, block="DOUCHE"):
    return drawing.dxf.blocks[block].add_attdef(tag, (0, 0), text, dxfattribs={"flags": flags, "height": 100})


@pytest.mark.parametrize("flags", [ATTRIB_CONST, ATTRIB_CONST | ATTRIB_INVISIBLE])
def test_a_constant_attribute_counts(drawing, flags):
    define(shower(drawing), "DEBIT", "27 L/min", flags)
    assert flow_and_codes(drawing) == (0.45, [])


def test_a_default_counts_with_a_warning_where_the_insert_lacks_the_attribute(drawing):
    define(shower(drawing), "FLOW", "0.45 L/s")
    assert flow_and_codes(drawing) == (0.45, ["attribute-defaulted"])


@pytest.mark.parametrize(("own", "flow"), [("0.3 L/s", 0.3), ("", SHOWER_L_S)])
def test_the_inserts_own_value_beats_the_default_even_when_blank(drawing, own, flow):
    define(shower(drawing, {"FLOW": own}), "FLOW", "0.45 L/s")
    assert flow_and_codes(drawing) == (flow, [])


@pytest.mark.parametrize("is_constant", [False, True])
def test_a_multi_line_attribute_is_read_whole(tmp_path, is_constant):
    drawing, text = shower(Drawing(tmp_path, "R2018")), MText.new(dxfattribs={"char_height": 100})
    text.text = r"{\C1;0.45}\PL/s"
    holder = define(drawing, "FLOW", "", ATTRIB_CONST) if is_constant else drawing.space[-1].add_attrib("FLOW", "")
    holder.set_mtext(text)
    assert flow_and_codes(drawing) == (0.45, [])


@pytest.mark.parametrize(("tag", "text"), [("Débit:", "0.45 L/s"), ("FLOW", "%%u0.45 L/s")])
def test_marks_in_a_tag_and_codes_in_a_value_do_not_matter(drawing, tag, text):
    assert flow_and_codes(shower(drawing, {tag: text})) == (0.45, [])


@pytest.mark.parametrize(
    ("attributes", "words"),
    [
        ({"FLOW": "0.45"}, '"0.45"'),
        ({"FLOW": "high"}, '"high"'),
        ({"COUNT": "10000"}, "9999"),
        ({"FLWO": "0.45 L/s"}, "FLWO"),
        ({"FLOW_RATE": "0.45"}, "stands for FLOW"),
        ({"Q": "0.45 L/s"}, "stands for FLOW"),
        ({"QUANTITIES": "3"}, "stands for QUANTIT"),
        ({"KINDS": "bath"}, "stands for KIND"),
        ({"LOSS": "0.5 bar"}, '"loss"'),
    ],
)
def test_what_cannot_be_used_is_told(drawing, attributes, words):
    assert flow_and_codes(shower(drawing, attributes)) == (SHOWER_L_S, ["attribute-unread"])
    assert words in told(drawing)


def test_attributes_for_other_purposes_are_no_warning(drawing):
    others = {"MOUNT": "400", "COST": "120", "REF": "D-90", "LOSS": "-", "FLOOR": "2", "USER": "JM"}
    assert flow_and_codes(shower(drawing, others)) == (SHOWER_L_S, [])


def test_two_attributes_that_disagree(drawing):
    assert flow_and_codes(shower(drawing, {"FLOW": "0.3 L/s", "DEBIT": "0.45 L/s"})) == (0.45, ["attribute-unread"])
    assert "FLOW = 0.3 L/s and DEBIT = 0.45 L/s" in told(drawing)


def test_two_attributes_that_agree(drawing):
    assert flow_and_codes(shower(drawing, {"FLOW": "27 L/min", "DEBIT": "0.45 L/s"})) == (0.45, [])


def test_a_loss_and_a_kv_exclude_one_another(drawing):
    shower(drawing).block("COMPTEUR", (1500, 0), attributes={"LOSS": "0.2 bar", "KV": "4"})
    assert "both loss and kv" in told(drawing)


def test_an_attribute_beats_what_the_name_suggests(tmp_path):
    def peak(name, attributes):
        return flow_and_codes(Drawing(tmp_path).lines((0, 0), END).block(name, END, attributes=attributes))

    assert peak("DOUBLE LAVABO", {"COUNT": "3"}) == peak("LAVABO", {"COUNT": "3"}) != peak("DOUBLE LAVABO", {})


def nested(drawing, inner, attributes, outer="POD"):
    drawing.lines((0, 0), END).block(inner, (0, 0), attributes=attributes)
    drawing.space.move_to_layout(drawing.space[-1], drawing.dxf.blocks.new(outer))
    return drawing.space.add_blockref(outer, END)


@pytest.mark.parametrize(("inner", "more"), [("DOUCHE", {}), ("B17", {"KIND": "shower"}), ("HEX", {"TAG": "SH-1"})])
def test_a_nested_block_keeps_its_attributes(drawing, inner, more):
    nested(drawing, inner, more | {"FLOW": "0.45 L/s"})
    assert flow_and_codes(drawing) == (0.45, [])


def test_a_figure_on_a_room_is_told(drawing):
    nested(drawing, "DOUCHE", {}).add_attrib("QTY", "3").is_invisible = True
    assert "QTY = 3" in told(drawing)


def test_a_figure_on_a_part_of_a_fixture_is_told(drawing):
    nested(drawing, "HEAD", {"FLOW": "0.45 L/s"}, outer="DOUCHE")
    assert "FLOW = 0.45 L/s" in told(drawing)


def test_a_room_s_tag_is_its_attribute_and_not_the_default(drawing):
    room = drawing.dxf.blocks.new("BAY")
    room.add_line((0, 0), END, {"layer": "EF"})
    room.add_attdef("TAG", (3050, 0), "WC-1", dxfattribs={"height": 100})
    drawing.space.add_blockref("BAY", (0, 0)).add_auto_attribs({"TAG": "SH-1"})
    assert [fixture["kind"] for fixture in drawing.size()["fixtures"]] == ["shower"]


def test_a_tag_block_may_be_constant_and_give_figures(drawing):
    drawing.lines((0, 0), END).block("HEX", END, attributes={"FLOW": "0.45 L/s"})
    define(drawing, "TAG", "SH-1", ATTRIB_CONST, block="HEX")
    assert flow_and_codes(drawing) == (0.45, [])


def test_the_attribute_of_an_exploded_block_is_told(drawing):
    shower(drawing).space.add_attdef("FLOW", END, "0.45 L/s", dxfattribs={"height": 100})
    assert flow_and_codes(drawing) == (SHOWER_L_S, ["attribute-loose"])
