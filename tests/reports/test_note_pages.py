"""The calculation note on paper: its front pages, its limit of 30 pages, and the truth of what stands for others."""

import re
from collections import defaultdict
from pathlib import Path

import pytest
from pytest import approx

import plombercad
from plombercad.core.base.findings import Finding, warning
from plombercad.core.base.messages import Message, catalogue
from plombercad.core.documents.sheets.page import Words, width_mm
from plombercad.reports.calculation_note import html_report, report_pages
from plombercad.reports.note.blocks import Column, Row
from plombercad.reports.note.findings import class_of, note_classes
from plombercad.reports.note.like_rows import like_table
from plombercad.reports.note.name_lists import as_ranges
from tests.documents import planned
from tests.networks import EXAMPLES

ROOT = Path(__file__).parents[2]


def lines(page):
    """The texts of a page, line by line from its top."""
    by_height = defaultdict(list)
    for mark in page.marks:
        if isinstance(mark, Words):
            by_height[-round(mark.at[1], 2)].append(mark)
    return [[words.text for words in sorted(line, key=lambda w: w.at[0])] for _, line in sorted(by_height.items())]


def text(*pages):
    return " ".join(cell for page in pages for line in lines(page) for cell in line)


def rows(pages):
    return [line for page in pages for line in lines(page)]


def sized_table(folder, table_rows, project="", **settings):
    (folder / "table.csv").write_text("\n".join(["From,To,Length (m),Rise (m),System,Fixtures", *table_rows]), "utf-8")
    (folder / "table.toml").write_text(project, "utf-8")
    network = plombercad.read(folder / "table.csv", config=folder / "table.toml")
    return plombercad.size(network, plombercad.Settings(**settings))


def assert_within_paper(pages):
    for page in pages:
        for words in (mark for mark in page.marks if isinstance(mark, Words) and not mark.angle_deg):
            width = width_mm(words.text, words.height)
            left = words.at[0] - words.align * width
            assert left > 10 and left + width < page.width - 10 and 5 < words.at[1] < page.height - 10, words


@pytest.fixture(scope="module")
def flats():
    result = planned(EXAMPLES / "flats.dxf")[1]
    return result, report_pages(result, None)


def test_the_cover_names_the_author_and_nobody_else(tmp_path):
    project = '[sheets]\nproject = "Mill"\nclient = "Ann"\nauthor = "Bo"\nnumber = "7-1"\nrevision = "C"\ndate = "May"'
    cover = lines(report_pages(sized_table(tmp_path, ["A,B,3,0,cold,WC"], project), None)[0])
    given = {"Project": "Mill", "Client": "Ann", "Author": "Bo", "Number": "7-1", "Revision": "C", "Date": "May"}
    assert all(list(pair) in cover for pair in given.items())
    assert cover[-5:-1] == [["Name", "Date", "Signature"], ["Prepared by", "Bo"], ["Checked by"], ["Approved by"]]
    assert ["Prepared by"] in lines(report_pages(sized_table(tmp_path, ["A,B,3,0,cold,WC"]), None)[0])


def test_the_contents_give_the_page_of_each_heading(flats):
    _, pages = flats
    contents = lines(pages[1])[1:-1]
    assert contents[0] == ["1. Summary", "3"] and contents[1] == ["2. Findings", "4"] and len(contents) > 12
    assert all([title] in lines(pages[int(number) - 1]) for title, number in contents)


def test_the_summary_keeps_the_assumptions_and_the_annex_the_reading_log(flats):
    result, pages = flats
    summary, whole = text(pages[2]), text(*pages)
    worst = result.schedule.critical_path.fixture
    for part in ("The design passes", "400 kPa", "8 flats, 2 risers", f"{worst.id} (bath)", "Q3 2.5 DN15", "M2–M9"):
        assert part in summary
    assert "Only one washing machine" in summary
    front, _, annex = whole.rpartition("Annex: how the input was read")
    assert "is read as" not in front and annex.count("is read as") == 17
    assert not re.search(r"\bN[0-9]+\b", whole)
    assert_within_paper(pages)


def test_like_flats_are_shown_once_with_the_range_of_their_pressures(flats):
    result, pages = flats
    baths = [fixture for fixture in result.to_dict()["fixtures"] if fixture["kind"] == "bath"]
    shown = [index for index, row in enumerate(rows(pages)) if row[0][0] == "F" and row[1:2] == ["bath"]]
    assert len(baths) == 8 and len(shown) == 1
    own, ranges = rows(pages)[shown[0] : shown[0] + 2]
    pressures = [bath["pressure_kpa"] for bath in baths]
    assert f"{min(pressures):.1f}" in own
    assert ranges[0] == "all 8" and f"{min(pressures):.1f} to {max(pressures):.1f}" in ranges
    assert all(f"Flat {first}–{first + 1}" in text(*pages) for first in (1, 3, 5, 7))


def test_a_figure_that_differs_among_like_units_gets_its_range():
    columns = [Column("id"), Column("borne"), Column("length", ".2f"), Column("loss", ".1f")]
    units = [
        [Row(("P1", "E90", 2.0, 3.0)), Row(("P2", "TB", 1.0, 1.0))],
        [Row(("P8", "", 2.001, 4.5)), Row(("P9", "TB", 1.0, 1.0))],
    ]
    assert [list(row.cells) for row in like_table(columns, units, ["id"], "fr").rows] == [
        ["P1", "E90", "2,00", "3,0"],
        ["les 2", "E90 / –", "", "3,0 à 4,5"],
        ["P2", "TB", "1,00", "1,0"],
    ]


def test_every_row_follows_from_the_one_that_feeds_it(flats):
    """As a checker would: from the printed figures alone, with water at 9.807 kPa a metre."""
    result, pages = flats
    device_kpa = {device["id"]: device["loss_kpa"] for device in result.to_dict()["devices"]}
    table = [row for row in rows(pages) if re.fullmatch("P[0-9P–]+", row[0]) and row[2:3] in (["cold"], ["hot"])]
    end_kpa = {"O1": 400.0} | {row[0].split("–")[-1]: float(row[-1]) for row in table}
    assert len(table) > 30
    for *_, loss, rise, fed_by, end in table:
        before, *devices = fed_by.split(", ")
        start = end_kpa[before] - sum(device_kpa[device] for device in devices)
        assert float(end) == approx(start - float(loss) - 9.807 * float(rise), abs=0.2)


def test_a_short_table_has_every_row_under_its_own_names():
    name = EXAMPLES / "quebec-triplex"
    result = plombercad.size(plombercad.read(f"{name}.csv", config=f"{name}.toml"))
    pages = report_pages(result, None)
    for pipe in result.schedule.pipes:
        (row,) = [row for row in rows(pages) if row[:3] == [pipe.id, pipe.name, f"{pipe.start_node}–{pipe.end_node}"]]
        assert {pipe.size.label, f"{pipe.loss_pa / 1000:.2f}", f"{pipe.end_pressure_pa / 1000:.1f}"} <= set(row)
    assert "left out" not in text(*pages)


def test_the_hotel_shows_every_main_and_one_bathroom():
    pages = report_pages(planned(EXAMPLES / "hotel.dxf")[1], None)
    assert len(pages) <= 30 and "and 159 like it" in text(*pages)
    assert "those that serve most fixtures" not in text(*pages)
    # The first riser feeds the upper zones. Of the four others, the last is furthest from the plant.
    assert ["Riser A"] in rows(pages) and ["Riser E"] in rows(pages)
    assert "Riser E also stands for Riser B, Riser C, Riser D:" in text(*pages)


@pytest.mark.parametrize(("method", "wc", "basin"), [("dtu-60.11", "0.12", "0.2"), ("ipc", "2.2", "0.7")])
def test_fixtures_that_share_a_section_still_show_their_own_loads(tmp_path, method, wc, basin):
    """The base flows of DTU 60.11, and the total loads of a private tank WC and a lavatory in IPC table E103.3(2)."""
    result = sized_table(tmp_path, ["A,B,5,0,cold,WC + basin"], pressure="4 bar", method=method)
    loads = {row[0]: row[2] for row in rows(report_pages(result, None)) if row[:2] in (["WC", "1"], ["basin", "1"])}
    assert loads == {"WC": wc, "basin": basin}


def unlike_storeys():
    for storey in range(60):
        yield f"R{storey},R{storey + 1},3,3,cold,"
        for tap in range(20):
            start = f"S{storey}-{tap - 1}" if tap else f"R{storey + 1}"
            yield f"{start},S{storey}-{tap},{1 + storey / 10},0,cold,WC"


def one_long_main():
    return (f"A{number},A{number + 1},1,0,cold,basin" for number in range(1500))


@pytest.mark.parametrize(
    ("make", "lang", "units"), [(unlike_storeys, "en", "metric"), (one_long_main, "fr", "imperial")]
)
def test_any_network_keeps_to_thirty_pages_and_says_what_is_left_out(tmp_path, make, lang, units):
    project = f'[sheets]\nproject = "{"A long name " * 500}"\nauthor = "{"x" * 5000}"'
    result = sized_table(tmp_path, make(), project, lang=lang, unit_system=units, pressure="0.3 bar")
    pages = report_pages(result, None)
    assert not result.ok and 20 < len(pages) <= 30
    assert lines(pages[3])[0][0].startswith("2. ")
    assert ("want of room" if lang == "en" else "aute de place") in text(*pages)
    assert any(row[0] == result.schedule.critical_path.fixture.id for row in rows(pages))
    assert_within_paper(pages)
    assert html_report(result).count('<path class="cold') >= len(result.schedule.pipes)


def test_every_informative_code_is_classed_and_an_unknown_one_stays_in_front():
    folders = ("core", "dxf_io", "ifc_io", "table_io", "freecad_workbench")
    source = "".join(file.read_text("utf-8") for folder in folders for file in (ROOT / folder).rglob("*.py"))
    manual = (ROOT / "docs" / "findings.md").read_text("utf-8").partition("\n## Notes")[2].partition("\n## ")[0]
    first_cells = " ".join(re.findall(r"^\| (`[^|]*)\|", manual, re.MULTILINE))
    informative = {*re.findall(r'\binfo\(\s*"([a-z0-9-]+)"', source), *re.findall("`([a-z0-9-]+)`", first_cells)}
    assert len(informative) > 80 and informative - set(note_classes()) == set()
    assert [code for code in note_classes() if f"finding.{code}" not in catalogue()] == []
    assert class_of(Finding("not-yet-known", "info", Message("report.open"))) == "assumption"
    assert class_of(Finding("block-read", "warning", Message("report.open"))) == "problem"


def test_ranges_of_names():
    names = ["P4", "P5", "P6", "P9", "Flat 9", "Flat 10", "F4.1", "F4.2", "Room 007", "Room 008", "Hall"]
    assert as_ranges(names) == ["P4–P6", "P9", "Flat 9–10", "F4.1", "F4.2", "Room 007", "Room 008", "Hall"]


def test_many_findings_with_the_same_words_share_a_row_on_paper_alone():
    result = plombercad.size(plombercad.read(EXAMPLES / "flats.dxf"))
    result.findings += [warning("open-end", (x, 0.0, 0.0), element="P1") for x in range(5)]
    (row,) = [line for line in rows(report_pages(result, None)) if "open-end" in line]
    assert row[0] == "W1–W5"
    assert html_report(result).count(">open-end<") == 5


def test_the_summary_tells_of_a_flats_entry_that_has_less_to_spare_than_any_tap(tmp_path):
    def summary(height_m):
        table = ["O,A,1,0,cold,flat entry", f"A,B,{height_m + 1},{height_m},cold,basin"]
        return text(report_pages(sized_table(tmp_path, table, pressure="3 bar"), None)[2])

    # An entry needs 100 kPa and a tap 29 kPa, so the tap has the less to spare only from about 7 m higher up.
    assert "less to spare" in summary(1)
    assert "less to spare" not in summary(9)


def test_each_riser_of_like_flats_is_told_with_its_own_flats(flats):
    assert "Riser A (Flat 1), Riser B (Flat 2)" in text(*flats[1])


def test_a_figure_that_only_rounding_sets_apart_gets_no_range():
    found = like_table(
        [Column("id"), Column("length", ".2f")], [[Row(("P1", 0.875 + bit))] for bit in (-1e-12, 1e-12)], ("id",), "en"
    )
    assert len(found.rows) == 1
