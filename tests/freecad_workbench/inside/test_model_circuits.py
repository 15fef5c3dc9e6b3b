"""Rings, recirculation and pressure equipment in a model."""

import FreeCAD
from models import pipe_at, problems, result

import plombercad
from plombercad.freecad_workbench import api
from plombercad.freecad_workbench.gui.view.colours import colouring
from plombercad.freecad_workbench.model.model import Model


def building(document):
    with api.one_step(document, "Build"):
        api.project(document, insulation="class 4", hot_temperature="62 °C", ring_shut=True, checks_off=["static-low"])
        api.add_appliance(document, "origin", (-6000, 0, 0), pressure="1 bar")
        heater = api.add_appliance(document, "water-heater", (2000, -4000, 0), loss="0 bar")
        api.add_pipes(
            document,
            [(-6000, 0, 0), (0, 0, 0), (0, 2000, 0), (6000, 2000, 0), (6000, -2000, 0), (0, -2000, 0), (0, 0, 0)],
        )
        api.add_appliance(document, "pump", (-4000, 0, 0), curve="0 L/s 50 m / 2 L/s 40 m")
        api.add_appliance(document, "pressure-reducer", (-2000, 0, 0), setting="3.5 bar")
        api.connect([heater])
        x, y, z = api.ports(heater)["hot"]
        api.add_pipes(document, [(x, y, z), (x, y, 9000), (8000, y, 9000)], system="hot")
        back = api.add_pipes(document, [(7000, y, 9000), (7000, y, 500), (2600, y, 500)], system="return")
        api.set_pipes(back[:1], heat_loss="9 W/m", ambient="12 C")
        api.add_appliance(document, "pump", (4000, y, 500), curve="0 L/s 1 m / 0.1 L/s 0.2 m")
        api.connect([api.add_appliance(document, "shower", (8000, -3000, 9000))])
    return y


def test_a_model_has_its_ring_its_circuit_and_its_equipment_through_export_and_saving(document, tmp_path):
    y = building(document)
    sized = result(document)
    assert api.size(document).ok, problems(document)
    (circuit,) = sized["recirculation"]
    assert (circuit["hot_c"], circuit["verdict"], any(pipe["ring"] for pipe in sized["pipes"])) == (
        62,
        "suitable",
        True,
    )
    assert (
        9 * 8.5 in [pipe.get("heat_loss_w") for pipe in sized["pipes"]] and pipe_at(document, 7000, y, 4000).SizeLabel
    )
    assert sized["fixtures"][0]["static_kpa"] < 350 - 88

    api.export_dxf(document, tmp_path / "out.dxf")
    exported = plombercad.size(plombercad.read(tmp_path / "out.dxf")).to_dict()
    document.saveCopy(str(tmp_path / "copy.FCStd"))
    for other in (
        exported,
        result(api.import_dxf(tmp_path / "out.dxf")),
        result(FreeCAD.openDocument(str(tmp_path / "copy.FCStd"))),
    ):
        assert (other["pipes"], other["recirculation"]) == (sized["pipes"], sized["recirculation"])


def test_colour_by_temperature(document):
    y = building(document)
    api.set_display(document, colour_by="temperature")
    colours = colouring("temperature", Model(document).pipes, api.size(document))
    assert colours.pipes[pipe_at(document, 3000, y, 500).Name] == colours.legend[0][0]
    assert "°C" in colours.legend[0][1] and colours.legend[-1][1] == "No circulation"
