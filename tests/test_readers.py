"""Every reader gives a `NetworkSource`. The FreeCAD model's is tested in freecad_workbench/inside."""

import subprocess
import sys
from pathlib import Path

import pytest

import plombercad
from plombercad import _readers
from plombercad._readers import READERS, FileReader, open_source
from plombercad.cli.tasks import find_tasks
from plombercad.core.documents.markup import Markup
from plombercad.core.documents.sheets.compose import compose
from plombercad.core.model.reading import NetworkSource, Offer
from tests.drawings import Drawing, run
from tests.tables import saved

EVERYWHERE = (-100, -100, 100, 100)
TABLE = "From,To,Length (m),Fixtures\nA,B,5,\nB,C,2,wc\nB,D,5,basin\n"
OPTIONS = {"pressure": "3 bar"}


def house(folder):
    return Drawing(folder).house().lines((0, 4000), (9000, 4000), layer="WALLS").text("Kitchen", (0, 3000)).save()


def table(folder):
    return saved(folder, TABLE)


@pytest.mark.parametrize("write", [house, table])
def test_each_source_gives_its_network_and_its_files_and_can_be_drawn(write, tmp_path):
    path = write(tmp_path)
    source = open_source(path, None, OPTIONS)
    assert NetworkSource in type(source).__mro__
    assert source.network is source.network
    assert sorted(fixture.kind for fixture in source.network.fixtures) == ["basin", "wc"]
    assert source.files == [path]
    assert compose(plombercad.size(source.network).sized, source.scenery, source.moved_labels()).pages


def test_a_drawing_offers_its_architecture_its_texts_and_a_copy(tmp_path):
    path = house(tmp_path)
    source = open_source(path, None, {})
    assert [(0, 4, 0), (9, 4, 0)] in [list(line) for line in source.scenery(EVERYWHERE).lines]
    assert [note.text for note in source.written_texts().texts] == ["Kitchen"]
    annotator = source.annotator()
    assert annotator.originals == [path]
    copy = tmp_path / f"copy{annotator.ending(is_check=False)}"
    annotator.write(path, Markup(plombercad.size(source.network).sized), copy)
    assert copy.name == "copy.sized.dxf" and open_source(copy, None, {}).written_texts().own_texts


def test_a_table_says_what_it_lacks_before_it_is_read(tmp_path):
    source = open_source(tmp_path / "absent.csv", None, {})
    assert (source.scenery(EVERYWHERE).lines, source.moved_labels()) == ([], {})
    assert source.written_texts() is None and source.annotator() is None
    assert [source.refusal(offer).code for offer in Offer] == ["table-has-no-labels", "table-has-no-drawing"]


def test_sizing_a_table_needs_no_ezdxf(tmp_path):
    script = "import sys; sys.modules['ezdxf'] = None; from plombercad.cli.main import main; main(sys.argv[1:])"
    command = [sys.executable, "-c", script, "size", table(tmp_path), "--pressure", "3 bar", "--out", tmp_path]
    subprocess.run(command, cwd=Path(__file__).parent.parent, check=True)
    assert (tmp_path / "table.result.json").exists()


class BareSource(NetworkSource):
    """A reader of a new format that gives only what it must."""

    def __init__(self, path, project_file, options):
        self._table = open_source(path.with_name("table.csv"), project_file, options)
        self._path = path

    network = property(lambda self: self._table.network)
    files = property(lambda self: [self._path])


def test_a_new_format_takes_a_reader_and_a_line_in_the_table(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(_readers, "READERS", (*READERS, FileReader(__name__, "BareSource", (".new",), True)))
    table(tmp_path)
    path = tmp_path / "building.new"
    path.touch()
    options = ("--pressure", "3 bar", "--out", tmp_path / "out")
    assert [task.path for task in find_tasks([tmp_path], tmp_path / "out", None)] == [path]
    assert len(plombercad.read(path).fixtures) == 2
    assert run(path, *options) == 0
    assert {file.name for file in (tmp_path / "out").glob("building.*")} == {
        "building.result.json",
        "building.report.html",
    }
    assert run(path, *options, command="check") == 2
    assert run(path, *options, "--format", "dxf") == 2
    told = capsys.readouterr().err
    assert "has no labels to check" in told and "has no drawing to annotate" in told
