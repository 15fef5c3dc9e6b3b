"""The workbook's cutting list and table of sections, read back with openpyxl."""

import openpyxl
import pytest
from pytest import approx

import plombercad
from plombercad.core.sizing.result import Result
from plombercad.reports.documents import writers_of
from plombercad.reports.file_types.xlsx import SheetColumn, WorkbookSheet, write_workbook
from tests.buildings import block_of_flats
from tests.networks import Net


def workbook(result, folder):
    writers_of("xlsx", result, None, None)[".xlsx"](folder / "bill.xlsx")
    return openpyxl.load_workbook(folder / "bill.xlsx")


def records(sheet):
    """The rows of a sheet's table, by the titles of its columns."""
    titles, *rows = ([cell.value for cell in row] for row in sheet[sheet.auto_filter.ref])
    return [dict(zip(titles, row, strict=True)) for row in rows]


def test_like_pieces_are_together_with_their_places(tmp_path):
    rows = records(workbook(block_of_flats(2).result(), tmp_path)["Cutting list"])
    to_showers = [row for row in rows if row["Length (m)"] == 0.8]  # the last hot pipe of each of the four flats
    assert [(row["Pieces of this length"], row["Storey"], row["Pieces here"]) for row in to_showers] == [
        (4, "Level +0.00 m", 2),
        (None, "Level +3.00 m", 2),
    ]
    assert to_showers[0]["Between"] == "90° elbow – shower" and to_showers[0]["Where"].count("Flat") == 2


def test_the_plan_is_in_inches_for_an_imperial_reader(tmp_path):
    net = Net().pipe((0, 0), (3.048, 0), (3.048, 1), size="1/2").tap("wc", (3.048, 1))
    (row,) = records(workbook(net.result(method="upc"), tmp_path)["Cutting plan"])
    assert list(row.values())[2:] == [240, 1, "1 × 120.0  +  1 × 39.5", 80.5]


def test_the_formula_of_the_lengths_keeps_to_the_cutting(tmp_path):
    net = Net().pipe((0, 0), (3, 0), (3, 3), (6, 3), size="22x1").tap("wc", (6, 3))
    assert workbook(net.result(), tmp_path)["Total"]["I4"].value == "=ROUNDUP(ROUND(MAX(F4*(1+G4/100),15)/H4,6),0)"


@pytest.mark.parametrize(
    ("unit_system", "length", "per_m", "loss", "per_kpa"),
    [("metric", "Length (m)", 1, "Loss (kPa)", 1), ("imperial", "Length (ft)", 3.28084, "Loss (psi)", 0.145038)],
)
def test_each_pipe_has_its_row_of_numbers(tmp_path, unit_system, length, per_m, loss, per_kpa):
    result = block_of_flats(2).result(unit_system=unit_system)
    rows = {row["No."]: row for row in records(workbook(result, tmp_path)["Sections"])}
    pipes = result.to_dict()["pipes"]
    assert len(rows) == len(pipes)
    for pipe in pipes:
        row = rows[pipe["id"]]
        assert row[length] == approx(pipe["length_m"] * per_m, abs=1e-3)
        assert row[loss] == approx(pipe["loss_kpa"] * per_kpa, abs=1e-3)
        assert row["Fixtures"] == pipe["fixture_count"]


def test_a_sections_name_stays_text_on_every_sheet(tmp_path):
    (tmp_path / "t.csv").write_text("Name,From,To,Length,Fixtures\n=1+1 <b>,A,B,3,WC\n007,A,C,2,WC\n")
    book = workbook(plombercad.size(plombercad.read(tmp_path / "t.csv")), tmp_path)
    for sheet in ("Cutting list", "Sections"):
        assert {("=1+1 <b>", "s"), ("007", "s")} <= {
            (cell.value, cell.data_type) for row in book[sheet] for cell in row
        }


def test_a_network_that_could_not_be_sized_still_has_a_workbook(tmp_path):
    network = Net().pipe((0, 0), (3, 0)).network
    result = Result.refused(network, plombercad.Settings(), plombercad.InputError("taxes-mixed"))
    assert "pipe with no size" in [cell.value for cell in workbook(result, tmp_path)["Total"]["B"]]


def test_awkward_cells_and_many_columns(tmp_path):
    columns = [SheetColumn(f"c{number}", 9, "0.0") for number in range(28)]
    cells = ["_x0041_", " a\x00&b ", float("nan"), *range(25)]
    write_workbook([WorkbookSheet("L'eau", ["Title"], columns, [cells])], tmp_path / "a.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx")["L'eau"]
    assert [sheet[f"{letter}4"].value for letter in ("A", "B", "C", "AB")] == ["_x0041_", " a &b ", None, 24]
