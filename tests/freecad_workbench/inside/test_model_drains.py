"""Drains in a model: drawing them at a slope, sizing them live, and keeping them in files."""

import math

import Arch
import Draft
import ezdxf
import FreeCAD
import pytest
from drained import (
    STACK,
    drain_at,
    drain_fittings,
    drained_bathroom,
    drains,
    points_of,
    sized_drains,
    stack_and_drain,
)
from FreeCAD import Vector
from models import bathroom, ends, figures, pipe_at, problems, result, state

import plombercad
from plombercad import InputError
from plombercad.core.catalogue.kinds import drain_kinds, drain_outlets, role
from plombercad.core.config.drainage import DRAINAGE_METHODS
from plombercad.freecad_workbench import api
from plombercad.freecad_workbench.model.model import Model
from plombercad.freecad_workbench.updating.update import current_result


@pytest.fixture
def drained(document):
    api.project(document, drainage="en-12056-2")
    return document


def errors(document):
    return sorted(finding.code for finding in current_result(document).findings if finding.severity == "error")


def water_labels(document):
    return [pipe["label"] for pipe in result(document)["pipes"]]


def test_with_no_method_a_fixture_has_no_outlet_and_the_result_no_drains(document):
    wc, _ = bathroom(document)
    before = (state(document), result(document))
    assert set(api.ports(wc)) == {"cold"} and "drainage" not in result(document)
    assert wc.getEditorMode("DrainUnits") == ["Hidden"] == Model(document).pipes[0].getEditorMode("DrainMaterial")
    api.project(document, drainage="ipc")
    assert api.ports(wc)["drain"] == Vector(5750, -200, 0) and wc.getEditorMode("DrainUnits") == []
    assert len(wc.SnapPoints) == 2
    api.project(document, drainage="none")
    assert (state(document), result(document)) == before


@pytest.mark.parametrize("name", ["model-v1", "house-v1", "routed-v1", "documents-v1", "followers-v2"])
def test_a_stored_model_opens_with_no_drainage_and_can_be_given_it(samples, name):
    document = FreeCAD.openDocument(str(samples / f"{name}.FCStd"))
    model = Model(document)
    assert model.project.DrainageMethod == "none" and not any(obj.HasOutlet for obj in model.appliances)
    if FreeCAD.Version()[0] == "0":  # a later FreeCAD may itself want to recompute the files of this one
        assert [obj.Name for obj in (*model.pipes, *model.appliances) if "Touched" in obj.State] == []
    assert "soil" in model.pipes[0].getEnumerationsOfProperty("System")
    assert "outfall" in model.appliances[0].getEnumerationsOfProperty("Kind")
    before, paths = api.size(document).to_dict(), ends(document)
    api.project(document, drainage="dtu-60.11")
    after = api.size(document).to_dict()
    assert (after["pipes"], ends(document)) == (before["pipes"], paths)
    assert after["findings"][0]["code"] == "no-drain-pipes"


def test_each_kind_has_a_shape_and_a_port_for_its_drain(drained):
    with api.one_step(drained, "All"):
        wanted = dict.fromkeys((*drain_kinds(), *drain_outlets()))
        made = [api.add_appliance(drained, kind, (3000 * place, 0, 0)) for place, kind in enumerate(wanted)]
        assert "drain" not in api.ports(api.add_appliance(drained, "garden-tap", (0, 5000, 0)))
    for obj in made:
        port, box = api.ports(obj)["drain"], obj.Shape.BoundBox
        assert obj.Shape.Solids and obj.Shape.isValid() and box.XMin < port.x < box.XMax
        assert port.z == pytest.approx(drain_outlets()[obj.Kind].height_m * 1000 if role(obj.Kind) == "fixture" else 0)


def test_a_run_falls_from_a_fixture_and_goes_on_falling(drained):
    basin = api.add_appliance(drained, "basin", (0, -240, 0))
    run = [api.ports(basin)["drain"], (1000, 0, 530), (1000, 0, -470), (1000, 2000, -470)]
    first = api.add_pipes(drained, run, system="waste", slope="project")
    assert points_of(first) == [(0, 0, 530), (1000, 0, 510), (1000, 0, -490), (1000, 2000, -530)]
    second = api.add_pipes(drained, [(1000, 2000, -530), (4000, 2000, -530)], system="waste", slope="1:100")
    assert points_of(second) == [(1000, 2000, -530), (4000, 2000, -560)]


def test_a_run_rises_from_an_outfall_and_from_a_drain_at_the_methods_slope(document):
    api.project(document, drainage="ipc")
    api.add_appliance(document, "outfall", (0, 0, -500))
    main = api.add_pipes(document, [(0, 0, -500), (4800, 0, -500)], system="soil", slope="project")
    assert points_of(main) == [(4800, 0, -400), (0, 0, -500)]  # a quarter of an inch in a foot
    api.project(document, drain_slope="3 %")
    branch = api.add_pipes(document, [(2400, 0, -450), (2400, 1000, -450)], system="waste", slope="project")
    assert points_of(branch) == [(2400, 1000, -420), (2400, 0, -450)]


@pytest.mark.parametrize("is_from_fixture", [True, False])
def test_a_run_that_joins_a_lower_drain_gets_a_drop(drained, is_from_fixture):
    api.add_pipes(drained, [(0, 0, -400), (5000, 0, -300)], system="soil")
    basin = api.add_appliance(drained, "basin", (2500, 1760, 0))
    run = [api.ports(basin)["drain"], (2500, 0, -350)]
    made = api.add_pipes(drained, run if is_from_fixture else run[::-1], system="waste", slope="2 %")
    assert points_of(made) == [(2500, 2000, 530), (2500, 2000, -310), (2500, 0, -350)]


def test_a_junction_slides_down_its_stack_and_a_floor_outlet_drops_first(drained):
    stack_and_drain(drained)
    wc = api.add_appliance(drained, "wc", (5750, -550, 0))
    made = api.add_pipes(drained, [api.ports(wc)["drain"], (*STACK, 0)], system="soil", slope="project")
    assert points_of(made) == [(5750, -400, 0), (5750, -400, -100), (*STACK, -120)]


def test_too_little_height_shortens_the_drop_then_flattens_the_run_and_none_is_refused(drained):
    api.add_pipes(drained, [(0, -3000, -130), (0, 3000, -10), (0, 3000, 200), (0, 5000, 240)], system="soil")
    shower = api.add_appliance(drained, "shower", (2000, 0, 0))
    outlet, before = api.ports(shower)["drain"], ends(drained)
    with pytest.raises(InputError, match="cannot fall"):
        api.add_pipes(drained, [outlet, (0, 4000, 220)], system="waste", slope="2 %")
    assert ends(drained) == before
    made = api.add_pipes(drained, [outlet, (0, 0, -70)], system="waste", slope="2 %")
    assert points_of(made) == [(2000, 0, 0), (2000, 0, -50), (0, 0, -70)]


def test_a_slope_is_for_drains_and_must_fall(drained):
    for system, slope in (("cold", "2 %"), ("vent", "2 %"), ("soil", "-2 %"), ("soil", "steep")):
        with pytest.raises(InputError, match="slope"):
            api.add_pipes(drained, [(0, 0, 0), (1000, 0, 0)], system=system, slope=slope)


def test_drains_are_sized_live_and_have_their_real_diameter(document):
    wc, _ = drained_bathroom(document)
    main = drain_at(document, 2750, 600, -3060)
    # EN 12056-2: 2 DU and 0.6 DU give 0.5 √2.6 = 0.81 L/s, which is less than the 2 L/s of the WC alone.
    assert (main.Flow, main.SlopePercent, main.SizeLabel) == (2, 2, "PVC Ø110")
    assert main.Label == main.Section and main.Section.startswith("S")
    assert main.Shape.Volume == pytest.approx(math.pi * 55**2 * math.hypot(6000, 120))
    assert errors(document) == [] and len(result(document)["drainage"]["fixtures"]) == 2
    assert drain_fittings(document) == {"elbow-90": 3, "tee": 2, "trap": 1}  # a WC has its own trap
    api.set_figures([wc], drain_units=2.5)
    assert main.Flow == 2.5
    document.undo()
    assert main.Flow == 2 and current_result(document) is not None


@pytest.mark.parametrize("method", DRAINAGE_METHODS)
def test_each_method_sizes_every_drain(document, method):
    drained_bathroom(document, method)
    assert errors(document) == [] and all(pipe.SizeLabel for pipe in Model(document).pipes)


def test_a_wye_and_a_trap_come_and_go_with_their_branch(document):
    drained_bathroom(document)
    before = drain_fittings(document)
    sink = api.add_appliance(document, "sink", (3750, 1300, -2500))
    made = api.add_pipes(document, [api.ports(sink)["drain"], (2750, 600, -3060)], system="waste", slope="project")
    assert drain_fittings(document) - before == {"wye": 1, "trap": 1, "elbow-90": 1}
    api.project(document, live=False)
    api.add_appliance(document, "floor-drain", (0, 3000, 0))
    assert drain_fittings(document) - before == {"wye": 1, "trap": 1, "elbow-90": 1}
    with api.one_step(document, "Delete"):
        for pipe in made:
            document.removeObject(pipe.Name)
    assert drain_fittings(document) == before
    with pytest.raises(InputError, match="on a drain"):
        api.override_fitting(next(each for each in Model(document).fittings if each.IsDrain), "bend")


def test_materials_and_sizes_come_from_the_catalogues_of_drains(document):
    drained_bathroom(document)
    main = drain_at(document, 2750, 600, -3060)
    api.set_pipes([main], material="hdpe", size="160")
    assert (main.DrainMaterial, main.SizeLabel, main.OuterDiameter.Value) == ("hdpe", "PEHD Ø160", 160)
    for change in ({"material": "copper"}, {"size": "22x1"}):
        with pytest.raises(InputError):
            api.set_pipes([main], **change)
    with pytest.raises(InputError):
        api.set_pipes([pipe_at(document, 1000, 0, 0)], material="hdpe")
    api.set_pipes([main], material="project")
    api.set_pipes([main], size="lock")
    assert main.LockedSize == "110"


def test_water_and_drains_never_join_and_a_valve_takes_its_own(drained):
    api.add_pipes(drained, [(0, 0, 0), (2000, 0, 0)], system="hot")
    api.add_pipes(drained, [(1000, 0, 0), (1000, 2000, 40)], system="waste")
    assert len(Model(drained).pipes) == 2 and Model(drained).fittings == []
    api.add_appliance(drained, "ball-valve", (1000, 1000, 20))
    api.add_appliance(drained, "cleanout", (500, 0, 0))
    assert len(Model(drained).pipes) == 2


@pytest.mark.parametrize(
    "fault", ["drains-without-outfall", "drain-loop", "bad-slope", "out-of-range", "rainfall-needed"]
)
def test_drains_that_cannot_be_sized_leave_the_water_sized(document, fault):
    wc, _ = drained_bathroom(document)
    model, before = Model(document), water_labels(document)
    with api.one_step(document, "Fault"):
        if fault == "drains-without-outfall":
            document.removeObject(next(obj.Name for obj in model.appliances if obj.Kind == "outfall"))
        elif fault == "drain-loop":
            api.add_pipes(document, [(*STACK, -1500), (2750, 600, -3060)], system="soil")
        elif fault == "bad-slope":
            model.project.DrainSlope = "steep"
        elif fault == "out-of-range":
            wc.DrainUnits = -1
        else:
            api.add_appliance(document, "roof-drain", (2750, 600, 3000), area="100 m2")
            api.add_pipes(document, [(2750, 600, 3000), (2750, 600, -3060)], system="rain")
    assert errors(document) == [fault] and water_labels(document) == before
    assert current_result(document).findings[0].message.text().startswith("The drains are not sized.")
    assert {pipe.SizeLabel for pipe in drains(document)} == {""}


def test_water_that_cannot_be_sized_leaves_the_drains_sized_and_they_may_be_alone(document):
    drained_bathroom(document)
    model, before = Model(document), [pipe["label"] for pipe in sized_drains(document)]
    with api.one_step(document, "No origin"):
        document.removeObject(next(obj.Name for obj in model.appliances if obj.Kind == "origin"))
    assert errors(document) == ["network-without-origin"]
    assert [pipe["label"] for pipe in sized_drains(document)] == before
    with api.one_step(document, "No water"):
        for name in {pipe.Name for pipe in Model(document).pipes} - {pipe.Name for pipe in drains(document)}:
            document.removeObject(name)
    assert errors(document) == [] and [pipe["label"] for pipe in sized_drains(document)] == before


def test_a_moved_fixture_keeps_its_drop_upright_and_its_drain_at_its_slope(document):
    wc, _ = drained_bathroom(document)
    api.move([wc], (0, -500, 0))
    # Its branch enters the stack at -116, and now lies for 1300 mm.
    assert ((5750, -700, -90), (5750, -700, 0)) in ends(document)
    assert ((5750, -700, -90), (*STACK, -116)) in ends(document) and errors(document) == []


def test_a_copied_storey_lengthens_its_stack_under_the_vent(document):
    wc, shower = drained_bathroom(document)
    branches = [pipe for pipe in drains(document) if min(pipe.Start.y, pipe.End.y) < 0]
    api.copy_storey([wc, shower, *branches], 2800, 2)
    assert len(result(document)["drainage"]["fixtures"]) == 6 and errors(document).count("pipe-doubled") == 0
    (vent,) = [pipe for pipe in drains(document) if pipe.System == "vent"]
    assert points_of([vent]) == [(*STACK, 8600), (*STACK, 5484)] and "stack-unvented" not in problems(document)


def test_a_linked_fixture_and_an_arch_pipe_are_drained_too(drained):
    stack_and_drain(drained)
    wc = api.add_appliance(drained, "wc", (5750, -350, 0))
    branch = api.add_pipes(drained, [api.ports(wc)["drain"], (*STACK, 0)], system="soil", slope="project")
    api.add_appliance(drained, "floor-drain", (4750, 600, -480))
    with api.one_step(drained, "Copies"):
        for original in (wc, *branch):
            link = drained.addObject("App::Link", "Link")
            link.setLink(original)
            link.LinkTransform = True
            link.Placement.Base = Vector(0, 0, -2000)
        Arch.makePipe(Draft.make_wire([Vector(4750, 600, -480), Vector(*STACK, -500)]), 110).Label = "Waste"
        drained.recompute()
    assert sorted(each["kind"] for each in result(drained)["drainage"]["fixtures"]) == ["floor-drain", "wc", "wc"]


def furnished(document):
    """A model that uses all that can be stored of drains."""
    wc, _ = drained_bathroom(document, "dtu-60.11")
    with api.one_step(document, "More"):
        api.project(document, drain_material="pp", rainfall="120 mm/h", drain_fill=0.6, stack_entry="swept")
        api.set_figures([wc], drain_units=2.5, trap="90 mm")
        api.add_appliance(document, "roof-drain", (2750, 600, 3000), area="1200 m2")
        api.add_pipes(document, [(2750, 600, 3000), (2750, 600, -3060)], system="rain", material="cast-iron")
        api.add_appliance(document, "air-admittance-valve", (*STACK, 3000))
        api.add_appliance(document, "backwater-valve", (750, 600, -3100))
        api.add_appliance(document, "pumped-flow", (1750, 600, -2500), flow="1.5 L/s")
        api.add_pipes(document, [(1750, 600, -2500), (1750, 600, -3080)], system="soil")
        api.set_figures([obj for obj in Model(document).appliances if obj.Kind == "outfall"], invert="-3.2 m")
    api.set_pipes([drain_at(document, 0, 600, -3115)], material="pvc", size="315")
    return document


def test_a_stored_model_of_drains_opens_whole(document, samples):
    expected = figures(result(furnished(document)))
    assert figures(result(FreeCAD.openDocument(str(samples / "drains-v2.FCStd"))))["drainage"] == expected["drainage"]
    assert figures(result(api.import_dxf(samples / "drains-v2.dxf")))["drainage"] == expected["drainage"]


def test_export_then_import_keeps_the_drains_and_the_command_line_agrees(document, tmp_path):
    api.export_dxf(furnished(document), path := tmp_path / "out.dxf")
    assert figures(plombercad.size(plombercad.read(path)).to_dict()) == figures(result(document))
    assert "PVC Ø315 2 %" in [text.dxf.text for text in ezdxf.readfile(path).modelspace().query("TEXT")]
    again = api.import_dxf(path)
    assert figures(result(again)) == figures(result(document)) and ends(again) == ends(document)
    first, second = (state(each, by="Label") for each in (document, again))
    for label in (Model(document).project.Label, *(obj.Label for obj in Model(document).appliances)):
        assert second[label] == first[label]


def test_drains_with_no_outfall_leave_the_water_its_labels_in_an_export(document, tmp_path):
    furnished(document)
    for outfall in [obj for obj in Model(document).appliances if obj.Kind == "outfall"]:
        document.removeObject(outfall.Name)
    api.export_dxf(document, path := tmp_path / "out.dxf")
    labels = [text.dxf.text for text in ezdxf.readfile(path).modelspace().query("TEXT")]
    assert any(label.startswith("CU Ø") for label in labels) and not any(label.startswith("PVC") for label in labels)
    again = api.import_dxf(path)
    assert ends(again) == ends(document)
    assert Model(again).project.DrainageMethod == Model(document).project.DrainageMethod


def test_drains_with_no_method_are_told_of_and_survive_an_export(document, tmp_path):
    drained_bathroom(document)
    api.project(document, drainage="none")
    assert problems(document) == ["drains-without-method"]
    api.export_dxf(document, tmp_path / "out.dxf")
    again = api.import_dxf(tmp_path / "out.dxf")
    assert ends(again) == ends(document) and problems(again) == ["drains-without-method"]


@pytest.mark.parametrize("has_water", [True, False])
def test_a_flat_plan_sizes_as_on_the_command_line(tmp_path, has_water):
    dxf = ezdxf.new(units=ezdxf.units.MM)
    space = dxf.modelspace()
    for name, at in (("WC", (6000, 0)), ("LAVABO", (4000, 1500)), ("FLOOR DRAIN", (3000, -1000)), ("OUTFALL", (0, 0))):
        dxf.blocks.new(name).add_circle((0, 0), 200)
        space.add_blockref(name, at)
    lines = [("EV", (0, 0), (6000, 0)), ("EU-PVC", (4000, 1500), (2500, 0)), ("EU", (3000, -1000), (2000, 0))]
    if has_water:
        lines += [
            ("EF", (0, 2500), (6000, 2500)),
            ("EF", (6000, 2500), (6000, 150)),
            ("EF", (4000, 2500), (4000, 1650)),
        ]
    for layer, start, end in lines:
        space.add_line(start, end, {"layer": layer})
    space.add_circle((5000, 0), 55, {"layer": "EV"})  # a stack
    dxf.saveas(path := tmp_path / "plan.dxf")
    keys = {"drainage": "en-12056-2"} | ({"origin": (0, 2500)} if has_water else {})
    expected = plombercad.size(plombercad.read(path, **keys)).to_dict()
    document = api.import_dxf(path, **keys)
    assert sized_drains(document) == expected["drainage"]["pipes"] and result(document)["pipes"] == expected["pipes"]
    assert sum(obj.Kind in ("wc", "basin", "floor-drain", "outfall") for obj in Model(document).appliances) == 4
    api.export_dxf(document, tmp_path / "out.dxf")
    assert plombercad.size(plombercad.read(tmp_path / "out.dxf")).to_dict()["drainage"] == result(document)["drainage"]
    assert sized_drains(api.import_dxf(tmp_path / "out.dxf")) == sized_drains(document)
