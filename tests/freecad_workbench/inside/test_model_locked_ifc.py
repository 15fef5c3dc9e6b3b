"""Scripts that plumb an IFC file which FreeCAD holds locked."""

import FreeCAD
import pytest
from buildings import ifc_project, is_locked, needs_native_ifc, site_of, write_villa
from models import bathroom, ends

from plombercad import InputError
from plombercad.freecad_workbench import api

pytestmark = needs_native_ifc


@pytest.fixture
def villa(document, tmp_path):
    from nativeifc import ifc_tools

    ifc_tools.convert_document(document, str(write_villa(tmp_path / "villa.ifc")))
    document.recompute()
    return document


def test_the_ifc_file_that_the_model_shows_is_not_replaced_by_ours(villa, tmp_path):
    original = (tmp_path / "villa.ifc").read_bytes()
    bathroom(villa)
    assert not is_locked(villa) and not ifc_project(villa).Modified
    villa.saveAs(str(tmp_path / "villa.FCStd"))
    assert api.export_documents(villa, tmp_path, ["ifc"]) == [tmp_path / "villa.plumbing.ifc"]
    with pytest.raises(InputError, match="one that it shows"):
        api.export_dxf(villa, tmp_path / "villa.ifc")
    assert (tmp_path / "villa.ifc").read_bytes() == original


def test_unsaved_changes_to_the_building_are_saved_beside_the_model(villa, tmp_path):
    import ifcopenshell

    original = (tmp_path / "villa.ifc").read_bytes()
    site_of(villa).Label = "Plot 14"
    bathroom(villa)
    villa.saveAs(str(tmp_path / "villa.FCStd"))
    changed = tmp_path / "villa.building.ifc"
    assert ifcopenshell.open(str(changed)).by_type("IfcSite")[0].Name == "Plot 14"
    assert (tmp_path / "villa.ifc").read_bytes() == original
    pipes = ends(villa)
    FreeCAD.closeDocument(villa.Name)
    again = FreeCAD.openDocument(str(tmp_path / "villa.FCStd"))
    assert ifc_project(again).IfcFilePath == str(changed) and ends(again) == pipes


def test_a_locked_document_whose_ifc_was_never_saved_keeps_it(document, tmp_path):
    from nativeifc import ifc_tools

    ifc_tools.convert_document(document, silent=True)
    bathroom(document)
    document.saveAs(str(tmp_path / "new.FCStd"))
    assert "IFCPROJECT" in (tmp_path / "new.building.ifc").read_text()
