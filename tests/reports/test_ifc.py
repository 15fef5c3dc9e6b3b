"""The IFC model, read back by IfcOpenShell."""

import math
from collections import Counter, defaultdict

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.util.placement
import ifcopenshell.util.system
import ifcopenshell.validate
import numpy as np
import pytest
from pytest import approx

from plombercad.reports.water.ifc_model import ifc_model
from tests.documents import planned
from tests.drawings import run
from tests.networks import EXAMPLES, random_net


def opened(result):
    return ifcopenshell.file.from_string(ifc_model(result))


def faults(model, *, rules):
    ifcopenshell.validate.validate(model, log := ifcopenshell.validate.json_logger(), express_rules=rules)
    return [str(statement)[:300] for statement in log.statements]


def fed(model):
    """All that water reaches from the origins, by ports and in their direction."""
    onward = defaultdict(list)
    for joint in model.by_type("IfcRelConnectsPorts"):
        source, sink = joint.RelatingPort, joint.RelatedPort
        assert (source.FlowDirection, sink.FlowDirection) == ("SOURCE", "SINK")
        assert math.dist(*(place(port) for port in (source, sink))) < 1e-5
        onward[source.Nests[0].RelatingObject].append(sink.Nests[0].RelatingObject)
    reached = [each for each in model.by_type("IfcPipeFitting") if each.PredefinedType == "ENTRY"]
    known = set(reached)
    for element in reached:
        reached += (new := [each for each in dict.fromkeys(onward[element]) if each not in known])
        known.update(new)
    return known


def place(product):
    placement, total = product.ObjectPlacement, np.zeros(3)
    while placement:
        placement, total = placement.PlacementRelTo, total + placement.RelativePlacement.Location.Coordinates
    return total


@pytest.mark.parametrize("name", ["flats", "hotel"])
def test_the_examples_are_valid_and_connected(name):
    result = planned(EXAMPLES / f"{name}.dxf")[1]
    model, listed = opened(result), result.to_dict()
    assert model.schema == "IFC4" and faults(model, rules=name == "flats") == []
    assert fed(model) == set(model.by_type("IfcElement"))
    assert len(model.by_type("IfcFlowTerminal")) == len(listed["fixtures"])
    assert len(model.by_type("IfcPipeSegment")) == len(listed["pipes"])
    assert len(model.by_type("IfcBuildingStorey")) == {"flats": 4, "hotel": 20}[name]
    assert len(model.by_type("IfcDistributionSystem")) == {"flats": 2, "hotel": 3}[name]
    assert all(each.ContainedInStructure and each.HasAssignments for each in model.by_type("IfcElement"))
    ports = Counter(len(ifcopenshell.util.system.get_ports(pipe)) for pipe in model.by_type("IfcPipeSegment"))
    assert set(ports) == {2}


def test_shapes_and_properties_are_the_results():
    result = planned(EXAMPLES / "flats.dxf")[1]
    model, settings = opened(result), ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    by_tag = {element.Tag: element for element in model.by_type("IfcElement")}
    for pipe in result.to_dict()["pipes"][::7]:
        shape = ifcopenshell.geom.create_shape(settings, by_tag[pipe["id"]])
        points, ends = np.reshape(shape.geometry.verts, (-1, 3)), np.array([pipe["start"], pipe["end"]]) / 1000
        assert (
            np.abs([points.min(0) - ends.min(0), points.max(0) - ends.max(0)]).max()
            < 1.3e-3 * pipe["outer_diameter_mm"]
        )
        own = ifcopenshell.util.element.get_psets(by_tag[pipe["id"]])
        assert own["PlomberCAD_Sizing"]["Flow"] == approx(pipe["flow_l_s"] / 1000, abs=1e-8)
        assert own["Qto_PipeSegmentBaseQuantities"]["Length"] == approx(pipe["length_m"])
    for kind in ("IfcPipeFitting", "IfcValve", "IfcSanitaryTerminal", "IfcFlowMeter", "IfcBoiler"):
        assert ifcopenshell.geom.create_shape(settings, model.by_type(kind)[-1]).geometry.faces


@pytest.mark.parametrize("seed", range(6))
def test_any_network_is_connected(seed):
    assert fed(model := opened(random_net(seed).result())) == set(model.by_type("IfcElement"))


def test_a_riser_diagram_stands_upright(shared):
    model = opened(planned(shared / "drawings" / "house-riser.dxf")[1])
    assert faults(model, rules=False) == [] and set(model.by_type("IfcFlowTerminal")) <= fed(model)
    assert np.ptp([place(pipe) for pipe in model.by_type("IfcPipeSegment")], axis=0)[1:] == approx([0, 6], abs=4)


def test_names_stay_text_and_a_curve_is_a_curve(drawing, tmp_path):
    name = "=WC <script>é');#1=IFC\\X2"
    drawing.lines((0, 0), (3000, 0)).text(name, (4050, 1000)).space.add_arc(
        (3000, 1000), 1000, 270, 0, dxfattribs={"layer": "EF"}
    )
    drawing.save('[drawing.tags]\nWC = "wc"\n"=WC" = "wc"\n')
    assert (
        run(
            drawing.path, "--config", tmp_path / "project.toml", "--origin", "0,0", "--format", "ifc", "--out", tmp_path
        )
        == 0
    )
    model = ifcopenshell.open(tmp_path / "plan.ifc")
    assert model.by_type("IfcSanitaryTerminal")[0].Name == name and faults(model, rules=True) == []
    assert len(model.by_type("IfcSweptDiskSolid")) == 1


def test_a_table_has_no_model(tmp_path, capsys):
    assert run(EXAMPLES / "cstc-house.csv", "--format", "ifc", "--out", tmp_path) == 2
    assert "no geometry" in capsys.readouterr().err
