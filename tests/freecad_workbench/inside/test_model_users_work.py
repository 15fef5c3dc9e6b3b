"""Neither a file of the user's nor a cell typed into the bill is lost."""

import csv
import zipfile

import FreeCAD
import pytest
from models import bathroom, pipe_at

from plombercad import InputError
from plombercad.freecad_workbench import api
from plombercad.freecad_workbench.base import users_work

THEIRS = b"the architect's own"
EXPORTS = {
    "villa.ifc": lambda document, path: api.export_documents(document, path.parent, ["ifc"]),
    "villa.csv": lambda document, path: api.export_documents(document, path.parent, ["csv"]),
    "villa.html": api.export_report,
    "villa.dxf": api.export_dxf,
}


@pytest.fixture
def villa(document):
    bathroom(document)
    document.Label = "villa"
    return document


def names(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize("name", EXPORTS)
def test_a_file_of_the_users_is_kept_and_named_and_a_rerun_leaves_no_litter(villa, tmp_path, capfd, name):
    target, backup = tmp_path / name, name.replace(".", ".backup-1.")
    target.write_bytes(THEIRS)
    returned = EXPORTS[name](villa, target)
    assert returned in (None, [target]) and target.read_bytes() != THEIRS
    assert (tmp_path / backup).read_bytes() == THEIRS and backup in "".join(capfd.readouterr())
    EXPORTS[name](villa, target)
    assert names(tmp_path) == sorted([name, backup]) and "backup" not in "".join(capfd.readouterr())


@pytest.mark.parametrize("export", [api.export_report, api.export_dxf])
def test_the_models_own_file_is_never_an_output(villa, tmp_path, export):
    villa.saveAs(str(tmp_path / "villa.FCStd"))
    saved = (tmp_path / "villa.FCStd").read_bytes()
    with pytest.raises(InputError, match="model's own file"):
        export(villa, villa.FileName)
    assert (tmp_path / "villa.FCStd").read_bytes() == saved


def row_of(sheet, code):
    return next(row for row in range(1, 60) if getattr(sheet, f"M{row}", None) == code)


def copies(document):
    return [sheet for sheet in document.findObjects("Spreadsheet::Sheet") if sheet.Label.startswith("Kept copy")]


@pytest.mark.parametrize(("typed", "price"), [("150", 150), ("'149,50 €", 149.5), ("'12 / box of 4", 3)])
def test_a_price_is_kept_however_it_is_typed_and_needs_no_copy(villa, typed, price):
    total, _ = api.add_bill(villa)
    total.set(f"K{row_of(total, 'wc')}", typed)
    api.set_pipes([pipe_at(villa, 1000, 0, 0)], size="28x1")
    for _ in range(2):
        api.add_bill(villa)
        assert getattr(total, f"L{row_of(total, 'wc')}") == price and copies(villa) == []


def pipe_row(sheet):
    return next(row for row in range(1, 60) if str(getattr(sheet, f"M{row}", "")).startswith("pipe "))


@pytest.mark.parametrize(
    ("typed", "per_metre"),
    [("12.5/m", 12.5), ("3.048/ft", 10), ("42 / 5 m", 8.4), ("$2.60", 2.6), ("1 250,50", 1250.5), ("9 € le m", 9)],
)
def test_a_price_is_kept_whatever_freecad_makes_of_the_keys(villa, typed, per_metre):
    total, _ = api.add_bill(villa)
    total.set(f"K{pipe_row(total)}", typed)
    for _ in range(2):
        api.add_bill(villa)
        assert getattr(total, f"K{pipe_row(total)}") == pytest.approx(per_metre) and copies(villa) == []


def test_prices_that_were_only_typed_are_in_the_saved_documents(villa, tmp_path):
    total, _ = api.add_bill(villa)
    total.set(f"K{row_of(total, 'wc')}", "187.25")
    steps = villa.UndoCount
    table, workbook = api.export_documents(villa, tmp_path, ["csv", "xlsx"])
    with table.open(encoding="utf-8-sig") as lines:
        assert any(row[-1:] == ["wc"] and "187.25" in row for row in csv.reader(lines))
    with zipfile.ZipFile(workbook) as parts:
        assert any(b"<v>187.25</v>" in parts.read(name) for name in parts.namelist())
    assert getattr(total, f"L{row_of(total, 'wc')}") == 187.25 and total.WaterState
    assert villa.UndoCount == steps + 1 and copies(villa) == []


def test_a_typed_price_that_cannot_be_read_is_named_when_the_documents_are_saved(villa, tmp_path, capfd):
    total, _ = api.add_bill(villa)
    api.export_documents(villa, tmp_path, ["csv"])
    assert "not a price" not in "".join(capfd.readouterr())
    total.set(f"K{row_of(total, 'wc')}", "on request")
    api.export_documents(villa, tmp_path, ["csv"])
    assert "unit price of wc is not a price" in "".join(capfd.readouterr())


@pytest.mark.parametrize(
    ("which", "address", "typed"),
    [
        (0, "P9", "'Ask Smith & <Sons>"),
        (0, "B70", "=12 * 45"),
        (0, "K{wc}", "=120 * 1.25"),
        (0, "K{wc}", "'on request"),
        (0, "F{wc}", "3"),
        (0, "A1", "'Tender 14"),
        (1, "H6", "42"),
    ],
)
def test_any_other_cell_is_kept_in_a_copy_of_its_sheet(villa, capfd, which, address, typed):
    sheets = api.add_bill(villa)
    address = address.format(wc=row_of(sheets[0], "wc"))
    sheets[which].set(address, typed)
    content = sheets[which].getContents(address).removeprefix("'")
    api.set_pipes([pipe_at(villa, 1000, 0, 0)], size="28x1")
    assert api.add_bill(villa) == sheets
    (copy,) = copies(villa)
    assert copy.getContents(address).endswith(content) and copy.Label in "".join(capfd.readouterr())
    assert not sheets[which].getContents(address).endswith(content)
    assert api.add_bill(villa) == sheets and copies(villa) == [copy]
    assert not [obj.Name for obj in villa.Objects if "Invalid" in obj.State]


def test_making_the_bill_again_is_undone_with_its_copy(villa):
    total, _ = api.add_bill(villa)
    total.set("P9", "'Note")
    api.add_bill(villa)
    villa.undo()
    villa.recompute()
    assert copies(villa) == [] and total.P9 == "Note" and total.A1 == "Bill of materials: villa"
    api.add_bill(villa)
    assert len(copies(villa)) == 1


def test_an_untouched_bill_gets_no_copy_after_reopening(villa, tmp_path):
    api.project(villa, material="copper-l", prices={"wc": 123.456})
    api.add_bill(villa)
    villa.saveCopy(str(tmp_path / "villa.FCStd"))
    again = FreeCAD.openDocument(str(tmp_path / "villa.FCStd"))
    api.add_appliance(again, "meter", (1000, 0, 0))
    api.add_bill(again)
    assert len(again.findObjects("Spreadsheet::Sheet")) == 2


@pytest.mark.parametrize("is_edited", [False, True])
def test_a_bill_from_the_first_release_is_copied_only_if_it_holds_more(samples, is_edited):
    document = FreeCAD.openDocument(str(samples / "documents-v1.FCStd"))
    if is_edited:
        document.findObjects("Spreadsheet::Sheet")[0].set("P9", "'Note")
    api.add_bill(document)
    assert [copy.P9 for copy in copies(document)] == (["Note"] if is_edited else [])


def test_a_doubt_about_a_price_list_is_told(villa, tmp_path):
    (tmp_path / "prices.csv").write_text("Code,Price\nbasin,#N/A\nwc,90\n")
    told, user = [], users_work.User()
    user.tell = told.extend
    with users_work.dealing_with(user):
        api.set_documents(villa, prices=tmp_path / "prices.csv")
    assert len(told) == 1 and "2" in told[0].text()


@pytest.mark.parametrize("typed", ["", "'ask the supplier"])
def test_a_deleted_price_stays_deleted_and_leaves_no_failing_formula(villa, tmp_path, typed):
    api.project(villa, prices={"wc": 123.45, "shower": 80})
    total, _ = api.add_bill(villa)
    cell = f"K{row_of(total, 'wc')}"
    total.set(cell, typed) if typed else total.clear(cell)
    (path,) = api.export_documents(villa, tmp_path, ["csv"])
    assert "123.45" not in path.read_text("utf-8-sig") and getattr(total, cell) == "missing"
    assert getattr(total, f"K{row_of(total, 'shower')}") == 80 and len(copies(villa)) == bool(typed)
    villa.recompute()
    assert [obj.Label for obj in villa.Objects if "Invalid" in obj.State] == []


def test_a_deleted_price_that_a_wider_entry_gives_again_is_told(villa, capfd):
    api.project(villa, prices={"elbow-90": 2})
    total, _ = api.add_bill(villa)
    row = next(row for row in range(1, 60) if str(getattr(total, f"M{row}", "")).startswith("elbow-90"))
    total.clear(f"K{row}")
    api.add_bill(villa)
    assert "wider entry" in "".join(capfd.readouterr()) and getattr(total, f"K{row}") == 2
