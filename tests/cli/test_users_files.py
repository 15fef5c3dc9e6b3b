"""No file of the user's is lost to an output, and a run's outputs land together."""

import errno
import json
import os
import shutil
import subprocess
import sys

import openpyxl
import pytest

from tests.drawings import run

USUAL = ["plan.report.html", "plan.result.json", "plan.sized.dxf"]
SECTIONS = [["From", "To", "Length", "Fixtures"], ["Street", "A", 5, "WC"]]


def contents(folder):
    return {file.name: file.read_bytes() for file in sorted(folder.iterdir())}


@pytest.fixture
def out(tmp_path):
    (tmp_path / "out").mkdir()
    return tmp_path / "out"


@pytest.fixture
def table(tmp_path):
    book = openpyxl.Workbook()
    for row in SECTIONS:
        book.active.append(row)
    book.save(tmp_path / "house.xlsx")
    return tmp_path / "house.xlsx"


@pytest.mark.parametrize(
    ("kind", "stem", "extension"),
    [
        *((kind, "plan", kind) for kind in ("pdf", "ifc", "csv", "xlsx", "inp")),
        ("dxf", "plan.sized", "dxf"),
        ("json", "plan.result", "json"),
        ("html", "plan.report", "html"),
    ],
)
def test_a_file_at_an_outputs_path_is_kept_once(drawing, out, capsys, kind, stem, extension):
    (out / f"{stem}.{extension}").write_bytes(b"the architect's")
    arguments = (drawing.house().save(), "--format", kind, "--out", out)
    assert run(*arguments) == 0
    backup = f"{stem}.backup-1.{extension}"
    assert f"kept as {backup}" in capsys.readouterr().out
    first = contents(out)
    assert first[backup] == b"the architect's" != first[f"{stem}.{extension}"]
    assert run(*arguments, "--material", "multilayer") == 0
    assert list(contents(out)) == list(first) and "kept as" not in capsys.readouterr().out


def test_prices_typed_into_the_bill_are_kept_each_time(table, out, capsys):
    for price in ("12.50", "13.75"):
        assert run(table, "--format", "csv", "--out", out, "--lang", "fr") == 0
        with (out / "house.csv").open("a") as bill:
            bill.write(price)
    assert run(table, "--format", "csv", "--out", out, "--lang", "fr") == 0
    kept = contents(out)
    assert kept["house.backup-1.csv"].endswith(b"12.50") and kept["house.backup-2.csv"].endswith(b"13.75")
    assert len(kept) == 3 and "conservé sous le nom house.backup-2.csv" in capsys.readouterr().out


def test_an_edit_that_keeps_the_size_and_the_date_is_seen(table, out):
    run(table, "--format", "csv", "--out", out)
    bill, before = out / "house.csv", (out / "house.csv").stat()
    bill.write_bytes(bill.read_bytes().replace(b"5", b"7"))
    os.utime(bill, ns=(before.st_atime_ns, before.st_mtime_ns))
    run(table, "--format", "csv", "--out", out)
    assert list(contents(out)) == ["house.backup-1.csv", "house.csv"]


def test_a_rerun_in_a_copy_of_the_folder_leaves_no_litter(drawing, out, tmp_path):
    path = drawing.house().save()
    run(path, "--out", out)
    copy = shutil.copytree(out, tmp_path / "copy", copy_function=shutil.copyfile)
    assert run(path, "--out", copy, "--pressure", "0.1bar") == 1
    assert list(contents(copy)) == USUAL and contents(copy) != contents(out)


@pytest.mark.skipif(os.name != "posix", reason="it needs links")
def test_a_link_is_kept_and_not_written_through(table, out, tmp_path):
    (tmp_path / "precious.csv").write_text("mine")
    (out / "house.csv").symlink_to(tmp_path / "precious.csv")
    assert run(table, "--format", "csv", "--out", out) == 0
    assert (tmp_path / "precious.csv").read_text() == "mine" and (out / "house.backup-1.csv").is_symlink()


@pytest.mark.parametrize("has_links", [True, False])
@pytest.mark.parametrize("locked", ["plan.sized.dxf", "plan.csv", "plan.xlsx"])
def test_a_locked_output_leaves_everything_as_it_was(drawing, out, monkeypatch, capsys, locked, has_links):
    """Windows refuses to replace a file that is open. Here the system call is made to refuse it."""
    path, replace = drawing.house().save(), os.replace
    run(path, "--out", out, "--format", "dxf,json,xlsx")
    (out / "plan.csv").write_text("mine")
    before = contents(out)

    def replace_unless_locked(source, target):
        if locked in (os.fspath(name).rpartition(os.sep)[2] for name in (source, target)):
            raise PermissionError(errno.EACCES, "The file is in use")
        replace(source, target)

    def no_link(*_, **__):
        raise OSError(errno.EPERM, "This disk has no links")

    monkeypatch.setattr(os, "replace", replace_unless_locked)
    if not has_links:
        monkeypatch.setattr(os, "link", no_link)
    assert run(path, "--out", out, "--format", "dxf,json,html,csv,xlsx", "--material", "multilayer") == 2
    assert contents(out) == before
    assert f"{locked} cannot be written (The file is in use); close it" in capsys.readouterr().err


def test_a_batch_tells_of_each_backup_once_and_never_sizes_one(drawing, tmp_path, capsys):
    (archive := tmp_path / "archive").mkdir()
    drawing.house().save()
    for number in range(11):
        shutil.copy(drawing.path, archive / f"{number}.dxf")
    shutil.copy(drawing.path, archive / "7.sized.dxf")
    (archive / "plombercad-size-summary.csv").write_text("my remarks")
    assert run(archive, "--out", archive, "--format", "dxf", "--paper", "none") == 0
    told = capsys.readouterr().out
    assert told.count("7.sized.backup-1.dxf") == told.count("summary.backup-1.csv") == 1
    names = list(contents(archive))
    assert run(archive, "--out", archive, "--format", "dxf", "--paper", "none") == 0
    assert list(contents(archive)) == names and "backup" not in capsys.readouterr().out


def test_inspect_keeps_a_picture_and_its_json_stays_json(drawing, out, capsys):
    (out / "plan.preview.svg").write_text("mine")
    assert run(drawing.house().save(), "--out", out, "--json", command="inspect") == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["backups"] == [str(out / "plan.preview.backup-1.svg")]
    assert "kept as plan.preview.backup-1.svg" in printed.err


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii", "utf-16"])
def test_json_is_utf_8_under_any_console_encoding(drawing, table, out, encoding):
    plan = drawing.house().lines((0, 5000), (10, 5000), layer="Вода").save()
    for arguments, expected in (
        (("inspect", plan, "--out", out), "Вода"),
        (("compare", table, "--methods", "dtu-60.11"), "Ø"),
        (("calc", "diameter", "--fixtures", "2 WC"), "Ø"),
    ):
        command = [sys.executable, "-m", "plombercad", *map(str, arguments), "--json"]
        printed = subprocess.check_output(command, env=os.environ | {"PYTHONIOENCODING": encoding})
        assert expected in str(json.loads(printed.decode("utf-8")))
