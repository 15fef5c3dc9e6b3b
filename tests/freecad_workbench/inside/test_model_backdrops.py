"""Each imported plan has a backdrop of its own, with its layers and its room names."""

import ezdxf
import FreeCAD
import pytest
from models import problems
from plans import assert_all_fed, flat, imported_flat, of_kind, storeys

import plombercad
from plombercad.core.documents.places.places import places_of
from plombercad.freecad_workbench import api
from plombercad.freecad_workbench.documents.outlines import backdrop_lines
from plombercad.freecad_workbench.model.model import Model
from plombercad.freecad_workbench.model.reading import network_of
from plombercad.freecad_workbench.objects.backdrop import backdrops_of, layers_of
from plombercad.freecad_workbench.objects.building import building_of


def backdrops(document):
    return backdrops_of(Model(document).project)


def floors(document):
    """The height and the left side of each storey's walls, in metres."""
    kept = building_of(Model(document).project)
    return [(storey.elevation_m, min(x for x, _ in storey.floors[0].outlines[0])) for storey in kept]


def test_a_second_drawing_stands_at_its_own_height_and_is_routed_there(tmp_path):
    document = imported_flat(tmp_path)
    api.import_dxf(flat(tmp_path, "upstairs.dxf"), document=document, height=2800)
    assert [(each.Label, each.Placement.Base.z) for each in backdrops(document)] == [
        ("Backdrop: flat", 0),
        ("Backdrop: upstairs", 2800),
    ]
    assert [wc.Placement.Base.z for wc in of_kind(document, "wc")] == [0, 2800]
    assert {round(z, 6) for line in backdrop_lines(Model(document)) for _, _, z in line} == {0, 2.8}
    api.route(document)
    assert_all_fed(document)
    assert "walls-not-found" not in problems(document)


def test_each_plans_walls_go_with_its_own_backdrop_and_stay_when_it_is_deleted(tmp_path):
    document = imported_flat(tmp_path)
    api.import_dxf(flat(tmp_path, "upstairs.dxf"), document=document, height=2800)
    document.saveAs(str(tmp_path / "two.FCStd"))
    FreeCAD.closeDocument(document.Name)
    document = FreeCAD.openDocument(str(tmp_path / "two.FCStd"))
    _, upper = backdrops(document)
    upper.Placement.Base = FreeCAD.Vector(1000, 0, 3000)
    assert floors(document) == [pytest.approx((0, -0.2), abs=0.01), pytest.approx((3, 0.8), abs=0.01)]
    upper.removeObjectsFromDocument()
    document.removeObject(upper.Name)
    assert floors(document) == [pytest.approx((0, -0.2), abs=0.01), pytest.approx((2.8, -0.2), abs=0.01)]


def test_each_storey_of_one_drawing_has_a_backdrop_with_its_room_names_also_after_an_export(tmp_path):
    document = imported_flat(tmp_path, storeys(0, 3))
    api.export_dxf(document, tmp_path / "out.dxf")
    for each in (document, api.import_dxf(tmp_path / "out.dxf")):
        assert [backdrop.Placement.Base.z for backdrop in backdrops(each)] == [0, 3000]
        for backdrop in backdrops(each):
            (rooms,) = (obj for obj in backdrop.Group if hasattr(obj, "RoomNames"))
            # The three rooms are 3 m wide, from the left.
            places = {name: point.x // 3000 for name, point in zip(rooms.RoomNames, rooms.RoomPoints, strict=True)}
            assert places == {"BATHROOM": 0, "HALL": 1, "KITCHEN": 2}


def test_the_documents_keep_a_drawings_names_after_saving_and_wherever_its_backdrop_is_moved(tmp_path):
    dxf = ezdxf.new(units=4)
    space = dxf.modelspace()
    dxf.blocks.new("WC").add_circle((0, 0), 200)
    space.add_line((-2000, 0, 0), (0, 0, 0), {"layer": "CW"})
    space.add_line((0, 0, 0), (0, 0, 6000), {"layer": "CW"})
    for z in (3000, 6000):
        space.add_line((0, 0, z), (3000, 0, z), {"layer": "CW"})
        space.add_blockref("WC", (3000, 0, z))
    space.add_text("Riser North", height=100).set_placement((-400, 300, 3000))
    space.add_text("Issued for tender", height=100).set_placement((900, 900, 3000))
    dxf.saveas(tmp_path / "named.dxf")
    document = api.import_dxf(tmp_path / "named.dxf", origin=(-2000, 0, 0))
    document.saveAs(str(tmp_path / "named.FCStd"))
    FreeCAD.closeDocument(document.Name)
    document = FreeCAD.openDocument(str(tmp_path / "named.FCStd"))

    def risers():
        result = plombercad.size(network_of(Model(document)), plombercad.Settings(pressure="3 bar"))
        return [riser.name for riser in places_of(result.sized).risers]

    (backdrop,) = backdrops(document)
    assert (backdrop.WrittenNames, risers()) == (["Riser North"], ["Riser North"])
    backdrop.Placement.Base += FreeCAD.Vector(9000, 0, 0)
    assert risers() == ["Unnamed riser 1"]


def test_lines_keep_their_layers_through_blocks_and_lose_the_prefix_of_an_xref(tmp_path):
    dxf = ezdxf.new(units=4)
    space = dxf.modelspace()
    space.add_line((0, 0), (9000, 0), {"layer": "site$0$KERB"})
    space.add_circle((0, 4000), 500, {"layer": "TREES"})
    space.add_line((0, 9000), (7000, 9000), {"layer": "site$0$KERB"})
    bench = dxf.blocks.new("BENCH")
    bench.add_line((0, 0), (1500, 0))
    bench.add_line((0, 300), (1100, 300), {"layer": "DETAIL"})
    space.add_blockref("BENCH", (3000, 3000), {"layer": "FURNITURE"})
    dxf.saveas(tmp_path / "yard.dxf")
    layers = layers_of(backdrops(api.import_dxf(tmp_path / "yard.dxf")))
    lengths = {layer.Label: layer.Shape.Length for layer in layers}
    assert lengths == pytest.approx({"DETAIL": 1100, "FURNITURE": 1500, "KERB": 16000, "TREES": 3142}, rel=0.02)


def test_the_one_backdrop_of_the_first_release_stays_beside_a_new_one(samples, tmp_path):
    document = FreeCAD.openDocument(str(samples / "house-v1.FCStd"))
    (first,) = backdrops(document)
    count = len(backdrop_lines(Model(document)))
    assert count == len(first.Shape.Wires) > 0
    api.import_dxf(flat(tmp_path), document=document, height=5600)
    assert backdrops(document)[0] == first and len(first.Shape.Wires) == count
    assert len(backdrop_lines(Model(document))) > count
