"""What is in view: connection points, icons, the verdict and the first view; and what the wheel does."""

import ezdxf
import FreeCAD
import pytest
from models import bathroom, fitting_at, pipe_at, problems
from PySide import QtGui

from plombercad.freecad_workbench import api
from plombercad.freecad_workbench.gui.panels.calculator_panel import calculator_panel
from plombercad.freecad_workbench.gui.panels.results_panel import results_panel
from plombercad.freecad_workbench.model.model import Model

BACK = (0, 1, 1, 0)


def colour_at(gui, point):
    """Name the colour on the screen at a point of the model."""
    red, green, blue, _ = gui.colour_at(point).getRgb()
    if red > 200 and max(green, blue) < 60:
        return "red"
    return "blue" if blue > 230 and red < 40 else "other"


def port_colours(gui, appliance):
    """Give the colour of each connection point's ball, seen from behind."""
    ports = api.ports(appliance)
    gui.select()
    gui.look(BACK, ports["cold"], 1500)
    return {system: colour_at(gui, point + FreeCAD.Vector(0, 0, 20)) for system, point in ports.items()}


def tree_icon(gui, obj):
    (item,) = gui.tree().findItems(obj.Label, gui.Qt.MatchExactly | gui.Qt.MatchRecursive)
    return item.icon(0).pixmap(32).toImage()


def test_a_new_fixture_shows_its_hot_and_cold_points_at_once(gui, document):
    basin = api.add_appliance(document, "basin", (0, 0, 0))
    assert port_colours(gui, basin) == {"cold": "blue", "hot": "red"}
    hot = api.ports(basin)["hot"]
    assert colour_at(gui, api.ports(basin)["cold"] + FreeCAD.Vector(45, 0, 0)) == "red"  # its collar
    basin.HotWater = False
    document.recompute()
    assert colour_at(gui, hot) == "other"


def test_the_points_follow_a_move_a_new_kind_and_an_undone_deletion(gui, document):
    obj = api.add_appliance(document, "wc", (0, 0, 0))
    api.move([obj], (2000, 0, 500))
    assert port_colours(gui, obj) == {"cold": "blue"}
    with api.one_step(document, "Kind"):
        obj.Kind = "sink"
    gui.select(obj)
    gui.command("Std_Delete")
    gui.command("Std_Undo")
    (obj,) = Model(document).appliances
    assert port_colours(gui, obj) == {"cold": "blue", "hot": "red"}
    obj.Visibility = False
    assert port_colours(gui, obj) == {"cold": "other", "hot": "other"}


def test_each_new_object_has_the_tree_icon_that_it_has_once_reopened(gui, document, tmp_path):
    wc, shower = bathroom(document)
    objects = (wc, shower, pipe_at(document, 1000, 0, 0), fitting_at(document, 6000, 0, 0), Model(document).project)
    names = [obj.Name for obj in objects]

    def icons(shown):
        gui.select(*map(shown.getObject, names))  # it opens their folders
        return [tree_icon(gui, shown.getObject(name)) for name in names]

    new = icons(document)
    assert all(new.count(icon) == 1 for icon in new)
    document.saveAs(str(tmp_path / "bathroom.FCStd"))
    FreeCAD.closeDocument(document.Name)
    assert icons(FreeCAD.openDocument(str(tmp_path / "bathroom.FCStd"))) == new


def test_the_verdict_has_three_looks(gui, document):
    def look():
        gui.command("Size")
        verdict = results_panel().verdict
        return verdict.text().splitlines()[0], verdict.grab().toImage().pixelColor(1, 1).name()

    bathroom(document)
    assert problems(document) == []
    sound = look()
    api.add_pipes(document, [(1000, 0, 0), (1000, 900, 0)])
    assert problems(document) == ["open-end"]
    warned = look()
    api.add_appliance(document, "bidet", (9000, 4000, 0))
    wrong = look()
    assert warned[0].startswith("Warnings: 1.") and wrong[0].startswith("Do not order") and "Warn" not in sound[0]
    assert len({sound[1], warned[1], wrong[1]}) == 3


@pytest.mark.parametrize("tool", ["Pipe", "Appliance", "Node", "Origin"])
@pytest.mark.parametrize("first", [None, "Std_New"])
def test_the_first_tool_starts_with_room_for_a_house(gui, first, tool):
    if first:
        gui.command(first)
    gui.command(tool)
    gui.settle(0.3)
    assert 8000 < gui.view().getCameraNode().height.getValue() < 30000


def test_a_tool_keeps_a_close_view_of_the_model(gui, document):
    bathroom(document)
    gui.look(BACK, (6000, 0, 0), 400)
    gui.command("Pipe")
    assert gui.view().getCameraNode().height.getValue() == 400


def roll_over_every_box(gui, holder):
    """Turn the wheel both ways over each box, which must not change, even with the focus."""
    boxes = [*holder.findChildren(QtGui.QComboBox), *holder.findChildren(QtGui.QAbstractSpinBox)]
    assert boxes
    for box in boxes:
        text = box.currentText if isinstance(box, QtGui.QComboBox) else box.text
        before = text()
        if isinstance(box, QtGui.QComboBox):
            box.hidePopup()  # an open list takes the wheel, to scroll itself
        box.setFocus()
        for notches in (-1, 2):
            assert not gui.roll(box, notches), "what holds the box must get the wheel"
            assert text() == before


def test_the_wheel_changes_nothing_in_the_import_dialog(gui, tmp_path):
    drawing = ezdxf.new(units=4)
    drawing.modelspace().add_line((0, 0), (3000, 0), {"layer": "CW"})
    for name in ("WC", "BASIN", "X1"):
        drawing.blocks.new(name).add_circle((0, 0), 200)
        drawing.modelspace().add_blockref(name, (3000, 0))
    drawing.saveas(tmp_path / "plan.dxf")

    def roll(dialog):
        roll_over_every_box(gui, dialog)
        dialog.reject()

    gui.command("Import", gui.file_named(tmp_path / "plan.dxf"), roll)


def test_the_wheel_changes_nothing_in_the_panels(gui, document):
    wc, _ = bathroom(document)
    for tool in ("Appliance", "Pipe"):
        gui.command(tool)
        roll_over_every_box(gui, gui.field("prompt").parent())
    gui.type_keys("\x1b")
    roll_over_every_box(gui, calculator_panel())
    calculator_panel().hide()
    gui.select(wc)
    for name in ("Kind", "MinPressure"):
        gui.open_property(name)
        roll_over_every_box(gui, gui.property_editor())
    gui.select()
    assert (wc.Kind, wc.MinPressure.Value) == ("wc", 0)
