"""The Documents menu, and FreeCAD's own reading of our drawings."""

from functools import partial
from pathlib import Path

import FreeCAD
import FreeCADGui
import Import
import pytest
from models import bathroom
from PySide import QtGui

import plombercad
from plombercad.core.sizing.size import size
from plombercad.dxf_io.reading.reader import read_drawing
from plombercad.dxf_io.writing.writer import sheets_of, write_drawing
from plombercad.freecad_workbench.model.model import Model
from plombercad.freecad_workbench.objects.project import presentation_of
from plombercad.table_io.prices.price_list import load_project

ROOT = Path(plombercad.__file__).resolve().parent.parent


def shows_the_model(gui):
    return gui.window().findChild(QtGui.QMdiArea).currentSubWindow().widget().inherits("Gui::View3DInventor")


def test_from_the_settings_to_the_pages_and_the_files(gui, document, tmp_path):
    bathroom(document)
    gui.command("Documents", lambda dialog: gui.ok(dialog, paper="a4", label="{size}", client="Commune"))
    gui.command("Size")
    gui.settle(0.2)
    assert "12x1" in [text.text for text in Model(document).project.ViewObject.Proxy.overlay.labels]
    gui.command("Sheets")
    gui.command("Bill")
    assert [page.Template.Width.Value for page in document.findObjects("TechDraw::DrawPage")] == [297] * 3
    assert len(document.findObjects("Spreadsheet::Sheet")) == 2
    gui.command("SaveDocuments", lambda dialog: gui.ok(dialog, path=str(tmp_path)))
    assert sorted(path.suffix for path in tmp_path.iterdir()) == [".html", ".pdf", ".pdf", ".xlsx"]


def test_prices_are_shown_once_their_box_is_ticked(gui, document):
    bathroom(document)
    assert not presentation_of(Model(document).project).show_prices
    for is_ticked in (True, False):
        gui.command("Documents", partial(gui.ok, show_prices=is_ticked))
        assert presentation_of(Model(document).project).show_prices == is_ticked


@pytest.mark.parametrize("command", ["Sheets", "Bill"])
def test_a_document_opens_in_our_workbench_and_a_tool_returns_to_the_model(gui, document, command):
    bathroom(document)
    gui.command(command)
    gui.settle(0.3)
    assert FreeCADGui.activeWorkbench().name() == "PlomberCADWorkbench" and not shows_the_model(gui)
    gui.command("Pipe")
    assert shows_the_model(gui)


def test_a_file_with_sheets_opens_on_its_model(gui, document, tmp_path):
    bathroom(document)
    gui.command("Sheets")
    gui.command("Std_SaveAs", gui.file_named(tmp_path / "sheets.FCStd"))
    gui.command("Std_CloseAllWindows")
    gui.command("Std_Open", gui.file_named(tmp_path / "sheets.FCStd"))
    gui.settle(0.6)
    assert FreeCADGui.activeWorkbench().name() == "PlomberCADWorkbench" and shows_the_model(gui)


@pytest.mark.parametrize("name", ["examples/flats", "examples/hotel", "../shared/drawings/house-riser"])
def test_freecads_own_importer_opens_a_sized_drawing(name, tmp_path):
    source, config = ROOT / f"{name}.dxf", ROOT / f"{name}.toml"
    if not source.exists():
        pytest.skip("no ../shared folder of reference material beside this checkout")
    plan = read_drawing(source, load_project(config) if config.exists() else None, {})
    result = size(plan.network)
    write_drawing(plan, result.sized, 0, sheets_of(plan, result.sized).pages, tmp_path / "sized.dxf")
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/Draft").SetBool("groupLayers", True)
    edges = []
    for path in (source, tmp_path / "sized.dxf"):
        opened = FreeCAD.newDocument()
        Import.readDXF(str(path), opened.Name)
        edges.append(sum(len(obj.Shape.Edges) for obj in opened.findObjects("Part::Feature")))
        FreeCAD.closeDocument(opened.Name)
    assert 0 < edges[0] < edges[1]
