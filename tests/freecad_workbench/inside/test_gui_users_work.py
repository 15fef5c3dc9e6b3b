"""The commands ask before they replace a file of the user's, and say under what name it is kept."""

from functools import partial

import Arch
import Draft
import FreeCAD
import FreeCADGui
import pytest
from models import bathroom, ends
from PySide import QtCore, QtGui

from plombercad.freecad_workbench import dxf_files
from plombercad.freecad_workbench.model.model import Model

THEIRS = b"the architect's own"


def pressing(button, expected):
    def answer(box):
        assert expected in box.text()
        box.button(button).click()

    return answer


def replacing(name):
    return pressing(QtGui.QMessageBox.Yes, name)


def cancelling(name):
    return pressing(QtGui.QMessageBox.Cancel, name)


def reading(words):
    return pressing(QtGui.QMessageBox.Ok, words)


def with_notice(gui, action, *answers):
    """A notice opens once the command is over, which may be after a slow repaint."""
    if isinstance(action, str):
        action = partial(FreeCADGui.runCommand, f"PlomberCAD_{action}")

    def act_and_wait():
        action()
        for _ in range(5):
            gui.settle()

    gui.answering(act_and_wait, *answers)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_save_the_documents_asks_and_cancel_writes_nothing(gui, document, tmp_path):
    bathroom(document)
    document.Label = "villa"
    (tmp_path / "villa.ifc").write_bytes(THEIRS)
    choices = {"as_ifc": True, "as_pdf": False, "path": str(tmp_path)}

    def question_on_ok(form, button):
        asked, timer = [], QtCore.QTimer()

        def answer():
            if isinstance(box := QtGui.QApplication.activeModalWidget(), QtGui.QMessageBox):
                timer.stop()
                asked.append(box.text())
                box.button(button).click()

        timer.timeout.connect(answer)
        timer.start(20)
        gui.ok(form)
        timer.stop()
        return asked[0]

    def cancel_then_replace(form):
        gui.fill(form, **choices)
        assert "villa.ifc" in question_on_ok(form, QtGui.QMessageBox.Cancel)
        assert contents(tmp_path) == {"villa.ifc": THEIRS} and "Nothing was written" in form.refusal.text()
        question_on_ok(form, QtGui.QMessageBox.Yes)

    with_notice(gui, "SaveDocuments", cancel_then_replace, reading("villa.backup-1.ifc"))
    written = contents(tmp_path)
    assert written["villa.backup-1.ifc"] == THEIRS and b"IFCPIPESEGMENT" in written["villa.ifc"]
    gui.command("SaveDocuments", gui.ok(**choices))
    assert contents(tmp_path).keys() == written.keys()


@pytest.mark.parametrize(("command", "name"), [("Report", "plan.html"), ("Export", "plan.dxf")])
def test_the_report_and_the_drawing_ask_once(gui, document, tmp_path, command, name):
    bathroom(document)
    target, backup = tmp_path / name, name.replace(".", ".backup-1.")
    target.write_bytes(THEIRS)
    gui.command(command, gui.file_named(target), cancelling(name))
    assert contents(tmp_path) == {name: THEIRS}
    with_notice(gui, command, gui.file_named(target), replacing(name), reading(backup))
    gui.command(command, gui.file_named(target))
    assert contents(tmp_path).keys() == {name, backup} and contents(tmp_path)[backup] == THEIRS


def test_freecads_own_export_asks_too(gui, document, tmp_path):
    bathroom(document)
    target = tmp_path / "plan.dxf"
    target.write_bytes(THEIRS)
    with_notice(gui, partial(dxf_files.export, [], str(target)), replacing("plan.dxf"), reading("plan.backup-1.dxf"))
    assert contents(tmp_path)["plan.backup-1.dxf"] == THEIRS


def test_a_click_on_an_arch_pipe_means_its_axis_and_one_on_a_wall_is_refused(gui, document):
    wire = Draft.make_wire([FreeCAD.Vector(0, 0, 0), FreeCAD.Vector(3000, 0, 0), FreeCAD.Vector(3000, 0, 900)])
    document.recompute()
    pipe, wall = Arch.makePipe(wire, diameter=20), Arch.makeWall(length=3000, width=200, height=2500)
    document.recompute()

    def refused(form):
        gui.ok(form)
        assert "is a body" in form.refusal.text()
        form.reject()

    gui.select()
    FreeCADGui.Selection.addSelection(wall, "Face1")
    gui.command("Convert", refused)
    assert Model(document).pipes == [] and wall.Visibility
    gui.select()
    FreeCADGui.Selection.addSelection(pipe, "Face1")
    gui.command("Convert", gui.ok())
    assert ends(document) == [((0, 0, 0), (3000, 0, 0)), ((3000, 0, 0), (3000, 0, 900))] and not pipe.Visibility
