"""Slips in a file's numbers, lines and code page."""

import re

import ezdxf
import pytest
from pytest import approx

import plombercad
from tests.drawings import Drawing, sized
from tests.networks import codes, finding


def edited(drawing, *changes, encoding="utf-8"):
    text = drawing.save().read_text("utf-8")
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    drawing.path.write_bytes(text.encode(encoding))
    return drawing.path


def result_of(path):
    return plombercad.size(plombercad.read(path, origin=(0, 0)), plombercad.Settings(pressure="3 bar")).to_dict()


def pipe(drawing, name="WC"):
    return drawing.lines((0, 0), (3250.5, 0)).block(name, (3250.5, 0))


def test_decimal_commas_are_read_and_written_as_points(tmp_path):
    drawing = Drawing(tmp_path, units=ezdxf.units.M).lines((0, 0), (2.75, 0), (2.75, 1.5))
    text = drawing.block("WC", (2.75, 1.5), 0.2).text("1,5", (0, 2), 0.1).save().read_text()
    drawing.path.write_text(re.sub(r"(?m)^(-?\d+)\.(\d+)$", r"\1,\2", text))
    result, dxf = sized(drawing.path, tmp_path / "out", "--origin", "0,0", "--pressure", "3bar")
    assert (sum(each["length_m"] for each in result["pipes"]), codes(result)) == (approx(4.25), ["decimal-commas"])
    assert dxf.modelspace()[1].dxf.end == (2.75, 1.5, 0) and dxf.modelspace()[3].dxf.text == "1,5"


def test_a_comma_that_may_mark_thousands_is_refused(drawing):
    with pytest.raises(plombercad.InputError, match=r'"3,250".*thousands'):
        result_of(edited(pipe(drawing), ("3250.5", "3,250")))


@pytest.mark.parametrize("number", ["3250.5mm", "3,250.5", "3.250,5", "3250.5.1"])
def test_any_other_malformed_number_is_told_with_its_line(drawing, number):
    path = edited(pipe(drawing).lines((0, 0), (0, 1777.5)), ("1777.5", number))
    line = path.read_text().split("\n").index(number) + 1
    assert (
        f'Line {line} of the DXF holds the malformed number "{number}"'
        in (finding(result_of(path), "number-cut-short")["message"])
    )


@pytest.mark.parametrize(
    ("count", "is_told"), [("3.0", False), ("3,0", False), ("3.7", True), ("3,7", True), ("3x", True)]
)
def test_an_integer_that_loses_something_is_told(drawing, count, is_told):
    drawing.lines((0, 0), (3000, 0)).block("WC", (1000, 0), column_count=777, column_spacing=1000)
    result = result_of(edited(drawing, ("\n777\n", f"\n{count}\n")))
    assert (len(result["fixtures"]), "number-cut-short" in codes(result)) == (3, is_told)


@pytest.mark.parametrize(
    ("text", "count"), [("WC\nx3", 3), ("WC\n\n x3\n", 3), ("WC\rx3", 3), ("WC\n", 1), ("3\nWC", 3)]
)
def test_a_text_with_line_breaks_is_one_text(drawing, tmp_path, text, count):
    path = edited(drawing.lines((0, 0), (3000, 0)).text("WORDS", (3050, 0)), ("WORDS", text))
    result, dxf = sized(path, tmp_path / "out", "--origin", "0,0", "--pressure", "3bar")
    assert (len(result["fixtures"]), "line-breaks-mended" in codes(result)) == (count, count > 1)
    assert dxf.modelspace()[1].dxf.text.split() == text.split()


@pytest.mark.parametrize("second", ["1", "3", "40"])
def test_a_second_line_that_looks_like_a_group_code_is_refused(drawing, second):
    path = edited(pipe(drawing).text("WORDS", (0, 900)), ("WORDS", f"WC\n{second}"))
    with pytest.raises(plombercad.InputError, match="line break"):
        result_of(path)


@pytest.mark.parametrize("page", ["UNDEFINED", "", "ANSI_0", "ANSI_1200", "idna", "unicode_escape", "cp037", "hex"])
@pytest.mark.parametrize(("name", "told"), [("EVIER", []), ("ÉVIER", ["code-page-assumed"])])
def test_an_unknown_code_page_is_told_where_it_matters(tmp_path, page, name, told):
    drawing = pipe(Drawing(tmp_path, "R2000"), "BLOCKNAME")
    result = result_of(edited(drawing, ("ANSI_1252", page), ("BLOCKNAME", name), encoding="cp1252"))
    assert (result["fixtures"][0]["kind"], codes(result)) == ("sink", told)


def test_letters_that_the_encoding_lacks_are_told(drawing):
    data = pipe(drawing).text("é WORDS", (0, 900)).save().read_bytes()
    drawing.path.write_bytes(data.replace(b"WORDS", b"\xe9"))
    assert codes(result_of(drawing.path)) == ["letters-unread"]


@pytest.mark.parametrize(
    ("page", "name"),
    [(b"dos850", "ÉVIER".encode("cp850")), (b"ANSI_1252", "ÉVIER".encode()), (b"ANSI_1252", rb"\U+00C9VIER")],
)
@pytest.mark.parametrize("form", ["binary", "damaged", "old Mac"])
def test_letters_are_read_alike_in_any_form(tmp_path, page, name, form):
    drawing = pipe(Drawing(tmp_path, "R2000"), "BLOCKNAME")
    drawing.dxf.saveas(drawing.path, fmt="bin" if form == "binary" else "asc")
    data = drawing.path.read_bytes().replace(b"ANSI_1252", page).replace(b"BLOCKNAME", name)
    if form == "damaged":
        data = data.replace(b"  0\nENDSEC\n", b"", 1)
    drawing.path.write_bytes(data.replace(b"\n", b"\r") if form == "old Mac" else data)
    assert result_of(drawing.path)["fixtures"][0]["kind"] == "sink"
