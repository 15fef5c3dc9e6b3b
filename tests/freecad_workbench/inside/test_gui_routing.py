"""Route, worked with the mouse."""

import FreeCAD
from models import problems, result
from plans import assert_all_fed, flat, imported_flat, of_kind
from PySide import QtCore, QtGui

from plombercad.freecad_workbench import api
from plombercad.freecad_workbench.gui.panels.results_panel import results_panel
from plombercad.freecad_workbench.gui.tools.point_tool import PointTool
from plombercad.freecad_workbench.model.model import Model

TOP = (0, 0, 0, 1)


def test_from_an_architects_plan_to_a_sized_house_in_six_clicks_and_no_key(gui, monkeypatch):
    from scripts.tutorial import route_plan

    clicks, send_mouse = [], gui.mouse.send_mouse

    def counting(widget, kind, *rest):
        if kind == QtCore.QEvent.MouseButtonPress:
            clicks.append(widget)
        send_mouse(widget, kind, *rest)

    for module in (gui.mouse, gui.dialogs, gui.view_3d):
        monkeypatch.setattr(module, "send_mouse", counting)
    for by_other_means in ("type_keys", "fill", "choose", "command", "trigger", "ok", "select", "look"):
        monkeypatch.delattr(gui, by_other_means)
    document = route_plan()
    assert len(clicks) == 6 and PointTool.active is None and results_panel().isVisible()
    assert all(pipe.SizeLabel for pipe in Model(document).pipes) and len(result(document)["fixtures"]) >= 10
    assert_all_fed(document)
    document.undo()
    assert Model(document).pipes == of_kind(document, "origin") == [] and of_kind(document, "wc")


def test_the_tool_takes_a_pressure_and_stays_open_after_a_refused_point(gui, tmp_path):
    (tmp_path / "project.toml").write_text("[routing]\nkeep_out = [[0, 0, 2000, 2000]]\n")
    document = api.import_dxf(flat(tmp_path), tmp_path / "project.toml")
    gui.command("Route")
    gui.settle(0.2)
    gui.look(TOP, (4500, 2500, 0), 12000)
    gui.fill(pressure="4 bar")
    gui.click((1000, 1000, 0))
    assert "keep-out zone" in gui.field("refusal").text() and of_kind(document, "origin") == []
    gui.click((4500, -1000, 0))
    gui.settle(0.2)
    assert result(document)["origins"][0]["pressure_kpa"] == 400 and PointTool.active is None


def test_with_an_origin_one_click_routes_the_selection(gui, tmp_path):
    document = imported_flat(tmp_path)
    gui.select(*of_kind(document, "wc"))
    gui.press(gui.toolbar_button("Route"))
    assert [fixture["kind"] for fixture in result(document)["fixtures"]] == ["wc"]
    gui.press(gui.toolbar_button("Route"))
    assert problems(document) == ["loss-unstated"]
    tables = [view.model() for view in results_panel().findChildren(QtGui.QTableView)]
    cells = [
        str(table.index(row, column).data())
        for table in tables
        for row in range(table.rowCount())
        for column in range(table.columnCount())
    ]
    assert any("A water heater was placed here" in cell for cell in cells)


def test_a_shaft_shows_on_its_floor(gui, tmp_path):
    document = imported_flat(tmp_path)
    Model(document).project.Shafts = [FreeCAD.Vector(4500, 1500, 0)]
    gui.look(TOP, (4500, 1500, 0), 2000)
    violet = [gui.colour_at((4800 + off, 1500, 0)) for off in (-2, 0, 2)]
    assert any(colour.blue() > colour.red() > colour.green() + 30 for colour in violet)


def test_leaving_the_origins_prompt_brings_the_results_back(gui, document):
    api.add_appliance(document, "wc", (0, 0, 0))
    gui.command("Size")
    gui.command("Route")
    assert gui.field("prompt") and not results_panel().isVisible()
    gui.type_keys("\x1b", gui.field("pressure"))
    assert PointTool.active is None and results_panel().isVisible()
